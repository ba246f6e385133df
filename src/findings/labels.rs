//! The labels of a finding, which lead from its place to where its colors are defined.

use crate::advice::Side;
use crate::cascade::{Longhand, Origin, ValueId, Values};
use crate::diagnostic::{Diagnostic, Related, wording};
use crate::judge::Judgment;
use crate::source::is_in_node_modules;

/// Names each color at its declaration, and each variable that it came through.
pub(crate) fn label(
    diagnostic: &mut Diagnostic,
    values: &Values<'_>,
    judgment: &Judgment<'_>,
    sides: [Option<&Side>; 2],
) {
    let mut labels = Vec::new();
    let foreground = format!("{} color", wording::name(judgment.aspect));
    for (role, side) in [foreground.as_str(), "background"].into_iter().zip(sides) {
        let Some((side, (id, definition))) = side.and_then(|side| Some((side, side.ink.value.zip(side.definition)?)))
        else {
            continue;
        };
        let label = side.ink.color.map_or_else(
            || role.to_owned(),
            |color| format!("{role} {}", color.to_gamut(crate::color::Gamut::Clip).to_css()),
        );
        labels.push(Related { place: judgment.place_of(values, id), label });
        labels.extend(
            definition
                .chain(values, id)
                .into_iter()
                .map(|(name, place)| Related { place, label: format!("the {role} comes through `{name}`") }),
        );
        let Some(way) = definition.derivation(values, side.ink.color) else { continue };
        let verb = if way.is_unchanged { "comes through" } else { "seems to be made from" };
        let is_first = diagnostic.details.variable.is_none() && !way.variables.is_empty();
        diagnostic.details.variable = diagnostic.details.variable.take().or(is_first.then_some(way.literal.0));
        labels.extend(
            way.variables
                .into_iter()
                .map(|(name, place)| Related { place, label: format!("the {role} {verb} `{name}`") }),
        );
    }
    let is_surface = |id: ValueId| judgment.stack.surface.is_some_and(|surface| surface.value == Some(id));
    for &id in judgment.stack.values.iter().filter(|&&id| !is_surface(id) && values[id].origin != Origin::Browser) {
        let sets = values[id].declared.sets();
        let label = if sets.has(Longhand::Opacity) {
            "this fades it"
        } else if sets.has(Longhand::Filter) {
            "this filters it"
        } else {
            "this shows through"
        };
        labels.push(Related { place: judgment.place_of(values, id), label: label.to_owned() });
    }
    // The class says all that Tailwind's own palette would.
    let is_utility = judgment.trail.iter().any(|&id| values[id].rule.utility().is_some());
    labels.retain(|related| related.place.is_written() && !(is_utility && is_in_node_modules(related.place.path())));
    let own = labels.iter().position(|related| diagnostic.place.span.contains(related.place.span));
    diagnostic.label = own.map_or_else(|| "this has a part in the colors".to_owned(), |at| labels.remove(at).label);
    diagnostic.related = labels;
}
