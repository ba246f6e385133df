//! Which files belong to a project, and where it ends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::definition::Named;
use super::{Cached, Files, Input, Project, lock};
use crate::source::{Address, Discovery, Excludes, Language, Link, Search, absolute, is_in_node_modules};

/// The files of a project, as [`Project::members`] lists them.
#[derive(Default)]
struct Members(Cached<Vec<(PathBuf, Language)>>);

impl Project {
    /// For a project without a root, the files that were named.
    pub(crate) fn named_files(&self) -> Vec<PathBuf> {
        lock(&self.named).files.clone()
    }

    /// Makes these inputs the files of a project without a root. `folders` are the folders that were named.
    pub(super) fn set_named<'i>(&self, inputs: impl Iterator<Item = &'i Input>, folders: &[PathBuf]) {
        let mut named = Named::default();
        for input in inputs {
            named.files.push(input.path.clone());
            let list = if folders.contains(&input.base) { &mut named.folders } else { &mut named.parents };
            if !list.contains(&input.base) {
                list.push(input.base.clone());
            }
        }
        let mut known = lock(&self.named);
        if *known == named {
            return;
        }
        if known.folders != named.folders || known.parents != named.parents {
            lock(&self.neighborhood).take();
        }
        *known = named;
        self.forget_contents();
    }

    /// The outermost folders of the project. Without a root, those are the named ones, or the working folder around them.
    pub(crate) fn boundaries(&self) -> Vec<PathBuf> {
        if let Some(root) = &self.root {
            return vec![root.clone()];
        }
        let working_folder = absolute(Path::new(""));
        // The disk's root is the working folder of many services, and bounds nothing.
        let widen = |folder: &PathBuf| {
            let is_around = folder.starts_with(&working_folder) && working_folder.parent().is_some();
            if is_around { working_folder.clone() } else { folder.clone() }
        };
        let named = lock(&self.named);
        let mut boundaries: Vec<_> = named.folders.iter().chain(&named.parents).map(widen).collect();
        boundaries.sort();
        boundaries.dedup_by(|inner, outer| inner.starts_with(outer));
        boundaries
    }

    /// The folder, and those above it up to the project's boundary, the nearest first.
    pub(crate) fn folders_up_from<'p>(&self, folder: &'p Path) -> impl Iterator<Item = &'p Path> + use<'p> {
        let boundary = self.boundaries().into_iter().find(|boundary| folder.starts_with(boundary));
        let steps = match boundary {
            Some(boundary) => folder.components().count() - boundary.components().count(),
            None => 0,
        };
        folder.ancestors().take(steps + 1)
    }

    /// Whether a file really lies in the project, wherever its links lead.
    pub(crate) fn contains(&self, path: &Path, files: &Files) -> bool {
        let real = files.real_path(path);
        self.boundaries().iter().any(|boundary| real.starts_with(files.real_folder(boundary)))
    }

    /// Whether a file lies in the project, in one that shares its repository, or in an installed package.
    /// Only a relative path may lead further.
    pub(crate) fn may_search(&self, path: &Path, files: &Files) -> bool {
        let in_outermost = |root: &PathBuf| files.real_path(path).starts_with(files.real_folder(root));
        is_in_node_modules(path) || self.outermost_root.as_ref().is_some_and(in_outermost) || self.contains(path, files)
    }

    /// The one name of a file that has several, through links or letter case. Outside the project, the path stays.
    pub(crate) fn real_name(&self, path: PathBuf, files: &Files) -> PathBuf {
        let real = files.real_path(&path);
        if real == path || is_in_node_modules(&real) {
            return path;
        }
        // A link may give a file of another type, or of none, the extension that it is read by.
        if Language::of(&real) != Language::of(&path) {
            return path;
        }
        self.as_named(&real, files).unwrap_or(path)
    }

    /// A real path under the name that the project is known by, which may itself lead through a link.
    /// `None` if the path lies outside the project and its repository.
    pub(crate) fn as_named(&self, real: &Path, files: &Files) -> Option<PathBuf> {
        let mut tops = self.boundaries().into_iter().chain(self.outermost_root.clone());
        tops.find_map(|top| {
            let inside = real.strip_prefix(files.real_folder(&top)).ok()?;
            Some(top.join(inside))
        })
    }

    /// Where an address in a file of `folder` leads.
    pub(crate) fn resolve_link(&self, url: &str, folder: &Path) -> Link {
        match Address::parse(url) {
            Address::Remote => Link::Remote,
            Address::Relative(path) => Link::Local(absolute(&folder.join(path))),
            Address::FromRoot(path) => {
                Link::Local(self.find_from_site_root(&path, folder).unwrap_or_else(|| folder.join(path)))
            }
        }
    }

    /// The file that `/path` means in a file of `folder`.
    /// Without a `site-root`, any folder of the project above the file may be the root, or hold it.
    pub(crate) fn find_from_site_root(&self, path: &str, folder: &Path) -> Option<PathBuf> {
        if let Some(root) = &self.settings.site_root {
            return Some(root.join(path));
        }
        let mut folders: Vec<_> = self.folders_up_from(folder).collect();
        // Nothing says where a project without a root ends. A home page shows that a folder above is part of the site.
        if self.root.is_none() {
            let further = folder.ancestors().skip(folders.len());
            folders.extend(further.filter(|above| self.system.is_file(&above.join("index.html"))));
        }
        let roots = folders.into_iter().flat_map(|above| ["", "public", "static"].map(|name| above.join(name)));
        roots.map(|root| absolute(&root.join(path))).find(|candidate| self.system.exists(candidate))
    }

    fn search(&self, folder: &Path, excludes: &Excludes, is_recursive: bool) -> Discovery {
        let boundary = self.outermost_root.as_deref().unwrap_or(folder);
        Search { system: &*self.system, excludes, boundary, is_recursive }.run(folder)
    }

    /// The files in a folder, without the excluded ones.
    pub(crate) fn discover(&self, folder: &Path) -> Arc<Discovery> {
        let search = || Arc::new(self.search(folder, &self.settings.excludes, true));
        if self.root.as_deref() == Some(folder) { self.found.get_or_init(search).clone() } else { search() }
    }

    /// The files under the root, but for those of a project nested in it. Without a root, those that were named.
    pub(crate) fn members(&self) -> Arc<Vec<(PathBuf, Language)>> {
        self.derived::<Members>().0.get(|| {
            let Some(root) = &self.root else {
                let with_language = |path: &PathBuf| (path.clone(), Language::of(path).unwrap_or(Language::Css));
                return lock(&self.named).files.iter().map(with_language).collect();
            };
            let found = self.discover(root);
            let nested: Vec<_> = found.settings_folders.iter().filter(|inner| *inner != root).collect();
            let is_nested = |path: &Path| nested.iter().any(|inner| path.starts_with(inner));
            found.files.iter().filter(|(path, _)| !is_nested(path)).cloned().collect()
        })
    }

    /// Every file that may share a page with the project's own: also the excluded ones, and those of nested projects.
    /// Without a root, the files in the named folders and beside the named files.
    pub(crate) fn neighborhood(&self) -> Arc<Discovery> {
        if let Some(known) = &*lock(&self.neighborhood) {
            return known.clone();
        }
        let found = Arc::new(self.search_neighborhood());
        lock(&self.neighborhood).get_or_insert(found).clone()
    }

    fn search_neighborhood(&self) -> Discovery {
        let excludes = self.settings.excludes.only_output();
        if let Some(root) = &self.root {
            return self.search(root, &excludes, true);
        }
        let named = lock(&self.named).clone();
        let in_folders = named.folders.iter().map(|folder| self.search(folder, &excludes, true));
        let beside_files = named.parents.iter().map(|folder| self.search(folder, &excludes, false));
        let mut all = Discovery::default();
        for found in in_folders.chain(beside_files) {
            all.files.extend(found.files);
            all.other_files.extend(found.other_files);
        }
        all.files.sort_by(|(first, _), (second, _)| first.cmp(second));
        all.files.dedup();
        all
    }

    /// Whether a walk that was made earlier would now find other files.
    pub(crate) fn has_gained_or_lost_files(&self) -> bool {
        if let Some(root) = &self.root
            && let Some(found) = self.found.get()
            && self.search(root, &self.settings.excludes, true) != **found
        {
            return true;
        }
        let neighborhood = lock(&self.neighborhood).clone();
        neighborhood.is_some_and(|known| self.search_neighborhood() != *known)
    }
}
