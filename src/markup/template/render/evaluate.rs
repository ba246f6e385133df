//! The values of expressions.

use super::renderer::{Renderer, STEP_COST};
use super::value::{Item, Part, PartKind, TemplateValue, find_named, key_with_items};
use super::variables::{front_matter_entry, loop_field};
use crate::markup::known::helpers::{Helper, SpecialField, SpecialVariable};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, CONTENT, CONTEXT, Call, Expression, LOOP, ROOT_CONTEXT};
use crate::markup::template::key::ValueKey;

impl Renderer<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> TemplateValue {
        if !self.spend(STEP_COST) {
            return TemplateValue::Null;
        }
        self.depth += 1;
        let value = match expression {
            Expression::Unknown(key) => TemplateValue::Unknown(*key),
            Expression::Null => TemplateValue::Null,
            Expression::Bool(holds) => TemplateValue::Bool(*holds),
            Expression::Text(text, at) => {
                TemplateValue::one_part(Part { kind: PartKind::Written(text.clone()), place: self.place(at.clone()) })
            }
            Expression::Variable(name) => self.variable(name),
            Expression::Field(subject, field) => self.evaluate_field(subject, field),
            Expression::List(entries) => TemplateValue::list(self.evaluate_arguments(entries)),
            Expression::Call(call) => self.evaluate_call(call),
            Expression::Include(include) => self.include(include, &[]).unwrap_or_else(|| self.unknown_markup()),
        };
        self.depth -= 1;
        value
    }

    pub(super) fn evaluate_arguments(&mut self, arguments: &[Argument]) -> Vec<Item> {
        arguments
            .iter()
            .map(|argument| Item { name: argument.name.clone(), value: self.evaluate(&argument.value) })
            .collect()
    }

    /// What a variable means to the engine. The readers use two names of the renderer's own directly.
    fn special_variable(&self, name: &str) -> Option<SpecialVariable> {
        match name {
            LOOP => Some(SpecialVariable::Loop),
            CONTENT => Some(SpecialVariable::Content),
            _ => self.template.vocabulary.variable(name),
        }
    }

    /// A variable that no template has set comes from the application, and is unknown.
    fn variable(&self, name: &str) -> TemplateValue {
        if let Some(value) = self.variables.get(name) {
            return value.clone();
        }
        let special = self.special_variable(name);
        let set_by_engine = match special {
            Some(SpecialVariable::Loop) => self.variables.get(LOOP),
            Some(SpecialVariable::Content) => self.variables.get(CONTENT),
            _ => None,
        };
        if let Some(value) = set_by_engine.or_else(|| self.variables.get(&front_matter_entry(name))) {
            return value.clone();
        }

        if matches!(special, Some(SpecialVariable::Content | SpecialVariable::UnknownMarkup)) {
            self.unknown_markup()
        } else if matches!(name, CONTEXT | ROOT_CONTEXT) {
            TemplateValue::Unknown(ValueKey::of(CONTEXT))
        } else if self.template.dialect == TemplateDialect::Handlebars {
            self.field_of(&self.variable(CONTEXT), name)
        } else {
            TemplateValue::Unknown(ValueKey::of(name))
        }
    }

    fn evaluate_field(&mut self, subject: &Expression, field: &str) -> TemplateValue {
        if let Expression::Variable(name) = subject
            && let Some(special) = self.special_variable(name)
            && let Some(value) = self.field_of_special_variable(special, field)
        {
            return value;
        }
        let subject = self.evaluate(subject);
        if self.template.dialect == TemplateDialect::Erb
            && let Some(value) = self.call_ruby_method(&subject, field)
        {
            return value;
        }
        self.field_of(&subject, field)
    }

    fn field_of_special_variable(&mut self, special: SpecialVariable, field: &str) -> Option<TemplateValue> {
        match special {
            SpecialVariable::Loop => self.variables.get(&loop_field(field)).cloned(),
            SpecialVariable::FrontMatter => self.variables.get(&front_matter_entry(field)).cloned(),
            SpecialVariable::Locals => Some(self.variable(field)),
            SpecialVariable::Block if self.template.vocabulary.field(field) == Some(SpecialField::InheritedBlock) => {
                Some(self.inherited_block())
            }
            SpecialVariable::Block | SpecialVariable::Content | SpecialVariable::UnknownMarkup => None,
        }
    }

    /// Ruby calls methods without brackets. On a value that is no text, most names could be a model's own fields.
    fn call_ruby_method(&mut self, receiver: &TemplateValue, name: &str) -> Option<TemplateValue> {
        let vocabulary = self.template.vocabulary;
        if !matches!(receiver, TemplateValue::Text(_)) && vocabulary.field(name) != Some(SpecialField::Method) {
            return None;
        }
        self.apply_helper(vocabulary.function(name)?, name, &[Item::positional(receiver.clone())])
    }

    pub(super) fn field_of(&self, subject: &TemplateValue, field: &str) -> TemplateValue {
        if let TemplateValue::List(list) = subject
            && let Some(value) = find_named(&list.items, field).or_else(|| entry_at(&list.items, field))
        {
            return value.clone();
        }
        let special = self.template.vocabulary.field(field);
        let is_map = matches!(subject, TemplateValue::List(list) if list.items.iter().all(|item| item.name.is_some()));
        if is_map && special != Some(SpecialField::OfCollection) {
            return TemplateValue::Null;
        }
        match (subject, special) {
            (TemplateValue::Null, _) => TemplateValue::Null,
            (TemplateValue::Text(_), Some(SpecialField::Address)) => subject.clone(),
            (_, Some(SpecialField::UnknownMarkup)) => self.unknown_markup(),
            _ => TemplateValue::Unknown(ValueKey::of((subject.key(), field))),
        }
    }

    fn evaluate_call(&mut self, call: &Call) -> TemplateValue {
        if let Some(value) = self.evaluate_lazily(call).or_else(|| self.call_if_macro(call, &[])) {
            return value;
        }
        let items = self.evaluate_arguments(&call.arguments);
        if let Some(helper) = call.helper
            && let Some(value) = self.apply_helper(helper, &call.name, &items)
        {
            return value;
        }
        TemplateValue::Unknown(key_with_items(ValueKey::of((&call.name, call.helper)), &items))
    }

    /// Runs the helpers that evaluate only some of their arguments, and gives `None` for any other call.
    fn evaluate_lazily(&mut self, call: &Call) -> Option<TemplateValue> {
        Some(match (call.helper?, call.arguments.as_slice()) {
            (Helper::Conditional, [condition, branches @ ..]) => {
                let taken = if self.holds(&condition.value) { branches.first() } else { branches.get(1) };
                taken.map_or(TemplateValue::Null, |branch| self.evaluate(&branch.value))
            }
            // The default of a flag replaces only a missing value, not a false one.
            (Helper::Default, [subject, Argument { value: Expression::Bool(fallback), .. }, ..]) => {
                match self.evaluate(&subject.value) {
                    TemplateValue::Null => TemplateValue::Bool(*fallback),
                    given => given,
                }
            }
            (Helper::Default, [subject, fallback, ..]) => self.first_true(std::slice::from_ref(subject), fallback),
            (Helper::Or, [options @ .., fallback]) => self.first_true(options, fallback),
            (Helper::Or, []) => TemplateValue::Null,
            (Helper::And, [conditions @ .., last]) => {
                if conditions.iter().all(|condition| self.holds(&condition.value)) {
                    self.evaluate(&last.value)
                } else {
                    TemplateValue::Null
                }
            }
            _ => return None,
        })
    }

    fn first_true(&mut self, options: &[Argument], fallback: &Argument) -> TemplateValue {
        for option in options {
            let value = self.evaluate(&option.value);
            if self.is_true(&value) {
                return value;
            }
        }
        self.evaluate(&fallback.value)
    }
}

/// The entry whose index is `field`, if that is a number.
fn entry_at<'a>(items: &'a [Item], field: &str) -> Option<&'a TemplateValue> {
    let Ok(index) = field.parse::<usize>() else { return None };
    Some(&items.get(index)?.value)
}
