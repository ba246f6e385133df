//! Style sharing: elements that no selector can tell apart are matched once, on a page and between pages or witnesses.
//!
//! As in Servo, two elements share if they look alike, their parents do, and the same *revalidation selectors* match
//! them: those that ask about siblings or descendants. All of that is in their [`Signature`].

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidates::{Candidates, CandidatesId};
use super::signature::Signature;
use super::triggers::TriggerList;
use crate::tree::{Document, ElementId};

/// The candidates of the elements that were matched so far, by their revalidated signatures.
#[derive(Default)]
pub(crate) struct SharingCache<'a> {
    entries: FxHashMap<Signature, Entry<'a>>,
    next_id: u32,
}

struct Entry<'a> {
    candidates: Rc<Candidates<'a>>,
    /// The element that they were found for, and its ancestors. Empty if the triggers name only the root and the
    /// body, and so hold for any element.
    lineage: SmallVec<[ElementId; 4]>,
}

impl<'a> SharingCache<'a> {
    /// The candidates of an earlier element with this signature, and their triggers as they are for the element `id`.
    pub(crate) fn get(
        &self,
        signature: Signature,
        document: &Document,
        id: ElementId,
    ) -> Option<(Rc<Candidates<'a>>, Rc<TriggerList<'a>>)> {
        let Entry { candidates, lineage } = self.entries.get(&signature)?;
        let counterparts = || lineage.iter().copied().zip(document.lineage(id));
        if counterparts().all(|(earlier, own)| earlier == own) {
            return Some((candidates.clone(), candidates.triggers.clone()));
        }
        // "Hover over the earlier element's parent" becomes "hover over this element's parent".
        let mut triggers = candidates.triggers.to_vec();
        for toggle in triggers.iter_mut().flat_map(|one| &mut one.trigger.toggles) {
            if let Some((_, own)) = counterparts().find(|&(earlier, _)| earlier == toggle.element) {
                toggle.element = own;
            }
        }
        Some((candidates.clone(), Rc::new(triggers)))
    }

    /// Gives the candidates of the element `id` their id. With a `signature`, it also keeps them for later elements.
    pub(crate) fn insert(
        &mut self,
        signature: Option<Signature>,
        mut candidates: Candidates<'a>,
        document: &Document,
        id: ElementId,
    ) -> Rc<Candidates<'a>> {
        candidates.id = CandidatesId(self.next_id);
        self.next_id += 1;
        let candidates = Rc::new(candidates);
        if let Some(signature) = signature {
            let mut toggles = candidates.triggers.iter().flat_map(|one| &one.trigger.toggles);
            let are_all_on_page = toggles.all(|toggle| document.is_page(toggle.element));
            let lineage = if are_all_on_page { SmallVec::new() } else { document.lineage(id).collect() };
            self.entries.insert(signature, Entry { candidates: candidates.clone(), lineage });
        }
        candidates
    }
}
