//! Puts the rules of several sheets into one order. Source: CSS Cascade 5, "Cascade Sorting Order".

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::index::{Index, Key};
use super::registration::Registration;
use super::sheet::browser_sheet;
use super::{Classes, Import, Properties, Query, Sheet, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::{Document, ElementId, Pseudo};

/// The work on fewer rules is done before another thread has woken.
pub(crate) const RULES_WORTH_THREADS: usize = 512;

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
    /// The host of the shadow tree that it is written in, and how many such trees lie around it.
    pub(super) host: Option<ElementId>,
    pub(super) shadow_depth: u8,
}

pub(super) type Blocks<'a> = SmallVec<[&'a Block; 12]>;

impl Block {
    pub(crate) fn unlayered(rule: Arc<StyleRule>, origin: Origin) -> Self {
        Self { condition: rule.condition.clone(), rule, origin, layer: 0, host: None, shadow_depth: 0 }
    }
}

pub(crate) struct Cascade {
    /// In source order.
    pub blocks: Vec<Block>,
    pub(super) index: Index,
    /// Only the selectors that ask about descendants.
    pub(super) looking_inside: Index,
    /// Those, and the others whose match does not follow from an element and its ancestors.
    pub(super) positional: Index,
    /// The ids that selectors name and the attributes whose values they read, among other keys.
    pub(super) tested: FxHashSet<Key>,
    /// How the root's blocks in a theme depart from its plain ones, by the addresses of both.
    pub(super) departures: Mutex<FxHashMap<[Vec<usize>; 2], u64>>,
    pub(super) registered: NameMap<Arc<Registration>>,
    pub(super) registers_colors: bool,
    pub(super) styles_first_lines: bool,
    /// By the name of their animation.
    pub(super) last_frames: NameMap<Block>,
    /// The classes and attributes that are themes by what they do, and not by their names.
    pub(super) hooks: Vec<Key>,
    /// The classes that each class of a CSS module brings along.
    pub composed: NameMap<Vec<Name>>,
    pub profiles: crate::color::Profiles,
}

/// The layer and the condition under which a sheet is loaded.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    layer: usize,
    condition: Option<Arc<Query>>,
    host: Option<ElementId>,
    shadow_depth: u8,
}

impl Placement {
    /// For the `<style>` or `<link>` element `id`.
    pub(crate) fn at(document: &Document, id: ElementId, condition: Option<Arc<Query>>) -> Self {
        let hosts = std::iter::successors(document.host_of(id), |&host| document.host_of(host));
        Self { layer: 0, condition, host: document.host_of(id), shadow_depth: hosts.count().min(u8::MAX.into()) as u8 }
    }
}

pub(crate) struct CascadeBuilder {
    blocks: Vec<Block>,
    /// Each layer's sublayers, in the order of their first mention. Layer 0 is the unlayered top.
    sublayers: Vec<Vec<usize>>,
    named_layers: FxHashMap<(usize, String), usize>,
    registered: NameMap<Arc<Registration>>,
    last_frames: NameMap<Block>,
    composed: NameMap<Vec<Name>>,
}

impl CascadeBuilder {
    pub(crate) fn new(kept: Properties) -> Self {
        let blocks =
            browser_sheet(kept).rules.iter().map(|rule| Block::unlayered(rule.clone(), Origin::Browser)).collect();
        Self {
            blocks,
            sublayers: vec![Vec::new()],
            named_layers: FxHashMap::default(),
            registered: NameMap::default(),
            last_frames: NameMap::default(),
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
            ..*outer
        }
    }

    /// Adds a sheet's own rules; its imports must have been added before.
    pub(crate) fn add(&mut self, sheet: &Sheet, placement: &Placement) {
        let mut layers = FxHashMap::default();
        for layer in &sheet.layers {
            let parent = layer.parent.map_or(placement.layer, |parent| layers[&parent]);
            layers.insert(layer.offset, self.layer(parent, &layer.name));
        }
        self.blocks.extend(sheet.rules.iter().map(|rule| Block {
            rule: rule.clone(),
            origin: Origin::Author,
            layer: rule.layer.map_or(placement.layer, |own| layers[&own]) as u32,
            condition: Query::both(placement.condition.as_ref(), rule.condition.as_ref()),
            host: placement.host,
            shadow_depth: placement.shadow_depth,
        }));
        let as_block = |frame: &Arc<StyleRule>| Block::unlayered(frame.clone(), Origin::Author);
        self.last_frames.extend(sheet.last_frames.iter().map(|(name, frame)| (name.clone(), as_block(frame))));
        sheet
            .compositions
            .iter()
            .for_each(|one| self.composed.entry(one.class.clone()).or_default().push(one.composed.clone()));
        self.registered.extend(sheet.registered.iter().map(|found| (found.name.clone(), found.clone())));
    }

    /// With the classes that are `present`, the cascade serves only the pages that those are from.
    pub(crate) fn finish(mut self, mut present: Option<Classes>) -> Cascade {
        // A layer outranks its sublayers, and a later sibling an earlier one.
        let mut ranks = vec![0; self.sublayers.len()];
        let (mut pending, mut rank) = (vec![0], self.sublayers.len() as u32);
        while let Some(layer) = pending.pop() {
            (ranks[layer], rank) = (rank, rank - 1);
            pending.extend(&self.sublayers[layer]);
        }
        self.blocks.iter_mut().for_each(|block| block.layer = ranks[block.layer as usize]);
        let mut blocks = self.blocks;
        let eager = blocks.iter().filter(|block| block.rule.anchors.is_none()).flat_map(|block| block.rule.selectors());
        let mut hooks: Vec<_> = eager.flat_map(|own| &own.switches).flat_map(|own| own.hooks.clone()).collect();
        hooks.sort_unstable();
        hooks.dedup();
        match &mut present {
            Some(present) => present.0.extend(&hooks),
            None => {
                if blocks.iter().filter(|block| block.rule.selectors.get().is_none()).count() > RULES_WORTH_THREADS {
                    blocks
                        .par_iter()
                        .with_min_len(RULES_WORTH_THREADS / 4)
                        .for_each(|block| _ = block.rule.selectors());
                }
                blocks.retain(|block| !block.rule.selectors().is_empty());
            }
        }
        let may_match = |rule: &StyleRule| {
            rule.anchors.as_ref().zip(present.as_ref()).is_none_or(|(anchors, present)| anchors.may_match(present))
        };
        let (mut all, mut positional, mut looking_inside) = (Vec::with_capacity(blocks.len()), Vec::new(), Vec::new());
        let (mut tested, mut styles_first_lines) = (FxHashSet::default(), false);
        for (block, at) in blocks.iter().zip(0..).filter(|(block, _)| may_match(&block.rule)) {
            for (selector, own) in block.rule.selectors().iter().zip(0..) {
                styles_first_lines |= selector.pseudo == Some(Pseudo::FirstLine);
                if selector.pseudo == Some(Pseudo::Textless) {
                    continue;
                }
                selector.needs.others.iter().for_each(|&key| _ = tested.insert(key));
                let entry = ((at, own), &selector.needs);
                all.push(entry);
                if selector.is_positional || block.rule.scope.is_some() {
                    positional.push(entry);
                    looking_inside.extend(selector.looks_inside.then_some(entry));
                }
            }
        }
        let [index, positional, looking_inside] = [all, positional, looking_inside].map(|entries| Index::new(&entries));
        Cascade {
            hooks,
            tested,
            departures: Mutex::default(),
            styles_first_lines,
            last_frames: self.last_frames,
            registers_colors: self.registered.values().any(|one| one.takes_colors()),
            index,
            positional,
            looking_inside,
            registered: self.registered,
            composed: self.composed,
            profiles: Default::default(),
            blocks,
        }
    }
}
