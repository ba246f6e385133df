//! The stylesheets that a package's script imports, as the theme of a documentation site does.

use std::path::Path;
use std::sync::Arc;

use super::addresses::{STYLESHEET_EXTENSIONS, has_extension};
use super::model::Library;
use crate::markup::component::specifiers::scan;
use crate::source::{is_css_module, is_in_node_modules};

/// A package's entry leads to its stylesheets through no more files than this.
const MOST_LEVELS: usize = 2;
/// A file that imports more is a barrel of components or icons.
const MOST_IMPORTS: usize = 48;

/// The global stylesheets that load with an import of a package, in their order.
pub(crate) fn sheets_of_package(library: &dyn Library, specifier: &str, from: &Path) -> Vec<Arc<Path>> {
    let mut sheets = Vec::new();
    if let Some(entry) = library.resolve(specifier, from).filter(|path| is_in_node_modules(path)) {
        add_sheets(library, &entry, MOST_LEVELS, &mut sheets);
    }
    sheets
}

fn add_sheets(library: &dyn Library, script: &Path, levels_left: usize, sheets: &mut Vec<Arc<Path>>) {
    if levels_left == 0 || !has_extension(script, &["js", "mjs", "ts"]) {
        return;
    }
    let Some(text) = library.text_of(script) else { return };
    let specifiers = scan(&text);
    if specifiers.len() > MOST_IMPORTS {
        return;
    }
    for specifier in specifiers.iter().map(|one| one.at.of(&text)).filter(|specifier| specifier.starts_with('.')) {
        let Some(path) = library.resolve(specifier, script) else { continue };
        if !has_extension(&path, &STYLESHEET_EXTENSIONS) {
            add_sheets(library, &path, levels_left - 1, sheets);
        } else if !is_css_module(&path) && !sheets.contains(&path) {
            sheets.push(path);
        }
    }
}
