//! Emits the components of packages. `known::packages` says what each one renders.

use super::content::Content;
use super::evaluator::Evaluator;
use super::value::{PackageId, Provenance, Symbol, VNode, Value};
use crate::markup::DescribedComponent;
use crate::markup::component::ir::OnRepeat;
use crate::markup::component::names::last_part;
use crate::markup::fragment::{Fragment, Item};
use crate::markup::known::headless::{self, Part};
use crate::markup::known::packages;
use crate::markup::known::props::{AS_CHILD_FLAGS, BARE_LINK_FLAGS};
use crate::markup::known::renders::{Overlays, Renders};

impl<'a> Evaluator<'a> {
    pub(super) fn emit_package_component(&mut self, package: PackageId, node: &VNode<'a>, out: &mut Content) {
        let export = &self.packages[package];
        let specifier = if let Provenance::Import(specifier) = export.provenance { Some(specifier) } else { None };
        if let Some(described) = self.app.files.library.described_component(specifier, &export.path) {
            return self.emit_described(described, node, out);
        }
        match self.package_renders(package) {
            Renders::Element(tag) => self.emit_element(tag, node, out),
            Renders::Link => self.emit_link(node, out),
            Renders::Icon => self.emit_with(out, |this| this.start_element("svg", node), &mut |_, _| {}),
            Renders::Children => self.emit_children(node, out),
            Renders::Portal => self.emit_portal(node, out),
            Renders::Head => self.emit_head(node, out),
            // Vue Router hands the page to a slot, if it has one.
            Renders::Outlet => match self.force_field(node.props, "children") {
                slot @ Value::Function(_) => {
                    let (parameter, page) = (self.new_object(node.site.location), self.outlet_node(node.site));
                    self.objects[parameter].rest = Some(Symbol::new(node.site.location));
                    self.set(parameter, "Component", page);
                    let content = self.apply(slot, &[Value::Object(parameter)], node.site);
                    self.emit(content, out);
                }
                _ => self.emit_outlet(out),
            },
            Renders::Router => self.emit_router(node, out),
            Renders::Routes => {
                let routes = self.force_field(node.props, "children");
                self.emit_routes(routes, out);
            }
            Renders::Route => self.emit_route(node.props, out),
            Renders::Transition => match self.requested_tag(node) {
                Some(tag) => self.emit_as(tag, node, out),
                None => self.emit_as_child(node, out),
            },
            Renders::ThemeProvider => {
                let theme = self.inner_theme(node);
                let outer_theme = self.progress.theme.replace(theme);
                let outer_key = self.progress.theme_key;
                self.progress.theme_key = self.key_of_theme(theme);
                self.emit_children(node, out);
                self.progress.theme = outer_theme;
                self.progress.theme_key = outer_key;
            }
            Renders::ThemeSwitcher => {
                self.add_color_scheme(node);
                self.emit_children(node, out);
            }
            Renders::GlobalStyles => {
                let rules = self.force_field(node.props, "styles");
                self.generate_sheet(&[rules], None, node.site);
            }
            Renders::Headless(overlays) => {
                let part = headless::part(&self.packages[package].path);
                if part == Part::Slot {
                    self.emit_as_child(node, out);
                } else {
                    self.emit_headless(part, overlays, node, out);
                }
            }
            Renders::Opaque => self.emit_opaque("div", node, out),
        }
    }

    pub(super) fn package_renders(&self, package: PackageId) -> Renders {
        let export = &self.packages[package];
        match export.provenance {
            // Since React 19, a context is its own provider.
            Provenance::Context(_) if export.path.is_empty() || packages::is_context_member(&export.path) => {
                Renders::Children
            }
            provenance => packages::component(provenance.origin(), &export.path),
        }
    }

    /// Emits a component as the settings describe it. The classes and the style of its tag come after its own.
    pub(super) fn emit_described(&mut self, described: &DescribedComponent, node: &VNode<'a>, out: &mut Content) {
        let Some(tag) = &described.element else { return self.emit_children(node, out) };
        let props = self.new_object(node.site.location);
        for (key, text) in [("class", &described.class), ("style", &described.style)] {
            let value = self.literal(text, node.site.location);
            self.set(props, key, value);
        }
        self.spread(props, Value::Object(node.props), OnRepeat::Merge);
        let node = VNode { props, ..node.clone() };
        if tag == "a" { self.emit_link(&node, out) } else { self.emit_element(tag, &node, out) }
    }

    /// next-themes writes `color-scheme` into the root's `style`, which turns the browser's own colors dark.
    fn add_color_scheme(&mut self, node: &VNode<'a>) {
        if matches!(self.force_field(node.props, "enableColorScheme"), Value::Bool(false)) {
            return;
        }
        let attribute = self.force_field(node.props, "attribute");
        let theme = match (attribute, self.known_string(attribute).as_deref()) {
            (Value::Nothing, _) => "[data-theme=dark]".to_owned(),
            (_, Some("class")) => ".dark".to_owned(),
            (_, Some(name)) if name.starts_with("data-") => format!("[{name}=dark]"),
            _ => return,
        };
        let rule = self.literal(&format!("html{theme} {{ color-scheme: dark !important }}"), node.site.location);
        self.generate_sheet(&[rule], None, node.site);
    }

    /// The theme inside a provider: what its function makes of the outer theme, or its object over that.
    fn inner_theme(&mut self, node: &VNode<'a>) -> Value<'a> {
        match (self.force_field(node.props, "theme"), self.progress.theme) {
            (function @ Value::Function(_), _) => {
                let theme = self.apply(function, &[self.theme()], node.site);
                self.force(theme)
            }
            (own @ Value::Object(_), Some(Value::Object(outer))) => {
                let merged = self.copy_object(outer);
                self.spread(merged, own, OnRepeat::Replace);
                Value::Object(merged)
            }
            (own, _) => own,
        }
    }

    fn emit_link(&mut self, node: &VNode<'a>, out: &mut Content) {
        if self.has_any_flag(node, BARE_LINK_FLAGS) {
            self.emit_children(node, out);
            return;
        }
        let props = self.copy_without(node.props, |key| key == "to");
        // Without an `href`, it would not match `:link`.
        if !matches!(self.force_field(props, "href"), Value::Text(_)) {
            self.set(props, "href", self.unknown_at(node.site));
        }
        self.emit_element("a", &VNode { props, ..node.clone() }, out);
    }

    fn has_any_flag(&mut self, node: &VNode<'a>, names: &[&str]) -> bool {
        names.iter().any(|name| {
            let flag = self.force_field(node.props, name);
            self.is_truthy(flag)
        })
    }

    /// The element or the component that an `as` or `tag` prop asks for. A fragment is neither.
    fn requested_tag(&mut self, node: &VNode<'a>) -> Option<Value<'a>> {
        let candidates = [self.force_field(node.props, "as"), self.force_field(node.props, "tag")];
        candidates.into_iter().find(|&tag| !self.is_fragment(tag))
    }

    fn is_fragment(&self, tag: Value<'a>) -> bool {
        match tag {
            Value::Nothing => true,
            Value::Package(package) => last_part(&self.packages[package].path) == "Fragment",
            _ => self.known_string(tag).as_deref() == Some("template"),
        }
    }

    /// Emits a node with another tag.
    fn emit_as(&mut self, tag: Value<'a>, node: &VNode<'a>, out: &mut Content) {
        let props = self.copy_without(node.props, |key| key == "as" || key == "tag");
        let retagged = self.add_node(VNode { tag, props, ..node.clone() });
        self.emit(retagged, out);
    }

    /// Emits no element for a node, and hands its props to its only child.
    fn emit_as_child(&mut self, node: &VNode<'a>, out: &mut Content) {
        let children = self.force_field(node.props, "children");
        let Some(child) = self.only_node(children) else {
            self.emit_children(node, out);
            return;
        };
        let child = self.nodes[child].clone();
        let is_consumed = |key: &str| key == "children" || key == "as" || AS_CHILD_FLAGS.contains(&key);
        let props = self.copy_without(node.props, is_consumed);
        // The child's own props win, and its classes come last.
        self.spread(props, Value::Object(child.props), OnRepeat::Merge);
        let scopes = [child.scopes.as_slice(), node.scopes.as_slice()].concat();
        let merged = self.add_node(VNode { props, scopes, ..child });
        self.emit(merged, out);
    }

    /// Each headless library has a way to replace a part's element. Without one of those, the part's name tells it.
    fn emit_headless(&mut self, part: Part, overlays: Overlays, node: &VNode<'a>, out: &mut Content) {
        // Radix's `asChild`.
        let has_as = !matches!(self.force_field(node.props, "as"), Value::Nothing);
        if self.has_any_flag(node, AS_CHILD_FLAGS) {
            self.emit_as_child(node, out);
            return;
        }
        // Headless UI's `as="li"` and `as={Fragment}`.
        if let Some(tag) = self.requested_tag(node) {
            self.emit_as(tag, node, out);
            return;
        }
        if has_as {
            self.emit_as_child(node, out);
            return;
        }
        let props = self.copy_without(node.props, |key| key == "render" || key == "child");
        // Base UI's `render={<a />}`.
        if let Value::Node(replacement) = self.force_field(node.props, "render") {
            let merged = self.with_more_props(replacement, props, OnRepeat::Merge);
            self.emit(Value::Node(merged), out);
            return;
        }
        // Bits UI's `{#snippet child({ props })}`.
        if let snippet @ Value::Function(_) = self.force_field(node.props, "child") {
            let parameter = self.new_object(node.site.location);
            self.set(parameter, "props", Value::Object(props));
            let content = self.apply(snippet, &[Value::Object(parameter)], node.site);
            self.emit(content, out);
            return;
        }
        self.emit_headless_element(part, overlays, &VNode { props, ..node.clone() }, out);
    }

    fn emit_headless_element(&mut self, part: Part, overlays: Overlays, node: &VNode<'a>, out: &mut Content) {
        let is_styled = ["class", "className", "style"].iter().any(|key| self.has_field(node.props, key));
        let tag = match part {
            Part::Element(tag) => tag,
            Part::Group(tag) if is_styled => tag,
            Part::Dialog if is_styled => "div",
            Part::Group(_) | Part::Dialog | Part::Slot => {
                self.emit_children(node, out);
                return;
            }
        };
        let is_overlay = part == Part::Dialog || self.has_field(node.props, "anchor");
        if is_overlay && overlays == Overlays::Portaled {
            let mut overlay = Content::default();
            self.emit_element(tag, node, &mut overlay);
            out.items.push(Item::Portal(Fragment::new(overlay.items)));
        } else {
            self.emit_element(tag, node, out);
        }
    }
}
