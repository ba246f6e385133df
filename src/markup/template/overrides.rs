//! The templates that a project replaces with its own: those of a Hugo theme, and those of a Django application.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::file::TemplateFiles;
use crate::markup::known::helpers::hugo;

/// For each file that is replaced, the one that is used in its place.
pub(super) fn overrides(files: &dyn TemplateFiles) -> FxHashMap<Arc<Path>, Arc<Path>> {
    let all = files.files();
    let existing =
        |path: &PathBuf| all.binary_search_by(|other| (**other).cmp(path)).ok().map(|index| all[index].clone());
    let mut overrides = FxHashMap::default();
    for path in all {
        let of_site = in_hugo_site(path).iter().find_map(existing);
        let of_project = || {
            let own = in_outer_folders(path).iter().find_map(existing)?;
            files.source_above(&own, "manage.py").map(|_| own)
        };
        if let Some(own) = of_site.or_else(of_project) {
            overrides.insert(path.clone(), own);
        }
    }
    overrides
}

/// The folder of the Hugo site that a template belongs to, also through a theme.
pub(super) fn hugo_site(path: &Path) -> Option<&Path> {
    let owner = path.ancestors().find(|folder| folder.ends_with(hugo::TEMPLATE_FOLDER))?.parent()?;
    match owner.parent() {
        Some(themes) if themes.ends_with("themes") => themes.parent(),
        _ => Some(owner),
    }
}

/// Where a site would have its own version of a theme's file, under the older and the newer names of the folders.
fn in_hugo_site(path: &Path) -> Vec<PathBuf> {
    let Some(layouts) = path.ancestors().find(|folder| folder.ends_with(hugo::TEMPLATE_FOLDER)) else {
        return Vec::new();
    };
    let (Some(site), Ok(name)) = (hugo_site(path), path.strip_prefix(layouts)) else { return Vec::new() };
    let own = site.join(hugo::TEMPLATE_FOLDER);
    if own == layouts {
        return Vec::new();
    }
    let mut paths = vec![own.join(name)];
    for (one, other) in [("partials", "_partials"), ("_partials", "partials"), ("_default", ""), ("", "_default")] {
        paths.extend(name.strip_prefix(one).map(|rest| own.join(other).join(rest)));
    }
    paths
}

/// Where a project would have its own version of a file in an application's `templates`.
fn in_outer_folders(path: &Path) -> Vec<PathBuf> {
    // An application lies in the project's folder, or in a package there.
    const MAX_DEPTH: usize = 2;
    let Some(templates) = path.ancestors().find(|folder| folder.ends_with("templates")) else { return Vec::new() };
    let Ok(name) = path.strip_prefix(templates) else { return Vec::new() };
    templates.ancestors().skip(2).take(MAX_DEPTH).map(|project| project.join("templates").join(name)).collect()
}
