//! `syntax` and `unchecked`: CSS that browsers drop, and styles that huelint cannot read.

use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::markup::ReadFailure;
use crate::project::File;
use crate::source::{Language, Place};
use crate::syntax::{Problem, StyleBlock, tokenize};
use crate::value::refuse_lookalikes;

pub(crate) fn check(file: &File) -> Vec<Diagnostic> {
    let (source, text) = (&file.source, file.source.text());
    let at = |rule, severity, span, message: &str| Diagnostic::new(rule, severity, Place::new(source, span), message);
    let of_problem = |problem: &Problem, severity| Diagnostic::of_problem(source, problem, severity);
    if let Some(conflict) = file.conflict() {
        // Whatever else is wrong with the file probably follows from this.
        return vec![conflict];
    }
    let mut found = Vec::new();
    for (part, sheet) in
        file.parts().iter().zip(file.sheets()).filter(|(part, _)| !part.is_templated && !source.is_compiled())
    {
        // A component's compiler, and PostCSS, accept more than a browser does.
        let is_for_browsers = source.language != Language::Component
            && source.path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("pcss"));
        found.extend(
            part.tree
                .problems
                .iter()
                .map(|problem| of_problem(problem, if is_for_browsers { Severity::Error } else { Severity::Warning })),
        );
        let is_explained =
            |dropped: &Problem| part.tree.problems.iter().any(|problem| dropped.span.contains(problem.span));
        found.extend(
            sheet
                .problems()
                .filter(|dropped| !is_explained(dropped))
                .map(|problem| of_problem(&problem, Severity::Warning)),
        );
        let late =
            part.tree.top_rules().skip_while(|rule| rule.block.is_none()).filter(|rule| rule.is_at(text, "import"));
        found.extend(late.map(|rule| {
            at(Rule::Syntax, Severity::Warning, rule.span, "browsers ignore an @import that follows other rules")
                .with_help("move it to the top")
        }));
        if !text.is_ascii() {
            part.tree.each_declaration(&mut |declaration, around| {
                let names = around.last().map(|rule| rule.prelude).into_iter().chain([declaration.name]);
                for span in names.filter(|&span| !source.slice(span).is_ascii()) {
                    if let Err(fault) = refuse_lookalikes(&tokenize(text, span)) {
                        found.push(Diagnostic {
                            rule: Rule::Syntax,
                            severity: Severity::Warning,
                            ..Diagnostic::of_fault(Place::new(source, fault.span), fault)
                        });
                    }
                }
            });
        }
    }
    found.extend(
        file.directives().mistakes.iter().map(|(span, message)| at(Rule::Syntax, Severity::Warning, *span, message)),
    );
    if source.language.is_component()
        && let Some((span, failure)) = file.module().and_then(|module| module.error())
    {
        found.push(match failure {
            ReadFailure::Syntax(message) => {
                let message = format!("this does not parse, so its markup was not checked: {message}");
                Diagnostic::unchecked(Rule::Syntax, Place::new(source, span), message).with_help("fix the error")
            }
            ReadFailure::OverLimit(limit) => Diagnostic::refusal(source, (span, *limit)),
            ReadFailure::OtherLanguage(language) => {
                let message = format!("this template is in {language}, so it was not checked");
                at(Rule::Unchecked, Severity::Warning, span, &message).with_help("check the HTML that it compiles to")
            }
        });
    }
    match file.template().and_then(|template| template.problem()) {
        Some((span, ReadFailure::OverLimit(limit))) => found.push(Diagnostic::refusal(source, (span, limit))),
        // The reader closes what is left open, and the markup is still checked.
        Some((span, ReadFailure::Syntax(message))) => found.push(at(Rule::Syntax, Severity::Warning, span, &message)),
        Some((_, ReadFailure::OtherLanguage(_))) | None => {}
    }
    let is_unread = |block: &&StyleBlock| source.language.is_page() || !block.language.is_preprocessed();
    found.extend(file.foreign_blocks().iter().filter(is_unread).map(|block| {
        at(
            Rule::Unchecked,
            Severity::Warning,
            source.span(block.start_tag.clone()),
            "this style block is not plain CSS, so it was not checked",
        )
        .with_help("check the compiled CSS, or use the Vite or PostCSS plugin, which see it after compiling")
    }));
    found
}
