//! Selector matching on a document with some things switched on.

use std::cell::RefCell;

use selectors::OpaqueElement;
use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches,
};
use selectors::matching::matches_selector;

use super::document::Document;
use super::element::ElementId;
use super::element_view::DocumentView;
use super::selector::Selector;
use super::switch::{Toggle, Toggles};

/// Matches selectors against the elements of one document, with one set of toggles.
pub(crate) struct Matcher<'a> {
    view: DocumentView<'a>,
    /// What the `selectors` crate remembers about `:nth-child()` and `:has()`.
    caches: SelectorCaches,
    /// The host of the shadow tree that the selectors are written in.
    pub host: Option<ElementId>,
}

/// The elements that `:host` and `:scope` stand for.
#[derive(Clone, Copy)]
struct Roots {
    host: Option<ElementId>,
    scope: Option<ElementId>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(document: &'a Document, toggles: &'a [Toggle]) -> Self {
        let view = DocumentView { document, toggles, assumed_states: None };
        Self { view, caches: SelectorCaches::default(), host: None }
    }

    /// Whether a selector matches the element, or a pseudo-element of it.
    pub(crate) fn matches(&mut self, selector: &Selector, id: ElementId) -> bool {
        self.matches_from(selector, 0, id)
    }

    /// Whether an element matches the part of a selector that ends with the compound at `offset`.
    pub(crate) fn matches_from(&mut self, selector: &Selector, offset: usize, id: ElementId) -> bool {
        matches_in_view(selector, offset, &self.view, id, Roots { host: self.host, scope: None }, &mut self.caches)
    }

    /// Like [`Self::matches`], with `:scope` standing for the element `scope`.
    pub(crate) fn matches_in_scope(&mut self, selector: &Selector, id: ElementId, scope: Option<ElementId>) -> bool {
        // What was cached under another `:scope` does not hold.
        matches_in_view(selector, 0, &self.view, id, Roots { host: self.host, scope }, &mut SelectorCaches::default())
    }

    /// The states to switch on so that a selector matches. `None` if no states would do.
    pub(crate) fn states_to_match(&mut self, selector: &Selector, id: ElementId) -> Option<Toggles> {
        self.states_to_match_from(selector, 0, id)
    }

    /// The same for the part of a selector that ends with the compound at `offset`.
    pub(crate) fn states_to_match_from(
        &mut self,
        selector: &Selector,
        offset: usize,
        id: ElementId,
    ) -> Option<Toggles> {
        self.view.assumed_states = Some(RefCell::default());
        let roots = Roots { host: self.host, scope: None };
        // What was cached for the real states does not hold for assumed ones.
        let matches = matches_in_view(selector, offset, &self.view, id, roots, &mut SelectorCaches::default());
        let assumed = self.view.assumed_states.take()?;
        if matches { Some(assumed.into_inner()) } else { None }
    }
}

fn matches_in_view(
    selector: &Selector,
    mut offset: usize,
    view: &DocumentView<'_>,
    id: ElementId,
    roots: Roots,
    caches: &mut SelectorCaches,
) -> bool {
    if offset == 0 && selector.has_pseudo_element() {
        // A state of a pseudo-element, as in `::file-selector-button:hover`, is taken to be off.
        if selector.iter().count() > 1 {
            return false;
        }
        // Matching starts past the pseudo-element and the combinator that joins it to its element.
        offset = 2;
    }
    let quirks = if view.document.quirks { QuirksMode::Quirks } else { QuirksMode::NoQuirks };
    let mut context = MatchingContext::new(
        MatchingMode::Normal,
        None,
        caches,
        quirks,
        NeedsSelectorFlags::No,
        MatchingForInvalidation::No,
    );
    let opaque = |id: ElementId| OpaqueElement::new(&view.document[id]);
    context.current_host = roots.host.map(opaque);
    context.scope_element = roots.scope.map(opaque);
    offset >= selector.len() || matches_selector(selector, offset, None, &view.element(id), &mut context)
}
