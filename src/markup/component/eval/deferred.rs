//! Puts off the statements that only change variables, until one of those is read.
//!
//! ```jsx
//! let badge;
//! if (isNew) badge = <New />;
//! return <Card>{badge}</Card>;
//! ```
//!
//! Running the `if` at once would make two branches of the whole component, each with a `Card`. Instead `badge` becomes
//! a thunk that runs the statement, on the variables as they were at that point. So `isNew` is asked inside the card.

use rustc_hash::FxHashSet;

use super::changes::Change;
use super::code::{Code, CodeId};
use super::evaluator::Evaluator;
use super::frame::Work;
use super::value::{FrameId, Value};
use crate::markup::component::ir::Stmt;

/// Each statement that is put off makes a chain of thunks one longer. Any further ones of a frame run at once.
const MOST_DEFERRED_PER_FRAME: u8 = 48;

impl<'a> Evaluator<'a> {
    /// Puts a statement off, if that changes nothing. Returns whether it has.
    pub(super) fn defer_statement(&mut self, statement: &'a Stmt, frame: FrameId) -> bool {
        let may_defer =
            self.frames[frame].parent.is_some() && self.frames[frame].deferred_count < MOST_DEFERRED_PER_FRAME;
        if !may_defer || matches!(statement, Stmt::Const(..) | Stmt::Let(..) | Stmt::Return(_)) {
            return false;
        }
        let Some(changes) = self.changes.of(statement) else { return false };
        let names = self.keys.mentions_of(Code::Statement(statement));
        let variables: Vec<_> = names.iter().filter_map(|name| self.declaration(name, frame)).collect();
        let changed = variables.iter().filter(|one| changes.iter().any(|change| change.name == one.name));
        let changed: Vec<_> = changed.map(|one| (one.frame, one.name)).collect();
        let mut search = Search { changed: &changed, entered: FxHashSet::default() };
        if variables.iter().any(|one| self.will_read(one.value, &mut search)) {
            return false;
        }

        self.frames[frame].deferred_count += 1;
        let before = self.child_frame(frame);
        // When it does run, all of it is needed.
        self.frames[before].deferred_count = MOST_DEFERRED_PER_FRAME;
        for variable in &variables {
            self.define(before, variable.name, variable.value);
        }
        for &(owner, name) in &changed {
            let value = self.defer(Work::Run { statement, frame: before, name });
            self.define(owner, name, value);
        }
        true
    }

    /// The value of a variable after a statement that was put off.
    pub(super) fn run_deferred(&mut self, statement: &'a Stmt, before: FrameId, name: &str) -> Value<'a> {
        let frame = self.child_frame(before);
        for change in self.changes.of(statement).iter().flat_map(|changes| changes.iter()) {
            let Some(variable) = self.declaration(change.name, frame).filter(|variable| variable.frame == before)
            else {
                continue;
            };
            let is_in_place =
                self.changes.of(statement).is_some_and(|all| all.contains(&Change { is_in_place: true, ..*change }));
            // It may run again, on another branch or for another variable.
            let value = if is_in_place { self.defer(Work::Copy(variable.value)) } else { variable.value };
            self.define(frame, variable.name, value);
        }
        self.execute(statement, frame);
        self.look_up(name, frame)
    }

    /// Whether forcing or calling a value may read a variable that is about to be changed. It would then see the new
    /// value, which may itself wait for this one.
    fn will_read(&mut self, value: Value<'a>, search: &mut Search<'_, 'a>) -> bool {
        let (code, frame) = match value {
            Value::Function(function) => (Code::Function(function.code), function.frame),
            Value::Lazy(thunk) | Value::Ref(thunk) => match self.thunks[thunk].work {
                Work::Evaluate(expr, frame) => (Code::Expression(expr), frame),
                Work::Member { owner, .. } | Work::Rest { owner, .. } | Work::Typed(owner, _) => {
                    return self.will_read(owner, search);
                }
                Work::Default { given, default } => {
                    return self.will_read(given, search) || self.will_read(default, search);
                }
                // These come from outside the function, or have been searched when they were put off.
                Work::Call { .. } | Work::Prop { .. } | Work::Run { .. } | Work::Copy(_) => return false,
            },
            _ => return false,
        };
        let is_older_than_all = search.changed.iter().all(|&(owner, _)| frame < owner);
        if is_older_than_all || !search.entered.insert((code.id(), frame)) {
            return false;
        }
        self.keys.mentions_of(code).iter().any(|name| {
            let Some(variable) = self.declaration(name, frame) else { return false };
            search.changed.contains(&(variable.frame, variable.name)) || self.will_read(variable.value, search)
        })
    }
}

/// The state of [`Evaluator::will_read`].
struct Search<'s, 'a> {
    /// The variables, each after the frame that has it.
    changed: &'s [(FrameId, &'a str)],
    entered: FxHashSet<(CodeId, FrameId)>,
}
