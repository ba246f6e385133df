//! When two findings are the same. A file that several cascades load gives its findings once in each.

use super::finding::{Details, Diagnostic};
use super::verdict::Pair;

/// A cause that many files have in common, such as a missing tool or a stylesheet that every page links.
/// It can only be compared.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SharedCause(String);

/// What kind of statement a finding makes, with the data that tells two of that kind apart.
#[derive(PartialEq)]
enum Statement<'d> {
    Measured {
        pair: Pair,
        required: Option<f64>,
    },
    /// The doubt is in the details. The colors that might show are no part of what is said.
    Undecided,
    /// Parsers and compilers describe a mistake only in words, so two are the same if they would print the same.
    Mistake {
        message: &'d str,
    },
}

impl Diagnostic {
    /// The cause of a finding that a report names only once.
    pub(crate) fn shared_cause(&self) -> Option<SharedCause> {
        if self.is_said_once { Some(SharedCause(self.message.clone())) } else { None }
    }

    /// Whether this finding adds nothing to `earlier`.
    pub(crate) fn repeats(&self, earlier: &Self) -> bool {
        self.place.span == earlier.place.span
            && self.rule == earlier.rule
            && self.statement() == earlier.statement()
            && self.details.has_circumstances_of(&earlier.details)
            && self.details.elements.is_empty()
    }

    fn statement(&self) -> Statement<'_> {
        if self.details.doubt.is_some() {
            return Statement::Undecided;
        }
        match self.pair {
            Some(pair) => Statement::Measured { pair, required: self.details.required },
            None => Statement::Mistake { message: &self.message },
        }
    }
}

impl Details {
    /// Whether two verdicts are about the same thing in the same situation, with the same reservations.
    fn has_circumstances_of(&self, other: &Self) -> bool {
        self.aspect == other.aspect
            && self.selectors == other.selectors
            && self.theme == other.theme
            && self.state == other.state
            && self.branch == other.branch
            && self.assumptions == other.assumptions
            && self.doubt == other.doubt
    }
}
