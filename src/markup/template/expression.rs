//! The expressions that all dialects are read into.

use std::ops::Range;

use smol_str::{SmolStr, format_smolstr};

use super::key::ValueKey;
use crate::markup::known::helpers::Helper;

// Variables that the readers and the renderer share. No template can write a name that starts with `#`.

/// What a layout, a macro or a component is wrapped around.
pub(super) const CONTENT: &str = "#content";
/// What a function or a partial returns.
pub(super) const RESULT: &str = "#result";
/// The state of the innermost loop.
pub(super) const LOOP: &str = "#loop";
/// The prefix of the variables that front matter sets.
pub(super) const FRONT_MATTER: &str = "#matter.";
/// Go's dot and Handlebars' `this`.
pub(super) const CONTEXT: &str = ".";
/// The contexts of the blocks further out, as Handlebars writes them.
pub(super) const OUTER_CONTEXTS: [&str; 3] = ["../", "../../", "../../../"];
/// The name of an argument that stands for any further ones.
pub(super) const UNKNOWN_ARGUMENTS: &str = "#arguments";
/// The context that a template started with: Go's `$` and Handlebars' `@root`.
pub(super) const ROOT_CONTEXT: &str = "$";

/// Code that has a value.
#[derive(Clone)]
pub(super) enum Expression {
    /// Code that is not understood. Equal texts have equal keys.
    Unknown(ValueKey),
    Null,
    Bool(bool),
    /// A string or a number, and where it is written.
    Text(SmolStr, Range<usize>),
    Variable(SmolStr),
    /// A value and the name of one of its fields.
    Field(Box<Expression>, SmolStr),
    Call(Call),
    Include(Include),
    /// An array, or a map if its entries have names.
    List(Vec<Argument>),
}

/// A function, a method, a filter or an operator, with its arguments.
#[derive(Clone)]
pub(super) struct Call {
    pub kind: CallKind,
    pub name: SmolStr,
    /// What it computes, if that is known. A macro of the same name wins over it.
    pub helper: Option<Helper>,
    pub arguments: Vec<Argument>,
}

/// How a call is written, which tells whether it may be that of a macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CallKind {
    /// A function or a filter. The name may be a macro's.
    Function,
    /// The first argument is the receiver, which may be an imported file of macros.
    Method,
    /// An operator, or what the reader made of a tag. It is never a macro.
    Builtin,
}

/// What another file renders, or a template that Go or Handlebars has defined by name.
#[derive(Clone)]
pub(super) struct Include {
    /// The first names the file. The others set its variables.
    pub arguments: Vec<Argument>,
    /// Whether the caller's variables are hidden from the file.
    pub is_isolated: bool,
    /// Whether a file that the page already has is skipped, as by PHP's `require_once`.
    pub is_once: bool,
}

/// An argument of a call, a parameter with its default, or an entry of a list.
#[derive(Clone)]
pub(super) struct Argument {
    pub name: Option<SmolStr>,
    pub value: Expression,
}

impl Argument {
    pub(super) fn positional(value: Expression) -> Self {
        Self { name: None, value }
    }

    pub(super) fn named(name: &str, value: Expression) -> Self {
        Self { name: Some(name.into()), value }
    }
}

impl Expression {
    /// A helper that is applied to positional operands.
    pub(super) fn builtin(helper: Helper, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::builtin_with(helper, operands.into_iter().map(Argument::positional).collect())
    }

    pub(super) fn builtin_with(helper: Helper, arguments: Vec<Argument>) -> Self {
        Self::Call(Call { kind: CallKind::Builtin, name: SmolStr::default(), helper: Some(helper), arguments })
    }

    /// An operation whose result is unknown, but is the same wherever the name and the operands are.
    pub(super) fn opaque(name: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        let arguments = operands.into_iter().map(Argument::positional).collect();
        Self::Call(Call { kind: CallKind::Builtin, name: name.into(), helper: None, arguments })
    }

    /// As [`Self::opaque`], for a tag or a block helper. A function of the same name is something else.
    pub(super) fn opaque_tag(name: &str, arguments: Vec<Argument>) -> Self {
        Self::Call(Call { kind: CallKind::Builtin, name: format_smolstr!("%{name}"), helper: None, arguments })
    }

    pub(super) fn include(arguments: Vec<Argument>) -> Self {
        Self::Include(Include { arguments, is_isolated: false, is_once: false })
    }

    pub(super) fn isolated_include(arguments: Vec<Argument>) -> Self {
        Self::Include(Include { arguments, is_isolated: true, is_once: false })
    }

    pub(super) fn unknown_markup() -> Self {
        Self::builtin(Helper::UnknownMarkup, [])
    }

    pub(super) fn negated(self) -> Self {
        Self::builtin(Helper::Not, [self])
    }

    /// The text of a string or a number.
    pub(super) fn literal(&self) -> Option<&SmolStr> {
        match self {
            Self::Text(text, _) => Some(text),
            _ => None,
        }
    }

    /// The name of the variable, field or function that a value comes from, before any filters.
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Variable(name) | Self::Field(_, name) => Some(name),
            Self::Call(Call { helper: None, name, .. }) if !name.is_empty() => Some(name),
            Self::Call(call) => call.arguments.first()?.value.name(),
            _ => None,
        }
    }

    /// Adds the file names that this may come to, as far as its text tells.
    pub(super) fn add_file_names(&self, names: &mut Vec<SmolStr>) {
        let candidates: &[Argument] = match self {
            Self::Text(text, _) => {
                names.push(text.clone());
                return;
            }
            Self::List(entries) => entries,
            Self::Call(Call { helper: Some(helper), arguments, .. }) => match (helper, arguments.as_slice()) {
                (Helper::Concat, [.., last]) => std::slice::from_ref(last),
                (Helper::Conditional, [_condition, branches @ ..]) => branches,
                (Helper::Or | Helper::Default | Helper::IfMissing, all) => all,
                _ => return,
            },
            _ => return,
        };
        for candidate in candidates {
            candidate.value.add_file_names(names);
        }
    }

    /// Adds the names of the files that the includes in this expression may mean.
    pub(super) fn add_included(&self, names: &mut Vec<SmolStr>) {
        let arguments = match self {
            Self::Include(Include { arguments, .. }) => {
                if let Some(file) = arguments.first() {
                    file.value.add_file_names(names);
                }
                arguments
            }
            Self::Call(Call { arguments, .. }) | Self::List(arguments) => arguments,
            _ => return,
        };
        for argument in arguments {
            argument.value.add_included(names);
        }
    }
}
