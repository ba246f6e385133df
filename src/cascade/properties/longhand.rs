//! The longhands that bear on how text and controls are seen, and sets of them.

/// A property that the cascade finds one winner for. Some stand for several CSS properties that we need not tell
/// apart, as `Overflow` does for both axes. The sets in [`Longhands`] are ranges, and so depend on this order.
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
    FontVariationSettings,
    FontStyle,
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
    /// `composes`, of CSS modules.
    Composes,
    BoxShadow,
    Stroke,
    Appearance,
    ForcedColorAdjust,
    Float,
    TextDecorationLine,
    TextDecorationStyle,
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

/// A set of [`Longhand`]s, with one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Longhands(u128);

impl Longhands {
    pub(in crate::cascade) const COUNT: usize = Longhand::TextLayout as usize + 1;
    pub(in crate::cascade) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self::from_to(Longhand::Color, Longhand::TextLayout);
    /// The longhands that decide the colors of text.
    pub(crate) const PAINT: Self = Self::from_to(Longhand::Color, Longhand::TextStroke);
    /// The longhands that decide the colors of text in a few boxes only, and so give a rule no witness.
    pub(crate) const RARE_PAINT: Self = Self::from_to(Longhand::FillingShadow, Longhand::FillOpacity);
    /// The longhands that draw the boundary of a control, its focus indicator or its icon, or that set a link apart.
    pub(crate) const EDGES: Self = Self::from_to(Longhand::BoxShadow, Longhand::OutlineOffset);
    pub(in crate::cascade) const MARGINS: Self = Self::from_to(Longhand::MarginTop, Longhand::MarginLeft);
    /// The longhands that decide whether text counts as large.
    pub(crate) const SIZE: Self = Self::from_to(Longhand::FontSize, Longhand::FontVariationSettings);
    /// The longhands that hide and show a box.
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
    /// The longhands that can fold a box away.
    pub(crate) const EXTENT: Self =
        Self::of(&[Longhand::Transform, Longhand::Width, Longhand::Height, Longhand::MaxWidth, Longhand::MaxHeight]);
    pub(crate) const TEXT_COLOR: Self = Self::from_to(Longhand::Color, Longhand::TextFillColor);
    /// The color and the images of a background.
    pub(crate) const SURFACE: Self = Self::from_to(Longhand::BackgroundColor, Longhand::BackgroundImage);

    /// The longhands from `first` to `last`, with both.
    pub(in crate::cascade) const fn from_to(first: Longhand, last: Longhand) -> Self {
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

    /// Whether the two sets have a longhand in common.
    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(in crate::cascade) fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The union, for constants.
    pub(in crate::cascade) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(in crate::cascade) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Each longhand as a number, for indexing a table of them.
    pub(in crate::cascade) fn indices(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            if rest == 0 {
                return None;
            }
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(lowest)
        })
    }
}

impl std::ops::BitOr for Longhands {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for Longhands {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
