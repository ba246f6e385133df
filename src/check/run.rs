//! Checks one unit: loads its cascades, and calls the rules on each.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::outcome::{Outcome, apply_settings};
use super::parallel::each;
use super::plan::{ProjectFile, Work, WorkUnit};
use crate::advice::Searches;
use crate::build::is_literal;
use crate::cascade::{Placement, Properties, RULES_WORTH_THREADS, StyleAttribute, element_rules, style_attributes};
use crate::diagnostic::Diagnostic;
use crate::findings::{Baselines, Findings, Ownership, RuleContext, Ungrouped};
use crate::judge::MarkupEvidence;
use crate::load::ClassUsage;
use crate::load::{self, Loaded, Loader, Needs, Page, PageKind};
use crate::project::{File, Files};
use crate::rules::{self, AttributeInput, LoadFacts, StyledPage};
use crate::settings::CheckOptions;
use crate::source::{Fingerprint, Language, Source, is_in_node_modules};

/// One unit, with all that is needed to check it.
pub(super) struct Run<'r> {
    pub unit: &'r WorkUnit,
    pub files: &'r Files,
    pub baselines: &'r Baselines,
    pub options: CheckOptions,
    /// What the markup of the run has shown. Empty while markup is checked.
    pub evidence: &'r MarkupEvidence,
    pub searches: &'r Searches,
}

/// A loader that has been given the stylesheets of a unit.
pub(super) fn sheet_loader<'a>(unit: &'a WorkUnit, files: &'a Files, options: CheckOptions) -> Loader<'a> {
    let mut loader = Loader::new(files, &unit.project, options.properties(&unit.project.settings));
    for file in unit.files() {
        loader.add_file(file, &Placement::default());
    }
    loader
}

impl Run<'_> {
    /// The properties that the unit's cascades keep.
    pub(super) fn properties(&self) -> Properties {
        self.options.properties(&self.unit.project.settings)
    }

    /// Checks a unit of stylesheets. `needs` is what they borrow from their project.
    pub(super) fn check_sheets(&self, needs: Option<&Needs>) -> Outcome {
        let loaded = sheet_loader(self.unit, self.files, self.options).finish(needs);
        self.judge(loaded, &|context| {
            let checks = rules::all_entry_points().filter_map(|rule| rule.stylesheets);
            if context.loaded.cascade.blocks.len() > RULES_WORTH_THREADS {
                each(&checks.collect::<Vec<_>>(), |check| check(context)).into_iter().collect()
            } else {
                checks.map(|check| check(context)).collect()
            }
        })
    }

    /// Checks every rendering of a page. Those that load the same styles share one cascade.
    pub(super) fn check_page(&self, file: &Arc<File>) -> Outcome {
        let (pages, errors) = load::pages_of(&self.unit.project, file, self.files);
        let mut outcome = Outcome::default();
        for group in grouped_by_styles(&pages) {
            let loaded = self.load_styles_of(&group);
            outcome.append(self.judge_pages(loaded, &group));
        }
        self.add_incomplete(errors, &mut outcome);
        outcome
    }

    pub(super) fn check_running(&self, page: &Page) -> Outcome {
        let group = [(0, page)];
        self.judge_pages(self.load_styles_of(&group), &group)
    }

    fn load_styles_of(&self, group: &[NumberedPage<'_>]) -> Loaded {
        let (_, first) = group[0];
        let mut loader = Loader::new(self.files, &self.unit.project, self.properties());
        loader.add_page(first);
        loader.keep_to(group.iter().map(|(_, page)| *page));
        let needs = if first.guesses_sheets { Some(loader.needs()) } else { None };
        let mut loaded = loader.finish(needs.as_ref());
        for (_, page) in group {
            loaded.add_origins(page, self.files);
        }
        loaded
    }

    /// Adds the errors that kept some markup from being rendered in full. They leave all of the outcome in doubt.
    pub(super) fn add_incomplete(&self, errors: Vec<Diagnostic>, outcome: &mut Outcome) {
        if errors.is_empty() {
            return;
        }
        outcome.unchecked.extend(errors.iter().map(|error| error.place.path().to_owned()));
        outcome.affected_by_unchecked.extend(outcome.files.values().map(|file| file.source.path.clone()));
        outcome.findings.ungrouped.extend(errors.into_iter().map(Ungrouped::from));
    }

    /// Calls the rules on pages that all have the `loaded` styles.
    pub(super) fn judge_pages(&self, mut loaded: Loaded, pages: &[NumberedPage<'_>]) -> Outcome {
        let mut styled = Vec::new();
        for &(number, page) in pages {
            let source = &page.file.source;
            let attributes = style_attributes(source, &page.document);
            // The attributes of components and of running pages are text that huelint has put together.
            if matches!(page.kind, PageKind::Html | PageKind::Template) {
                self.check_style_attributes(source, &attributes, &mut loaded.diagnostics);
            } else if page.kind == PageKind::Component {
                let found = check_component_styles(source, &attributes, &loaded);
                loaded.diagnostics.extend(found);
            }
            let attribute_rules = element_rules(source, &page.document, &attributes, self.properties());
            styled.push(StyledPage { number, page, attribute_rules });
        }
        self.judge(loaded, &|context| {
            rules::all_entry_points().filter_map(|rule| rule.pages).map(|check| check(context, &styled)).collect()
        })
    }

    fn check_style_attributes(&self, source: &Arc<Source>, attributes: &[StyleAttribute], found: &mut Vec<Diagnostic>) {
        let settings = &self.unit.project.settings;
        for attribute in attributes.iter().filter(|attribute| is_literal(source.slice(attribute.span))) {
            for check in rules::all_entry_points().filter_map(|rule| rule.style_attribute) {
                found.extend(check(AttributeInput { source, attribute, settings }));
            }
        }
    }

    /// Calls `run_rules` on one cascade, and adds what was found while that was loaded.
    fn judge(&self, loaded: Loaded, run_rules: &dyn Fn(RuleContext<'_>) -> Findings) -> Outcome {
        let unit = self.unit;
        // Which components are asked for varies from run to run, and must not change a cascade's id.
        let own_files = if matches!(unit.work, Work::Components(_)) { &[] } else { unit.files() };
        let own_paths: Vec<_> = own_files.iter().map(|file| &file.source.path).collect();
        let ownership = Ownership {
            project: &unit.project,
            is_package_named: own_paths.iter().any(|path| is_in_node_modules(path))
                && unit.named.iter().any(|path| is_in_node_modules(path.as_ref())),
            only_named: if unit.is_indirect { Some(&unit.named) } else { None },
            // Of components, only the markup in and below the wanted ones is judged.
            wants_all_pairs: self.options.dependents && matches!(unit.work, Work::Components(_)),
        };
        let findings = run_rules(RuleContext {
            settings: &unit.project.settings,
            loaded: &loaded,
            options: self.options,
            cascade_id: Fingerprint::of(&own_paths),
            ownership: &ownership,
            evidence: self.evidence,
            class_usage: ClassUsage { project: &unit.project, files: self.files },
            searches: self.searches,
            cancellation: &self.files.cancellation,
            baseline: self.baselines.of(&unit.project),
        });
        self.outcome_of(findings, loaded, &ownership)
    }

    fn outcome_of(&self, mut findings: Findings, loaded: Loaded, ownership: &Ownership<'_>) -> Outcome {
        let unit = self.unit;
        let mut authored = Vec::new();
        if !unit.is_sheets() {
            let sheets = loaded.own.iter().filter(|file| file.source.language.is_stylesheet());
            findings.evidence.add_page(sheets.map(|file| file.source.id).collect::<Vec<_>>());
        } else if unit.is_reported() {
            for file in loaded.own.iter().filter(|file| ownership.is_users(&file.source)) {
                authored.push(ProjectFile { file: file.clone(), project: unit.project.clone() });
            }
        }

        let unchecked = self.unchecked_files(&findings, &loaded);
        let mut affected_by_unchecked = Vec::new();
        if !unchecked.is_empty() {
            affected_by_unchecked.extend(loaded.files.values().map(|file| file.source.path.clone()));
        }

        let facts = LoadFacts { ownership, has_uncompiled_styles: !loaded.unread.is_empty() };
        for finding in loaded.diagnostics {
            if self.reports_load_finding(&finding, facts, loaded.lacks_utilities) {
                findings.ungrouped.push(finding.into());
            }
        }

        let mut unread = loaded.unread;
        if !unit.is_reported() {
            unread.clear();
        } else if unit.is_sheets() && loaded.own.is_empty() && !unread.is_empty() {
            // No CSS came out at all, so the named partials of the entry were not read either.
            unread.extend(unit.named.iter().map(PathBuf::from));
        }
        let missing = loaded.missing;
        Outcome { findings, files: loaded.files, missing, unread, unchecked, affected_by_unchecked, authored }
    }

    /// The files of a cascade that were not checked in full.
    fn unchecked_files(&self, findings: &Findings, loaded: &Loaded) -> Vec<PathBuf> {
        let all = loaded.diagnostics.iter().chain(findings.ungrouped.iter().map(|finding| &finding.diagnostic));
        let mut paths: Vec<_> =
            all.filter(|finding| finding.is_unchecked).map(|finding| finding.place.path().to_owned()).collect();
        if !paths.is_empty() && self.unit.is_sheets() {
            // The compiler may have stopped before it came to a partial.
            paths.extend(self.unit.files().iter().map(|file| file.source.path.clone()));
            paths.extend(self.unit.named.iter().map(PathBuf::from));
        }
        paths
    }

    /// Whether to report a finding that was raised while a cascade was loaded.
    fn reports_load_finding(&self, finding: &Diagnostic, facts: LoadFacts<'_>, lacks_utilities: bool) -> bool {
        if finding.is_unchecked {
            return true;
        }
        if let Some(filter) = rules::definition_of(finding.rule).entry_points.filter_load_finding {
            return filter(finding, facts);
        }
        // Markup leaves other files' mistakes to the checks of those files, unless they may explain missing styles.
        let lacks_styles = lacks_utilities || facts.has_uncompiled_styles;
        self.unit.is_sheets() || lacks_styles || facts.ownership.is_asked_about(&finding.place)
    }

    /// Makes the outcome of the whole unit ready to be joined with those of the others.
    pub(super) fn finish(&self, mut outcome: Outcome) -> Outcome {
        let mut findings = outcome.findings;
        for Ungrouped { diagnostic, .. } in std::mem::take(&mut findings.ungrouped) {
            findings.ungrouped.extend(apply_settings(diagnostic, &self.unit.project, self.files, self.baselines));
        }
        outcome.findings = if self.unit.is_reported() { findings.seal() } else { findings.without_reports() };
        outcome
    }
}

/// Looks at the `style` attributes of components, and at the stylesheets that their scripts hold.
fn check_component_styles(page: &Arc<Source>, attributes: &[StyleAttribute], loaded: &Loaded) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for check in rules::all_entry_points().filter_map(|rule| rule.component_styles) {
        found.extend(attributes.iter().flat_map(|attribute| check(page, &attribute.tree)));
        for file in loaded.own.iter().filter(|file| Language::of(&file.source.path) == Some(Language::Script)) {
            found.extend(file.parts().iter().flat_map(|part| check(&file.source, &part.tree)));
        }
    }
    found
}

/// A page, after a number that tells it from the others of its unit and stays the same across edits of colors.
type NumberedPage<'p> = (u64, &'p Page);

/// The groups keep the order in which their first pages come.
fn grouped_by_styles(pages: &[Page]) -> Vec<Vec<NumberedPage<'_>>> {
    let mut groups: Vec<Vec<_>> = Vec::new();
    let mut group_indices = FxHashMap::default();
    for (number, page) in (0..).zip(pages) {
        let index = *group_indices.entry(page.styles_key()).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push((number, page));
    }
    groups
}
