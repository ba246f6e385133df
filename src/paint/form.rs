//! The ways in which a color can stand in a stylesheet, and how to write another color in its place.

use std::sync::Arc;

use crate::color::{Color, Notation, Space, number};
use crate::compile::tokens::rewrite_color_object;
use crate::source::{Format, Place, Source, Span};
use crate::value::{notation_of, restyled_channels, restyled_whole};

/// Alphas that differ by less than this are one alpha, rounded by a preprocessor.
const ALPHA_TOLERANCE: f64 = 0.005;

/// How the text at a color's definition can be rewritten.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// A whole color, in this notation if it has one.
    Whole(Option<Notation>),
    /// In an HTML attribute such as `bgcolor`, which takes no functions.
    Hex,
    /// Three bare channels, for `rgb(var(--x))`.
    Channels(Notation),
    /// The lightness of an `hsl()` whose channels come from several places.
    Lightness,
    /// An object in a token file, with `colorSpace` and `components`.
    TokenObject,
    /// Computed from variables, so that no one edit sets it.
    Computed,
}

impl Form {
    /// The text for `color` in place of `written`, with the digits that it takes for the result to be one that
    /// `passes`. `None` for a computed color.
    pub(crate) fn write(self, color: Color, written: &str, passes: &dyn Fn(Color) -> bool) -> Option<String> {
        match self {
            Self::Whole(notation) => Some(restyled_whole(color, notation, written, passes)),
            Self::Hex => Some(color.to_hex()),
            Self::TokenObject => rewrite_color_object(written, color),
            Self::Channels(notation) => Some(restyled_channels(color, notation, written, passes)),
            Self::Lightness => {
                let [_, _, lightness] = color.to_space(Space::Hsl).channels();
                let unit = if written.ends_with('%') { "%" } else { "" };
                Some(number(lightness, 2) + unit)
            }
            Self::Computed => None,
        }
    }

    /// Whether the color's alpha is part of the text.
    pub(crate) fn holds_alpha(self) -> bool {
        matches!(self, Self::Whole(_))
    }

    /// As much of a color as text in this form says: the color is made opaque if its alpha is written elsewhere.
    pub(crate) fn written_part(self, color: Color) -> Color {
        if self.holds_alpha() { color } else { color.with_alpha(1.0) }
    }

    /// Whether the color is written in HSL, whose authors expect its hue and saturation to stay.
    pub(crate) fn is_hsl(self) -> bool {
        matches!(self, Self::Lightness | Self::Whole(Some(Notation::Hsl)) | Self::Channels(Notation::Hsl))
    }
}

/// The text that a user would edit to change a color.
pub(crate) struct EditSite {
    pub place: Place,
    pub form: Form,
}

impl EditSite {
    /// The site of the `color` that a span of CSS spells in `form`. In compiled CSS it is the Sass or Less literal
    /// that the color came from; `None` if there is none, or if a function changed it on the way.
    pub(crate) fn find(source: &Arc<Source>, span: Span, form: Form, color: Color) -> Option<Self> {
        let place = Place::new(source, span);
        let is_users_text = place.source.origin.is_none() && place.text() == source.slice(span);
        if is_users_text {
            return Some(Self { place, form });
        }
        let is_whole_value = matches!(form, Form::Whole(_)) && source.text()[..span.start as usize].ends_with(": ");
        if is_whole_value
            && Format::of(place.path()) == Some(Format::Json)
            && rewrite_color_object(place.text(), color).is_some()
        {
            return Some(Self { place, form: Form::TokenObject });
        }
        let derivation = source.derivation(span, color)?;
        let (place, literal) = derivation.literal;
        let has_same_alpha = (literal.alpha() - color.alpha()).abs() < ALPHA_TOLERANCE;
        if !derivation.is_unchanged || !has_same_alpha || matches!(form, Form::Computed) {
            return None;
        }
        let form = Form::Whole(notation_of(place.text()));
        Some(Self { place, form })
    }
}
