//! Expressions with operators between their operands: those of Jinja's family, Liquid, Ruby, JavaScript and PHP.
//!
//! One recursive-descent parser takes the union of their grammars, and asks for the dialect only where they disagree.

use smol_str::SmolStr;

use super::calls::{built_element, call};
use super::code::{Code, unknown};
use super::operators::{Precedence, operation, test};
use super::strings::string;
use super::tokens::{Token, TokenKind, bracketed, find_outside_brackets, head};
use crate::markup::known::helpers::{Helper, SpecialVariable};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, Expression};
use crate::markup::template::key::ValueKey;

/// An expression with more operators counts as unknown, which bounds the depth of its tree.
const MAX_OPERATORS: usize = 256;

/// After a name in Ruby, these words do not start an argument.
const RUBY_KEYWORDS: &[&str] = &["and", "do", "if", "in", "or", "then", "unless"];

impl Code<'_> {
    /// Unknown, unless the tokens up to their end or a `;` are one expression.
    pub(super) fn expression(self, tokens: &[Token<'_>]) -> Expression {
        let mut parser = Parser::new(self, tokens);
        let expression = parser.conditional();
        let is_complete = !parser.has_failed && matches!(head(parser.rest), "" | ";");
        if is_complete { expression } else { unknown(tokens) }
    }

    /// Commas between the arguments are optional.
    pub(super) fn arguments(self, tokens: &[Token<'_>]) -> Vec<Argument> {
        Parser::new(self, tokens).arguments()
    }

    pub(super) fn string(self, token: Token<'_>) -> Expression {
        string(self, token, |range| {
            let tokens = self.tokens(range);
            match self.deeper() {
                Some(code) => code.expression(&tokens),
                None => unknown(&tokens),
            }
        })
    }
}

/// Whether a `|` after a value applies a filter to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Filters {
    Allowed,
    /// In `a | f: b | g`, the filter `g` is not applied to `b`.
    Forbidden,
}

struct Parser<'t> {
    code: Code<'t>,
    rest: &'t [Token<'t>],
    /// Where the last token that was taken ends.
    previous_end: usize,
    operator_count: usize,
    has_failed: bool,
}

impl<'t> Parser<'t> {
    fn new(code: Code<'t>, tokens: &'t [Token<'t>]) -> Self {
        Self { code, rest: tokens, previous_end: 0, operator_count: 0, has_failed: false }
    }

    fn take(&mut self) -> Option<Token<'t>> {
        let (first, rest) = self.rest.split_first()?;
        self.rest = rest;
        self.previous_end = first.end();
        Some(*first)
    }

    /// Takes the next token if it has this text.
    fn eat(&mut self, text: &str) -> bool {
        head(self.rest) == text && self.take().is_some()
    }

    /// Whether the next token follows the last one without a space.
    fn next_is_adjacent(&self) -> bool {
        self.rest.first().is_some_and(|token| token.start == self.previous_end)
    }

    /// Notes that the code is not understood, and gives a placeholder for it.
    fn fail(&mut self) -> Expression {
        self.has_failed = true;
        Expression::Unknown(ValueKey::of(self.previous_end))
    }

    /// Counts an operator, and tells whether to go on.
    fn count_operator(&mut self) -> bool {
        self.operator_count += 1;
        if self.operator_count > MAX_OPERATORS {
            self.has_failed = true;
        }
        !self.has_failed
    }

    /// Parses a level further in, unless that is too deep.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Expression) -> Expression {
        let outer = self.code;
        let Some(inner) = outer.deeper() else { return self.fail() };
        self.code = inner;
        let expression = parse(self);
        self.code = outer;
        expression
    }

    /// `a ? b : c`, `a ?: b`, Jinja's `b if a else c`, or anything that binds more tightly.
    fn conditional(&mut self) -> Expression {
        let left = self.binary(Precedence::Lowest);
        if self.eat("?") {
            if self.eat(":") {
                return Expression::builtin(Helper::Or, [left, self.nested(Self::conditional)]);
            }
            let consequent = self.nested(Self::conditional);
            let alternative = self.alternative_after(":");
            return Expression::builtin(Helper::Conditional, [left, consequent, alternative]);
        }
        if self.code.dialect == TemplateDialect::Jinja && self.eat("if") {
            let condition = self.binary(Precedence::Lowest);
            let alternative = self.alternative_after("else");
            return Expression::builtin(Helper::Conditional, [condition, left, alternative]);
        }
        left
    }

    fn alternative_after(&mut self, separator: &str) -> Expression {
        if self.eat(separator) { self.nested(Self::conditional) } else { Expression::Null }
    }

    /// Operands with the operators between them that bind more tightly than `floor`.
    fn binary(&mut self, floor: Precedence) -> Expression {
        let mut left = self.unary();
        while let Some(precedence) = Precedence::of(head(self.rest))
            && precedence > floor
            && self.count_operator()
            && let Some(operator) = self.take()
        {
            let is_negated = match operator.text {
                "not" => self.eat("in"),
                "is" => self.eat("not"),
                _ => false,
            };
            // Liquid takes `and` and `or` from right to left, and neither binds more tightly.
            let takes_rest = self.code.dialect == TemplateDialect::Liquid && precedence <= Precedence::And;
            let right = self.binary(if takes_rest { Precedence::Lowest } else { precedence });
            left = match operator.text {
                "is" => test(self.code, left, right),
                "not" => operation("in", left, right),
                sign => operation(sign, left, right),
            };
            if is_negated {
                left = left.negated();
            }
        }
        left
    }

    fn unary(&mut self) -> Expression {
        if self.eat("not") {
            // Unlike `!`, this negates a whole comparison.
            self.nested(|parser| parser.binary(Precedence::And)).negated()
        } else if self.eat("!") {
            self.nested(Self::unary).negated()
        } else if self.eat("-") {
            Expression::opaque("-", [self.nested(Self::unary)])
        } else if self.eat("@") || self.eat("await") {
            // PHP's `@` only silences errors.
            self.nested(Self::unary)
        } else {
            self.postfix(Filters::Allowed)
        }
    }

    /// A value with its fields, methods, indexes and filters.
    fn postfix(&mut self, filters: Filters) -> Expression {
        let dialect = self.code.dialect;
        let takes_filters =
            filters == Filters::Allowed && matches!(dialect, TemplateDialect::Jinja | TemplateDialect::Liquid);
        let mut value = self.primary();
        loop {
            let step = match head(self.rest) {
                "->" | "?->" | "::" | "?." | "&." => Self::member,
                "." if !dialect.is_php() => Self::member,
                "|" if takes_filters => Self::filter,
                "[" if self.next_is_adjacent() => Self::index,
                _ => return value,
            };
            if !self.count_operator() {
                return value;
            }
            self.take();
            value = step(self, value);
        }
    }

    /// What follows the `.` after `subject`.
    fn member(&mut self, subject: Expression) -> Expression {
        let Some(name) = self.take() else { return self.fail() };
        let arguments = self.call_arguments();
        if let Expression::Variable(receiver) = &subject
            && self.code.vocabulary.variable(receiver) == Some(SpecialVariable::TagBuilder)
            && let Some(element) = built_element(name, arguments.as_deref())
        {
            return element;
        }
        match arguments {
            Some(arguments) => self.code.method(name.text, subject, arguments),
            None => Expression::Field(Box::new(subject), name.text.into()),
        }
    }

    /// What follows the `|` after `input`.
    fn filter(&mut self, input: Expression) -> Expression {
        let Some(name) = self.take() else { return self.fail() };
        let has_brackets = head(self.rest) == "(";
        let arguments = self.filter_arguments();
        let mut filter = self.code.filter(name.text, input, arguments);
        // Unlike Django's `default:a`, Jinja's `default(a)` keeps an empty value, unless it has a second argument.
        if let Expression::Call(call) = &mut filter
            && has_brackets
            && call.helper == Some(Helper::Default)
            && call.arguments.len() == 2
        {
            call.helper = Some(Helper::IfMissing);
        }
        filter
    }

    /// What follows the `[` after `subject`.
    fn index(&mut self, subject: Expression) -> Expression {
        let keys = self.arguments_up_to("]");
        if let [Argument { value: Expression::Text(field, _), .. }] = keys.as_slice() {
            return Expression::Field(Box::new(subject), field.clone());
        }
        Expression::builtin(Helper::Index, std::iter::once(subject).chain(keys.into_iter().map(|key| key.value)))
    }

    /// Jinja's `(a, b)`, Liquid's `: a, name: b` or Django's `:a`.
    fn filter_arguments(&mut self) -> Vec<Argument> {
        if self.eat("(") {
            return self.arguments_up_to(")");
        }
        let operand = |parser: &mut Self| parser.nested(|parser| parser.postfix(Filters::Forbidden));
        let mut arguments = Vec::new();
        if self.code.dialect == TemplateDialect::Liquid {
            let mut separator = ":";
            while self.eat(separator) {
                let name = self.argument_name();
                arguments.push(Argument { name, value: operand(self) });
                separator = ",";
            }
        } else if self.next_is_adjacent() && self.eat(":") {
            arguments.push(Argument::positional(operand(self)));
        }
        arguments
    }

    /// The arguments after a name, if it is called.
    fn call_arguments(&mut self) -> Option<Vec<Argument>> {
        // In Ruby, a bracket after a space starts the first argument: `f (a || b) + c`.
        if self.code.dialect == TemplateDialect::Erb && head(self.rest) == "(" && !self.next_is_adjacent() {
            let (_, after_brackets) = bracketed(self.rest);
            if matches!(head(after_brackets), "+" | ",") {
                return Some(self.arguments());
            }
        }
        if self.eat("(") {
            Some(self.arguments_up_to(")"))
        } else if self.code.dialect == TemplateDialect::Erb && self.starts_ruby_argument() {
            Some(self.arguments())
        } else {
            None
        }
    }

    /// Ruby needs no brackets around arguments.
    fn starts_ruby_argument(&self) -> bool {
        match self.rest {
            // `f :symbol`, unlike `a ? f : b`.
            [colon, word, ..] if colon.text == ":" => colon.start > self.previous_end && colon.end() == word.start,
            [next, ..] => next.kind != TokenKind::Sign && !RUBY_KEYWORDS.contains(&next.text),
            [] => false,
        }
    }

    /// Takes `name =`, `name =>` or `name:`, if that comes next.
    fn argument_name(&mut self) -> Option<SmolStr> {
        let [name, sign, ..] = self.rest else { return None };
        let is_separator = match sign.text {
            "=" | "=>" => true,
            // In Ruby, a colon after a space starts a symbol.
            ":" => self.code.dialect != TemplateDialect::Erb || sign.start == name.end(),
            _ => false,
        };
        if !is_separator || name.kind == TokenKind::Sign {
            return None;
        }
        self.take();
        self.take();
        Some(name.text.trim_matches(['"', '\'']).into())
    }

    /// Arguments, and the bracket that closes them.
    fn arguments_up_to(&mut self, closer: &str) -> Vec<Argument> {
        let arguments = self.arguments();
        if !self.eat(closer) {
            self.has_failed = true;
        }
        arguments
    }

    /// Arguments, up to the end or to the closer of a bracket that was opened before them.
    fn arguments(&mut self) -> Vec<Argument> {
        let mut arguments = Vec::new();
        while !self.has_failed && self.rest.first().is_some_and(|token| !token.closes_bracket()) {
            if !self.eat(",") {
                arguments.push(self.argument());
            }
        }
        arguments
    }

    fn argument(&mut self) -> Argument {
        if self.eat("*") {
            self.eat("*");
            return Argument::positional(Expression::builtin(Helper::Spread, [self.nested(Self::conditional)]));
        }
        let mut name = self.argument_name();
        let start = self.rest;
        let mut value = self.nested(Self::conditional);
        // The key is more than one token, as in Ruby's `:name => value`.
        if self.eat("=>") {
            name = value.literal().cloned();
            value = self.nested(Self::conditional);
        }
        // One argument that is not understood, such as a closure, does not spoil the others.
        if self.has_failed && self.operator_count <= MAX_OPERATORS {
            let length = find_outside_brackets(start, &[",", ")", "]", "}"]).unwrap_or(start.len());
            self.rest = &start[length..];
            self.has_failed = false;
            self.operator_count += 1;
            value = unknown(&start[..length]);
        }
        Argument { name, value }
    }

    /// A literal, a variable, a call by name, or something in brackets.
    fn primary(&mut self) -> Expression {
        let start = self.rest;
        let Some(token) = self.take() else { return self.fail() };
        match (token.kind, token.text) {
            (TokenKind::String, _) => self.code.string(token),
            (TokenKind::Number, _) => self.code.literal(token.range()),
            (_, "true" | "True" | "TRUE") => Expression::Bool(true),
            (_, "false" | "False" | "FALSE") => Expression::Bool(false),
            (_, "null" | "NULL" | "nil" | "none" | "None" | "undefined") => Expression::Null,
            (_, "blank" | "empty") if self.code.dialect == TemplateDialect::Liquid => Expression::Null,
            (TokenKind::Word, name) => match self.call_arguments() {
                Some(arguments) => call(self.code, name, arguments, &start[..start.len() - self.rest.len()]),
                None => Expression::Variable(name.into()),
            },
            (_, "(") => {
                let mut entries = self.arguments_up_to(")");
                if entries.len() == 1 { entries.remove(0).value } else { Expression::List(entries) }
            }
            (_, "[") => Expression::List(self.arguments_up_to("]")),
            (_, "{") => Expression::List(self.arguments_up_to("}")),
            // A symbol of Ruby.
            (_, ":") if self.next_is_adjacent() => match self.take() {
                Some(symbol) => self.code.literal(symbol.range()),
                None => self.fail(),
            },
            _ => self.fail(),
        }
    }
}
