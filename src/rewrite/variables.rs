//! Decides whether a `var()` is a constant.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

use crate::cascade::Import;
use crate::limits::Limit;
use crate::project::{Definition, Definitions, File, Files, Project};
use crate::source::{Language, Link};
use crate::syntax::{Name, NameMap, Token, tokenize};
use crate::value::{Unresolved, substitute};

type Folded = Result<(Vec<Token>, usize), Unresolved>;

pub(super) struct Variables<'a> {
    file: &'a Arc<File>,
    project: &'a Project,
    files: &'a Files,
    /// In the file and its imports, and in the whole project.
    near: OnceCell<(Definitions, Vec<PathBuf>)>,
    far: OnceCell<Arc<Definitions>>,
    folded: NameMap<Folded>,
    depth: usize,
}

impl<'a> Variables<'a> {
    pub(super) fn new(file: &'a Arc<File>, project: &'a Project, files: &'a Files) -> Self {
        Self { file, project, files, near: OnceCell::new(), far: OnceCell::new(), folded: NameMap::default(), depth: 0 }
    }

    fn near(&self) -> &(Definitions, Vec<PathBuf>) {
        self.near.get_or_init(|| {
            let mut reached = vec![self.file.clone()];
            let mut seen = rustc_hash::FxHashSet::from_iter([self.file.source.path.clone()]);
            let mut next = 0;
            while let Some(file) = reached.get(next).cloned() {
                for import in file.parts().iter().flat_map(|part| Import::all(file.source.text(), &part.tree)) {
                    if let Link::Local(path) =
                        self.project.resolve_import(&import.url, &file.source.path, Language::Css, self.files)
                        && seen.insert(path.clone())
                    {
                        reached.extend(self.files.get(&path));
                    }
                }
                next += 1;
            }
            let paths = reached.iter().map(|file| file.source.path.clone()).collect();
            (Definitions::new(reached.into_iter()), paths)
        })
    }

    /// The definitions that can apply. A root value in the file or its imports hides those of other files,
    /// which belong to other pages, and a page's own root values reach no other file. Their themes still count.
    pub(super) fn definitions(&self, name: &Name) -> Vec<&Definition> {
        let (near, near_paths) = self.near();
        let near = near.of(name);
        let has_own_root = near.iter().any(|definition| definition.is_at_root);
        let counts = |found: &&Definition| {
            let is_hidden = has_own_root || found.value.source.language == Language::Html;
            !(is_hidden && found.is_at_root || near_paths.iter().any(|path| path == found.value.path()))
        };
        near.iter()
            .chain(self.far.get_or_init(|| self.project.definitions(self.files)).of(name).iter().filter(counts))
            .collect()
    }

    /// The tokens with every `var()` replaced, if each has one value.
    pub(super) fn fold(&mut self, tokens: &[Token]) -> Folded {
        substitute(tokens, &mut |name, into| {
            if !self.folded.contains_key(name) {
                // Stays in place if the variable leads back to itself.
                self.folded.insert(name.clone(), Err(Unresolved::Unknowable));
                let value = self.constant(name);
                self.folded.insert(name.clone(), value);
            }
            let (tokens, size) = self.folded[name].as_ref().map_err(Clone::clone)?;
            into.extend_from_slice(tokens);
            Ok(*size)
        })
    }

    fn constant(&mut self, name: &Name) -> Folded {
        Limit::VariableDepth.check(self.depth).map_err(Unresolved::Over)?;
        let definitions = if self.project.settings.keep_variables { Vec::new() } else { self.definitions(name) };
        let root = definitions.iter().find(|definition| definition.is_at_root);
        let only = root
            .filter(|root| definitions.iter().all(|other| other.agrees_with(root)))
            .ok_or(Unresolved::Unknowable)?;
        let tokens = tokenize(only.value.source.text(), only.value.span);
        if matches!(tokens.as_slice(), [word] if word.is_any(&["initial", "inherit", "unset", "revert", "revert-layer"]))
        {
            return Err(Unresolved::Unknowable);
        }
        self.depth += 1;
        let folded = self.fold(&tokens);
        self.depth -= 1;
        folded
    }

    /// The variables among those met so far that have no single value.
    pub(super) fn is_unfolded(&self, name: &Name) -> bool {
        self.folded.get(name).is_some_and(Result::is_err)
    }

    pub(super) fn reads_project(&self) -> bool {
        self.far.get().is_some()
    }

    /// The files whose definitions were consulted.
    pub(super) fn dependencies(&self) -> Vec<PathBuf> {
        let names = self.folded.keys().filter(|_| !self.project.settings.keep_variables);
        let defining =
            names.flat_map(|name| self.definitions(name)).map(|definition| definition.value.path().to_owned());
        let mut paths: Vec<_> = defining.collect();
        paths.extend(self.near.get().into_iter().flat_map(|(_, imports)| imports.iter().cloned()));
        paths.retain(|path| *path != self.file.source.path);
        paths.sort();
        paths.dedup();
        paths
    }
}
