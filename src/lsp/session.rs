//! The open documents, and what is known about each until something changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use gen_lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, TextDocumentContentChangeEvent};
use serde_json::Value;

use super::positions::Positions;
use super::swatches::Swatch;
use crate::check;
use crate::diagnostic::Diagnostic;
use crate::findings::{BaselineMode, Baselines};
use crate::project::{File, Inputs, Overrides, Workspace};
use crate::settings::CheckOptions;
use crate::source::{Edit, Error, Language, Os, Source, Unit, absolute, file_url, path_of_url, url_path};

pub(super) struct Document {
    pub file: Arc<File>,
    pub version: i32,
    /// The files that its latest findings came from.
    dependencies: Vec<PathBuf>,
    is_published: bool,
    known: Known,
}

#[derive(Default)]
struct Known {
    /// Without and with the pairs that pass.
    findings: [Option<Rc<[Diagnostic]>>; 2],
    swatches: Option<Rc<[Swatch]>>,
}

pub(super) struct Session {
    pub workspace: Workspace,
    pub positions: Positions,
    pub can_refresh_hints: bool,
    documents: BTreeMap<String, Document>,
    folders: Vec<PathBuf>,
    /// Edited since the other documents were last told.
    edited: Vec<Arc<File>>,
    hints_are_stale: bool,
    /// Each trouble is shown once, and again only after the disk has changed.
    complaints: Vec<(Error, bool)>,
}

impl Session {
    pub(super) fn new(unit: Unit, overrides: Overrides) -> Self {
        let (documents, folders, edited, complaints) = Default::default();
        let workspace = Workspace::for_editor(Arc::new(Os), overrides);
        Self {
            workspace,
            positions: Positions(unit),
            can_refresh_hints: false,
            documents,
            folders,
            edited,
            hints_are_stale: false,
            complaints,
        }
    }

    pub(super) fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.get(uri)
    }

    /// The client's own spelling of a file's address, if it has the file open.
    pub(super) fn uri_of(&self, path: &Path) -> String {
        self.documents
            .iter()
            .find(|(_, document)| document.file.source.path == path)
            .map_or_else(|| file_url(path), |(uri, _)| uri.clone())
    }

    pub(super) fn change_folders(&mut self, added: &Value, removed: &Value) {
        let paths = |folders: &Value| {
            folders
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|folder| path_of_url(folder["uri"].as_str()?))
                .collect::<Vec<_>>()
        };
        let removed = paths(removed);
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(paths(added));
        self.workspace.set_editor_folders(self.folders.clone());
        self.outdate(|_| true);
    }

    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        // A document that is no file gets a folder of its own, so that it is in no project.
        let path = path_of_url(&item.uri.0)
            .unwrap_or_else(|| absolute(&Path::new("/unsaved").join(url_path(&item.uri.0).replace('/', "_"))));
        let id = serde_json::to_value(&item.language_id).unwrap_or_default();
        let name = id.as_str().unwrap_or_default();
        let otherwise = if name.is_empty() || name.contains("css") { Language::Css } else { Language::Unread };
        let language = Language::of(&path).or(Language::from_name(name)).unwrap_or(otherwise);
        self.look_at_disk();
        self.set_text(item.uri.0, item.version, Source::from_text(path, language, item.text));
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.text_document_identifier.uri.0;
        let Some(old) = self.documents.get(&uri).map(|document| document.file.source.clone()) else { return };
        let mut latest: Option<Source> = None;
        for change in params.content_changes {
            let source = latest.as_ref().unwrap_or(&old);
            let text = match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => source
                    .edited_text(&[Edit { range: self.positions.span(source, part.range).range(), text: part.text }]),
            };
            latest = Some(Source::from_text(old.path.clone(), old.language, text));
        }
        let unchanged = || Source::from_text(old.path.clone(), old.language, old.text().to_owned());
        self.set_text(uri, params.text_document.version, latest.unwrap_or_else(unchanged));
    }

    fn set_text(&mut self, uri: String, version: i32, source: Source) {
        let file = File::new(source);
        self.workspace.set_overlay(&file.source.path, Some(file.clone()));
        self.edited.retain(|earlier| earlier.source.path != file.source.path);
        self.edited.push(file.clone());
        let dependencies = self.documents.remove(&uri).map(|old| old.dependencies).unwrap_or_default();
        self.documents
            .insert(uri, Document { file, version, dependencies, is_published: false, known: Known::default() });
    }

    pub(super) fn close(&mut self, uri: &str) {
        if let Some(closed) = self.documents.remove(uri) {
            self.workspace.set_overlay(&closed.file.source.path, None);
            self.edited.extend(self.workspace.files.get(&closed.file.source.path));
            self.edited.push(closed.file);
        }
    }

    pub(super) fn look_at_disk(&mut self) {
        if !self.workspace.refresh().is_empty() {
            self.complaints.clear();
            self.outdate(|_| true);
        }
    }

    fn outdate(&mut self, pick: impl Fn(&Document) -> bool) {
        for document in self.documents.values_mut().filter(|document| pick(document)) {
            self.hints_are_stale |= document.is_published;
            (document.is_published, document.known) = (false, Known::default());
        }
    }

    /// Tells the other documents of edits. It waits until now, as it has to parse what was edited.
    fn spread_edits(&mut self) {
        for file in std::mem::take(&mut self.edited) {
            let is_shared = file.sheets().iter().any(|sheet| sheet.shares_anything());
            self.outdate(|other| {
                !Arc::ptr_eq(&other.file, &file) && (is_shared || other.dependencies.contains(&file.source.path))
            });
        }
    }

    pub(super) fn has_unpublished(&self) -> bool {
        !self.edited.is_empty() || self.documents.values().any(|document| !document.is_published)
    }

    /// The next document to publish, the one being typed in first.
    pub(super) fn take_unpublished(&mut self) -> Option<String> {
        let latest = self.edited.last().cloned();
        self.spread_edits();
        let waiting = self.documents.iter_mut().filter(|(_, document)| !document.is_published);
        let (uri, document) = waiting
            .max_by_key(|(_, document)| latest.as_ref().is_some_and(|file| Arc::ptr_eq(file, &document.file)))?;
        document.is_published = true;
        Some(uri.clone())
    }

    pub(super) fn take_hint_refresh(&mut self) -> bool {
        std::mem::take(&mut self.hints_are_stale) && self.can_refresh_hints
    }

    pub(super) fn take_complaints(&mut self) -> Vec<Error> {
        self.complaints
            .iter_mut()
            .filter_map(|(error, is_shown)| (!std::mem::replace(is_shown, true)).then(|| error.clone()))
            .collect()
    }

    pub(super) fn complain(&mut self, error: Error) {
        if self.complaints.iter().all(|(known, _)| *known != error) {
            self.complaints.push((error, false));
        }
    }

    /// The document as the one input of a run; without files if the settings exclude it.
    pub(super) fn inputs(&mut self, uri: &str) -> Option<Inputs> {
        self.spread_edits();
        let document = self.documents.get(uri)?;
        let (path, size) = (document.file.source.path.clone(), document.file.source.text().len());
        if !self.workspace.refresh_known(|changed| document.dependencies.iter().any(|used| used == changed)).is_empty()
        {
            self.outdate(|_| true);
        }
        let within_limit = crate::source::Limit::FileSize.check(size).map_err(|limit| Error::at(&path, limit));
        let mut inputs = within_limit
            .and_then(|()| self.workspace.inputs(&[path]))
            .map_err(|error| self.complain(error))
            .unwrap_or_default();
        inputs.refuse_unusable_arguments();
        let broken_settings = inputs.files.first().and_then(|input| input.project.settings_error.clone());
        broken_settings.into_iter().chain(inputs.errors.iter().cloned()).for_each(|error| self.complain(error));
        Some(inputs)
    }

    /// None of them, if one cannot be read.
    pub(super) fn baselines(&mut self, inputs: &Inputs) -> Baselines {
        Baselines::open(inputs, None, BaselineMode::ReportNew).map_err(|error| self.complain(error)).unwrap_or_default()
    }

    /// What `check` finds for a document; with `all`, also the pairs that pass or are undecided.
    pub(super) fn findings(&mut self, uri: &str, all: bool) -> Option<Rc<[Diagnostic]>> {
        let inputs = self.inputs(uri)?;
        if let Some(known) = &self.documents.get(uri)?.known.findings[usize::from(all)] {
            return Some(known.clone());
        }
        let baselines = if all { Baselines::default() } else { self.baselines(&inputs) };
        let checked = check::check(&self.workspace, &inputs, &baselines, CheckOptions::new(false, all));
        let document = self.documents.get_mut(uri)?;
        document.dependencies = checked.dependencies;
        Some(document.known.findings[usize::from(all)].insert(checked.report.diagnostics.into()).clone())
    }

    pub(super) fn swatches(&mut self, uri: &str) -> Option<Rc<[Swatch]>> {
        let inputs = self.inputs(uri)?;
        let Document { file, known, .. } = self.documents.get_mut(uri)?;
        let resolve = || {
            inputs
                .files
                .first()
                .map(|input| super::swatches::swatches(file, &input.project, &self.workspace.files))
                .unwrap_or_default()
                .into()
        };
        Some(known.swatches.get_or_insert_with(resolve).clone())
    }
}
