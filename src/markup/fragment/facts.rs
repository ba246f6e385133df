//! What a branch takes to be true of the values that only a run could tell.

/// One unknown value of an application, such as a prop, a piece of state, or the result of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SubjectId(pub u32);

impl SubjectId {
    /// Stands for whatever decides between alternatives that have no fact to tell them apart.
    pub(super) const UNNAMED: Self = Self(u32::MAX);
}

/// A known value that some subject is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LiteralId(pub u32);

/// One answer about one unknown value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact {
    pub subject: SubjectId,
    pub claim: Claim,
}

/// What a [`Fact`] says of its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Claim {
    Truthy,
    Falsy,
    /// It is this literal, which is never a falsy one.
    Is(LiteralId),
    IsNot(LiteralId),
}

impl Fact {
    pub(crate) fn contradicts(self, other: Self) -> bool {
        self.subject == other.subject && (self.claim.rules_out(other.claim) || other.claim.rules_out(self.claim))
    }
}

impl Claim {
    fn rules_out(self, other: Self) -> bool {
        match (self, other) {
            (Self::Truthy | Self::Is(_), Self::Falsy) => true,
            (Self::Is(own), Self::Is(theirs)) => own != theirs,
            (Self::Is(own), Self::IsNot(theirs)) => own == theirs,
            _ => false,
        }
    }
}
