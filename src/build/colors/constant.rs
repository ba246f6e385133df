//! The text that stands for a constant color.

use crate::color::{Gamut, Notation, Space};
use crate::source::Span;
use crate::syntax::Token;
use crate::value::{ColorOptions, Context, Evaluated, Fault, Scheme};

/// What `build` writes for a constant color, in the notation `to` if one is asked for.
/// A `light-dark()` in it is evaluated per branch.
pub(crate) fn print(token: &Token, options: ColorOptions, to: Option<Notation>) -> Result<String, Fault> {
    let evaluate_in =
        |scheme: Scheme| Context { scheme: Some(scheme), ..Context::new(options.clone()) }.evaluate(token);
    let light = evaluate_in(Scheme::Light)?;
    if !light.uses_scheme {
        return Ok(print_result(light, to, options.gamut));
    }
    let dark = evaluate_in(Scheme::Dark)?;
    Ok(format!("light-dark({}, {})", print_result(light, to, options.gamut), print_result(dark, to, options.gamut)))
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
