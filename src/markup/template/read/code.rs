//! What the parsers of expressions need to know about the file that they read.

use std::ops::Range;

use super::tokens::{Token, tokenize};
use crate::markup::known::helpers::Vocabulary;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, Call, CallKind, Expression};
use crate::markup::template::key::ValueKey;

/// An expression that is nested deeper counts as unknown, which bounds the recursion.
const MAX_DEPTH: usize = 32;

/// A file's text and language, and how deep in an expression the parser is.
#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    pub text: &'a str,
    pub dialect: TemplateDialect,
    pub vocabulary: &'static Vocabulary,
    depth: usize,
}

impl<'a> Code<'a> {
    pub(super) fn new(text: &'a str, dialect: TemplateDialect, vocabulary: &'static Vocabulary) -> Self {
        Self { text, dialect, vocabulary, depth: 0 }
    }

    /// A level further in, unless that is too deep.
    pub(super) fn deeper(self) -> Option<Self> {
        if self.depth < MAX_DEPTH { Some(Self { depth: self.depth + 1, ..self }) } else { None }
    }

    pub(super) fn tokens(self, range: Range<usize>) -> Vec<Token<'a>> {
        tokenize(self.text, range, self.dialect)
    }

    /// A range of the file, as a string.
    pub(super) fn literal(self, range: Range<usize>) -> Expression {
        Expression::Text(self.text[range.clone()].into(), range)
    }

    pub(super) fn function(self, name: &str, arguments: Vec<Argument>) -> Expression {
        let helper = self.vocabulary.function(name);
        Expression::Call(Call { kind: CallKind::Function, name: name.into(), helper, arguments })
    }

    pub(super) fn filter(self, name: &str, input: Expression, mut arguments: Vec<Argument>) -> Expression {
        arguments.insert(0, Argument::positional(input));
        let helper = self.vocabulary.filter(name);
        Expression::Call(Call { kind: CallKind::Function, name: name.into(), helper, arguments })
    }

    pub(super) fn method(self, name: &str, receiver: Expression, mut arguments: Vec<Argument>) -> Expression {
        arguments.insert(0, Argument::positional(receiver));
        let helper = self.vocabulary.function(name);
        Expression::Call(Call { kind: CallKind::Method, name: name.into(), helper, arguments })
    }
}

/// Stands for code that is not understood. The same tokens elsewhere have the same value.
pub(super) fn unknown(tokens: &[Token<'_>]) -> Expression {
    Expression::Unknown(ValueKey::of(tokens))
}
