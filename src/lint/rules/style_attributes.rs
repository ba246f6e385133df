//! `syntax` and `invalid-color` in the `style` attributes of a page.

use std::sync::Arc;

use super::invalid_color::faults_in;
use crate::cascade::StyleAttribute;
use crate::diagnostic::Diagnostic;
use crate::settings::Settings;
use crate::source::{Place, Source};
use crate::syntax::{has_template_syntax, tokenize, walk};
use crate::value::{Fault, is_own_syntax, profile_name};
use crate::verdict::Severity;

pub(crate) fn check(source: &Arc<Source>, styles: &[StyleAttribute], settings: &Settings) -> Vec<Diagnostic> {
    let (text, mut found) = (source.text(), Vec::new());
    // Character references and templates make the written text differ from what the browser gets.
    let is_literal = |written: &str| !written.contains(['&', '{']) && !has_template_syntax(written);
    for StyleAttribute { tree, .. } in styles.iter().filter(|style| is_literal(source.slice(style.span))) {
        found.extend(tree.problems.iter().map(|problem| Diagnostic::of_problem(source, problem, Severity::Warning)));
        let mut faults = faults_in(text, tree, settings);
        tree.each_declaration(&mut |declaration, _| {
            let tokens = if declaration.may_need_building { tokenize(text, declaration.value) } else { Vec::new() };
            walk(&tokens, &mut |token| {
                let is_told = faults.last().is_some_and(|outer| outer.span.contains(token.span));
                if token.call().is_some_and(|call| {
                    is_own_syntax(call) || profile_name(call).is_some_and(|name| name.starts_with("--"))
                }) && !is_told
                {
                    let message = "browsers cannot read this, and `build` does not rewrite `style` attributes";
                    faults
                        .push(Fault::invalid(token.span, message).help("move it into a stylesheet or a <style> block"));
                }
            });
        });
        found.extend(faults.into_iter().map(|fault| Diagnostic::of_fault(Place::new(source, fault.span), fault)));
    }
    found
}
