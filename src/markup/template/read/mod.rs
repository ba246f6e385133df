//! Parses a template of any dialect into statements.
//!
//! `scan.rs` finds the tags. It hands each to the file for the dialect's statements, which calls the `Builder` to add a
//! statement, or to open or close a block:
//!
//! | Dialect | Statements | Expressions |
//! | --- | --- | --- |
//! | Jinja's family, Liquid | `tags.rs` | `infix.rs` |
//! | Go | `go.rs` | `prefix.rs` |
//! | Handlebars | `handlebars.rs` | `prefix.rs` |
//! | ERB | `ruby.rs` | `infix.rs` |
//! | PHP, EJS | `braces.rs` | `infix.rs` |
//! | Blade | `blade.rs`, `blade_components.rs` | `infix.rs` |
//!
//! For example, `{% unless a %}b{% endunless %}`, `{{ if not $a }}b{{ end }}` and `<?php if (!$a) { ?>b<?php } ?>` each
//! become an `If` with one branch, whose condition is `Not` of the variable and whose body is the text `b`.
//!
//! Reading never fails. Code that is not understood becomes an unknown expression, and the first tag or block that is
//! left open is noted as the file's problem.

mod blade;
mod blade_components;
mod blade_syntax;
mod braces;
mod builder;
mod calls;
mod code;
mod context_blocks;
mod front_matter;
mod go;
mod handlebars;
mod infix;
mod operators;
mod prefix;
mod reader;
mod ruby;
mod scan;
mod strings;
mod tags;
mod tokens;

use super::dialect::TemplateDialect;
use super::statement::ParsedTemplate;
use crate::markup::known::helpers::Vocabulary;
use code::Code;
use reader::Reader;

/// How the dialects ask for the last turn of a loop. A false match only costs one more turn.
const LAST_TURN: &[&str] = &[".last", "@last", "->last"];

/// How they ask for the number of a turn, and for the number of turns.
const TURN_NUMBER: &[&str] = &["loop.index", "loop.counter", "@index", "loop->index", "loop->iteration"];
const TURN_COUNT: &[&str] = &["loop.length", "loop->count"];

pub(super) fn read(text: &str, dialect: TemplateDialect, vocabulary: &'static Vocabulary) -> ParsedTemplate {
    let mut reader = Reader::new(Code::new(text, dialect, vocabulary));
    front_matter::read(&mut reader);
    scan::read_tags(&mut reader);
    let mut parsed = reader.builder.finish();
    let has_one_of = |words: &[&str]| words.iter().any(|word| text.contains(word));
    parsed.asks_for_last = has_one_of(LAST_TURN);
    parsed.asks_for_index = has_one_of(TURN_NUMBER);
    parsed.asks_for_length = has_one_of(TURN_COUNT);
    parsed
}
