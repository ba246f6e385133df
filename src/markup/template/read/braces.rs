//! Statements of PHP and of EJS, whose blocks may open in one tag and close in another.
//!
//! So a tag is not parsed as a whole. Each `if (…) {` opens a block in the builder, and each `}` closes one.

use std::ops::Range;

use super::builder::Builder;
use super::code::{Code, unknown};
use super::reader::Reader;
use super::tokens::{Token, TokenKind, bracketed, find_outside_brackets, head, split_once, tail, variable_names};
use crate::markup::known::helpers::{Helper, SpecialStatement};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, Expression, Include, RESULT};
use crate::markup::template::statement::{Exit, StatementKind};

/// The label of a block in braces.
const BRACED: &str = "{";
/// The label of a block in PHP's other syntax, from `:` to `endif` or the like.
const COLON: &str = ":";
/// The label of a block that is one statement without braces.
const SINGLE: &str = ";";

/// How many tokens are searched for the end of a statement's place.
const MAX_PLACE_TOKENS: usize = 64;

type Tokens<'t> = &'t [Token<'t>];

pub(super) fn read(reader: &mut Reader<'_>, range: Range<usize>) {
    let tokens = reader.code.tokens(range);
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first()
        && !reader.builder.is_too_deep
    {
        // One tag may hold a whole program, so each statement gets a place of its own.
        let nearby = &rest[..rest.len().min(MAX_PLACE_TOKENS)];
        let end = find_outside_brackets(nearby, &[";", "{"]).unwrap_or(0);
        reader.builder.current_tag = first.start..rest[end].end();
        rest = read_statement(reader.code, &mut reader.builder, rest);
    }
    reader.builder.close_while(SINGLE);
}

/// What the brackets of `foreach`, `for` or `while` come to.
pub(super) fn loop_of(code: Code<'_>, header: &[Token<'_>]) -> StatementKind {
    if let Some((collection, names)) = split_once(header, "as") {
        return StatementKind::Loop { names: variable_names(names), collection: code.expression(collection) };
    }
    if let Some((names, collection)) = split_once(header, "of") {
        return StatementKind::Loop { names: variable_names(names), collection: code.expression(collection) };
    }
    let counters_end = find_outside_brackets(header, &["=", "in"]).unwrap_or(0);
    StatementKind::Loop { names: variable_names(&header[..counters_end]), collection: unknown(header) }
}

/// Reads at least one token, and gives the rest.
fn read_statement<'t>(code: Code<'_>, builder: &mut Builder<'_>, tokens: Tokens<'t>) -> Tokens<'t> {
    let keyword = head(tokens);
    let rest = tail(tokens);
    match keyword {
        "if" | "foreach" | "for" | "while" | "switch" | "catch" => {
            let (header, after_header) = bracketed(rest);
            let (label, content) = block_start(after_header);
            match keyword {
                "if" => builder.open_if(label, code.expression(header)),
                "catch" => builder.open_if(label, unknown(header)),
                "switch" => builder.open_switch(label, code.expression(header)),
                _ => builder.open(label, loop_of(code, header)),
            }
            content
        }
        "elseif" => read_else_if(code, builder, rest),
        "else" if head(rest) == "if" => read_else_if(code, builder, tail(rest)),
        "else" => continue_if(builder, Expression::Bool(true), rest),
        // Those of an enum end in a semicolon.
        "case" | "default" if builder.is_in_switch() => {
            let (value, content) = split_once(rest, ":").unwrap_or((rest, &[]));
            if keyword == "case" {
                builder.case_with_fallthrough(code.arguments(value));
            } else {
                builder.else_branch();
            }
            content
        }
        "{" => {
            builder.open_transparent(BRACED);
            rest
        }
        "}" => {
            close_block(builder, BRACED);
            rest
        }
        "endif" | "endforeach" | "endfor" | "endwhile" | "endswitch" => {
            close_block(builder, COLON);
            rest
        }
        ";" => {
            builder.close_while(SINGLE);
            rest
        }
        "function" | "class" | "trait" | "interface" | "enum" | "namespace" if head(rest) != "(" => {
            read_declaration(code, builder, keyword, rest)
        }
        "public" | "private" | "protected" | "static" if head(rest) == "function" && head(tail(rest)) != "(" => {
            read_declaration(code, builder, METHOD, tail(rest))
        }
        // What is left of a call after the body of its callback.
        ")" | "]" | "," => rest,
        // Words that change nothing about what follows them.
        "try" | "finally" | "do" | "const" | "let" | "var" | "async" => rest,
        "public" | "private" | "protected" | "static" | "final" | "abstract" => rest,
        _ => read_expression_statement(code, builder, tokens),
    }
}

/// The label of the block that starts here, and the tokens from its content on.
fn block_start(tokens: Tokens<'_>) -> (&'static str, Tokens<'_>) {
    match head(tokens) {
        "{" => (BRACED, tail(tokens)),
        ":" => (COLON, tail(tokens)),
        _ => (SINGLE, tokens),
    }
}

fn close_block(builder: &mut Builder<'_>, label: &str) {
    builder.close_while(SINGLE);
    builder.close(label);
    // The block may itself have been the one statement of another.
    builder.close_while(SINGLE);
}

/// `tokens` start with the condition's brackets.
fn read_else_if<'t>(code: Code<'_>, builder: &mut Builder<'_>, tokens: Tokens<'t>) -> Tokens<'t> {
    let (condition, block) = bracketed(tokens);
    continue_if(builder, code.expression(condition), block)
}

/// Starts a further branch of an `if`, and gives the tokens from its content on.
fn continue_if<'t>(builder: &mut Builder<'_>, condition: Expression, block: Tokens<'t>) -> Tokens<'t> {
    let (label, content) = block_start(block);
    if label == COLON {
        builder.branch(condition);
    } else {
        builder.reopen_if(label, condition);
    }
    content
}

/// A named function, or a class or the like, whose braces may hold functions.
/// Stands for the keywords that start a method.
const METHOD: &str = "method";

fn read_declaration<'t>(code: Code<'_>, builder: &mut Builder<'_>, keyword: &str, rest: Tokens<'t>) -> Tokens<'t> {
    let (header, body) = rest.split_at(find_outside_brackets(rest, &["{", ";"]).unwrap_or(rest.len()));
    if head(body) == "{" {
        if keyword == "function" {
            builder.open(BRACED, function(code, head(header), header));
        } else if keyword == METHOD {
            // A call by the bare name is one of a global function, as in a method `view` that calls Laravel's `view()`.
            builder.open(BRACED, function(code, &format!("::{}", head(header)), header));
        } else {
            builder.open_transparent(BRACED);
        }
    }
    tail(body)
}

/// `header` is `name(parameters)`.
fn function(code: Code<'_>, name: &str, header: &[Token<'_>]) -> StatementKind {
    let (list, _return_type) = bracketed(tail(header));
    let mut parameters = Vec::new();
    for parameter in list.split(|token| token.text == ",") {
        let (type_and_name, default) = match split_once(parameter, "=") {
            Some((before, value)) => (before, code.expression(value)),
            None => (parameter, Expression::Null),
        };
        if let Some(name) = type_and_name.last() {
            parameters.push(Argument::named(name.text, default));
        }
    }
    StatementKind::Define { name: name.into(), parameters }
}

/// Reads up to the end of the statement, or into a callback whose body goes on after this tag.
fn read_expression_statement<'t>(code: Code<'_>, builder: &mut Builder<'_>, tokens: Tokens<'t>) -> Tokens<'t> {
    let mut open_brackets = Vec::new();
    let mut end = tokens.len();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && open_brackets.is_empty() && ends_statement(&tokens[index - 1], token, code.dialect) {
            end = index;
            break;
        }
        if token.opens_bracket() {
            open_brackets.push(index);
        } else if token.closes_bracket() {
            open_brackets.pop();
        }
    }
    if let Some(brace) = open_brackets.into_iter().find(|&index| tokens[index].text == "{") {
        builder.open(BRACED, callback(code, &tokens[..brace]));
        return &tokens[brace + 1..];
    }
    read_simple_statement(code, builder, &tokens[..end]);
    builder.close_while(SINGLE);
    &tokens[end..]
}

/// Whether a statement ends between two tokens. JavaScript needs no semicolon before a line that starts with a word.
fn ends_statement(previous: &Token<'_>, next: &Token<'_>, dialect: TemplateDialect) -> bool {
    if matches!(next.text, ";" | "}") {
        return true;
    }
    let follows_value = previous.kind != TokenKind::Sign || previous.closes_bracket();
    dialect == TemplateDialect::Ejs && follows_value && next.starts_line && next.kind == TokenKind::Word
}

/// The block of a function that is handed to a call. `header` is such as `items.forEach((item, index) =>`.
fn callback(code: Code<'_>, header: &[Token<'_>]) -> StatementKind {
    let is_loop = |pair: &[Token<'_>]| {
        matches!(pair[0].text, "." | "?.") && code.vocabulary.statement(pair[1].text) == Some(SpecialStatement::Loop)
    };
    let Some(dot) = header.windows(2).position(is_loop) else { return StatementKind::UNKNOWN_WRAPPER };
    let mut names = variable_names(&header[dot + 2..]);
    names.retain(|name| name != "function");
    // A loop gives the entry to the last of its names.
    names.reverse();
    StatementKind::Loop { names, collection: code.expression(&header[..dot]) }
}

/// A whole statement that has no block.
fn read_simple_statement(code: Code<'_>, builder: &mut Builder<'_>, tokens: &[Token<'_>]) {
    // PHP's `@` only silences errors.
    let tokens = if head(tokens) == "@" { tail(tokens) } else { tokens };
    let word = head(tokens);
    let rest = tail(tokens);
    let assigned = || code.expression(tail(rest));
    match (word, head(rest)) {
        ("echo" | "print", _) => builder.print(Expression::builtin_with(Helper::Concat, code.arguments(rest))),
        ("include" | "include_once" | "require" | "require_once", _) => builder.print(include(code, word, rest)),
        ("break", _) => builder.leave_loop_or_switch(),
        ("continue", _) => builder.leave_turn(),
        ("exit" | "die", _) => builder.add(StatementKind::Leave(Exit::Page)),
        // In a callback of `forEach`, this is `continue`.
        ("return", "") if code.dialect == TemplateDialect::Ejs => builder.leave_turn(),
        ("return", _) => {
            builder.set(RESULT, if rest.is_empty() { Expression::Null } else { code.expression(rest) });
            builder.add(StatementKind::Leave(Exit::File));
        }
        ("global" | "unset" | "list" | "[" | "++" | "--", _) => {
            for name in variable_names(rest) {
                builder.forget(&name);
            }
        }
        (_, "=") => builder.set(word, assigned()),
        (_, ".=") => builder.update(word, Helper::Concat, assigned()),
        (_, "+=") => builder.update(word, Helper::Add, assigned()),
        (_, "??=" | "||=") => builder.update(word, Helper::Default, assigned()),
        (_, "(") => match code.vocabulary.statement(word) {
            Some(SpecialStatement::Layout) => builder.add(StatementKind::Extends(code.expression(rest))),
            Some(SpecialStatement::ChangesArgument) => {
                builder.add(StatementKind::Run(code.expression(tokens)));
                builder.forget(head(tail(rest)));
            }
            _ => builder.add(StatementKind::Run(code.expression(tokens))),
        },
        // Such as `$list[] = 1` or `list.push(1)`.
        _ => builder.forget(word),
    }
}

fn include(code: Code<'_>, keyword: &str, tokens: &[Token<'_>]) -> Expression {
    let file = match (tokens.first(), tokens.last()) {
        // Before version 3, EJS had `include parts/note`, without quotes.
        (Some(first), Some(last)) if code.dialect == TemplateDialect::Ejs && first.text != "(" => {
            code.literal(first.start..last.end())
        }
        _ => code.expression(tokens),
    };
    let arguments = vec![Argument::positional(file)];
    Expression::Include(Include { arguments, is_isolated: false, is_once: keyword.ends_with("_once") })
}
