//! What one build is asked to do, beyond the project's settings.

use std::path::PathBuf;

/// The choices that belong to one run of `build`, and so are not settings.
#[derive(Clone, Debug, Default)]
pub(crate) struct BuildOptions {
    /// Put the imported stylesheets in the place of their imports.
    pub bundle: bool,
    /// Make a source map, whose paths count from this folder.
    pub map_from: Option<PathBuf>,
    /// The folder that a bundle's URLs count from, if it is not the entry's.
    pub output_folder: Option<PathBuf>,
    /// The result takes the input's place, so nothing of that may be dropped.
    pub replaces_input: bool,
}
