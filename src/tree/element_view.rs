//! An element as the `selectors` crate sees it: with toggles laid over it, and with the pseudo-classes of HTML.

use std::cell::RefCell;
use std::fmt;

use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::context::MatchingContext;
use selectors::matching::ElementSelectorFlags;

use super::document::{Document, Links, ROOT};
use super::element::{Element, ElementId};
use super::selector::{AttributeValue, Html, PseudoClass, PseudoElement};
use super::states::States;
use super::switch::{Switch, Toggle, Toggles};
use crate::syntax::Name;

/// The attribute in which the capture of a running page gives a state that no attribute of HTML shows.
pub(crate) const CAPTURED_STATE: &str = "data-huelint-is";

/// A document with toggles laid over it.
pub(super) struct DocumentView<'a> {
    pub document: &'a Document,
    pub toggles: &'a [Toggle],
    /// While this is set, any state that an element could take counts as on, and is noted here.
    pub assumed_states: Option<RefCell<Toggles>>,
}

impl DocumentView<'_> {
    pub(super) fn element(&self, id: ElementId) -> ElementView<'_> {
        ElementView { view: self, id }
    }
}

/// One element of a [`DocumentView`].
#[derive(Clone, Copy)]
pub(super) struct ElementView<'a> {
    view: &'a DocumentView<'a>,
    id: ElementId,
}

impl fmt::Debug for ElementView<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.element().name.fmt(formatter)
    }
}

impl<'a> ElementView<'a> {
    fn element(&self) -> &'a Element {
        &self.view.document[self.id]
    }

    fn at(&self, id: Option<ElementId>) -> Option<Self> {
        id.map(|id| Self { id, ..*self })
    }

    fn links(&self) -> Links {
        self.view.document.links(self.id)
    }

    /// What is switched on this element.
    fn switches(&self) -> impl Iterator<Item = &'a Switch> {
        self.view.toggles.iter().filter(|toggle| toggle.element == self.id).map(|toggle| &toggle.switch)
    }

    /// The value of an attribute on the element, or on the nearest ancestor that has it.
    fn inherited_attribute(&self, attribute: &str) -> Option<&'a str> {
        self.view.document.lineage(self.id).find_map(|id| self.view.document[id].attribute(attribute))
    }

    /// Whether it is always either `:valid` or `:invalid`.
    fn is_validated(&self) -> bool {
        matches!(self.element().name.as_str(), "input" | "select" | "textarea" | "form" | "fieldset")
    }

    /// The states that are switched on, and those that the markup gives it.
    fn states(&self) -> States {
        let element = self.element();
        let mut states = self.view.document.states(self.id, self.view.toggles);
        let is_checked = element.is_input(&["checkbox", "radio"]) && element.has("checked");
        let is_selected = element.is("option") && element.has("selected");
        if is_checked || is_selected {
            states |= States::CHECKED;
        }
        if self.is_validated() && !states.intersects(States::VALID | States::INVALID) {
            let is_missing = element.has("required")
                && !element.has_text_node
                && element.attribute("value").is_none_or(str::is_empty);
            states |= if is_missing { States::INVALID } else { States::VALID };
        }
        states
    }

    /// Whether a user could bring it into a state.
    fn could_take(&self, state: States) -> bool {
        let document = self.view.document;
        let element = self.element();
        match state {
            States::HOVER | States::ACTIVE | States::FOCUS_WITHIN => true,
            States::FOCUS | States::FOCUS_VISIBLE => {
                let is_focusable =
                    element.is_link() || element.is_control() || element.is("summary") || element.has("tabindex");
                let stands_for_any = document.is_witness && !document.is_page(self.id);
                is_focusable || element.has("contenteditable") || stands_for_any
            }
            States::VISITED => element.is_link(),
            States::TARGET => element.id.is_some() && !document.is_witness,
            States::CHECKED | States::INDETERMINATE => element.is_input(&["checkbox", "radio"]) || element.is("option"),
            _ => self.is_validated(),
        }
    }

    /// Whether the element has a state, or may be assumed to have it.
    fn matches_state(&self, state: States, context: &MatchingContext<'_, Html>) -> bool {
        if self.states().contains(state) {
            return true;
        }
        let Some(assumed) = &self.view.assumed_states else { return false };
        if context.in_negation() || !self.could_take(state) {
            return false;
        }
        assumed.borrow_mut().push(Toggle { element: self.id, switch: Switch::State(state) });
        true
    }

    /// Whether a pseudo-class holds that follows from the markup alone.
    fn matches_static(&self, name: &str) -> bool {
        let document = self.view.document;
        let element = self.element();
        let is_editable = || {
            let is_open_field = element.is_field() && !element.has("readonly") && !document.is_disabled(self.id);
            is_open_field || element.has("contenteditable")
        };
        match name {
            "any-link" | "-webkit-any-link" => element.is_link(),
            "disabled" => document.is_disabled(self.id),
            "enabled" => element.is_control() && !document.is_disabled(self.id),
            "required" => element.is_control() && element.has("required"),
            "optional" => element.is_control() && !element.has("required"),
            "read-write" => is_editable(),
            "read-only" => !is_editable(),
            "placeholder-shown" => {
                element.has("placeholder")
                    && (document.is_witness || !element.has_text_node)
                    && element.attribute("value").is_none_or(str::is_empty)
            }
            "default" => element.has("checked") || element.has("selected"),
            "open" => element.has("open"),
            "popover-open" | "modal" => element.attribute(CAPTURED_STATE) == Some(name),
            "defined" if element.attribute(CAPTURED_STATE) == Some("undefined") => false,
            "defined" => !element.name.contains('-') || !document.is_witness,
            _ => false,
        }
    }
}

impl selectors::Element for ElementView<'_> {
    type Impl = Html;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(self.element())
    }

    fn parent_element(&self) -> Option<Self> {
        self.at(self.links().parent)
    }

    fn parent_node_is_shadow_root(&self) -> bool {
        self.links().host.is_some() && self.links().parent.is_none()
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        self.at(self.links().host)
    }

    fn assigned_slot(&self) -> Option<Self> {
        self.at(self.view.document.slot_of(self.id))
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.at(self.links().previous)
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.at(self.links().next)
    }

    fn first_element_child(&self) -> Option<Self> {
        self.at(self.element().first_stand_in.or(self.links().first_child))
    }

    fn is_html_element_in_html_document(&self) -> bool {
        !self.element().is_foreign
    }

    fn has_local_name(&self, name: &Name) -> bool {
        self.element().name == *name
    }

    fn has_namespace(&self, namespace: &Name) -> bool {
        !namespace.is_empty()
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.element().name == other.element().name
    }

    fn attr_matches(
        &self,
        _: &NamespaceConstraint<&Name>,
        name: &Name,
        test: &AttrSelectorOperation<&AttributeValue>,
    ) -> bool {
        let switched = self.switches().find_map(|switch| match switch {
            Switch::Attribute(own, value) if own == name => Some(value.as_ref()),
            _ => None,
        });
        let written = || self.element().attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value);
        switched.unwrap_or_else(written).is_some_and(|value| test.eval_str(value))
    }

    fn match_non_ts_pseudo_class(&self, class: &PseudoClass, context: &mut MatchingContext<'_, Html>) -> bool {
        match class {
            PseudoClass::State(state) => self.matches_state(*state, context),
            PseudoClass::Link => self.element().is_link() && !self.states().contains(States::VISITED),
            PseudoClass::Static(name) => self.matches_static(name),
            PseudoClass::Lang(wanted) => self.inherited_attribute("lang").is_some_and(|own| {
                own.to_ascii_lowercase()
                    .strip_prefix(wanted.as_str())
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            }),
            PseudoClass::Dir(wanted) => {
                self.inherited_attribute("dir").is_some_and(|own| own.eq_ignore_ascii_case("rtl")) == (wanted == "rtl")
            }
        }
    }

    fn match_pseudo_element(&self, _: &PseudoElement, _: &mut MatchingContext<'_, Html>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        self.element().is_link()
    }

    fn is_html_slot_element(&self) -> bool {
        self.element().is("slot")
    }

    fn has_id(&self, id: &Name, case: CaseSensitivity) -> bool {
        self.element().id.as_ref().is_some_and(|own| same_name(own, id, case))
    }

    fn has_class(&self, name: &Name, case: CaseSensitivity) -> bool {
        let switched = self.switches().find_map(|switch| match switch {
            Switch::Class(own, present) if own == name => Some(*present),
            _ => None,
        });
        switched.unwrap_or_else(|| self.element().classes.iter().any(|own| same_name(own, name, case)))
    }

    fn has_custom_state(&self, _: &Name) -> bool {
        false
    }

    fn imported_part(&self, _: &Name) -> Option<Name> {
        None
    }

    fn is_part(&self, name: &Name) -> bool {
        self.element()
            .attribute("part")
            .is_some_and(|parts| parts.split_ascii_whitespace().any(|part| part == name.as_str()))
    }

    fn is_empty(&self) -> bool {
        self.element().first_child.is_none() && !self.element().has_text_node
    }

    fn is_root(&self) -> bool {
        self.id == ROOT
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}

fn same_name(a: &Name, b: &Name, case: CaseSensitivity) -> bool {
    a == b || (case == CaseSensitivity::AsciiCaseInsensitive && a.eq_ignore_ascii_case(b))
}
