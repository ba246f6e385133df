//! What a Vue template sees: props, the Options API and registered components.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Evaluator;
use super::scope::Work;
use super::value::{Field, Site, Symbol, Value, unknown};
use crate::markup::component::app::Definition;
use crate::markup::component::ir::At;
use crate::markup::component::names::{camel_case, pascal_case};

impl<'a> Evaluator<'a> {
    /// Gives a Vue template its names, and returns the attributes that are not props.
    pub(super) fn set_up_vue(&mut self, given: usize, frame: usize) -> usize {
        let file = self.frames[frame].file;
        let declared = &self.body(file).props;
        let site = self.site(frame, At::default());
        let exported = self.find("default", frame).unwrap_or(Value::Nothing);
        let options =
            if let Value::Object(options) = self.force(exported) { options } else { self.new_object(site.spot) };
        let table = match &declared.options {
            Some(table) => self.eval(table, frame),
            None => self.own(options, "props"),
        };
        let (this, mut names) = self.vue_props(given, table, site);
        self.objects[this].shape = Some((&declared.shape, file));
        for name in self.member_names((&declared.shape, file)) {
            let value = self.later(Work::Member(Value::Object(given), name, site));
            let value = self.field(this, name).map_or(value, |field| field.value);
            let shape = self.member_shape(Some((&declared.shape, file)), name);
            let value = shape.map_or(value, |shape| self.later(Work::Typed(value, shape)));
            self.set(this, name, value);
            names.insert(name.into());
        }
        if let Some(defaults) = &declared.defaults {
            let defaults = self.eval(defaults, frame);
            self.add_defaults(this, defaults);
        }
        let is_prop = |key: &str| key == "children" || key.starts_with('#') || names.contains(camel_case(key).as_str());
        let attributes = self.without(given, is_prop);
        let props = Value::Object(self.without(this, |_| false));
        for (name, value) in [("$props", props), ("$attrs", Value::Object(attributes)), ("$slots", Value::Slots(given))]
        {
            self.set(this, name, value);
        }
        // Plugins and mixins add more.
        self.objects[this].rest.get_or_insert(Symbol::new(site.spot));
        self.add_vue_options(options, this, site);
        // What `<script setup>` imports wins over an attribute of the same name.
        let imports = &self.body(file).imports;
        self.frames[frame].context = Some(self.without(this, |key| imports.contains_key(key)));
        attributes
    }

    /// The props as the component sees them, and the names that are declared in `table`.
    fn vue_props(&mut self, given: usize, table: Value<'a>, site: Site) -> (usize, FxHashSet<SmolStr>) {
        let this = self.new_object(site.spot);
        self.objects[this].rest = self.objects[given].rest;
        for field in self.fields(Value::Object(given)) {
            self.put(this, Field { key: camel_case(&field.key).into(), ..field }, false);
        }
        let mut declared: Vec<(SmolStr, Value<'a>)> =
            self.fields(table).into_iter().map(|one| (one.key, one.value)).collect();
        if matches!(table, Value::List(_)) {
            for name in self.items(table).0 {
                let name = self.force(name);
                declared.extend(self.key_of(name).map(|name| (name, Value::Nothing)));
            }
        }
        let mut names = FxHashSet::default();
        for (name, settings) in declared {
            let name = SmolStr::from(camel_case(&name));
            let mut value = self.object_member(this, &name);
            if let Value::Object(settings) = self.force(settings) {
                for key in ["validator", "type"] {
                    if let Value::Unknown(Symbol { shape: Some(shape), .. }) = self.own(settings, key) {
                        value = self.later(Work::Typed(value, shape));
                    }
                }
                let default = match self.own(settings, "default") {
                    factory @ Value::Function(..) => self.call_later(factory, Vec::new(), site),
                    plain => plain,
                };
                if !matches!(default, Value::Nothing | Value::Bool(false)) {
                    value = self.later(Work::Default(value, default));
                }
            }
            self.set(this, &name, value);
            names.insert(name);
        }
        (this, names)
    }

    /// Adds what the Options API defines to `this`.
    fn add_vue_options(&mut self, options: usize, this: usize, site: Site) {
        let (components, methods) = (self.own(options, "components"), self.own(options, "methods"));
        for component in self.fields(components) {
            self.put(this, Field { key: pascal_case(&component.key).into(), ..component }, false);
        }
        for method in self.fields(methods) {
            let value = self.bound(method.value, this);
            self.put(this, Field { value, ..method }, false);
        }
        let computed = self.own(options, "computed");
        for getter in self.fields(computed) {
            let function = self.bound(getter.value, this);
            let value = self.call_later(function, vec![Value::Object(this)], site);
            self.put(this, Field { value, ..getter }, false);
        }
        let (setup, data) = (self.own(options, "setup"), self.own(options, "data"));
        let exposed = self.apply(setup, &[Value::Object(this)], site);
        self.spread(this, exposed, false);
        let data = self.bound(data, this);
        let data = self.apply(data, &[], site);
        for field in self.fields(data) {
            let changes = self.body(site.spot.file).reassigned.contains(&field.key)
                || matches!(self.force(field.value), Value::Nothing | Value::Bool(_) | Value::Number(_));
            let value = if changes { unknown(field.spot) } else { field.value };
            self.put(this, Field { value, ..field }, false);
        }
    }

    /// A Vue component that is an object with `setup` or `render`.
    pub(super) fn options_instance(&mut self, options: usize, given: usize, site: Site) -> Value<'a> {
        let table = self.own(options, "props");
        let (this, context) = (self.vue_props(given, table, site).0, self.new_object(site.spot));
        self.set(context, "slots", Value::Slots(given));
        self.set(this, "$slots", Value::Slots(given));
        let (setup, render) = (self.own(options, "setup"), self.own(options, "render"));
        if matches!(render, Value::Nothing) {
            return self.apply(setup, &[Value::Object(this), Value::Object(context)], site);
        }
        self.add_vue_options(options, this, site);
        let render = self.bound(render, this);
        self.apply(render, &[], site)
    }

    pub(super) fn vue_component(&mut self, tag: &str, site: Site) -> Value<'a> {
        let (name, app) = (pascal_case(tag), self.app);
        if let Some(found) = self.find(&name, site.frame) {
            return found;
        }
        let camel = Some(camel_case(tag)).filter(|_| tag.contains('-'));
        if let Some(found) = camel.and_then(|name| self.find(&name, site.frame)) {
            return found;
        }
        match app.files[site.spot.file].tags.get(tag) {
            Some(&Definition { file, unit: None }) => Value::File(file),
            Some(_) => self.literal(tag, site.spot),
            None => self.package("", &name),
        }
    }
}
