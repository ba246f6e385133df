//! Measures what shows a control, its focus or its purpose without text. Source: WCAG 2.2, 1.4.11.

use super::measurement::Measurement;
use super::requirement::Standard;
use crate::cascade::{Ink, Mark, Style, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::{Assumption, Doubt, Exemption, Verdict};
use crate::paint::{OwnBackground, Stack};

/// How much of a control the browser draws in its own way. WCAG exempts what the author has left to the browser.
#[derive(Clone, Copy)]
pub(super) enum BrowserDrawing {
    /// All of it, unless `appearance` says otherwise: a checkbox or a radio button.
    Whole,
    /// Its border, unless an author sets one: a text field or a `<select>`.
    Border,
    Nothing,
}

/// How well a mark serves to show its control, from the worst to the best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum MarkRank {
    /// It cannot be seen at all.
    Absent,
    /// With its contrast ratio.
    Fails(f64),
    /// It may pass.
    Undecided,
    /// With its contrast ratio.
    Passes(f64),
}

impl MarkRank {
    fn of(measured: &Measurement) -> Self {
        match &measured.verdict {
            Verdict::Pass(pair) => Self::Passes(pair.ratio),
            Verdict::Undecided(..) => Self::Undecided,
            Verdict::Fail { pair, .. } if pair.foreground != pair.background => Self::Fails(pair.ratio),
            Verdict::Fail { .. } | Verdict::Exempt(_) => Self::Absent,
        }
    }
}

/// The best of a control's marks so far. One mark that passes is enough.
#[derive(Default)]
struct BestMark(Option<Measurement>);

impl BestMark {
    /// Of two that are equally good, the later stays.
    fn offer(&mut self, measured: Measurement) {
        let is_worse = self.0.as_ref().is_some_and(|best| MarkRank::of(&measured) < MarkRank::of(best));
        if !is_worse {
            self.0 = Some(measured);
        }
    }

    fn offer_if_passing(&mut self, measured: Measurement) {
        if matches!(measured.verdict, Verdict::Pass(_)) {
            self.offer(measured);
        }
    }
}

/// The marks of one box: its fill, borders, outline and shadows.
#[derive(Clone, Copy)]
pub(super) struct Marks<'m, 'a> {
    styler: &'m Styler<'a>,
    id: StyleId,
    /// The page's color, if the settings give one.
    canvas: Option<Color>,
}

/// The styles of a control where the system replaces the author's colors.
#[derive(Clone, Copy)]
pub(super) struct ForcedStyles {
    pub focused: StyleId,
    pub unfocused: StyleId,
}

fn has_same_color(a: Ink, b: Ink) -> bool {
    a.color.map(Color::to_rgba8) == b.color.map(Color::to_rgba8)
}

/// The borders, the outline and the shadows of a box.
fn edge_marks(style: &Style) -> impl Iterator<Item = &Mark> {
    style.edges.iter().flat_map(|edges| edges.borders.iter().chain(&edges.outline).chain(&edges.shadows))
}

impl<'m, 'a> Marks<'m, 'a> {
    pub(super) fn new(styler: &'m Styler<'a>, id: StyleId, canvas: Option<Color>) -> Self {
        Self { styler, id, canvas }
    }

    /// The best of the marks by which a control is found.
    pub(super) fn boundary(self, drawing: BrowserDrawing) -> Measurement {
        let style = &self.styler[self.id];
        let Some(edges) = &style.edges else { return self.nothing_to_judge() };
        let is_left_to_browser = match drawing {
            BrowserDrawing::Whole => !edges.is_redrawn,
            BrowserDrawing::Border => edges.has_native_border,
            BrowserDrawing::Nothing => false,
        };
        if is_left_to_browser {
            return self.nothing_to_judge();
        }
        let mut best = BestMark::default();
        if !style.background.is_clear() {
            best.offer(self.measure(style.background, OwnBackground::Absent));
        }
        if !style.images.is_empty() {
            best.offer(self.whole_box(Verdict::Undecided(Doubt::Image, None)));
        }
        for mark in edge_marks(style) {
            let measured = self.against_surroundings(mark);
            // A faint blurred shadow is decoration, and no boundary.
            let is_decoration = mark.is_blurred && measured.verdict.failure().is_some();
            if !is_decoration {
                best.offer(measured);
            }
        }
        self.conclude(best)
    }

    /// The best of the marks that the box has with the focus, and lacks in the style `unfocused`.
    pub(super) fn focus_indicator(self, unfocused: StyleId) -> Measurement {
        let style = &self.styler[self.id];
        let before = &self.styler[unfocused];
        if style.edges.as_ref().is_none_or(|edges| edges.has_native_outline) {
            return self.nothing_to_judge();
        }
        let is_new = |mark: &&Mark| {
            !edge_marks(before).any(|old| has_same_color(old.ink, mark.ink) && old.is_inside == mark.is_inside)
        };
        let mut best = BestMark::default();
        for mark in edge_marks(style).filter(is_new) {
            best.offer(self.against_surroundings(mark));
        }
        // A mark inside the box, or a new fill, may also stand out from the box itself.
        for mark in edge_marks(style).filter(is_new) {
            if mark.is_inside && !mark.is_blurred {
                best.offer_if_passing(self.measure(mark.ink, OwnBackground::Behind));
            }
        }
        if !has_same_color(style.background, before.background) {
            let unfocused_box = Self { id: unfocused, ..self };
            best.offer_if_passing(unfocused_box.measure(style.background, OwnBackground::Behind));
        }
        self.conclude(best)
    }

    /// Fails if focus shows only by shadows and colors, which forced colors take away.
    pub(super) fn forced_focus(self, unfocused: StyleId, forced: ForcedStyles) -> Measurement {
        let (Some(focused), Some(resting)) = (&self.styler[forced.focused].edges, &self.styler[forced.unfocused].edges)
        else {
            return self.nothing_to_judge();
        };
        let stays = focused.line_widths != resting.line_widths
            || focused.inline.decoration != resting.inline.decoration
            || focused.keeps_own_colors
            || focused.is_unknown;
        let usual = self.focus_indicator(unfocused);
        match usual.verdict.pair() {
            Some(pair) if !stays => {
                usual.with_verdict(Verdict::Fail { pair, assumptions: [Assumption::ForcedColors].into() })
            }
            _ => self.nothing_to_judge(),
        }
    }

    /// A glyph or a shape, which is drawn in the text's color.
    pub(super) fn icon(self) -> Measurement {
        self.measure(self.styler[self.id].text(), OwnBackground::Behind)
    }

    fn measure(self, ink: Ink, own: OwnBackground) -> Measurement {
        let stack = Stack::of(self.styler, self.id, self.canvas, &[], own);
        Measurement::new(self.styler, self.id, ink, stack, Standard::NonText)
    }

    fn against_surroundings(self, mark: &Mark) -> Measurement {
        let shows_own_background = mark.is_inside && !mark.ink.is_opaque();
        let own = if shows_own_background { OwnBackground::UnderMark } else { OwnBackground::Absent };
        let measured = self.measure(mark.ink, own);
        match measured.verdict {
            // Blurring only weakens a color, so a failure stands, and a pass does not.
            Verdict::Pass(pair) if mark.is_blurred => {
                measured.with_verdict(Verdict::Undecided(Doubt::Blur, Some(pair)))
            }
            _ => measured,
        }
    }

    /// A verdict that is about no one mark.
    fn whole_box(self, verdict: Verdict) -> Measurement {
        self.measure(self.styler[self.id].background, OwnBackground::Absent).with_verdict(verdict)
    }

    fn nothing_to_judge(self) -> Measurement {
        self.whole_box(Verdict::Exempt(Exemption::NoText))
    }

    /// The measurement that speaks for the control. An edge whose value is unknown may be the mark that passes.
    fn conclude(self, best: BestMark) -> Measurement {
        let has_unknown_edge = self.styler[self.id].edges.as_ref().is_some_and(|edges| edges.is_unknown);
        if let Some(measured) = best.0 {
            match MarkRank::of(&measured) {
                MarkRank::Passes(_) | MarkRank::Undecided => return measured,
                MarkRank::Fails(_) if !has_unknown_edge => return measured,
                MarkRank::Fails(_) | MarkRank::Absent => {}
            }
        }
        if has_unknown_edge { self.whole_box(Verdict::Undecided(Doubt::Value, None)) } else { self.nothing_to_judge() }
    }
}
