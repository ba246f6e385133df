//! The rule `syntax`.
//!
//! Sass and Less that do not compile are reported by `load`, which runs the compilers.

use std::sync::Arc;

use super::definition::{AttributeInput, EntryPoints, FileInput, RuleDefinition};
use crate::cascade::Sheet;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::markup::ReadFailure;
use crate::project::File;
use crate::source::{Language, Place, Source, Span};
use crate::syntax::{Tree, tokenize};
use crate::value::refuse_lookalikes;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::Syntax,
    summary: "Browsers drop this source, or it does not compile.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { file: Some(check_file), style_attribute: Some(check_attribute), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
Browsers drop what they cannot parse, so the colors in that part are neither shown nor checked.
";

const GUIDANCE: &str = "
| Severity | For |
| --- | --- |
| error | Broken declarations, rules and blocks |
| error, as [unchecked input](#unchecked) | Sass or Less that does not compile; scripts and components that do not parse; conflict markers |
| warning | Broken CSS in `style` attributes, and in components and `.pcss` files, whose compilers accept more |
| warning | Templates with unbalanced tags, whose markup is still checked |
| warning | Unreadable selectors, an `@import` after other rules, look-alike characters in names, misspelled `huelint-` comments |

Property names, and values that are not colors, are not validated.
";

fn check_file(FileInput { file, .. }: FileInput<'_>) -> Vec<Diagnostic> {
    if let Some(conflict) = file.conflict() {
        // Whatever else is wrong with the file probably follows from this.
        return vec![conflict];
    }
    let source = &file.source;
    let mut findings = Vec::new();
    for (part, sheet) in file.parts().iter().zip(file.sheets()) {
        // Templated CSS need not be valid as it stands, and a compiler's output is not what the user wrote.
        if part.is_templated || source.is_compiled() {
            continue;
        }
        add_dropped_css(source, &part.tree, sheet, &mut findings);
        add_late_imports(source, &part.tree, &mut findings);
        add_lookalikes_in_names(source, &part.tree, &mut findings);
    }
    for (span, message) in &file.directives().mistakes {
        findings.push(warning(source, *span, message));
    }
    add_markup_errors(file, &mut findings);
    findings
}

fn check_attribute(AttributeInput { source, attribute, .. }: AttributeInput<'_>) -> Vec<Diagnostic> {
    attribute.tree.problems.iter().map(|problem| Diagnostic::of_problem(source, problem, Severity::Warning)).collect()
}

fn warning(source: &Arc<Source>, span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(RULE.rule, Severity::Warning, Place::new(source, span), message)
}

/// Adds what the parser dropped, and then the rules whose selectors or conditions cannot be read.
fn add_dropped_css(source: &Arc<Source>, tree: &Tree, sheet: &Sheet, findings: &mut Vec<Diagnostic>) {
    // A component's compiler, and PostCSS, accept more than a browser does.
    let is_for_postcss = source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pcss"));
    let is_for_compiler = is_for_postcss || source.language == Language::Component;
    let severity = if is_for_compiler { Severity::Warning } else { Severity::Error };
    for problem in &tree.problems {
        findings.push(Diagnostic::of_problem(source, problem, severity));
    }
    for dropped in sheet.problems() {
        let is_explained = tree.problems.iter().any(|problem| dropped.span.contains(problem.span));
        if !is_explained {
            findings.push(Diagnostic::of_problem(source, &dropped, Severity::Warning));
        }
    }
}

fn add_late_imports(source: &Arc<Source>, tree: &Tree, findings: &mut Vec<Diagnostic>) {
    let from_first_block = tree.top_rules().skip_while(|rule| rule.block.is_none());
    for import in from_first_block.filter(|rule| rule.is_at(source.text(), "import")) {
        let finding = warning(source, import.span, "browsers ignore an @import that follows other rules");
        findings.push(finding.with_help("move it to the top"));
    }
}

/// Adds the characters in selectors and property names that only look like ASCII.
fn add_lookalikes_in_names(source: &Arc<Source>, tree: &Tree, findings: &mut Vec<Diagnostic>) {
    if source.text().is_ascii() {
        return;
    }
    tree.each_declaration(&mut |declaration, rules_around| {
        let selectors = rules_around.last().map(|rule| rule.prelude);
        for span in selectors.into_iter().chain([declaration.name]) {
            if !source.slice(span).is_ascii()
                && let Err(fault) = refuse_lookalikes(&tokenize(source.text(), span))
            {
                findings.push(Diagnostic { help: fault.help, ..warning(source, fault.span, &fault.message) });
            }
        }
    });
}

fn add_markup_errors(file: &File, findings: &mut Vec<Diagnostic>) {
    let source = &file.source;
    if source.language.is_component()
        && let Some((span, ReadFailure::Syntax(cause))) = file.module().and_then(|module| module.error())
    {
        let message = format!("this does not parse, so its markup was not checked: {cause}");
        findings.push(Diagnostic::unchecked(RULE.rule, Place::new(source, span), message).with_help("fix the error"));
    }
    // The reader of templates closes what is left open, so their markup is still checked.
    if let Some((span, ReadFailure::Syntax(message))) = file.template().and_then(|template| template.problem()) {
        findings.push(warning(source, span, &message));
    }
}
