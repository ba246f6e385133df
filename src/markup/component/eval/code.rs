//! Pieces of code as keys see them: by their addresses, and by the variables that they mention.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::identity::Identity;
use super::value::FrameId;
use crate::markup::component::ir::{ClassDef, Expr, Function, Stmt};
use crate::markup::component::mentions::Mentions;

/// Code that runs later, in the frame that it was met in.
#[derive(Clone, Copy)]
pub(super) enum Code<'a> {
    Expression(&'a Expr),
    Statement(&'a Stmt),
    Function(&'a Function),
    Class(&'a ClassDef),
}

/// Tells one piece of code from any other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CodeId {
    Statement(*const Stmt),
    Expression(*const Expr),
    Function(*const Function),
    Class(*const ClassDef),
}

/// What making keys remembers.
#[derive(Default)]
pub(super) struct KeyCache {
    mentions: FxHashMap<CodeId, Rc<[SmolStr]>>,
    pub of_closures: FxHashMap<(CodeId, FrameId), Identity>,
    /// The code that the key in the making has gone into, each with its number in that order.
    pub entered: FxHashMap<(CodeId, FrameId), usize>,
    /// The lowest number of any code that was met again, since that was last asked.
    pub earliest_repeat: Option<usize>,
}

impl KeyCache {
    /// To be called when ids of frames are given out anew.
    pub(super) fn forget_frames(&mut self) {
        self.of_closures.clear();
    }

    pub(super) fn mentions_of(&mut self, code: Code<'_>) -> Rc<[SmolStr]> {
        let list = || {
            let mut mentions = Mentions::default();
            match code {
                Code::Expression(expr) => mentions.expression(expr),
                Code::Statement(statement) => mentions.statements(std::slice::from_ref(statement)),
                Code::Function(function) => mentions.function(function),
                Code::Class(class) => mentions.class(class),
            }
            mentions.finish().into()
        };
        self.mentions.entry(code.id()).or_insert_with(list).clone()
    }
}

impl Code<'_> {
    pub(super) fn id(self) -> CodeId {
        match self {
            Self::Statement(statement) => CodeId::Statement(statement),
            Self::Expression(expr) => CodeId::Expression(expr),
            Self::Function(function) => CodeId::Function(function),
            Self::Class(class) => CodeId::Class(class),
        }
    }
}
