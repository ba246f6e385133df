//! Numbers situations, so that the caches of styles can have small and exact keys.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::situation::Situation;
use crate::cascade::conditions::Media;
use crate::tree::{Document, ElementId, States, Switch, Toggle};

/// Stands for a device with a list of toggles. Two different situations never get the same id from one
/// [`SituationIds`]. The same toggles in another order get another id, which only costs a cache miss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SituationId(u32);

impl SituationId {
    /// The default device, with nothing switched on.
    pub(crate) const DEFAULT: Self = Self(0);
}

/// A situation with what the cascade asks about it for each element.
pub(crate) struct Digest<'s> {
    pub situation: &'s Situation,
    /// The device alone.
    pub device: SituationId,
    /// The device with the classes and attributes that are switched, and without states such as `:hover`.
    pub at_rest: SituationId,
    /// The states that any element has.
    pub states: States,
    /// Whether a class or an attribute is switched on another element than the root and the body.
    pub switches_content: bool,
}

/// Gives out [`SituationId`]s. It is a trie: a device has an id, and an id with one more toggle leads to the next.
#[derive(Default)]
pub(crate) struct SituationIds {
    devices: FxHashMap<Media, SituationId>,
    /// The steps by a class or an attribute.
    with_switch: FxHashMap<(SituationId, Toggle), SituationId>,
    /// The steps by a state. A page has some for each link, so their keys are kept small.
    with_state: FxHashMap<(SituationId, ElementId, States), SituationId>,
    latest: u32,
}

impl SituationIds {
    pub(crate) fn digest<'s>(&mut self, situation: &'s Situation, document: &Document) -> Digest<'s> {
        let device = if situation.media == Media::default() {
            SituationId::DEFAULT
        } else {
            intern(&mut self.devices, situation.media, &mut self.latest)
        };
        let mut digest =
            Digest { situation, device, at_rest: device, states: States::empty(), switches_content: false };
        for toggle in &situation.toggles {
            if let Switch::State(states) = toggle.switch {
                digest.states |= states.with_implied();
            } else {
                digest.at_rest = intern(&mut self.with_switch, (digest.at_rest, toggle.clone()), &mut self.latest);
                digest.switches_content |= !document.is_page(toggle.element);
            }
        }
        digest
    }

    /// The id of a whole situation, with its states.
    pub(crate) fn whole(&mut self, digest: &Digest<'_>) -> SituationId {
        let mut id = digest.at_rest;
        for toggle in &digest.situation.toggles {
            if let Switch::State(states) = toggle.switch {
                id = intern(&mut self.with_state, (id, toggle.element, states), &mut self.latest);
            }
        }
        id
    }
}

fn intern<K: Eq + Hash>(ids: &mut FxHashMap<K, SituationId>, key: K, latest: &mut u32) -> SituationId {
    *ids.entry(key).or_insert_with(|| {
        *latest += 1;
        SituationId(*latest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::ROOT;

    fn with(switches: &[Switch]) -> Situation {
        let toggles = switches.iter().map(|switch| Toggle { element: ROOT, switch: switch.clone() });
        Situation { media: Media::default(), toggles: toggles.collect() }
    }

    #[test]
    fn classes_whose_names_hash_alike_get_different_ids() {
        let document = Document::bare_page();
        let mut ids = SituationIds::default();
        let mut id_of = |class: &str| ids.digest(&with(&[Switch::Class(class.into(), true)]), &document).at_rest;
        // The hash of a name is blind to letter case.
        assert_ne!(id_of("dark"), id_of("Dark"));
        assert_eq!(id_of("dark"), id_of("dark"));
    }

    #[test]
    fn a_state_changes_only_the_id_of_the_whole_situation() {
        let document = Document::bare_page();
        let mut ids = SituationIds::default();
        let hovered = with(&[Switch::State(States::HOVER)]);
        let digest = ids.digest(&hovered, &document);
        assert_eq!(digest.at_rest, SituationId::DEFAULT);
        assert_ne!(ids.whole(&digest), SituationId::DEFAULT);
    }
}
