//! The mutable tree that html5ever builds into.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, LocalName, QualName, ns};

use crate::source::Limit;
use crate::tree::has_words;

pub(super) const DOCUMENT: usize = 0;
/// Stands for comments and template contents, which nothing here looks at.
const DISCARDED: usize = 1;

pub(super) struct Node {
    pub name: QualName,
    pub attributes: Vec<Attribute>,
    pub children: Vec<usize>,
    pub has_text_node: bool,
    pub has_words: bool,
    pub start_tag: Option<Range<usize>>,
    /// The `<template>` that is its declarative shadow root.
    pub shadow_root: Option<usize>,
    parent: Option<usize>,
    depth: usize,
}

pub(super) struct Sink {
    pub nodes: RefCell<Vec<Node>>,
    pub quirks: Cell<bool>,
    pub too_deep: Cell<bool>,
}

impl Sink {
    pub(super) fn new() -> Self {
        let sink = Self { nodes: RefCell::default(), quirks: Cell::new(false), too_deep: Cell::new(false) };
        for _ in [DOCUMENT, DISCARDED] {
            sink.create_element(QualName::new(None, ns!(), LocalName::default()), Vec::new(), ElementFlags::default());
        }
        sink
    }

    fn insert(&self, parent: usize, before: Option<usize>, child: NodeOrText<usize>) {
        match child {
            NodeOrText::AppendText(text) => {
                let mut nodes = self.nodes.borrow_mut();
                // In code, punctuation carries as much meaning as letters do.
                let is_code = || {
                    let mut lineage = std::iter::successors(Some(parent), |&at| nodes[at].parent);
                    !text.trim().is_empty()
                        && lineage.any(|at| matches!(&*nodes[at].name.local, "pre" | "code" | "kbd" | "samp"))
                };
                nodes[parent].has_words = nodes[parent].has_words || has_words(&text) || is_code();
                nodes[parent].has_text_node = true;
            }
            NodeOrText::AppendNode(DISCARDED) => {}
            NodeOrText::AppendNode(child) => {
                self.remove_from_parent(&child);
                let mut nodes = self.nodes.borrow_mut();
                let siblings = &mut nodes[parent].children;
                let at = before.and_then(|before| siblings.iter().rposition(|&sibling| sibling == before));
                siblings.insert(at.unwrap_or(siblings.len()), child);
                (nodes[child].parent, nodes[child].depth) = (Some(parent), nodes[parent].depth + 1);
                self.too_deep.set(self.too_deep.get() || Limit::ElementNesting.check(nodes[child].depth).is_err());
            }
        }
    }
}

impl TreeSink for Sink {
    type Handle = usize;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn get_document(&self) -> usize {
        DOCUMENT
    }

    fn elem_name<'a>(&'a self, target: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.nodes.borrow(), |nodes| &nodes[*target].name)
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> usize {
        let mut nodes = self.nodes.borrow_mut();
        let children = Vec::new();
        nodes.push(Node {
            name,
            attributes,
            children,
            has_text_node: false,
            has_words: false,
            start_tag: None,
            shadow_root: None,
            parent: None,
            depth: 0,
        });
        nodes.len() - 1
    }

    fn create_comment(&self, _: StrTendril) -> usize {
        DISCARDED
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> usize {
        DISCARDED
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        self.insert(*parent, None, child);
    }

    fn append_based_on_parent_node(&self, element: &usize, previous: &usize, child: NodeOrText<usize>) {
        let parent = self.nodes.borrow()[*element].parent;
        self.insert(parent.unwrap_or(*previous), parent.and(Some(*element)), child);
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_template_contents(&self, template: &usize) -> usize {
        // Depth goes on counting, since the parser's stack of open elements does.
        let mut nodes = self.nodes.borrow_mut();
        let is_shadow_root = nodes[*template].attributes.iter().any(|own| &*own.name.local == "shadowrootmode");
        if let Some(host) = nodes[*template].parent.filter(|_| is_shadow_root)
            && *nodes[host].shadow_root.get_or_insert(*template) == *template
        {
            return *template;
        }
        nodes[DISCARDED].depth = nodes[*template].depth;
        DISCARDED
    }

    fn same_node(&self, a: &usize, b: &usize) -> bool {
        a == b
    }

    fn set_quirks_mode(&self, mode: QuirksMode) {
        self.quirks.set(mode == QuirksMode::Quirks);
    }

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        self.append_based_on_parent_node(sibling, &DISCARDED, child);
    }

    fn add_attrs_if_missing(&self, target: &usize, mut attributes: Vec<Attribute>) {
        let own = &mut self.nodes.borrow_mut()[*target].attributes;
        attributes.retain(|new| own.iter().all(|old| old.name != new.name));
        own.append(&mut attributes);
    }

    fn remove_from_parent(&self, target: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        if let Some(parent) = nodes[*target].parent.take()
            && let Some(at) = nodes[parent].children.iter().rposition(|child| child == target)
        {
            nodes[parent].children.remove(at);
        }
    }

    fn reparent_children(&self, old: &usize, new: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        for child in std::mem::take(&mut nodes[*old].children) {
            nodes[child].parent = Some(*new);
            nodes[*new].children.push(child);
        }
        nodes[*new].has_text_node |= std::mem::take(&mut nodes[*old].has_text_node);
        nodes[*new].has_words |= std::mem::take(&mut nodes[*old].has_words);
    }

    fn allow_declarative_shadow_roots(&self, _: &usize) -> bool {
        false
    }
}
