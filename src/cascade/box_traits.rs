//! What an element's style says about its box, short of laying it out.

use super::Longhand as L;
use crate::syntax::{Kind, Token, split_commas, walk};
use crate::tree::has_words;
use crate::value::{Context, Lengths, length, looks_like_color, number_or_percentage};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Traits: u32 {
        const DISPLAY_NONE = 1;
        /// `display: contents`, which paints no background.
        const NO_BOX = 1 << 1;
        const INVISIBLE = 1 << 2;
        /// Clipped away, without size, or far off the screen.
        const CONCEALED = 1 << 3;
        const INDENTED_AWAY = 1 << 4;
        /// Taken out of the flow, so that it may lie over anything.
        const FLOATING = 1 << 5;
        const POSITIONED = 1 << 6;
        /// Floating, and as large as its containing block.
        const COVERING = 1 << 7;
        /// Floating, and placed outside its containing block.
        const OUTLYING = 1 << 8;
        /// Too small for a line of text, or cut to the shape of an icon.
        const ORNAMENT = 1 << 9;
        const STYLED_FOR_TEXT = 1 << 10;
        const TEXT_SHADOW = 1 << 11;
        const TEXT_STROKE = 1 << 12;
        const GENERATES_BOX = 1 << 13;
        const GENERATES_WORDS = 1 << 14;
        const ANIMATED = 1 << 15;
        const FILTERED = 1 << 16;
        const CLIPS_TO_TEXT = 1 << 17;
        const FIXED = 1 << 18;
        /// Both its width and its height are set.
        const SIZED = 1 << 19;
        /// The size of an icon.
        const SMALL = 1 << 20;
        /// Moved up by more than a line, over what comes before it.
        const PULLED_UP = 1 << 21;
        /// An inset shadow reaches far enough in to lie behind the text.
        const FILLED_BY_SHADOW = 1 << 22;
    }
}

/// Further out than any layout that means to be seen.
const OFF_SCREEN_PX: f64 = 900.0;
/// What a percentage refers to when only its sign and rough size matter.
const CONTAINING_BLOCK_PX: f64 = 1000.0;
/// No line of text fits in this; and this is as large as an icon gets.
const LOWEST_LINE_PX: f64 = 10.0;
const LARGEST_ICON_PX: f64 = 32.0;

/// Reads the traits from the values that won the cascade; `None` where one is inherited or unset.
pub(super) fn read<'a>(value: &dyn Fn(L) -> Option<&'a [Token]>, inherited: Traits, lengths: Lengths) -> Traits {
    let lengths = Lengths { whole: CONTAINING_BLOCK_PX, ..lengths };
    let tokens = |longhand: L| value(longhand).unwrap_or_default();
    let is = |longhand: L, words: &[&str]| tokens(longhand).iter().any(|token| token.is_any(words));
    let is_set = |longhand: L| !tokens(longhand).is_empty() && !is(longhand, &["none", "normal"]);
    let pixels = |longhand: L| tokens(longhand).first().and_then(|token| length(token, lengths));
    let at_most = |longhand: L, most: f64| pixels(longhand).is_some_and(|size| size <= most);
    let at_least = |longhand: L, least: f64| pixels(longhand).is_some_and(|size| size >= least);
    let is_percent = |longhand: L| matches!(tokens(longhand), [Token { kind: Kind::Percentage(_), .. }]);
    let sizes = [L::Width, L::Height, L::MaxWidth, L::MaxHeight];
    let sides = [L::Top, L::Right, L::Bottom, L::Left];

    let floating = is(L::Position, &["absolute", "fixed"]);
    let positioned = floating || is(L::Position, &["relative", "sticky"]);
    let spans = |size: L, from: L, to: L| match pixels(size) {
        Some(own) => own >= lengths.viewport[1].min(CONTAINING_BLOCK_PX),
        None => pixels(from).is_some() && pixels(to).is_some(),
    };
    let concealed = is(L::Overflow, &["hidden", "clip"]) && sizes.iter().any(|&size| at_most(size, 1.0))
        || floating && tokens(L::Clip).iter().any(|clip| clips_all(clip, lengths))
        || tokens(L::ClipPath).iter().any(|clip| clips_all(clip, lengths))
        || is(L::ContentVisibility, &["hidden"])
        || !is_percent(L::MarginLeft) && at_most(L::MarginLeft, -5.0 * CONTAINING_BLOCK_PX)
        || positioned
            && sides.iter().any(|&side| at_most(side, -OFF_SCREEN_PX) || at_least(side, 5.0 * CONTAINING_BLOCK_PX))
        || tokens(L::Transform).iter().any(|step| removes(step, is(L::Position, &["fixed"]), lengths));

    let mut traits = Traits::empty();
    traits.set(Traits::DISPLAY_NONE, is(L::Display, &["none"]));
    traits.set(Traits::NO_BOX, is(L::Display, &["contents"]));
    traits.set(Traits::CONCEALED, concealed);
    traits.set(Traits::POSITIONED, positioned);
    if floating {
        traits |= Traits::FLOATING;
        traits.set(Traits::FIXED, is(L::Position, &["fixed"]));
        let is_narrow = !is_percent(L::MaxWidth) && at_most(L::MaxWidth, CONTAINING_BLOCK_PX / 2.0);
        traits.set(
            Traits::COVERING,
            !is_narrow && spans(L::Width, L::Left, L::Right) && spans(L::Height, L::Top, L::Bottom),
        );
        traits.set(
            Traits::OUTLYING,
            sides
                .iter()
                .any(|&side| is_percent(side) && at_least(side, CONTAINING_BLOCK_PX) || at_most(side, -lengths.em)),
        );
    }
    let is_within = |size: L, most: f64| !is_percent(size) && at_most(size, most);
    let is_small = is_within(L::Width, LARGEST_ICON_PX) && is_within(L::Height, LARGEST_ICON_PX);
    let has_picture = tokens(L::BackgroundImage).iter().any(|token| matches!(token.kind, Kind::Url(_)));
    traits.set(Traits::SMALL, is_small);
    let mut drops = tokens(L::Transform).iter().filter_map(|step| drop_of(step, lengths)).chain(pixels(L::MarginTop));
    traits.set(Traits::PULLED_UP, drops.any(|shift| shift < -LARGEST_ICON_PX));
    traits.set(
        Traits::ORNAMENT,
        is_set(L::Mask)
            || is_within(L::Width, LOWEST_LINE_PX)
            || is_within(L::Height, LOWEST_LINE_PX)
            || is_small && has_picture,
    );
    traits.set(Traits::SIZED, pixels(L::Width).is_some() && pixels(L::Height).is_some());
    traits.set(Traits::STYLED_FOR_TEXT, [L::TextLayout, L::FontSize, L::FontWeight].into_iter().any(is_set));
    traits.set(Traits::GENERATES_BOX, is_set(L::Content));
    traits.set(
        Traits::GENERATES_WORDS,
        tokens(L::Content).split(|token| token.is_delim('/')).next().unwrap_or_default().iter().any(is_words),
    );
    traits.set(Traits::ANIMATED, is_set(L::Animation));
    traits.set(
        Traits::FILTERED,
        tokens(L::Filter).iter().any(changes_colors) && !tokens(L::Filter).iter().any(|token| token.is_delim(':')),
    );
    traits.set(Traits::FILLED_BY_SHADOW, split_commas(tokens(L::BoxShadow)).any(|shadow| fills(shadow, lengths)));
    traits.set(Traits::CLIPS_TO_TEXT, is(L::BackgroundClip, &["text"]));

    let mut inherit = |flag: Traits, longhand: L, own: bool| {
        traits.set(flag, if value(longhand).is_some() { own } else { inherited.contains(flag) })
    };
    inherit(Traits::INVISIBLE, L::Visibility, is(L::Visibility, &["hidden", "collapse"]));
    inherit(
        Traits::INDENTED_AWAY,
        L::TextIndent,
        pixels(L::TextIndent).is_some_and(|indent| indent.abs() >= OFF_SCREEN_PX),
    );
    inherit(Traits::TEXT_SHADOW, L::TextShadow, is_set(L::TextShadow) && !is(L::TextShadow, &["transparent"]));
    inherit(
        Traits::TEXT_STROKE,
        L::TextStroke,
        tokens(L::TextStroke).iter().any(|token| length(token, lengths).is_some_and(|width| width > 0.0)),
    );
    traits
}

fn clips_all(shape: &Token, lengths: Lengths) -> bool {
    let Some(call) = shape.call() else { return false };
    let sizes: Vec<_> = call.arguments.iter().filter_map(|token| length(token, lengths)).collect();
    match (call.name.as_str(), sizes.as_slice()) {
        ("rect", &[top, right, bottom, left]) => bottom - top <= 1.0 || right - left <= 1.0,
        ("inset", [first, ..]) => *first >= CONTAINING_BLOCK_PX / 2.0,
        ("circle", [radius, ..]) => *radius == 0.0,
        ("polygon", all) => all.iter().all(|&size| size == 0.0),
        _ => false,
    }
}

fn removes(step: &Token, is_fixed: bool, lengths: Lengths) -> bool {
    let Some(call) = step.call() else { return false };
    let is_far = |token: &Token| {
        let counts = is_fixed || !matches!(token.kind, Kind::Percentage(_));
        counts && length(token, lengths).is_some_and(|shift| shift.abs() >= OFF_SCREEN_PX)
    };
    call.name.starts_with("scale")
        && call.arguments.iter().take(3).any(|token| number_or_percentage(token) == Some(0.0))
        || call.name.starts_with("translate") && call.arguments.iter().any(is_far)
}

/// How far a transform moves a box down, in pixels. A percentage is of the box itself, as in centering, and is left out.
fn drop_of(step: &Token, lengths: Lengths) -> Option<f64> {
    let call = step.call()?;
    let shift = call.arguments.get(if call.name == "translatey" { 0 } else { 2 });
    length(
        shift.filter(|shift| call.name.starts_with("translate") && !matches!(shift.kind, Kind::Percentage(_)))?,
        lengths,
    )
}

/// A faint shadow, as on the stripes of a table, is only a tint.
fn fills(shadow: &[Token], lengths: Lengths) -> bool {
    let mut sizes = shadow.iter().filter_map(|token| length(token, lengths)).enumerate();
    let reaches_in = |(at, size): (usize, f64)| at != 2 && size.abs() >= 2.0 * LOWEST_LINE_PX;
    let is_faint = |token: &Token| {
        looks_like_color(token) && Context::default().shown(token).is_ok_and(|color| color.alpha() < 0.5)
    };
    shadow.iter().any(|token| token.is("inset")) && sizes.any(reaches_in) && !shadow.iter().any(is_faint)
}

fn is_words(content: &Token) -> bool {
    let mut found = false;
    walk(std::slice::from_ref(content), &mut |token| match &token.kind {
        // One letter is how icon fonts name a glyph.
        Kind::String(text) => found |= has_words(text) && text.chars().nth(1).is_some(),
        Kind::Call(call) => found |= matches!(call.name.as_str(), "attr" | "counter" | "counters"),
        _ => {}
    });
    found
}

fn changes_colors(filter: &Token) -> bool {
    let Some(call) = filter.call() else { return matches!(filter.kind, Kind::Url(_)) };
    let amount = call.arguments.first().map_or(Some(1.0), number_or_percentage);
    match call.name.as_str() {
        "brightness" | "contrast" | "saturate" | "opacity" => amount != Some(1.0),
        "grayscale" | "invert" | "sepia" | "hue-rotate" => amount != Some(0.0),
        _ => false,
    }
}
