//! What can be told about a selector without matching it, so that few selectors have to be matched.
//!
//! Tags, ids, classes and attributes are reduced to numbers, their [`Key`]s. There are two sieves:
//!
//! 1. [`RequiredClasses`] are read from a selector's text. If no page has them, the selector is not even parsed.
//! 2. A parsed [`RuleSelector`] has [`Requirements`]: the keys that its subject, the subject's ancestors and the
//!    document must have. A [`SelectorMap`] files it under one of the subject's keys, and tests the others with Bloom
//!    filters.
//!
//! Both may let through a selector that does not match, but never drop one that could, in any situation. So a
//! class that a theme may add, such as `.dark`, is never required.
//!
//! # Example
//!
//! `.dark .card > a.more:hover` requires `a` and `more` of its subject, and `card` of an ancestor. It is filed under
//! `more`. A lookup for `<a class="more">` finds it only if the filter of that element's ancestors may hold `card`.

mod keys;
mod required_classes;
mod requirements;
mod rule_selector;
mod selector_map;
mod switches;

pub(super) use keys::{Key, KeyFilter, Keys, each_key_of_element, key_of_any_value, keys_of_switch};
pub(crate) use required_classes::Classes;
pub(super) use required_classes::{ClassSample, RequiredClasses};
pub(super) use requirements::Requirements;
pub(crate) use rule_selector::RuleSelector;
pub(super) use selector_map::{SelectorId, SelectorIds, SelectorMap, SelectorMapInput};
pub(super) use switches::RuleEffect;
