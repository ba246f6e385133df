//! huelint's functions in `style` attributes, which `build` does not rewrite and browsers cannot read.

use crate::cascade::style_attributes;
use crate::diagnostic::Diagnostic;
use crate::markup::parse_html;
use crate::project::File;
use crate::source::Place;
use crate::syntax::{Tree, has_template_syntax, tokenize, walk};
use crate::value::{Fault, is_own_syntax, profile_name};

/// Whether a browser gets the attribute as it is written. Character references and templates change it.
pub(crate) fn is_literal(written: &str) -> bool {
    !written.contains(['&', '{']) && !has_template_syntax(written)
}

/// One fault for each outermost call that only `build` could evaluate, in an attribute or in CSS that a script holds.
pub(crate) fn unbuilt_functions(text: &str, tree: &Tree) -> Vec<Fault> {
    let mut faults = Vec::<Fault>::new();
    tree.each_declaration(&mut |declaration, _| {
        if !declaration.may_need_building {
            return;
        }
        walk(&tokenize(text, declaration.value), &mut |token| {
            let Some(call) = token.call() else { return };
            let is_own = is_own_syntax(call) || profile_name(call).is_some_and(|name| name.starts_with("--"));
            let is_in_reported_call = faults.last().is_some_and(|outer| outer.span.contains(token.span));
            if is_own && !is_in_reported_call {
                let message = "browsers cannot read this, and `build` does not rewrite `style` attributes or scripts";
                faults.push(Fault::invalid(token.span, message).help("move it into a stylesheet or a <style> block"));
            }
        });
    });
    faults
}

/// The errors for all attributes of a page or a component.
pub(super) fn style_attribute_errors(file: &File) -> Vec<Diagnostic> {
    let source = &file.source;
    let mut errors = Vec::new();
    // A component or a template need not nest as HTML does, and its style blocks are still built.
    let Ok(document) = parse_html(source) else { return errors };
    for style in style_attributes(source, &document).iter() {
        if is_literal(source.slice(style.span)) {
            for fault in unbuilt_functions(source.text(), &style.tree) {
                errors.push(Diagnostic::of_fault(Place::new(source, fault.span), fault));
            }
        }
    }
    errors
}
