//! The longhands that bear on how text and controls are seen, and sets of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Longhand {
    Color,
    TextFillColor,
    BackgroundColor,
    BackgroundImage,
    BackgroundSize,
    BackgroundRepeat,
    BackgroundClip,
    BackgroundBlendMode,
    Opacity,
    MixBlendMode,
    Filter,
    ColorScheme,
    TextShadow,
    TextStroke,
    /// Set by a `box-shadow` that is written to fill its box.
    FillingShadow,
    BorderImageSource,
    BorderImageSlice,
    BackdropFilter,
    Fill,
    FillOpacity,
    FontSize,
    FontWeight,
    FontFamily,
    Display,
    Visibility,
    Content,
    Position,
    Top,
    Right,
    Bottom,
    Left,
    Width,
    Height,
    MaxWidth,
    MaxHeight,
    Overflow,
    Clip,
    ClipPath,
    TextIndent,
    Transform,
    Animation,
    Mask,
    GridArea,
    MarginTop,
    MarginLeft,
    ContentVisibility,
    Scale,
    Translate,
    ZIndex,
    Isolation,
    GridRow,
    GridColumn,
    GridTemplateRows,
    ListStyleType,
    ListStylePosition,
    AnimationFillMode,
    BoxShadow,
    Stroke,
    Appearance,
    BorderTopColor,
    BorderRightColor,
    BorderBottomColor,
    BorderLeftColor,
    OutlineColor,
    BorderTopWidth,
    BorderRightWidth,
    BorderBottomWidth,
    BorderLeftWidth,
    OutlineWidth,
    BorderTopStyle,
    BorderRightStyle,
    BorderBottomStyle,
    BorderLeftStyle,
    OutlineStyle,
    OutlineOffset,
    /// Any of the properties that suggest that a box holds text: padding, line height, alignment.
    TextLayout,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Longhands(u128);

/// The color, width and style of the four borders, from the top clockwise, and of the outline.
pub(super) const LINES: [[Longhand; 3]; 5] = {
    use Longhand as L;
    [
        [L::BorderTopColor, L::BorderTopWidth, L::BorderTopStyle],
        [L::BorderRightColor, L::BorderRightWidth, L::BorderRightStyle],
        [L::BorderBottomColor, L::BorderBottomWidth, L::BorderBottomStyle],
        [L::BorderLeftColor, L::BorderLeftWidth, L::BorderLeftStyle],
        [L::OutlineColor, L::OutlineWidth, L::OutlineStyle],
    ]
};

impl Longhands {
    pub(super) const COUNT: usize = Longhand::TextLayout as usize + 1;
    pub(super) const ALL: Self = Self::from_to(Longhand::Color, Longhand::TextLayout);
    /// Those that decide the colors of text.
    pub(crate) const PAINT: Self = Self::from_to(Longhand::Color, Longhand::TextStroke);
    /// Those that do so for a few boxes only, and so give a rule no witness.
    pub(crate) const RARE_PAINT: Self = Self::from_to(Longhand::FillingShadow, Longhand::FillOpacity);
    /// Those that draw the boundary of a control, its focus indicator or its icon.
    pub(crate) const EDGES: Self = Self::from_to(Longhand::BoxShadow, Longhand::OutlineOffset);
    pub(super) const MARGINS: Self = Self::from_to(Longhand::MarginTop, Longhand::MarginLeft);
    pub(crate) const SIZE: Self = Self::from_to(Longhand::FontSize, Longhand::FontWeight);
    /// Those that hide and show.
    pub(crate) const PRESENCE: Self = Self::of(&[
        Longhand::Display,
        Longhand::Visibility,
        Longhand::Content,
        Longhand::Clip,
        Longhand::ClipPath,
        Longhand::Left,
        Longhand::Top,
        Longhand::Scale,
        Longhand::GridTemplateRows,
    ]);
    /// Those that fold a box away.
    pub(crate) const EXTENT: Self =
        Self::of(&[Longhand::Transform, Longhand::Width, Longhand::Height, Longhand::MaxWidth, Longhand::MaxHeight]);
    pub(crate) const TEXT_COLOR: Self = Self::from_to(Longhand::Color, Longhand::TextFillColor);
    pub(crate) const SURFACE: Self = Self::from_to(Longhand::BackgroundColor, Longhand::BackgroundImage);

    pub(super) const fn from_to(first: Longhand, last: Longhand) -> Self {
        Self((2 << last as u32) - (1 << first as u32))
    }

    pub(crate) const fn of(longhands: &[Longhand]) -> Self {
        match longhands {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u32 | Self::of(rest).0),
        }
    }

    pub(crate) fn has(self, longhand: Longhand) -> bool {
        self.0 >> longhand as u32 & 1 == 1
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(super) fn indices(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

impl std::ops::BitOr for Longhands {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
