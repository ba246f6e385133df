//! Leads from a compiled color, through variables, maps, mixins and functions, to the color that was written.
//!
//! No compiler tells this. So all that a value mentions is searched, breadth first, for a color that equals the compiled
//! one, or else for the one that is most like it. A fix that rests on this is proved by compiling again.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::expression::{Coordinates, Literal, has_sigil};
use super::source_file::{FileRange, SourceFiles};
use super::variables::{Value, Variables};
use crate::color::Color;
use crate::source::{Derivation, Place};

/// Bounds the values that are searched for one color.
const MAX_VALUES_SEARCHED: usize = 2048;
/// A color whose [`difference`] from another is this or more was not made from it.
const MAX_DIFFERENCE: f64 = 0.12;

/// A value that the search has reached.
struct Step<'v> {
    value: &'v Value,
    /// `None` for the value at which the search starts.
    reached_by: Option<Mention<'v>>,
}

/// A name in the value of an earlier step.
#[derive(Clone, Copy)]
struct Mention<'v> {
    name: &'v SmolStr,
    step: usize,
}

/// A written color in the value of a step.
struct Candidate<'v> {
    literal: &'v Literal,
    step: usize,
    difference: f64,
}

/// How the expression at `written` came by the `compiled` color. `None` if it leads to no color that is like it.
pub(super) fn derive(
    files: &SourceFiles,
    variables: &Variables,
    written: FileRange,
    compiled: Color,
) -> Option<Derivation> {
    let start = Value::new(written);
    let mut steps = vec![Step { value: &start, reached_by: None }];
    let best = search(files, variables, compiled, &mut steps)?;
    let place = files[steps[best.step].value.written.file].place(best.literal.range.clone());
    Some(Derivation {
        variables: variables_on_the_way(files, &steps, best.step, &place),
        literal: (place, best.literal.color),
        is_unchanged: best.difference == 0.0,
    })
}

/// Goes through `steps` as a queue, adding the values of each name that is met for the first time.
fn search<'v>(
    files: &SourceFiles,
    variables: &'v Variables,
    compiled: Color,
    steps: &mut Vec<Step<'v>>,
) -> Option<Candidate<'v>> {
    let compiled = Coordinates::of(compiled);
    let mut seen_names = FxHashSet::default();
    let mut step = 0;
    while step < steps.len() {
        let mentions = steps[step].value.mentions(files);
        let is_equal = |literal: &&Literal| literal.coordinates.rgb == compiled.rgb && literal.color.alpha() > 0.0;
        if let Some(literal) = mentions.literals.iter().find(is_equal) {
            return Some(Candidate { literal, step, difference: 0.0 });
        }
        for name in &mentions.names {
            if seen_names.insert(name) {
                let room = MAX_VALUES_SEARCHED.saturating_sub(steps.len());
                for value in variables.values_of(name).iter().take(room) {
                    steps.push(Step { value, reached_by: Some(Mention { name, step }) });
                }
            }
        }
        step += 1;
    }
    most_alike(files, &compiled, steps)
}

/// The first of the colors in the steps that differ least from the compiled one.
fn most_alike<'v>(files: &SourceFiles, compiled: &Coordinates, steps: &[Step<'v>]) -> Option<Candidate<'v>> {
    let mut best = None;
    let mut least_difference = MAX_DIFFERENCE;
    for (step, Step { value, .. }) in steps.iter().enumerate() {
        for literal in value.mentions(files).literals.iter().filter(|literal| literal.color.alpha() > 0.0) {
            let difference = difference(&literal.coordinates, compiled);
            if difference < least_difference {
                least_difference = difference;
                best = Some(Candidate { literal, step, difference });
            }
        }
    }
    best
}

/// The variables from the first step to the `last`, each with the place of its value. Functions are left out.
fn variables_on_the_way(
    files: &SourceFiles,
    steps: &[Step<'_>],
    last: usize,
    literal: &Place,
) -> Vec<(SmolStr, Place)> {
    let mut variables = Vec::new();
    let mut step = last;
    while let Some(mention) = steps[step].reached_by {
        if has_sigil(mention.name) {
            let FileRange { file, range } = &steps[step].value.written;
            let place = if step == last { literal.clone() } else { files[*file].place(range.clone()) };
            variables.push((mention.name.clone(), place));
        }
        step = mention.step;
    }
    variables.reverse();
    variables
}

/// How unlikely it is that one color was made from the other, in units of Oklab.
fn difference(written: &Coordinates, compiled: &Coordinates) -> f64 {
    /// Shades and tints are far from their color, but keep its hue and add no chroma. So distance counts little.
    const DISTANCE_WEIGHT: f64 = 0.1;

    let [_, written_chroma, written_hue] = written.oklch.channels();
    let [_, compiled_chroma, compiled_hue] = compiled.oklch.channels();
    let angle = (written_hue - compiled_hue).to_radians();
    // From 0 for the same hue to 1 for a quarter turn or more. A grey has no hue, and so no change of it.
    let hue_change = if angle.is_nan() {
        0.0
    } else if angle.cos() < 0.0 {
        1.0
    } else {
        angle.sin().abs()
    };
    let added_chroma = (compiled_chroma - written_chroma).max(0.0);
    hue_change * written_chroma.max(compiled_chroma)
        + added_chroma
        + DISTANCE_WEIGHT * written.oklab.distance(compiled.oklab)
}
