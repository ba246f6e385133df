//! Where an import leads, as a bundler has it. One resolver serves stylesheets and scripts.
//!
//! The places are tried in this order: beside the importing file, the `aliases` and `load-paths` of the settings, what
//! manifests declare, `node_modules`, the folders that frameworks name by convention or in `angular.json`, the
//! project's root, and last Vite's configuration, as that has to be run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::manifests::Manifests;
use super::naming::ImportKind;
use super::{Files, Project, lock};
use crate::source::{Address, Language, Link, is_in_node_modules};

/// An import in a script. It leads to the same file from every script in a folder.
#[derive(PartialEq, Eq, Hash)]
struct ScriptImport {
    folder: OsString,
    specifier: SmolStr,
}

/// What a project remembers of the imports that it has resolved.
#[derive(Default)]
pub(super) struct Resolver {
    manifests: Manifests,
    scripts: Mutex<FxHashMap<ScriptImport, Option<Arc<Path>>>>,
}

impl Resolver {
    /// Has every import resolved anew, as files may have come or gone.
    pub(super) fn forget(&self) {
        lock(&self.scripts).clear();
        self.manifests.forget();
    }
}

/// A stylesheet's import without the `pkg:` of Sass or the `~` of webpack, which say that it names a package.
fn without_package_prefix(url: &str) -> &str {
    if let Some(rest) = url.strip_prefix("pkg:") {
        return rest.trim_start_matches('/');
    }
    match url.strip_prefix('~') {
        // `~/` and `~~/` are aliases.
        Some(rest) if !rest.starts_with(['/', '~']) => rest,
        _ => url,
    }
}

/// `kit` for `kit/theme.css`, and `@acme/kit` for `@acme/kit/theme.css`.
fn package_name(specifier: &str) -> PathBuf {
    let segments = if specifier.starts_with('@') { 2 } else { 1 };
    specifier.split('/').take(segments).collect()
}

impl Project {
    /// Where an import in a stylesheet of this `language` leads. If no file is found, to a path beside `from`.
    pub(crate) fn resolve_import(&self, url: &str, from: &Path, language: Language, files: &Files) -> Link {
        // Bundlers' settings, and older versions of Sass, name a file by its whole path.
        let search = ImportSearch { project: self, files, kind: ImportKind::of_stylesheet(language), from };
        let whole_path = Path::new(url);
        if whole_path.is_absolute()
            && let Some(found) = search.complete(whole_path)
            && self.may_search(&found, files)
        {
            return Link::Local(found);
        }
        let folder = from.parent().unwrap_or(from);
        // As URLs, these would be a scheme and a fragment. `#` starts a key of a package's `imports`.
        let is_specifier = url.starts_with("pkg:") || url.starts_with('#');
        let link = if is_specifier { Link::Local(folder.join(url)) } else { self.resolve_link(url, folder) };
        let Link::Local(beside) = &link else { return link };

        let found = search.complete(beside).or_else(|| search.in_site_root(url));
        match found.or_else(|| search.find_bare(without_package_prefix(url))).or_else(|| search.by_vite(url)) {
            Some(path) => Link::Local(self.real_name(path, files)),
            None => link,
        }
    }

    /// Where an import in a script leads.
    pub(crate) fn resolve_script(&self, specifier: &str, from: &Path, files: &Files) -> Option<Arc<Path>> {
        let folder = from.parent()?;
        let import = ScriptImport { folder: folder.into(), specifier: specifier.into() };
        let resolver = self.lasting::<Resolver>();
        if let Some(known) = lock(&resolver.scripts).get(&import) {
            return known.clone();
        }
        let search = ImportSearch { project: self, files, kind: ImportKind::Script, from };
        let find = |specifier: &str| {
            if specifier.starts_with('.') {
                return search.complete(&folder.join(specifier));
            }
            match Address::parse(specifier) {
                Address::FromRoot(path) => {
                    let as_written = self.find_from_site_root(&path, folder).filter(|path| files.exists(path));
                    as_written.or_else(|| search.in_site_root(specifier))
                }
                Address::Relative(_) | Address::Remote => {
                    search.find_bare(specifier).or_else(|| search.by_vite(specifier))
                }
            }
        };
        // TypeScript names a file by the `.js` that it will become.
        let without_extension = specifier.strip_suffix(".js").or(specifier.strip_suffix(".jsx"));
        let found = find(specifier).or_else(|| find(without_extension?));
        let found = found.map(|path| Arc::from(self.real_name(path, files)));
        lock(&resolver.scripts).insert(import, found.clone());
        found
    }

    /// For a stylesheet's import that leads nowhere: has a refresh notice when a package of that name is installed.
    /// The walks that notice other new files leave out `node_modules`.
    pub(crate) fn watch_for_package(&self, url: &str, from: &Path, files: &Files) {
        let specifier = without_package_prefix(url);
        if specifier.starts_with(['.', '/']) {
            return;
        }
        for above in self.package_search_folders(from) {
            files.watched().stamp(&above.join("node_modules").join(package_name(specifier)));
        }
    }
}

/// The search for the file of one import.
struct ImportSearch<'a> {
    project: &'a Project,
    files: &'a Files,
    kind: ImportKind,
    /// The file that holds the import.
    from: &'a Path,
}

impl ImportSearch<'_> {
    fn complete(&self, path: &Path) -> Option<PathBuf> {
        self.kind.naming().complete(path, self.files)
    }

    /// Looks everywhere but beside the importing file.
    fn find_bare(&self, specifier: &str) -> Option<PathBuf> {
        let configured = self.by_aliases(specifier).or_else(|| self.in_load_paths(specifier));
        if configured.is_some() || specifier.starts_with(['.', '/']) {
            return configured;
        }
        // Under pnpm, a package's dependencies lie beside its real path.
        let real_from = self.files.real_path(self.from);
        self.by_manifests(specifier, &real_from)
            .or_else(|| self.in_node_modules(specifier, &real_from))
            .or_else(|| self.by_convention(specifier))
            .or_else(|| self.in_angular_load_paths(specifier))
            .or_else(|| self.in_project_root(specifier))
    }

    /// A path from the root may leave out as much as any other, as `/src/colors` does for `src/_colors.scss`.
    fn in_site_root(&self, url: &str) -> Option<PathBuf> {
        let Address::FromRoot(path) = Address::parse(url) else { return None };
        let package = self.project.package_of(self.from);
        let mut roots = package.into_iter().chain(self.project.root.as_deref());
        roots.find_map(|root| self.complete(&root.join(&path)))
    }

    /// Tries the aliases and the load paths of Vite's configuration, if its text suggests that they could help.
    fn by_vite(&self, specifier: &str) -> Option<PathBuf> {
        if specifier.starts_with('.') || specifier.contains(':') || is_in_node_modules(self.from) {
            return None;
        }
        let file = self.project.vite_config_file(self.from, self.files)?;
        if !self.may_be_configured(specifier, file.source.text()) {
            return None;
        }
        let config = self.project.load_vite_config(&file, self.files);
        for alias in &config.options.aliases {
            let Some(target) = alias.apply(specifier) else { continue };
            let as_path = self.complete(&alias.root.join(&target));
            let found = as_path.or_else(|| self.complete(&alias.root.join(target.trim_start_matches('/'))));
            return found.or_else(|| self.find_bare(&target));
        }
        if !matches!(self.kind, ImportKind::Sass | ImportKind::Less) {
            return None;
        }
        config.options.load_paths.iter().find_map(|folder| self.complete(&folder.join(specifier)))
    }

    fn may_be_configured(&self, specifier: &str, config: &str) -> bool {
        if self.kind != ImportKind::Script {
            return config.contains("alias") || config.contains("preprocessorOptions");
        }
        // Most imports of scripts that lead nowhere are of packages, so the name has to stand among the aliases.
        let name = specifier.split('/').next().unwrap_or(specifier);
        let Some((_, aliases)) = config.split_once("alias") else { return false };
        let is_in_name = |character: char| character.is_alphanumeric() || "-_@.".contains(character);
        aliases
            .match_indices(name)
            .any(|(at, _)| !aliases[..at].ends_with(is_in_name) && !aliases[at + name.len()..].starts_with(is_in_name))
    }

    fn by_aliases(&self, specifier: &str) -> Option<PathBuf> {
        // Backwards, so that `@/ui` is tried before `@`.
        for (alias, target) in self.project.settings.aliases.iter().rev() {
            if let Some(rest) = specifier.strip_prefix(alias)
                && (rest.is_empty() || rest.starts_with('/'))
                && let Some(found) = self.complete(&target.join(rest.trim_start_matches('/')))
            {
                return Some(found);
            }
        }
        None
    }

    fn in_load_paths(&self, specifier: &str) -> Option<PathBuf> {
        self.project.settings.load_paths.iter().find_map(|folder| self.complete(&folder.join(specifier)))
    }

    fn by_manifests(&self, specifier: &str, real_from: &Path) -> Option<PathBuf> {
        let resolve = |spelling: &str| {
            let real =
                self.project.lasting::<Resolver>().manifests.resolve(self.kind, spelling, real_from, self.files)?;
            let path = self.within_reach(real, specifier)?;
            // A package's `main` is most often a script, which a stylesheet does not mean.
            let is_wanted = self.kind == ImportKind::Script || Language::of(&path).is_some_and(Language::is_stylesheet);
            if is_wanted { Some(path) } else { None }
        };
        let found = resolve(specifier);
        if found.is_some() || !self.kind.naming().has_partials {
            return found;
        }
        let (folder, name) = specifier.rsplit_once('/')?;
        resolve(&format!("{folder}/_{name}"))
    }

    /// A real path that a manifest led to, as the project knows it. `None` if it was found above the repository.
    fn within_reach(&self, real: PathBuf, specifier: &str) -> Option<PathBuf> {
        if let Some(named) = self.project.as_named(&real, self.files) {
            return Some(named);
        }
        // `node_modules`, or the package in it, may be a link to anywhere.
        let name = package_name(specifier);
        for above in self.project.package_search_folders(self.from) {
            let package = above.join("node_modules").join(&name);
            if let Ok(inside) = real.strip_prefix(self.files.real_folder(&package)) {
                return Some(if is_in_node_modules(&real) { real } else { package.join(inside) });
            }
        }
        let is_in_repository = self.project.package_search_top(self.from).is_some();
        if is_in_repository && !is_in_node_modules(self.from) {
            return None;
        }
        Some(real)
    }

    /// Sass and Less also reach the files of a package that its `exports` do not list.
    fn in_node_modules(&self, specifier: &str, real_from: &Path) -> Option<PathBuf> {
        let search_above = |file: &Path| {
            let mut folders = self.project.package_search_folders(file);
            folders.find_map(|above| self.complete(&above.join("node_modules").join(specifier)))
        };
        if is_in_node_modules(real_from)
            && let Some(found) = search_above(real_from)
        {
            return Some(found);
        }
        search_above(self.from)
    }

    /// Tries the folders that frameworks give a name to without a setting that we could read.
    fn by_convention(&self, specifier: &str) -> Option<PathBuf> {
        let (alias, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        let folders: &[&str] = match alias {
            // SvelteKit.
            "$lib" => &["src/lib"],
            // Vue, Next.js, Nuxt and Laravel.
            "@" | "~" => &["src", "app", "", "resources/js"],
            // Nuxt.
            "~~" | "@@" => &[""],
            _ => return None,
        };
        let package = self.project.package_of(self.from)?;
        folders.iter().find_map(|folder| self.complete(&package.join(folder).join(rest)))
    }

    fn in_angular_load_paths(&self, specifier: &str) -> Option<PathBuf> {
        if !matches!(self.kind, ImportKind::Sass | ImportKind::Less) {
            return None;
        }
        let load_paths = self.project.angular_load_paths(self.from, self.files);
        load_paths.iter().find_map(|folder| self.complete(&folder.join(specifier)))
    }

    /// Builds often put the root on the load path, and Jekyll puts `_sass` there. Plain CSS has no load path.
    fn in_project_root(&self, specifier: &str) -> Option<PathBuf> {
        if self.kind == ImportKind::Css {
            return None;
        }
        let root = self.project.root.as_ref()?;
        self.complete(&root.join(specifier)).or_else(|| self.complete(&root.join("_sass").join(specifier)))
    }
}
