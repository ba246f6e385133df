//! The records of running code: variables, calls and postponed computations.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::identity::{Identity, Location};
use super::value::{CodeSite, FrameId, ListId, ObjectId, TypeRef, UseId, Value};
use crate::markup::component::app::AppFileId;
use crate::markup::component::ir::{Expr, Pattern, Stmt};
use crate::markup::component::table::id_types;
use crate::markup::fragment::SubjectId;
use crate::source::SortedSet;
use crate::tree::Scope;

id_types! {
    /// An [`Activation`].
    pub(super) struct ActivationId;
}

/// The variables of one module, call or block.
pub(super) struct Frame<'a> {
    /// The frame of the code around it. `None` for a module.
    pub parent: Option<FrameId>,
    pub file: AppFileId,
    pub variables: FxHashMap<&'a str, Value<'a>>,
    /// The instance of a Vue or Angular component, whose fields its template sees as variables.
    pub instance: Option<ObjectId>,
    /// The call that it belongs to. `None` at the top of a module.
    pub activation: Option<ActivationId>,
    /// The style scope of the tags that are written here.
    pub style_scope: Option<Scope>,
    /// How many statements have been put off in it, or in those around it. See `deferred.rs`.
    pub deferred_count: u8,
}

/// A call of a function, or an instance of a component.
pub(super) struct Activation {
    /// Where the function or the component is defined.
    pub callee: Location,
    pub caller: Option<ActivationId>,
    pub path: CallPath,
}

/// Stands for the calls that lead from a component to a function. It tells two calls of a hook in one component apart.
///
/// All instances of a component have the same path, so they share their state and add no conditions of their own.
#[derive(Clone, Copy, Hash)]
pub(super) struct CallPath(Identity);

impl CallPath {
    pub(super) fn of_component() -> Self {
        Self(Identity::default())
    }

    /// The path of a call that is written at `location`, in code that `caller` has led to.
    pub(super) fn of_call(caller: Option<Self>, location: Location) -> Self {
        Self(Identity::of((caller, location)))
    }
}

/// A computation that is put off until its value is needed.
pub(super) struct Thunk<'a> {
    pub work: Work<'a>,
    /// `None` until the work has been done.
    pub result: Option<Value<'a>>,
    /// Stands for the work, once that has been asked. See `keys.rs`.
    pub key: Option<Identity>,
    /// `None` unless it is done and has looked at a symbol.
    pub grounds: Option<Rc<Grounds>>,
    /// Whether its value can show wanted markup, once that has been asked. See `relevance.rs`.
    pub is_relevant: Option<bool>,
    pub is_being_searched: bool,
}

impl Thunk<'_> {
    /// Makes it as if it had never been forced.
    pub(super) fn reset(&mut self) {
        self.result = None;
        self.grounds = None;
    }
}

/// What the value of a thunk rests on. That counts for every use of the value, and not only for the first.
pub(super) struct Grounds {
    /// The branches that led to it, in words.
    pub trail: Vec<SmolStr>,
    pub subjects: SortedSet<SubjectId>,
}

/// What a thunk has to do.
#[derive(Clone, Copy)]
pub(super) enum Work<'a> {
    Evaluate(&'a Expr, FrameId),
    /// `owner[key]`.
    Member {
        owner: Value<'a>,
        key: &'a str,
        site: CodeSite,
    },
    /// The `...rest` of a pattern: `owner` without the fields that the pattern names.
    Rest {
        owner: Value<'a>,
        named: &'a [(SmolStr, Pattern)],
    },
    /// `given`, or `default` if that is missing.
    Default {
        given: Value<'a>,
        default: Value<'a>,
    },
    /// A value with a type annotation.
    Typed(Value<'a>, TypeRef<'a>),
    Call {
        callee: Value<'a>,
        arguments: ListId,
        site: CodeSite,
    },
    /// The value of a variable after a statement has run.
    Run {
        statement: &'a Stmt,
        frame: FrameId,
        name: &'a str,
    },
    /// A copy of an object or a list, for a statement that changes it.
    Copy(Value<'a>),
    /// The prop at an index, in one use of a component. Forcing it notes that the use has read it.
    Prop {
        value: Value<'a>,
        of: UseId,
        index: usize,
    },
}
