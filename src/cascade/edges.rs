//! What a box draws along its edges: borders, the outline and shadows.

use super::computer::Computer;
use super::effects::Shadow;
use super::longhand::LINES;
use super::{Ink, Longhand as L, Origin};
use crate::syntax::Token;
use crate::value::{Context, Lengths, length};

/// A line along a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub ink: Ink,
    /// Whether it is painted on the box's own background, and not beside it.
    pub is_inside: bool,
    /// A blurred shadow shows less than its color, so it can prove no pass, and no exact pair.
    pub is_blurred: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    pub borders: Vec<Mark>,
    pub outline: Option<Mark>,
    pub shadows: Vec<Mark>,
    /// `outline-style: auto`, the browser's ring of two colors.
    pub has_native_outline: bool,
    /// Whether no author says what its borders are.
    pub has_native_border: bool,
    /// `appearance: none`.
    pub is_redrawn: bool,
    /// Whether a value that draws an edge is filled in by something else.
    pub is_unknown: bool,
}

impl Computer<'_, '_> {
    pub(super) fn edges(&self, color: Ink, context: &Context, lengths: Lengths, depth: u16) -> Edges {
        let first = |longhand: L| self.tokens(longhand).and_then(<[Token]>::first);
        let line = |&[paint, width, style]: &[L; 3]| {
            let is_drawn = first(style).is_some_and(|style| !style.is_any(&["none", "hidden"]))
                && first(width).and_then(|width| length(width, lengths)).is_none_or(|width| width > 0.0);
            let own = first(paint)
                .filter(|token| !token.is("currentcolor"))
                .and_then(|_| self.own_ink(paint, context, depth));
            let ink = own.unwrap_or(color);
            (is_drawn && !ink.is_clear()).then_some(Mark { ink, is_inside: true, is_blurred: false })
        };
        let shadow = |shadow: Shadow| {
            let ink = Ink { color: shadow.color, value: self.value_id(L::BoxShadow), depth };
            let mark = Mark { ink, is_inside: shadow.is_inset, is_blurred: shadow.blur > 0.0 };
            (shadow.spread + shadow.offset + shadow.blur > 0.0).then_some(mark)
        };
        let is_inside =
            first(L::OutlineOffset).and_then(|offset| length(offset, lengths)).is_some_and(|offset| offset < 0.0);
        let is_authored =
            |longhand: &L| self.value_id(*longhand).is_some_and(|id| self.styler.values[id].origin != Origin::Browser);
        let is_unknown = |longhand: &L| self.value_id(*longhand).is_some() && self.tokens(*longhand).is_none();
        let (borders, outline) = (&LINES[..4], &LINES[4]);
        Edges {
            borders: borders.iter().filter_map(line).collect(),
            outline: line(outline).map(|mark| Mark { is_inside, ..mark }),
            shadows: Shadow::all(self.tokens(L::BoxShadow).unwrap_or_default(), context, lengths)
                .into_iter()
                .filter_map(shadow)
                .collect(),
            has_native_outline: first(L::OutlineStyle).is_some_and(|style| style.is("auto")),
            has_native_border: !borders.iter().flatten().any(is_authored),
            is_redrawn: first(L::Appearance).is_some_and(|appearance| appearance.is("none")),
            is_unknown: LINES.iter().flatten().chain(&[L::BoxShadow]).any(is_unknown),
        }
    }
}
