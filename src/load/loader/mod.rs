//! Follows links and imports into one cascade. Nothing is fetched.
//!
//! A [`Loader`] is given its starting points, and then finished. Each stylesheet goes the same way:
//!
//! ```text
//! document, components   find the stylesheets of a page or of components    <link href=card.scss>
//! links                  reads the file, or reports why it cannot           card.scss
//! stylesheets            compiles it, step by step, to plain CSS            @import "base.css"; .card { … }
//! links                  follows its imports first, then adds its rules     base.css, then .card
//! finish                 borrows what the project shares, and gives the cascade
//! ```

mod components;
mod document;
mod finish;
mod links;
mod running;
mod stylesheets;

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::LoadContext;
use crate::cascade::{CascadeBuilder, Classes, Properties};
use crate::diagnostic::Diagnostic;
use crate::project::{File, Files, Project};
use crate::source::FileId;

/// Builds one cascade, from stylesheets that are added in the order in which they apply.
pub(crate) struct Loader<'a> {
    context: LoadContext<'a>,
    builder: CascadeBuilder,
    /// The properties that the cascade keeps.
    kept: Properties,
    /// The classes of the pages that the cascade is for, if they are known.
    present_classes: Option<Classes>,
    /// Whether scoped styles and CSS modules reach only their own elements, as they do in components.
    applies_scopes: bool,

    /// The files whose imports are being followed, the outermost first.
    import_chain: Vec<PathBuf>,
    /// How many links and imports have been followed.
    link_count: usize,
    /// The path of every file whose styles were added.
    added_paths: FxHashSet<PathBuf>,
    /// The plain CSS that was added, in order, and the pages that brought it.
    loaded: Vec<Arc<File>>,
    /// The files that generated ones were made from.
    origins: Vec<Arc<File>>,
    /// For each file that a page links, whether all its links apply only once a script has swapped them in.
    needs_script: FxHashMap<FileId, bool>,
    /// Whether a stylesheet that asks for Tailwind's utilities has been added.
    has_tailwind: bool,
    /// The file with markup for which a Tailwind entry is being added that it does not load.
    tailwind_guessed_for: Option<PathBuf>,

    /// The findings for what could not be loaded.
    diagnostics: Vec<Diagnostic>,
    /// The files that would be loaded if they existed and could be read.
    missing: Vec<PathBuf>,
    /// The files that could not be compiled, through no fault of theirs.
    unread: Vec<PathBuf>,
    /// Whether a stylesheet was not loaded that may hold more than fonts.
    lacks_styles: bool,
    /// Whether styles in a language that huelint does not read were left out, which no finding tells.
    has_unread_language: bool,
    /// Whether Tailwind or UnoCSS is used and did not run.
    lacks_utilities: bool,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(files: &'a Files, project: &'a Project, kept: Properties) -> Self {
        Self {
            context: LoadContext { project, files },
            builder: CascadeBuilder::new(kept),
            kept,
            present_classes: None,
            applies_scopes: false,
            import_chain: Vec::new(),
            link_count: 0,
            added_paths: FxHashSet::default(),
            loaded: Vec::new(),
            origins: Vec::new(),
            needs_script: FxHashMap::default(),
            has_tailwind: false,
            tailwind_guessed_for: None,
            diagnostics: Vec::new(),
            missing: Vec::new(),
            unread: Vec::new(),
            lacks_styles: false,
            has_unread_language: false,
            lacks_utilities: false,
        }
    }
}
