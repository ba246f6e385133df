//! Collects what a page must have for a selector to match, and what is guessed besides.
//!
//! For `nav > a:hover` that is a part with the tag `a` and the state `hover`, whose parent has the tag `nav`.
//! `assemble` then turns the parts into a document that survives HTML parsing.

use selectors::parser::{Combinator, NthSelectorData};

use super::part::{Part, PartId, Parts, SAMPLE_TEXT};
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, Pseudo, Selector, Switch, Toggles, switch_for};

/// `:nth-child(5000)` gets no witness.
const MOST_SIBLINGS: i32 = 64;

/// The elements that a selector asks for, and those that were guessed. It is not yet valid HTML.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    pub(super) parts: Parts,
    /// The part that holds the text: the selector's subject, or a child that was guessed.
    pub(super) subject: PartId,
    /// Which alternative of each `:is()`, `:where()` and `:has()` is taken.
    alternative: usize,
    /// The most alternatives that any of those lists offers.
    pub(super) alternative_count: usize,
    pub(super) pseudo: Option<Pseudo>,
    /// What the selector asks of the root and the body as its theme.
    pub(super) theme: Toggles,
}

/// One of the two elements that every page has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PageElement {
    Root,
    Body,
}

impl Sketch {
    /// `theme` is what [`theme_toggles`](crate::tree::theme_toggles) gives for the selector. `alternative` picks one
    /// selector of each list such as `:is()`.
    pub(crate) fn new(selector: &Selector, theme: &Toggles, alternative: usize) -> Self {
        let mut sketch = Self {
            parts: Parts::new(),
            subject: Parts::FIRST_SUBJECT,
            alternative,
            alternative_count: 1,
            pseudo: None,
            theme: theme.clone(),
        };
        sketch.require(sketch.subject, selector);
        sketch
    }

    /// The classes of the subject.
    pub(super) fn classes(&self) -> &[Name] {
        &self.parts[self.subject].classes
    }

    /// The classes of the outermost element that the selector asks for inside the body.
    pub(super) fn outer_classes(&self) -> &[Name] {
        &self.parts[self.outermost()].classes
    }

    /// Whether any part has a class.
    pub(super) fn has_class(&self, class: &Name) -> bool {
        self.parts.all().iter().any(|part| part.classes.contains(class))
    }

    /// The outermost of the subject and its ancestors that is neither the root nor the body, or else the subject.
    fn outermost(&self) -> PartId {
        let ancestors = self.parts.lineage(self.subject).skip(1);
        ancestors.take_while(|&at| self.page_element(at).is_none()).last().unwrap_or(self.subject)
    }

    /// Whether a part is the root or the body, by name or because it only carries the theme.
    pub(super) fn page_element(&self, at: PartId) -> Option<PageElement> {
        let part = &self.parts[at];
        match part.tag.as_deref() {
            Some("body") => Some(PageElement::Body),
            Some("html") => Some(PageElement::Root),
            None if part.is_root || self.only_carries_theme(part) => Some(PageElement::Root),
            _ => None,
        }
    }

    /// Whether a part is like the `.dark` in `.dark .card`.
    fn only_carries_theme(&self, part: &Part) -> bool {
        if self.theme.is_empty() || part.parent.is_some() || part.is_blank() || part.id.is_some() {
            return false;
        }
        let is_theme = |switch: Switch| self.theme.iter().any(|toggle| toggle.switch == switch);
        part.classes.iter().all(|class| is_theme(Switch::Class(class.clone(), true)))
            && part
                .attributes
                .iter()
                .all(|(name, value)| is_theme(Switch::Attribute(name.clone(), Some(value.clone()))))
    }
}

/// What can be added to a sketch.
impl Sketch {
    /// Gives each element the classes that its own are composed of, in a CSS module.
    pub(super) fn compose(&mut self, composed: &NameMap<Vec<Name>>) {
        if composed.is_empty() {
            return;
        }
        for part in self.parts.all_mut() {
            // The list grows meanwhile, as an added class may be composed too.
            let mut next = 0;
            while let Some(class) = part.classes.get(next) {
                for further in composed.get(class).into_iter().flatten() {
                    if !part.classes.contains(further) {
                        part.classes.push(further.clone());
                    }
                }
                next += 1;
            }
        }
    }

    /// Guesses that the outermost element with the class `known` also has `class`.
    pub(super) fn add_class_beside(&mut self, known: &Name, class: &Name) {
        let holders = self.parts.lineage(self.subject).filter(|&at| self.parts[at].classes.contains(known));
        let Some(holder) = holders.last() else { return };
        let classes = &mut self.parts[holder].classes;
        // Authors write `btn btn-primary`, with the base first.
        if known.starts_with(class.as_str()) {
            classes.insert(0, class.clone());
        } else {
            classes.push(class.clone());
        }
    }

    /// Makes `selector` match the innermost element with the class `known` too.
    pub(super) fn require_of(&mut self, known: &Name, selector: &Selector) {
        let holder = self.parts.lineage(self.subject).find(|&at| self.parts[at].classes.contains(known));
        if let Some(holder) = holder {
            self.require(holder, selector);
        }
    }

    /// Guesses that all that is inside the body lies in an element with these classes.
    pub(super) fn wrap(&mut self, classes: &[Name]) {
        self.insert_above(self.outermost(), Part { classes: classes.into(), is_guess: true, ..Part::default() });
    }

    /// Guesses that the subject lies directly in `<pre><code>`, which both have `class`. `None` if the selector has such
    /// a block already.
    pub(super) fn put_in_code_block(&mut self, class: Option<&str>) -> Option<()> {
        let is_block = |part: &Part| {
            part.tag.as_deref().is_some_and(|tag| tag == "pre" || tag == "code")
                || part.classes.iter().any(|own| Some(own.as_str()) == class)
        };
        if self.parts.lineage(self.subject).any(|at| is_block(&self.parts[at])) {
            return None;
        }
        for tag in ["pre", "code"] {
            let classes = class.into_iter().map(Name::from).collect();
            self.insert_above(self.subject, Part { tag: Some(tag.into()), classes, is_guess: true, ..Part::default() });
        }
        Some(())
    }

    fn insert_above(&mut self, inner: PartId, part: Part) {
        let parent = self.parts[inner].parent;
        let wrapper = self.parts.add(Part { parent, ..part });
        if let Some(parent) = parent {
            for child in &mut self.parts[parent].children {
                if *child == inner {
                    *child = wrapper;
                }
            }
        }
        self.parts.append_child(wrapper, inner);
    }

    /// Whether the selector names the root or the body.
    pub(super) fn reaches_page(&self) -> bool {
        self.page_element(self.parts.top_of(self.subject)).is_some()
    }

    /// Guesses that it all lies in what `outer` matches. The sketch must not reach the page.
    pub(super) fn put_inside(&mut self, outer: &Selector) {
        let known_count = self.parts.all().len();
        let parent = self.parts.ensure_parent(self.parts.top_of(self.subject));
        self.require(parent, outer);
        for part in &mut self.parts.all_mut()[known_count..] {
            part.is_guess = true;
        }
    }

    /// Guesses that the text lies in a child with this tag.
    pub(super) fn add_child(&mut self, tag: &str) {
        let child = self.parts.add(Part { tag: Some(tag.into()), is_guess: true, ..Part::default() });
        self.parts.append_child(self.subject, child);
        self.subject = child;
    }

    /// Guesses that the subject is a field that shows its placeholder.
    pub(super) fn add_placeholder(&mut self) {
        self.parts[self.subject].default_attribute("placeholder", SAMPLE_TEXT);
        self.pseudo = Some(Pseudo::Placeholder);
    }
}

/// Making selectors match. It only tries: the caller matches the selector against the finished witness.
impl Sketch {
    /// Makes `selector` match a part.
    fn require(&mut self, at: PartId, selector: &Selector) {
        self.require_relative(at, selector, None);
    }

    /// Goes through `selector` from right to left. For one in `:has()`, `anchor` is the part that it is relative to.
    fn require_relative(&mut self, mut at: PartId, selector: &Selector, anchor: Option<PartId>) {
        let mut components = selector.iter_raw_match_order().peekable();
        while let Some(component) = components.next() {
            let Component::Combinator(combinator) = *component else {
                self.require_simple(at, component);
                continue;
            };
            if let (Some(anchor), Some(Component::RelativeSelectorAnchor)) = (anchor, components.peek()) {
                let top = self.parts.top_of(at);
                let parent = if combinator.is_sibling() { self.parts.ensure_parent(anchor) } else { anchor };
                self.parts.append_child(parent, top);
                return;
            }
            at = self.left_of(at, combinator);
            self.parts[at].is_filler = false;
        }
    }

    /// The part for the compound on the left of a combinator, given the part for the one on its right.
    fn left_of(&mut self, right: PartId, combinator: Combinator) -> PartId {
        match combinator {
            Combinator::Child => self.parts.ensure_parent(right),
            Combinator::Descendant => {
                let top = self.parts.top_of(right);
                if top != right && self.parts[top].is_filler { top } else { self.parts.ensure_parent(top) }
            }
            Combinator::NextSibling | Combinator::LaterSibling => {
                let parent = self.parts.ensure_parent(right);
                let sibling = self.parts.add(Part::default());
                self.parts.prepend_child(parent, sibling);
                sibling
            }
            _ => right,
        }
    }

    /// This sketch's choice from a list of selectors.
    fn pick<'a, T>(&mut self, alternatives: &'a [T]) -> Option<&'a T> {
        self.alternative_count = self.alternative_count.max(alternatives.len());
        alternatives.get(self.alternative % alternatives.len().max(1))
    }

    /// Makes one simple selector match a part.
    fn require_simple(&mut self, at: PartId, component: &Component) {
        let part = &mut self.parts[at];
        match component {
            Component::LocalName(tag) => part.tag = Some(tag.lower_name.clone()),
            Component::ID(id) => part.id = Some(id.clone()),
            Component::Root | Component::Scope | Component::ParentSelector => part.is_root = true,
            Component::Empty => part.is_empty = true,
            Component::Nth(nth) => *part.siblings_for(nth) = first_matching_index(nth) - 1,
            Component::NthOf(nth) => {
                if let Some(inner) = nth.selectors().first() {
                    self.require(at, inner);
                }
            }
            Component::Is(list) | Component::Where(list) => {
                if let Some(inner) = self.pick(list.slice()) {
                    self.require(at, inner);
                }
            }
            Component::Has(list) => {
                if let Some(relative) = self.pick(list) {
                    let inner = self.parts.add(Part::default());
                    self.require_relative(inner, &relative.selector, Some(at));
                }
            }
            Component::Negation(list) => {
                for inner in list.slice().iter().filter(|inner| inner.len() == 1).flat_map(Selector::iter) {
                    self.avoid(at, inner);
                }
            }
            Component::NonTSPseudoClass(class) => part.require_pseudo_class(class),
            Component::PseudoElement(element) => {
                self.pseudo = Some(element.kind);
                match element.kind {
                    Pseudo::Placeholder => part.suggest_element("input", "placeholder", SAMPLE_TEXT),
                    Pseudo::FileButton => part.suggest_element("input", "type", "file"),
                    _ => {}
                }
            }
            _ => match switch_for(component) {
                Some(Switch::Class(name, _)) if !part.classes.contains(&name) => part.classes.push(name),
                Some(Switch::Attribute(name, Some(value))) => part.require_attribute(&name, &value),
                _ => {}
            },
        }
    }

    /// Keeps one simple selector from matching a part. Most do not match a bare element; these need something added.
    fn avoid(&mut self, at: PartId, component: &Component) {
        let part = &mut self.parts[at];
        match component {
            Component::Nth(nth) if nth.an_plus_b.matches_index(1) => {
                let siblings = part.siblings_for(nth);
                *siblings = (*siblings).max(1);
            }
            Component::Negation(list) => {
                if let Some(inner) = list.slice().first() {
                    self.require(at, inner);
                }
            }
            _ => {
                if matches!(switch_for(component), Some(Switch::Attribute(name, _)) if name.as_str() == "href") {
                    part.has_no_address = true;
                }
            }
        }
    }
}

/// The first position among its siblings, counted from 1, at which an element matches.
fn first_matching_index(nth: &NthSelectorData) -> usize {
    (1..=MOST_SIBLINGS).find(|&index| nth.an_plus_b.matches_index(index)).unwrap_or(1) as usize
}
