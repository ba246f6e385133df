//! The rules of several sheets in one order. Source: CSS Cascade 5, "Cascade Sorting Order".

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::index::{Index, Key};
use super::registration::Registration;
use super::{Query, Rules, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::ElementId;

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
    /// Whether it belongs to one component, whose selectors have been rewritten to reach only that.
    pub(super) is_scoped: bool,
}

pub(super) type Blocks<'a> = SmallVec<[&'a Block; 12]>;

impl Block {
    pub(crate) fn unlayered(rule: Arc<StyleRule>, origin: Origin) -> Self {
        Self {
            condition: rule.condition.clone(),
            rule,
            origin,
            layer: 0,
            host: None,
            shadow_depth: 0,
            is_scoped: false,
        }
    }
}

pub(crate) struct Cascade {
    /// In source order.
    pub blocks: Vec<Block>,
    pub(super) sheets: Vec<Arc<Rules>>,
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
    /// The `mix()` calls with variables that `build` turns into constants.
    pub folded_mixes: FxHashSet<crate::source::Span>,
}

impl Cascade {
    /// With those that were left out of `blocks`, as they cannot match.
    pub(crate) fn all_rules(&self) -> impl Iterator<Item = &StyleRule> {
        let borrowed = self.blocks.iter().filter(|block| block.origin == Origin::Project).map(|block| &block.rule);
        self.sheets.iter().flat_map(|rules| rules.iter()).chain(borrowed).map(|rule| &**rule)
    }
}
