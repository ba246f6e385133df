//! Makes, reads and copies the values that have parts: strings, lists, objects and nodes.

use smol_str::SmolStr;

use super::evaluator::Evaluator;
use super::identity::{Identity, Location, Sequence};
use super::value::{
    CodeSite, Field, KeyOrigin, List, ListId, NodeId, Object, ObjectId, PackageExport, Piece, Provenance, Symbol,
    SymbolRole, TextId, VNode, Value, joined,
};
use crate::markup::component::ir::{OnRepeat, ROUTER_OUTLET, WITH_OUTLET};
use crate::source::{HOLE, Limit};

/// Looking through this many fields for a key counts as one step.
const FIELDS_PER_STEP: usize = 64;

impl<'a> Evaluator<'a> {
    /// Counts the parts of a new value as steps. After a refusal there are none, or each further doubling would go on.
    fn within_size_limit<T>(&mut self, parts: Vec<T>) -> Vec<T> {
        self.spend(parts.len());
        if let Err(limit) = Limit::ValueSize.check(parts.len()) {
            self.refuse(limit);
        }
        if self.has_refused() { Vec::new() } else { parts }
    }

    pub(super) fn new_text(&mut self, pieces: Vec<Piece<'a>>) -> TextId {
        let pieces = self.within_size_limit(pieces);
        self.texts.push(pieces)
    }

    pub(super) fn text(&mut self, pieces: Vec<Piece<'a>>) -> Value<'a> {
        Value::Text(self.new_text(pieces))
    }

    /// A string of one piece.
    pub(super) fn literal(&mut self, text: &str, location: Location) -> Value<'a> {
        self.text(vec![Piece::new(text, location)])
    }

    /// What a forced value is as a string, if it is a string without holes, a boolean or a number.
    pub(super) fn known_string(&self, value: Value<'a>) -> Option<SmolStr> {
        match value {
            Value::Text(text) => Some(joined(&self.texts[text])).filter(|text| !text.contains(HOLE)),
            Value::Bool(flag) => Some(flag.to_string().into()),
            Value::Number(number) => Some(number.to_string().into()),
            _ => None,
        }
    }

    /// Whether the source has exactly the piece's text at its location. If so, offsets in one hold for the other.
    pub(super) fn is_verbatim(&self, piece: &Piece<'a>) -> bool {
        piece.location.at.of(self.source(piece.location.file).text()) == piece.text.as_str()
    }

    pub(super) fn new_list(&mut self, items: Vec<Value<'a>>, location: Location) -> ListId {
        let items = self.within_size_limit(items);
        self.lists.push(List { items, location, is_open: false, is_children: false })
    }

    pub(super) fn list(&mut self, items: Vec<Value<'a>>, location: Location) -> Value<'a> {
        Value::List(self.new_list(items, location))
    }

    pub(super) fn new_object(&mut self, location: Location) -> ObjectId {
        self.objects.push(Object { fields: Vec::new(), location, rest: None, instance_key: None, declared_type: None })
    }

    /// The props of a component that nothing is seen to use.
    pub(super) fn unknown_props(&mut self, location: Location) -> ObjectId {
        let props = self.new_object(location);
        self.objects[props].rest = Some(Symbol { role: SymbolRole::Props, ..Symbol::new(location) });
        props
    }

    pub(super) fn copy_object(&mut self, object: ObjectId) -> ObjectId {
        self.copy_without(object, |_| false)
    }

    /// A copy of an object or a list that can be changed. Any other value is given back.
    pub(super) fn unshared(&mut self, value: Value<'a>) -> Value<'a> {
        match value {
            Value::Object(object) => Value::Object(self.copy_object(object)),
            Value::List(list) => {
                let copy = self.lists[list].clone();
                self.spend(copy.items.len());
                Value::List(self.lists.push(copy))
            }
            _ => value,
        }
    }

    /// A copy of an object without some of its fields.
    pub(super) fn copy_without(&mut self, object: ObjectId, is_left_out: impl Fn(&str) -> bool) -> ObjectId {
        let mut copy = Object { instance_key: None, ..self.objects[object].clone() };
        copy.fields.retain(|field| !is_left_out(field.key.as_str()));
        self.spend(copy.fields.len());
        self.objects.push(copy)
    }

    /// A field that is written out, as opposed to one that an unknown spread may bring.
    pub(super) fn field(&self, object: ObjectId, key: &str) -> Option<&Field<'a>> {
        self.objects[object].fields.iter().find(|field| field.key == key)
    }

    pub(super) fn has_field(&self, object: ObjectId, key: &str) -> bool {
        self.field(object, key).is_some()
    }

    /// The forced value of a field that is written out, or else `Nothing`.
    pub(super) fn force_field(&mut self, object: ObjectId, key: &str) -> Value<'a> {
        let value = self.field(object, key).map_or(Value::Nothing, |field| field.value);
        self.force(value)
    }

    /// Forces a value, and gives its fields if it is an object.
    pub(super) fn fields(&mut self, value: Value<'a>) -> Vec<Field<'a>> {
        if let Value::Object(object) = self.force(value) { self.objects[object].fields.clone() } else { Vec::new() }
    }

    /// A field's key as a string that knows where it is written.
    pub(super) fn key_as_text(&mut self, field: &Field<'a>) -> Value<'a> {
        match field.key_origin {
            KeyOrigin::Written(location) => self.literal(&field.key, location),
            KeyOrigin::Computed(text) => Value::Text(text),
        }
    }

    /// Sets a field that is written nowhere, and so gets the object's location.
    pub(super) fn set(&mut self, object: ObjectId, key: &str, value: Value<'a>) {
        let location = self.objects[object].location;
        let field = Field { key: key.into(), key_origin: KeyOrigin::Written(location), value, location };
        self.put_field(object, field, OnRepeat::Replace);
    }

    pub(super) fn put_field(&mut self, object: ObjectId, mut field: Field<'a>, on_repeat: OnRepeat) {
        self.spend(self.objects[object].fields.len() / FIELDS_PER_STEP);
        self.garbage.note_changed_object(object);
        let Some(index) = self.objects[object].fields.iter().position(|other| other.key == field.key) else {
            self.objects[object].fields.push(field);
            return;
        };
        if on_repeat == OnRepeat::Merge && matches!(field.key.as_str(), "class" | "className" | "style") {
            let earlier = self.objects[object].fields[index].value;
            field.value = self.list(vec![earlier, field.value], field.location);
        }
        self.objects[object].fields[index] = field;
    }

    /// `{ ...object, ...value }`, in place.
    pub(super) fn spread(&mut self, object: ObjectId, value: Value<'a>, on_repeat: OnRepeat) {
        match self.force(value) {
            Value::Object(other) => {
                let other = self.objects[other].clone();
                self.spend(other.fields.len());
                for field in other.fields {
                    self.put_field(object, field, on_repeat);
                }
                if other.rest.is_some() {
                    self.objects[object].rest = other.rest;
                }
            }
            Value::Unknown(symbol) => self.objects[object].rest = Some(symbol),
            _ => {}
        }
    }

    pub(super) fn package_export(&mut self, provenance: Provenance<'a>, path: &str) -> Value<'a> {
        Value::Package(self.packages.push(PackageExport { provenance, path: path.into() }))
    }

    pub(super) fn add_node(&mut self, node: VNode<'a>) -> Value<'a> {
        Value::Node(self.nodes.push(node))
    }

    /// A node that is not written as a tag, such as that of a page in its layout.
    pub(super) fn implied_node(&mut self, tag: Value<'a>, props: ObjectId, site: CodeSite) -> Value<'a> {
        self.add_node(VNode { tag, props, site, scopes: Vec::new(), is_unit: false, has_content: true, outlet: None })
    }

    /// Markup in which an outlet shows some routes or a page.
    pub(super) fn with_outlet(&mut self, content: Value<'a>, shown: Option<Value<'a>>, site: CodeSite) -> Value<'a> {
        let props = self.new_object(site.location);
        self.set(props, "children", content);
        let tag = self.literal(WITH_OUTLET, site.location);
        self.add_node(VNode { tag, props, site, scopes: Vec::new(), is_unit: false, has_content: true, outlet: shown })
    }

    pub(super) fn outlet_node(&mut self, site: CodeSite) -> Value<'a> {
        let (tag, props) = (self.literal(ROUTER_OUTLET, site.location), self.new_object(site.location));
        self.implied_node(tag, props, site)
    }

    /// A copy of a node with more props.
    pub(super) fn with_more_props(&mut self, node: NodeId, more: ObjectId, on_repeat: OnRepeat) -> NodeId {
        let mut copy = self.nodes[node].clone();
        copy.props = self.copy_object(copy.props);
        for field in self.fields(Value::Object(more)) {
            self.put_field(copy.props, field, on_repeat);
        }
        self.nodes.push(copy)
    }

    /// The one node that some content is, if it is one, leaving aside what shows nothing.
    pub(super) fn only_node(&mut self, content: Value<'a>) -> Option<NodeId> {
        match self.force(content) {
            Value::Node(node) => Some(node),
            Value::List(list) => {
                let mut shown = self.lists[list].items.clone();
                shown.retain(|&item| !matches!(self.force(item), Value::Nothing | Value::Bool(_)));
                let &[only] = shown.as_slice() else { return None };
                self.deeper(|this| this.only_node(only))?
            }
            _ => None,
        }
    }

    /// Forces a value, and gives what stands for it on every branch.
    ///
    /// A list, an object or a function goes by where it is written. So two that one expression made count as the same.
    pub(super) fn identity(&mut self, value: Value<'a>) -> Identity {
        match self.force(value) {
            Value::Unknown(symbol) => symbol.id,
            Value::Bool(flag) => Identity::of(("bool", flag)),
            Value::Number(number) => Identity::of(("number", number.to_bits())),
            Value::Text(text) => {
                Identity::of(Sequence(self.texts[text].iter().map(|piece| (&piece.text, piece.hole_for))))
            }
            Value::List(list) | Value::Css(list) => Identity::of(self.lists[list].location),
            Value::Object(object) | Value::Slots(object) | Value::Recipe(object) => {
                Identity::of(self.objects[object].location)
            }
            Value::Function(function) => Identity::of(self.site(function.frame, function.code.at).location),
            Value::Class(class) => Identity::of(self.site(class.frame, class.code.at).location),
            Value::FileComponent(file) | Value::Namespace(file) => Identity::of(("file", file)),
            Value::Stylesheet(path) => Identity::of(path),
            Value::Package(package) => Identity::of(&self.packages[package]),
            Value::Node(node) => Identity::of(self.nodes[node].site.location),
            Value::Styled(styled) => Identity::of(("styled", self.styled[styled].definitions.last())),
            Value::Nothing | Value::Words | Value::Lazy(_) | Value::Ref(_) => Identity::default(),
        }
    }

    /// The unknown result of an operation. The same operation on the same values gives the same symbol.
    pub(super) fn unknown_result(&mut self, operation: impl std::hash::Hash, operands: &[Value<'a>]) -> Value<'a> {
        let identities: Vec<Identity> = operands.iter().map(|&operand| self.identity(operand)).collect();
        Value::Unknown(Symbol::new((operation, identities)))
    }
}
