//! All the rules that apply to some pages, ordered and indexed.

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, Origin};
use super::body_themes::BodyThemes;
use crate::cascade::RuleSelector;
use crate::cascade::index::{Key, SelectorMap};
use crate::cascade::sheet::{Registration, Rules, StyleRule};
use crate::color::Profiles;
use crate::source::{Fingerprint, Span};
use crate::syntax::{Name, NameMap};
use crate::tree::{ROOT, Toggles, is_theme_class};

/// The browser's and the author's rules for some pages, with an index of their selectors. Threads share it.
pub(crate) struct Cascade {
    /// In source order. A cascade for known pages leaves out the rules that need a class which none of them has.
    pub blocks: Vec<Block>,
    /// All the rules of each of the author's sheets.
    pub(super) sheets: Vec<Arc<Rules>>,
    /// The selectors of all blocks.
    pub(in crate::cascade) selectors: SelectorMap,
    /// The selectors whose match does not follow from an element and its ancestors: those about siblings or
    /// descendants, and those in `@scope`. They are matched again before two elements share their candidates.
    pub(in crate::cascade) revalidation_selectors: SelectorMap,
    /// The part of the revalidation selectors that asks about descendants.
    pub(in crate::cascade) selectors_about_descendants: SelectorMap,
    /// The ids that selectors name and the attributes whose values they read, among other keys.
    pub(in crate::cascade) tested_keys: FxHashSet<Key>,
    /// The classes and attributes that are themes by what they do, and not by their names. Sorted.
    pub(in crate::cascade) unnamed_hooks: Vec<Key>,
    pub body_themes: BodyThemes,
    /// The themes that the settings list, as toggles on the root and the body. They are tried on every page.
    pub(in crate::cascade) listed_themes: Vec<Toggles>,
    /// A cache of what each theme changes on the root, which all threads would otherwise work out again.
    pub(in crate::cascade) theme_changes: Mutex<FxHashMap<ThemeComparison, Fingerprint>>,
    /// The `@property` rules, by name.
    pub(in crate::cascade) registrations: NameMap<Arc<Registration>>,
    /// Whether a registered custom property takes colors.
    pub(in crate::cascade) registers_colors: bool,
    /// Whether any selector is for `::first-line`.
    pub styles_first_lines: bool,
    /// The last keyframe of each animation, by its name.
    pub(in crate::cascade) last_keyframes: NameMap<Block>,
    /// The classes that each class of a CSS module brings along.
    pub composed: NameMap<Vec<Name>>,
    /// The `@color-profile` rules. The loader fills them in.
    pub profiles: Profiles,
    /// The `mix()` calls with variables that `build` turns into constants. The loader fills them in.
    pub folded_mixes: FxHashSet<Span>,
}

/// The blocks that apply to the root without a theme and with it, by their addresses.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct ThemeComparison {
    plain: Vec<usize>,
    themed: Vec<usize>,
}

impl ThemeComparison {
    pub(crate) fn new(plain: &[&Block], themed: &[&Block]) -> Self {
        let addresses = |blocks: &[&Block]| blocks.iter().map(|&block| std::ptr::from_ref(block).addr()).collect();
        Self { plain: addresses(plain), themed: addresses(themed) }
    }
}

impl Cascade {
    /// Whether a class switches a theme, by its name or by what it does.
    pub(crate) fn is_theme_class(&self, class: &Name) -> bool {
        is_theme_class(class) || self.unnamed_hooks.binary_search(&class.hash_code()).is_ok()
    }

    /// A selector's theme, with the hooks moved to the body that belong there.
    pub(crate) fn placed_theme(&self, selector: &RuleSelector) -> Toggles {
        let mut theme = selector.theme();
        for toggle in theme.iter_mut().filter(|toggle| self.body_themes.contains(&toggle.switch)) {
            toggle.element = ROOT + 1;
        }
        theme
    }

    /// The author's and the borrowed rules, with those that were left out of `blocks` as they cannot match.
    pub(crate) fn all_rules(&self) -> impl Iterator<Item = &StyleRule> {
        let borrowed = self.blocks.iter().filter(|block| block.origin == Origin::Project).map(|block| &block.rule);
        self.sheets.iter().flat_map(|rules| rules.iter()).chain(borrowed).map(|rule| &**rule)
    }
}
