//! Runs an included file or a named template, with the variables that it would see.

use std::sync::Arc;

use smol_str::format_smolstr;

use super::macros::Macro;
use super::renderer::{Callee, Renderer};
use super::value::{Item, Part, PartKind, TemplateValue, file_names, variables_from};
use super::variables::{ONLY_ARGUMENTS, inherited_prop, is_global};
use crate::markup::known::helpers::Helper;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, CONTEXT, Expression, Include, ROOT_CONTEXT, UNKNOWN_ARGUMENTS};
use crate::markup::template::file::Template;
use crate::markup::template::key::ValueKey;
use crate::source::{Place, Source};

impl Renderer<'_> {
    /// `None` if the file is not found. `handed` are further arguments, such as the body of a block.
    pub(super) fn include(&mut self, include: &Include, handed: &[Item]) -> Option<TemplateValue> {
        let (file, arguments) = include.arguments.split_first()?;
        let names = file_names(&self.evaluate(&file.value));
        let mut items = self.evaluate_arguments(arguments);
        add_context(&mut items, self.template.dialect);
        items.extend_from_slice(handed);

        if let Some(named) = names.iter().find_map(|name| self.find_named_template(name)) {
            return Some(self.call_macro(&named, &items));
        }
        let path = names.iter().find_map(|name| self.graph.partial(name, &self.template))?;
        let source = self.files.source(&path)?;
        if include.is_once && self.has_used(&source) {
            return Some(TemplateValue::Null);
        }
        Some(match self.files.template(&path) {
            Some(template) => {
                let knows_all_arguments =
                    !matches!(file.value, Expression::List(_)) && items.iter().all(is_known_argument);
                let hides_data = matches!(
                    self.template.dialect,
                    TemplateDialect::Jinja | TemplateDialect::Liquid | TemplateDialect::Erb
                );
                if include.is_isolated && hides_data && knows_all_arguments {
                    items.push(Item::named(ONLY_ARGUMENTS, TemplateValue::Bool(true)));
                }
                self.include_template(&template, include.is_isolated, &items)
            }
            None => self.include_plain_file(&source),
        })
    }

    /// Runs the templates that the application puts in the place of a tag. Its code gives them their variables.
    pub(super) fn include_placed(&mut self, tag: &str) -> Option<TemplateValue> {
        // A group of sections is the same on every page and has many branches, so it is judged in the layout alone.
        if self.template.dialect == TemplateDialect::Liquid && self.inheritance.chain.len() > 1 {
            return None;
        }
        let mut parts = Vec::new();
        for path in self.graph.placed_by(tag, &self.template)? {
            let output = match self.files.template(path) {
                Some(template) => self.include_template(&template, true, &[]),
                None => self.include_plain_file(&self.files.source(path)?),
            };
            parts.extend(self.parts_of(&output));
        }
        Some(TemplateValue::text(parts))
    }

    /// Runs a component of Blade and its slots, so that the components inside can ask for its attributes.
    pub(super) fn with_inherited_props(&mut self, component: &Include, run: impl FnOnce(&mut Self)) {
        let mut shadowed = Vec::new();
        for Argument { name, value } in &component.arguments {
            // What is computed is left unknown, as it may print or branch.
            let Some(name) = name.as_deref().map(inherited_prop) else { continue };
            let value = match value {
                Expression::Text(..) | Expression::Bool(_) | Expression::Variable(_) => self.evaluate(value),
                _ => TemplateValue::Unknown(ValueKey::of((self.template.source.id, self.current_tag.start, &name))),
            };
            shadowed.push((name.clone(), self.variables.insert(name, value)));
        }
        run(self);
        self.set_back(shadowed);
    }

    /// The value of a component's property. One without a default is unknown if no template has called the component.
    pub(super) fn prop(&self, lookup: Helper, name: &str, default: Option<&TemplateValue>) -> TemplateValue {
        let inherited =
            || if lookup == Helper::InheritedProp { self.variables.get(&inherited_prop(name)) } else { None };
        if let Some(value) = self.variables.get(name).or_else(inherited).or(default) {
            return value.clone();
        }
        let has_unknown_attributes = self.variables.contains_key(UNKNOWN_ARGUMENTS);
        if self.active_calls.is_empty() || has_unknown_attributes {
            TemplateValue::Unknown(ValueKey::of(name))
        } else {
            TemplateValue::Null
        }
    }

    /// What Go's `define` or one of Handlebars' inline partials has given this name.
    fn find_named_template(&self, name: &str) -> Option<Macro> {
        if !self.template.dialect.has_prefix_calls() {
            return None;
        }
        // The page comes first, since its definition replaces the layout's.
        let mut in_page = self.inheritance.chain.iter().chain([&self.template]).chain(&self.entered);
        in_page.find_map(|template| Macro::defined_in(template, name)).or_else(|| {
            let path = self.graph.defining_file(name, &self.template)?;
            Macro::defined_in(&self.files.template(&path)?, name)
        })
    }

    fn include_plain_file(&mut self, source: &Arc<Source>) -> TemplateValue {
        if !self.has_used(source) {
            self.used.push(source.clone());
        }
        let place = Place::new(source, source.span(0..source.text().len()));
        TemplateValue::one_part(Part { kind: PartKind::Copied, place })
    }

    fn include_template(&mut self, template: &Arc<Template>, is_isolated: bool, items: &[Item]) -> TemplateValue {
        let dialect = self.template.dialect;
        self.spend(self.variables.len());
        // What a file of PHP or Liquid sets stays set after it.
        let shares_variables = !is_isolated && matches!(dialect, TemplateDialect::Php | TemplateDialect::Liquid);
        let outer_variables = if shares_variables { None } else { Some(self.variables.clone()) };
        if is_isolated {
            self.variables.retain(|name, _| is_global(name));
        }
        for (name, value) in variables_from(items) {
            let lacks_dollar = dialect.is_php() && !name.starts_with(['$', '#']);
            self.variables.insert(if lacks_dollar { format_smolstr!("${name}") } else { name }, value);
        }

        let callee = Callee { file: template.source.id, macro_name: None };
        let output = self.run_call(callee, |renderer| renderer.run_file(template, None));
        if let Some(outer_variables) = outer_variables {
            self.variables = outer_variables;
        }
        output
    }
}

/// In Go and Handlebars, the first positional argument becomes the context of what is included.
fn add_context(items: &mut Vec<Item>, dialect: TemplateDialect) {
    if !dialect.has_prefix_calls() {
        return;
    }
    let Some(context) = items.iter().find(|item| item.name.is_none()).map(|item| item.value.clone()) else { return };
    items.push(Item::named(CONTEXT, context.clone()));
    if dialect == TemplateDialect::Go {
        items.push(Item::named(ROOT_CONTEXT, context));
    }
}

/// Whether it is clear which variables an argument sets. Rails names one after the partial for some of its options.
fn is_known_argument(item: &Item) -> bool {
    match item.name.as_deref() {
        Some(name) => !matches!(name, UNKNOWN_ARGUMENTS | "collection" | "object"),
        None => matches!(&item.value, TemplateValue::List(map) if map.items.iter().all(|entry| entry.name.is_some())),
    }
}
