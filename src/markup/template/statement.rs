//! The statements that all dialects are read into, and what a whole file comes to.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use super::expression::{Argument, Expression};
use crate::markup::ReadFailure;

/// A piece of text, a tag, or a block with its content.
pub(super) struct Statement {
    pub kind: StatementKind,
    /// The text, or the tag that opens it.
    pub at: Range<usize>,
    /// Empty unless it is a block. Most blocks have one.
    pub branches: Vec<Branch>,
}

impl Statement {
    /// The content of its first branch.
    pub(super) fn body(&self) -> &[Statement] {
        match self.branches.first() {
            Some(branch) => &branch.body,
            None => &[],
        }
    }

    /// Whether it is only white space. `text` is that of its file.
    pub(super) fn is_blank(&self, text: &str) -> bool {
        matches!(self.kind, StatementKind::Text) && text[self.at.clone()].trim().is_empty()
    }
}

/// A part of a block, such as that from an `elif` to the `else`.
pub(super) struct Branch {
    pub condition: Expression,
    pub body: Arc<[Statement]>,
}

/// What a statement does when it is run.
pub(super) enum StatementKind {
    /// Text outside the tags.
    Text,
    Print(Expression),
    /// A call that stands alone, and prints only if it is known to.
    Run(Expression),
    /// Sets a variable to a value.
    Set(SmolStr, Expression),
    /// As `Set`, but in some engines the variable ends with the block around it.
    Declare(SmolStr, Expression),
    /// Sets a variable to what the body prints.
    Capture(SmolStr),
    /// Runs the first branch whose condition holds.
    If,
    /// Runs the first branch for each entry. Further branches are for an empty collection.
    Loop {
        /// The last of these variables gets the entry.
        names: Vec<SmolStr>,
        collection: Expression,
    },
    /// As `If`, with variables that are set inside the first branch.
    With(Vec<Argument>),
    /// A block that a child template may replace.
    Block(SmolStr),
    /// A macro or a function. It prints nothing where it stands.
    Define {
        name: SmolStr,
        parameters: Vec<Argument>,
    },
    /// Content for a `yield` elsewhere.
    Section {
        name: SmolStr,
        /// Whether it adds to a section that already has content.
        appends: bool,
    },
    /// Names the layout.
    Extends(Expression),
    /// Hands the body to a macro or a component. With any other expression, unknown markup surrounds the body.
    Wrap(Expression),
    Leave(Exit),
}

impl StatementKind {
    /// A block that unknown code may put any markup around.
    pub(super) const UNKNOWN_WRAPPER: Self = Self::Wrap(Expression::Null);
}

/// What a `continue`, a `return` or an `exit` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// This turn of the innermost loop.
    Turn,
    /// The file or the function.
    File,
    Page,
}

/// A macro, a function or a block: a body that can be run by its name.
#[derive(Clone)]
pub(super) struct NamedBody {
    pub name: SmolStr,
    pub parameters: Vec<Argument>,
    pub body: Arc<[Statement]>,
    pub is_block: bool,
}

/// Macros that a file takes from another.
pub(super) struct MacroImport {
    pub file: SmolStr,
    /// The name under which the importing file uses them.
    pub alias: SmolStr,
    /// The one macro that is imported, or `None` for the whole file.
    pub name: Option<SmolStr>,
}

/// A file's statements, and what is needed of them before any is run.
#[derive(Default)]
pub(super) struct ParsedTemplate {
    pub body: Vec<Statement>,
    pub definitions: Vec<NamedBody>,
    pub imports: Vec<MacroImport>,
    /// The names of the files that it may include.
    pub included: Vec<SmolStr>,
    /// The names of the layouts that it may extend.
    pub extended: Vec<SmolStr>,
    /// Whether it may treat the last turn of a loop differently.
    pub asks_for_last: bool,
    /// Whether it may ask for the number of a loop's turn.
    pub asks_for_index: bool,
    /// Whether it may ask how many turns a loop has.
    pub asks_for_length: bool,
    /// The tags in whose place the application may put templates: those of its own, and Shopify's groups of sections.
    pub placing_tags: Vec<SmolStr>,
    /// The first place that could not be read, and why.
    pub problem: Option<(Range<usize>, ReadFailure)>,
}
