//! The tree of a running page.
//!
//! Scripts build trees that no HTML gives, such as a `<div>` in a `<p>`, so the parser is not used. Findings still need
//! a text to point into: that has the start tag of each node on a line of its own.

use std::ops::Range;
use std::path::PathBuf;

use html5ever::interface::{ElementFlags, NodeOrText, TreeSink};
use html5ever::{Attribute, QualName, ns};

use super::flat_tree;
use super::tree_sink::{DOCUMENT, NodeIndex, Sink};
use crate::markup::capture::{Capture, CapturedNode, SHADOW_ROOT};
use crate::source::{Language, Source};
use crate::tree::{CAPTURED_STATE, Document, Element};

/// The attributes that go into the text, which are those that can set a style. Others may hold secrets.
const WRITTEN_ATTRIBUTES: [&str; 18] = [
    "alink",
    "bgcolor",
    "class",
    "color",
    "display",
    "fill",
    "fill-opacity",
    "font-size",
    "font-weight",
    "id",
    "link",
    "media",
    "opacity",
    "size",
    "stroke",
    "style",
    "text",
    "visibility",
];

/// The elements of a capture.
pub(crate) struct CapturedTree {
    pub source: Source,
    pub document: Document,
    /// For each element, its index among the capture's nodes. `None` for one that the flat tree adds.
    pub nodes: Vec<Option<usize>>,
}

impl CapturedTree {
    /// The capture must be [valid](Capture::validate). `name` is the path that the text gets.
    pub(crate) fn of(capture: &Capture, name: PathBuf) -> Self {
        let sink = Sink::new();
        let mut text = String::new();
        let mut handles: Vec<NodeIndex> = Vec::with_capacity(capture.nodes.len());
        let mut tag_starts = Vec::with_capacity(capture.nodes.len());
        for node in &capture.nodes {
            let start_tag = write_line(node, &mut text);
            tag_starts.push(start_tag.start);
            let parent = node.parent.map_or(DOCUMENT, |parent| handles[parent]);
            handles.push(add_node(&sink, node, parent, start_tag));
        }

        let source = Source::from_text(name, Language::Html, text);
        let mut document = Document { quirks: capture.quirks, ..Document::default() };
        flat_tree::build(&sink.nodes.borrow(), &source, &mut document);
        hide_adopted_sheets(&mut document);
        let tags = document.elements.iter().map(|element| element.start_tag);
        let nodes = tags.map(|tag| tag_starts.binary_search(&(tag?.start as usize)).ok()).collect();
        Self { source, document, nodes }
    }
}

/// The capture has a `<style>` for each adopted stylesheet, after its siblings. `:last-child` must not see those.
fn hide_adopted_sheets(document: &mut Document) {
    let is_adopted = |element: &Element| element.attribute(CAPTURED_STATE) == Some("adopted");
    for id in 0..document.elements.len() {
        if document[id].next.is_some_and(|next| is_adopted(&document[next])) {
            document.elements[id].next = None;
        }
        if document.written_links.get(id).and_then(|links| links.next).is_some_and(|next| is_adopted(&document[next])) {
            document.written_links[id].next = None;
        }
    }
}

fn add_node(sink: &Sink, node: &CapturedNode, parent: NodeIndex, start_tag: Range<usize>) -> NodeIndex {
    let namespace = if node.foreign { ns!(svg) } else { ns!(html) };
    let attributes = node.attributes.iter().map(|(name, value)| Attribute {
        name: QualName::new(None, ns!(), name.as_str().into()),
        value: value.as_str().into(),
    });
    let name = QualName::new(None, namespace, node.name.as_str().into());
    let handle = sink.create_element(name, attributes.collect(), ElementFlags::default());
    sink.insert(parent, None, NodeOrText::AppendNode(handle));
    if let Some(text) = &node.text {
        sink.insert(handle, None, NodeOrText::AppendText(text.as_str().into()));
    }
    let mut nodes = sink.nodes.borrow_mut();
    nodes[handle].start_tag = Some(start_tag);
    if node.name == SHADOW_ROOT {
        nodes[parent].shadow_root = Some(handle);
    }
    handle
}

/// Appends the line of a node, and returns the range of its start tag.
fn write_line(node: &CapturedNode, text: &mut String) -> Range<usize> {
    let start = text.len();
    text.push('<');
    text.push_str(&node.name);
    let is_scheme = node.name == "meta" && node.attributes.iter().any(|(_, value)| value == "color-scheme");
    for (name, value) in &node.attributes {
        if WRITTEN_ATTRIBUTES.contains(&name.as_str()) || (is_scheme && name == "content") {
            // CSS takes either kind of quotes.
            text.push_str(&format!(" {name}=\"{}\"", value.replace('"', "'").replace(['\n', '\r'], " ")));
        }
    }
    // An element that closes itself starts no block of styles or raw text.
    text.push_str(" />");
    let end = text.len();
    if !node.private
        && let Some(own) = &node.text
    {
        text.push_str(&own.trim().replace('<', "&lt;"));
    }
    text.push('\n');
    start..end
}
