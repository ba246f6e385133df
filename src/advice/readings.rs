//! Every pair of a check, reported or not, for a fix to solve and to compare before and after.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::cascade::{StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::{Doubt, Exemption, Pair, Verdict};
use crate::judge::Judgment;
use crate::paint::{Recipe, Stack, trail};
use crate::source::{Place, Span};
use crate::syntax::Name;
use crate::tree::BODY_DEPTH;

/// How far a pair binds a fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    Proven,
    /// It rests on an assumption, or is not held to a contrast as things are. It must get no worse all the same.
    Assumed,
    /// Nobody can tell what an edit does to it.
    Undecided,
    /// It shows only which colors belong together.
    Aside,
}

pub(crate) struct Reading {
    pub recipe: Recipe,
    pub standing: Standing,
    pub required: f64,
    pub pair: Option<Pair>,
    /// Where it is reported if it fails.
    pub place: Option<Place>,
    pub selector: String,
    pub theme: Option<String>,
    /// The values that have a part in it and that the recipe cannot follow, such as those in a gradient.
    pub unfollowed: Vec<Span>,
    pub may_change: [bool; 2],
    pub is_on_page: bool,
    /// Whether it comes from a witness. If that is undecided, it speaks only for the colors that it may change.
    pub is_witnessed: bool,
    /// Whether its rule sets a text color and leaves open what lies behind, and no markup has shown that.
    pub is_loose: bool,
    /// Whether its rule is off, so that it binds a fix only as long as it passes.
    pub is_guard: bool,
    /// Whether a class that was meant to color it has not been generated.
    pub lacks_class: bool,
    /// The variable that it is undecided for, which may be one that a fix edits.
    pub unknown_variable: Option<Name>,
    /// The same for readings that say the same, from whichever page they come.
    likeness: u64,
}

/// What the recorder knows of a reading, beyond its judgment. The fields are those of [`Reading`].
#[derive(Clone, Copy, Hash)]
pub(crate) struct Role {
    pub is_guard: bool,
    pub lacks_class: bool,
}

/// One text in one situation.
pub(crate) struct Occurrence {
    /// Both stay the same across edits. The second is shared by all states of the text in a theme.
    pub id: u64,
    pub id_at_rest: u64,
    pub reading: usize,
}

#[derive(Default)]
pub(crate) struct Readings {
    pub readings: Vec<Reading>,
    pub occurrences: Vec<Occurrence>,
    /// By the ids of one styler.
    known: FxHashMap<u64, usize>,
    /// Those that were appended, by their likeness.
    appended: FxHashMap<u64, usize>,
}

fn standing(verdict: &Verdict, is_on_known_colors: bool) -> Option<Standing> {
    Some(match verdict {
        Verdict::Exempt(Exemption::Invisible | Exemption::NoText) => return None,
        Verdict::Exempt(Exemption::JudgedElsewhere) => Standing::Aside,
        Verdict::Exempt(_) if is_on_known_colors => Standing::Assumed,
        Verdict::Exempt(_) => Standing::Aside,
        Verdict::Undecided(doubt, _) if doubt.knows_colors() => Standing::Assumed,
        // Most pages load icons or a widget from elsewhere. The pair that the project's own rules give must still pass.
        Verdict::Undecided(Doubt::MissingStylesheet, _) => Standing::Assumed,
        Verdict::Undecided(..) => Standing::Undecided,
        Verdict::Fail { .. } if !is_on_known_colors => Standing::Undecided,
        Verdict::Fail { assumptions, .. } if !assumptions.is_empty() => Standing::Assumed,
        Verdict::Fail { .. } | Verdict::Pass(_) => Standing::Proven,
    })
}

impl Readings {
    /// `place` gives where a failure is reported.
    pub(crate) fn add(
        &mut self,
        styler: &Styler<'_>,
        judgment: &Judgment<'_>,
        canvas: Option<Color>,
        role: Role,
        place: &dyn Fn() -> Option<Place>,
    ) {
        let Judgment { verdict, stack, text, .. } = judgment;
        let is_known = |stack: &Stack| stack.unknown.is_none() && text.color.is_some();
        let covers: Vec<_> =
            judgment.covers.iter().map(|&cover| (cover, Stack::behind(styler, cover, canvas))).collect();
        // If all that may lie behind text is known, an edit can be held to each possibility.
        let is_bounded = matches!(verdict, Verdict::Undecided(Doubt::Overlap, _))
            && !covers.is_empty()
            && covers.iter().map(|(_, stack)| stack).chain([*stack]).all(is_known);
        let Some(standing) = is_bounded.then_some(Standing::Assumed).or(standing(verdict, is_known(stack))) else {
            return;
        };
        self.add_one(styler, judgment, (judgment.style, stack), standing, role, place);
        for (cover, stack) in covers.iter().filter(|_| is_bounded) {
            self.add_one(styler, judgment, (*cover, stack), standing, role, &|| None);
        }
    }

    /// The text of a judgment on the stack of one box.
    fn add_one(
        &mut self,
        styler: &Styler<'_>,
        judgment: &Judgment<'_>,
        (behind, stack): (StyleId, &Stack),
        standing: Standing,
        role: Role,
        place: &dyn Fn() -> Option<Place>,
    ) {
        let Judgment { verdict, subject, text, situation, .. } = judgment;
        let cover = (behind != judgment.style).then_some(styler[behind].role);
        let bytes = |ink: crate::cascade::Ink| ink.color.map(|color| color.to_rgb8());
        let painting = (
            text.value,
            bytes(*text),
            &stack.values,
            stack.surface.map(bytes),
            stack.base().map(|base| base.to_rgb8()),
        );
        let rule = subject.rule.map(|rule| rule.prelude);
        let key =
            FxBuildHasher.hash_one((painting, judgment.required.to_bits(), standing, subject.may_change, rule, role));
        let reading = *self.known.entry(key).or_insert_with(|| {
            let recipe = Recipe::new(styler, (judgment.style, *text), (behind, stack));
            let is_followed = !stack.has_gradient && stack.unknown.is_none();
            let values = trail(&styler.values, stack.values.iter().copied().filter(|_| !is_followed));
            let mut reading = Reading {
                likeness: 0,
                is_guard: role.is_guard,
                lacks_class: role.lacks_class,
                unknown_variable: match verdict {
                    Verdict::Undecided(Doubt::Variable(name), _) => Some(name.clone()),
                    _ => None,
                },
                pair: verdict.pair().filter(|_| cover.is_none()).or_else(|| recipe.painted(&|_| None)),
                recipe,
                standing,
                required: judgment.required,
                place: place(),
                selector: if standing == Standing::Aside { String::new() } else { (judgment.selector)() },
                theme: situation.theme(judgment.document),
                unfollowed: values.into_iter().map(|id| styler.values[id].declared.written.value).collect(),
                may_change: match verdict {
                    Verdict::Undecided(Doubt::OtherText, _) => [false, subject.may_change[1]],
                    Verdict::Undecided(Doubt::OtherSurface, _) => [subject.may_change[0], false],
                    _ => subject.may_change,
                },
                is_witnessed: subject.rule.is_some(),
                is_loose: subject.is_guessed && subject.may_change == [true, false],
                is_on_page: stack.surface.is_some_and(|surface| surface.depth <= BODY_DEPTH)
                    && !stack.values.is_empty(),
            };
            let all = trail(&styler.values, text.value.into_iter().chain(stack.values.iter().copied()));
            let written: Vec<_> = all.into_iter().map(|id| styler.values[id].declared.written.value).collect();
            let literals: Vec<_> = reading.recipe.literals().map(|literal| literal.span).collect();
            let Reading { pair, place, theme, may_change, is_loose, is_on_page, .. } = &reading;
            let colors = (pair.map(|pair| [pair.foreground, pair.background]), painting.1, painting.3, painting.4);
            let kind = (judgment.required.to_bits(), standing, rule, may_change, is_loose, is_on_page, role);
            let place = place.as_ref().map(|place| place.span);
            reading.likeness = FxBuildHasher.hash_one((written, literals, colors, kind, place, theme));
            self.readings.push(reading);
            self.readings.len() - 1
        });
        let [id, id_at_rest] = [situation.fingerprint(), situation.fingerprint_at_rest()].map(|situation| {
            FxBuildHasher.hash_one((subject.id, cover.map(|role| (role, styler[behind].depth)), situation))
        });
        self.occurrences.push(Occurrence { id, id_at_rest, reading });
    }

    /// Many pages repeat a reading, and it is kept once.
    pub(crate) fn append(&mut self, other: Self) {
        let mut keep = |reading: Reading| {
            *self.appended.entry(reading.likeness).or_insert_with(|| {
                self.readings.push(reading);
                self.readings.len() - 1
            })
        };
        let places: Vec<_> = other.readings.into_iter().map(&mut keep).collect();
        let moved = |own: Occurrence| Occurrence { reading: places[own.reading], ..own };
        self.occurrences.extend(other.occurrences.into_iter().map(moved));
    }
}
