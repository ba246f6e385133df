//! Expressions that put the function first: Go's and Handlebars'.

use super::calls::call;
use super::infix::{Code, operation, unknown};
use super::strings::string;
use super::tokens::{Class, Token, bracketed, head, split_at, tail};
use crate::markup::template::dialect::Dialect;
use crate::markup::template::tree::{Argument, CONTEXT, Expr};

/// More stages of a pipeline, or fields of a path, make an expression unknown.
const MAX_LINKS: usize = 32;

pub(super) fn pipeline(code: Code<'_>, tokens: &[Token<'_>]) -> Expr {
    let (mut rest, mut piped) = (tokens, None);
    for _ in 0..MAX_LINKS {
        let Some((stage, after)) = split_at(rest, &["|"]) else { return command(code, rest, piped) };
        piped = Some(command(code, stage, piped));
        rest = after;
    }
    unknown(tokens)
}

pub(super) fn operands(code: Code<'_>, mut tokens: &[Token<'_>]) -> Vec<Argument> {
    let mut operands = Vec::new();
    while !tokens.is_empty() {
        let mut name = None;
        if let [key, sign, _, ..] = tokens
            && sign.text == "="
        {
            name = Some(key.text.into());
            tokens = &tokens[2..];
        }
        let value = if head(tokens) == "(" {
            let (inner, rest) = bracketed(tokens);
            let end = tokens[tokens.len() - rest.len() - 1].end();
            let value = code.deeper().map_or_else(|| unknown(inner), |code| pipeline(code, inner));
            let field = rest.first().filter(|next| next.start == end && next.text.starts_with('.'));
            tokens = if field.is_some() { tail(rest) } else { rest };
            fields(value, field.map_or("", |field| field.text))
        } else {
            let token = tokens[0];
            tokens = tail(tokens);
            operand(code, token)
        };
        operands.push(Argument { name, value });
    }
    operands
}

fn fields(subject: Expr, path: &str) -> Expr {
    let names = path.split(['.', '/']).filter(|name| !name.is_empty()).take(MAX_LINKS);
    names.fold(subject, |subject, name| Expr::Member(Box::new(subject), name.into()))
}

fn operand(code: Code<'_>, token: Token<'_>) -> Expr {
    match (token.class, token.text) {
        (Class::Text, _) => string(code, token),
        (Class::Number, text) => Expr::Text(text.into(), token.start..token.end()),
        (Class::Sign, _) => unknown(&[token]),
        (_, "true") => Expr::Bool(true),
        (_, "false") => Expr::Bool(false),
        (_, "nil" | "null") => Expr::Null,
        (_, "@first" | "@last") => fields(Expr::Name("loop".into()), &token.text[1..]),
        (_, path) => {
            let (root, rest) = path.split_once('.').unwrap_or((path, ""));
            let root = match root {
                "@root" => "$",
                "" if rest.starts_with('.') => "$",
                "" | "this" => CONTEXT,
                name => name,
            };
            fields(Expr::Name(root.into()), rest)
        }
    }
}

fn command(code: Code<'_>, tokens: &[Token<'_>], piped: Option<Expr>) -> Expr {
    let mut arguments = operands(code, tokens);
    if arguments.is_empty() {
        return Expr::Null;
    }
    let function = arguments.remove(0).value;
    arguments.extend(piped.map(Argument::plain));
    if arguments.is_empty() {
        return function;
    }
    let name = head(tokens);
    if let Expr::Member(subject, method) = function
        && name.starts_with(['.', '$', '('])
    {
        arguments.insert(0, Argument::plain(*subject));
        return Expr::Method(method, arguments);
    }
    match (name, arguments.as_slice()) {
        ("eq" | "ne" | "lt" | "gt" | "le" | "ge", [left, right]) => {
            operation(name, left.value.clone(), right.value.clone())
        }
        ("eq", [left, rest @ ..]) => Expr::call("in", [left.value.clone(), Expr::List(rest.to_vec())]),
        ("in" | "default", [first, second]) if code.dialect == Dialect::Go => {
            Expr::call(name, [second.value.clone(), first.value.clone()])
        }
        ("cond" | "if", _) => Expr::Call("?:".into(), arguments),
        ("unless", [condition, rest @ ..]) => Expr::call(
            "?:",
            [condition.value.clone().negated()].into_iter().chain(rest.iter().map(|one| one.value.clone())),
        ),
        ("print" | "concat", _) => Expr::Call("~".into(), arguments),
        ("index" | "lookup", _) => Expr::Call("[]".into(), arguments),
        ("slice" | "array" | "hash", _) => Expr::List(arguments),
        ("dict", pairs) => {
            let entry =
                |pair: &[Argument]| Some(Argument::named(pair.first()?.value.literal()?, pair.get(1)?.value.clone()));
            pairs.chunks(2).map(entry).collect::<Option<Vec<_>>>().map_or_else(|| unknown(tokens), Expr::List)
        }
        _ => call(code.dialect, name, arguments),
    }
}
