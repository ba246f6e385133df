//! A selector as its author would write it, without the `:is()` that resolved nesting wraps around each parent.

use cssparser::ToCss;
use selectors::parser::Combinator;

use super::selector::{ANY_ELEMENT, Component, Selector};

pub(crate) fn selector_text(selector: &Selector) -> String {
    let text = unwrapped(selector);
    // It stands in for the specificity of `:scope`, and says nothing to a reader.
    let bare = text.replace(ANY_ELEMENT, "");
    if bare != text && text.contains(&format!(" {ANY_ELEMENT}")) || bare.is_empty() { text } else { bare }
}

fn unwrapped(selector: &Selector) -> String {
    let components = selector.iter_raw_match_order().as_slice();
    if !components.iter().any(|component| matches!(component, Component::Is(_) | Component::Where(_))) {
        return selector.to_css_string();
    }
    let mut text = String::new();
    for run in components.split_inclusive(Component::is_combinator).rev() {
        let combinator = run.last().and_then(Component::as_combinator);
        text.extend(combinator.filter(|&own| own != Combinator::PseudoElement).map(|own| own.to_css_string()));
        for (at, component) in run.iter().filter(|component| !component.is_combinator()).enumerate() {
            text += &simple(component, text.is_empty(), at == 0);
        }
    }
    text
}

/// A lone selector needs no wrapper where it starts the whole, or where it can be part of the compound.
fn simple(component: &Component, starts_selector: bool, starts_compound: bool) -> String {
    let (name, list) = match component {
        Component::Is(list) => ("is", list),
        Component::Where(list) => ("where", list),
        other => return other.to_css_string(),
    };
    let mut all = Vec::new();
    alternatives(list.slice(), &mut all);
    let fits_compound = |(only, text): &(&Selector, String)| {
        let has_ancestors = |component: &Component| match component {
            Component::Is(_) | Component::Where(_) => text.contains(' '),
            other => other.is_combinator(),
        };
        name == "is"
            && !only.iter_raw_match_order().any(has_ancestors)
            && (starts_compound || text.starts_with(['.', '#', '[', ':']))
    };
    match all.as_slice() {
        [only] if starts_selector || fits_compound(only) => only.1.clone(),
        _ => format!(":{name}({})", all.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", ")),
    }
}

/// Adds the selectors of a list with their texts, each once. One that is only another list gives that list's.
fn alternatives<'s>(list: &'s [Selector], into: &mut Vec<(&'s Selector, String)>) {
    for selector in list {
        if let [Component::Is(inner)] = selector.iter_raw_match_order().as_slice() {
            alternatives(inner.slice(), into);
            continue;
        }
        let text = unwrapped(selector);
        if into.last().is_none_or(|(_, last)| *last != text) {
            into.push((selector, text));
        }
    }
}
