//! The styled components of styled-components and Emotion. Source: styled-components.com/docs/api.
//!
//! ``styled.a.attrs({ role: "button" })`color: red` `` is built in three steps, each of which makes a new value: the
//! base `a`, the attributes, and the rules. Emitting it generates a class with those rules, for the props of that use.

use super::content::Content;
use super::css::marker_class;
use super::evaluator::Evaluator;
use super::value::{CodeSite, ObjectId, StyledComponent, StyledId, VNode, Value};
use crate::markup::component::ir::OnRepeat;

impl<'a> Evaluator<'a> {
    fn add_styled(&mut self, component: StyledComponent<'a>) -> Value<'a> {
        Value::Styled(self.styled.push(component))
    }

    /// `styled(base)`. If the base is a styled component, the new one starts as a copy of it.
    pub(super) fn start_styled(&mut self, base: Value<'a>) -> Value<'a> {
        match self.force(base) {
            extended @ Value::Styled(_) => extended,
            base => self.add_styled(StyledComponent {
                base,
                rules: Vec::new(),
                attributes: Vec::new(),
                definitions: Vec::new(),
            }),
        }
    }

    /// `createGlobalStyle(...rules)`.
    pub(super) fn global_style_component(&mut self, rules: &[Value<'a>], site: CodeSite) -> Value<'a> {
        self.add_styled(StyledComponent {
            base: Value::Nothing,
            rules: rules.to_vec(),
            attributes: Vec::new(),
            definitions: vec![site.location],
        })
    }

    /// `styled.attrs(attributes)`.
    pub(super) fn with_attributes(&mut self, styled: StyledId, attributes: Value<'a>) -> Value<'a> {
        let mut extended = self.styled[styled].clone();
        extended.attributes.push(attributes);
        self.add_styled(extended)
    }

    /// `styled(...rules)`, or the same as a tagged literal. This is what defines a component.
    pub(super) fn with_rules(&mut self, styled: StyledId, rules: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let mut extended = self.styled[styled].clone();
        extended.rules.extend_from_slice(rules);
        extended.definitions.push(site.location);
        self.add_styled(extended)
    }

    pub(super) fn emit_styled(&mut self, styled: StyledId, node: &VNode<'a>, out: &mut Content) {
        let styled = self.styled[styled].clone();
        for definition in &styled.definitions {
            self.mark_reached(definition.file, definition.at.start);
        }
        let definition = node.site.with_location(styled.definitions.last().copied().unwrap_or(node.site.location));
        if matches!(styled.base, Value::Nothing) {
            self.generate_sheet(&styled.rules, None, definition);
            return;
        }
        let props = self.props_with_attributes(&styled, node, definition);

        let themed_props = self.with_theme(props);

        let mut classes = vec![self.generate_class(&styled.rules, themed_props, definition)];

        classes.extend(styled.definitions.iter().map(|&location| self.literal(&marker_class(location), location)));
        classes.extend(self.field(props, "className").map(|given| given.value));
        let classes = self.join_classes(&classes, definition);
        self.set(props, "className", classes);

        let tag = match self.force_field(node.props, "as") {
            Value::Nothing => styled.base,
            requested => requested,
        };
        let inner = self.add_node(VNode { tag, props, ..node.clone() });
        self.emit(inner, out);
    }

    /// The props of a node, with those that the component's `.attrs()` add.
    fn props_with_attributes(&mut self, styled: &StyledComponent<'a>, node: &VNode<'a>, site: CodeSite) -> ObjectId {
        let props = self.copy_without(node.props, |key| key == "as");
        for &attributes in &styled.attributes {
            let mut attributes = self.force(attributes);
            if matches!(attributes, Value::Function(_)) {
                let themed_props = self.with_theme(props);
                attributes = self.apply(attributes, &[themed_props], site);
            }
            self.spread(props, attributes, OnRepeat::Merge);
        }
        props
    }
}
