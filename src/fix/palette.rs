//! The problem that a fix solves: the written colors are its unknowns, and every pair is a constraint.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::obstacle::Obstacle;
use super::shades::Ladder;
use super::steps::{Step, steps};
use super::twins::Stem;
use super::unchecked::UncheckedFiles;
use super::{Goals, Request, twins};
use crate::advice::{Reading, Standing};
use crate::build::spaced;
use crate::check::Checked;
use crate::color::Color;
use crate::diagnostic::{Fix, Rule};
use crate::paint::{Form, Literal};
use crate::source::{FileId, Place, Source, Span};
use crate::syntax::{Token, tokenize};

/// One color of the design. It may be written in several places, which move together.
pub(super) struct Unknown {
    pub ladder: Ladder,
    pub written: Vec<(Place, Form)>,
    pub token: Option<String>,
    /// Why it stays as it is.
    pub held: Option<Obstacle>,
    pub constraints: Vec<usize>,
    pub steps: Vec<usize>,
    pub is_text: bool,
    pub is_page_background: bool,
    /// Whether any markup shows it, and not only witnesses.
    pub is_on_pages: bool,
}

pub(super) struct Constraint<'c> {
    pub reading: &'c Reading,
    /// The text's first; `text_count` of them.
    pub unknowns: Vec<usize>,
    pub text_count: usize,
    pub ratio: f64,
    /// The finding that it shows, if that is to be mended.
    pub goal: Option<usize>,
}

type Spelling = Arc<[Token]>;
/// Those of one constraint's unknowns.
type Rungs = SmallVec<[i32; 4]>;

pub(super) struct Palette<'c> {
    pub unknowns: Vec<Unknown>,
    pub constraints: Vec<Constraint<'c>>,
    pub steps: Vec<Step>,
    /// The goals that are not even tried.
    pub untried: Vec<(usize, Obstacle)>,
    pub goals_on_pages: FxHashSet<usize>,
    readings: &'c [Reading],
    /// Each literal, by its place in the CSS, with its unknown.
    literals: FxHashMap<Span, (usize, Literal)>,
    by_place: FxHashMap<Span, usize>,
    shades: RefCell<FxHashMap<(usize, i32), Color>>,
    spellings: RefCell<FxHashMap<(Span, i32), Spelling>>,
    ratios: RefCell<FxHashMap<(usize, Rungs), f64>>,
}

impl<'c> Palette<'c> {
    pub(super) fn new(
        checked: &'c Checked,
        goals: &Goals<'_>,
        obstacle_in: &dyn Fn(&Source) -> Option<Obstacle>,
        unchecked: &UncheckedFiles,
        request: Request<'_>,
    ) -> Self {
        let (unknowns, constraints, untried, literals, by_place, shades, spellings, ratios) = Default::default();
        let readings = &checked.readings.readings;
        let mut palette = Self {
            unknowns,
            constraints,
            steps: Vec::new(),
            untried,
            goals_on_pages: FxHashSet::default(),
            readings,
            literals,
            by_place,
            shades,
            spellings,
            ratios,
        };
        if goals.findings.is_empty() {
            return palette;
        }
        let (mut tokens, mut obstacles) = (FxHashMap::default(), FxHashMap::default());
        for literal in readings.iter().flat_map(|reading| reading.recipe.literals()) {
            palette.add_literal(literal, &mut tokens, checked);
        }
        for unknown in &mut palette.unknowns {
            let mut in_file = |(place, _): &(Place, Form)| {
                obstacles.entry(place.span.file).or_insert_with(|| obstacle_in(&place.source)).clone()
            };
            let color = unknown.ladder.start();
            unknown.held = match unknown.written.as_slice() {
                [] => Some(Obstacle::Computed),
                _ if color.is_white_or_black() || color.alpha() <= 0.0 => Some(Obstacle::TooFar),
                written if written.iter().any(|(place, _)| is_disabled(place, checked)) => Some(Obstacle::Disabled),
                written => written.iter().find_map(&mut in_file),
            };
        }
        let (mut seen, is_cut_short) = (FxHashSet::default(), checked.report.was_cut_short());
        for reading in readings.iter().filter(|reading| reading.standing != Standing::Aside) {
            if reading.is_guard {
                if reading.standing != Standing::Undecided
                    && reading.pair.is_some_and(|pair| pair.ratio >= reading.required)
                {
                    palette.add_constraint(reading, None, &mut seen);
                }
                continue;
            }
            if let Some(name) = reading.unknown_variable.as_deref().filter(|_| !request.is_unsafe) {
                // The text may get its color from one of the tokens of this name.
                for unknown in palette.unknowns.iter_mut().filter(|unknown| unknown.token.as_deref() == Some(name)) {
                    unknown.held.get_or_insert_with(|| Obstacle::UndecidedText(reading.selector.clone()));
                }
            }
            let goal = goals.of(reading).filter(|_| reading.standing != Standing::Undecided);
            let obstacle = goal.and_then(|_| untried_as(reading, is_cut_short, request));
            palette.untried.extend(goal.zip(obstacle.clone()));
            // Such a rule's own color may meet any surface. A token is the design's to keep in step with its surfaces.
            let loose = reading
                .recipe
                .text_literals()
                .filter(|own| reading.is_loose && own.token.is_none() && !request.is_unsafe);
            for at in loose.filter_map(|literal| palette.unknown_of(literal)).collect::<Vec<_>>() {
                palette.unknowns[at].held.get_or_insert_with(|| Obstacle::UndecidedText(reading.selector.clone()));
            }
            if reading.standing != Standing::Undecided {
                palette.add_constraint(reading, goal.filter(|_| obstacle.is_none()), &mut seen);
            } else if !request.is_unsafe {
                let sides = if reading.is_witnessed { reading.may_change } else { [true; 2] };
                for at in palette.reached_by(reading, sides) {
                    palette.unknowns[at].held.get_or_insert_with(|| Obstacle::UndecidedText(reading.selector.clone()));
                }
            }
        }
        for (at, literal) in palette.literals.values() {
            let unknown = &mut palette.unknowns[*at];
            if unknown.held.is_none() {
                unknown.held = unchecked.mention_of(literal, checked).map(Obstacle::Unchecked);
            }
        }
        palette.steps = steps(&palette, &checked.readings);
        for (at, step) in palette.steps.iter().enumerate() {
            [step.darker, step.lighter].into_iter().for_each(|end| palette.unknowns[end].steps.push(at));
        }
        palette
    }

    fn add_literal(
        &mut self,
        literal: &Literal,
        tokens: &mut FxHashMap<FileId, FxHashMap<Stem, Vec<Literal>>>,
        checked: &Checked,
    ) {
        if self.literals.contains_key(&literal.span) {
            return;
        }
        let stem = twins::stem(literal);
        let in_file = || checked.files.get(&literal.span.file).map(|file| twins::tokens_in(file)).unwrap_or_default();
        let kin = stem.and_then(|stem| tokens.entry(literal.span.file).or_insert_with(in_file).get(&stem));
        let is_twin = |other: &&Literal| other.token != literal.token && twins::are_alike(other.color, literal.color);
        let all: Vec<_> = [literal].into_iter().chain(kin.into_iter().flatten().filter(is_twin)).collect();
        let written: Vec<_> = all.iter().filter_map(|one| one.written()).collect();
        let at = written.iter().find_map(|(place, _)| self.by_place.get(&place.span).copied()).unwrap_or_else(|| {
            self.unknowns.push(Unknown {
                ladder: Ladder::new(literal.color, written.first().is_some_and(|(_, form)| form.is_hsl())),
                written: Vec::new(),
                token: literal.token.as_deref().map(str::to_owned),
                held: None,
                constraints: Vec::new(),
                steps: Vec::new(),
                is_text: false,
                is_page_background: false,
                is_on_pages: false,
            });
            self.unknowns.len() - 1
        });
        for (place, form) in written {
            if let std::collections::hash_map::Entry::Vacant(free) = self.by_place.entry(place.span) {
                free.insert(at);
                self.unknowns[at].written.push((place, form));
            }
        }
        all.into_iter().for_each(|one| _ = self.literals.entry(one.span).or_insert_with(|| (at, one.clone())));
    }

    pub(super) fn unknown_of(&self, literal: &Literal) -> Option<usize> {
        self.literals.get(&literal.span).map(|(at, _)| *at)
    }

    /// The unknowns in a reading's text, in its background, or in both.
    fn reached_by(&self, reading: &Reading, [in_text, in_background]: [bool; 2]) -> Vec<usize> {
        let text = reading.recipe.text_literals().filter(|_| in_text);
        let literals = text.chain(reading.recipe.background_literals().filter(|_| in_background));
        let followed = literals.filter_map(|literal| self.unknown_of(literal));
        let candidates = self.literals.iter().filter(|_| in_background && !reading.unfollowed.is_empty());
        let unfollowed = candidates.filter(|(span, _)| reading.unfollowed.iter().any(|value| value.contains(**span)));
        followed.chain(unfollowed.map(|(_, (at, _))| *at)).collect()
    }

    /// `seen` holds what tells the constraints so far apart, as many pages repeat one.
    fn add_constraint(
        &mut self,
        reading: &'c Reading,
        goal: Option<usize>,
        seen: &mut FxHashSet<(Vec<Span>, [u64; 2], Option<usize>)>,
    ) {
        let (recipe, Some(pair)) = (&reading.recipe, reading.pair) else { return };
        let mut unknowns: Vec<_> = recipe.text_literals().filter_map(|literal| self.unknown_of(literal)).collect();
        let text_count = unknowns.len();
        unknowns.iter().for_each(|&at| self.unknowns[at].is_text |= !reading.is_guard);
        unknowns.extend(recipe.background_literals().filter_map(|literal| self.unknown_of(literal)));
        unknowns[text_count..].iter().for_each(|&at| self.unknowns[at].is_page_background |= reading.is_on_page);
        if !reading.is_witnessed && !reading.is_guard {
            unknowns.iter().for_each(|&at| self.unknowns[at].is_on_pages = true);
            self.goals_on_pages.extend(goal);
        }
        let spans = recipe.literals().map(|literal| literal.span).collect();
        if seen.insert((spans, [pair.ratio, reading.required].map(f64::to_bits), goal)) {
            unknowns.iter().for_each(|&at| self.unknowns[at].constraints.push(self.constraints.len()));
            let ratio = recipe.painted(&|_| None).map_or(pair.ratio, |own| own.ratio);
            self.constraints.push(Constraint { reading, unknowns, text_count, ratio, goal });
        }
    }

    pub(super) fn shade(&self, unknown: usize, rung: i32) -> Color {
        *self.shades.borrow_mut().entry((unknown, rung)).or_insert_with(|| self.unknowns[unknown].ladder.at(rung))
    }

    /// The ratio of a constraint with each unknown on its rung. It is of the very text that would be written.
    pub(super) fn ratio(&self, constraint: usize, rungs: &[i32]) -> f64 {
        let Constraint { reading, unknowns, ratio, .. } = &self.constraints[constraint];
        let replacement = |span: Span| {
            let (at, literal) = self.literals.get(&span).filter(|(at, _)| rungs[*at] != 0)?;
            let spell = || {
                let text = literal
                    .form
                    .write(self.shade(*at, rungs[*at]), literal.source.slice(span), &|_| true)
                    .unwrap_or_default();
                tokenize(&text, Span::new(FileId::default(), 0..text.len())).into()
            };
            Some(self.spellings.borrow_mut().entry((span, rungs[*at])).or_insert_with(spell).clone())
        };
        let own: Rungs = unknowns.iter().map(|&at| rungs[at]).collect();
        if own.iter().all(|&rung| rung == 0) {
            return *ratio;
        }
        let paint = || reading.recipe.painted(&replacement).map_or(*ratio, |pair| pair.ratio);
        *self.ratios.borrow_mut().entry((constraint, own)).or_insert_with(paint)
    }

    pub(super) fn fixes(&self, unknown: usize, rung: i32) -> impl Iterator<Item = Fix> {
        self.unknowns[unknown].written.iter().filter_map(move |(place, form)| {
            let text = if rung == 0 {
                place.text().to_owned()
            } else {
                form.write(self.shade(unknown, rung), place.text(), &|_| true)?
            };
            Some(Fix { place: place.clone(), text: spaced(place.source.text(), place.span, text) })
        })
    }

    /// Holds the unknowns among `moved` that have a part in the `harmed` readings, or all of them if that is none.
    pub(super) fn hold(&mut self, harmed: &[usize], moved: &[usize]) {
        let mut is_explained = false;
        for reading in harmed.iter().map(|&at| &self.readings[at]) {
            for at in self.reached_by(reading, [true; 2]).into_iter().filter(|at| moved.contains(at)) {
                self.unknowns[at].held = Some(Obstacle::Disproved(Some(reading.selector.clone())));
                is_explained = true;
            }
        }
        let selector = harmed.first().map(|&at| self.readings[at].selector.clone());
        for &at in moved.iter().filter(|_| !is_explained) {
            self.unknowns[at].held = Some(Obstacle::Disproved(selector.clone()));
        }
    }
}

fn is_disabled(place: &Place, checked: &Checked) -> bool {
    checked.files.get(&place.span.file).is_some_and(|file| {
        [Rule::Contrast, Rule::NonTextContrast]
            .into_iter()
            .any(|rule| file.directives().disables(rule, place.span, false))
    })
}

fn untried_as(reading: &Reading, is_cut_short: bool, request: Request<'_>) -> Option<Obstacle> {
    if is_cut_short {
        Some(Obstacle::CutShort)
    } else if reading.lacks_class {
        Some(Obstacle::MissingClass)
    } else if reading.pair.is_some_and(|pair| pair.foreground == pair.background) {
        Some(Obstacle::HiddenText)
    } else if reading.standing == Standing::Assumed && !request.is_unsafe {
        Some(Obstacle::Assumption)
    } else {
        None
    }
}
