//! What becomes of our functions when only the browser knows an argument.
//!
//! Such a color stays "live": it is written as standard CSS, which the browser computes. A function that CSS has no
//! equal of is computed for each theme, or else is an error.

use std::slice;

use super::rewriter::Rewriter;
use super::themed::Obstacle;
use crate::color::{HueMethod, MixSpace, Space, number};
use crate::diagnostic::{Diagnostic, Related, Rule, Severity};
use crate::source::{Limit, Place, Span, splice};
use crate::syntax::{Call, Kind, Token, span_of, split_commas};
use crate::value::{Fault, MixArguments, Need, looks_like_color};

const MAX_DEFINITIONS_SHOWN: usize = 12;

impl Rewriter<'_> {
    /// The standard CSS for one of our functions. `None`, with a diagnostic, if there is none.
    pub(super) fn keep_live(&mut self, token: &Token, need: &Need) -> Option<String> {
        let call = token.call()?;
        match call.name.as_str() {
            "mix" | "color-mix" => self.as_color_mix(token, call, need).unwrap_or_else(|fault| {
                self.report(token, fault);
                None
            }),
            "hwb" | "lab" if split_commas(&call.arguments).count() >= 3 => self.with_spaces(call),
            name => self.compute_for_themes(token, &format!("{name}()"), need),
        }
    }

    /// The standard spelling of a function that is written with commas. `None` if it has none.
    pub(super) fn with_spaces(&mut self, call: &Call) -> Option<String> {
        let mut parts: Vec<_> = split_commas(&call.arguments).map(|part| self.rewritten_text(part)).collect();
        // In an early draft, a color for screens follows the inks after a comma.
        let ends_in_color = call.arguments.last().is_some_and(looks_like_color);
        if parts.len() <= 1 || ends_in_color {
            return None;
        }
        let channels = if call.name == "device-cmyk" { 4 } else { 3 };
        if parts.len() > channels {
            parts.insert(channels, "/".to_owned());
        }
        Some(format!("{}({})", call.name, parts.join(" ")))
    }

    /// Tokens as they are written, with our functions in them rewritten.
    fn rewritten_text(&mut self, tokens: &[Token]) -> String {
        let mut edits = Vec::new();
        for token in tokens {
            self.rewrite_color(token, &mut edits);
        }
        let span = span_of(tokens).unwrap_or_default();
        let start = span.start as usize;
        for edit in &mut edits {
            edit.range = edit.range.start - start..edit.range.end - start;
        }
        splice(self.file.source.slice(span), &edits)
    }

    /// `None`, with a diagnostic, if browsers cannot mix in that space.
    fn as_color_mix(&mut self, token: &Token, call: &Call, need: &Need) -> Result<Option<String>, Fault> {
        let arguments = self.mix_arguments(call, token.span)?;
        let space = arguments.space.unwrap_or(self.settings.colors.mix_space);
        let method = match interpolation_method(space) {
            Ok(method) => method,
            Err(space_name) => {
                return Ok(self.compute_for_themes(token, &format!("a mix in {space_name}"), need));
            }
        };

        let mut colors = Vec::new();
        // The share of each color, as far as its weight is absent or a constant.
        let mut shares = Vec::new();
        for &(color, weight) in &arguments.parts {
            match weight.map(|weight| MixArguments::share(weight, space)).transpose() {
                Ok(share) => shares.push(share),
                Err(fault) if fault.is_invalid() => return Err(fault),
                // Only the browser knows this weight.
                Err(_) => {}
            }
            colors.push(self.rewritten_text(slice::from_ref(color)));
        }
        if colors.len() > 2 && shares.len() == colors.len() {
            return Ok(Some(mix_two_at_a_time(&method, &colors, &MixArguments::weights(&shares))));
        }

        let mut text = format!("color-mix({method}");
        for (color, &(_, weight)) in colors.iter().zip(&arguments.parts) {
            text += &format!(", {color}");
            if let Some(weight) = weight {
                let unit = if matches!(weight.kind, Kind::Number(_)) { "%" } else { "" };
                text += &format!(" {}{unit}", self.file.source.slice(weight.span));
            }
        }
        Ok(Some(text + ")"))
    }

    /// In `mix(A, B, var(--x))` the variable is a third color or the weight of A; only its values tell.
    fn mix_arguments<'c>(&self, call: &'c Call, span: Span) -> Result<MixArguments<'c>, Fault> {
        let mut arguments = MixArguments::read(call, span)?;
        if let [(first, None), (second, None), (last, None)] = arguments.parts[..]
            && call.name == "mix"
        {
            let Some(is_weight) = self.is_weight(last, 0) else {
                let message = "cannot tell whether this is a third color or the weight of the first";
                let help =
                    "write a weight beside its color, as in `mix(A var(--x), B)`, or give a third color a percentage";
                return Err(Fault::invalid(last.span, message).help(help));
            };
            if is_weight {
                arguments.parts = vec![(first, Some(last)), (second, None)];
            }
        }
        Ok(arguments)
    }

    /// Whether a token is a weight and not a color. `None` if it is a variable, and no definition or fallback tells.
    fn is_weight(&self, token: &Token, depth: usize) -> Option<bool> {
        let Kind::Variable(reference) = &token.kind else { return Some(!looks_like_color(token)) };
        let definitions = self.variables.definitions(&reference.name);
        let defined = definitions.iter().find(|found| found.has_known_value()).map(|found| found.tokens());
        if Limit::VariableDepth.check(depth).is_err() {
            return None;
        }
        let value = defined.as_ref().or(reference.fallback.as_ref())?;
        self.is_weight(value.first()?, depth + 1)
    }

    /// For a function that CSS has no equal of. `None`, with a diagnostic, if its variables cannot be followed.
    fn compute_for_themes(&mut self, token: &Token, function: &str, need: &Need) -> Option<String> {
        let computed = if token.has_variable() {
            self.evaluate_themed(token)
        } else {
            Err(Obstacle::Fault(Fault::needs(token.span, need.clone())))
        };
        match computed {
            Ok(css) => return Some(css),
            Err(Obstacle::Fault(fault)) if fault.is_invalid() => self.report(token, fault),
            Err(Obstacle::Over(limit)) => {
                self.diagnostics.push(Diagnostic::refusal(&self.file.source, (token.span, limit)))
            }
            Err(obstacle) => self.report_obstacle(token, function, &obstacle),
        }
        None
    }

    fn report_obstacle(&mut self, token: &Token, function: &str, obstacle: &Obstacle) {
        let mut related = Vec::new();
        if let Obstacle::Variable(name, _) = obstacle {
            for definition in self.variables.definitions(name).iter().take(MAX_DEFINITIONS_SHOWN) {
                let verb = if definition.has_known_value() { "is" } else { "may be" };
                related.push(Related { place: definition.place(), label: format!("`{name}` {verb} set here") });
            }
        }
        let message = format!("{function} needs colors that are known at build time, but {}", obstacle.describe());
        let help =
            "set its colors in stylesheets that this one imports, or use mix() in a CSS color space, which stays live";
        let place = Place::new(&self.file.source, token.span);
        let error = Diagnostic::new(Rule::InvalidColor, Severity::Error, place, message).with_help(help);
        self.diagnostics.push(Diagnostic { related, ..error });
    }
}

/// The first argument of `color-mix()`, such as `in oklab`.
///
/// # Errors
/// The name of a space that CSS does not have.
fn interpolation_method(space: MixSpace) -> Result<String, &'static str> {
    match space {
        // Sass's mix differs from this only where the colors differ in opacity.
        MixSpace::Sass => Ok("in srgb".to_owned()),
        MixSpace::Pigment => Err("pigment"),
        MixSpace::Space(own @ (Space::Hsv | Space::LabD65), _) => Err(own.keyword()),
        MixSpace::Space(space, HueMethod::Shorter) => Ok(format!("in {}", space.keyword())),
        MixSpace::Space(space, hue) => Ok(format!("in {} {} hue", space.keyword(), hue.keyword())),
    }
}

/// Browsers take only two colors in a `color-mix()`, and CSS defines a longer one as this chain.
fn mix_two_at_a_time(method: &str, colors: &[String], weights: &[f64]) -> String {
    const DECIMALS: i32 = 4;

    let mut mixed = colors[0].clone();
    let mut mixed_weight = weights[0];
    for at in 1..colors.len() {
        let total = mixed_weight + weights[at];
        // Percentages that fall short of 100 fade the result, which only the last step may do.
        let whole = if at + 1 == colors.len() { total.max(1.0) } else { total };
        let percent = |weight: f64| number(if whole > 0.0 { weight / whole * 100.0 } else { 50.0 }, DECIMALS);
        mixed = format!(
            "color-mix({method}, {mixed} {}%, {} {}%)",
            percent(mixed_weight),
            colors[at],
            percent(weights[at])
        );
        mixed_weight = total;
    }
    mixed
}
