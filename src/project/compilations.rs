//! The CSS that is made from other languages, kept for as long as all that went into it stays the same.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::{File, Files, Project, lock};
use crate::compile::{self, Job, Scoping, Trouble};
use crate::source::{Collage, FileId, Language, Link, Source, read_text};
use crate::syntax::{StyleBlock, Tree};

/// What is done to a file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// With the offset of the style block, in a component.
    Preprocess(usize),
    ModuleValues,
    Excerpt(usize),
    Tailwind(usize),
    Scope(usize, Scoping),
}

pub(crate) struct Compilation {
    pub css: Result<Arc<File>, Trouble>,
    /// The files that it loaded.
    pub read: Vec<Arc<File>>,
    input: (FileId, usize),
    /// Each import with its importer, and the version of the file that it led to.
    imports: Vec<(String, PathBuf, Option<FileId>)>,
}

type Slot = Arc<Mutex<Option<Arc<Compilation>>>>;

#[derive(Default)]
pub(super) struct Compilations(Mutex<FxHashMap<(PathBuf, Stage), Slot>>);

impl Project {
    /// The CSS of a Sass or Less file, or of one style block of a component.
    pub(crate) fn preprocessed(&self, file: &File, block: Option<&StyleBlock>, files: &Files) -> Arc<Compilation> {
        let (source, language) = (&file.source, block.map_or(file.source.language, |block| block.language));
        let stage = Stage::Preprocess(block.map_or(0, |block| block.content.start));
        self.compiled((file, 0), stage, language, files, &|job| {
            let excerpt = |prelude: &str| {
                let (mut collage, whole) =
                    (Collage::default(), block.map_or(0..source.text().len(), |block| block.content.clone()));
                collage.write(prelude, source, whole.start..whole.start);
                collage.copy(source, whole);
                Arc::new(collage.finish(source.path.clone(), language))
            };
            let alone =
                compile::preprocess(Job { source: &if block.is_some() { excerpt("") } else { source.clone() }, ..job });
            match matches!(alone, Err(Trouble::Mistake(..))).then(|| injected_prelude(&source.path)).flatten() {
                Some(prelude) => compile::preprocess(Job { source: &excerpt(&prelude), ..job }),
                None => alone,
            }
        })
    }

    /// A CSS module with its `@value`s in place of their names.
    pub(super) fn with_values(&self, file: &File, files: &Files) -> Arc<Compilation> {
        self.compiled((file, 0), Stage::ModuleValues, Language::Css, files, &|job| {
            Ok(compile::with_values(job.source, job.load))
        })
    }

    /// A CSS block of a component as a stylesheet of its own.
    pub(super) fn excerpt(&self, file: &File, block: &StyleBlock, files: &Files) -> Arc<Compilation> {
        self.compiled((file, 0), Stage::Excerpt(block.content.start), Language::Css, files, &|job| {
            let mut collage = Collage::default();
            collage.copy(job.source, block.content.clone());
            Ok(collage.finish(job.source.path.clone(), Language::Css))
        })
    }

    /// `block` is the offset of the style block that the CSS comes from.
    pub(super) fn scoped(&self, css: &File, block: usize, scoping: Scoping, files: &Files) -> Arc<Compilation> {
        self.compiled((css, 0), Stage::Scope(block, scoping), Language::Css, files, &|job| {
            Ok(compile::scoped(job.source, css.parts().first().map_or(&Tree::default(), |part| &part.tree), scoping))
        })
    }

    /// `version` counts the changes to whatever else than files the result depends on.
    pub(super) fn compiled(
        &self,
        (file, version): (&File, usize),
        stage: Stage,
        language: Language,
        files: &Files,
        compile: &dyn Fn(Job<'_>) -> Result<Source, Trouble>,
    ) -> Arc<Compilation> {
        let find = |url: &str, from: &Path| match self.resolve_import(url, from, language, files) {
            Link::Local(path) => files.exists(&path).then(|| files.get(&path).ok()).flatten(),
            Link::Remote => None,
        };
        let slot = lock(&self.compilations.0).entry((file.source.path.clone(), stage)).or_default().clone();
        let mut slot = lock(&slot);
        let is_current = |known: &&Arc<Compilation>| {
            known.input == (file.source.id, version)
                && known.imports.iter().all(|(url, from, id)| find(url, from).map(|now| now.source.id) == *id)
        };
        if let Some(known) = slot.as_ref().filter(is_current) {
            return known.clone();
        }
        let (imports, read) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
        let load = |url: &str, from: &Path| {
            let found = find(url, from);
            imports.borrow_mut().push((url.to_owned(), from.to_owned(), found.as_ref().map(|file| file.source.id)));
            read.borrow_mut().extend(found.clone());
            found.map(|file| file.source.clone())
        };
        let runner = (!self.settings.no_project_tools).then_some(&files.runner);
        let css = compile(Job { source: &file.source, load: &load, runner }).map(File::new);
        slot.insert(Arc::new(Compilation {
            css,
            read: read.into_inner(),
            input: (file.source.id, version),
            imports: imports.into_inner(),
        }))
        .clone()
    }
}

/// What a bundler's settings put before each stylesheet, if they give it as a plain string.
fn injected_prelude(stylesheet: &Path) -> Option<String> {
    let package = stylesheet.ancestors().find(|above| above.join("package.json").is_file())?;
    let names = ["vite", "nuxt", "astro", "svelte", "next", "vue", "webpack"];
    let paths = names.iter().flat_map(|tool| {
        ["ts", "js", "mjs", "mts", "cjs"].map(|extension| package.join(format!("{tool}.config.{extension}")))
    });
    paths.filter(|path| path.is_file()).find_map(|path| {
        let text = read_text(&path).ok()?;
        let (_, rest) = text.split_once("additionalData").or_else(|| text.split_once("prependData"))?;
        let rest = rest.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?.trim_start();
        let quote = rest.chars().next().filter(|quote| "\"'`".contains(*quote))?;
        let literal = rest[1..].split(quote).next().filter(|literal| !literal.contains("${"))?;
        Some(literal.replace("\\n", "\n").replace("\"./", &format!("\"{}/", package.display())) + "\n")
    })
}
