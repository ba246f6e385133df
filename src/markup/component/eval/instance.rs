//! Makes an instance of one of the project's components: gives it its props, and runs it up to its markup.

use super::evaluator::Evaluator;
use super::frame::{CallPath, Work};
use super::identity::Location;
use super::value::{Field, FrameId, ObjectId, Symbol, TypeRef, VNode, Value};
use crate::markup::component::app::AppFileId;
use crate::markup::component::ir::{ExprKind, OnRepeat, PROPS, Stmt};
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::WHOLE_FILE;
use crate::markup::component::names::is_slot_key;
use crate::markup::component::range::ByteRange;

impl<'a> Evaluator<'a> {
    /// What a component returns for a node. `Nothing` if it is too deep inside itself.
    pub(super) fn instantiate(&mut self, component: Value<'a>, node: &VNode<'a>) -> Value<'a> {
        let identity = self.identity(component);
        let defaults = match self.statics.get(&identity) {
            Some(&assigned) if self.has_field(assigned, "defaultProps") && !self.ignores_default_props(component) => {
                self.force_field(assigned, "defaultProps")
            }
            _ => Value::Nothing,
        };
        let props = self.with_css_as_class(node);
        self.add_defaults(props, defaults);
        let content = match component {
            Value::Function(function) => {
                self.invoke(function, &[Value::Object(props)], node.site, CallPath::of_component())
            }
            Value::Class(class) => self.class_instance(class, props, node.site).map(|instance| instance.content),
            Value::FileComponent(file) => self.file_instance(file, props, node),
            Value::Object(options) => Some(self.vue_options_instance(options, props, node.site)),
            _ => None,
        };
        content.unwrap_or(Value::Nothing)
    }

    /// Since version 19, React ignores the `defaultProps` of a function.
    fn ignores_default_props(&self, component: Value<'a>) -> bool {
        let Value::Function(function) = component else { return false };
        self.app.major_version("react", self.frames[function.frame].file).is_some_and(|version| version >= 19)
    }

    /// A copy of a node's props. Emotion hands the `css` of a tag to its component as a class.
    fn with_css_as_class(&mut self, node: &VNode<'a>) -> ObjectId {
        let props = self.copy_object(node.props);
        if let Some(css) = self.field(props, "css").cloned()
            && self.source(node.site.location.file).text().contains("@emotion/")
        {
            let rules = Value::Css(self.new_list(vec![css.value], css.location));
            self.put_field(props, Field { key: "className".into(), value: rules, ..css }, OnRepeat::Merge);
            return self.copy_without(props, |key| key == "css");
        }
        props
    }

    /// Makes each field of `defaults` the value of that prop, if the prop turns out to be missing.
    pub(super) fn add_defaults(&mut self, props: ObjectId, defaults: Value<'a>) {
        for default in self.fields(defaults) {
            let given = match self.field(props, &default.key) {
                Some(field) => field.value,
                None => self.object_member(props, &default.key),
            };
            let value = self.defer(Work::Default { given, default: default.value });
            self.put_field(props, Field { value, ..default }, OnRepeat::Replace);
        }
    }

    /// The content of a Vue, Svelte or Astro file.
    fn file_instance(&mut self, file: AppFileId, props: ObjectId, node: &VNode<'a>) -> Option<Value<'a>> {
        let lowered = self.lowered(file);
        let module = self.module_frame(file);
        let whole_file = Location { file, at: ByteRange { start: WHOLE_FILE, end: WHOLE_FILE } };
        let frame = self.activate(whole_file, module, node.site, CallPath::of_component())?;
        self.mark_reached(file, WHOLE_FILE);
        self.add_local_styles(file);
        self.define(frame, PROPS, Value::Object(props));
        let mut vue_attributes = None;
        match self.file_kind(file) {
            FileKind::Vue => vue_attributes = Some(self.set_up_vue(props, frame)),
            FileKind::Svelte => self.set_up_svelte(props, frame),
            _ => self.set_up_astro(props, frame, node.site.location),
        }
        // Each statement runs even after a `return`, as a page that redirects early is still shown otherwise.
        for statement in lowered.style_modules.iter().chain(&lowered.setup) {
            self.deeper(|this| this.execute(statement, frame));
        }
        let content = self.lazy(lowered.template.as_ref()?, frame);
        match vue_attributes {
            Some(attributes) => Some(self.fall_through(attributes, content, file, node)),
            None => Some(content),
        }
    }

    fn set_up_svelte(&mut self, props: ObjectId, frame: FrameId) {
        let file = self.frames[frame].file;
        let setup = &self.lowered(file).setup;
        let is_declared = |key: &str| is_slot_key(key) || setup.iter().any(|statement| declares_prop(statement, key));
        let other_props = self.copy_without(props, is_declared);
        self.define(frame, "$$restProps", Value::Object(other_props));
        self.define(frame, "$$slots", Value::Slots(props));
        self.define(frame, "$$self", Value::FileComponent(file));
    }

    /// Defines the global `Astro`.
    fn set_up_astro(&mut self, props: ObjectId, frame: FrameId, tag: Location) {
        let file = self.frames[frame].file;
        let own_props = self.copy_without(props, |key| key == "children");
        let props_type = self.lowered(file).types.get("Props");
        self.objects[own_props].declared_type = props_type.map(|written| TypeRef { written, file });

        let astro = self.new_object(tag);
        self.objects[astro].rest = Some(Symbol::new("Astro"));
        self.set(astro, "props", Value::Object(own_props));
        self.set(astro, "slots", Value::Slots(props));
        self.set(astro, "self", Value::FileComponent(file));
        self.define(frame, "Astro", Value::Object(astro));
    }
}

/// Whether a statement is Svelte's `export let` of a prop.
fn declares_prop(statement: &Stmt, key: &str) -> bool {
    let Stmt::Let(_, value) = statement else { return false };
    matches!(&value.untyped().kind, ExprKind::Prop(name, _) if name == key)
}
