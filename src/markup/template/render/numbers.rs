//! Compares numbers. The answers for an unknown one agree with each other: it is not over 1 if it is not over 0.

use super::renderer::{Bounds, Renderer};
use super::value::TemplateValue;
use crate::markup::template::key::ValueKey;

impl Bounds {
    const ANY: Self = Self { least: f64::NEG_INFINITY, greatest: f64::INFINITY };

    pub(super) fn exactly(number: f64) -> Self {
        Self { least: number, greatest: number }
    }

    pub(super) fn at_least(least: f64) -> Self {
        Self { least, ..Self::ANY }
    }

    fn is_exact(self) -> bool {
        self.least >= self.greatest
    }
}

/// The number that a text spells.
pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Renderer<'_> {
    fn bounds_of(&self, value: &TemplateValue) -> Bounds {
        match value.literal().as_deref().and_then(number) {
            Some(number) => Bounds::exactly(number),
            None => self.bounds.get(&value.key()).copied().unwrap_or(Bounds::ANY),
        }
    }

    pub(super) fn is_greater(&mut self, left: &TemplateValue, right: &TemplateValue) -> bool {
        self.conditions_met += 1;
        let (mut high, mut low) = (self.bounds_of(left), self.bounds_of(right));
        if high.least > low.greatest {
            return true;
        }
        if high.greatest <= low.least {
            return false;
        }
        let is_greater = self.assume(ValueKey::of((">", left.key(), right.key())));
        if is_greater {
            high.least = high.least.max(low.least.next_up());
            low.greatest = low.greatest.min(high.greatest.next_down());
        } else {
            high.greatest = high.greatest.min(low.greatest);
            low.least = low.least.max(high.least);
        }
        self.bounds.insert(left.key(), high);
        self.bounds.insert(right.key(), low);
        is_greater
    }

    /// Whether an unknown value is this number, if its bounds tell.
    pub(super) fn is_number(&self, value: ValueKey, number: f64) -> Option<bool> {
        let bounds = self.bounds.get(&value)?;
        if number < bounds.least || number > bounds.greatest {
            return Some(false);
        }
        bounds.is_exact().then_some(true)
    }
}
