//! JSON or JSON5 as a tree in which every value knows its place.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, ast, parse_to_ast};

use crate::compile::error::CompileError;
use crate::source::{Place, Source};

pub(super) struct Json {
    pub source: Arc<Source>,
    pub range: Range<usize>,
    pub value: Value,
}

pub(super) enum Value {
    Object(Vec<Member>),
    Array(Vec<Rc<Json>>),
    String(String),
    Number(f64),
    /// `true`, `false` or `null`.
    Other,
}

pub(super) struct Member {
    pub key: String,
    pub key_range: Range<usize>,
    pub value: Rc<Json>,
}

impl Json {
    pub(super) fn parse(source: &Arc<Source>) -> Result<Rc<Self>, CompileError> {
        match parse_to_ast(source.text(), &CollectOptions::default(), &ParseOptions::default()) {
            Ok(parsed) => Ok(match &parsed.value {
                Some(root) => Self::of(root, source),
                None => Rc::new(Self { source: source.clone(), range: 0..0, value: Value::Other }),
            }),
            Err(error) => {
                let place = Place::new(source, source.span(error.range().start..error.range().end));
                Err(CompileError::Mistake(place, error.kind().to_string()))
            }
        }
    }

    fn of(node: &ast::Value<'_>, source: &Arc<Source>) -> Rc<Self> {
        let member = |property: &ast::ObjectProp<'_>| Member {
            key: property.name.as_str().to_owned(),
            key_range: property.name.start()..property.name.end(),
            value: Self::of(&property.value, source),
        };
        let value = match node {
            ast::Value::Object(object) => Value::Object(object.properties.iter().map(member).collect()),
            ast::Value::Array(array) => {
                Value::Array(array.elements.iter().map(|item| Self::of(item, source)).collect())
            }
            ast::Value::StringLit(text) => Value::String(text.value.to_string()),
            ast::Value::NumberLit(number) => number.value.parse().map_or(Value::Other, Value::Number),
            ast::Value::BooleanLit(_) | ast::Value::NullKeyword(_) => Value::Other,
        };
        Rc::new(Self { source: source.clone(), range: node.start()..node.end(), value })
    }

    pub(super) fn place(&self) -> Place {
        Place::new(&self.source, self.source.span(self.range.clone()))
    }

    /// Empty unless it is an object.
    pub(super) fn members(&self) -> &[Member] {
        if let Value::Object(members) = &self.value { members } else { &[] }
    }

    /// Empty unless it is an array.
    pub(super) fn items(&self) -> &[Rc<Self>] {
        if let Value::Array(items) = &self.value { items } else { &[] }
    }

    pub(super) fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }

    pub(super) fn as_number(&self) -> Option<f64> {
        if let Value::Number(number) = self.value { Some(number) } else { None }
    }

    /// Of two members with one key, the later counts.
    pub(super) fn get(&self, key: &str) -> Option<&Rc<Self>> {
        self.members().iter().rfind(|member| member.key == key).map(|member| &member.value)
    }

    pub(super) fn text_of(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// The member or the item that one segment of a JSON Pointer names.
    pub(super) fn child(&self, segment: &str) -> Option<&Rc<Self>> {
        self.get(segment).or_else(|| self.items().get(segment.parse::<usize>().ok()?))
    }
}

/// The segments of a JSON Pointer such as `/color/ink/$value`.
pub(super) fn pointer_segments(pointer: &str) -> Vec<String> {
    pointer.split('/').skip(1).map(|segment| segment.replace("~1", "/").replace("~0", "~")).collect()
}
