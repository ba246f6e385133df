//! Parsed nodes to the tree that is painted, which CSS Scoping calls the flat tree.
//!
//! There, a shadow host has the children of its shadow root, and a `<slot>` has the host's children that are assigned
//! to it. The children that this displaces go into an added `<template>`: nothing shows them, but selectors see them,
//! and their `<style>` elements count.

use html5ever::ns;
use rustc_hash::FxHashSet;

use super::tree_sink::{DOCUMENT, HtmlNode, NodeIndex};
use crate::source::{Source, Span};
use crate::syntax::{Name, tag_attributes};
use crate::tree::{Document, Element, ElementId, Links};

/// A node that has yet to be added.
struct Pending {
    node: NodeIndex,
    /// Its parent in the flat tree.
    parent: Option<ElementId>,
    /// The host of the shadow tree that it is written in.
    host: Option<NodeIndex>,
}

/// A node that has been added.
#[derive(Clone, Copy)]
struct Placed {
    element: ElementId,
    /// The host of the shadow tree that it is written in.
    host: Option<NodeIndex>,
}

struct Flattener<'a> {
    nodes: &'a [HtmlNode],
    source: &'a Source,
    document: &'a mut Document,
    /// A stack, so the next node in the order of the document is the last.
    pending: Vec<Pending>,
    /// For each node.
    placed: Vec<Option<Placed>>,
    /// The hosts and names for which a slot has been met. Only the first slot of a name is filled.
    seen_slots: FxHashSet<(NodeIndex, &'a str)>,
}

/// Adds the elements to an empty document.
pub(super) fn build(nodes: &[HtmlNode], source: &Source, document: &mut Document) {
    let pending = nodes[DOCUMENT].children.iter().map(|&node| Pending { node, parent: None, host: None }).collect();
    let placed = vec![None; nodes.len()];
    let mut flattener = Flattener { nodes, source, document, pending, placed, seen_slots: FxHashSet::default() };
    while let Some(next) = flattener.pending.pop() {
        // A child of a host is queued for its slot, and also as displaced. The slot comes first.
        if flattener.placed[next.node].is_none() {
            flattener.add(&next);
        }
    }
    if nodes.iter().any(|node| node.shadow_root.is_some()) {
        flattener.document.written_links = flattener.written_links();
    }
}

impl Flattener<'_> {
    fn add(&mut self, &Pending { node, parent, host }: &Pending) {
        let nodes = self.nodes;
        let element = self.document.append(parent, element(&nodes[node], self.source));
        self.placed[node] = Some(Placed { element, host });

        let filling_host = self.host_that_fills(node, host);
        if let Some(root) = nodes[node].shadow_root {
            self.displace_children(node, element, host);
            self.document.elements[element].has_words = nodes[root].has_words;
            self.queue(children(nodes, root), element, Some(node));
        } else if let Some(filling_host) = filling_host {
            let name = slot_name(&nodes[node]);
            self.displace_children(node, element, host);
            // The host's text goes to the slot without a name.
            self.document.elements[element].has_words = name.is_empty() && nodes[filling_host].has_words;
            let outer_host = self.placed[filling_host].and_then(|placed| placed.host);
            self.queue(assigned_to_slot(nodes, filling_host, name), element, outer_host);
        } else {
            self.queue(children(nodes, node), element, host);
        }
    }

    fn queue(&mut self, nodes: impl DoubleEndedIterator<Item = NodeIndex>, parent: ElementId, host: Option<NodeIndex>) {
        self.pending.extend(nodes.rev().map(|node| Pending { node, parent: Some(parent), host }));
    }

    /// Queues the children of `node` for a `<template>` in its element.
    fn displace_children(&mut self, node: NodeIndex, element: ElementId, host: Option<NodeIndex>) {
        let template = self.document.append(Some(element), Element { name: "template".into(), ..Element::default() });
        self.queue(children(self.nodes, node), template, host);
    }

    /// `host`, if `node` is a slot and `host` has content for it. Any other slot shows its own children.
    fn host_that_fills(&mut self, node: NodeIndex, host: Option<NodeIndex>) -> Option<NodeIndex> {
        let nodes = self.nodes;
        let host = host?;
        let name = slot_name(&nodes[node]);
        if &*nodes[node].name.local != "slot" || !self.seen_slots.insert((host, name)) {
            return None;
        }
        let has_elements = assigned_to_slot(nodes, host, name).next().is_some();
        let has_text = name.is_empty() && nodes[host].has_text_node;
        if has_elements || has_text { Some(host) } else { None }
    }

    /// Each element's neighbors in the tree that it is written in, which is the one that selectors match.
    fn written_links(&self) -> Vec<Links> {
        let element_of = |node: NodeIndex| self.placed[node].map(|placed| placed.element);
        let mut links = vec![Links::default(); self.document.elements.len()];
        for node in 0..self.nodes.len() {
            let parent = element_of(node);
            let mut previous: Option<ElementId> = None;
            for Placed { element, host } in children(self.nodes, node).filter_map(|child| self.placed[child]) {
                links[element].parent = parent;
                links[element].previous = previous;
                links[element].host = host.and_then(element_of);
                if let Some(previous) = previous {
                    links[previous].next = Some(element);
                } else if let Some(parent) = parent {
                    links[parent].first_child = Some(element);
                }
                previous = Some(element);
            }
        }
        links
    }
}

/// The children of a node, without its shadow root.
fn children(nodes: &[HtmlNode], parent: NodeIndex) -> impl DoubleEndedIterator<Item = NodeIndex> {
    nodes[parent].children.iter().copied().filter(move |&child| Some(child) != nodes[parent].shadow_root)
}

/// Empty for the default slot.
fn slot_name(slot: &HtmlNode) -> &str {
    slot.attribute("name").unwrap_or_default()
}

fn assigned_to_slot(nodes: &[HtmlNode], host: NodeIndex, name: &str) -> impl DoubleEndedIterator<Item = NodeIndex> {
    children(nodes, host).filter(move |&child| nodes[child].attribute("slot").unwrap_or_default() == name)
}

fn element(node: &HtmlNode, source: &Source) -> Element {
    let attributes = node.attributes.iter();
    let mut element = Element {
        name: Name::from(&*node.name.local),
        id: node.attribute("id").map(Name::from),
        classes: node.attribute("class").unwrap_or_default().split_ascii_whitespace().map(Name::from).collect(),
        attributes: attributes
            .map(|attribute| (Name::from(&*attribute.name.local), (*attribute.value).into()))
            .collect(),
        has_text_node: node.has_text_node,
        has_words: node.has_words,
        text_before: node.text_before,
        last_text: node.last_text,
        is_foreign: node.name.ns != ns!(html),
        start_tag: node.start_tag.clone().map(|range| source.span(range)),
        ..Element::default()
    };
    if !element.classes.is_empty()
        && let Some(start_tag) = element.start_tag
    {
        element.class_spans = class_spans(&element.classes, start_tag, source);
    }
    element
}

/// A class that is not spelled as it is read, as with a character reference, gets the span of the whole attribute.
fn class_spans(classes: &[Name], start_tag: Span, source: &Source) -> Vec<Span> {
    let text = source.text();
    let (attributes, _tag_end) = tag_attributes(text, start_tag.start as usize);
    let attribute = attributes.into_iter().find(|(name, _)| text[name.clone()].eq_ignore_ascii_case("class"));
    let value = attribute.map_or(start_tag.range(), |(_, value)| value);

    let mut spans = Vec::with_capacity(classes.len());
    let mut search_from = value.start;
    for class in classes {
        if let Some(offset) = text[search_from..value.end].find(class.as_str()) {
            let start = search_from + offset;
            search_from = start + class.len();
            spans.push(source.span(start..search_from));
        } else {
            spans.push(source.span(value.clone()));
        }
    }
    spans
}
