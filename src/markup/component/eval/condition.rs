//! Decides conditions. Those on symbols are put to the choices, and what is decided holds for the branch in hand.

use std::hash::Hash;

use smol_str::{SmolStr, format_smolstr};

use super::evaluator::Evaluator;
use super::identity::{Identity, Location};
use super::value::{FrameId, Symbol, Value};
use crate::markup::choices::Choices;
use crate::markup::component::ir::{Expr, Type};
use crate::markup::fragment::{Claim, LiteralId, SubjectId};
use crate::source::HOLE;

/// A value with more alternatives is left unknown.
pub(super) const MOST_ALTERNATIVES: usize = 40;
/// A finding names no more branches than this.
const LONGEST_TRAIL: usize = 6;

/// Whether a symbol may be something other than the options that are listed for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Options {
    /// It is one of them, as the key in `TONES[tone]` is taken to be.
    Exhaustive,
    /// The code is ready for another value, as `TONES[tone] ?? "gray"` is.
    Open,
}

impl<'a> Evaluator<'a> {
    /// Adds a branch to the trail of the value in hand.
    pub(super) fn note_branch(&mut self, branch: SmolStr) {
        let trail = &mut self.trail;
        if trail.len() < LONGEST_TRAIL && !trail.contains(&branch) {
            trail.push(branch);
        }
    }

    /// Adds `name="literal"` to the trail, unless the value has no name.
    pub(super) fn note_literal(&mut self, name: &str, literal: &str) {
        if !name.is_empty() {
            self.note_branch(format_smolstr!("{name}=\"{literal}\""));
        }
    }

    /// Whether an expression is truthy.
    pub(super) fn test(&mut self, test: &'a Expr, frame: FrameId) -> bool {
        let value = self.eval(test, frame);
        self.is_truthy(value)
    }

    pub(super) fn is_truthy(&mut self, value: Value<'a>) -> bool {
        match self.force(value) {
            Value::Nothing => false,
            Value::Bool(flag) => flag,
            Value::Number(number) => number != 0.0,
            Value::Text(text) => self.texts[text].iter().any(|piece| !piece.text.is_empty()),
            Value::Unknown(symbol) => self.decide_truth(symbol),
            package @ Value::Package(_) => {
                let symbol = Symbol::new(self.identity(package));
                self.decide_truth(symbol)
            }
            _ => true,
        }
    }

    /// The choices for a condition that no open branch has answered.
    fn ask(&mut self) -> &mut Choices {
        self.is_repeating = true;
        self.conditions.question_count += 1;
        &mut self.choices
    }

    /// Whether the symbol with this identity is truthy on the branch in hand.
    fn is_symbol_truthy(&mut self, symbol: Identity) -> bool {
        let subject = self.knowledge.read(symbol);
        self.is_subject_truthy(subject)
    }

    pub(super) fn is_subject_truthy(&mut self, subject: SubjectId) -> bool {
        let known = self.knowledge.about(subject);
        if known.literal.is_some() {
            return true;
        }
        if let Some(is_truthy) = known.is_truthy {
            return is_truthy;
        }
        let holds = self.ask().holds(subject);
        self.knowledge.learn(subject, if holds { Claim::Truthy } else { Claim::Falsy }, None);
        holds
    }

    /// Whether a condition holds on the branch in hand. Any value may name it.
    pub(super) fn holds(&mut self, condition: impl Hash) -> bool {
        self.is_symbol_truthy(Identity::of(condition))
    }

    fn decide_truth(&mut self, symbol: Symbol<'a>) -> bool {
        let holds = self.is_symbol_truthy(symbol.id);
        if !symbol.name.is_empty() {
            self.note_branch(if holds { symbol.name.into() } else { format_smolstr!("!{}", symbol.name) });
        }
        holds
    }

    /// Whether it has already been decided that a symbol is falsy. It asks nothing.
    pub(super) fn is_taken_as_false(&mut self, symbol: Symbol<'a>) -> bool {
        let subject = self.knowledge.read(symbol.id);
        self.knowledge.about(subject).is_truthy == Some(false)
    }

    pub(super) fn are_equal(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        let one = self.narrow(one);
        let other = self.narrow(other);
        match (one, other) {
            (Value::Unknown(one), Value::Unknown(other)) => self.decide_equality(one.id, other.id),
            (Value::Unknown(symbol), known) | (known, Value::Unknown(symbol)) => self.symbol_equals(symbol, known),
            _ => self.known_values_are_equal(one, other),
        }
    }

    /// Asks the same question whichever of the two comes first.
    fn decide_equality(&mut self, one: Identity, other: Identity) -> bool {
        one == other || self.holds(("==", one.min(other), one.max(other)))
    }

    fn symbol_equals(&mut self, symbol: Symbol<'a>, known: Value<'a>) -> bool {
        // `x === true` and `x == null` are taken as `x` and `!x`, so that they agree with plain tests of `x`.
        if let Value::Bool(flag) = known {
            return self.decide_truth(symbol) == flag;
        }
        let is_falsy = !matches!(known, Value::Package(_)) && !self.is_truthy(known);
        if is_falsy {
            return !self.decide_truth(symbol);
        }
        match self.known_string(known) {
            Some(literal) => self.decide_literal(symbol, &literal, known),
            None => {
                let identity = self.identity(known);
                self.is_literal(symbol, identity, None)
            }
        }
    }

    fn known_values_are_equal(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        if let (Some(one), Some(other)) = (self.known_string(one), self.known_string(other)) {
            return one == other;
        }
        let first = self.identity(one);
        let second = self.identity(other);
        if self.is_partly_unknown(one) || self.is_partly_unknown(other) {
            self.decide_equality(first, second)
        } else {
            first == second
        }
    }

    /// Whether a value is a string with a hole, or something from a package.
    fn is_partly_unknown(&self, value: Value<'a>) -> bool {
        match value {
            Value::Text(text) => self.texts[text].iter().any(|piece| piece.text.contains(HOLE)),
            Value::Package(_) => true,
            _ => false,
        }
    }

    /// Whether one forced value is less than another.
    pub(super) fn is_less(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        match (one, other) {
            (Value::Number(one), Value::Number(other)) => one < other,
            // `rows.length > 0` must agree with a plain test of `rows.length`.
            (Value::Number(0.0), Value::Unknown(count)) if count.name == "length" => self.decide_truth(count),
            // Of `<`, `==` and `>`, exactly one holds.
            (Value::Unknown(one), Value::Unknown(other)) => {
                let is_first_less = |this: &mut Self| this.holds(("<", one.id.min(other.id), one.id.max(other.id)));
                !self.decide_equality(one.id, other.id) && is_first_less(self) == (one.id < other.id)
            }
            _ => {
                let condition = ("<", self.identity(one), self.identity(other));
                self.holds(condition)
            }
        }
    }

    /// Whether a symbol is a literal. `value` is that literal as a value, which the symbol is narrowed to from then on.
    fn decide_literal(&mut self, symbol: Symbol<'a>, literal: &str, value: Value<'a>) -> bool {
        let holds = self.is_literal(symbol, Identity::of(literal), Some(value));
        if holds {
            self.note_literal(symbol.name, literal);
        }
        holds
    }

    fn is_literal(&mut self, symbol: Symbol<'a>, literal: Identity, value: Option<Value<'a>>) -> bool {
        let subject = self.knowledge.read(symbol.id);
        let literal = self.knowledge.literal_id(literal);
        self.is_subject_literal(subject, literal, value)
    }

    pub(super) fn is_subject_literal(
        &mut self,
        subject: SubjectId,
        literal: LiteralId,
        value: Option<Value<'a>>,
    ) -> bool {
        let known = self.knowledge.about(subject);
        if let Some(decided) = known.literal {
            return decided == literal;
        }
        if known.is_truthy == Some(false) || known.denied.contains(&literal) {
            return false;
        }
        let holds = self.ask().equals(subject, literal);
        self.knowledge.learn(subject, if holds { Claim::Is(literal) } else { Claim::IsNot(literal) }, value);
        holds
    }

    /// The index of the option that a symbol is on this branch, if it is one of them.
    pub(super) fn choose(&mut self, symbol: Symbol<'a>, options: &[Value<'a>], kind: Options) -> Option<usize> {
        if options.len() > MOST_ALTERNATIVES {
            return None;
        }
        self.choose_among_any(symbol, options, kind)
    }

    /// The same, however many options there are.
    pub(super) fn choose_among_any(
        &mut self,
        symbol: Symbol<'a>,
        options: &[Value<'a>],
        kind: Options,
    ) -> Option<usize> {
        let literals: Vec<SmolStr> =
            options.iter().map(|&option| self.known_string(option).unwrap_or_default()).collect();
        let subject = self.knowledge.read(symbol.id);
        let ids: Vec<_> =
            literals.iter().map(|literal| self.knowledge.literal_id(Identity::of(literal.as_str()))).collect();
        // This is found first, as the loop below denies every option that it passes.
        let first_not_denied = ids.iter().position(|id| !self.knowledge.about(subject).denied.contains(id));
        for (index, literal) in literals.iter().enumerate() {
            if self.decide_literal(symbol, literal, options[index]) {
                return Some(index);
            }
        }
        let is_settled = self.is_taken_as_false(symbol) || self.knowledge.about(subject).literal.is_some();
        if kind == Options::Open || is_settled {
            return None;
        }
        // The choices say "none of these", which cannot be. Any option that agrees with the earlier answers will do.
        let index = first_not_denied?;
        self.knowledge.learn(subject, Claim::Is(ids[index]), Some(options[index]));
        self.note_literal(symbol.name, &literals[index]);
        Some(index)
    }

    /// Forces a value. A symbol becomes the literal that it is taken to be, or one of those that its type lists.
    pub(super) fn narrow(&mut self, value: Value<'a>) -> Value<'a> {
        let value = self.force(value);
        let Value::Unknown(symbol) = value else { return value };
        let subject = self.knowledge.read(symbol.id);
        if let Some(decided) = self.knowledge.about(subject).value {
            let literal = self.known_string(decided).unwrap_or_default();
            self.note_literal(symbol.name, &literal);
            return decided;
        }
        let Some(declared) = symbol.declared_type else { return value };
        let mut options = Vec::new();
        for part in self.type_parts(declared) {
            let Type::Literal(text, at) = part.written else { return value };
            options.push(self.literal(text, Location { file: part.file, at: *at }));
        }
        match self.choose(symbol, &options, Options::Exhaustive) {
            Some(index) => options[index],
            None => value,
        }
    }
}
