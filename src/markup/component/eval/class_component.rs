//! Instances of the components that are classes: React's, Angular's and Lit's.

use super::evaluator::Evaluator;
use super::frame::CallPath;
use super::identity::Identity;
use super::value::{Closure, CodeSite, FrameId, ObjectId, Symbol, Value};
use crate::markup::component::app::{AppFileId, Target};
use crate::markup::component::ir::{ClassDef, Expr, ExprKind, PROPS};
use crate::markup::fragment::Styles;
use crate::markup::known::idioms::LIT_BASE_CLASS;
use crate::tree::Scope;

/// How many classes of a line of inheritance are followed.
const MOST_ANCESTORS: usize = 8;

/// An instance of a class.
pub(super) struct ClassInstance<'a> {
    /// The frame that its markup is evaluated in.
    pub frame: FrameId,
    /// Its template, or the result of its `render` method.
    pub content: Value<'a>,
}

impl<'a> Evaluator<'a> {
    /// `None` if the class is too deep inside itself.
    pub(super) fn class_instance(
        &mut self,
        class: Closure<'a, ClassDef>,
        props: ObjectId,
        site: CodeSite,
    ) -> Option<ClassInstance<'a>> {
        let location = self.site(class.frame, class.code.at).location;
        self.mark_reached(location.file, location.at.start);
        let frame = self.activate(location, class.frame, site, CallPath::of_component())?;
        let this = self.new_object(location);
        // Constructors are not run, and a base class from a package is not read, so it may have any other member.
        self.objects[this].rest = Some(Symbol::new(location));
        self.objects[this].instance_key =
            Some(Identity::of((self.key_of(Value::Class(class)), self.key_of(Value::Object(props)))));
        self.set(this, "props", Value::Object(props));
        self.define(frame, "this", Value::Object(this));
        self.define(frame, PROPS, Value::Object(props));

        let scope = location.style_scope();
        if self.has_shadow_root(class) {
            self.lasting.shadow_scopes.insert(scope);
        }
        if self.has_host_element(class) {
            self.frames[frame].style_scope = Some(scope);
        }
        let template_file = self.template_file(class);
        for ancestor in self.ancestry(class).into_iter().rev() {
            let own_frame =
                if ancestor.frame == class.frame { frame } else { self.ancestor_frame(frame, ancestor.frame) };
            self.add_members(ancestor.code, this, own_frame, template_file);
            self.add_class_styles(ancestor.code, scope, own_frame);
        }
        let defaults = self.force_field(this, "defaultProps");
        self.add_defaults(props, defaults);

        let template = class.code.template.as_ref().or_else(|| self.lowered(template_file?).template.as_ref());
        let Some(template) = template else {
            let render = self.force_field(this, "render");
            return Some(ClassInstance { frame, content: self.apply(render, &[], CodeSite { frame, location }) });
        };
        let template_frame = self.child_frame(frame);
        self.frames[template_frame].file = template_file.unwrap_or(location.file);
        self.frames[template_frame].instance = Some(this);
        Some(ClassInstance { frame: template_frame, content: self.lazy(template, template_frame) })
    }

    /// The file that a class's `templateUrl` leads to.
    pub(super) fn template_file(&self, class: Closure<'a, ClassDef>) -> Option<AppFileId> {
        self.app.files.target(self.frames[class.frame].file, class.code.template_url?).file()
    }

    /// A frame with the `this` of an instance, for the code of a base class that is defined in another frame.
    fn ancestor_frame(&mut self, instance: FrameId, defined_in: FrameId) -> FrameId {
        let frame = self.child_frame(defined_in);
        self.frames[frame].variables = self.frames[instance].variables.clone();
        self.frames[frame].style_scope = self.frames[instance].style_scope;
        self.frames[frame].activation = self.frames[instance].activation;
        frame
    }

    /// A class, and then those of the project that it extends.
    fn ancestry(&mut self, class: Closure<'a, ClassDef>) -> Vec<Closure<'a, ClassDef>> {
        let mut ancestry = vec![class];
        let mut last = class;
        while ancestry.len() < MOST_ANCESTORS
            && let Some(parent) = &last.code.parent
            && let Value::Class(parent) = self.eval(parent, last.frame)
        {
            ancestry.push(parent);
            last = parent;
        }
        ancestry
    }

    /// Whether a class has an element of its own, as Angular's and Lit's have and React's have not.
    pub(super) fn has_host_element(&mut self, class: Closure<'a, ClassDef>) -> bool {
        self.ancestry(class).iter().any(|ancestor| {
            let class = ancestor.code;
            let has_template = class.template.is_some() || class.template_url.is_some();
            extends_lit_element(class) || has_template || !class.selectors.is_empty() || !class.styles.is_empty()
        })
    }

    /// Whether a class renders into a shadow tree. One that overrides `createRenderRoot` usually does not.
    fn has_shadow_root(&mut self, class: Closure<'a, ClassDef>) -> bool {
        let ancestry = self.ancestry(class);
        let mut members = ancestry.iter().flat_map(|ancestor| &ancestor.code.members);
        ancestry.iter().any(|ancestor| extends_lit_element(ancestor.code))
            && !members.any(|(name, _)| name == "createRenderRoot")
    }

    fn add_members(&mut self, class: &'a ClassDef, this: ObjectId, frame: FrameId, template_file: Option<AppFileId>) {
        let file = self.frames[frame].file;
        for (name, first) in &class.members {
            let is_reassigned_in = |file: AppFileId| self.lowered(file).reassigned.contains(name);
            let is_fixed = matches!(first.kind, ExprKind::Function(_) | ExprKind::Prop(..));
            let changes = !is_fixed && (is_reassigned_in(file) || template_file.is_some_and(is_reassigned_in));
            let value = if changes { self.changing_variable(first, frame) } else { self.lazy(first, frame) };
            self.set(this, name, value);
        }
    }

    fn add_class_styles(&mut self, class: &'a ClassDef, instance_scope: Scope, frame: FrameId) {
        let site = self.site(frame, class.at);
        let file = site.location.file;
        let scope = if class.has_global_styles { None } else { Some(instance_scope) };
        for &request in &class.style_urls {
            let styles = match (self.app.files.target(file, request), scope) {
                (Target::Stylesheet(path), Some(scope)) => {
                    Styles::ScopedFile(path.clone(), self.scoping(scope, site.location))
                }
                (Target::Stylesheet(path), None) => Styles::File(path.clone()),
                _ => self.app.missing_stylesheet(file, request),
            };
            self.add_styles(styles, scope.is_some());
        }
        if !class.styles.is_empty() {
            let rules: Vec<Value<'a>> = class.styles.iter().map(|rules| self.lazy(rules, frame)).collect();
            self.generate_sheet(&rules, scope, site);
        }
    }
}

fn extends_lit_element(class: &ClassDef) -> bool {
    class.parent.as_ref().and_then(Expr::last_name) == Some(LIT_BASE_CLASS)
}
