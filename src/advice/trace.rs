//! Every pair of a check, reported or not, for a fix to solve and to compare before and after its edits.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cascade::{self, StyleId, Styler, ValueId};
use crate::color::Color;
use crate::diagnostic::{Aspect, Doubt, Exemption, Pair, Verdict};
use crate::judge::{Judgment, MayChange, SubjectKey};
use crate::paint::{Recipe, Stack, trail};
use crate::source::{Fingerprint, Place, Span};
use crate::syntax::Name;
use crate::tree::BODY_DEPTH;

/// How far a pair binds a fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Strength {
    /// It passes or fails without any assumption.
    Proven,
    /// It rests on an assumption, or is not held to a contrast as things are. It must get no worse all the same.
    Assumed,
    /// Nobody can tell what an edit does to it.
    Undecided,
    /// It does not bind a fix, and only shows which colors belong to one control.
    GroupingOnly,
}

impl Strength {
    /// `None` if there is nothing to see.
    fn of(verdict: &Verdict, has_known_colors: bool) -> Option<Self> {
        Some(match verdict {
            Verdict::Exempt(Exemption::Invisible | Exemption::NoText) => return None,
            Verdict::Exempt(Exemption::JudgedElsewhere) => Self::GroupingOnly,
            Verdict::Exempt(_) if has_known_colors => Self::Assumed,
            Verdict::Exempt(_) => Self::GroupingOnly,
            Verdict::Undecided(doubt, _) if doubt.knows_colors() => Self::Assumed,
            // Most pages load icons or a widget from elsewhere. The pair of the project's own rules must still pass.
            Verdict::Undecided(Doubt::MissingStylesheet, _) => Self::Assumed,
            Verdict::Undecided(..) => Self::Undecided,
            Verdict::Fail { .. } if !has_known_colors => Self::Undecided,
            Verdict::Fail { assumptions, .. } if !assumptions.is_empty() => Self::Assumed,
            Verdict::Fail { .. } | Verdict::Pass(_) => Self::Proven,
        })
    }
}

/// A text color on a background, with all that a fix needs to know about it. Many texts can share one.
pub(crate) struct TracedPair {
    pub recipe: Recipe,
    pub strength: Strength,
    /// The contrast ratio to reach.
    pub required: f64,
    /// As it is painted now; `None` if the text's color cannot be known.
    pub pair: Option<Pair>,
    /// Where it is reported if it fails.
    pub place: Option<Place>,
    pub selector: String,
    pub theme: Option<String>,
    /// The values that have a part in the background and that the recipe cannot follow, such as those in a gradient.
    pub unfollowed: Vec<Span>,
    pub may_change: MayChange,
    /// Whether its surface is the background that an author gave the page.
    pub is_on_page_background: bool,
    /// Whether it comes from a witness, and not from markup.
    pub is_witnessed: bool,
    /// Whether its rule sets a text color and leaves open what lies behind, and no markup has shown that.
    pub has_open_background: bool,
    /// Whether its lint rule is off, so that it binds a fix only as long as it passes.
    pub is_guard: bool,
    /// Whether a class that was meant to color it has not been generated.
    pub lacks_class: bool,
    /// The undefined variable that makes it undecided, which may be one that a fix edits.
    pub unknown_variable: Option<Name>,
    /// Of its [`SharedKey`].
    fingerprint: Fingerprint,
}

/// What the recorder knows of a pair, beyond its judgment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Role {
    /// Whether the pair's lint rule is off, so that it binds a fix only as long as it passes.
    pub is_guard: bool,
    /// Whether a class that was meant to color the pair has not been generated.
    pub lacks_class: bool,
}

/// One text in one situation, and the pair that it shows there.
pub(crate) struct Occurrence {
    /// Of its [`TextKey`].
    text: Fingerprint,
    situation: Fingerprint,
    situation_at_rest: Fingerprint,
    /// An index into [`Trace::pairs`].
    pub pair: usize,
}

/// Identifies one text in one situation. It stays the same across edits of colors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct OccurrenceId {
    text: Fingerprint,
    situation: Fingerprint,
}

/// Identifies one text in one theme on one device, whatever its state. It stays the same across edits of colors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RestingId(OccurrenceId);

impl Occurrence {
    pub(crate) fn id(&self) -> OccurrenceId {
        OccurrenceId { text: self.text, situation: self.situation }
    }

    pub(crate) fn resting_id(&self) -> RestingId {
        RestingId(OccurrenceId { text: self.text, situation: self.situation_at_rest })
    }
}

/// What tells a text or a mark, on one of its possible backgrounds, from all others in a run.
#[derive(Hash)]
struct TextKey {
    subject: SubjectKey,
    aspect: Aspect,
    cover: Option<CoverKey>,
}

/// Which of the generated boxes that may lie behind a text is taken to do so.
#[derive(Hash)]
struct CoverKey {
    role: cascade::Role,
    depth: u16,
}

/// Equal for the judgments of one styler that make the same [`TracedPair`]. It is cheap, but holds that styler's ids.
#[derive(PartialEq, Eq, Hash)]
struct LocalKey {
    text: Option<ValueId>,
    backgrounds: SmallVec<[ValueId; 4]>,
    colors: InkColors,
    terms: Terms,
    may_change: MayChange,
}

/// Equal for pairs that say the same, from whichever page and styler they come.
#[derive(Hash)]
struct SharedKey<'k> {
    /// The values of the declarations that have a part.
    values: Vec<Span>,
    literals: Vec<Span>,
    colors: InkColors,
    painted_foreground: Option<[u8; 3]>,
    painted_background: Option<[u8; 3]>,
    terms: Terms,
    may_change: MayChange,
    has_open_background: bool,
    is_on_page_background: bool,
    place: Option<Span>,
    theme: Option<&'k str>,
}

/// The colors that go into a pair, before compositing. `None` is one that is unknown or absent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct InkColors {
    text: Option<[u8; 3]>,
    has_surface: bool,
    surface: Option<[u8; 3]>,
    base: Option<[u8; 3]>,
}

/// What a pair is held to, and why.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Terms {
    /// The bits of the required ratio.
    required: u64,
    strength: Strength,
    /// The selectors of the rule that a witness was built for.
    witnessed_rule: Option<Span>,
    role: Role,
}

/// The pairs of a check, and the texts that show them.
#[derive(Default)]
pub(crate) struct Trace {
    pub pairs: Vec<TracedPair>,
    pub occurrences: Vec<Occurrence>,
    /// The indices of the pairs that were added one by one.
    added: FxHashMap<LocalKey, usize>,
    /// The indices of the pairs that were appended, by their fingerprints.
    appended: FxHashMap<Fingerprint, usize>,
}

impl Trace {
    /// Notes a judgment. All must come from one styler. `place` gives where a failure is reported.
    pub(crate) fn add(
        &mut self,
        styler: &Styler<'_>,
        judgment: &Judgment<'_>,
        canvas: Option<Color>,
        role: Role,
        place: &dyn Fn() -> Option<Place>,
    ) {
        let is_known = |stack: &Stack| stack.unknown.is_none() && judgment.text.color.is_some();
        let own = |strength| TextOnBox { styler, judgment, cover: None, stack: judgment.stack, strength, role };

        let may_overlap = matches!(judgment.verdict, Verdict::Undecided(Doubt::Overlap, _));
        if may_overlap && !judgment.covers.is_empty() && is_known(judgment.stack) {
            let stacks: Vec<_> = judgment.covers.iter().map(|&cover| Stack::behind(styler, cover, canvas)).collect();
            if stacks.iter().all(is_known) {
                // The text may lie on any of these backgrounds, so a fix must hold on each.
                self.add_text(&own(Strength::Assumed), place);
                for (&cover, stack) in judgment.covers.iter().zip(&stacks) {
                    // Text in a generated box is listed among its own covers.
                    let cover = if cover == judgment.style { None } else { Some(cover) };
                    self.add_text(&TextOnBox { cover, stack, ..own(Strength::Assumed) }, &|| None);
                }
                return;
            }
        }
        if let Some(strength) = Strength::of(&judgment.verdict, is_known(judgment.stack)) {
            self.add_text(&own(strength), place);
        }
    }

    fn add_text(&mut self, text: &TextOnBox<'_, '_>, place: &dyn Fn() -> Option<Place>) {
        let pair = *self.added.entry(text.local_key()).or_insert_with(|| {
            self.pairs.push(text.trace(place()));
            self.pairs.len() - 1
        });
        let situation = text.judgment.situation;
        self.occurrences.push(Occurrence {
            text: Fingerprint::of(&text.text_key()),
            situation: situation.fingerprint(),
            situation_at_rest: situation.fingerprint_at_rest(),
            pair,
        });
    }

    /// Adds those of another styler. Many pages repeat a pair, and it is kept once.
    pub(crate) fn append(&mut self, other: Self) {
        let mut new_indices = Vec::with_capacity(other.pairs.len());
        for pair in other.pairs {
            let index = *self.appended.entry(pair.fingerprint).or_insert_with(|| {
                self.pairs.push(pair);
                self.pairs.len() - 1
            });
            new_indices.push(index);
        }
        let renumbered = |occurrence: Occurrence| Occurrence { pair: new_indices[occurrence.pair], ..occurrence };
        self.occurrences.extend(other.occurrences.into_iter().map(renumbered));
    }
}

/// The text of a judgment on the stack of one box.
struct TextOnBox<'t, 'a> {
    styler: &'t Styler<'a>,
    judgment: &'t Judgment<'t>,
    /// The style of the box, unless that is the text's own.
    cover: Option<StyleId>,
    stack: &'t Stack,
    strength: Strength,
    role: Role,
}

impl TextOnBox<'_, '_> {
    fn text_key(&self) -> TextKey {
        let cover = self.cover.map(|id| CoverKey { role: self.styler[id].role, depth: self.styler[id].depth });
        TextKey { subject: self.judgment.subject.key, aspect: self.judgment.aspect, cover }
    }

    fn local_key(&self) -> LocalKey {
        LocalKey {
            text: self.judgment.text.value,
            backgrounds: SmallVec::from_slice(&self.stack.values),
            colors: self.ink_colors(),
            terms: self.terms(),
            may_change: self.judgment.subject.may_change,
        }
    }

    fn shared_key<'k>(&self, traced: &'k TracedPair) -> SharedKey<'k> {
        let values = self.judgment.text.value.into_iter().chain(self.stack.values.iter().copied());
        SharedKey {
            values: self.spans_of_trail(values),
            literals: traced.recipe.literals().map(|literal| literal.span).collect(),
            colors: self.ink_colors(),
            painted_foreground: traced.pair.map(|pair| pair.foreground),
            painted_background: traced.pair.map(|pair| pair.background),
            terms: self.terms(),
            may_change: traced.may_change,
            has_open_background: traced.has_open_background,
            is_on_page_background: traced.is_on_page_background,
            place: traced.place.as_ref().map(|place| place.span),
            theme: traced.theme.as_deref(),
        }
    }

    fn ink_colors(&self) -> InkColors {
        InkColors {
            text: self.judgment.text.color.map(Color::to_rgb8),
            has_surface: self.stack.surface.is_some(),
            surface: self.stack.surface.and_then(|surface| surface.color).map(Color::to_rgb8),
            base: self.stack.base().map(Color::to_rgb8),
        }
    }

    fn terms(&self) -> Terms {
        Terms {
            required: self.judgment.required.to_bits(),
            strength: self.strength,
            witnessed_rule: self.judgment.subject.rule.map(|rule| rule.prelude),
            role: self.role,
        }
    }

    /// Where some values, and the variables behind them, are written.
    fn spans_of_trail(&self, start: impl Iterator<Item = ValueId>) -> Vec<Span> {
        let values = &self.styler.values;
        trail(values, start).iter().map(|&id| values[id].declared.written.value).collect()
    }

    fn trace(&self, place: Option<Place>) -> TracedPair {
        let Self { styler, judgment, cover, stack, strength, role } = *self;
        let Judgment { verdict, subject, .. } = judgment;
        let recipe = Recipe::new(styler, judgment.style, judgment.text, cover.unwrap_or(judgment.style), stack);
        let pair = match verdict.pair() {
            Some(pair) if cover.is_none() => Some(pair),
            _ => recipe.painted(),
        };
        let is_followed = !stack.has_gradient && stack.unknown.is_none();
        let unfollowed = if is_followed { Vec::new() } else { self.spans_of_trail(stack.values.iter().copied()) };

        let allowed = subject.may_change;
        // A color that seems meant for another partner says nothing about the one that it was measured with.
        let may_change = match verdict {
            Verdict::Undecided(Doubt::OtherText | Doubt::OtherStylesheet, _) => MayChange { text: false, ..allowed },
            Verdict::Undecided(Doubt::OtherSurface, _) => MayChange { background: false, ..allowed },
            _ => allowed,
        };
        let unknown_variable = match verdict {
            Verdict::Undecided(Doubt::Variable(name), _) => Some(name.clone()),
            _ => None,
        };
        // The surface of a link's pair is the color of the text around it.
        let has_page_as_surface =
            judgment.aspect != Aspect::Link && stack.surface.is_some_and(|surface| surface.depth <= BODY_DEPTH);
        let mut traced = TracedPair {
            recipe,
            strength,
            required: judgment.required,
            pair,
            place,
            selector: if strength == Strength::GroupingOnly { String::new() } else { (judgment.selector)() },
            theme: judgment.situation.theme(judgment.document),
            unfollowed,
            may_change,
            is_on_page_background: has_page_as_surface && !stack.values.is_empty(),
            is_witnessed: subject.rule.is_some(),
            has_open_background: subject.is_guessed && allowed == MayChange::TEXT_ONLY,
            is_guard: role.is_guard,
            lacks_class: role.lacks_class,
            unknown_variable,
            fingerprint: Fingerprint::default(),
        };
        traced.fingerprint = Fingerprint::of(&self.shared_key(&traced));
        traced
    }
}
