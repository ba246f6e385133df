//! A witness as HTML.

use std::fmt::Write;

use crate::tree::content_model::is_void;
use crate::tree::{Document, ElementId, ROOT, Switch, Toggle};

/// The document with its toggles in place and `text` marked. `body_style` must hold no colors.
pub(crate) fn to_html(document: &Document, toggles: &[Toggle], text: ElementId, body_style: Option<&str>) -> String {
    let mut html = String::from("<!doctype html>");
    Writer { document, toggles, text, body_style }.element(ROOT, &mut html);
    html
}

struct Writer<'a> {
    document: &'a Document,
    toggles: &'a [Toggle],
    text: ElementId,
    body_style: Option<&'a str>,
}

impl Writer<'_> {
    fn attributes(&self, id: ElementId) -> Vec<(&str, String)> {
        let mut attributes: Vec<_> =
            self.document[id].attributes.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect();
        for toggle in self.toggles.iter().filter(|toggle| toggle.element == id) {
            match &toggle.switch {
                Switch::Class(class, true) => match attributes.iter_mut().find(|(name, _)| *name == "class") {
                    Some((_, classes)) => *classes = format!("{classes} {class}"),
                    None => attributes.push(("class", class.to_string())),
                },
                Switch::Attribute(name, value) => {
                    attributes.retain(|(own, _)| *own != name.as_str());
                    attributes.extend(value.iter().map(|value| (name.as_str(), value.to_string())));
                }
                _ => {}
            }
        }
        attributes.extend(
            self.body_style.filter(|_| Some(id) == self.document.body).map(|style| ("style", style.to_owned())),
        );
        let states: Vec<_> = self.document.states(id, self.toggles).names().collect();
        attributes.extend((!states.is_empty()).then(|| ("data-huelint-state", states.join(" "))));
        if id == self.text {
            let element = &self.document[id];
            let needs_value = element.is("input") && !element.has("placeholder") && !element.has("value");
            attributes.extend(needs_value.then(|| ("value", "Text".to_owned())));
            attributes.push(("data-huelint-text", String::new()));
        }
        attributes
    }

    fn element(&self, id: ElementId, html: &mut String) {
        let element = &self.document[id];
        let tag = markup_name(&element.name);
        let _ = write!(html, "<{tag}");
        for (name, value) in self.attributes(id) {
            let _ = write!(html, " {}", markup_name(name));
            if !value.is_empty() {
                let _ =
                    write!(html, "=\"{}\"", value.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;"));
            }
        }
        html.push('>');
        if is_void(&tag) {
            return;
        }
        if id == self.text && element.has_text_node && !element.has("placeholder") {
            html.push_str(if element.is("select") { "<option>Text</option>" } else { "Text" });
        }
        self.document.children(id).for_each(|child| self.element(child, html));
        let _ = write!(html, "</{tag}>");
    }
}

/// A CSS identifier can hold any character through escapes; a tag or attribute name cannot.
fn markup_name(name: &str) -> String {
    name.replace(|character: char| character.is_whitespace() || "\"'<>/=&".contains(character), "_")
}
