//! Mistakes in a settings file, put in a user's words and at their line and column.

use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::schema::schema_without_rules;
use crate::source::{Error, Source, Unit, display_path, suggest};

/// Something that is wrong in a settings file.
pub(super) struct Mistake {
    offset: usize,
    message: String,
}

impl Mistake {
    /// A mistake in this value.
    pub(super) fn at<T>(value: &Spanned<T>, message: impl ToString) -> Self {
        Self { offset: value.span().start, message: message.to_string() }
    }

    /// Explains why `text` is no TOML, or does not have the shape of the settings.
    pub(super) fn of_toml(error: &toml::de::Error, text: &str) -> Self {
        let offset = error.span().map_or(0, |span| span.start);
        // Text that is no TOML has no keys to look at. `error` reports that.
        if let Ok(document) = DeTable::parse(text)
            && let Some(message) = explain_unknown_key(document.get_ref(), &schema_without_rules(), offset)
        {
            return Self { offset, message };
        }
        let rest_of_line = text.get(offset..).and_then(|rest| rest.lines().next()).unwrap_or_default();
        let message = match rest_of_line.chars().find(|&character| is_lookalike(character)) {
            Some(lookalike) => {
                let code = u32::from(lookalike);
                format!("{}: this line has U+{code:04X} where TOML needs a plain space or quote", error.message())
            }
            None => without_rust_types(error.message()),
        };
        Self { offset, message }
    }

    /// The error to show, which starts with the file, the line and the column.
    pub(super) fn in_file(self, source: &Source) -> Error {
        let (line, column) = source.position(self.offset, Unit::Character);
        Error::new(format!("{}:{}:{}: {}", display_path(&source.path), line + 1, column + 1, self.message))
    }
}

/// Suggests another spelling, if a key that the table's schema does not list starts at `offset`.
fn explain_unknown_key(table: &DeTable<'_>, schema: &Value, offset: usize) -> Option<String> {
    let known = schema["properties"].as_object()?;
    for (key, value) in table {
        let name: &str = key.get_ref();
        let Some(schema_of_value) = known.get(name) else {
            if key.span().start == offset {
                let names: Vec<_> = known.keys().map(String::as_str).collect();
                return Some(format!("unknown key `{name}`; {}", suggest(name, &names)));
            }
            continue;
        };
        let DeValue::Array(items) = value.get_ref() else { continue };
        for item in items.iter().filter_map(|item| item.get_ref().as_table()) {
            if let Some(message) = explain_unknown_key(item, &schema_of_value["items"], offset) {
                return Some(message);
            }
        }
    }
    None
}

/// Whether a character only looks like a space or a quote, as in text that was copied from a web page.
fn is_lookalike(character: char) -> bool {
    let is_other_space = character.is_whitespace() && !character.is_ascii();
    is_other_space || "“”‘’".contains(character)
}

fn without_rust_types(message: &str) -> String {
    message.replace("expected f64", "expected a number").replace("expected u32", "expected a whole number")
}
