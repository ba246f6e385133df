//! How a finding names a text on a page, and the conditions under which it has its colors.

use super::measurement::Measurement;
use super::running::short_selector;
use super::tree::Visit;
use crate::cascade::Values;
use crate::load::{Page, PageKind};
use crate::source::Place;
use crate::tree::{Component, Element, ElementId, Pseudo, Switch, visit_components};

/// More would not be read.
const MOST_CONDITIONS: usize = 3;

/// The element, after its nearest ancestor with a class or an id if it has neither.
pub(super) fn selector_on_page(page: &Page, visit: Visit<'_>) -> String {
    let document = &page.document;
    let pseudo = visit.pseudo.map_or("", Pseudo::name);
    if page.running.is_some() {
        return short_selector(document, visit.element) + pseudo;
    }
    let compound = |id: ElementId| match document[id].start_tag {
        Some(tag) if page.kind == PageKind::Component && document[id].classes.iter().any(|class| is_made_up(class)) => {
            name_in_source(Place::new(&page.file.source, tag).text()).trim_matches(['<', '>']).to_owned()
        }
        _ => document.compound(id, &visit.situation.toggles),
    };
    let own = compound(visit.element) + pseudo;
    let is_named = |id: &ElementId| !document[*id].classes.is_empty() || document[*id].id.is_some();
    match document.lineage(visit.element).find(is_named) {
        Some(ancestor) if ancestor != visit.element => format!("{} {own}", compound(ancestor)),
        _ => own,
    }
}

/// Whether a class stands for the CSS of a styled component, and is in no file and in no browser.
fn is_made_up(class: &str) -> bool {
    const SHORTEST_HASH: usize = 8;
    let hash = class.strip_prefix("css-").or(class.strip_prefix("styled-"));
    hash.is_some_and(|hash| hash.len() >= SHORTEST_HASH && hash.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

/// `<Card>` for `<Card wide>`, and the first word for a template's tag such as `{% panel wide %}`.
pub(super) fn name_in_source(tag: &str) -> String {
    let is_in_name = |character: char| character.is_alphanumeric() || "-_.:".contains(character);
    let name = tag.split(|character| !is_in_name(character)).find(|word| !word.is_empty()).unwrap_or_default();
    if tag.strip_prefix('<').is_some_and(|rest| rest.starts_with(name)) { format!("<{name}>") } else { name.to_owned() }
}

/// The props and conditions of the elements that give a text its colors, the nearest first; and in a template, the
/// theme that this rendering has.
pub(super) fn conditions_that_matter(
    page: &Page,
    values: &Values<'_>,
    text: ElementId,
    measured: &Measurement,
) -> Option<String> {
    let document = &page.document;
    let selectors = || measured.trail.iter().flat_map(|&id| values[id].rule.selectors());
    let is_named_by_a_rule = |element: &Element| {
        let mut is_named = false;
        for selector in selectors() {
            visit_components(&selector.selector, false, &mut |component, _| {
                is_named |= matches!(component, Component::Class(class) if element.classes.contains(class));
            });
        }
        is_named
    };
    let text_depth = document.lineage(text).count() - 1;
    let mut conditions: Vec<String> = Vec::new();
    for (levels_up, id) in document.lineage(text).enumerate() {
        let Some(branches) = page.notes.get(id).and_then(|note| note.branches.as_deref()) else { continue };
        let mut inks = measured.stack.layer_inks().chain([measured.text]);
        if inks.any(|ink| usize::from(ink.depth) == text_depth - levels_up) || is_named_by_a_rule(&document[id]) {
            conditions.extend(branches.iter().map(ToString::to_string));
        }
    }
    if page.kind == PageKind::Template {
        let is_on_page = |hook: &Switch| {
            let mut elements = document.lineage(text).filter(|&id| document.is_page(id)).map(|id| &document[id]);
            elements.any(|element| match hook {
                Switch::Class(class, _) => element.classes.contains(class),
                Switch::Attribute(name, value) => element.attribute(name) == value.as_deref(),
                Switch::State(_) => false,
            })
        };
        let hooks = selectors().flat_map(|selector| selector.theme()).map(|toggle| toggle.switch);
        conditions.extend(hooks.filter(is_on_page).map(|hook| hook.describe()));
    }
    let mut distinct = Vec::new();
    for condition in conditions {
        if !distinct.contains(&condition) && distinct.len() < MOST_CONDITIONS {
            distinct.push(condition);
        }
    }
    if distinct.is_empty() { None } else { Some(distinct.join(", ")) }
}
