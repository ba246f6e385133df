//! The properties that bear on how text is seen, and which of their values a browser accepts.

use super::lines::{ALL_LINES, LinePart, Lines};
use super::longhand::{Longhand, Longhands};
use super::wide_keyword::WideKeyword;
use super::{background, font};
use crate::source::HOLE;
use crate::syntax::{Kind, Token};
use crate::value::{is_valid_color, looks_like_color, number_or_percentage};

/// What a declaration sets: a custom property, one longhand, or one of the shorthands that we know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Custom,
    One(Longhand),
    Background,
    Font,
    Inset,
    Margin,
    ListStyle,
    BorderImage,
    TextDecoration,
    /// `box-shadow`, if it is written to fill its box.
    FillingShadow,
    /// Borders or the outline, with the one part that it sets, if it does not set all three.
    Line(Lines, Option<LinePart>),
    /// The `all` shorthand.
    All,
}

/// Which properties a sheet keeps. Borders are in most rules, and text does without them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Properties {
    /// Only those that bear on text.
    OfText,
    /// Also borders, outlines, decorations and `appearance`, for the contrast of controls and links.
    WithEdges,
}

impl Property {
    /// The property with this name, unless it is for borders or outlines, or is one that we ignore.
    pub(crate) fn named(name: &str) -> Option<Self> {
        use Longhand as L;
        if name.starts_with("--") {
            return Some(Self::Custom);
        }
        Some(Self::One(cssparser::match_ignore_ascii_case! { name,
            "background" => return Some(Self::Background),
            "font" => return Some(Self::Font),
            "inset" => return Some(Self::Inset),
            "all" => return Some(Self::All),
            "margin" => return Some(Self::Margin),
            "list-style" => return Some(Self::ListStyle),
            "border-image" => return Some(Self::BorderImage),
            "border-image-source" => L::BorderImageSource,
            "border-image-slice" => L::BorderImageSlice,
            "backdrop-filter" => L::BackdropFilter,
            "fill" => L::Fill,
            "fill-opacity" => L::FillOpacity,
            "stroke" => L::Stroke,
            "font-family" => L::FontFamily,
            "scale" => L::Scale,
            "translate" => L::Translate,
            "z-index" => L::ZIndex,
            "isolation" => L::Isolation,
            "grid-row" | "grid-row-start" => L::GridRow,
            "grid-column" | "grid-column-start" => L::GridColumn,
            "grid-template-rows" => L::GridTemplateRows,
            "list-style-type" => L::ListStyleType,
            "list-style-position" => L::ListStylePosition,
            "animation-fill-mode" => L::AnimationFillMode,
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
            "font-variation-settings" => L::FontVariationSettings,
            "composes" => L::Composes,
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
            "padding" | "padding-inline" | "line-height" | "text-align" | "text-decoration"
            | "text-transform" | "white-space" => L::TextLayout,
            _ => return None,
        }))
    }

    /// The property of a declaration, if it is among `kept`.
    pub(crate) fn of(name: &str, value: &str, kept: Properties) -> Option<Self> {
        match Self::named(name) {
            Some(Self::One(Longhand::BoxShadow)) if is_filling_shadow(value) => Some(Self::FillingShadow),
            Some(_) if kept == Properties::WithEdges && name.eq_ignore_ascii_case("text-decoration") => {
                Some(Self::TextDecoration)
            }
            None if kept == Properties::WithEdges => Self::edge_named(&name.to_ascii_lowercase()),
            found => found,
        }
    }

    fn edge_named(name: &str) -> Option<Self> {
        let longhand = match name {
            "float" => Some(Longhand::Float),
            "font-style" => Some(Longhand::FontStyle),
            "forced-color-adjust" => Some(Longhand::ForcedColorAdjust),
            "text-decoration-line" => Some(Longhand::TextDecorationLine),
            "text-decoration-style" => Some(Longhand::TextDecorationStyle),
            _ => None,
        };
        if let Some(longhand) = longhand {
            return Some(Self::One(longhand));
        }
        match LinePart::split_name(name) {
            ("appearance" | "-webkit-appearance", _) => Some(Self::One(Longhand::Appearance)),
            ("outline-offset", _) => Some(Self::One(Longhand::OutlineOffset)),
            (shorthand, part) => Some(Self::Line(Lines::named(shorthand)?, part)),
        }
    }

    pub(crate) fn longhands(self) -> Longhands {
        match self {
            Self::Custom => Longhands::NONE,
            Self::One(longhand) => Longhands::of(&[longhand]),
            Self::Background => Longhands::from_to(Longhand::BackgroundColor, Longhand::BackgroundClip),
            Self::Font => Longhands::from_to(Longhand::FontSize, Longhand::FontFamily),
            Self::Margin => Longhands::MARGINS,
            Self::TextDecoration => {
                Longhands::of(&[Longhand::TextDecorationLine, Longhand::TextDecorationStyle, Longhand::TextLayout])
            }
            Self::ListStyle => Longhands::from_to(Longhand::ListStyleType, Longhand::ListStylePosition),
            Self::BorderImage => Longhands::from_to(Longhand::BorderImageSource, Longhand::BorderImageSlice),
            Self::FillingShadow => Longhands::of(&[Longhand::BoxShadow, Longhand::FillingShadow]),
            Self::Line(lines, part) => lines.longhands(part),
            Self::Inset => Longhands::from_to(Longhand::Top, Longhand::Left),
            Self::All => Longhands::ALL,
        }
    }

    pub(crate) fn takes_one_color(self) -> bool {
        matches!(self, Self::One(Longhand::Color | Longhand::TextFillColor | Longhand::BackgroundColor))
    }

    /// Whether a browser keeps the declaration. What only another tool can resolve is kept, and is undecided later.
    pub(crate) fn accepts(self, tokens: &[Token]) -> bool {
        match (self, tokens) {
            (Self::Custom, _) => true,
            _ if WideKeyword::of(tokens).is_some() => true,
            (Self::All, _) | (_, []) => false,
            _ if self.takes_one_color() => matches!(tokens, [only] if is_valid_color(only)),
            (Self::Background, _) => background::is_valid_shorthand(tokens),
            (Self::One(Longhand::BackgroundImage), _) => background::is_valid_image_list(tokens),
            (Self::Font, _) => font::Shorthand::read(tokens).is_some(),
            (Self::One(Longhand::Fill | Longhand::Stroke), [first, ..]) => {
                matches!(first.kind, Kind::Url(_)) || first.is("none") || is_valid_color(first)
            }
            (Self::Line(_, Some(LinePart::Color)), _) => tokens.iter().all(is_valid_color),
            (Self::Line(..), _) => tokens.iter().filter(|token| looks_like_color(token)).all(is_valid_color),
            (Self::One(Longhand::FontSize), _) => matches!(tokens, [only] if font::is_size(only)),
            (Self::One(Longhand::FontWeight), _) => {
                matches!(tokens, [only] if font::weight(only, font::NORMAL_WEIGHT).is_some())
            }
            (Self::One(Longhand::Opacity), _) => {
                matches!(tokens, [only] if only.call().is_some() || number_or_percentage(only).is_some())
            }
            (_, [.., last]) => !ends_in_browser_hack(last),
        }
    }

    /// The part of a valid value that sets `longhand`; nothing if a shorthand only resets it.
    pub(crate) fn part(self, longhand: Longhand, tokens: &[Token]) -> &[Token] {
        let part = match (self, longhand) {
            (Self::Background, Longhand::BackgroundColor) => background::color_token(tokens),
            (Self::Font, Longhand::FontFamily) => return font::family(tokens),
            (Self::Font, Longhand::FontVariationSettings) => None,
            (Self::Font, Longhand::FontStyle) => tokens.iter().find(|token| token.is_any(&["italic", "oblique"])),
            (Self::Font, Longhand::FontSize) => font::Shorthand::read(tokens).and_then(|font| font.size),
            (Self::Font, _) => font::Shorthand::read(tokens).and_then(|font| font.weight),
            (Self::Margin, Longhand::MarginTop) => side_of(tokens, TOP_SIDE),
            (Self::Margin, _) => side_of(tokens, LEFT_SIDE),
            (Self::Inset, _) => side_of(tokens, longhand as usize - Longhand::Top as usize),
            (Self::Line(_, Some(_)), _) => {
                let side = ALL_LINES.iter().position(|line| line.longhands().contains(&longhand));
                side_of(tokens, side.unwrap_or(TOP_SIDE))
            }
            (Self::Line(_, None), _) => {
                let wanted = LinePart::of_longhand(longhand);
                tokens.iter().find(|token| LinePart::of_token(token) == wanted)
            }
            _ => return tokens,
        };
        part.map_or(&[], std::slice::from_ref)
    }
}

const TOP_SIDE: usize = 0;
const LEFT_SIDE: usize = 3;

/// Of one to four values, that of a side, counted clockwise from the top.
fn side_of(tokens: &[Token], side: usize) -> Option<&Token> {
    tokens.get(side).or(tokens.get(side % 2)).or(tokens.first())
}

/// Whether the text of a `box-shadow` is inset and has a length of three digits or more, or in `vmax`.
fn is_filling_shadow(value: &str) -> bool {
    let is_huge = |word: &str| word.contains("vmax") || word.bytes().take_while(u8::is_ascii_digit).count() > 2;
    value.contains("inset") && value.split(' ').any(is_huge)
}

/// `\9` or `\0` at the end of a value shows it to old browsers only.
fn ends_in_browser_hack(last: &Token) -> bool {
    matches!(&last.kind, Kind::Ident(word) | Kind::Dimension(_, word) if word.ends_with(['\t', '\u{fffd}']))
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
