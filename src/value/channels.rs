//! The channels of each color notation, and how their values are written. Source: CSS Color 4.

use smallvec::SmallVec;

use super::fault::{Fault, Need, count_in_words, describe};
use super::math::Math;
use super::recognize::is_math_function;
use super::units::{ANGLE, NUMBER, PERCENT};
use crate::color::Space;
use crate::source::{Span, suggest};
use crate::syntax::{Kind, Token, split_commas};

/// One argument of a notation such as `rgb()`.
#[derive(Clone, Copy)]
pub(super) struct Channel {
    /// What a relative color calls it.
    pub keyword: &'static str,
    /// The number that 100% stands for; `None` for a hue.
    pub full: Option<f64>,
    /// The bounds that a written number is clamped to.
    pub min: f64,
    pub max: f64,
}

const HUE: Channel = Channel { keyword: "h", full: None, min: f64::MIN, max: f64::MAX };
pub(super) const ALPHA: Channel = bounded("alpha", 1.0);

/// A channel from 0% to 100%.
pub(super) const fn bounded(keyword: &'static str, full: f64) -> Channel {
    Channel { keyword, full: Some(full), min: 0.0, max: full }
}

const fn non_negative(keyword: &'static str, full: f64) -> Channel {
    Channel { keyword, full: Some(full), min: 0.0, max: f64::MAX }
}

const fn unbounded(keyword: &'static str, full: f64) -> Channel {
    Channel { keyword, full: Some(full), min: f64::MIN, max: f64::MAX }
}

/// The grammar of a notation with three channels.
pub(super) struct Form {
    pub space: Space,
    pub channels: [Channel; 3],
    /// The written number for 1 in the space's own units.
    pub scale: f64,
    pub takes_commas: bool,
}

impl Form {
    /// `None` if the function is no notation with a space of its own.
    pub(super) fn of_function(name: &str) -> Option<Self> {
        let lab = [bounded("l", 100.0), unbounded("a", 125.0), unbounded("b", 125.0)];
        let (space, channels, scale) = match name {
            "rgb" | "rgba" => (Space::Srgb, ["r", "g", "b"].map(|keyword| bounded(keyword, 255.0)), 255.0),
            "hsl" | "hsla" => (Space::Hsl, [HUE, non_negative("s", 100.0), non_negative("l", 100.0)], 1.0),
            "hsv" | "hsva" | "hsb" | "hsba" => (Space::Hsv, [HUE, bounded("s", 100.0), bounded("v", 100.0)], 1.0),
            "hwb" => (Space::Hwb, [HUE, non_negative("w", 100.0), non_negative("b", 100.0)], 1.0),
            "lab" => (Space::Lab, lab, 1.0),
            "lab-d65" => (Space::LabD65, lab, 1.0),
            "lch" => (Space::Lch, [bounded("l", 100.0), non_negative("c", 150.0), HUE], 1.0),
            "oklab" => (Space::Oklab, [bounded("l", 1.0), unbounded("a", 0.4), unbounded("b", 0.4)], 1.0),
            "oklch" => (Space::Oklch, [bounded("l", 1.0), non_negative("c", 0.4), HUE], 1.0),
            "xyz" => (Space::XyzD65, ["x", "y", "z"].map(|keyword| unbounded(keyword, 100.0)), 100.0),
            _ => return None,
        };
        Some(Self { space, channels, scale, takes_commas: !matches!(space, Space::Lch | Space::Oklab | Space::Oklch) })
    }

    /// For `color()`, given its first argument.
    pub(super) fn of_predefined_space(token: Option<&Token>, span: Span) -> Result<Self, Fault> {
        let word = token.and_then(Token::ident).unwrap_or_default();
        let space = Space::from_css(word).filter(|space| space.is_predefined()).ok_or_else(|| {
            let known = |keyword: &&str| Space::from_keyword(keyword).is_some_and(Space::is_predefined);
            let choices: Vec<_> = Space::KEYWORDS.iter().copied().filter(known).collect();
            match token {
                // Its `@color-profile` rule may be in a stylesheet that is out of sight.
                Some(token) if word.starts_with("--") => Fault::needs(token.span, Need::Outside),
                _ => Fault::invalid(token.map_or(span, |token| token.span), "color() needs a color space first")
                    .help(suggest(word, &choices)),
            }
        })?;
        let keywords = if matches!(space, Space::XyzD50 | Space::XyzD65) { ["x", "y", "z"] } else { ["r", "g", "b"] };
        Ok(Self { space, channels: keywords.map(|keyword| unbounded(keyword, 1.0)), scale: 1.0, takes_commas: false })
    }
}

/// The arguments of a notation, split up but not evaluated.
pub(super) struct Arguments<'a> {
    pub channels: SmallVec<[&'a Token; 5]>,
    pub alpha: Option<&'a Token>,
    pub has_commas: bool,
}

impl<'a> Arguments<'a> {
    /// Splits the arguments of the function `name` into `count` channels and an optional alpha.
    pub(super) fn read(name: &str, tokens: &'a [Token], count: usize, span: Span) -> Result<Self, Fault> {
        // A variable may stand for any number of channels, so nothing can be counted before it is known.
        for token in tokens {
            if let Kind::Variable(reference) = &token.kind {
                return Err(Fault::needs(token.span, Need::Variable(reference.name.clone())));
            }
        }
        let found = if tokens.iter().any(Token::is_comma) {
            Self::with_commas(name, tokens, count, span)?
        } else {
            Self::with_spaces(name, tokens, span)?
        };
        if found.channels.len() == count {
            return Ok(found);
        }
        // So may a function of another tool, such as `theme()`.
        let other_function = tokens.iter().find(|token| token.call().is_some_and(|call| !is_math_function(&call.name)));
        if let Some(function) = other_function
            && let Err(fault) = Math::default().value(function)
            && !fault.is_invalid()
        {
            return Err(fault);
        }
        let wanted = count_in_words(count);
        let given = count_in_words(found.channels.len());
        let fault = Fault::invalid(span, format!("{name}() takes {wanted} channels, found {given}"));
        Err(fault.help(format!("write {wanted} channels, and then an alpha if you need one")))
    }

    fn with_commas(name: &str, tokens: &'a [Token], count: usize, span: Span) -> Result<Self, Fault> {
        let mut channels = SmallVec::new();
        for part in split_commas(tokens) {
            let [token] = part else {
                let fault = Fault::invalid(span, format!("{name}() needs one value between its commas"));
                return Err(fault.help("separate all values with commas, or all with spaces and the alpha with `/`"));
            };
            channels.push(token);
        }
        let alpha = if channels.len() == count + 1 { channels.pop() } else { None };
        Ok(Self { channels, alpha, has_commas: true })
    }

    fn with_spaces(name: &str, tokens: &'a [Token], span: Span) -> Result<Self, Fault> {
        let slash = tokens.iter().position(|token| token.is_delim('/')).unwrap_or(tokens.len());
        let alpha = match &tokens[slash..] {
            [] => None,
            [_, alpha] => Some(alpha),
            _ => return Err(Fault::invalid(span, format!("{name}() takes one alpha value after `/`"))),
        };
        Ok(Self { channels: tokens[..slash].iter().collect(), alpha, has_commas: false })
    }

    /// The alpha that is written, or else `default`.
    pub(super) fn alpha_or(&self, default: f64, math: Math<'_>) -> Result<f64, Fault> {
        self.alpha.map_or(Ok(default), |token| ALPHA.read(token, math))
    }

    /// CSS's own comma syntax is stricter than its space syntax.
    pub(super) fn check_legacy_syntax(&self, name: &str, space: Space, span: Span) -> Result<(), Fault> {
        let modern = "or separate the channels with spaces";
        if let Some(none) = self.channels.iter().chain(&self.alpha).find(|token| token.is("none")) {
            return Err(Fault::invalid(none.span, format!("{name}() with commas does not take `none`"))
                .help(format!("write 0, {modern}")));
        }
        // The channels have been read by now, so none of them has a fault.
        let is_percent = |at: usize| Math::default().value(self.channels[at]).is_ok_and(|found| found.unit == PERCENT);
        match space {
            Space::Srgb if is_percent(0) != is_percent(1) || is_percent(1) != is_percent(2) => {
                let fault = Fault::invalid(span, format!("{name}() with commas cannot mix numbers and percentages"));
                Err(fault.help(format!("use one kind, {modern}")))
            }
            Space::Hsl if !(is_percent(1) && is_percent(2)) => {
                let fault =
                    Fault::invalid(span, format!("{name}() with commas needs saturation and lightness in percent"));
                Err(fault.help(format!("add `%`, {modern}")))
            }
            _ => Ok(()),
        }
    }
}

impl Channel {
    /// The number that a token stands for, not yet clamped; NaN for `none`.
    pub(super) fn read(self, token: &Token, math: Math<'_>) -> Result<f64, Fault> {
        if token.is("none") {
            return Ok(f64::NAN);
        }
        let found = match math.value(token) {
            Ok(found) => found,
            // Such as `1em`, which could not be a channel even if its size were known.
            Err(_) if matches!(token.kind, Kind::Dimension(..)) => return Err(self.wrong_type(token)),
            Err(fault) => return Err(fault),
        };
        match (self.full, found.unit) {
            // A remainder is slow, and seldom needed.
            (None, NUMBER | ANGLE) if (0.0..360.0).contains(&found.value) => Ok(found.value),
            (None, NUMBER | ANGLE) => Ok(found.value.rem_euclid(360.0)),
            (Some(_), NUMBER) => Ok(found.value),
            (Some(full), PERCENT) => Ok(found.value / 100.0 * full),
            _ => Err(self.wrong_type(token)),
        }
    }

    fn wrong_type(self, token: &Token) -> Fault {
        let expected =
            |wanted: &str| Fault::invalid(token.span, format!("expected {wanted}, found {}", describe(token)));
        match self.full {
            Some(_) => expected("a number or a percentage"),
            None => expected("a hue").help("write a number or an angle, such as `120` or `120deg`"),
        }
    }
}
