//! Guesses the [`Traits`] of a box from its sizes, offsets and transforms, without laying anything out.

use super::traits::Traits;
use super::winners::CascadedValues;
use crate::cascade::properties::{Longhand as L, Longhands, font};
use crate::syntax::{Kind, Token, walk};
use crate::tree::has_words;
use crate::value::{Lengths, length, number_or_percentage};

/// What a percentage refers to when only its sign and rough size matter.
const CONTAINING_BLOCK_PX: f64 = 1000.0;
/// Further out than any layout that means to be seen.
const OFF_SCREEN_PX: f64 = 900.0;
/// Beyond the end of a long or a wide page too.
const OFF_PAGE_PX: f64 = 5.0 * CONTAINING_BLOCK_PX;
/// No line of text fits in this.
const LOWEST_LINE_PX: f64 = 10.0;
const LARGEST_ICON_PX: f64 = 32.0;

const SIDES: [L; 4] = [L::Top, L::Right, L::Bottom, L::Left];

/// The longhands that size and place a box in one direction.
struct Axis {
    size: L,
    start: L,
    end: L,
}

const AXES: [Axis; 2] =
    [Axis { size: L::Width, start: L::Left, end: L::Right }, Axis { size: L::Height, start: L::Top, end: L::Bottom }];

/// The keywords of `list-style` that give no numbers or letters.
const NO_NUMBERS: [&str; 8] =
    ["none", "disc", "circle", "square", "disclosure-open", "disclosure-closed", "inside", "outside"];

/// All that [`read_traits`] takes from the parent's traits. Its results are cached by these.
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
/// Common longhands that [`read_traits`] never looks at, and that are left out of the cache's key.
pub(super) const UNREAD: Longhands = Longhands::of(&[L::Color, L::BackgroundColor, L::Opacity]).with(Longhands::EDGES);

/// The traits that follow from the cascaded values and the parent's traits alone.
pub(super) fn read_traits(cascaded: CascadedValues<'_, '_>, inherited: Traits, lengths: Lengths) -> Traits {
    let reader = BoxReader { cascaded, inherited, lengths: Lengths { whole: CONTAINING_BLOCK_PX, ..lengths } };
    let position = reader.position_traits();
    let mut traits =
        position | reader.display_traits() | reader.size_traits() | reader.content_traits() | reader.inherited_traits();
    traits.set(Traits::CONCEALED, reader.is_concealed(position));
    traits.set(Traits::ISOLATES, reader.is_stacking_context(position));
    traits.set(Traits::ANIMATED, reader.is_set(L::Animation));
    traits.set(Traits::CLIPS_TO_TEXT, reader.is(L::BackgroundClip, &["text"]));
    traits
}

struct BoxReader<'s, 'a> {
    cascaded: CascadedValues<'s, 'a>,
    inherited: Traits,
    lengths: Lengths,
}

impl<'s> BoxReader<'s, '_> {
    fn tokens(&self, longhand: L) -> &'s [Token] {
        self.cascaded.tokens(longhand).unwrap_or_default()
    }

    /// Whether one of the keywords is in the value.
    fn is(&self, longhand: L, keywords: &[&str]) -> bool {
        self.tokens(longhand).iter().any(|token| token.is_any(keywords))
    }

    fn is_set(&self, longhand: L) -> bool {
        !self.tokens(longhand).is_empty() && !self.is(longhand, &["none", "normal"])
    }

    fn is_auto(&self, longhand: L) -> bool {
        !self.is_set(longhand) || self.is(longhand, &["auto"])
    }

    fn is_percent(&self, longhand: L) -> bool {
        matches!(self.tokens(longhand), [Token { kind: Kind::Percentage(_), .. }])
    }

    fn pixels(&self, longhand: L) -> Option<f64> {
        length(self.tokens(longhand).first()?, self.lengths)
    }

    fn at_most(&self, longhand: L, most: f64) -> bool {
        self.pixels(longhand).is_some_and(|size| size <= most)
    }

    fn at_least(&self, longhand: L, least: f64) -> bool {
        self.pixels(longhand).is_some_and(|size| size >= least)
    }

    /// Like [`Self::at_most`], but false for a percentage, whose real size only layout can tell.
    fn surely_at_most(&self, longhand: L, most: f64) -> bool {
        !self.is_percent(longhand) && self.at_most(longhand, most)
    }

    fn display_traits(&self) -> Traits {
        let mut traits = Traits::empty();
        traits.set(Traits::DISPLAY_NONE, self.is(L::Display, &["none"]));
        traits.set(Traits::NO_BOX, self.is(L::Display, &["contents"]));
        traits.set(Traits::LAYS_OUT_ITEMS, self.is(L::Display, &["flex", "inline-flex", "grid", "inline-grid"]));
        traits.set(Traits::CAPTION, self.is(L::Display, &["table-caption"]));
        traits.set(Traits::LIST_ITEM, self.is(L::Display, &["list-item"]));
        let has_empty_row = matches!(self.tokens(L::GridTemplateRows), [Token { kind: Kind::Dimension(0.0, _), .. }]);
        traits.set(Traits::COLLAPSES_ROW, has_empty_row && self.is(L::Display, &["grid", "inline-grid"]));
        traits
    }

    fn position_traits(&self) -> Traits {
        if !self.is(L::Position, &["absolute", "fixed"]) {
            return if self.is(L::Position, &["relative", "sticky"]) { Traits::POSITIONED } else { Traits::empty() };
        }
        let mut traits = Traits::POSITIONED | Traits::FLOATING;
        traits.set(Traits::FIXED, self.is(L::Position, &["fixed"]));
        traits.set(
            Traits::FILLS_CONTAINER,
            AXES.iter().all(|axis| self.surely_spans(axis)) && !self.is_moved_or_reshaped(),
        );
        let is_narrow = self.surely_at_most(L::MaxWidth, CONTAINING_BLOCK_PX / 2.0);
        traits.set(Traits::COVERING, !is_narrow && AXES.iter().all(|axis| self.may_span(axis)));
        let is_pushed_out = |side: L| {
            let is_past_far_edge = self.is_percent(side) && self.at_least(side, CONTAINING_BLOCK_PX);
            is_past_far_edge || self.at_most(side, -self.lengths.em)
        };
        traits.set(Traits::OUTLYING, SIDES.into_iter().any(is_pushed_out));
        traits
    }

    /// Whether a box out of the flow may be about as large as its containing block along an axis.
    fn may_span(&self, axis: &Axis) -> bool {
        match self.pixels(axis.size) {
            Some(size) => size >= self.lengths.viewport.height.min(CONTAINING_BLOCK_PX),
            None => self.pixels(axis.start).is_some() && self.pixels(axis.end).is_some(),
        }
    }

    /// Whether a box out of the flow reaches from one edge of its containing block to the other.
    fn surely_spans(&self, axis: &Axis) -> bool {
        match self.pixels(axis.size) {
            Some(size) => {
                let offset = self.pixels(axis.start).or_else(|| self.pixels(axis.end));
                self.is_percent(axis.size) && size >= CONTAINING_BLOCK_PX && offset == Some(0.0)
            }
            None => self.is_auto(axis.size) && self.at_most(axis.start, 0.0) && self.at_most(axis.end, 0.0),
        }
    }

    /// Whether the box may paint elsewhere or otherwise than its size and offsets say.
    fn is_moved_or_reshaped(&self) -> bool {
        const RESHAPING: [L; 10] = [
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
        let has_margin = |margin: L| self.pixels(margin).is_some_and(|size| size != 0.0);
        has_margin(L::MarginTop)
            || has_margin(L::MarginLeft)
            || !self.tokens(L::Transform).iter().all(|function| self.is_identity(function))
            || RESHAPING.into_iter().any(|longhand| self.is_set(longhand))
    }

    fn is_stacking_context(&self, position: Traits) -> bool {
        const EFFECTS: [L; 8] =
            [L::Transform, L::Scale, L::Translate, L::Filter, L::BackdropFilter, L::ClipPath, L::Mask, L::MixBlendMode];
        let takes_z_index = position.contains(Traits::POSITIONED) || self.inherited.contains(Traits::LAYS_OUT_ITEMS);
        (takes_z_index && !self.is_auto(L::ZIndex))
            || self.is(L::Position, &["fixed", "sticky"])
            || self.is(L::Isolation, &["isolate"])
            || EFFECTS.into_iter().any(|effect| self.is_set(effect))
    }

    /// Recognizes the usual ways to hide a box without `display` or `visibility`.
    fn is_concealed(&self, position: Traits) -> bool {
        self.is(L::ContentVisibility, &["hidden"])
            || self.is_clipped_away(position)
            || self.is_scaled_to_nothing()
            || self.is_moved_off_screen(position)
    }

    fn is_clipped_away(&self, position: Traits) -> bool {
        let is_floating = position.contains(Traits::FLOATING);
        if self.is(L::Overflow, &["hidden", "clip"]) {
            let is_flat =
                [L::Width, L::Height, L::MaxWidth, L::MaxHeight].into_iter().any(|size| self.at_most(size, 1.0));
            let is_in_collapsed_row = self.inherited.contains(Traits::COLLAPSES_ROW) && !is_floating;
            if is_flat || is_in_collapsed_row {
                return true;
            }
        }
        let has_empty_shape = |longhand: L| self.tokens(longhand).iter().any(|shape| self.is_empty_shape(shape));
        // `clip` applies only to a box that is out of the flow.
        has_empty_shape(L::ClipPath) || (is_floating && has_empty_shape(L::Clip))
    }

    fn is_empty_shape(&self, shape: &Token) -> bool {
        let Some(call) = shape.call() else { return false };
        let before_radii = call.arguments.iter().take_while(|token| !token.is("round"));
        let sizes: Vec<_> = before_radii.filter_map(|token| length(token, self.lengths)).collect();
        match (call.name.as_str(), sizes.as_slice()) {
            ("rect", &[top, right, bottom, left]) => bottom - top <= 1.0 || right - left <= 1.0,
            ("inset", insets @ [first, ..]) => {
                let inset = |side: usize| insets.get(side).or(insets.get(side % 2)).unwrap_or(first);
                inset(0) + inset(2) >= CONTAINING_BLOCK_PX || inset(1) + inset(3) >= CONTAINING_BLOCK_PX
            }
            ("circle", [radius, ..]) => *radius == 0.0,
            ("polygon", all) => all.iter().all(|&size| size == 0.0),
            _ => false,
        }
    }

    /// The arguments of each function in `transform` whose name starts with `prefix`.
    fn transform_arguments(&self, prefix: &str) -> impl Iterator<Item = &'s [Token]> {
        let calls = self.tokens(L::Transform).iter().filter_map(Token::call);
        calls.filter(move |call| call.name.starts_with(prefix)).map(|call| &call.arguments[..])
    }

    fn is_scaled_to_nothing(&self) -> bool {
        let is_zero = |factor: &Token| number_or_percentage(factor) == Some(0.0);
        // Only the first two factors count. In a function, a comma stands between them.
        self.tokens(L::Scale).iter().take(2).any(is_zero)
            || self.transform_arguments("scale").any(|factors| factors.iter().take(3).any(is_zero))
    }

    fn is_moved_off_screen(&self, position: Traits) -> bool {
        let is_far = |shift: &Token| {
            // A percentage is of the box itself. By 100%, only a fixed box such as a drawer leaves the screen.
            let counts = position.contains(Traits::FIXED) || !matches!(shift.kind, Kind::Percentage(_));
            counts && length(shift, self.lengths).is_some_and(|shift| shift.abs() >= OFF_SCREEN_PX)
        };
        let has_far_offset = |side: L| self.at_most(side, -OFF_SCREEN_PX) || self.at_least(side, OFF_PAGE_PX);
        self.tokens(L::Translate).iter().any(is_far)
            || self.transform_arguments("translate").flatten().any(is_far)
            || self.surely_at_most(L::MarginLeft, -OFF_PAGE_PX)
            || (position.contains(Traits::POSITIONED) && SIDES.into_iter().any(has_far_offset))
    }

    /// Whether a function of `transform` leaves the box as it is, as `translateZ(0)` does.
    fn is_identity(&self, function: &Token) -> bool {
        let Some(call) = function.call() else { return true };
        let mut amounts = call.arguments.iter().filter(|token| !token.is_comma());
        if call.name.starts_with("scale") {
            return amounts.all(|factor| number_or_percentage(factor) == Some(1.0));
        }
        amounts
            .all(|amount| matches!(amount.kind, Kind::Dimension(0.0, _)) || length(amount, self.lengths) == Some(0.0))
    }

    /// How far a function of `transform` moves the box down, in pixels. A percentage is of the box itself, as in
    /// centering, and is left out.
    fn vertical_shift(&self, function: &Token) -> Option<f64> {
        let call = function.call().filter(|call| call.name.starts_with("translate"))?;
        // In the other functions it follows the horizontal shift and a comma.
        let shift = call.arguments.get(if call.name == "translatey" { 0 } else { 2 })?;
        if matches!(shift.kind, Kind::Percentage(_)) {
            return None;
        }
        length(shift, self.lengths)
    }

    fn size_traits(&self) -> Traits {
        let is_small =
            self.surely_at_most(L::Width, LARGEST_ICON_PX) && self.surely_at_most(L::Height, LARGEST_ICON_PX);
        let is_thin = self.surely_at_most(L::Width, LOWEST_LINE_PX) || self.surely_at_most(L::Height, LOWEST_LINE_PX);
        let has_picture = self.tokens(L::BackgroundImage).iter().any(|token| matches!(token.kind, Kind::Url(_)));
        let shifts = self.tokens(L::Transform).iter().filter_map(|function| self.vertical_shift(function));
        let is_pulled_up = shifts.chain(self.pixels(L::MarginTop)).any(|shift| shift < -LARGEST_ICON_PX);

        let mut traits = Traits::empty();
        traits.set(Traits::SMALL, is_small);
        traits.set(Traits::SIZED, self.pixels(L::Width).is_some() && self.pixels(L::Height).is_some());
        traits.set(Traits::ORNAMENT, self.is_set(L::Mask) || is_thin || (is_small && has_picture));
        traits.set(Traits::PULLED_UP, is_pulled_up);
        traits
    }

    fn content_traits(&self) -> Traits {
        let content = self.tokens(L::Content);
        // What follows a slash is the alternative text, which is not shown.
        let mut shown = content.iter().take_while(|token| !token.is_delim('/'));
        let is_glyph = |token: &Token| matches!(&token.kind, Kind::String(text) if !text.trim().is_empty());
        let for_text = [L::TextLayout, L::FontSize, L::FontWeight, L::FontFamily];

        let mut traits = Traits::empty();
        traits.set(Traits::GENERATES_BOX, self.is_set(L::Content));
        traits.set(Traits::GENERATES_WORDS, shown.any(generates_words));
        traits.set(Traits::GENERATES_GLYPH, content.iter().any(is_glyph));
        traits.set(Traits::STYLED_FOR_TEXT, for_text.into_iter().any(|longhand| self.is_set(longhand)));
        traits
    }

    /// The traits that come from inherited properties.
    fn inherited_traits(&self) -> Traits {
        let mut traits = Traits::empty();
        let mut own_or_inherited = |flag: Traits, longhand: L, holds: &dyn Fn(&[Token]) -> bool| {
            traits.set(flag, self.cascaded.tokens(longhand).map_or(self.inherited.contains(flag), holds));
        };
        own_or_inherited(Traits::ICON_FONT, L::FontFamily, &font::is_icon_font);
        own_or_inherited(Traits::MONOSPACE, L::FontFamily, &font::is_monospace);
        own_or_inherited(Traits::NUMBERED, L::ListStyleType, &|tokens| {
            tokens.iter().any(|token| token.ident().is_some() && !token.is_any(&NO_NUMBERS))
        });
        own_or_inherited(Traits::MARKER_INSIDE, L::ListStylePosition, &|tokens| {
            tokens.iter().any(|token| token.is("inside"))
        });
        own_or_inherited(Traits::INVISIBLE, L::Visibility, &|tokens| {
            tokens.iter().any(|token| token.is_any(&["hidden", "collapse"]))
        });
        own_or_inherited(Traits::INDENTED_AWAY, L::TextIndent, &|tokens| {
            let indent = tokens.first().and_then(|token| length(token, self.lengths));
            indent.is_some_and(|indent| indent.abs() >= OFF_SCREEN_PX)
        });
        own_or_inherited(Traits::TEXT_SHADOW, L::TextShadow, &|tokens| {
            !tokens.is_empty() && !tokens.iter().any(|token| token.is_any(&["none", "normal", "transparent"]))
        });
        own_or_inherited(Traits::TEXT_STROKE, L::TextStroke, &|tokens| {
            tokens.iter().any(|token| length(token, self.lengths).is_some_and(|width| width > 0.0))
        });
        traits
    }
}

fn generates_words(content: &Token) -> bool {
    let mut found = false;
    walk(std::slice::from_ref(content), &mut |token| match &token.kind {
        // One letter is how icon fonts name a glyph.
        Kind::String(text) => found |= has_words(text) && text.chars().nth(1).is_some(),
        Kind::Call(call) => found |= matches!(call.name.as_str(), "attr" | "counter" | "counters"),
        _ => {}
    });
    found
}
