//! The values of expressions.

use super::renderer::{Renderer, STEP_COST};
use super::value::{Item, Part, PartKind, TemplateValue, find_named, key_with_items};
use super::variables::{ONLY_ARGUMENTS, front_matter_entry, loop_field};
use crate::markup::known::helpers::{Helper, SpecialField, SpecialVariable, names_markup};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{
    Argument, CONTENT, CONTEXT, Call, CallKind, Expression, LOOP, OUTER_CONTEXTS, ROOT_CONTEXT, UNKNOWN_ARGUMENTS,
};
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
            Expression::Variable(name) if self.is_left_out(name) => TemplateValue::Null,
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
        let mut items = Vec::with_capacity(arguments.len());
        for Argument { name, value } in arguments {
            let is_spread = matches!(value, Expression::Call(Call { helper: Some(Helper::Spread), .. }));
            match self.evaluate(value) {
                TemplateValue::List(list) if is_spread => {
                    if self.spend(list.items.len() * STEP_COST) {
                        items.extend_from_slice(&list.items);
                    }
                }
                unknown if is_spread => items.push(Item::named(UNKNOWN_ARGUMENTS, unknown)),
                value => items.push(Item { name: name.clone(), value }),
            }
        }
        items
    }

    /// What a variable means to the engine. The readers use two names of the renderer's own directly.
    fn special_variable(&self, name: &str) -> Option<SpecialVariable> {
        match name {
            LOOP => Some(SpecialVariable::Loop),
            CONTENT => Some(SpecialVariable::Content),
            _ => self.template.vocabulary.variable(name),
        }
    }

    /// Whether a variable is null because the file sees only its arguments. In Ruby, the name may be a helper's.
    fn is_left_out(&self, name: &str) -> bool {
        self.variables.contains_key(ONLY_ARGUMENTS)
            && self.template.dialect != TemplateDialect::Erb
            && !self.variables.contains_key(name)
            && !self.variables.contains_key(&front_matter_entry(name))
            && self.special_variable(name).is_none()
    }

    /// A variable that no template has set comes from the application, and is unknown.
    pub(super) fn variable(&self, name: &str) -> TemplateValue {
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
        } else if matches!(name, CONTEXT | ROOT_CONTEXT) || OUTER_CONTEXTS.contains(&name) {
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
        // The named arguments of a partial in Handlebars are part of its context.
        if let Expression::Variable(name) = subject
            && OUTER_CONTEXTS.contains(&name.as_str())
            && let Some(value) = self.variables.get(field)
        {
            return value.clone();
        }
        let receiver = match subject {
            // An application may have global objects of its own, so one that was not passed is unknown here.
            Expression::Variable(name) => self.variable(name),
            _ => self.evaluate(subject),
        };
        if self.template.dialect == TemplateDialect::Erb {
            if self.template.vocabulary.function(field) == Some(Helper::Unescaped) && is_sentence(subject, &receiver) {
                return receiver;
            }
            if let Some(value) = self.call_ruby_method(&receiver, field) {
                return value;
            }
        }
        if self.template.vocabulary.field(field) == Some(SpecialField::Content) {
            return self.inlined_stylesheet(&receiver).unwrap_or_else(|| self.unknown_markup());
        }
        self.field_of(&receiver, field)
    }

    fn field_of_special_variable(&mut self, special: SpecialVariable, field: &str) -> Option<TemplateValue> {
        match special {
            SpecialVariable::Loop => self.variables.get(&loop_field(field)).cloned(),
            SpecialVariable::FrontMatter => self.variables.get(&front_matter_entry(field)).cloned(),
            SpecialVariable::Locals if self.variables.contains_key(ONLY_ARGUMENTS) => {
                Some(self.variables.get(field).cloned().unwrap_or(TemplateValue::Null))
            }
            SpecialVariable::Locals => Some(self.variable(field)),
            SpecialVariable::Sections => {
                let name = TemplateValue::one_part(self.written(field));
                Some(self.section(&name).cloned().unwrap_or(TemplateValue::Null))
            }
            SpecialVariable::Block if self.template.vocabulary.field(field) == Some(SpecialField::InheritedBlock) => {
                Some(self.inherited_block())
            }
            SpecialVariable::Block
            | SpecialVariable::Content
            | SpecialVariable::UnknownMarkup
            | SpecialVariable::Global
            | SpecialVariable::TagBuilder => None,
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
            (_, Some(SpecialField::UnknownMarkup | SpecialField::Content)) => self.unknown_markup(),
            _ => TemplateValue::Unknown(ValueKey::of((subject.key(), field))),
        }
    }

    fn evaluate_call(&mut self, call: &Call) -> TemplateValue {
        if let Some(value) = self.evaluate_lazily(call).or_else(|| self.call_if_macro(call, &[])) {
            return value;
        }
        let items = self.evaluate_arguments(&call.arguments);
        if call.helper == Some(Helper::Unescaped)
            && let (Some(argument), Some(item)) = (call.arguments.first(), items.first())
            && is_sentence(&argument.value, &item.value)
        {
            return item.value.clone();
        }
        if let Some(helper) = call.helper
            && let Some(value) = self.apply_helper(helper, &call.name, &items)
        {
            return value;
        }
        let key = key_with_items(ValueKey::of((&call.name, call.helper)), &items);
        if call.helper.is_none() {
            self.note_named_sheet(key, &items);
        }
        TemplateValue::Unknown(key)
    }

    /// Runs the helpers that evaluate only some of their arguments, and gives `None` for any other call.
    fn evaluate_lazily(&mut self, call: &Call) -> Option<TemplateValue> {
        Some(match (call.helper?, call.arguments.as_slice()) {
            (Helper::Conditional, [condition, branches @ ..]) => {
                let taken = if self.holds(&condition.value) { branches.first() } else { branches.get(1) };
                taken.map_or(TemplateValue::Null, |branch| self.evaluate(&branch.value))
            }
            (Helper::Not, [operand]) if call.kind == CallKind::Builtin => {
                TemplateValue::Bool(!self.holds(&operand.value))
            }
            (Helper::Default | Helper::IfMissing, [subject, fallback, ..]) => {
                let given = self.evaluate(&subject.value);
                if self.is_replaced(call, &given, &fallback.value) { self.evaluate(&fallback.value) } else { given }
            }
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

    /// Whether a default replaces the value that was given.
    fn is_replaced(&mut self, call: &Call, given: &TemplateValue, fallback: &Expression) -> bool {
        // Twig writes its filter as Jinja does, but replaces all that is empty.
        let is_twig_filter = call.kind == CallKind::Function && self.template.is_twig();
        let keeps_empty = call.helper == Some(Helper::IfMissing) && !is_twig_filter;
        let allows_false = call.arguments.iter().any(|argument| argument.name.as_deref() == Some("allow_false"));
        let replaces_false = matches!(self.template.dialect, TemplateDialect::Jinja | TemplateDialect::Liquid);
        match given {
            TemplateValue::Null => true,
            TemplateValue::Bool(holds) => !holds && replaces_false && !keeps_empty && !allows_false,
            // An unknown flag is taken both ways where it is tested.
            TemplateValue::Unknown(_) => !matches!(fallback, Expression::Bool(_)) && !self.is_true(given),
            TemplateValue::Text(_) | TemplateValue::List(_) => !keeps_empty && !self.is_true(given),
        }
    }

    fn first_true(&mut self, options: &[Argument], fallback: &Argument) -> TemplateValue {
        for option in options {
            let value = self.evaluate(&option.value);
            if self.passes_test(&value) {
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

/// Whether an unknown value that is printed without escaping is taken for text: its name does not say otherwise.
fn is_sentence(written: &Expression, value: &TemplateValue) -> bool {
    if !matches!(value, TemplateValue::Unknown(_)) {
        return false;
    }
    // A filter of the application's own has a name too, and either may tell.
    let input = match written {
        Expression::Call(call) if call.kind == CallKind::Function => {
            call.arguments.first().and_then(|first| first.value.name())
        }
        _ => None,
    };
    written.name().is_some_and(|name| !names_markup(name)) && !input.is_some_and(names_markup)
}
