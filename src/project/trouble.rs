//! The findings for styles that could not be compiled.

use super::is_partial;
use crate::compile::Trouble;
use crate::diagnostic::{Diagnostic, Rule};
use crate::source::Place;
use crate::verdict::Severity;

/// Starts the messages that are about a tool, and so are the same for all its files.
pub(crate) const NOT_CHECKED: &str = "styles were not checked";

/// The finding for a file that gave no CSS. `start` is where its Sass or Less begins.
pub(crate) fn trouble_finding(trouble: &Trouble, start: Place) -> Diagnostic {
    let unchecked = |message: String, help: &str| {
        Diagnostic::new(Rule::Unchecked, Severity::Warning, start.clone(), message).with_help(help)
    };
    match trouble {
        Trouble::Mistake(place, message) if is_partial(start.path()) => Diagnostic {
            place: place.clone(),
            ..unchecked(
                format!("no entry loads this partial, and it does not compile alone: {message}"),
                "load it with `@use`, or list it under `exclude`",
            )
        },
        Trouble::Mistake(place, message) => Diagnostic::new(
            Rule::Syntax,
            Severity::Error,
            place.clone(),
            format!("this does not compile: {message}"),
        )
        .with_help(
            "mend it; or if the file is only a part of others, start its name with `_` or list it under `exclude`",
        ),
        Trouble::NotFound(place, url) => Diagnostic::new(
            Rule::MissingStylesheet,
            Severity::Warning,
            place.clone(),
            format!("the stylesheet `{url}` was not found"),
        )
        .with_help("nothing that needs it was checked; install it, or set `load-paths` or `aliases`"),
        Trouble::MissingTool(tool) => unchecked(format!("{NOT_CHECKED}, as they need {tool}"), "install it"),
        Trouble::NoTailwindEntry => unchecked(
            format!("{NOT_CHECKED}, as no stylesheet asks for Tailwind's classes"),
            "add one with `@tailwind utilities` or `@import \"tailwindcss\"`",
        ),
        Trouble::ToolsOff => unchecked(
            format!("{NOT_CHECKED}, as they need a tool of the project, which may not be run"),
            "trust the workspace, or drop --no-project-tools or `project-tools = false`",
        ),
        Trouble::Breakdown(cause) => {
            Diagnostic::new(Rule::Limit, Severity::Error, start, format!("this could not be compiled: {cause}"))
                .with_help("it was not checked; the other files were")
        }
    }
}
