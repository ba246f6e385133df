//! The way back from generated text to what the user wrote.

use std::fmt::Debug;

use smol_str::SmolStr;

use super::{Place, Span};
use crate::color::Color;

pub(crate) trait Origin: Debug + Send + Sync {
    /// Where a span of the generated `text` was written, if anywhere.
    fn place(&self, text: &str, span: Span) -> Option<Place>;

    /// Whether a compiler made the text, so that one written place can give many different ones.
    fn is_compiled(&self) -> bool;

    /// The span one step back, if the text is pieced together from others.
    fn underlying(&self, _span: Span) -> Option<Span> {
        None
    }

    /// The text at that span.
    fn underlying_text(&self, _span: Span) -> Option<&str> {
        None
    }

    fn utilities(&self) -> Option<&Utilities> {
        None
    }

    /// How a preprocessor came by the `color` in a span.
    fn derivation(&self, _text: &str, _span: Span, _color: Color) -> Option<Derivation> {
        None
    }
}

#[derive(Clone)]
pub(crate) struct Derivation {
    /// The variables on the way, each with the place where it is set. The last place is `literal`.
    pub variables: Vec<(SmolStr, Place)>,
    /// The written color that it starts from, and its value.
    pub literal: (Place, Color),
    /// False if functions such as `darken()` lie in between.
    pub is_unchanged: bool,
}

/// What a project's Tailwind offers.
#[derive(Debug, Default)]
pub(crate) struct Utilities {
    /// By names such as `gray-500`.
    pub palette: Vec<(SmolStr, Color)>,
    pub has_dark_variant: bool,
    /// The plugins and imports that are not installed, so that their classes are unknown.
    pub skipped: Vec<String>,
}
