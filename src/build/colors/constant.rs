//! The text that stands for a constant color.

use std::hash::Hash;

use crate::color::{Gamut, Notation, Space, number};
use crate::source::Span;
use crate::syntax::Token;
use crate::value::{ColorOptions, Context, Evaluated, Fault, Scheme, Shortfall};

/// What `build` writes for a constant color, in the notation `to` if one is asked for.
/// A `light-dark()` in it is evaluated per branch.
pub(crate) fn print(token: &Token, options: ColorOptions, to: Option<Notation>) -> Result<String, Fault> {
    let printer = Printer { context: Context::new(options), form: Form::AsAsked(to), resolves_schemes: false };
    Ok(printer.print(token)?.css)
}

/// Writes constant colors.
pub(super) struct Printer {
    pub context: Context,
    pub form: Form,
    /// Whether the result is for browsers that lack `light-dark()`.
    pub resolves_schemes: bool,
}

/// How a color is written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// In this notation, or else in the shortest one that keeps the color.
    AsAsked(Option<Notation>),
    /// As a color of sRGB, which every browser reads.
    Srgb,
    /// As the first three arguments of `rgba()`.
    Channels,
}

/// The CSS for a color.
pub(super) struct Printed {
    pub css: String,
    pub shortfall: Option<Shortfall>,
}

impl Printer {
    /// Tells the printers of one stylesheet apart.
    pub(super) fn key(&self) -> impl Hash {
        (std::mem::discriminant(&self.form), self.resolves_schemes)
    }

    pub(super) fn print(&self, token: &Token) -> Result<Printed, Fault> {
        if self.context.options.keeps_inks
            && let Some(inks) = self.context.inks_of(token)
        {
            return Ok(Printed { css: inks.to_css(), shortfall: None });
        }
        let evaluate_in = |scheme: Scheme| Context { scheme: Some(scheme), ..self.context.clone() }.evaluate(token);
        let light = evaluate_in(Scheme::Light)?;
        if !light.uses_scheme {
            return Ok(Printed { css: self.css_of(light), shortfall: light.shortfall });
        }
        let dark = evaluate_in(Scheme::Dark)?;
        let css = format!("light-dark({}, {})", self.css_of(light), self.css_of(dark));
        Ok(Printed { css, shortfall: light.shortfall.or(dark.shortfall) })
    }

    fn css_of(&self, result: Evaluated) -> String {
        let gamut = self.context.options.gamut;
        match self.form {
            Form::AsAsked(to) => print_result(result, to, gamut),
            Form::Srgb => {
                let color = result.color.to_gamut(gamut);
                let [red, green, blue] = color.to_rgb8();
                if color.alpha() >= 1.0 {
                    color.to_hex()
                } else {
                    format!("rgba({red}, {green}, {blue}, {})", number(color.alpha(), 4))
                }
            }
            Form::Channels => result.color.to_gamut(gamut).to_rgb8().map(|byte| byte.to_string()).join(", "),
        }
    }
}

fn print_result(result: Evaluated, to: Option<Notation>, gamut: Gamut) -> String {
    let srgb = result.color.to_space(Space::Srgb);
    let fits_srgb = srgb.in_srgb();
    if fits_srgb && to.is_none() {
        // The converted color spares printing from converting it several times.
        return srgb.to_css();
    }
    // Only an author who wrote a color outside sRGB gets one back.
    let may_stay_wide = result.wide_input && to.is_none_or(Notation::is_wide);
    let color = if fits_srgb || may_stay_wide { result.color } else { result.color.to_gamut(gamut) };
    match to {
        Some(notation) => color.format(notation),
        None => color.to_css(),
    }
}

/// `text` as a replacement for `span`, with a space on each side where it would otherwise join the next token.
pub(crate) fn spaced(source: &str, span: Span, mut text: String) -> String {
    let continues_word =
        |character: char| character.is_alphanumeric() || !character.is_ascii() || "-_\\".contains(character);
    let after = &source[span.end as usize..];
    if !text.ends_with(')') && after.starts_with(|next| continues_word(next) || next == '(') {
        text.push(' ');
    }
    let before = &source[..span.start as usize];
    if !text.starts_with('#') && before.ends_with(|last| continues_word(last) || "#@".contains(last)) {
        text.insert(0, ' ');
    }
    text
}
