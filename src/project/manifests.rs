//! Resolves imports by what `package.json` and `tsconfig.json` declare, through `oxc_resolver`.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use oxc_resolver::{ResolveOptions, ResolverGeneric, TsconfigDiscovery};

use super::Files;
use super::naming::{ImportKind, Naming};
use super::resolver_files::{ResolverFiles, escaped, unescaped};

type OxcResolver = ResolverGeneric<ResolverFiles>;

/// One resolver for each [`ImportKind`], made when it is first needed. Each keeps the manifests that it has read.
#[derive(Default)]
pub(super) struct Manifests {
    css: OnceLock<OxcResolver>,
    sass: OnceLock<OxcResolver>,
    less: OnceLock<OxcResolver>,
    script: OnceLock<OxcResolver>,
}

fn options(naming: &Naming) -> ResolveOptions {
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    ResolveOptions {
        tsconfig: Some(TsconfigDiscovery::Auto),
        extensions: owned(naming.extensions),
        condition_names: owned(naming.conditions),
        main_fields: owned(naming.fields),
        main_files: owned(if naming.has_partials { &["_index", "index"] } else { &["index"] }),
        ..ResolveOptions::default()
    }
}

impl Manifests {
    /// Has every manifest read again when it is next needed.
    pub(super) fn forget(&self) {
        for resolver in [&self.css, &self.sass, &self.less, &self.script].into_iter().filter_map(OnceLock::get) {
            resolver.clear_cache();
        }
    }

    /// The real path that `exports`, `imports` or `paths` give for an import in the file at `from`. `None` if they
    /// give none or are broken: the caller then looks in the usual folders, and reports an import that leads nowhere.
    pub(super) fn resolve(&self, kind: ImportKind, specifier: &str, from: &Path, files: &Files) -> Option<PathBuf> {
        let slot = match kind {
            ImportKind::Css => &self.css,
            ImportKind::Sass => &self.sass,
            ImportKind::Less => &self.less,
            ImportKind::Script => &self.script,
        };
        let resolver = slot.get_or_init(|| {
            ResolverGeneric::new_with_file_system(ResolverFiles(files.system.clone()), options(kind.naming()))
        });
        let from = escaped(from);
        let folder = from.parent()?;
        let found = resolver
            .resolve_file(&from, specifier)
            // A stylesheet is seldom among the files of a `tsconfig.json`, yet bundlers give it the paths of the scripts.
            .or_else(|_| resolver.resolve_file(from.with_extension("ts"), specifier))
            .or_else(|_| resolver.resolve(folder, specifier))
            .ok()?;
        Some(unescaped(found.path()).into_owned())
    }
}
