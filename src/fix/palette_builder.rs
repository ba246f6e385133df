//! Makes a [`Palette`] from the pairs that a check has traced, and pins the colors that must not move.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::foundations::pin_foundations;
use super::goals::{Blocked, Goals};
use super::ids::{ColorId, GoalId};
use super::obstacle::Obstacle;
use super::palette::{Constraint, Palette, PaletteColor, PaletteLiteral};
use super::request::Request;
use super::shades::Shades;
use super::steps::find_steps;
use super::twins::Twins;
use super::unchecked::UncheckedFiles;
use crate::advice::{Strength, TracedPair};
use crate::check::Checked;
use crate::diagnostic::Rule;
use crate::judge::MayChange;
use crate::paint::{EditSite, Literal};
use crate::source::{Place, Source, Span};

impl<'c> Palette<'c> {
    /// `obstacle_in` gives the reason why a file may not be edited.
    pub(super) fn new(
        checked: &'c Checked,
        goals: &Goals<'_>,
        obstacle_in: &dyn Fn(&Source) -> Option<Obstacle>,
        unchecked: &UncheckedFiles,
        is_locked: &dyn Fn(&Literal) -> bool,
        request: Request<'_>,
    ) -> Self {
        let pairs = &checked.trace.pairs;
        let mut builder = PaletteBuilder {
            palette: Self { pairs, is_goal_on_pages: goals.findings.map(|_| false), ..Self::default() },
            checked,
            is_unsafe: request.is_unsafe,
            was_cut_short: checked.report.was_cut_short(),
            twins: Twins::default(),
            colors_by_site: FxHashMap::default(),
            known_constraints: FxHashSet::default(),
        };
        for literal in pairs.iter().flat_map(|traced| traced.recipe.literals()) {
            builder.add_literal(literal);
        }
        let scale_neighbors = builder.add_scale_neighbors();
        builder.pin_uneditable(obstacle_in, is_locked);
        for traced in pairs {
            builder.add_pair(traced, goals);
        }
        builder.pin_mentioned(unchecked);
        let mut languages = checked.files.values().map(|file| file.source.language);
        let has_markup = languages.any(|language| language.is_page() || language.is_component());
        if !request.is_unsafe && !has_markup {
            pin_foundations(&mut builder.palette, &mut builder.twins, checked);
        }

        let mut palette = builder.palette;
        // A step that no pair shows may be a border or a fill, so it is not pushed along.
        for color in palette.colors.iter_mut().filter(|color| color.constraints.is_empty() && color.is_scale_neighbor) {
            color.pinned = Some(Obstacle::TooFar);
        }
        palette.steps = find_steps(&palette, &checked.trace, &scale_neighbors);
        for (id, step) in palette.steps.with_ids().filter(|(_, step)| request.keeps_tiers || !step.is_optional) {
            palette.colors[step.darker].steps.push(id);
            palette.colors[step.lighter].steps.push(id);
        }
        palette
    }
}

/// What tells constraints apart. Many pages repeat one.
#[derive(PartialEq, Eq, Hash)]
struct ConstraintKey {
    literals: Vec<Span>,
    /// The bits of the ratio that the pair has, and of the one that it needs.
    ratio: u64,
    required: u64,
    goal: Option<GoalId>,
}

/// A palette in the making. A color that has several reasons to be pinned keeps the first.
struct PaletteBuilder<'c> {
    palette: Palette<'c>,
    checked: &'c Checked,
    is_unsafe: bool,
    /// Whether a limit ended the check early.
    was_cut_short: bool,
    twins: Twins,
    /// By the spans that a user would edit. One variable of Sass can be behind many literals in the CSS.
    colors_by_site: FxHashMap<Span, ColorId>,
    known_constraints: FxHashSet<ConstraintKey>,
}

impl<'c> PaletteBuilder<'c> {
    /// Adds a literal, and those that spell the same token another way, as one color.
    fn add_literal(&mut self, literal: &Literal) {
        if self.palette.literals.contains_key(&literal.span) {
            return;
        }
        let mut spellings = vec![literal];
        spellings.extend(self.twins.of(literal));
        let sites: Vec<_> = spellings.iter().filter_map(|spelling| spelling.edit_site()).collect();
        let color = match sites.iter().find_map(|site| self.colors_by_site.get(&site.place.span)) {
            Some(&known) => known,
            None => self.palette.colors.push(new_color(literal, sites.first())),
        };
        for site in sites {
            if let Entry::Vacant(free) = self.colors_by_site.entry(site.place.span) {
                free.insert(color);
                self.palette.colors[color].sites.push(site);
            }
        }
        for spelling in spellings {
            let entry = self.palette.literals.entry(spelling.span);
            entry.or_insert_with(|| PaletteLiteral { color, literal: spelling.clone() });
        }
    }

    /// Adds the steps on both sides of each color in a numbered scale, and returns each two that are neighbors.
    fn add_scale_neighbors(&mut self) -> Vec<[ColorId; 2]> {
        let mut neighbors = Vec::new();
        let mut seen = FxHashSet::default();
        for literal in self.palette.pairs.iter().flat_map(|traced| traced.recipe.literals()) {
            if !seen.insert(literal.span) {
                continue;
            }
            for neighbor in self.twins.neighbors_of(literal) {
                self.add_literal(&neighbor);
                let [own, other] = [literal, &neighbor].map(|one| self.palette.literals[&one.span].color);
                self.palette.colors[other].is_scale_neighbor = true;
                neighbors.push([own, other]);
            }
        }
        neighbors
    }

    /// Pins the colors that no edit sets, that stay by design, or that are written where a fix may not edit.
    fn pin_uneditable(
        &mut self,
        obstacle_in: &dyn Fn(&Source) -> Option<Obstacle>,
        is_locked: &dyn Fn(&Literal) -> bool,
    ) {
        let mut by_file = FxHashMap::default();
        for color in self.palette.colors.iter_mut() {
            let written = color.shades.start();
            color.pinned = if color.sites.is_empty() {
                Some(Obstacle::Computed)
            } else if written.is_white_or_black() || written.alpha() <= 0.0 {
                Some(Obstacle::TooFar)
            } else if color.sites.iter().any(|site| is_disabled(&site.place, self.checked)) {
                Some(Obstacle::Disabled)
            } else {
                color.sites.iter().find_map(|EditSite { place, .. }| {
                    by_file.entry(place.span.file).or_insert_with(|| obstacle_in(&place.source)).clone()
                })
            };
        }
        for PaletteLiteral { color, literal } in self.palette.literals.values() {
            if is_locked(literal) {
                self.palette.colors[*color].pinned = Some(Obstacle::Locked);
            }
        }
    }

    fn add_pair(&mut self, traced: &'c TracedPair, goals: &Goals<'_>) {
        if traced.strength == Strength::GroupingOnly {
            return;
        }
        let is_decided = traced.strength != Strength::Undecided;
        if traced.is_guard {
            if is_decided && traced.pair.is_some_and(|pair| pair.ratio >= traced.required) {
                self.add_constraint(traced, None);
            }
            return;
        }
        if !self.is_unsafe {
            for color in self.colors_with_unknown_effect(traced) {
                let pinned = &mut self.palette.colors[color].pinned;
                pinned.get_or_insert_with(|| Obstacle::UndecidedText(traced.selector.clone()));
            }
        }
        if !is_decided {
            return;
        }
        let goal = goals.shown_by(traced);
        if let Some(goal) = goal
            && let Some(obstacle) = self.reason_not_to_try(traced)
        {
            self.palette.untried.push(Blocked { goal, obstacle });
            self.add_constraint(traced, None);
        } else {
            self.add_constraint(traced, goal);
        }
    }

    /// The colors of which nobody can tell what moving them would do to a pair's text.
    fn colors_with_unknown_effect(&self, traced: &TracedPair) -> Vec<ColorId> {
        let palette = &self.palette;
        let mut colors = Vec::new();
        if let Some(name) = traced.unknown_variable.as_deref() {
            // The text may get its color from one of the tokens of this name.
            colors.extend(palette.colors.ids().filter(|&id| palette.colors[id].token.as_deref() == Some(name)));
        }
        if traced.has_open_background {
            // Such a rule's own color may meet any surface. A token is the design's to keep in step with its surfaces.
            let plain = traced.recipe.text_literals().filter(|literal| literal.token.is_none());
            colors.extend(plain.filter_map(|literal| palette.color_of(literal)));
        }
        if traced.strength == Strength::Undecided {
            // An undecided witness speaks only for the colors that it may change. The others are its guesses.
            let sides = if traced.is_witnessed { traced.may_change } else { MayChange::BOTH };
            colors.extend(palette.colors_in(traced, sides));
        }
        colors
    }

    /// Why a failing pair is left as it is, whatever colors it has.
    fn reason_not_to_try(&self, traced: &TracedPair) -> Option<Obstacle> {
        if self.was_cut_short {
            Some(Obstacle::CutShort)
        } else if traced.lacks_class {
            Some(Obstacle::MissingClass)
        } else if traced.strength == Strength::Assumed
            && traced.pair.is_some_and(|pair| pair.foreground == pair.background)
        {
            Some(Obstacle::HiddenText)
        } else if traced.strength == Strength::Assumed && !self.is_unsafe {
            Some(Obstacle::Assumption)
        } else {
            None
        }
    }

    fn add_constraint(&mut self, traced: &'c TracedPair, goal: Option<GoalId>) {
        let Some(pair) = traced.pair else { return };
        let palette = &mut self.palette;
        let recipe = &traced.recipe;
        let mut colors: Vec<_> = recipe.text_literals().filter_map(|literal| palette.color_of(literal)).collect();
        let text_count = colors.len();
        colors.extend(recipe.background_literals().filter_map(|literal| palette.color_of(literal)));

        let is_on_pages = !traced.is_witnessed && !traced.is_guard;
        for (index, &id) in colors.iter().enumerate() {
            let color = &mut palette.colors[id];
            color.is_on_pages |= is_on_pages;
            if index < text_count {
                color.is_text |= !traced.is_guard;
            } else {
                color.is_page_background |= traced.is_on_page_background;
            }
        }
        if let Some(goal) = goal {
            palette.is_goal_on_pages[goal] |= is_on_pages;
        }

        let key = ConstraintKey {
            literals: recipe.literals().map(|literal| literal.span).collect(),
            ratio: pair.ratio.to_bits(),
            required: traced.required.to_bits(),
            goal,
        };
        if !self.known_constraints.insert(key) {
            return;
        }
        // The solver compares this with what the recipe gives for other shades, so it must come from the recipe too.
        let ratio = recipe.painted().unwrap_or(pair).ratio;
        let id = palette.constraints.push(Constraint { traced, colors, text_count, ratio, goal });
        for &color in &palette.constraints[id].colors {
            palette.colors[color].constraints.push(id);
        }
    }

    /// Pins the colors that a file which was not checked may use.
    fn pin_mentioned(&mut self, unchecked: &UncheckedFiles) {
        for PaletteLiteral { color, literal } in self.palette.literals.values() {
            let color = &mut self.palette.colors[*color];
            if color.pinned.is_none() {
                color.pinned = unchecked.mention_of(literal, self.checked).map(Obstacle::Unchecked);
            }
        }
    }
}

fn new_color(literal: &Literal, first_site: Option<&EditSite>) -> PaletteColor {
    let is_written_in_hsl = first_site.is_some_and(|site| site.form.is_hsl());
    PaletteColor {
        shades: Shades::new(literal.color, is_written_in_hsl),
        sites: Vec::new(),
        token: literal.token.as_deref().map(str::to_owned),
        pinned: None,
        constraints: Vec::new(),
        steps: Vec::new(),
        is_text: false,
        is_page_background: false,
        is_on_pages: false,
        is_scale_neighbor: false,
    }
}

/// Whether a comment disables the contrast rules where a color is defined.
fn is_disabled(place: &Place, checked: &Checked) -> bool {
    let Some(file) = checked.files.get(&place.span.file) else { return false };
    let is_reported_there = false;
    let disables = |rule| file.directives().disables(rule, place.span, is_reported_there);
    disables(Rule::Contrast) || disables(Rule::NonTextContrast)
}
