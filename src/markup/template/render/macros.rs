//! Finds and calls macros and functions that templates define, and bounds their recursion.

use std::sync::Arc;

use super::renderer::{ActiveCall, Callee, Renderer};
use super::value::{Item, TemplateValue, is_blank};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, CONTENT, Call, CallKind, Expression, RESULT};
use crate::markup::template::file::Template;
use crate::markup::template::statement::NamedBody;
use crate::source::Limit;

/// What Twig calls the current file, as in `_self.card()` and `import _self as ui`.
const THIS_FILE: &str = "_self";

/// A macro, a function or a named template, with the file that defines it.
pub(super) struct Macro {
    template: Arc<Template>,
    definition: NamedBody,
}

impl Macro {
    pub(super) fn defined_in(template: &Arc<Template>, name: &str) -> Option<Self> {
        let definition = template.find_macro(name)?;
        Some(Self { template: template.clone(), definition: definition.clone() })
    }
}

impl Renderer<'_> {
    /// `None` if the call is not that of a macro. `handed` are further arguments, such as the body of a block.
    pub(super) fn call_if_macro(&mut self, call: &Call, handed: &[Item]) -> Option<TemplateValue> {
        // Go and Handlebars run what they define through an include.
        if self.template.dialect.has_prefix_calls() {
            return None;
        }
        let (found, arguments) = match (call.kind, call.arguments.as_slice()) {
            (CallKind::Function, arguments) => (self.find_macro(None, &call.name)?, arguments),
            (CallKind::Method, [Argument { value: Expression::Variable(module), .. }, arguments @ ..]) => {
                (self.find_macro(Some(module), &call.name)?, arguments)
            }
            _ => return None,
        };
        let mut items = self.evaluate_arguments(arguments);
        items.extend_from_slice(handed);
        Some(self.call_macro(&found, &items))
    }

    /// The macro that `name` or `module.name` means in the current file, or else in any that has been run.
    fn find_macro(&self, module: Option<&str>, name: &str) -> Option<Macro> {
        let mut templates = std::iter::once(&self.template).chain(&self.entered);
        templates.find_map(|template| {
            if matches!(module, None | Some(THIS_FILE))
                && let Some(found) = Macro::defined_in(template, name)
            {
                return Some(found);
            }
            self.find_imported_macro(template, module, name)
        })
    }

    fn find_imported_macro(&self, importer: &Arc<Template>, module: Option<&str>, name: &str) -> Option<Macro> {
        let import = importer.parsed.imports.iter().find(|import| match module {
            Some(module) => import.name.is_none() && import.alias == module,
            None => import.name.is_some() && import.alias == name,
        })?;
        let file = match import.file.as_str() {
            THIS_FILE => importer.clone(),
            file => self.files.template(&self.graph.partial(file, importer)?)?,
        };
        // The name that a caller has for a file means nothing inside that file.
        if Arc::ptr_eq(&file, &self.template) && !Arc::ptr_eq(importer, &self.template) {
            return None;
        }
        Macro::defined_in(&file, import.name.as_deref().unwrap_or(name))
    }

    /// The macro sees the caller's variables, but what it sets ends with it.
    pub(super) fn call_macro(&mut self, Macro { template, definition }: &Macro, items: &[Item]) -> TemplateValue {
        self.spend(self.variables.len());
        let outer_variables = self.variables.clone();
        self.variables.remove(CONTENT);

        let mut positional = items.iter().filter(|item| item.name.is_none());
        for parameter in &definition.parameters {
            let (name, default) = match parameter {
                Argument { name: Some(name), value } => (name, value),
                Argument { value: Expression::Variable(name), .. } => (name, &Expression::Null),
                _ => continue,
            };
            let value = match positional.next() {
                Some(item) => item.value.clone(),
                None => self.evaluate_in(template, default),
            };
            self.variables.insert(name.clone(), value);
        }
        if template.dialect == TemplateDialect::Jinja {
            let is_parameter = |name: &str| {
                definition
                    .parameters
                    .iter()
                    .any(|parameter| parameter.name.as_deref().or(parameter.value.name()) == Some(name))
            };
            let further = items
                .iter()
                .filter(|item| item.name.as_deref().is_some_and(|name| name != CONTENT && !is_parameter(name)));
            self.variables.insert("kwargs".into(), TemplateValue::list(further.cloned().collect()));
            self.variables.insert("varargs".into(), TemplateValue::list(positional.cloned().collect()));
        }
        for item in items {
            if let Some(name) = &item.name {
                self.variables.insert(name.clone(), item.value.clone());
            }
        }

        let callee = Callee { file: template.source.id, macro_name: Some(definition.name.clone()) };
        let result = self.run_call(callee, |renderer| renderer.capture_in(template, &definition.body));
        self.variables = outer_variables;
        result
    }

    /// Evaluates an expression that is written in `template`.
    fn evaluate_in(&mut self, template: &Arc<Template>, expression: &Expression) -> TemplateValue {
        let outer_template = std::mem::replace(&mut self.template, template.clone());
        let outer_tag = std::mem::take(&mut self.current_tag);
        let value = self.evaluate(expression);
        self.template = outer_template;
        self.current_tag = outer_tag;
        value
    }

    /// Runs a macro or an included file, and gives what it prints, or else what it returns.
    ///
    /// A recursion that depends on a condition ends quietly after two levels. Any other meets a limit.
    pub(super) fn run_call(&mut self, callee: Callee, run: impl FnOnce(&mut Self) -> TemplateValue) -> TemplateValue {
        let second_level = self.active_calls.iter().filter(|call| call.callee == callee).nth(1);
        if second_level.is_some_and(|call| call.conditions_before < self.conditions_met) {
            return TemplateValue::Null;
        }
        if let Err(limit) = Limit::IncludeDepth.check(self.active_calls.len() + 1) {
            self.fail(limit);
            return TemplateValue::Null;
        }
        self.active_calls.push(ActiveCall { callee, conditions_before: self.conditions_met });
        let output = run(self);
        self.active_calls.pop();
        self.resume_after_return();
        match (self.variables.remove(RESULT), &output) {
            (Some(result), TemplateValue::Text(printed)) if is_blank(printed) => result,
            _ => output,
        }
    }

    /// For a page that has printed nothing, prints the macros that their own file does not include. Their arguments are
    /// unknown.
    pub(super) fn print_uncalled_definitions(&mut self) {
        self.exit = None;
        // A layout comes first, since it has places for the definitions of its page.
        for template in self.entered.clone().iter().rev() {
            for definition in &template.parsed.definitions {
                if !definition.is_block && !template.parsed.included.contains(&definition.name) {
                    let output = self.capture_in(template, &definition.body);
                    self.exit = None;
                    self.print(&output);
                }
            }
            if !is_blank(&self.printed) {
                return;
            }
        }
    }
}
