//! Pieces of code as keys see them: by their addresses, and by the variables that they mention.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::identity::Identity;
use super::value::FrameId;
use crate::markup::component::ingredients::Ingredients;
use crate::markup::component::ir::{ClassDef, Expr, Function, Stmt};
use crate::markup::component::mentions::Mentions;
use crate::markup::component::visit::Visitor;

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
    ingredients: FxHashMap<CodeId, Rc<Ingredients>>,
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
        self.mentions.entry(code.id()).or_insert_with(|| code.visited_by::<Mentions>().finish().into()).clone()
    }

    pub(super) fn ingredients_of(&mut self, code: Code<'_>) -> Rc<Ingredients> {
        self.ingredients.entry(code.id()).or_insert_with(|| code.visited_by::<Ingredients>().finish().into()).clone()
    }
}

impl Code<'_> {
    fn visited_by<V: Visitor + Default>(self) -> V {
        let mut visitor = V::default();
        match self {
            Self::Expression(expr) => visitor.expression(expr),
            Self::Statement(statement) => visitor.statement(statement),
            Self::Function(function) => visitor.function(function),
            Self::Class(class) => visitor.class(class),
        }
        visitor
    }

    pub(super) fn id(self) -> CodeId {
        match self {
            Self::Statement(statement) => CodeId::Statement(statement),
            Self::Expression(expr) => CodeId::Expression(expr),
            Self::Function(function) => CodeId::Function(function),
            Self::Class(class) => CodeId::Class(class),
        }
    }
}
