//! Layouts, blocks, includes and macros.

use std::path::Path;
use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

use super::value::{Content, Item, Part, Value, is_blank, named};
use super::{Inheritance, MATTER, Renderer};
use crate::markup::template::Template;
use crate::markup::template::dialect::{Dialect, front_matter};
use crate::markup::template::names::Purpose;
use crate::markup::template::tree::{
    Argument, CONTENT, CONTEXT, Definition, Exit, Expr, INCLUDE, Node, RENDER, RESULT, TEMPLATE, key_of,
};
use crate::source::{Limit, Place, Source};

type Macro = (Arc<Template>, Definition);

/// The variables that arguments set: those with names, and the entries of maps.
pub(super) fn bindings(items: &[Item]) -> Vec<(SmolStr, Value)> {
    let binding = |item: &Item| Some((item.name.clone()?, item.value.clone()));
    let mut variables = Vec::new();
    for item in items {
        match (&item.name, &item.value) {
            (None, Value::List(list)) => variables.extend(list.items.iter().filter_map(binding)),
            _ => variables.extend(binding(item)),
        }
    }
    variables
}

/// The names that a value gives for a file. Of one that is partly unknown, the path after that part counts.
fn file_names(value: &Value) -> Vec<String> {
    let known_end = |value: &Value| {
        let Value::Text(parts) = value else { return None };
        let start = parts.iter().rposition(|part| part.text().is_none()).map_or(0, |at| at + 1);
        let end: String = parts[start..].iter().filter_map(Part::text).collect();
        (!end.is_empty() && (start == 0 || !end.starts_with(['.', '-', '_']) || end.starts_with("../"))).then_some(end)
    };
    value.spread().iter().filter_map(known_end).collect()
}

fn defined_in(template: &Arc<Template>, name: &str) -> Option<Macro> {
    let is_it =
        |definition: &&Definition| definition.name == name && (!definition.is_block || template.dialect == Dialect::Go);
    template.tree.definitions.iter().find(is_it).map(|definition| (template.clone(), definition.clone()))
}

impl Renderer<'_> {
    fn note_source(&mut self, source: &Arc<Source>) -> bool {
        let is_new = self.used.iter().all(|other| other.id != source.id);
        self.used.extend(is_new.then(|| source.clone()));
        is_new
    }

    /// Runs nodes of another template.
    fn capture_in(&mut self, template: &Arc<Template>, body: &[Node]) -> Value {
        if self.note_source(&template.source) {
            self.entered.push(template.clone());
        }
        let outer = std::mem::replace(&mut self.template, template.clone());
        let value = self.capture(body);
        self.template = outer;
        value
    }

    /// Runs a file, and then its layouts.
    pub(super) fn file(&mut self, template: &Arc<Template>, layout: Option<Arc<Template>>) -> Value {
        let outer = std::mem::replace(&mut self.inheritance, Inheritance { next: layout, ..Inheritance::default() });
        let mut current = template.clone();
        let value = loop {
            self.inheritance.chain.push(current.clone());
            let content = self.capture_in(&current, &current.tree.body);
            self.exit.take_if(|exit| *exit != Exit::Page);
            let Some(layout) = self.inheritance.next.take() else { break content };
            if let Err(limit) = Limit::IncludeDepth.check(self.inheritance.chain.len()) {
                self.fail(limit);
                break content;
            }
            let name = match current.dialect {
                Dialect::Liquid if layout.source.text().contains("content_for_layout") => "content_for_layout",
                _ if front_matter(current.source.text()).is_some() => "content",
                Dialect::Handlebars | Dialect::Ejs => "body",
                _ => CONTENT,
            };
            self.variables.insert(name.into(), content);
            current = layout;
        };
        self.inheritance = outer;
        value
    }

    pub(super) fn extend(&mut self, name: &Expr) {
        let names = file_names(&self.evaluate(name));
        let (from, chain) = (&self.template, &self.inheritance.chain);
        let path = from.source.path.as_path();
        // A file that overrides one of its own name passes over those that override it in turn.
        let is_taken =
            |other: &Path| other.file_name() == path.file_name() && chain.iter().any(|one| one.source.path == other);
        let find = |name: &String| self.site.names.find(name, path, from.dialect, Purpose::Layout, &is_taken);
        let layout = names.iter().find_map(find).and_then(|path| self.library.template(&path));
        self.lacks_layout |= layout.is_none();
        self.inheritance.next = layout;
    }

    pub(super) fn place_block(&mut self, name: &str, body: &[Node]) {
        if self.inheritance.next.is_none() {
            let handed = self.variables.get(&format_smolstr!("#block.{name}")).cloned();
            let value = handed.or_else(|| self.block(name, 0)).unwrap_or_else(|| self.capture(body));
            self.print(&value);
        }
    }

    /// The first block of this name, from a position in the chain of layouts on.
    pub(super) fn block(&mut self, name: &str, from: usize) -> Option<Value> {
        let find = |(position, template): (usize, &Arc<Template>)| {
            let is_it = |one: &&Definition| one.name == name && (one.is_block || template.dialect == Dialect::Go);
            Some((position, template.clone(), template.tree.definitions.iter().find(is_it)?.body.clone()))
        };
        let (position, template, body) = self.inheritance.chain.iter().enumerate().skip(from).find_map(find)?;
        let outer = self.inheritance.block.replace((name.into(), position));
        let value = self.capture_in(&template, &body);
        self.inheritance.block = outer;
        Some(value)
    }

    pub(super) fn inherited_block(&mut self) -> Value {
        let block = self.inheritance.block.clone();
        block.and_then(|(name, position)| self.block(&name, position + 1)).unwrap_or_else(|| self.markup())
    }

    /// Runs an include or a macro, and gives `None` for any other call, and for a file that is not found.
    pub(super) fn invoke(&mut self, call: &Expr, handed: &[Item]) -> Option<Value> {
        let (found, arguments) = match call {
            Expr::Call(how, arguments) if matches!(how.as_str(), INCLUDE | RENDER | TEMPLATE) => {
                return self.include(how, arguments, handed);
            }
            Expr::Call(name, arguments) => (self.find_macro(None, name)?, arguments.as_slice()),
            Expr::Method(name, arguments) => match arguments.split_first()? {
                (Argument { value: Expr::Name(module), .. }, rest) => {
                    (self.find_macro(Some(module.as_str()), name)?, rest)
                }
                _ => return None,
            },
            _ => return None,
        };
        let mut items = self.items(arguments);
        items.extend_from_slice(handed);
        Some(self.call_macro(&found, &items))
    }

    fn find_macro(&self, module: Option<&str>, name: &str) -> Option<Macro> {
        if self.template.dialect.is_prefix() {
            return None;
        }
        std::iter::once(&self.template).chain(&self.entered).find_map(|template| {
            if module.is_none_or(|module| module == "_self")
                && let Some(found) = defined_in(template, name)
            {
                return Some(found);
            }
            let alias = module.unwrap_or(name);
            let import = template
                .tree
                .imports
                .iter()
                .find(|one| one.alias == alias && one.name.is_some() != module.is_some())?;
            let file = match import.file.as_str() {
                "_self" => template.clone(),
                file => self.library.template(&self.site.partial(file, template)?)?,
            };
            // The name that a caller has for a file means nothing inside that file.
            if Arc::ptr_eq(&file, &self.template) && !Arc::ptr_eq(template, &self.template) {
                return None;
            }
            defined_in(&file, import.name.as_deref().unwrap_or(name))
        })
    }

    /// Bounds recursion. One that depends on a condition ends quietly after two levels.
    fn guarded(&mut self, key: u64, run: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.calls.iter().filter(|call| call.0 == key).nth(1).is_some_and(|call| call.1 < self.questions) {
            return Value::Null;
        }
        if let Err(limit) = Limit::IncludeDepth.check(self.calls.len() + 1) {
            self.fail(limit);
            return Value::Null;
        }
        self.calls.push((key, self.questions));
        let value = run(self);
        self.calls.pop();
        self.exit.take_if(|exit| *exit != Exit::Page);
        match (self.variables.remove(RESULT), value) {
            (Some(result), Value::Text(printed)) if is_blank(&printed) => result,
            (_, value) => value,
        }
    }

    fn call_macro(&mut self, (template, definition): &Macro, items: &[Item]) -> Value {
        self.spend(self.variables.len());
        let outer = self.variables.clone();
        self.variables.remove(CONTENT);
        let mut positional = items.iter().filter(|item| item.name.is_none());
        for parameter in &definition.parameters {
            let (name, default) = match parameter {
                Argument { name: Some(name), value } => (name, value),
                Argument { value: Expr::Name(name), .. } => (name, &Expr::Null),
                _ => continue,
            };
            let given = positional.next().map(|item| item.value.clone());
            let value = given.unwrap_or_else(|| self.evaluate_in(template, default));
            self.variables.insert(name.clone(), value);
        }
        self.variables.extend(items.iter().filter_map(|item| Some((item.name.clone()?, item.value.clone()))));
        let key = key_of((template.source.id, &definition.name));
        let value = self.guarded(key, |renderer| renderer.capture_in(template, &definition.body));
        self.variables = outer;
        value
    }

    fn evaluate_in(&mut self, template: &Arc<Template>, expression: &Expr) -> Value {
        let outer = (std::mem::replace(&mut self.template, template.clone()), std::mem::take(&mut self.at));
        let value = self.evaluate(expression);
        (self.template, self.at) = outer;
        value
    }

    /// Go's `define` and Handlebars' inline partials.
    fn named_template(&self, name: &str) -> Option<Macro> {
        if !self.template.dialect.is_prefix() {
            return None;
        }
        let mut known = self.inheritance.chain.iter().chain([&self.template]).chain(&self.entered);
        let elsewhere = || defined_in(&self.library.template(&self.site.definer(name, &self.template)?)?, name);
        known.find_map(|template| defined_in(template, name)).or_else(elsewhere)
    }

    fn include(&mut self, how: &str, arguments: &[Argument], handed: &[Item]) -> Option<Value> {
        let (first, rest) = arguments.split_first()?;
        let names = file_names(&self.evaluate(&first.value));
        let mut items = self.items(rest);
        let dialect = self.template.dialect;
        if dialect.is_prefix()
            && let Some(context) = items.iter().find(|item| item.name.is_none()).map(|item| item.value.clone())
        {
            items.push(Item { name: Some(CONTEXT.into()), value: context.clone() });
            items.extend((dialect == Dialect::Go).then(|| Item { name: Some("$".into()), value: context }));
        }
        items.extend_from_slice(handed);
        if let Some(found) = names.iter().find_map(|name| self.named_template(name)) {
            return Some(self.call_macro(&found, &items));
        }
        let path = names.iter().find_map(|name| self.site.partial(name, &self.template))?;
        let source = self.library.source(&path)?;
        if named(&items, "#once").is_some() && self.used.iter().any(|other| other.id == source.id) {
            return Some(Value::Null);
        }
        let Some(template) = self.library.template(&path) else {
            self.note_source(&source);
            let place = Place::new(&source, source.span(0..source.text().len()));
            return Some(Value::text(vec![Part { content: Content::Copied, place }]));
        };
        self.spend(self.variables.len());
        // What a file of PHP or Liquid sets stays set after it.
        let shares_variables = how == INCLUDE && matches!(dialect, Dialect::Php | Dialect::Liquid);
        let outer = (!shares_variables).then(|| self.variables.clone());
        if how != INCLUDE {
            self.variables.retain(|name, _| name.starts_with('@') || name.starts_with(MATTER));
        }
        for (name, value) in bindings(&items) {
            let lacks_sigil = dialect.is_php() && !name.starts_with(['$', '#']);
            self.variables.insert(if lacks_sigil { format_smolstr!("${name}") } else { name }, value);
        }
        let value = self.guarded(key_of(source.id), |renderer| renderer.file(&template, None));
        if let Some(outer) = outer {
            self.variables = outer;
        }
        Some(value)
    }

    /// Prints the definitions that nothing else in their file includes, with unknown arguments.
    pub(super) fn uncalled_definitions(&mut self) {
        for template in self.entered.clone().iter().rev() {
            let is_uncalled = |one: &&Definition| !one.is_block && !template.tree.included.contains(&one.name);
            // A layout comes first, and has places for the definitions of its page.
            if !is_blank(&self.out) {
                break;
            }
            for definition in template.tree.definitions.iter().filter(is_uncalled) {
                let value = self.capture_in(template, &definition.body);
                self.exit = None;
                self.print(&value);
            }
        }
    }
}
