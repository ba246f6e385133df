//! Filters and box shadows. Sources: Filter Effects 1; CSS Backgrounds 3, "Drop Shadows".

use crate::color::{Color, Filter};
use crate::syntax::{Call, Kind, Token, split_commas};
use crate::value::{Context, Lengths, length, looks_like_color, number_or_percentage};

/// An inset shadow that reaches this far in fills any box with text.
const FILLING_REACH_PX: f64 = 500.0;
/// An inset shadow that reaches less far in lies behind no text.
const HARMLESS_REACH_PX: f64 = 20.0;

/// The filters of a value that change colors. `None` if we cannot compute one of them, as with `url(#svg-filter)`.
pub(crate) fn filters(tokens: &[Token]) -> Option<Vec<Filter>> {
    // `progid:…` is for Internet Explorer.
    let is_for_other_browser = tokens.iter().any(|token| token.is_delim(':'));
    let mut filters = Vec::new();
    for token in tokens {
        match &token.kind {
            Kind::Url(_) => return None,
            Kind::Call(_) if is_for_other_browser => {}
            Kind::Call(call) if call.name == "url" => return None,
            Kind::Call(call) if Filter::named(&call.name, 0.0).is_some() => {
                let filter = Filter::named(&call.name, filter_amount(call)?)?;
                if filter != Filter::NONE {
                    filters.push(filter);
                }
            }
            // `blur()` and `drop-shadow()` change no color.
            _ => {}
        }
    }
    Some(filters)
}

/// The argument of a filter function, or its default.
fn filter_amount(call: &Call) -> Option<f64> {
    if call.name == "hue-rotate" {
        call.arguments.first().map_or(Some(0.0), degrees)
    } else {
        call.arguments.first().map_or(Some(1.0), number_or_percentage)
    }
}

fn degrees(angle: &Token) -> Option<f64> {
    match &angle.kind {
        Kind::Number(zero @ 0.0) => Some(*zero),
        Kind::Dimension(value, unit) => match unit.as_str() {
            "deg" => Some(*value),
            "grad" => Some(value * 0.9),
            "rad" => Some(value.to_degrees()),
            "turn" => Some(value * 360.0),
            _ => None,
        },
        _ => None,
    }
}

/// One shadow of a box, with its lengths in pixels.
pub(crate) struct Shadow {
    /// `None` if it cannot be known.
    pub color: Option<Color>,
    pub is_inset: bool,
    /// The larger of its two offsets, without the sign.
    pub offset: f64,
    pub blur: f64,
    pub spread: f64,
}

impl Shadow {
    /// The shadows of a `box-shadow` value that show, the uppermost first.
    pub(crate) fn all(tokens: &[Token], context: &Context, lengths: Lengths) -> Vec<Self> {
        split_commas(tokens).filter_map(|shadow| Self::read(shadow, context, lengths)).collect()
    }

    /// `None` for `none`, and for a transparent shadow.
    fn read(tokens: &[Token], context: &Context, lengths: Lengths) -> Option<Self> {
        let mut sizes = tokens.iter().filter_map(|token| length(token, lengths));
        let offset = sizes.next()?.abs().max(sizes.next()?.abs());
        let blur = sizes.next().unwrap_or(0.0);
        let spread = sizes.next().unwrap_or(0.0);
        let color = match tokens.iter().find(|token| looks_like_color(token)) {
            Some(token) => context.known_color(token),
            None => context.current_color,
        };
        if color.is_some_and(|color| color.alpha() <= 0.0) {
            return None;
        }
        Some(Self { color, is_inset: tokens.iter().any(|token| token.is("inset")), offset, blur, spread })
    }

    /// Whether it surely lies behind all the text of its box.
    pub(crate) fn fills(&self) -> bool {
        self.is_inset && self.color.is_some() && self.spread - self.offset - self.blur >= FILLING_REACH_PX
    }

    /// Whether only layout can tell if it lies behind the text. A faint shadow is let pass as a tint.
    pub(crate) fn may_fill(&self) -> bool {
        let is_strong = self.color.is_none_or(|color| color.alpha() >= 0.5);
        self.is_inset && !self.fills() && is_strong && self.spread.max(self.offset) >= HARMLESS_REACH_PX
    }
}
