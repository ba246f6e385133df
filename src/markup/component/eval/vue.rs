//! What a Vue template sees: props, the Options API and registered components. Source: vuejs.org/api.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::evaluator::Evaluator;
use super::frame::Work;
use super::identity::Identity;
use super::value::{CodeSite, Field, FrameId, ObjectId, Provenance, Symbol, TypeRef, VNode, Value, unknown};
use crate::markup::component::app::{AppFileId, RegisteredComponent};
use crate::markup::component::ir::OnRepeat;
use crate::markup::component::names::{camel_case, is_slot_key, pascal_case};
use crate::markup::component::range::ByteRange;
use crate::markup::known::functions::Does;

/// An instance of a Vue component, when it has only its props.
struct VueInstance {
    /// Its `this`.
    this: ObjectId,
    /// The props that the component declares. Whatever else it is given is an attribute.
    declared_props: FxHashSet<SmolStr>,
}

impl<'a> Evaluator<'a> {
    /// Gives the template of a Vue file its variables. Returns the attributes: what it is given and does not declare.
    pub(super) fn set_up_vue(&mut self, given: ObjectId, frame: FrameId) -> ObjectId {
        let lowered = self.lowered(self.frames[frame].file);
        let site = self.site(frame, ByteRange::default());
        let exported = self.find_declared("default", frame).unwrap_or(Value::Nothing);
        let options = match self.force(exported) {
            Value::Object(options) => options,
            _ => self.new_object(site.location),
        };

        let declarations = match &lowered.props.options {
            Some(declarations) => self.eval(declarations, frame),
            None => self.force_field(options, "props"),
        };
        let mut instance = self.instance_with_props(given, declarations, site);
        let this = instance.this;
        self.add_props_from_type(&mut instance, given, site);
        if let Some(defaults) = &lowered.props.defaults {
            let defaults = self.eval(defaults, frame);
            self.add_defaults(this, defaults);
        }

        let is_prop = |key: &str| is_slot_key(key) || instance.declared_props.contains(camel_case(key).as_str());
        let attributes = self.copy_without(given, is_prop);
        let props = self.copy_object(this);
        self.set(this, "$props", Value::Object(props));
        self.set(this, "$attrs", Value::Object(attributes));
        self.set(this, "$slots", Value::Slots(given));
        // Plugins and mixins add more.
        self.objects[this].rest.get_or_insert(Symbol::new(site.location));
        self.add_options(options, this, site);
        // What `<script setup>` imports wins over an attribute of the same name.
        self.frames[frame].instance = Some(self.copy_without(this, |key| lowered.imports.contains_key(key)));
        attributes
    }

    /// Hands the attributes and the style scopes of a component's tag to the root of its content, if it has one root.
    pub(super) fn fall_through(
        &mut self,
        attributes: ObjectId,
        content: Value<'a>,
        file: AppFileId,
        tag: &VNode<'a>,
    ) -> Value<'a> {
        let Some(root) = self.only_node(content) else { return content };
        let keeps_attributes = self.lowered(file).props.keeps_attributes;
        let inherited = if keeps_attributes { self.new_object(tag.site.location) } else { attributes };
        let root = self.with_more_props(root, inherited, OnRepeat::Merge);
        self.nodes[root].scopes.extend_from_slice(&tag.scopes);
        Value::Node(root)
    }

    /// `declarations` is the `props` option: a list of names, or an object with the settings of each prop.
    fn instance_with_props(&mut self, given: ObjectId, declarations: Value<'a>, site: CodeSite) -> VueInstance {
        let this = self.new_object(site.location);
        self.objects[this].rest = self.objects[given].rest;
        self.objects[this].instance_key = Some(Identity::of((site.location, self.key_of(Value::Object(given)))));
        for prop in self.fields(Value::Object(given)) {
            self.put_field(this, Field { key: camel_case(&prop.key).into(), ..prop }, OnRepeat::Replace);
        }
        let mut declared_props = FxHashSet::default();
        for (name, settings) in self.prop_declarations(declarations) {
            let name = SmolStr::from(camel_case(&name));
            let mut value = self.object_member(this, &name);
            // Vue casts an empty attribute to `true` for a boolean prop.
            if self.is_boolean_prop(settings) && self.is_plain_string(value) {
                let text = self.force(value);
                if !self.is_truthy(text) {
                    value = Value::Bool(true);
                }
            }
            if let Value::Object(settings) = self.force(settings) {
                value = self.with_prop_settings(value, settings, site);
            }
            self.set(this, &name, value);
            declared_props.insert(name);
        }
        VueInstance { this, declared_props }
    }

    fn is_boolean_prop(&mut self, settings: Value<'a>) -> bool {
        let declared = match self.force(settings) {
            Value::Object(settings) => self.force_field(settings, "type"),
            other => other,
        };
        matches!(declared, Value::Package(global) if self.package_does(global) == Some(Does::ToBoolean))
    }

    /// The name and the settings of each declared prop.
    fn prop_declarations(&mut self, declarations: Value<'a>) -> Vec<(SmolStr, Value<'a>)> {
        let Value::List(names) = declarations else {
            return self.fields(declarations).into_iter().map(|field| (field.key, field.value)).collect();
        };
        let mut declared = Vec::new();
        for name in self.lists[names].items.clone() {
            let name = self.force(name);
            if let Some(name) = self.known_string(name) {
                declared.push((name, Value::Nothing));
            }
        }
        declared
    }

    /// A prop's value with the strings that its `validator` or `type` allows, and with its `default`.
    fn with_prop_settings(&mut self, mut value: Value<'a>, settings: ObjectId, site: CodeSite) -> Value<'a> {
        for key in ["validator", "type"] {
            if let Value::Unknown(Symbol { declared_type: Some(declared), .. }) = self.force_field(settings, key) {
                value = self.defer(Work::Typed(value, declared));
            }
        }
        let default = match self.force_field(settings, "default") {
            // A test of the prop tries `false` anyway.
            Value::Nothing | Value::Bool(false) => return value,
            factory @ Value::Function(_) => self.defer_call(factory, Vec::new(), site),
            plain => plain,
        };
        self.defer(Work::Default { given: value, default })
    }

    /// Adds the props of `defineProps<Props>()`.
    fn add_props_from_type(&mut self, instance: &mut VueInstance, given: ObjectId, site: CodeSite) {
        let file = site.location.file;
        let props_type = TypeRef { written: &self.lowered(file).props.props_type, file };
        self.objects[instance.this].declared_type = Some(props_type);
        for name in self.member_names(props_type) {
            let mut value = match self.field(instance.this, name) {
                Some(field) => field.value,
                None => self.defer(Work::Member { owner: Value::Object(given), key: name, site }),
            };
            if let Some(declared) = self.member_type(Some(props_type), name) {
                value = self.defer(Work::Typed(value, declared));
            }
            self.set(instance.this, name, value);
            instance.declared_props.insert(name.into());
        }
    }

    /// Adds what the Options API defines to `this`.
    fn add_options(&mut self, options: ObjectId, this: ObjectId, site: CodeSite) {
        let components = self.force_field(options, "components");
        let methods = self.force_field(options, "methods");
        for component in self.fields(components) {
            self.put_field(this, Field { key: pascal_case(&component.key).into(), ..component }, OnRepeat::Replace);
        }
        for method in self.fields(methods) {
            let value = self.bind_this(method.value, this);
            self.put_field(this, Field { value, ..method }, OnRepeat::Replace);
        }
        let computed = self.force_field(options, "computed");
        for getter in self.fields(computed) {
            let function = self.bind_this(getter.value, this);
            let value = self.defer_call(function, vec![Value::Object(this)], site);
            self.put_field(this, Field { value, ..getter }, OnRepeat::Replace);
        }
        let setup = self.force_field(options, "setup");
        let data = self.force_field(options, "data");
        let exposed = self.apply(setup, &[Value::Object(this)], site);
        self.spread(this, exposed, OnRepeat::Replace);
        self.add_data(data, this, site);
    }

    fn add_data(&mut self, data_function: Value<'a>, this: ObjectId, site: CodeSite) {
        let data_function = self.bind_this(data_function, this);
        let data = self.apply(data_function, &[], site);
        for field in self.fields(data) {
            // A flag, a number or an empty field is there to be changed, often by `v-model` or from outside.
            let changes = self.lowered(site.location.file).reassigned.contains(&field.key)
                || matches!(self.force(field.value), Value::Nothing | Value::Bool(_) | Value::Number(_));
            let value = match self.force(field.value) {
                // The first value is the one that is sure to be shown.
                first @ Value::Text(_) if changes && self.is_truthy(first) => {
                    self.defer(Work::Default { given: unknown(field.location), default: first })
                }
                _ if changes => unknown(field.location),
                _ => field.value,
            };
            self.put_field(this, Field { value, ..field }, OnRepeat::Replace);
        }
    }

    /// The content of a Vue component that is an object with `setup` or `render`, and has no template.
    pub(super) fn vue_options_instance(&mut self, options: ObjectId, given: ObjectId, site: CodeSite) -> Value<'a> {
        let declarations = self.force_field(options, "props");
        let this = self.instance_with_props(given, declarations, site).this;
        self.set(this, "$slots", Value::Slots(given));
        let setup = self.force_field(options, "setup");
        let render = self.force_field(options, "render");
        if matches!(render, Value::Nothing) {
            // Then `setup` returns the render function.
            let context = self.new_object(site.location);
            self.set(context, "slots", Value::Slots(given));
            return self.apply(setup, &[Value::Object(this), Value::Object(context)], site);
        }
        self.add_options(options, this, site);
        let render = self.bind_this(render, this);
        self.apply(render, &[], site)
    }

    /// What a tag of a Vue template means: a variable in either spelling, a registered component, or a global.
    pub(super) fn vue_component(&mut self, tag: &str, site: CodeSite) -> Value<'a> {
        let name = pascal_case(tag);
        if let Some(declared) = self.find_declared(&name, site.frame) {
            return declared;
        }
        if tag.contains('-')
            && let Some(declared) = self.find_declared(&camel_case(tag), site.frame)
        {
            return declared;
        }
        match self.app.registered_tags(site.location.file).and_then(|tags| tags.get(tag)) {
            Some(&RegisteredComponent { file, class: None }) => Value::FileComponent(file),
            // A custom element, whose class is found when the tag is emitted.
            Some(_) => self.literal(tag, site.location),
            None => self.package_export(Provenance::Global, &name),
        }
    }
}
