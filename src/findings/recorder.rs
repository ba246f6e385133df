//! Takes the judge's verdicts one by one, and adds each to the group of its cause.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::baseline::{Baseline, Site, SiteId, SiteSubject, Sites, responsible_values};
use super::cause::{Cause, Culprit, PaintedColors, PairStatus, Sides, SiteIds};
use super::comments::{is_disabled_at, is_verdict_disabled};
use super::context::RuleContext;
use super::description::{Description, Remedy};
use super::groups::{Findings, Members, Rank, Ungrouped};
use super::location::Location;
use super::provenance::{has_part_on, reported_declaration, tags};
use crate::advice::{MissingClass, Role, Side, missing_class};
use crate::cascade::{Ink, Misreading, Situation, Styler, ValueId, Values};
use crate::diagnostic::{Details, Diagnostic, Doubt, Rule, RunningText, Severity, Verdict, reason_for, wording};
use crate::judge::{Judgment, Verdicts};
use crate::paint::Definition;
use crate::source::{Limit, Place, Source, Span};
use crate::value::Scheme;

/// Why a rule's pairs are judged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Report,
    /// The rule is off. Its pairs are judged only so that a fix breaks none of them.
    ConstrainFixes,
}

/// Collects the verdicts of one rule on one cascade. It keeps the ids of one styler, so it serves only that styler.
pub(crate) struct Recorder<'a> {
    rule: Rule,
    purpose: Purpose,
    site_subject: Option<SiteSubject>,
    context: RuleContext<'a>,
    findings: Findings,
    /// The situation whose themes were noted last.
    last_situation: Option<Situation>,
    /// A cache, as many verdicts share a color.
    definitions: FxHashMap<DefinitionKey, Option<Definition>>,
}

/// All that the definition of a color depends on.
#[derive(PartialEq, Eq, Hash)]
struct DefinitionKey {
    value: Option<ValueId>,
    is_color_known: bool,
    scheme: Scheme,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(rule: Rule, context: RuleContext<'a>) -> Self {
        Self {
            rule,
            purpose: Purpose::Report,
            site_subject: None,
            context,
            findings: Findings::default(),
            last_situation: None,
            definitions: FxHashMap::default(),
        }
    }

    pub(crate) fn with_purpose(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    /// Has a baseline store the rule's failures under this subject, in place of their selectors.
    pub(crate) fn with_baseline_subject(self, subject: SiteSubject) -> Self {
        Self { site_subject: Some(subject), ..self }
    }

    /// Whether the judge has met a limit. Until [`Self::finish`], nothing else is recorded outside a group.
    pub(crate) fn has_refused(&self) -> bool {
        !self.findings.ungrouped.is_empty()
    }

    /// The findings, with what turned out to be wrong with values while styles were computed.
    pub(crate) fn finish(mut self, styler: &Styler<'_>) -> Findings {
        for &(span, how) in &styler.values.misread {
            self.add_misreading(span, how);
        }
        if let Some((span, limit)) = styler.refusal
            && let Some(source) = self.source_of(span)
        {
            self.refuse(source, (span, limit));
        }
        self.findings
    }

    fn source_of(&self, span: Span) -> Option<&'a Arc<Source>> {
        self.context.loaded.files.get(&span.file).map(|file| &file.source)
    }

    /// Reports a declaration that is invalid once its variable is substituted, which only a cascade can tell.
    fn add_misreading(&mut self, span: Span, how: Misreading) {
        let rule = Rule::InvalidColor;
        let Some(severity) = self.context.settings.severity(rule, Severity::Warning) else { return };
        let Some(source) = self.source_of(span) else { return };
        let place = Place::new(source, span);
        if is_disabled_at(self.context.loaded, rule, &place) {
            return;
        }
        let words = wording::misreading(how);
        let finding = Diagnostic::new(rule, severity, place, words.message).with_help(words.help);
        self.findings.ungrouped.push(finding.into());
    }

    fn add_fix_constraints(
        &mut self,
        styler: &Styler<'_>,
        judgment: &Judgment<'_>,
        missing_class: Option<MissingClass<'_>>,
    ) {
        let RuleContext { settings, ownership, .. } = self.context;
        let values = &styler.values;
        // The place at which the pair is reported if it fails.
        let place = || {
            let declared_at = judgment.place_of(values, reported_declaration(values, judgment)?);
            if ownership.is_users(&declared_at.source) {
                return Some(declared_at);
            }
            Some(ownership.users_part_in(values, judgment).unwrap_or(declared_at))
        };
        let role = Role { is_guard: self.purpose == Purpose::ConstrainFixes, lacks_class: missing_class.is_some() };
        self.findings.trace.add(styler, judgment, settings.page_background, role, &place);
    }

    /// Adds a verdict to its group, unless it is exempt, not asked for, turned off or disabled.
    fn record(&mut self, styler: &Styler<'_>, judgment: &Judgment<'_>, missing_class: Option<MissingClass<'_>>) {
        let context = self.context;
        let values = &styler.values;
        let Some(judged_severity) = judgment.verdict.severity() else { return };
        if judgment.subject.element.is_some() {
            for &id in judgment.trail {
                self.findings.evidence.add_rule(values[id].rule);
            }
        }
        if !context.ownership.is_asked_about_pair(values, judgment) {
            return;
        }
        if context.options.line.is_some_and(|line| !has_part_on(line, values, judgment)) {
            return;
        }
        if self.last_situation.as_ref() != Some(judgment.situation) {
            self.findings.themes.extend(judgment.situation.theme_parts(judgment.document));
            self.last_situation = Some(judgment.situation.clone());
        }
        let Some(location) = Location::of(values, judgment, context.ownership) else { return };
        let Some(severity) = context.settings.severity(self.rule, judged_severity) else { return };
        if is_verdict_disabled(context.loaded, self.rule, values, judgment, &location.place) {
            return;
        }

        let sides = self.sides(styler, judgment);
        let cause = self.cause(values, judgment, &location.status, &sides);
        let rank = Rank { severity: judged_severity, distance: judgment.subject.distance };
        let entry = self.findings.entry(cause, rank, location.file);
        if let Some((_, baseline)) = context.baseline
            && location.status == PairStatus::Failed
        {
            add_sites(&mut entry.group.sites, baseline, self.rule, self.site_subject, values, judgment);
        }

        let is_listed = match location.status {
            PairStatus::Failed => true,
            PairStatus::Passed | PairStatus::Undecided(_) => context.options.all,
            PairStatus::Foreign | PairStatus::Suppressed => false,
        };
        if !is_listed || !location.place.is_written() {
            return;
        }
        let remedy = Remedy::of(values, judgment, &sides, missing_class, context.settings);
        add_member(entry.group.members.get_or_insert_default(), judgment, &location.place, &remedy);
        if entry.leads {
            let description = Description { rule: self.rule, severity, location, sides, remedy };
            entry.group.diagnostic = Some(Box::new(description.into_diagnostic(&context, values, judgment)));
        }
    }

    fn sides(&mut self, styler: &Styler<'_>, judgment: &Judgment<'_>) -> Sides {
        let scheme = styler[judgment.style].scheme;
        let mut side = |ink: Ink| {
            let key = DefinitionKey { value: ink.value, is_color_known: ink.color.is_some(), scheme };
            let definition = self.definitions.entry(key).or_insert_with(|| Definition::of(&styler.values, ink, scheme));
            Side { ink, definition: *definition }
        };
        Sides { text: side(judgment.text), surface: judgment.stack.surface.map(side) }
    }

    fn cause(&self, values: &Values<'_>, judgment: &Judgment<'_>, status: &PairStatus, sides: &Sides) -> Cause {
        let mut sites = None;
        if let Some((baseline, _)) = self.context.baseline
            && *status == PairStatus::Failed
        {
            let ids = responsible_values(values, judgment).iter().map(|&id| SiteId::of(values, judgment, id)).collect();
            sites = Some(SiteIds { baseline, ids });
        }
        let mut culprit = sides.blamed(values).map_or(Culprit::Unknown, |definition| Culprit::of(values, definition));
        if judgment.subject.running.is_some() {
            culprit = culprit.on_running_page();
        }
        Cause {
            rule: self.rule,
            status: status.clone(),
            colors: judgment.verdict.pair().map(PaintedColors::from),
            required_hundredths: (judgment.required * 100.0) as u32,
            culprit,
            is_assumed: judgment.verdict.severity() == Some(Severity::Warning),
            situation: self.context.options.line.map(|_| judgment.situation.fingerprint()),
            file: None,
            sites,
        }
    }
}

impl Verdicts for Recorder<'_> {
    fn take(&mut self, styler: &Styler<'_>, judgment: Judgment<'_>) {
        let missing_class = missing_class(&judgment, self.context.loaded);
        if self.context.options.trace {
            self.add_fix_constraints(styler, &judgment, missing_class);
        }
        if self.purpose == Purpose::Report {
            self.record(styler, &judgment, missing_class);
        }
    }

    fn skip(&mut self, place: Place, selector: &dyn Fn() -> String, doubt: Doubt) {
        let RuleContext { settings, loaded, ownership, options, .. } = self.context;
        let is_off = settings.severity(self.rule, Severity::Undecided).is_none();
        let is_elsewhere = options.line.is_some_and(|line| !line.overlaps(place.span));
        if is_off || is_elsewhere || is_disabled_at(loaded, self.rule, &place) || !ownership.is_asked_about(&place) {
            return;
        }
        let cause = Cause {
            rule: self.rule,
            status: PairStatus::Undecided(doubt.clone()),
            colors: None,
            required_hundredths: 0,
            culprit: Culprit::Written(place.span),
            is_assumed: false,
            situation: None,
            file: None,
            sites: None,
        };
        let entry = self.findings.entry(cause, Rank { severity: Severity::Undecided, distance: 0 }, place.span.file);
        if entry.leads && options.all {
            let details = Details { selectors: vec![selector()], doubt: Some(doubt.clone()), ..Details::default() };
            let help = reason_for(&doubt).help;
            let message = wording::message(&Verdict::Undecided(doubt, None), &details);
            let diagnostic = Diagnostic::new(self.rule, Severity::Undecided, place, message).with_help(help);
            entry.group.diagnostic = Some(Box::new(Diagnostic { details, ..diagnostic }));
        }
    }

    fn refuse(&mut self, source: &Arc<Source>, refusal: (Span, Limit)) {
        self.findings.ungrouped.push(Diagnostic::refusal(source, refusal).into());
    }

    fn exceed_budget(&mut self, limit: Limit, by_cost: &[Place]) {
        self.findings.ungrouped.extend(Diagnostic::over_budget(limit, by_cost).map(Ungrouped::from));
    }
}

/// Notes what a baseline must have to suppress a failure. All failures of a group have the same sites.
fn add_sites(
    sites: &mut Sites,
    baseline: &Baseline,
    rule: Rule,
    subject: Option<SiteSubject>,
    values: &Values<'_>,
    judgment: &Judgment<'_>,
) {
    if sites.all.is_empty() {
        for id in responsible_values(values, judgment) {
            let found = Site::all_of(values, judgment, id, rule, subject).into_iter();
            if judgment.subject.running.is_some() {
                sites.all.extend(found.map(|site| site.on_running_page(baseline.running_pages())));
            } else {
                sites.all.extend(found);
            }
        }
    }
    if sites.all.is_empty() && judgment.subject.running.is_some() {
        sites.all.extend(Site::of_element(judgment, rule).map(|site| site.on_running_page(baseline.running_pages())));
    }
    sites.version1_entries.extend(baseline.version1_entries_for(values, judgment, &sites.all));
}

/// Lists where one more verdict of a group shows.
fn add_member(members: &mut Members, judgment: &Judgment<'_>, place: &Place, remedy: &Remedy<'_>) {
    if let (Some(running), Some(tag)) = (judgment.subject.running, &judgment.subject.element) {
        let selector = (judgment.selector)();
        let text = RunningText { url: running.url.to_owned(), selector, excerpt: running.text.to_owned() };
        members.running_texts.add(text, || tag.clone());
        // The other places are in text that a script has made, and differ from page to page.
        if place.path().is_absolute() {
            members.uses.add(place.span, || place.clone());
        }
        return;
    }
    members.uses.add(place.span, || place.clone());
    if judgment.subject.element.is_some() {
        for tag in tags(judgment) {
            members.elements.add(tag.span, || tag.clone());
        }
    } else {
        members.selectors.add((judgment.selector)(), || ());
    }
    if let Remedy::Swap(swap) = remedy
        && let Some(class) = swap.edits.first()
    {
        members.class_fixes.add(class.place.span, || swap.edits.clone());
    }
}
