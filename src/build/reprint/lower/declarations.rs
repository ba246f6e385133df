//! Goes through the blocks of a stylesheet, and puts the fallback of each declaration in its place.

use rustc_hash::FxHashSet;

use super::fallback::{Fallback, FallbackMaker, Guarded};
use super::lightning::{Lightning, NoAnswer};
use crate::build::reprint::items::{Declaration, Item, Rule};
use crate::build::reprint::sheet::Mark;

/// The at-rules that hold style rules, or declarations if they are nested in one.
const GROUPS: [&str; 6] = ["media", "supports", "container", "layer", "scope", "starting-style"];

/// The descriptors of `@font-face` and its like are left alone.
pub(super) fn add_fallbacks(items: &mut [Item], lightning: &mut Lightning, without_fallback: &mut Vec<Mark>) {
    Pass { maker: FallbackMaker::new(lightning), without_fallback }.visit_rules(items);
}

/// What a block of declarations belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    /// A style rule, or a group that is nested in one.
    Style,
    /// One frame of `@keyframes`, in which no `@supports` can stand.
    Keyframe,
}

struct Pass<'a> {
    maker: FallbackMaker<'a>,
    without_fallback: &'a mut Vec<Mark>,
}

impl Pass<'_> {
    /// Visits items that are not inside a style rule.
    fn visit_rules(&mut self, items: &mut [Item]) {
        for item in items {
            let Item::Rule(rule) = item else { continue };
            if !rule.is_at(&GROUPS) {
                self.visit_rule(rule);
            } else if let Some(children) = &mut rule.block {
                self.visit_rules(children);
            }
        }
    }

    /// Visits any rule but a group at the top level.
    fn visit_rule(&mut self, rule: &mut Rule) {
        if rule.is_style() || rule.is_at(&GROUPS) {
            rule.block = rule.block.take().map(|items| self.with_fallbacks(items, BlockKind::Style));
        } else if rule.is_at(&["keyframes"]) {
            for item in rule.block.iter_mut().flatten() {
                if let Item::Rule(frame) = item {
                    frame.block = frame.block.take().map(|items| self.with_fallbacks(items, BlockKind::Keyframe));
                }
            }
        }
    }

    fn with_fallbacks(&mut self, items: Vec<Item>, kind: BlockKind) -> Vec<Item> {
        let mut block = BlockWriter::new(&items);
        for item in items {
            match item {
                Item::Rule(mut rule) => {
                    self.visit_rule(&mut rule);
                    block.items.push(Item::Rule(rule));
                }
                Item::Declaration(original) => {
                    let mut fallback = self.maker.fallback_for(&original).unwrap_or_else(|NoAnswer| {
                        if !block.has_earlier(&original.name) {
                            self.without_fallback.push(original.mark);
                        }
                        Fallback::default()
                    });
                    if kind == BlockKind::Keyframe {
                        fallback.guarded = None;
                    }
                    block.push_declaration(original, fallback);
                }
            }
        }
        block.items
    }
}

/// Puts one block together again.
struct BlockWriter {
    items: Vec<Item>,
    /// The properties that the author has set anywhere in the block.
    all_names: FxHashSet<String>,
    /// The properties that the author has set so far.
    earlier_names: FxHashSet<String>,
}

impl BlockWriter {
    fn new(written: &[Item]) -> Self {
        Self {
            items: Vec::new(),
            all_names: written.iter().filter_map(Item::declaration).map(|own| own.name.clone()).collect(),
            earlier_names: FxHashSet::default(),
        }
    }

    /// Whether the author has set a property before, which is then their own fallback for it.
    fn has_earlier(&self, name: &str) -> bool {
        self.earlier_names.contains(name)
    }

    fn push_declaration(&mut self, original: Declaration, fallback: Fallback) {
        let is_repeated = !self.earlier_names.insert(original.name.clone());
        for new in fallback.before {
            // The author's own fallback or prefix is the better one.
            let is_written = if new.name == original.name {
                is_repeated
            } else {
                new.name.starts_with('-') && self.all_names.contains(&new.name)
            };
            if !is_written {
                self.items.push(Item::Declaration(new));
            }
        }
        self.items.push(Item::Declaration(original));
        if let Some(guarded) = fallback.guarded {
            self.push_guarded(guarded);
        }
    }

    fn push_guarded(&mut self, Guarded { condition, items }: Guarded) {
        if let Some(mark) = items.first().map(Item::mark) {
            self.items.push(Item::block(format!("@supports not {condition}"), items, mark));
        }
    }
}
