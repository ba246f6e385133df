//! The `{% … %}` tags of Django, Jinja, Nunjucks, Twig and Liquid.

use std::ops::Range;

use smol_str::{SmolStr, format_smolstr};

use super::Reader;
use super::infix::unknown;
use super::tokens::{Class, Token, bracketed, head, split_at, tail, variable_names};
use crate::markup::template::dialect::{Dialect, first_word, is_among};
use crate::markup::template::tree::{Argument, Expr, INCLUDE, Import, Kind, RENDER};

const SILENT: &str = "load csrf_token debug resetcycle plural pluralize flush deprecated trans_default_domain \
    form_theme increment decrement seo feed_meta";
const TEXT: &str = "trans translate t url now widthratio lorem templatetag link post_url querystring get_static_prefix \
    get_media_prefix";
/// Blocks that put no markup around their content.
const TRANSPARENT: &str = "autoescape spaceless filter apply blocktrans blocktranslate trans language localize \
    localtime timezone cache compress sandbox paginate partialdef addtoblock";
/// Blocks whose content is not markup of this page.
const UNSEEN: &str = "comment doc schema javascript stylesheet";

pub(super) fn read(reader: &mut Reader<'_>, inner: Range<usize>) {
    let text = reader.code.text;
    let code = text[inner.clone()].trim_start();
    if first_word(code) != "liquid" {
        return statement(reader, inner);
    }
    let (mut start, mut is_in_comment) = (inner.end - code.len() + "liquid".len(), false);
    for line in text[start..inner.end].split_inclusive('\n') {
        match first_word(line.trim_start()) {
            word @ ("comment" | "endcomment") => is_in_comment = word == "comment",
            _ if is_in_comment => {}
            _ => statement(reader, start..start + line.len()),
        }
        start += line.len();
    }
}

fn statement(reader: &mut Reader<'_>, inner: Range<usize>) {
    let tokens = reader.tokens(inner);
    let [first, rest @ ..] = tokens.as_slice() else { return };
    let (name, code) = (first.text, reader.code);
    if first.class != Class::Word || control(reader, name, rest) || joining(reader, name, rest) {
        return;
    }
    let builder = &mut reader.builder;
    match name {
        "set" | "assign" => match split_at(rest, &["="]) {
            Some(([target], value)) => builder.add(Kind::Set(target.text.into(), code.expression(value))),
            Some((targets, _)) => variable_names(targets).iter().for_each(|target| builder.forget(target)),
            None => builder.open(name, Kind::Capture(head(rest).into())),
        },
        "capture" => builder.open(name, Kind::Capture(head(rest).trim_matches(['"', '\'']).into())),
        "do" => builder.forget(head(rest)),
        "with" => {
            let variables = match split_at(rest, &["as"]) {
                Some((value, target)) => vec![Argument::named(head(target), code.expression(value))],
                None => code.arguments(rest),
            };
            builder.open(name, Kind::With(variables));
        }
        "echo" => builder.print(code.expression(rest)),
        "raw" | "verbatim" => {
            let content = skip_block(reader, name);
            reader.builder.text(content);
        }
        "highlight" => {
            skip_block(reader, name);
            reader.builder.print(Expr::markup());
        }
        "style" if code.dialect == Dialect::Liquid => {
            builder.print(Expr::Text("<style>".into(), builder.at.clone()));
            builder.open(name, Kind::If);
        }
        _ if reader.paired.contains(name) && is_among(name, UNSEEN) => {
            skip_block(reader, name);
        }
        // Django's `trans` has no end, and Jinja's has.
        _ if reader.paired.contains(name)
            && (name != "trans" || rest.first().is_none_or(|next| next.class != Class::Text)) =>
        {
            builder.open(name, if is_among(name, TRANSPARENT) { Kind::If } else { Kind::Wrap(Expr::Null) });
        }
        _ => single_tag(reader, name, rest),
    }
}

/// Conditions, loops and the ends of blocks. False if the tag is none of them.
fn control(reader: &mut Reader<'_>, name: &str, rest: &[Token<'_>]) -> bool {
    let (code, builder) = (reader.code, &mut reader.builder);
    match name {
        "if" => builder.open_if(name, Kind::If, code.expression(rest)),
        "unless" => builder.open_if(name, Kind::If, code.expression(rest).negated()),
        "ifchanged" => builder.open_if(name, Kind::If, unknown(rest)),
        "ifequal" | "ifnotequal" => {
            let equal = Expr::Call("==".into(), code.arguments(rest));
            builder.open_if(name, Kind::If, if name == "ifequal" { equal } else { equal.negated() });
        }
        "elif" | "elsif" | "elseif" => builder.arm(code.expression(rest)),
        "else" | "empty" | "default" => builder.arm(Expr::Bool(true)),
        "switch" => builder.open_switch(name, code.expression(rest)),
        "case" if builder.innermost() != "switch" => builder.open_switch(name, code.expression(rest)),
        "case" | "when" => {
            let values: Vec<_> = rest.iter().copied().filter(|token| token.text != "or").collect();
            builder.case(code.arguments(&values), false);
        }
        "for" => {
            let (names, source) = split_at(rest, &["in"]).unwrap_or((&[], rest));
            let source = split_at(source, &["if"]).map_or(source, |(source, _)| source);
            let items = code.arguments(source).into_iter().next().map_or_else(|| unknown(rest), |first| first.value);
            builder.open(name, Kind::Loop(variable_names(names), items));
        }
        "break" | "continue" => builder.leave_turn(false),
        _ => {
            let Some(ended) = name.strip_prefix("end") else { return false };
            if ended == "style" && code.dialect == Dialect::Liquid {
                builder.print(Expr::Text("</style>".into(), builder.at.clone()));
            }
            builder.close(ended.trim_start_matches('_'));
        }
    }
    true
}

/// Layouts, includes and macros. False if the tag is none of them.
fn joining(reader: &mut Reader<'_>, name: &str, rest: &[Token<'_>]) -> bool {
    let (code, builder) = (reader.code, &mut reader.builder);
    match name {
        "extends" | "layout" => match code.expression(rest) {
            Expr::Null => {}
            layout => builder.add(Kind::Extends(layout)),
        },
        "block" => {
            let length = unspaced(rest);
            builder.open(name, Kind::Block(joined(&rest[..length])));
            // Twig's short form has its content in the tag.
            if length < rest.len() && !is_among(head(&rest[length..]), "scoped required") {
                builder.print(code.expression(&rest[length..]));
                builder.close_innermost();
            }
        }
        "include" | "include_relative" | "include_cached" | "render" | "section" if !reader.paired.contains(name) => {
            let length = unspaced(rest);
            let is_bare = code.dialect == Dialect::Liquid && length > 1 && rest[0].class == Class::Word;
            let mut arguments = code.arguments(if is_bare { &rest[length..] } else { rest });
            if is_bare {
                let file = Expr::Text(joined(&rest[..length]), rest[0].start..rest[length - 1].end());
                arguments.push(Argument::named("include", Expr::List(arguments.clone())));
                arguments.insert(0, Argument::plain(file));
            }
            let is_isolated = name == "render" || rest.last().is_some_and(|last| last.text == "only");
            builder.print(Expr::Call(if is_isolated { RENDER } else { INCLUDE }.into(), arguments));
        }
        "embed" => builder.open(name, Kind::Wrap(Expr::Call(INCLUDE.into(), code.arguments(rest)))),
        "macro" => builder.open(name, Kind::Define(head(rest).into(), code.arguments(bracketed(tail(rest)).0))),
        "call" => builder.open(name, Kind::Wrap(code.expression(bracketed(rest).1))),
        "import" | "from" => {
            let file = SmolStr::from(head(rest).trim_matches(['"', '\'']));
            let list = if name == "from" { tail(tail(rest)) } else { rest };
            for item in list.split(|token| token.text == ",") {
                let alias = split_at(item, &["as"]).map_or(head(item), |(_, alias)| head(alias)).into();
                let name = (name == "from").then(|| head(item).into());
                builder.tree.imports.push(Import { file: file.clone(), alias, name });
            }
        }
        _ => return false,
    }
    true
}

/// How many tokens come before the first space.
fn unspaced(tokens: &[Token<'_>]) -> usize {
    let touching = tokens.windows(2).take_while(|pair| pair[0].end() == pair[1].start && pair[1].text != ",").count();
    tokens.len().min(touching + 1)
}

fn joined(tokens: &[Token<'_>]) -> SmolStr {
    tokens.iter().map(|token| token.text).collect()
}

fn single_tag(reader: &mut Reader<'_>, name: &str, rest: &[Token<'_>]) {
    let (operands, target) =
        split_at(rest, &["as"]).map_or((rest, None), |(before, after)| (before, Some(head(after))));
    let mut arguments = reader.code.arguments(operands);
    let value = match name {
        "static" | "sass_src" | "cycle" => Expr::Call(name.into(), arguments),
        "firstof" => Expr::Call("or".into(), arguments),
        _ if is_among(name, SILENT) => return,
        _ if target.is_some() || is_among(name, TEXT) => {
            arguments.truncate(1);
            Expr::Call(format_smolstr!("%{name}"), arguments)
        }
        _ => Expr::markup(),
    };
    reader.builder.add(match target {
        Some(target) => Kind::Set(target.into(), value),
        None => Kind::Print(value),
    });
}

/// Moves past the end of a block whose content has no tags, and gives that content.
fn skip_block(reader: &mut Reader<'_>, name: &str) -> Range<usize> {
    let (text, start) = (reader.code.text, reader.done);
    let is_end = |&at: &usize| {
        first_word(text[at + 2..].trim_start_matches(['-', '+', '~']).trim_start()).strip_prefix("end") == Some(name)
    };
    let end = text[start..].match_indices("{%").map(|(at, _)| start + at).find(is_end);
    if end.is_none() {
        reader.builder.complain(reader.builder.at.clone(), format!("this `{name}` has no `end{name}`"));
    }
    let end = end.unwrap_or(text.len());
    reader.done = text[end..].find("%}").map_or(text.len(), |length| end + length + 2);
    start..end
}
