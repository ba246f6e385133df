//! Instances of the project's components.

use super::Evaluator;
use super::scope::Work;
use super::value::{Field, Node, Symbol, Value, mix};
use crate::markup::component::ir::{Kind, PROPS, Stmt, WHOLE_FILE};
use crate::markup::component::module::Dialect;

impl<'a> Evaluator<'a> {
    /// What a component returns for a tag.
    pub(super) fn instantiate(&mut self, component: Value<'a>, node: &Node<'a>) -> Value<'a> {
        let identity = self.identity(component);
        let assigned = self.statics.get(&identity).copied();
        let defaults = assigned.map_or(Value::Nothing, |statics| self.own(statics, "defaultProps"));
        let props = self.without(node.props, |_| false);
        self.add_defaults(props, defaults);
        let content = match component {
            Value::Function(function, home) => self.invoke(function, home, &[Value::Object(props)], node.site, 0),
            Value::Class(class, home) => self.class_instance(class, home, props, node.site).map(|(_, content)| content),
            Value::File(file) => self.file_instance(file, props, node),
            Value::Object(options) => Some(self.options_instance(options, props, node.site)),
            _ => None,
        };
        content.unwrap_or(Value::Nothing)
    }

    pub(super) fn add_defaults(&mut self, props: usize, defaults: Value<'a>) {
        for default in self.fields(defaults) {
            let given = self.field(props, &default.key).map(|field| field.value);
            let given = given.unwrap_or_else(|| self.object_member(props, &default.key));
            let value = self.later(Work::Default(given, default.value));
            self.put(props, Field { value, ..default }, false);
        }
    }

    fn file_instance(&mut self, file: usize, props: usize, node: &Node<'a>) -> Option<Value<'a>> {
        let (body, home) = (self.body(file), self.module_frame(file));
        let frame = self.activate(mix(("file", file)), home, node.site, 0)?;
        self.reach(file, WHOLE_FILE);
        let (given, slots) = (Value::Object(props), Value::Slots(props));
        self.define(frame, PROPS, given);
        let mut attributes = None;
        match self.dialect(file) {
            Dialect::Vue => attributes = Some(self.set_up_vue(props, frame)),
            Dialect::Svelte => {
                let is_declared = |key: &str| {
                    key == "children" || key.starts_with('#') || body.setup.iter().any(|one| declares_prop(one, key))
                };
                let rest = Value::Object(self.without(props, is_declared));
                self.frames[frame].names.extend([
                    ("$$restProps", rest),
                    ("$$slots", slots),
                    ("$$self", Value::File(file)),
                ]);
            }
            _ => {
                let (astro, own) = (self.new_object(node.site.spot), self.without(props, |key| key == "children"));
                self.objects[astro].rest = Some(Symbol::new("Astro"));
                self.objects[own].shape = body.types.get("Props").map(|shape| (shape, file));
                for (key, value) in [("props", Value::Object(own)), ("slots", slots), ("self", Value::File(file))] {
                    self.set(astro, key, value);
                }
                self.define(frame, "Astro", Value::Object(astro));
            }
        }
        for statement in body.style_modules.iter().chain(&body.setup) {
            // A page that redirects early is still shown otherwise.
            self.deeper(|this| this.execute(statement, frame));
        }
        let content = self.lazy(body.template.as_ref()?, frame);
        let Some(attributes) = attributes else { return Some(content) };
        let inherited = if body.props.keeps_attributes { self.new_object(node.site.spot) } else { attributes };
        let root = self.only_node(content);
        Some(root.map_or(content, |root| self.with_props(root, inherited, &node.scopes, true)))
    }
}

/// Whether a statement is Svelte's `export let` of a prop.
fn declares_prop(statement: &Stmt, key: &str) -> bool {
    let Stmt::Let(_, value) = statement else { return false };
    let value = if let Kind::Typed(inner, _) = &value.kind { &**inner } else { value };
    matches!(&value.kind, Kind::Prop(name, _) if name == key)
}
