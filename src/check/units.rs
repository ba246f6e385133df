//! Checks each unit of a plan.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::components;
use super::plan::{Unit, Work, each};
use crate::advice::Searches;
use crate::cascade::{Placement, Properties, RULES_WORTH_THREADS, element_rules, style_attributes};
use crate::diagnostic::{Diagnostic, Rule};
use crate::findings::{Baselines, Context, Findings, Other, Ownership};
use crate::judge::MarkupEvidence;
use crate::load::{Loaded, Loader, Needs, Page, PageKind};
use crate::project::{File, Files, Project};
use crate::settings::CheckOptions;
use crate::source::{FileId, is_in_node_modules};
use crate::{load, rules};

#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Findings,
    pub files: FxHashMap<FileId, Arc<File>>,
    pub missing: Vec<PathBuf>,
    pub unread: Vec<PathBuf>,
    /// The files with a finding that says that they were not checked in full.
    pub unchecked: Vec<PathBuf>,
    /// All files of the cascades that have such a finding.
    pub affected_by_unchecked: Vec<PathBuf>,
    /// The files, beside those that were named, whose syntax and colors are the user's to mend.
    pub authored: Vec<(Arc<File>, Arc<Project>)>,
}

impl Outcome {
    /// In the order of the items. Each thread joins its own as they come, so that what they repeat is freed early.
    fn of_all<T: Sync>(items: &[T], check: impl Fn(&T) -> Self + Sync + Send) -> Self {
        let joined = |mut earlier: Self, later: Self| {
            earlier.append(later);
            earlier
        };
        if let [only] = items {
            return joined(Self::default(), check(only));
        }
        items.par_iter().map(check).fold(Self::default, joined).reduce_with(joined).unwrap_or_default()
    }

    pub(super) fn append(&mut self, other: Self) {
        self.findings.append(other.findings);
        self.files.extend(other.files);
        self.missing.extend(other.missing);
        self.unread.extend(other.unread);
        self.unchecked.extend(other.unchecked);
        self.affected_by_unchecked.extend(other.affected_by_unchecked);
        self.authored.extend(other.authored);
    }
}

/// The findings that neither the settings nor a comment turn off, at the severity that the settings give them.
pub(super) fn admitted(
    found: impl Iterator<Item = Diagnostic>,
    project: &Project,
    files: &Files,
    baselines: &Baselines,
) -> Vec<Other> {
    let admit = |diagnostic: Diagnostic| {
        let place = &diagnostic.place;
        if files.get(place.path()).is_ok_and(|file| file.directives().disables(diagnostic.rule, place.span, true)) {
            return None;
        }
        let severity = project.settings.severity_of(&diagnostic)?;
        let diagnostic = Diagnostic { severity, is_denied: project.settings.deny_warnings, ..diagnostic };
        let claim = baselines.of(project).and_then(|(id, baseline)| Some((id, baseline.claim_of(&diagnostic)?)));
        Some(Other { diagnostic, claim })
    };
    found.filter_map(admit).collect()
}

pub(super) fn run(units: &[Unit], files: &Files, baselines: &Baselines, options: CheckOptions) -> Outcome {
    let (done, searches) = (AtomicUsize::new(0), &Searches::default());
    let check = |unit: &Unit, evidence: &MarkupEvidence, needs: Option<&Needs>| {
        let outcome = Run { unit, files, baselines, options, evidence, searches }.check(needs);
        options.progress.inspect(|report| report(done.fetch_add(1, Ordering::Relaxed) + 1, units.len()));
        outcome
    };
    // Markup goes first, as what it shows replaces guesses about stylesheets.
    let (sheets, markup): (Vec<_>, Vec<_>) = units.iter().partition(|unit| matches!(unit.work, Work::Sheets(_)));
    let mut of_markup = Outcome::of_all(&markup, |unit| check(unit, &MarkupEvidence::default(), None));
    let evidence = std::mem::take(&mut of_markup.findings.evidence);

    let may_borrow =
        |unit: &Unit| (!options.together || unit.named.is_empty()) && (unit.project.root.is_some() || units.len() > 1);
    let needs_of = |unit: &&Unit| {
        if !may_borrow(unit) {
            return None;
        }
        Some(sheet_loader(unit, files, options).needs()).filter(|needs| !needs.is_empty())
    };
    let needs = each(&sheets, needs_of);
    let sheets: Vec<_> = sheets.into_iter().zip(needs).collect();
    // What a project shares is gathered once, between the parallel passes.
    for (unit, needs) in &sheets {
        needs.iter().for_each(|needs| load::prepare_shared(&unit.project, needs, files));
    }
    let mut all = Outcome::of_all(&sheets, |(unit, needs)| check(unit, &evidence, needs.as_ref()));
    all.append(of_markup);
    all
}

fn sheet_loader<'a>(unit: &'a Unit, files: &'a Files, options: CheckOptions) -> Loader<'a> {
    let mut loader = Loader::new(files, &unit.project, options.properties(&unit.project.settings));
    unit.files().iter().for_each(|file| loader.add_file(file, &Placement::default()));
    loader
}

pub(super) struct Run<'r> {
    pub unit: &'r Unit,
    pub files: &'r Files,
    baselines: &'r Baselines,
    options: CheckOptions,
    evidence: &'r MarkupEvidence,
    searches: &'r Searches,
}

impl Run<'_> {
    /// The properties that its cascades keep.
    pub(super) fn properties(&self) -> Properties {
        self.options.properties(&self.unit.project.settings)
    }

    fn check(&self, needs: Option<&Needs>) -> Outcome {
        let (project, files) = (&self.unit.project, self.files);
        let mut outcome = match &self.unit.work {
            Work::Sheets(_) => {
                let loaded = sheet_loader(self.unit, files, self.options).finish(needs);
                self.judge(loaded, &|context| {
                    let is_large = context.loaded.cascade.blocks.len() > RULES_WORTH_THREADS;
                    let check = |rule: &rules::CascadeRule| rule(context);
                    match is_large {
                        true => each(rules::FOR_CASCADES, check).into_iter().collect(),
                        false => rules::FOR_CASCADES.iter().map(check).collect(),
                    }
                })
            }
            Work::Components(wanted) => components::check(self, wanted),
            Work::Page(file) => {
                let (pages, errors) = load::pages_of(project, file, files);
                let mut outcome = self.check_pages(&pages);
                self.add_incomplete(errors, &mut outcome);
                outcome
            }
        };
        let found = std::mem::take(&mut outcome.findings.others).into_iter().map(|other| other.diagnostic);
        outcome.findings.others = admitted(found, project, files, self.baselines);
        outcome.findings =
            if self.unit.named.is_empty() { outcome.findings.unreported() } else { outcome.findings.seal() };
        outcome
    }

    /// Adds the errors that kept some markup from being rendered in full. They leave all of the outcome in doubt.
    pub(super) fn add_incomplete(&self, errors: Vec<Diagnostic>, outcome: &mut Outcome) {
        if errors.is_empty() {
            return;
        }
        outcome.unchecked.extend(errors.iter().map(|error| error.place.path().to_owned()));
        outcome.affected_by_unchecked.extend(outcome.files.values().map(|file| file.source.path.clone()));
        outcome.findings.others.extend(errors.into_iter().map(Other::from));
    }

    /// Pages that load the same styles share one cascade.
    fn check_pages(&self, pages: &[Page]) -> Outcome {
        let (project, files) = (&self.unit.project, self.files);
        let (mut groups, mut numbers) = (Vec::<Vec<_>>::new(), FxHashMap::default());
        for (number, page) in pages.iter().enumerate() {
            let group = *numbers.entry(page.styles_key()).or_insert(groups.len());
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push((number as u64, page));
        }
        let mut outcome = Outcome::default();
        for group in groups {
            let (mut loader, first) = (Loader::new(files, project, self.properties()), group[0].1);
            loader.add_page(first);
            loader.keep_to(group.iter().map(|(_, page)| *page));
            let needs = first.guesses_sheets.then(|| loader.needs());
            let mut loaded = loader.finish(needs.as_ref());
            group.iter().for_each(|(_, page)| loaded.add_origins(page, files));
            outcome.append(self.judge_pages(loaded, &group));
        }
        outcome
    }

    /// Each page comes with a number that stays the same across edits of colors.
    pub(super) fn judge_pages(&self, mut loaded: Loaded, pages: &[(u64, &Page)]) -> Outcome {
        let mut with_rules = Vec::new();
        for &(number, page) in pages {
            let (source, styles) = (&page.file.source, style_attributes(&page.file.source, &page.document));
            if page.kind != PageKind::Component {
                loaded.diagnostics.extend(rules::style_attributes::check(source, &styles, &self.unit.project.settings));
            }
            with_rules.push((number, page, element_rules(source, &page.document, &styles, self.properties())));
        }
        self.judge(loaded, &|context| rules::FOR_PAGES.iter().map(|check| check(context, &with_rules)).collect())
    }

    fn judge(&self, loaded: Loaded, rules: &dyn Fn(Context<'_>) -> Findings) -> Outcome {
        let Self { unit, baselines, options, evidence, searches, .. } = *self;
        let own_files = if matches!(unit.work, Work::Components(_)) { &[] } else { unit.files() };
        let (settings, paths): (_, Vec<_>) =
            (&unit.project.settings, own_files.iter().map(|file| &file.source.path).collect());
        let is_package_named = paths.iter().any(|path| is_in_node_modules(path));
        let ownership =
            &Ownership { project: &unit.project, is_package_named, focus: unit.is_indirect.then_some(&unit.named) };
        let mut findings = rules(Context {
            settings,
            loaded: &loaded,
            options,
            unit: FxBuildHasher.hash_one(&paths),
            ownership,
            evidence,
            searches,
            baseline: baselines.of(&unit.project),
        });

        let Loaded { lacks_utilities, files: read, own, diagnostics, missing, mut unread, .. } = loaded;
        let is_sheets = matches!(unit.work, Work::Sheets(_));
        if !is_sheets {
            let sheets: Vec<_> =
                own.iter().filter(|file| file.source.language.is_stylesheet()).map(|file| file.source.id).collect();
            findings.evidence.add_page(sheets);
        }
        let stopping = diagnostics.iter().chain(findings.others.iter().map(|other| &other.diagnostic));
        let mut unchecked: Vec<_> =
            stopping.filter(|found| found.is_unchecked).map(|found| found.place.path().to_owned()).collect();
        let mut affected_by_unchecked = Vec::new();
        if !unchecked.is_empty() {
            affected_by_unchecked.extend(read.values().map(|file| file.source.path.clone()));
            if is_sheets {
                // The compiler may have stopped before it came to a partial.
                unchecked.extend(unit.files().iter().map(|file| file.source.path.clone()));
                unchecked.extend(unit.named.iter().map(PathBuf::from));
            }
        }
        let is_wanted = |found: &Diagnostic| match found.rule {
            _ if found.is_unchecked => true,
            Rule::MissingStylesheet => !unread.is_empty() || ownership.is_users(&found.place.source),
            _ => is_sheets || lacks_utilities || !unread.is_empty() || ownership.is_in_focus(&found.place),
        };
        findings.others.extend(diagnostics.into_iter().filter(is_wanted).map(Other::from));
        let is_checked = |file: &Arc<File>| is_sheets && !unit.named.is_empty() && ownership.is_users(&file.source);
        if unit.named.is_empty() {
            unread.clear();
        } else if is_sheets && own.is_empty() && !unread.is_empty() {
            unread.extend(unit.named.iter().map(PathBuf::from));
        }
        let authored = own.into_iter().filter(is_checked).map(|file| (file, unit.project.clone())).collect();
        Outcome { findings, files: read, missing, unread, unchecked, affected_by_unchecked, authored }
    }
}
