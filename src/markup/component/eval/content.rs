//! What emitting values produces.

use std::sync::Arc;

use smallvec::SmallVec;

use super::identity::Location;
use crate::markup::fragment::{Alternative, Choice, Fact, Fragment, Item};

/// The content of one element, as it is gathered.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub items: Vec<Item>,
    /// The text that it has on any branch.
    pub text: Owners,
    /// The slots of unknown content, which may be text or elements.
    pub unknown_slots: Owners,
}

/// The start tags that some text is written in. A finding about the text points there: at `<Button>` for
/// `<Button>Save</Button>`, and not at the `<button>` inside that component.
#[derive(Clone, Default)]
pub(super) struct Owners {
    pub tags: SmallVec<[Location; 1]>,
    /// Whether there is text whose tag is further out, as when a component returns a string.
    pub is_open: bool,
}

impl Owners {
    pub(super) fn add(&mut self, tag: Location) {
        if !self.tags.contains(&tag) {
            self.tags.push(tag);
        }
    }

    fn close(&mut self, tag: Location) {
        if std::mem::take(&mut self.is_open) {
            self.add(tag);
        }
    }

    fn append(&mut self, other: &Self) {
        self.is_open |= other.is_open;
        for &tag in &other.tags {
            self.add(tag);
        }
    }
}

impl Content {
    /// Makes a tag the owner of the text that has none yet.
    pub(super) fn written_in(&mut self, tag: Location) {
        self.text.close(tag);
        self.unknown_slots.close(tag);
    }

    /// Adds the text of other content, and not its items.
    pub(super) fn append_text(&mut self, other: &Self) {
        self.text.append(&other.text);
        self.unknown_slots.append(&other.unknown_slots);
    }

    /// Appends the contents of some branches, each after its facts. Unless they are all the same, that is a choice.
    pub(super) fn append_one_of(&mut self, branches: impl Iterator<Item = (Vec<Fact>, Self)>) {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for (facts, content) in branches {
            self.append_text(&content);
            let content = Fragment::new(content.items);
            match alternatives.iter_mut().find(|other| other.content.shape == content.shape) {
                Some(same) => same.facts.retain(|fact| facts.contains(fact)),
                None => alternatives.push(Alternative { facts, content }),
            }
        }
        match alternatives.as_slice() {
            [only] => self.items.extend_from_slice(only.content.items()),
            _ => self.items.push(Item::Choice(Arc::new(Choice::new(alternatives)))),
        }
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.append_text(&other);
        if self.items.is_empty() {
            self.items = other.items;
        } else {
            self.items.append(&mut other.items);
        }
    }
}
