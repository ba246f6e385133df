//! The value of each color token in one set, as CSS.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::color_object::color_function;
use super::json::{Json, Value, pointer_segments};
use super::problem::{TokenProblem, TokenProblemKind};
use super::set::{Token, TokenSet, alias_target};
use crate::color::Color;
use crate::source::{Limit, with_enough_stack};

#[derive(Clone, PartialEq)]
pub(super) enum ColorValue {
    Css(String),
    /// With the name of another token.
    Alias(Rc<str>),
    /// Another color, with its alpha replaced.
    Faded(Box<ColorValue>, f64),
    /// A color that another tool computes, or that has a mistake.
    Unknown,
}

/// Works out which tokens are colors, and notes the aliases that lead nowhere or back to themselves.
pub(super) struct Evaluator<'e> {
    set: &'e TokenSet,
    is_complete: bool,
    problems: &'e mut Vec<TokenProblem>,
    /// `None` for a token that is no color.
    known: FxHashMap<Rc<str>, Option<ColorValue>>,
    /// The tokens that are being evaluated, each for the one before it.
    chain: Vec<Rc<str>>,
}

impl<'e> Evaluator<'e> {
    pub(super) fn new(set: &'e TokenSet, is_complete: bool, problems: &'e mut Vec<TokenProblem>) -> Self {
        Self { set, is_complete, problems, known: FxHashMap::default(), chain: Vec::new() }
    }

    pub(super) fn color_of(&mut self, name: &Rc<str>, token: &Token) -> Option<ColorValue> {
        if let Some(known) = self.known.get(name) {
            return known.clone();
        }
        self.chain.push(name.clone());
        let value = with_enough_stack(|| self.evaluate(token));
        self.chain.pop();
        self.known.insert(name.clone(), value.clone());
        value
    }

    fn evaluate(&mut self, token: &Token) -> Option<ColorValue> {
        let value = self.follow_pointers(&token.value)?;
        let is_typed = token.is_typed_as_color == Some(true);
        let color = match &value.value {
            Value::String(text) => self.of_string(text, &value, is_typed),
            Value::Object(_) => self.of_object(&value),
            _ => None,
        };
        if token.is_typed_as_color == Some(false) {
            return None;
        }
        Some(with_modifiers(color?, &token.object))
    }

    fn report(&mut self, json: &Json, kind: TokenProblemKind) {
        self.problems.push(TokenProblem { place: json.place(), kind });
    }

    fn report_unresolved(&mut self, json: &Json, name: &str) {
        self.report(json, TokenProblemKind::Unresolved { name: name.to_owned(), may_be_elsewhere: !self.is_complete });
    }

    fn of_string(&mut self, text: &str, json: &Json, is_typed: bool) -> Option<ColorValue> {
        if let Some(name) = alias_target(text) {
            return self.of_alias(name, json);
        }
        // Tokens Studio writes `rgba({color.ink}, 0.5)`.
        if let Some((color, alpha)) =
            text.strip_prefix("rgba(").and_then(|rest| rest.strip_suffix(')')?.split_once(','))
            && let Ok(alpha) = alpha.trim().parse()
        {
            return Some(ColorValue::Faded(Box::new(self.of_string(color.trim(), json, is_typed)?), alpha));
        }
        match text.parse::<Color>() {
            // Without a type, a word such as `black` may be a font's weight.
            Ok(_) if is_typed || text.contains(['#', '(']) => Some(ColorValue::Css(text.to_owned())),
            Err(error)
                if is_typed
                    && !text.contains('{')
                    && ["#", "rgb", "hsl"].iter().any(|start| text.starts_with(start))
                    && !text.contains("var(") =>
            {
                self.report(json, TokenProblemKind::InvalidColor(error.message));
                Some(ColorValue::Unknown)
            }
            _ if is_typed => Some(ColorValue::Unknown),
            _ => None,
        }
    }

    fn of_alias(&mut self, name: &str, json: &Json) -> Option<ColorValue> {
        let Some((name, target)) = self.set.find(name) else {
            self.report_unresolved(json, name);
            return Some(ColorValue::Alias(name.trim_end_matches(".value").into()));
        };
        if self.chain.contains(name) || Limit::VariableDepth.check(self.chain.len()).is_err() {
            self.report(json, TokenProblemKind::Circular);
            return Some(ColorValue::Unknown);
        }
        self.color_of(name, target).map(|_| ColorValue::Alias(name.clone()))
    }

    fn of_object(&mut self, object: &Json) -> Option<ColorValue> {
        let space = self.follow_pointers(object.get("colorSpace")?)?;
        let mut components = Vec::new();
        for component in self.follow_pointers(object.get("components")?)?.items() {
            components.push(self.follow_pointers(component)?.as_number());
        }
        let alpha = object.get("alpha").and_then(|alpha| self.follow_pointers(alpha)?.as_number());
        match color_function(space.as_str().unwrap_or_default(), &components, alpha) {
            Ok(css) => Some(ColorValue::Css(css)),
            Err(message) => {
                self.report(object, TokenProblemKind::InvalidColor(message));
                Some(ColorValue::Unknown)
            }
        }
    }

    /// What a `$ref` leads to in the end, or else the value itself. `None` if there is no such value.
    fn follow_pointers(&mut self, start: &Rc<Json>) -> Option<Rc<Json>> {
        let mut value = start.clone();
        let mut rest: Vec<String> = Vec::new();
        for _ in 0..MOST_POINTER_STEPS {
            let alias = if rest.is_empty() { None } else { value.as_str().and_then(alias_target) };
            let next = if let Some(pointer) = value.text_of("$ref") {
                let mut segments = pointer_segments(pointer.strip_prefix('#')?);
                let end = segments.iter().position(|segment| segment == "$value").unwrap_or(segments.len());
                rest.extend(segments.drain(end..).skip(1).rev());
                self.set.find(&segments.join(".")).map(|(_, token)| &token.value)
            } else if let Some(name) = alias {
                self.set.find(name).map(|(_, token)| &token.value)
            } else if let Some(segment) = rest.pop() {
                value.child(&segment)
            } else {
                return Some(value);
            };
            let Some(next) = next.cloned() else {
                let pointer = start.text_of("$ref").unwrap_or_default().trim_start_matches('#');
                self.report_unresolved(start, pointer_segments(pointer).join(".").trim_end_matches(".$value"));
                return None;
            };
            value = next;
        }
        self.report(start, TokenProblemKind::Circular);
        None
    }
}

/// A chain of references that is longer than this leads back to itself.
const MOST_POINTER_STEPS: usize = 1024;

/// Applies what Primer and Tokens Studio write beside a value.
fn with_modifiers(color: ColorValue, token: &Json) -> ColorValue {
    let studio = token.get("$extensions").and_then(|all| all.get("studio.tokens")?.get("modify"));
    let alpha = match studio {
        Some(modifier) if modifier.text_of("type") == Some("alpha") => {
            modifier.text_of("value").and_then(|text| text.parse().ok())
        }
        _ => token.get("alpha").and_then(|alpha| alpha.as_number()),
    };
    match alpha {
        Some(alpha) => ColorValue::Faded(Box::new(color), alpha),
        None if studio.is_some() || token.get("mix").is_some_and(|mix| !mix.members().is_empty()) => {
            ColorValue::Unknown
        }
        None => color,
    }
}
