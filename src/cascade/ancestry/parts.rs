//! The parts of selectors that look beyond their own element, and the other things that a context has to follow.

use std::ops::{BitOr, BitOrAssign};

use crate::cascade::index::Key;
use crate::source::SortedSet;
use crate::tree::{Selector, Toggles};

/// Of the keys that some elements have, those by which a [`Part`] knows its subjects.
pub(crate) type SubjectKeys = SortedSet<Key>;

/// Stands among the [`SubjectKeys`] of an element whose `style` attribute reads a variable.
pub(super) const READS_VARIABLE_INLINE: Key = 0;

/// A set of the arguments of `:has()` in a cascade. Several arguments may share a bit.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct HasArguments(u64);

impl HasArguments {
    pub(super) fn numbered(number: usize) -> Self {
        Self(1 << (number % 64))
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many of them are among some others.
    pub(crate) fn count_among(self, other: Self) -> u32 {
        (self.0 & other.0).count_ones()
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for HasArguments {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for HasArguments {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// An index into the parts of a [`ContextIndex`](super::ContextIndex).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId(pub u32);

/// One thing that some selectors or declarations ask of an element. Those that ask the same share it.
pub(super) struct Part<'a> {
    pub kind: PartKind<'a>,
    /// The prefix to its left in the selector. Unless an ancestor has matched that, this part has no effect.
    pub after: Option<PartId>,
    /// The elements whose styles depend on it.
    pub subjects: Subjects,
    /// Those whose colors, size or visibility do, and not just their place.
    pub deciding_subjects: Subjects,
}

/// Some elements, as far as their keys tell.
pub(super) enum Subjects {
    Any,
    /// They have one of these.
    WithKeys(SubjectKeys),
}

impl Subjects {
    pub(super) fn meets(&self, elements: &SubjectKeys) -> bool {
        match self {
            Self::Any => true,
            Self::WithKeys(keys) => keys.meets(elements),
        }
    }
}

impl Part<'_> {
    /// Whether it can bear on one of some elements.
    pub(super) fn can_reach(&self, elements: &SubjectKeys) -> bool {
        self.subjects.meets(elements)
    }
}

/// What a [`Part`] asks.
pub(super) enum PartKind<'a> {
    Prefix(Prefix<'a>),
    /// Where the element stands among its siblings, as `+` and `:first-child` ask.
    Siblings {
        /// Whether a rule that asks can change colors, and not just the place of a box.
        is_decisive: bool,
    },
    /// What it holds, as `:has()` asks.
    Content(HasArguments),
    /// What one of the siblings holds, for the sake of another, as `:has(+ li a)` asks.
    ContentOfSibling(HasArguments),
    /// A rule may move the element over a sibling.
    Displacement,
    /// A rule may give it a pseudo-element with text.
    GeneratedText,
    /// The value of one custom property, which the element's descendants inherit.
    Variable,
}

/// The start of a selector, up to a descendant or child combinator.
pub(super) struct Prefix<'a> {
    pub selector: &'a Selector,
    /// Where its last compound starts, counted from the selector's end.
    pub offset: usize,
    pub reach: Reach,
    /// The theme that the whole selector asks for.
    pub theme: Option<&'a Toggles>,
    /// The class that Tailwind made the rule for, as it does for `[&_p]:text-white`.
    pub utility: Option<&'a str>,
}

/// Which elements below the one that matches a [`Prefix`] it bears on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    Children,
    Descendants,
    /// It is in `@scope`. Any element on the way down may end the scope, or be a nearer root.
    Scope,
}
