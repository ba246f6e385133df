//! What all dialects are read into.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

/// The calls that join files. The first argument names the file; `RENDER` hides the caller's variables from it.
pub(super) const INCLUDE: &str = "#include";
pub(super) const RENDER: &str = "#render";
/// Go's `template`: a definition in any file, or else a file.
pub(super) const TEMPLATE: &str = "#template";

/// The variables for what a layout or component is wrapped around, for a function's result, and for Go's dot.
pub(super) const CONTENT: &str = "#content";
pub(super) const RESULT: &str = "#result";
pub(super) const CONTEXT: &str = ".";

pub(super) fn key_of(value: impl Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(value)
}

#[derive(Clone)]
pub(super) enum Expr {
    /// What is not understood, with a key that equal texts share.
    Unknown(u64),
    Null,
    Bool(bool),
    /// A string or a number.
    Text(SmolStr, Range<usize>),
    Name(SmolStr),
    Member(Box<Expr>, SmolStr),
    /// A function, a filter or an operator.
    Call(SmolStr, Vec<Argument>),
    /// The first argument is the receiver.
    Method(SmolStr, Vec<Argument>),
    /// An array or a map.
    List(Vec<Argument>),
}

#[derive(Clone)]
pub(super) struct Argument {
    pub name: Option<SmolStr>,
    pub value: Expr,
}

impl Argument {
    pub(super) fn plain(value: Expr) -> Self {
        Self { name: None, value }
    }

    pub(super) fn named(name: &str, value: Expr) -> Self {
        Self { name: Some(name.into()), value }
    }
}

impl Expr {
    pub(super) fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Call(name.into(), arguments.into_iter().map(Argument::plain).collect())
    }

    pub(super) fn negated(self) -> Self {
        Self::call("not", [self])
    }

    /// Markup of unknown content.
    pub(super) fn markup() -> Self {
        Self::call("#markup", [])
    }

    pub(super) fn literal(&self) -> Option<&SmolStr> {
        if let Self::Text(text, _) = self { Some(text) } else { None }
    }

    /// The file names that this may come to, as far as its text tells.
    pub(super) fn file_names(&self) -> Vec<SmolStr> {
        match self {
            Self::Text(text, _) => vec![text.clone()],
            Self::Call(name, parts) if name == "~" => {
                parts.last().map(|last| last.value.file_names()).unwrap_or_default()
            }
            Self::Call(name, parts) if name == "?:" => {
                parts.iter().skip(1).flat_map(|one| one.value.file_names()).collect()
            }
            Self::Call(name, parts) if matches!(name.as_str(), "or" | "default") => {
                parts.iter().flat_map(|one| one.value.file_names()).collect()
            }
            Self::List(items) => items.iter().flat_map(|one| one.value.file_names()).collect(),
            _ => Vec::new(),
        }
    }

    /// Adds the names of what this includes.
    pub(super) fn add_included(&self, names: &mut Vec<SmolStr>) {
        if let Self::Call(name, arguments) = self
            && matches!(name.as_str(), INCLUDE | RENDER | TEMPLATE)
            && let Some(first) = arguments.first()
        {
            names.extend(first.value.file_names());
        }
        if let Self::Call(_, arguments) | Self::Method(_, arguments) | Self::List(arguments) = self {
            for argument in arguments {
                argument.value.add_included(names);
            }
        }
    }
}

pub(super) type Body = Arc<[Node]>;

pub(super) struct Node {
    pub kind: Kind,
    /// The text, or the tag that opens it.
    pub at: Range<usize>,
    /// The branches of a block. Most blocks have one.
    pub arms: Vec<Arm>,
}

impl Node {
    pub(super) fn body(&self) -> &[Node] {
        self.arms.first().map(|arm| &*arm.body).unwrap_or_default()
    }
}

pub(super) struct Arm {
    pub condition: Expr,
    pub body: Body,
}

pub(super) enum Kind {
    Text,
    Print(Expr),
    /// A statement, which prints only if it is known to.
    Run(Expr),
    Set(SmolStr, Expr),
    /// Sets a variable to its body.
    Capture(SmolStr),
    /// The first arm whose condition holds.
    If,
    /// The variables, of which the last is the item, and the collection. Further arms are for an empty one.
    Loop(Vec<SmolStr>, Expr),
    /// As `If`, with variables that are set inside it.
    With(Vec<Argument>),
    /// A block that a child template may replace.
    Block(SmolStr),
    /// A macro or function and its parameters with their defaults. It prints nothing where it stands.
    Define(SmolStr, Vec<Argument>),
    /// Content for a `yield` elsewhere.
    Section {
        name: SmolStr,
        appends: bool,
    },
    Extends(Expr),
    /// A call that is handed the body.
    Wrap(Expr),
    Leave(Exit),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Turn,
    File,
    Page,
}

#[derive(Clone)]
pub(super) struct Definition {
    pub name: SmolStr,
    pub parameters: Vec<Argument>,
    pub body: Body,
    pub is_block: bool,
}

pub(super) struct Import {
    pub file: SmolStr,
    pub alias: SmolStr,
    /// The macro, or `None` for the whole file.
    pub name: Option<SmolStr>,
}

#[derive(Default)]
pub(super) struct Tree {
    pub body: Vec<Node>,
    pub definitions: Vec<Definition>,
    pub imports: Vec<Import>,
    /// The names of the files that it includes, and of those that it extends.
    pub included: Vec<SmolStr>,
    pub extended: Vec<SmolStr>,
    /// Whether it treats the last turn of a loop differently.
    pub asks_for_last: bool,
    pub problem: Option<(Range<usize>, crate::markup::ReadFailure)>,
}
