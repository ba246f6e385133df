//! Lists of classes: how values are joined into one, and how it splits into names that know where they are written.

use super::evaluator::Evaluator;
use super::value::{CodeSite, Piece, Value};
use crate::markup::component::range::ByteRange;
use crate::markup::fragment::Class;
use crate::source::Place;

/// The parts of one class name get one span if they lie no further apart than this, as in `` `btn-${"lg"}` ``.
const WIDEST_GAP_IN_NAME: u32 = 8;

impl<'a> Evaluator<'a> {
    /// Appends the classes in a string, a list or a table of conditions, as `clsx` does.
    pub(super) fn append_classes(&mut self, value: Value<'a>, site: CodeSite, out: &mut Vec<Piece<'a>>) {
        let value = self.narrow(value);
        self.deeper(|this| match value {
            Value::Nothing | Value::Bool(_) | Value::Number(_) => {}
            Value::Unknown(symbol) if this.is_taken_as_false(symbol) => {}
            Value::List(list) => {
                for item in this.lists[list].items.clone() {
                    this.append_classes(item, site, out);
                }
            }
            Value::Object(object) => {
                for field in this.fields(value) {
                    if this.is_truthy(field.value) {
                        let name = this.key_as_text(&field);
                        this.append_classes(name, site, out);
                    }
                }
                if let Some(rest) = this.objects[object].rest {
                    this.append_classes(Value::Unknown(rest), site, out);
                }
            }
            // As in `className={({ isActive }) => …}`, which a package calls with its state.
            Value::Function(_) => {
                let classes = this.apply(value, &[this.unknown_at(site)], site);
                this.append_classes(classes, site, out);
            }
            Value::Css(_) => {
                let name = this.generate_class(&[value], Value::Nothing, site);
                this.append_classes(name, site, out);
            }
            _ => {
                out.push(Piece::new(" ", site.location));
                this.append_as_string(value, site, out);
                out.push(Piece::new(" ", site.location));
            }
        });
    }

    /// `clsx(...values)`.
    pub(super) fn join_classes(&mut self, values: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let pieces = self.class_pieces(values, site);
        self.text(pieces)
    }

    /// `twMerge(...values)`. The classes are only marked here, as it takes their CSS to tell which ones conflict.
    pub(super) fn merge_classes(&mut self, values: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let mut pieces = self.class_pieces(values, site);
        for piece in &mut pieces {
            piece.is_merged = true;
        }
        self.text(pieces)
    }

    pub(super) fn class_pieces(&mut self, values: &[Value<'a>], site: CodeSite) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        for &value in values {
            self.append_classes(value, site, &mut pieces);
        }
        pieces
    }

    /// Splits a string at white space. One name may run across several pieces.
    pub(super) fn split_classes(&self, pieces: &[Piece<'a>]) -> Vec<Class> {
        let mut classes: Vec<Class> = Vec::new();
        let mut ends_within_name = false;
        for piece in pieces.iter().filter(|piece| !piece.text.is_empty()) {
            let is_verbatim = self.is_verbatim(piece);
            for word in piece.text.split_ascii_whitespace() {
                let in_piece = ByteRange::within(&piece.text, word);
                let at = if is_verbatim { in_piece.shifted(piece.location.at.start) } else { piece.location.at };
                let place = self.place(piece.location.with_range(at));
                let continues_name = ends_within_name && in_piece.start == 0;
                if continues_name && let Some(class) = classes.last_mut() {
                    extend_name(class, word, &place);
                } else {
                    let module = piece.css_module.cloned();
                    classes.push(Class { name: word.into(), place, module, is_merged: piece.is_merged });
                }
            }
            ends_within_name = !piece.text.ends_with(|letter: char| letter.is_ascii_whitespace());
        }
        classes
    }
}

fn extend_name(class: &mut Class, part: &str, place: &Place) {
    class.name = format!("{}{part}", class.name).into();
    if place.span.start <= class.place.span.end + WIDEST_GAP_IN_NAME {
        class.place.span = class.place.span.to(place.span);
    }
}
