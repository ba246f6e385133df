//! One element: its classes, its style, its attributes and its text.

use std::mem::{replace, take};

use smol_str::SmolStr;

use super::Evaluator;
use super::emit::Flow;
use super::value::{Field, Node, Piece, Role, Site, Value, joined, mix};
use crate::markup::component::names::is_among;
use crate::markup::rendering::Element;
use crate::source::{HOLE, Limit};

/// Props that are no attributes, or none that a style or a verdict can depend on.
const SKIPPED: &str = "class className style css sx children key ref as asChild as-child render child \
                       dangerouslySetInnerHTML d points viewBox";
const FLAGS: &str = "disabled checked selected readonly required hidden open multiple inert";
const TEXT_HOLDERS: &str = "a abbr b blockquote button caption cite code dd dt em figcaption h1 h2 h3 h4 h5 h6 i kbd \
                            label legend li mark option p pre q small span strong summary td th time";
const EMPTY: &str = "input img br hr";

impl<'a> Evaluator<'a> {
    pub(super) fn emit_element(&mut self, tag: &str, node: &Node<'a>, is_opaque: bool, out: &mut Flow) {
        let element = Element { is_opaque, ..self.start_element(tag, node) };
        self.fill(element, out, &mut |this, inner| {
            if !is_among(tag, EMPTY) {
                this.emit_children(node, node.site.spot, inner);
            }
            if this.field(node.props, "dangerouslySetInnerHTML").is_some() {
                inner.text.get_or_insert(node.site.spot);
            }
            if is_opaque {
                for slot in this.fields(Value::Object(node.props)).iter().filter(|field| field.key.starts_with('#')) {
                    this.emit(slot.value, node.site.spot, inner);
                }
            }
        });
    }

    /// Gives an element its content, and appends it.
    pub(super) fn fill(&mut self, mut element: Element, out: &mut Flow, content: &mut dyn FnMut(&mut Self, &mut Flow)) {
        if let Err(limit) = Limit::ElementNesting.check(self.progress.around.len() + 1) {
            return self.refuse(limit);
        }
        let outer = self.progress.around.last().copied().unwrap_or_default();
        let names = element.classes.iter().map(|class| &class.name).chain(element.style.iter().map(|one| &one.value));
        let own = names.fold(0, |hash: u64, name| mix((hash, name)));
        self.progress.around.push(if own == 0 { outer } else { (own, mix((outer.1, own))) });
        let mut inner = Flow::default();
        content(self, &mut inner);
        self.progress.around.pop();
        let text = inner.text.or_else(|| inner.slot.filter(|_| evidently_holds_text(&element)));
        element.text = text.filter(|_| element.tag != "svg").map(|spot| self.place(spot));
        element.children = inner.children;
        out.children.push(element);
    }

    pub(super) fn start_element(&mut self, tag: &str, node: &Node<'a>) -> Element {
        let mut element = Element {
            tag: tag.to_ascii_lowercase().into(),
            place: Some(self.place(node.site.spot)),
            scopes: node.scopes.clone(),
            is_encapsulated: node.scopes.first().is_some_and(|scope| self.memory.shadow_scopes.contains(scope)),
            ..Element::default()
        };
        let outer_trail = take(&mut self.known.trail);
        let (fields, mut pieces) = (self.fields(Value::Object(node.props)), Vec::new());
        let mut has_classes = false;
        for field in &fields {
            let site = Site { spot: field.spot, ..node.site };
            match field.key.as_str() {
                "class" | "className" | "classList" => {
                    has_classes = true;
                    self.class_pieces(field.value, site, &mut pieces);
                }
                "css" => {
                    let class = self.generated_class(&[field.value], self.theme(), site);
                    self.class_pieces(class, site, &mut pieces);
                }
                "style" => self.declarations(field.value, site, &mut element.style),
                _ => {}
            }
        }
        if let Some(rest) = self.objects[node.props].rest.filter(|rest| !has_classes && rest.role != Role::Props) {
            pieces.push(Piece::hole(rest.id, node.site.spot));
        }
        element.classes = self.split_classes(&pieces);
        element.branches = replace(&mut self.known.trail, outer_trail);
        element.attributes = fields.iter().filter_map(|field| self.attribute(field, node.site)).collect();
        element
    }

    fn attribute(&mut self, field: &Field<'a>, site: Site) -> Option<(SmolStr, SmolStr)> {
        let key = field.key.as_str();
        if is_among(key, SKIPPED) || key.starts_with(['#', '$', HOLE]) || key.starts_with("on") {
            return None;
        }
        let name = match key {
            "htmlFor" => "for".to_owned(),
            "defaultValue" | "modelValue" => "value".to_owned(),
            "defaultChecked" => "checked".to_owned(),
            _ => key.to_ascii_lowercase(),
        };
        if is_among(&name, FLAGS) {
            let is_empty = matches!(self.force(field.value), Value::Text(_));
            return (is_empty || self.is_truthy(field.value)).then(|| (name.into(), SmolStr::default()));
        }
        let spells_flags = name.starts_with("aria-") || name.starts_with("data-");
        let value = match self.narrow(field.value) {
            Value::Nothing | Value::Object(_) | Value::List(_) | Value::Node(_) | Value::Function(..) => return None,
            Value::Bool(flag) if !spells_flags => flag.then(SmolStr::default)?,
            value => {
                let mut pieces = Vec::new();
                self.pieces(value, site, &mut pieces);
                joined(&pieces)
            }
        };
        Some((name.into(), value))
    }
}

/// Whether unknown children of an element are likely to be text, and not more elements.
fn evidently_holds_text(element: &Element) -> bool {
    let styles_text = |name: &str| name.starts_with("font-") || (name.starts_with("text-") && name != "text-center");
    is_among(&element.tag, TEXT_HOLDERS)
        || element.classes.iter().any(|class| styles_text(&class.name))
        || element.style.iter().any(|declaration| declaration.property == "color")
}
