//! Turns values into the content of elements. This is what forces lazy values, and so what makes evaluation happen.

use super::content::Content;
use super::evaluator::{Evaluator, SheetKey};
use super::identity::Location;
use super::value::{NodeId, SymbolRole, VNode, Value, joined};
use crate::markup::component::app::locate;
use crate::markup::component::ir::{GUESS, PORTAL};
use crate::markup::known::html::UNRENDERED_TAGS;
use crate::markup::known::props::PICTURE_ENDINGS;
use crate::markup::rendering::Styles;
use crate::source::HOLE;
use crate::tree::has_words;

impl<'a> Evaluator<'a> {
    /// Appends what a value shows.
    ///
    /// `text_owner` is the nearest start tag around the value in the source. A finding about text in the value points
    /// there: at `<Button>` for `<Button>Save</Button>`, and not at the `<button>` inside that component.
    pub(super) fn emit(&mut self, value: Value<'a>, text_owner: Location, out: &mut Content) {
        let value = self.force(value);
        self.deeper(|this| match value {
            Value::List(list) => {
                let list = &this.lists[list];
                let text_owner = if list.is_children { list.location } else { text_owner };
                for item in list.items.clone() {
                    this.emit(item, text_owner, out);
                }
            }
            Value::Node(node) => this.emit_node(node, text_owner, out),
            // A render prop or a scoped slot, whose caller is not seen.
            Value::Function(function) => {
                let site = this.site(function.frame, function.code.at);
                let content = this.apply(value, &[this.unknown_at(site)], site);
                this.emit(content, text_owner, out);
            }
            _ => this.emit_text(value, text_owner, out),
        });
    }

    fn emit_text(&self, value: Value<'a>, text_owner: Location, out: &mut Content) {
        let is_text = match value {
            Value::Words | Value::Number(_) => true,
            Value::Text(text) => {
                let text = joined(&self.texts[text]);
                has_words(&text) || text.contains(HOLE)
            }
            Value::Package(package) => !names_picture(&self.packages[package].path),
            Value::Unknown(symbol) if names_picture(symbol.name) || self.is_taken_as_false(symbol) => false,
            Value::Unknown(symbol) if symbol.role == SymbolRole::Slot => {
                out.unknown_slot.get_or_insert(text_owner);
                false
            }
            Value::Unknown(_) => true,
            _ => false,
        };
        if is_text {
            out.text.get_or_insert(text_owner);
        }
    }

    pub(super) fn emit_children(&mut self, node: &VNode<'a>, text_owner: Location, out: &mut Content) {
        if self.objects[node.props].has_unknown_props() || self.has_field(node.props, "children") {
            let children = self.object_member(node.props, "children");
            self.emit(children, text_owner, out);
        }
    }

    fn emit_node(&mut self, node: NodeId, text_owner: Location, out: &mut Content) {
        let node = self.nodes[node].clone();
        self.latest_tag = node.site.location;
        if node.is_unit {
            self.mark_reached(node.site.location.file, node.site.location.at.start);
        }
        let tag = match self.narrow(node.tag) {
            // What `lazy(() => import("./Page"))` gives.
            Value::Namespace(file) => self.export(file, "default"),
            tag => tag,
        };
        let tag = self.force(tag);
        match tag {
            Value::Nothing | Value::Bool(_) => self.emit_children(&node, text_owner, out),
            Value::Text(_) => match self.known_string(tag) {
                Some(name) => self.emit_named_tag(&name, &node, text_owner, out),
                None => self.emit_opaque("div", &node, out),
            },
            Value::Class(class) if self.has_host_element(class) => {
                let name = class.code.selectors.iter().find(|selector| !selector.starts_with('['));
                self.emit_host(name.map_or("custom-element", |name| name.as_str()), class, &node, out);
            }
            Value::Function(_) | Value::Class(_) | Value::FileComponent(_) | Value::Object(_) => {
                self.expand(tag, &node, text_owner, out);
            }
            Value::Styled(styled) => self.emit_styled(styled, &node, text_owner, out),
            Value::Package(package) => self.emit_package_component(package, &node, text_owner, out),
            // A page that its layout shows as `<Component />`.
            Value::Node(_) | Value::List(_) => self.emit(tag, text_owner, out),
            _ => self.emit_opaque("div", &node, out),
        }
    }

    fn emit_named_tag(&mut self, name: &str, node: &VNode<'a>, text_owner: Location, out: &mut Content) {
        match name {
            PORTAL => self.emit_portal(node, text_owner),
            GUESS => {
                let mut inner = Content::default();
                self.emit_children(node, text_owner, &mut inner);
                inner.mark_as_placed_by_guess();
                out.children.append(&mut inner.children);
            }
            "head" | "Head" => self.emit_head(node, text_owner),
            "link" => self.add_linked_styles(node),
            "style" => self.add_style_element(node),
            _ if UNRENDERED_TAGS.contains(&name) => {}
            _ => match self.registered_class(name, node) {
                Some(Value::Class(class)) => self.emit_host(name, class, node, out),
                Some(_) => self.emit_opaque("div", node, out),
                // A custom element that the project does not define.
                None if name.contains('-') => self.emit_opaque(name, node, out),
                None => self.emit_element(name, node, out),
            },
        }
    }

    /// Emits a node's children at the end of the body.
    pub(super) fn emit_portal(&mut self, node: &VNode<'a>, text_owner: Location) {
        let mut inner = Content::default();
        self.emit_children(node, text_owner, &mut inner);
        self.progress.portaled.append(&mut inner.children);
    }

    /// Emits a node's children only for the stylesheets among them.
    pub(super) fn emit_head(&mut self, node: &VNode<'a>, text_owner: Location) {
        self.emit_children(node, text_owner, &mut Content::default());
    }

    /// Adds the CSS of a `<style>` in JSX or in Lit's markup.
    fn add_style_element(&mut self, node: &VNode<'a>) {
        let scope = if self.has_field(node.props, "global") { None } else { node.scopes.first().copied() };
        let rules = self.force_field(node.props, "children");
        if !matches!(rules, Value::Nothing) {
            self.generate_sheet(&[rules], scope, node.site);
        }
    }

    /// Adds the stylesheet of a `<link>`.
    fn add_linked_styles(&mut self, node: &VNode<'a>) {
        let relation = self.force_field(node.props, "rel");
        let address = self.force_field(node.props, "href");
        if self.known_string(relation).as_deref() != Some("stylesheet") {
            return;
        }
        let link = node.site.location;
        let path = if let Value::Stylesheet(path) = address {
            path.clone()
        } else {
            let Some(address) = self.known_string(address) else { return };
            let Some(path) = locate(self.job.library, &address, &self.app.files[link.file].path) else {
                self.add_styles(SheetKey::Link(link), Styles::Missing(address, self.place(link)));
                return;
            };
            path
        };
        let styles = match self.shadow_scope(node) {
            Some(scope) => Styles::ScopedFile(path, scope),
            None => Styles::File(path),
        };
        self.add_styles(SheetKey::Link(link), styles);
    }
}

/// Whether an unknown value with this name is likely to be an icon or an image, and so no text.
fn names_picture(name: &str) -> bool {
    PICTURE_ENDINGS.iter().any(|ending| {
        let start = name.len().saturating_sub(ending.len());
        name.as_bytes()[start..].eq_ignore_ascii_case(ending.as_bytes())
    })
}
