//! Whether a value is true, and whether two are equal. For an unknown value, a rendering assumes an answer and keeps
//! it.

use super::numbers::number;
use super::renderer::{Bounds, Renderer};
use super::value::{Part, TemplateValue};
use crate::markup::template::expression::Expression;
use crate::markup::template::key::ValueKey;

impl Renderer<'_> {
    pub(super) fn holds(&mut self, condition: &Expression) -> bool {
        let value = self.evaluate(condition);
        self.passes_test(&value)
    }

    /// Whether `if value` takes its first branch.
    pub(super) fn passes_test(&mut self, value: &TemplateValue) -> bool {
        let is_known = || matches!(value, TemplateValue::List(_)) || value.literal().is_some();
        if self.template.dialect.has_true_empty_values() && is_known() {
            self.conditions_met += 1;
            return true;
        }
        self.is_true(value)
    }

    /// The answer that this rendering gives to an unknown condition.
    pub(super) fn assume(&mut self, condition: ValueKey) -> bool {
        *self.assumed_truths.entry(condition).or_insert_with(|| self.choices.holds(condition.for_choices()))
    }

    /// Whether a value is there. Blank text and an empty list are not, in any dialect.
    pub(super) fn is_true(&mut self, value: &TemplateValue) -> bool {
        self.conditions_met += 1;
        match value {
            TemplateValue::Null => false,
            TemplateValue::Bool(holds) => *holds,
            TemplateValue::List(list) => !list.items.is_empty(),
            TemplateValue::Unknown(key) => match self.is_number(*key, 0.0) {
                Some(is_zero) => !is_zero || self.template.dialect.has_true_empty_values(),
                None => self.assume(*key),
            },
            TemplateValue::Text(parts) => match value.literal().as_deref() {
                Some("0") => self.template.dialect.has_true_empty_values(),
                Some(text) => !text.trim().is_empty(),
                None => {
                    let has_known_text = parts.iter().filter_map(Part::text).any(|text| !text.trim().is_empty());
                    has_known_text || self.assume(value.key())
                }
            },
        }
    }

    /// A comparison with null or with a boolean is taken as a test of truth, so that it agrees with `if value`.
    pub(super) fn are_equal(&mut self, left: &TemplateValue, right: &TemplateValue) -> bool {
        match (left, right) {
            (TemplateValue::Null, other) | (other, TemplateValue::Null) => return !self.is_true(other),
            (TemplateValue::Bool(holds), other) | (other, TemplateValue::Bool(holds)) => {
                return self.is_true(other) == *holds;
            }
            _ => {}
        }
        match (left.literal(), right.literal()) {
            (Some(left_text), Some(right_text)) => left_text == right_text,
            (Some(text), None) => self.equals_literal(right, left, &text),
            (None, Some(text)) => self.equals_literal(left, right, &text),
            (None, None) => {
                let mut keys = [left.key(), right.key()];
                // `a == b` and `b == a` are one condition.
                keys.sort();
                keys[0] == keys[1] || self.assume(ValueKey::of(("==", keys)))
            }
        }
    }

    /// Whether a value that is not known in full equals `literal`, whose text is `text`.
    fn equals_literal(&mut self, value: &TemplateValue, literal: &TemplateValue, text: &str) -> bool {
        if text.is_empty() {
            return !self.is_true(value);
        }
        let key = value.key();
        let number = number(text);
        if let Some(is_equal) = number.and_then(|number| self.is_number(key, number)) {
            return is_equal;
        }
        let literal_is_true = text != "0";
        if literal_is_true && self.assumed_truths.get(&key) == Some(&false) {
            return false;
        }
        let is_equal = self.choices.equals(key.for_choices(), text);
        if is_equal {
            self.assumed_truths.entry(key).or_insert(literal_is_true);
            self.assumed_literals.insert(key, literal.clone());
            if let Some(number) = number {
                self.bounds.insert(key, Bounds::exactly(number));
            }
        }
        is_equal
    }
}
