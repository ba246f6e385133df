//! Shows the routes of an application at their outlets.
//!
//! React Router, TanStack Router, Vue Router and Angular describe a route alike: a component, and further routes that
//! are shown where that has its outlet. So one reading serves them all, whether a route is an object or a `<Route>`.
//!
//! ```text
//! [{ component: Shell, children: [{ component: Home }, { component: () => import("./Help.vue") }] }]
//!
//! Shell, and at its <router-view> a choice between Home and Help
//! ```

use super::code::Code;
use super::content::Content;
use super::evaluator::{Evaluator, Focus};
use super::frame::Work;
use super::identity::Location;
use super::value::{CodeSite, FrameId, NodeId, ObjectId, VNode, Value};
use crate::markup::component::app::{AppFileId, AppShell, FileRoute};
use crate::markup::component::range::ByteRange;
use crate::markup::known::renders::Renders;

/// The keys under which a route has its component.
const COMPONENT_KEYS: [&str; 5] = ["component", "Component", "loadComponent", "render", "shellComponent"];
/// The keys of the components that stand in for that one at times. Source: TanStack Router.
const STAND_IN_KEYS: [&str; 3] = ["errorComponent", "notFoundComponent", "pendingComponent"];
/// A route's variables are followed through this many others to tell which files it shows.
const MOST_VARIABLES_FOLLOWED: usize = 4;

impl<'a> Evaluator<'a> {
    /// Shows what the router or the framework has for the layout in hand.
    pub(super) fn emit_outlet(&mut self, out: &mut Content) {
        let routes = self.progress.outlet.take();
        self.progress.outlets_shown += 1;
        self.emit_routes(routes.unwrap_or(Value::Nothing), out);
        self.progress.outlet = routes;
    }

    /// `<RouterProvider>`.
    pub(super) fn emit_router(&mut self, node: &VNode<'a>, out: &mut Content) {
        match self.force_field(node.props, "router") {
            routes @ (Value::List(_) | Value::Node(_)) => self.emit_routes(routes, out),
            _ => self.emit_outlet(out),
        }
    }

    /// The routes that an application's files give to its router. `None` if there are none.
    pub(super) fn routes_of_shell(&mut self, shell: &AppShell, site: CodeSite) -> Option<Value<'a>> {
        let mut routes = Vec::new();
        for &file in &shell.route_tables {
            routes.extend(self.route_tables_in(file));
        }
        routes.extend(shell.file_routes.iter().filter_map(|route| self.file_route(route, false, site)));
        if routes.is_empty() { None } else { Some(self.list(routes, site.location)) }
    }

    fn route_tables_in(&mut self, file: AppFileId) -> Vec<Value<'a>> {
        let frame = self.module_frame(file);
        self.lowered(file).route_tables.iter().map(|table| self.lazy(table, frame)).collect()
    }

    /// A route that is the `Route` export of its file. `None` if it shows nothing that is wanted, and no route around it
    /// is wanted.
    fn file_route(&mut self, route: &FileRoute, is_in_wanted: bool, site: CodeSite) -> Option<Value<'a>> {
        let is_in_wanted = is_in_wanted || (self.app.wanted.contains(&route.file) && !self.app.is_sample);
        if !is_in_wanted && !self.app.shows_relevant(route) {
            return None;
        }
        let children = route.children.iter().filter_map(|child| self.file_route(child, is_in_wanted, site)).collect();
        let children = self.list(children, site.location);
        let record = self.new_object(Location { file: route.file, at: ByteRange::default() });
        let options = self.defer(Work::Member { owner: Value::Namespace(route.file), key: "Route", site });
        self.set(record, "lazy", options);
        self.set(record, "children", children);
        Some(Value::Object(record))
    }

    /// Appends a choice between the pages of some routes.
    pub(super) fn emit_routes(&mut self, routes: Value<'a>, out: &mut Content) {
        if !self.may_show_wanted(routes) {
            return;
        }
        self.on_each_branch(out, |this, out| {
            let routes = this.force(routes);
            this.deeper(|this| this.emit_forced_routes(routes, out));
        });
    }

    fn emit_forced_routes(&mut self, routes: Value<'a>, out: &mut Content) {
        match routes {
            Value::List(list) => self.emit_one_of_routes(self.lists[list].items.clone(), out),
            Value::Object(route) => self.emit_route(route, out),
            Value::Node(node) => self.emit_route_node(node, out),
            // What Angular's `loadChildren` gives: a file that exports routes, or a module.
            Value::Namespace(file) => {
                let exported = self.export(file, "default");
                self.emit_routes(exported, out);
            }
            Value::Class(module) => {
                let file = self.frames[module.frame].file;
                let files = [file].into_iter().chain(self.app.routing_modules_of(file));
                let tables = files.flat_map(|file| self.route_tables_in(file)).collect();
                self.emit_one_of_routes(tables, out);
            }
            _ => {}
        }
    }

    fn emit_one_of_routes(&mut self, routes: Vec<Value<'a>>, out: &mut Content) {
        let mut pages = Vec::new();
        for route in routes {
            let mut page = Content::default();
            self.emit_routes(route, &mut page);
            if !page.items.is_empty() {
                pages.push((Vec::new(), page));
            }
        }
        if !pages.is_empty() {
            out.append_one_of(pages.into_iter());
        }
    }

    fn emit_route_node(&mut self, node: NodeId, out: &mut Content) {
        if matches!(self.force(self.nodes[node].tag), Value::Nothing) {
            let children = self.force_field(self.nodes[node].props, "children");
            let location = self.nodes[node].site.location;
            self.mark_reached(location.file, location.at.start);
            self.emit_routes(children, out);
        } else {
            self.emit(Value::Node(node), out);
        }
    }

    /// Emits one route, from an object or from the props of a `<Route>`.
    pub(super) fn emit_route(&mut self, written: ObjectId, out: &mut Content) {
        let location = self.objects[written].location;
        let site = CodeSite { frame: self.module_frame(location.file), location };
        let route = self.with_lazy_part(written, site);
        let children = match self.force_field(route, "loadChildren") {
            load @ Value::Function(_) => Some(self.defer_call(load, Vec::new(), site)),
            _ => self.field(route, "children").map(|field| field.value),
        };
        let mut pages = Vec::new();
        for key in STAND_IN_KEYS {
            pages.extend(self.page_of(route, key, site));
        }
        let element = self.field(route, "element").map(|field| field.value);
        let page = element.or_else(|| COMPONENT_KEYS.iter().find_map(|key| self.page_of(route, key, site)));
        match (page, children) {
            (Some(page), _) => pages.push(self.with_outlet(page, children, site)),
            (None, Some(children)) if self.holds_page(children) => return self.emit(children, out),
            (None, children) => pages.extend(children),
        }
        self.emit_one_of_routes(pages, out);
    }

    /// A route with the fields that its `lazy` loads.
    fn with_lazy_part(&mut self, written: ObjectId, site: CodeSite) -> ObjectId {
        let loaded = match self.force_field(written, "lazy") {
            Value::Nothing => return written,
            load @ Value::Function(_) => self.apply(load, &[], site),
            options => options,
        };
        let route = self.copy_object(written);
        for key in COMPONENT_KEYS.into_iter().chain(STAND_IN_KEYS).chain(["element"]) {
            let value = self.member(loaded, key, site);
            if !matches!(self.force(value), Value::Nothing | Value::Unknown(_)) {
                self.set(route, key, value);
            }
        }
        route
    }

    /// A node for the component that a route has under a key.
    fn page_of(&mut self, route: ObjectId, key: &str, site: CodeSite) -> Option<Value<'a>> {
        let site = site.with_location(self.field(route, key)?.location);
        let mut component = self.force_field(route, key);
        if let Value::Function(function) = component
            && function.code.params.is_empty()
            && self.is_loader(function.code.at, function.frame)
        {
            component = self.apply(component, &[], site);
        }
        let props = self.unknown_props(site.location);
        // TanStack Start's document is a component around the outlet.
        let children = if key == "shellComponent" { self.outlet_node(site) } else { Value::Nothing };
        self.set(props, "children", children);
        Some(self.implied_node(component, props, site))
    }

    /// Whether the function in a range imports a component, and so is none itself.
    fn is_loader(&self, at: ByteRange, frame: FrameId) -> bool {
        let code = at.of(self.source(self.frames[frame].file).text());
        code.contains("import(") && !code.contains("/>") && !code.contains("</")
    }

    /// Whether the children of a `<Route>` are its page, as in React Router 5, and not further routes.
    fn holds_page(&mut self, children: Value<'a>) -> bool {
        let list = match self.force(children) {
            Value::List(list) if self.lists[list].is_children => list,
            other => return matches!(other, Value::Function(_)),
        };
        !self.lists[list].items.clone().into_iter().any(|child| {
            let Value::Node(node) = self.force(child) else { return false };
            matches!(self.force(self.nodes[node].tag), Value::Package(tag) if self.package_renders(tag) == Renders::Route)
        })
    }

    /// Whether some routes, as they are written, can show a wanted file. This parses none of the files that they name.
    fn may_show_wanted(&mut self, routes: Value<'a>) -> bool {
        if self.progress.focus == Focus::Wanted && !self.app.is_sample {
            return true;
        }
        let Value::Lazy(thunk) = routes else { return true };
        let Work::Evaluate(expr, frame) = self.thunks[thunk].work else { return true };
        let is_in_wanted_file = self.app.wanted.contains(&self.frames[frame].file) && !self.app.is_sample;
        is_in_wanted_file || self.mentions_relevant(Code::Expression(expr), expr.at, frame, MOST_VARIABLES_FOLLOWED)
    }

    fn mentions_relevant(&mut self, code: Code<'a>, at: ByteRange, frame: FrameId, levels_left: usize) -> bool {
        let (app, file) = (self.app, self.frames[frame].file);
        let lowered = self.lowered(file);
        let is_relevant =
            |request| app.files.target(file, request).file().is_some_and(|used| app.relevant.contains(&used));
        let mut imports_inside =
            lowered.requests.entries().filter(|(_, request)| at.range().contains(&request.at.range().start));
        if levels_left == 0 || imports_inside.any(|(request, _)| is_relevant(request)) {
            return true;
        }
        self.keys.mentions_of(code).iter().any(|name| {
            match self.nearest_variable(name, frame).map(|variable| variable.value) {
                None => lowered.imports.get(name).is_some_and(|import| is_relevant(import.request)),
                Some(Value::Function(function)) => self.mentions_relevant(
                    Code::Function(function.code),
                    function.code.at,
                    function.frame,
                    levels_left - 1,
                ),
                Some(Value::Lazy(thunk)) => match self.thunks[thunk].work {
                    Work::Evaluate(expr, frame) => {
                        self.mentions_relevant(Code::Expression(expr), expr.at, frame, levels_left - 1)
                    }
                    // A prop is data, unless its name says that it holds markup or routes.
                    _ => matches!(name.as_str(), "children" | "routes") || name.starts_with(char::is_uppercase),
                },
                Some(_) => true,
            }
        })
    }
}
