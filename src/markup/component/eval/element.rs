//! Makes one element from a node: its classes, its style, its attributes and its content.

use std::mem::take;
use std::sync::Arc;

use smol_str::{SmolStr, StrExt, ToSmolStr};

use super::branching::Decision;
use super::content::Content;
use super::evaluator::{Evaluator, Focus};
use super::identity::{Identity, Location};
use super::value::{CodeSite, Field, Piece, SymbolRole, VNode, Value, joined};
use crate::markup::component::names::is_named_slot_key;
use crate::markup::fragment::{Class, Declaration, Element, Fragment, Item, StartTag};
use crate::markup::known::html::{
    BOOLEAN_ATTRIBUTES, CHILDLESS_TAGS, DESCRIPTIVE_ATTRIBUTES, SHOWN_BY_SCRIPT, TEXT_TAGS,
};
use crate::markup::known::props::{PropUse, prop_use};
use crate::source::{HOLE, Limit};
use crate::tree::Scope;

/// An element that has no content yet.
pub(super) struct StartedElement {
    pub tag: StartTag,
    location: Location,
    /// The branches that decide its classes, in words.
    branches: Vec<SmolStr>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn emit_element(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        let start = |this: &mut Self| this.start_element(tag, node);
        self.emit_with(out, start, &mut |this, inner| this.emit_default_content(tag, node, inner));
    }

    /// Emits an element for a component that cannot be seen into. It is taken to show all that it is handed.
    pub(super) fn emit_opaque(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        let start = |this: &mut Self| {
            let mut element = this.start_element(tag, node);
            element.tag.is_opaque = true;
            element
        };
        self.emit_with(out, start, &mut |this, inner| {
            this.emit_default_content(tag, node, inner);
            for prop in this.fields(Value::Object(node.props)) {
                if is_named_slot_key(&prop.key) {
                    this.emit(prop.value, inner);
                }
            }
        });
    }

    fn emit_default_content(&mut self, tag: &str, node: &VNode<'a>, out: &mut Content) {
        if !CHILDLESS_TAGS.contains(&tag) {
            self.emit_children(node, out);
        }
        if self.has_field(node.props, "dangerouslySetInnerHTML") {
            let wrapper = self.force_field(node.props, "dangerouslySetInnerHTML");
            let html = self.member(wrapper, "__html", node.site);
            self.emit_raw_html(html, node.site, out);
        }
    }

    /// All that the start tag of an element says.
    pub(super) fn start_element(&mut self, name: &str, node: &VNode<'a>) -> StartedElement {
        let mut tag = StartTag {
            name: name.to_ascii_lowercase_smolstr(),
            place: Some(self.place(node.site.location)),
            scopes: node.scopes.clone(),
            is_encapsulated: self.shadow_scope(node).is_some(),
            ..StartTag::default()
        };
        let props = self.fields(Value::Object(node.props));
        let outer_trail = take(&mut self.trail);
        self.add_classes_and_style(&mut tag, &props, node);
        let branches = take(&mut self.trail);
        tag.attributes = props.iter().filter_map(|prop| self.attribute(prop, node.site)).collect();
        self.trail = outer_trail;
        StartedElement { tag, location: node.site.location, branches }
    }

    /// The scope of the shadow tree that a node is written in, if it is in one.
    pub(super) fn shadow_scope(&self, node: &VNode<'a>) -> Option<Scope> {
        node.scopes.first().copied().filter(|scope| self.lasting.shadow_scopes.contains(scope))
    }

    fn add_classes_and_style(&mut self, element: &mut StartTag, props: &[Field<'a>], node: &VNode<'a>) {
        let mut classes = Vec::new();
        let mut has_class_prop = false;
        for prop in props {
            let site = node.site.with_location(prop.location);
            match prop_use(&prop.key) {
                Some(PropUse::Classes | PropUse::ClassList) => {
                    has_class_prop = true;
                    self.append_classes(prop.value, site, &mut classes);
                }
                // Its class goes first, so that the rules of one that was handed in come later, and win.
                Some(PropUse::Css) => {
                    let class = self.generate_class(&[prop.value], self.theme(), site);
                    classes.splice(0..0, self.class_pieces(&[class], site));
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
        show_as_script_does(element);
    }

    /// The name and the value of the attribute that a prop gives, if it gives one.
    fn attribute(&mut self, prop: &Field<'a>, site: CodeSite) -> Option<(SmolStr, SmolStr)> {
        let name = attribute_name(&prop.key)?;
        if BOOLEAN_ATTRIBUTES.contains(&name.as_str()) {
            // In HTML, even `disabled=""` sets it.
            let is_set = matches!(self.force(prop.value), Value::Text(_)) || self.is_truthy(prop.value);
            return if is_set { Some((name, SmolStr::default())) } else { None };
        }
        // Each condition in a value makes one more variant of the element.
        if DESCRIPTIVE_ATTRIBUTES.contains(&name.as_str()) && !self.is_plain_string(prop.value) {
            return Some((name, HOLE.to_smolstr()));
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

    /// Appends an element for each distinct start tag that `start` gives, with the content that `emit_content` emits.
    pub(super) fn emit_with(
        &mut self,
        out: &mut Content,
        start: impl Fn(&mut Self) -> StartedElement,
        emit_content: &mut dyn FnMut(&mut Self, &mut Content),
    ) {
        let decide = |this: &mut Self| {
            let StartedElement { tag, location, branches } = start(this);
            let tag = this.lasting.tags.share(tag);
            let branches = if branches.is_empty() { None } else { Some(branches.into()) };
            Decision { key: Identity::of(tag.id), value: (Element { branches, ..Element::empty(tag) }, location) }
        };
        self.on_each_decision(out, decide, |this, (empty, location), out| {
            this.finish_element(empty, *location, out, emit_content);
        });
    }

    fn finish_element(
        &mut self,
        empty: &Element,
        location: Location,
        out: &mut Content,
        emit_content: &mut dyn FnMut(&mut Self, &mut Content),
    ) {
        let tag = &empty.tag.written;
        if let Err(limit) = Limit::ElementNesting.check(self.progress.depth + 1) {
            self.refuse(limit);
            return;
        }
        let outer_focus = self.progress.focus;
        let is_wanted = outer_focus == Focus::Wanted || (outer_focus != Focus::Shell && self.is_tag_wanted(tag));
        self.progress.focus = match outer_focus {
            _ if is_wanted => Focus::Wanted,
            Focus::Beside(levels) => Focus::Beside(levels - 1),
            other => other,
        };
        let mut inner = Content::default();
        if self.progress.focus != Focus::Beside(0) {
            self.progress.depth += 1;
            emit_content(self, &mut inner);
            self.progress.depth -= 1;
        }
        self.progress.focus = outer_focus;

        inner.written_in(location);
        let owners = match inner.text.tags.as_slice() {
            _ if tag.name == "svg" => &[],
            [] if evidently_holds_text(tag) => inner.unknown_slots.tags.as_slice(),
            owners => owners,
        };
        let texts = owners.iter().map(|&owner| self.place(owner)).collect();
        let content = Fragment::new(inner.items);
        // Content that is shared was evaluated at another depth.
        if let Err(limit) = Limit::ElementNesting.check(content.depth + 1) {
            self.refuse(limit);
        }
        out.items.push(Item::Element(Arc::new(Element { texts, is_wanted, content, ..empty.clone() })));
    }

    /// Whether a tag, one of its classes or one of its styles is written in a wanted file.
    fn is_tag_wanted(&self, tag: &StartTag) -> bool {
        let classes = tag.classes.iter().map(|class| &class.place);
        let styles = tag.style.iter().map(|declaration| &declaration.place);
        tag.place.iter().chain(classes).chain(styles).any(|place| self.app.wanted_sources.contains(&place.span.file))
    }
}

/// Opens a dialog or a menu that Bootstrap's scripts show, as nothing in the markup does.
fn show_as_script_does(element: &mut StartTag) {
    let Some(closed) = element.classes.iter().find(|class| SHOWN_BY_SCRIPT.contains(&class.name.as_str())).cloned()
    else {
        return;
    };
    if closed.name == "modal" {
        element.style.push(Declaration {
            property: "display".into(),
            value: "block".into(),
            place: closed.place.clone(),
        });
    }
    element.classes.push(Class { name: "show".into(), ..closed });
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

/// Whether unknown children of an element are likely to be text, and not more elements.
fn evidently_holds_text(element: &StartTag) -> bool {
    let styles_text =
        |class: &str| class.starts_with("font-") || (class.starts_with("text-") && class != "text-center");
    TEXT_TAGS.contains(&element.name.as_str())
        || element.classes.iter().any(|class| styles_text(&class.name))
        || element.style.iter().any(|declaration| declaration.property == "color")
}
