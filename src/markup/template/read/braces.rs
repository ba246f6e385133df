//! Statements of PHP and of EJS, whose blocks may open in one tag and close in another.

use std::ops::Range;

use super::Reader;
use super::infix::{Code, unknown};
use super::tokens::{Class, Token, bracketed, find_outside, head, split_at, tail, variable_names};
use crate::markup::template::dialect::{Dialect, is_among};
use crate::markup::template::tree::{Argument, Exit, Expr, INCLUDE, Kind, RESULT};

/// The tags of blocks in braces, of those from `:` to `end…`, and of those that are one statement.
const BRACE: &str = "{";
const COLON: &str = ":";
const SINGLE: &str = ";";

type Tokens<'t> = &'t [Token<'t>];

pub(super) fn read(reader: &mut Reader<'_>, inner: Range<usize>) {
    let tokens = reader.tokens(inner);
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first()
        && !reader.builder.is_too_deep
    {
        let length = find_outside(&rest[..rest.len().min(64)], &[";", "{"]).unwrap_or(0);
        reader.builder.at = first.start..rest[length].end();
        rest = statement(reader, rest);
    }
    close_singles(reader);
}

fn close_singles(reader: &mut Reader<'_>) {
    while reader.builder.innermost() == SINGLE {
        reader.builder.close_innermost();
    }
}

/// The tag of the block that starts here, and its content.
fn block(tokens: Tokens<'_>) -> (&'static str, Tokens<'_>) {
    match head(tokens) {
        "{" => (BRACE, tail(tokens)),
        ":" => (COLON, tail(tokens)),
        _ => (SINGLE, tokens),
    }
}

/// What the brackets of `foreach` or `for` come to.
pub(super) fn loop_of(code: Code<'_>, header: &[Token<'_>]) -> Kind {
    if let Some((items, names)) = split_at(header, &["as"]) {
        Kind::Loop(variable_names(names), code.expression(items))
    } else if let Some((names, items)) = split_at(header, &["of"]) {
        Kind::Loop(variable_names(names), code.expression(items))
    } else {
        let counter = split_at(header, &["=", "in"]).map(|(names, _)| variable_names(names));
        Kind::Loop(counter.unwrap_or_default(), unknown(header))
    }
}

/// Reads at least one token, and gives the rest.
fn statement<'t>(reader: &mut Reader<'_>, tokens: Tokens<'t>) -> Tokens<'t> {
    let (code, builder) = (reader.code, &mut reader.builder);
    let (word, rest) = (head(tokens), tail(tokens));
    match word {
        "if" | "foreach" | "for" | "while" | "switch" | "catch" => {
            let (header, after) = bracketed(rest);
            let (tag, content) = block(after);
            match word {
                "if" => builder.open_if(tag, Kind::If, code.expression(header)),
                "catch" => builder.open_if(tag, Kind::If, unknown(header)),
                "switch" => builder.open_switch(tag, code.expression(header)),
                _ => builder.open(tag, loop_of(code, header)),
            }
            content
        }
        "else" | "elseif" => {
            let (condition, after) = if word == "elseif" || head(rest) == "if" {
                let (header, after) = bracketed(if word == "else" { tail(rest) } else { rest });
                (code.expression(header), after)
            } else {
                (Expr::Bool(true), rest)
            };
            let (tag, content) = block(after);
            if tag == COLON {
                builder.arm(condition)
            } else {
                builder.reopen(tag, condition)
            }
            content
        }
        "case" | "default" => {
            let (value, content) = split_at(rest, &[":"]).unwrap_or((rest, &[]));
            if word == "case" {
                builder.case(code.arguments(value), true)
            } else {
                builder.arm(Expr::Bool(true))
            }
            content
        }
        "}" | "endif" | "endforeach" | "endfor" | "endwhile" | "endswitch" => {
            close_singles(reader);
            reader.builder.close(if word == "}" { BRACE } else { COLON });
            close_singles(reader);
            rest
        }
        "{" => {
            builder.open(BRACE, Kind::If);
            rest
        }
        "function" | "class" | "trait" | "interface" | "enum" | "namespace" if head(rest) != "(" => {
            let end = find_outside(rest, &["{", ";"]).unwrap_or(rest.len());
            if head(&rest[end..]) == "{" {
                let kind = if word == "function" { function(code, &rest[..end]) } else { Kind::If };
                builder.open(BRACE, kind);
            }
            tail(&rest[end..])
        }
        ";" => {
            close_singles(reader);
            rest
        }
        _ if is_among(
            word,
            ") ] , try finally do public private protected static final abstract const let var async",
        ) =>
        {
            rest
        }
        _ => expression_statement(reader, tokens),
    }
}

fn function(code: Code<'_>, header: &[Token<'_>]) -> Kind {
    let parameter = |tokens: &[Token<'_>]| {
        let (names, default) =
            split_at(tokens, &["="]).map_or((tokens, Expr::Null), |(names, value)| (names, code.expression(value)));
        Some(Argument::named(names.last()?.text, default))
    };
    let parameters = bracketed(tail(header)).0.split(|token| token.text == ",").filter_map(parameter).collect();
    Kind::Define(head(header).into(), parameters)
}

fn expression_statement<'t>(reader: &mut Reader<'_>, tokens: Tokens<'t>) -> Tokens<'t> {
    let ends_at_lines = reader.code.dialect == Dialect::Ejs;
    let (mut brackets, mut end) = (Vec::new(), tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let follows_value = at > 0 && (tokens[at - 1].class != Class::Sign || tokens[at - 1].nesting() < 0);
        let starts_next = ends_at_lines && token.starts_line && token.class == Class::Word && follows_value;
        if at > 0 && brackets.is_empty() && (matches!(token.text, ";" | "}") || starts_next) {
            end = at;
            break;
        }
        match token.nesting() {
            1 => brackets.push(at),
            -1 => brackets.truncate(brackets.len().saturating_sub(1)),
            _ => {}
        }
    }
    if let Some(brace) = brackets.into_iter().find(|&at| tokens[at].text == "{") {
        open_callback(reader, &tokens[..brace]);
        return &tokens[brace + 1..];
    }
    simple(reader, &tokens[..end]);
    close_singles(reader);
    &tokens[end..]
}

/// A function whose body goes on after this tag, as in `items.forEach(item => {`.
fn open_callback(reader: &mut Reader<'_>, header: &[Token<'_>]) {
    let is_loop = |pair: &[Token<'_>]| matches!(pair[0].text, "." | "?.") && is_among(pair[1].text, "forEach map each");
    let kind = match header.windows(2).position(is_loop) {
        Some(dot) => {
            let mut names = variable_names(&header[dot + 2..]);
            names.retain(|name| name != "function");
            names.reverse();
            Kind::Loop(names, reader.code.expression(&header[..dot]))
        }
        None => Kind::Wrap(Expr::Null),
    };
    reader.builder.open(BRACE, kind);
}

fn simple(reader: &mut Reader<'_>, tokens: &[Token<'_>]) {
    let (code, builder) = (reader.code, &mut reader.builder);
    let tokens = if head(tokens) == "@" { tail(tokens) } else { tokens };
    let (word, rest) = (head(tokens), tail(tokens));
    let updated = |operator: &str| {
        Kind::Set(word.into(), Expr::call(operator, [Expr::Name(word.into()), code.expression(tail(rest))]))
    };
    match (word, head(rest)) {
        ("echo" | "print", _) => {
            builder.print(Expr::Call("~".into(), code.arguments(rest)));
        }
        ("include" | "include_once" | "require" | "require_once", _) => {
            let file = match (rest.first(), rest.last()) {
                // Old EJS has no quotes around the name.
                (Some(first), Some(last)) if code.dialect == Dialect::Ejs && first.text != "(" => {
                    Expr::Text(code.text[first.start..last.end()].into(), first.start..last.end())
                }
                _ => code.expression(rest),
            };
            let mut arguments = vec![Argument::plain(file)];
            arguments.extend(word.ends_with("_once").then(|| Argument::named("#once", Expr::Bool(true))));
            builder.print(Expr::Call(INCLUDE.into(), arguments));
        }
        ("layout", "(") => builder.add(Kind::Extends(code.expression(rest))),
        ("break" | "continue", _) => builder.leave_turn(word == "break"),
        ("exit" | "die", _) => builder.add(Kind::Leave(Exit::Page)),
        ("return", "") if code.dialect == Dialect::Ejs => builder.leave_turn(false),
        ("return", _) => {
            builder.add(Kind::Set(RESULT.into(), if rest.is_empty() { Expr::Null } else { code.expression(rest) }));
            builder.add(Kind::Leave(Exit::File));
        }
        ("global" | "unset" | "list" | "[" | "++" | "--", _) => {
            variable_names(rest).iter().for_each(|name| builder.forget(name))
        }
        (_, "=") => builder.add(Kind::Set(word.into(), code.expression(tail(rest)))),
        (_, ".=") => builder.add(updated("~")),
        (_, "+=") => builder.add(updated("+")),
        (_, "??=" | "||=") => builder.add(updated("default")),
        (_, "(") => {
            builder.add(Kind::Run(code.expression(tokens)));
            if word.starts_with("array_") {
                builder.forget(head(tail(rest)));
            }
        }
        _ => builder.forget(word),
    }
}
