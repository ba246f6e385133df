//! Which declarations and variables give a pair its colors.

use crate::cascade::{Origin, ValueId, Values};
use crate::judge::Judgment;
use crate::paint::Definition;
use crate::source::{Place, Span};
use crate::value::Scheme;

/// The declaration to point at: one in the witness's own rule, or else the author's that is nearest to the text.
pub(super) fn reported_declaration(values: &Values<'_>, judgment: &Judgment<'_>) -> Option<ValueId> {
    if let Some(rule) = judgment.subject.rule
        && let Some(&own) = judgment.trail.iter().find(|&&id| std::ptr::eq(values[id].rule, rule))
    {
        return Some(own);
    }
    nearest_authored_color(values, judgment).or_else(|| first_authored_value(values, judgment))
}

/// Of the text color and its background, the one that an author set on the innermost element. The text wins a tie.
pub(super) fn nearest_authored_color(values: &Values<'_>, judgment: &Judgment<'_>) -> Option<ValueId> {
    let inks = judgment.stack.surface.into_iter().chain([judgment.text]);
    let authored = inks.filter(|ink| ink.value.is_some_and(|id| is_authored(values, id)));
    authored.max_by_key(|ink| ink.depth)?.value
}

/// The first value that an author set, among all the declarations and variables that contribute to the pair.
pub(super) fn first_authored_value(values: &Values<'_>, judgment: &Judgment<'_>) -> Option<ValueId> {
    judgment.trail.iter().copied().find(|&id| is_authored(values, id))
}

/// Whether a value is neither the browser's nor borrowed from another stylesheet of the project.
pub(super) fn is_authored(values: &Values<'_>, id: ValueId) -> bool {
    values[id].origin > Origin::Project
}

/// The places in Sass or Less that the two colors come from: for each, the written color and then its variables.
/// This searches the sources, so callers try the declarations first.
pub(super) fn preprocessor_places(values: &Values<'_>, judgment: &Judgment<'_>) -> Vec<Place> {
    let mut places = Vec::new();
    let has_generated_value = judgment.trail.iter().any(|&id| values[id].rule.source.origin.is_some());
    if !has_generated_value {
        return places;
    }
    for ink in [judgment.text].into_iter().chain(judgment.stack.surface) {
        let Some(definition) = Definition::of(values, ink, Scheme::Light) else { continue };
        let Some(derivation) = definition.derivation(values, ink.color) else { continue };
        let (literal, _color) = derivation.literal;
        places.push(literal);
        places.extend(derivation.variables.into_iter().rev().map(|(_name, place)| place));
    }
    places
}

/// Whether `test` holds for any declaration or preprocessor variable that has a part in the pair.
pub(super) fn any_style_place(values: &Values<'_>, judgment: &Judgment<'_>, test: impl Fn(&Place) -> bool) -> bool {
    judgment.trail.iter().any(|&id| test(&judgment.place_of(values, id)))
        || preprocessor_places(values, judgment).iter().any(test)
}

/// The start tag of the text's element, and that of the component which was given the text as its content, as in
/// `<Button>Save</Button>`. A witness has neither.
pub(super) fn tags<'j>(judgment: &'j Judgment<'_>) -> impl Iterator<Item = &'j Place> {
    judgment.subject.element.iter().chain(&judgment.subject.written_in)
}

/// Whether a pair's element, its rule or one of its declarations starts on a line.
pub(super) fn has_part_on(line: Span, values: &Values<'_>, judgment: &Judgment<'_>) -> bool {
    let is_on_line = |place: &Place| line.contains(Span { end: place.span.start, ..place.span });
    tags(judgment).any(is_on_line)
        || judgment.subject.rule.is_some_and(|rule| is_on_line(&rule.place()))
        || any_style_place(values, judgment, is_on_line)
}
