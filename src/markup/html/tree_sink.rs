//! The mutable tree that html5ever builds into. It has only elements: text is noted on its parent.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, LocalName, QualName, ns};

use crate::source::Limit;
use crate::tree::{TextRun, has_words};

/// An index into [`Sink::nodes`].
pub(super) type NodeIndex = usize;

/// The node whose child is the root element.
pub(super) const DOCUMENT: NodeIndex = 0;
/// Stands for comments and the content of templates, which nothing here looks at.
const DISCARDED: NodeIndex = 1;

/// An element as it is written, before shadow trees and slots are resolved.
pub(super) struct HtmlNode {
    pub name: QualName,
    pub attributes: Vec<Attribute>,
    pub children: Vec<NodeIndex>,
    pub has_text_node: bool,
    /// Whether its own text is more than space and symbols.
    pub has_words: bool,
    /// As in an [`Element`](crate::tree::Element).
    pub text_before: TextRun,
    pub last_text: TextRun,
    /// `None` for an element that is only implied.
    pub start_tag: Option<Range<usize>>,
    /// The `<template>` that is its declarative shadow root.
    pub shadow_root: Option<NodeIndex>,
    parent: Option<NodeIndex>,
    depth: usize,
}

impl HtmlNode {
    fn new(name: QualName, attributes: Vec<Attribute>) -> Self {
        Self {
            name,
            attributes,
            children: Vec::new(),
            has_text_node: false,
            has_words: false,
            text_before: TextRun::default(),
            last_text: TextRun::default(),
            start_tag: None,
            shadow_root: None,
            parent: None,
            depth: 0,
        }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let attribute = self.attributes.iter().find(|attribute| &*attribute.name.local == name)?;
        Some(&attribute.value)
    }
}

/// Takes the changes that html5ever's tree builder makes.
pub(super) struct Sink {
    pub nodes: RefCell<Vec<HtmlNode>>,
    pub is_in_quirks_mode: Cell<bool>,
    /// Whether some element is nested deeper than the limit allows.
    pub is_too_deep: Cell<bool>,
}

impl Sink {
    pub(super) fn new() -> Self {
        let nameless = |_| HtmlNode::new(QualName::new(None, ns!(), LocalName::default()), Vec::new());
        let nodes = Vec::from([DOCUMENT, DISCARDED].map(nameless));
        Self { nodes: RefCell::new(nodes), is_in_quirks_mode: Cell::new(false), is_too_deep: Cell::new(false) }
    }

    /// Adds a child to `parent`: before the sibling `before`, or else at the end.
    pub(super) fn insert(&self, parent: NodeIndex, before: Option<NodeIndex>, child: NodeOrText<NodeIndex>) {
        match child {
            NodeOrText::AppendText(text) => self.insert_text(parent, &text),
            NodeOrText::AppendNode(DISCARDED) => {}
            NodeOrText::AppendNode(child) => self.insert_node(parent, before, child),
        }
    }

    fn insert_text(&self, parent: NodeIndex, text: &str) {
        let mut nodes = self.nodes.borrow_mut();
        nodes[parent].has_text_node = true;
        nodes[parent].last_text.append(TextRun::of(text));
        if !nodes[parent].has_words {
            // In code, punctuation carries as much meaning as letters do.
            nodes[parent].has_words = has_words(text) || !text.trim().is_empty() && is_in_code(&nodes, parent);
        }
    }

    fn insert_node(&self, parent: NodeIndex, before: Option<NodeIndex>, child: NodeIndex) {
        self.remove_from_parent(&child);
        let mut nodes = self.nodes.borrow_mut();
        let siblings = &mut nodes[parent].children;
        let position = before.and_then(|before| siblings.iter().rposition(|&sibling| sibling == before));
        siblings.insert(position.unwrap_or(siblings.len()), child);

        nodes[child].parent = Some(parent);
        if position.is_none() {
            nodes[child].text_before = std::mem::take(&mut nodes[parent].last_text);
        }
        nodes[child].depth = nodes[parent].depth + 1;
        if Limit::ElementNesting.check(nodes[child].depth).is_err() {
            self.is_too_deep.set(true);
        }
    }
}

fn is_in_code(nodes: &[HtmlNode], node: NodeIndex) -> bool {
    let mut lineage = std::iter::successors(Some(node), |&node| nodes[node].parent);
    lineage.any(|node| matches!(&*nodes[node].name.local, "pre" | "code" | "kbd" | "samp"))
}

impl TreeSink for Sink {
    type Handle = NodeIndex;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    /// The parser recovers from each error as a browser does, so none matters to colors.
    fn parse_error(&self, _: Cow<'static, str>) {}

    fn get_document(&self) -> NodeIndex {
        DOCUMENT
    }

    fn elem_name<'a>(&'a self, target: &'a NodeIndex) -> Ref<'a, QualName> {
        Ref::map(self.nodes.borrow(), |nodes| &nodes[*target].name)
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> NodeIndex {
        let mut nodes = self.nodes.borrow_mut();
        nodes.push(HtmlNode::new(name, attributes));
        nodes.len() - 1
    }

    fn create_comment(&self, _: StrTendril) -> NodeIndex {
        DISCARDED
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> NodeIndex {
        DISCARDED
    }

    fn append(&self, parent: &NodeIndex, child: NodeOrText<NodeIndex>) {
        self.insert(*parent, None, child);
    }

    fn append_based_on_parent_node(&self, element: &NodeIndex, previous: &NodeIndex, child: NodeOrText<NodeIndex>) {
        let parent = self.nodes.borrow()[*element].parent;
        match parent {
            Some(parent) => self.insert(parent, Some(*element), child),
            None => self.insert(*previous, None, child),
        }
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    /// The first `<template shadowrootmode>` in an element is its shadow root. The content of any other is dropped.
    fn get_template_contents(&self, &template: &NodeIndex) -> NodeIndex {
        let mut nodes = self.nodes.borrow_mut();
        if nodes[template].attribute("shadowrootmode").is_some()
            && let Some(host) = nodes[template].parent
            && nodes[host].shadow_root.is_none_or(|root| root == template)
        {
            nodes[host].shadow_root = Some(template);
            return template;
        }
        // Depth goes on counting, since the parser's stack of open elements does.
        nodes[DISCARDED].depth = nodes[template].depth;
        DISCARDED
    }

    fn same_node(&self, one: &NodeIndex, other: &NodeIndex) -> bool {
        one == other
    }

    fn set_quirks_mode(&self, mode: QuirksMode) {
        self.is_in_quirks_mode.set(mode == QuirksMode::Quirks);
    }

    fn append_before_sibling(&self, sibling: &NodeIndex, child: NodeOrText<NodeIndex>) {
        self.append_based_on_parent_node(sibling, &DISCARDED, child);
    }

    fn add_attrs_if_missing(&self, target: &NodeIndex, mut attributes: Vec<Attribute>) {
        let present = &mut self.nodes.borrow_mut()[*target].attributes;
        attributes.retain(|new| present.iter().all(|old| old.name != new.name));
        present.append(&mut attributes);
    }

    fn remove_from_parent(&self, target: &NodeIndex) {
        let mut nodes = self.nodes.borrow_mut();
        if let Some(parent) = nodes[*target].parent.take()
            && let Some(position) = nodes[parent].children.iter().rposition(|child| child == target)
        {
            nodes[parent].children.remove(position);
        }
    }

    fn reparent_children(&self, &old: &NodeIndex, &new: &NodeIndex) {
        let mut nodes = self.nodes.borrow_mut();
        for child in std::mem::take(&mut nodes[old].children) {
            nodes[child].parent = Some(new);
            nodes[new].children.push(child);
        }
        nodes[new].last_text = std::mem::take(&mut nodes[old].last_text);
        nodes[new].has_text_node |= std::mem::take(&mut nodes[old].has_text_node);
        nodes[new].has_words |= std::mem::take(&mut nodes[old].has_words);
    }

    /// They are attached in `get_template_contents`, so that the `<template>` stays a node.
    fn allow_declarative_shadow_roots(&self, _: &NodeIndex) -> bool {
        false
    }
}
