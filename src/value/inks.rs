//! Colors as amounts of cyan, magenta, yellow and black ink. Source: CSS Color 5, "Uncalibrated CMYK Colors".

use super::channels::{Arguments, bounded};
use super::evaluator::Context;
use super::fault::Fault;
use super::math::Math;
use super::mixing::MixArguments;
use super::recognize::looks_like_color;
use crate::color::{Color, MixSpace, number};
use crate::source::Span;
use crate::syntax::{Call, Kind, Token};

/// The four inks, each from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Inks {
    pub(super) amounts: [f64; 4],
    pub(super) alpha: f64,
}

impl Inks {
    /// Reads `cmyk()` or `device-cmyk()`.
    pub(super) fn read(call: &Call, span: Span) -> Result<Self, Fault> {
        let given = Arguments::read(&call.name, without_fallback(&call.arguments), 4, span)?;
        let full = if call.name == "cmyk" { 100.0 } else { 1.0 };
        let mut amounts = [0.0; 4];
        for (amount, token) in amounts.iter_mut().zip(&given.channels) {
            *amount = bounded("", full).read(token, Math::default())? / full;
        }
        if call.name == "cmyk" {
            refuse_ambiguous_scale(&given.channels, span)?;
        }
        Ok(Self { amounts, alpha: given.alpha_or(1.0, Math::default())? })
    }

    /// As `device-cmyk()`.
    pub(crate) fn to_css(self) -> String {
        let percentages =
            self.amounts.map(|amount| format!("{}%", number(amount.clamp(0.0, 1.0) * 100.0, 2))).join(" ");
        if self.alpha >= 1.0 {
            return format!("device-cmyk({percentages})");
        }
        format!("device-cmyk({percentages} / {})", number(self.alpha, 4))
    }

    /// The inks for `wanted` that keep as much of this separation as they can: the black stays unless the color is too
    /// light for it, and a gray of black alone gets no other ink.
    pub(super) fn moved_to(self, wanted: Color) -> Self {
        let [cyan, magenta, yellow, most_black] = wanted.to_cmyk();
        let is_black_alone = self.amounts[..3].iter().all(|&amount| amount == 0.0);
        let black = if is_black_alone { most_black } else { self.amounts[3].min(most_black) };
        let with_less_black =
            |amount: f64| if black >= 1.0 { amount } else { 1.0 - (1.0 - amount) * (1.0 - most_black) / (1.0 - black) };
        let amounts = [with_less_black(cyan), with_less_black(magenta), with_less_black(yellow), black];
        Self { amounts, alpha: wanted.alpha() }
    }
}

/// An early draft has a color for screens after the inks, as in `device-cmyk(0 81% 81% 30%, #b22222)`.
fn without_fallback(arguments: &[Token]) -> &[Token] {
    match arguments {
        [inks @ .., comma, color] if comma.is_comma() && looks_like_color(color) => inks,
        all => all,
    }
}

/// Print engines count `cmyk()` from 0 to 1, and design tools from 0 to 100.
fn refuse_ambiguous_scale(channels: &[&Token], span: Span) -> Result<(), Fault> {
    let bare = |token: &&Token| if let Kind::Number(value) = token.kind { Some(value) } else { None };
    let Some(numbers) = channels.iter().map(bare).collect::<Option<Vec<_>>>() else { return Ok(()) };
    if numbers.iter().any(|&value| value > 1.0) || numbers.iter().all(|&value| value <= 0.0) {
        return Ok(());
    }
    let written = |unit: &str| numbers.iter().map(|value| format!("{value}{unit}")).collect::<Vec<_>>();
    let help = format!(
        "write `device-cmyk({})` if 1 is full ink, or `cmyk({})` if 100 is",
        written("").join(" "),
        written("%").join(", ")
    );
    Err(Fault::invalid(span, "this cmyk() is ambiguous: its numbers may run from 0 to 1, or from 0 to 100").help(help))
}

impl Context {
    /// The inks that a color is written in, or that a mix of such colors comes to.
    pub(crate) fn inks_of(&self, token: &Token) -> Option<Inks> {
        let call = token.call()?;
        match call.name.as_str() {
            "cmyk" | "device-cmyk" => Inks::read(call, token.span).ok(),
            _ => self.inks_of_mix(call),
        }
    }

    /// For print, a `mix()` without a space mixes inks as a press does. White is the bare paper, and black is its ink.
    pub(super) fn inks_of_mix(&self, call: &Call) -> Option<Inks> {
        if !self.options.keeps_inks || call.name != "mix" {
            return None;
        }
        let arguments = MixArguments::read(call, Span::default()).ok().filter(|arguments| arguments.space.is_none())?;
        let mut parts = Vec::new();
        let mut shares = Vec::new();
        let mut has_inks = false;
        for (color, weight) in arguments.parts {
            let inks = self.inks_of(color);
            has_inks |= inks.is_some();
            parts.push(inks.or_else(|| self.paper_or_black(color))?);
            shares.push(weight.map(|weight| MixArguments::share(weight, MixSpace::default())).transpose().ok()?);
        }
        let weights = MixArguments::weights(&shares);
        let total: f64 = weights.iter().sum();
        if !has_inks || total <= 0.0 {
            return None;
        }
        let average = |of: &dyn Fn(&Inks) -> f64| {
            parts.iter().zip(&weights).map(|(inks, weight)| of(inks) * weight).sum::<f64>() / total
        };
        let amounts = [0, 1, 2, 3].map(|ink| average(&|inks| inks.amounts[ink]));
        Some(Inks { amounts, alpha: average(&|inks| inks.alpha) * total.min(1.0) })
    }

    fn paper_or_black(&self, token: &Token) -> Option<Inks> {
        let color = self.evaluate(token).ok()?.color;
        if color.is_white_or_black() { Some(Inks { amounts: color.to_cmyk(), alpha: 1.0 }) } else { None }
    }
}
