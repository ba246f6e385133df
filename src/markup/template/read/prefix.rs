//! Expressions that put the function first, as in `eq .Kind "page"`: those of Go and of Handlebars.

use super::calls::call;
use super::code::{Code, unknown};
use super::tokens::{Token, TokenKind, bracketed, head, split_once};
use crate::markup::known::helpers::CallForm;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, CONTEXT, Expression, LOOP, OUTER_CONTEXTS, ROOT_CONTEXT};

/// A pipeline with more stages is unknown, and further fields of a path are left out. That bounds the tree's depth.
const MAX_LINKS: usize = 32;

/// Commands with `|` between them. Each gets the result of the one before it as its last argument.
pub(super) fn pipeline(code: Code<'_>, tokens: &[Token<'_>]) -> Expression {
    let mut rest = tokens;
    let mut piped = None;
    for _ in 0..MAX_LINKS {
        let Some((stage, later_stages)) = split_once(rest, "|") else { return command(code, rest, piped) };
        piped = Some(command(code, stage, piped));
        rest = later_stages;
    }
    unknown(tokens)
}

/// A function or a method with its arguments, or a value alone.
fn command(code: Code<'_>, tokens: &[Token<'_>], piped: Option<Expression>) -> Expression {
    let mut arguments = operands(code, tokens);
    if arguments.is_empty() {
        return Expression::Null;
    }
    let callee = arguments.remove(0).value;
    if let Some(piped) = piped {
        arguments.push(Argument::positional(piped));
    }
    let name = head(tokens);
    // Hugo's `slice` alone is an empty list.
    let is_empty_list = code.dialect == TemplateDialect::Go && code.vocabulary.call_form(name) == Some(CallForm::List);
    if arguments.is_empty() && !is_empty_list {
        return callee;
    }
    match callee {
        // Other dotted names, such as `resources.Get`, are functions in a namespace.
        Expression::Field(receiver, method) if name.starts_with(['.', '$', '(']) => {
            code.method(&method, *receiver, arguments)
        }
        _ => call(code, name, arguments, tokens),
    }
}

/// Values with spaces between them. In Handlebars, they may have names: `tone="muted"`.
pub(super) fn operands(code: Code<'_>, mut tokens: &[Token<'_>]) -> Vec<Argument> {
    let mut operands = Vec::new();
    while !tokens.is_empty() {
        let mut name = None;
        if let [key, sign, _value, ..] = tokens
            && sign.text == "="
        {
            name = Some(key.text.into());
            tokens = &tokens[2..];
        }
        let (value, rest) = match tokens[0].text {
            "(" => subexpression(code, tokens),
            _ => (operand(code, tokens[0]), &tokens[1..]),
        };
        operands.push(Argument { name, value });
        tokens = rest;
    }
    operands
}

/// The `(pipeline)` or `(pipeline).Field` that the tokens start with, and the tokens after it.
fn subexpression<'t, 'a>(code: Code<'_>, tokens: &'t [Token<'a>]) -> (Expression, &'t [Token<'a>]) {
    let (inner, rest) = bracketed(tokens);
    let value = match code.deeper() {
        Some(code) => pipeline(code, inner),
        None => unknown(inner),
    };
    let closer = tokens[tokens.len() - rest.len() - 1];
    match rest {
        [path, rest @ ..] if path.start == closer.end() && path.text.starts_with('.') => {
            (fields(value, path.text), rest)
        }
        _ => (value, rest),
    }
}

fn operand(code: Code<'_>, token: Token<'_>) -> Expression {
    match (token.kind, token.text) {
        (TokenKind::String, _) => code.string(token),
        (TokenKind::Number, _) => code.literal(token.range()),
        (TokenKind::Sign, _) => unknown(&[token]),
        (_, "true") => Expression::Bool(true),
        (_, "false") => Expression::Bool(false),
        (_, "nil" | "null") => Expression::Null,
        (_, "@first") => fields(Expression::Variable(LOOP.into()), "first"),
        (_, "@last") => fields(Expression::Variable(LOOP.into()), "last"),
        (_, "@index") => fields(Expression::Variable(LOOP.into()), "index"),
        (_, path) if path.starts_with("../") => {
            let outer = OUTER_CONTEXTS.into_iter().rfind(|outer| path.starts_with(outer)).unwrap_or(ROOT_CONTEXT);
            fields(Expression::Variable(outer.into()), path.trim_start_matches("../").trim_start_matches("this."))
        }
        (_, path) => {
            let (first, rest) = path.split_once('.').unwrap_or((path, ""));
            let variable = match first {
                "@root" => ROOT_CONTEXT,
                "" if rest == "." => OUTER_CONTEXTS[0],
                "" | "this" => CONTEXT,
                name => name,
            };
            fields(Expression::Variable(variable.into()), rest)
        }
    }
}

/// Follows a path such as `.Site.Title` from `subject`.
fn fields(subject: Expression, path: &str) -> Expression {
    let mut value = subject;
    for name in path.split(['.', '/']).filter(|name| !name.is_empty()).take(MAX_LINKS) {
        value = Expression::Field(Box::new(value), name.into());
    }
    value
}
