//! Selector matching on a document with some things switched on.

use std::cell::RefCell;
use std::fmt;

use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches,
};
use selectors::matching::{ElementSelectorFlags, matches_selector};

use super::selector::{AttributeValue, Html, PseudoElement};
use super::{Document, Element, ElementId, Links, PseudoClass, ROOT, Selector, States, Switch, Toggle, Toggles};
use crate::syntax::Name;

/// Matches selectors in one situation.
pub(crate) struct Matcher<'a> {
    view: View<'a>,
    caches: SelectorCaches,
    /// The host of the shadow tree that the selectors are written in.
    pub host: Option<ElementId>,
}

struct View<'a> {
    document: &'a Document,
    toggles: &'a [Toggle],
    /// While set, any state that an element could take counts as on, and is noted here.
    wishes: Option<RefCell<Toggles>>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(document: &'a Document, toggles: &'a [Toggle]) -> Self {
        Self { view: View { document, toggles, wishes: None }, caches: SelectorCaches::default(), host: None }
    }

    /// Whether a selector matches the element, or a pseudo-element of it.
    pub(crate) fn matches(&mut self, selector: &Selector, id: ElementId) -> bool {
        run(selector, Node { view: &self.view, id }, [self.host, None], &mut self.caches)
    }

    /// The same, where `:scope` is `root`.
    pub(crate) fn matches_in_scope(&mut self, selector: &Selector, id: ElementId, root: Option<ElementId>) -> bool {
        run(selector, Node { view: &self.view, id }, [self.host, root], &mut SelectorCaches::default())
    }

    /// The states to add so that a selector matches, if any would do.
    pub(crate) fn wish(&mut self, selector: &Selector, id: ElementId) -> Option<Toggles> {
        self.view.wishes = Some(RefCell::default());
        // What was cached for the real states does not hold for wished ones.
        let matched = run(selector, Node { view: &self.view, id }, [self.host, None], &mut SelectorCaches::default());
        self.view.wishes.take().filter(|_| matched).map(RefCell::into_inner)
    }
}

fn run(
    selector: &Selector,
    node: Node<'_>,
    [host, scope]: [Option<ElementId>; 2],
    caches: &mut SelectorCaches,
) -> bool {
    // Matching starts past the pseudo-element; a state on one is taken to be off.
    let offset = match selector.has_pseudo_element() {
        true if selector.iter().count() > 1 => return false,
        true => 2,
        false => 0,
    };
    let quirks = if node.view.document.quirks { QuirksMode::Quirks } else { QuirksMode::NoQuirks };
    let mut context = MatchingContext::new(
        MatchingMode::Normal,
        None,
        caches,
        quirks,
        NeedsSelectorFlags::No,
        MatchingForInvalidation::No,
    );
    [context.current_host, context.scope_element] =
        [host, scope].map(|id| id.map(|id| OpaqueElement::new(&node.view.document[id])));
    offset >= selector.len() || matches_selector(selector, offset, None, &node, &mut context)
}

#[derive(Clone, Copy)]
struct Node<'a> {
    view: &'a View<'a>,
    id: ElementId,
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.element().name.fmt(formatter)
    }
}

impl<'a> Node<'a> {
    fn element(&self) -> &'a Element {
        &self.view.document[self.id]
    }

    fn at(&self, id: Option<ElementId>) -> Option<Self> {
        id.map(|id| Self { id, ..*self })
    }

    fn links(&self) -> Links {
        self.view.document.links(self.id)
    }

    fn switches(&self) -> impl Iterator<Item = &'a Switch> {
        self.view.toggles.iter().filter(|toggle| toggle.element == self.id).map(|toggle| &toggle.switch)
    }

    fn inherited(&self, attribute: &str) -> Option<&'a str> {
        self.view.document.lineage(self.id).find_map(|id| self.view.document[id].attribute(attribute))
    }

    fn is_validated(&self) -> bool {
        matches!(self.element().name.as_str(), "input" | "select" | "textarea" | "form" | "fieldset")
    }

    fn states(&self) -> States {
        let element = self.element();
        let mut states = self.view.document.states(self.id, self.view.toggles);
        if element.is_input(&["checkbox", "radio"]) && element.has("checked")
            || element.is("option") && element.has("selected")
        {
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

    fn could_take(&self, state: States) -> bool {
        let (document, element) = (self.view.document, self.element());
        match state {
            States::HOVER | States::ACTIVE | States::FOCUS_WITHIN => true,
            States::FOCUS | States::FOCUS_VISIBLE => {
                let is_focusable =
                    element.is_link() || element.is_control() || element.is("summary") || element.has("tabindex");
                is_focusable || element.has("contenteditable") || document.is_witness && !document.is_page(self.id)
            }
            States::VISITED => element.is_link(),
            States::TARGET => element.id.is_some() && !document.is_witness,
            States::CHECKED | States::INDETERMINATE => element.is_input(&["checkbox", "radio"]) || element.is("option"),
            _ => self.is_validated(),
        }
    }

    fn holds(&self, name: &str) -> bool {
        let (document, element) = (self.view.document, self.element());
        let is_editable = || {
            element.is_field() && !element.has("readonly") && !document.is_disabled(self.id)
                || element.has("contenteditable")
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
            "defined" => !element.name.contains('-') || !document.is_witness,
            _ => false,
        }
    }
}

impl selectors::Element for Node<'_> {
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
        self.at(self.links().first_child)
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
            PseudoClass::State(state) if self.states().contains(*state) => true,
            PseudoClass::State(state) => match &self.view.wishes {
                Some(wishes) if !context.in_negation() && self.could_take(*state) => {
                    wishes.borrow_mut().push(Toggle { element: self.id, switch: Switch::State(*state) });
                    true
                }
                _ => false,
            },
            PseudoClass::Link => self.element().is_link() && !self.states().contains(States::VISITED),
            PseudoClass::Static(name) => self.holds(name),
            PseudoClass::Lang(wanted) => self.inherited("lang").is_some_and(|own| {
                own.to_ascii_lowercase()
                    .strip_prefix(wanted.as_str())
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            }),
            PseudoClass::Dir(wanted) => {
                self.inherited("dir").is_some_and(|own| own.eq_ignore_ascii_case("rtl")) == (wanted == "rtl")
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
    a == b || case == CaseSensitivity::AsciiCaseInsensitive && a.eq_ignore_ascii_case(b)
}
