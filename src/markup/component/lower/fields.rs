//! Notes which components are kept in the fields of objects, and which tags show such a field. `app/flows.rs` joins them.

use super::lowerer::Lowerer;
use crate::markup::component::ir::{Expr, ExprKind, Pattern, Property};
use crate::markup::component::lowered::{ComponentField, FieldTag};
use crate::markup::component::names::is_capitalized;
use crate::markup::component::range::ByteRange;
use crate::markup::known::props::{ROUTE_KEYS, names_picture};

impl Lowerer<'_> {
    pub(super) fn note_component_fields(&mut self, properties: &[Property]) {
        // A route's component is shown at the router's outlet.
        if properties.iter().filter_map(Property::name).any(|key| ROUTE_KEYS.contains(&key)) {
            return;
        }
        for property in properties {
            if let Some(key) = property.name()
                && !names_picture(key)
            {
                self.note_components_in(key, &property.value);
            }
        }
    }

    fn note_components_in(&mut self, key: &str, value: &Expr) {
        match &value.kind {
            ExprKind::Name(name) if is_capitalized(name) => {
                self.file.component_fields.push(ComponentField { key: key.into(), name: name.clone() });
            }
            ExprKind::Conditional(arms) => arms.iter().for_each(|arm| self.note_components_in(key, &arm.result)),
            ExprKind::Binary(_, _, last) | ExprKind::Typed(last, _) => self.note_components_in(key, last),
            _ => {}
        }
    }

    /// To be called for the `key: pattern` of a destructuring, and for `const pattern = owner.key`.
    pub(super) fn note_field_variable(&mut self, key: &str, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) if is_capitalized(name) => {
                self.field_variables.insert(name.clone(), key.into());
            }
            Pattern::Default(inner, _) => self.note_field_variable(key, inner),
            _ => {}
        }
    }

    /// `name` is what the start tag at `at` shows.
    pub(super) fn note_field_tag(&mut self, name: &Expr, at: ByteRange) {
        let key = match &name.kind {
            ExprKind::Name(variable) => self.field_variables.get(variable).map(|key| key.as_str()),
            ExprKind::Member(owner, key) if !owner.last_name().is_some_and(is_capitalized) => key.as_text(),
            _ => None,
        };
        if let Some(key) = key {
            self.file.field_tags.push(FieldTag { start: at.start, key: key.into() });
        }
    }
}
