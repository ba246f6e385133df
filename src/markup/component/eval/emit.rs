//! Turns values into elements.

use std::mem::replace;

use super::Evaluator;
use super::value::{Node, Role, Site, Spot, Symbol, Value, joined, mix};
use crate::markup::component::ir::{GUESS, PORTAL};
use crate::markup::rendering::Element;
use crate::source::HOLE;
use crate::tree::{Scope, has_words};

/// A tag without content is expanded this often before repeats are looked for, and then this often before only its
/// parent counts as its surroundings.
const FREE_EXPANSIONS: usize = 32;
const CLOSE_EXPANSIONS: usize = 512;
/// An unknown value whose name ends so is no text.
const PICTURES: [&str; 9] = ["icon", "logo", "image", "avatar", "svg", "spinner", "indicator", "adornment", "nothing"];

/// The content of one element.
#[derive(Default)]
pub(super) struct Flow {
    pub children: Vec<Element>,
    /// The start tags around its text, and around children that may be text.
    pub text: Option<Spot>,
    pub slot: Option<Spot>,
}

pub(super) fn mark_as_guess(elements: &mut [Element]) {
    for element in elements.iter_mut().filter(|element| element.tag != "html") {
        element.is_placed_by_guess = true;
    }
}

impl<'a> Evaluator<'a> {
    /// `owner` is the nearest start tag around the value.
    pub(super) fn emit(&mut self, value: Value<'a>, owner: Spot, out: &mut Flow) {
        let value = self.force(value);
        self.deeper(|this| match value {
            Value::List(list) => {
                let owner = if this.lists[list].is_children { this.lists[list].spot } else { owner };
                for item in this.lists[list].items.clone() {
                    this.emit(item, owner, out);
                }
            }
            Value::Node(node) => this.emit_node(node, owner, out),
            Value::Function(function, home) => {
                let site = this.site(home, function.at);
                let handed = this.state(site);
                let content = this.apply(value, &[handed], site);
                this.emit(content, owner, out);
            }
            _ => this.emit_text(value, owner, out),
        });
    }

    fn emit_text(&self, value: Value<'a>, owner: Spot, out: &mut Flow) {
        let is_picture = |name: &str| PICTURES.iter().any(|end| name.to_ascii_lowercase().ends_with(end));
        let is_text = match value {
            Value::Words | Value::Number(_) => true,
            Value::Text(text) => {
                let text = joined(&self.texts[text]);
                has_words(&text) || text.contains(HOLE)
            }
            Value::Package(package) => !is_picture(&self.packages[package].path),
            Value::Unknown(symbol) if is_picture(symbol.name) || self.is_taken_as_false(symbol) => false,
            Value::Unknown(Symbol { role: Role::Slot, .. }) => {
                out.slot.get_or_insert(owner);
                false
            }
            other => matches!(other, Value::Unknown(_)),
        };
        if is_text {
            out.text.get_or_insert(owner);
        }
    }

    pub(super) fn emit_children(&mut self, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let is_open = self.objects[node.props].rest.is_some_and(|rest| rest.role == Role::Props);
        if is_open || self.field(node.props, "children").is_some() {
            let children = self.object_member(node.props, "children");
            self.emit(children, owner, out);
        }
    }

    pub(super) fn emit_node(&mut self, node: usize, owner: Spot, out: &mut Flow) {
        let node = self.nodes[node].clone();
        self.latest = node.site.spot;
        if node.is_island {
            self.reach(node.site.spot.file, node.site.spot.at.start);
        }
        let kind = match self.narrow(node.kind) {
            Value::Namespace(file) => self.export(file, "default"),
            kind => kind,
        };
        match self.force(kind) {
            Value::Nothing | Value::Bool(_) => self.emit_children(&node, owner, out),
            kind @ Value::Text(_) => match self.key_of(kind) {
                Some(name) => self.emit_tag(&name, &node, owner, out),
                None => self.emit_opaque(&node, out),
            },
            kind @ Value::Class(class, home) if self.is_hosted(class, home) => {
                let tag = class.selectors.iter().find(|selector| !selector.starts_with('['));
                self.emit_host(tag.map_or("custom-element", |tag| tag.as_str()), kind, &node, out);
            }
            kind @ (Value::Function(..) | Value::Class(..) | Value::File(_) | Value::Object(_)) => {
                self.expand(kind, &node, owner, out);
            }
            Value::Styled(styled) => self.emit_styled(styled, &node, owner, out),
            Value::Package(package) => self.emit_package(package, &node, owner, out),
            content @ (Value::Node(_) | Value::List(_)) => self.emit(content, owner, out),
            _ => self.emit_opaque(&node, out),
        }
    }

    fn emit_tag(&mut self, name: &str, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        match name {
            PORTAL => self.emit_portal(node, owner),
            GUESS => {
                let mut inner = Flow::default();
                self.emit_children(node, owner, &mut inner);
                mark_as_guess(&mut inner.children);
                out.children.append(&mut inner.children);
            }
            "head" | "Head" => self.emit_children(node, owner, &mut Flow::default()),
            "script" | "noscript" | "template" | "title" | "meta" | "base" => {}
            "link" => self.link_styles(node),
            "style" => self.inline_styles(node),
            _ => match self.defined_element(name, node) {
                Some(class) => self.emit_host(name, class, node, out),
                None => self.emit_element(name, node, name.contains('-'), out),
            },
        }
    }

    pub(super) fn emit_portal(&mut self, node: &Node<'a>, owner: Spot) {
        let mut inner = Flow::default();
        self.emit_children(node, owner, &mut inner);
        self.progress.hoisted.append(&mut inner.children);
    }

    pub(super) fn emit_opaque(&mut self, node: &Node<'a>, out: &mut Flow) {
        self.emit_element("div", node, true, out);
    }

    fn inline_styles(&mut self, node: &Node<'a>) {
        let is_global = self.field(node.props, "global").is_some();
        let scope = node.scopes.first().copied().filter(|_| !is_global);
        let rules = self.own(node.props, "children");
        if !matches!(rules, Value::Nothing) {
            self.generate_sheet(&[rules], scope, node.site);
        }
    }

    fn expand(&mut self, component: Value<'a>, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let Some(was_in_wanted) = self.enter(component, node) else { return };
        let entered = self.choices.enter();
        let content = self.instantiate(component, node);
        self.emit(content, owner, out);
        self.choices.leave(entered);
        self.progress.is_in_wanted = was_in_wanted;
    }

    /// Whether to expand a component; if so, returns the state to go back to afterwards.
    pub(super) fn enter(&mut self, component: Value<'a>, node: &Node<'a>) -> Option<bool> {
        let file = match component {
            Value::Function(_, home) | Value::Class(_, home) => self.frames[home].file,
            Value::File(file) => file,
            _ => node.site.spot.file,
        };
        let is_wanted = |file: usize| (self.job.wanted)(&self.app.files[file].path);
        let is_in_wanted = self.progress.is_in_wanted || is_wanted(file) || is_wanted(node.site.spot.file);
        let matters = !self.progress.is_framing && (is_in_wanted || self.job.root.relevant[file]);
        if !node.has_content && (!matters || self.is_repeat(component, node)) {
            return None;
        }
        Some(replace(&mut self.progress.is_in_wanted, is_in_wanted))
    }

    /// Whether this tag was expanded with the same props in the same surroundings before.
    fn is_repeat(&mut self, component: Value<'a>, node: &Node<'a>) -> bool {
        let tag = mix((node.site.spot, self.identity(component)));
        let count = self.count_expansion(tag);
        if count <= FREE_EXPANSIONS {
            return false;
        }
        let (parent, all) = self.progress.around.last().copied().unwrap_or_default();
        let mut key = mix((tag, if count <= CLOSE_EXPANSIONS { all } else { parent }));
        for field in self.fields(Value::Object(node.props)) {
            key = mix((key, self.identity(field.value)));
        }
        self.count_expansion(key) > 1
    }

    fn count_expansion(&mut self, key: u64) -> usize {
        let count = self.progress.expansions.entry(key).or_default();
        *count += 1;
        *count
    }

    /// The one tag that some content is, if it is one.
    pub(super) fn only_node(&mut self, content: Value<'a>) -> Option<usize> {
        match self.force(content) {
            Value::Node(node) => Some(node),
            Value::List(list) => {
                let mut shown = self.lists[list].items.clone();
                shown.retain(|&item| !matches!(self.force(item), Value::Nothing | Value::Bool(_)));
                let &[only] = shown.as_slice() else { return None };
                self.deeper(|this| this.only_node(only)).flatten()
            }
            _ => None,
        }
    }

    /// A copy of a tag with more props and scopes.
    pub(super) fn with_props(&mut self, node: usize, more: usize, scopes: &[Scope], merges: bool) -> Value<'a> {
        let mut copy = self.nodes[node].clone();
        copy.props = self.without(copy.props, |_| false);
        for field in self.fields(Value::Object(more)) {
            self.put(copy.props, field, merges);
        }
        copy.scopes.extend_from_slice(scopes);
        self.add_node(copy)
    }

    /// The props of a component that nothing is seen to use.
    pub(super) fn unknown_props(&mut self, site: Site) -> usize {
        let props = self.new_object(site.spot);
        self.objects[props].rest = Some(Symbol { role: Role::Props, ..Symbol::new(site.spot) });
        props
    }
}
