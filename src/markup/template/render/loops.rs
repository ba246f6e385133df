//! Runs loops. One over an unknown collection runs a few turns, and its counters agree with those.

use smol_str::SmolStr;

use super::renderer::{Bounds, Renderer};
use super::value::TemplateValue;
use super::variables::loop_field;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{CONTEXT, Expression, LOOP};
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::{Branch, Exit};

/// A loop over an unknown collection runs only once if it lies inside this many others.
const MAX_REPEATED_LOOPS: usize = 2;

/// One turn of a loop.
#[derive(Clone, Copy)]
struct Turn {
    collection: ValueKey,
    index: usize,
    /// How many turns are run.
    count: usize,
    /// Whether the last of them stands for any number of further ones.
    may_be_longer: bool,
}

impl Turn {
    fn is_last(self) -> bool {
        self.index + 1 == self.count
    }

    /// The name of a value that differs from turn to turn.
    fn key(self, name: &str) -> ValueKey {
        ValueKey::of((self.collection, name, self.index))
    }

    /// The number of this turn, if the first has the number `first`.
    fn number(self, first: usize) -> Bounds {
        let number = (first + self.index) as f64;
        if self.may_be_longer && self.is_last() { Bounds::at_least(number) } else { Bounds::exactly(number) }
    }

    fn length(self) -> Bounds {
        Self { index: self.count - 1, ..self }.number(1)
    }
}

impl Renderer<'_> {
    pub(super) fn run_loop(&mut self, names: &[SmolStr], collection: &Expression, branches: &[Branch]) {
        let [each, when_empty @ ..] = branches else { return };
        self.conditions_met += 1;
        let collection = self.evaluate(collection);
        let key = collection.key();
        let is_empty = match collection {
            // An empty loop would show nothing new, so it is not worth a rendering of its own.
            TemplateValue::Unknown(_) if when_empty.is_empty() => self.assumed_truths.get(&key) == Some(&false),
            _ => !self.is_true(&collection),
        };
        if is_empty {
            self.run_first_that_holds(when_empty);
            return;
        }

        let is_known = matches!(collection, TemplateValue::List(_));
        let has_one_entry =
            !is_known && self.template.parsed.asks_for_length && !self.assume(ValueKey::of((key, "#several")));
        let entries = if is_known {
            collection.entries()
        } else {
            let count = if has_one_entry { 1 } else { self.stand_in_count() };
            (0..count).map(|turn| TemplateValue::Unknown(ValueKey::of((key, "entry", turn)))).collect()
        };
        let count = entries.len();
        for (index, entry) in entries.into_iter().enumerate() {
            let turn = Turn { collection: key, index, count, may_be_longer: !is_known && !has_one_entry };
            let mut variables = self.entry_variables(names, entry, turn);
            self.add_loop_state(turn, &mut variables);

            self.loop_turns.push(index);
            self.run_with_variables(variables, &each.body);
            self.loop_turns.pop();
            if self.exit == Some(Exit::Turn) {
                self.exit = None;
            }
        }
    }

    /// The turns for an unknown collection: a first and a later one, and one between if the template tells them apart.
    fn stand_in_count(&self) -> usize {
        let parsed = &self.template.parsed;
        if self.loop_turns.len() >= MAX_REPEATED_LOOPS {
            1
        } else if parsed.asks_for_last || parsed.asks_for_index {
            3
        } else {
            2
        }
    }

    fn entry_variables(
        &mut self,
        names: &[SmolStr],
        entry: TemplateValue,
        turn: Turn,
    ) -> Vec<(SmolStr, TemplateValue)> {
        let dialect = self.template.dialect;
        let mut variables: Vec<_> =
            names.iter().map(|name| (name.clone(), TemplateValue::Unknown(turn.key(name)))).collect();
        // In Go, JavaScript and Ruby, a key that is used as a number is the index.
        if let [index, _] = names
            && matches!(dialect, TemplateDialect::Go | TemplateDialect::Ejs | TemplateDialect::Erb)
        {
            self.bounds.entry(turn.key(index)).or_insert(turn.number(0));
        }
        // Several names may be the parts of an entry, and not its key and itself.
        let may_unpack = names.len() > 1 && matches!(entry, TemplateValue::List(_)) && !dialect.is_php();
        if !may_unpack && let Some(name) = names.last() {
            variables.push((name.clone(), entry.clone()));
        }
        variables.push((CONTEXT.into(), entry));
        variables
    }

    fn add_loop_state(&mut self, turn: Turn, variables: &mut Vec<(SmolStr, TemplateValue)>) {
        variables.push((LOOP.into(), TemplateValue::Unknown(turn.key(LOOP))));
        variables.push((loop_field("first"), TemplateValue::Bool(turn.index == 0)));
        variables.push((loop_field("last"), TemplateValue::Bool(turn.is_last())));

        let parsed = &self.template.parsed;
        if !parsed.asks_for_index && !parsed.asks_for_length {
            return;
        }
        let first_index =
            usize::from(matches!(self.template.dialect, TemplateDialect::Jinja | TemplateDialect::Liquid));
        let counters = [("counter", 1), ("counter0", 0), ("index", first_index), ("index0", 0), ("iteration", 1)];
        for (field, first) in counters {
            let key = ValueKey::of((turn.key(LOOP), turn.count, first));
            self.bounds.entry(key).or_insert(turn.number(first));
            variables.push((loop_field(field), TemplateValue::Unknown(key)));
        }
        let length = ValueKey::of((turn.collection, "#length", turn.count));
        self.bounds.entry(length).or_insert(turn.length());
        for field in ["count", "length"] {
            variables.push((loop_field(field), TemplateValue::Unknown(length)));
        }
    }
}
