//! How each language's imports name a file: what may be left out, and which fields of `package.json` count.

use std::path::{Path, PathBuf};

use super::Files;
use crate::source::{Language, absolute};

/// The language of the file that holds an import.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ImportKind {
    Css,
    Sass,
    Less,
    Script,
}

/// The rules of one [`ImportKind`]. Each list is in the order in which it is tried.
pub(super) struct Naming {
    /// The extensions that an import may leave out.
    pub extensions: &'static [&'static str],
    /// The conditions of a package's `exports`.
    pub conditions: &'static [&'static str],
    /// The fields of `package.json` that name a package's main file.
    pub fields: &'static [&'static str],
    /// Whether `theme` may stand for `_theme`, as in Sass.
    pub has_partials: bool,
}

const CSS: Naming =
    Naming { extensions: &[".css"], conditions: &["style", "import"], fields: &["style", "main"], has_partials: false };
const SASS: Naming = Naming {
    extensions: &[".scss", ".sass", ".css"],
    conditions: &["sass", "style"],
    fields: &["sass", "scss", "style", "main"],
    has_partials: true,
};
const LESS: Naming = Naming {
    extensions: &[".less", ".css"],
    conditions: &["less", "style"],
    fields: &["less", "style", "main"],
    has_partials: false,
};
const SCRIPT: Naming = Naming {
    extensions: &[".tsx", ".ts", ".jsx", ".js", ".mjs", ".mts", ".vue", ".svelte", ".json"],
    conditions: &["svelte", "import", "style"],
    fields: &["svelte", "module", "main"],
    has_partials: false,
};

impl ImportKind {
    pub(super) fn of_stylesheet(language: Language) -> Self {
        match language {
            Language::Scss | Language::Sass => Self::Sass,
            Language::Less => Self::Less,
            _ => Self::Css,
        }
    }

    pub(super) fn naming(self) -> &'static Naming {
        match self {
            Self::Css => &CSS,
            Self::Sass => &SASS,
            Self::Less => &LESS,
            Self::Script => &SCRIPT,
        }
    }
}

impl Naming {
    /// The file that a path stands for, with or without its extension, its underscore or `index`.
    pub(super) fn complete(&self, path: &Path, files: &Files) -> Option<PathBuf> {
        let has_known_extension = Language::of(path).is_some();
        let path = absolute(path);
        if has_known_extension && let Some(found) = self.itself_or_partial(path.clone(), files) {
            return Some(found);
        }
        let completed = self.with_extension(&path, files).or_else(|| self.with_extension(&path.join("index"), files));
        if completed.is_none() && files.exists(&path) {
            return Some(path);
        }
        completed
    }

    fn with_extension(&self, path: &Path, files: &Files) -> Option<PathBuf> {
        // One question to the disk spares one for each extension.
        if !files.may_have_files_in(path.parent()?) {
            return None;
        }
        let mut names = self.extensions.iter().map(|dotted| path.with_added_extension(&dotted[1..]));
        names.find_map(|name| self.itself_or_partial(name, files))
    }

    fn itself_or_partial(&self, path: PathBuf, files: &Files) -> Option<PathBuf> {
        if files.exists(&path) {
            return Some(path);
        }
        if !self.has_partials {
            return None;
        }
        let partial = path.with_file_name(format!("_{}", path.file_name()?.to_string_lossy()));
        if files.exists(&partial) { Some(partial) } else { None }
    }
}
