//! Reads the members of values: `owner.key` and `owner[key]`.

use std::path::Path;
use std::sync::Arc;

use super::condition::{MOST_ALTERNATIVES, Options};
use super::evaluator::Evaluator;
use super::identity::Location;
use super::value::{CodeSite, ListId, ObjectId, Piece, Symbol, SymbolRole, Value, argument, unknown};
use crate::markup::component::ir::Expr;
use crate::markup::component::lower::FileKind;
use crate::markup::component::names::{is_capitalized, is_slot_key, slot_key};
use crate::markup::component::range::ByteRange;
use crate::markup::known::props::OVERRIDING_PROPS;

/// A larger table of components is a set of icons.
const MOST_REGISTERED_COMPONENTS: usize = 256;
/// A table with more bare colors than this is a whole palette, and not the variants of one component.
const MOST_VARIANT_COLORS: usize = 12;

impl<'a> Evaluator<'a> {
    /// `options` says whether an unknown key may be one that the owner lacks.
    pub(super) fn member_expression(
        &mut self,
        owner: &'a Expr,
        key: &'a Expr,
        site: CodeSite,
        options: Options,
    ) -> Value<'a> {
        let owner = self.eval_keeping_ref(owner, site.frame);
        if let Some(name) = key.as_text() {
            return self.member(owner, name, site);
        }
        let key = self.eval(key, site.frame);
        let owner = self.force(owner);
        let key = self.narrow(key);
        if let Some(name) = self.known_string(key) {
            return self.member(owner, &name, site);
        }
        match (owner, key) {
            // ``styles[`tone-${tone}`]`` is a local name with a hole in it.
            (Value::Stylesheet(path), _) => {
                let mut pieces = Vec::new();
                self.append_as_string(key, site, &mut pieces);
                for piece in &mut pieces {
                    piece.css_module = Some(path);
                }
                self.text(pieces)
            }
            (Value::Object(_) | Value::List(_), Value::Nothing) => Value::Nothing,
            _ => self.look_up_unknown_key(owner, key, options),
        }
    }

    /// Takes the key to be each of the table's keys in turn, one on each branch.
    fn look_up_unknown_key(&mut self, table: Value<'a>, key: Value<'a>, options: Options) -> Value<'a> {
        let (keys, values): (Vec<Value<'a>>, Vec<Value<'a>>) = match table {
            Value::List(list) => {
                let items = self.lists[list].items.iter().enumerate();
                items.map(|(index, &item)| (Value::Number(index as f64), item)).unzip()
            }
            _ => self.fields(table).iter().map(|field| (self.key_as_text(field), field.value)).unzip(),
        };
        let symbol = if let Value::Unknown(symbol) = key { symbol } else { Symbol::new(self.identity(key)) };
        let is_small = keys.len() <= MOST_ALTERNATIVES && !self.is_palette(table, &values);
        let has_tried_all_keys = !keys.is_empty() && (is_small || self.is_registry(&values));
        if has_tried_all_keys && let Some(index) = self.choose_among_any(symbol, &keys, options) {
            return values[index];
        }
        if options == Options::Open && has_tried_all_keys {
            Value::Nothing
        } else {
            self.unknown_result("[]", &[table, key])
        }
    }

    /// Whether a table names all the colors of a design, for text and surfaces alike. A lookup means only some of them.
    fn is_palette(&mut self, table: Value<'a>, values: &[Value<'a>]) -> bool {
        if values.len() <= MOST_VARIANT_COLORS || !matches!(table, Value::Object(_)) {
            return false;
        }
        values.iter().take(MOST_VARIANT_COLORS).all(|&value| {
            self.is_plain_string(value) && {
                let text = self.force(value);
                self.known_string(text).is_some_and(|text| text.starts_with('#'))
            }
        })
    }

    /// Whether the values of a table are the project's components. Each has to be shown, however many there are.
    fn is_registry(&mut self, values: &[Value<'a>]) -> bool {
        if values.len() > MOST_REGISTERED_COMPONENTS {
            return false;
        }
        match self.force(argument(values, 0)) {
            Value::FileComponent(_) | Value::Class(_) | Value::Namespace(_) => true,
            Value::Function(function) => {
                let units = &self.lowered(self.frames[function.frame].file).units;
                units.iter().any(|unit| unit.start == function.code.at.start && is_capitalized(&unit.name))
            }
            _ => false,
        }
    }

    /// The member with a known key. It may be lazy.
    pub(super) fn member(&mut self, owner: Value<'a>, key: &str, site: CodeSite) -> Value<'a> {
        if let Value::Ref(inner) = self.force_keeping_ref(owner)
            && key == "value"
        {
            return Value::Lazy(inner);
        }
        let owner = self.force(owner);
        match owner {
            Value::Nothing | Value::Bool(_) => Value::Nothing,
            Value::Object(object) => self.object_member(object, key),
            Value::Slots(props) => self.object_member(props, &slot_key(key)),
            // A page that its layout gets as `Component` is in the layout of its `getLayout` already.
            Value::Node(_) if key == "getLayout" => Value::Nothing,
            Value::Node(node) if key == "type" => self.nodes[node].tag,
            Value::Node(node) if key == "props" => Value::Object(self.nodes[node].props),
            Value::Namespace(file) => self.export(file, key),
            Value::Stylesheet(_) if key == "default" => owner,
            Value::Stylesheet(path) => match self.app.files.library.exported_value(path, key) {
                Some(value) => self.literal(&value, site.location),
                None => self.css_module_class(path, key, site.location),
            },
            Value::Package(package) => self.package_member(package, key, site),
            // An empty list may be filled by code that is not followed.
            Value::List(list) if !self.lists[list].is_open && !self.lists[list].items.is_empty() => {
                self.list_member(list, key)
            }
            Value::Unknown(symbol) => {
                // In a Vue file, `open.value` in the script and `open` in the template must be one symbol.
                let opens_ref = key == "value"
                    && symbol.declared_type.is_none()
                    && self.file_kind(site.location.file) == FileKind::Vue;
                if opens_ref { owner } else { self.symbol_member(symbol, key) }
            }
            _ => {
                let identity = self.identity(owner);
                match self.statics.get(&identity).and_then(|&assigned| self.field(assigned, key)) {
                    Some(field) => field.value,
                    None => unknown((identity, key)),
                }
            }
        }
    }

    /// The `note` of `styles.note`, at the place of that very word if the expression has it.
    fn css_module_class(&mut self, module: &'a Arc<Path>, name: &str, expression: Location) -> Value<'a> {
        let written = expression.at.of(self.source(expression.file).text());
        let at = match written.rfind(name) {
            Some(offset) => ByteRange::new(offset, offset + name.len()).shifted(expression.at.start),
            None => expression.at,
        };
        self.text(vec![Piece { css_module: Some(module), ..Piece::new(name, expression.with_range(at)) }])
    }

    fn list_member(&self, list: ListId, key: &str) -> Value<'a> {
        let list = &self.lists[list];
        if let Ok(index) = key.parse::<usize>() {
            list.items.get(index).copied().unwrap_or(Value::Nothing)
        } else if key == "length" {
            Value::Number(list.items.len() as f64)
        } else {
            unknown((list.location, key))
        }
    }

    /// A field that is written out, or else one that an unknown spread may bring.
    pub(super) fn object_member(&mut self, object: ObjectId, key: &str) -> Value<'a> {
        let value = match (self.field(object, key), self.objects[object].rest) {
            (Some(field), _) => field.value,
            (None, Some(rest)) if !OVERRIDING_PROPS.contains(&key) => self.symbol_member(rest, key),
            (None, _) => return Value::Nothing,
        };
        let owner_type = self.objects[object].declared_type;
        if owner_type.is_none() {
            return value;
        }
        match self.force_keeping_ref(value) {
            Value::Unknown(symbol) if symbol.declared_type.is_none() => {
                Value::Unknown(Symbol { declared_type: self.member_type(owner_type, key), ..symbol })
            }
            known => known,
        }
    }

    fn symbol_member(&self, owner: Symbol<'a>, key: &str) -> Value<'a> {
        Value::Unknown(Symbol {
            declared_type: self.member_type(owner.declared_type, key),
            role: match owner.role {
                _ if is_slot_key(key) => SymbolRole::Slot,
                SymbolRole::Props => SymbolRole::UnpassedProp,
                _ => SymbolRole::Plain,
            },
            ..Symbol::new((owner.id, key))
        })
    }

    /// The object that holds what is assigned to a value's members, if the value can have any.
    pub(super) fn object_for_assignments(&mut self, owner: Value<'a>) -> Option<ObjectId> {
        match owner {
            Value::Object(object) => Some(object),
            Value::Function(_) | Value::Class(_) | Value::FileComponent(_) | Value::Styled(_) => {
                let identity = self.identity(owner);
                if let Some(&object) = self.statics.get(&identity) {
                    return Some(object);
                }
                let object = self.new_object(self.latest_tag);
                self.statics.insert(identity, object);
                Some(object)
            }
            _ => None,
        }
    }
}
