//! Blade's `@directives` and `<x-components>`.

use std::ops::Range;

use smol_str::{SmolStr, format_smolstr};

use super::tokens::{Token, string_length};
use super::{Reader, braces};
use crate::markup::template::dialect::{first_word, is_among};
use crate::markup::template::tree::{Argument, Expr, INCLUDE, Kind, RENDER};

const SILENT: &str = "csrf method use inject aware livewireStyles livewireScripts viteReactRefresh routes inertiaHead";
const CONDITIONS: &str = "can canany env production error session";
const OTHERS: &str = "if unless isset empty auth guest cannot hasSection sectionMissing else elseif elsecan elseauth \
    elseguest foreach forelse for while switch case default break continue php verbatim extends section show stop \
    append overwrite yield parent push prepend stack include includeIf includeFirst includeWhen includeUnless each \
    component slot props class style checked selected disabled readonly required vite lang choice json js livewire \
    inertia";

/// Reads the directive or component tag at `start`, if there is one.
pub(super) fn read_at(reader: &mut Reader<'_>, start: usize) {
    let text = reader.code.text;
    let rest = &text[start..];
    if rest.starts_with("<x-") || rest.starts_with("</x-") || rest.starts_with("<livewire:") {
        return component(reader, start);
    }
    let Some(name) = rest.strip_prefix('@').map(first_word) else { return };
    let ended = name.strip_prefix("end");
    let is_known = [SILENT, CONDITIONS, OTHERS].iter().any(|list| is_among(name, list));
    if name.is_empty()
        || !(is_known || ended.is_some() || reader.paired.contains(name))
        || text[..start].ends_with(|letter: char| letter.is_alphanumeric() || letter == '@')
    {
        return;
    }
    let after = start + 1 + name.len();
    let bracket = text.len() - text[after..].trim_start_matches([' ', '\t']).len();
    let mut inner = after..after;
    if text[bracket..].starts_with('(') && ended.is_none() && name != "else" {
        let Some(end) = closing_bracket(reader, bracket) else { return reader.unclosed(start..bracket + 1, ")") };
        inner = bracket + 1..end;
    }
    let has_brackets = inner.start > after;
    reader.begin_tag(start..inner.end + usize::from(has_brackets));
    match name {
        "php" if has_brackets => braces::read(reader, inner),
        "php" | "verbatim" => {
            let closer = format!("@end{name}");
            let Some(length) = text[after..].find(&closer) else {
                reader.done = text.len();
                return reader.builder.complain(start..after, format!("this `@{name}` has no `{closer}`"));
            };
            reader.done = after + length + closer.len();
            if name == "php" {
                braces::read(reader, after..after + length)
            } else {
                reader.builder.text(after..after + length)
            }
        }
        _ => {
            let tokens = reader.tokens(inner);
            if !control(reader, name, &tokens) {
                directive(reader, name, &tokens);
            }
        }
    }
}

fn closing_bracket(reader: &Reader<'_>, start: usize) -> Option<usize> {
    let text = reader.code.text;
    let (mut at, mut depth) = (start, 0);
    loop {
        at += text[at..].find(['(', ')', '"', '\''])?;
        match text.as_bytes()[at] {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at),
            b')' => depth -= 1,
            _ => at += string_length(&text[at..], reader.code.dialect)? - 1,
        }
        at += 1;
    }
}

/// Conditions, loops and the ends of blocks. False if the directive is none of them.
fn control(reader: &mut Reader<'_>, name: &str, tokens: &[Token<'_>]) -> bool {
    let (code, builder) = (reader.code, &mut reader.builder);
    let call = |function: &str| Expr::Call(function.into(), code.arguments(tokens));
    let condition = |name: &str| match name {
        "if" => code.expression(tokens),
        "unless" | "empty" => code.expression(tokens).negated(),
        "guest" => call("auth").negated(),
        "cannot" => call("can").negated(),
        "hasSection" => call("content_for?"),
        "sectionMissing" => call("content_for?").negated(),
        other => call(other),
    };
    match name {
        "else" | "default" | "empty" if tokens.is_empty() => builder.arm(Expr::Bool(true)),
        "elseif" | "elsecan" | "elseauth" | "elseguest" => builder.arm(condition(&name["else".len()..])),
        _ if is_among(name, "if unless isset empty auth guest cannot hasSection sectionMissing")
            || is_among(name, CONDITIONS) =>
        {
            builder.open_if("if", Kind::If, condition(name));
        }
        "foreach" | "forelse" | "for" | "while" => builder.open(name, braces::loop_of(code, tokens)),
        "switch" => builder.open_switch(name, code.expression(tokens)),
        "case" => builder.case(code.arguments(tokens), true),
        "break" | "continue" if tokens.is_empty() => builder.leave_turn(name == "break"),
        "break" | "continue" => {
            builder.open_if("if", Kind::If, code.expression(tokens));
            builder.leave_turn(name == "break");
            builder.close_innermost();
        }
        "show" => {
            if let Some(section) = builder.close("section") {
                builder.print(Expr::call("yield", [Expr::Text(section, builder.at.clone())]));
            }
        }
        _ if name.starts_with("end") || is_among(name, "stop append overwrite") => builder.close_innermost(),
        _ => return false,
    }
    true
}

fn directive(reader: &mut Reader<'_>, name: &str, tokens: &[Token<'_>]) {
    let mut arguments = reader.code.arguments(tokens);
    let builder = &mut reader.builder;
    let first = arguments.first().map_or(Expr::Null, |first| first.value.clone());
    let label = first.literal().cloned().unwrap_or_default();
    let at = builder.at.clone();
    let written = |text: &str| Expr::Text(text.into(), at.clone());
    match name {
        "extends" => builder.add(Kind::Extends(first)),
        "section" | "push" | "prepend" | "pushOnce" | "prependOnce" | "slot" => {
            let section = Kind::Section { name: label.clone(), appends: name != "section" };
            builder.open(name, if name == "slot" { Kind::Capture(variable(&label)) } else { section });
            if let Some(content) = arguments.get(1).filter(|_| !name.ends_with("Once")) {
                builder.print(content.value.clone());
                builder.close_innermost();
            }
        }
        "yield" | "stack" => builder.print(Expr::Call("yield".into(), arguments)),
        "parent" => builder.print(Expr::call("#parent", [])),
        "include" | "includeIf" | "includeFirst" | "each" => builder.print(Expr::Call(INCLUDE.into(), arguments)),
        "includeWhen" | "includeUnless" => {
            let included = Expr::Call(INCLUDE.into(), arguments.split_off(arguments.len().min(1)));
            builder.print(Expr::call("?:", [if name == "includeWhen" { first } else { first.negated() }, included]));
        }
        "component" => builder.open(name, Kind::Wrap(Expr::Call(RENDER.into(), arguments))),
        "props" => {
            let Expr::List(props) = first else { return };
            for Argument { name, value } in props {
                if let Some(name) = name.as_deref().map(variable) {
                    builder.add(Kind::Set(name.clone(), Expr::call("#prop", [written(&name), value])));
                }
            }
        }
        "class" | "style" => {
            let list = Expr::call("class_names", [first]);
            builder.print(Expr::call("~", [written(&format!("{name}=\"")), list, written("\"")]));
        }
        "checked" | "selected" | "disabled" | "readonly" | "required" => {
            builder.print(Expr::call("?:", [first, written(name)]))
        }
        "vite" | "lang" | "choice" | "json" | "js" => builder.print(Expr::Call(name.into(), arguments)),
        "livewire" | "inertia" => builder.print(Expr::markup()),
        "once" | "fragment" => builder.open(name, Kind::If),
        _ if is_among(name, SILENT) || !reader.paired.contains(name) => {}
        _ => builder.open(name, Kind::Wrap(Expr::Null)),
    }
}

/// The variable for an attribute or a slot: `$iconName` for `icon-name`.
fn variable(name: &str) -> SmolStr {
    let mut variable = String::from("$");
    for (number, word) in name.split('-').enumerate() {
        let mut letters = word.chars();
        variable.extend(letters.next().map(|first| if number > 0 { first.to_ascii_uppercase() } else { first }));
        variable.extend(letters);
    }
    variable.into()
}

fn component(reader: &mut Reader<'_>, start: usize) {
    let text = reader.code.text;
    let is_end = text[start..].starts_with("</");
    let from = start + 1 + usize::from(is_end);
    let to = text[from..]
        .find(|letter: char| letter.is_whitespace() || "/>".contains(letter))
        .map_or(text.len(), |length| from + length);
    let Some((arguments, end)) = attributes(reader, to) else { return reader.unclosed(start..to, ">") };
    reader.begin_tag(start..end);
    let builder = &mut reader.builder;
    let Some(name) = text[from..to].strip_prefix("x-") else { return builder.print(Expr::markup()) };
    let slot = name.strip_prefix("slot").filter(|rest| rest.is_empty() || rest.starts_with(':'));
    let tag = if slot.is_some() { "x-slot" } else { &text[from..to] };
    if is_end {
        builder.close(tag);
        return;
    }
    let kind = if let Some(slot) = slot {
        let named = arguments.first().and_then(|first| first.value.literal()).map(SmolStr::as_str);
        Kind::Capture(variable(slot.strip_prefix(':').or(named).unwrap_or_default()))
    } else {
        let file = |suffix: &str| Argument::plain(Expr::Text(format_smolstr!("components.{name}{suffix}"), from..to));
        let mut all = vec![Argument::plain(Expr::List(vec![file(""), file(".index")]))];
        all.extend(
            arguments
                .iter()
                .filter_map(|one| Some(Argument::named(&variable(one.name.as_deref()?), one.value.clone()))),
        );
        all.push(Argument::named("$attributes", Expr::List(arguments)));
        Kind::Wrap(Expr::Call(RENDER.into(), all))
    };
    builder.open(tag, kind);
    if text[..end].ends_with("/>") {
        builder.close_innermost();
    }
}

/// The attributes of a component's tag, and where the tag ends.
fn attributes(reader: &Reader<'_>, mut at: usize) -> Option<(Vec<Argument>, usize)> {
    let (text, mut arguments) = (reader.code.text, Vec::new());
    loop {
        at += text[at..].find(|letter: char| !letter.is_whitespace() && letter != '/')?;
        let rest = &text[at..];
        if rest.starts_with('>') {
            return Some((arguments, at + 1));
        }
        if rest.starts_with("{{") {
            at += rest.find("}}")? + 2;
            arguments.push(Argument::named("class", Expr::Unknown(at as u64)));
            continue;
        }
        let name = &rest[..rest.find(|letter: char| letter.is_whitespace() || "=>/(".contains(letter))?];
        at += name.len();
        let mut range = None;
        if text[at..].starts_with('(') {
            let end = closing_bracket(reader, at)?;
            let list = reader.code.expression(&reader.tokens(at + 1..end));
            arguments.push(Argument::named(name.trim_start_matches('@'), Expr::call("class_names", [list])));
            at = end + 1;
            continue;
        } else if let Some(value) = text[at..].strip_prefix('=') {
            let quote = value.chars().next().filter(|first| matches!(first, '"' | '\''));
            let length = match quote {
                Some(quote) => value[1..].find(quote)?,
                None => value.find(|letter: char| letter.is_whitespace() || letter == '>')?,
            };
            let start = at + 1 + usize::from(quote.is_some());
            range = Some(start..start + length);
            at = start + length + usize::from(quote.is_some());
        }
        let value = match (range, name.strip_prefix(':')) {
            (Some(range), Some(_)) => reader.code.expression(&reader.tokens(range)),
            (Some(range), None) => interpolated(reader, range),
            (None, Some(variable)) => Expr::Name(variable.into()),
            (None, None) => Expr::Bool(true),
        };
        arguments.push(Argument::named(name.trim_start_matches([':', '$']), value));
    }
}

fn interpolated(reader: &Reader<'_>, Range { mut start, end }: Range<usize>) -> Expr {
    let text = reader.code.text;
    let literal = |range: Range<usize>| Expr::Text(text[range.clone()].into(), range);
    let mut parts = Vec::new();
    while let Some(open) = text[start..end].find("{{").map(|length| start + length)
        && let Some(close) = text[open..end].find("}}").map(|length| open + length)
    {
        parts.extend([literal(start..open), reader.code.expression(&reader.tokens(open + 2..close))]);
        start = close + 2;
    }
    if parts.is_empty() {
        return literal(start..end);
    }
    parts.push(literal(start..end));
    Expr::call("~", parts)
}
