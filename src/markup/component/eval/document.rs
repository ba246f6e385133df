//! Makes a whole rendering: a root in its layouts, in its app's shell, with its stylesheets.

use std::mem::take;

use super::content::Content;
use super::evaluator::{Evaluator, RenderJob, RootState};
use super::mount::{MountPoint, ShellContent, as_document, body_of};
use super::value::{CodeSite, FrameId, TypeRef, Value, unknown};
use crate::markup::choices::Choices;
use crate::markup::component::app::{AppFileId, AppShell, RootKind};
use crate::markup::component::ir::{Function, Pattern};
use crate::markup::component::lowered::{MarkupUnit, UnitKind, prop_types_key};
use crate::markup::component::range::ByteRange;
use crate::markup::rendering::{Element, Rendering};

/// The ids that mount points have by custom.
const USUAL_MOUNT_IDS: [&str; 2] = ["root", "app"];

/// Renders a job's root once, with the answers that `choices` gives. `None` after a refusal, which `state` then holds.
pub(crate) fn evaluate(job: &RenderJob<'_>, choices: &mut Choices, state: &mut RootState) -> Option<Rendering> {
    let rendering = Evaluator::new(job, choices, state).rendering();
    if state.refusal.is_some() { None } else { Some(rendering) }
}

impl<'a> Evaluator<'a> {
    fn rendering(&mut self) -> Rendering {
        let app = self.app;
        let shell = self.job.root.shell.map(|shell| &app.shells[shell]);
        let shell_html = shell.and_then(|shell| self.shell_html(shell));
        let shell_styles = take(&mut self.progress.styles);

        let elements = self.root_elements();
        let has_own_document = elements.iter().any(|element| element.tag == "html" || element.tag == "body");
        let mut html = if has_own_document {
            as_document(elements)
        } else {
            let mut html = shell_html.unwrap_or_else(|| as_document(Vec::new()));
            self.mount_point(shell).mount(&mut html, elements);
            html
        };
        if let Some(body) = body_of(&mut html) {
            body.children.append(&mut self.progress.portaled);
        }

        let mut styles = shell_styles;
        styles.extend_from_slice(&self.job.global_styles);
        styles.extend(app.local_styles(self.module_frames.keys().copied().collect()));
        styles.append(&mut self.progress.styles);
        Rendering { root: html, styles }
    }

    /// What the root itself renders.
    fn root_elements(&mut self) -> Vec<Element> {
        let root = self.job.root;
        let lowered = self.lowered(root.file);
        let top = self.top_of(root.file);
        let value = match &root.kind {
            RootKind::Entry => {
                let mounts = lowered.mounts.iter().map(|mount| self.lazy(mount, top.frame)).collect();
                self.list(mounts, top.location)
            }
            RootKind::Page { layouts } => self.page_in_layouts(root.file, layouts),
            RootKind::Alone(unit) => self.unit_on_its_own(&lowered.units[*unit], top),
        };
        let mut content = Content::default();
        self.emit(value, top.location, &mut content);
        if root.is_alone() {
            content.mark_as_placed_by_guess();
        }
        content.children
    }

    fn mount_point(&self, shell: Option<&AppShell>) -> MountPoint<'a> {
        let mut ids: Vec<&str> = USUAL_MOUNT_IDS.to_vec();
        for &entry in shell.into_iter().flat_map(|shell| &shell.entries) {
            ids.extend(self.lowered(entry).mount_ids.iter().map(|id| id.as_str()));
        }
        // The shell's own text is judged with the entry, and need not be again with each component on its own.
        let shell_content = if self.job.root.is_alone() { ShellContent::Drop } else { ShellContent::Keep };
        MountPoint { ids, shell_content }
    }

    /// The start of a file, in its module's frame.
    fn top_of(&mut self, file: AppFileId) -> CodeSite {
        let frame = self.module_frame(file);
        self.site(frame, ByteRange::default())
    }

    /// The `html` element that the root is put into, unless it renders one itself.
    fn shell_html(&mut self, shell: &AppShell) -> Option<Element> {
        if let Some(document) = shell.document {
            let top = self.top_of(document);
            let markup = self.lazy(self.lowered(document).template.as_ref()?, top.frame);
            Some(as_document(self.emit_as_shell(markup, top)))
        } else if self.job.root.is_alone() {
            self.empty_html_of_layout(*shell.root_layouts.first()?)
        } else {
            None
        }
    }

    /// The `html` and the `body` of a layout, with their classes and attributes, and nothing in them.
    fn empty_html_of_layout(&mut self, layout: AppFileId) -> Option<Element> {
        let top = self.top_of(layout);
        // The layout's content is thrown away, so what it reaches does not count.
        let reached_before = take(&mut self.root_state.reached);
        let component = self.export(layout, "default");
        let props = self.new_object(top.location);
        let node = self.implied_node(component, props, top);
        let mut elements = self.emit_as_shell(node, top);
        self.progress.portaled.clear();
        self.root_state.reached = reached_before;

        elements.retain(|element| element.tag == "html");
        let mut html = as_document(elements);
        let body = body_of(&mut html)?;
        body.children.clear();
        body.text = None;
        Some(html)
    }

    fn emit_as_shell(&mut self, markup: Value<'a>, top: CodeSite) -> Vec<Element> {
        let mut content = Content::default();
        self.progress.is_rendering_shell = true;
        self.emit(markup, top.location, &mut content);
        self.progress.is_rendering_shell = false;
        content.children
    }

    /// The node for a page inside its layouts, of which the outermost comes first.
    fn page_in_layouts(&mut self, page: AppFileId, layouts: &[AppFileId]) -> Value<'a> {
        let top = self.top_of(page);
        let component = self.export(page, "default");
        let props = self.unknown_props(top.location);
        let mut content = self.implied_node(component, props, top);
        for &layout in layouts.iter().rev() {
            let top = self.top_of(layout);
            let component = self.export(layout, "default");
            let props = self.unknown_props(top.location);
            // A layout shows its content as children, as `<Component />` in Next's `_app`, or through an outlet.
            self.set(props, "children", content);
            self.set(props, "Component", content);
            self.progress.outlet = Some(content);
            content = self.implied_node(component, props, top);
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
