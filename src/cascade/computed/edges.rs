//! What a box draws along its edges: borders, the outline and shadows.

use super::ink::Ink;
use super::inline_look::InlineLook;
use super::winners::CascadedValues;
use crate::cascade::order::Origin;
use crate::cascade::properties::Longhand as L;
use crate::cascade::properties::effects::Shadow;
use crate::cascade::properties::lines::{ALL_LINES, BORDERS, Line, OUTLINE};
use crate::value::{Context, Lengths, length};

/// A line that shows along a box: a border, the outline or a shadow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub ink: Ink,
    /// Whether it is painted on the box's own background, and not beside it.
    pub is_inside: bool,
    /// A blurred shadow shows less than its color, so it can prove no pass, and no exact pair.
    pub is_blurred: bool,
}

/// The lines that show along a box, by which a control or its focus is recognized.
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
    /// Whether a value that draws an edge cannot be known.
    pub is_unknown: bool,
    /// Whether its top border, its bottom border or its outline shows.
    pub has_line_along_text: bool,
    /// The width of each border and of the outline, whatever its color; 0 if there is no such line.
    pub line_widths: [f64; ALL_LINES.len()],
    /// `forced-color-adjust: none`, its own or inherited.
    pub keeps_own_colors: bool,
    pub inline: InlineLook,
}

/// Reads the edges of one box.
pub(super) struct EdgeReader<'s, 'a> {
    pub cascaded: CascadedValues<'s, 'a>,
    /// The box's `color`, which a line without a color of its own takes.
    pub color: Ink,
    pub context: &'s Context,
    pub lengths: Lengths,
    pub depth: u16,
    pub parent: Option<&'s Edges>,
}

impl EdgeReader<'_, '_> {
    pub(super) fn edges(&self) -> Edges {
        let cascaded = self.cascaded;
        let starts_with =
            |longhand: L, keyword: &str| cascaded.first_token(longhand).is_some_and(|first| first.is(keyword));
        let is_authored = |longhand: L| cascaded.value(longhand).is_some_and(|value| value.origin != Origin::Browser);
        let has_unknown_line =
            ALL_LINES.iter().any(|line| line.longhands().iter().any(|&one| cascaded.is_unknown(one)));
        Edges {
            borders: BORDERS.iter().filter_map(|&border| self.line(border)).collect(),
            outline: self.outline(),
            shadows: self.shadows(),
            has_native_outline: starts_with(L::OutlineStyle, "auto"),
            has_native_border: !BORDERS.iter().any(|border| border.longhands().into_iter().any(is_authored)),
            is_redrawn: starts_with(L::Appearance, "none"),
            has_line_along_text: [BORDERS[0], BORDERS[2], OUTLINE].into_iter().any(|line| self.line(line).is_some()),
            line_widths: ALL_LINES.map(|line| self.width(line)),
            keeps_own_colors: match cascaded.first_token(L::ForcedColorAdjust) {
                Some(adjust) => adjust.is("none"),
                None => self.parent.is_some_and(|parent| parent.keeps_own_colors),
            },
            inline: InlineLook::read(cascaded, self.parent.map(|parent| &parent.inline)),
            is_unknown: has_unknown_line || cascaded.is_unknown(L::BoxShadow),
        }
    }

    fn pixels(&self, longhand: L) -> Option<f64> {
        length(self.cascaded.first_token(longhand)?, self.lengths)
    }

    fn width(&self, line: Line) -> f64 {
        const MEDIUM_PX: f64 = 3.0;
        if self.cascaded.first_token(line.style).is_none_or(|style| style.is_any(&["none", "hidden"])) {
            return 0.0;
        }
        self.pixels(line.width).unwrap_or(MEDIUM_PX)
    }

    /// `None` if the line does not show.
    fn line(&self, line: Line) -> Option<Mark> {
        if self.width(line) <= 0.0 {
            return None;
        }
        let ink = match self.cascaded.first_token(line.color) {
            Some(own) if !own.is("currentcolor") => self.cascaded.own_ink(line.color, self.context, self.depth)?,
            _ => self.color,
        };
        if ink.is_clear() {
            return None;
        }
        Some(Mark { ink, is_inside: true, is_blurred: false })
    }

    fn outline(&self) -> Option<Mark> {
        let mark = self.line(OUTLINE)?;
        Some(Mark { is_inside: self.pixels(L::OutlineOffset).is_some_and(|offset| offset < 0.0), ..mark })
    }

    fn shadows(&self) -> Vec<Mark> {
        let tokens = self.cascaded.tokens(L::BoxShadow).unwrap_or_default();
        let value = self.cascaded.value_id(L::BoxShadow);
        let mut marks = Vec::new();
        for shadow in Shadow::all(tokens, self.context, self.lengths) {
            let reaches_past_edge = shadow.spread + shadow.offset + shadow.blur > 0.0;
            if reaches_past_edge {
                let ink = Ink { color: shadow.color, value, depth: self.depth };
                marks.push(Mark { ink, is_inside: shadow.is_inset, is_blurred: shadow.blur > 0.0 });
            }
        }
        marks
    }
}
