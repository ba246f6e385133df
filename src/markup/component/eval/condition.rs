//! Conditions on unknown values, and the types that narrow them. One value gets one set of answers in a rendering.

use smol_str::SmolStr;

use super::Evaluator;
use super::value::{Shape, Spot, Symbol, Value, mix};
use crate::markup::component::app::Link;
use crate::markup::component::ir::{Expr, Type};
use crate::source::HOLE;

/// A value with more alternatives is left unknown.
pub(super) const MOST_ALTERNATIVES: usize = 40;
const MOST_BRANCHES_NAMED: usize = 6;
/// How many parts of a type are looked at, as types may be recursive.
const MOST_TYPE_PARTS: usize = 256;

impl<'a> Evaluator<'a> {
    pub(super) fn note(&mut self, branch: SmolStr) {
        if self.known.trail.len() < MOST_BRANCHES_NAMED && !self.known.trail.contains(&branch) {
            self.known.trail.push(branch);
        }
    }

    pub(super) fn note_literal(&mut self, name: &str, literal: &str) {
        if !name.is_empty() {
            self.note(format!("{name}=\"{literal}\"").into());
        }
    }

    pub(super) fn test(&mut self, test: &'a Expr, frame: usize) -> bool {
        let value = self.eval(test, frame);
        self.is_truthy(value)
    }

    pub(super) fn is_truthy(&mut self, value: Value<'a>) -> bool {
        let symbol = match self.force(value) {
            Value::Nothing => return false,
            Value::Bool(flag) => return flag,
            Value::Number(number) => return number != 0.0,
            Value::Text(text) if self.texts[text].iter().all(|piece| piece.text.is_empty()) => return false,
            Value::Unknown(symbol) => symbol,
            package @ Value::Package(_) => Symbol::new(self.identity(package)),
            _ => return true,
        };
        let holds = self.known.literals.contains_key(&symbol.id) || self.choices.holds(symbol.id);
        self.known.truths.insert(symbol.id, holds);
        if !symbol.name.is_empty() {
            self.note(if holds { symbol.name.into() } else { format!("!{}", symbol.name).into() });
        }
        holds
    }

    pub(super) fn is_taken_as_false(&self, symbol: Symbol<'a>) -> bool {
        self.known.truths.get(&symbol.id) == Some(&false)
    }

    pub(super) fn are_equal(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        match (self.narrow(one), self.narrow(other)) {
            (Value::Unknown(one), Value::Unknown(other)) => {
                one.id == other.id || self.choices.holds(mix(("==", one.id.min(other.id), one.id.max(other.id))))
            }
            (Value::Unknown(symbol), known) | (known, Value::Unknown(symbol)) => match (known, self.key_of(known)) {
                (Value::Bool(flag), _) => self.is_truthy(Value::Unknown(symbol)) == flag,
                _ if !matches!(known, Value::Package(_)) && !self.is_truthy(known) => {
                    !self.is_truthy(Value::Unknown(symbol))
                }
                (_, Some(literal)) => self.is_literal(symbol, &literal, known),
                (_, None) => {
                    let identity = self.identity(known);
                    self.choices.equals(symbol.id, &identity.to_string())
                }
            },
            (one, other) => {
                let (first, second) = (self.identity(one), self.identity(other));
                match (self.key_of(one), self.key_of(other)) {
                    (Some(one), Some(other)) => one == other,
                    _ if first != second && (self.is_vague(one) || self.is_vague(other)) => {
                        self.choices.holds(mix(("==", first.min(second), first.max(second))))
                    }
                    _ => first == second,
                }
            }
        }
    }

    fn is_vague(&self, value: Value<'a>) -> bool {
        match value {
            Value::Text(text) => self.texts[text].iter().any(|piece| piece.text.contains(HOLE)),
            other => matches!(other, Value::Package(_)),
        }
    }

    pub(super) fn is_less(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        match (one, other) {
            (Value::Number(one), Value::Number(other)) => one < other,
            (Value::Number(bound), Value::Unknown(count)) if bound == 0.0 && count.name == "length" => {
                self.is_truthy(other)
            }
            _ => {
                let condition = mix(("<", self.identity(one), self.identity(other)));
                self.choices.holds(condition)
            }
        }
    }

    fn is_literal(&mut self, symbol: Symbol<'a>, literal: &str, value: Value<'a>) -> bool {
        let holds = match self.known.literals.get(&symbol.id) {
            Some(&known) => self.key_of(known).as_deref() == Some(literal),
            None => !self.is_taken_as_false(symbol) && self.choices.equals(symbol.id, literal),
        };
        if holds {
            self.known.literals.entry(symbol.id).or_insert(value);
            self.note_literal(symbol.name, literal);
        } else {
            self.known.denied.insert(mix((symbol.id, literal)));
        }
        holds
    }

    /// Which of some strings an unknown value is. Unless it `may_miss`, it is taken to be one of them if it can be.
    pub(super) fn choose(&mut self, symbol: Symbol<'a>, options: &[Value<'a>], may_miss: bool) -> Option<usize> {
        if options.len() > MOST_ALTERNATIVES {
            return None;
        }
        let keys: Vec<SmolStr> = options.iter().map(|&option| self.key_of(option).unwrap_or_default()).collect();
        let spare = keys.iter().position(|key| !self.known.denied.contains(&mix((symbol.id, key.as_str()))));
        if let Some(index) = keys.iter().zip(options).position(|(key, &option)| self.is_literal(symbol, key, option)) {
            return Some(index);
        }
        let is_settled = self.is_taken_as_false(symbol) || self.known.literals.contains_key(&symbol.id);
        let index = spare.filter(|_| !may_miss && !is_settled)?;
        self.known.literals.insert(symbol.id, options[index]);
        self.note_literal(symbol.name, &keys[index]);
        Some(index)
    }

    /// Forces a value. An unknown one becomes the literal that it is taken to be, or one that its type lists.
    pub(super) fn narrow(&mut self, value: Value<'a>) -> Value<'a> {
        let value = self.force(value);
        let Value::Unknown(symbol) = value else { return value };
        if let Some(&known) = self.known.literals.get(&symbol.id) {
            let literal = self.key_of(known).unwrap_or_default();
            self.note_literal(symbol.name, &literal);
            return known;
        }
        let mut options = Vec::new();
        for (part, file) in symbol.shape.map(|shape| self.type_parts(shape)).unwrap_or_default() {
            let Type::Literal(text, at) = part else { return value };
            options.push(self.literal(text, Spot { file, at: *at }));
        }
        self.choose(symbol, &options, false).map_or(value, |index| options[index])
    }

    /// The alternatives of a type, with names resolved. A name that cannot be is left in.
    fn type_parts(&self, shape: Shape<'a>) -> Vec<Shape<'a>> {
        let (mut pending, mut parts) = (vec![shape], Vec::new());
        for _ in 0..MOST_TYPE_PARTS {
            match pending.pop() {
                None => break,
                Some((Type::Several(inner), file)) => pending.extend(inner.iter().rev().map(|part| (part, file))),
                Some(part @ (Type::Named(name), file)) => match self.named_type(name, file) {
                    Some(meaning) => pending.push(meaning),
                    None => parts.push(part),
                },
                Some(part) => parts.push(part),
            }
        }
        parts.extend(pending);
        parts
    }

    fn named_type(&self, name: &'a str, file: usize) -> Option<Shape<'a>> {
        const MOST_HOPS: usize = 8;
        let (mut name, mut file) = (name, file);
        for _ in 0..MOST_HOPS {
            let body = self.body(file);
            if let Some(meaning) = body.types.get(name) {
                return Some((meaning, file));
            }
            let local = body.exports.get(name).map_or(name, SmolStr::as_str);
            match body.imports.get(local) {
                Some((request, imported)) => {
                    let Link::File(other) = self.app.files[file].links[*request] else { return None };
                    (name, file) = (imported.as_str(), other);
                }
                None => file = self.app.star_export(file, name)?,
            }
        }
        None
    }

    pub(super) fn member_names(&self, owner: Shape<'a>) -> Vec<&'a str> {
        let fields = self.type_parts(owner).into_iter().flat_map(|(part, _)| match part {
            Type::Record(fields) => fields.as_slice(),
            _ => &[],
        });
        fields.map(|(name, _)| name.as_str()).collect()
    }

    /// The type of a member, unless the alternatives of the owner's type disagree about it.
    pub(super) fn member_shape(&self, owner: Option<Shape<'a>>, key: &str) -> Option<Shape<'a>> {
        let mut found = self.type_parts(owner?).into_iter().filter_map(|(part, file)| match part {
            Type::Record(fields) => fields.iter().find(|(name, _)| name == key).map(|(_, shape)| (shape, file)),
            Type::Array(item) if key.parse::<usize>().is_ok() => Some((&**item, file)),
            _ => None,
        });
        let first = found.next()?;
        found.next().is_none().then_some(first)
    }
}
