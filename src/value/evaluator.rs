//! Evaluates one token as a color. The functions are in `functions.rs`, `mixing.rs` and `notation.rs`.

use std::cell::Cell;

use super::fault::{Fault, Need, describe, refuse_lookalikes};
use super::options::ColorOptions;
use super::recognize::is_own_syntax;
use super::system::{Scheme, system_color};
use crate::color::Color;
use crate::source::closest;
use crate::syntax::{Kind, Shipping, Token};

/// What a color may depend on beside its own text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub options: ColorOptions,
    /// What `currentcolor` stands for; `None` if that is not known.
    pub current_color: Option<Color>,
    /// Decides `light-dark()` and the system colors; `None` if it is not known.
    pub scheme: Option<Scheme>,
    /// Whether to follow Chromium where it departs from the specifications, and to know its system colors.
    pub as_chromium: bool,
}

/// A color, with what its expression turned out to depend on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluated {
    /// Neither clipped nor rounded.
    pub color: Color,
    /// Whether any input lay outside sRGB.
    pub wide_input: bool,
    /// Whether `build` has to replace the expression for a browser to read it.
    pub own_syntax: bool,
    /// Whether it has `light-dark()` or a system color in it.
    pub uses_scheme: bool,
    /// Whether it reads `currentcolor` or a system color, which `build` cannot know.
    needs_browser: bool,
    pub shortfall: Option<Shortfall>,
}

/// A `readable()` none of whose candidates reaches the target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortfall {
    pub background: Color,
    /// The contrast of the best candidate.
    pub reached: f64,
    pub target: f64,
}

impl Context {
    /// A context that knows nothing about any element.
    pub(crate) fn new(options: ColorOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// The exact color that a token stands for.
    pub(crate) fn evaluate(&self, token: &Token) -> Result<Evaluated, Fault> {
        let evaluator = Evaluator::new(self);
        Ok(Evaluated {
            color: evaluator.color(token)?,
            wide_input: evaluator.wide_input.get(),
            own_syntax: evaluator.own_syntax.get(),
            uses_scheme: evaluator.uses_scheme.get(),
            needs_browser: evaluator.needs_browser.get(),
            shortfall: evaluator.shortfall.get(),
        })
    }

    /// The color that a browser gets to see once `build` has run.
    pub(crate) fn shown(&self, token: &Token) -> Result<Color, Fault> {
        let result = self.evaluate(token)?;
        let call = match token.call() {
            Some(call) if result.own_syntax => call,
            _ => return Ok(result.color),
        };
        let has_live_form = call.name == "mix" || !is_own_syntax(call);
        let is_left_to_browser =
            call.shipping == Shipping::Live || call.name == "light-dark" || (result.needs_browser && has_live_form);
        if is_left_to_browser {
            // The browser does not map its result into sRGB. Its arguments are built one by one.
            return Evaluator { is_in_browser: true, ..Evaluator::new(self) }.call(call, token.span);
        }
        let stays_wide = result.wide_input && !result.color.in_srgb() && call.shipping != Shipping::InSrgb;
        Ok(if stays_wide { result.color } else { result.color.to_gamut(self.options.gamut).quantized() })
    }

    /// Like [`Self::shown`], for callers to whom any fault only means that the color is not known. Mistakes in a
    /// value are reported by the rule for invalid colors.
    pub(crate) fn known_color(&self, token: &Token) -> Option<Color> {
        self.shown(token).ok()
    }

    /// The color of a token, if it is known, is the same in both schemes, and needs no building.
    pub(crate) fn constant_color(&self, token: &Token) -> Option<Color> {
        match self.evaluate(token) {
            Ok(Evaluated { color, uses_scheme: false, own_syntax: false, .. }) => Some(color),
            _ => None,
        }
    }
}

/// Whether Chromium keeps a declaration with this color.
pub(crate) fn is_valid_color(token: &Token) -> bool {
    let context = Context { as_chromium: true, scheme: Some(Scheme::Light), ..Context::default() };
    !context.evaluate(token).is_err_and(|fault| fault.is_invalid())
}

/// One evaluation. As it goes through the nested functions, it notes the facts that end up in [`Evaluated`].
pub(super) struct Evaluator<'a> {
    pub context: &'a Context,
    wide_input: Cell<bool>,
    pub own_syntax: Cell<bool>,
    pub uses_scheme: Cell<bool>,
    needs_browser: Cell<bool>,
    pub shortfall: Cell<Option<Shortfall>>,
    /// Whether the call is one that `build` leaves to the browser.
    pub is_in_browser: bool,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self {
            context,
            wide_input: Cell::new(false),
            own_syntax: Cell::new(false),
            uses_scheme: Cell::new(false),
            needs_browser: Cell::new(false),
            shortfall: Cell::new(None),
            is_in_browser: false,
        }
    }

    /// Notes a color that is given by its channels, and so may lie outside sRGB.
    pub(super) fn note_input(&self, color: Color) {
        if !self.wide_input.get() && !color.in_srgb() {
            self.wide_input.set(true);
        }
    }

    pub(super) fn color(&self, token: &Token) -> Result<Color, Fault> {
        match &token.kind {
            Kind::Hash(digits) => hex(digits).ok_or_else(|| {
                Fault::invalid(token.span, format!("`#{digits}` is not a hex color"))
                    .help("write 3, 4, 6 or 8 hex digits")
            }),
            Kind::Ident(word) => self.keyword(word, token),
            Kind::Variable(reference) => Err(Fault::needs(token.span, Need::Variable(reference.name.clone()))),
            Kind::Call(_) if self.is_in_browser => self.context.shown(token),
            Kind::Call(call) => {
                refuse_lookalikes(&call.arguments)?;
                if is_own_syntax(call) || call.shipping == Shipping::InSrgb {
                    self.own_syntax.set(true);
                }
                self.call(call, token.span)
            }
            _ => Err(Fault::invalid(token.span, format!("expected a color, found {}", describe(token)))),
        }
    }

    fn keyword(&self, word: &str, token: &Token) -> Result<Color, Fault> {
        if let Some(color) = Color::from_name(word) {
            return Ok(color);
        }
        if token.is("currentcolor") {
            self.needs_browser.set(true);
            return self.context.current_color.ok_or_else(|| Fault::needs(token.span, Need::CurrentColor));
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

/// `None` unless there are 3, 4, 6 or 8 hex digits.
pub(super) fn hex(digits: &str) -> Option<Color> {
    let (red, green, blue, alpha) = cssparser::color::parse_hash_color(digits.as_bytes()).ok()?;
    Some(Color::from_rgb8([red, green, blue]).with_alpha((f64::from(alpha) * 255.0).round() / 255.0))
}
