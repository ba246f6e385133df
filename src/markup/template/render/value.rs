//! What expressions come to, and what a page is made of before it is written.

use std::rc::Rc;

use smol_str::SmolStr;

use crate::markup::template::tree::key_of;
use crate::source::Place;

/// A text with more parts or bytes is not compared, and a list nested deeper counts as unknown.
const MAX_LITERAL_PARTS: usize = 64;
const MAX_LITERAL_BYTES: usize = 1024;
const MAX_LIST_DEPTH: usize = 16;

#[derive(Clone)]
pub(super) enum Content {
    /// The text at its place.
    Copied,
    Written(SmolStr),
    /// Unknown text, with the key of its value.
    Hole(u64),
    /// Unknown markup.
    Markup,
    /// The two ends of unknown markup around known content.
    Open,
    Close,
    /// Where a section takes in the layout's own.
    Parent,
}

#[derive(Clone)]
pub(super) struct Part {
    pub content: Content,
    pub place: Place,
}

impl Part {
    pub(super) fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Copied => Some(self.place.source.slice(self.place.span)),
            Content::Written(text) => Some(text.as_str()),
            _ => None,
        }
    }
}

pub(super) fn is_blank(parts: &[Part]) -> bool {
    parts.iter().all(|part| part.text().is_some_and(|text| text.trim().is_empty()))
}

#[derive(Clone)]
pub(super) enum Value {
    /// Equal keys stand for equal values.
    Unknown(u64),
    Null,
    Bool(bool),
    Text(Rc<[Part]>),
    List(Rc<List>),
}

/// An argument, or an entry of an array or a map.
#[derive(Clone)]
pub(super) struct Item {
    pub name: Option<SmolStr>,
    pub value: Value,
}

pub(super) struct List {
    pub items: Vec<Item>,
    key: u64,
    depth: usize,
}

pub(super) fn named<'a>(items: &'a [Item], name: &str) -> Option<&'a Value> {
    items.iter().find(|item| item.name.as_deref() == Some(name)).map(|item| &item.value)
}

pub(super) fn key_of_items(items: &[Item]) -> u64 {
    items.iter().fold(1, |key, item| key_of((key, &item.name, item.value.key())))
}

impl Value {
    pub(super) fn text(parts: Vec<Part>) -> Self {
        Self::Text(parts.into())
    }

    pub(super) fn list(items: Vec<Item>) -> Self {
        let depth_of = |item: &Item| if let Self::List(list) = &item.value { list.depth } else { 0 };
        let (key, depth) = (key_of_items(&items), 1 + items.iter().map(depth_of).max().unwrap_or(0));
        if depth > MAX_LIST_DEPTH { Self::Unknown(key) } else { Self::List(Rc::new(List { items, key, depth })) }
    }

    /// The text, if all of it is known.
    pub(super) fn literal(&self) -> Option<String> {
        let Self::Text(parts) = self else { return None };
        let length = |part: &Part| part.text().map_or(0, str::len);
        let is_short = parts.len() <= MAX_LITERAL_PARTS && parts.iter().map(length).sum::<usize>() <= MAX_LITERAL_BYTES;
        if is_short { parts.iter().map(Part::text).collect() } else { None }
    }

    /// The entries of a list, or else this alone.
    pub(super) fn spread(&self) -> Vec<Self> {
        match self {
            Self::List(list) => list.items.iter().map(|item| item.value.clone()).collect(),
            other => vec![other.clone()],
        }
    }

    pub(super) fn key(&self) -> u64 {
        let part_key = |part: &Part| if let Content::Hole(key) = part.content { key } else { key_of(part.place.span) };
        match self {
            Self::Unknown(key) => *key,
            Self::Null => 0,
            Self::Bool(holds) => 1 + u64::from(*holds),
            Self::List(list) => list.key,
            Self::Text(parts) => match (self.literal(), &**parts) {
                (Some(text), _) => key_of(text),
                (None, [only]) => part_key(only),
                (None, _) => parts.iter().take(MAX_LITERAL_PARTS).fold(3, |key, part| key_of((key, part_key(part)))),
            },
        }
    }
}
