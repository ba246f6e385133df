//! The properties that bear on how text is seen, and which of their values a browser accepts.

use super::{background, font};
use crate::source::HOLE;
use crate::syntax::{Kind, Token};
use crate::value::{is_valid_color, number_or_percentage};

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
    FontSize,
    FontWeight,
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
    BoxShadow,
    /// Any of the properties that suggest that a box holds text: padding, line height, alignment.
    TextLayout,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Longhands(u64);

impl Longhands {
    pub(super) const COUNT: usize = Longhand::TextLayout as usize + 1;
    pub(super) const ALL: Self = Self::from_to(Longhand::Color, Longhand::TextLayout);
    /// Those that decide the colors of text.
    pub(crate) const PAINT: Self = Self::from_to(Longhand::Color, Longhand::TextStroke);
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
    ]);
    pub(crate) const TEXT_COLOR: Self = Self::from_to(Longhand::Color, Longhand::TextFillColor);
    pub(crate) const SURFACE: Self = Self::from_to(Longhand::BackgroundColor, Longhand::BackgroundImage);

    const fn from_to(first: Longhand, last: Longhand) -> Self {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Custom,
    One(Longhand),
    Background,
    Font,
    Inset,
    All,
}

/// The keywords that every property takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wide {
    Initial,
    Inherit,
    Unset,
    Revert,
    RevertLayer,
}

impl Wide {
    pub(super) fn of(tokens: &[Token]) -> Option<Self> {
        let [only] = tokens else { return None };
        cssparser::match_ignore_ascii_case! { only.ident()?,
            "initial" => Some(Self::Initial),
            "inherit" => Some(Self::Inherit),
            "unset" => Some(Self::Unset),
            "revert" => Some(Self::Revert),
            "revert-layer" => Some(Self::RevertLayer),
            _ => None,
        }
    }
}

impl Property {
    pub(super) fn named(name: &str) -> Option<Self> {
        use Longhand as L;
        if name.starts_with("--") {
            return Some(Self::Custom);
        }
        Some(Self::One(cssparser::match_ignore_ascii_case! { name,
            "background" => return Some(Self::Background),
            "font" => return Some(Self::Font),
            "inset" => return Some(Self::Inset),
            "all" => return Some(Self::All),
            "color" => L::Color,
            "-webkit-text-fill-color" => L::TextFillColor,
            "background-color" => L::BackgroundColor,
            "background-image" => L::BackgroundImage,
            "background-size" => L::BackgroundSize,
            "background-repeat" => L::BackgroundRepeat,
            "background-clip" | "-webkit-background-clip" => L::BackgroundClip,
            "background-blend-mode" => L::BackgroundBlendMode,
            "opacity" => L::Opacity,
            "mix-blend-mode" => L::MixBlendMode,
            "filter" | "-webkit-filter" => L::Filter,
            "color-scheme" => L::ColorScheme,
            "text-shadow" => L::TextShadow,
            "-webkit-text-stroke" | "-webkit-text-stroke-width" => L::TextStroke,
            "font-size" => L::FontSize,
            "font-weight" => L::FontWeight,
            "display" => L::Display,
            "visibility" => L::Visibility,
            "content" => L::Content,
            "position" => L::Position,
            "top" => L::Top,
            "right" => L::Right,
            "bottom" => L::Bottom,
            "left" | "inset-inline-start" => L::Left,
            "width" | "inline-size" => L::Width,
            "height" | "block-size" => L::Height,
            "max-width" => L::MaxWidth,
            "max-height" => L::MaxHeight,
            "overflow" | "overflow-x" | "overflow-y" => L::Overflow,
            "clip" => L::Clip,
            "clip-path" | "-webkit-clip-path" => L::ClipPath,
            "text-indent" => L::TextIndent,
            "transform" | "-webkit-transform" => L::Transform,
            "animation" | "animation-name" => L::Animation,
            "mask" | "mask-image" | "-webkit-mask" | "-webkit-mask-image" => L::Mask,
            "grid-area" => L::GridArea,
            "box-shadow" => L::BoxShadow,
            "margin-top" | "margin-block-start" => L::MarginTop,
            "margin-left" | "margin-inline-start" => L::MarginLeft,
            "content-visibility" => L::ContentVisibility,
            "padding" | "padding-inline" | "line-height" | "text-align" | "font-family" | "text-decoration"
            | "text-transform" | "white-space" => L::TextLayout,
            _ => return None,
        }))
    }

    /// Margins and shadows are everywhere, and only negative margins and inset shadows bear on text.
    pub(super) fn can_matter(self, value: &str) -> bool {
        match self {
            Self::One(Longhand::MarginTop | Longhand::MarginLeft) => value.starts_with('-'),
            Self::One(Longhand::BoxShadow) => value.split([' ', ',']).any(|word| word.trim() == "inset"),
            _ => true,
        }
    }

    pub(super) fn longhands(self) -> Longhands {
        match self {
            Self::Custom => Longhands::default(),
            Self::One(longhand) => Longhands::of(&[longhand]),
            Self::Background => Longhands::from_to(Longhand::BackgroundColor, Longhand::BackgroundClip),
            Self::Font => Longhands::SIZE,
            Self::Inset => Longhands::from_to(Longhand::Top, Longhand::Left),
            Self::All => Longhands::ALL,
        }
    }

    /// Whether a browser keeps the declaration. What only another tool can resolve is kept, and is undecided later.
    pub(super) fn accepts(self, tokens: &[Token]) -> bool {
        match (self, tokens) {
            (Self::Custom, _) => true,
            _ if Wide::of(tokens).is_some() => true,
            (Self::All, _) | (_, []) => false,
            (Self::One(Longhand::Color | Longhand::TextFillColor | Longhand::BackgroundColor), _) => {
                matches!(tokens, [only] if is_valid_color(only))
            }
            (Self::Background | Self::One(Longhand::BackgroundImage), _) => {
                background::is_valid(tokens, self == Self::Background)
            }
            (Self::Font, _) => font::split_shorthand(tokens).is_some(),
            (Self::One(Longhand::FontSize), _) => matches!(tokens, [only] if font::is_size(only)),
            (Self::One(Longhand::FontWeight), _) => matches!(tokens, [only] if font::weight(only, 400.0).is_some()),
            (Self::One(Longhand::Opacity), _) => {
                matches!(tokens, [only] if only.call().is_some() || number_or_percentage(only).is_some())
            }
            // `\9` at the end of a value shows it to old browsers only.
            _ => {
                !matches!(&tokens[tokens.len() - 1].kind, Kind::Ident(word) | Kind::Dimension(_, word) if word.ends_with(['\t', '\u{fffd}']))
            }
        }
    }

    /// The part of a valid value that sets `longhand`; nothing if a shorthand only resets it.
    pub(super) fn part(self, longhand: Longhand, tokens: &[Token]) -> &[Token] {
        let part = match (self, longhand) {
            (Self::Background, Longhand::BackgroundColor) => background::color_token(tokens),
            (Self::Font, Longhand::FontSize) => font::split_shorthand(tokens).and_then(|(_, size)| size),
            (Self::Font, _) => font::split_shorthand(tokens).and_then(|(weight, _)| weight),
            (Self::Inset, _) => {
                let side = longhand as usize - Longhand::Top as usize;
                tokens.get(side).or(tokens.get(side % 2)).or(tokens.first())
            }
            _ => return tokens,
        };
        part.map_or(&[], std::slice::from_ref)
    }
}

/// Whether a value holds the syntax of a template or a preprocessor, which something else will fill in.
pub(crate) fn is_templated(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match &token.kind {
        Kind::Delim(sign) => matches!(sign, '$' | '<' | '@'),
        Kind::Ident(word) | Kind::Hash(word) | Kind::Dimension(_, word) => word.contains(HOLE),
        Kind::Call(call) => call.name == "{" || is_templated(&call.arguments),
        _ => false,
    })
}
