//! The CSS that is made from other languages, kept for as long as all that went into it stays the same.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::compile;
use crate::compile::{Job, Scoping, Tools, Trouble};
use crate::project::{File, Files, Project, lock};
use crate::source::{Collage, Error, FileId, Language, Link, Source, read_text};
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
    /// Each file that it asked for, with the version that it got.
    requests: Vec<(Request, Option<FileId>)>,
}

/// How a compiler asks for a file.
enum Request {
    Import { url: String, from: PathBuf },
    Path(PathBuf),
}

type Slot = Arc<Mutex<Option<Arc<Compilation>>>>;

#[derive(Default)]
pub(super) struct Compilations(Mutex<FxHashMap<(PathBuf, Stage), Slot>>);

/// The CSS of a Sass or Less file, or of one style block of a component.
pub(crate) fn preprocessed(
    project: &Project,
    file: &File,
    block: Option<&StyleBlock>,
    files: &Files,
) -> Arc<Compilation> {
    let (source, language) = (&file.source, block.map_or(file.source.language, |block| block.language));
    let stage = Stage::Preprocess(block.map_or(0, |block| block.content.start));
    compiled(project, (file, 0), stage, language, files, &|job| {
        let excerpt = |prelude: &str| {
            let (mut collage, whole) =
                (Collage::default(), block.map_or(0..source.text().len(), |block| block.content.clone()));
            collage.write(prelude, source, whole.start..whole.start);
            collage.copy(source, whole);
            Arc::new(collage.finish(source.path.clone(), language))
        };
        let alone =
            compile::preprocess(Job { source: &if block.is_some() { excerpt("") } else { source.clone() }, ..job });
        match matches!(alone, Err(Trouble::Mistake(..))).then(|| injected_prelude(project, &source.path)).flatten() {
            Some(prelude) => compile::preprocess(Job { source: &excerpt(&prelude), ..job }),
            None => alone,
        }
    })
}

/// A CSS module with its `@value`s in place of their names.
pub(super) fn with_values(project: &Project, file: &File, files: &Files) -> Arc<Compilation> {
    compiled(project, (file, 0), Stage::ModuleValues, Language::Css, files, &|job| {
        Ok(compile::with_values(job.source, job.load))
    })
}

/// A CSS block of a component as a stylesheet of its own.
pub(super) fn excerpt(project: &Project, file: &File, block: &StyleBlock, files: &Files) -> Arc<Compilation> {
    compiled(project, (file, 0), Stage::Excerpt(block.content.start), Language::Css, files, &|job| {
        let mut collage = Collage::default();
        collage.copy(job.source, block.content.clone());
        Ok(collage.finish(job.source.path.clone(), Language::Css))
    })
}

/// `block` is the offset of the style block that the CSS comes from.
pub(super) fn scoped(project: &Project, css: &File, block: usize, scoping: Scoping, files: &Files) -> Arc<Compilation> {
    compiled(project, (css, 0), Stage::Scope(block, scoping), Language::Css, files, &|job| {
        Ok(compile::scoped(job.source, css.parts().first().map_or(&Tree::default(), |part| &part.tree), scoping))
    })
}

/// `version` counts the changes to whatever else than files the result depends on.
pub(super) fn compiled(
    project: &Project,
    (file, version): (&File, usize),
    stage: Stage,
    language: Language,
    files: &Files,
    compile: &dyn Fn(Job<'_>) -> Result<Source, Trouble>,
) -> Arc<Compilation> {
    let slot = lock(&project.lasting::<Compilations>().0).entry((file.source.path.clone(), stage)).or_default().clone();
    let mut slot = lock(&slot);
    if let Some(known) = &*slot
        && known.input == (file.source.id, version)
        && known.requests.iter().all(|(request, id)| {
            answer(project, request, language, files).and_then(Result::ok).map(|now| now.source.id) == *id
        })
    {
        return known.clone();
    }
    let requests = RefCell::new(Vec::new());
    let read = RefCell::new(Vec::new());
    let unreadable = RefCell::new(None);
    let ask = |request: Request| {
        let found = answer(project, &request, language, files).transpose().unwrap_or_else(|error| {
            unreadable.replace(Some(error));
            None
        });
        requests.borrow_mut().push((request, found.as_ref().map(|file| file.source.id)));
        read.borrow_mut().extend(found.clone());
        found.map(|file| file.source.clone())
    };
    let job = Job {
        source: &file.source,
        load: &|url, from| ask(Request::Import { url: url.to_owned(), from: from.to_owned() }),
        open: &|path| ask(Request::Path(path.to_owned())),
        system: &*project.system,
        sass: &files.sass,
        tools: tools_for(project, &file.source.path, files),
    };
    let css = match (compile(job), unreadable.into_inner()) {
        (Err(Trouble::NotFound(place, _)), Some(error)) => Err(Trouble::Unreadable(place, error)),
        (outcome, _) => outcome.map(File::new),
    };
    let input = (file.source.id, version);
    slot.insert(Arc::new(Compilation { css, read: read.into_inner(), input, requests: requests.into_inner() })).clone()
}

/// `None` if the file does not exist, or is not one that the compiler may have.
fn answer(project: &Project, request: &Request, language: Language, files: &Files) -> Option<Result<Arc<File>, Error>> {
    let (url, from) = match request {
        // Reading a file that is absent has the cache notice when it appears.
        Request::Path(path) => return files.get(path).ok().map(Ok),
        Request::Import { url, from } => (url, from),
    };
    let Link::Local(path) = project.resolve_import(url, from, language, files) else { return None };
    let may_be_read = match Language::of(&path) {
        Some(found) => found.is_stylesheet(),
        // Less takes any extension, as in Semantic UI's `theme.config`.
        None => language == Language::Less && project.may_search(&path, files),
    };
    (may_be_read && files.exists(&path)).then(|| files.get(&path))
}

/// `None` if the project's tools may not be run for this file.
fn tools_for<'a>(project: &'a Project, path: &'a Path, files: &'a Files) -> Option<Tools<'a>> {
    let is_trusted =
        project.trusted_folders.as_ref().is_none_or(|folders| folders.iter().any(|folder| path.starts_with(folder)));
    if project.settings.no_project_tools || !is_trusted {
        return None;
    }
    Some(Tools {
        runner: &files.runner,
        repository: project.package_search_top(path),
        less_javascript: project.settings.less_javascript,
    })
}

/// What a bundler's settings put before each stylesheet, if they give it as a plain string.
fn injected_prelude(project: &Project, stylesheet: &Path) -> Option<String> {
    let package = project.package_of(stylesheet)?;
    let names = ["vite", "nuxt", "astro", "svelte", "next", "vue", "webpack"];
    let paths = names.iter().flat_map(|tool| {
        ["ts", "js", "mjs", "mts", "cjs"].map(|extension| package.join(format!("{tool}.config.{extension}")))
    });
    paths.into_iter().find_map(|path| {
        let text = read_text(&*project.system, &path).ok()?;
        let (_, rest) = text.split_once("additionalData").or_else(|| text.split_once("prependData"))?;
        let rest = rest.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?.trim_start();
        let quote = rest.chars().next().filter(|quote| "\"'`".contains(*quote))?;
        let literal = rest[1..].split(quote).next().filter(|literal| !literal.contains("${"))?;
        Some(literal.replace("\\n", "\n").replace("\"./", &format!("\"{}/", package.display())) + "\n")
    })
}

/// A file itself, or the CSS that it compiles to.
pub(crate) fn css_of(project: &Project, file: &Arc<File>, files: &Files) -> Option<Arc<File>> {
    if file.source.language.is_preprocessed() {
        preprocessed(project, file, None, files).css.clone().ok()
    } else {
        Some(file.clone())
    }
}
