//! The fix that a designer would make: `--caption: var(--gray-400)` is pointed at `--gray-600`, and the scale stays.

use std::ops::Range;

use super::search::{Changed, OpenPair};
use super::suggestion::Side;
use crate::cascade::{Declared, StyleRule, ValueId, Values};
use crate::color::Color;
use crate::diagnostic::{Fix, Pair};
use crate::judge::Judgment;
use crate::settings::Settings;
use crate::source::{Place, is_in_node_modules};
use crate::syntax::{Kind, tokenize};
use crate::value::Context;

/// Two numbered tokens, such as `--layer-1` and `--layer-2`, need not be shades of one color.
const FEWEST_STEPS: usize = 3;
/// A step that is further away than this, in Oklab, is another design.
const FURTHEST_STEP: f64 = 0.36;
/// A step may be an alias of an alias, and no more.
const MOST_ALIASES: usize = 3;

/// The name of one step of a numbered scale, such as `--gray-400`.
#[derive(Clone, Copy)]
pub(crate) struct Step<'n> {
    /// `--gray-`
    pub stem: &'n str,
    /// `400`
    pub digits: &'n str,
}

impl<'n> Step<'n> {
    pub(crate) fn of(name: &'n str) -> Option<Self> {
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        // A name such as `--h1` is no step.
        let has_word = stem.ends_with('-') || stem.trim_start_matches('-').len() > 2;
        if stem.len() == name.len() || !has_word { None } else { Some(Self { stem, digits: &name[stem.len()..] }) }
    }
}

pub(super) struct OtherStep {
    pub help: String,
    /// The token whose value the edit changes.
    pub token: Option<String>,
    /// The pair with the new step.
    pub pair: Pair,
    pub edit: Fix,
}

/// A swap of the first numbered token on the way from a declaration to its color.
pub(super) fn other_step(
    values: &Values<'_>,
    judgment: &Judgment<'_>,
    side: &Side,
    pair: &OpenPair<'_>,
    settings: &Settings,
) -> Option<OtherStep> {
    let old = side.ink.color.filter(|color| !color.is_white_or_black())?;
    if pair.changed == Changed::Text && !judgment.subject.may_change.text {
        return None;
    }
    let (user, step) = first_use_of_a_step(values, side.ink.value?)?;
    let (user, step) = (&values[user], &values[step]);
    let old_name = step.declared.name.as_deref()?;
    let old_step = Step::of(old_name)?;
    let user_names = user.declared.token_names(&user.rule.source);
    if color_of(step.rule, step.declared, 0)?.to_rgba8() != old.to_rgba8() || settings.locks(None, &user_names) {
        return None;
    }

    let mut steps = Vec::new();
    for declared in &step.rule.variables {
        if let Some(other) = declared.name.as_deref().and_then(Step::of).filter(|other| other.stem == old_step.stem)
            && let Some(color) = color_of(step.rule, declared, 0)
        {
            steps.push((other, color));
        }
    }
    // The end of a scale is mostly the page's own color, on which a fill would vanish.
    let is_usable = |color: Color| pair.changed == Changed::Text || !color.is_white_or_black();
    let passing = steps
        .iter()
        .filter(|&&(_, color)| color.distance(old) <= FURTHEST_STEP && is_usable(color) && pair.passes(color));
    let &(new_step, color) = passing.min_by(|(_, a), (_, b)| a.distance(old).total_cmp(&b.distance(old)))?;
    // Carbon's `-01` to `-03` are levels of nesting.
    let are_levels = steps.iter().all(|(step, _)| matches!(step.digits, "01" | "02" | "03"));
    if steps.len() < FEWEST_STEPS || are_levels || !is_one_hue(old, color) {
        return None;
    }

    let value = user.declared.written.value;
    let start = value.start as usize + user.rule.source.slice(value).find(old_name)?;
    let place = Place::new(&user.rule.source, user.rule.source.span(start..start + old_name.len()));
    let (before, after) = place.text().rsplit_once(old_step.digits)?;
    if !place.is_written() || is_in_node_modules(place.path()) {
        return None;
    }
    let text = format!("{before}{}{after}", new_step.digits);
    let Fix { place, text } = with_fallback(Fix { place, text }, old, color)?;
    let pair = pair.painted(color);
    let help = format!("change `{}` to `{text}` at {place} (new contrast {:.2})", place.text(), pair.shown_ratio());
    let token = user.declared.token_label(&user.rule.source).map(str::to_owned);
    Some(OtherStep { help, token, pair, edit: Fix { place, text } })
}

/// Extends the swap in `var(--gray-400, #b0b0b0)` over the fallback, which must not keep the old color. `None` if there
/// is a fallback other than that color.
fn with_fallback(swap: Fix, old: Color, new: Color) -> Option<Fix> {
    let source = &swap.place.source;
    let Range { start, end } = swap.place.span.range();
    let rest = &source.text()[end..];
    let Some(after_comma) = rest.trim_start().strip_prefix(',') else { return Some(swap) };
    // The fallback ends before the first closing bracket, or after it if it is a function.
    let (first, _) = after_comma.split_once(')')?;
    let fallback = if first.contains('(') { &after_comma[..=first.len()] } else { first.trim_end() };
    if fallback.trim().parse::<Color>().ok()?.to_rgba8() != old.to_rgba8() {
        return None;
    }
    let end = end + rest.len() - after_comma.len() + fallback.len();
    Some(Fix { place: Place::new(source, source.span(start..end)), text: format!("{}, {}", swap.text, new.to_hex()) })
}

/// The value that reads a numbered token, and that token's value.
fn first_use_of_a_step(values: &Values<'_>, mut user: ValueId) -> Option<(ValueId, ValueId)> {
    loop {
        let [input] = values[user].inputs[..] else { return None };
        if values[input].declared.name.as_deref().and_then(Step::of).is_some() {
            return Some((user, input));
        }
        user = input;
    }
}

/// The color of a token, if its own rule says it all.
fn color_of(rule: &StyleRule, declared: &Declared, alias_count: usize) -> Option<Color> {
    let tokens = tokenize(rule.source.text(), declared.written.value);
    let [only] = tokens.as_slice() else { return None };
    match &only.kind {
        Kind::Variable(alias) if alias_count < MOST_ALIASES => {
            color_of(rule, rule.variable(&alias.name)?, alias_count + 1)
        }
        _ => Context::default().constant_color(only),
    }
}

/// Whether two colors are shades of each other, unlike the `--chart-1` and `--chart-2` of a palette.
fn is_one_hue(a: Color, b: Color) -> bool {
    /// In Oklab, once both have the same lightness.
    const LARGEST_DIFFERENCE: f64 = 0.1;
    a.with_lightness(b.lightness()).distance(b) <= LARGEST_DIFFERENCE
}
