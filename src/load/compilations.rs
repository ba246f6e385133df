//! Keeps the CSS that is made from other languages, for as long as all that went into it stays the same.
//!
//! A compiler gets its files only by asking. Each request is noted with the version that it got, and the result holds
//! while every request still gets that version. A list of paths on disk would not do: an editor's unsaved text is not
//! there, and a new file can take over an import from the one that was read.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::context::LoadContext;
use crate::compile::tailwind::Purpose;
use crate::compile::{CompileError, Job, Scoping};
use crate::project::{File, lock};
use crate::source::{Error, FileId, Format, Language, Source};

/// What is done to a file. `block` is the offset of the style block that it is done to, or 0 for a whole stylesheet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// Sass or Less to CSS.
    Preprocess {
        block: usize,
    },
    /// The `@value`s of a CSS module are put in place of their names.
    ModuleValues,
    /// A CSS block is cut out of its markup.
    Extract {
        block: usize,
    },
    Tailwind {
        block: usize,
        purpose: Purpose,
    },
    /// UnoCSS generates its classes. The file is its configuration.
    UnoCss,
    /// Selectors are tied to one component.
    Scope {
        block: usize,
        scoping: Scoping,
    },
}

/// One stage of one file, with all that its result depends on beside the files that the compiler asks for.
#[derive(Clone, Copy)]
pub(super) struct Task<'t> {
    pub input: &'t File,
    pub stage: Stage,
    /// The language by whose rules imports are resolved.
    pub language: Language,
    /// How many classes Tailwind or UnoCSS is given. The list of them only grows, so the count stands for the list.
    pub class_count: usize,
}

impl<'t> Task<'t> {
    /// A stage whose input is CSS, and that is given no classes.
    pub(super) fn on_css(input: &'t File, stage: Stage) -> Self {
        Self { input, stage, language: Language::Css, class_count: 0 }
    }
}

/// The result of a [`Task`].
pub(crate) struct Compilation {
    pub css: Result<Arc<File>, CompileError>,
    /// The files that the compiler asked for and got.
    pub read: Vec<Arc<File>>,
    /// Why it had to go on without some imports that exist. The one that stopped it is in `css` instead.
    pub(super) unreadable_imports: Vec<Error>,
    input: FileId,
    class_count: usize,
    requests: Vec<(Request, Version)>,
}

/// How a compiler asks for a file.
enum Request {
    Import {
        url: String,
        from: PathBuf,
    },
    /// A file that the result depends on if it exists, such as a tool's configuration.
    Path(PathBuf),
}

/// What a [`Request`] comes to.
enum Response {
    File(Arc<File>),
    /// There is no such file, or it is not one that the compiler may have.
    Absent,
    Unreadable(Error),
}

/// Tells one [`Response`] from another, without keeping the file.
#[derive(PartialEq, Eq)]
enum Version {
    File(FileId),
    Absent,
    Unreadable,
}

impl Response {
    fn version(&self) -> Version {
        match self {
            Self::File(file) => Version::File(file.source.id),
            Self::Absent => Version::Absent,
            Self::Unreadable(_) => Version::Unreadable,
        }
    }
}

/// The latest result of one task. It is locked while a compiler runs, so that other threads wait for that result.
type Slot = Arc<Mutex<Option<Arc<Compilation>>>>;

/// A project's compilations. They outlive changes to its files, as most changes reach few of them.
#[derive(Default)]
struct Compilations(Mutex<FxHashMap<(PathBuf, Stage), Slot>>);

/// Turns the source of a job into CSS.
type Compiler<'c> = &'c dyn Fn(Job<'_>) -> Result<Source, CompileError>;

/// The earlier result of a task if that still holds, and else a new one from `compiler`.
pub(super) fn compile_cached(context: LoadContext<'_>, task: Task<'_>, compiler: Compiler<'_>) -> Arc<Compilation> {
    let key = (task.input.source.path.clone(), task.stage);
    let slot = lock(&context.project.lasting::<Compilations>().0).entry(key).or_default().clone();
    let mut latest = lock(&slot);
    if let Some(known) = &*latest
        && still_holds(context, task, known)
    {
        return known.clone();
    }
    latest.insert(Arc::new(run_compiler(context, task, compiler))).clone()
}

fn still_holds(context: LoadContext<'_>, task: Task<'_>, known: &Compilation) -> bool {
    let is_same_task = known.input == task.input.source.id && known.class_count == task.class_count;
    let gets_the_same =
        |(request, version): &(Request, Version)| respond(context, request, task.language).version() == *version;
    is_same_task && known.requests.iter().all(gets_the_same)
}

/// What a running compiler has asked for so far.
#[derive(Default)]
struct RequestLog {
    requests: Vec<(Request, Version)>,
    read: Vec<Arc<File>>,
    unreadable: Vec<Error>,
}

impl RequestLog {
    /// Notes a request, and gives the text for the compiler.
    fn serve(&mut self, context: LoadContext<'_>, request: Request, language: Language) -> Option<Arc<Source>> {
        let response = respond(context, &request, language);
        if let (Response::Absent, Request::Import { url, from }) = (&response, &request) {
            context.project.watch_for_package(url, from, context.files);
        }
        self.requests.push((request, response.version()));
        match response {
            Response::File(file) => {
                let source = file.source.clone();
                self.read.push(file);
                Some(source)
            }
            Response::Unreadable(error) => {
                self.unreadable.push(error);
                None
            }
            Response::Absent => None,
        }
    }
}

fn run_compiler(context: LoadContext<'_>, task: Task<'_>, compiler: Compiler<'_>) -> Compilation {
    let source = &task.input.source;
    let log = RefCell::new(RequestLog::default());
    let serve = |request: Request| log.borrow_mut().serve(context, request, task.language);
    let outcome = compiler(Job {
        source,
        load: &|url, from| serve(Request::Import { url: url.to_owned(), from: from.to_owned() }),
        open: &|path| serve(Request::Path(path.to_owned())),
        system: &*context.project.system,
        sass: &context.files.sass,
        tools: context.project.permitted_tools(&source.path, context.files),
    });
    let RequestLog { requests, read, mut unreadable } = log.into_inner();
    let css = match outcome {
        Ok(css) => Ok(File::new(css)),
        // A compiler cannot tell a file that is absent from one that we could not read.
        Err(CompileError::NotFound(place, url)) => match unreadable.pop() {
            Some(error) => Err(CompileError::Unreadable(place, error)),
            None => Err(CompileError::NotFound(place, url)),
        },
        Err(other) => Err(other),
    };
    Compilation { css, read, unreadable_imports: unreadable, input: source.id, class_count: task.class_count, requests }
}

fn respond(context: LoadContext<'_>, request: &Request, language: Language) -> Response {
    match request {
        Request::Import { url, from } => respond_to_import(context, url, from, language),
        // A tool reads such a file itself, and it need not be text. The cache notices when it appears or changes.
        Request::Path(path) => context.files.get_for_search(path).map_or(Response::Absent, Response::File),
    }
}

fn respond_to_import(context: LoadContext<'_>, url: &str, from: &Path, language: Language) -> Response {
    let Some(path) = context.imported_path(url, from, language) else { return Response::Absent };
    let may_be_read = match Language::of(&path) {
        _ if language == Language::Tokens => Format::of(&path) == Some(Format::Json),
        Some(found) => found.is_stylesheet(),
        // Less takes any extension, as in Semantic UI's `theme.config`.
        None => language == Language::Less && context.project.may_search(&path, context.files),
    };
    if !may_be_read || !context.files.exists(&path) {
        return Response::Absent;
    }
    match context.files.get(&path) {
        Ok(file) => Response::File(file),
        Err(error) => Response::Unreadable(error),
    }
}
