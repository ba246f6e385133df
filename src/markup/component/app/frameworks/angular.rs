//! Angular's conventions. Source: angular.dev, "Workspace and project file structure".
//!
//! Its `src/index.html` and `src/main.ts` are found as Vite's are. What it adds is a root element such as
//! `<app-root>`, and a global stylesheet that the build includes without any import.

use std::path::Path;
use std::sync::Arc;

use crate::markup::component::app::model::{AppFile, Library};

/// Whether an element is the one that the application takes over. The prefix of `app-root` is the project's choice.
pub(crate) fn is_root_tag(tag: &str) -> bool {
    tag.ends_with("-root")
}

/// The `styles.css` and its like in the folder of a document, if that is an Angular application's.
pub(super) fn global_sheets(library: &dyn Library, document: &AppFile, folder: &Path) -> Vec<Arc<Path>> {
    if !document.lowered().tags.iter().any(|tag| is_root_tag(tag)) {
        return Vec::new();
    }
    let usual = ["styles.css", "styles.scss", "styles.sass", "styles.less"].map(|name| folder.join(name));
    usual.into_iter().filter(|path| library.exists(path)).map(Arc::from).collect()
}
