//! Sorts the inputs into cascades, and checks each.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::CheckOptions;
use super::findings::{Findings, Used};
use super::ownership::Ownership;
use super::recorder::Context;
use super::rules::{self, contrast};
use crate::cascade::{Placement, element_rules, style_attributes};
use crate::diagnostic::{Diagnostic, Rule};
use crate::error::Error;
use crate::markup::parse_html;
use crate::project::{File, Files, Inputs, Loaded, Loader, Project, Shared, Workspace};
use crate::report::is_own_report;
use crate::source::{FileId, Language};

/// Stylesheets that load together, or one page.
struct Unit {
    project: Arc<Project>,
    files: Vec<Arc<File>>,
    /// Whether its findings are wanted, and not only its readings.
    is_reported: bool,
}

pub(super) struct Outcome {
    pub findings: Findings,
    pub project: Arc<Project>,
    pub files: FxHashMap<FileId, Arc<File>>,
    pub missing: Vec<PathBuf>,
    /// The files whose syntax and colors are the user's to mend.
    pub authored: Vec<Arc<File>>,
}

/// The findings that neither the settings nor a comment turn off, at the severity that the settings give them.
pub(super) fn admitted<'f>(
    found: impl Iterator<Item = Diagnostic>,
    project: &Project,
    file: &dyn Fn(FileId) -> Option<&'f Arc<File>>,
) -> Vec<Diagnostic> {
    let admit = |diagnostic: Diagnostic| {
        let span = diagnostic.place.span;
        let is_disabled = file(span.file).is_some_and(|file| file.directives().disables(diagnostic.rule, span, true));
        let severity = project.settings.severity(diagnostic.rule, diagnostic.severity).filter(|_| !is_disabled)?;
        Some(Diagnostic { severity, ..diagnostic })
    };
    found.filter_map(admit).collect()
}

/// Maps in parallel, but starts no threads for a single item.
fn each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    if items.len() > 1 { items.par_iter().map(work).collect() } else { items.iter().map(work).collect() }
}

/// Also gives the count of the inputs that were read.
pub(super) fn run(workspace: &Workspace, inputs: &Inputs, options: CheckOptions) -> (Vec<Outcome>, usize, Vec<Error>) {
    let files = &workspace.files;
    let (units, files_read, errors) = plan(files, inputs, options.together);
    // What projects share is gathered between the two parallel passes, as that is parallel work itself.
    let mut shared = FxHashMap::<*const Project, Arc<Shared>>::default();
    let can_borrow = |unit: &Unit| {
        !unit.is_page() && !(options.together && unit.is_reported) && (unit.project.root.is_some() || units.len() > 1)
    };
    let lacks = each(&units, |unit| can_borrow(unit) && unit.loader(files).lacks_context());
    let with_context = |(unit, lacks): (Unit, bool)| {
        let context = lacks
            .then(|| shared.entry(Arc::as_ptr(&unit.project)).or_insert_with(|| unit.project.shared(files)).clone());
        (unit, context)
    };
    let units: Vec<_> = units.into_iter().zip(lacks).map(with_context).collect();
    let done = AtomicUsize::new(0);
    let check = |(unit, shared): &(Unit, Option<Arc<Shared>>), used: &Used| {
        let outcome = unit.check(files, shared.as_deref(), options, used);
        options.progress.inspect(|report| report(done.fetch_add(1, Ordering::Relaxed) + 1, units.len()));
        outcome
    };
    // Markup goes first, as what it shows replaces guesses about stylesheets.
    let (pages, sheets): (Vec<_>, Vec<_>) = units.iter().partition(|(unit, _)| unit.is_page());
    let mut outcomes = each(&pages, |unit| check(unit, &Used::default()));
    let mut used = Used::default();
    outcomes.iter_mut().for_each(|outcome| used.append(std::mem::take(&mut outcome.findings.used)));
    outcomes.splice(0..0, each(&sheets, |unit| check(unit, &used)));
    (outcomes, files_read, errors)
}

fn plan(files: &Files, inputs: &Inputs, together: bool) -> (Vec<Unit>, usize, Vec<Error>) {
    let read = each(&inputs.files, |input| {
        // Compiling here spreads that work over the threads even when all files end up in one cascade.
        files.get(&input.path).inspect(|file| _ = file.sheets())
    });
    let (mut units, mut errors) = (Vec::<Unit>::new(), Vec::new());
    let (mut joint, mut bundles_done, mut files_read) = (None, FxHashSet::default(), 0);
    for (input, file) in inputs.files.iter().zip(read) {
        let (file, project) = match file {
            Ok(file) if is_own_report(&file.source) => continue,
            Ok(file) => (file, input.project.clone()),
            Err(error) => {
                errors.push(error);
                continue;
            }
        };
        let is_reported = input.is_reported;
        files_read += usize::from(is_reported);
        let mut bundles =
            input.project.settings.bundles.iter().filter(|bundle| bundle.contains(&input.path)).peekable();
        if together && is_reported && file.source.language != Language::Html {
            let at = *joint.get_or_insert_with(|| {
                units.push(Unit { project, files: Vec::new(), is_reported });
                units.len() - 1
            });
            units[at].files.push(file);
        } else if bundles.peek().is_none() {
            units.push(Unit { project, files: vec![file], is_reported });
        } else {
            for bundle in bundles.filter(|bundle| bundles_done.insert(*bundle)) {
                // One that does not exist is named at its place in the settings.
                let present = bundle.iter().filter(|path| files.exists(path));
                let members = present.filter_map(|path| files.get(path).map_err(|error| errors.push(error)).ok());
                units.push(Unit { project: project.clone(), files: members.collect(), is_reported });
            }
        }
    }
    (units, files_read, errors)
}

impl Unit {
    fn is_page(&self) -> bool {
        self.files[0].source.language == Language::Html
    }

    fn loader<'a>(&'a self, files: &'a Files) -> Loader<'a> {
        let mut loader = Loader::new(files, &self.project.settings);
        self.files.iter().for_each(|file| loader.add_file(file, &Placement::default()));
        loader
    }

    fn check(&self, files: &Files, shared: Option<&Shared>, options: CheckOptions, used: &Used) -> Outcome {
        let (settings, first) = (&self.project.settings, &self.files[0]);
        let unit = FxBuildHasher.hash_one((&first.source.path, self.files.len()));
        let ownership = &Ownership::new(settings, self.files.iter().map(|file| &*file.source));
        let (loaded, mut findings) = if self.is_page() {
            let (mut loader, document) = (Loader::new(files, settings), parse_html(&first.source));
            loader.add_page(first, document.as_ref().ok());
            let mut loaded = loader.finish(None);
            let findings = match &document {
                Ok(document) => {
                    let styles = style_attributes(&first.source, document);
                    loaded.diagnostics.extend(rules::style_attributes::check(&first.source, &styles, settings));
                    let context = Context { settings, loaded: &loaded, options, unit, ownership, used };
                    contrast::on_page(
                        context,
                        &first.source,
                        document,
                        &element_rules(&first.source, document, &styles),
                    )
                }
                Err(refusal) => {
                    loaded.diagnostics.push(Diagnostic::refusal(&first.source, *refusal));
                    Findings::default()
                }
            };
            (loaded, findings)
        } else {
            let loaded = self.loader(files).finish(shared);
            let context = Context { settings, loaded: &loaded, options, unit, ownership, used };
            let findings = rules::FOR_CASCADES.iter().map(|check| check(context)).collect();
            (loaded, findings)
        };
        let Loaded { files, own, diagnostics, missing, .. } = loaded;
        let is_users =
            |found: &Diagnostic| found.rule != Rule::MissingStylesheet || ownership.is_users(&found.place.source);
        findings.others.extend(admitted(diagnostics.into_iter().filter(is_users), &self.project, &|id| files.get(&id)));
        let imported = own.into_iter().filter(|file| !self.is_page() && ownership.is_users(&file.source));
        Outcome {
            findings: if self.is_reported { findings.seal() } else { findings.unreported() },
            project: self.project.clone(),
            authored: self.files.iter().cloned().chain(imported).filter(|_| self.is_reported).collect(),
            files,
            missing,
        }
    }
}
