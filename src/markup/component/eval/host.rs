//! Host elements: those that an Angular component or a custom element takes over, and fills with its own markup.

use super::content::Content;
use super::element::StartedElement;
use super::evaluator::{Evaluator, Focus};
use super::identity::Identity;
use super::value::{Closure, FrameId, ObjectId, VNode, Value};
use crate::markup::component::app::RegisteredComponent;
use crate::markup::component::ir::{ClassDef, ExprKind, OnRepeat};
use crate::markup::component::lowered::UnitKind;
use crate::markup::component::names::named_slot_key;

impl<'a> Evaluator<'a> {
    /// The class of the project that takes over an element, by its tag or by one of its attributes.
    pub(super) fn registered_class(&mut self, tag: &str, node: &VNode<'a>) -> Option<Value<'a>> {
        let registered = self.app.registered_tags(node.site.location.file)?;
        if self.progress.focus == Focus::Shell {
            return None;
        }
        let attributes = self.objects[node.props].fields.iter();
        let by_attribute = attributes.filter_map(|attribute| registered.get(format!("[{}]", attribute.key).as_str()));
        let mut found = None;
        for &RegisteredComponent { file, class } in registered.get(tag).into_iter().chain(by_attribute) {
            let Some(unit) = class else { continue };
            let UnitKind::Definition(class) = &self.lowered(file).units[unit].kind else { continue };
            if !matches!(&class.kind, ExprKind::Class(class) if class.is_directive) {
                found = Some((file, class));
                break;
            }
            // A directive gives way to a component, and does not tell what a package's element paints.
            if found.is_none() && !tag.contains('-') {
                found = Some((file, class));
            }
        }
        let (file, class) = found?;
        let frame = self.module_frame(file);
        Some(self.eval(class, frame))
    }

    /// Emits an element with the content of the class that takes it over.
    pub(super) fn emit_host(&mut self, tag: &str, class: Closure<'a, ClassDef>, node: &VNode<'a>, out: &mut Content) {
        // The host element is written at the node, so only that one place can share it.
        let key = Identity::of((self.key_of(Value::Class(class)), node.site.location));
        self.expand_with(Value::Class(class), key, node, out, |this, node, out| {
            let props = this.copy_object(node.props);
            this.project_content(class, props);
            let Some(instance) = this.class_instance(class, props, node.site) else { return };
            let start = |this: &mut Self| this.start_host(tag, class, instance.frame, node);
            this.emit_with(out, start, &mut |this, inner| this.emit(instance.content, inner));
        });
    }

    /// The host element, with the attributes that the class gives it and those of its tag.
    fn start_host(
        &mut self,
        tag: &str,
        class: Closure<'a, ClassDef>,
        instance: FrameId,
        node: &VNode<'a>,
    ) -> StartedElement {
        // The host's bindings see the instance as the template does, but they are written in the file of the class.
        let frame = self.child_frame(instance);
        self.frames[frame].file = self.frames[class.frame].file;
        let site = self.site(frame, class.code.at);
        let attributes = self.object(&class.code.host, site);
        self.spread(attributes, Value::Object(node.props), OnRepeat::Merge);
        // An input is no attribute. `disabled` stays, as it exempts the text inside.
        let is_input = |key: &str| key != "disabled" && class.code.members.iter().any(|(name, _)| name == key);
        let attributes = self.copy_without(attributes, is_input);
        let mut element = self.start_element(tag, &VNode { props: attributes, ..node.clone() });
        element.tag.hosts.push(site.location.style_scope());
        element
    }

    /// Angular's content projection: moves the children that an `<ng-content select>` asks for to that slot's prop.
    fn project_content(&mut self, class: Closure<'a, ClassDef>, props: ObjectId) {
        let template_file = self.template_file(class).unwrap_or(self.frames[class.frame].file);
        let selectors = &self.lowered(template_file).content_selectors;
        if selectors.is_empty() {
            return;
        }
        let Value::List(children) = self.force_field(props, "children") else { return };
        let location = self.lists[children].location;
        let mut remaining = self.lists[children].items.clone();
        for selector in selectors {
            let selected = remaining.extract_if(.., |child| self.is_selected(*child, selector)).collect();
            let selected = self.list(selected, location);
            self.set(props, &named_slot_key(selector), selected);
        }
        let remaining = self.new_list(remaining, location);
        self.lists[remaining].is_children = true;
        self.set(props, "children", Value::List(remaining));
    }

    /// Whether a child matches a list of simple selectors. Each goes by its attribute, else its class, else its tag.
    fn is_selected(&mut self, child: Value<'a>, selectors: &str) -> bool {
        let Some(node) = self.only_node(child) else { return false };
        let props = self.nodes[node].props;
        let tag = self.force(self.nodes[node].tag);
        let classes = self.force_field(props, "class");
        let tag = self.known_string(tag).unwrap_or_default();
        let classes = self.known_string(classes).unwrap_or_default();
        selectors.split(',').map(str::trim).any(|selector| match selector.split_once(['[', '.']) {
            Some((_, attribute)) if selector.contains('[') => {
                self.has_field(props, attribute.split([']', '=']).next().unwrap_or_default())
            }
            Some((_, class)) => classes.split(' ').any(|own| own == class),
            None => tag == selector,
        })
    }
}
