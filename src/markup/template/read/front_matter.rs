//! Reads the front matter of a file. Only the plain values at its top level are understood.

use std::ops::Range;

use smol_str::format_smolstr;

use super::code::Code;
use super::reader::Reader;
use crate::markup::known::helpers::jekyll;
use crate::markup::template::expression::{Expression, FRONT_MATTER};
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::StatementKind;
use crate::markup::template::text::{first_word, front_matter};

pub(super) fn read(reader: &mut Reader<'_>) {
    let text = reader.code.text;
    let Some(found) = front_matter(text) else { return };
    let mut start = found.entries.start;
    for line in text[found.entries].split_inclusive('\n') {
        read_entry(reader, line, start);
        start += line.len();
    }
    reader.position = found.end;
}

fn read_entry(reader: &mut Reader<'_>, line: &str, start: usize) {
    let Some((key, rest)) = line.split_once(':') else { return };
    if first_word(key) != key {
        return;
    }
    let unquoted = rest.trim().trim_matches(['"', '\'']);
    let value_start = start + key.len() + 1 + rest.find(unquoted).unwrap_or(0);
    let value = value(reader.code, key, value_start..value_start + unquoted.len());

    reader.builder.current_tag = start..start + line.trim_end().len();
    if key != jekyll::LAYOUT_ENTRY {
        reader.builder.set(&format_smolstr!("{FRONT_MATTER}{key}"), value);
    } else if value.literal().is_some() {
        reader.builder.add(StatementKind::Extends(value));
    }
}

fn value(code: Code<'_>, key: &str, range: Range<usize>) -> Expression {
    match &code.text[range.clone()] {
        "true" => Expression::Bool(true),
        "false" | "null" | "none" => Expression::Null,
        // A list, a map, or a text of several lines.
        text if text.is_empty() || text.starts_with(['[', '{', '|', '>']) => Expression::Unknown(ValueKey::of(key)),
        _ => code.literal(range),
    }
}
