//! Which elements `@scope` reaches. Source: CSS Cascade 6, "Scoping Styles".

use std::sync::Arc;

use crate::source::Span;
use crate::tree::{Document, ElementId, Matcher, ROOT, Selector, SelectorList};

/// Its selectors say `:scope` for the root that they count from.
#[derive(Debug)]
pub(crate) struct Scope {
    /// `None` for the parent of the `<style>` element that holds the rule.
    pub start: Option<SelectorList>,
    pub end: Option<SelectorList>,
    pub outer: Option<Arc<Scope>>,
    pub rule: Span,
}

fn any_matches(list: &SelectorList, matcher: &mut Matcher<'_>, id: ElementId, root: Option<ElementId>) -> bool {
    list.slice().iter().any(|selector| matcher.matches_in_scope(selector, id, root))
}

impl Scope {
    /// How far up the nearest root is from which `selector` matches an element.
    pub(super) fn proximity(
        &self,
        selector: &Selector,
        document: &Document,
        matcher: &mut Matcher<'_>,
        id: ElementId,
    ) -> Option<usize> {
        let root = self
            .roots(document, matcher, id)
            .into_iter()
            .find(|&root| matcher.matches_in_scope(selector, id, Some(root)))?;
        document.lineage(id).position(|at| at == root)
    }

    /// The roots whose scope holds an element, the nearest first.
    fn roots(&self, document: &Document, matcher: &mut Matcher<'_>, id: ElementId) -> Vec<ElementId> {
        let outer_roots = match &self.outer {
            Some(outer) => outer.roots(document, matcher, id).into_iter().map(Some).collect(),
            None => vec![None],
        };
        let holds = |&root: &ElementId| {
            let is_root = match &self.start {
                Some(start) => outer_roots
                    .iter()
                    .any(|&outer| outer.is_none_or(|outer| outer <= root) && any_matches(start, matcher, root, outer)),
                None => !outer_roots.is_empty() && root == self.implicit_root(document),
            };
            let mut path = document.lineage(id).take_while(|&at| at >= root);
            is_root && !self.end.as_ref().is_some_and(|end| path.any(|at| any_matches(end, matcher, at, Some(root))))
        };
        document.lineage(id).filter(holds).collect()
    }

    fn implicit_root(&self, document: &Document) -> ElementId {
        let styles = document.elements.iter().filter(|element| element.is("style"));
        let before = styles.filter_map(|style| {
            Some((
                style.start_tag.filter(|tag| tag.file == self.rule.file && tag.end <= self.rule.start)?.end,
                style.parent?,
            ))
        });
        before.max().map_or(ROOT, |(_, parent)| parent)
    }
}
