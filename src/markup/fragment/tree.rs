//! The nodes of the tree. They never change once they are made, so any number of parents can hold one.
//!
//! Each has a *shape*: a fingerprint of all in it that can bear on a verdict. Facts are no part of that, so two uses of
//! a component have one shape even if they test different values.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::facts::{Fact, SubjectId};
use super::start_tag::{StartTag, Styles};
use crate::source::{Fingerprint, Place, SortedSet};

/// A page with one list of global stylesheets.
#[derive(Clone)]
pub(crate) struct Rendering {
    /// Tells it from the application's others, and stays the same across edits of colors.
    pub id: Fingerprint,
    /// The `html` element. It has a `body`.
    pub html: Arc<Element>,
    /// The branches on which the page has these stylesheets. Empty if it always has them.
    pub facts: Vec<Fact>,
}

/// A start tag that all equal ones are replaced by.
pub(crate) struct SharedTag {
    /// Its number among the tags of one application.
    pub id: u32,
    pub written: StartTag,
}

/// Keeps one of each start tag.
#[derive(Default)]
pub(crate) struct Tags(FxHashMap<Fingerprint, Arc<SharedTag>>);

impl Tags {
    pub(crate) fn share(&mut self, written: StartTag) -> Arc<SharedTag> {
        let id = self.0.len() as u32;
        self.0.entry(Fingerprint::of(&written)).or_insert_with(|| Arc::new(SharedTag { id, written })).clone()
    }
}

/// An element with all that it may hold.
#[derive(Clone)]
pub(crate) struct Element {
    pub tag: Arc<SharedTag>,
    /// The start tags around its own text: its own, or those of the components that were handed the text as children.
    pub texts: SmallVec<[Place; 1]>,
    /// The branches that decide its classes, for a reader: `variant="ghost"`, `active`, `!active`.
    pub branches: Option<Arc<[SmolStr]>>,
    /// Whether a file that is being checked has a part in it, and so in all that it holds.
    pub is_wanted: bool,
    pub content: Fragment,
}

/// A list of siblings.
#[derive(Clone, Default)]
pub(crate) struct Fragment {
    items: Option<Arc<Items>>,
    pub shape: Fingerprint,
    /// Whether some element in it, at any depth, is wanted.
    pub has_wanted: bool,
    /// Whether it has an [`Item::GlobalSheet`] at any depth.
    pub has_global_sheet: bool,
    /// Whether an `html` or a `body` element may be among the siblings themselves.
    pub has_document: bool,
    /// How many levels of elements it has.
    pub depth: usize,
}

/// The part of a [`Fragment`] that its copies share.
struct Items {
    list: Vec<Item>,
    /// All that the choices in it test, at any depth, once that has been asked.
    subjects: OnceLock<SortedSet<SubjectId>>,
}

/// An element among some siblings.
#[derive(Clone, Copy)]
pub(crate) struct Sibling<'t> {
    pub element: &'t Arc<Element>,
    pub is_guessed: bool,
    /// Those of the innermost alternative that it is in.
    pub facts: &'t [Fact],
}

/// One entry of a [`Fragment`].
#[derive(Clone)]
pub(crate) enum Item {
    Element(Arc<Element>),
    Choice(Arc<Choice>),
    /// Content that goes to the end of the body.
    Portal(Fragment),
    /// Content that nothing is known to put here, as with a component that nothing is seen to use.
    Guessed(Fragment),
    /// A stylesheet that markup brings, and that applies to the whole page.
    GlobalSheet(Arc<Styles>),
    /// A stylesheet that can reach only the markup that asks for it.
    LocalSheet(Arc<Styles>),
    /// The CSS modules and the scoped blocks of the file at this path.
    LocalSheetsOf(Arc<Path>),
    /// Markup that is counted, as it cannot be judged.
    Skipped(Place, Unjudged),
}

/// What an [`Item::Skipped`] stands for.
#[derive(Clone, Copy, Hash)]
pub(crate) enum Unjudged {
    /// A component that was not evaluated, as the budget was used up.
    OverBudget,
    /// The elements in a string of HTML that only a run could tell.
    UnknownHtml,
}

/// Contents of which exactly one is shown.
pub(crate) struct Choice {
    pub alternatives: Vec<Alternative>,
    pub shape: Fingerprint,
}

/// One branch of a [`Choice`].
#[derive(Clone)]
pub(crate) struct Alternative {
    /// What holds on every way to it.
    pub facts: Vec<Fact>,
    pub content: Fragment,
}

impl<'t> Sibling<'t> {
    /// An element that is there on every branch.
    pub(crate) fn certain(element: &'t Arc<Element>) -> Self {
        Self { element, is_guessed: false, facts: &[] }
    }
}

impl Element {
    /// An element without text or content.
    pub(crate) fn empty(tag: Arc<SharedTag>) -> Self {
        Self { tag, texts: SmallVec::new(), branches: None, is_wanted: false, content: Fragment::default() }
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.tag.written.name == name
    }

    pub(crate) fn with_content(&self, content: Fragment) -> Self {
        Self { content, ..self.clone() }
    }

    pub(crate) fn shape(&self) -> Fingerprint {
        Fingerprint::of(&(self.tag.id, &self.texts, self.is_wanted, self.content.shape))
    }
}

impl Choice {
    pub(crate) fn new(alternatives: Vec<Alternative>) -> Self {
        let shapes = alternatives.iter().map(|alternative| alternative.content.shape);
        Self { shape: shapes.fold(Fingerprint::of(&"choice"), Fingerprint::plus), alternatives }
    }

    /// What its own alternatives have facts about. It is never empty.
    pub(crate) fn subjects(&self) -> SortedSet<SubjectId> {
        let facts = self.alternatives.iter().flat_map(|alternative| &alternative.facts);
        let subjects: Vec<_> = facts.map(|fact| fact.subject).collect();
        SortedSet::new(if subjects.is_empty() { vec![SubjectId::UNNAMED] } else { subjects })
    }
}

impl Item {
    /// The fragments that are directly in it.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Fragment> {
        let (only, alternatives) = match self {
            Self::Element(element) => (Some(&element.content), &[][..]),
            Self::Portal(content) | Self::Guessed(content) => (Some(content), &[][..]),
            Self::Choice(choice) => (None, &choice.alternatives[..]),
            _ => (None, &[][..]),
        };
        only.into_iter().chain(alternatives.iter().map(|alternative| &alternative.content))
    }

    pub(crate) fn shape(&self) -> Fingerprint {
        match self {
            Self::Element(element) => element.shape(),
            Self::Choice(choice) => choice.shape,
            Self::Portal(content) => Fingerprint::of(&("portal", content.shape)),
            Self::Guessed(content) => Fingerprint::of(&("guessed", content.shape)),
            Self::GlobalSheet(styles) | Self::LocalSheet(styles) => Fingerprint::of(styles),
            Self::LocalSheetsOf(path) => Fingerprint::of(&path.as_os_str()),
            Self::Skipped(place, reason) => Fingerprint::of(&(place, reason)),
        }
    }
}

impl Fragment {
    pub(crate) fn new(mut items: Vec<Item>) -> Self {
        let mut fragment = Self::default();
        for item in &items {
            fragment.shape = Fingerprint::of(&(fragment.shape, item.shape()));
            match item {
                Item::Element(element) => {
                    fragment.has_wanted |= element.is_wanted;
                    fragment.has_document |= element.is("html") || element.is("body");
                    fragment.depth = fragment.depth.max(element.content.depth + 1);
                }
                Item::Choice(_) | Item::Guessed(_) => {
                    fragment.has_document |= item.parts().any(|part| part.has_document)
                }
                Item::GlobalSheet(_) => fragment.has_global_sheet = true,
                Item::Skipped(..) => fragment.has_wanted = true,
                Item::Portal(_) | Item::LocalSheet(_) | Item::LocalSheetsOf(_) => {}
            }
            for part in item.parts() {
                fragment.depth = fragment.depth.max(part.depth);
                fragment.has_wanted |= part.has_wanted;
                fragment.has_global_sheet |= part.has_global_sheet;
            }
        }
        if !items.is_empty() {
            items.shrink_to_fit();
            fragment.items = Some(Arc::new(Items { list: items, subjects: OnceLock::new() }));
        }
        fragment
    }

    pub(crate) fn items(&self) -> &[Item] {
        self.items.as_ref().map_or(&[], |items| &items.list)
    }

    /// Its own elements on all branches, side by side, and not those inside them or in portals.
    pub(crate) fn elements(&self) -> Vec<Sibling<'_>> {
        let mut found = Vec::with_capacity(self.items().len());
        self.add_elements(false, &[], &mut found);
        found
    }

    fn add_elements<'t>(&'t self, is_guessed: bool, facts: &'t [Fact], found: &mut Vec<Sibling<'t>>) {
        for item in self.items() {
            match item {
                Item::Element(element) => found.push(Sibling { element, is_guessed, facts }),
                Item::Guessed(content) => content.add_elements(true, facts, found),
                Item::Choice(choice) => {
                    for alternative in &choice.alternatives {
                        alternative.content.add_elements(is_guessed, &alternative.facts, found);
                    }
                }
                _ => {}
            }
        }
    }

    /// The contents of its own portals, on all branches.
    pub(crate) fn portals(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        for item in self.items() {
            match item {
                Item::Portal(content) => found.push(content),
                Item::Choice(_) | Item::Guessed(_) => found.extend(item.parts().flat_map(Self::portals)),
                _ => {}
            }
        }
        found
    }

    /// All that its choices test, at any depth.
    pub(crate) fn subjects(&self) -> SortedSet<SubjectId> {
        let Some(items) = &self.items else { return SortedSet::default() };
        let gather = || {
            let mut sets = Vec::new();
            for item in &items.list {
                if let Item::Choice(choice) = item {
                    sets.push(choice.subjects());
                }
                sets.extend(item.parts().map(Self::subjects));
            }
            SortedSet::union(sets.iter())
        };
        items.subjects.get_or_init(gather).clone()
    }
}
