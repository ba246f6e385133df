//! The properties that bear on how text is seen, and which of their values a browser accepts.

use super::longhand::LINES;
use super::{Longhand, Longhands, background, font};
use crate::source::HOLE;
use crate::syntax::{Kind, Token};
use crate::value::{is_valid_color, looks_like_color, number_or_percentage};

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
    /// `box-shadow`, if it is written to fill its box.
    FillingShadow,
    /// A border or the outline: a bit for each of [`LINES`], and the one part that it sets, if it does not set all.
    Line(u8, Option<u8>),
    All,
}

/// Which properties a sheet keeps. Borders are in most rules, and text does without them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Properties {
    OfText,
    WithEdges,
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
    pub(super) fn of(name: &str, value: &str, kept: Properties) -> Option<Self> {
        let is_vast = |word: &str| word.contains("vmax") || word.bytes().take_while(u8::is_ascii_digit).count() > 2;
        match Self::named(name) {
            Some(Self::One(Longhand::BoxShadow)) if value.contains("inset") && value.split(' ').any(is_vast) => {
                Some(Self::FillingShadow)
            }
            None if kept == Properties::WithEdges => Self::edge_named(&name.to_ascii_lowercase()),
            found => found,
        }
    }

    fn edge_named(name: &str) -> Option<Self> {
        let mut parts = (0..).zip(["-color", "-width", "-style"]);
        let (line, part) =
            parts.find_map(|(at, end)| Some((name.strip_suffix(end)?, Some(at)))).unwrap_or((name, None));
        let lines = match line {
            "appearance" | "-webkit-appearance" => return Some(Self::One(Longhand::Appearance)),
            "outline-offset" => return Some(Self::One(Longhand::OutlineOffset)),
            "border" => 0b1111,
            "border-top" | "border-block-start" => 0b1,
            "border-right" | "border-inline-end" => 0b10,
            "border-bottom" | "border-block-end" => 0b100,
            "border-left" | "border-inline-start" => 0b1000,
            "border-block" => 0b101,
            "border-inline" => 0b1010,
            "outline" => 0b1_0000,
            _ => return None,
        };
        Some(Self::Line(lines, part))
    }

    pub(super) fn longhands(self) -> Longhands {
        match self {
            Self::Custom => Longhands::default(),
            Self::One(longhand) => Longhands::of(&[longhand]),
            Self::Background => Longhands::from_to(Longhand::BackgroundColor, Longhand::BackgroundClip),
            Self::Font => Longhands::from_to(Longhand::FontSize, Longhand::FontFamily),
            Self::Margin => Longhands::MARGINS,
            Self::ListStyle => Longhands::from_to(Longhand::ListStyleType, Longhand::ListStylePosition),
            Self::BorderImage => Longhands::from_to(Longhand::BorderImageSource, Longhand::BorderImageSlice),
            Self::FillingShadow => Longhands::of(&[Longhand::BoxShadow, Longhand::FillingShadow]),
            Self::Line(lines, part) => {
                let chosen = LINES.iter().enumerate().filter(|(at, _)| lines >> at & 1 == 1);
                let of_line = |(_, all): (usize, &[Longhand; 3])| {
                    Longhands::of(part.map_or(&all[..], |part| &all[usize::from(part)..][..1]))
                };
                chosen.map(of_line).fold(Longhands::default(), |all, one| all | one)
            }
            Self::Inset => Longhands::from_to(Longhand::Top, Longhand::Left),
            Self::All => Longhands::ALL,
        }
    }

    pub(super) fn takes_one_color(self) -> bool {
        matches!(self, Self::One(Longhand::Color | Longhand::TextFillColor | Longhand::BackgroundColor))
    }

    /// Whether a browser keeps the declaration. What only another tool can resolve is kept, and is undecided later.
    pub(super) fn accepts(self, tokens: &[Token]) -> bool {
        match (self, tokens) {
            (Self::Custom, _) => true,
            _ if Wide::of(tokens).is_some() => true,
            (Self::All, _) | (_, []) => false,
            _ if self.takes_one_color() => matches!(tokens, [only] if is_valid_color(only)),
            (Self::Background | Self::One(Longhand::BackgroundImage), _) => {
                background::is_valid(tokens, self == Self::Background)
            }
            (Self::Font, _) => font::split_shorthand(tokens).is_some(),
            (Self::One(Longhand::Fill | Longhand::Stroke), [first, ..]) => {
                matches!(first.kind, Kind::Url(_)) || first.is("none") || is_valid_color(first)
            }
            (Self::Line(_, Some(0)), _) => tokens.iter().all(is_valid_color),
            (Self::Line(..), _) => tokens.iter().filter(|token| looks_like_color(token)).all(is_valid_color),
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
            (Self::Font, Longhand::FontFamily) => return font::family(tokens),
            (Self::Margin, _) => side_of(tokens, if longhand == Longhand::MarginTop { 0 } else { 3 }),
            (Self::Line(_, Some(_)), _) => {
                side_of(tokens, LINES.iter().position(|line| line.contains(&longhand)).unwrap_or(0))
            }
            (Self::Line(_, None), _) => {
                let part = LINES.iter().find_map(|line| line.iter().position(|own| *own == longhand));
                tokens.iter().find(|token| Some(part_of_line(token)) == part)
            }
            (Self::Font, _) => font::split_shorthand(tokens).and_then(|(weight, _)| weight),
            (Self::Inset, _) => side_of(tokens, longhand as usize - Longhand::Top as usize),
            _ => return tokens,
        };
        part.map_or(&[], std::slice::from_ref)
    }
}

/// Of one to four values, that of a side, counted clockwise from the top.
fn side_of(tokens: &[Token], side: usize) -> Option<&Token> {
    tokens.get(side).or(tokens.get(side % 2)).or(tokens.first())
}

/// Whether a token of `border` or `outline` is its color (0), its width (1) or its style (2).
fn part_of_line(token: &Token) -> usize {
    if looks_like_color(token) {
        0
    } else if token.ident().is_none() || token.is_any(&["thin", "medium", "thick"]) {
        1
    } else {
        2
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
