//! Which elements `@scope` reaches. Source: CSS Cascade 6, "Scoping Styles".

use std::sync::Arc;

use crate::source::Span;
use crate::tree::{Document, ElementId, Matcher, ROOT, Selector, SelectorList};

/// An `@scope (start) to (end)` rule. Its selectors say `:scope` for the root that they count from.
#[derive(Debug)]
pub(crate) struct Scope {
    /// Selects the scoping roots. `None` for the parent of the `<style>` element that holds the rule.
    pub start: Option<SelectorList>,
    /// Selects the scoping limits, which lie outside the scope with all that is in them.
    pub end: Option<SelectorList>,
    /// The `@scope` rule that it is nested in.
    pub outer: Option<Arc<Scope>>,
    /// Where it is written.
    pub rule: Span,
}

/// How many generations lie between an element and its scoping root. At equal specificity, the smaller one wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ScopeProximity(pub u32);

impl ScopeProximity {
    /// For a rule outside `@scope`, which loses to any inside.
    pub(crate) const UNSCOPED: Self = Self(u32::MAX);
    /// Farther than any real root.
    pub(crate) const FARTHEST: Self = Self(u32::MAX - 1);
}

fn any_matches(list: &SelectorList, matcher: &mut Matcher<'_>, id: ElementId, root: Option<ElementId>) -> bool {
    list.slice().iter().any(|selector| matcher.matches_in_scope(selector, id, root))
}

impl Scope {
    /// How far up the nearest root is from which `selector` matches an element. `None` if there is no such root.
    pub(in crate::cascade) fn proximity(
        &self,
        selector: &Selector,
        document: &Document,
        matcher: &mut Matcher<'_>,
        id: ElementId,
    ) -> Option<ScopeProximity> {
        let roots = self.roots(document, matcher, id);
        let nearest = roots.into_iter().find(|&root| matcher.matches_in_scope(selector, id, Some(root)))?;
        let generations = document.lineage(id).position(|at| at == nearest)?;
        Some(ScopeProximity(generations as u32))
    }

    /// The roots whose scope holds an element, the nearest first.
    fn roots(&self, document: &Document, matcher: &mut Matcher<'_>, id: ElementId) -> Vec<ElementId> {
        let outer_roots = self.outer.as_ref().map(|outer| outer.roots(document, matcher, id));
        let mut roots = Vec::new();
        for root in document.lineage(id) {
            if self.is_root(document, matcher, root, outer_roots.as_deref())
                && !self.has_limit_between(document, matcher, root, id)
            {
                roots.push(root);
            }
        }
        roots
    }

    /// `outer_roots` is `None` if the rule is not nested in another scope.
    fn is_root(
        &self,
        document: &Document,
        matcher: &mut Matcher<'_>,
        id: ElementId,
        outer_roots: Option<&[ElementId]>,
    ) -> bool {
        match (&self.start, outer_roots) {
            (_, Some([])) => false,
            (None, _) => id == self.implicit_root(document),
            (Some(start), None) => any_matches(start, matcher, id, None),
            // Both lie on one line of ancestors, on which the smaller id is the outer element.
            (Some(start), Some(outer_roots)) => {
                outer_roots.iter().any(|&outer| outer <= id && any_matches(start, matcher, id, Some(outer)))
            }
        }
    }

    /// Whether a scoping limit lies on the way from `id` up to `root`, counting both.
    fn has_limit_between(
        &self,
        document: &Document,
        matcher: &mut Matcher<'_>,
        root: ElementId,
        id: ElementId,
    ) -> bool {
        let Some(end) = &self.end else { return false };
        document.lineage(id).take_while(|&at| at >= root).any(|at| any_matches(end, matcher, at, Some(root)))
    }

    /// The parent of the last `<style>` element that opens before the rule, or else the document's root.
    fn implicit_root(&self, document: &Document) -> ElementId {
        let styles = document.elements.iter().filter(|element| element.is("style"));
        let before_rule = styles.filter_map(|style| {
            let tag = style.start_tag.filter(|tag| tag.file == self.rule.file && tag.end <= self.rule.start)?;
            Some((tag.end, style.parent?))
        });
        before_rule.max().map_or(ROOT, |(_, parent)| parent)
    }
}
