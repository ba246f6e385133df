//! Gathers sheets into a cascade: ranks their layers, and indexes the rules that can match.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, Key};
use super::registration::Registration;
use super::sheet::browser_sheet;
use super::{Block, Cascade, Classes, Import, Origin, Properties, Query, RULES_WORTH_THREADS, Rules, Sheet, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::{Document, ElementId, Pseudo};

/// The layer and the condition under which a sheet is loaded.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    layer: usize,
    condition: Option<Arc<Query>>,
    host: Option<ElementId>,
    is_scoped: bool,
    shadow_depth: u8,
}

impl Placement {
    /// For the styles of one component, which reach into its shadow tree.
    pub(crate) fn scoped() -> Self {
        Self { is_scoped: true, ..Self::default() }
    }

    /// For the `<style>` or `<link>` element `id`.
    pub(crate) fn at(document: &Document, id: ElementId, condition: Option<Arc<Query>>) -> Self {
        let hosts = std::iter::successors(document.host_of(id), |&host| document.host_of(host));
        Self {
            layer: 0,
            condition,
            is_scoped: false,
            host: document.host_of(id),
            shadow_depth: hosts.count().min(u8::MAX.into()) as u8,
        }
    }
}

/// An author's sheet, with the layer of each of its `@layer` rules by its offset.
struct Added {
    rules: Arc<Rules>,
    placement: Placement,
    layers: FxHashMap<u32, usize>,
}

pub(crate) struct CascadeBuilder {
    kept: Properties,
    sheets: Vec<Added>,
    borrowed: Vec<Arc<StyleRule>>,
    /// Each layer's sublayers, in the order of their first mention. Layer 0 is the unlayered top.
    sublayers: Vec<Vec<usize>>,
    named_layers: FxHashMap<(usize, String), usize>,
    registered: NameMap<Arc<Registration>>,
    last_frames: NameMap<Block>,
    composed: NameMap<Vec<Name>>,
}

impl CascadeBuilder {
    pub(crate) fn new(kept: Properties) -> Self {
        Self {
            kept,
            sheets: Vec::new(),
            borrowed: Vec::new(),
            sublayers: vec![Vec::new()],
            named_layers: FxHashMap::default(),
            registered: NameMap::default(),
            last_frames: NameMap::default(),
            composed: NameMap::default(),
        }
    }

    pub(crate) fn borrow(&mut self, rules: &[Arc<StyleRule>]) {
        self.borrowed.extend_from_slice(rules);
    }

    /// The author's rules so far.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &StyleRule> + Clone {
        self.sheets.iter().flat_map(|sheet| sheet.rules.iter()).map(|rule| &**rule)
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
        self.sheets.push(Added { rules: sheet.rules.clone(), placement: placement.clone(), layers });
        let as_block = |frame: &Arc<StyleRule>| Block::unlayered(frame.clone(), Origin::Author);
        self.last_frames.extend(sheet.last_frames.iter().map(|(name, frame)| (name.clone(), as_block(frame))));
        sheet
            .compositions
            .iter()
            .for_each(|one| self.composed.entry(one.class.clone()).or_default().push(one.composed.clone()));
        self.registered.extend(sheet.registered.iter().map(|found| (found.name.clone(), found.clone())));
    }

    /// A layer outranks its sublayers, and a later sibling an earlier one.
    fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.sublayers.len()];
        let (mut pending, mut rank) = (vec![0], self.sublayers.len() as u32);
        while let Some(layer) = pending.pop() {
            (ranks[layer], rank) = (rank, rank - 1);
            pending.extend(&self.sublayers[layer]);
        }
        ranks
    }

    /// Sorted. A rule with anchors has none.
    fn hooks(&self, is_for_pages: bool) -> Vec<Key> {
        let mut hooks = Vec::new();
        let mut add = |rule: &Arc<StyleRule>| {
            hooks.extend(rule.selectors().iter().flat_map(|own| &own.switches).flat_map(|own| &own.hooks));
        };
        for Added { rules, .. } in &self.sheets {
            match is_for_pages {
                true => rules.unanchored().for_each(&mut add),
                false => rules.iter().for_each(&mut add),
            }
        }
        self.borrowed.iter().for_each(add);
        hooks.sort_unstable();
        hooks.dedup();
        hooks
    }

    fn blocks(&self, present: Option<&Classes>) -> Vec<Block> {
        let ranks = self.ranks();
        let unlayered =
            |rule: &Arc<StyleRule>, origin| Block { layer: ranks[0], ..Block::unlayered(rule.clone(), origin) };
        let mut blocks: Vec<_> =
            browser_sheet(self.kept).rules.iter().map(|rule| unlayered(rule, Origin::Browser)).collect();
        for Added { rules, placement, layers } in &self.sheets {
            let is_read = |rule: &&Arc<StyleRule>| !rule.selectors().is_empty();
            let placed = |rule: &Arc<StyleRule>| Block {
                rule: rule.clone(),
                origin: Origin::Author,
                layer: ranks[rule.layer.map_or(placement.layer, |own| layers[&own])],
                condition: Query::both(placement.condition.as_ref(), rule.condition.as_ref()),
                host: placement.host,
                is_scoped: placement.is_scoped,
                shadow_depth: placement.shadow_depth,
            };
            match present {
                Some(present) => blocks.extend(rules.usable_with(present).filter(is_read).map(placed)),
                None => blocks.extend(rules.iter().filter(is_read).map(placed)),
            }
        }
        blocks.extend(self.borrowed.iter().map(|rule| unlayered(rule, Origin::Project)));
        blocks
    }

    /// With the classes that are `present`, the cascade serves only the pages that those are from.
    pub(crate) fn finish(self, mut present: Option<Classes>) -> Cascade {
        if present.is_none() {
            let unparsed: Vec<_> = self.rules().filter(|rule| rule.selectors.get().is_none()).collect();
            if unparsed.len() > RULES_WORTH_THREADS {
                unparsed.par_iter().with_min_len(RULES_WORTH_THREADS / 4).for_each(|rule| _ = rule.selectors());
            }
        }
        let hooks = self.hooks(present.is_some());
        present.iter_mut().for_each(|present| present.0.extend(&hooks));
        let blocks = self.blocks(present.as_ref());
        let (mut all, mut positional, mut looking_inside) = (Vec::with_capacity(blocks.len()), Vec::new(), Vec::new());
        let (mut tested, mut styles_first_lines) = (FxHashSet::default(), false);
        for (block, at) in blocks.iter().zip(0..) {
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
            sheets: self.sheets.into_iter().map(|sheet| sheet.rules).collect(),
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
            folded_mixes: Default::default(),
            profiles: Default::default(),
            blocks,
        }
    }
}
