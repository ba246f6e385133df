//! The `{{ … }}` tags of Handlebars and Mustache. A sigil at the start of a tag says what it is for.

use std::ops::Range;

use super::code::Code;
use super::context_blocks::{CHAINED, close_chain, open_with};
use super::prefix::{operands, pipeline};
use super::reader::Reader;
use super::tokens::{Token, head, split_once, tail, unquoted_head, variable_names};
use crate::markup::known::helpers::{BlockHelper, Helper};
use crate::markup::template::expression::{CONTENT, Expression};
use crate::markup::template::statement::StatementKind;

#[derive(Clone, Copy)]
enum Sigil {
    /// Opens the block of a helper, or a section of Mustache.
    Block,
    /// Opens a block that runs if a value is false. Alone, it is `else`.
    Inverted,
    End,
    Partial,
    /// Opens a block that is handed to a partial, or in Mustache to a parent template.
    PartialBlock,
    /// Opens the definition of a partial: `{{#*inline "name"}}`.
    InlinePartial,
    /// In Mustache, opens a block that a child template may replace.
    Replaceable,
    Comment,
}

/// Longer sigils come before those that they start with.
const SIGILS: &[(&str, Sigil)] = &[
    ("#>", Sigil::PartialBlock),
    ("#*", Sigil::InlinePartial),
    ("#", Sigil::Block),
    ("^", Sigil::Inverted),
    ("/", Sigil::End),
    (">", Sigil::Partial),
    ("!", Sigil::Comment),
    ("<", Sigil::PartialBlock),
    ("$", Sigil::Replaceable),
];

pub(super) fn read(reader: &mut Reader<'_>, range: Range<usize>) {
    let code = reader.code;
    let content = code.text[range.clone()].trim_start();
    for &(text, sigil) in SIGILS {
        if let Some(rest) = content.strip_prefix(text) {
            read_after_sigil(reader, sigil, &code.tokens(range.end - rest.len()..range.end));
            return;
        }
    }
    let tokens = code.tokens(range);
    if head(&tokens) == "else" {
        reader.builder.else_branch();
        if tokens.len() > 1 {
            open_block(reader, CHAINED, tail(&tokens));
        }
    } else {
        reader.builder.print(pipeline(code, &tokens));
    }
}

fn read_after_sigil(reader: &mut Reader<'_>, sigil: Sigil, tokens: &[Token<'_>]) {
    let code = reader.code;
    let builder = &mut reader.builder;
    let name = head(tokens);
    match sigil {
        Sigil::Block => open_block(reader, name, tokens),
        Sigil::Inverted if name.is_empty() => builder.else_branch(),
        Sigil::Inverted => builder.open_if(name, pipeline(code, tokens).negated()),
        Sigil::End => close_chain(builder),
        Sigil::Partial if name == "@partial-block" => builder.print(Expression::Variable(CONTENT.into())),
        Sigil::Partial => builder.print(partial(code, tokens)),
        Sigil::PartialBlock => builder.open(name, StatementKind::Wrap(partial(code, tokens))),
        Sigil::InlinePartial => {
            builder.open(name, StatementKind::Define { name: unquoted_head(tail(tokens)), parameters: Vec::new() });
        }
        Sigil::Replaceable => builder.open(name, StatementKind::Block(name.into())),
        Sigil::Comment => {}
    }
}

/// The name of a partial needs no quotes. One in brackets is computed.
fn partial(code: Code<'_>, tokens: &[Token<'_>]) -> Expression {
    let mut arguments = operands(code, tokens);
    if let Some(name) = tokens.first()
        && name.text != "("
        && let Some(file) = arguments.first_mut()
    {
        file.value = Expression::Text(unquoted_head(tokens), name.range());
    }
    Expression::include(arguments)
}

/// Opens a block such as `each items as |item index|`.
fn open_block(reader: &mut Reader<'_>, label: &str, tokens: &[Token<'_>]) {
    let code = reader.code;
    let builder = &mut reader.builder;
    let name = head(tokens);
    let (argument_tokens, aliases) = split_once(tail(tokens), "as").unwrap_or((tail(tokens), &[]));
    let arguments = operands(code, argument_tokens);
    let first = arguments.first().map_or(Expression::Null, |first| first.value.clone());
    // A loop gives the entry to the last of its names.
    let mut names = variable_names(aliases);
    names.reverse();

    match code.vocabulary.block_helper(name) {
        Some(BlockHelper::If) if arguments.len() == 1 => builder.open_if(label, first),
        Some(BlockHelper::Unless) => builder.open_if(label, first.negated()),
        Some(BlockHelper::Each) => builder.open(label, StatementKind::Loop { names, collection: first }),
        Some(BlockHelper::With) => open_with(builder, label, first, names),
        Some(BlockHelper::IfEqual) => builder.open_if(label, Expression::builtin_with(Helper::Equal, arguments)),
        Some(BlockHelper::Extend) if first.literal().is_some() => {
            builder.add(StatementKind::Extends(first));
            builder.open_transparent(label);
        }
        Some(BlockHelper::Yield) if first.literal().is_some() => {
            builder.print(Expression::builtin(Helper::Section, [first.clone()]));
            builder.open_if(label, Expression::builtin(Helper::HasSection, [first]).negated());
        }
        Some(BlockHelper::Section) if first.literal().is_some() => {
            builder.open(label, StatementKind::Section { name: unquoted_head(argument_tokens), appends: true });
        }
        // A section of Mustache.
        _ if arguments.is_empty() => builder.open_if(label, pipeline(code, tokens)),
        Some(BlockHelper::If | BlockHelper::UnknownCondition) => {
            builder.open_if(label, Expression::opaque_tag(name, arguments));
        }
        Some(BlockHelper::Extend | BlockHelper::Yield | BlockHelper::Section) | None => {
            builder.open(label, StatementKind::UNKNOWN_WRAPPER)
        }
    }
}
