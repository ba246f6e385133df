//! Finds the few selectors that could match an element.

use rustc_hash::{FxHashMap, FxHashSet};
use selectors::attr::AttrSelectorOperator;
use selectors::parser::Combinator;
use smallvec::SmallVec;

use crate::syntax::Name;
use crate::tree::{
    Component, Element, Selector, Switch, compounds, is_aria_state, is_page_compound, is_theme_class, switch_for,
    visit_components,
};

/// Stands for a tag, an id, a class, or an attribute with or without its value. Two may share one, which only costs a match.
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
    /// An earlier sibling of the subject has this, if the two are joined by `~`.
    pub before: Option<Key>,
    /// The other keys that it asks about: negated, in lists or on siblings. Also its ids, and the attributes whose
    /// values it reads.
    pub others: Keys,
    /// Bloom filters: the document has all of these somewhere, and one of those if there are any.
    all_somewhere: u128,
    one_somewhere: u128,
}

pub(super) fn key_of_attribute(name: &Name) -> Key {
    name.hash_code() ^ 1
}

/// Stands for all values of an attribute.
pub(super) fn key_of_values(name: &Name) -> Key {
    name.hash_code() ^ 2
}

fn key_of_value(name: &Name, value: &str) -> Key {
    name.hash_code().rotate_left(7) ^ Name::hash_of(value)
}

/// `tested` tells which attributes' values matter.
pub(super) fn keys_of<'e>(element: &'e Element, tested: &'e FxHashSet<Key>) -> impl Iterator<Item = Key> + use<'e> {
    let names = [&element.name].into_iter().chain(&element.id).chain(&element.classes).map(|name| name.hash_code());
    let valued = element.attributes.iter().filter(|(name, _)| tested.contains(&key_of_values(name)));
    names
        .chain(element.attributes.iter().map(|(name, _)| key_of_attribute(name)))
        .chain(valued.map(|(name, value)| key_of_value(name, value)))
}

pub(super) fn filter_of(keys: impl IntoIterator<Item = Key>) -> u128 {
    keys.into_iter().fold(0, |filter, key| filter | 1 << (key % 128))
}

impl Needs {
    /// Only a selector that `is_switchable` can ask for a theme.
    pub(super) fn of(selector: &Selector, is_switchable: bool) -> Self {
        let mut needs = Self::of_subject(selector, is_switchable);
        (needs.all_somewhere, needs.one_somewhere) = somewhere(selector, is_switchable);
        let mut runs = selector.iter_raw_match_order().as_slice().split_inclusive(Component::is_combinator);
        if let Some([.., Component::Combinator(Combinator::LaterSibling)]) = runs.next()
            && let Some(sibling) = runs.next()
        {
            sibling.iter().for_each(|part| steady_keys(part, sibling, is_switchable, |key| needs.before = Some(key)));
        }
        visit_components(selector, false, &mut |component, _| {
            let key = match component {
                Component::ID(id) => return needs.others.push(id.hash_code()),
                Component::Class(class) => class.hash_code(),
                Component::AttributeInNoNamespaceExists { local_name_lower, .. } => key_of_attribute(local_name_lower),
                _ => {
                    let Some(Switch::Attribute(name, _)) = switch_for(component) else { return };
                    needs.others.push(key_of_values(&name));
                    key_of_attribute(&name)
                }
            };
            if !is_switchable && !needs.own.contains(&key) && !needs.above.contains(&key) {
                needs.others.push(key);
            }
        });
        needs
    }

    fn of_subject(selector: &Selector, is_switchable: bool) -> Self {
        let mut needs = Self::default();
        needs.collect(selector, true, is_switchable);
        if let Some(&key) = needs.own.last() {
            needs.one_of = Keys::from_slice(&[key]);
        }
        needs
    }

    /// Whether the subject needs no tag, id, class or attribute that is always there.
    pub(super) fn is_unanchored(&self) -> bool {
        self.one_of.is_empty()
    }

    /// Whether it may ask about one of `keys`, which are sorted.
    pub(super) fn may_ask_about(&self, keys: &[Key]) -> bool {
        let has_any = |own: &Keys| own.iter().any(|key| keys.binary_search(key).is_ok());
        !keys.is_empty() && [&self.own, &self.above, &self.one_of, &self.others].into_iter().any(has_any)
    }

    fn collect(&mut self, selector: &Selector, is_subject: bool, is_switchable: bool) {
        let mut place = Some(is_subject);
        for compound in selector.iter_raw_match_order().as_slice().split_inclusive(Component::is_combinator) {
            if let Some(is_subject) = place {
                self.collect_compound(compound, is_subject, is_switchable);
            }
            place = match compound.last().and_then(Component::as_combinator) {
                Some(Combinator::PseudoElement) => place,
                Some(Combinator::Child | Combinator::Descendant) => Some(false),
                _ => None,
            };
        }
    }

    fn collect_compound(&mut self, compound: &[Component], is_subject: bool, is_switchable: bool) {
        for component in compound {
            match component {
                Component::Is(list) | Component::Where(list) => match list.slice() {
                    [only] => self.collect(only, is_subject, is_switchable),
                    several if is_subject && self.one_of.is_empty() => {
                        let each: Vec<_> =
                            several.iter().map(|inner| Self::of_subject(inner, is_switchable).one_of).collect();
                        if each.iter().all(|keys| !keys.is_empty()) {
                            self.one_of = each.into_iter().flatten().collect();
                        }
                    }
                    _ => {}
                },
                _ => {
                    let keys = if is_subject { &mut self.own } else { &mut self.above };
                    steady_keys(component, compound, is_switchable, |key| keys.push(key));
                }
            }
        }
    }
}

/// Bloom filters of the keys that a document must all have, and of those that it must have one of.
/// They cover siblings, `:has()` and lists of alternatives. That tells little on a page, and much on a witness.
fn somewhere(selector: &Selector, is_switchable: bool) -> (u128, u128) {
    let (mut all_of, mut one_of) = (0, 0);
    let of_alternative = |inner: &Selector| {
        let (all, one) = somewhere(inner, is_switchable);
        (all, if all == 0 { one } else { 1 << all.trailing_zeros() })
    };
    let either = |(all, one), (own, any)| (all & own, if one == 0 || any == 0 { 0 } else { one | any });
    for compound in compounds(selector) {
        for component in compound {
            let of_list = match component {
                Component::Is(list) | Component::Where(list) => list.slice().iter().map(of_alternative).reduce(either),
                Component::Has(list) => list.iter().map(|relative| of_alternative(&relative.selector)).reduce(either),
                _ => {
                    steady_keys(component, compound, is_switchable, |key| all_of |= filter_of([key]));
                    continue;
                }
            };
            let (all, one) = of_list.unwrap_or_default();
            all_of |= all;
            if one_of & !all_of == 0 {
                one_of = one;
            }
        }
    }
    (all_of, one_of)
}

/// The keys that a simple selector needs, the rarest last, unless a theme or a state could supply them.
fn steady_keys(component: &Component, compound: &[Component], is_switchable: bool, mut add: impl FnMut(Key)) {
    match component {
        Component::LocalName(tag) => add(tag.lower_name.hash_code()),
        Component::Root => add(Name::hash_of("html")),
        Component::ID(id) => add(id.hash_code()),
        // On the root and the body, any class or attribute may be a theme's hook.
        _ if is_page_compound(compound).is_some() => {}
        Component::Class(name) if is_switchable && is_theme_class(name) => {}
        Component::Class(name) => add(name.hash_code()),
        _ => {
            let is_exact =
                matches!(component, Component::AttributeInNoNamespace { operator: AttrSelectorOperator::Equal, .. });
            if let Some(switch) = switch_for(component).filter(|switch| !switch.is_theme()) {
                keys_of_switch(&switch).take(1 + usize::from(is_exact)).for_each(add);
            }
        }
    }
}

/// That of the name first, and then that of the value.
pub(super) fn keys_of_switch(switch: &Switch) -> impl Iterator<Item = Key> + use<> {
    let keys = match switch {
        Switch::Class(name, _) => [Some(name.hash_code()), None],
        Switch::Attribute(name, value) if !is_aria_state(name) => {
            [Some(key_of_attribute(name)), value.as_ref().map(|value| key_of_value(name, value))]
        }
        _ => [None; 2],
    };
    keys.into_iter().flatten()
}

/// Each a block and one of its selectors, in source order.
pub(super) type Entries = SmallVec<[(u32, u32); 32]>;

#[derive(Clone, Copy, Default)]
struct Entry {
    own: u128,
    above: u128,
    all_somewhere: u128,
    one_somewhere: u128,
    block: u32,
    selector: u32,
}

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// Its place among the entries.
    start: u32,
    end: u32,
    /// A crowded bucket is split again, by each selector's rarest other key.
    is_split: bool,
}

#[derive(Default)]
pub(super) struct Index {
    entries: Vec<Entry>,
    /// By a key of the subject and a second key, which is `ANY` in a bucket that is not split.
    buckets: FxHashMap<[Key; 2], Bucket>,
}

const MOST_ENTRIES_PER_BUCKET: u32 = 128;

impl Index {
    /// Takes each block and selector, in source order, with what it needs.
    pub(super) fn new(selectors: &[((u32, u32), &Needs)]) -> Self {
        let mut filed = Vec::with_capacity(selectors.len());
        let mut buckets = FxHashMap::<_, Bucket>::with_capacity_and_hasher(selectors.len() / 2, Default::default());
        for (at, (_, needs)) in selectors.iter().enumerate() {
            for &key in if needs.one_of.is_empty() { &[ANY][..] } else { &needs.one_of } {
                filed.push(([key, ANY], at));
                buckets.entry([key, ANY]).or_default().end += 1;
            }
        }
        let other_keys = |first: Key, at: usize| {
            let needs = selectors[at].1;
            needs.own.iter().chain(&needs.above).copied().filter(move |&key| key != first)
        };
        let crowded: Vec<_> = filed.iter_mut().filter(|(key, _)| buckets[key].end > MOST_ENTRIES_PER_BUCKET).collect();
        let mut counts = FxHashMap::<[Key; 2], u32>::default();
        for &&mut ([first, _], at) in &crowded {
            other_keys(first, at).for_each(|key| *counts.entry([first, key]).or_default() += 1);
        }
        for (key, at) in crowded {
            let Some(rarest) = other_keys(key[0], *at).min_by_key(|&other| counts[&[key[0], other]]) else { continue };
            let whole = buckets.entry(*key).or_default();
            (whole.end, whole.is_split, key[1]) = (whole.end - 1, true, rarest);
            buckets.entry(*key).or_default().end += 1;
        }
        // So far `end` is a count.
        let mut start = 0;
        for bucket in buckets.values_mut() {
            (bucket.start, bucket.end, start) = (start, start, start + bucket.end);
        }
        let mut entries = vec![Entry::default(); filed.len()];
        for (key, at) in filed {
            let (((block, selector), needs), bucket) = (selectors[at], buckets.entry(key).or_default());
            let [own, above] = [&needs.own, &needs.above].map(|keys| filter_of(keys.iter().copied()));
            let Needs { all_somewhere, one_somewhere, .. } = *needs;
            entries[bucket.end as usize] = Entry { own, above, all_somewhere, one_somewhere, block, selector };
            bucket.end += 1;
        }
        Self { entries, buckets }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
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
        let (mut found, mut second_keys) = (Entries::new(), None);
        let mut add = |bucket: &Bucket| {
            for entry in self.entries[bucket.start as usize..bucket.end as usize].iter().filter(fits) {
                found.push((entry.block, entry.selector));
            }
        };
        for &key in own.iter().chain(&[ANY]) {
            let Some(bucket) = self.buckets.get(&[key, ANY]) else { continue };
            add(bucket);
            if bucket.is_split {
                let keys = second_keys.get_or_insert_with(&lineage_keys).iter();
                keys.filter_map(|&second| self.buckets.get(&[key, second])).for_each(&mut add);
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
