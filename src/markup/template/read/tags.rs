//! The `{% … %}` tags of Django, Jinja, Nunjucks, Twig and Liquid.

use std::ops::Range;

use smol_str::SmolStr;

use super::code::{Code, unknown};
use super::reader::{Reader, ended_by};
use super::tokens::{Token, TokenKind, bracketed, head, last, split_once, tail, unquoted_head, variable_names};
use crate::markup::known::helpers::{Helper, Tag, jekyll};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{Argument, Expression, Include};
use crate::markup::template::statement::{MacroImport, StatementKind};
use crate::markup::template::text::{first_word, is_stylesheet_name};

pub(super) fn read(reader: &mut Reader<'_>, range: Range<usize>) {
    let content = reader.code.text[range.clone()].trim_start();
    let name = first_word(content);
    if reader.code.vocabulary.tag(name) == Some(Tag::Lines) {
        read_lines(reader, range.end - content.len() + name.len()..range.end);
    } else {
        read_statement(reader, range);
    }
}

/// The content of `{% liquid … %}`.
fn read_lines(reader: &mut Reader<'_>, range: Range<usize>) {
    let mut start = range.start;
    let mut is_in_comment = false;
    for line in reader.code.text[range].split_inclusive('\n') {
        match first_word(line.trim_start()) {
            "comment" => is_in_comment = true,
            "endcomment" => is_in_comment = false,
            _ if is_in_comment => {}
            _ => read_statement(reader, start..start + line.len()),
        }
        start += line.len();
    }
}

fn read_statement(reader: &mut Reader<'_>, range: Range<usize>) {
    let code = reader.code;
    let tokens = code.tokens(range);
    let [Token { kind: TokenKind::Word, text: name, .. }, rest @ ..] = tokens.as_slice() else { return };
    if let Some(ended) = ended_by(name) {
        read_end(reader, ended);
        return;
    }
    match code.vocabulary.tag(name) {
        Some(tag) => read_known_tag(reader, tag, name, rest),
        None => read_custom_tag(reader, name, rest),
    }
}

fn read_end(reader: &mut Reader<'_>, name: &str) {
    let builder = &mut reader.builder;
    if reader.code.vocabulary.tag(name) == Some(Tag::Style) {
        builder.print(builder.generated_text("</style>"));
    }
    builder.close(name);
}

/// `rest` is what follows the tag's name.
fn read_known_tag(reader: &mut Reader<'_>, tag: Tag, name: &str, rest: &[Token<'_>]) {
    let code = reader.code;
    let has_end_tag = reader.has_end_tag(name);
    let builder = &mut reader.builder;
    let equality = || Expression::builtin_with(Helper::Equal, code.arguments(rest));
    match tag {
        Tag::If => builder.open_if(name, code.expression(rest)),
        Tag::Unless => builder.open_if(name, code.expression(rest).negated()),
        Tag::IfChanged => builder.open_if(name, unknown(rest)),
        Tag::IfEqual => builder.open_if(name, equality()),
        Tag::IfNotEqual => builder.open_if(name, equality().negated()),
        Tag::ElseIf => builder.branch(code.expression(rest)),
        Tag::Else => builder.else_branch(),
        // `case` is a branch inside a `switch`, but in Liquid it opens the block, and `when` is the branch.
        Tag::Case if code.vocabulary.tag(builder.innermost_label()) == Some(Tag::Switch) => {
            builder.case(case_values(code, rest));
        }
        Tag::Switch | Tag::Case => builder.open_switch(name, code.expression(rest)),
        Tag::When => builder.case(case_values(code, rest)),
        Tag::For => builder.open(name, for_loop(code, rest)),
        Tag::LeaveTurn => builder.leave_turn(),

        Tag::Extends => match code.expression(rest) {
            Expression::Null => {}
            layout => builder.add(StatementKind::Extends(layout)),
        },
        Tag::Block => read_block(reader, name, rest),
        Tag::Embed => builder.open(name, StatementKind::Wrap(Expression::include(code.arguments(rest)))),
        Tag::Macro => {
            let (parameters, _) = bracketed(tail(rest));
            builder
                .open(name, StatementKind::Define { name: head(rest).into(), parameters: code.arguments(parameters) });
        }
        Tag::Call => {
            let (_caller_parameters, call) = bracketed(rest);
            builder.open(name, StatementKind::Wrap(code.expression(call)));
        }
        Tag::Import | Tag::FromImport => read_import(reader, tag, rest),

        Tag::Set => read_set(reader, name, rest),
        Tag::Capture => builder.open(name, StatementKind::Capture(unquoted_head(rest))),
        // `do classes.append(…)` changes its first variable in a way that is not followed.
        Tag::Do => builder.forget(head(rest)),
        Tag::With => builder.open(name, StatementKind::With(with_variables(code, rest))),
        Tag::Echo => builder.print(code.expression(rest)),

        Tag::Raw => {
            let content = skip_block(reader, name);
            reader.builder.text(content);
        }
        Tag::Highlight => {
            skip_block(reader, name);
            reader.builder.print(Expression::unknown_markup());
        }
        // Shopify's `stylesheet 'scss'` holds no plain CSS.
        Tag::Style if !rest.is_empty() => {
            skip_block(reader, name);
        }
        Tag::Form => {
            let form = Expression::builtin_with(Helper::Element("form"), code.arguments(rest));
            builder.open(name, StatementKind::Wrap(form));
        }
        Tag::SectionGroup => {
            let sections = builder.placed_templates(&format!("{}.json", unquoted_head(rest)));
            builder.print(sections);
        }
        Tag::Style => {
            builder.print(builder.generated_text("<style>"));
            builder.open_transparent(name);
        }
        Tag::Translate if has_end_tag && !starts_with_string(rest) => builder.open_transparent(name),
        Tag::Translate => read_single_tag(reader, Some(tag), name, rest),
        Tag::Transparent if has_end_tag => builder.open_transparent(name),
        Tag::Hidden if has_end_tag => {
            skip_block(reader, name);
        }

        // The known tags below take no end tag. If there is one, the application has its own tag of that name.
        _ if has_end_tag => builder.open(name, StatementKind::UNKNOWN_WRAPPER),
        Tag::Include | Tag::IsolatedInclude => builder.print(include(code, tag, rest)),
        Tag::Silent => {}
        Tag::UnknownText | Tag::Function | Tag::Helper(_) | Tag::Transparent | Tag::Hidden | Tag::Lines => {
            read_single_tag(reader, Some(tag), name, rest);
        }
    }
}

fn read_custom_tag(reader: &mut Reader<'_>, name: &str, rest: &[Token<'_>]) {
    if reader.has_end_tag(name) {
        reader.builder.open(name, StatementKind::UNKNOWN_WRAPPER);
    } else {
        read_single_tag(reader, None, name, rest);
    }
}

/// A tag that prints its result, or with `as name` at its end sets a variable to it.
fn read_single_tag(reader: &mut Reader<'_>, tag: Option<Tag>, name: &str, rest: &[Token<'_>]) {
    let code = reader.code;
    let (operands, target) = match split_once(rest, "as") {
        Some((operands, target)) => (operands, Some(head(target))),
        None => (rest, None),
    };
    let mut arguments = code.arguments(operands);
    let is_text = target.is_some() || matches!(tag, Some(Tag::UnknownText | Tag::Translate));
    let value = match tag {
        Some(Tag::Function) => code.function(name, arguments),
        Some(Tag::Helper(helper)) => Expression::builtin_with(helper, arguments),
        None if target.is_none() && arguments.iter().any(names_stylesheet) => Expression::opaque_tag(name, arguments),
        _ if is_text => {
            // Only the first is sure to be an expression. A custom tag may have words of its own after it.
            arguments.truncate(1);
            Expression::opaque_tag(name, arguments)
        }
        None => reader.builder.placed_templates(name),
        _ => Expression::unknown_markup(),
    };
    match target {
        Some(target) => reader.builder.set(target, value),
        None => reader.builder.print(value),
    }
}

fn names_stylesheet(argument: &Argument) -> bool {
    argument.value.literal().is_some_and(|text| is_stylesheet_name(text))
}

fn starts_with_string(tokens: &[Token<'_>]) -> bool {
    tokens.first().is_some_and(|token| token.kind == TokenKind::String)
}

/// The values of `when 1, 2` or `when 1 or 2`.
fn case_values(code: Code<'_>, tokens: &[Token<'_>]) -> Vec<Argument> {
    let values: Vec<_> = tokens.iter().copied().filter(|token| token.text != "or").collect();
    code.arguments(&values)
}

/// `for names in collection`. What may follow, such as `if visible` or `limit: 3`, is passed over.
fn for_loop(code: Code<'_>, tokens: &[Token<'_>]) -> StatementKind {
    let (names, source) = split_once(tokens, "in").unwrap_or((&[], tokens));
    let source = split_once(source, "if").map_or(source, |(source, _condition)| source);
    let collection = match code.arguments(source).into_iter().next() {
        Some(first) => first.value,
        None => unknown(tokens),
    };
    StatementKind::Loop { names: variable_names(names), collection }
}

/// The variables of `with a=1 b=2`, or of Django's older `with value as name`.
fn with_variables(code: Code<'_>, tokens: &[Token<'_>]) -> Vec<Argument> {
    match split_once(tokens, "as") {
        Some((value, target)) => vec![Argument::named(head(target), code.expression(value))],
        None => code.arguments(tokens),
    }
}

fn read_set(reader: &mut Reader<'_>, label: &str, rest: &[Token<'_>]) {
    let builder = &mut reader.builder;
    match split_once(rest, "=") {
        Some(([target], value)) => builder.declare(target.text, reader.code.expression(value)),
        Some((targets, _)) => {
            for target in variable_names(targets) {
                builder.forget(&target);
            }
        }
        None => builder.open(label, StatementKind::Capture(head(rest).into())),
    }
}

fn read_block(reader: &mut Reader<'_>, label: &str, rest: &[Token<'_>]) {
    let (name, after_name) = split_at_space(rest);
    reader.builder.open(label, StatementKind::Block(joined(name)));
    // Jinja has two modifiers here. Anything else is Twig's short form, which has its content in the tag.
    if !matches!(head(after_name), "" | "scoped" | "required") {
        reader.builder.print(reader.code.expression(after_name));
        reader.builder.close_innermost();
    }
}

/// `import "file" as alias`, or `from "file" import name, other as alias`.
fn read_import(reader: &mut Reader<'_>, tag: Tag, rest: &[Token<'_>]) {
    let file = unquoted_head(rest);
    let list = if tag == Tag::FromImport { tail(tail(rest)) } else { rest };
    for entry in list.split(|token| token.text == ",") {
        let alias = split_once(entry, "as").map_or(head(entry), |(_, alias)| head(alias));
        let name = if tag == Tag::FromImport { Some(head(entry).into()) } else { None };
        reader.builder.parsed.imports.push(MacroImport { file: file.clone(), alias: alias.into(), name });
    }
}

fn include(code: Code<'_>, tag: Tag, tokens: &[Token<'_>]) -> Expression {
    let mut arguments = match split_at_space(tokens) {
        // Jekyll's `include note.html kind="tip"` has no quotes around the name, and the file reads `include.kind`.
        (name @ [first, .., end], rest) if code.dialect == TemplateDialect::Liquid && first.kind == TokenKind::Word => {
            let mut arguments = code.arguments(rest);
            arguments.push(Argument::named(jekyll::INCLUDE_VARIABLE, Expression::List(arguments.clone())));
            arguments.insert(0, Argument::positional(Expression::Text(joined(name), first.start..end.end())));
            arguments
        }
        _ => code.arguments(tokens),
    };
    if last(tokens) == "only" {
        let is_keyword = |argument: &Argument| {
            argument.name.is_none()
                && matches!(&argument.value, Expression::Variable(word) if word == "with" || word == "only")
        };
        arguments.retain(|argument| !is_keyword(argument));
    }
    let is_isolated = tag == Tag::IsolatedInclude || last(tokens) == "only";
    Expression::Include(Include { arguments, is_isolated, is_once: false })
}

/// The tokens before the first space or comma, such as those of `side-bar.html`, and the rest.
fn split_at_space<'t, 'a>(tokens: &'t [Token<'a>]) -> (&'t [Token<'a>], &'t [Token<'a>]) {
    let is_joined = |pair: &&[Token<'_>]| pair[0].end() == pair[1].start && pair[1].text != ",";
    let joints = tokens.windows(2).take_while(is_joined).count();
    tokens.split_at(tokens.len().min(joints + 1))
}

fn joined(tokens: &[Token<'_>]) -> SmolStr {
    tokens.iter().map(|token| token.text).collect()
}

/// Moves past the end of a block whose content has no tags, and gives that content.
fn skip_block(reader: &mut Reader<'_>, name: &str) -> Range<usize> {
    let text = reader.code.text;
    let start = reader.position;
    let is_end_tag = |&at: &usize| {
        let content = text[at + "{%".len()..].trim_start_matches(['-', '+', '~']).trim_start();
        first_word(content).strip_prefix("end") == Some(name)
    };
    let mut tags = text[start..].match_indices("{%").map(|(offset, _)| start + offset);
    let Some(end) = tags.find(is_end_tag) else {
        reader.builder.report(reader.builder.current_tag.clone(), format!("this `{name}` has no `end{name}`"));
        reader.position = text.len();
        return start..text.len();
    };
    reader.position = text[end..].find("%}").map_or(text.len(), |length| end + length + "%}".len());
    start..end
}
