//! Evaluates a root: in its layouts, and in its app's shell.

use std::mem::take;

use super::content::Content;
use super::evaluator::{Evaluator, Focus};
use super::identity::Location;
use super::mount::{MountPoint, ShellContent, as_documents};
use super::value::{CodeSite, FrameId, TypeRef, Value, unknown};
use crate::markup::component::app::{AppFileId, AppShell, Root, RootKind};
use crate::markup::component::ir::{Function, Pattern};
use crate::markup::component::lowered::{MarkupUnit, UnitKind, prop_types_key};
use crate::markup::component::range::ByteRange;
use crate::markup::fragment::{Element, Fragment, Item};

/// The ids that mount points have by custom.
const USUAL_MOUNT_IDS: [&str; 2] = ["root", "app"];

impl<'a> Evaluator<'a> {
    /// The `html` elements that a root comes to. `shell` is what [`Self::shell_documents`] has given for it.
    pub(crate) fn documents(&mut self, root: &Root, shell: &[Element]) -> Vec<Element> {
        let mut content = self.emit_top(root.file, |this, out| {
            this.add_local_styles(root.file);
            let value = this.root_value(root);
            if !root.is_alone() || this.is_relevant(value) {
                this.emit(value, out);
            }
        });
        if root.is_alone() {
            content = Fragment::new(vec![Item::Guessed(content)]);
        }
        if content.has_document || shell.is_empty() {
            return as_documents(&content, &mut self.lasting.tags);
        }
        let mount_point = self.mount_point(root);
        shell.iter().map(|html| mount_point.mount(html, content.items())).collect()
    }

    fn emit_top(&mut self, file: AppFileId, emit: impl FnMut(&mut Self, &mut Content)) -> Fragment {
        self.lasting.budget.start_root();
        self.latest_tag = Location { file, at: ByteRange::default() };
        self.progress.outlet = None;
        self.collect_all_garbage();
        let mut content = Content::default();
        self.on_each_branch(&mut content, emit);
        self.knowledge.drop_reads_since(0);
        self.undo_log.clear();
        self.trail.clear();
        Fragment::new(content.items)
    }

    fn root_value(&mut self, root: &Root) -> Value<'a> {
        let lowered = self.lowered(root.file);
        let top = self.top_of(root.file);
        match &root.kind {
            RootKind::Entry => {
                let mounts = lowered.mounts.iter().map(|mount| self.lazy(mount, top.frame)).collect();
                let routes = root.shell.and_then(|shell| self.routes_of_shell(&self.app.found.shells[shell], top));
                // Without a script that mounts it, as in TanStack Start, the router is all of the application.
                let app =
                    if lowered.mounts.is_empty() { self.outlet_node(top) } else { self.list(mounts, top.location) };
                self.with_outlet(app, routes, top)
            }
            RootKind::Page { layouts } => self.page_in_layouts(root.file, layouts),
            RootKind::Alone(unit) => self.unit_on_its_own(&lowered.units[*unit], top),
        }
    }

    fn mount_point(&self, root: &Root) -> MountPoint<'a> {
        let shell = root.shell.map(|shell| &self.app.found.shells[shell]);
        let mut ids: Vec<&str> = USUAL_MOUNT_IDS.to_vec();
        for &entry in shell.into_iter().flat_map(|shell| &shell.entries) {
            ids.extend(self.lowered(entry).mount_ids.iter().map(|id| id.as_str()));
        }
        // Nothing is known to put a component on its own beside the shell's content.
        let shell_content = if root.is_alone() { ShellContent::Drop } else { ShellContent::Keep };
        MountPoint { ids, shell_content }
    }

    /// The start of a file, in its module's frame.
    fn top_of(&mut self, file: AppFileId) -> CodeSite {
        let frame = self.module_frame(file);
        self.site(frame, ByteRange::default())
    }

    /// The `html` elements that a root is put into, unless it renders one itself. Without a document, a component on
    /// its own borrows the outermost layout's.
    pub(crate) fn shell_documents(&mut self, shell: &AppShell, is_alone: bool) -> Vec<Element> {
        let layout = shell.root_layouts.first().copied();
        let Some(file) = shell.document.or(if is_alone { layout } else { None }) else { return Vec::new() };
        // The layout's content is thrown away, so what it reaches does not count.
        let reached_before = take(&mut self.lasting.reached);
        self.progress.focus = Focus::Shell;
        let content = self.emit_top(file, |this, out| {
            let top = this.top_of(file);
            let markup = match &this.lowered(file).template {
                Some(markup) if shell.document.is_some() => this.lazy(markup, top.frame),
                _ => {
                    let component = this.export(file, "default");
                    let props = this.new_object(top.location);
                    this.implied_node(component, props, top)
                }
            };
            this.emit(markup, out);
        });
        self.progress.focus = Focus::OnTheWay;
        self.lasting.reached = reached_before;
        as_documents(&content, &mut self.lasting.tags)
    }

    /// The node for a page inside its layouts, of which the outermost comes first.
    fn page_in_layouts(&mut self, page: AppFileId, layouts: &[AppFileId]) -> Value<'a> {
        let top = self.top_of(page);
        let component = self.export(page, "default");
        let props = self.unknown_props(top.location);
        let mut content = self.implied_node(component, props, top);
        // A convention of Next's Pages Router, which `_app` follows by calling it.
        let get_layout = self.member(component, "getLayout", top);
        if matches!(self.force(get_layout), Value::Function(_)) {
            content = self.defer_call(get_layout, vec![content], top);
        }
        content = self.with_outlet(content, None, top);
        for &layout in layouts.iter().rev() {
            let top = self.top_of(layout);
            let component = self.export(layout, "default");
            let props = self.unknown_props(top.location);
            // A layout shows its content as children, as `<Component />` in Next's `_app`, or through an outlet.
            self.set(props, "children", content);
            self.set(props, "Component", content);
            let node = self.implied_node(component, props, top);
            content = self.with_outlet(node, Some(content), top);
        }
        content
    }

    /// The value for a unit that nothing is seen to use. All that it would be given is unknown.
    fn unit_on_its_own(&mut self, unit: &'a MarkupUnit, top: CodeSite) -> Value<'a> {
        let file = top.location.file;
        self.mark_reached(file, unit.start);
        let (component, site) = match &unit.kind {
            UnitKind::File => (Value::FileComponent(file), top),
            UnitKind::Definition(value) => (self.lazy(value, top.frame), top.with_range(value.at)),
            UnitKind::Expression { markup, enclosing } => {
                let mut frame = top.frame;
                for function in enclosing.iter().rev() {
                    frame = self.frame_for_unseen_call(function, frame);
                }
                return self.lazy(markup, frame);
            }
        };
        let props = self.unknown_props(site.location);
        let prop_types = self.lowered(file).types.get(&prop_types_key(&unit.name));
        self.objects[props].declared_type = prop_types.map(|written| TypeRef { written, file });
        self.implied_node(component, props, site)
    }

    /// A frame in which a function's parameters are unknown and its variables are declared. Nothing else of it runs.
    fn frame_for_unseen_call(&mut self, function: &'a Function, enclosing: FrameId) -> FrameId {
        let frame = self.child_frame(enclosing);
        let site = self.site(frame, function.at.collapsed());
        for (index, param) in function.params.iter().enumerate() {
            let is_plain_parameter = matches!(param, Pattern::Name(name) if name != "props");
            let given = if index == 0 && !is_plain_parameter {
                Value::Object(self.unknown_props(site.location))
            } else {
                unknown((site.location, index))
            };
            self.bind(param, given, site);
        }
        for declaration in function.body.iter().filter(|statement| statement.is_declaration()) {
            self.execute(declaration, frame);
        }
        frame
    }
}
