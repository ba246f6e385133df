//! A rule in its place in a cascade.

use std::cmp::Reverse;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::cascade::conditions::Query;
use crate::cascade::sheet::StyleRule;
use crate::tree::{Document, ElementId};

/// Where a rule comes from, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// The browser's default styles.
    Browser,
    /// Borrowed from the other stylesheets of the project.
    Project,
    /// An HTML attribute such as `bgcolor`.
    Hint,
    /// A stylesheet that the page loads.
    Author,
    /// A `style` attribute.
    Inline,
}

/// A rule with all that its precedence depends on, apart from the selector by which it matches.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub rule: Arc<StyleRule>,
    pub origin: Origin,
    /// Its layer's rank: a higher one wins among normal declarations.
    pub layer: u32,
    /// The rule's own condition, joined with those under which its sheet is loaded.
    pub condition: Option<Arc<Query>>,
    /// The host of the shadow tree that it is written in.
    pub(in crate::cascade) host: Option<ElementId>,
    /// How many shadow trees lie around the place where it is written.
    pub(in crate::cascade) shadow_depth: u8,
    /// Whether it belongs to one component, whose selectors have been rewritten to reach only that.
    pub(in crate::cascade) is_scoped: bool,
}

/// The blocks that apply to one box, the weakest first.
pub(crate) type Blocks<'a> = SmallVec<[&'a Block; 12]>;

impl Block {
    /// A block outside any shadow tree, for which layers do not matter.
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

    /// Among `!important` declarations, the one whose block has the greater rank wins. Inner shadow trees and earlier
    /// layers then beat the others, which is the reverse of the normal order.
    pub(in crate::cascade) fn important_rank(&self) -> impl Ord + use<> {
        (self.shadow_depth, self.origin, Reverse(self.layer))
    }

    /// What `:host` stands for when its selectors are matched against an element.
    pub(in crate::cascade) fn host_for(&self, document: &Document, id: ElementId) -> Option<ElementId> {
        // The browser's rules apply in every shadow tree.
        if self.origin == Origin::Browser { document.host_of(id) } else { self.host }
    }
}
