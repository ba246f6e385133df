//! What the rules of a stylesheet say about the content of its classes.
//!
//! ```css
//! .close { width: 2rem }  .close svg { fill: #fff }     .close holds only an icon
//! .row:hover .row__label { color: #fff }                the text of .row is in a part
//! .tag--inverse { color: #fff }                         a modifier has another text color for .tag
//! ```

use super::claims::witnessed_blocks;
use super::restatements::classes_in;
use super::vocabulary::{names_an_icon, names_icon_button};
use crate::cascade::{Cascade, Longhand, Longhands, RuleSelector, StyleRule};
use crate::syntax::{Name, NameMap, NameSet};
use crate::tree::{Component, compounds};

bitflags::bitflags! {
    /// What some rule does to a class, or to what lies in it.
    #[derive(Clone, Copy, Default)]
    struct Signs: u8 {
        const STYLES_ICON = 1;
        const STYLES_OTHER_CONTENT = 1 << 1;
        const IS_NARROW = 1 << 2;
        const RECOLORS_PART_IN_STATE = 1 << 3;
    }
}

/// A box that is no wider than this, in `rem`, has no room for a word beside an icon.
const WIDEST_ICON_BUTTON: f64 = 3.0;

#[derive(Default)]
pub(super) struct Contents {
    signs: NameMap<Signs>,
    /// The classes of which a BEM modifier sets a text color.
    with_recoloring_modifier: NameSet,
}

impl Contents {
    pub(super) fn new(cascade: &Cascade) -> Self {
        let mut contents = Self::default();
        for rule in witnessed_blocks(cascade).map(|block| &*block.rule) {
            for selector in rule.selectors().iter().filter(|selector| selector.pseudo.is_none()) {
                contents.learn(selector, rule);
            }
        }
        contents
    }

    fn learn(&mut self, selector: &RuleSelector, rule: &StyleRule) {
        let mut from_right = compounds(&selector.selector);
        let subject = from_right.next().unwrap_or_default();
        let subject_classes = classes_in(subject);
        let sets_text = rule.sets.meets(Longhands::TEXT_COLOR);
        if let Some(class) = subject_classes.last() {
            if is_narrow(rule) {
                self.add(class, Signs::IS_NARROW);
            }
            if sets_text && let Some((base, _)) = class.rsplit_once("--") {
                self.with_recoloring_modifier.insert(base.into());
            }
        }

        let Some(parent) = from_right.next() else { return };
        let is_icon = |component: &Component| match component {
            Component::LocalName(tag) => tag.lower_name.as_str() == "svg",
            Component::Class(class) => names_an_icon(class),
            _ => false,
        };
        let is_anything = matches!(subject, [Component::ExplicitUniversalType]);
        let has_state = parent.iter().any(|component| matches!(component, Component::NonTSPseudoClass(_)));
        for class in classes_in(parent) {
            if subject.iter().any(is_icon) {
                self.add(class, Signs::STYLES_ICON);
            } else if !is_anything {
                self.add(class, Signs::STYLES_OTHER_CONTENT);
            }
            let is_part = |part: &Name| part.strip_prefix(class.as_str()).is_some_and(|rest| rest.starts_with("__"));
            if has_state && sets_text && subject_classes.iter().any(|part| is_part(part) && !names_an_icon(part)) {
                self.add(class, Signs::RECOLORS_PART_IN_STATE);
            }
        }
    }

    fn add(&mut self, class: &Name, sign: Signs) {
        *self.signs.entry(class.clone()).or_default() |= sign;
    }

    fn signs_of(&self, class: &Name) -> Signs {
        self.signs.get(class).copied().unwrap_or_default()
    }

    /// Whether all that is styled in a class is an icon, and the class is narrow or named as a button for an icon.
    pub(super) fn holds_only_icons(&self, class: &Name) -> bool {
        let signs = self.signs_of(class);
        signs.contains(Signs::STYLES_ICON)
            && !signs.contains(Signs::STYLES_OTHER_CONTENT)
            && (signs.contains(Signs::IS_NARROW) || names_icon_button(class))
    }

    pub(super) fn recolors_part_in_state(&self, class: &Name) -> bool {
        self.signs_of(class).contains(Signs::RECOLORS_PART_IN_STATE)
    }

    pub(super) fn has_modifier_with_text_color(&self, class: &Name) -> bool {
        self.with_recoloring_modifier.contains(class)
    }
}

fn is_narrow(rule: &StyleRule) -> bool {
    const PIXELS_PER_REM: f64 = 16.0;
    if !rule.sets.has(Longhand::Width) {
        return false;
    }
    let mut widths = rule.declarations.iter().filter(|declared| declared.sets().has(Longhand::Width));
    widths.any(|declared| {
        let written = rule.source.slice(declared.written.value);
        let in_unit = |unit: &str| written.strip_suffix(unit)?.parse::<f64>().ok();
        let rems = in_unit("rem").or_else(|| Some(in_unit("px")? / PIXELS_PER_REM));
        rems.is_some_and(|rems| rems <= WIDEST_ICON_BUTTON)
    })
}
