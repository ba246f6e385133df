//! Components from packages. They are seldom installed, so they are known by the specifier that imports them.

use super::Evaluator;
use super::emit::Flow;
use super::value::{Node, Site, Spot, Value};
use crate::markup::component::ir::GUESS;
use crate::markup::component::names::{is_among, last_part};

const HEADLESS: &str = "@radix-ui/react- radix-ui radix-vue reka-ui bits-ui @headlessui/ @base-ui @ariakit/ cmdk vaul \
                        react-aria-components @ark-ui/ @kobalte/ @floating-ui/ input-otp react-resizable-panels";
const ROUTERS: &str = "react-router @remix-run/ @tanstack/react-router next/link gatsby vue-router svelte-routing \
                       wouter @inertiajs/ @reach/router @solidjs/router preact-router #components";
const ICONS: &str = "icon lucide feather phosphor fontawesome .svg";
const TRANSPARENT: &str = "Fragment StrictMode Suspense Profiler Slottable AnimatePresence LazyMotion MotionConfig \
                           ErrorBoundary KeepAlive ClientOnly NuxtLayout Trans Show For";
const ROUTING: &str = "Router BrowserRouter HashRouter MemoryRouter Routes Route Switch Outlet RouterView Navigate \
                       Redirect Scripts ScrollRestoration Meta Links";
/// The likely tag of a headless part, by the end of its name.
const PARTS: [(&str, &str); 7] = [
    ("button", "Trigger Button Close Action Cancel Toggle Tab Checkbox Switch Disclosure"),
    ("h2", "Title Heading"),
    ("p", "Description"),
    ("label", "Label"),
    ("input", "Input"),
    ("a", "Link"),
    ("span", "Value Icon Indicator Thumb Text Fallback"),
];

fn is_from(specifier: &str, packages: &str) -> bool {
    packages.split(' ').any(|package| specifier.starts_with(package))
}

/// Their classes choose a typeface, and nothing else.
pub(super) fn is_font(specifier: &str) -> bool {
    is_from(specifier, "next/font @next/font geist/font")
}

impl<'a> Evaluator<'a> {
    pub(super) fn package_member(&mut self, package: usize, key: &str, site: Site) -> Value<'a> {
        let (specifier, path) = (self.packages[package].specifier, self.packages[package].path.clone());
        match path.as_str() {
            "styled" => {
                let tag = self.literal(key, site.spot);
                self.start_styled(tag)
            }
            "motion" | "m" | "animated" if key != "create" && !specifier.contains("paraglide") => {
                self.literal(key, site.spot)
            }
            _ if is_font(specifier) => Value::Nothing,
            "" => self.package(specifier, key),
            _ => self.package(specifier, &format!("{path}.{key}")),
        }
    }

    pub(super) fn emit_package(&mut self, package: usize, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let (specifier, path) = (self.packages[package].specifier, self.packages[package].path.clone());
        let name = last_part(&path);
        let is_routing = specifier.is_empty() || is_from(specifier, ROUTERS);
        match (specifier, name) {
            ("next/document", "Html") => self.emit_element("html", node, false, out),
            ("next/document", "Main") | ("", "NuxtPage") => {
                let page = self.progress.outlet.take().unwrap_or(Value::Nothing);
                self.emit(page, owner, out);
            }
            ("next/head" | "next/script" | "next/document", _) | (_, "Helmet") => {
                self.emit_children(node, owner, &mut Flow::default());
            }
            ("next/image" | "astro:assets", _) | ("", "NuxtImg") => self.emit_element("img", node, false, out),
            ("next/link", _) => self.emit_link(node, owner, out),
            (_, "Link" | "NavLink" | "RouterLink" | "NuxtLink" | "A") if is_routing => self.emit_link(node, owner, out),
            (_, "Form") if is_routing => self.emit_element("form", node, false, out),
            ("styled-components" | "@emotion/react", "ThemeProvider") => {
                let theme = self.own(node.props, "theme");
                let outer = self.progress.theme.replace(theme);
                self.emit_children(node, owner, out);
                self.progress.theme = outer;
            }
            ("@emotion/react", "Global") => {
                let rules = self.own(node.props, "styles");
                self.generate_sheet(&[rules], None, node.site);
            }
            _ if name.ends_with("Portal") || name == "Teleport" => self.emit_portal(node, owner),
            (_, "Transition" | "TransitionChild" | "TransitionRoot" | "TransitionGroup") => {
                match self.explicit_tag(node) {
                    Some(kind) => self.emit_as(kind, node, owner, out),
                    None => self.emit_into_child(node, owner, out),
                }
            }
            _ if name.ends_with("Provider") || name == "Consumer" || is_among(name, TRANSPARENT) => {
                self.emit_children(node, owner, out);
            }
            // A route's children are shown wherever its layout has its outlet.
            (_, "Route") if is_routing && self.field(node.props, "element").is_some() => {
                let kind = self.literal(GUESS, node.site.spot);
                self.emit_as(kind, node, owner, out);
            }
            _ if is_routing && is_among(name, ROUTING) => self.emit_children(node, owner, out),
            _ if is_from(specifier, HEADLESS) && !specifier.contains("icons") => {
                self.emit_headless(specifier, &path, node, owner, out);
            }
            _ if ICONS.split(' ').any(|mark| specifier.contains(mark)) => {
                let icon = self.start_element("svg", node);
                out.children.push(icon);
            }
            _ => self.emit_opaque(node, out),
        }
    }

    fn emit_link(&mut self, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        if self.has_flag(node, "custom") || self.has_flag(node, "legacyBehavior") {
            return self.emit_children(node, owner, out);
        }
        let props = self.without(node.props, |key| key == "to");
        if !matches!(self.own(props, "href"), Value::Text(_)) {
            self.set(props, "href", self.state(node.site));
        }
        self.emit_element("a", &Node { props, ..node.clone() }, false, out);
    }

    fn has_flag(&mut self, node: &Node<'a>, name: &str) -> bool {
        let flag = self.own(node.props, name);
        self.is_truthy(flag)
    }

    fn explicit_tag(&mut self, node: &Node<'a>) -> Option<Value<'a>> {
        let tag = [self.own(node.props, "as"), self.own(node.props, "tag")];
        let is_fragment = |tag: Value<'a>| match tag {
            Value::Package(package) => self.packages[package].path.ends_with("Fragment"),
            _ => matches!(tag, Value::Nothing) || self.key_of(tag).as_deref() == Some("template"),
        };
        tag.into_iter().find(|&tag| !is_fragment(tag))
    }

    fn emit_as(&mut self, kind: Value<'a>, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let props = self.without(node.props, |key| key == "as" || key == "tag");
        let other = self.add_node(Node { kind, props, ..node.clone() });
        self.emit(other, owner, out);
    }

    /// Renders no element, and hands its props to its only child.
    fn emit_into_child(&mut self, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let children = self.own(node.props, "children");
        let Some(child) = self.only_node(children) else { return self.emit_children(node, owner, out) };
        let props = self.without(node.props, |key| is_among(key, "children as asChild as-child"));
        // The child's own props win, and its classes come last.
        let own = self.nodes[child].clone();
        self.spread(props, Value::Object(own.props), true);
        let scopes = [own.scopes.as_slice(), node.scopes.as_slice()].concat();
        let merged = self.add_node(Node { props, scopes, ..own });
        self.emit(merged, owner, out);
    }

    fn emit_headless(&mut self, specifier: &str, path: &str, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let is_slot = path.split('.').any(|part| part == "Slot" || part == "SlotPrimitive");
        let has_as = self.field(node.props, "as").is_some() && !matches!(self.own(node.props, "as"), Value::Nothing);
        if is_slot || self.has_flag(node, "asChild") || self.has_flag(node, "as-child") {
            return self.emit_into_child(node, owner, out);
        }
        match self.explicit_tag(node) {
            Some(kind) => return self.emit_as(kind, node, owner, out),
            None if has_as => return self.emit_into_child(node, owner, out),
            None => {}
        }
        let props = self.without(node.props, |key| key == "render" || key == "child");
        if let Value::Node(rendered) = self.own(node.props, "render") {
            let merged = self.with_props(rendered, props, &[], true);
            return self.emit(merged, owner, out);
        }
        if let snippet @ Value::Function(..) = self.own(node.props, "child") {
            let handed = self.new_object(node.site.spot);
            self.set(handed, "props", Value::Object(props));
            let content = self.apply(snippet, &[Value::Object(handed)], node.site);
            return self.emit(content, owner, out);
        }
        let name = path.trim_end_matches(".Root").trim_end_matches("Root").trim_end_matches("Primitive");
        let tag = PARTS.iter().find(|(_, ends)| ends.split(' ').any(|end| name.ends_with(end))).map(|(tag, _)| *tag);
        let is_styled = ["class", "className", "style"].iter().any(|key| self.field(props, key).is_some());
        if !is_styled && (tag.is_none() || name.ends_with("Disclosure")) {
            return self.emit_children(node, owner, out);
        }
        let mut own = Flow::default();
        self.emit_element(tag.unwrap_or("div"), &Node { props, ..node.clone() }, false, &mut own);
        let floats =
            specifier.starts_with("@headlessui/") && (name == "Dialog" || self.field(props, "anchor").is_some());
        let siblings = if floats { &mut self.progress.hoisted } else { &mut out.children };
        siblings.append(&mut own.children);
    }
}
