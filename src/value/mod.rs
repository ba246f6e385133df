//! Tokens to colors: notations, functions, math, `var()`, and which properties hold colors.

mod fault;
mod functions;
mod gradient;
mod math;
mod misspelling;
mod mixing;
mod notation;
mod parse;
mod properties;
mod restyle;
mod substitute;
mod system;

use std::cell::Cell;

use crate::color::Color;
use crate::source::closest;
use crate::syntax::{Kind, Shipping, Token};
pub(crate) use fault::{Fault, FaultKind, Need, refuse_lookalikes};
pub(crate) use gradient::{Gradient, is_gradient};
pub(crate) use math::{Lengths, length, number_or_percentage};
pub(crate) use misspelling::misspelled_color;
pub(crate) use mixing::MixArguments;
pub use parse::{ColorError, ColorOptions, is_color, notation_of};
pub(crate) use parse::{bare_channels, color_token, written_notation};
pub(crate) use properties::{ColorFinder, Holds, is_color_function, is_own_syntax, looks_like_color, profile_name};
pub(crate) use restyle::{restyled, restyled_channels, restyled_whole};
pub(crate) use substitute::{Unresolved, substitute};
pub(crate) use system::{Scheme, system_color};

/// What a color may depend on beside its own text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Context {
    pub options: ColorOptions,
    pub current_color: Option<Color>,
    pub scheme: Option<Scheme>,
    /// Follow Chromium where it departs from the specifications.
    pub as_chromium: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluated {
    /// Neither clipped nor rounded.
    pub color: Color,
    /// Whether any input lay outside sRGB.
    pub wide_input: bool,
    /// Whether `build` has to replace the expression for a browser to read it.
    pub own_syntax: bool,
    pub uses_scheme: bool,
    /// Whether it reads `currentcolor` or a system color, which `build` cannot know.
    needs_browser: bool,
}

impl Context {
    pub(crate) fn new(options: ColorOptions) -> Self {
        Self { options, ..Self::default() }
    }

    pub(crate) fn evaluate(&self, token: &Token) -> Result<Evaluated, Fault> {
        let evaluator = Evaluator::new(self);
        Ok(Evaluated {
            color: evaluator.color(token)?,
            wide_input: evaluator.wide_input.get(),
            own_syntax: evaluator.own_syntax.get(),
            uses_scheme: evaluator.uses_scheme.get(),
            needs_browser: evaluator.needs_browser.get(),
        })
    }

    /// The color that a browser gets to see once `build` has run.
    pub(crate) fn shown(&self, token: &Token) -> Result<Color, Fault> {
        let result = self.evaluate(token)?;
        let Some(call) = token.call().filter(|_| result.own_syntax) else { return Ok(result.color) };
        let has_live_form = call.name == "mix" || !is_own_syntax(call);
        if call.shipping == Shipping::Live || call.name == "light-dark" || result.needs_browser && has_live_form {
            // The browser computes it, and so does not map it into sRGB. Its arguments are built one by one.
            return Evaluator { is_in_browser: true, ..Evaluator::new(self) }.call(call, token.span);
        }
        let stays_wide = result.wide_input && !result.color.in_srgb() && call.shipping != Shipping::InSrgb;
        Ok(if stays_wide { result.color } else { result.color.to_gamut(self.options.gamut).quantized() })
    }
}

/// Whether Chromium keeps a declaration with this color.
pub(crate) fn is_valid_color(token: &Token) -> bool {
    let context = Context { as_chromium: true, scheme: Some(Default::default()), ..Context::default() };
    !context.evaluate(token).is_err_and(|fault| fault.is_invalid())
}

struct Evaluator<'a> {
    context: &'a Context,
    wide_input: Cell<bool>,
    own_syntax: Cell<bool>,
    uses_scheme: Cell<bool>,
    needs_browser: Cell<bool>,
    /// Whether the call is one that `build` leaves to the browser.
    is_in_browser: bool,
}

impl<'a> Evaluator<'a> {
    fn new(context: &'a Context) -> Self {
        let unset = || Cell::new(false);
        Self {
            context,
            wide_input: unset(),
            own_syntax: unset(),
            uses_scheme: unset(),
            needs_browser: unset(),
            is_in_browser: false,
        }
    }

    fn color(&self, token: &Token) -> Result<Color, Fault> {
        match &token.kind {
            Kind::Hash(digits) => hex(digits).ok_or_else(|| {
                Fault::invalid(token.span, format!("`#{digits}` is not a hex color"))
                    .help("write 3, 4, 6 or 8 hex digits")
            }),
            Kind::Ident(word) => self.keyword(word, token),
            Kind::Variable(reference) => Err(Fault::needs(token.span, Need::Variable(reference.name.clone()))),
            Kind::Call(_) if self.is_in_browser => self.context.shown(token),
            Kind::Call(call) => {
                fault::refuse_lookalikes(&call.arguments)?;
                if is_own_syntax(call) || call.shipping == Shipping::InSrgb {
                    self.own_syntax.set(true);
                }
                self.call(call, token.span)
            }
            _ => Err(Fault::invalid(token.span, format!("expected a color, found {}", fault::describe(token)))),
        }
    }

    fn keyword(&self, word: &str, token: &Token) -> Result<Color, Fault> {
        if let Some(color) = Color::from_name(word) {
            return Ok(color);
        }
        if token.is("currentcolor") {
            self.needs_browser.set(true);
            return self.context.current_color.ok_or(Fault::needs(token.span, Need::CurrentColor));
        }
        if let Some(color) = system_color(word, self.context.scheme.unwrap_or_default()) {
            self.uses_scheme.set(true);
            self.needs_browser.set(true);
            return if self.context.as_chromium { Ok(color) } else { Err(Fault::needs(token.span, Need::System)) };
        }
        let names = cssparser::color::all_named_colors().map(|(name, _)| name).chain(["transparent", "currentcolor"]);
        let fault = Fault::invalid(token.span, format!("`{word}` is not a color"));
        Err(match closest(word, names) {
            _ if hex(word).is_some() => fault.help(format!("did you mean `#{word}`?")),
            Some(name) => fault.help(format!("did you mean `{name}`?")),
            None => fault,
        })
    }
}

fn hex(digits: &str) -> Option<Color> {
    let (red, green, blue, alpha) = cssparser::color::parse_hash_color(digits.as_bytes()).ok()?;
    Some(Color::from_rgb8([red, green, blue]).with_alpha((f64::from(alpha) * 255.0).round() / 255.0))
}
