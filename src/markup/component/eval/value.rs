//! Values. They are small and `Copy`; whatever has parts lies in the evaluator's tables.

use std::hash::{BuildHasher, Hash};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::Evaluator;
use crate::markup::component::ir::{At, Class, Function, Type};
use crate::source::{HOLE, Limit};
use crate::tree::Scope;

pub(super) fn mix(parts: impl Hash) -> u64 {
    FxBuildHasher.hash_one(parts)
}

/// A range of one of the app's files.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub file: usize,
    pub at: At,
}

/// A spot, and the frame in which it is evaluated.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub frame: usize,
    pub spot: Spot,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Nothing,
    Bool(bool),
    Number(f64),
    Text(usize),
    Words,
    List(usize),
    Object(usize),
    /// With the frame that it was made in.
    Function(&'a Function, usize),
    Class(&'a Class, usize),
    /// The component that a Vue, Svelte or Astro file is.
    File(usize),
    Namespace(usize),
    /// A CSS module.
    Sheet(&'a Arc<Path>),
    Package(usize),
    Node(usize),
    /// The slots among the props in an object.
    Slots(usize),
    /// The parts of a `css` literal, in a list.
    Css(usize),
    Styled(usize),
    /// What `cva` or `tv` returns: its settings, in an object.
    Recipe(usize),
    Lazy(usize),
    /// A box around a lazy value.
    Ref(usize),
    Unknown(Symbol<'a>),
}

/// A value that cannot be known. Its `id` is the same wherever it is the same value, and in every rendering.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    pub id: u64,
    /// What the source last called it.
    pub name: &'a str,
    pub shape: Option<Shape<'a>>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The props of a component that nothing is seen to use.
    Props,
    /// The children of such a component.
    Slot,
}

/// A type, and the file whose names it uses.
pub(super) type Shape<'a> = (&'a Type, usize);

impl Symbol<'_> {
    pub(super) fn new(parts: impl Hash) -> Self {
        Self { id: mix(parts), name: "", shape: None, role: Role::Plain }
    }
}

pub(super) fn unknown<'a>(parts: impl Hash) -> Value<'a> {
    Value::Unknown(Symbol::new(parts))
}

/// A part of a string, which remembers where it was written.
#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub text: SmolStr,
    pub spot: Spot,
    pub module: Option<&'a Arc<Path>>,
    pub is_merged: bool,
    /// For a hole, the unknown value; else zero.
    pub symbol: u64,
}

impl Piece<'_> {
    pub(super) fn new(text: &str, spot: Spot) -> Self {
        Self { text: text.into(), spot, module: None, is_merged: false, symbol: 0 }
    }

    pub(super) fn hole(symbol: u64, spot: Spot) -> Self {
        Self { symbol, ..Self::new(HOLE.encode_utf8(&mut [0; 4]), spot) }
    }
}

pub(super) fn joined(pieces: &[Piece<'_>]) -> SmolStr {
    match pieces {
        [only] => only.text.clone(),
        _ => pieces.iter().map(|piece| piece.text.as_str()).collect::<String>().into(),
    }
}

pub(super) struct List<'a> {
    pub items: Vec<Value<'a>>,
    pub spot: Spot,
    /// Whether its items only stand for an unknown number of them.
    pub is_open: bool,
    /// Whether it is the children of the tag at `spot`.
    pub is_children: bool,
}

#[derive(Clone)]
pub(super) struct Field<'a> {
    pub key: SmolStr,
    pub written: Key<'a>,
    pub value: Value<'a>,
    /// Where the value is written.
    pub spot: Spot,
}

/// Where a key comes from, which matters if it is a class.
#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    At(Spot),
    Computed(Value<'a>),
}

#[derive(Clone)]
pub(super) struct Object<'a> {
    pub fields: Vec<Field<'a>>,
    pub spot: Spot,
    /// An unknown object that was spread into it.
    pub rest: Option<Symbol<'a>>,
    pub shape: Option<Shape<'a>>,
}

/// Something from a package, which is known only by its name.
#[derive(Clone)]
pub(super) struct Package<'a> {
    /// Empty for a global.
    pub specifier: &'a str,
    /// Such as `Dialog.Title`.
    pub path: SmolStr,
}

/// A tag with its props, not yet rendered.
#[derive(Clone)]
pub(super) struct Node<'a> {
    pub kind: Value<'a>,
    pub props: usize,
    pub site: Site,
    pub scopes: Vec<Scope>,
    pub is_island: bool,
    /// Whether it may have been handed markup or components.
    pub has_content: bool,
}

#[derive(Clone)]
pub(super) struct Styled<'a> {
    /// `Nothing` for global styles.
    pub base: Value<'a>,
    pub rules: Vec<Value<'a>>,
    pub attributes: Vec<Value<'a>>,
    /// Where it and those that it extends are defined; none while it still awaits its CSS.
    pub spots: Vec<Spot>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn text(&mut self, pieces: Vec<Piece<'a>>) -> Value<'a> {
        let pieces = self.within_size_limit(pieces);
        self.texts.push(pieces);
        Value::Text(self.texts.len() - 1)
    }

    /// Counts the parts of a new value as steps. After a refusal there are none, or each further doubling would go on.
    fn within_size_limit<T>(&mut self, parts: Vec<T>) -> Vec<T> {
        self.spend(parts.len());
        if let Err(limit) = Limit::ValueSize.check(parts.len()) {
            self.refuse(limit);
        }
        if self.memory.refusal.is_some() { Vec::new() } else { parts }
    }

    pub(super) fn literal(&mut self, text: &str, spot: Spot) -> Value<'a> {
        self.text(vec![Piece::new(text, spot)])
    }

    pub(super) fn new_list(&mut self, items: Vec<Value<'a>>, spot: Spot) -> usize {
        let items = self.within_size_limit(items);
        self.lists.push(List { items, spot, is_open: false, is_children: false });
        self.lists.len() - 1
    }

    pub(super) fn list(&mut self, items: Vec<Value<'a>>, spot: Spot) -> Value<'a> {
        Value::List(self.new_list(items, spot))
    }

    pub(super) fn new_object(&mut self, spot: Spot) -> usize {
        self.store(Object { fields: Vec::new(), spot, rest: None, shape: None })
    }

    pub(super) fn store(&mut self, object: Object<'a>) -> usize {
        self.spend(object.fields.len());
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// A copy of an object without some of its fields.
    pub(super) fn without(&mut self, object: usize, is_left_out: impl Fn(&str) -> bool) -> usize {
        let mut copy = self.objects[object].clone();
        copy.fields.retain(|field| !is_left_out(field.key.as_str()));
        self.store(copy)
    }

    pub(super) fn field(&self, object: usize, key: &str) -> Option<&Field<'a>> {
        self.objects[object].fields.iter().find(|field| field.key == key)
    }

    /// The value of a field that is written out, or else `Nothing`.
    pub(super) fn own(&mut self, object: usize, key: &str) -> Value<'a> {
        let value = self.field(object, key).map_or(Value::Nothing, |field| field.value);
        self.force(value)
    }

    /// The fields of a value, if it is an object.
    pub(super) fn fields(&mut self, value: Value<'a>) -> Vec<Field<'a>> {
        if let Value::Object(object) = self.force(value) { self.objects[object].fields.clone() } else { Vec::new() }
    }

    pub(super) fn key_text(&mut self, field: &Field<'a>) -> Value<'a> {
        match field.written {
            Key::At(spot) => self.literal(&field.key, spot),
            Key::Computed(text) => text,
        }
    }

    pub(super) fn set(&mut self, object: usize, key: &str, value: Value<'a>) {
        let spot = self.objects[object].spot;
        self.put(object, Field { key: key.into(), written: Key::At(spot), value, spot }, false);
    }

    /// Sets a field. With `merges`, classes and styles add to those that are there.
    pub(super) fn put(&mut self, object: usize, mut field: Field<'a>, merges: bool) {
        self.spend(self.objects[object].fields.len() / 64);
        let Some(index) = self.objects[object].fields.iter().position(|other| other.key == field.key) else {
            return self.objects[object].fields.push(field);
        };
        if merges && matches!(field.key.as_str(), "class" | "className" | "style") {
            let earlier = self.objects[object].fields[index].value;
            field.value = self.list(vec![earlier, field.value], field.spot);
        }
        self.objects[object].fields[index] = field;
    }

    pub(super) fn package(&mut self, specifier: &'a str, path: &str) -> Value<'a> {
        self.packages.push(Package { specifier, path: path.into() });
        Value::Package(self.packages.len() - 1)
    }

    pub(super) fn add_node(&mut self, node: Node<'a>) -> Value<'a> {
        self.nodes.push(node);
        Value::Node(self.nodes.len() - 1)
    }

    pub(super) fn node(&mut self, kind: Value<'a>, props: usize, site: Site) -> Value<'a> {
        self.add_node(Node { kind, props, site, scopes: Vec::new(), is_island: false, has_content: true })
    }

    /// The string that a value is as a key, if that is known.
    pub(super) fn key_of(&self, value: Value<'a>) -> Option<SmolStr> {
        match value {
            Value::Text(text) => Some(joined(&self.texts[text])).filter(|text| !text.contains(HOLE)),
            Value::Bool(flag) => Some(flag.to_string().into()),
            Value::Number(number) => Some(number.to_string().into()),
            _ => None,
        }
    }

    /// A number that is the same for the same value in every rendering.
    pub(super) fn identity(&mut self, value: Value<'a>) -> u64 {
        match self.force(value) {
            Value::Unknown(symbol) => symbol.id,
            Value::Bool(flag) => mix(("bool", flag)),
            Value::Number(number) => mix(("number", number.to_bits())),
            Value::Text(text) => self.texts[text].iter().fold(1, |id, piece| mix((id, &piece.text, piece.symbol))),
            Value::List(list) | Value::Css(list) => mix(self.lists[list].spot),
            Value::Object(object) | Value::Slots(object) | Value::Recipe(object) => mix(self.objects[object].spot),
            Value::Function(function, frame) => mix(self.site(frame, function.at).spot),
            Value::Class(class, frame) => mix(self.site(frame, class.at).spot),
            Value::File(file) | Value::Namespace(file) => mix(("file", file)),
            Value::Sheet(path) => mix(path),
            Value::Package(package) => mix((self.packages[package].specifier, &self.packages[package].path)),
            Value::Node(node) => mix(self.nodes[node].site.spot),
            Value::Styled(styled) => mix(("styled", self.styled[styled].spots.last())),
            Value::Nothing | Value::Words | Value::Lazy(_) | Value::Ref(_) => 0,
        }
    }
}
