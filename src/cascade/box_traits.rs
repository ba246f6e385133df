//! What an element's style says about its box, short of laying it out.

use super::{Longhand as L, Longhands, font};
use crate::syntax::{Kind, Token, walk};
use crate::tree::has_words;
use crate::value::{Lengths, length, number_or_percentage};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Traits: u64 {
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
        /// By a filter that is more than arithmetic.
        const FILTERED = 1 << 16;
        const CLIPS_TO_TEXT = 1 << 17;
        const FIXED = 1 << 18;
        /// Both its width and its height are set.
        const SIZED = 1 << 19;
        /// The size of an icon.
        const SMALL = 1 << 20;
        /// Moved up by more than a line, over what comes before it.
        const PULLED_UP = 1 << 21;
        /// An inset shadow may reach far enough in to lie behind the text.
        const FILLED_BY_SHADOW = 1 << 22;
        /// It is a stacking context.
        const ISOLATES = 1 << 23;
        /// Floating, and known to cover all of its containing block.
        const FILLS_CONTAINER = 1 << 24;
        /// A flex or grid container.
        const LAYS_OUT_ITEMS = 1 << 25;
        /// It lies outside its table's background.
        const CAPTION = 1 << 26;
        /// A grid whose one row is `0fr`.
        const COLLAPSES_ROW = 1 << 27;
        const LIST_ITEM = 1 << 28;
        /// Its markers are numbers or letters.
        const NUMBERED = 1 << 29;
        const MARKER_INSIDE = 1 << 30;
        const ICON_FONT = 1 << 31;
        const MONOSPACE = 1 << 32;
        /// Its `content` is not empty.
        const GENERATES_GLYPH = 1 << 33;
    }
}

/// Further out than any layout that means to be seen.
const OFF_SCREEN_PX: f64 = 900.0;
/// What a percentage refers to when only its sign and rough size matter.
const CONTAINING_BLOCK_PX: f64 = 1000.0;
/// No line of text fits in this; and this is as large as an icon gets.
const LOWEST_LINE_PX: f64 = 10.0;
const LARGEST_ICON_PX: f64 = 32.0;

const NO_NUMBERS: [&str; 8] =
    ["none", "disc", "circle", "square", "disclosure-open", "disclosure-closed", "inside", "outside"];

/// All that [`read`] takes from the parent, and the common longhands that it leaves alone.
pub(super) const READ_FROM_PARENT: Traits = Traits::COLLAPSES_ROW
    .union(Traits::LAYS_OUT_ITEMS)
    .union(Traits::ICON_FONT)
    .union(Traits::MONOSPACE)
    .union(Traits::NUMBERED)
    .union(Traits::MARKER_INSIDE)
    .union(Traits::INVISIBLE)
    .union(Traits::INDENTED_AWAY)
    .union(Traits::TEXT_SHADOW)
    .union(Traits::TEXT_STROKE);
pub(super) const UNREAD: Longhands = Longhands::of(&[L::Color, L::BackgroundColor, L::Opacity, L::BoxShadow]);

pub(super) fn is_monospace(families: &[Token]) -> bool {
    matches!(families, [only] if only.is("monospace"))
}

/// Reads the traits from the values that won the cascade; `None` where one is inherited or unset.
pub(super) fn read<'a>(value: &impl Fn(L) -> Option<&'a [Token]>, inherited: Traits, lengths: Lengths) -> Traits {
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
    let is_flat =
        sizes.iter().any(|&size| at_most(size, 1.0)) || inherited.contains(Traits::COLLAPSES_ROW) && !floating;
    let concealed = is(L::Overflow, &["hidden", "clip"]) && is_flat
        || tokens(L::Scale).iter().take(2).any(|factor| number_or_percentage(factor) == Some(0.0))
        || tokens(L::Translate).iter().any(|shift| is_far(shift, is(L::Position, &["fixed"]), lengths))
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
    traits.set(Traits::LAYS_OUT_ITEMS, is(L::Display, &["flex", "inline-flex", "grid", "inline-grid"]));
    traits.set(Traits::CAPTION, is(L::Display, &["table-caption"]));
    traits.set(Traits::LIST_ITEM, is(L::Display, &["list-item"]));
    let has_no_height = matches!(tokens(L::GridTemplateRows), [Token { kind: Kind::Dimension(0.0, _), .. }]);
    traits.set(Traits::COLLAPSES_ROW, has_no_height && is(L::Display, &["grid", "inline-grid"]));
    let is_stacked =
        (positioned || inherited.contains(Traits::LAYS_OUT_ITEMS)) && is_set(L::ZIndex) && !is(L::ZIndex, &["auto"]);
    let effects =
        [L::Transform, L::Scale, L::Translate, L::Filter, L::BackdropFilter, L::ClipPath, L::Mask, L::MixBlendMode];
    traits.set(
        Traits::ISOLATES,
        is_stacked
            || is(L::Position, &["fixed", "sticky"])
            || is(L::Isolation, &["isolate"])
            || effects.into_iter().any(is_set),
    );
    if floating {
        let reaches = |size: L, from: L, to: L| match pixels(size) {
            Some(own) => {
                is_percent(size) && own >= CONTAINING_BLOCK_PX && [from, to].into_iter().find_map(pixels) == Some(0.0)
            }
            None => (!is_set(size) || is(size, &["auto"])) && at_most(from, 0.0) && at_most(to, 0.0),
        };
        let reshapes = [
            L::Scale,
            L::Translate,
            L::ClipPath,
            L::Clip,
            L::Mask,
            L::MaxWidth,
            L::MaxHeight,
            L::Animation,
            L::Filter,
            L::MixBlendMode,
        ];
        let is_moved = [L::MarginTop, L::MarginLeft].into_iter().filter_map(pixels).any(|margin| margin != 0.0)
            || !tokens(L::Transform).iter().all(|step| is_identity(step, lengths));
        traits.set(
            Traits::FILLS_CONTAINER,
            reaches(L::Width, L::Left, L::Right)
                && reaches(L::Height, L::Top, L::Bottom)
                && !is_moved
                && !reshapes.into_iter().any(is_set),
        );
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
    traits.set(
        Traits::STYLED_FOR_TEXT,
        [L::TextLayout, L::FontSize, L::FontWeight, L::FontFamily].into_iter().any(is_set),
    );
    traits.set(Traits::GENERATES_BOX, is_set(L::Content));
    traits.set(
        Traits::GENERATES_WORDS,
        tokens(L::Content).split(|token| token.is_delim('/')).next().unwrap_or_default().iter().any(is_words),
    );
    traits.set(
        Traits::GENERATES_GLYPH,
        tokens(L::Content).iter().any(|token| matches!(&token.kind, Kind::String(text) if !text.trim().is_empty())),
    );
    traits.set(Traits::ANIMATED, is_set(L::Animation));
    traits.set(Traits::CLIPS_TO_TEXT, is(L::BackgroundClip, &["text"]));

    let mut inherit = |flag: Traits, longhand: L, own: bool| {
        traits.set(flag, if value(longhand).is_some() { own } else { inherited.contains(flag) })
    };
    inherit(Traits::ICON_FONT, L::FontFamily, font::is_icon_font(tokens(L::FontFamily)));
    inherit(Traits::MONOSPACE, L::FontFamily, is_monospace(tokens(L::FontFamily)));
    inherit(
        Traits::NUMBERED,
        L::ListStyleType,
        tokens(L::ListStyleType).iter().any(|kind| kind.ident().is_some() && !kind.is_any(&NO_NUMBERS)),
    );
    inherit(Traits::MARKER_INSIDE, L::ListStylePosition, is(L::ListStylePosition, &["inside"]));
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
    call.name.starts_with("scale")
        && call.arguments.iter().take(3).any(|token| number_or_percentage(token) == Some(0.0))
        || call.name.starts_with("translate") && call.arguments.iter().any(|shift| is_far(shift, is_fixed, lengths))
}

fn is_far(shift: &Token, is_fixed: bool, lengths: Lengths) -> bool {
    let counts = is_fixed || !matches!(shift.kind, Kind::Percentage(_));
    counts && length(shift, lengths).is_some_and(|shift| shift.abs() >= OFF_SCREEN_PX)
}

fn is_identity(step: &Token, lengths: Lengths) -> bool {
    let Some(call) = step.call() else { return true };
    let mut amounts = call.arguments.iter().filter(|token| !token.is_comma());
    match call.name.starts_with("scale") {
        true => amounts.all(|factor| number_or_percentage(factor) == Some(1.0)),
        false => {
            amounts.all(|amount| matches!(amount.kind, Kind::Dimension(0.0, _)) || length(amount, lengths) == Some(0.0))
        }
    }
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
