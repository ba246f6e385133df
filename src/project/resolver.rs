//! Where an import leads, as a bundler has it. One resolver serves stylesheets and scripts.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use oxc_resolver::{ResolveOptions, ResolverGeneric, TsconfigDiscovery};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::resolver_files::{ResolverFiles, escaped, unescaped};
use super::{Files, Project, lock};
use crate::source::{Address, Language, Link, absolute, is_in_node_modules};

/// How one language names its files.
struct Naming {
    extensions: &'static [&'static str],
    /// The conditions of `exports`, and the fields of `package.json`, in their order.
    conditions: &'static [&'static str],
    fields: &'static [&'static str],
    has_partials: bool,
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
const NAMINGS: [Naming; 4] = [CSS, SASS, LESS, SCRIPT];

/// By the importing folder and the specifier.
type Scripts = FxHashMap<(OsString, SmolStr), Option<Arc<Path>>>;

/// What `exports`, `imports` and `tsconfig.json` say, for each of [`NAMINGS`].
#[derive(Default)]
pub(crate) struct Resolver([OnceLock<ResolverGeneric<ResolverFiles>>; NAMINGS.len()], Mutex<Scripts>);

impl Resolver {
    pub(crate) fn forget(&self) {
        lock(&self.1).clear();
        self.0.iter().filter_map(OnceLock::get).for_each(|resolver| resolver.clear_cache());
    }

    fn by_manifests(&self, kind: usize, specifier: &str, from: &Path, files: &Files) -> Option<PathBuf> {
        let from = &escaped(from);
        let (naming, owned) = (&NAMINGS[kind], |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect());
        let resolver = self.0[kind].get_or_init(|| {
            ResolverGeneric::new_with_file_system(
                ResolverFiles(files.system.clone()),
                ResolveOptions {
                    tsconfig: Some(TsconfigDiscovery::Auto),
                    extensions: owned(naming.extensions),
                    condition_names: owned(naming.conditions),
                    main_fields: owned(naming.fields),
                    main_files: owned(if naming.has_partials { &["_index", "index"] } else { &["index"] }),
                    ..ResolveOptions::default()
                },
            )
        });
        // A stylesheet is seldom among the files of a `tsconfig.json`, yet bundlers give it the paths of the scripts.
        let found = [from.to_owned(), from.with_extension("ts")]
            .into_iter()
            .find_map(|from| resolver.resolve_file(from, specifier).ok());
        let found = found.or_else(|| resolver.resolve(from.parent()?, specifier).ok())?;
        Some(unescaped(found.path()).into_owned())
    }
}

impl Naming {
    /// The file that a path stands for, with or without its extension, its underscore or `index`.
    fn complete(&self, path: &Path, files: &Files) -> Option<PathBuf> {
        let (path, is_named_whole) = (absolute(path), Language::of(path).is_some());
        let spellings = |path: PathBuf| {
            let partial = path
                .file_name()
                .filter(|_| self.has_partials)
                .map(|name| path.with_file_name(format!("_{}", name.to_string_lossy())));
            [Some(path), partial].into_iter().flatten()
        };
        let extended =
            |path: PathBuf| self.extensions.iter().map(move |extension| path.with_added_extension(&extension[1..]));
        let candidates = is_named_whole
            .then(|| path.clone())
            .into_iter()
            .chain(extended(path.clone()))
            .chain(extended(path.join("index")));
        candidates.flat_map(spellings).chain([path.clone()]).find(|candidate| files.exists(candidate))
    }
}

/// The folders that frameworks give a name to without a setting that we could read.
fn by_convention(specifier: &str, from: &Path, project: &Project) -> Vec<PathBuf> {
    let (start, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
    let folders: &[&str] = match start {
        "$lib" => &["src/lib"],
        "@" | "~" => &["src", "app", "", "resources/js"],
        "~~" | "@@" => &[""],
        _ => return Vec::new(),
    };
    let package = project.package_of(from);
    package.into_iter().flat_map(|package| folders.iter().map(move |folder| package.join(folder).join(rest))).collect()
}

impl Project {
    /// Where an import in a stylesheet of this `language` leads.
    pub(crate) fn resolve_import(&self, url: &str, from: &Path, language: Language, files: &Files) -> Link {
        let folder = from.parent().unwrap_or(from);
        let kind = match language {
            Language::Scss | Language::Sass => 1,
            Language::Less => 2,
            _ => 0,
        };
        let link = match url.strip_prefix("pkg:") {
            // Bundlers' settings, and older versions of Sass, name a file by its whole path.
            _ if Path::new(url).is_absolute()
                && files.exists(Path::new(url))
                && self.may_search(Path::new(url), files) =>
            {
                return Link::Local(url.into());
            }
            None if !url.starts_with('#') => self.resolve_link(url, folder),
            _ => Link::Local(folder.join(url)),
        };
        let Link::Local(beside) = &link else { return link };
        let specifier = url
            .strip_prefix("pkg:")
            .map(|rest| rest.trim_start_matches('/'))
            .or(url.strip_prefix('~').filter(|rest| !rest.starts_with(['/', '~'])))
            .unwrap_or(url);
        let found = NAMINGS[kind].complete(beside, files).or_else(|| self.resolve_bare(kind, specifier, from, files));
        found.map_or(link, |path| Link::Local(self.real_name(path, files)))
    }

    /// Where an import in a script leads.
    pub(crate) fn resolve_script(&self, specifier: &str, from: &Path, files: &Files) -> Option<Arc<Path>> {
        let folder = from.parent()?;
        let key = (folder.as_os_str().to_owned(), specifier.into());
        if let Some(known) = lock(&self.resolver.1).get(&key) {
            return known.clone();
        }
        let find = |specifier: &str| match Address::parse(specifier) {
            _ if specifier.starts_with('.') => SCRIPT.complete(&folder.join(specifier), files),
            Address::FromRoot(path) => self.find_from_site_root(&path, folder).filter(|path| files.exists(path)),
            _ => self.resolve_bare(NAMINGS.len() - 1, specifier, from, files),
        };
        // TypeScript names a file by the `.js` that it will become.
        let found = find(specifier)
            .or_else(|| find(specifier.strip_suffix(".js").or(specifier.strip_suffix(".jsx"))?))
            .map(|path| Arc::from(self.real_name(path, files)));
        lock(&self.resolver.1).insert(key, found.clone());
        found
    }

    fn resolve_bare(&self, kind: usize, specifier: &str, from: &Path, files: &Files) -> Option<PathBuf> {
        let (naming, settings) = (&NAMINGS[kind], &self.settings);
        let complete = |path: PathBuf| naming.complete(&path, files);
        let aliased = settings.aliases.iter().rev().filter_map(|(start, target)| {
            let rest = specifier.strip_prefix(start).filter(|rest| rest.is_empty() || rest.starts_with('/'))?;
            Some(target.join(rest.trim_start_matches('/')))
        });
        if let Some(found) =
            aliased.chain(settings.load_paths.iter().map(|folder| folder.join(specifier))).find_map(complete)
        {
            return Some(found);
        }
        if specifier.starts_with(['.', '/']) {
            return None;
        }
        // Under pnpm, a package's dependencies lie beside its real path.
        let real = files.real_path(from);
        let partial = specifier
            .rsplit_once('/')
            .filter(|_| naming.has_partials)
            .map(|(folder, name)| format!("{folder}/_{name}"));
        let is_wanted =
            |path: &PathBuf| kind == NAMINGS.len() - 1 || Language::of(path).is_some_and(Language::is_stylesheet);
        let mut declared = [Some(specifier), partial.as_deref()]
            .into_iter()
            .flatten()
            .filter_map(|one| self.resolver.by_manifests(kind, one, &real, files))
            .filter_map(|found| self.within_reach(found, specifier, from, files));
        // Sass and Less also reach the files that `exports` does not list, and often count from the project's root.
        let packages = self
            .package_search_folders(if is_in_node_modules(&real) { &real } else { from })
            .chain(self.package_search_folders(from))
            .map(|above| above.join("node_modules").join(specifier));
        let roots = self
            .root
            .iter()
            .filter(|_| kind > 0)
            .flat_map(|root| [root.join(specifier), root.join("_sass").join(specifier)]);
        let by_convention = by_convention(specifier, from, self);
        declared.find(is_wanted).or_else(|| packages.chain(by_convention).chain(roots).find_map(complete))
    }

    /// A real path that a manifest led to, as the project knows it. `None` if it was found above the repository.
    fn within_reach(&self, real: PathBuf, specifier: &str, from: &Path, files: &Files) -> Option<PathBuf> {
        if let Some(named) = self.as_named(&real, files) {
            return Some(named);
        }
        // `node_modules`, or the package in it, may be a link to anywhere.
        let name_length = if specifier.starts_with('@') { 2 } else { 1 };
        let package_name: PathBuf = specifier.split('/').take(name_length).collect();
        for above in self.package_search_folders(from) {
            let package = above.join("node_modules").join(&package_name);
            if let Ok(inside) = real.strip_prefix(files.real_folder(&package)) {
                return Some(if is_in_node_modules(&real) { real } else { package.join(inside) });
            }
        }
        let is_in_repository = self.package_search_top(from).is_some();
        (!is_in_repository || is_in_node_modules(from)).then_some(real)
    }
}
