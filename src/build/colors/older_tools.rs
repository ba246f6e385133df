//! Reports what is left of Sass, Less and `color-mod()` in a stylesheet that browsers get.

use super::rewriter::Rewriter;
use crate::diagnostic::{Diagnostic, Fix, Rule, Severity};
use crate::source::{Language, Place};
use crate::syntax::{Token, walk};
use crate::value::{Fault, is_legacy_function, standard_form};

impl Rewriter<'_> {
    /// A warning and no error, as a PostCSS plugin may yet compute the call.
    pub(super) fn report_legacy_functions(&mut self, tokens: &[Token]) {
        let source = &self.file.source;
        for token in tokens {
            let (Some(call), true) = (token.call(), is_legacy_function(token)) else {
                self.report_legacy_functions(token.children());
                continue;
            };
            let place = Place::new(source, token.span);
            let message = match call.name.as_str() {
                "color" => "browsers ignore this because the standard color() takes no adjusters".to_owned(),
                name => format!("browsers drop this, as {name}() is not CSS"),
            };
            let mut warning = Diagnostic::new(Rule::InvalidColor, Severity::Warning, place.clone(), message);
            match standard_form(token, source.text()) {
                Some(text) => {
                    warning.help = Some(format!("write `{text}`"));
                    if place.text() == source.slice(token.span) {
                        warning.fix = Some(Fix { place, text });
                    }
                }
                None => {
                    warning.help = Some("write a relative color, such as `hsl(from COLOR h s calc(l + 10))`".to_owned())
                }
            }
            self.diagnostics.push(warning);
        }
    }

    /// Handles a call with a `$variable` in it, and returns whether it has one.
    pub(super) fn report_dollar_variable(&mut self, token: &Token) -> bool {
        let mut dollar = None;
        walk(token.children(), &mut |inner| {
            if inner.is_delim('$') && dollar.is_none() {
                dollar = Some(inner.span);
            }
        });
        let Some(dollar) = dollar else { return false };
        let source = &self.file.source;
        let rest = &source.text()[dollar.end as usize..];
        let name = &rest
            [..rest.find(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter)).unwrap_or(rest.len())];
        let fault = if matches!(Language::of(&source.path), Some(Language::Scss | Language::Sass)) {
            Fault::invalid(dollar, format!("Sass leaves `${name}` as text in a custom property"))
                .help(format!("write `#{{${name}}}`"))
        } else if self.is_only_checking && source.path.extension().is_some_and(|extension| extension != "css") {
            // A PostCSS plugin fills it in before huelint's plugin runs.
            return true;
        } else {
            Fault::invalid(dollar, format!("`${name}` is not CSS"))
                .help("use a custom property, or run the plugin that fills it in first")
        };
        self.report(token, fault);
        true
    }
}
