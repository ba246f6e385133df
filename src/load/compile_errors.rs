//! The findings for styles that could not be compiled.

use super::entries::is_partial;
use crate::compile::CompileError;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::source::Place;

/// The finding for a file that gave no CSS. `start` is where its stylesheet or style block begins.
pub(crate) fn compile_error_finding(error: &CompileError, start: Place) -> Diagnostic {
    let unchecked = |place: &Place, message: String, remedy: &str| {
        Diagnostic::unchecked(Rule::Unchecked, place.clone(), message).with_help(remedy)
    };
    // These say the same for all the files of a tool.
    let for_all_files = |cause: &str, remedy: &str| Diagnostic {
        is_said_once: true,
        ..unchecked(&start, format!("styles were not checked, as {cause}"), remedy)
    };
    match error {
        // A partial that nothing loads ships no CSS, so nothing went unchecked that users see.
        CompileError::Mistake(place, message) if is_partial(start.path()) => Diagnostic {
            severity: Severity::Warning,
            ..unchecked(
                place,
                format!("no entry loads this partial, and it does not compile alone: {message}"),
                "load it with `@use`, or delete it",
            )
        },
        CompileError::Mistake(place, message) => {
            let found = Diagnostic::unchecked(Rule::Syntax, place.clone(), format!("this does not compile: {message}"));
            // Only a name that is not defined suggests that the file is meant to be loaded by another.
            // Compilers say that only in their words, and only the advice depends on it.
            if message.to_ascii_lowercase().contains("undefined") {
                found.with_help("define it; or if the file is only a part of others, start its name with `_`")
            } else {
                found.with_help("fix the error")
            }
        }
        CompileError::NotFound(place, url) => unchecked(
            place,
            format!("the stylesheet `{url}` was not found, so nothing that needs it was checked"),
            if url.contains("{{") {
                "a site generator fills in this name; build the site, and check its output"
            } else {
                "install it, or set `load-paths` or `aliases`"
            },
        ),
        CompileError::Unreadable(place, error) => Diagnostic::unreadable(place.clone(), error),
        CompileError::InlineJavaScript(place) => unchecked(
            place,
            "this Less has inline JavaScript, which is not run".to_owned(),
            "if you trust it, set `less-javascript = true` in huelint.toml",
        ),
        CompileError::MissingPackage(name) => for_all_files(
            &format!("they need the npm package `{name}`"),
            "install the project's packages, as with `npm ci`",
        ),
        CompileError::MissingNode => for_all_files("they need Node.js", "install it, or name it in `HUELINT_NODE`"),
        CompileError::NoTailwindEntry => for_all_files(
            "no stylesheet asks for Tailwind's classes",
            "install `tailwindcss`, and add a stylesheet with `@import \"tailwindcss\"` or `@tailwind utilities`",
        ),
        CompileError::NoUnoConfig => {
            for_all_files("UnoCSS has no configuration file", "move its options to `uno.config.ts`")
        }
        CompileError::UnsupportedPreset(name) => {
            for_all_files(&format!("huelint does not support `{name}`"), "check the pages that the build makes")
        }
        CompileError::ToolsOff => Diagnostic {
            severity: Severity::Warning,
            ..for_all_files(
                "they need a tool of the project, which may not be run",
                "trust the workspace, or drop --no-project-tools or `project-tools = false`",
            )
        },
        CompileError::OverLimit(place, cause) => {
            let message = format!("this was not compiled, as {cause}");
            Diagnostic::unchecked(Rule::Limit, place.clone().unwrap_or(start), message)
                .with_help("look for a loop or a recursion without an end; the other files were checked")
        }
        CompileError::Breakdown(cause) => for_all_files(cause, "make sure that the project's own build runs here"),
    }
}
