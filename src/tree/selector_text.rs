//! A selector as its author would write it, without the `:is()` that resolved nesting wraps around each parent.

use cssparser::ToCss;
use selectors::parser::Combinator;

use super::selector::{ANY_ELEMENT, Component, Selector};

/// A selector for messages: `.card { a { … } }` gives `.card a`, and not `:is(.card) a`.
pub(crate) fn selector_text(selector: &Selector) -> String {
    let text = unwrapped(selector);
    // `ANY_ELEMENT` stands in for the specificity of `:scope`, and says nothing to a reader.
    let shortened = text.replace(ANY_ELEMENT, "");
    let starts_a_compound = shortened != text && text.contains(&format!(" {ANY_ELEMENT}"));
    if starts_a_compound || shortened.is_empty() { text } else { shortened }
}

fn unwrapped(selector: &Selector) -> String {
    let components = selector.iter_raw_match_order().as_slice();
    if !components.iter().any(|component| matches!(component, Component::Is(_) | Component::Where(_))) {
        return selector.to_css_string();
    }
    let mut text = String::new();
    for run in components.split_inclusive(Component::is_combinator).rev() {
        if let Some(combinator) = run.last().and_then(Component::as_combinator)
            && combinator != Combinator::PseudoElement
        {
            text += &combinator.to_css_string();
        }
        for (at, component) in run.iter().filter(|component| !component.is_combinator()).enumerate() {
            let position = if text.is_empty() {
                Position::StartOfSelector
            } else if at == 0 {
                Position::StartOfCompound
            } else {
                Position::InsideCompound
            };
            text += &simple_selector_text(component, position);
        }
    }
    text
}

/// Where a simple selector stands.
#[derive(Clone, Copy)]
enum Position {
    StartOfSelector,
    StartOfCompound,
    InsideCompound,
}

/// One of the selectors in `:is()` or `:where()`.
struct Alternative<'s> {
    selector: &'s Selector,
    text: String,
}

impl Alternative<'_> {
    fn is_one_compound(&self) -> bool {
        !self.selector.iter_raw_match_order().any(|component| match component {
            Component::Is(_) | Component::Where(_) => self.text.contains(' '),
            other => other.is_combinator(),
        })
    }
}

/// A lone alternative needs no wrapper where it starts the whole selector, or where it can be part of the compound.
fn simple_selector_text(component: &Component, position: Position) -> String {
    let (name, list) = match component {
        Component::Is(list) => ("is", list),
        Component::Where(list) => ("where", list),
        other => return other.to_css_string(),
    };
    let mut alternatives = Vec::new();
    collect_alternatives(list.slice(), &mut alternatives);
    if let [only] = alternatives.as_slice() {
        let can_join_compound = || name == "is" && only.is_one_compound();
        let needs_no_wrapper = match position {
            Position::StartOfSelector => true,
            Position::StartOfCompound => can_join_compound(),
            // A tag name can only come first.
            Position::InsideCompound => can_join_compound() && only.text.starts_with(['.', '#', '[', ':']),
        };
        if needs_no_wrapper {
            return only.text.clone();
        }
    }
    let texts: Vec<_> = alternatives.into_iter().map(|alternative| alternative.text).collect();
    format!(":{name}({})", texts.join(", "))
}

/// Flattens nested `:is()` lists, and leaves out a selector that repeats the one before it.
fn collect_alternatives<'s>(list: &'s [Selector], alternatives: &mut Vec<Alternative<'s>>) {
    for selector in list {
        if let [Component::Is(inner)] = selector.iter_raw_match_order().as_slice() {
            collect_alternatives(inner.slice(), alternatives);
            continue;
        }
        let text = unwrapped(selector);
        if alternatives.last().is_none_or(|last| last.text != text) {
            alternatives.push(Alternative { selector, text });
        }
    }
}
