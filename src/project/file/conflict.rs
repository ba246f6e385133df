//! Finds the markers that Git leaves around an unresolved merge conflict.

use super::File;
use crate::diagnostic::{Diagnostic, Rule};
use crate::source::{Language, Place};

impl File {
    /// The error for the three lines that Git writes around a merge conflict, if the file has them.
    pub(crate) fn conflict(&self) -> Option<Diagnostic> {
        let source = &self.source;
        if source.origin.is_some() {
            return None;
        }
        let start = first_conflict(source.text())?;
        if self.only_shows_conflict(start) {
            return None;
        }
        let place = Place::new(source, source.span(source.line_around(start)));
        let found = Diagnostic::unchecked(Rule::Syntax, place, "this is an unresolved merge conflict");
        Some(found.with_help("keep one side, and delete the markers"))
    }

    /// A page about Git may show a conflict as an example, and a script may hold one in a string.
    fn only_shows_conflict(&self, start: usize) -> bool {
        match self.source.language {
            Language::Script => self.module().is_none_or(|module| module.error().is_none()),
            language if language.is_stylesheet() => false,
            _ => {
                let before = &self.source.text()[..start];
                before.rfind("<pre") > before.rfind("</pre")
            }
        }
    }
}

/// The offset of the first opening marker, if the other two follow it.
fn first_conflict(text: &str) -> Option<usize> {
    let line_with = |marker: &str, from: usize| {
        let mut found = memchr::memmem::find_iter(&text.as_bytes()[from..], marker).map(|at| from + at);
        found.find(|&at| at == 0 || text[..at].ends_with('\n'))
    };
    let start = line_with("<<<<<<< ", 0)?;
    let middle = line_with("=======", start)?;
    line_with(">>>>>>> ", middle)?;
    Some(start)
}
