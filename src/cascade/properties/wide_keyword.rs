//! The keywords that every property takes. Source: CSS Cascade 5, "Explicit Defaulting".

use crate::syntax::Token;

/// A CSS-wide keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WideKeyword {
    Initial,
    Inherit,
    Unset,
    Revert,
    RevertLayer,
}

impl WideKeyword {
    /// The keyword that a whole value consists of.
    pub(crate) fn of(tokens: &[Token]) -> Option<Self> {
        let [only] = tokens else { return None };
        cssparser::match_ignore_ascii_case! { only.ident()?,
            "initial" => Some(Self::Initial),
            "inherit" => Some(Self::Inherit),
            "unset" => Some(Self::Unset),
            "revert" => Some(Self::Revert),
            "revert-layer" => Some(Self::RevertLayer),
            _ => None,
        }
    }
}
