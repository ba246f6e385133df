//! What becomes of our functions when only the browser knows an argument.

use super::Rewriter;
use crate::color::{HueMethod, MixSpace, Space, number};
use crate::diagnostic::{Diagnostic, Related, Rule, Severity};
use crate::source::{Edit, Limit, Place, Span, splice};
use crate::syntax::{Call, Kind, Name, Token, span_of, split_commas, walk};
use crate::value::{Fault, MixArguments, Need, looks_like_color};

const MOST_DEFINITIONS_SHOWN: usize = 12;

impl Rewriter<'_> {
    /// The standard CSS for one of our functions; `None`, with a diagnostic, if there is none.
    pub(super) fn keep_live(&mut self, token: &Token, need: &Need) -> Option<String> {
        let call = token.call()?;
        match call.name.as_str() {
            "mix" | "color-mix" => match self.live_arguments(call, token.span) {
                Ok(arguments) => self.as_color_mix(token, &arguments, need),
                Err(fault) => self.fail(token, fault),
            },
            "hwb" | "lab" if split_commas(&call.arguments).count() >= 3 => self.with_spaces(call),
            name => self.cannot_stay_live(token, &format!("{name}()"), need),
        }
    }

    /// Tokens as they are written, with our functions in them rewritten.
    fn rewritten(&mut self, tokens: &[Token]) -> String {
        let mut edits = Vec::new();
        tokens.iter().for_each(|token| self.color(token, &mut edits));
        let span = span_of(tokens).unwrap_or_default();
        let start = span.start as usize;
        let shifted: Vec<_> = edits
            .into_iter()
            .map(|edit| Edit { range: edit.range.start - start..edit.range.end - start, ..edit })
            .collect();
        splice(self.file.source.slice(span), &shifted)
    }

    /// The space spelling of a function that is written with commas.
    pub(super) fn with_spaces(&mut self, call: &Call) -> Option<String> {
        let mut parts: Vec<_> = split_commas(&call.arguments).map(|part| self.rewritten(part)).collect();
        let channels = if call.name == "device-cmyk" { 4 } else { 3 };
        if parts.len() > channels {
            parts.insert(channels, "/".to_owned());
        }
        (parts.len() > 1).then(|| format!("{}({})", call.name, parts.join(" ")))
    }

    /// In `mix(A, B, var(--x))` the variable is a third color or the weight of A; only its values tell.
    fn live_arguments<'c>(&self, call: &'c Call, span: Span) -> Result<MixArguments<'c>, Fault> {
        let mut arguments = MixArguments::read(call, span)?;
        if let [(first, None), (second, None), (last, None)] = arguments.parts[..]
            && call.name == "mix"
        {
            let message = "cannot tell whether this is a third color or the weight of the first";
            let help =
                "write a weight beside its color, as in `mix(A var(--x), B)`, or give a third color a percentage";
            if self.holds_weight(last, 0).ok_or_else(|| Fault::invalid(last.span, message).help(help))? {
                arguments.parts = vec![(first, Some(last)), (second, None)];
            }
        }
        Ok(arguments)
    }

    /// `None` if no definition or fallback tells.
    fn holds_weight(&self, token: &Token, depth: usize) -> Option<bool> {
        let Kind::Variable(reference) = &token.kind else { return Some(!looks_like_color(token)) };
        let definitions = self.variables.definitions(&reference.name);
        let defined = definitions.iter().find(|found| found.has_known_value()).map(|found| found.tokens());
        Limit::VariableDepth.check(depth).ok()?;
        self.holds_weight(defined.as_ref().or(reference.fallback.as_ref())?.first()?, depth + 1)
    }

    fn as_color_mix(&mut self, token: &Token, arguments: &MixArguments<'_>, need: &Need) -> Option<String> {
        let space = arguments.space.unwrap_or(self.settings.colors.mix_space);
        let opening = match space {
            // Sass's mix differs from this only where the colors differ in opacity.
            MixSpace::Sass => "color-mix(in srgb".to_owned(),
            MixSpace::Pigment => return self.cannot_stay_live(token, "a mix in pigment", need),
            MixSpace::Space(own @ (Space::Hsv | Space::LabD65), _) => {
                return self.cannot_stay_live(token, &format!("a mix in {}", own.keyword()), need);
            }
            MixSpace::Space(space, HueMethod::Shorter) => format!("color-mix(in {}", space.keyword()),
            MixSpace::Space(space, method) => format!("color-mix(in {} {} hue", space.keyword(), method.keyword()),
        };
        let (mut parts, mut shares) = (Vec::new(), Vec::new());
        for &(color, amount) in &arguments.parts {
            match amount.map(|amount| MixArguments::share(amount, space)).transpose() {
                Err(fault) if fault.is_invalid() => return self.fail(token, fault),
                share => shares.push(share.ok()),
            }
            let written = amount.map(|amount| {
                let unit = if matches!(amount.kind, Kind::Number(_)) { "%" } else { "" };
                format!(" {}{unit}", self.file.source.slice(amount.span))
            });
            parts.push((self.rewritten(std::slice::from_ref(color)), written.unwrap_or_default()));
        }
        Some(match shares.into_iter().collect::<Option<Vec<_>>>().filter(|shares| shares.len() > 2) {
            Some(shares) => {
                two_at_a_time(&opening, parts.into_iter().map(|(color, _)| color), &MixArguments::weights(&shares))
            }
            None => parts.iter().fold(opening, |text, (color, amount)| format!("{text}, {color}{amount}")) + ")",
        })
    }

    /// The variables behind a token that have no single value, following those that only pass one on.
    fn culprits(&self, tokens: &[Token], found: &mut Vec<Name>) {
        walk(tokens, &mut |token| {
            if let Kind::Variable(reference) = &token.kind
                && self.variables.is_unfolded(&reference.name)
                && !found.contains(&reference.name)
            {
                found.push(reference.name.clone());
                if let [only] = &*self.variables.definitions(&reference.name) {
                    self.culprits(&only.tokens(), found);
                }
            }
        });
    }

    fn cannot_stay_live(&mut self, token: &Token, what: &str, need: &Need) -> Option<String> {
        let mut names = Vec::new();
        self.culprits(std::slice::from_ref(token), &mut names);
        let mut related = Vec::new();
        for name in &names {
            for found in self.variables.definitions(name).iter() {
                let verb = if found.has_known_value() { "is" } else { "may be" };
                related.push(Related { place: found.place(), label: format!("`{name}` {verb} set here") });
            }
        }
        related.truncate(MOST_DEFINITIONS_SHOWN);
        let cause = match names.last() {
            Some(name) if self.settings.keep_variables => {
                format!("`var({name})` is not folded, as `fold-variables` is off")
            }
            Some(name) if self.variables.definitions(name).is_empty() => {
                format!("`{name}` is not defined in this project")
            }
            Some(name) => format!("`{name}` has no single value at the root"),
            None => match self.variables.fallback_that_may_apply(std::slice::from_ref(token)) {
                Some(name) => {
                    format!("`{name}` has a fallback, and is set only in a stylesheet that this one does not import")
                }
                // Then the variables are all constants, and one of them holds what only a browser knows.
                None => Fault::needs(token.span, need.clone()).message,
            },
        };
        let place = Place::new(&self.file.source, token.span);
        let diagnostic = Diagnostic::new(
            Rule::InvalidColor,
            Severity::Error,
            place,
            format!("{what} needs constant colors, but {cause}"),
        );
        let help = "compute the color where each value is defined, or use mix() in a CSS color space, which stays live";
        self.diagnostics.push(Diagnostic { related, ..diagnostic.with_help(help) });
        None
    }
}

/// Browsers take only two colors in a `color-mix()`, and CSS defines a longer one as this chain.
fn two_at_a_time(opening: &str, mut colors: impl Iterator<Item = String>, weights: &[f64]) -> String {
    let (mut text, mut so_far) = (colors.next().unwrap_or_default(), weights[0]);
    for (at, color) in (1..).zip(colors) {
        let total = so_far + weights[at];
        // Percentages that fall short of 100 fade the result, which only the last step may do.
        let scale = if at + 1 == weights.len() { total.max(1.0) } else { total };
        let [own, new] =
            [so_far, weights[at]].map(|weight| number(if scale > 0.0 { weight / scale } else { 0.5 } * 100.0, 4));
        (text, so_far) = (format!("{opening}, {text} {own}%, {color} {new}%)"), total);
    }
    text
}
