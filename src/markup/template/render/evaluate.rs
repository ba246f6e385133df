//! The values of expressions, and the answers to conditions.

use smol_str::format_smolstr;

use super::value::{Content, Item, Value, key_of_items, named};
use super::{MATTER, Renderer, STEP};
use crate::markup::template::dialect::{Dialect, is_among};
use crate::markup::template::tree::{Argument, CONTENT, CONTEXT, Expr, INCLUDE, RENDER, TEMPLATE, key_of};

/// Variables and fields that hold markup, by the conventions of their frameworks.
const MARKUP: &str = "as_p as_ul as_table as_div label_tag legend_tag management_form Content Summary TableOfContents \
    Inner content_for_layout content_for_header metatags";

impl Renderer<'_> {
    pub(super) fn holds(&mut self, condition: &Expr) -> bool {
        let value = self.evaluate(condition);
        self.truth(&value)
    }

    fn ask(&mut self, key: u64) -> bool {
        *self.truths.entry(key).or_insert_with(|| self.choices.holds(key))
    }

    pub(super) fn truth(&mut self, value: &Value) -> bool {
        self.questions += 1;
        // In Ruby and Liquid, only nil and false are false.
        let is_strict = matches!(self.template.dialect, Dialect::Erb | Dialect::Liquid);
        match value {
            Value::Null => false,
            Value::Bool(holds) => *holds,
            Value::List(list) => !list.items.is_empty(),
            Value::Unknown(key) => self.ask(*key),
            Value::Text(parts) => match value.literal() {
                Some(text) => !text.trim().is_empty() && (is_strict || text != "0"),
                None => {
                    parts.iter().any(|part| part.text().is_some_and(|text| !text.trim().is_empty()))
                        || self.ask(value.key())
                }
            },
        }
    }

    pub(super) fn equal(&mut self, left: &Value, right: &Value) -> bool {
        match (left, right, left.literal(), right.literal()) {
            (_, _, Some(one), Some(other)) => one == other,
            (Value::Null, value, ..) | (value, Value::Null, ..) => !self.truth(value),
            (Value::Bool(holds), value, ..) | (value, Value::Bool(holds), ..) => self.truth(value) == *holds,
            (literal, value, Some(text), _) | (value, literal, _, Some(text)) => {
                let key = value.key();
                if text.is_empty() {
                    return !self.truth(value);
                }
                let is_truthy = text != "0";
                let is_ruled_out = is_truthy && self.truths.get(&key) == Some(&false);
                let is_equal = !is_ruled_out && self.choices.equals(key, &text);
                if is_equal {
                    self.truths.entry(key).or_insert(is_truthy);
                    self.settled.insert(key, literal.clone());
                }
                is_equal
            }
            _ => {
                let (one, other) = (left.key(), right.key());
                one == other || self.ask(key_of(("==", one.min(other), one.max(other))))
            }
        }
    }

    pub(super) fn items(&mut self, arguments: &[Argument]) -> Vec<Item> {
        arguments
            .iter()
            .map(|argument| Item { name: argument.name.clone(), value: self.evaluate(&argument.value) })
            .collect()
    }

    pub(super) fn evaluate(&mut self, expression: &Expr) -> Value {
        if !self.spend(STEP) {
            return Value::Null;
        }
        self.depth += 1;
        let value = match expression {
            Expr::Unknown(key) => Value::Unknown(*key),
            Expr::Null => Value::Null,
            Expr::Bool(holds) => Value::Bool(*holds),
            Expr::Text(text, at) => Value::text(vec![self.part(Content::Written(text.clone()), at.clone())]),
            Expr::Name(name) => self.variable(name),
            Expr::Member(subject, field) => self.member(subject, field),
            Expr::List(items) => Value::list(self.items(items)),
            Expr::Call(name, arguments) | Expr::Method(name, arguments) => self.call(expression, name, arguments),
        };
        self.depth -= 1;
        value
    }

    fn variable(&mut self, name: &str) -> Value {
        let dialect = self.template.dialect;
        let alias = match name {
            "loop" | "forloop" | "$loop" => "#loop",
            "$slot" | "caller" => CONTENT,
            "yield" if dialect == Dialect::Erb => CONTENT,
            other => other,
        };
        let matter = || self.variables.get(&format_smolstr!("{MATTER}{name}"));
        if let Some(value) = self.variables.get(name).or_else(|| self.variables.get(alias)).or_else(matter) {
            return value.clone();
        }
        if alias == CONTENT || is_among(name, MARKUP) || (dialect, name) == (Dialect::Liquid, "content") {
            return self.markup();
        }
        match (name, dialect) {
            ("$" | CONTEXT, _) => Value::Unknown(key_of(CONTEXT)),
            (_, Dialect::Handlebars) => {
                let context = self.variable(CONTEXT);
                self.field(&context, name)
            }
            (_, Dialect::Erb) if name.ends_with("_tags") || name.ends_with("_tag") => self.markup(),
            _ => Value::Unknown(key_of(name)),
        }
    }

    fn member(&mut self, subject: &Expr, field: &str) -> Value {
        if let Expr::Name(name) = subject {
            let variable = match name.as_str() {
                "block" if field == "super" => return self.inherited_block(),
                "loop" | "forloop" | "$loop" => Some(format_smolstr!("#loop.{field}")),
                "page" | "layout" => Some(format_smolstr!("{MATTER}{field}")),
                "locals" | "local_assigns" => return self.variable(field),
                _ => None,
            };
            if let Some(value) = variable.and_then(|variable| self.variables.get(&variable)) {
                return value.clone();
            }
        }
        let subject = self.evaluate(subject);
        if self.template.dialect == Dialect::Erb
            && (field.ends_with('?') || matches!(subject, Value::Text(_)) || field == "html_safe")
            && let Some(value) = self.helper(field, &[Item { name: None, value: subject.clone() }])
        {
            return value;
        }
        self.field(&subject, field)
    }

    pub(super) fn field(&self, subject: &Value, field: &str) -> Value {
        if let Value::List(list) = subject {
            let numbered = || list.items.get(field.parse::<usize>().ok()?).map(|item| &item.value);
            if let Some(value) = named(&list.items, field).or_else(numbered) {
                return value.clone();
            }
            let is_map = list.items.iter().all(|item| item.name.is_some());
            if is_map && !is_among(field, "length size count items keys values first last") {
                return Value::Null;
            }
        }
        match subject {
            Value::Null => Value::Null,
            Value::Text(_) if is_among(field, "RelPermalink Permalink") => subject.clone(),
            _ if is_among(field, MARKUP) => self.markup(),
            _ => Value::Unknown(key_of((subject.key(), field))),
        }
    }

    fn call(&mut self, call: &Expr, name: &str, arguments: &[Argument]) -> Value {
        match (name, arguments) {
            ("?:", [condition, branches @ ..]) => {
                let taken = branches.get(usize::from(!self.holds(&condition.value)));
                taken.map_or(Value::Null, |branch| self.evaluate(&branch.value))
            }
            // The default of a flag replaces only a missing value, not a false one.
            ("default" | "d", [subject, Argument { value: Expr::Bool(fallback), .. }, ..]) => {
                match self.evaluate(&subject.value) {
                    Value::Null => Value::Bool(*fallback),
                    given => given,
                }
            }
            ("default" | "d", [subject, fallback, ..]) => self.first_true(&[&subject.value, &fallback.value]),
            ("or", _) => self.first_true(&arguments.iter().map(|argument| &argument.value).collect::<Vec<_>>()),
            ("and", [earlier @ .., last]) => {
                if earlier.iter().all(|argument| self.holds(&argument.value)) {
                    self.evaluate(&last.value)
                } else {
                    Value::Null
                }
            }
            (INCLUDE | RENDER | TEMPLATE, _) => self.invoke(call, &[]).unwrap_or_else(|| self.markup()),
            _ => self.invoke(call, &[]).unwrap_or_else(|| {
                let items = self.items(arguments);
                self.helper(name, &items).unwrap_or_else(|| Value::Unknown(key_of((name, key_of_items(&items)))))
            }),
        }
    }

    /// The first that is true, or else the last.
    fn first_true(&mut self, options: &[&Expr]) -> Value {
        for (number, option) in options.iter().enumerate() {
            let value = self.evaluate(option);
            if number + 1 == options.len() || self.truth(&value) {
                return value;
            }
        }
        Value::Null
    }
}
