//! The keys that an element and its surroundings must have for a selector to match it.

use selectors::attr::AttrSelectorOperator;
use selectors::parser::Combinator;

use super::keys::{Key, KeyFilter, Keys, key_of_any_value, key_of_attribute, keys_of_switch};
use crate::syntax::Name;
use crate::tree::{Component, FoundThemes, Selector, Switch, compounds, names_page, switch_for, visit_components};

/// What must be there for a selector to match, whatever is switched on. The *subject* is the element that it styles.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Requirements {
    /// The subject has one of these keys, and the selector is filed under each. Empty if any element may do.
    pub(super) subject_has_one: Keys,
    pub(super) subject_has_all: Keys,
    pub(super) ancestors_have_all: Keys,
    /// An earlier sibling of the subject has this key, if the two are joined by `~`.
    pub earlier_sibling: Option<Key>,
    /// The keys that it asks about and may not require: negated, in lists or on siblings. Also its ids, and the
    /// attributes whose values it reads.
    pub also_tested: Keys,
    pub(super) in_document: DocumentRequirements,
}

/// The keys that must be somewhere in a document. They cover siblings, `:has()` and lists of alternatives. That rules
/// out little on a page, and much on a witness, which has only a few elements.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub(super) struct DocumentRequirements {
    all_of: KeyFilter,
    /// Empty if there is no such requirement.
    one_of: KeyFilter,
}

/// The elements that a compound selector is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Subject,
    Ancestor,
}

impl Requirements {
    /// `is_switchable` tells whether the selector asks for a theme or an ARIA state.
    pub(super) fn of(selector: &Selector, is_switchable: bool, themes: &FoundThemes) -> Self {
        let reader = Reader { is_switchable, themes };
        let mut requirements = reader.subject_and_ancestors(selector);
        requirements.in_document = reader.in_document(selector);
        requirements.earlier_sibling = reader.earlier_sibling(selector);
        reader.add_tested_keys(selector, &mut requirements);
        requirements
    }

    /// The subject has one of these keys. Empty if any element may do.
    pub(in crate::cascade) fn subject_keys(&self) -> &[Key] {
        &self.subject_has_one
    }

    /// The same for any one compound of a selector.
    pub(in crate::cascade) fn keys_of_compound(compound: &[Component], is_switchable: bool) -> Keys {
        let mut requirements = Self::default();
        Reader { is_switchable, themes: FoundThemes::NONE }.add_compound(compound, Target::Subject, &mut requirements);
        match requirements.subject_has_all.last() {
            Some(&rarest) => Keys::from_slice(&[rarest]),
            None => requirements.subject_has_one,
        }
    }

    /// Whether the subject needs no tag, id, class or attribute that is always there.
    pub(crate) fn is_universal(&self) -> bool {
        self.subject_has_one.is_empty()
    }

    /// Whether the selector may ask about one of some keys.
    pub(crate) fn may_ask_about(&self, sorted_keys: &[Key]) -> bool {
        if sorted_keys.is_empty() {
            return false;
        }
        let lists = [&self.subject_has_all, &self.ancestors_have_all, &self.subject_has_one, &self.also_tested];
        lists.into_iter().flatten().any(|key| sorted_keys.binary_search(key).is_ok())
    }
}

impl DocumentRequirements {
    pub(super) fn may_be_met_by(&self, document: KeyFilter) -> bool {
        document.may_contain_all(self.all_of) && (self.one_of.is_empty() || document.may_contain_any(self.one_of))
    }

    /// The same, with `one_of` filled in from `all_of`, so that something is left after [`Self::either`].
    fn into_alternative(self) -> Self {
        if self.all_of.is_empty() { self } else { Self { one_of: self.all_of.one_key(), ..self } }
    }

    /// What is required if either of two alternatives may match.
    fn either(self, other: Self) -> Self {
        let both_need_one = !self.one_of.is_empty() && !other.one_of.is_empty();
        let one_of = if both_need_one { self.one_of | other.one_of } else { KeyFilter::EMPTY };
        Self { all_of: self.all_of & other.all_of, one_of }
    }
}

/// Reads the requirements from one selector and those nested in it.
#[derive(Clone, Copy)]
struct Reader<'t> {
    themes: &'t FoundThemes,
    /// Only a switchable selector can ask for a theme. For the others, no class has to be tested for being one.
    is_switchable: bool,
}

impl Reader<'_> {
    fn subject_and_ancestors(self, selector: &Selector) -> Requirements {
        let mut requirements = Requirements::default();
        self.add_selector(selector, Target::Subject, &mut requirements);
        if let Some(&rarest) = requirements.subject_has_all.last() {
            requirements.subject_has_one = Keys::from_slice(&[rarest]);
        }
        requirements
    }

    /// `rightmost` is what the selector's last compound is about.
    fn add_selector(self, selector: &Selector, rightmost: Target, requirements: &mut Requirements) {
        // `None` while the compounds are about siblings.
        let mut target = Some(rightmost);
        for compound in compounds_with_combinators(selector) {
            if let Some(target) = target {
                self.add_compound(compound, target, requirements);
            }
            target = match compound.last().and_then(Component::as_combinator) {
                Some(Combinator::PseudoElement) => target,
                Some(Combinator::Child | Combinator::Descendant) => Some(Target::Ancestor),
                _ => None,
            };
        }
    }

    fn add_compound(self, compound: &[Component], target: Target, requirements: &mut Requirements) {
        for component in compound {
            let (Component::Is(list) | Component::Where(list)) = component else {
                let keys = match target {
                    Target::Subject => &mut requirements.subject_has_all,
                    Target::Ancestor => &mut requirements.ancestors_have_all,
                };
                self.each_required_key(component, compound, |key| keys.push(key));
                continue;
            };
            if let [only] = list.slice() {
                self.add_selector(only, target, requirements);
            } else if target == Target::Subject && requirements.subject_has_one.is_empty() {
                requirements.subject_has_one = self.one_key_of_each(list.slice());
            }
        }
    }

    /// Empty if one of the alternatives requires nothing of its subject.
    fn one_key_of_each(self, alternatives: &[Selector]) -> Keys {
        let mut keys = Keys::new();
        for alternative in alternatives {
            let own = self.subject_and_ancestors(alternative).subject_has_one;
            if own.is_empty() {
                return Keys::new();
            }
            keys.extend(own);
        }
        keys
    }

    fn earlier_sibling(self, selector: &Selector) -> Option<Key> {
        let mut compounds = compounds_with_combinators(selector);
        let [.., Component::Combinator(Combinator::LaterSibling)] = compounds.next()? else { return None };
        let sibling = compounds.next()?;
        let mut last_key = None;
        for component in sibling {
            self.each_required_key(component, sibling, |key| last_key = Some(key));
        }
        last_key
    }

    fn in_document(self, selector: &Selector) -> DocumentRequirements {
        let mut required = DocumentRequirements::default();
        for compound in compounds(selector) {
            for component in compound {
                let of_list = match component {
                    Component::Is(list) | Component::Where(list) => self.in_document_for_any(list.slice().iter()),
                    Component::Has(list) => self.in_document_for_any(list.iter().map(|relative| &relative.selector)),
                    _ => {
                        self.each_required_key(component, compound, |key| required.all_of.insert(key));
                        continue;
                    }
                };
                required.all_of |= of_list.all_of;
                // There is room for one list of alternatives. One that says no more than `all_of` gives way.
                if required.all_of.may_contain_all(required.one_of) {
                    required.one_of = of_list.one_of;
                }
            }
        }
        required
    }

    fn in_document_for_any<'s>(self, alternatives: impl Iterator<Item = &'s Selector>) -> DocumentRequirements {
        let each = alternatives.map(|alternative| self.in_document(alternative).into_alternative());
        each.reduce(DocumentRequirements::either).unwrap_or_default()
    }

    fn add_tested_keys(self, selector: &Selector, requirements: &mut Requirements) {
        visit_components(selector, false, &mut |component, _| {
            let key = match component {
                Component::ID(id) => {
                    requirements.also_tested.push(id.hash_code());
                    return;
                }
                Component::Class(class) => class.hash_code(),
                Component::AttributeInNoNamespaceExists { local_name_lower, .. } => key_of_attribute(local_name_lower),
                _ => {
                    let Some(Switch::Attribute(name, _)) = switch_for(component) else { return };
                    requirements.also_tested.push(key_of_any_value(&name));
                    key_of_attribute(&name)
                }
            };
            // A switchable selector is matched again anyway when one of its names is switched.
            if !self.is_switchable
                && !requirements.subject_has_all.contains(&key)
                && !requirements.ancestors_have_all.contains(&key)
            {
                requirements.also_tested.push(key);
            }
        });
    }

    /// Gives the keys that a simple selector needs, the rarest last, unless a theme or a state could supply them.
    fn each_required_key(self, component: &Component, compound: &[Component], mut add: impl FnMut(Key)) {
        match component {
            Component::LocalName(tag) => add(tag.lower_name.hash_code()),
            Component::Root => add(Name::hash_of("html")),
            Component::ID(id) => add(id.hash_code()),
            // On the root and the body, any class or attribute may be a theme's hook.
            _ if names_page(compound) => {}
            Component::Class(name) if self.is_switchable && self.themes.is_theme_class(name) => {}
            Component::Class(name) => add(name.hash_code()),
            _ => {
                let Some(switch) = switch_for(component).filter(|switch| !self.themes.is_theme(switch)) else { return };
                let requires_value = matches!(
                    component,
                    Component::AttributeInNoNamespace { operator: AttrSelectorOperator::Equal, .. }
                );
                for key in keys_of_switch(&switch).take(if requires_value { 2 } else { 1 }) {
                    add(key);
                }
            }
        }
    }
}

/// The compounds from the subject leftwards, each with the combinator on its left as its last component.
fn compounds_with_combinators(selector: &Selector) -> impl Iterator<Item = &[Component]> {
    selector.iter_raw_match_order().as_slice().split_inclusive(Component::is_combinator)
}
