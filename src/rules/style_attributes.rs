//! `syntax` and `invalid-color` in the `style` attributes of a page.

use std::sync::Arc;

use super::invalid_color::faults_in;
use crate::build::{is_literal, unbuilt_functions};
use crate::cascade::StyleAttribute;
use crate::diagnostic::{Diagnostic, Severity};
use crate::settings::Settings;
use crate::source::{Place, Source};

pub(crate) fn check(source: &Arc<Source>, styles: &[StyleAttribute], settings: &Settings) -> Vec<Diagnostic> {
    let (text, mut found) = (source.text(), Vec::new());
    for style in styles.iter().filter(|style| is_literal(source.slice(style.span))) {
        let tree = &style.tree;
        found.extend(tree.problems.iter().map(|problem| Diagnostic::of_problem(source, problem, Severity::Warning)));
        let mut faults = faults_in(text, tree, settings);
        for fault in unbuilt_functions(text, style) {
            if !faults.iter().any(|outer| outer.span.contains(fault.span)) {
                faults.push(fault);
            }
        }
        found.extend(faults.into_iter().map(|fault| Diagnostic::of_fault(Place::new(source, fault.span), fault)));
    }
    found
}
