//! Turns the value of a `style` prop, which is an object, a string or a list of those, into declarations.

use super::evaluator::Evaluator;
use super::identity::Location;
use super::value::{CodeSite, Field, Piece, Value, joined};
use crate::markup::component::names::kebab_case;
use crate::markup::component::range::ByteRange;
use crate::markup::fragment::Declaration;
use crate::markup::known::html::{SPACING_PROPERTIES, UNITLESS_PROPERTIES};
use crate::source::HOLE;

/// The CSS property for a key of a style object.
pub(super) fn property_name(key: &str) -> String {
    if key.starts_with("--") { key.to_owned() } else { kebab_case(key) }
}

/// Whether a number for a key of a style object is a length in pixels.
fn takes_pixels(key: &str) -> bool {
    !key.starts_with("--") && !UNITLESS_PROPERTIES.contains(&kebab_case(key).as_str())
}

impl<'a> Evaluator<'a> {
    pub(super) fn append_declarations(&mut self, style: Value<'a>, site: CodeSite, out: &mut Vec<Declaration>) {
        let style = self.narrow(style);
        self.deeper(|this| match style {
            Value::Nothing | Value::Bool(_) => {}
            Value::List(list) => {
                for item in this.lists[list].items.clone() {
                    this.append_declarations(item, site, out);
                }
            }
            Value::Object(object) => {
                if let Some(rest) = this.objects[object].rest {
                    this.append_declarations(Value::Unknown(rest), site, out);
                }
                for field in this.fields(style) {
                    out.extend(this.declaration_of_field(&field, site));
                }
            }
            _ => {
                let mut pieces = Vec::new();
                this.append_as_string(style, site, &mut pieces);
                this.split_declarations(&pieces, site.location, out);
            }
        });
    }

    /// `None` if the value is empty, or of no concern.
    fn declaration_of_field(&mut self, field: &Field<'a>, site: CodeSite) -> Option<Declaration> {
        let property = property_name(&field.key);
        // Each condition in such a value would make one more variant of the element, with the same verdicts.
        if SPACING_PROPERTIES.iter().any(|start| property.starts_with(start)) {
            return None;
        }
        let pieces = self.property_value(field, site);
        let value = joined(&pieces);
        if value.is_empty() {
            return None;
        }
        let location = if let [only] = pieces.as_slice() { only.location } else { field.location };
        Some(Declaration { property: property.into(), value, place: self.place(location) })
    }

    /// The value of a field of a style object, as CSS spells it.
    pub(super) fn property_value(&mut self, field: &Field<'a>, site: CodeSite) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        match self.narrow(field.value) {
            Value::Bool(_) => {}
            Value::Number(number) if takes_pixels(&field.key) => {
                pieces.push(Piece::new(format!("{number}px"), field.location));
            }
            value => self.append_as_string(value, site.with_location(field.location), &mut pieces),
        }
        pieces
    }

    /// Splits a string such as `color: red; top: 0`. A value that lies in no single piece gets the location `whole`.
    fn split_declarations(&self, pieces: &[Piece<'a>], whole: Location, out: &mut Vec<Declaration>) {
        let text = joined(pieces);
        let mut open_brackets = 0_usize;
        let ends_declaration = |letter: char| {
            match letter {
                '(' => open_brackets += 1,
                ')' => open_brackets = open_brackets.saturating_sub(1),
                _ => {}
            }
            letter == ';' && open_brackets == 0
        };
        for written in text.split(ends_declaration).map(str::trim) {
            let (property, value) = match written.split_once(':') {
                Some((property, value)) => (property.trim(), value.trim()),
                // A hole may stand for whole declarations.
                None if written.contains(HOLE) => (written, written),
                None => continue,
            };
            let property = if property.contains(HOLE) {
                HOLE.to_string()
            } else if property.starts_with("--") {
                property.to_owned()
            } else {
                property.to_ascii_lowercase()
            };
            let location = self.location_in_pieces(pieces, ByteRange::within(&text, value)).unwrap_or(whole);
            out.push(Declaration { property: property.into(), value: value.into(), place: self.place(location) });
        }
    }

    /// Where a range of the joined pieces is written, if it lies in one of them.
    fn location_in_pieces(&self, pieces: &[Piece<'a>], range: ByteRange) -> Option<Location> {
        let mut start = 0;
        for piece in pieces {
            let end = start + piece.text.len() as u32;
            if start <= range.start && range.end <= end {
                if !self.is_verbatim(piece) {
                    return Some(piece.location);
                }
                let in_piece = ByteRange { start: range.start - start, end: range.end - start };
                return Some(piece.location.with_range(in_piece.shifted(piece.location.at.start)));
            }
            start = end;
        }
        None
    }
}
