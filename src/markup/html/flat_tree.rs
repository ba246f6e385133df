//! Parsed nodes to the tree that is painted: shadow trees stand in their hosts, and the hosts' children in slots.

use html5ever::ns;
use rustc_hash::FxHashSet;

use super::tree_sink::{DOCUMENT, Node};
use crate::source::{Source, Span};
use crate::syntax::{Name, tag_attributes};
use crate::tree::{Document, Element, ElementId, Links};

/// A node to add, with its parent in the flat tree and the host of the tree that it is written in.
type Pending = (usize, Option<ElementId>, Option<usize>);

fn attribute<'n>(node: &'n Node, name: &str) -> &'n str {
    node.attributes.iter().find(|own| &*own.name.local == name).map_or("", |own| &own.value)
}

/// A host's shadow root is none of them.
fn children(nodes: &[Node], at: usize) -> impl DoubleEndedIterator<Item = usize> {
    nodes[at].children.iter().copied().filter(move |&child| Some(child) != nodes[at].shadow_root)
}

pub(super) fn build(nodes: &[Node], source: &Source, document: &mut Document) {
    let mut pending: Vec<Pending> = nodes[DOCUMENT].children.iter().map(|&root| (root, None, None)).collect();
    let (mut placed, mut filled) = (vec![None; nodes.len()], FxHashSet::default());
    while let Some((at, parent, host)) = pending.pop() {
        if placed[at].is_some() {
            continue;
        }
        let (node, mut own) = (&nodes[at], element(&nodes[at], source));
        let id = document.elements.len();
        let name = attribute(node, "name");
        let filler = host.filter(|&host| own.is("slot") && filled.insert((host, name)));
        let assigned =
            |host: usize| children(nodes, host).filter(move |&child| attribute(&nodes[child], "slot") == name);
        let filler =
            filler.filter(|&host| assigned(host).next().is_some() || name.is_empty() && nodes[host].has_text_node);
        if node.shadow_root.is_some() || filler.is_some() {
            // What no slot shows is still there for selectors, and its `<style>` elements count.
            pending.extend(children(nodes, at).rev().map(|child| (child, Some(id + 1), host)));
            let text = node.shadow_root.or(filler.filter(|_| name.is_empty())).map(|holder| &nodes[holder]);
            own.has_words = text.is_some_and(|holder| holder.has_words);
        }
        placed[at] = Some((document.append(parent, own), host));
        if node.shadow_root.is_some() || filler.is_some() {
            document.append(Some(id), Element { name: "template".into(), ..Element::default() });
        }
        match (node.shadow_root, filler) {
            (Some(root), _) => pending.extend(children(nodes, root).rev().map(|child| (child, Some(id), Some(at)))),
            (None, Some(filler)) => {
                let outer = placed[filler].and_then(|(_, outer)| outer);
                pending.extend(assigned(filler).rev().map(|child| (child, Some(id), outer)));
            }
            (None, None) => pending.extend(children(nodes, at).rev().map(|child| (child, Some(id), host))),
        }
    }
    if nodes.iter().any(|node| node.shadow_root.is_some()) {
        document.written_links = written_links(nodes, &placed, document.elements.len());
    }
}

/// `placed` has each node's element, and the node that hosts its tree.
fn written_links(nodes: &[Node], placed: &[Option<(ElementId, Option<usize>)>], count: usize) -> Vec<Links> {
    let (mut links, id_of) = (vec![Links::default(); count], |at: usize| placed[at].map(|(id, _)| id));
    for at in 0..nodes.len() {
        let mut previous: Option<ElementId> = None;
        for (id, host) in children(nodes, at).filter_map(|child| placed[child]) {
            links[id] = Links { parent: id_of(at), previous, host: host.and_then(id_of), ..links[id] };
            match (previous.replace(id), id_of(at)) {
                (Some(previous), _) => links[previous].next = Some(id),
                (None, Some(parent)) => links[parent].first_child = Some(id),
                (None, None) => {}
            }
        }
    }
    links
}

fn element(node: &Node, source: &Source) -> Element {
    let mut element = Element {
        name: Name::from(&*node.name.local),
        attributes: node
            .attributes
            .iter()
            .map(|found| (Name::from(&*found.name.local), (*found.value).into()))
            .collect(),
        has_text_node: node.has_text_node,
        has_words: node.has_words,
        is_foreign: node.name.ns != ns!(html),
        start_tag: node.start_tag.clone().map(|range| source.span(range)),
        ..Element::default()
    };
    element.id = element.attribute("id").map(Name::from);
    element.classes = element.attribute("class").unwrap_or_default().split_ascii_whitespace().map(Name::from).collect();
    element.class_spans = class_spans(&element, source);
    element
}

/// A class that is not spelled as it is read, as with a character reference, gets the span of the whole attribute.
fn class_spans(element: &Element, source: &Source) -> Vec<Span> {
    let Some(tag) = element.start_tag.filter(|_| !element.classes.is_empty()) else { return Vec::new() };
    let text = source.text();
    let (attributes, _) = tag_attributes(text, tag.start as usize);
    let written = attributes.into_iter().find(|(name, _)| text[name.clone()].eq_ignore_ascii_case("class"));
    let value = written.map_or(tag.range(), |(_, value)| value);
    let mut next = value.start;
    let span_of = |class: &Name| match text[next..value.end].find(class.as_str()) {
        Some(offset) => {
            let start = next + offset;
            next = start + class.len();
            source.span(start..next)
        }
        None => source.span(value.clone()),
    };
    element.classes.iter().map(span_of).collect()
}
