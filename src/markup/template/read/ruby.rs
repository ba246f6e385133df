//! The Ruby in ERB's tags.

use std::ops::Range;

use super::Reader;
use super::infix::unknown;
use super::tokens::{Class, Token, bracketed, find_outside, head, split_at, tail, variable_names};
use crate::markup::template::dialect::{Role, is_among};
use crate::markup::template::tree::{Exit, Expr, Kind};

const LOOPS: &str = "each each_with_index each_pair each_slice each_value each_key map times upto with_index find_each";

pub(super) fn read(reader: &mut Reader<'_>, inner: Range<usize>, role: Role) {
    let tokens = reader.tokens(inner);
    let (mut start, mut depth) = (0, 0);
    for (at, token) in tokens.iter().enumerate() {
        let is_continued = at == 0 || is_among(tokens[at - 1].text, ", && || + ? : = . \\ and or") || token.text == ".";
        if depth <= 0 && (token.text == ";" || token.starts_line && !is_continued) {
            statement(reader, &tokens[start..at], role);
            start = at + usize::from(token.text == ";");
        }
        depth = (depth + token.nesting()).max(0);
    }
    statement(reader, &tokens[start..], role);
}

fn statement(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: Role) {
    let (code, builder) = (reader.code, &mut reader.builder);
    let (rest, then) = split_at(tail(tokens), &["then"]).unwrap_or((tail(tokens), &[]));
    match head(tokens) {
        "" => {}
        // All on one line.
        "if" | "unless" | "case" if tokens.last().is_some_and(|last| last.text == "end") => {
            if role != Role::Statement {
                builder.print(unknown(tokens));
            }
        }
        "if" => builder.open_if("do", Kind::If, code.expression(rest)),
        "unless" => builder.open_if("do", Kind::If, code.expression(rest).negated()),
        "elsif" => builder.arm(code.expression(rest)),
        "else" | "rescue" => builder.arm(Expr::Bool(true)),
        "case" => builder.open_switch("do", if rest.is_empty() { Expr::Null } else { code.expression(rest) }),
        "when" => {
            builder.case(code.arguments(rest), false);
            simple(reader, then, role);
        }
        "begin" => builder.open("do", Kind::If),
        "def" => builder.open("do", Kind::Define(head(rest).into(), code.arguments(bracketed(tail(rest)).0))),
        "while" | "until" | "for" => {
            let names = split_at(rest, &["in"]).map(|(names, _)| variable_names(names)).unwrap_or_default();
            builder.open("do", Kind::Loop(names, unknown(rest)));
        }
        "end" | "}" => builder.close_innermost(),
        _ => match block_start(tokens) {
            Some(at) => open_block(reader, &tokens[..at], &tokens[at + 1..], role),
            None => modified(reader, tokens, role),
        },
    }
}

/// The `do` or `{` of a block that stays open.
fn block_start(tokens: &[Token<'_>]) -> Option<usize> {
    let at = tokens.iter().rposition(|token| matches!(token.text, "do" | "{"))?;
    let rest = &tokens[at + 1..];
    (rest.is_empty() || head(rest) == "|" && rest.last().is_some_and(|last| last.text == "|")).then_some(at)
}

fn open_block(reader: &mut Reader<'_>, call: &[Token<'_>], parameters: &[Token<'_>], role: Role) {
    let (code, builder) = (reader.code, &mut reader.builder);
    let mut names = variable_names(parameters);
    let is_loop = |pair: &[Token<'_>]| matches!(pair[0].text, "." | "&.") && is_among(pair[1].text, LOOPS);
    if let Some(dot) = call.windows(2).position(is_loop) {
        if call[dot..].iter().any(|token| token.text.ends_with("index")) {
            names.reverse();
        }
        return builder.open("do", Kind::Loop(names, code.expression(&call[..dot])));
    }
    let kind = match (call, code.expression(call)) {
        ([name, sign, ..], _) if sign.text == "=" => Kind::Capture(name.text.into()),
        (_, Expr::Call(name, arguments)) if is_among(&name, "content_for provide") => {
            let name = arguments.first().and_then(|first| first.value.literal()).cloned().unwrap_or_default();
            Kind::Section { name, appends: true }
        }
        _ if head(call) == "cache" => Kind::If,
        _ if role == Role::Statement => Kind::Wrap(Expr::Null),
        (_, value) => Kind::Wrap(value),
    };
    builder.open("do", kind);
}

/// A statement that may end with `if` or `unless`.
fn modified(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: Role) {
    let Some(at) = find_outside(tokens, &["if", "unless", "case"]) else { return simple(reader, tokens, role) };
    if at > 0 && tokens[at - 1].text == "=" {
        reader.builder.forget(head(tokens));
        return statement(reader, &tokens[at..], Role::Statement);
    }
    let condition = reader.code.expression(&tokens[at + 1..]);
    reader.builder.open_if("do", Kind::If, if tokens[at].text == "if" { condition } else { condition.negated() });
    simple(reader, &tokens[..at], role);
    reader.builder.close_innermost();
}

fn simple(reader: &mut Reader<'_>, tokens: &[Token<'_>], role: Role) {
    let (code, builder) = (reader.code, &mut reader.builder);
    let (name, rest) = (head(tokens), tail(tokens));
    let updated = |operator: &str| {
        Kind::Set(name.into(), Expr::call(operator, [Expr::Name(name.into()), code.expression(tail(rest))]))
    };
    match (name, head(rest), role) {
        ("", ..) => {}
        ("next" | "break", ..) => builder.leave_turn(false),
        ("return", ..) => builder.add(Kind::Leave(Exit::File)),
        (_, "=", _) => builder.add(Kind::Set(name.into(), code.expression(tail(rest)))),
        (_, "||=", _) => builder.add(updated("or")),
        (_, "+=", _) => builder.add(updated("+")),
        (_, _, Role::Print) => builder.print(code.expression(tokens)),
        (_, _, Role::Markup) => builder.print(Expr::call("safe", [code.expression(tokens)])),
        _ if tokens[0].class == Class::Word => builder.forget(name),
        _ => {}
    }
}
