//! The mistakes in a token file that do not keep the other tokens from being compiled.

use crate::source::Place;

/// A token whose value cannot be worked out.
pub(crate) struct TokenProblem {
    pub place: Place,
    pub kind: TokenProblemKind,
}

pub(crate) enum TokenProblemKind {
    /// No token has this name. Another file may define it, unless a resolver has listed all the files.
    Unresolved {
        name: String,
        may_be_elsewhere: bool,
    },
    Circular,
    /// With what is wrong.
    InvalidColor(String),
}
