//! Finds the few selectors that could match an element.

use rustc_hash::FxHashMap;
use selectors::parser::Combinator;
use smallvec::SmallVec;

use crate::page::{Component, Element, Selector, Switch, is_aria_state, is_page_compound, switch_for};

/// Stands for a tag, id, class or attribute name. Two names may share one, which only costs a match.
pub(super) type Key = u32;
pub(super) type Keys = SmallVec<[Key; 4]>;

const ANY: Key = 0;

/// What an element must have for a selector to match it, whatever is switched on.
#[derive(Clone, Debug, Default)]
pub(super) struct Needs {
    /// The subject has one of these.
    one_of: Keys,
    /// The subject has all of these, and its ancestors all of those.
    own: Keys,
    above: Keys,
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
        if let Some(&key) = needs.own.last() {
            needs.one_of = Keys::from_slice(&[key]);
        }
        needs
    }

    /// Whether the subject needs no tag, id, class or attribute that is always there.
    pub(super) fn is_unanchored(&self) -> bool {
        self.one_of.is_empty()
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
        // On the root and the body, any class or attribute may be a theme's hook.
        let is_page = is_page_compound(compound).is_some();
        for component in compound {
            let key = match component {
                Component::LocalName(tag) => Some(tag.lower_name.hash_code()),
                Component::Root => Some(crate::syntax::Name::from("html").hash_code()),
                Component::ID(id) => Some(id.hash_code()),
                Component::Is(list) | Component::Where(list) => {
                    match list.slice() {
                        [only] => self.collect(only, is_subject),
                        several if is_subject && self.one_of.is_empty() => {
                            let each: Vec<_> = several.iter().map(|inner| Self::of(inner).one_of).collect();
                            if each.iter().all(|keys| !keys.is_empty()) {
                                self.one_of = each.into_iter().flatten().collect();
                            }
                        }
                        _ => {}
                    }
                    None
                }
                _ => match switch_for(component).filter(|switch| !is_page && !switch.is_theme()) {
                    Some(Switch::Class(name, _)) => Some(name.hash_code()),
                    Some(Switch::Attribute(name, _)) if !is_aria_state(&name) => Some(name.hash_code() ^ 1),
                    _ => None,
                },
            };
            if is_subject { self.own.extend(key) } else { self.above.extend(key) }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    own: u128,
    above: u128,
    pub block: u32,
    pub selector: u32,
}

#[derive(Default)]
struct Bucket {
    entries: Vec<Entry>,
    /// A crowded bucket is split again, by each selector's rarest other key.
    by_second_key: FxHashMap<Key, Vec<Entry>>,
}

#[derive(Default)]
pub(super) struct Index(FxHashMap<Key, Bucket>);

const CROWDED: usize = 128;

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
                block,
                selector,
            };
            for &key in if needs.one_of.is_empty() { &[ANY][..] } else { &needs.one_of } {
                buckets.entry(key).or_default().entries.push(entry);
            }
        }
        for (&first_key, bucket) in buckets.iter_mut().filter(|(_, bucket)| bucket.entries.len() > CROWDED) {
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

    /// The entries for an element with the keys `own`, below ancestors with the filter `above`.
    /// `lineage_keys` gives the keys of the element and all its ancestors.
    pub(super) fn lookup(&self, own: &[Key], above: u128, lineage_keys: impl Fn() -> Vec<Key>) -> Vec<Entry> {
        let own_filter = filter_of(own.iter().copied());
        let fits = |entry: &&Entry| entry.own & !own_filter == 0 && entry.above & !above == 0;
        let mut found = Vec::new();
        let mut second_keys = None;
        for bucket in own.iter().chain(&[ANY]).filter_map(|key| self.0.get(key)) {
            found.extend(bucket.entries.iter().filter(fits));
            if !bucket.by_second_key.is_empty() {
                let keys = second_keys.get_or_insert_with(&lineage_keys).iter();
                found.extend(keys.filter_map(|key| bucket.by_second_key.get(key)).flatten().filter(fits));
            }
        }
        found.sort_unstable_by_key(|entry: &Entry| (entry.block, entry.selector));
        found.dedup_by_key(|entry| (entry.block, entry.selector));
        found
    }
}
