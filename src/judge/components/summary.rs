//! What is in a fragment on any of its branches, as far as that can be told without putting it anywhere.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::cascade::{ContextIndex, HasArguments, SubjectKeys, TagProfile};
use crate::judge::controls::{is_button, may_have_marks, takes_focus};
use crate::judge::exemptions::is_marked_disabled;
use crate::judge::link_runs::is_link;
use crate::judge::page::Judged;
use crate::load::{ComponentTrees, Loaded};
use crate::markup::fragment::{Element, Fragment, Item, SharedTag};
use crate::source::{Fingerprint, SortedSet};
use crate::syntax::Name;
use crate::tree::{Document, ElementId};

bitflags::bitflags! {
    /// The kinds of things that are in a fragment. All but the first leave out what is in portals.
    #[derive(Clone, Copy, Default)]
    pub(super) struct Holds: u8 {
        /// A portal, or a component that was not evaluated.
        const DETACHED = 1;
        /// A wanted element that may have something to judge.
        const WORK = 1 << 1;
        /// A choice between elements.
        const CHOICE = 1 << 2;
        const DISPLACED = 1 << 3;
        const LABEL = 1 << 4;
        /// A disabled control that a label may belong to.
        const DISABLED = 1 << 5;
    }
}

/// What some elements and all their descendants add up to.
#[derive(Default)]
pub(super) struct Summary {
    pub holds: Holds,
    pub subject_keys: SubjectKeys,
    /// Those of the outermost elements alone.
    pub outer_keys: SubjectKeys,
    /// The arguments of `:has()` that one of them could have a part in.
    pub arguments: HasArguments,
    /// How many they are, with those of all branches.
    pub size: usize,
    /// The classes named like themes that they have on every branch.
    pub themes: SortedSet<Name>,
}

/// What is known of one start tag.
pub(super) struct Tag {
    /// Its element in the list of start tags.
    pub listed: ElementId,
    pub profile: TagProfile,
    /// Whether it is judged by all that it holds, as a button is by its icon.
    pub needs_content: bool,
    /// Whether it has a class that no loaded rule names, while some stylesheet did not load.
    pub has_unknown_class: bool,
    /// Stands for its classes that a script puts together, which Tailwind may not have generated.
    pub built_classes: Option<Fingerprint>,
    /// Whether it may have something to judge even without text of its own.
    is_always_judged: bool,
    own: Summary,
}

/// Works out the summaries for one cascade, and keeps them.
pub(super) struct Summaries<'s, 'a> {
    pub index: &'s ContextIndex<'a>,
    trees: &'s ComponentTrees,
    /// The list of start tags.
    list: &'s Document,
    loaded: &'s Loaded,
    judged: Judged,
    may_lack_styles: bool,
    has_utilities: bool,
    tags: FxHashMap<u32, Rc<Tag>>,
    /// Those of elements and of fragments, by their shapes.
    known: FxHashMap<Fingerprint, Rc<Summary>>,
}

impl<'s, 'a> Summaries<'s, 'a> {
    pub(super) fn new(
        index: &'s ContextIndex<'a>,
        trees: &'s ComponentTrees,
        list: &'s Document,
        loaded: &'s Loaded,
        judged: Judged,
    ) -> Self {
        let may_lack_styles = loaded.lacks_styles || !loaded.has_rules();
        let has_utilities = loaded.own.iter().any(|file| file.source.utilities().is_some());
        let (tags, known) = Default::default();
        Self { index, trees, list, loaded, judged, may_lack_styles, has_utilities, tags, known }
    }

    pub(super) fn tag(&mut self, element: &Element) -> Rc<Tag> {
        if let Some(known) = self.tags.get(&element.tag.id) {
            return known.clone();
        }
        let tag = Rc::new(self.new_tag(&element.tag));
        self.tags.insert(element.tag.id, tag.clone());
        tag
    }

    fn new_tag(&self, tag: &SharedTag) -> Tag {
        let listed = self.trees.elements[&tag.id];
        let element = &self.list[listed];
        let profile = self.index.profile(element, listed);
        let mut holds = Holds::empty();
        holds.set(Holds::DISPLACED, profile.may_be_displaced);
        holds.set(Holds::LABEL, element.is("label"));
        holds.set(Holds::DISABLED, is_marked_disabled(element) && (element.id.is_some() || !element.is("button")));
        let is_theme = |class: &&Name| self.loaded.cascade.is_theme_class(class);
        let themes = SortedSet::new(element.classes.iter().filter(is_theme).cloned().collect());
        let own = Summary {
            holds,
            subject_keys: profile.subject_keys.clone(),
            outer_keys: profile.subject_keys.clone(),
            arguments: profile.in_arguments,
            size: 1,
            themes,
        };

        let name = element.name.as_str();
        let (is_always_judged, needs_content) = match self.judged {
            Judged::Text => {
                let is_embedded = matches!(name, "math" | "template");
                let shows_text = matches!(name, "input" | "textarea" | "select" | "li" | "iframe");
                (is_embedded || shows_text || profile.may_generate_text, is_embedded || name == "colgroup")
            }
            Judged::Controls => (may_have_marks(element), is_button(element)),
            Judged::ForcedFocus => (takes_focus(element), false),
            Judged::Links => (is_link(element), false),
        };
        let classes = if self.has_utilities { &tag.written.classes[..] } else { &[] };
        let built = classes.iter().filter(|class| class.module.is_none() && class.place.text() != class.name);
        Tag {
            listed,
            profile,
            needs_content,
            has_unknown_class: self.may_lack_styles
                && element.classes.iter().any(|class| !self.loaded.names_class(class)),
            built_classes: built.map(|class| Fingerprint::of(&class.name)).reduce(Fingerprint::plus),
            is_always_judged,
            own,
        }
    }

    /// Whether the element itself may have something to judge.
    pub(super) fn is_judged(&mut self, element: &Element) -> bool {
        let has_text = self.judged == Judged::Text && !element.texts.is_empty();
        element.is_wanted && (has_text || self.tag(element).is_always_judged)
    }

    /// Of an element with all that it holds.
    pub(super) fn of_element(&mut self, element: &Element) -> Rc<Summary> {
        let shape = element.shape();
        if let Some(known) = self.known.get(&shape) {
            return known.clone();
        }
        let (tag, content) = (self.tag(element), self.of_fragment(&element.content));
        let mut summary = Summary::sum([&tag.own, &*content].into_iter());
        summary.outer_keys = tag.own.outer_keys.clone();
        if self.is_judged(element) {
            summary.holds |= Holds::WORK;
        }
        self.known.entry(shape).or_insert(Rc::new(summary)).clone()
    }

    pub(super) fn of_fragment(&mut self, fragment: &Fragment) -> Rc<Summary> {
        if let [only] = fragment.items() {
            return self.of_item(only);
        }
        if let Some(known) = self.known.get(&fragment.shape) {
            return known.clone();
        }
        let parts: Vec<_> = fragment.items().iter().map(|item| self.of_item(item)).collect();
        let summary = Rc::new(Summary::sum(parts.iter().map(Rc::as_ref)));
        self.known.entry(fragment.shape).or_insert(summary).clone()
    }

    pub(super) fn of_item(&mut self, item: &Item) -> Rc<Summary> {
        match item {
            Item::Element(element) => self.of_element(element),
            Item::Guessed(content) => self.of_fragment(content),
            Item::Choice(choice) => {
                if let Some(known) = self.known.get(&choice.shape) {
                    return known.clone();
                }
                let parts: Vec<_> = item.parts().map(|part| self.of_fragment(part)).collect();
                self.known.entry(choice.shape).or_insert(Rc::new(Summary::one_of(&parts))).clone()
            }
            Item::Portal(content) => {
                let arguments = self.of_fragment(content).arguments;
                Rc::new(Summary { holds: Holds::DETACHED, arguments, ..Summary::default() })
            }
            Item::Skipped(..) => Rc::new(Summary { holds: Holds::DETACHED, ..Summary::default() }),
            Item::GlobalSheet(_) | Item::LocalSheet(_) | Item::LocalSheetsOf(_) => Rc::default(),
        }
    }
}

impl Summary {
    fn sum<'p>(parts: impl Iterator<Item = &'p Self> + Clone) -> Self {
        let mut sum = Self {
            subject_keys: SortedSet::union(parts.clone().map(|part| &part.subject_keys)),
            outer_keys: SortedSet::union(parts.clone().map(|part| &part.outer_keys)),
            themes: SortedSet::union(parts.clone().map(|part| &part.themes)),
            ..Self::default()
        };
        for part in parts {
            sum.holds |= part.holds;
            sum.arguments |= part.arguments;
            sum.size = sum.size.saturating_add(part.size);
        }
        sum
    }

    fn one_of(alternatives: &[Rc<Self>]) -> Self {
        let mut sum = Self::sum(alternatives.iter().map(Rc::as_ref));
        let is_always_there = |theme: &&Name| alternatives.iter().all(|one| one.themes.contains(theme));
        sum.themes = SortedSet::new(sum.themes.items().iter().filter(is_always_there).cloned().collect());
        if sum.size > 0 {
            sum.holds |= Holds::CHOICE;
        }
        sum
    }
}
