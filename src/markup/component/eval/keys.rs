//! Recognizes a value that another branch has made in the same way.
//!
//! Each branch runs a component's code anew, and so makes new frames, thunks and nodes. Most are the same as before.
//! Each has a *key*, made from its code and the keys of the variables that this code mentions. Two values with one key
//! come to the same result wherever the same is known of the symbols that they look at. Making a key forces nothing.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::code::Code;
use super::evaluator::Evaluator;
use super::frame::Work;
use super::identity::Identity;
use super::value::{FrameId, ListId, ObjectId, ThunkId, Value};

/// Nodes, objects and lists are compared by their parts, down to this depth. Below it, only one and the same is equal.
const MOST_LEVELS: usize = 5;
/// The same holds for one with more parts than this.
const MOST_PARTS: usize = 64;

impl<'a> Evaluator<'a> {
    pub(super) fn key_of(&mut self, value: Value<'a>) -> Identity {
        let key = self.key_within(value, MOST_LEVELS);
        if !self.keys.entered.is_empty() {
            // Clearing a large table would take as long for every later key.
            self.keys.entered = FxHashMap::default();
        }
        key
    }

    fn key_within(&mut self, value: Value<'a>, levels: usize) -> Identity {
        let kind = std::mem::discriminant(&value);
        match value {
            Value::Lazy(thunk) => self.key_of_thunk(thunk),
            Value::Ref(thunk) => Identity::of((kind, self.key_of_thunk(thunk))),
            Value::Nothing | Value::Words => Identity::of(kind),
            Value::Bool(flag) => Identity::of((kind, flag)),
            Value::Number(number) => Identity::of((kind, number.to_bits())),
            Value::Text(text) => Identity::of((kind, &self.texts[text])),
            Value::List(list) | Value::Css(list) => Identity::of((kind, self.key_of_list(list, levels))),
            Value::Object(id) | Value::Slots(id) | Value::Recipe(id) => {
                Identity::of((kind, self.key_of_object(id, levels)))
            }
            Value::Node(id) => {
                let (tag, props) = (self.nodes[id].tag, self.nodes[id].props);
                let parts = (self.key_within(tag, levels), self.key_of_object(props, levels));
                let node = &self.nodes[id];
                let key =
                    Identity::of((kind, node.site.location, self.call_path(node.site.frame), parts, &node.scopes));
                node.outlet.map_or(key, |shown| Identity::of((key, self.key_within(shown, levels.saturating_sub(1)))))
            }
            Value::Function(function) => self.key_of_closure(Code::Function(function.code), function.frame),
            Value::Class(class) => self.key_of_closure(Code::Class(class.code), class.frame),
            Value::FileComponent(file) | Value::Namespace(file) => Identity::of((kind, file)),
            Value::Stylesheet(path) => Identity::of((kind, path.as_os_str())),
            Value::Package(id) => Identity::of((kind, &self.packages[id])),
            Value::Styled(id) => {
                let styled = self.styled[id].clone();
                let parts = styled.rules.into_iter().chain(styled.attributes).chain([styled.base]);
                parts.fold(Identity::of(styled.definitions), |key, part| {
                    Identity::of((key, self.key_within(part, levels)))
                })
            }
            Value::Unknown(symbol) => {
                let declared = symbol.declared_type.map(|declared| std::ptr::from_ref(declared.written));
                Identity::of((kind, symbol.id, symbol.role, declared))
            }
        }
    }

    fn key_of_list(&mut self, id: ListId, levels: usize) -> Identity {
        let count = self.lists[id].items.len();
        if levels == 0 || count > MOST_PARTS {
            return Identity::of((id, self.garbage.generation_of_list(id), count));
        }
        let items: SmallVec<[_; 8]> =
            (0..count).map(|at| self.key_within(self.lists[id].items[at], levels - 1)).collect();
        let list = &self.lists[id];
        Identity::of((list.location, list.is_open, list.is_children, items))
    }

    fn key_of_object(&mut self, id: ObjectId, levels: usize) -> Identity {
        let object = &self.objects[id];
        let count = object.fields.len();
        if let Some(key) = object.instance_key {
            return key;
        }
        if levels == 0 || count > MOST_PARTS {
            return Identity::of((id, self.garbage.generation_of_object(id), count));
        }
        let mut key = Identity::of((object.location, object.rest.map(|rest| (rest.id, rest.role))));
        for at in 0..count {
            let value = self.key_within(self.objects[id].fields[at].value, levels - 1);
            key = Identity::of((key, &self.objects[id].fields[at].key, value));
        }
        key
    }

    fn key_of_thunk(&mut self, thunk: ThunkId) -> Identity {
        if let Some(known) = self.thunks[thunk].key {
            return known;
        }
        let (key, holds_anywhere) = self.part_of_key(|this| this.key_of_work(this.thunks[thunk].work));
        if holds_anywhere {
            self.thunks[thunk].key = Some(key);
        }
        key
    }

    /// What `make` gives, and whether that is a key of its own. It is none if it leads back to code that was entered
    /// before it, as functions that call each other do.
    fn part_of_key(&mut self, make: impl FnOnce(&mut Self) -> Identity) -> (Identity, bool) {
        let first_own = self.keys.entered.len();
        let outer_repeat = self.keys.earliest_repeat.take();
        let key = self.deeper(make).unwrap_or_default();
        let open_repeat = self.keys.earliest_repeat.filter(|&number| number < first_own);
        self.keys.earliest_repeat = outer_repeat.into_iter().chain(open_repeat).min();
        (key, open_repeat.is_none())
    }

    fn key_of_work(&mut self, work: Work<'a>) -> Identity {
        let kind = std::mem::discriminant(&work);
        let mut key_of = |value: Value<'a>| self.key_within(value, MOST_LEVELS);
        match work {
            Work::Evaluate(expr, frame) => self.key_of_code(Code::Expression(expr), frame),
            Work::Run { statement, frame, name } => {
                // One statement may have several of these, which are no cycle.
                let names = self.keys.mentions_of(Code::Statement(statement));
                names.iter().fold(
                    Identity::of((std::ptr::from_ref(statement), name, self.call_path(frame))),
                    |key, name| {
                        Identity::of((
                            key,
                            self.find_local(name, frame).map(|value| self.key_within(value, MOST_LEVELS)),
                        ))
                    },
                )
            }
            Work::Copy(value) => key_of(value),
            Work::Member { owner, key, .. } => Identity::of((kind, key_of(owner), key)),
            Work::Rest { owner, named } => Identity::of((kind, key_of(owner), named.as_ptr())),
            Work::Default { given, default } => Identity::of((kind, key_of(given), key_of(default))),
            Work::Typed(value, declared) => Identity::of((kind, key_of(value), std::ptr::from_ref(declared.written))),
            Work::Call { callee, arguments, site } => {
                let mut key = Identity::of((key_of(callee), site.location, self.call_path(site.frame)));
                // The last argument of `map` is the whole list, which most callbacks do not take.
                let taken = match callee {
                    Value::Function(function) if function.code.rest.is_none() => function.code.params.len(),
                    _ => usize::MAX,
                };
                for at in 0..self.lists[arguments].items.len().min(taken) {
                    key = Identity::of((key, self.key_within(self.lists[arguments].items[at], MOST_LEVELS)));
                }
                key
            }
            // Forcing it notes that this very use has read the prop, so no other use may take over the result.
            Work::Prop { of, index, .. } => Identity::of((kind, of, index)),
        }
    }

    fn key_of_closure(&mut self, code: Code<'a>, frame: FrameId) -> Identity {
        if self.frames[frame].parent.is_none() {
            return Identity::of(code.id());
        }
        if let Some(&known) = self.keys.of_closures.get(&(code.id(), frame)) {
            return known;
        }
        let (key, holds_anywhere) = self.part_of_key(|this| this.key_of_code(code, frame));
        if holds_anywhere {
            self.keys.of_closures.insert((code.id(), frame), key);
        }
        key
    }

    fn key_of_code(&mut self, code: Code<'a>, frame: FrameId) -> Identity {
        let key = Identity::of((code.id(), self.call_path(frame), self.frames[frame].style_scope));
        // The variables of a module are the same for all its code.
        if self.frames[frame].parent.is_none() {
            return key;
        }
        let names = self.keys.mentions_of(code);
        let variables: SmallVec<[_; 4]> = names.iter().filter_map(|name| self.find_local(name, frame)).collect();
        if variables.is_empty() {
            return key;
        }
        let next_number = self.keys.entered.len();
        let number = *self.keys.entered.entry((code.id(), frame)).or_insert(next_number);
        if number < next_number {
            self.keys.earliest_repeat = Some(self.keys.earliest_repeat.map_or(number, |earliest| earliest.min(number)));
            return key;
        }
        let keys: SmallVec<[_; 6]> = variables.into_iter().map(|value| self.key_within(value, MOST_LEVELS)).collect();
        Identity::of((key, keys))
    }
}
