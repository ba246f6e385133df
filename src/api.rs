//! The library's entry points. They read the real disk, apply no baseline, and print nothing.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::build::{BuildOptions, Built};
use crate::diagnostic::Report;
use crate::findings::Baselines;
use crate::project::{File, Inputs, Workspace};
use crate::settings::{CheckOptions, Settings};
use crate::source::{Error, Language, Limit, Os, Source, absolute};

/// A workspace that holds `css` as `input.css` in the working folder, which its imports count from, and that file
/// as the one input.
fn workspace_of(css: &str, settings: &Settings) -> Result<(Workspace, Inputs), Error> {
    let path = absolute(Path::new("input.css"));
    Limit::FileSize.check(css.len()).map_err(|limit| Error::at(&path, limit))?;
    let mut workspace = Workspace::with_settings(Arc::new(Os), settings.clone());
    let source = Source::from_text(path.clone(), Language::Css, css.to_owned());
    workspace.set_overlay(&path, Some(File::new(source)));
    let inputs = workspace.inputs(&[path])?;
    Ok((workspace, inputs))
}

/// Builds a stylesheet. Its `@import`s are read for their variables, from the working folder.
///
/// # Errors
/// If the text is over the size limit, or the browser targets cannot be read.
/// Mistakes in the stylesheet are in [`Built::diagnostics`].
pub fn build(css: &str, settings: &Settings) -> Result<Built, Error> {
    let (workspace, inputs) = workspace_of(css, settings)?;
    let input = inputs.files.first().ok_or_else(|| Error::new("the settings exclude `input.css`"))?;
    let file = workspace.files.get(&input.path)?;
    let output = crate::build::build(&file, &input.project, &workspace.files, &BuildOptions::default())?;
    Ok(Built { code: output.text(&file), diagnostics: output.diagnostics })
}

/// Checks a stylesheet. Its `@import`s are read from the working folder.
///
/// # Errors
/// If the text is over the size limit.
pub fn check(css: &str, settings: &Settings) -> Result<Report, Error> {
    let (workspace, inputs) = workspace_of(css, settings)?;
    Ok(crate::check::check(&workspace, &inputs, &Baselines::default(), CheckOptions::default()).report)
}

/// Checks stylesheets, pages, components and folders of them, as one project with these settings.
///
/// # Errors
/// If the work cannot start. Files that cannot be read are in [`Report::errors`].
pub fn check_paths(paths: &[PathBuf], settings: &Settings) -> Result<Report, Error> {
    let mut workspace = Workspace::with_settings(Arc::new(Os), settings.clone());
    let mut inputs = workspace.inputs(paths)?;
    inputs.refuse_unusable_arguments();
    Ok(crate::check::check(&workspace, &inputs, &Baselines::default(), CheckOptions::default()).report)
}
