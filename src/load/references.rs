//! Finds the files that a text may refer to, without knowing its language.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::pages::find_linked;
use crate::cascade::Import;
use crate::project::{File, Files, Project};
use crate::source::{Language, Link};

/// A word of a text that may be an address or an import specifier.
pub(super) struct Word<'t> {
    pub text: &'t str,
    pub start: usize,
}

/// The words that contain `part`. Quotes, brackets and white space end a word.
pub(super) fn words_with<'t>(text: &'t str, part: &'t str) -> impl Iterator<Item = Word<'t>> {
    const LONGEST_PATH: usize = 1024;
    let is_delimiter = |byte: &u8| byte.is_ascii_whitespace() || b"\"'`()<>=,;".contains(byte);
    let bytes = text.as_bytes();
    memchr::memmem::find_iter(bytes, part).filter_map(move |at| {
        let before = bytes[..at].iter().rev().take(LONGEST_PATH).take_while(|byte| !is_delimiter(byte)).count();
        let after = bytes[at..].iter().take(LONGEST_PATH).take_while(|byte| !is_delimiter(byte)).count();
        Some(Word { text: text.get(at - before..at + after)?, start: at - before })
    })
}

/// A plain stylesheet that markup links or a script imports.
pub(super) struct LinkedSheet {
    pub path: PathBuf,
    /// Whether its tag has a `media` attribute that not every device matches.
    pub is_conditional: bool,
}

/// Whether the tag around an offset has a `media` attribute other than `all`.
fn has_media_condition(text: &str, at: usize) -> bool {
    let Some(tag_start) = text[..at].rfind(['<', '>']).filter(|&start| text[start..].starts_with("<link")) else {
        return false;
    };
    let (attributes, _) = crate::syntax::tag_attributes(text, tag_start);
    attributes.into_iter().any(|(name, value)| &text[name] == "media" && !["", "all"].contains(&text[value].trim()))
}

/// The files that a stylesheet loads with `@import`, directly or through others. They need not exist.
pub(crate) fn imports_of(project: &Project, file: &Arc<File>, files: &Files) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::from_iter([file.source.path.clone()]);
    let mut pending = vec![file.clone()];
    while let Some(importer) = pending.pop() {
        let source = &importer.source;
        // This spares most stylesheets a full parse.
        if !["@import", "@IMPORT"].iter().any(|rule| source.text().contains(rule)) {
            continue;
        }
        for import in importer.parts().iter().flat_map(|part| Import::all(source.text(), &part.tree)) {
            if let Link::Local(path) = project.resolve_import(&import.url, &source.path, Language::Css, files)
                && seen.insert(path.clone())
            {
                pending.extend(files.get(&path));
                found.push(path);
            }
        }
    }
    found
}

/// The `.css` files that a file names and that exist.
pub(super) fn linked_sheets(project: &Project, file: &File, files: &Files) -> Vec<LinkedSheet> {
    let text = file.source.text();
    let mut sheets = Vec::new();
    for word in words_with(text, ".css") {
        let path = match project.resolve_import(word.text, &file.source.path, Language::Css, files) {
            Link::Local(path) if files.exists(&path) => Some(path),
            Link::Local(_) if file.template().is_some() => find_linked(project, word.text, &file.source.path, files),
            _ => None,
        };
        if let Some(path) = path.filter(|path| Language::of(path) == Some(Language::Css)) {
            sheets.push(LinkedSheet { path, is_conditional: has_media_condition(text, word.start) });
        }
    }
    sheets
}
