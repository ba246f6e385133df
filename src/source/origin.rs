//! The way back from generated text to what the user wrote.

use std::fmt::Debug;

use smol_str::SmolStr;

use super::{Place, Span};
use crate::color::Color;

/// Knows where the text of a generated [`Source`](super::Source) came from.
pub(crate) trait Origin: Debug + Send + Sync {
    /// Where a span of the generated `text` was written, if anywhere.
    fn place(&self, text: &str, span: Span) -> Option<Place>;

    /// Whether a compiler made the text, so that one written place can give many different ones.
    fn is_compiled(&self) -> bool;

    /// The span in the text that this one was copied from, if it is pieced together from others.
    fn underlying(&self, _span: Span) -> Option<Span> {
        None
    }

    /// The text at the span that [`Self::underlying`] gives.
    fn underlying_text(&self, _span: Span) -> Option<&str> {
        None
    }

    /// What Tailwind offers, if it made the text.
    fn utilities(&self) -> Option<&Utilities> {
        None
    }

    /// How a preprocessor came by the `color` in a span.
    fn derivation(&self, _text: &str, _span: Span, _color: Color) -> Option<Derivation> {
        None
    }
}

/// The way from a color in compiled CSS back to the one that is written in Sass or Less.
#[derive(Clone)]
pub(crate) struct Derivation {
    /// The variables on the way, each with the place where it is set. The last place is `literal`.
    pub variables: Vec<(SmolStr, Place)>,
    /// The written color that the way ends at, and its value.
    pub literal: (Place, Color),
    /// False if functions such as `darken()` lie in between.
    pub is_unchanged: bool,
}

/// What a project's Tailwind offers.
#[derive(Debug, Default)]
pub(crate) struct Utilities {
    /// The theme's colors, by names such as `gray-500`.
    pub palette: Vec<(SmolStr, Color)>,
    /// Whether classes may start with `dark:`.
    pub has_dark_variant: bool,
    /// The plugins and imports that are not installed, so that their classes are unknown.
    pub skipped: Vec<String>,
}
