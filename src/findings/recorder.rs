//! Turns a judgment into a finding: where to report it, and whether it is disabled.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::baseline::{Baseline, BaselineId, Site, SiteId, responsible_values};
use super::groups::{Cause, Culprit, Findings, Kind, Sites};
use super::labels::label;
use super::ownership::{Ownership, defined_at};
use crate::advice::{Adviser, Role, Searches, Side, Swap, missing_class};
use crate::cascade::{Ink, Origin, StyleRule, Styler, ValueId, Values};
use crate::diagnostic::{Aspect, Details, Diagnostic, Doubt, Rule, Severity, Verdict, wording};
use crate::judge::{Judgment, MarkupEvidence, Verdicts};
use crate::load::Loaded;
use crate::paint::Definition;
use crate::project::File;
use crate::settings::{CheckOptions, Settings};
use crate::source::{FileId, Limit, Place, Source, Span};
use crate::value::Scheme;

/// One cascade that is being checked.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub settings: &'a Settings,
    pub loaded: &'a Loaded,
    pub options: CheckOptions,
    /// Tells it from the others, and stays the same across edits.
    pub unit: u64,
    pub ownership: &'a Ownership<'a>,
    pub evidence: &'a MarkupEvidence,
    pub searches: &'a Searches,
    pub baseline: Option<(BaselineId, &'a Baseline)>,
}

/// Holds the ids of one styler, so it serves only one.
pub(crate) struct Recorder<'a> {
    rule: Rule,
    context: Context<'a>,
    findings: Findings,
    definitions: FxHashMap<(Option<ValueId>, bool, Scheme), Option<Definition>>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(rule: Rule, context: Context<'a>) -> Self {
        Self { rule, context, findings: Findings::default(), definitions: FxHashMap::default() }
    }

    pub(crate) fn has_refused(&self) -> bool {
        !self.findings.others.is_empty()
    }

    /// The findings, with what turned out to be wrong with values while styles were computed.
    pub(crate) fn finish(mut self, styler: &Styler<'_>) -> Findings {
        for &(span, how) in &styler.values.misread {
            let severity = self.context.settings.severity(Rule::InvalidColor, Severity::Warning);
            let place = self.file(span).map(|file| Place::new(&file.source, span));
            if let Some((place, severity)) =
                place.filter(|place| !self.context.loaded.disables(Rule::InvalidColor, place, true)).zip(severity)
            {
                let (message, help) = wording::misreading(how);
                let found = Diagnostic::new(Rule::InvalidColor, severity, place, message);
                self.findings.others.push(found.with_help(help).into());
            }
        }
        if let Some((file, refusal)) = styler.refusal.and_then(|refusal| Some((self.file(refusal.0)?, refusal))) {
            self.refuse(&file.source, refusal);
        }
        self.findings
    }

    fn file(&self, span: Span) -> Option<&'a Arc<File>> {
        self.context.loaded.files.get(&span.file)
    }

    /// Whether a comment disables a judgment that is reported at `place`. A pass counts unless it is disabled there.
    fn is_disabled(&self, values: &Values<'_>, judgment: &Judgment<'_>, place: &Place) -> bool {
        let (loaded, subject) = (self.context.loaded, &judgment.subject);
        let declarations = judgment.trail.iter().map(|&id| judgment.place_of(values, id));
        let variables = std::iter::once_with(|| defined_at(values, judgment)).flatten();
        let mut involved = declarations.chain(subject.rule.into_iter().map(StyleRule::place)).chain(variables);
        loaded.has_directives
            && (loaded.disables(self.rule, place, true)
                || !matches!(judgment.verdict, Verdict::Pass(_))
                    && (subject
                        .element
                        .iter()
                        .chain(&subject.written_in)
                        .any(|element| loaded.disables(self.rule, element, true))
                        || involved.any(|place| loaded.disables(self.rule, &place, false))))
    }

    fn side(&mut self, values: &Values<'_>, ink: Ink, scheme: Scheme) -> Side {
        let known = self.definitions.entry((ink.value, ink.color.is_some(), scheme));
        Side { ink, definition: *known.or_insert_with(|| Definition::of(values, ink, scheme)) }
    }
}

impl Verdicts for Recorder<'_> {
    fn take(&mut self, styler: &Styler<'_>, judgment: Judgment<'_>) {
        let (Context { settings, options, ownership, .. }, values) = (self.context, &styler.values);
        let nearest = || reported_at(values, &judgment).map(|id| judgment.place_of(values, id));
        // A rule that is off is judged only so that a fix breaks none of its pairs.
        let is_guard = self.rule == Rule::NonTextContrast && !settings.non_text;
        let missing_class = missing_class(&judgment, self.context.loaded);
        if options.trace {
            let role = Role { is_guard, lacks_class: missing_class.is_some() };
            let place =
                || nearest().map(|place| ownership.place_for(values, &judgment, place).unwrap_or_else(|own| own));
            self.findings.readings.add(styler, &judgment, settings.page_background, role, &place);
        }
        if is_guard {
            return;
        }
        let (Some(severity), subject) = (judgment.verdict.severity(), &judgment.subject) else { return };
        if subject.element.is_some() {
            judgment.trail.iter().for_each(|&id| self.findings.evidence.add_rule(values[id].rule));
        }
        if !ownership.concerns_focus(values, &judgment) {
            return;
        }
        let fails = judgment.verdict.failure().is_some();
        // The browser's own colors are not the author's fault.
        let Some(place) = nearest().or_else(|| subject.element.clone().filter(|_| !fails)) else { return };
        let place = subject.element.clone().filter(|_| !fails && !place.is_written()).unwrap_or(place);
        let nearest_file = place.span.file;
        let is_package_color = fails && !ownership.is_users(&place.source);
        let owned = if fails { ownership.place_for(values, &judgment, place) } else { Ok(place) };
        let (kind, place) = match (&judgment.verdict, owned) {
            (_, Err(place)) => (Kind::FailedElsewhere, place),
            (Verdict::Undecided(doubt, _), Ok(place)) => (Kind::Undecided(doubt.clone()), place),
            (_, Ok(place)) => (if fails { Kind::Failed } else { Kind::Passed }, place),
        };
        let shown_as = settings.severity(self.rule, severity);
        let Some(shown_as) = shown_as.filter(|_| !self.is_disabled(values, &judgment, &place)) else { return };

        let scheme = styler[judgment.style].scheme;
        let text = self.side(values, judgment.text, scheme);
        let surface = judgment.stack.surface.map(|ink| self.side(values, ink, scheme));
        let (pair, is_shown) = (judgment.verdict.pair(), kind == Kind::Failed || options.all && !fails);
        let blamed = blamed(values, &text, surface.as_ref());
        let token =
            blamed.filter(|definition| values[definition.holder].declared.name.is_some()).map(|token| token.span);
        let cause = Cause {
            rule: self.rule,
            kind,
            colors: pair.map(|pair| [pair.foreground, pair.background]),
            required: (judgment.required * 100.0) as u32,
            culprit: blamed.map_or(Culprit::Written(Span::default()), |definition| culprit(values, definition)),
            is_assumed: severity == Severity::Warning,
            file: FileId::default(),
            sites: None,
        };
        let baseline = self.context.baseline.filter(|_| cause.kind == Kind::Failed);
        let responsible = if baseline.is_some() { responsible_values(values, &judgment) } else { Default::default() };
        let ids = responsible.iter().map(|&id| SiteId::of(values, &judgment, id)).collect();
        let cause = Cause { sites: baseline.map(|(baseline, _)| Sites { baseline, ids }), ..cause };
        let compiled =
            reported_at(values, &judgment).map(|id| &values[id].rule.source).filter(|source| source.is_compiled());
        // A package's pair is one finding, however many of the user's pages show it.
        let is_at_markup = is_package_color && subject.element.as_ref().is_some_and(|tag| tag.path() == place.path());
        let file = compiled.map_or(if is_at_markup { nearest_file } else { place.span.file }, |source| source.id);
        let (group, leads) = self.findings.group(cause, (severity, subject.distance), file);
        if let Some((_, baseline)) = baseline {
            let claim = &mut group.claim;
            if claim.sites.is_empty() {
                claim.sites =
                    responsible.iter().flat_map(|&id| Site::all_of(values, &judgment, id, self.rule)).collect();
            }
            if baseline.has_version1_entries() {
                claim.version1_entries.extend(baseline.version1_entries_for(values, &judgment, &claim.sites));
            }
        }
        if !is_shown || !place.is_written() {
            return;
        }
        let members = group.members.get_or_insert_default();
        members.uses.add(place.span, || place.clone());
        match &subject.element {
            Some(element) => [element]
                .into_iter()
                .chain(&subject.written_in)
                .for_each(|tag| members.elements.add(tag.span, || tag.clone())),
            None => members.selectors.add((judgment.selector)(), || ()),
        }
        let is_fixable = fails && missing_class.is_none();
        let swap = if is_fixable { Swap::find(values, &judgment, [Some(&text), surface.as_ref()]) } else { None };
        if let Some(edits @ [first, ..]) = swap.as_ref().map(|swap| &swap.edits[..]) {
            members.class_fixes.add(first.place.span, || edits.to_vec());
        }
        if leads {
            let (selectors, required) = (vec![(judgment.selector)()], Some(judgment.required));
            let mut details = Details { selectors, required, ..(judgment.details)() };
            if let Verdict::Fail { assumptions, .. } = &judgment.verdict {
                (details.assumptions, details.token) = (assumptions.clone(), token.map(|token| (token, file)));
            }
            let message = wording::message(&judgment.verdict, judgment.aspect, &mut details);
            let mut diagnostic = Diagnostic {
                pair,
                details,
                is_denied: settings.deny_warnings,
                ..Diagnostic::new(self.rule, shown_as, place, message)
            };
            label(&mut diagnostic, values, &judgment, [Some(&text), surface.as_ref()]);
            if let Some(class) = missing_class {
                diagnostic.help = Some(format!(
                    "Tailwind does not generate `{class}`, as its name is put together by code; write the class whole"
                ));
            } else if let Some(swap) = swap {
                swap.advise(&mut diagnostic);
            } else if fails {
                let Context { loaded, searches, .. } = self.context;
                let adviser = Adviser { loaded, project: ownership.project, searches };
                adviser.advise(&mut diagnostic, values, &judgment, text, surface);
            }
            group.diagnostic = Some(Box::new(diagnostic));
        }
    }

    fn skip(&mut self, place: Place, selector: &dyn Fn() -> String, doubt: Doubt) {
        let rule = self.rule;
        if self.context.settings.severity(rule, Severity::Undecided).is_none()
            || self.context.loaded.disables(rule, &place, true)
            || !self.context.ownership.is_in_focus(&place)
        {
            return;
        }
        let (kind, culprit) = (Kind::Undecided(doubt.clone()), Culprit::Written(place.span));
        let cause = Cause {
            rule,
            kind,
            colors: None,
            required: 0,
            culprit,
            is_assumed: false,
            file: FileId::default(),
            sites: None,
        };
        if let (group, true) = self.findings.group(cause, (Severity::Undecided, 0), place.span.file)
            && self.context.options.all
        {
            let mut details = Details { selectors: vec![selector()], ..Details::default() };
            let message = wording::message(&Verdict::Undecided(doubt, None), Aspect::Text, &mut details);
            let diagnostic = Diagnostic::new(rule, Severity::Undecided, place, message);
            group.diagnostic = Some(Box::new(Diagnostic { details, ..diagnostic }));
        }
    }

    fn refuse(&mut self, source: &Arc<Source>, refusal: (Span, Limit)) {
        self.findings.others.push(Diagnostic::refusal(source, refusal).into());
    }
}

/// The declaration to point at: one in the witness's own rule, or else the author's that is nearest to the text.
fn reported_at(values: &Values<'_>, judgment: &Judgment<'_>) -> Option<ValueId> {
    let in_rule = judgment
        .trail
        .iter()
        .find(|&&id| judgment.subject.rule.is_some_and(|rule| std::ptr::eq(values[id].rule, rule)));
    let is_authored = |id: &ValueId| values[*id].origin > Origin::Project;
    let nearest = || {
        let inks = judgment
            .stack
            .surface
            .into_iter()
            .chain([judgment.text])
            .filter(|ink| ink.value.as_ref().is_some_and(is_authored));
        inks.max_by_key(|ink| ink.depth)?.value
    };
    in_rule.copied().or_else(nearest).or_else(|| judgment.trail.iter().copied().find(is_authored))
}

/// The color that all pairs with this cause share.
fn blamed(values: &Values<'_>, text: &Side, surface: Option<&Side>) -> Option<Definition> {
    let is_token =
        |side: &Side| side.definition.is_some_and(|definition| values[definition.holder].declared.name.is_some());
    let near_surface =
        surface.filter(|surface| is_token(surface) && surface.ink.depth >= text.ink.depth && !is_token(text));
    near_surface.and_then(|surface| surface.definition).or(text.definition).or_else(|| surface?.definition)
}

fn culprit(values: &Values<'_>, definition: Definition) -> Culprit {
    let (holder, mut span) = (&values[definition.holder], definition.span);
    // Each rendering of a template has a text of its own, but the same colors.
    if holder.rule.source.origin.is_some() && !holder.rule.source.is_compiled() {
        span = Place::new(&holder.rule.source, span).span;
    }
    match &holder.declared.name {
        Some(name) => Culprit::Token(span.file, name.clone()),
        None if holder.declared.written.has_variable => {
            Culprit::Formula(span.file, holder.rule.source.slice(definition.span).into())
        }
        None => Culprit::Written(span),
    }
}
