//! Makes one element from a node: its classes, its style, its attributes and its content.

use std::mem::{replace, take};

use smol_str::SmolStr;

use super::content::Content;
use super::evaluator::{Evaluator, Surroundings};
use super::identity::{Identity, Sequence};
use super::value::{CodeSite, Field, Piece, SymbolRole, VNode, Value, joined};
use crate::markup::component::names::is_named_slot_key;
use crate::markup::known::html::{BOOLEAN_ATTRIBUTES, CHILDLESS_TAGS, TEXT_TAGS};
use crate::markup::known::props::{PropUse, prop_use};
use crate::markup::rendering::Element;
use crate::source::{HOLE, Limit};
use crate::tree::Scope;

impl<'a> Evaluator<'a> {
    pub(super) fn emit_element(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        let element = self.start_element(tag, node);
        self.finish_element(element, out, &mut |this, inner| this.emit_default_content(tag, node, inner));
    }

    /// Emits an element for a component that cannot be seen into. It is taken to show all that it is handed.
    pub(super) fn emit_opaque(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        let element = Element { is_opaque: true, ..self.start_element(tag, node) };
        self.finish_element(element, out, &mut |this, inner| {
            this.emit_default_content(tag, node, inner);
            for prop in this.fields(Value::Object(node.props)) {
                if is_named_slot_key(&prop.key) {
                    this.emit(prop.value, node.site.location, inner);
                }
            }
        });
    }

    fn emit_default_content(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        if !CHILDLESS_TAGS.contains(&tag) {
            self.emit_children(node, node.site.location, out);
        }
        if self.has_field(node.props, "dangerouslySetInnerHTML") {
            out.text.get_or_insert(node.site.location);
        }
    }

    /// An element with all that its start tag says, and no content yet.
    pub(super) fn start_element(&mut self, tag: &str, node: &VNode<'a>) -> Element {
        let mut element = Element {
            tag: tag.to_ascii_lowercase().into(),
            place: Some(self.place(node.site.location)),
            scopes: node.scopes.clone(),
            is_encapsulated: self.shadow_scope(node).is_some(),
            ..Element::default()
        };
        let props = self.fields(Value::Object(node.props));
        let outer_trail = take(&mut self.decided.trail);
        self.add_classes_and_style(&mut element, &props, node);
        element.branches = replace(&mut self.decided.trail, outer_trail);
        element.attributes = props.iter().filter_map(|prop| self.attribute(prop, node.site)).collect();
        element
    }

    /// The scope of the shadow tree that a node is written in, if it is in one.
    pub(super) fn shadow_scope(&self, node: &VNode<'a>) -> Option<Scope> {
        node.scopes.first().copied().filter(|scope| self.root_state.shadow_scopes.contains(scope))
    }

    fn add_classes_and_style(&mut self, element: &mut Element, props: &[Field<'a>], node: &VNode<'a>) {
        let mut classes = Vec::new();
        let mut has_class_prop = false;
        for prop in props {
            let site = node.site.with_location(prop.location);
            match prop_use(&prop.key) {
                Some(PropUse::Classes | PropUse::ClassList) => {
                    has_class_prop = true;
                    self.append_classes(prop.value, site, &mut classes);
                }
                Some(PropUse::Css) => {
                    let class = self.generate_class(&[prop.value], self.theme(), site);
                    self.append_classes(class, site, &mut classes);
                }
                Some(PropUse::Style) => self.append_declarations(prop.value, site, &mut element.style),
                Some(PropUse::Attribute(_) | PropUse::Dropped) | None => {}
            }
        }
        // An unknown spread may bring any classes. The props of a component on its own are taken to bring none.
        if !has_class_prop
            && let Some(rest) = self.objects[node.props].rest
            && rest.role != SymbolRole::Props
        {
            classes.push(Piece::hole(rest.id, node.site.location));
        }
        element.classes = self.split_classes(&classes);
    }

    /// The name and the value of the attribute that a prop gives, if it gives one.
    fn attribute(&mut self, prop: &Field<'a>, site: CodeSite) -> Option<(SmolStr, SmolStr)> {
        let name = attribute_name(&prop.key)?;
        if BOOLEAN_ATTRIBUTES.contains(&name.as_str()) {
            // In HTML, even `disabled=""` sets it.
            let is_set = matches!(self.force(prop.value), Value::Text(_)) || self.is_truthy(prop.value);
            return if is_set { Some((name, SmolStr::default())) } else { None };
        }
        let spells_booleans = name.starts_with("aria-") || name.starts_with("data-");
        let value = match self.narrow(prop.value) {
            Value::Nothing | Value::Object(_) | Value::List(_) | Value::Node(_) | Value::Function(_) => return None,
            Value::Bool(false) if !spells_booleans => return None,
            Value::Bool(true) if !spells_booleans => SmolStr::default(),
            value => {
                let mut pieces = Vec::new();
                self.append_as_string(value, site, &mut pieces);
                joined(&pieces)
            }
        };
        Some((name, value))
    }

    /// Gives an element the content that `emit_content` emits, and appends it.
    pub(super) fn finish_element(
        &mut self,
        mut element: Element,
        out: &mut Content,
        emit_content: &mut dyn FnMut(&mut Self, &mut Content),
    ) {
        let open = &mut self.progress.open_elements;
        if let Err(limit) = Limit::ElementNesting.check(open.len() + 1) {
            self.refuse(limit);
            return;
        }
        open.push(surroundings_inside(&element, open.last().copied().unwrap_or_default()));
        let mut content = Content::default();
        emit_content(self, &mut content);
        self.progress.open_elements.pop();

        let text = match (content.text, content.unknown_slot) {
            _ if element.tag == "svg" => None,
            (Some(text), _) => Some(text),
            (None, Some(slot)) if evidently_holds_text(&element) => Some(slot),
            (None, _) => None,
        };
        element.text = text.map(|location| self.place(location));
        element.children = content.children;
        out.children.push(element);
    }
}

/// The HTML name for a prop. `None` for one that is no attribute, or none that a style or a verdict can depend on.
fn attribute_name(key: &str) -> Option<SmolStr> {
    // `$` starts a prop that styled-components keeps to itself, and `on` an event handler.
    if is_named_slot_key(key) || key.starts_with(['$', HOLE]) || key.starts_with("on") {
        return None;
    }
    match prop_use(key) {
        Some(PropUse::Attribute(name)) => Some(name.into()),
        Some(PropUse::ClassList) | None => Some(key.to_ascii_lowercase().into()),
        Some(PropUse::Classes | PropUse::Style | PropUse::Css | PropUse::Dropped) => None,
    }
}

/// The surroundings of an element's children.
fn surroundings_inside(element: &Element, outside: Surroundings) -> Surroundings {
    if element.classes.is_empty() && element.style.is_empty() {
        return outside;
    }
    let classes = element.classes.iter().map(|class| &class.name);
    let style_values = element.style.iter().map(|declaration| &declaration.value);
    let nearest = Identity::of(Sequence(classes.chain(style_values)));
    Surroundings { nearest, all: Identity::of((outside.all, nearest)) }
}

/// Whether unknown children of an element are likely to be text, and not more elements.
fn evidently_holds_text(element: &Element) -> bool {
    let styles_text =
        |class: &str| class.starts_with("font-") || (class.starts_with("text-") && class != "text-center");
    TEXT_TAGS.contains(&element.tag.as_str())
        || element.classes.iter().any(|class| styles_text(&class.name))
        || element.style.iter().any(|declaration| declaration.property == "color")
}
