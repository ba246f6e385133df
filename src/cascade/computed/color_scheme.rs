//! Which color scheme a box is drawn in. Source: CSS Color Adjustment 1, "Opting Into a Preferred Color Scheme".

use crate::syntax::Token;
use crate::value::Scheme;

/// The schemes that a value of `color-scheme` names.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SupportedSchemes {
    light: bool,
    dark: bool,
}

impl SupportedSchemes {
    pub(super) fn of(tokens: &[Token]) -> Self {
        let names = |scheme: &str| tokens.iter().any(|token| token.is(scheme));
        Self { light: names("light"), dark: names("dark") }
    }
}

/// The scheme that decides `light-dark()` and the system colors on a box.
#[derive(Clone, Copy, Default)]
pub(super) struct UsedScheme {
    pub scheme: Scheme,
    /// Whether it would change with the user's preference.
    pub follows_preference: bool,
}

impl UsedScheme {
    /// For a box with this value of `color-scheme`. `of_page` is what `normal` stands for.
    pub(super) fn of(tokens: &[Token], preference: Scheme, of_page: SupportedSchemes) -> Self {
        let own = SupportedSchemes::of(tokens);
        let supported = if own.light || own.dark { own } else { of_page };
        match supported {
            SupportedSchemes { light: true, dark: true } => Self { scheme: preference, follows_preference: true },
            SupportedSchemes { light: false, dark: true } => Self { scheme: Scheme::Dark, follows_preference: false },
            SupportedSchemes { dark: false, .. } => Self { scheme: Scheme::Light, follows_preference: false },
        }
    }
}
