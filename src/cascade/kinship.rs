//! Lets elements that no selector can tell apart share one node, on a page and between pages or witnesses.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::index::{Key, key_of_values};
use super::node::{Node, TriggerList};
use crate::tree::{Document, ElementId, Toggle};

/// A fingerprint of all that selectors ask about an element and its ancestors, short of their positions.
pub(super) type Kind = u64;

/// The kind of an element whose parent is of the kind `above`. `tested` is what the cascade's selectors look at.
pub(super) fn kind_of(document: &Document, id: ElementId, above: Kind, tested: &FxHashSet<Key>) -> Kind {
    let (element, mut hasher) = (&document[id], FxHasher::default());
    let shows_placeholder = !element.has_text_node && element.has("placeholder");
    let is_filled = element.has_text_node && element.is_control();
    (
        above,
        element.name.as_str(),
        element.is_foreign,
        element.is_encapsulated,
        document.is_page(id),
        shows_placeholder,
        is_filled,
    )
        .hash(&mut hasher);
    element.id.as_ref().map(|id| tested.contains(&id.hash_code()).then_some(id.as_str())).hash(&mut hasher);
    element.classes.iter().for_each(|class| class.as_str().hash(&mut hasher));
    for (name, value) in &element.attributes {
        let is_read = matches!(name.as_str(), "type" | "lang" | "dir") || tested.contains(&key_of_values(name));
        (name.as_str(), value.is_empty(), is_read.then_some(value.as_str())).hash(&mut hasher);
    }
    hasher.finish()
}

/// A node with the lineage of the element that it was made for, if its triggers name any of those.
struct Model<'a>(Rc<Node<'a>>, SmallVec<[ElementId; 4]>);

#[derive(Default)]
pub(super) struct Kin<'a> {
    /// By the kind and the position of their elements.
    models: FxHashMap<(Kind, u64), Model<'a>>,
    node_count: u32,
}

fn is_in_content(document: &Document, toggle: &Toggle) -> bool {
    !document.is_page(toggle.element)
}

impl<'a> Kin<'a> {
    /// The node of an element like `id`, and its triggers as they are for `id`.
    pub(super) fn find(
        &self,
        key: (Kind, u64),
        document: &Document,
        id: ElementId,
    ) -> Option<(Rc<Node<'a>>, Rc<TriggerList<'a>>)> {
        let Model(node, lineage) = self.models.get(&key)?;
        if lineage.iter().zip(document.lineage(id)).all(|(&first, own)| first == own) {
            return Some((node.clone(), node.triggers.clone()));
        }
        let mut triggers = node.triggers.to_vec();
        for toggle in triggers.iter_mut().flat_map(|(_, trigger)| &mut trigger.toggles) {
            let mut counterparts = lineage.iter().zip(document.lineage(id));
            toggle.element =
                counterparts.find(|(first, _)| **first == toggle.element).map_or(toggle.element, |(_, own)| own);
        }
        Some((node.clone(), Rc::new(triggers)))
    }

    /// Numbers the node of `id`, and keeps it for its like if there is a `key`.
    pub(super) fn add(
        &mut self,
        key: Option<(Kind, u64)>,
        mut node: Node<'a>,
        document: &Document,
        id: ElementId,
    ) -> Rc<Node<'a>> {
        (node.number, self.node_count) = (self.node_count, self.node_count + 1);
        let node = Rc::new(node);
        if let Some(key) = key {
            let mut toggles = node.triggers.iter().flat_map(|(_, trigger)| &trigger.toggles);
            let is_placed = toggles.any(|toggle| is_in_content(document, toggle));
            self.models.insert(key, Model(node.clone(), document.lineage(id).take_while(|_| is_placed).collect()));
        }
        node
    }
}
