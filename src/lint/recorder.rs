//! Turns a judged pair into a finding: where to report it, what to say, and whether it is disabled.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::CheckOptions;
use super::findings::{Cause, Culprit, Findings, Kind, Site};
use super::paint::Stack;
use super::provenance::{Definition, place_of};
use super::suggest::{Side, suggestions};
use super::verdict::{Reason, Verdict};
use crate::cascade::{Ink, Origin, StyleRule, Styler, ValueId, Values};
use crate::color::number;
use crate::diagnostic::Details;
use crate::limits::Limit;
use crate::project::{File, Loaded};
use crate::source::{Source, Span};
use crate::value::Scheme;
use crate::{Diagnostic, Pair, Place, Related, Rule, Settings, Severity};

/// A pair in one situation.
pub(super) struct Sighting<'a> {
    pub rule: Rule,
    pub verdict: Verdict,
    pub required: f64,
    pub text: Ink,
    pub stack: &'a Stack,
    pub scheme: Scheme,
    pub trail: &'a [ValueId],
    /// Whether the selector holds markup that the author's own does not.
    pub is_guessed: bool,
    /// That, or any of these, makes a failure a warning.
    pub assumptions: &'a [Option<&'a str>],
    /// The rule that the witness was built for.
    pub seed: Option<&'a StyleRule>,
    pub element: Option<Place>,
    /// How far the situation is from a page at rest.
    pub distance: usize,
    pub site: u64,
    /// Whether a fix may change the text color, and the background.
    pub may_change: [bool; 2],
}

pub(super) struct Recorder<'a> {
    pub settings: &'a Settings,
    pub loaded: &'a Loaded,
    pub options: CheckOptions,
    pub findings: Findings,
    /// Holds the ids of one styler, so a recorder serves only one.
    definitions: FxHashMap<(Option<ValueId>, bool, Scheme), Option<Definition>>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(settings: &'a Settings, loaded: &'a Loaded, options: CheckOptions) -> Self {
        Self { settings, loaded, options, findings: Findings::default(), definitions: FxHashMap::default() }
    }

    pub(super) fn file(&self, span: Span) -> Option<&'a Arc<File>> {
        self.loaded.files.get(&span.file)
    }

    pub(super) fn refuse(&mut self, source: &Arc<Source>, refusal: (Span, Limit)) {
        self.findings.others.push(Diagnostic::refusal(source, refusal));
    }

    /// Reports what turned out to be wrong with values while styles were computed.
    pub(super) fn report_values(&mut self, styler: &Styler<'_>) {
        for &span in &styler.values.misread_as_channels {
            let severity = self
                .settings
                .severity(Rule::InvalidColor, Severity::Warning)
                .filter(|_| !self.disables(Rule::InvalidColor, span, true));
            if let Some((file, severity)) = self.file(span).zip(severity) {
                let message = "browsers drop this, as the variable holds a whole color where channels belong";
                let found = Diagnostic::new(Rule::InvalidColor, severity, Place::new(&file.source, span), message);
                self.findings.others.push(found.with_help("write `rgb(from var(--color) r g b / ALPHA)`"));
            }
        }
        if let Some((file, refusal)) = styler.refusal.and_then(|refusal| Some((self.file(refusal.0)?, refusal))) {
            self.refuse(&file.source, refusal);
        }
    }

    fn disables(&self, rule: Rule, span: Span, is_reported_there: bool) -> bool {
        self.file(span).is_some_and(|file| file.directives().disables(rule, span, is_reported_there))
    }

    /// Counts a rule that could not be judged at all.
    pub(super) fn skip(&mut self, rule: Rule, at: &StyleRule, selector: &dyn Fn() -> String, reason: Reason) {
        if self.settings.severity(rule, Severity::Undecided).is_none() || self.disables(rule, at.prelude, true) {
            return;
        }
        let kind = Kind::Undecided(reason.clone());
        let cause = Cause {
            rule,
            kind,
            colors: None,
            required: 0,
            culprit: Culprit::Written(at.prelude),
            file: Default::default(),
        };
        if let (group, true) = self.findings.group(cause, (Severity::Undecided, 0), at.prelude.file)
            && self.options.all
        {
            let message = format!("cannot judge this text ({})", reason.describe());
            let details =
                Details { selectors: vec![selector()], reason: Some(reason.describe()), ..Details::default() };
            let diagnostic = Diagnostic::new(rule, Severity::Undecided, Place::new(&at.source, at.prelude), message);
            group.diagnostic = Some(Box::new(Diagnostic { details, ..diagnostic }));
        }
    }

    /// `selector` and `describe` are called only if the sighting is to be shown.
    pub(super) fn record(
        &mut self,
        values: &Values<'_>,
        sighting: Sighting<'_>,
        selector: &dyn Fn() -> String,
        describe: &dyn Fn() -> Details,
    ) {
        let (kind, pair, severity) = match &sighting.verdict {
            Verdict::Unseen => return,
            Verdict::Pass(pair) => (Kind::Passed, Some(*pair), Severity::Pass),
            Verdict::Undecided(reason, pair) => (Kind::Undecided(reason.clone()), *pair, Severity::Undecided),
            Verdict::Fail { pair, .. } => (
                Kind::Failed,
                Some(*pair),
                if sighting.is_guessed || sighting.assumptions.iter().any(Option::is_some) {
                    Severity::Warning
                } else {
                    Severity::Error
                },
            ),
        };
        let span_of = |id: ValueId| values[id].declared.written.value;
        if self.options.trace && kind != Kind::Passed {
            let spans = sighting.trail.iter().map(|&id| span_of(id)).collect();
            self.findings.sites.push(Site { id: sighting.site, fails: kind == Kind::Failed, spans });
        }
        let place = match reported_at(values, &sighting) {
            Some(id) => place_of(values, id),
            // The browser's own colors are not the author's fault.
            None => match sighting.element.clone().filter(|_| kind != Kind::Failed) {
                Some(element) => element,
                None => return,
            },
        };
        let mut involved = sighting
            .trail
            .iter()
            .map(|&id| span_of(id))
            .chain(sighting.seed.map(|rule| rule.prelude))
            .chain(sighting.element.iter().map(|element| element.span));
        let is_disabled = self.disables(sighting.rule, place.span, true)
            || kind != Kind::Passed
                && sighting.element.iter().any(|element| self.disables(sighting.rule, element.span, true))
            || kind != Kind::Passed && involved.any(|span| self.disables(sighting.rule, span, false));
        let Some(shown_as) = self.settings.severity(sighting.rule, severity).filter(|_| !is_disabled) else { return };

        let mut side = |ink: Ink| {
            let find = || Definition::of(values, ink, sighting.scheme);
            Side {
                ink,
                definition: *self
                    .definitions
                    .entry((ink.value, ink.color.is_some(), sighting.scheme))
                    .or_insert_with(find),
            }
        };
        let (text, surface) = (side(sighting.text), sighting.stack.surface.map(side));
        let culprit = blamed(values, &text, surface.as_ref()).unwrap_or(Culprit::Written(Span::default()));
        let colors = pair.map(|pair| [pair.foreground, pair.background]);
        let is_shown = self.options.all || kind == Kind::Failed;
        let cause = Cause {
            rule: sighting.rule,
            kind,
            colors,
            required: (sighting.required * 100.0) as u32,
            culprit,
            file: Default::default(),
        };
        let (group, leads) = self.findings.group(cause, (severity, sighting.distance), place.span.file);
        if !is_shown {
            return;
        }
        let members = group.members.get_or_insert_default();
        members.uses.add(place.span, || place.clone());
        match &sighting.element {
            Some(element) => members.elements.add((element.span, severity), || element.clone()),
            None => members.selectors.add(selector(), || ()),
        }
        if leads {
            let guess = sighting.is_guessed.then(|| format!("the markup matches `{}`", selector()));
            let stated = sighting.assumptions.iter().flatten().map(|&one| one.to_owned());
            let details = Details {
                selectors: vec![selector()],
                required: Some(sighting.required),
                assumption: guess.into_iter().chain(stated).reduce(|all, one| all + " and " + &one),
                ..describe()
            };
            let mut diagnostic = Diagnostic { pair, details, ..Diagnostic::new(sighting.rule, shown_as, place, "") };
            word(&mut diagnostic, &sighting.verdict);
            label(&mut diagnostic, values, &sighting, [Some(&text), surface.as_ref()]);
            if matches!(sighting.verdict, Verdict::Fail { .. }) {
                advise(&mut diagnostic, values, &sighting, text, surface, self.loaded);
            }
            group.diagnostic = Some(Box::new(diagnostic));
        }
    }
}

/// The declaration to point at: one in the witness's own rule, or else the author's that is nearest to the text.
fn reported_at(values: &Values<'_>, sighting: &Sighting<'_>) -> Option<ValueId> {
    let in_seed =
        sighting.trail.iter().find(|&&id| sighting.seed.is_some_and(|seed| std::ptr::eq(values[id].rule, seed)));
    let is_authored = |id: &ValueId| values[*id].origin > Origin::Project;
    let nearest = || {
        let inks = sighting
            .stack
            .surface
            .into_iter()
            .chain([sighting.text])
            .filter(|ink| ink.value.as_ref().is_some_and(is_authored));
        inks.max_by_key(|ink| ink.depth)?.value
    };
    in_seed.copied().or_else(nearest).or_else(|| sighting.trail.iter().copied().find(is_authored))
}

/// The color that all pairs with this cause share.
fn blamed(values: &Values<'_>, text: &Side, surface: Option<&Side>) -> Option<Culprit> {
    let is_token =
        |side: &Side| side.definition.is_some_and(|definition| values[definition.holder].declared.name.is_some());
    let near_surface =
        surface.filter(|surface| is_token(surface) && surface.ink.depth >= text.ink.depth && !is_token(text));
    let definition =
        near_surface.and_then(|surface| surface.definition).or(text.definition).or_else(|| surface?.definition)?;
    let (holder, span) = (&values[definition.holder], definition.span);
    Some(match &holder.declared.name {
        Some(name) => Culprit::Token(span.file, name.clone()),
        None if holder.declared.written.has_variable => {
            Culprit::Formula(span.file, holder.rule.source.slice(span).into())
        }
        None => Culprit::Written(span),
    })
}

fn word(diagnostic: &mut Diagnostic, verdict: &Verdict) {
    let details = &mut diagnostic.details;
    let required = number(details.required.unwrap_or_default(), 2);
    let measured = |pair: &Pair| format!("{} has a contrast of {:.2}", pair.hex().join(" on "), pair.shown_ratio());
    let mut message = match verdict {
        Verdict::Fail { pair, .. } => format!("{}, below {required}", measured(pair)),
        Verdict::Pass(pair) => format!("{}, which meets {required}", measured(pair)),
        Verdict::Undecided(reason, _) => {
            format!("cannot judge this text ({})", details.reason.insert(reason.describe()))
        }
        Verdict::Unseen => String::new(),
    };
    let situation: Vec<_> = [("theme", &details.theme), ("state", &details.state)]
        .into_iter()
        .filter_map(|(kind, text)| Some(format!("{kind} {}", text.as_ref()?)))
        .collect();
    if !situation.is_empty() {
        message = format!("{message} ({})", situation.join("; "));
    }
    if !matches!(verdict, Verdict::Fail { .. }) {
        details.assumption = None;
    }
    diagnostic.message = match &details.assumption {
        Some(assumption) => format!("{message}, assuming that {assumption}"),
        None => message,
    };
}

/// Names each color at its declaration, and each variable that it came through.
fn label(diagnostic: &mut Diagnostic, values: &Values<'_>, sighting: &Sighting<'_>, sides: [Option<&Side>; 2]) {
    let mut labels = Vec::new();
    for (role, side) in ["text color", "background"].into_iter().zip(sides) {
        let Some((side, (id, definition))) = side.and_then(|side| Some((side, side.ink.value.zip(side.definition)?)))
        else {
            continue;
        };
        let label = side.ink.color.map_or_else(
            || role.to_owned(),
            |color| format!("{role} {}", color.to_gamut(crate::color::Gamut::Clip).to_css()),
        );
        labels.push(Related { place: place_of(values, id), label });
        labels.extend(
            definition
                .chain(values, id)
                .into_iter()
                .map(|step| Related { label: format!("the {role} comes through `{}`", step.label), ..step }),
        );
    }
    let is_surface = |id: ValueId| sighting.stack.surface.is_some_and(|surface| surface.value == Some(id));
    for &id in sighting.stack.values.iter().filter(|&&id| !is_surface(id) && values[id].origin != Origin::Browser) {
        let is_opacity = values[id].declared.sets().has(crate::cascade::Longhand::Opacity);
        labels.push(Related {
            place: place_of(values, id),
            label: if is_opacity { "this fades it" } else { "this shows through" }.to_owned(),
        });
    }
    let own = labels.iter().position(|related| diagnostic.place.span.contains(related.place.span));
    diagnostic.label = own.map_or_else(|| "this has a part in the colors".to_owned(), |at| labels.remove(at).label);
    diagnostic.related = labels;
}

fn advise(
    diagnostic: &mut Diagnostic,
    values: &Values<'_>,
    sighting: &Sighting<'_>,
    mut text: Side,
    surface: Option<Side>,
    loaded: &Loaded,
) {
    let [may_change_text, may_change_surface] = sighting.may_change;
    text.definition = text.definition.filter(|_| may_change_text);
    let found =
        suggestions(values, sighting.stack, &text, surface.as_ref().filter(|_| may_change_surface), sighting.required);
    let Some(best) = found.first() else {
        let remedy =
            if sighting.stack.is_faded() { "raise the opacity" } else { "change the background and the text together" };
        diagnostic.help = Some(format!("no shade of one color alone is enough: {remedy}"));
        return;
    };
    let what = if best.changes_text { "text color" } else { "background" };
    let written = best.fix.as_ref().map_or_else(|| best.color.to_css(), |fix| fix.text.trim().to_owned());
    let mut help = match &best.fix {
        Some(fix) => format!(
            "change the {what} from `{}` to `{written}` at {}, for {:.2}",
            fix.place.text(),
            fix.place,
            best.pair.shown_ratio()
        ),
        None => format!("the {what} {written} would give {:.2}", best.pair.shown_ratio()),
    };
    let original = |place: &Place| {
        loaded.files.get(&place.span.file)?.input_map()?.original(&place.source, place.span.start as usize)
    };
    if let Some(original) = best.fix.as_ref().and_then(|fix| original(&fix.place)) {
        help = format!(
            "change the {what} to `{written}`, for {:.2}; this CSS is generated, so do it near {original}",
            best.pair.shown_ratio()
        );
    }
    diagnostic.help = Some(help);
    diagnostic.details.suggestion = Some(best.pair);
    let mut fixes = found.into_iter().map(|suggestion| suggestion.fix);
    diagnostic.fix = fixes.next().flatten();
    diagnostic.details.other_fix = fixes.next().flatten();
}
