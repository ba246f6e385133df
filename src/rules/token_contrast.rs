//! The rule `token-contrast`.

use super::definition::{Criterion, EntryPoints, RuleDefinition};
use crate::cascade::{
    Cascade, Ink, Longhand, Longhands, NameFilter, Origin, Scene, Situation, StyleId, Styler, ValueId,
};
use crate::color::Color;
use crate::diagnostic::{Aspect, Assumption, Assumptions, Details, Doubt, Rule, Verdict};
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::{Judgment, MayChange, Next, Subject, SubjectKey, Target, Verdicts, explore, why_unknown};
use crate::paint::{Stack, trail};
use crate::settings::TokenPair;
use crate::source::Fingerprint;
use crate::syntax::{Name, NameSet};
use crate::tree::{Document, ElementId, words};
use crate::value::Scheme;
use crate::witness::names_no_text;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::TokenContrast,
    summary: "Two custom properties that go together have too little contrast.",
    wcag: &[Criterion::CONTRAST_MINIMUM, Criterion::CONTRAST_ENHANCED],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { stylesheets: Some(judge_stylesheets), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
A text token and its surface token often meet only in markup or in another package, where no CSS rule shows the pair.
This rule compares such tokens directly, in every theme, if they are set for the whole page.
";

const GUIDANCE: &str = "
Change either token. If the pair is for large text or a graphic, list it in [`[[token-pairs]]`](settings.md#keys) with
`ratio = 3`.

A pair that you list gives an error, and is undecided if one of its tokens is not defined. A pair that huelint finds by
these names gives a warning:

| Text | Surface |
| --- | --- |
| `--x-foreground`, `--x-content`, `--on-x` | `--x` |
| `--x-fg`, `--x-text`, `--x-color`, `--x-text-color`, `--x-foreground` | `--x-bg`, `--x-bg-color`, `--x-background`, `--x-background-color` |

Names that speak of something disabled, a border, a shadow or an icon are not paired. If a rule puts the text token on
`--x`, huelint takes that as its surface, and does not pair it with `--x-bg`.
";

/// `--x-foreground` and `--x-content` are the text on `--x`.
const TEXT_ON_STEM_SUFFIXES: [&str; 2] = ["-foreground", "-content"];
/// `--x` with any of the text suffixes is the text on `--x` with any of the surface suffixes.
const TEXT_SUFFIXES: [&str; 5] = ["-fg", "-text", "-color", "-text-color", "-foreground"];
const SURFACE_SUFFIXES: [&str; 4] = ["-bg", "-bg-color", "-background", "-background-color"];

/// Findings name this selector, as the tokens hold for the whole page.
const SELECTOR: &str = ":root";

/// Why two tokens are taken to go together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pairing {
    /// The settings list them.
    Listed,
    /// Their names follow a convention.
    ByName,
}

fn judge_stylesheets(context: RuleContext<'_>) -> Findings {
    let cascade = &context.loaded.cascade;
    let listed = &context.settings.token_pairs;
    let defining_blocks =
        || cascade.blocks.iter().filter(|block| !block.rule.writes.is_empty() && block.rule.is_for_page());
    let Some(first) = defining_blocks().find(|block| block.origin == Origin::Author) else {
        return Findings::default();
    };
    let declarations = defining_blocks().flat_map(|block| &block.rule.variables);
    let names: Vec<&Name> = declarations.filter_map(|declared| declared.name.as_ref()).collect();
    let defined: NameSet = names.iter().map(|&name| name.clone()).collect();

    let mut by_name = pairs_by_name(&names, &defined);
    by_name.retain(|pair| !is_used_on_its_stem(pair, cascade, &defined) && !is_among(pair, listed));
    if by_name.is_empty() && listed.is_empty() {
        return Findings::default();
    }

    let mut recorder = Recorder::new(RULE.rule, context).with_baseline_subject(token_names);
    // A listed pair that is nowhere defined is likely misspelled, which must not pass in silence.
    for pair in listed {
        if !defined.contains(&pair.foreground) && !defined.contains(&pair.background) {
            recorder.skip(first.rule.place(), &|| SELECTOR.to_owned(), Doubt::Variable(pair.foreground.clone()));
        }
    }

    let document = Document::bare_page();
    let body = document.elements.len() - 1;
    let mut styler = Styler::new(cascade, context.settings.style_options());
    let mut scene = Scene::new(&mut styler, &document, &[]);
    let explored = explore(&mut scene, Target::at_rest(body, None), |scene, situation, style, distance| {
        let theme = Theme { context, document: &document, body, situation, style, distance };
        Some(theme.judge_all(listed, &by_name, scene.styler, &mut recorder))
    });
    if let Err(limit) = explored {
        recorder.refuse(&first.rule.source, (first.rule.prelude, limit));
    }
    recorder.finish(&styler)
}

/// Such as `--text on --surface`.
fn token_names(judgment: &Judgment<'_>) -> String {
    (judgment.details)().tokens.join(" on ")
}

/// Pairs each text token with the first of its possible surfaces that is defined.
fn pairs_by_name(names: &[&Name], defined: &NameSet) -> Vec<TokenPair> {
    let mut pairs = Vec::new();
    let mut paired = NameSet::default();
    for &text in names {
        let surface = surface_names_for(text).into_iter().find_map(|surface| defined.get(&surface.as_str().into()));
        let Some(surface) = surface else { continue };
        if may_name_text(text) && paired.insert(text.clone()) {
            pairs.push(TokenPair { foreground: text.clone(), background: surface.clone(), ratio: None });
        }
    }
    pairs
}

fn may_name_text(name: &Name) -> bool {
    let is_for_other_use = |word| matches!(word, "disabled" | "border" | "shadow" | "switch" | "progress");
    !names_no_text(name) && !words(name).any(is_for_other_use)
}

/// The names that the surface for a text token could have, the likeliest first.
fn surface_names_for(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for stem in TEXT_ON_STEM_SUFFIXES.iter().filter_map(|suffix| text.strip_suffix(suffix)) {
        names.push(stem.to_owned());
    }
    if text.contains("-on-") {
        names.push(text.replacen("-on-", "-", 1));
    }
    for stem in TEXT_SUFFIXES.iter().filter_map(|suffix| text.strip_suffix(suffix)) {
        names.extend(SURFACE_SUFFIXES.iter().map(|suffix| format!("{stem}{suffix}")));
    }
    names
}

/// Whether a rule puts `--x-text` on `--x`, so that `--x-bg` is meant for other text.
fn is_used_on_its_stem(pair: &TokenPair, cascade: &Cascade, defined: &NameSet) -> bool {
    let Some(stem) = SURFACE_SUFFIXES.iter().find_map(|suffix| pair.background.strip_suffix(suffix)) else {
        return false;
    };
    if !defined.contains(&stem.into()) {
        return false;
    }
    cascade.blocks.iter().any(|block| {
        let sets_from = |longhands: Longhands, name: &str| {
            let declarations = block.rule.declarations.iter().filter(|declared| declared.sets().meets(longhands));
            declarations.flat_map(|declared| declared.references(&block.rule.source)).any(|read| read == name)
        };
        sets_from(Longhands::TEXT_COLOR, &pair.foreground) && sets_from(Longhands::SURFACE, stem)
    })
}

fn is_among(pair: &TokenPair, others: &[TokenPair]) -> bool {
    others.iter().any(|other| other.foreground == pair.foreground && other.background == pair.background)
}

/// An empty page in one theme.
struct Theme<'t> {
    context: RuleContext<'t>,
    document: &'t Document,
    body: ElementId,
    situation: &'t Situation,
    /// The computed style of the body, which has inherited the tokens.
    style: StyleId,
    /// How many changes lead from the default theme to this one.
    distance: usize,
}

/// The values that a pair's two tokens have in one theme.
struct ResolvedPair<'p> {
    names: &'p TokenPair,
    pairing: Pairing,
    text: Ink,
    surface: Ink,
    /// The declarations of the text token and the surface token.
    declarations: [ValueId; 2],
    /// The token of a listed pair that has no value. The other token's value then stands in for it.
    undefined: Option<&'p Name>,
}

/// Equal for the themes in which the same declarations give every pair its colors.
#[derive(PartialEq, Eq, Hash)]
struct ThemeKey {
    scheme: Scheme,
    /// For each pair, the declarations of its two tokens.
    declarations: Vec<Option<[ValueId; 2]>>,
}

impl Theme<'_> {
    /// Judges every pair, and tells the search for themes what the verdicts depend on.
    fn judge_all<'a>(
        &self,
        listed: &'a [TokenPair],
        by_name: &'a [TokenPair],
        styler: &mut Styler<'a>,
        recorder: &mut Recorder<'_>,
    ) -> Next<ThemeKey> {
        let listed = listed.iter().map(|pair| (pair, Pairing::Listed));
        let by_name = by_name.iter().map(|pair| (pair, Pairing::ByName));
        let mut next = Next {
            identity: ThemeKey { scheme: styler[self.style].scheme, declarations: Vec::new() },
            sets: Longhands::of(&[Longhand::ColorScheme]),
            reads: NameFilter::EMPTY,
        };
        for (index, (names, pairing)) in listed.chain(by_name).enumerate() {
            let resolved = self.resolve(names, pairing, styler);
            let declarations = resolved.as_ref().map(|pair| pair.declarations);
            next.identity.declarations.push(declarations);
            next.reads |= NameFilter::of(&names.foreground) | NameFilter::of(&names.background);
            for id in declarations.into_iter().flatten() {
                next.reads |= styler.values[id].reads;
            }
            if let Some(pair) = resolved {
                self.judge(&pair, self.context.id_of(index), styler, recorder);
            }
        }
        next
    }

    fn resolve<'a>(&self, names: &'a TokenPair, pairing: Pairing, styler: &mut Styler<'a>) -> Option<ResolvedPair<'a>> {
        let text = styler.variable_ink(self.style, &names.foreground);
        let surface = styler.variable_ink(self.style, &names.background);
        // Half of a listed pair is likely a misspelling, which must not pass in silence.
        let undefined = match (text, surface) {
            (Some(_), Some(_)) => None,
            (Some(_), None) if pairing == Pairing::Listed => Some(&names.background),
            (None, Some(_)) if pairing == Pairing::Listed => Some(&names.foreground),
            _ => return None,
        };
        let text = text.or(surface)?;
        let surface = surface.unwrap_or(text);
        Some(ResolvedPair { names, pairing, text, surface, declarations: [text.value?, surface.value?], undefined })
    }

    fn judge(&self, pair: &ResolvedPair<'_>, id: Fingerprint, styler: &mut Styler<'_>, recorder: &mut Recorder<'_>) {
        // Names that merely look like a pair need not hold colors, or may be placeholders.
        let is_visible_color = |ink: Ink| ink.color.is_some() && !ink.is_clear();
        if pair.pairing == Pairing::ByName && !(is_visible_color(pair.text) && is_visible_color(pair.surface)) {
            return;
        }
        let settings = self.context.settings;
        let page = Stack::behind(styler, self.style, settings.page_background).base().unwrap_or(Color::WHITE);
        let stack = Stack::on_page(pair.surface, page);
        let required = pair.names.ratio.unwrap_or(settings.level.normal_text_ratio());
        let judgment = Judgment {
            aspect: Aspect::Text,
            verdict: pair.verdict(stack.as_ref(), required, styler),
            required,
            text: pair.text,
            stack: &stack.unwrap_or_default(),
            style: self.style,
            trail: &trail(&styler.values, pair.declarations.into_iter()),
            covers: &[],
            subject: Subject {
                running: None,
                rule: None,
                element: None,
                written_in: None,
                is_guessed: false,
                distance: self.distance,
                key: SubjectKey::TokenPair(id),
                may_change: MayChange::BOTH,
            },
            document: self.document,
            situation: self.situation,
            selector: &|| SELECTOR.to_owned(),
            details: &|| Details {
                tokens: vec![pair.names.foreground.to_string(), pair.names.background.to_string()],
                ..Details::of(self.situation, self.document)
            },
            class_place: &|_| None,
            element: self.body,
        };
        recorder.take(styler, judgment);
    }
}

impl ResolvedPair<'_> {
    /// `stack` is the surface on the page, or `None` if the surface's color is unknown.
    fn verdict(&self, stack: Option<&Stack>, required: f64, styler: &Styler<'_>) -> Verdict {
        if let Some(name) = self.undefined {
            return Verdict::Undecided(Doubt::Variable(name.clone()), None);
        }
        let unknown = |ink: Ink| Verdict::Undecided(why_unknown(styler, ink.value, Doubt::Value), None);
        let Some(color) = self.text.color else { return unknown(self.text) };
        let Some(stack) = stack else { return unknown(self.surface) };
        let painted = stack.extremes(color).worst;
        if painted.ratio >= required {
            return Verdict::Pass(painted);
        }
        let mut assumptions = Assumptions::new();
        if self.pairing == Pairing::ByName {
            let names = [self.names.foreground.clone(), self.names.background.clone()];
            assumptions.push(Assumption::TokenPair(Box::new(names)));
        }
        Verdict::Fail { pair: painted, assumptions }
    }
}
