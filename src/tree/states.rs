//! The states that a user brings about: the dynamic pseudo-classes, and their ARIA counterparts.

bitflags::bitflags! {
    /// The pseudo-classes that the user brings about.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct States: u16 {
        const HOVER = 1;
        const ACTIVE = 1 << 1;
        const FOCUS = 1 << 2;
        const FOCUS_VISIBLE = 1 << 3;
        const FOCUS_WITHIN = 1 << 4;
        const VISITED = 1 << 5;
        const TARGET = 1 << 6;
        const CHECKED = 1 << 7;
        const INDETERMINATE = 1 << 8;
        const VALID = 1 << 9;
        const INVALID = 1 << 10;
        const USER_VALID = 1 << 11;
        const USER_INVALID = 1 << 12;
    }
}

/// In the order of the bits of [`States`].
const STATE_NAMES: [&str; 13] = [
    "hover",
    "active",
    "focus",
    "focus-visible",
    "focus-within",
    "visited",
    "target",
    "checked",
    "indeterminate",
    "valid",
    "invalid",
    "user-valid",
    "user-invalid",
];

impl States {
    /// The states that an element also has when one of its descendants has them.
    pub(super) const SHARED_WITH_ANCESTORS: Self = Self::HOVER.union(Self::ACTIVE).union(Self::FOCUS_WITHIN);

    /// The state of the pseudo-class with this name.
    pub(super) fn named(name: &str) -> Option<Self> {
        let bit = STATE_NAMES.iter().position(|known| name.eq_ignore_ascii_case(known))?;
        Some(Self::from_bits_retain(1 << bit))
    }

    /// The names of the pseudo-classes, without their colons.
    pub(crate) fn names(self) -> impl Iterator<Item = &'static str> {
        STATE_NAMES.into_iter().enumerate().filter(move |(bit, _)| self.bits() >> bit & 1 == 1).map(|(_, name)| name)
    }

    /// With the states that come along: a pointer that presses an element also hovers over it.
    pub(crate) fn with_implied(mut self) -> Self {
        if self.contains(Self::ACTIVE) {
            self |= Self::HOVER;
        }
        if self.intersects(Self::FOCUS.union(Self::FOCUS_VISIBLE)) {
            self |= Self::FOCUS | Self::FOCUS_WITHIN;
        }
        if self.contains(Self::USER_VALID) {
            self |= Self::VALID;
        }
        if self.contains(Self::USER_INVALID) {
            self |= Self::INVALID;
        }
        self
    }
}

/// Whether an attribute is one that scripts switch as a widget is used, such as `aria-expanded`.
pub(crate) fn is_aria_state(name: &str) -> bool {
    matches!(
        name.strip_prefix("aria-"),
        Some("expanded" | "pressed" | "selected" | "checked" | "current" | "invalid" | "busy")
    )
}
