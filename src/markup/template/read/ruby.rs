//! The Ruby in ERB's tags, whose blocks may open in one tag and close in another.

use std::ops::Range;

use super::code::{Code, unknown};
use super::reader::Reader;
use super::tokens::{Token, TokenKind, bracketed, find_outside_brackets, head, last, split_once, tail, variable_names};
use crate::markup::known::helpers::{Helper, SpecialStatement};
use crate::markup::template::dialect::TagRole;
use crate::markup::template::expression::{CallKind, Expression};
use crate::markup::template::statement::{Exit, StatementKind};

/// The label of every block, since `end` closes the innermost one.
const BLOCK: &str = "do";

/// A line that ends with one of these goes on in the next.
const CONTINUATIONS: &[&str] = &[",", "&&", "||", "+", "?", ":", "=", ".", "\\", "and", "or"];

/// Splits the code into statements, at semicolons and line breaks outside brackets.
pub(super) fn read(reader: &mut Reader<'_>, range: Range<usize>, role: TagRole) {
    let tokens = reader.code.tokens(range);
    let mut start = 0;
    let mut open_brackets = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        if open_brackets == 0 && token.text == ";" {
            read_statement(reader, &tokens[start..index], role);
            start = index + 1;
        } else if open_brackets == 0 && index > 0 && breaks_statement(&tokens[index - 1], token) {
            read_statement(reader, &tokens[start..index], role);
            start = index;
        }
        if token.opens_bracket() {
            open_brackets += 1;
        } else if token.closes_bracket() {
            open_brackets = open_brackets.saturating_sub(1);
        }
    }
    read_statement(reader, &tokens[start..], role);
}

/// Whether a line break between two tokens ends a statement.
fn breaks_statement(previous: &Token<'_>, next: &Token<'_>) -> bool {
    next.starts_line && next.text != "." && !CONTINUATIONS.contains(&previous.text)
}

fn read_statement(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: TagRole) {
    let code = reader.code;
    let builder = &mut reader.builder;
    let (rest, after_then) = split_once(tail(tokens), "then").unwrap_or((tail(tokens), &[]));
    match head(tokens) {
        "" => {}
        // The whole block is on one line.
        "if" | "unless" | "case" if last(tokens) == "end" => {
            if role != TagRole::Statement {
                builder.print(unknown(tokens));
            }
        }
        "if" => builder.open_if(BLOCK, code.expression(rest)),
        "unless" => builder.open_if(BLOCK, code.expression(rest).negated()),
        "elsif" => builder.branch(code.expression(rest)),
        "else" | "rescue" => builder.else_branch(),
        "case" if rest.is_empty() => builder.open_switch(BLOCK, Expression::Null),
        "case" => builder.open_switch(BLOCK, code.expression(rest)),
        "when" => {
            builder.case(code.arguments(rest));
            read_simple_statement(reader, after_then, role);
        }
        "begin" => builder.open_transparent(BLOCK),
        "def" => {
            let (parameters, _) = bracketed(tail(rest));
            builder
                .open(BLOCK, StatementKind::Define { name: head(rest).into(), parameters: code.arguments(parameters) });
        }
        "while" | "until" | "for" => {
            let names = split_once(rest, "in").map(|(names, _)| variable_names(names)).unwrap_or_default();
            builder.open(BLOCK, StatementKind::Loop { names, collection: unknown(rest) });
        }
        "end" | "}" => builder.close_innermost(),
        _ => match split_at_open_block(tokens) {
            Some((call, parameters)) => builder.open(BLOCK, block_of_call(code, call, parameters, role)),
            None => read_with_modifier(reader, tokens, role),
        },
    }
}

/// The tokens before and after the `do` or `{` of a block that stays open. Only `|parameters|` may follow it.
fn split_at_open_block<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let opener = tokens.iter().rposition(|token| matches!(token.text, "do" | "{"))?;
    let rest = &tokens[opener + 1..];
    let stays_open = rest.is_empty() || head(rest) == "|" && last(rest) == "|";
    if stays_open { Some((&tokens[..opener], rest)) } else { None }
}

/// What a call does with the block that follows it.
fn block_of_call(code: Code<'_>, call: &[Token<'_>], parameters: &[Token<'_>], role: TagRole) -> StatementKind {
    let meaning_of = |name: &str| code.vocabulary.statement(name);
    let is_loop = |pair: &[Token<'_>]| {
        matches!(pair[0].text, "." | "&.") && meaning_of(pair[1].text) == Some(SpecialStatement::Loop)
    };
    if let Some(dot) = call.windows(2).position(is_loop) {
        let mut names = variable_names(parameters);
        // A loop gives the entry to the last of its names, but `each_with_index` and `with_index` have it first.
        if call[dot..].iter().any(|token| token.text.ends_with("index")) {
            names.reverse();
        }
        return StatementKind::Loop { names, collection: code.expression(&call[..dot]) };
    }
    if head(tail(call)) == "=" {
        return StatementKind::Capture(head(call).into());
    }
    if meaning_of(head(call)) == Some(SpecialStatement::Transparent) {
        return StatementKind::If;
    }
    match code.expression(call) {
        Expression::Call(call)
            if call.kind == CallKind::Function && meaning_of(&call.name) == Some(SpecialStatement::Section) =>
        {
            let name = call.arguments.first().and_then(|first| first.value.literal());
            StatementKind::Section { name: name.cloned().unwrap_or_default(), appends: true }
        }
        _ if role == TagRole::Statement => StatementKind::UNKNOWN_WRAPPER,
        wrapper => StatementKind::Wrap(wrapper),
    }
}

/// A statement that may end with `if …` or `unless …`.
fn read_with_modifier(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: TagRole) {
    let Some(keyword) = find_outside_brackets(tokens, &["if", "unless", "case"]) else {
        read_simple_statement(reader, tokens, role);
        return;
    };
    let (statement, modifier) = tokens.split_at(keyword);
    // `name = if …` is no modifier. It opens a block, whose value is not followed.
    if last(statement) == "=" {
        reader.builder.forget(head(tokens));
        read_statement(reader, modifier, TagRole::Statement);
        return;
    }
    let condition = reader.code.expression(tail(modifier));
    reader.builder.open_if(BLOCK, if head(modifier) == "if" { condition } else { condition.negated() });
    read_simple_statement(reader, statement, role);
    reader.builder.close_innermost();
}

/// A statement that has no block and no modifier.
fn read_simple_statement(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: TagRole) {
    let [first, rest @ ..] = tokens else { return };
    let code = reader.code;
    let builder = &mut reader.builder;
    let assigned = || code.expression(tail(rest));
    match (first.text, head(rest)) {
        ("next" | "break", _) => builder.leave_turn(),
        ("return", _) => builder.add(StatementKind::Leave(Exit::File)),
        (name, "=") => builder.set(name, assigned()),
        (name, "||=") => builder.update(name, Helper::Or, assigned()),
        (name, "+=") => builder.update(name, Helper::Add, assigned()),
        _ if role == TagRole::Print => builder.print(code.expression(tokens)),
        _ if role == TagRole::PrintUnescaped => {
            builder.print(Expression::builtin(Helper::Unescaped, [code.expression(tokens)]));
        }
        // Such as `classes << "active"`.
        (name, _) if first.kind == TokenKind::Word => builder.forget(name),
        _ => {}
    }
}
