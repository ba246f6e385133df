//! A color that knows which declaration it came from.

use crate::cascade::variables::ValueId;
use crate::color::Color;

/// A computed color, with the declaration and the element that it came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ink {
    /// `None` if it cannot be known.
    pub color: Option<Color>,
    /// `None` for an initial value.
    pub value: Option<ValueId>,
    /// The depth of the element whose declaration it is; the root's is 0.
    pub depth: u16,
}

impl Ink {
    pub(super) const fn initial(color: Color) -> Self {
        Self { color: Some(color), value: None, depth: 0 }
    }

    /// Whether it is known to hide all that lies behind it.
    pub(crate) fn is_opaque(&self) -> bool {
        self.color.is_some_and(|color| color.alpha() >= 1.0)
    }

    /// Whether it is known to be fully transparent.
    pub(crate) fn is_clear(&self) -> bool {
        self.color.is_some_and(|color| color.alpha() <= 0.0)
    }
}
