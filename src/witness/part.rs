//! One element of a sketch: what selectors and guesses have asked of it so far.

use std::ops::{Index, IndexMut};

use selectors::parser::NthSelectorData;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::syntax::Name;
use crate::tree::{PseudoClass, States};

/// What a witness shows wherever it needs some text.
pub(super) const SAMPLE_TEXT: &str = "Text";

/// The index of a part in its sketch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PartId(usize);

/// The parts of one sketch.
#[derive(Clone, Debug)]
pub(super) struct Parts(Vec<Part>);

impl Parts {
    /// These two stay blank. They stand for the root and the body unless a selector names those.
    pub(super) const BLANK_ROOT: PartId = PartId(0);
    pub(super) const BLANK_BODY: PartId = PartId(1);
    /// The part that the sketch's selector is to match.
    pub(super) const FIRST_SUBJECT: PartId = PartId(2);

    pub(super) fn new() -> Self {
        Self(vec![Part::default(); 3])
    }

    pub(super) fn add(&mut self, part: Part) -> PartId {
        self.0.push(part);
        PartId(self.0.len() - 1)
    }

    /// In the order in which they were added.
    pub(super) fn all(&self) -> &[Part] {
        &self.0
    }

    pub(super) fn all_mut(&mut self) -> &mut [Part] {
        &mut self.0
    }

    /// A part and its ancestors, the innermost first.
    pub(super) fn lineage(&self, id: PartId) -> impl Iterator<Item = PartId> {
        std::iter::successors(Some(id), |&at| self[at].parent)
    }

    /// The outermost ancestor of a part, or the part itself.
    pub(super) fn top_of(&self, id: PartId) -> PartId {
        self.lineage(id).last().unwrap_or(id)
    }

    pub(super) fn append_child(&mut self, parent: PartId, child: PartId) {
        self[child].parent = Some(parent);
        self[parent].children.push(child);
    }

    pub(super) fn prepend_child(&mut self, parent: PartId, child: PartId) {
        self[child].parent = Some(parent);
        self[parent].children.insert(0, child);
    }

    /// The parent of a part, which is added as a filler if there is none yet.
    pub(super) fn ensure_parent(&mut self, id: PartId) -> PartId {
        if let Some(parent) = self[id].parent {
            return parent;
        }
        let parent = self.add(Part { is_filler: true, ..Part::default() });
        self.append_child(parent, id);
        parent
    }
}

impl Index<PartId> for Parts {
    type Output = Part;

    fn index(&self, id: PartId) -> &Part {
        &self.0[id.0]
    }
}

impl IndexMut<PartId> for Parts {
    fn index_mut(&mut self, id: PartId) -> &mut Part {
        &mut self.0[id.0]
    }
}

/// An element to be.
#[derive(Clone, Debug, Default)]
pub(super) struct Part {
    pub tag: Option<Name>,
    /// The tag to take if the selector names none.
    pub likely_tag: Option<&'static str>,
    pub id: Option<Name>,
    pub classes: SmallVec<[Name; 2]>,
    pub attributes: Vec<(Name, SmolStr)>,
    pub states: States,
    pub parent: Option<PartId>,
    pub children: SmallVec<[PartId; 2]>,
    /// How many siblings `:nth-child()` and its like need before it.
    pub siblings_before: usize,
    /// How many siblings `:nth-last-child()` and its like need after it.
    pub siblings_after: usize,
    /// For `:root`.
    pub is_root: bool,
    /// For `:empty`.
    pub is_empty: bool,
    /// For `:not([href])`.
    pub has_no_address: bool,
    /// Whether it stands only to give siblings a parent.
    pub is_filler: bool,
    /// Whether a guess added it.
    pub is_guess: bool,
}

impl Part {
    /// Whether nothing has been asked of its tag, id, classes or attributes.
    pub(super) fn is_blank(&self) -> bool {
        self.tag.is_none()
            && self.likely_tag.is_none()
            && self.id.is_none()
            && self.classes.is_empty()
            && self.attributes.is_empty()
    }

    /// Gives it an attribute, unless it has one of that name.
    pub(super) fn default_attribute(&mut self, name: &str, value: &str) {
        if !self.attributes.iter().any(|(own, _)| own.as_str() == name) {
            self.attributes.push((name.into(), value.into()));
        }
    }

    /// The first suggestion counts.
    fn suggest_tag(&mut self, tag: &'static str) {
        self.likely_tag.get_or_insert(tag);
    }

    /// Suggests a tag, and the attribute that it needs to match.
    pub(super) fn suggest_element(&mut self, tag: &'static str, attribute: &str, value: &str) {
        self.suggest_tag(tag);
        self.default_attribute(attribute, value);
    }

    /// The count of siblings on the side from which a selector such as `:nth-child()` counts.
    pub(super) fn siblings_for(&mut self, nth: &NthSelectorData) -> &mut usize {
        if nth.ty.is_from_end() { &mut self.siblings_after } else { &mut self.siblings_before }
    }

    /// Makes it match `[name="value"]`. An empty value stands for `[name]`.
    pub(super) fn require_attribute(&mut self, name: &str, value: &str) {
        match name {
            "class" => {
                self.classes.extend(value.split_ascii_whitespace().map(Name::from));
                return;
            }
            "id" => {
                self.id = Some(if value.is_empty() { "x" } else { value }.into());
                return;
            }
            "href" => self.suggest_tag("a"),
            "type" if matches!(value, "submit" | "button" | "reset") => self.suggest_tag("button"),
            "type" | "placeholder" | "readonly" | "required" => self.suggest_tag("input"),
            _ => {}
        }
        if !value.is_empty() {
            // `[a][a="b"]` is met by the more exact of the two.
            self.attributes.retain(|(own, known)| own.as_str() != name || !known.is_empty());
        }
        self.default_attribute(name, value);
    }

    pub(super) fn require_pseudo_class(&mut self, class: &PseudoClass) {
        match class {
            PseudoClass::State(state) => {
                self.states |= *state;
                // The states of form controls are the last ones, from `CHECKED` on.
                let is_of_input = state.bits() >= States::CHECKED.bits();
                if *state == States::VISITED {
                    self.suggest_tag("a");
                } else if is_of_input {
                    self.suggest_tag("input");
                }
            }
            PseudoClass::Link => self.suggest_tag("a"),
            PseudoClass::Lang(tag) => self.default_attribute("lang", tag),
            PseudoClass::Dir(direction) => self.default_attribute("dir", direction),
            PseudoClass::Static(name) => match name.as_str() {
                "any-link" | "-webkit-any-link" => self.suggest_tag("a"),
                "disabled" => self.suggest_element("button", "disabled", ""),
                "enabled" => self.suggest_tag("button"),
                "required" => self.suggest_element("input", "required", ""),
                "optional" | "read-write" => self.suggest_tag("input"),
                "read-only" => self.suggest_element("input", "readonly", ""),
                "placeholder-shown" => self.suggest_element("input", "placeholder", SAMPLE_TEXT),
                "open" => self.suggest_element("details", "open", ""),
                _ => {}
            },
        }
    }
}
