//! The labels of a finding, which lead from its place to where its colors are defined.

use super::cause::Sides;
use crate::advice::Side;
use crate::cascade::{Longhand, Origin, Values};
use crate::color::Gamut;
use crate::diagnostic::{Aspect, Diagnostic, Doubt, Related, wording};
use crate::judge::Judgment;
use crate::source::is_in_node_modules;

/// Names each color at its declaration, each variable that it came through, and whatever fades or filters it.
pub(super) fn add_labels(diagnostic: &mut Diagnostic, values: &Values<'_>, judgment: &Judgment<'_>, sides: &Sides) {
    let foreground = format!("{} color", wording::name(judgment.aspect));
    label_color(diagnostic, values, judgment, &sides.text, &foreground);
    if let Some(surface) = &sides.surface {
        let role = if judgment.aspect == Aspect::Link { "text color" } else { "background" };
        label_color(diagnostic, values, judgment, surface, role);
    }
    label_layers(diagnostic, values, judgment);
    if let Some(place) = diagnostic.details.cause_of_doubt.clone() {
        let label = match diagnostic.details.doubt {
            Some(Doubt::Overlap) => "this is positioned, and may overlap",
            _ => "the classes or styles of this element are not known",
        };
        diagnostic.related.push(Related { place, label: label.to_owned() });
    }

    // A utility's class says all that a place in Tailwind's own palette would.
    let has_utility = judgment.trail.iter().any(|&id| values[id].rule.utility().is_some());
    diagnostic.related.retain(|related| {
        let is_in_palette = has_utility && is_in_node_modules(related.place.path());
        related.place.is_written() && !is_in_palette
    });

    let own = diagnostic.related.iter().position(|related| diagnostic.place.span.contains(related.place.span));
    diagnostic.label = match own {
        Some(index) => diagnostic.related.remove(index).label,
        None => "this affects the colors".to_owned(),
    };
}

/// `role` is what the labels call the color, such as "background".
fn label_color(diagnostic: &mut Diagnostic, values: &Values<'_>, judgment: &Judgment<'_>, side: &Side, role: &str) {
    let (Some(id), Some(definition)) = (side.ink.value, side.definition) else { return };
    let label = match side.ink.color {
        Some(color) => format!("{role} {}", color.to_gamut(Gamut::Clip).to_css()),
        None => role.to_owned(),
    };
    diagnostic.related.push(Related { place: judgment.place_of(values, id), label });
    for (name, place) in definition.chain(values, id) {
        diagnostic.related.push(Related { place, label: format!("the {role} comes through `{name}`") });
    }

    let Some(derivation) = definition.derivation(values, side.ink.color) else { return };
    if diagnostic.details.variable.is_none() && !derivation.variables.is_empty() {
        let (literal, _color) = derivation.literal;
        diagnostic.details.variable = Some(literal);
    }
    let verb = if derivation.is_unchanged { "comes through" } else { "seems to be made from" };
    for (name, place) in derivation.variables {
        diagnostic.related.push(Related { place, label: format!("the {role} {verb} `{name}`") });
    }
}

/// Labels what changes the painted colors beside the surface: opacity, filters and the backgrounds further behind.
fn label_layers(diagnostic: &mut Diagnostic, values: &Values<'_>, judgment: &Judgment<'_>) {
    let surface = judgment.stack.surface.and_then(|ink| ink.value);
    for &id in &judgment.stack.values {
        if surface == Some(id) || values[id].origin == Origin::Browser {
            continue;
        }
        let sets = values[id].declared.sets();
        let label = if sets.has(Longhand::Opacity) {
            "this fades it"
        } else if sets.has(Longhand::Filter) {
            "this filters it"
        } else {
            "background behind the translucent layer"
        };
        diagnostic.related.push(Related { place: judgment.place_of(values, id), label: label.to_owned() });
    }
}
