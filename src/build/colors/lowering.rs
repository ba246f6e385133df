//! Writes a value so that the targets can read its colors.

use std::slice;
use std::sync::Arc;

use lightningcss::targets::Browsers;

use super::constant::{Form, spaced};
use super::gradients::without_interpolation;
use super::rewriter::Rewriter;
use super::support::ColorSyntax;
use super::themed::{Obstacle, UseSite, with_scheme_as_variable};
use crate::diagnostic::{Diagnostic, Rule as RuleName, Severity};
use crate::source::{Edit, Place, Span, splice};
use crate::syntax::{Declaration, Kind, Rule, Token, span_of, tokenize, walk};
use crate::value::{is_gradient, looks_like_color};

/// Lowers the values of one stylesheet.
pub(super) struct Lowering<'l, 'a> {
    pub rewriter: &'l mut Rewriter<'a>,
    pub targets: Browsers,
    /// The sorted edits that evaluate huelint's functions.
    pub edits: &'l [Edit],
}

impl Lowering<'_, '_> {
    /// A span of the stylesheet as newer browsers get it.
    pub(super) fn built_text(&self, span: Span) -> String {
        self.edited(span, self.edits_in(span).to_vec())
    }

    fn edits_in(&self, span: Span) -> &[Edit] {
        let first = self.edits.partition_point(|edit| edit.range.start < span.start as usize);
        let count = self.edits[first..].partition_point(|edit| edit.range.end <= span.end as usize);
        &self.edits[first..first + count]
    }

    fn edited(&self, span: Span, mut edits: Vec<Edit>) -> String {
        let start = span.start as usize;
        for edit in &mut edits {
            edit.range = edit.range.start - start..edit.range.end - start;
        }
        splice(self.rewriter.file.source.slice(span), &edits)
    }

    /// The syntaxes in a span, once it is built, that some target lacks.
    pub(super) fn lacking_in(&self, span: Span) -> Vec<ColorSyntax> {
        if self.edits_in(span).is_empty() && !self.rewriter.file.source.slice(span).contains('(') {
            return Vec::new();
        }
        let text = self.built_text(span);
        let mut syntaxes = ColorSyntax::all_in(&tokenize(&text, Span::new(Default::default(), 0..text.len())));
        syntaxes.retain(|syntax| syntax.is_lacking(&self.targets));
        syntaxes
    }

    /// The value for the targets. `None`, with a warning, if one of its colors cannot be lowered.
    pub(super) fn lowered(&mut self, declaration: &Declaration, around: &[&Rule]) -> Option<String> {
        let file = self.rewriter.file;
        let site = self.rewriter.use_site(declaration, around);
        let tokens = tokenize(file.source.text(), declaration.value);
        self.lowered_tokens(&tokens, site.as_ref())
    }

    fn lowered_tokens(&mut self, tokens: &[Token], site: Option<&UseSite<'_>>) -> Option<String> {
        let mut edits = Vec::new();
        self.lower_all(tokens, site, &mut edits)?;
        Some(self.edited(span_of(tokens)?, edits))
    }

    fn lower_all(&mut self, tokens: &[Token], site: Option<&UseSite<'_>>, edits: &mut Vec<Edit>) -> Option<()> {
        let file = self.rewriter.file;
        for token in tokens {
            let lacking = self.lacking_in(token.span);
            let has_interpolation = token.call().is_some_and(|call| is_gradient(&call.name))
                && lacking.contains(&ColorSyntax::Interpolation);
            let text = if lacking.is_empty() {
                edits.extend_from_slice(self.edits_in(token.span));
                continue;
            } else if has_interpolation {
                self.lowered_gradient(token, site)?
            } else if looks_like_color(token) {
                self.lowered_color(token, site)?
            } else {
                self.lower_all(token.children(), site, edits)?;
                continue;
            };
            edits.push(Edit { range: token.span.range(), text: spaced(file.source.text(), token.span, text) });
        }
        Some(())
    }

    fn lowered_gradient(&mut self, token: &Token, site: Option<&UseSite<'_>>) -> Option<String> {
        let call = token.call()?;
        let mut arguments = Vec::new();
        for argument in without_interpolation(call, &mut |color| self.rewriter.constant_color(color)) {
            let mut parts = Vec::new();
            for run in argument.written {
                parts.push(self.lowered_tokens(run, site)?);
            }
            arguments.extend(argument.added_before);
            if !parts.is_empty() {
                arguments.push(parts.join(" "));
            }
        }
        Some(format!("{}({})", call.name, arguments.join(", ")))
    }

    fn lowered_color(&mut self, token: &Token, site: Option<&UseSite<'_>>) -> Option<String> {
        let lowered = match split_variable_alpha(token) {
            Some((opaque, alpha)) => {
                let channels = self.compute(&opaque, Form::Channels, site);
                channels.map(|channels| format!("rgba({channels}, {})", self.built_text(alpha.span)))
            }
            None => self.compute(token, Form::Srgb, site),
        };
        match lowered {
            Ok(text) => return Some(text),
            // Newer browsers drop it too.
            Err(Obstacle::Fault(fault)) if fault.is_invalid() => {}
            Err(obstacle) => self.warn(token.span, &obstacle.describe()),
        }
        None
    }

    fn compute(&mut self, token: &Token, form: Form, site: Option<&UseSite<'_>>) -> Result<String, Obstacle> {
        let mut printer = self.rewriter.printer(token, form);
        printer.resolves_schemes = true;
        Ok(self.rewriter.for_each_theme(&with_scheme_as_variable(token), site, &printer)?.css)
    }

    pub(super) fn warn(&mut self, span: Span, cause: &str) {
        let place = Place::new(&self.rewriter.file.source, span);
        let message = format!("some targets cannot read this color, and no fallback was added: {cause}");
        let warning = Diagnostic::new(RuleName::Unchecked, Severity::Warning, place, message);
        self.rewriter.diagnostics.push(warning.with_help("write a declaration with an older color before this one"));
    }
}

/// Splits `oklch(.5 .1 20 / var(--alpha))` into the opaque color and the alpha, which `rgba()` can take as it is.
fn split_variable_alpha(token: &Token) -> Option<(Token, &Token)> {
    let call = token.call()?;
    let [channels @ .., slash, alpha] = call.arguments.as_slice() else { return None };
    // In a relative color, the alpha may be computed from the channels.
    let mut reads_channel = false;
    walk(slice::from_ref(alpha), &mut |inner| reads_channel |= inner.ident().is_some());
    if !slash.is_delim('/') || !alpha.has_variable() || reads_channel {
        return None;
    }
    Some((Token { kind: Kind::Call(Arc::new(call.with_arguments(channels.to_vec()))), span: token.span }, alpha))
}
