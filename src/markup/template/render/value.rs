//! What expressions come to, and what a page is made of before it is written.

use std::rc::Rc;

use smol_str::SmolStr;

use crate::markup::template::key::ValueKey;
use crate::source::Place;

/// A text with more parts or bytes than these is not compared as a literal.
const MAX_LITERAL_PARTS: usize = 64;
const MAX_LITERAL_BYTES: usize = 1024;
/// A list that is nested deeper counts as unknown.
const MAX_LIST_DEPTH: usize = 16;

/// A piece of what a template prints.
#[derive(Clone)]
pub(super) struct Part {
    pub kind: PartKind,
    /// The text or the tag that it comes from.
    pub place: Place,
}

/// What is known of a part.
#[derive(Clone)]
pub(super) enum PartKind {
    /// The text at its place.
    Copied,
    /// Text that a string or a helper gives.
    Written(SmolStr),
    /// Unknown text, with the key of its value.
    Hole(ValueKey),
    /// What an unknown helper makes of this path of a stylesheet. In a link, that is its address.
    NamedSheet(SmolStr),
    UnknownMarkup,
    /// The start of unknown markup around known content.
    WrapperStart,
    WrapperEnd,
    /// The start of links that a page has only if its settings name further stylesheets.
    ExtraLinksStart,
    ExtraLinksEnd,
    /// Where a section takes in what the layout has in it.
    InheritedSection,
}

impl Part {
    /// `None` if it is unknown.
    pub(super) fn text(&self) -> Option<&str> {
        match &self.kind {
            PartKind::Copied => Some(self.place.source.slice(self.place.span)),
            PartKind::Written(text) => Some(text.as_str()),
            _ => None,
        }
    }

    /// The bytes of its known text.
    pub(super) fn length(&self) -> usize {
        self.text().map_or(0, str::len)
    }

    fn key(&self) -> ValueKey {
        match self.kind {
            PartKind::Hole(key) => key,
            _ => ValueKey::of(self.place.span),
        }
    }
}

/// Whether the parts are known to be only white space.
pub(super) fn is_blank(parts: &[Part]) -> bool {
    parts.iter().all(|part| part.text().is_some_and(|text| text.trim().is_empty()))
}

/// The value of a template's expression or variable.
#[derive(Clone)]
pub(super) enum TemplateValue {
    Unknown(ValueKey),
    Null,
    Bool(bool),
    /// A string, a number or captured markup. Some of its parts may be unknown.
    Text(Rc<[Part]>),
    List(Rc<List>),
}

/// An array, or a map if its items have names.
pub(super) struct List {
    pub items: Vec<Item>,
    key: ValueKey,
    /// 1 if it holds no other list.
    depth: usize,
}

/// An evaluated argument, or an entry of a list.
#[derive(Clone)]
pub(super) struct Item {
    pub name: Option<SmolStr>,
    pub value: TemplateValue,
}

impl Item {
    pub(super) fn positional(value: TemplateValue) -> Self {
        Self { name: None, value }
    }

    pub(super) fn named(name: &str, value: TemplateValue) -> Self {
        Self { name: Some(name.into()), value }
    }
}

/// The value of the first item with this name.
pub(super) fn find_named<'a>(items: &'a [Item], name: &str) -> Option<&'a TemplateValue> {
    items.iter().find(|item| item.name.as_deref() == Some(name)).map(|item| &item.value)
}

/// The variables that arguments set: those with names, and the entries of maps.
pub(super) fn variables_from(items: &[Item]) -> Vec<(SmolStr, TemplateValue)> {
    let mut variables = Vec::new();
    for item in items {
        let entries = match item {
            Item { name: None, value: TemplateValue::List(map) } => map.items.as_slice(),
            _ => std::slice::from_ref(item),
        };
        for entry in entries {
            if let Some(name) = &entry.name {
                variables.push((name.clone(), entry.value.clone()));
            }
        }
    }
    variables
}

/// The key of what is made from `items`. `start` says how it is made.
pub(super) fn key_with_items(start: ValueKey, items: &[Item]) -> ValueKey {
    items.iter().fold(start, |key, item| ValueKey::of((key, &item.name, item.value.key())))
}

impl TemplateValue {
    pub(super) fn text(parts: Vec<Part>) -> Self {
        Self::Text(parts.into())
    }

    pub(super) fn one_part(part: Part) -> Self {
        Self::Text(Rc::new([part]))
    }

    pub(super) fn list(items: Vec<Item>) -> Self {
        let key = key_with_items(ValueKey::of("#list"), &items);
        let depth_of = |item: &Item| match &item.value {
            Self::List(list) => list.depth,
            _ => 0,
        };
        let depth = 1 + items.iter().map(depth_of).max().unwrap_or(0);
        if depth > MAX_LIST_DEPTH { Self::Unknown(key) } else { Self::List(Rc::new(List { items, key, depth })) }
    }

    /// The text, if it is short and all of it is known.
    pub(super) fn literal(&self) -> Option<String> {
        let Self::Text(parts) = self else { return None };
        if parts.len() > MAX_LITERAL_PARTS || parts.iter().map(Part::length).sum::<usize>() > MAX_LITERAL_BYTES {
            return None;
        }
        parts.iter().map(Part::text).collect()
    }

    /// The entries of a list, or else this value alone.
    pub(super) fn entries(&self) -> Vec<Self> {
        match self {
            Self::List(list) => list.items.iter().map(|item| item.value.clone()).collect(),
            other => vec![other.clone()],
        }
    }

    pub(super) fn key(&self) -> ValueKey {
        match self {
            Self::Unknown(key) => *key,
            Self::Null => ValueKey::of("#null"),
            Self::Bool(holds) => ValueKey::of(holds),
            Self::List(list) => list.key,
            Self::Text(parts) => match (self.literal(), &**parts) {
                (Some(text), _) => ValueKey::of(("#literal", text)),
                // Printing an unknown value does not make it another.
                (None, [only]) => only.key(),
                (None, _) => {
                    let first_parts = parts.iter().take(MAX_LITERAL_PARTS);
                    first_parts.fold(ValueKey::of("#text"), |key, part| ValueKey::of((key, part.key())))
                }
            },
        }
    }
}

/// The names that a value gives for a file, in the order in which they are tried.
pub(super) fn file_names(value: &TemplateValue) -> Vec<String> {
    value.entries().iter().filter_map(known_end_of_path).collect()
}

/// A path, or what follows its last unknown part.
fn known_end_of_path(path: &TemplateValue) -> Option<String> {
    let TemplateValue::Text(parts) = path else { return None };
    let start = parts.iter().rposition(|part| part.text().is_none()).map_or(0, |unknown| unknown + 1);
    let end: String = parts[start..].iter().filter_map(Part::text).collect();
    // In `{{ kind }}-card.html`, the unknown part belongs to the file's own name.
    let continues_name = start > 0 && end.starts_with(['.', '-', '_']) && !end.starts_with("../");
    if end.is_empty() || continues_name { None } else { Some(end) }
}
