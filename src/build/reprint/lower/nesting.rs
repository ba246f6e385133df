//! Writes nested rules out, for targets without CSS nesting. Everything keeps its order:
//!
//! ```text
//! a { top: 0; b { top: 1px } @media print { top: 2px } left: 0 }
//! a { top: 0 }  a b { top: 1px }  @media print { a { top: 2px } }  a { left: 0 }
//! ```

use super::lightning::{Lightning, Question, Support};
use crate::build::reprint::items::{Item, Rule};
use crate::build::reprint::sheet::Mark;

/// The rules whose contents mean the same inside and outside a style rule. Every browser with `@scope` has nesting.
pub(super) const GROUPS: [&str; 5] = ["media", "supports", "container", "layer", "starting-style"];

pub(super) fn flatten_if_needed(
    items: Vec<Item>,
    lightning: &mut Lightning,
    without_fallback: &mut Vec<Mark>,
) -> Vec<Item> {
    if lightning.support("a{& b{c:d}}") == Support::Full {
        return items;
    }
    Flattener { lightning, without_fallback }.flatten(items, None)
}

/// The style rule that items stand in, with its own nesting written out.
struct Parent {
    selectors: String,
    mark: Mark,
}

struct Flattener<'a> {
    lightning: &'a mut Lightning,
    without_fallback: &'a mut Vec<Mark>,
}

impl Flattener<'_> {
    fn flatten(&mut self, items: Vec<Item>, parent: Option<&Parent>) -> Vec<Item> {
        let mut flat = Vec::new();
        // The items since the latest rule that was moved out. They stay in a copy of the parent.
        let mut staying = Vec::new();
        for item in items {
            let Item::Rule(rule) = item else {
                staying.push(item);
                continue;
            };
            let Some(head) = self.head_outside(&rule, parent) else {
                staying.push(Item::Rule(rule));
                continue;
            };
            push_in_parent(std::mem::take(&mut staying), parent, &mut flat);
            let is_style = rule.is_style();
            let children = rule.block.unwrap_or_default();
            if is_style {
                flat.extend(self.flatten(children, Some(&Parent { selectors: head, mark: rule.mark })));
            } else {
                flat.push(Item::block(head, self.flatten(children, parent), rule.mark));
            }
        }
        push_in_parent(staying, parent, &mut flat);
        flat
    }

    /// The head that a rule has once it is moved out of its parent. `None` if it stays where it is.
    fn head_outside(&mut self, rule: &Rule, parent: Option<&Parent>) -> Option<String> {
        let can_move = rule.is_style() || rule.is_at(&GROUPS);
        if !can_move || rule.children().is_empty() {
            return None;
        }
        match parent {
            Some(parent) if rule.is_style() => self.joined_selectors(parent, rule),
            _ => Some(rule.head.clone()),
        }
    }

    /// `None` if lightningcss cannot read the selectors. The rule then stays nested, for the browsers that can.
    fn joined_selectors(&mut self, parent: &Parent, rule: &Rule) -> Option<String> {
        let nested = format!("{}{{{}{{a:b}}}}", parent.selectors, rule.head);
        match self.lightning.heads(Question::Flat, &nested) {
            Ok(mut heads) if heads.len() == 1 => heads.pop(),
            _ => {
                self.without_fallback.push(rule.mark);
                None
            }
        }
    }
}

fn push_in_parent(items: Vec<Item>, parent: Option<&Parent>, flat: &mut Vec<Item>) {
    match parent {
        Some(parent) if !items.is_empty() => flat.push(Item::block(parent.selectors.clone(), items, parent.mark)),
        _ => flat.extend(items),
    }
}
