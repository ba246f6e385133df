//! Finds the few selectors that could match an element, as Servo's `SelectorMap` does.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::keys::{Key, KeyFilter};
use super::requirements::{DocumentRequirements, Requirements};

/// A selector of a cascade. Ids sort in source order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SelectorId {
    /// The index of its rule among the cascade's blocks.
    pub block: u32,
    /// Its index in the rule's selector list.
    pub selector: u32,
}

pub(crate) type SelectorIds = SmallVec<[SelectorId; 32]>;

/// A selector that is to go into a [`SelectorMap`].
#[derive(Clone, Copy)]
pub(crate) struct SelectorMapInput<'r> {
    pub id: SelectorId,
    pub requirements: &'r Requirements,
}

/// Selectors in buckets, by a key that their subject must have.
#[derive(Default)]
pub(crate) struct SelectorMap {
    /// The entries of all buckets, one bucket after the other.
    entries: Vec<Entry>,
    buckets: FxHashMap<BucketKey, Bucket>,
}

/// Stands where a selector requires no key.
const ANY: Key = 0;
/// A fuller bucket is split, as that of `a` or `active` is in a large stylesheet.
const MOST_ENTRIES_PER_BUCKET: u32 = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BucketKey {
    subject: Key,
    /// In a part of a split bucket, another key that the subject or an ancestor must have. Otherwise [`ANY`].
    second: Key,
}

impl BucketKey {
    fn unsplit(subject: Key) -> Self {
        Self { subject, second: ANY }
    }
}

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// The index of its first entry.
    start: u32,
    len: u32,
    /// Whether some of its selectors have moved to buckets with a second key.
    is_split: bool,
}

/// A selector with its requirements as Bloom filters.
#[derive(Clone, Copy, Default)]
struct Entry {
    subject: KeyFilter,
    ancestors: KeyFilter,
    in_document: DocumentRequirements,
    id: SelectorId,
}

/// Which bucket a selector goes into, while the map is built.
struct Assignment<'r> {
    bucket: BucketKey,
    selector: SelectorMapInput<'r>,
}

impl Assignment<'_> {
    /// The buckets that it could move to if its own is split.
    fn narrower_buckets(&self) -> impl Iterator<Item = BucketKey> {
        let Requirements { subject_has_all, ancestors_have_all, .. } = self.selector.requirements;
        let subject = self.bucket.subject;
        let others = subject_has_all.iter().chain(ancestors_have_all).filter(move |&&key| key != subject);
        others.map(move |&second| BucketKey { subject, second })
    }
}

impl SelectorMap {
    pub(crate) fn new(selectors: &[SelectorMapInput<'_>]) -> Self {
        let mut map = Self::default();
        map.buckets.reserve(selectors.len() / 2);
        let mut assignments = Vec::with_capacity(selectors.len());
        for &selector in selectors {
            let requirements = selector.requirements;
            let keys = if requirements.is_universal() { &[ANY][..] } else { &requirements.subject_has_one };
            for &key in keys {
                let bucket = BucketKey::unsplit(key);
                map.buckets.entry(bucket).or_default().len += 1;
                assignments.push(Assignment { bucket, selector });
            }
        }
        map.split_crowded_buckets(&mut assignments);
        map.fill_buckets(&assignments);
        map
    }

    /// Moves each selector of a crowded bucket to one for the rarest of its other keys.
    fn split_crowded_buckets(&mut self, assignments: &mut [Assignment<'_>]) {
        let crowded: Vec<_> =
            assignments.iter_mut().filter(|one| self.buckets[&one.bucket].len > MOST_ENTRIES_PER_BUCKET).collect();
        let mut counts = FxHashMap::<BucketKey, u32>::default();
        for assignment in &crowded {
            for bucket in assignment.narrower_buckets() {
                *counts.entry(bucket).or_default() += 1;
            }
        }
        for assignment in crowded {
            let Some(rarest) = assignment.narrower_buckets().min_by_key(|bucket| counts[bucket]) else { continue };
            let unsplit = self.buckets.entry(assignment.bucket).or_default();
            unsplit.len -= 1;
            unsplit.is_split = true;
            self.buckets.entry(rarest).or_default().len += 1;
            assignment.bucket = rarest;
        }
    }

    /// Gives each bucket room for the entries that were counted for it, and puts them there.
    fn fill_buckets(&mut self, assignments: &[Assignment<'_>]) {
        let mut start = 0;
        for bucket in self.buckets.values_mut() {
            bucket.start = start;
            start += std::mem::take(&mut bucket.len);
        }
        self.entries = vec![Entry::default(); assignments.len()];
        for assignment in assignments {
            let SelectorMapInput { id, requirements } = assignment.selector;
            let bucket = self.buckets.entry(assignment.bucket).or_default();
            self.entries[(bucket.start + bucket.len) as usize] = Entry {
                subject: KeyFilter::of(requirements.subject_has_all.iter().copied()),
                ancestors: KeyFilter::of(requirements.ancestors_have_all.iter().copied()),
                in_document: requirements.in_document,
                id,
            };
            bucket.len += 1;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The selectors that could match an element with the keys `own`, in source order.
    ///
    /// `lineage_keys` gives the keys of the element and of all its ancestors. It is called only for a split bucket.
    pub(crate) fn lookup(
        &self,
        own: &[Key],
        ancestors: KeyFilter,
        document: KeyFilter,
        lineage_keys: impl Fn() -> SmallVec<[Key; 32]>,
    ) -> SelectorIds {
        let subject = KeyFilter::of(own.iter().copied());
        let mut found = SelectorIds::new();
        let mut search = |bucket: &Bucket| {
            for entry in &self.entries[bucket.start as usize..][..bucket.len as usize] {
                if subject.may_contain_all(entry.subject)
                    && ancestors.may_contain_all(entry.ancestors)
                    && entry.in_document.may_be_met_by(document)
                {
                    found.push(entry.id);
                }
            }
        };
        let mut second_keys = None;
        for &key in own.iter().chain(&[ANY]) {
            let Some(bucket) = self.buckets.get(&BucketKey::unsplit(key)) else { continue };
            search(bucket);
            if !bucket.is_split {
                continue;
            }
            for &second in second_keys.get_or_insert_with(&lineage_keys).iter() {
                if let Some(part) = self.buckets.get(&BucketKey { subject: key, second }) {
                    search(part);
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
