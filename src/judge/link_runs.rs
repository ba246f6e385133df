//! Finds the links that stand in running text. Source: the conditions of axe-core's rule `link-in-text-block`.
//!
//! A *run* is what a block holds between two line breaks or child blocks. A link stands in text if the plain text of
//! its run is longer than that of all the run's links and controls together.

use rustc_hash::FxHashMap;

use crate::cascade::{Flow, Scene, Situation, Style, Traits};
use crate::tree::{Document, Element, ElementId, TextRun};

/// The tags that browsers do not lay out in a line.
#[rustfmt::skip]
const BLOCK_TAGS: [&str; 48] = [
    "address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details", "dialog", "dir", "div",
    "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6", "header",
    "hgroup", "hr", "html", "legend", "li", "main", "menu", "nav", "ol", "p", "pre", "search", "section", "summary",
    "table", "tbody", "td", "tfoot", "th", "thead", "tr", "ul",
];

pub(super) fn is_link(element: &Element) -> bool {
    match element.attribute("role").filter(|role| !role.is_empty()) {
        Some(role) => role == "link",
        None => element.is("a") && element.has("href") && !element.is_foreign,
    }
}

fn is_widget(element: &Element) -> bool {
    let has_widget_role = element.attribute("role").is_some_and(|role| {
        matches!(
            role,
            "button" | "checkbox" | "combobox" | "link" | "menuitem" | "radio" | "switch" | "tab" | "textbox"
        )
    });
    has_widget_role || element.is_link() || (element.is_control() && !element.is("fieldset"))
}

/// `parent` is the style of the element's parent.
pub(super) fn flow_of(element: &Element, style: &Style, parent: Option<&Style>) -> Flow {
    let is_item = parent.is_some_and(|parent| parent.traits.contains(Traits::LAYS_OUT_ITEMS));
    if is_item || style.traits.contains(Traits::FLOATING) {
        return Flow::Block;
    }
    match style.edges.as_ref().and_then(|edges| edges.inline.flow) {
        Some(flow) => flow,
        None if BLOCK_TAGS.contains(&element.name.as_str()) => Flow::Block,
        None if element.is_control() => Flow::Atomic,
        None => Flow::Inline,
    }
}

/// How an element stands in its line at rest; `None` if it is not rendered.
fn resting_flow(scene: &mut Scene<'_, '_>, id: ElementId) -> Option<Flow> {
    let style = scene.style(id, None, &Situation::default());
    let style = &scene.styler[style];
    if style.traits.intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE) {
        return None;
    }
    Some(flow_of(&scene.document[id], style, style.parent.map(|parent| &scene.styler[parent])))
}

fn all_text(document: &Document, id: ElementId) -> TextRun {
    let mut text = TextRun::default();
    for child in document.children(id) {
        text.append(document[child].text_before);
        text.append(all_text(document, child));
    }
    text.append(document[id].last_text);
    text
}

/// The links in running text of each block that has been looked at. Sorted.
#[derive(Default)]
pub(super) struct LinkRuns(FxHashMap<ElementId, Vec<ElementId>>);

impl LinkRuns {
    pub(super) fn stands_in_text(&mut self, scene: &mut Scene<'_, '_>, link: ElementId) -> bool {
        let document = scene.document;
        if !is_link(&document[link]) || resting_flow(scene, link) != Some(Flow::Inline) {
            return false;
        }
        // A component's texts are known only by whether there are any.
        if document[link].copy_of.is_some() {
            return document[link].parent.is_some_and(|parent| document[parent].has_words);
        }
        let mut ancestors = document.lineage(link).skip(1);
        let Some(block) = ancestors.find(|&id| resting_flow(scene, id) == Some(Flow::Block)) else { return false };
        let in_text = self.0.entry(block).or_insert_with(|| {
            let mut reader = RunReader::default();
            reader.read_content(scene, block);
            reader.end_run();
            reader.in_text
        });
        in_text.binary_search(&link).is_ok()
    }
}

/// Goes through one block from start to end.
#[derive(Default)]
struct RunReader {
    plain_text: TextRun,
    widget_text: TextRun,
    /// The links of the current run.
    links: Vec<ElementId>,
    in_text: Vec<ElementId>,
}

impl RunReader {
    fn read_content(&mut self, scene: &mut Scene<'_, '_>, parent: ElementId) {
        let document = scene.document;
        for child in document.children(parent) {
            let element = &document[child];
            self.plain_text.append(element.text_before);
            let Some(flow) = resting_flow(scene, child) else { continue };
            if flow == Flow::Block || element.is("br") {
                self.end_run();
            } else if is_widget(element) {
                let text = all_text(document, child);
                self.widget_text.append(text);
                if text.length > 0 {
                    self.links.push(child);
                }
            } else {
                self.read_content(scene, child);
            }
        }
        self.plain_text.append(document[parent].last_text);
    }

    fn end_run(&mut self) {
        let Self { plain_text, widget_text, links, mut in_text } = std::mem::take(self);
        if plain_text.length > widget_text.length {
            in_text.extend(links);
        }
        self.in_text = in_text;
    }
}
