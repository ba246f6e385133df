//! The `{{ … }}` tags of Go and of Handlebars, which hold statements as well as output.

use std::ops::Range;

use smol_str::{SmolStr, format_smolstr};

use super::Reader;
use super::prefix::{operands, pipeline};
use super::tokens::{Token, head, split_at, tail, variable_names};
use crate::markup::template::dialect::is_among;
use crate::markup::template::tree::{Argument, CONTENT, CONTEXT, Exit, Expr, INCLUDE, Kind, RESULT, TEMPLATE};

/// The tag of a block that an `else` opened, and that ends with the block around it.
const CHAINED: &str = "else";

fn unquoted(tokens: &[Token<'_>]) -> SmolStr {
    head(tokens).trim_matches(['"', '\'', '`']).into()
}

fn close_chain(reader: &mut Reader<'_>) {
    while reader.builder.innermost() == CHAINED {
        reader.builder.close_innermost();
    }
    reader.builder.close_innermost();
}

/// Opens a block that runs if `value` is true, with that as its context.
fn open_with(reader: &mut Reader<'_>, tag: &str, value: Expr, mut names: Vec<SmolStr>) {
    names.push(CONTEXT.into());
    let variables = names.iter().map(|name| Argument::named(name, value.clone())).collect();
    reader.builder.open_if(tag, Kind::With(variables), value);
}

pub(super) fn read_go(reader: &mut Reader<'_>, inner: Range<usize>) {
    let tokens = reader.tokens(inner);
    let (code, name, rest) = (reader.code, head(&tokens), tail(&tokens));
    let builder = &mut reader.builder;
    match name {
        "" => {}
        "if" | "with" | "range" => open_go_block(reader, name, name, rest),
        "else" if head(rest) == "if" && split_at(rest, &[":="]).is_none() => builder.arm(pipeline(code, tail(rest))),
        "else" => {
            builder.arm(Expr::Bool(true));
            if !rest.is_empty() {
                open_go_block(reader, CHAINED, head(rest), tail(rest));
            }
        }
        "end" => close_chain(reader),
        "break" | "continue" => builder.leave_turn(false),
        "return" => {
            builder.add(Kind::Set(RESULT.into(), pipeline(code, rest)));
            builder.add(Kind::Leave(Exit::File));
        }
        "define" => builder.open(name, Kind::Define(unquoted(rest), Vec::new())),
        "block" => builder.open(name, Kind::Block(unquoted(rest))),
        "template" => builder.print(Expr::Call(TEMPLATE.into(), operands(code, rest))),
        "errorf" | "warnf" => {}
        _ if matches!(head(rest), ":=" | "=") => builder.add(Kind::Set(name.into(), pipeline(code, tail(rest)))),
        _ if is_among(name.rsplit('.').next().unwrap_or(name), "Set Add SetInMap Delete") => {}
        _ => builder.print(pipeline(code, &tokens)),
    }
}

fn open_go_block(reader: &mut Reader<'_>, tag: &str, name: &str, rest: &[Token<'_>]) {
    let (names, source) = split_at(rest, &[":="]).unwrap_or((&[], rest));
    let (names, value) = (variable_names(names), pipeline(reader.code, source));
    match name {
        "range" => reader.builder.open(tag, Kind::Loop(names, value)),
        "with" => open_with(reader, tag, value, names),
        _ => {
            for name in names {
                reader.builder.add(Kind::Set(name, value.clone()));
            }
            reader.builder.open_if(tag, Kind::If, value);
        }
    }
}

pub(super) fn read_handlebars(reader: &mut Reader<'_>, inner: Range<usize>) {
    let code = reader.code;
    let text = code.text[inner.clone()].trim_start();
    let sigil = ["#>", "#*", "#", "^", "/", ">", "!", "<", "$"].into_iter().find(|sigil| text.starts_with(*sigil));
    let tokens = reader.tokens(inner.end - text.len() + sigil.map_or(0, str::len)..inner.end);
    let (name, rest) = (head(&tokens), tail(&tokens));
    let builder = &mut reader.builder;
    match sigil {
        Some("/") => close_chain(reader),
        Some("#") => open_handlebars_block(reader, name, &tokens),
        Some("#*") => builder.open(name, Kind::Define(unquoted(rest), Vec::new())),
        Some("$") => builder.open(name, Kind::Block(name.into())),
        Some("^") if name.is_empty() => builder.arm(Expr::Bool(true)),
        Some("^") => builder.open_if(name, Kind::If, pipeline(code, &tokens).negated()),
        Some(">") if name == "@partial-block" => builder.print(Expr::Name(CONTENT.into())),
        Some(sigil @ (">" | "#>" | "<")) => {
            let mut arguments = operands(code, &tokens);
            if let (Some(first), Some(token)) = (arguments.first_mut(), tokens.first())
                && name != "("
            {
                first.value = Expr::Text(unquoted(&tokens), token.start..token.end());
            }
            let partial = Expr::Call(INCLUDE.into(), arguments);
            if sigil == ">" { builder.print(partial) } else { builder.open(name, Kind::Wrap(partial)) }
        }
        Some(_) => {}
        None if name == "else" => {
            builder.arm(Expr::Bool(true));
            if !rest.is_empty() {
                open_handlebars_block(reader, CHAINED, rest);
            }
        }
        None => builder.print(pipeline(code, &tokens)),
    }
}

fn open_handlebars_block(reader: &mut Reader<'_>, tag: &str, tokens: &[Token<'_>]) {
    let (code, name) = (reader.code, head(tokens));
    let (rest, aliases) = split_at(tail(tokens), &["as"]).unwrap_or((tail(tokens), &[]));
    let mut names = variable_names(aliases);
    names.reverse();
    let arguments = operands(code, rest);
    let first = arguments.first().map_or(Expr::Null, |first| first.value.clone());
    let builder = &mut reader.builder;
    match name {
        "if" if arguments.len() == 1 => builder.open_if(tag, Kind::If, first),
        "unless" => builder.open_if(tag, Kind::If, first.negated()),
        "each" | "foreach" => builder.open(tag, Kind::Loop(names, first)),
        "with" => open_with(reader, tag, first, names),
        "eq" | "ifEq" | "ifEquals" | "if_eq" | "equal" => {
            builder.open_if(tag, Kind::If, Expr::Call("==".into(), arguments))
        }
        "contentFor" => builder.open(tag, Kind::Section { name: unquoted(rest), appends: true }),
        // A Mustache section.
        _ if arguments.is_empty() => builder.open_if(tag, Kind::If, pipeline(code, tokens)),
        _ if name.starts_with("if") || is_among(name, "is has match compare unlessEq ne gt lt and or") => {
            builder.open_if(tag, Kind::If, Expr::Call(format_smolstr!("%{name}"), arguments));
        }
        _ => builder.open(tag, Kind::Wrap(Expr::Null)),
    }
}
