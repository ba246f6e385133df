//! The choices that computing a style leaves open.

use crate::value::ColorOptions;

/// How a [`Styler`](super::Styler) computes styles.
#[derive(Clone, Debug)]
pub(crate) struct StyleOptions {
    pub colors: ColorOptions,
    /// Whether `build` rewrites every color in a notation that has only sRGB.
    pub builds_to_srgb: bool,
    /// The browser's default font size, in pixels.
    pub medium_size: f64,
    /// Whether the cascade has every rule of the page, so that a variable that it does not set is not set at all.
    pub sees_everything: bool,
    /// Whether to try only one spelling of a theme that is written in several ways.
    pub skips_repeated_themes: bool,
    /// Whether to compute borders, outlines and shadows too.
    pub with_edges: bool,
}
