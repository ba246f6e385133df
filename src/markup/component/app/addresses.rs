//! From the address in an import or a tag to a path.

use std::path::Path;
use std::sync::Arc;

use super::model::Library;
use crate::markup::component::lowered::{Request, RequestKind};

pub(super) const STYLESHEET_EXTENSIONS: [&str; 8] =
    ["css", "less", "pcss", "postcss", "sass", "scss", "styl", "stylus"];

/// The folders whose files a development server serves from the root of the site.
const PUBLIC_FOLDERS: [&str; 2] = ["public", "static"];

pub(super) fn resolve(library: &dyn Library, request: &Request, from: &Path) -> Option<Arc<Path>> {
    let specifier = &request.specifier;
    match request.kind {
        RequestKind::Entry | RequestKind::Template => locate(library, specifier, from),
        RequestKind::ScopedStyles => locate(library, specifier, from).or_else(|| library.resolve(specifier, from)),
        // Vite then gives the file's text as a string, and does not load it.
        RequestKind::Code | RequestKind::Types if specifier.ends_with("?raw") || specifier.ends_with("?inline") => None,
        RequestKind::Code | RequestKind::Types => library.resolve(without_query(specifier), from),
    }
}

/// The file behind an address in a page, as a development server would find it.
pub(crate) fn locate(library: &dyn Library, address: &str, from: &Path) -> Option<Arc<Path>> {
    let address = without_query(without_placeholder(address));
    let in_public_folder = |folder: &&str| library.locate(&format!("{folder}/{address}"), from);
    library.locate(address, from).or_else(|| PUBLIC_FOLDERS.iter().find_map(in_public_folder))
}

/// The `/app.css` of `%PUBLIC_URL%/app.css`.
fn without_placeholder(address: &str) -> &str {
    match address.strip_prefix('%').and_then(|rest| rest.split_once('%')) {
        Some((_, rest)) => rest,
        None => address,
    }
}

/// The `./a.css` of `./a.css?url`.
pub(super) fn without_query(specifier: &str) -> &str {
    specifier.split('?').next().unwrap_or(specifier)
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().and_then(|extension| extension.to_str()).is_some_and(|own| extensions.contains(&own))
}

/// Whether a specifier, going by its extension, names a stylesheet.
pub(super) fn names_stylesheet(specifier: &str) -> bool {
    has_extension(Path::new(without_query(specifier)), &STYLESHEET_EXTENSIONS)
}
