//! Gathers sheets into a cascade: ranks their layers, and indexes the rules that can match.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, Origin};
use super::body_themes::body_themes;
use super::cascade::Cascade;
use super::layers::{LayerId, LayerRanks, LayerTree};
use crate::cascade::conditions::Query;
use crate::cascade::index::{Classes, Key, SelectorId, SelectorMap, SelectorMapInput, keys_of_switch};
use crate::cascade::properties::Properties;
use crate::cascade::sheet::{Import, RULES_WORTH_THREADS, Registration, Rules, Sheet, StyleRule, browser_sheet};
use crate::color::Profiles;
use crate::syntax::{Name, NameMap};
use crate::tree::{Document, ElementId, Pseudo, Toggles};

/// The layer, the condition and the tree in which a sheet is loaded. The default is that of a plain `<link>`.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    layer: LayerId,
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

    /// For the `<style>` or `<link>` element `id`, whose `media` attribute is `condition`.
    pub(crate) fn at(document: &Document, id: ElementId, condition: Option<Arc<Query>>) -> Self {
        let host = document.host_of(id);
        let shadow_depth = std::iter::successors(host, |&host| document.host_of(host)).count();
        Self { condition, host, shadow_depth: shadow_depth.min(u8::MAX.into()) as u8, ..Self::default() }
    }
}

/// One of the author's sheets, where it is loaded.
struct PlacedSheet {
    rules: Arc<Rules>,
    placement: Placement,
    /// The layer of each of its `@layer` rules, by the rule's offset.
    layers: FxHashMap<u32, LayerId>,
}

impl PlacedSheet {
    fn add_blocks<'r>(
        &self,
        rules: impl Iterator<Item = &'r Arc<StyleRule>>,
        ranks: &LayerRanks,
        blocks: &mut Vec<Block>,
    ) {
        let placement = &self.placement;
        for rule in rules.filter(|rule| !rule.selectors().is_empty()) {
            blocks.push(Block {
                rule: rule.clone(),
                origin: Origin::Author,
                layer: ranks.of(rule.layer.map_or(placement.layer, |offset| self.layers[&offset])),
                condition: Query::both(placement.condition.as_ref(), rule.condition.as_ref()),
                host: placement.host,
                is_scoped: placement.is_scoped,
                shadow_depth: placement.shadow_depth,
            });
        }
    }
}

/// Takes sheets in the order in which a browser would apply them, and makes a [`Cascade`].
pub(crate) struct CascadeBuilder {
    kept: Properties,
    sheets: Vec<PlacedSheet>,
    /// The rules of [`Origin::Project`].
    borrowed: Vec<Arc<StyleRule>>,
    layers: LayerTree,
    registrations: NameMap<Arc<Registration>>,
    last_keyframes: NameMap<Block>,
    composed: NameMap<Vec<Name>>,
}

impl CascadeBuilder {
    pub(crate) fn new(kept: Properties) -> Self {
        Self {
            kept,
            sheets: Vec::new(),
            borrowed: Vec::new(),
            layers: LayerTree::new(),
            registrations: NameMap::default(),
            last_keyframes: NameMap::default(),
            composed: NameMap::default(),
        }
    }

    /// Adds rules from the project's other stylesheets. They lose to any rule of the sheets that are added.
    pub(crate) fn borrow(&mut self, rules: &[Arc<StyleRule>]) {
        self.borrowed.extend_from_slice(rules);
    }

    /// Takes only a sheet's `@property` rules, and none that is known already.
    pub(crate) fn borrow_registrations(&mut self, sheet: &Sheet) {
        for registration in &sheet.registrations {
            self.registrations.entry(registration.name.clone()).or_insert_with(|| registration.clone());
        }
    }

    /// The author's rules so far.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &StyleRule> + Clone {
        self.sheets.iter().flat_map(|sheet| sheet.rules.iter()).map(|rule| &**rule)
    }

    /// Where an import of `sheet` goes, if that is itself placed at `outer`.
    pub(crate) fn place_import(&mut self, sheet: &Sheet, import: &Import, outer: &Placement) -> Placement {
        // Layers that are named before the import keep their earlier place.
        for layer in sheet.layers.iter().take_while(|layer| layer.offset < import.span.start) {
            self.layers.mention(outer.layer, &layer.name);
        }
        Placement {
            layer: import.layer.as_ref().map_or(outer.layer, |name| self.layers.mention(outer.layer, name)),
            condition: Query::both(outer.condition.as_ref(), import.condition.as_ref()),
            ..*outer
        }
    }

    /// Adds a sheet's own rules; its imports must have been added before.
    pub(crate) fn add(&mut self, sheet: &Sheet, placement: &Placement) {
        let mut layers = FxHashMap::default();
        for layer in &sheet.layers {
            let parent = layer.parent.map_or(placement.layer, |offset| layers[&offset]);
            layers.insert(layer.offset, self.layers.mention(parent, &layer.name));
        }
        self.sheets.push(PlacedSheet { rules: sheet.rules.clone(), placement: placement.clone(), layers });
        for keyframe in &sheet.last_keyframes {
            let block = Block::unlayered(keyframe.rule.clone(), Origin::Author);
            self.last_keyframes.insert(keyframe.animation.clone(), block);
        }
        for composition in &sheet.compositions {
            self.composed.entry(composition.class.clone()).or_default().push(composition.composed.clone());
        }
        for registration in &sheet.registrations {
            self.registrations.insert(registration.name.clone(), registration.clone());
        }
    }

    /// With the classes that are `present`, the cascade serves only the pages that those are from. Without, it has
    /// all rules, as witnesses need.
    pub(crate) fn finish(self, mut present: Option<Classes>, listed_themes: Vec<Toggles>) -> Cascade {
        let mut unnamed_hooks = match &present {
            Some(_) => {
                // A rule that defines a theme is about the root or the body, and so has no required classes.
                self.unnamed_hooks(self.sheets.iter().flat_map(|sheet| sheet.rules.without_required_classes()))
            }
            None => {
                self.parse_selectors_on_threads();
                self.unnamed_hooks(self.sheets.iter().flat_map(|sheet| sheet.rules.iter()))
            }
        };
        let listed_hooks = listed_themes.iter().flatten().filter(|toggle| !toggle.switch.is_theme());
        unnamed_hooks.extend(listed_hooks.flat_map(|toggle| keys_of_switch(&toggle.switch)));
        unnamed_hooks.sort_unstable();
        unnamed_hooks.dedup();
        if let Some(present) = &mut present {
            present.keys.extend(&unnamed_hooks);
        }
        let blocks = self.blocks(present.as_ref());
        let selectors = SortedSelectors::of(&blocks);
        Cascade {
            sheets: self.sheets.into_iter().map(|sheet| sheet.rules).collect(),
            selectors: SelectorMap::new(&selectors.all),
            revalidation_selectors: SelectorMap::new(&selectors.for_revalidation),
            selectors_about_descendants: SelectorMap::new(&selectors.about_descendants),
            tested_keys: selectors.tested_keys,
            styles_first_lines: selectors.styles_first_lines,
            body_themes: body_themes(&blocks),
            blocks,
            unnamed_hooks,
            listed_themes,
            theme_changes: Mutex::default(),
            registers_colors: self.registrations.values().any(|registration| registration.takes_colors()),
            registrations: self.registrations,
            last_keyframes: self.last_keyframes,
            composed: self.composed,
            profiles: Profiles::default(),
            folded_mixes: FxHashSet::default(),
        }
    }

    /// Does nothing if only a few are left, as those are parsed when they are first asked for.
    fn parse_selectors_on_threads(&self) {
        let unparsed: Vec<_> = self.rules().filter(|rule| !rule.has_parsed_selectors()).collect();
        if unparsed.len() > RULES_WORTH_THREADS {
            unparsed.par_iter().with_min_len(RULES_WORTH_THREADS / 4).for_each(|rule| {
                rule.selectors();
            });
        }
    }

    /// The theme hooks that `rules` and the borrowed rules define without naming them like themes.
    fn unnamed_hooks<'r>(&'r self, rules: impl Iterator<Item = &'r Arc<StyleRule>>) -> Vec<Key> {
        let mut hooks = Vec::new();
        for rule in rules.chain(&self.borrowed) {
            for switches in rule.selectors().iter().filter_map(|selector| selector.switches.as_ref()) {
                hooks.extend_from_slice(&switches.unnamed_hooks);
            }
        }
        hooks
    }

    fn blocks(&self, present: Option<&Classes>) -> Vec<Block> {
        let ranks = self.layers.ranks();
        let unlayered = |rule: &Arc<StyleRule>, origin| Block {
            layer: ranks.of(LayerId::UNLAYERED),
            ..Block::unlayered(rule.clone(), origin)
        };
        let mut blocks: Vec<_> =
            browser_sheet(self.kept).rules.iter().map(|rule| unlayered(rule, Origin::Browser)).collect();
        for sheet in &self.sheets {
            match present {
                Some(present) => sheet.add_blocks(sheet.rules.usable_with(present), &ranks, &mut blocks),
                None => sheet.add_blocks(sheet.rules.iter(), &ranks, &mut blocks),
            }
        }
        blocks.extend(self.borrowed.iter().map(|rule| unlayered(rule, Origin::Project)));
        blocks
    }
}

/// The selectors of some blocks, sorted by the maps of a [`Cascade`] that they go into.
#[derive(Default)]
struct SortedSelectors<'b> {
    all: Vec<SelectorMapInput<'b>>,
    for_revalidation: Vec<SelectorMapInput<'b>>,
    about_descendants: Vec<SelectorMapInput<'b>>,
    tested_keys: FxHashSet<Key>,
    styles_first_lines: bool,
}

impl<'b> SortedSelectors<'b> {
    fn of(blocks: &'b [Block]) -> Self {
        let mut sorted = Self { all: Vec::with_capacity(blocks.len()), ..Self::default() };
        for (block, block_index) in blocks.iter().zip(0..) {
            for (selector, selector_index) in block.rule.selectors().iter().zip(0..) {
                if selector.pseudo == Some(Pseudo::Textless) {
                    continue;
                }
                sorted.styles_first_lines |= selector.pseudo == Some(Pseudo::FirstLine);
                for &key in &selector.requirements.also_tested {
                    sorted.tested_keys.insert(key);
                }
                let id = SelectorId { block: block_index, selector: selector_index };
                let input = SelectorMapInput { id, requirements: &selector.requirements };
                sorted.all.push(input);
                if selector.tests_descendants || selector.tests_siblings || block.rule.scope.is_some() {
                    sorted.for_revalidation.push(input);
                }
                if selector.tests_descendants {
                    sorted.about_descendants.push(input);
                }
            }
        }
        sorted
    }
}
