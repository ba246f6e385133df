//! The open documents, and what is known about each until something changes.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use gen_lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, TextDocumentContentChangeEvent};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::last_complete::Complete;
use super::positions::Positions;
use crate::check;
use crate::diagnostic::Diagnostic;
use crate::findings::Baselines;
use crate::project::{File, Inputs, Workspace};
use crate::report::swatches::{Swatch, swatches};
use crate::settings::CheckOptions;
use crate::source::{Edit, Error, Format, Language, Limit, Source, absolute, file_url, path_of_url, url_path};

/// A check that takes longer than this is felt while typing.
const SLOW_CHECK: Duration = Duration::from_millis(50);
const MOST_SAMPLED_FINDINGS: usize = 16;

/// The state of one editor: its folders, its open documents and the project around them.
pub(super) struct Session {
    pub workspace: Workspace,
    pub positions: Positions,
    /// By the editor's URI.
    documents: BTreeMap<String, OpenDocument>,
    folders: Vec<PathBuf>,
    /// The files that were edited since the other documents last heard of edits. The latest comes last.
    edited: Vec<Arc<File>>,
    /// The edited documents that define tokens, until the files that use those have been checked.
    pub with_unchecked_dependents: BTreeSet<String>,
    /// For each document, its diagnostics from when it last compiled or parsed.
    pub last_complete: BTreeMap<String, Complete>,
    /// Whether a document has been affected by a change that the editor did not make in it.
    hints_are_stale: bool,
    /// The errors that have been reported. Each is shown once, and again only after the disk has changed.
    errors: Vec<Error>,
    shown_error_count: usize,
}

/// A file as the editor has it.
pub(super) struct OpenDocument {
    pub file: Arc<File>,
    /// The editor's count of changes.
    pub version: i32,
    /// The files that the latest findings came from.
    dependencies: FxHashSet<OsString>,
    published: Published,
    /// Set if its latest whole check was slow, or was stopped: the files that the known findings show in.
    sample: Option<Vec<PathBuf>>,
    cache: Cache,
}

/// How much of a document's current diagnostics the editor has. The server sees to the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Published {
    Nothing,
    /// Those from a few uses of its components, or none as its check was stopped.
    Part,
    All,
}

/// A check that is due.
pub(super) struct Due {
    pub uri: String,
    pub listing: Listing,
    /// Whether another document is waiting for its first result.
    pub has_queue: bool,
}

/// The results for a document that are still current.
#[derive(Default)]
struct Cache {
    failures: Option<Rc<[Diagnostic]>>,
    sample: Option<Rc<[Diagnostic]>>,
    all_pairs: Option<Rc<[Diagnostic]>>,
    swatches: Option<Rc<[Swatch]>>,
}

/// Which findings a request needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    /// The errors and warnings that no baseline suppresses.
    Failures,
    /// The same, from a few uses of the document's components.
    Sample,
    /// Also the pairs that pass, that are undecided, or that a baseline knows.
    AllPairs,
}

impl Cache {
    fn findings(&mut self, listing: Listing) -> &mut Option<Rc<[Diagnostic]>> {
        match listing {
            Listing::Failures => &mut self.failures,
            Listing::Sample => &mut self.sample,
            Listing::AllPairs => &mut self.all_pairs,
        }
    }
}

impl Session {
    pub(super) fn new(workspace: Workspace, positions: Positions) -> Self {
        Self {
            workspace,
            positions,
            documents: BTreeMap::new(),
            folders: Vec::new(),
            edited: Vec::new(),
            with_unchecked_dependents: BTreeSet::new(),
            last_complete: BTreeMap::new(),
            hints_are_stale: false,
            errors: Vec::new(),
            shown_error_count: 0,
        }
    }

    pub(super) fn document(&self, uri: &str) -> Option<&OpenDocument> {
        self.documents.get(uri)
    }

    /// The URI of a file, in the editor's own spelling if it has the file open.
    pub(super) fn uri_of(&self, path: &Path) -> String {
        match self.documents.iter().find(|(_, document)| document.file.source.path == path) {
            Some((uri, _)) => uri.clone(),
            None => file_url(path),
        }
    }

    /// Each argument is a list of the protocol's workspace folders, or null.
    pub(super) fn change_folders(&mut self, added: &Value, removed: &Value) {
        let removed = paths_of_folders(removed);
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(paths_of_folders(added));
        self.workspace.set_editor_folders(self.folders.clone());
        self.invalidate(|_| true);
    }

    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        let uri = item.uri.0;
        let language_id = serde_json::json!(item.language_id);
        let language_id = language_id.as_str().unwrap_or_default();
        let path = path_of_url(&uri).unwrap_or_else(|| path_of_untitled(&uri, language_id));
        let language = language_of(&path, language_id);
        self.look_at_disk();
        self.set_text(uri, item.version, Source::from_text(path, language, item.text));
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.text_document_identifier.uri.0;
        let Some(document) = self.documents.get(&uri) else { return };
        let old = &*document.file.source;
        let with_text = |text: String| Source::from_text(old.path.clone(), old.language, text);
        // The range of each change counts in the text that the one before has left.
        let mut latest: Option<Source> = None;
        for change in params.content_changes {
            let text = match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => {
                    let source = latest.as_ref().unwrap_or(old);
                    let range = self.positions.span(source, part.range).range();
                    source.edited_text(&[Edit { range, text: part.text }])
                }
            };
            latest = Some(with_text(text));
        }
        let source = latest.unwrap_or_else(|| with_text(old.text().to_owned()));
        let may_define_tokens =
            source.language.is_preprocessed() || (source.language == Language::Css && source.text().contains("--"));
        if may_define_tokens {
            self.with_unchecked_dependents.insert(uri.clone());
        }
        self.set_text(uri, params.text_document.version, source);
    }

    fn set_text(&mut self, uri: String, version: i32, source: Source) {
        let file = File::new(source);
        self.workspace.set_overlay(&file.source.path, Some(file.clone()));
        self.edited.retain(|earlier| earlier.source.path != file.source.path);
        self.edited.push(file.clone());
        let (dependencies, sample) =
            self.documents.remove(&uri).map(|old| (old.dependencies, old.sample)).unwrap_or_default();
        let document = OpenDocument {
            file,
            version,
            dependencies,
            published: Published::Nothing,
            sample,
            cache: Cache::default(),
        };
        self.documents.insert(uri, document);
    }

    /// To the other documents, closing one is an edit from its unsaved text to the saved one.
    pub(super) fn close(&mut self, uri: &str) {
        let Some(closed) = self.documents.remove(uri) else { return };
        self.last_complete.remove(uri);
        self.workspace.set_overlay(&closed.file.source.path, None);
        // The document may never have been saved.
        if let Ok(saved) = self.workspace.files.get(&closed.file.source.path) {
            self.edited.push(saved);
        }
        self.edited.push(closed.file);
    }

    /// Notices every change on the disk.
    pub(super) fn look_at_disk(&mut self) {
        if !self.workspace.refresh().is_empty() {
            self.errors.clear();
            self.shown_error_count = 0;
            self.invalidate(|_| true);
        }
    }

    /// Forgets the results of the affected documents, so that they are checked and published again.
    fn invalidate(&mut self, is_affected: impl Fn(&OpenDocument) -> bool) {
        for document in self.documents.values_mut().filter(|document| is_affected(document)) {
            self.hints_are_stale |= document.published != Published::Nothing;
            document.published = Published::Nothing;
            document.cache = Cache::default();
        }
    }

    /// Invalidates the documents that the edited files affect. That needs those parsed, so it is not done on each edit.
    fn propagate_edits(&mut self) {
        for file in std::mem::take(&mut self.edited) {
            // Any document may borrow a token, without depending on its file so far.
            let is_shared =
                file.source.language == Language::Tokens || file.sheets().iter().any(|sheet| sheet.shares_anything());
            self.invalidate(|document| {
                let is_other = !Arc::ptr_eq(&document.file, &file);
                is_other && (is_shared || document.dependencies.contains(file.source.path.as_os_str()))
            });
        }
    }

    pub(super) fn has_unpublished(&self) -> bool {
        !self.edited.is_empty()
            || !self.with_unchecked_dependents.is_empty()
            || self.documents.values().any(|document| document.published != Published::All)
    }

    /// The next check, whose result then counts as published. The document that is being typed in goes first.
    pub(super) fn take_due(&mut self) -> Option<Due> {
        let latest = self.edited.last().cloned();
        self.propagate_edits();
        let is_latest = |document: &OpenDocument| latest.as_ref().is_some_and(|file| Arc::ptr_eq(file, &document.file));
        let waiting = self.documents.iter_mut().filter(|(_, document)| document.published != Published::All);
        let (uri, document) = waiting.min_by_key(|(_, document)| (document.published, !is_latest(document)))?;
        let takes_sample = document.published == Published::Nothing
            && document.sample.is_some()
            && document.file.source.language.is_component();
        document.published = if takes_sample { Published::Part } else { Published::All };
        let uri = uri.clone();
        let has_queue = self.documents.values().any(|other| other.published == Published::Nothing);
        Some(Due { uri, listing: if takes_sample { Listing::Sample } else { Listing::Failures }, has_queue })
    }

    /// Has a document whose check was stopped checked again, after the others.
    pub(super) fn put_off(&mut self, uri: &str) {
        if let Some(document) = self.documents.get_mut(uri) {
            document.published = document.published.min(Published::Part);
        }
    }

    /// Whether the editor should fetch inlay hints again. It is true once for each change.
    pub(super) fn take_hints_are_stale(&mut self) -> bool {
        std::mem::take(&mut self.hints_are_stale)
    }

    /// Has an error shown to the user, unless it has been already.
    pub(super) fn report(&mut self, error: Error) {
        if !self.errors.contains(&error) {
            self.errors.push(error);
        }
    }

    /// The reported errors that have not been shown yet, which then count as shown.
    pub(super) fn take_new_errors(&mut self) -> Vec<Error> {
        let new = self.errors[self.shown_error_count..].to_vec();
        self.shown_error_count = self.errors.len();
        new
    }

    /// Reports an error, and goes on with an empty result.
    pub(super) fn or_report<T: Default>(&mut self, result: Result<T, Error>) -> T {
        result.unwrap_or_else(|error| {
            self.report(error);
            T::default()
        })
    }

    /// The document as the one input of a run. That has no files if the settings exclude the document.
    pub(super) fn inputs(&mut self, uri: &str) -> Option<Inputs> {
        self.propagate_edits();
        let document = self.documents.get(uri)?;
        let source = document.file.source.clone();
        let changed = self.workspace.refresh_known(|path| document.dependencies.contains(path.as_os_str()));
        if !changed.is_empty() {
            self.invalidate(|_| true);
        }
        let inputs = match Limit::FileSize.check(source.text().len()) {
            Ok(()) => self.workspace.inputs(std::slice::from_ref(&source.path)),
            Err(limit) => Err(Error::at(&source.path, limit)),
        };
        let mut inputs = self.or_report(inputs);
        // An editor cannot tell token files from other JSON, so it sends both.
        if Format::of(&source.path) != Some(Format::Json) {
            inputs.refuse_unusable_arguments();
        }
        let settings_error = inputs.files.first().and_then(|input| input.project.settings_error.as_ref());
        for error in settings_error.into_iter().chain(&inputs.errors) {
            self.report(error.clone());
        }
        Some(inputs)
    }

    /// The baselines of the inputs' projects, or none if one cannot be read.
    pub(super) fn baselines(&mut self, inputs: &Inputs) -> Baselines {
        self.or_report(Baselines::of_projects(inputs))
    }

    /// What `check` finds for a document. `None` if the document is not open, or the check was stopped.
    pub(super) fn findings(&mut self, uri: &str, listing: Listing) -> Option<Rc<[Diagnostic]>> {
        let mut inputs = self.inputs(uri)?;
        let document = self.documents.get_mut(uri)?;
        if let Some(cached) = document.cache.findings(listing) {
            return Some(cached.clone());
        }
        if listing == Listing::Sample {
            inputs.sampled_uses.clone_from(&document.sample);
        }
        let baselines = match listing {
            Listing::Failures | Listing::Sample => self.baselines(&inputs),
            Listing::AllPairs => Baselines::default(),
        };
        let options = CheckOptions { all: listing == Listing::AllPairs, ..CheckOptions::default() };
        let start = Instant::now();
        let checked = check::check(&self.workspace, &inputs, &baselines, options);
        let is_slow = start.elapsed() > SLOW_CHECK;
        let document = self.documents.get_mut(uri)?;
        if self.workspace.files.cancellation.is_cancelled() {
            if is_slow {
                document.sample.get_or_insert_default();
            }
            return None;
        }
        let findings: Rc<[Diagnostic]> = checked.report.diagnostics.into();
        if listing == Listing::Failures {
            document.sample = if is_slow { Some(files_showing(&findings)) } else { None };
        }
        if listing != Listing::Sample {
            document.dependencies = checked.dependencies.into_iter().map(OsString::from).collect();
        }
        *document.cache.findings(listing) = Some(findings.clone());
        Some(findings)
    }

    /// The colors in a document. `None` if the document is not open.
    pub(super) fn swatches(&mut self, uri: &str) -> Option<Rc<[Swatch]>> {
        let inputs = self.inputs(uri)?;
        let OpenDocument { file, cache, .. } = self.documents.get_mut(uri)?;
        let resolve = || match inputs.files.first() {
            Some(input) => swatches(file, &input.project, &self.workspace.files).into(),
            None => Rc::default(),
        };
        Some(cache.swatches.get_or_insert_with(resolve).clone())
    }
}

/// The files in which the first findings show, or get their colors. A sample with those keeps them from flickering.
fn files_showing(findings: &[Diagnostic]) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for finding in findings.iter().take(MOST_SAMPLED_FINDINGS) {
        let related = finding.related.iter().map(|related| &related.place);
        paths.extend(finding.details.elements.first().into_iter().chain(related).map(|place| place.path().to_owned()));
    }
    paths
}

/// The paths of those of the protocol's workspace folders that are on the disk.
fn paths_of_folders(folders: &Value) -> Vec<PathBuf> {
    let Some(folders) = folders.as_array() else { return Vec::new() };
    folders.iter().filter_map(|folder| path_of_url(folder["uri"].as_str()?)).collect()
}

/// A document that is no file gets a folder of its own, so that it is in no project. The readers of components go by
/// the extension, so it gets one too.
fn path_of_untitled(uri: &str, language_id: &str) -> PathBuf {
    let mut path = absolute(&Path::new("/unsaved").join(url_path(uri).replace('/', "_")));
    let extension = match language_id {
        "javascript" | "javascriptreact" => "jsx",
        "typescript" => "ts",
        "typescriptreact" => "tsx",
        other => other,
    };
    if Language::of(&path).is_none() && Language::from_name(extension).is_some() {
        path.add_extension(extension);
    }
    path
}

/// The extension decides, as it does for `check`. Without a known one, the editor's name for the language does.
fn language_of(path: &Path, language_id: &str) -> Language {
    if let Some(language) = Language::of(path).or(Language::from_name(language_id)) {
        return language;
    }
    // Editors have names such as `tailwindcss` for dialects of CSS.
    if language_id.is_empty() || language_id.contains("css") { Language::Css } else { Language::Unread }
}
