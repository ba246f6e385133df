//! The problem that a fix solves: the written colors are its unknowns, and every pair is a constraint on them.
//! `palette_builder` makes it from a check.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::goals::Blocked;
use super::ids::{ColorId, ConstraintId, GoalId, IdVec, StepId};
use super::obstacle::Obstacle;
use super::shades::{Offset, Shades};
use crate::advice::TracedPair;
use crate::build::spaced;
use crate::color::Color;
use crate::diagnostic::Fix;
use crate::judge::MayChange;
use crate::paint::{EditSite, Literal};
use crate::source::{FileId, Place, Span};
use crate::syntax::{Token, tokenize};

/// One color of the design. It may be written in several places, which move together.
pub(super) struct PaletteColor {
    pub shades: Shades,
    /// Empty if no edit sets it.
    pub sites: Vec<EditSite>,
    /// The custom property that it is written in, if any.
    pub token: Option<String>,
    /// Why it must stay as it is.
    pub pinned: Option<Obstacle>,
    /// The constraints and the steps that it has a part in.
    pub constraints: Vec<ConstraintId>,
    pub steps: Vec<StepId>,
    /// Whether it colors any text.
    pub is_text: bool,
    pub is_page_background: bool,
    /// Whether any markup shows it, and not only witnesses.
    pub is_on_pages: bool,
    /// Whether it is next to a color of some pair in a numbered scale.
    pub is_scale_neighbor: bool,
}

impl PaletteColor {
    /// The first place where it is written.
    pub(super) fn place(&self) -> Option<&Place> {
        self.sites.first().map(|site| &site.place)
    }
}

/// A pair that must pass if it passes now or is a goal, and that must otherwise get no worse.
pub(super) struct Constraint<'c> {
    pub traced: &'c TracedPair,
    /// Those of the text, then those of the background.
    pub colors: Vec<ColorId>,
    /// How many of `colors` are the text's.
    pub text_count: usize,
    /// The contrast ratio before any color moves.
    pub ratio: f64,
    /// The finding that it shows, if that is to be fixed.
    pub goal: Option<GoalId>,
}

/// Two colors that differ by design, as a button at rest and under the pointer do.
pub(super) struct Step {
    pub darker: ColorId,
    pub lighter: ColorId,
    /// The difference in Oklab lightness to keep.
    pub least: f64,
    /// Whether it is between plain colors that only share a background. If nothing else helps, it is given up, and the
    /// user is told.
    pub is_optional: bool,
}

/// A literal in the CSS, and the color of the palette that it spells.
pub(super) struct PaletteLiteral {
    pub color: ColorId,
    pub literal: Literal,
}

/// For each color of a palette, the shade that it is on.
pub(super) type Offsets = IdVec<ColorId, Offset>;

/// The colors of a design, and all that ties them together.
#[derive(Default)]
pub(super) struct Palette<'c> {
    pub colors: IdVec<ColorId, PaletteColor>,
    pub constraints: IdVec<ConstraintId, Constraint<'c>>,
    pub steps: IdVec<StepId, Step>,
    /// The goals that are not even tried.
    pub untried: Vec<Blocked>,
    /// For each goal, whether any markup shows it, and not only witnesses.
    pub is_goal_on_pages: IdVec<GoalId, bool>,
    /// All the pairs of the check.
    pub pairs: &'c [TracedPair],
    /// By their spans in the CSS that the cascade read.
    pub literals: FxHashMap<Span, PaletteLiteral>,
    pub caches: Caches,
}

/// The solver asks for the same few values again and again.
#[derive(Default)]
pub(super) struct Caches {
    shades: RefCell<FxHashMap<(ColorId, Offset), Color>>,
    /// The tokens of the literal at a span, on one of its shades.
    spellings: RefCell<FxHashMap<(Span, Offset), Spelling>>,
    ratios: RefCell<FxHashMap<RatioKey, f64>>,
}

type Spelling = Arc<[Token]>;

/// A constraint, and the shade of each of its colors.
#[derive(PartialEq, Eq, Hash)]
struct RatioKey {
    constraint: ConstraintId,
    offsets: SmallVec<[Offset; 4]>,
}

impl Palette<'_> {
    /// The color of the palette that a literal spells.
    pub(super) fn color_of(&self, literal: &Literal) -> Option<ColorId> {
        self.literals.get(&literal.span).map(|known| known.color)
    }

    /// The colors that have a part in a pair, on those of its sides that `sides` names.
    pub(super) fn colors_in(&self, traced: &TracedPair, sides: MayChange) -> Vec<ColorId> {
        let mut colors = Vec::new();
        if sides.text {
            colors.extend(traced.recipe.text_literals().filter_map(|literal| self.color_of(literal)));
        }
        if sides.background {
            colors.extend(traced.recipe.background_literals().filter_map(|literal| self.color_of(literal)));
            for value in &traced.unfollowed {
                let inside = self.literals.iter().filter(|(span, _)| value.contains(**span));
                colors.extend(inside.map(|(_, known)| known.color));
            }
        }
        colors
    }

    pub(super) fn shade(&self, color: ColorId, offset: Offset) -> Color {
        *self.caches.shades.borrow_mut().entry((color, offset)).or_insert_with(|| self.colors[color].shades.at(offset))
    }

    /// The contrast ratio of a constraint with each color on its shade. It is of the very text that would be written,
    /// so rounding cannot undo a fix.
    pub(super) fn ratio(&self, id: ConstraintId, offsets: &Offsets) -> f64 {
        let constraint = &self.constraints[id];
        let key = RatioKey { constraint: id, offsets: constraint.colors.iter().map(|&color| offsets[color]).collect() };
        if key.offsets.iter().all(|&offset| offset == 0) {
            return constraint.ratio;
        }
        *self.caches.ratios.borrow_mut().entry(key).or_insert_with(|| {
            let painted = constraint.traced.recipe.painted_with(&|span| self.spelling(span, offsets));
            painted.map_or(constraint.ratio, |pair| pair.ratio)
        })
    }

    /// The tokens that would be written for the literal at a span; `None` if it stays as it is.
    fn spelling(&self, span: Span, offsets: &Offsets) -> Option<Spelling> {
        let PaletteLiteral { color, literal } = self.literals.get(&span)?;
        let offset = offsets[*color];
        if offset == 0 {
            return None;
        }
        let mut spellings = self.caches.spellings.borrow_mut();
        let spelling = spellings.entry((span, offset)).or_insert_with(|| {
            let shade = self.shade(*color, offset);
            let text = literal.form.write(shade, literal.source.slice(span), &|_| true).unwrap_or_default();
            tokenize(&text, Span::new(FileId::default(), 0..text.len())).into()
        });
        Some(Arc::clone(spelling))
    }

    /// The edits that put a color on one of its shades, one for each place where it is written.
    pub(super) fn fixes(&self, color: ColorId, offset: Offset) -> impl Iterator<Item = Fix> {
        self.colors[color].sites.iter().filter_map(move |EditSite { place, form }| {
            let text = if offset == 0 {
                place.text().to_owned()
            } else {
                form.write(self.shade(color, offset), place.text(), &|_| true)?
            };
            Some(Fix { place: place.clone(), text: spaced(place.source.text(), place.span, text) })
        })
    }

    /// After a check has disproved a solution: pins the `moved` colors that have a part in the `harmed` pairs. If none
    /// has, it pins them all, so that the next solution differs in any case.
    pub(super) fn pin_disproved(&mut self, harmed: &BTreeSet<usize>, moved: &[ColorId]) {
        let mut has_culprit = false;
        for &index in harmed {
            let traced = &self.pairs[index];
            for color in self.colors_in(traced, MayChange::BOTH) {
                if moved.contains(&color) {
                    self.colors[color].pinned = Some(Obstacle::Disproved(Some(traced.selector.clone())));
                    has_culprit = true;
                }
            }
        }
        if !has_culprit {
            let selector = harmed.first().map(|&index| &self.pairs[index].selector);
            for &color in moved {
                self.colors[color].pinned = Some(Obstacle::Disproved(selector.cloned()));
            }
        }
    }
}
