//! Finds code that reprinting would leave out, so that `--write` never deletes any.
//!
//! The parsed text and the items made from it are walked side by side. Code is lost if it lies between two nodes, as the
//! parser has skipped it, or in a node that has no item.

use std::ops::Range;

use super::items::Item;
use crate::build::shifts::Shifts;
use crate::syntax::{Node, Tree};

/// The offset of the first code in `text` that the items made from its `tree` lack.
/// `shifts` leads to `text` from the file, in which the marks of the items count.
pub(super) fn first_dropped(text: &str, tree: &Tree, items: &[Item], shifts: &Shifts) -> Option<usize> {
    first_dropped_in(text, 0..text.len(), &tree.nodes, items, shifts)
}

fn first_dropped_in(text: &str, range: Range<usize>, nodes: &[Node], items: &[Item], shifts: &Shifts) -> Option<usize> {
    let mut items = items.iter().peekable();
    let mut previous_end = range.start;
    for node in nodes {
        let span = match node {
            Node::Rule(rule) => rule.span.range(),
            Node::Declaration(declaration) => declaration.name.to(declaration.value).range(),
        };
        if let Some(offset) = first_code(text, previous_end..span.start) {
            return Some(offset);
        }
        previous_end = span.end;
        // The result gets an `@charset` of its own if it needs one.
        if matches!(node, Node::Rule(rule) if rule.is_at(text, "charset")) {
            continue;
        }
        let Some(item) = items.next_if(|item| shifts.to_edited(item.mark().offset) == span.start) else {
            return Some(span.start);
        };
        if let (Node::Rule(rule), Item::Rule(kept)) = (node, item) {
            let block = rule.prelude.end as usize..span.end;
            if let Some(offset) = first_dropped_in(text, block, rule.children(), kept.children(), shifts) {
                return Some(offset);
            }
        }
    }
    first_code(text, previous_end..range.end)
}

/// The first thing between two nodes that is not white space, a comment, punctuation or `!important`.
fn first_code(text: &str, range: Range<usize>) -> Option<usize> {
    let mut rest = text.get(range.clone())?;
    loop {
        rest =
            rest.trim_start_matches(|character: char| character.is_ascii_whitespace() || "{};:!".contains(character));
        if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
        } else if rest.get(.."important".len()).is_some_and(|word| word.eq_ignore_ascii_case("important")) {
            rest = &rest["important".len()..];
        } else if rest.is_empty() {
            return None;
        } else {
            return Some(range.end - rest.len());
        }
    }
}
