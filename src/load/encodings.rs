//! A stylesheet that declares no encoding has that of its page. Source: CSS Syntax 3, "The input byte stream".

use encoding_rs::UTF_8;

use super::references::linked_sheets;
use crate::project::{File, Files, Project};
use crate::source::Language;

impl File {
    /// Whether it is a page in a legacy encoding, or a stylesheet that may belong to one.
    pub(crate) fn may_need_page_encoding(&self) -> bool {
        let source = &self.source;
        source.language.is_page() && source.encoding() != UTF_8
            || source.language == Language::Css && source.first_malformed().is_some()
    }
}

/// Has the stylesheets of each page that is not in UTF-8 decoded as that page's browser would.
/// A file has one text in a run, so this comes before any of them is used. `named` pages come first.
pub(crate) fn apply_page_encodings(project: &Project, named: &[std::path::PathBuf], files: &Files) {
    let neighbors = project.neighborhood();
    let others = neighbors.files.iter().map(|(path, _)| path);
    for path in named.iter().chain(others).filter(|path| Language::of(path).is_some_and(Language::is_page)) {
        let Ok(page) = files.get(path) else { continue };
        if page.source.encoding() == UTF_8 {
            continue;
        }
        let mut pending = vec![page];
        while let Some(referrer) = pending.pop() {
            for sheet in linked_sheets(project, &referrer, files) {
                if files.set_page_encoding(&sheet.path, referrer.source.encoding()) {
                    // What cannot be read is reported where it is linked.
                    pending.extend(files.get(&sheet.path));
                }
            }
        }
    }
}
