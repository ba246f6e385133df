//! Runs statements, and prints values.

use std::sync::Arc;

use smol_str::SmolStr;

use super::renderer::{Renderer, STEP_COST};
use super::value::{Item, Part, PartKind, TemplateValue, variables_from};
use super::variables::handed_block;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, CONTENT, CONTEXT, Expression, FRONT_MATTER, OUTER_CONTEXTS};
use crate::markup::template::file::Template;
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::{Branch, Statement, StatementKind};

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
                _ => match self.named_sheets.get(&value.key()) {
                    Some(path) => vec![self.part(PartKind::NamedSheet(path.clone()))],
                    None => vec![self.part(PartKind::Hole(value.key()))],
                },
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
            let start = self.printed.len();
            self.run_statement(statement);
            if is_optional(statement) {
                self.mark_extra_links(start);
            }
        }
        self.depth -= 1;
    }

    /// Runs the body of a branch. In Go, what it declares ends with it.
    fn run_branch(&mut self, body: &[Statement]) {
        if self.template.dialect == TemplateDialect::Go {
            self.run_with_variables(Vec::new(), body);
        } else {
            self.run(body);
        }
    }

    /// Runs a body with some variables set, and then sets back those and the ones that are local to the body.
    pub(super) fn run_with_variables(&mut self, mut variables: Vec<(SmolStr, TemplateValue)>, body: &[Statement]) {
        if self.template.dialect == TemplateDialect::Handlebars {
            // Each context moves one block further out.
            for (outer, inner) in OUTER_CONTEXTS.into_iter().zip([CONTEXT].into_iter().chain(OUTER_CONTEXTS)) {
                variables.push((outer.into(), self.variable(inner)));
            }
        }
        let mut locals = Vec::new();
        if self.template.dialect == TemplateDialect::Go || self.template.has_scoped_loops() {
            add_declared(body, self.template.dialect != TemplateDialect::Go, &mut locals);
        }
        let mut shadowed: Vec<_> =
            locals.into_iter().map(|name| (name.clone(), self.variables.get(name).cloned())).collect();
        for (name, value) in variables {
            let outer_value = self.variables.insert(name.clone(), value);
            shadowed.push((name, outer_value));
        }
        self.run(body);
        self.set_back(shadowed);
    }

    /// Gives variables the values that they had before, and removes those that had none.
    pub(super) fn set_back(&mut self, shadowed: Vec<(SmolStr, Option<TemplateValue>)>) {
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
            StatementKind::Set(name, expression) | StatementKind::Declare(name, expression) => {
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
                if self.template.dialect == TemplateDialect::Blade
                    && let Expression::Include(component) = wrapper
                {
                    self.with_inherited_props(component, |renderer| renderer.run_wrapped(wrapper, body));
                } else {
                    self.run_wrapped(wrapper, body);
                }
            }
            StatementKind::Leave(exit) => self.exit = Some(*exit),
        }
    }

    pub(super) fn run_first_that_holds(&mut self, branches: &[Branch]) {
        for branch in branches {
            if self.holds(&branch.condition) {
                self.run_branch(&branch.body);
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
            Expression::Call(call) => self.call_if_macro(call, &handed).or_else(|| self.element_around(call, &handed)),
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

/// Adds the variables that a body declares. Jinja's `if` has no scope of its own, and Go's sets back its own.
fn add_declared<'s>(body: &'s [Statement], reaches_into_conditions: bool, names: &mut Vec<&'s SmolStr>) {
    for statement in body {
        match &statement.kind {
            StatementKind::Declare(name, _) => names.push(name),
            StatementKind::If if reaches_into_conditions => {
                for branch in &statement.branches {
                    add_declared(&branch.body, reaches_into_conditions, names);
                }
            }
            _ => {}
        }
    }
}

/// Whether a statement is a block that may print nothing.
fn is_optional(statement: &Statement) -> bool {
    match (&statement.kind, statement.branches.as_slice()) {
        (StatementKind::Loop { .. }, [_]) => true,
        (StatementKind::If | StatementKind::With(_), [only]) => !matches!(only.condition, Expression::Bool(true)),
        _ => false,
    }
}
