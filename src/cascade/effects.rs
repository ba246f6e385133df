//! Filters and box shadows. Sources: Filter Effects 1; CSS Backgrounds 3, "Drop Shadows".

use crate::color::{Color, Filter};
use crate::syntax::{Kind, Token, split_commas};
use crate::value::{Context, Lengths, length, looks_like_color, number_or_percentage};

/// An inset shadow that reaches this far in fills any box with text, and one that reaches less than that none.
const FILLING_REACH_PX: f64 = 500.0;
const HARMLESS_REACH_PX: f64 = 20.0;

/// The filters that change colors; `None` if one of them is no arithmetic that we know.
pub(super) fn filters(tokens: &[Token]) -> Option<Vec<Filter>> {
    // `progid:…` is for another browser.
    let is_foreign = tokens.iter().any(|token| token.is_delim(':'));
    let changes_colors = |token: &&Token| match token.call() {
        Some(call) => !is_foreign && (call.name == "url" || Filter::named(&call.name, 0.0).is_some()),
        None => matches!(token.kind, Kind::Url(_)),
    };
    let read = |token: &Token| {
        let call = token.call()?;
        let amount = match (call.arguments.first(), call.name == "hue-rotate") {
            (Some(angle), true) => degrees(angle)?,
            (Some(amount), false) => number_or_percentage(amount)?,
            (None, is_angle) => f64::from(!is_angle),
        };
        Filter::named(&call.name, amount)
    };
    tokens.iter().filter(changes_colors).map(read).filter(|filter| *filter != Some(Filter::NONE)).collect()
}

fn degrees(angle: &Token) -> Option<f64> {
    match &angle.kind {
        Kind::Number(zero @ 0.0) => Some(*zero),
        Kind::Dimension(value, unit) => {
            let units = [("deg", 1.0), ("grad", 0.9), ("rad", 1.0_f64.to_degrees()), ("turn", 360.0)];
            units.iter().find(|(name, _)| unit == name).map(|(_, factor)| value * factor)
        }
        _ => None,
    }
}

pub(super) struct Shadow {
    /// `None` if it cannot be known.
    pub color: Option<Color>,
    pub is_inset: bool,
    /// The larger of its two offsets, without the sign.
    pub offset: f64,
    pub blur: f64,
    pub spread: f64,
}

impl Shadow {
    /// Those that show, the uppermost first.
    pub(super) fn all(tokens: &[Token], context: &Context, lengths: Lengths) -> Vec<Self> {
        let read = |shadow: &[Token]| {
            let mut sizes = shadow.iter().filter_map(|token| length(token, lengths));
            let offset = sizes.next()?.abs().max(sizes.next()?.abs());
            let written = shadow.iter().find(|token| looks_like_color(token));
            let color = written.map_or(context.current_color, |token| context.shown(token).ok());
            let (blur, spread) = (sizes.next().unwrap_or(0.0), sizes.next().unwrap_or(0.0));
            let is_inset = shadow.iter().any(|token| token.is("inset"));
            color.is_none_or(|color| color.alpha() > 0.0).then_some(Self { color, is_inset, offset, blur, spread })
        };
        split_commas(tokens).filter_map(read).collect()
    }

    pub(super) fn fills(&self) -> bool {
        self.is_inset && self.color.is_some() && self.spread - self.offset - self.blur >= FILLING_REACH_PX
    }

    /// Whether only layout can tell. A faint one is let pass as a tint.
    pub(super) fn may_fill(&self) -> bool {
        let is_strong = self.color.is_none_or(|color| color.alpha() >= 0.5);
        self.is_inset && !self.fills() && is_strong && self.spread.max(self.offset) >= HARMLESS_REACH_PX
    }
}
