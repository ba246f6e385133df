//! A stylesheet that declares no encoding has that of its page. Source: CSS Syntax 3, "The input byte stream".

use std::path::PathBuf;

use encoding_rs::UTF_8;

use super::context::LoadContext;
use super::references::linked_sheets;
use crate::project::File;
use crate::source::Language;

impl File {
    /// Whether the file is a page in a legacy encoding, or a stylesheet that may belong to one.
    pub(crate) fn may_need_page_encoding(&self) -> bool {
        let source = &self.source;
        if source.language.is_page() {
            return source.encoding() != UTF_8;
        }
        source.language == Language::Css && source.first_malformed().is_some()
    }
}

/// Has the stylesheets of each page that is not in UTF-8 decoded as that page's browser would.
/// A file has one text in a run, so this comes before any of them is used. `named` pages come first.
pub(super) fn apply_page_encodings(context: LoadContext<'_>, named: &[PathBuf]) {
    let LoadContext { project, files } = context;
    let neighbors = project.neighborhood();
    let others = neighbors.files.iter().map(|(path, _)| path);
    for path in named.iter().chain(others).filter(|path| Language::of(path).is_some_and(Language::is_page)) {
        let Some(page) = files.get_for_search(path) else { continue };
        if page.source.encoding() == UTF_8 {
            continue;
        }
        let mut pending = vec![page];
        while let Some(referrer) = pending.pop() {
            for sheet in linked_sheets(context, &referrer) {
                let is_new = files.set_page_encoding(&sheet.path, referrer.source.encoding());
                if is_new && let Some(linked) = files.get_for_search(&sheet.path) {
                    pending.push(linked);
                }
            }
        }
    }
}
