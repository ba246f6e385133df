//! A witness as HTML, which a browser can replay.

use super::part::SAMPLE_TEXT;
use crate::tree::content_model::is_void;
use crate::tree::{Document, ElementId, ROOT, Switch, Toggle};

/// The document with its toggles in place, and the element `text` marked. `body_style` must hold no colors.
pub(super) fn to_html(document: &Document, toggles: &[Toggle], text: ElementId, body_style: Option<&str>) -> String {
    let mut html = String::from("<!doctype html>");
    HtmlWriter { document, toggles, text, body_style }.write_element(ROOT, &mut html);
    html
}

struct HtmlWriter<'w> {
    document: &'w Document,
    toggles: &'w [Toggle],
    text: ElementId,
    body_style: Option<&'w str>,
}

impl HtmlWriter<'_> {
    fn write_element(&self, id: ElementId, html: &mut String) {
        let element = &self.document[id];
        let tag = markup_name(&element.name);
        html.extend(["<", &tag]);
        for (name, value) in self.attributes(id) {
            html.extend([" ", &markup_name(name)]);
            if !value.is_empty() {
                let escaped = value.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
                html.extend(["=\"", &escaped, "\""]);
            }
        }
        html.push('>');
        if is_void(&tag) {
            return;
        }
        if id == self.text && element.has_text_node && !element.has("placeholder") {
            if element.is("select") {
                html.extend(["<option>", SAMPLE_TEXT, "</option>"]);
            } else {
                html.push_str(SAMPLE_TEXT);
            }
        }
        for child in self.document.children(id) {
            self.write_element(child, html);
        }
        html.extend(["</", &tag, ">"]);
    }

    /// The names and values to write, with the marks that tell a replay where the text is and which states to force.
    fn attributes(&self, id: ElementId) -> Vec<(&str, String)> {
        let element = &self.document[id];
        let mut attributes = self.toggled_attributes(id);
        if let Some(style) = self.body_style
            && self.document.body == Some(id)
        {
            attributes.push(("style", style.to_owned()));
        }
        let states: Vec<_> = self.document.states(id, self.toggles).names().collect();
        if !states.is_empty() {
            attributes.push(("data-huelint-state", states.join(" ")));
        }
        if id == self.text {
            if element.is("input") && !element.has("placeholder") && !element.has("value") {
                attributes.push(("value", SAMPLE_TEXT.to_owned()));
            }
            attributes.push(("data-huelint-text", String::new()));
        }
        attributes
    }

    /// An element's own attributes, as the toggles leave them.
    fn toggled_attributes(&self, id: ElementId) -> Vec<(&str, String)> {
        let own = &self.document[id].attributes;
        let mut attributes: Vec<_> = own.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect();
        for toggle in self.toggles.iter().filter(|toggle| toggle.element == id) {
            match &toggle.switch {
                Switch::Class(class, true) => match attributes.iter_mut().find(|(name, _)| *name == "class") {
                    Some((_, classes)) => classes.extend([" ", class]),
                    None => attributes.push(("class", class.to_string())),
                },
                Switch::Attribute(name, value) => {
                    attributes.retain(|(own, _)| *own != name.as_str());
                    if let Some(value) = value {
                        attributes.push((name.as_str(), value.to_string()));
                    }
                }
                _ => {}
            }
        }
        attributes
    }
}

/// A CSS identifier can hold any character through escapes; a tag or attribute name cannot.
fn markup_name(name: &str) -> String {
    name.replace(|character: char| character.is_whitespace() || "\"'<>/=&".contains(character), "_")
}
