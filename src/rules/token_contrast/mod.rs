//! The rule `token-contrast`.

mod pairs;

use super::definition::{Criterion, EntryPoints, RuleDefinition};
use crate::cascade::{
    Block, Ink, Longhand, Longhands, Media, NameFilter, Origin, Scene, Situation, StyleId, StyleRule, Styler, ValueId,
};
use crate::color::Color;
use crate::diagnostic::{Aspect, Assumption, Assumptions, Details, Doubt, Rule, Verdict};
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::{Judgment, MayChange, Next, Subject, SubjectKey, Target, Verdicts, explore, why_unknown};
use crate::paint::{Stack, trail};
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{Document, ElementId, selector_text};
use crate::value::Scheme;
use crate::witness::Sketch;
use pairs::{Pairing, TokenPair, Underlay, pairs_in};

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::TokenContrast,
    summary: "Two custom properties that go together have too little contrast.",
    wcag: &[Criterion::CONTRAST_MINIMUM, Criterion::CONTRAST_ENHANCED],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { stylesheets: Some(judge_stylesheets), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
A text token and its background token often meet only in markup or in another package, where no CSS rule shows the pair.
This rule compares such tokens directly, in stylesheets and token files, in every theme.
";

const GUIDANCE: &str = "
Change either token. If the pair is for large text or a graphic, list it in [`[[token-pairs]]`](design-systems.md) with `ratio = 3`.

A pair that you list gives an error, wherever its tokens are set. A pair that huelint finds by these names, among the tokens
of the whole page, gives a warning:

| Text | Background |
| --- | --- |
| `--x-foreground`, `--x-content`, `--on-x` | `--x` |
| `--x-fg`, `--x-fgColor`, `--x-text`, `--x-color`, `--x-text-color`, `--x-foreground` | `--x-bg`, `--x-bgColor`, `--x-bg-color`, `--x-background`, `--x-background-color` |
| The same with a state, such as `--x-text-hover` | The same with that state, such as `--x-bg-hover` |
| `--text-on-x`, `--fg-on-x` | `--bg-x`, `--background-x`, `--surface-x` |

Names that speak of something disabled, a border, a shadow or an icon are not paired. If a rule puts the text token on `--x`,
huelint takes that as its background, and does not pair it with `--x-bg`.
";

fn judge_stylesheets(context: RuleContext<'_>) -> Findings {
    let cascade = &context.loaded.cascade;
    let defining_blocks =
        || cascade.blocks.iter().filter(|block| !block.rule.writes.is_empty() && block.origin == Origin::Author);
    let Some(first) = defining_blocks().next() else { return Findings::default() };
    let pairs = pairs_in(cascade, &context.settings.token_pairs);
    if pairs.is_empty() {
        return Findings::default();
    }
    let mut judge = TokenJudge {
        context,
        styler: Styler::new(cascade, context.settings.style_options()),
        recorder: Recorder::new(RULE.rule, context).with_baseline_subject(token_names),
    };
    if defining_blocks().any(|block| block.rule.is_for_page()) {
        let document = Document::bare_page();
        let start = Target::at_rest(document.elements.len() - 1, None);
        judge.judge_themes(
            &document,
            start,
            &Scope { selector: ":root", is_page: true, rule: &first.rule },
            &pairs.iter().collect::<Vec<_>>(),
        );
    }
    for block in defining_blocks() {
        judge.judge_where_set(block, &pairs);
    }
    judge.recorder.finish(&judge.styler)
}

struct TokenJudge<'a> {
    context: RuleContext<'a>,
    styler: Styler<'a>,
    recorder: Recorder<'a>,
}

/// The element on which some tokens are compared.
struct Scope<'s> {
    selector: &'s str,
    is_page: bool,
    /// A rule that sets tokens there.
    rule: &'s StyleRule,
}

impl<'a> TokenJudge<'a> {
    /// Judges the listed pairs of which a rule sets a token on something else than the page.
    fn judge_where_set(&mut self, block: &Block, pairs: &'a [TokenPair]) {
        let rule = &*block.rule;
        let listed = pairs.iter().take_while(|pair| pair.pairing == Pairing::Listed);
        let own: Vec<_> = listed
            .filter(|pair| [&pair.text, &pair.background].iter().any(|token| rule.variable(&token.name).is_some()))
            .collect();
        if own.is_empty() {
            return;
        }
        let Some(media) =
            block.condition.as_ref().map_or(Some(Media::default()), |query| query.satisfy(Media::default()))
        else {
            return;
        };
        for selector in rule.selectors().iter().filter(|selector| !selector.is_for_page()) {
            let Some(witness) = Sketch::new(&selector.selector, &selector.theme(), 0).finish() else { continue };
            let start = Situation { media, toggles: witness.toggles.clone() };
            let scope = Scope { selector: &selector_text(&selector.selector), is_page: false, rule };
            self.judge_themes(
                &witness.document,
                Target { start, ..Target::at_rest(witness.subject, None) },
                &scope,
                &own,
            );
        }
    }

    fn judge_themes(&mut self, document: &Document, target: Target<'_>, scope: &Scope<'_>, pairs: &[&'a TokenPair]) {
        let Self { context, styler, recorder } = self;
        let element = target.element;
        let explored = explore(&mut Scene::new(styler, document, &[]), target, |scene, situation, style, distance| {
            if context.settings.ignores_theme_of(situation) {
                return None;
            }
            let theme = Theme { context: *context, document, element, scope, situation, style, distance };
            Some(theme.judge_all(pairs, scene.styler, recorder))
        });
        if let Err(limit) = explored {
            recorder.refuse(&scope.rule.source, (scope.rule.prelude, limit));
        }
    }
}

/// Such as `--text on --surface`.
fn token_names(judgment: &Judgment<'_>) -> String {
    (judgment.details)().tokens.join(" on ")
}

/// One element in one theme.
struct Theme<'t> {
    context: RuleContext<'t>,
    document: &'t Document,
    element: ElementId,
    scope: &'t Scope<'t>,
    situation: &'t Situation,
    /// The computed style of the element, which has the tokens.
    style: StyleId,
    /// How many changes lead from the default theme to this one.
    distance: usize,
}

/// The values that a pair's two tokens have in one theme.
struct ResolvedPair<'p> {
    names: &'p TokenPair,
    text: Ink,
    surface: Ink,
    /// The declarations of the text token and the surface token.
    declarations: [ValueId; 2],
    /// The token of a listed pair that has no value. The other token's value then stands in for it.
    undefined: Option<&'p str>,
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
        pairs: &[&'a TokenPair],
        styler: &mut Styler<'a>,
        recorder: &mut Recorder<'_>,
    ) -> Next<ThemeKey> {
        let mut next = Next {
            identity: ThemeKey { scheme: styler[self.style].scheme, declarations: Vec::new() },
            sets: Longhands::of(&[Longhand::ColorScheme]),
            reads: NameFilter::EMPTY,
        };
        for &names in pairs {
            let resolved = self.resolve(names, styler);
            let declarations = resolved.as_ref().map(|pair| pair.declarations);
            next.identity.declarations.push(declarations);
            next.reads |= NameFilter::of(&names.text.name) | NameFilter::of(&names.background.name);
            if let Some(Underlay::Token(name)) = &names.underlay {
                next.reads |= NameFilter::of(name);
            }
            for id in declarations.into_iter().flatten() {
                next.reads |= styler.values[id].reads;
            }
            if let Some(pair) = resolved {
                let id = self.context.id_of((self.scope.selector, &names.text.label, &names.background.label));
                self.judge(&pair, id, styler, recorder);
            }
        }
        next
    }

    fn resolve<'a>(&self, names: &'a TokenPair, styler: &mut Styler<'a>) -> Option<ResolvedPair<'a>> {
        let text = styler.variable_ink(self.style, &names.text.name);
        let surface = styler.variable_ink(self.style, &names.background.name);
        // Half of a listed pair must not pass in silence.
        let is_expected = names.pairing == Pairing::Listed && self.scope.is_page;
        let undefined = match (text, surface) {
            (Some(_), Some(_)) => None,
            (Some(_), None) if is_expected => Some(names.background.label.as_str()),
            (None, Some(_)) if is_expected => Some(names.text.label.as_str()),
            _ => return None,
        };
        let text = text.or(surface)?;
        let surface = surface.unwrap_or(text);
        Some(ResolvedPair { names, text, surface, declarations: [text.value?, surface.value?], undefined })
    }

    fn judge<'a>(
        &self,
        pair: &ResolvedPair<'a>,
        id: Fingerprint,
        styler: &mut Styler<'a>,
        recorder: &mut Recorder<'_>,
    ) {
        // Names that merely look like a pair need not hold colors, or may be placeholders.
        let is_visible_color = |ink: Ink| ink.color.is_some() && !ink.is_clear();
        if pair.names.pairing == Pairing::ByName && !(is_visible_color(pair.text) && is_visible_color(pair.surface)) {
            return;
        }
        let settings = self.context.settings;
        let page = Stack::behind(styler, self.style, settings.page_background).base().unwrap_or(Color::WHITE);
        let underlay = match &pair.names.underlay {
            Some(Underlay::Token(name)) => styler.variable_ink(self.style, name).and_then(|ink| ink.color),
            Some(Underlay::Color(color)) => Some(*color),
            None => Some(page),
        };
        let stack = underlay.and_then(|underlay| Stack::on_page(pair.surface, underlay.over(page)));
        let required = pair.names.ratio.unwrap_or(settings.level_in(self.situation).normal_text_ratio());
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
            selector: &|| self.scope.selector.to_owned(),
            details: &|| Details {
                tokens: vec![pair.names.text.label.clone(), pair.names.background.label.clone()],
                ..Details::of(self.situation, self.document)
            },
            class_place: &|_| None,
            element: self.element,
        };
        recorder.take(styler, judgment);
    }
}

impl ResolvedPair<'_> {
    /// `stack` is the surface on the page, or `None` if the surface's color is unknown.
    fn verdict(&self, stack: Option<&Stack>, required: f64, styler: &Styler<'_>) -> Verdict {
        if let Some(name) = self.undefined {
            return Verdict::Undecided(Doubt::Variable(name.into()), None);
        }
        let unknown = |ink: Ink| Verdict::Undecided(why_unknown(styler, ink.value, Doubt::Value), None);
        let Some(color) = self.text.color else { return unknown(self.text) };
        let Some(stack) = stack else { return unknown(self.surface) };
        let painted = stack.extremes(color).worst;
        if painted.ratio >= required {
            return Verdict::Pass(painted);
        }
        let mut assumptions = Assumptions::new();
        if self.names.pairing == Pairing::ByName {
            let names = [&self.names.text, &self.names.background].map(|token| Name::from(token.label.as_str()));
            assumptions.push(Assumption::TokenPair(Box::new(names)));
        }
        Verdict::Fail { pair: painted, assumptions }
    }
}
