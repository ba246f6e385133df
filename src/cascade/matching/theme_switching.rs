//! Turns the theme that a selector asks for into toggles on one document, which may be saved in a theme of its own.

use crate::cascade::order::Cascade;
use crate::tree::{Document, ElementId, ROOT, Switch, Toggle, Toggles};

fn root_and_body(document: &Document) -> impl Iterator<Item = ElementId> + use<> {
    std::iter::once(ROOT).chain(document.body)
}

/// The toggles that put a selector's theme on a document, and take off the one that it replaces.
pub(crate) fn switch_to_theme(cascade: &Cascade, document: &Document, theme: &Toggles) -> Toggles {
    let mut toggles = Toggles::new();
    for Toggle { element, switch } in theme {
        // In a selector's theme, element 0 is the root and element 1 the body.
        let mut holder =
            if cascade.body_themes.contains(switch) { document.body } else { root_and_body(document).nth(*element) };
        if let Switch::Attribute(name, _) = switch {
            // Where the page has the attribute already, the new value replaces the old one.
            holder = root_and_body(document).find(|&id| document[id].has(name)).or(holder);
        } else {
            remove_rival_classes(cascade, document, switch, &mut toggles);
        }
        if let Some(element) = holder {
            toggles.push(Toggle { element, switch: switch.clone() });
        }
    }
    toggles
}

/// A color scheme replaces another color scheme, and any other theme replaces the other themes.
fn remove_rival_classes(cascade: &Cascade, document: &Document, new_theme: &Switch, toggles: &mut Toggles) {
    for element in root_and_body(document) {
        for class in &document[element].classes {
            let present = Switch::Class(class.clone(), true);
            if present != *new_theme
                && cascade.is_theme_class(class)
                && present.scheme().is_some() == new_theme.scheme().is_some()
            {
                toggles.push(Toggle { element, switch: Switch::Class(class.clone(), false) });
            }
        }
    }
}

/// The toggles that take a document which is saved in a selector's theme back to the default.
pub(crate) fn switch_off_theme(document: &Document, theme: &Toggles) -> Toggles {
    let hooks = theme.iter().map(|toggle| &toggle.switch).filter(|switch| switch.is_theme());
    hooks.filter_map(|hook| root_and_body(document).find_map(|element| removal(document, element, hook))).collect()
}

/// The toggle that takes a class or an attribute off an element. `None` if the element does not have it.
fn removal(document: &Document, element: ElementId, hook: &Switch) -> Option<Toggle> {
    let switch = match hook {
        Switch::Class(name, _) if document[element].classes.contains(name) => Switch::Class(name.clone(), false),
        Switch::Attribute(name, _) if document[element].has(name) => Switch::Attribute(name.clone(), None),
        _ => return None,
    };
    Some(Toggle { element, switch })
}
