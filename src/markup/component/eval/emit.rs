//! Turns values into the content of elements. This is what forces lazy values, and so what makes evaluation happen.

use std::sync::Arc;

use super::branching::Decision;
use super::content::Content;
use super::evaluator::Evaluator;
use super::identity::Identity;
use super::value::{NodeId, SymbolRole, VNode, Value, joined};
use crate::markup::component::app::locate;
use crate::markup::component::ir::{GUESS, PORTAL, RAW_HTML, ROUTER_OUTLET, WITH_OUTLET};
use crate::markup::fragment::{Alternative, Choice, Fragment, Item, Styles};
use crate::markup::known::html::UNRENDERED_TAGS;
use crate::markup::known::props::{names_flag, names_picture};
use crate::source::{HOLE, Limit};
use crate::tree::has_words;

impl<'a> Evaluator<'a> {
    /// Appends what a value shows, on each branch of the conditions that it meets.
    pub(super) fn emit(&mut self, value: Value<'a>, out: &mut Content) {
        match value {
            Value::Lazy(_) | Value::Ref(_) => self.emit_result(out, |_| value),
            Value::Words | Value::List(_) => self.emit_forced(value, out),
            _ => self.on_each_branch(out, |this, out| this.emit_forced(value, out)),
        }
    }

    /// Appends what the result of `compute` shows. That is called on each branch.
    pub(super) fn emit_result(&mut self, out: &mut Content, compute: impl Fn(&mut Self) -> Value<'a>) {
        let decide = |this: &mut Self| {
            let value = compute(this);
            let value = match this.force(value) {
                markup @ (Value::List(_) | Value::Node(_) | Value::Function(_)) => markup,
                other => this.as_text(other),
            };
            // Without a condition there is one branch, and nothing to compare.
            let key = if this.choices.fork_count() > 0 { this.key_of(value) } else { Identity::default() };
            Decision { key, value }
        };
        self.on_each_decision(out, decide, |this, &value, out| this.emit_forced(value, out));
    }

    fn emit_forced(&mut self, value: Value<'a>, out: &mut Content) {
        self.deeper(|this| match value {
            Value::List(list) => {
                let mut content = Content::default();
                for index in 0..this.lists[list].items.len() {
                    this.emit(this.lists[list].items[index], &mut content);
                }
                if this.lists[list].is_children {
                    content.written_in(this.lists[list].location);
                }
                out.append(content);
            }
            // Variables that are assigned in turn can make a node that holds itself.
            Value::Node(node) if this.progress.open_nodes.contains(&node) => {}
            Value::Node(node) => {
                this.progress.open_nodes.push(node);
                this.emit_once(node, out, |this, out| this.emit_node(node, out));
                this.progress.open_nodes.pop();
            }
            // A render prop or a scoped slot, whose caller is not seen.
            Value::Function(function) => {
                let site = this.site(function.frame, function.code.at);
                let content = this.apply(value, &[this.unknown_at(site)], site);
                this.emit(content, out);
            }
            _ => match this.as_text(value) {
                Value::Words => out.text.is_open = true,
                Value::Unknown(_) => out.unknown_slots.is_open = true,
                _ => {}
            },
        });
    }

    /// What a value that is no markup shows: `Words`, `Nothing`, or else the unknown content of a slot.
    fn as_text(&mut self, value: Value<'a>) -> Value<'a> {
        let is_text = match value {
            Value::Words | Value::Number(_) => true,
            Value::Text(text) => {
                let text = joined(&self.texts[text]);
                has_words(&text) || text.contains(HOLE)
            }
            Value::Package(package) => !names_picture(&self.packages[package].path),
            Value::Unknown(symbol)
                if names_picture(symbol.name) || names_flag(symbol.name) || self.is_taken_as_false(symbol) =>
            {
                false
            }
            Value::Unknown(symbol) if symbol.role == SymbolRole::Slot => return value,
            Value::Unknown(_) => true,
            _ => false,
        };
        if is_text { Value::Words } else { Value::Nothing }
    }

    pub(super) fn emit_children(&mut self, node: &VNode<'a>, out: &mut Content) {
        if self.objects[node.props].has_unknown_props() || self.has_field(node.props, "children") {
            let children = self.object_member(node.props, "children");
            self.emit(children, out);
        }
    }

    fn emit_node(&mut self, node: NodeId, out: &mut Content) {
        let node = self.nodes[node].clone();
        self.latest_tag = node.site.location;
        self.lasting.budget.start_tag(node.site.location.file);
        if self.app.files.library.is_cancelled() {
            self.refuse(Limit::ComponentWork);
        }
        if node.is_unit {
            self.mark_reached(node.site.location.file, node.site.location.at.start);
            self.add_local_styles(node.site.location.file);
        }
        let tag = match self.narrow(node.tag) {
            // What `lazy(() => import("./Page"))` gives.
            Value::Namespace(file) => self.export(file, "default"),
            tag => tag,
        };
        let tag = self.force(tag);
        match tag {
            Value::Nothing | Value::Bool(_) => self.emit_children(&node, out),
            Value::Text(_) => match self.known_string(tag) {
                Some(name) => self.emit_named_tag(&name, &node, out),
                None => self.emit_opaque("div", &node, out),
            },
            Value::Class(class) if self.has_host_element(class) => {
                let name = class.code.selectors.iter().find(|selector| !selector.starts_with('['));
                self.emit_host(name.map_or("custom-element", |name| name.as_str()), class, &node, out);
            }
            Value::Function(_) | Value::Class(_) | Value::FileComponent(_) | Value::Object(_) => {
                self.expand(tag, &node, out);
            }
            Value::Styled(styled) => self.emit_styled(styled, &node, out),
            Value::Package(package) => self.emit_package_component(package, &node, out),
            // A page that its layout shows as `<Component />`.
            Value::Node(_) | Value::List(_) => self.emit(tag, out),
            _ => self.emit_unknown_component(&node, out),
        }
    }

    fn emit_named_tag(&mut self, name: &str, node: &VNode<'a>, out: &mut Content) {
        match name {
            PORTAL => self.emit_portal(node, out),
            ROUTER_OUTLET => self.emit_outlet(out),
            WITH_OUTLET => {
                let outer = std::mem::replace(&mut self.progress.outlet, node.outlet);
                self.emit_children(node, out);
                self.progress.outlet = outer;
            }
            RAW_HTML => {
                let html = self.force_field(node.props, "html");
                self.emit_raw_html(html, node.site, out);
            }
            GUESS => {
                let mut inner = Content::default();
                self.emit_children(node, &mut inner);
                out.items.push(Item::Guessed(Fragment::new(inner.items)));
            }
            "head" | "Head" => self.emit_head(node, out),
            "link" => self.add_linked_styles(node),
            "style" => self.add_style_element(node),
            _ if UNRENDERED_TAGS.contains(&name) => {}
            _ => match self.registered_class(name, node) {
                Some(Value::Class(class)) => self.emit_host(name, class, node, out),
                Some(_) => self.emit_opaque("div", node, out),
                // A custom element that the project does not define.
                None if name.contains('-') => match self.app.files.library.described_component(None, name) {
                    Some(described) => self.emit_described(described, node, out),
                    None => self.emit_opaque(name, node, out),
                },
                None => self.emit_element(name, node, out),
            },
        }
    }

    /// Emits a node's children at the end of the body.
    pub(super) fn emit_portal(&mut self, node: &VNode<'a>, out: &mut Content) {
        let mut inner = Content::default();
        self.emit_children(node, &mut inner);
        out.items.push(Item::Portal(Fragment::new(inner.items)));
    }

    /// Emits a node's children only for the stylesheets among them.
    pub(super) fn emit_head(&mut self, node: &VNode<'a>, out: &mut Content) {
        let mut inner = Content::default();
        self.emit_children(node, &mut inner);
        out.items.extend(only_sheets(&inner.items));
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
        let is_local = self.shadow_scope(node).is_some();
        let path = if let Value::Stylesheet(path) = address {
            path.clone()
        } else {
            let Some(address) = self.known_string(address) else { return };
            let Some(path) = locate(self.app.files.library, &address, &self.app.files[link.file].path) else {
                self.add_styles(Styles::Missing(address, self.place(link)), is_local);
                return;
            };
            path
        };
        let styles = match self.shadow_scope(node) {
            Some(scope) => Styles::ScopedFile(path, self.scoping(scope, link)),
            None => Styles::File(path),
        };
        self.add_styles(styles, is_local);
    }
}

/// The stylesheets among some items, each on its branch.
fn only_sheets(items: &[Item]) -> Vec<Item> {
    let mut sheets = Vec::new();
    for item in items {
        match item {
            Item::GlobalSheet(_) | Item::LocalSheet(_) => sheets.push(item.clone()),
            Item::Choice(choice) if item.parts().any(|part| part.has_global_sheet) => {
                let reduced = |one: &Alternative| Alternative {
                    facts: one.facts.clone(),
                    content: Fragment::new(only_sheets(one.content.items())),
                };
                sheets.push(Item::Choice(Arc::new(Choice::new(choice.alternatives.iter().map(reduced).collect()))));
            }
            _ => {}
        }
    }
    sheets
}
