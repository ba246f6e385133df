//! Refuses to print a text anew if that would lose bytes.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::source::{Place, Source};

/// The error for a file with bytes that are not valid in its encoding. Splicing keeps such bytes, but printing the
/// decoded text would put U+FFFD in their place.
pub(super) fn malformed_text_error(source: &Arc<Source>) -> Option<Diagnostic> {
    let place = Place::new(source, source.first_malformed()?);
    let message = format!("this is not valid {}, so it cannot be printed anew", source.encoding().name());
    let help = "save the file as UTF-8, or name its encoding on its first line, as in `@charset \"windows-1252\";`";
    Some(Diagnostic::new(Rule::Syntax, Severity::Error, place, message).with_help(help))
}
