//! Bounds how often large markup is evaluated, by telling it less.
//!
//! A row of a timeline may have ten flags among its props, and test twenty fields of a record that its ancestors test
//! too. Each mix of those would be a use of its own, and they multiply from one level to the next. So once a component
//! or a node has had a few costly evaluations, the next is a general one. It is told no facts, and what is only a flag
//! or a callback among its props is unknown. Later uses share that.
//!
//! The general content has every branch of the special ones, so no text is lost. It may have a branch that some use
//! never takes. The judge drops those that the variant of a painted ancestor rules out. Strings, objects and markup
//! among the props stay as they are, as they can carry colors. So do constants. Only a
//! component that shows a large part of the application, such as a timeline, is in the end told nothing at all.

use super::evaluator::{Evaluator, Undo};
use super::identity::Identity;
use super::value::{ObjectId, Symbol, Value};
use crate::markup::component::eval::value::VNode;

/// An evaluation is costly if it takes this many steps, with all that it shows. That is some twenty elements.
const FEWEST_COSTLY_STEPS: usize = 2000;
/// An evaluation of this many steps shows a large part of an application: some thousand elements.
const STEPS_OF_LARGE_PART: usize = 100_000;
/// So many evaluations of such a part are given their props.
const MOST_LARGE_EVALUATIONS: usize = 2;

/// So many costly evaluations of one thing are told all that is known.
const MOST_SPECIAL_EVALUATIONS: usize = 3;

/// A node of any size is evaluated for no more than this many mixes of facts.
pub(super) const MOST_VARIANTS: usize = 4;

impl<'a> Evaluator<'a> {
    /// Whether the next evaluation of a component or a node is to be a general one.
    pub(super) fn needs_widening(&self, key: Identity) -> bool {
        let Some(counts) = self.evaluation_counts.get(&key) else { return false };
        counts.costly >= MOST_SPECIAL_EVALUATIONS || counts.large >= MOST_LARGE_EVALUATIONS
    }

    /// Props of which nothing is known, if a use of a large part is to get them. Any markup has to be passed on.
    pub(super) fn props_for_large_part(&mut self, component: Identity, node: &VNode<'a>) -> Option<ObjectId> {
        if self.evaluation_counts.get(&component)?.large < MOST_LARGE_EVALUATIONS {
            return None;
        }
        let outer_trail = std::mem::take(&mut self.trail);
        let has_markup = self
            .fields(Value::Object(node.props))
            .iter()
            .any(|field| self.branches(|this| this.may_give_markup(field.value)).iter().any(|branch| branch.result));
        self.trail = outer_trail;
        if has_markup { None } else { Some(self.unknown_props(node.site.location)) }
    }

    fn may_give_markup(&mut self, prop: Value<'a>) -> bool {
        match self.force(prop) {
            Value::Node(_) | Value::Class(_) | Value::FileComponent(_) | Value::Styled(_) => true,
            Value::Function(function) => {
                self.called.get(&self.site(function.frame, function.code.at).location) == Some(&true)
            }
            _ => false,
        }
    }

    pub(super) fn counting_cost(&mut self, key: Identity, evaluate: impl FnOnce(&mut Self)) {
        let steps_before = self.lasting.budget.steps();
        evaluate(self);
        let steps = self.lasting.budget.steps() - steps_before;
        if steps >= FEWEST_COSTLY_STEPS {
            let counts = self.evaluation_counts.entry(key).or_default();
            counts.costly += 1;
            counts.large += usize::from(steps >= STEPS_OF_LARGE_PART);
        }
    }

    /// Runs `work` as if no branch were open. Its result then depends on no fact.
    pub(super) fn without_facts(&mut self, work: impl FnOnce(&mut Self)) {
        let facts = self.knowledge.replace_facts(&[]);
        for undo in &self.undo_log {
            if let Undo::Thunk(id) = undo
                && self.thunks[*id].grounds.is_some()
            {
                self.thunks[*id].reset();
            }
        }
        let read_count = self.knowledge.read_count();
        let undo_count = self.undo_log.len();
        work(self);
        self.undo_since(undo_count);
        self.knowledge.drop_reads_since(read_count);
        self.knowledge.replace_facts(&facts);
    }

    /// The props for a general evaluation of a component. `key` is that of its uses with these names of props.
    pub(super) fn generalized(&mut self, component: Identity, key: Identity, props: ObjectId) -> ObjectId {
        let general = self.copy_object(props);

        for index in 0..self.objects[props].fields.len() {
            let is_read = self.props_read.get(&key).is_some_and(|uses| uses.iter().any(|read| read.has(index)));
            let field = &self.objects[props].fields[index];
            let symbol = Symbol::new((component, &field.key));
            if is_read && let Some(unknown) = self.as_unknown(field.value, symbol) {
                self.objects[general].fields[index].value = Value::Unknown(unknown);
            }
        }
        general
    }

    /// `symbol`, with any type that the prop has. `None` if the prop has to stay as it is.
    fn as_unknown(&mut self, prop: Value<'a>, mut symbol: Symbol<'a>) -> Option<Symbol<'a>> {
        let read_count = self.knowledge.read_count();
        let outer_trail = std::mem::take(&mut self.trail);
        let branches = self.branches(|this| this.force(prop));
        self.trail = outer_trail;
        let mut is_constant = self.knowledge.read_count() == read_count;

        for branch in branches {
            match branch.result {
                Value::Nothing | Value::Bool(_) | Value::Number(_) => {}
                Value::Unknown(given) => {
                    symbol = Symbol { id: symbol.id, ..given };
                    is_constant = false;
                }
                Value::Function(function) if self.frames[function.frame].parent.is_some() => {
                    let location = self.site(function.frame, function.code.at).location;
                    if self.called.get(&location) == Some(&true) {
                        return None;
                    }
                    is_constant = false;
                }
                _ => return None,
            }
        }
        if is_constant { None } else { Some(symbol) }
    }
}
