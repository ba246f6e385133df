//! Measures what shows a control, its focus or its purpose without text. Source: WCAG 2.2, 1.4.11.

use super::measurement::Measurement;
use crate::cascade::{Ink, Mark, Style, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::{Doubt, Exemption, Verdict};
use crate::paint::{OwnBackground, Stack};

/// One box, on the canvas that the settings give.
#[derive(Clone, Copy)]
pub(super) struct Marks<'m, 'a> {
    pub styler: &'m Styler<'a>,
    pub id: StyleId,
    pub canvas: Option<Color>,
}

fn bytes(ink: Ink) -> Option<([u8; 3], u8)> {
    ink.color.map(Color::to_rgba8)
}

fn all_marks(style: &Style) -> impl Iterator<Item = &Mark> {
    style.edges.iter().flat_map(|edges| edges.borders.iter().chain(&edges.outline).chain(&edges.shadows))
}

impl Marks<'_, '_> {
    fn measure(self, ink: Ink, own: OwnBackground) -> Measurement {
        Measurement::new(self.styler, self.id, ink, Stack::of(self.styler, self.id, self.canvas, &[], own), None)
    }

    fn with(self, verdict: Verdict) -> Measurement {
        Measurement { verdict, ..self.measure(self.styler[self.id].background, OwnBackground::Absent) }
    }

    /// Against what surrounds the box.
    fn of_mark(self, mark: &Mark) -> Measurement {
        let is_on_own = mark.is_inside && !mark.ink.is_opaque();
        let measured = self.measure(mark.ink, if is_on_own { OwnBackground::UnderMark } else { OwnBackground::Absent });
        match measured.verdict {
            // Blurring only weakens it, and leaves about half of it at the edge of the box.
            Verdict::Pass(_) if mark.is_blurred => {
                Measurement { verdict: measured.verdict.doubted(Doubt::Blur), ..measured }
            }
            _ => measured,
        }
    }

    /// One mark that passes is enough, and one that cannot be decided may be that.
    fn strongest(self, all: impl Iterator<Item = Measurement>) -> Measurement {
        let rank = |measured: &Measurement| match &measured.verdict {
            Verdict::Pass(pair) => (3, pair.ratio),
            Verdict::Undecided(..) => (2, 0.0),
            Verdict::Fail { pair, .. } if pair.foreground != pair.background => (1, pair.ratio),
            _ => (0, 0.0),
        };
        let is_unknown = self.styler[self.id].edges.as_ref().is_some_and(|edges| edges.is_unknown);
        match all.max_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal)) {
            Some(best) if rank(&best).0 > 1 || rank(&best).0 == 1 && !is_unknown => best,
            _ if is_unknown => self.with(Verdict::Undecided(Doubt::Value, None)),
            _ => self.with(Verdict::Exempt(Exemption::NoText)),
        }
    }

    /// `is_toggle` says that the browser draws all of the control, unless `appearance` tells it not to.
    pub(super) fn boundary(self, is_toggle: bool, is_native: bool) -> Measurement {
        let style = &self.styler[self.id];
        let Some(edges) = &style.edges else { return self.with(Verdict::Exempt(Exemption::NoText)) };
        if is_toggle && !edges.is_redrawn || is_native && !is_toggle && edges.has_native_border {
            return self.with(Verdict::Exempt(Exemption::NoText));
        }
        let fill = (!style.background.is_clear()).then(|| self.measure(style.background, OwnBackground::Absent));
        let image = (!style.images.is_empty()).then(|| self.with(Verdict::Undecided(Doubt::Image, None)));
        let marks = all_marks(style).map(|mark| (mark.is_blurred, self.of_mark(mark)));
        let marks = marks.filter(|(is_blurred, measured)| !is_blurred || measured.verdict.failure().is_none());
        self.strongest(fill.into_iter().chain(image).chain(marks.map(|(_, measured)| measured)))
    }

    /// What the box shows that it does not show `at_rest`.
    pub(super) fn focus_indicator(self, at_rest: StyleId) -> Measurement {
        let (style, rest) = (&self.styler[self.id], &self.styler[at_rest]);
        if style.edges.as_ref().is_none_or(|edges| edges.has_native_outline) {
            return self.with(Verdict::Exempt(Exemption::NoText));
        }
        let is_new = |mark: &&Mark| {
            all_marks(rest).all(|old| (bytes(old.ink), old.is_inside) != (bytes(mark.ink), mark.is_inside))
        };
        let marks = || all_marks(style).filter(is_new);
        // A mark inside the box, or a new fill, may also stand out from the box itself.
        let inward = marks()
            .filter(|mark| mark.is_inside && !mark.is_blurred)
            .map(|mark| self.measure(mark.ink, OwnBackground::Behind));
        let fill = (bytes(style.background) != bytes(rest.background))
            .then(|| Self { id: at_rest, ..self }.measure(style.background, OwnBackground::Behind));
        let sufficient = inward.chain(fill).filter(|measured| matches!(measured.verdict, Verdict::Pass(_)));
        self.strongest(marks().map(|mark| self.of_mark(mark)).chain(sufficient))
    }

    pub(super) fn icon(self) -> Measurement {
        self.measure(self.styler[self.id].text(), OwnBackground::Behind)
    }
}
