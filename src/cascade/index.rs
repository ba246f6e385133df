//! Finds the few selectors that could match an element.

use rustc_hash::FxHashMap;
use selectors::parser::Combinator;
use smallvec::SmallVec;

use crate::tree::{Component, Element, Selector, Switch, compounds, is_aria_state, is_page_compound, switch_for};

/// Stands for a tag, id, class or attribute name. Two names may share one, which only costs a match.
pub(super) type Key = u32;
pub(super) type Keys = SmallVec<[Key; 4]>;

const ANY: Key = 0;

/// What an element must have for a selector to match it, whatever is switched on.
#[derive(Clone, Debug, Default, Hash)]
pub(super) struct Needs {
    /// The subject has one of these.
    one_of: Keys,
    /// The subject has all of these, and its ancestors all of those.
    own: Keys,
    above: Keys,
    /// Bloom filters: the document has all of these somewhere, and one of those if there are any.
    all_somewhere: u128,
    one_somewhere: u128,
}

pub(super) fn keys_of(element: &Element) -> impl Iterator<Item = Key> {
    let attributes = element.attributes.iter().map(|(name, _)| name.hash_code() ^ 1);
    let names = [&element.name].into_iter().chain(&element.id).chain(&element.classes).map(|name| name.hash_code());
    names.chain(attributes)
}

pub(super) fn filter_of(keys: impl IntoIterator<Item = Key>) -> u128 {
    keys.into_iter().fold(0, |filter, key| filter | 1 << (key % 128))
}

impl Needs {
    pub(super) fn of(selector: &Selector) -> Self {
        let mut needs = Self::default();
        needs.collect(selector, true);
        needs.collect_anywhere(selector);
        if let Some(&key) = needs.own.last() {
            needs.one_of = Keys::from_slice(&[key]);
        }
        needs
    }

    /// Whether the subject needs no tag, id, class or attribute that is always there.
    pub(super) fn is_unanchored(&self) -> bool {
        self.one_of.is_empty()
    }

    /// Whether it may ask for one of `keys`, which are sorted.
    pub(super) fn may_ask_for(&self, keys: &[Key]) -> bool {
        !keys.is_empty()
            && self.own.iter().chain(&self.above).chain(&self.one_of).any(|key| keys.binary_search(key).is_ok())
    }

    fn collect(&mut self, selector: &Selector, is_subject: bool) {
        let mut place = Some(is_subject);
        for compound in selector.iter_raw_match_order().as_slice().split_inclusive(Component::is_combinator) {
            if let Some(is_subject) = place {
                self.collect_compound(compound, is_subject);
            }
            place = match compound.last().and_then(Component::as_combinator) {
                Some(Combinator::PseudoElement) => place,
                Some(Combinator::Child | Combinator::Descendant) => Some(false),
                _ => None,
            };
        }
    }

    fn collect_compound(&mut self, compound: &[Component], is_subject: bool) {
        for component in compound {
            match component {
                Component::Is(list) | Component::Where(list) => match list.slice() {
                    [only] => self.collect(only, is_subject),
                    several if is_subject && self.one_of.is_empty() => {
                        let each: Vec<_> = several.iter().map(|inner| Self::of(inner).one_of).collect();
                        if each.iter().all(|keys| !keys.is_empty()) {
                            self.one_of = each.into_iter().flatten().collect();
                        }
                    }
                    _ => {}
                },
                _ if is_subject => self.own.extend(steady_key(component, compound)),
                _ => self.above.extend(steady_key(component, compound)),
            }
        }
    }

    /// Covers siblings, `:has()` and lists of alternatives. It tells little on a page, and much on a witness.
    fn collect_anywhere(&mut self, selector: &Selector) {
        for compound in compounds(selector) {
            for component in compound {
                let alternatives: SmallVec<[&Selector; 4]> = match component {
                    Component::Is(list) | Component::Where(list) => list.slice().iter().collect(),
                    Component::Has(list) => list.iter().map(|relative| &relative.selector).collect(),
                    _ => {
                        self.all_somewhere |= filter_of(steady_key(component, compound));
                        continue;
                    }
                };
                let each = alternatives.into_iter().map(|inner| {
                    let mut needs = Self::default();
                    needs.collect_anywhere(inner);
                    (
                        needs.all_somewhere,
                        if needs.all_somewhere == 0 {
                            needs.one_somewhere
                        } else {
                            1 << needs.all_somewhere.trailing_zeros()
                        },
                    )
                });
                let (all, one) = each
                    .reduce(|(all, one), (own, any)| (all & own, if one == 0 || any == 0 { 0 } else { one | any }))
                    .unwrap_or_default();
                self.all_somewhere |= all;
                if self.one_somewhere & !self.all_somewhere == 0 {
                    self.one_somewhere = one;
                }
            }
        }
    }
}

/// The key that a simple selector needs, unless a theme or a state could supply it.
fn steady_key(component: &Component, compound: &[Component]) -> Option<Key> {
    match component {
        Component::LocalName(tag) => Some(tag.lower_name.hash_code()),
        Component::Root => Some(crate::syntax::Name::from("html").hash_code()),
        Component::ID(id) => Some(id.hash_code()),
        // On the root and the body, any class or attribute may be a theme's hook.
        _ => {
            key_of(&switch_for(component).filter(|switch| !switch.is_theme() && is_page_compound(compound).is_none())?)
        }
    }
}

pub(super) fn key_of(switch: &Switch) -> Option<Key> {
    match switch {
        Switch::Class(name, _) => Some(name.hash_code()),
        Switch::Attribute(name, _) if !is_aria_state(name) => Some(name.hash_code() ^ 1),
        _ => None,
    }
}

/// Each a block and one of its selectors, in source order.
pub(super) type Entries = SmallVec<[(u32, u32); 32]>;

#[derive(Clone, Copy)]
struct Entry {
    own: u128,
    above: u128,
    all_somewhere: u128,
    one_somewhere: u128,
    block: u32,
    selector: u32,
}

#[derive(Default)]
struct Bucket {
    entries: Vec<Entry>,
    /// A crowded bucket is split again, by each selector's rarest other key.
    by_second_key: FxHashMap<Key, Vec<Entry>>,
}

#[derive(Default)]
pub(super) struct Index(FxHashMap<Key, Bucket>);

const MOST_ENTRIES_PER_BUCKET: usize = 128;

impl Index {
    /// `needs_of` gives the needs of a block's selector.
    pub(super) fn new<'a>(
        selectors: impl Iterator<Item = (u32, u32)>,
        needs_of: impl Fn(u32, u32) -> &'a Needs,
    ) -> Self {
        let mut buckets = FxHashMap::<Key, Bucket>::default();
        for (block, selector) in selectors {
            let needs = needs_of(block, selector);
            let entry = Entry {
                own: filter_of(needs.own.iter().copied()),
                above: filter_of(needs.above.iter().copied()),
                all_somewhere: needs.all_somewhere,
                one_somewhere: needs.one_somewhere,
                block,
                selector,
            };
            for &key in if needs.one_of.is_empty() { &[ANY][..] } else { &needs.one_of } {
                buckets.entry(key).or_default().entries.push(entry);
            }
        }
        for (&first_key, bucket) in
            buckets.iter_mut().filter(|(_, bucket)| bucket.entries.len() > MOST_ENTRIES_PER_BUCKET)
        {
            let other_keys = |entry: &Entry| {
                let needs = needs_of(entry.block, entry.selector);
                needs.own.iter().chain(&needs.above).copied().filter(move |&key| key != first_key)
            };
            let mut counts = FxHashMap::<Key, usize>::default();
            bucket.entries.iter().flat_map(other_keys).for_each(|key| *counts.entry(key).or_default() += 1);
            bucket.entries.retain(|entry| {
                let rarest = other_keys(entry).min_by_key(|key| counts[key]);
                rarest.map(|key| bucket.by_second_key.entry(key).or_default().push(*entry)).is_none()
            });
        }
        Self(buckets)
    }

    /// The entries for an element with the keys `own`, below ancestors with the filter `above`, in a document with
    /// the filter `anywhere`.
    /// `lineage_keys` gives the keys of the element and all its ancestors.
    pub(super) fn lookup(
        &self,
        own: &[Key],
        above: u128,
        anywhere: u128,
        lineage_keys: impl Fn() -> SmallVec<[Key; 32]>,
    ) -> Entries {
        let own_filter = filter_of(own.iter().copied());
        let fits = |entry: &&Entry| {
            entry.own & !own_filter == 0
                && entry.above & !above == 0
                && entry.all_somewhere & !anywhere == 0
                && (entry.one_somewhere == 0 || entry.one_somewhere & anywhere != 0)
        };
        let mut found = Entries::new();
        let (mut second_keys, place) = (None, |entry: &Entry| (entry.block, entry.selector));
        for bucket in own.iter().chain(&[ANY]).filter_map(|key| self.0.get(key)) {
            found.extend(bucket.entries.iter().filter(fits).map(place));
            if !bucket.by_second_key.is_empty() {
                let keys = second_keys.get_or_insert_with(&lineage_keys).iter();
                found.extend(keys.filter_map(|key| bucket.by_second_key.get(key)).flatten().filter(fits).map(place));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
