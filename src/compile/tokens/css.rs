//! Writes the permutations of a resolver as CSS that leads back to the JSON.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::json::Value;
use super::problem::TokenProblem;
use super::resolver::Resolver;
use super::set::Token;
use super::values::{ColorValue, Evaluator};
use crate::compile::error::CompileError;
use crate::source::{Collage, Language, Source};

/// The CSS of a token file, with the mistakes that did not keep it from being compiled.
pub(crate) struct CompiledTokens {
    pub css: Source,
    pub problems: Vec<TokenProblem>,
}

#[derive(Clone)]
struct ColorToken {
    token: Rc<Token>,
    value: ColorValue,
}

type Colors = BTreeMap<Rc<str>, ColorToken>;

pub(super) fn write(source: &Arc<Source>, resolver: &Resolver) -> Result<CompiledTokens, CompileError> {
    let permutations = resolver.permutations().map_err(|limit| CompileError::over_limit(None, limit))?;
    let mut writer = Writer::default();
    let mut problems = Vec::new();
    let mut defaults = Colors::new();
    for (index, permutation) in permutations.iter().enumerate() {
        let mut colors = colors_of(resolver, permutation, &mut problems)?;
        if index == 0 {
            writer.write_rule(":root", source, &colors);
            defaults = colors;
            continue;
        }
        for (name, default) in &defaults {
            match colors.get(name) {
                Some(own) if own.value == default.value && Rc::ptr_eq(&own.token, &default.token) => {
                    colors.remove(name)
                }
                Some(_) => None,
                None => colors.insert(name.clone(), ColorToken { value: ColorValue::Unknown, ..default.clone() }),
            };
        }
        writer.write_rule(&selector_of(resolver, permutation), source, &colors);
    }
    let mut seen = FxHashSet::default();
    problems.retain(|problem| seen.insert(problem.place.span));
    Ok(CompiledTokens { css: writer.collage.finish(source.path.clone(), Language::Css), problems })
}

fn colors_of(
    resolver: &Resolver,
    permutation: &[usize],
    problems: &mut Vec<TokenProblem>,
) -> Result<Colors, CompileError> {
    let mut set = resolver.merged(permutation);
    set.apply_extensions(problems)?;
    let mut evaluator = Evaluator::new(&set, resolver.is_complete, problems);
    let mut colors = Colors::new();
    for (name, token) in &set.tokens {
        if let Some(value) = evaluator.color_of(name, token) {
            colors.insert(name.clone(), ColorToken { token: token.clone(), value });
        }
    }
    Ok(colors)
}

/// Matches in this permutation and in no other. A modifier without its attribute has its default context.
fn selector_of(resolver: &Resolver, permutation: &[usize]) -> String {
    let mut selector = ":root".to_owned();
    for (modifier, &index) in resolver.order.iter().zip(permutation).filter(|(modifier, _)| modifier.contexts.len() > 1)
    {
        let attribute = format!("data-{}", identifier(&modifier.name).to_lowercase());
        let test = |index: usize| format!("[{attribute}=\"{}\"]", identifier(&modifier.contexts[index].name));
        if index > 0 {
            selector += &test(index);
        } else {
            let others: Vec<_> = (1..modifier.contexts.len()).map(test).collect();
            selector += &format!(":not({})", others.join(", "));
        }
    }
    selector
}

/// A name with hyphens in place of all that CSS would need escaped.
fn identifier(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric() && character != '_', "-")
}

#[derive(Default)]
struct Writer {
    collage: Collage,
    /// The custom property of each token.
    properties: FxHashMap<Rc<str>, String>,
    taken: FxHashSet<String>,
}

impl Writer {
    fn property_of(&mut self, name: &Rc<str>) -> String {
        if let Some(known) = self.properties.get(name) {
            return known.clone();
        }
        let mut property = format!("--{}", identifier(name.trim_end_matches(".$root")));
        // `a.b-c` and `a-b.c` are two tokens.
        while !self.taken.insert(property.clone()) {
            property.push('_');
        }
        self.properties.insert(name.clone(), property.clone());
        property
    }

    fn css_of(&mut self, value: &ColorValue) -> String {
        match value {
            ColorValue::Css(css) => css.clone(),
            ColorValue::Alias(name) => format!("var({})", self.property_of(name)),
            ColorValue::Faded(color, alpha) => format!("rgb(from {} r g b / {alpha})", self.css_of(color)),
            ColorValue::Unknown => "initial".to_owned(),
        }
    }

    fn write_rule(&mut self, selector: &str, entry: &Arc<Source>, colors: &Colors) {
        if colors.is_empty() {
            return;
        }
        self.collage.write(&format!("{selector} {{\n"), entry, 0..0);
        for (name, ColorToken { token, value }) in colors {
            let json = &token.value;
            let source = &json.source;
            let property = self.property_of(name);
            self.collage.write(&format!("  /*{{{}}}*/", name.replace("*/", "* /")), source, token.key_range.clone());
            self.collage.write(&format!("{property}: "), source, token.key_range.clone());
            let is_string = matches!(json.value, Value::String(_));
            let without_quotes = if is_string { json.range.start + 1..json.range.end - 1 } else { json.range.clone() };
            let css = self.css_of(value);
            self.collage.write(&css, source, without_quotes);
            self.collage.write(";\n", source, json.range.end..json.range.end);
        }
        self.collage.write("}\n", entry, 0..0);
    }
}
