//! The rule `unchecked`.
//!
//! This file reports the parts of a file that are in another language. `load` raises the findings for missing tools
//! and unreadable files, and `build` those for its flags.

use super::definition::{EntryPoints, FileInput, RuleDefinition};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::markup::ReadFailure;
use crate::source::Place;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::Unchecked,
    summary: "Input that should have been checked was not.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { file: Some(check_file), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
Input that was never checked must not look as if it passed.

| Severity | For |
| --- | --- |
| error | A [project tool](settings-and-projects.md) that is missing or broken; an import that Sass or Less cannot find; an unreadable dependency |
| warning | Styles that need a project tool, if you turned those off |
| warning | A style block in a language that huelint does not read; a Sass partial that nothing loads and that does not compile alone |
| warning | [A flag of `build` that has no effect](colors-and-build.md) on a page or component |
";

const GUIDANCE: &str = r#"
Install what the message names, check the compiled CSS, or use the [Vite or PostCSS plugin](npm.md). To go on without
the file, list it under `exclude`. `unchecked = "warning"` under `[rules]` makes warnings of all input that was not
checked, also of `syntax` and `limit` findings.
"#;

fn check_file(input: FileInput<'_>) -> Vec<Diagnostic> {
    let file = input.file;
    let source = &file.source;
    let warning =
        |span, message: &str| Diagnostic::new(RULE.rule, Severity::Warning, Place::new(source, span), message);
    let mut findings = Vec::new();
    if source.language.is_component()
        && let Some((span, ReadFailure::OtherLanguage(language))) = file.module().and_then(|module| module.error())
    {
        let finding = warning(span, &format!("this template is in {language}, so it was not checked"));
        findings.push(finding.with_help("check the HTML that it compiles to"));
    }
    for block in file.foreign_blocks() {
        // Sass and Less are compiled in a component, and not in a page.
        if block.language.is_preprocessed() && !source.language.is_page() {
            continue;
        }
        let start_tag = source.span(block.start_tag.clone());
        let finding = warning(start_tag, "this style block is not plain CSS, so it was not checked");
        let help = "check the compiled CSS, or use the Vite or PostCSS plugin, which see it after compiling";
        findings.push(finding.with_help(help));
    }
    input.unless_conflicted(findings)
}
