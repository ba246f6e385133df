//! `syntax` and `invalid-color` in the `style` attributes of a page.

use std::sync::Arc;

use super::invalid_color::faults_in;
use crate::cascade::attribute_span;
use crate::page::Document;
use crate::source::Source;
use crate::syntax::{Level, has_template_syntax, parse, tokenize, walk};
use crate::value::{Fault, is_own_syntax};
use crate::{Diagnostic, Place, Settings, Severity};

pub(crate) fn check(source: &Arc<Source>, document: &Document, settings: &Settings) -> Vec<Diagnostic> {
    let (text, mut found) = (source.text(), Vec::new());
    let spans = document.elements.iter().filter_map(|element| attribute_span(source, element, "style"));
    // Character references and templates make the written text differ from what the browser gets.
    for span in
        spans.filter(|&span| !source.slice(span).contains(['&', '{']) && !has_template_syntax(source.slice(span)))
    {
        let tree = parse(text, span, Level::Block);
        found.extend(tree.problems.iter().map(|problem| Diagnostic::of_problem(source, problem, Severity::Warning)));
        let mut faults = faults_in(text, &tree, settings);
        tree.each_declaration(&mut |declaration, _| {
            let tokens = if declaration.may_need_building { tokenize(text, declaration.value) } else { Vec::new() };
            walk(&tokens, &mut |token| {
                let is_told = faults.last().is_some_and(|outer| outer.span.contains(token.span));
                if token.call().is_some_and(is_own_syntax) && !is_told {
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
