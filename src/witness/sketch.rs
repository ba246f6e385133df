//! Builds the smallest page on which a selector matches.
//!
//! A [`Sketch`] collects what the selector asks for, to which callers may add their guesses.
//! [`Sketch::finish`] turns it into a document that survives HTML parsing.

use selectors::parser::{Combinator, NthSelectorData};
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::syntax::{Name, NameMap};
use crate::tree::content_model::{closes, is_svg, may_be_child, required_child, required_parent};
use crate::tree::{
    Component, Document, Element, ElementId, Pseudo, PseudoClass, ROOT, Selector, States, Switch, Toggle, Toggles,
    is_aria_state, switch_for,
};

const HTML: usize = 0;
const BODY: usize = 1;
/// `:nth-child(5000)` gets no witness.
const MOST_SIBLINGS: i32 = 64;

#[derive(Clone, Debug, Default)]
struct Part {
    tag: Option<Name>,
    /// The tag to take if the selector names none.
    likely_tag: Option<&'static str>,
    id: Option<Name>,
    classes: SmallVec<[Name; 2]>,
    attributes: Vec<(Name, SmolStr)>,
    states: States,
    parent: Option<usize>,
    children: SmallVec<[usize; 2]>,
    /// How many siblings it needs before and after it.
    siblings: [usize; 2],
    is_root: bool,
    is_empty: bool,
    has_no_address: bool,
    /// Stands only to give siblings a parent, or was added by a guess.
    is_filler: bool,
    is_guess: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    parts: Vec<Part>,
    subject: usize,
    /// Which alternative of each `:is()` to take, and the most that any offers.
    variant: usize,
    pub variants: usize,
    pub pseudo: Option<Pseudo>,
    /// What the selector asks of the root and the body as its theme.
    theme: Toggles,
}

#[derive(Debug)]
pub(crate) struct Witness {
    pub document: Document,
    /// The element that the selector matches, and the one that holds the text.
    pub subject: ElementId,
    pub text: ElementId,
    pub toggles: Toggles,
    /// The elements that no selector asked for.
    pub guessed: SmallVec<[ElementId; 2]>,
}

impl Part {
    fn set(&mut self, name: &str, value: &str) {
        if !self.attributes.iter().any(|(own, _)| own.as_str() == name) {
            self.attributes.push((name.into(), value.into()));
        }
    }

    fn suggest(&mut self, tag: &'static str, attribute: Option<(&str, &str)>) {
        self.likely_tag = self.likely_tag.or(Some(tag));
        attribute.into_iter().for_each(|(name, value)| self.set(name, value));
    }

    fn is_blank(&self) -> bool {
        self.tag.is_none()
            && self.likely_tag.is_none()
            && self.id.is_none()
            && self.classes.is_empty()
            && self.attributes.is_empty()
    }
}

impl Sketch {
    /// `theme` is what [`theme_toggles`](crate::tree::theme_toggles) gives for the selector.
    pub(crate) fn new(selector: &Selector, theme: &Toggles, variant: usize) -> Self {
        let mut sketch = Self {
            parts: vec![Part::default(); 3],
            subject: 2,
            variant,
            variants: 1,
            pseudo: None,
            theme: theme.clone(),
        };
        sketch.apply(selector, 2, None);
        sketch
    }

    /// Gives each element the classes that its own are composed of.
    pub(super) fn compose(&mut self, composed: &NameMap<Vec<Name>>) {
        for classes in self.parts.iter_mut().filter(|_| !composed.is_empty()).map(|part| &mut part.classes) {
            let mut next = 0;
            while let Some(class) = classes.get(next) {
                for further in composed.get(class).into_iter().flatten() {
                    classes.extend((!classes.contains(further)).then(|| further.clone()));
                }
                next += 1;
            }
        }
    }

    /// The classes of the subject.
    pub(crate) fn classes(&self) -> &[Name] {
        &self.parts[self.subject].classes
    }

    /// The classes of the outermost element that the selector asks for.
    pub(crate) fn outer_classes(&self) -> &[Name] {
        &self.parts[self.outermost()].classes
    }

    pub(crate) fn has_class(&self, class: &Name) -> bool {
        self.parts.iter().any(|part| part.classes.contains(class))
    }

    /// Guesses that the outermost element with the class `known` also has `class`.
    pub(crate) fn add_class_beside(&mut self, known: &Name, class: &Name) {
        if let Some(holder) = self.lineage(self.subject).filter(|&at| self.parts[at].classes.contains(known)).last() {
            let classes = &mut self.parts[holder].classes;
            classes.insert(if known.starts_with(class.as_str()) { 0 } else { classes.len() }, class.clone());
        }
    }

    /// Makes `selector` match the innermost element with the class `known` too.
    pub(crate) fn require_of(&mut self, known: &Name, selector: &Selector) {
        let holder = self.lineage(self.subject).find(|&at| self.parts[at].classes.contains(known));
        if let Some(holder) = holder {
            self.apply(selector, holder, None);
        }
    }

    /// Guesses that all of it lies in an element with these classes.
    pub(crate) fn wrap(&mut self, classes: &[Name]) {
        let inner = self.outermost();
        let wrapper = self.add(Part { classes: classes.into(), is_guess: true, ..Part::default() });
        if let Some(page) = self.parts[inner].parent {
            self.parts[wrapper].parent = Some(page);
            self.parts[page].children.iter_mut().filter(|child| **child == inner).for_each(|child| *child = wrapper);
        }
        self.adopt(wrapper, inner, false);
    }

    /// Guesses that the subject, which has no parent yet, lies in what `outer` matches.
    pub(crate) fn put_inside(&mut self, outer: &Selector) {
        let (known, parent) = (self.parts.len(), self.parent_of(self.subject));
        self.apply(outer, parent, None);
        self.parts[known..].iter_mut().for_each(|part| part.is_guess = true);
    }

    /// Guesses that the text lies in a child with this tag.
    pub(crate) fn add_child(&mut self, tag: &str) {
        let child = self.add(Part { tag: Some(tag.into()), is_guess: true, ..Part::default() });
        self.adopt(self.subject, child, false);
        self.subject = child;
    }

    /// Guesses that the subject is a field that shows its placeholder.
    pub(crate) fn add_placeholder(&mut self) {
        self.parts[self.subject].set("placeholder", "Text");
        self.pseudo = Some(Pseudo::Placeholder);
    }

    fn lineage(&self, part: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(part), |&at| self.parts[at].parent)
    }

    fn outermost(&self) -> usize {
        self.lineage(self.subject)
            .take_while(|&at| at == self.subject || self.page_role(at).is_none())
            .last()
            .unwrap_or(self.subject)
    }

    fn add(&mut self, part: Part) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn adopt(&mut self, parent: usize, child: usize, first: bool) {
        self.parts[child].parent = Some(parent);
        let children = &mut self.parts[parent].children;
        children.insert(if first { 0 } else { children.len() }, child);
    }

    fn parent_of(&mut self, part: usize) -> usize {
        self.parts[part].parent.unwrap_or_else(|| {
            let parent = self.add(Part { is_filler: true, ..Part::default() });
            self.adopt(parent, part, false);
            parent
        })
    }

    /// Makes `selector` match `part`. For `:has()`, `anchor` is the element that it is relative to.
    fn apply(&mut self, selector: &Selector, mut part: usize, anchor: Option<usize>) {
        let mut components = selector.iter_raw_match_order().peekable();
        while let Some(component) = components.next() {
            let Component::Combinator(combinator) = component else {
                self.constrain(part, component);
                continue;
            };
            if let (Some(anchor), Some(Component::RelativeSelectorAnchor)) = (anchor, components.peek()) {
                let top = self.lineage(part).last().unwrap_or(part);
                let parent = if combinator.is_sibling() { self.parent_of(anchor) } else { anchor };
                return self.adopt(parent, top, false);
            }
            part = match combinator {
                Combinator::Child => self.parent_of(part),
                Combinator::Descendant => {
                    let top = self.lineage(part).last().unwrap_or(part);
                    if top != part && self.parts[top].is_filler { top } else { self.parent_of(top) }
                }
                Combinator::NextSibling | Combinator::LaterSibling => {
                    let (parent, sibling) = (self.parent_of(part), self.add(Part::default()));
                    self.adopt(parent, sibling, true);
                    sibling
                }
                _ => part,
            };
            self.parts[part].is_filler = false;
        }
    }

    fn pick<'a, T>(&mut self, alternatives: &'a [T]) -> Option<&'a T> {
        self.variants = self.variants.max(alternatives.len());
        alternatives.get(self.variant % alternatives.len().max(1))
    }

    fn constrain(&mut self, at: usize, component: &Component) {
        let part = &mut self.parts[at];
        match component {
            Component::LocalName(tag) => part.tag = Some(tag.lower_name.clone()),
            Component::ID(id) => part.id = Some(id.clone()),
            Component::Root | Component::Scope | Component::ParentSelector => part.is_root = true,
            Component::Empty => part.is_empty = true,
            Component::Nth(nth) => part.siblings[usize::from(nth.ty.is_from_end())] = first_index(nth) - 1,
            Component::NthOf(nth) => nth.selectors().iter().take(1).for_each(|inner| self.apply(inner, at, None)),
            Component::Is(list) | Component::Where(list) => {
                self.pick(list.slice()).into_iter().for_each(|inner| self.apply(inner, at, None));
            }
            Component::Has(list) => {
                if let Some(relative) = self.pick(list) {
                    let inner = self.add(Part::default());
                    self.apply(&relative.selector, inner, Some(at));
                }
            }
            Component::Negation(list) => list
                .slice()
                .iter()
                .filter(|inner| inner.len() == 1)
                .flat_map(Selector::iter)
                .for_each(|inner| self.avoid(at, inner)),
            Component::NonTSPseudoClass(class) => require_pseudo_class(part, class),
            Component::PseudoElement(element) => {
                self.pseudo = Some(element.kind);
                match element.kind {
                    Pseudo::Placeholder => part.suggest("input", Some(("placeholder", "Text"))),
                    Pseudo::FileButton => part.suggest("input", Some(("type", "file"))),
                    _ => {}
                }
            }
            _ => match switch_for(component) {
                Some(Switch::Class(name, _)) if !part.classes.contains(&name) => part.classes.push(name),
                Some(Switch::Attribute(name, Some(value))) => require_attribute(part, &name, &value),
                _ => {}
            },
        }
    }

    /// Most negations hold on a bare element; these need something added.
    fn avoid(&mut self, at: usize, component: &Component) {
        let part = &mut self.parts[at];
        match component {
            Component::Nth(nth) if nth.an_plus_b.matches_index(1) => {
                let side = usize::from(nth.ty.is_from_end());
                part.siblings[side] = part.siblings[side].max(1);
            }
            Component::Negation(list) => list.slice().iter().take(1).for_each(|inner| self.apply(inner, at, None)),
            _ => {
                part.has_no_address |=
                    matches!(switch_for(component), Some(Switch::Attribute(name, _)) if name.as_str() == "href")
            }
        }
    }

    /// Whether a part is the root or the body, by name or because it only carries the theme.
    fn page_role(&self, at: usize) -> Option<usize> {
        let part = &self.parts[at];
        let is_hook = |switch: Switch| self.theme.iter().any(|toggle| toggle.switch == switch);
        let carries_theme = || {
            !part.is_blank()
                && part.id.is_none()
                && part.classes.iter().all(|class| is_hook(Switch::Class(class.clone(), true)))
                && part
                    .attributes
                    .iter()
                    .all(|(name, value)| is_hook(Switch::Attribute(name.clone(), Some(value.clone()))))
        };
        match part.tag.as_deref() {
            Some("body") => Some(BODY),
            Some("html") => Some(HTML),
            None if part.is_root || !self.theme.is_empty() && part.parent.is_none() && carries_theme() => Some(HTML),
            _ => None,
        }
    }

    /// `None` if HTML cannot hold such a tree.
    pub(crate) fn finish(&self) -> Option<Witness> {
        let document =
            Document { elements: Vec::with_capacity(self.parts.len()), is_witness: true, ..Document::default() };
        let mut witness =
            Witness { document, subject: ROOT, text: ROOT, toggles: self.theme.clone(), guessed: SmallVec::new() };
        let top = self.lineage(self.subject).last()?;
        let named =
            |role: usize| self.lineage(self.subject).find(|&at| self.page_role(at) == Some(role)).unwrap_or(role);
        let pages = [named(HTML), named(BODY)];
        for (at, tag, parent) in [(pages[0], "html", None), (pages[1], "body", Some(ROOT))] {
            self.emit(at, tag, parent, &mut witness);
        }
        let body = witness.document.body?;
        let in_body = pages.iter().flat_map(|&page| &self.parts[page].children).chain([&top]);
        for &part in in_body.filter(|part| !pages.contains(part)) {
            self.place(part, body, &mut witness)?;
        }
        witness.text = witness.subject.max(body);
        while let Some(tag) = required_child(&witness.document[witness.text].name) {
            let first = witness.document[witness.text].first_child;
            witness.text = first.unwrap_or_else(|| witness.document.append(Some(witness.text), bare(tag)));
        }
        witness.document.elements[witness.text].has_text_node = !self.parts[self.subject].is_empty;
        witness.document.elements[witness.text].has_words = !self.parts[self.subject].is_empty;
        Some(witness)
    }

    fn place(&self, at: usize, mut parent: ElementId, witness: &mut Witness) -> Option<()> {
        let part = &self.parts[at];
        let document = &mut witness.document;
        let is_inline = document.lineage(parent).any(|id| document[id].is("p"));
        let needed_by_child =
            || part.children.iter().find_map(|&child| required_parent(self.parts[child].tag.as_deref()?));
        let in_table = required_child(&document[parent].name);
        let tag = (part.tag.as_deref().or(part.likely_tag))
            .or_else(|| in_table.filter(|_| part.is_blank()).or_else(needed_by_child))
            .unwrap_or(if is_inline { "span" } else { "div" });
        let mut bridge = SmallVec::<[&str; 4]>::new();
        let mut inner = tag;
        while let Some(outer) = required_parent(inner).filter(|_| !may_be_child(&document[parent].name, inner)) {
            bridge.push(outer);
            inner = outer;
        }
        while !may_be_child(&document[parent].name, inner) {
            parent = document.append(Some(parent), bare(required_child(&document[parent].name)?));
        }
        if closes(&document[parent].name, inner, true) && inner == "li" {
            bridge.push("ul");
        }
        for outer in bridge.into_iter().rev() {
            parent = document.append(Some(parent), bare(outer));
        }
        if matches!(tag, "html" | "body" | "head")
            || document.lineage(parent).any(|id| closes(&document[id].name, tag, id == parent))
        {
            return None;
        }
        for _ in document.children(parent).count()..part.siblings[0] {
            document.append(Some(parent), bare(tag));
        }
        let id = self.emit(at, tag, Some(parent), witness);
        part.children.iter().try_for_each(|&child| self.place(child, id, witness))?;
        for _ in 0..part.siblings[1] {
            witness.document.append(Some(parent), bare(tag));
        }
        Some(())
    }

    fn emit(&self, at: usize, tag: &str, parent: Option<ElementId>, witness: &mut Witness) -> ElementId {
        let id = witness.document.elements.len();
        // The root and the body of most witnesses.
        if at != self.subject
            && parent.is_none_or(|parent| parent == ROOT)
            && self.parts[at].is_blank()
            && self.parts[at].states.is_empty()
        {
            return witness.document.append(parent, bare(tag));
        }
        let mut part = self.parts[at].clone();
        if tag == "a" && !part.has_no_address {
            part.set("href", "#");
        }
        if tag == "dialog" || tag == "details" && at != self.subject {
            part.set("open", "");
        }
        if part.states.intersects(States::CHECKED | States::INDETERMINATE) && tag == "input" {
            part.set("type", "checkbox");
        }
        // Themes and states are toggles, so that other themes and states can be tried on the same tree.
        let is_toggled =
            |switch: Switch| self.theme.iter().any(|toggle| toggle.element == id && toggle.switch == switch);
        part.classes.retain(|class| !is_toggled(Switch::Class(class.clone(), true)));
        part.attributes.retain(|(name, value)| {
            let switch = Switch::Attribute(name.clone(), Some(value.clone()));
            witness.toggles.extend(is_aria_state(name).then(|| Toggle { element: id, switch: switch.clone() }));
            !is_aria_state(name) && !is_toggled(switch)
        });
        if !part.states.is_empty() {
            witness.toggles.push(Toggle { element: id, switch: Switch::State(part.states) });
        }
        witness.guessed.extend(part.is_guess.then_some(id));
        if at == self.subject {
            witness.subject = id;
        }
        let mut attributes = part.attributes;
        attributes.extend(part.id.iter().map(|own| ("id".into(), own.as_str().into())));
        if !part.classes.is_empty() {
            let joined = part.classes.iter().flat_map(|class| [" ", class.as_str()]).skip(1).collect();
            attributes.insert(0, ("class".into(), joined));
        }
        let is_foreign = is_svg(tag) || parent.is_some_and(|parent| witness.document[parent].is_foreign);
        witness
            .document
            .append(parent, Element { id: part.id, classes: part.classes, attributes, is_foreign, ..bare(tag) })
    }
}

fn bare(tag: &str) -> Element {
    Element { name: tag.into(), ..Element::default() }
}

fn first_index(nth: &NthSelectorData) -> usize {
    (1..=MOST_SIBLINGS).find(|&index| nth.an_plus_b.matches_index(index)).unwrap_or(1) as usize
}

fn require_attribute(part: &mut Part, name: &str, value: &str) {
    match name {
        "class" => return part.classes.extend(value.split_ascii_whitespace().map(Name::from)),
        "id" => return part.id = Some(if value.is_empty() { "x" } else { value }.into()),
        "href" => part.suggest("a", None),
        "type" if matches!(value, "submit" | "button" | "reset") => part.suggest("button", None),
        "type" | "placeholder" | "readonly" | "required" => part.suggest("input", None),
        _ => {}
    }
    // `[a][a="b"]` is met by the more exact of the two.
    part.attributes.retain(|(own, known)| own.as_str() != name || !known.is_empty() || value.is_empty());
    part.set(name, value);
}

fn require_pseudo_class(part: &mut Part, class: &PseudoClass) {
    match class {
        PseudoClass::State(state) => {
            part.states |= *state;
            if *state == States::VISITED {
                part.suggest("a", None);
            } else if state.bits() >= States::CHECKED.bits() {
                part.suggest("input", None);
            }
        }
        PseudoClass::Link => part.suggest("a", None),
        PseudoClass::Lang(tag) => part.set("lang", tag),
        PseudoClass::Dir(direction) => part.set("dir", direction),
        PseudoClass::Static(name) => match name.as_str() {
            "any-link" | "-webkit-any-link" => part.suggest("a", None),
            "disabled" => part.suggest("button", Some(("disabled", ""))),
            "enabled" => part.suggest("button", None),
            "required" => part.suggest("input", Some(("required", ""))),
            "optional" | "read-write" => part.suggest("input", None),
            "read-only" => part.suggest("input", Some(("readonly", ""))),
            "placeholder-shown" => part.suggest("input", Some(("placeholder", "Text"))),
            "open" => part.suggest("details", Some(("open", ""))),
            _ => {}
        },
    }
}
