//! Components that are classes, and the host elements of Angular's and Lit's.

use super::Evaluator;
use super::emit::Flow;
use super::value::{Node, Site, Symbol, Value, mix};
use crate::markup::component::app::{Definition, Link};
use crate::markup::component::ir::{Class, Kind, PROPS, UnitKind};
use crate::markup::rendering::Styles;
use crate::tree::Scope;

impl<'a> Evaluator<'a> {
    /// The class that takes over an element, by its tag or by one of its attributes.
    pub(super) fn defined_element(&mut self, tag: &str, node: &Node<'a>) -> Option<Value<'a>> {
        let tags = &self.app.files[node.site.spot.file].tags;
        if tags.is_empty() || self.progress.is_framing {
            return None;
        }
        let mut attributes = self.objects[node.props].fields.iter();
        let by_attribute = || attributes.find_map(|field| tags.get(format!("[{}]", field.key).as_str()));
        let Definition { file, unit } = *tags.get(tag).or_else(by_attribute)?;
        let UnitKind::Definition(class) = &self.body(file).units[unit?].kind else { return None };
        let frame = self.module_frame(file);
        Some(self.eval(class, frame))
    }

    /// The frame of an instance, and its content.
    pub(super) fn class_instance(
        &mut self,
        class: &'a Class,
        home: usize,
        props: usize,
        site: Site,
    ) -> Option<(usize, Value<'a>)> {
        let spot = self.site(home, class.at).spot;
        self.reach(spot.file, class.at.start);
        let frame = self.activate(mix(spot), home, site, 0)?;
        let this = self.new_object(spot);
        self.objects[this].rest = Some(Symbol::new(spot));
        self.set(this, "props", Value::Object(props));
        self.frames[frame].names.extend([("this", Value::Object(this)), (PROPS, Value::Object(props))]);
        let app = self.app;
        let external = class.template_url.and_then(|request| match app.files[spot.file].links[request] {
            Link::File(file) => Some(file),
            _ => None,
        });
        let scope = Scope(mix(spot));
        if self.has_shadow_root(class, home) {
            self.memory.shadow_scopes.insert(scope);
        }
        self.frames[frame].scope = self.is_hosted(class, home).then_some(scope).or(self.frames[frame].scope);
        for (ancestor, place) in self.ancestry(class, home).into_iter().rev() {
            let own = if place == home { frame } else { self.sibling_frame(frame, place) };
            self.add_members(ancestor, this, own, external);
            self.add_class_styles(ancestor, scope, own);
        }
        let defaults = self.own(this, "defaultProps");
        self.add_defaults(props, defaults);
        let template = class.template.as_ref().or_else(|| self.body(external?).template.as_ref());
        let Some(template) = template else {
            let render = self.own(this, "render");
            return Some((frame, self.apply(render, &[], Site { frame, spot })));
        };
        // Angular's templates see the fields as names.
        let inner = self.child_frame(frame);
        self.frames[inner].file = external.unwrap_or(spot.file);
        self.frames[inner].context = Some(this);
        Some((inner, self.lazy(template, inner)))
    }

    /// A frame with the names of an instance, for code that is written elsewhere.
    fn sibling_frame(&mut self, instance: usize, home: usize) -> usize {
        let frame = self.child_frame(home);
        self.frames[frame].names = self.frames[instance].names.clone();
        self.frames[frame].scope = self.frames[instance].scope;
        self.frames[frame].activation = self.frames[instance].activation;
        frame
    }

    /// A class and those of the project that it extends, each with its frame.
    fn ancestry(&mut self, class: &'a Class, home: usize) -> Vec<(&'a Class, usize)> {
        const LONGEST: usize = 8;
        let (mut line, mut last) = (vec![(class, home)], (class, home));
        while line.len() < LONGEST
            && let Some(parent) = &last.0.parent
            && let Value::Class(parent, place) = self.eval(parent, last.1)
        {
            last = (parent, place);
            line.push(last);
        }
        line
    }

    /// Whether a class has an element of its own, as Angular's and Lit's have.
    pub(super) fn is_hosted(&mut self, class: &'a Class, home: usize) -> bool {
        self.ancestry(class, home).iter().any(|(class, _)| {
            let extends_element = class.parent.as_ref().and_then(|parent| parent.last_name()) == Some("LitElement");
            let has_template = class.template.is_some() || class.template_url.is_some();
            extends_element || has_template || !class.selectors.is_empty() || !class.styles.is_empty()
        })
    }

    /// Whether a class renders into a shadow tree. One that overrides `createRenderRoot` usually does not.
    fn has_shadow_root(&mut self, class: &'a Class, home: usize) -> bool {
        let ancestry = self.ancestry(class, home);
        let is_lit = |class: &Class| class.parent.as_ref().and_then(|parent| parent.last_name()) == Some("LitElement");
        let has_own_root = |class: &Class| class.members.iter().any(|(name, _)| name == "createRenderRoot");
        ancestry.iter().any(|(class, _)| is_lit(class)) && !ancestry.iter().any(|(class, _)| has_own_root(class))
    }

    fn add_members(&mut self, class: &'a Class, this: usize, frame: usize, template: Option<usize>) {
        let file = self.frames[frame].file;
        for (name, first) in &class.members {
            let is_reassigned = |file: usize| self.body(file).reassigned.contains(name);
            let is_fixed = matches!(first.kind, Kind::Function(_) | Kind::Prop(..));
            let changes = !is_fixed && (is_reassigned(file) || template.is_some_and(is_reassigned));
            let value = self.variable(first, changes, frame);
            self.set(this, name, value);
        }
    }

    fn add_class_styles(&mut self, class: &'a Class, scope: Scope, frame: usize) {
        let (site, app) = (self.site(frame, class.at), self.app);
        let scope = Some(scope).filter(|_| !class.has_global_styles);
        for &request in &class.style_urls {
            let styles = match (&app.files[site.spot.file].links[request], scope) {
                (Link::Sheet(path), Some(scope)) => Styles::ScopedFile(path.clone(), scope),
                (Link::Sheet(path), None) => Styles::File(path.clone()),
                _ => app.missing(site.spot.file, request),
            };
            self.add_styles(mix((site.spot, request, scope)), styles);
        }
        let rules: Vec<Value<'a>> = class.styles.iter().map(|rules| self.lazy(rules, frame)).collect();
        if !rules.is_empty() {
            self.generate_sheet(&rules, scope, site);
        }
    }

    /// An element with the content of the class that takes it over.
    pub(super) fn emit_host(&mut self, tag: &str, component: Value<'a>, node: &Node<'a>, out: &mut Flow) {
        let Value::Class(class, home) = component else { return self.emit_opaque(node, out) };
        let Some(was_in_wanted) = self.enter(component, node) else { return };
        let props = self.without(node.props, |_| false);
        self.distribute(class, home, props);
        if let Some((frame, content)) = self.class_instance(class, home, props, node.site) {
            let own = self.child_frame(frame);
            self.frames[own].file = self.frames[home].file;
            let site = self.site(own, class.at);
            let host = self.object(&class.host, site);
            self.spread(host, Value::Object(node.props), true);
            let is_input = |key: &str| class.members.iter().any(|(name, _)| name == key && key != "disabled");
            let host = self.without(host, is_input);
            let mut element = self.start_element(tag, &Node { props: host, ..node.clone() });
            element.hosts.push(Scope(mix(site.spot)));
            self.fill(element, out, &mut |this, inner| this.emit(content, node.site.spot, inner));
        }
        self.progress.is_in_wanted = was_in_wanted;
    }

    /// Moves the children that an `<ng-content select>` of the class asks for to the prop of that slot.
    fn distribute(&mut self, class: &'a Class, home: usize, props: usize) {
        let (file, app) = (self.frames[home].file, self.app);
        let template = match class.template_url.map(|request| &app.files[file].links[request]) {
            Some(Link::File(external)) => *external,
            _ => file,
        };
        let selectors = &self.body(template).content_selectors;
        if selectors.is_empty() {
            return;
        }
        let Value::List(children) = self.own(props, "children") else { return };
        let (mut others, spot) = (self.lists[children].items.clone(), self.lists[children].spot);
        for selector in selectors {
            let (taken, left): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|&child| self.is_selected(child, selector));
            others = left;
            let taken = self.list(taken, spot);
            self.set(props, &format!("#{selector}"), taken);
        }
        let others = self.new_list(others, spot);
        self.lists[others].is_children = true;
        self.set(props, "children", Value::List(others));
    }

    fn is_selected(&mut self, child: Value<'a>, selectors: &str) -> bool {
        let Some(node) = self.only_node(child).map(|node| self.nodes[node].clone()) else { return false };
        let (tag, classes) = (self.force(node.kind), self.own(node.props, "class"));
        let (tag, classes) = (self.key_of(tag).unwrap_or_default(), self.key_of(classes).unwrap_or_default());
        selectors.split(',').map(str::trim).any(|selector| match selector.split_once(['[', '.']) {
            Some((_, class)) if !selector.contains('[') => classes.split(' ').any(|other| other == class),
            Some((_, attribute)) => {
                self.field(node.props, attribute.split([']', '=']).next().unwrap_or_default()).is_some()
            }
            None => tag == selector,
        })
    }
}
