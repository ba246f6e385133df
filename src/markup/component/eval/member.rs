//! Members of values, and the items of collections.

use super::Evaluator;
use super::condition::MOST_ALTERNATIVES;
use super::scope::Work;
use super::value::{Piece, Role, Site, Symbol, Value, unknown};
use crate::markup::component::ir::Expr;
use crate::markup::component::module::Dialect;
use crate::markup::component::names::{is_among, slot_key};

/// A longer list is followed this far, and then once more with an unknown item.
const MOST_ITEMS: usize = 128;
/// Props that change what a component's own markup looks like. They count only if something is seen to pass them.
const OVERRIDES: &str = "class className classNames classes style sx css as asChild component render ref";

impl<'a> Evaluator<'a> {
    /// With `may_miss`, the code is ready for a key that its table lacks.
    pub(super) fn member_expression(
        &mut self,
        owner: &'a Expr,
        key: &'a Expr,
        site: Site,
        may_miss: bool,
    ) -> Value<'a> {
        let owner = self.shallow(owner, site.frame);
        if let Some(name) = key.as_text() {
            return self.member(owner, name, site);
        }
        let key = self.eval(key, site.frame);
        let (owner, key) = (self.force(owner), self.narrow(key));
        if let Some(name) = self.key_of(key) {
            return self.member(owner, &name, site);
        }
        let (options, values): (Vec<Value<'a>>, Vec<Value<'a>>) = match (owner, key) {
            (Value::Sheet(path), _) => {
                let mut pieces = Vec::new();
                self.pieces(key, site, &mut pieces);
                pieces.iter_mut().for_each(|piece| piece.module = Some(path));
                return self.text(pieces);
            }
            (Value::Object(_) | Value::List(_), Value::Nothing) => return Value::Nothing,
            (Value::Object(_), _) => self.fields(owner).iter().map(|field| (self.key_text(field), field.value)).unzip(),
            (Value::List(list), _) => {
                let items = self.lists[list].items.iter().enumerate();
                items.map(|(index, &item)| (Value::Number(index as f64), item)).unzip()
            }
            _ => (Vec::new(), Vec::new()),
        };
        let symbol = if let Value::Unknown(symbol) = key { symbol } else { Symbol::new(self.identity(key)) };
        match self.choose(symbol, &options, may_miss) {
            Some(index) => values[index],
            None if may_miss && !options.is_empty() && options.len() <= MOST_ALTERNATIVES => Value::Nothing,
            None => self.result_of("[]", &[owner, key]),
        }
    }

    pub(super) fn member(&mut self, owner: Value<'a>, key: &str, site: Site) -> Value<'a> {
        if let (Value::Ref(inner), "value") = (self.peek(owner), key) {
            return Value::Lazy(inner);
        }
        let owner = self.force(owner);
        match owner {
            Value::Nothing | Value::Bool(_) => Value::Nothing,
            Value::Object(object) => self.object_member(object, key),
            Value::Slots(object) => self.object_member(object, &slot_key(key)),
            Value::Namespace(file) => self.export(file, key),
            Value::Sheet(_) if key == "default" => owner,
            Value::Sheet(path) => {
                let written = site.spot.at.range();
                let mut spot = site.spot;
                if let Some(offset) = site.spot.at.of(self.source(spot.file).text()).rfind(key) {
                    spot.at.start = (written.start + offset) as u32;
                    spot.at.end = spot.at.start + key.len() as u32;
                }
                self.text(vec![Piece { module: Some(path), ..Piece::new(key, spot) }])
            }
            Value::Package(package) => self.package_member(package, key, site),
            Value::List(list) if !self.lists[list].is_open && !self.lists[list].items.is_empty() => {
                let items = &self.lists[list].items;
                match key.parse::<usize>() {
                    Ok(index) => items.get(index).copied().unwrap_or(Value::Nothing),
                    Err(_) if key == "length" => Value::Number(items.len() as f64),
                    Err(_) => unknown((self.lists[list].spot, key)),
                }
            }
            Value::Unknown(symbol) => {
                let is_unboxing =
                    key == "value" && symbol.shape.is_none() && self.dialect(site.spot.file) == Dialect::Vue;
                if is_unboxing { owner } else { self.symbol_member(symbol, key) }
            }
            _ => {
                let identity = self.identity(owner);
                let assigned = self.statics.get(&identity).and_then(|&object| self.field(object, key));
                assigned.map_or_else(|| unknown((identity, key)), |field| field.value)
            }
        }
    }

    pub(super) fn object_member(&mut self, object: usize, key: &str) -> Value<'a> {
        let value = match (self.field(object, key), self.objects[object].rest) {
            (Some(field), _) => field.value,
            (None, Some(rest)) if !is_among(key, OVERRIDES) => self.symbol_member(rest, key),
            (None, _) => return Value::Nothing,
        };
        let Some(owner) = self.objects[object].shape else { return value };
        match self.peek(value) {
            Value::Unknown(symbol) if symbol.shape.is_none() => {
                Value::Unknown(Symbol { shape: self.member_shape(Some(owner), key), ..symbol })
            }
            known => known,
        }
    }

    fn symbol_member(&self, owner: Symbol<'a>, key: &str) -> Value<'a> {
        let is_slot = key == "children" || key.starts_with('#');
        let role = if is_slot { Role::Slot } else { Role::Plain };
        Value::Unknown(Symbol { shape: self.member_shape(owner.shape, key), role, ..Symbol::new((owner.id, key)) })
    }

    /// The object that holds what is assigned to a value's members.
    pub(super) fn holder(&mut self, owner: Value<'a>) -> Option<usize> {
        match owner {
            Value::Object(object) => Some(object),
            Value::Function(..) | Value::Class(..) | Value::File(_) | Value::Styled(_) => {
                let identity = self.identity(owner);
                let object = self.statics.get(&identity).copied().unwrap_or_else(|| self.new_object(self.latest));
                self.statics.insert(identity, object);
                Some(object)
            }
            _ => None,
        }
    }

    /// The items of a list, and whether they only stand for an unknown number.
    pub(super) fn items(&mut self, collection: Value<'a>) -> (Vec<Value<'a>>, bool) {
        match self.force(collection) {
            Value::List(list) => (self.lists[list].items.clone(), self.lists[list].is_open),
            Value::Nothing | Value::Bool(_) => (Vec::new(), false),
            Value::Unknown(symbol) => {
                let item = Symbol { shape: self.member_shape(symbol.shape, "0"), ..Symbol::new((symbol.id, "item")) };
                (vec![Value::Unknown(Symbol { role: symbol.role, name: symbol.name, ..item })], true)
            }
            other => (vec![self.result_of("item", &[other])], true),
        }
    }

    /// The arguments of each round of a loop. An empty list may be filled by code that is not followed.
    pub(super) fn rounds(&mut self, collection: Value<'a>) -> (Vec<[Value<'a>; 2]>, bool) {
        let collection = self.force(collection);
        let fields = self.fields(collection);
        if !fields.is_empty() {
            return (fields.iter().take(MOST_ITEMS).map(|field| [field.value, self.key_text(field)]).collect(), false);
        }
        let (mut items, mut is_open) = self.items(collection);
        let identity = self.identity(collection);
        if items.len() > MOST_ITEMS || (items.is_empty() && matches!(collection, Value::List(_))) {
            items.truncate(MOST_ITEMS);
            items.push(unknown((identity, "item")));
            is_open = true;
        }
        let index = |index: usize| if is_open { unknown((identity, "index")) } else { Value::Number(index as f64) };
        (items.into_iter().enumerate().map(|(at, item)| [item, index(at)]).collect(), is_open)
    }

    pub(super) fn map(&mut self, collection: Value<'a>, function: Value<'a>, site: Site) -> Value<'a> {
        let (rounds, is_open) = self.rounds(collection);
        let mut results = Vec::new();
        for [item, index] in rounds {
            let arguments = self.new_list(vec![item, index, collection], site.spot);
            results.push(self.later(Work::Call(function, arguments, site)));
        }
        let list = self.new_list(results, site.spot);
        self.lists[list].is_open = is_open;
        Value::List(list)
    }
}
