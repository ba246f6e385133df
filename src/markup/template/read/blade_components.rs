//! The tags of Blade's components: `<x-alert type="error" :count="$n">`, their `<x-slot>`s, and `<livewire:…>`.

use std::ops::Range;

use super::blade_syntax::{closing_bracket, variable_for};
use super::code::Code;
use super::reader::Reader;
use crate::markup::known::helpers::{Helper, laravel};
use crate::markup::template::expression::{Argument, Expression, UNKNOWN_ARGUMENTS};
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::StatementKind;

/// The label of every slot, since `</x-slot>` may close `<x-slot:title>`.
const SLOT: &str = "x-slot";

pub(super) fn starts_tag(text: &str) -> bool {
    text.starts_with("<x-") || text.starts_with("</x-") || text.starts_with("<livewire:")
}

/// Reads the start tag or end tag at `start`.
pub(super) fn read(reader: &mut Reader<'_>, start: usize) {
    let text = reader.code.text;
    let is_end_tag = text[start..].starts_with("</");
    let name_start = if is_end_tag { start + "</".len() } else { start + "<".len() };
    let name_length = text[name_start..].find(|letter: char| letter.is_whitespace() || matches!(letter, '/' | '>'));
    let name_range = name_start..name_length.map_or(text.len(), |length| name_start + length);

    let mut scanner = AttributeScanner { code: reader.code, at: name_range.end };
    let Some(attributes) = scanner.attributes() else {
        reader.fail_unclosed(start..name_range.end, ">");
        return;
    };
    reader.begin_tag(start..scanner.at);

    let builder = &mut reader.builder;
    let tag_name = &text[name_range.clone()];
    let Some(name) = tag_name.strip_prefix("x-") else {
        // A class gives the view of a Livewire component its variables.
        let view = builder.generated_text(&tag_name.replace(':', "."));
        builder.print(Expression::isolated_include(vec![Argument::positional(view)]));
        return;
    };
    let is_slot = name == "slot" || name.starts_with("slot:");
    let label = if is_slot { SLOT } else { tag_name };
    if is_end_tag {
        builder.close(label);
        return;
    }
    builder.open(label, if is_slot { slot(name, &attributes) } else { component(name, name_range, attributes) });
    if text[..scanner.at].ends_with("/>") {
        builder.close_innermost();
    }
}

/// `<x-slot:title>` or `<x-slot name="title">`.
fn slot(tag_name: &str, attributes: &[Argument]) -> StatementKind {
    let by_attribute = || Some(attributes.first()?.value.literal()?.as_str());
    let name = tag_name.strip_prefix("slot:").or_else(by_attribute).unwrap_or_default();
    StatementKind::Capture(variable_for(name))
}

/// The component's view gets each attribute as a variable, and all of them together.
fn component(name: &str, at: Range<usize>, attributes: Vec<Argument>) -> StatementKind {
    let views =
        laravel::component_views(name).map(|view| Argument::positional(Expression::Text(view.into(), at.clone())));
    let mut arguments = vec![Argument::positional(Expression::List(views.into()))];
    for attribute in &attributes {
        if let Some(name) = &attribute.name {
            arguments.push(Argument::named(&variable_for(name), attribute.value.clone()));
            // Attributes that are handed on may set any property.
            if name == "class" && matches!(attribute.value, Expression::Unknown(_)) || name == "attributes" {
                arguments.push(Argument::named(UNKNOWN_ARGUMENTS, Expression::Bool(true)));
            }
        }
    }
    arguments.push(Argument::named(laravel::ATTRIBUTES_VARIABLE, Expression::List(attributes)));
    StatementKind::Wrap(Expression::isolated_include(arguments))
}

/// Reads the attributes of a tag. Each method gives `None` if the file ends before what it reads does.
struct AttributeScanner<'a> {
    code: Code<'a>,
    at: usize,
}

impl<'a> AttributeScanner<'a> {
    fn rest(&self) -> &'a str {
        &self.code.text[self.at..]
    }

    /// Reads up to and with the `>`.
    fn attributes(&mut self) -> Option<Vec<Argument>> {
        let mut attributes = Vec::new();
        loop {
            self.at += self.rest().find(|letter: char| !letter.is_whitespace() && letter != '/')?;
            if self.rest().starts_with('>') {
                self.at += 1;
                return Some(attributes);
            }
            attributes.push(self.attribute()?);
        }
    }

    fn attribute(&mut self) -> Option<Argument> {
        let rest = self.rest();
        // `{{ $attributes }}` may hand on any classes.
        if rest.starts_with("{{") {
            self.at += rest.find("}}")? + "}}".len();
            return Some(Argument::named("class", Expression::Unknown(ValueKey::of(self.at))));
        }
        let name = &rest[..rest.find(|letter: char| letter.is_whitespace() || "=>/(".contains(letter))?];
        self.at += name.len();

        // `@class([…])` or `@style([…])`.
        if self.rest().starts_with('(') {
            let closer = closing_bracket(self.code, self.at)?;
            let list = self.expression(self.at + 1..closer);
            self.at = closer + 1;
            return Some(Argument::named(
                name.trim_start_matches('@'),
                Expression::builtin(Helper::ClassNames, [list]),
            ));
        }

        // A colon before the name makes the value PHP, and `:$count` is short for `:count="$count"`.
        let value = if self.rest().starts_with('=') {
            self.at += 1;
            let range = self.value()?;
            if name.starts_with(':') { self.expression(range) } else { self.interpolated(range) }
        } else if let Some(variable) = name.strip_prefix(':') {
            Expression::Variable(variable.into())
        } else {
            Expression::Bool(true)
        };
        Some(Argument::named(name.trim_start_matches([':', '$']), value))
    }

    /// Moves past a value, and gives its range without the quotes.
    fn value(&mut self) -> Option<Range<usize>> {
        let rest = self.rest();
        let start = self.at;
        match rest.chars().next()? {
            quote @ ('"' | '\'') => {
                self.at += 1 + rest[1..].find(quote)? + 1;
                Some(start + 1..self.at - 1)
            }
            _ => {
                self.at += rest.find(|letter: char| letter.is_whitespace() || letter == '>')?;
                Some(start..self.at)
            }
        }
    }

    fn expression(&self, range: Range<usize>) -> Expression {
        self.code.expression(&self.code.tokens(range))
    }

    /// Text that may have `{{ expressions }}` in it.
    fn interpolated(&self, Range { mut start, end }: Range<usize>) -> Expression {
        let text = self.code.text;
        let mut parts = Vec::new();
        while let Some(opener) = text[start..end].find("{{").map(|offset| start + offset)
            && let Some(closer) = text[opener..end].find("}}").map(|offset| opener + offset)
        {
            parts.push(self.code.literal(start..opener));
            parts.push(self.expression(opener + "{{".len()..closer));
            start = closer + "}}".len();
        }
        let last = self.code.literal(start..end);
        if parts.is_empty() {
            return last;
        }
        parts.push(last);
        Expression::builtin(Helper::Concat, parts)
    }
}
