//! A whole rendering: a root in its layouts, in its app's shell, with its stylesheets.

use std::mem::take;

use super::emit::{Flow, mark_as_guess};
use super::value::{Node, Site, Value, mix, unknown};
use super::{Evaluator, Job, Memory};
use crate::markup::choices::Choices;
use crate::markup::component::app::{Setting, Start, locate};
use crate::markup::component::ir::{At, OUTLET, Pattern, Stmt, Unit, UnitKind};
use crate::markup::rendering::{Element, Rendering, Styles};

/// The ids that mount points have by custom.
const USUAL_MOUNT_IDS: [&str; 2] = ["root", "app"];

/// `None` after a refusal.
pub(crate) fn render(job: &Job<'_>, choices: &mut Choices, memory: &mut Memory) -> Option<Rendering> {
    let rendering = Evaluator::new(job, choices, memory).document();
    memory.refusal.is_none().then_some(rendering)
}

impl<'a> Evaluator<'a> {
    fn document(&mut self) -> Rendering {
        let (app, root) = (self.app, self.job.root);
        let setting = root.setting.map(|setting| &app.settings[setting]);
        let shell = setting.and_then(|setting| self.shell(setting));
        let mut styles = take(&mut self.progress.styles);
        let site = self.top_of(root.file);
        let content = match &root.start {
            Start::Entry => {
                let mounts = self.body(root.file).mounts.iter().map(|mount| self.lazy(mount, site.frame)).collect();
                self.list(mounts, site.spot)
            }
            Start::Page(layouts) => self.page(root.file, layouts),
            Start::Alone(unit) => self.alone(&self.body(root.file).units[*unit], site),
        };
        let mut flow = Flow::default();
        self.emit(content, site.spot, &mut flow);
        if matches!(root.start, Start::Alone(_)) {
            mark_as_guess(&mut flow.children);
        }
        let mut html = if flow.children.iter().any(|element| element.tag == "html" || element.tag == "body") {
            as_document(flow.children)
        } else {
            let mut html = shell.unwrap_or_else(|| as_document(Vec::new()));
            let mut ids: Vec<&str> = USUAL_MOUNT_IDS.to_vec();
            let entries = setting.into_iter().flat_map(|setting| &setting.entries);
            ids.extend(entries.flat_map(|&entry| &self.body(entry).mount_ids).map(|id| id.as_str()));
            let keeps_shell = !matches!(root.start, Start::Alone(_));
            if let Some(body) = body_of(&mut html)
                && !mount(body, &ids, keeps_shell, &mut flow.children)
            {
                if !keeps_shell {
                    body.children.clear();
                }
                body.children.append(&mut flow.children);
            }
            html
        };
        if let Some(body) = body_of(&mut html) {
            body.children.append(&mut self.progress.hoisted);
        }
        styles.extend_from_slice(&self.job.global_styles);
        styles.extend(app.local_styles(self.modules.keys().copied().collect()));
        styles.append(&mut self.progress.styles);
        Rendering { root: html, styles }
    }

    fn top_of(&mut self, file: usize) -> Site {
        let frame = self.module_frame(file);
        self.site(frame, At::default())
    }

    /// The page that the app lies in. For a component on its own, that may come from the outermost layout.
    fn shell(&mut self, setting: &Setting) -> Option<Element> {
        let mut flow = Flow::default();
        if let Some(file) = setting.shell {
            let site = self.top_of(file);
            let content = self.lazy(self.body(file).template.as_ref()?, site.frame);
            self.progress.is_framing = true;
            self.emit(content, site.spot, &mut flow);
            self.progress.is_framing = false;
            return Some(as_document(flow.children));
        }
        let layout = *setting.frame.first().filter(|_| matches!(self.job.root.start, Start::Alone(_)))?;
        let (site, reached) = (self.top_of(layout), take(&mut self.memory.reached));
        let (kind, props) = (self.export(layout, "default"), self.new_object(site.spot));
        let content = self.node(kind, props, site);
        self.progress.is_framing = true;
        self.emit(content, site.spot, &mut flow);
        self.progress.is_framing = false;
        self.progress.hoisted.clear();
        self.memory.reached = reached;
        flow.children.retain(|element| element.tag == "html");
        let mut html = as_document(flow.children);
        let body = body_of(&mut html)?;
        (body.children, body.text) = (Vec::new(), None);
        Some(html)
    }

    fn page(&mut self, file: usize, layouts: &[usize]) -> Value<'a> {
        let site = self.top_of(file);
        let (kind, props) = (self.export(file, "default"), self.unknown_props(site));
        let mut content = self.node(kind, props, site);
        for &layout in layouts.iter().rev() {
            let site = self.top_of(layout);
            let (kind, props) = (self.export(layout, "default"), self.unknown_props(site));
            self.set(props, "children", content);
            self.set(props, "Component", content);
            self.progress.outlet = Some(content);
            content = self.node(kind, props, site);
        }
        content
    }

    fn alone(&mut self, unit: &'a Unit, top: Site) -> Value<'a> {
        let file = top.spot.file;
        self.reach(file, unit.start);
        let (kind, site) = match &unit.kind {
            UnitKind::File => (Value::File(file), top),
            UnitKind::Definition(value) => (self.lazy(value, top.frame), self.site(top.frame, value.at)),
            UnitKind::Island(markup, around) => {
                let mut frame = top.frame;
                for function in around.iter().rev() {
                    frame = self.child_frame(frame);
                    for (index, param) in function.params.iter().enumerate() {
                        let site = self.site(frame, At { start: function.at.start, end: function.at.start });
                        let props = self.unknown_props(site);
                        let is_props = index == 0 && !matches!(param, Pattern::Name(name) if name != "props");
                        let given = if is_props { Value::Object(props) } else { unknown((site.spot, index)) };
                        self.bind(param, given, site);
                    }
                    for declaration in function.body.iter().filter(|one| matches!(one, Stmt::Const(..) | Stmt::Let(..)))
                    {
                        self.execute(declaration, frame);
                    }
                }
                return self.lazy(markup, frame);
            }
        };
        let props = self.unknown_props(site);
        let listed = self.body(file).types.get(format!("{}.propTypes", unit.name).as_str());
        self.objects[props].shape = listed.map(|shape| (shape, file));
        self.node(kind, props, site)
    }

    /// Lists the stylesheet of a `<link>`.
    pub(super) fn link_styles(&mut self, node: &Node<'a>) {
        let (relation, address) = (self.own(node.props, "rel"), self.own(node.props, "href"));
        if self.key_of(relation).as_deref() != Some("stylesheet") {
            return;
        }
        let from = &self.app.files[node.site.spot.file].path;
        let styles = match (address, self.key_of(address)) {
            (Value::Sheet(path), _) => Styles::File(path.clone()),
            (_, Some(address)) => match locate(self.job.library, &address, from) {
                Some(path) => Styles::File(path),
                None => Styles::Missing(address, self.place(node.site.spot)),
            },
            _ => return,
        };
        let shadow_scope = node.scopes.first().filter(|scope| self.memory.shadow_scopes.contains(scope));
        let styles = match (styles, shadow_scope) {
            (Styles::File(path), Some(&scope)) => Styles::ScopedFile(path, scope),
            (styles, _) => styles,
        };
        self.add_styles(mix(node.site.spot), styles);
    }
}

/// An `html` element with a `body`, from elements that may be or hold either.
fn as_document(mut elements: Vec<Element>) -> Element {
    let mut html = take_out(&mut elements, "html");
    elements.splice(0..0, take(&mut html.children));
    let mut body = take_out(&mut elements, "body");
    body.is_placed_by_guess = false;
    body.children.append(&mut elements);
    html.children.push(body);
    html
}

/// The element with a tag, or an implied one.
fn take_out(elements: &mut Vec<Element>, tag: &str) -> Element {
    match elements.iter().position(|element| element.tag == tag) {
        Some(index) => elements.remove(index),
        None => Element { tag: tag.into(), ..Element::default() },
    }
}

fn body_of(html: &mut Element) -> Option<&mut Element> {
    html.children.iter_mut().find(|element| element.tag == "body")
}

/// Puts the content at the mount point inside `parent`, if any. Without `keeps_shell`, only the way there stays.
fn mount(parent: &mut Element, ids: &[&str], keeps_shell: bool, content: &mut Vec<Element>) -> bool {
    for index in 0..parent.children.len() {
        let child = &mut parent.children[index];
        let is_replaced = child.tag == OUTLET || (child.is_opaque && child.tag.ends_with("-root"));
        if child.attributes.iter().any(|(name, id)| name == "id" && ids.contains(&id.as_str())) {
            (child.children, child.text) = (take(content), None);
        } else if !is_replaced && !mount(child, ids, keeps_shell, content) {
            continue;
        }
        let mut siblings = take(&mut parent.children);
        let (after, own) = (siblings.split_off(index + 1), siblings.split_off(index));
        let own = if is_replaced { take(content) } else { own };
        parent.children = if keeps_shell { siblings.into_iter().chain(own).chain(after).collect() } else { own };
        return true;
    }
    false
}
