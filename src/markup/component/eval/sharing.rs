//! Evaluates a component once for each distinct set of the props that it reads.
//!
//! Each use gets its props through thunks that note when they are forced. Afterwards the content is kept under the
//! values of those props. A later use compares its own, and takes the content if they are equal and the same is known
//! of the symbols that the content has tested.
//!
//! ```text
//! <Price amount={1} onClick={buy} />     evaluated; reads `amount`
//! <Price amount={1} onClick={sell} />    shared
//! <Price amount={2} />                   evaluated
//! ```
//!
//! Large components that seldom get equal props are dealt with in `widening.rs`.
//!
//! Markup among the props is equal only to the same markup, so a wrapper is evaluated for each place that uses it. Any
//! node, of a component or not, is also shared between the branches that make it in the same way (see `keys.rs`).

use std::mem::take;
use std::ops::ControlFlow;

use super::content::Content;
use super::evaluator::{Evaluator, Focus, PropsUse, SharedContent};
use super::frame::Work;
use super::identity::{Identity, Sequence};
use super::value::{ObjectId, VNode, Value};
use super::widening::MOST_VARIANTS;
use crate::markup::component::eval::value::NodeId;
use crate::markup::component::ingredients::is_event_handler;
use crate::markup::component::names::is_slot_key;
use crate::source::SortedSet;

/// The parts of the objects and lists among the props are evaluated to compare them, down to this depth.
const MOST_COMPARED_LEVELS: usize = 2;
/// Those of one with more parts than this are not.
const MOST_COMPARED_PARTS: usize = 16;
/// A prop whose branches take more steps than this is equal only to one that is written in the same way.
const MOST_STEPS_OF_COMPARISON: usize = 10_000;

impl<'a> Evaluator<'a> {
    /// Appends what `emit` emits for a node, or has emitted for an equal one. `component` tells what the node is for.
    pub(super) fn emit_shared(
        &mut self,
        component: Identity,
        node: &VNode<'a>,
        out: &mut Content,
        emit: impl Fn(&mut Self, &VNode<'a>, &mut Content),
    ) {
        let relevant_props = self.relevant_props(node.props);
        let children = self.key_of_children(node.props);
        let props = &self.objects[node.props];
        let names = Sequence(props.fields.iter().map(|field| &field.key));
        let rest = props.rest.map(|rest| (rest.id, rest.role));
        let key = Identity::of((component, names, rest, relevant_props, children, &node.scopes, self.surroundings()));
        let read_count = self.knowledge.read_count();
        if self.reuse_for_props(key, node.props, out) {
            return;
        }
        // Most children are met only once. Until then, comparing the other props would be wasted.
        if children.is_some() && self.met_children.insert(key) {
            self.counting_cost(component, |this| this.on_each_branch_freeing(out, |this, out| emit(this, node, out)));
            return;
        }
        let is_wrapper = self.objects[node.props].fields.iter().any(|field| is_slot_key(&field.key));
        if is_wrapper || !self.needs_widening(component) {
            self.counting_cost(component, |this| this.evaluate_use(key, node, out, emit));
            return;
        }
        let (key, props) = match self.props_for_large_part(component, node) {
            Some(props) => (Identity::of((component, "large", &node.scopes, self.surroundings())), props),
            None => (key, self.generalized(component, key, node.props)),
        };
        let general = VNode { props, ..node.clone() };
        self.knowledge.drop_reads_since(read_count);
        self.without_facts(|this| {
            if !this.reuse_for_props(key, general.props, out) {
                this.counting_cost(component, |this| this.evaluate_use(key, &general, out, emit));
            }
        });
    }

    /// Stands for the children that are written in a tag, if it has any. No other tag's are equal to them.
    fn key_of_children(&mut self, props: ObjectId) -> Option<Identity> {
        match self.field(props, "children")?.value {
            children @ Value::List(list) if self.lists[list].is_children => Some(self.key_of(children)),
            _ => None,
        }
    }

    /// On the way to a wanted file, these decide how much of a component is evaluated, even if it never reads them.
    fn relevant_props(&mut self, props: ObjectId) -> PropsUse {
        let mut relevant = PropsUse::default();
        if self.progress.focus != Focus::OnTheWay {
            return relevant;
        }
        for index in 0..self.objects[props].fields.len() {
            let field = &self.objects[props].fields[index];
            if !is_event_handler(&field.key) && self.is_relevant(field.value) {
                relevant.add(index);
            }
        }
        relevant
    }

    /// Appends the content of an earlier use with this key, whose props were the same as far as it has read them.
    fn reuse_for_props(&mut self, key: Identity, props: ObjectId, out: &mut Content) -> bool {
        let mut values = vec![None; self.objects[props].fields.len()];
        (0..self.props_read.get(&key).map_or(0, Vec::len)).any(|index| {
            let key = self.key_with_props(key, props, self.props_read[&key][index], &mut values);
            self.reuse(key, out)
        })
    }

    fn evaluate_use(
        &mut self,
        key: Identity,
        node: &VNode<'a>,
        out: &mut Content,
        emit: impl Fn(&mut Self, &VNode<'a>, &mut Content),
    ) {
        // The same use under other facts keeps its id, so that all in it which they do not change is shared.
        let all_props = Identity::of((key, self.key_of(Value::Object(node.props))));
        let use_id = *self.use_ids.entry(all_props).or_insert_with(|| self.uses.push(PropsUse::default()));
        let props = self.copy_object(node.props);
        let count = self.objects[props].fields.len();
        for index in 0..count {
            let value = self.objects[props].fields[index].value;
            self.objects[props].fields[index].value = self.defer(Work::Prop { value, of: use_id, index });
        }
        let watched = VNode { props, ..node.clone() };
        let Some(shared) = self.record(out, |this, out| emit(this, &watched, out)) else { return };
        let read = self.uses[use_id];
        let full_key = self.key_with_props(key, node.props, read, &mut vec![None; count]);
        self.shared.entry(full_key).or_default().push(shared);
        let known = self.props_read.entry(key).or_default();
        if !known.contains(&read) {
            known.push(read);
        }
    }

    /// Appends what `emit` emits for a node, or has emitted for the same node on another branch.
    pub(super) fn emit_once(&mut self, node: NodeId, out: &mut Content, mut emit: impl FnMut(&mut Self, &mut Content)) {
        if !self.is_repeating {
            emit(self, out);
            return;
        }
        let key = Identity::of((self.key_of(Value::Node(node)), self.surroundings()));
        if self.reuse(key, out) {
            return;
        }
        let mut evaluate = |this: &mut Self, out: &mut Content| {
            if let Some(shared) = this.record(out, &mut emit) {
                this.shared.entry(key).or_default().push(shared);
            }
        };
        if !self.needs_widening(key) && self.shared.get(&key).is_none_or(|variants| variants.len() < MOST_VARIANTS) {
            self.counting_cost(key, |this| evaluate(this, out));
            return;
        }
        self.without_facts(|this| {
            if !this.reuse(key, out) {
                evaluate(this, out);
            }
        });
    }

    /// What bears on all content, and comes from around it.
    fn surroundings(&self) -> impl std::hash::Hash + use<> {
        (self.progress.focus, self.progress.theme_key, self.progress.outlet.is_some())
    }

    /// Emits on each branch. Returns the content with what it depends on, unless it is good for this place only.
    fn record(&mut self, out: &mut Content, emit: impl FnMut(&mut Self, &mut Content)) -> Option<SharedContent> {
        let read_count = self.knowledge.read_count();
        let outlet_count = self.progress.outlets_shown;
        let mut content = Content::default();
        self.on_each_branch_freeing(&mut content, emit);
        out.append(content.clone());
        if self.progress.outlets_shown != outlet_count {
            return None;
        }
        let subjects = self.knowledge.reads_since(read_count);
        Some(SharedContent { facts: self.knowledge.facts_about(&subjects), subjects, content })
    }

    fn on_each_branch_freeing(&mut self, out: &mut Content, emit: impl FnMut(&mut Self, &mut Content)) {
        self.collecting_garbage(|this| this.on_each_branch(out, emit));
    }

    fn reuse(&mut self, key: Identity, out: &mut Content) -> bool {
        let Some(candidates) = self.shared.get(&key) else { return false };
        // In a recursion the innermost use ends first, and has the least content.
        let found = candidates.iter().rev().find(|one| self.knowledge.facts_about(&one.subjects) == one.facts);
        let Some(shared) = found else {
            self.spend(candidates.len());
            return false;
        };
        self.knowledge.read_again(&shared.subjects);
        out.items.extend_from_slice(&shared.content.items);
        out.append_text(&shared.content);
        true
    }

    /// Adds the props that are `read` to a key. `values` keeps what has been worked out.
    fn key_with_props(
        &mut self,
        key: Identity,
        props: ObjectId,
        read: PropsUse,
        values: &mut [Option<Identity>],
    ) -> Identity {
        let mut key = Identity::of((key, read));
        for (index, known) in values.iter_mut().enumerate().filter(|(index, _)| read.has(*index)) {
            let value = self.objects[props].fields[index].value;
            key = Identity::of((key, *known.get_or_insert_with(|| self.key_of_result(value, MOST_COMPARED_LEVELS))));
        }
        key
    }

    /// Stands for what a value comes to on each branch, however it is written. It decides nothing for the branch in hand.
    fn key_of_result(&mut self, value: Value<'a>, levels: usize) -> Identity {
        let outer_trail = take(&mut self.trail);
        let last_step = self.lasting.budget.steps() + MOST_STEPS_OF_COMPARISON;
        let mut is_too_costly = false;
        let branches = self.branches_until(|this| {
            let value = this.force_keeping_ref(value);
            let key = Identity::of((this.key_of_forced(value, levels), take(&mut this.trail)));
            is_too_costly = this.lasting.budget.steps() > last_step;
            // Values that agree on every branch of many conditions are not told apart by the pairs of those.
            if is_too_costly || this.choices.is_pairing() {
                ControlFlow::Break(key)
            } else {
                ControlFlow::Continue(key)
            }
        });
        self.trail = outer_trail;
        if is_too_costly {
            return self.key_of(value);
        }
        Identity::of(Sequence(branches.iter().map(|branch| (&branch.facts, branch.result))))
    }

    /// Equal for themes with the same values, whichever call has made them. All of an app is evaluated for each.
    pub(super) fn key_of_theme(&mut self, theme: Value<'a>) -> Identity {
        if !matches!(theme, Value::Object(_)) {
            return self.key_of(theme);
        }
        let mut key = Identity::of("theme");
        let outer_trail = take(&mut self.trail);
        for field in self.fields(theme) {
            let branches = self.branches(|this| this.key_of_token(field.value));
            let values = SortedSet::new(branches.iter().map(|branch| branch.result).collect());
            key = Identity::of((key, field.key, values.items()));
        }
        self.trail = outer_trail;
        key
    }

    /// Where an unknown value of a theme comes from has no bearing on a verdict.
    fn key_of_token(&mut self, token: Value<'a>) -> Identity {
        match self.force(token) {
            Value::Unknown(_) => Identity::of("unknown"),
            value => match self.known_string(value) {
                Some(text) => Identity::of(text),
                None => self.key_of_forced(value, MOST_COMPARED_LEVELS),
            },
        }
    }

    fn key_of_forced(&mut self, value: Value<'a>, levels: usize) -> Identity {
        let (key, parts): (Identity, Vec<Value<'a>>) = match value {
            // What a callback would do does not matter as long as it is only tested or passed on.
            Value::Function(function) if self.frames[function.frame].parent.is_some() => {
                let is_called = self.called.contains_key(&self.site(function.frame, function.code.at).location);
                return if is_called { self.key_of(value) } else { Identity::of("callback") };
            }
            Value::Ref(inner) if levels > 0 => (Identity::of("ref"), vec![Value::Lazy(inner)]),
            Value::List(list)
                if levels > 0
                    && self.lists[list].items.len() <= MOST_COMPARED_PARTS
                    && !self.lists[list].is_children =>
            {
                let list = &self.lists[list];
                (Identity::of((list.location, list.is_open)), list.items.clone())
            }
            Value::Object(object) if levels > 0 && self.objects[object].fields.len() <= MOST_COMPARED_PARTS => {
                let object = &self.objects[object];
                let names = Sequence(object.fields.iter().map(|field| (&field.key, field.location)));
                let key = Identity::of((object.location, names, object.rest.map(|rest| rest.id)));
                (key, object.fields.iter().map(|field| field.value).collect())
            }
            _ => return self.key_of(value),
        };
        parts.into_iter().fold(key, |key, part| Identity::of((key, self.key_of_result(part, levels - 1))))
    }
}
