//! Puts the rules of several sheets into one order. Source: CSS Cascade 5, "Cascade Sorting Order".

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::index::Index;
use super::sheet::{BROWSER, Registration};
use super::{Import, Query, Sheet, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::Pseudo;

/// Where a rule comes from, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Browser,
    /// Borrowed from the other stylesheets of the project.
    Project,
    /// An HTML attribute such as `bgcolor`.
    Hint,
    Author,
    Inline,
}

/// A rule in its place in a cascade.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub rule: Arc<StyleRule>,
    pub origin: Origin,
    /// Its layer's rank: a higher one wins among normal declarations.
    pub layer: u32,
    pub condition: Option<Arc<Query>>,
}

pub(super) type Blocks<'a> = SmallVec<[&'a Block; 12]>;

impl Block {
    pub(crate) fn unlayered(rule: Arc<StyleRule>, origin: Origin) -> Self {
        Self { condition: rule.condition.clone(), rule, origin, layer: 0 }
    }
}

pub(crate) struct Cascade {
    /// In source order.
    pub blocks: Vec<Block>,
    pub(super) index: Index,
    /// Only the selectors that ask about descendants.
    pub(super) looking_inside: Index,
    pub(super) registered: NameMap<Arc<Registration>>,
    /// The classes that each class of a CSS module brings along.
    pub composed: NameMap<Vec<Name>>,
    pub profiles: crate::color::Profiles,
}

/// The layer and the condition under which a sheet is loaded.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    layer: usize,
    condition: Option<Arc<Query>>,
}

impl Placement {
    pub(crate) fn under(condition: Option<Arc<Query>>) -> Self {
        Self { layer: 0, condition }
    }
}

pub(crate) struct CascadeBuilder {
    blocks: Vec<Block>,
    /// Each layer's sublayers, in the order of their first mention. Layer 0 is the unlayered top.
    sublayers: Vec<Vec<usize>>,
    named_layers: FxHashMap<(usize, String), usize>,
    registered: NameMap<Arc<Registration>>,
    composed: NameMap<Vec<Name>>,
}

impl CascadeBuilder {
    pub(crate) fn new() -> Self {
        let blocks = BROWSER.rules.iter().map(|rule| Block::unlayered(rule.clone(), Origin::Browser)).collect();
        Self {
            blocks,
            sublayers: vec![Vec::new()],
            named_layers: FxHashMap::default(),
            registered: NameMap::default(),
            composed: NameMap::default(),
        }
    }

    pub(crate) fn borrow(&mut self, rules: &[Arc<StyleRule>]) {
        self.blocks.extend(rules.iter().map(|rule| Block::unlayered(rule.clone(), Origin::Project)));
    }

    /// The author's rules so far.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &StyleRule> + Clone {
        self.blocks.iter().filter(|block| block.origin == Origin::Author).map(|block| &*block.rule)
    }

    /// Takes only a sheet's `@property` rules, and none that is known already.
    pub(crate) fn borrow_registrations(&mut self, sheet: &Sheet) {
        for found in &sheet.registered {
            self.registered.entry(found.name.clone()).or_insert_with(|| found.clone());
        }
    }

    fn layer(&mut self, parent: usize, dotted: &str) -> usize {
        dotted.split('.').fold(parent, |parent, name| {
            let fresh = self.sublayers.len();
            let found = if name.is_empty() {
                fresh
            } else {
                *self.named_layers.entry((parent, name.to_owned())).or_insert(fresh)
            };
            if found == fresh {
                self.sublayers.push(Vec::new());
                self.sublayers[parent].push(fresh);
            }
            found
        })
    }

    /// Where an import of `sheet` goes. Layers named before the import keep their earlier place.
    pub(crate) fn place_import(&mut self, sheet: &Sheet, import: &Import, outer: &Placement) -> Placement {
        for layer in sheet.layers.iter().take_while(|layer| layer.offset < import.span.start) {
            self.layer(outer.layer, &layer.name);
        }
        Placement {
            layer: import.layer.as_ref().map_or(outer.layer, |name| self.layer(outer.layer, name)),
            condition: Query::both(outer.condition.as_ref(), import.condition.as_ref()),
        }
    }

    /// Adds a sheet's own rules; its imports must have been added before.
    pub(crate) fn add(&mut self, sheet: &Sheet, placement: &Placement) {
        let mut layers = Vec::with_capacity(sheet.layers.len());
        for layer in &sheet.layers {
            layers.push(self.layer(layer.parent.map_or(placement.layer, |parent| layers[parent]), &layer.name));
        }
        self.blocks.extend(sheet.rules.iter().map(|rule| Block {
            rule: rule.clone(),
            origin: Origin::Author,
            layer: rule.layer.map_or(placement.layer, |own| layers[own]) as u32,
            condition: Query::both(placement.condition.as_ref(), rule.condition.as_ref()),
        }));
        sheet
            .compositions
            .iter()
            .for_each(|one| self.composed.entry(one.class.clone()).or_default().push(one.composed.clone()));
        self.registered.extend(sheet.registered.iter().map(|found| (found.name.clone(), found.clone())));
    }

    pub(crate) fn finish(mut self) -> Cascade {
        // A layer outranks its sublayers, and a later sibling an earlier one.
        let mut ranks = vec![0; self.sublayers.len()];
        let (mut pending, mut rank) = (vec![0], self.sublayers.len() as u32);
        while let Some(layer) = pending.pop() {
            (ranks[layer], rank) = (rank, rank - 1);
            pending.extend(&self.sublayers[layer]);
        }
        self.blocks.iter_mut().for_each(|block| block.layer = ranks[block.layer as usize]);
        let blocks = self.blocks;
        let selectors = blocks.iter().zip(0..).flat_map(|(block, at)| {
            let with_text =
                block.rule.selectors.iter().zip(0..).filter(|(selector, _)| selector.pseudo != Some(Pseudo::Textless));
            with_text.map(move |(_, selector)| (at, selector))
        });
        let selector_at = |block: u32, selector: u32| &blocks[block as usize].rule.selectors[selector as usize];
        let needs = |block, selector| &selector_at(block, selector).needs;
        let looking_inside =
            Index::new(selectors.clone().filter(|&(block, selector)| selector_at(block, selector).looks_inside), needs);
        Cascade {
            index: Index::new(selectors, needs),
            looking_inside,
            registered: self.registered,
            composed: self.composed,
            profiles: Default::default(),
            blocks,
        }
    }
}
