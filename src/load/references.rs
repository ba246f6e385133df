//! Finds the stylesheets that a file refers to, without loading them into a cascade.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::context::LoadContext;
use super::template_links::guess_linked_sheet;
use crate::cascade::Import;
use crate::project::File;
use crate::source::Language;
use crate::syntax::tag_attributes;

/// A word of a text that may be an address or an import specifier.
pub(super) struct Word<'t> {
    pub text: &'t str,
    /// The word's offset into the text.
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
    let (attributes, _) = tag_attributes(text, tag_start);
    attributes.into_iter().any(|(name, value)| &text[name] == "media" && !["", "all"].contains(&text[value].trim()))
}

/// The `@import` rules that a browser follows in a file's plain CSS.
pub(super) fn css_imports(file: &File) -> impl Iterator<Item = Import> {
    file.parts().iter().flat_map(|part| Import::all(file.source.text(), &part.tree))
}

/// The files that a stylesheet loads with `@import`, directly or through others. They need not exist.
pub(super) fn transitive_imports(context: LoadContext<'_>, file: &Arc<File>) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::from_iter([file.source.path.clone()]);
    let mut pending = vec![file.clone()];
    while let Some(importer) = pending.pop() {
        let source = &importer.source;
        // This spares most stylesheets a full parse.
        if !["@import", "@IMPORT"].iter().any(|rule| source.text().contains(rule)) {
            continue;
        }
        for import in css_imports(&importer) {
            if let Some(path) = context.imported_path(&import.url, &source.path, Language::Css)
                && seen.insert(path.clone())
            {
                pending.extend(context.files.get_for_search(&path));
                found.push(path);
            }
        }
    }
    found
}

/// The `.css` files that exist and that a file of any language names.
pub(super) fn linked_sheets(context: LoadContext<'_>, file: &File) -> Vec<LinkedSheet> {
    let source = &file.source;
    let mut sheets = Vec::new();
    for word in words_with(source.text(), ".css") {
        let path = match context.imported_path(word.text, &source.path, Language::Css) {
            Some(path) if context.files.exists(&path) => Some(path),
            Some(_) if file.template().is_some() => guess_linked_sheet(context, word.text, &source.path),
            _ => None,
        };
        if let Some(path) = path
            && Language::of(&path) == Some(Language::Css)
        {
            sheets.push(LinkedSheet { path, is_conditional: has_media_condition(source.text(), word.start) });
        }
    }
    sheets
}
