//! Runs statements, and prints values.

use std::sync::Arc;

use smol_str::SmolStr;

use super::renderer::{Renderer, STEP_COST};
use super::value::{Item, Part, PartKind, TemplateValue, variables_from};
use super::variables::{handed_block, loop_field};
use crate::markup::template::expression::{Argument, CONTENT, CONTEXT, Expression, FRONT_MATTER, LOOP};
use crate::markup::template::file::Template;
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::{Branch, Exit, Statement, StatementKind};

/// A loop over an unknown collection runs only once if it lies inside this many others.
const MAX_REPEATED_LOOPS: usize = 2;

impl Renderer<'_> {
    /// What a value prints.
    pub(super) fn parts_of(&mut self, value: &TemplateValue) -> Vec<Part> {
        if !self.spend(STEP_COST) {
            return Vec::new();
        }
        let is_php = self.template.dialect.is_php();
        let parts = match value {
            TemplateValue::Text(parts) => parts.to_vec(),
            TemplateValue::Null => Vec::new(),
            TemplateValue::Bool(false) if is_php => Vec::new(),
            TemplateValue::Bool(false) => vec![self.written("false")],
            TemplateValue::Bool(true) => vec![self.written("true")],
            // As a component of Blade prints its `$attributes`.
            TemplateValue::List(list) if is_php => self.attributes(&list.items),
            TemplateValue::List(_) | TemplateValue::Unknown(_) => match self.assumed_literals.get(&value.key()) {
                Some(TemplateValue::Text(parts)) => parts.to_vec(),
                _ => vec![self.part(PartKind::Hole(value.key()))],
            },
        };
        let cost = parts.iter().map(|part| STEP_COST + part.length()).sum();
        if self.spend(cost) { parts } else { Vec::new() }
    }

    pub(super) fn print(&mut self, value: &TemplateValue) {
        let parts = self.parts_of(value);
        self.printed.extend(parts);
    }

    /// Runs a body, and gives what it would have printed.
    pub(super) fn capture(&mut self, body: &[Statement]) -> TemplateValue {
        let outer_output = std::mem::take(&mut self.printed);
        let outer_tag = self.current_tag.clone();
        self.run(body);
        self.current_tag = outer_tag;
        TemplateValue::text(std::mem::replace(&mut self.printed, outer_output))
    }

    /// As [`Self::capture`], for a body that is written in `template`.
    pub(super) fn capture_in(&mut self, template: &Arc<Template>, body: &[Statement]) -> TemplateValue {
        if !self.has_used(&template.source) {
            self.used.push(template.source.clone());
            self.entered.push(template.clone());
        }
        let outer = std::mem::replace(&mut self.template, template.clone());
        let value = self.capture(body);
        self.template = outer;
        value
    }

    fn run(&mut self, body: &[Statement]) {
        self.depth += 1;
        for statement in body {
            self.current_tag = statement.at.clone();
            if self.exit.is_some() || !self.spend(STEP_COST) {
                break;
            }
            self.run_statement(statement);
        }
        self.depth -= 1;
    }

    /// Runs a body with some variables set, and then sets those back.
    fn run_with_variables(&mut self, variables: Vec<(SmolStr, TemplateValue)>, body: &[Statement]) {
        let mut shadowed = Vec::with_capacity(variables.len());
        for (name, value) in variables {
            let outer_value = self.variables.insert(name.clone(), value);
            shadowed.push((name, outer_value));
        }
        self.run(body);
        for (name, outer_value) in shadowed.into_iter().rev() {
            if let Some(value) = outer_value {
                self.variables.insert(name, value);
            } else {
                self.variables.remove(&name);
            }
        }
    }

    fn run_statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Text => {
                self.spend(statement.at.len());
                self.printed.push(self.part(PartKind::Copied));
            }
            StatementKind::Print(expression) => {
                let value = self.evaluate(expression);
                self.print(&value);
            }
            StatementKind::Run(expression) => {
                let value = self.evaluate(expression);
                if matches!(value, TemplateValue::Text(_)) {
                    self.print(&value);
                }
            }
            // A page's front matter wins over its layout's.
            StatementKind::Set(name, _) if name.starts_with(FRONT_MATTER) && self.variables.contains_key(name) => {}
            StatementKind::Set(name, expression) => {
                let value = self.evaluate(expression);
                self.variables.insert(name.clone(), value);
            }
            StatementKind::Capture(name) => {
                let value = self.capture(statement.body());
                self.variables.insert(name.clone(), value);
            }
            StatementKind::If => self.run_first_that_holds(&statement.branches),
            StatementKind::With(variables) => self.run_with_block(variables, &statement.branches),
            StatementKind::Loop { names, collection } => self.run_loop(names, collection, &statement.branches),
            StatementKind::Block(name) => self.print_block(name, statement.body()),
            StatementKind::Define { .. } => {}
            StatementKind::Section { name, appends } => self.fill_section(name, *appends, statement.body()),
            StatementKind::Extends(layout) => self.set_layout(layout),
            StatementKind::Wrap(wrapper) => {
                let body = self.wrapped_body(statement);
                self.run_wrapped(wrapper, body);
            }
            StatementKind::Leave(exit) => self.exit = Some(*exit),
        }
    }

    fn run_first_that_holds(&mut self, branches: &[Branch]) {
        for branch in branches {
            if self.holds(&branch.condition) {
                self.run(&branch.body);
                return;
            }
        }
    }

    fn run_with_block(&mut self, variables: &[Argument], branches: &[Branch]) {
        let [first, others @ ..] = branches else { return };
        if self.holds(&first.condition) {
            let items = self.evaluate_arguments(variables);
            self.run_with_variables(variables_from(&items), &first.body);
        } else {
            self.run_first_that_holds(others);
        }
    }

    fn run_loop(&mut self, names: &[SmolStr], collection: &Expression, branches: &[Branch]) {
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

        let entries = match collection {
            TemplateValue::List(_) => collection.entries(),
            _ => self.stand_in_entries(key),
        };
        let count = entries.len();
        for (turn, entry) in entries.into_iter().enumerate() {
            let unknown = |name: &str| TemplateValue::Unknown(ValueKey::of((key, name, turn)));
            let mut variables: Vec<_> = names.iter().map(|name| (name.clone(), unknown(name))).collect();
            // Several names may be the parts of an entry, and not its key and itself.
            let may_unpack =
                names.len() > 1 && matches!(entry, TemplateValue::List(_)) && !self.template.dialect.is_php();
            if !may_unpack && let Some(name) = names.last() {
                variables.push((name.clone(), entry.clone()));
            }
            variables.push((CONTEXT.into(), entry));
            variables.push((LOOP.into(), unknown(LOOP)));
            variables.push((loop_field("first"), TemplateValue::Bool(turn == 0)));
            variables.push((loop_field("last"), TemplateValue::Bool(turn + 1 == count)));

            self.loop_turns.push(turn);
            self.run_with_variables(variables, &each.body);
            self.loop_turns.pop();
            if self.exit == Some(Exit::Turn) {
                self.exit = None;
            }
        }
    }

    /// Entries for an unknown collection: a first and a later one, and a middle one if the last may be special.
    fn stand_in_entries(&self, collection: ValueKey) -> Vec<TemplateValue> {
        let count: usize = if self.loop_turns.len() >= MAX_REPEATED_LOOPS {
            1
        } else if self.template.parsed.asks_for_last {
            3
        } else {
            2
        };
        (0..count).map(|turn| TemplateValue::Unknown(ValueKey::of((collection, "entry", turn)))).collect()
    }

    /// A custom block with an `else` is a condition too.
    fn wrapped_body<'s>(&mut self, statement: &'s Statement) -> &'s [Statement] {
        if let Some(otherwise) = statement.branches.get(1) {
            let condition = ValueKey::of((self.template.source.id, statement.at.start));
            if !self.is_true(&TemplateValue::Unknown(condition)) {
                return &otherwise.body;
            }
        }
        statement.body()
    }

    /// Hands a body to a macro or a component. If that is not found, unknown markup surrounds the body.
    fn run_wrapped(&mut self, wrapper: &Expression, body: &[Statement]) {
        let mut handed = Vec::new();
        let mut content = Vec::new();
        for statement in body {
            if let Some(name) = self.slot_variable(wrapper, statement) {
                handed.push(Item { name: Some(name), value: self.capture(statement.body()) });
            } else {
                let value = self.capture(std::slice::from_ref(statement));
                content.extend(self.parts_of(&value));
            }
        }
        handed.push(Item::named(CONTENT, TemplateValue::text(content)));

        let result = match wrapper {
            Expression::Include(include) => self.include(include, &handed),
            Expression::Call(call) => self.call_if_macro(call, &handed),
            _ => None,
        };
        if let Some(value) = result {
            self.print(&value);
            return;
        }
        self.printed.push(self.part(PartKind::WrapperStart));
        for item in &handed {
            self.print(&item.value);
        }
        self.printed.push(self.part(PartKind::WrapperEnd));
    }

    /// The variable in which a slot of Blade, or a block in Twig's `embed`, is handed over apart from the content.
    fn slot_variable(&self, wrapper: &Expression, statement: &Statement) -> Option<SmolStr> {
        let Expression::Include(include) = wrapper else { return None };
        match &statement.kind {
            StatementKind::Capture(name) if self.template.dialect.is_php() => Some(name.clone()),
            StatementKind::Block(name) if !include.is_isolated => Some(handed_block(name)),
            _ => None,
        }
    }
}
