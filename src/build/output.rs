//! The result of a build, and the text or bytes that it comes to.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Severity};
use crate::project::{File, map_comment};
use crate::source::Edit;

/// The result of building a stylesheet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Built {
    /// The CSS, or `None` if there are errors.
    pub code: Option<String>,
    /// What is wrong with the input.
    pub diagnostics: Vec<Diagnostic>,
}

/// All that building one file has found and made. The default leaves the file as it is.
#[derive(Default)]
pub(crate) struct Output {
    /// The CSS that Sass or Less gave. The edits are then to that, not to the file.
    pub(super) compiled: Option<Arc<File>>,
    /// The edits that evaluate colors, sorted.
    pub edits: Vec<Edit>,
    /// The edited text printed anew, if minifying, targets or bundling were asked for.
    pub(super) reprinted: Option<String>,
    /// The source map, as JSON.
    pub map: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The other files that the result depends on.
    pub dependencies: Vec<PathBuf>,
    /// Whether a new definition anywhere in the project could change the result.
    pub reads_project: bool,
}

impl Output {
    pub(super) fn of_error(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], ..Self::default() }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Notes that the input was a compiler's CSS, and adds the last newline, which compilers leave to their callers.
    pub(super) fn set_compiled(&mut self, css: &Arc<File>) {
        let lacks_newline = |text: &str| !text.is_empty() && !text.ends_with('\n');
        let end = css.source.text().len();
        match &mut self.reprinted {
            Some(code) if lacks_newline(code) => code.push('\n'),
            None if lacks_newline(css.source.text()) => {
                self.edits.push(Edit { range: end..end, text: "\n".to_owned() })
            }
            _ => {}
        }
        self.compiled = Some(css.clone());
    }

    /// The CSS that the edits are to: the input, or what it was compiled to.
    pub(crate) fn stylesheet<'a>(&'a self, input: &'a Arc<File>) -> &'a Arc<File> {
        self.compiled.as_ref().unwrap_or(input)
    }

    /// Whether the result is the input with our edits, and no more.
    pub(crate) fn is_spliced(&self) -> bool {
        self.reprinted.is_none() && self.compiled.is_none()
    }

    /// The result for the `input` that was built. `None` if there are errors.
    pub(crate) fn text(&self, input: &File) -> Option<String> {
        if self.has_errors() {
            return None;
        }
        Some(match &self.reprinted {
            Some(code) => code.clone(),
            None => self.compiled.as_deref().unwrap_or(input).source.edited_text(&self.edits),
        })
    }

    /// The result in the input's own encoding, or if printed anew in UTF-8, ending in a link to its map.
    /// `None` if there are errors.
    pub(crate) fn bytes<'a>(&'a self, input: &'a File, map_url: Option<&str>) -> Option<Cow<'a, [u8]>> {
        if self.has_errors() {
            return None;
        }
        let source = &self.compiled.as_deref().unwrap_or(input).source;
        let link = map_url.map(|url| format!("/*# sourceMappingURL={url} */"));
        Some(match (&self.reprinted, link) {
            (Some(code), None) => code.as_bytes().into(),
            (Some(code), Some(link)) => format!("{}\n{link}\n", code.trim_end()).into_bytes().into(),
            (None, None) if self.edits.is_empty() => source.bytes().into(),
            (None, None) => source.edited_bytes(&self.edits).into(),
            (None, Some(link)) => {
                let mut edits = self.edits.clone();
                edits.push(map_link_edit(source.text(), link));
                source.edited_bytes(&edits).into()
            }
        })
    }
}

/// Puts a `sourceMappingURL` comment in the place of the one that a text has, or else at its end.
fn map_link_edit(text: &str, link: String) -> Edit {
    match map_comment(text) {
        Some((range, _)) => Edit { range, text: link },
        None => Edit { range: text.len()..text.len(), text: format!("\n{link}\n") },
    }
}
