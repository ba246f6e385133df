//! The public way from text to a color.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::evaluator::{Context, hex};
use super::fault::{Fault, refuse_lookalikes};
use super::options::ColorOptions;
use super::system::Scheme;
use crate::color::{Color, Notation};
use crate::source::{Limit, Span};
use crate::syntax::{Call, Kind, Token, span_of, tokenize, walk};

/// Why a text is not a color.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColorError {
    /// What is wrong.
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
    /// The bytes of the text that are at fault. In a stylesheet, the text is the declaration's value.
    pub span: Range<usize>,
    /// For an error in a stylesheet, where the rule around it starts.
    pub rule: Option<RulePosition>,
}

/// Where a rule starts, in a stylesheet that lightningcss has parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RulePosition {
    /// An index into the stylesheet's `sources`.
    pub source_index: u32,
    /// From 1.
    pub line: u32,
    /// From 1, in UTF-16 units.
    pub column: u32,
}

impl From<Fault> for ColorError {
    fn from(fault: Fault) -> Self {
        Self { message: fault.message, help: fault.help, span: fault.span.range(), rule: None }
    }
}

impl fmt::Display for ColorError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(RulePosition { line, column, .. }) = self.rule {
            write!(formatter, "{line}:{column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for ColorError {}

/// The one token that `text` consists of.
pub(crate) fn color_token(text: &str) -> Result<Token, Fault> {
    let whole = Span::new(Default::default(), 0..text.len());
    if text.starts_with(|first: char| first.is_ascii_digit()) && hex(text).is_some() {
        return Err(Fault::invalid(whole, format!("`{text}` is not a color")).help(format!("did you mean `#{text}`?")));
    }
    let tokens = tokenize(text, whole);
    // The tokenizer leaves a function that is nested too deeply as a token of no kind.
    let mut too_deep = false;
    walk(&tokens, &mut |token| too_deep |= matches!(token.kind, Kind::Other) && text[token.span.range()].contains('('));
    if too_deep && text.matches('(').count() > Limit::FunctionNesting.max() {
        return Err(Fault::invalid(whole, Limit::FunctionNesting.to_string()));
    }
    refuse_lookalikes(&tokens)?;
    match <[Token; 1]>::try_from(tokens) {
        Ok([token]) => Ok(token),
        Err(tokens) => Err(match tokens.get(1) {
            Some(extra) => Fault::invalid(extra.span, "expected one color, found more after it"),
            None => Fault::invalid(whole, "expected a color, found nothing"),
        }),
    }
}

impl Color {
    /// Evaluates any expression of the color language. Of `light-dark()` it takes the light color.
    ///
    /// ```
    /// use huelint::{ColorOptions, color::Color};
    ///
    /// let purple = Color::parse("mix(in srgb, red 25%, blue)", ColorOptions::default())?;
    /// assert_eq!(purple.to_hex(), "#4000bf");
    /// # Ok::<(), huelint::ColorError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is no color, or needs an element: `var()`, `currentcolor`, system colors.
    pub fn parse(text: &str, options: ColorOptions) -> Result<Self, ColorError> {
        let context = Context { scheme: Some(Scheme::Light), ..Context::new(options) };
        Ok(context.evaluate(&color_token(text)?)?.color)
    }
}

impl FromStr for Color {
    type Err = ColorError;

    fn from_str(text: &str) -> Result<Self, ColorError> {
        Self::parse(text, ColorOptions::default())
    }
}

/// Whether [`Color::parse`] accepts the text.
pub fn is_color(text: &str) -> bool {
    text.parse::<Color>().is_ok()
}

/// The notation that a color is written in. `None` if the text is no color, or computes one as `mix()` does.
pub fn notation_of(text: &str) -> Option<Notation> {
    if !is_color(text) {
        return None;
    }
    notation_in(text)
}

/// The notation that a text has the form of, even if its color is not valid. `None` if it is not one token.
pub(super) fn notation_in(text: &str) -> Option<Notation> {
    written_notation(&color_token(text).ok()?)
}

/// The notation of a token. `None` if it computes a color as `mix()` does, or is no color.
pub(crate) fn written_notation(token: &Token) -> Option<Notation> {
    let call = match &token.kind {
        Kind::Hash(_) => return Some(Notation::Hex),
        Kind::Ident(word) => return Color::from_name(word).map(|_| Notation::Name),
        _ => token.call()?,
    };
    match call.name.as_str() {
        "rgb" | "rgba" if matches!(call.arguments.first()?.kind, Kind::Percentage(_)) => Some(Notation::RgbPercent),
        "rgba" => Some(Notation::Rgb),
        "hsla" => Some(Notation::Hsl),
        "hsva" | "hsb" | "hsba" => Some(Notation::Hsv),
        name => Notation::from_keyword(name),
    }
}

/// `13, 110, 253` or `222 47% 11%` as the color that `rgb()` or `hsl()` would make of it.
pub(crate) fn bare_channels(tokens: &[Token]) -> Option<Token> {
    let channels: Vec<_> = tokens.iter().filter(|token| !token.is_comma()).map(|token| &token.kind).collect();
    let name = match channels[..] {
        [Kind::Number(_) | Kind::Dimension(..), Kind::Percentage(_), Kind::Percentage(_)] => "hsl",
        [Kind::Number(a), Kind::Number(b), Kind::Number(c)] if [a, b, c].iter().all(|byte| byte.fract() == 0.0) => {
            "rgb"
        }
        [Kind::Percentage(_), Kind::Number(chroma), Kind::Number(_)] if *chroma < 0.5 => "oklch",
        _ => return None,
    };
    let call = Call::new(name.into(), tokens.to_vec());
    Some(Token { kind: Kind::Call(call.into()), span: span_of(tokens)? })
}
