//! Keeps computed styles, and finds an existing one by all that it depends on.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};

use super::style::{Role, Style, StyleId};
use crate::cascade::order::Block;

/// All that a style depends on.
pub(crate) struct StyleInputs<'s, 'a> {
    pub parent: Option<StyleId>,
    pub role: Role,
    /// The weakest first. They are told apart by their addresses.
    pub blocks: &'s [&'a Block],
    /// Of the other fields. It only says where to look.
    hash: u64,
}

impl<'s, 'a> StyleInputs<'s, 'a> {
    pub(crate) fn new(parent: Option<StyleId>, role: Role, blocks: &'s [&'a Block]) -> Self {
        let mut hasher = FxHasher::default();
        (parent, role).hash(&mut hasher);
        for &block in blocks {
            std::ptr::hash(block, &mut hasher);
        }
        Self { parent, role, blocks, hash: hasher.finish() }
    }
}

/// The styles of one styler, indexed by [`StyleId`].
#[derive(Default)]
pub(crate) struct StyleStore<'a> {
    #[expect(clippy::vec_box, reason = "styles are large, and a list that grows moves them all")]
    styles: Vec<Box<Style>>,
    /// The latest style for each hash of inputs. After a collision, a style is only computed once more.
    by_hash: FxHashMap<u64, Entry>,
    /// The blocks of all entries in one list, so that no entry needs an allocation.
    blocks: Vec<&'a Block>,
}

struct Entry {
    style: StyleId,
    /// Its part of [`StyleStore::blocks`].
    blocks: Range<u32>,
}

impl<'a> StyleStore<'a> {
    /// The style that was computed from the same inputs.
    pub(crate) fn find(&self, inputs: &StyleInputs<'_, 'a>) -> Option<StyleId> {
        let entry = self.by_hash.get(&inputs.hash)?;
        let style = &self[entry.style];
        let blocks = &self.blocks[entry.blocks.start as usize..entry.blocks.end as usize];
        let is_same = style.parent == inputs.parent
            && style.role == inputs.role
            && blocks.len() == inputs.blocks.len()
            && blocks.iter().zip(inputs.blocks).all(|(&known, &block)| std::ptr::eq(known, block));
        if is_same { Some(entry.style) } else { None }
    }

    pub(crate) fn insert(&mut self, inputs: &StyleInputs<'_, 'a>, style: Style) -> StyleId {
        let id = StyleId(self.styles.len() as u32);
        self.styles.push(Box::new(style));
        let start = self.blocks.len() as u32;
        self.blocks.extend_from_slice(inputs.blocks);
        self.by_hash.insert(inputs.hash, Entry { style: id, blocks: start..self.blocks.len() as u32 });
        id
    }

    /// A style and those of its ancestors, innermost first.
    pub(crate) fn lineage(&self, id: StyleId) -> impl Iterator<Item = &Style> {
        std::iter::successors(Some(&self[id]), |style| style.parent.map(|parent| &self[parent]))
    }
}

impl std::ops::Index<StyleId> for StyleStore<'_> {
    type Output = Style;

    fn index(&self, id: StyleId) -> &Style {
        &self.styles[id.0 as usize]
    }
}
