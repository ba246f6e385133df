//! The paths on a command line that name no file as they are: patterns, and `-` for standard input.

use std::path::{Component, Path, PathBuf, is_separator};

use glob::Pattern;

use super::host::Host;
use crate::project::{File, Workspace};
use crate::source::{Descend, Error, Language, Source, System, absolute, is_url};

pub(super) const STANDARD_INPUT: &str = "-";
/// What messages call standard input, unless `--stdin-filename` names it.
pub(super) const STANDARD_INPUT_NAME: &str = "<stdin>";

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == STANDARD_INPUT
}

/// If `-` is among `paths`, reads standard input into the workspace, and puts its name in that place. Returns the name.
pub(super) fn take_standard_input(
    paths: &mut [PathBuf],
    name: Option<&Path>,
    workspace: &mut Workspace,
    host: &mut Host<'_>,
) -> Result<Option<PathBuf>, Error> {
    if !paths.iter().any(|path| is_standard_input(path)) {
        return Ok(None);
    }
    let name = absolute(name.unwrap_or(Path::new(STANDARD_INPUT_NAME)));
    let language = match name.extension() {
        Some(_) => Language::of(&name).unwrap_or(Language::Unknown),
        None => Language::Css,
    };
    let source = Source::from_bytes(name.clone(), language, host.read_input(&name)?)?;
    workspace.set_overlay(&name, Some(File::new(source)));
    for path in paths.iter_mut().filter(|path| is_standard_input(path)) {
        path.clone_from(&name);
    }
    Ok(Some(name))
}

/// Whether a path has wildcards, and is not the name of a file.
pub(super) fn is_pattern(path: &Path, system: &dyn System) -> bool {
    path.to_str().is_some_and(|text| text.contains(['*', '?'])) && !is_url(path) && !system.exists(&absolute(path))
}

/// Expands patterns such as `src/*.css`, which Windows's shells, and so npm's scripts there, pass on as they are.
pub(super) fn expand_patterns(paths: &[PathBuf], system: &dyn System) -> Vec<PathBuf> {
    let mut expanded = Vec::new();
    for path in paths {
        let matches = if is_pattern(path, system) { matches_of(path, system) } else { Vec::new() };
        // A pattern without a match stays, and is reported as a file that does not exist.
        if matches.is_empty() {
            expanded.push(path.clone());
        }
        expanded.extend(matches);
    }
    expanded
}

/// The paths that match a pattern, sorted. The glob crate matches each name; its own walk would go round the system.
fn matches_of(pattern: &Path, system: &dyn System) -> Vec<PathBuf> {
    let mut matches = vec![PathBuf::new()];
    let mut parts = pattern.components().peekable();
    while let Some(part) = parts.next() {
        let text = part.as_os_str().to_string_lossy();
        let has_wildcards = matches!(part, Component::Normal(_)) && text.contains(['*', '?', '[']);
        if !has_wildcards {
            matches = matches.iter().map(|folder| folder.join(part)).collect();
        } else if text == "**" {
            let below: Vec<_> = matches.iter().flat_map(|folder| folders_below(folder, system)).collect();
            // Before another part, `**` also stands for no folder at all.
            if parts.peek().is_none() {
                matches.clear();
            }
            matches.extend(below);
        } else {
            // An invalid pattern matches nothing.
            let Ok(name_pattern) = Pattern::new(&text) else { return Vec::new() };
            matches = matches.iter().flat_map(|folder| entries_of(folder, system)).collect();
            matches.retain(|path| name_pattern.matches(&path.file_name().unwrap_or_default().to_string_lossy()));
        }
    }
    let wants_folders = pattern.to_string_lossy().ends_with(is_separator);
    matches
        .retain(|path| if wants_folders { system.is_folder(&absolute(path)) } else { system.exists(&absolute(path)) });
    matches.sort();
    matches
}

/// The folders at any depth inside a folder.
fn folders_below(folder: &Path, system: &dyn System) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for inner in entries_of(folder, system).into_iter().filter(|entry| system.is_folder(&absolute(entry))) {
        folders.extend(folders_below(&inner, system));
        folders.push(inner);
    }
    folders
}

/// What lies directly in a folder. As in a shell, a folder that cannot be listed has no matches.
fn entries_of(folder: &Path, system: &dyn System) -> Vec<PathBuf> {
    let top = absolute(folder);
    let mut entries = Vec::new();
    if !system.is_folder(&top) {
        return entries;
    }
    system.walk(&top, &mut |entry| {
        if entry.path == top {
            return Descend::Yes;
        }
        entries.extend(entry.path.file_name().map(|name| folder.join(name)));
        Descend::No
    });
    entries
}
