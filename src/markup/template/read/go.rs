//! The `{{ actions }}` of Go's templates, which hold statements as well as output.

use std::ops::Range;

use super::context_blocks::{CHAINED, close_chain, open_with};
use super::prefix::{operands, pipeline};
use super::reader::Reader;
use super::tokens::{Token, head, split_once, tail, unquoted_head, variable_names};
use crate::markup::known::helpers::SpecialStatement;
use crate::markup::template::expression::{Expression, RESULT};
use crate::markup::template::statement::{Exit, StatementKind};

pub(super) fn read(reader: &mut Reader<'_>, range: Range<usize>) {
    let code = reader.code;
    let builder = &mut reader.builder;
    let tokens = code.tokens(range);
    let word = head(&tokens);
    let rest = tail(&tokens);
    match word {
        "" => {}
        "if" | "with" | "range" => open_block(reader, word, &tokens),
        "else" => read_else(reader, rest),
        "end" => close_chain(builder),
        "break" | "continue" => builder.leave_turn(),
        "return" => {
            builder.set(RESULT, pipeline(code, rest));
            builder.add(StatementKind::Leave(Exit::File));
        }
        "define" => builder.open(word, StatementKind::Define { name: unquoted_head(rest), parameters: Vec::new() }),
        "block" => builder.open(word, StatementKind::Block(unquoted_head(rest))),
        "template" => builder.print(Expression::isolated_include(operands(code, rest))),
        _ if head(rest) == ":=" => builder.declare(word, pipeline(code, tail(rest))),
        _ if head(rest) == "=" => builder.set(word, pipeline(code, tail(rest))),
        _ if code.vocabulary.statement(word) == Some(SpecialStatement::Silent) => {}
        _ => builder.print(pipeline(code, &tokens)),
    }
}

/// `rest` is what follows the `else`.
fn read_else(reader: &mut Reader<'_>, rest: &[Token<'_>]) {
    let sets_variable = split_once(rest, ":=").is_some();
    if head(rest) == "if" && !sets_variable {
        reader.builder.branch(pipeline(reader.code, tail(rest)));
        return;
    }
    reader.builder.else_branch();
    if !rest.is_empty() {
        open_block(reader, CHAINED, rest);
    }
}

/// Opens an `if`, a `with` or a `range`, each of which may set variables: `range $index, $item := .Items`.
fn open_block(reader: &mut Reader<'_>, label: &str, tokens: &[Token<'_>]) {
    let (targets, source) = split_once(tail(tokens), ":=").unwrap_or((&[], tail(tokens)));
    let names = variable_names(targets);
    let value = pipeline(reader.code, source);
    let builder = &mut reader.builder;
    match head(tokens) {
        "range" => builder.open(label, StatementKind::Loop { names, collection: value }),
        "with" => open_with(builder, label, value, names),
        _ => {
            for name in names {
                builder.set(&name, value.clone());
            }
            builder.open_if(label, value);
        }
    }
}
