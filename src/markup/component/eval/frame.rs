//! The records of running code: variables, calls and postponed computations.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::identity::{Identity, Location};
use super::value::{CodeSite, FrameId, ListId, ObjectId, TypeRef, Value};
use crate::markup::component::app::AppFileId;
use crate::markup::component::ir::{Expr, Pattern};
use crate::markup::component::table::id_types;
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
    /// The branches that led to its value. They count for every use of the value, and not only for the first.
    pub trail: Vec<SmolStr>,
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
    /// Nothing is left to do, and this is the value.
    Done(Value<'a>),
}
