//! Measures the text in one style, whatever tree it is in.

use smallvec::SmallVec;

use super::requirement::{Requirement, Standard};
use super::situations::Next;
use super::style_verdict::PaintedInk;
use crate::cascade::{Ink, Longhand, Longhands, NameFilter, Origin, StyleId, Styler, Traits, ValueId};
use crate::diagnostic::{Assumption, Doubt, Verdict};
use crate::paint::{Stack, Trail, trail};
use crate::value::Scheme;

/// The traits, of a box or of an ancestor, that make the same colors another pair.
const DISTINGUISHING_TRAITS: Traits = Traits::DISPLAY_NONE
    .union(Traits::CONCEALED)
    .union(Traits::INVISIBLE)
    .union(Traits::GENERATES_WORDS)
    .union(Traits::FILTERED);

/// The colors of a text or a mark in one computed style, and how they fare.
pub(crate) struct Measurement {
    pub style: StyleId,
    /// What the style alone gives; the tree has yet to qualify it.
    pub verdict: Verdict,
    /// The contrast ratio to reach.
    pub required: f64,
    /// The color of the text, or of the mark.
    pub text: Ink,
    pub stack: Stack,
    /// Every declaration that has a part in the colors, variables included.
    pub trail: Trail,
    /// The traits of the element and of all its ancestors.
    pub traits_above: Traits,
    /// Whether smaller text would need more contrast than there is.
    depends_on_size: bool,
    standard: Standard,
    circumstances: Circumstances,
}

/// What tells two pairs apart that the same declarations paint.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Circumstances {
    is_large: bool,
    is_filled_by_shadow: bool,
    is_invisible: bool,
    scheme: Scheme,
    root_scheme: Scheme,
    /// The bits of the [`DISTINGUISHING_TRAITS`].
    traits: u64,
}

/// Equal for the situations in which the same declarations paint a text in the same way.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct PairKey {
    text: Option<ValueId>,
    backgrounds: SmallVec<[ValueId; 4]>,
    circumstances: Circumstances,
    /// The same colors are a new pair once they come onto the screen.
    is_off_screen: bool,
}

/// Whether a tree takes its text to be seen in some situation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visibility {
    Visible,
    Hidden,
    /// It may be placed outside the page, whether it is hidden as well or not.
    OffScreen,
}

impl Measurement {
    /// Measures `text` on `stack`. `id` is the style of the box that `text` is drawn in.
    pub(super) fn new(styler: &Styler<'_>, id: StyleId, text: Ink, stack: Stack, standard: Standard) -> Self {
        let style = &styler[id];
        let mut traits_above = Traits::empty();
        let mut root_scheme = style.scheme;
        for above in styler.lineage(id) {
            traits_above |= above.traits;
            root_scheme = above.scheme;
        }
        let is_filled_by_shadow =
            traits_above.contains(Traits::FILLED_BY_SHADOW) && has_shadow_over_background(styler, id, &stack);
        let requirement = Requirement::new(standard, style);
        let extremes = text.color.map(|color| stack.extremes(color));
        let painted = PaintedInk {
            styler,
            style: id,
            ink: text,
            stack: &stack,
            extremes,
            standard,
            requirement,
            traits_above,
            is_filled_by_shadow,
        };
        let verdict = painted.verdict();

        // The browser's own colors clash only where an author mixes two schemes, so `color-scheme` is then to blame.
        let colors = || text.value.into_iter().chain(stack.values.iter().copied());
        let is_scheme_to_blame =
            style.scheme != root_scheme && colors().all(|id| styler.values[id].origin == Origin::Browser);
        let scheme_value = if is_scheme_to_blame { style.scheme_value } else { None };
        let trail = trail(&styler.values, colors().chain(scheme_value));

        let fails_if_normal = extremes.is_some_and(|extremes| extremes.worst.ratio < requirement.if_normal);
        let circumstances = Circumstances {
            is_large: requirement.is_large,
            is_filled_by_shadow,
            is_invisible: matches!(verdict, Verdict::Exempt(_)),
            scheme: style.scheme,
            root_scheme,
            traits: (traits_above & DISTINGUISHING_TRAITS).bits(),
        };
        Self {
            style: id,
            verdict,
            required: requirement.ratio,
            text,
            stack,
            trail,
            traits_above,
            depends_on_size: requirement.is_large && fails_if_normal,
            standard,
            circumstances,
        }
    }

    /// The verdict where anything may lie behind the box at `depth`. A nearly opaque surface in that box settles most
    /// of that.
    pub(super) fn verdict_over_anything(&self, depth: u16) -> Verdict {
        let verdict = self.verdict.clone();
        let Some(color) = self.text.color else { return verdict.doubted(Doubt::Overlap) };
        if !self.stack.has_surface_from(depth) {
            return verdict.doubted(Doubt::Overlap);
        }
        match verdict {
            Verdict::Fail { .. } => verdict.assuming([Assumption::NotOverOtherContent]),
            Verdict::Pass(_) if self.stack.on_any_backdrop(depth).always_reaches(color, self.required) => verdict,
            _ => verdict.doubted(Doubt::Overlap),
        }
    }

    /// This measurement with another verdict.
    pub(super) fn with_verdict(self, verdict: Verdict) -> Self {
        Self { verdict, ..self }
    }

    /// The depth of the outermost element that has a part in the colors. What lies around that element cannot show.
    pub(crate) fn settled_depth(&self) -> u16 {
        self.text.depth.min(self.stack.floor.unwrap_or(0))
    }

    /// Whether the style alone leaves nothing to see, as for text that is transparent or has no size.
    pub(crate) fn is_invisible(&self) -> bool {
        matches!(self.verdict, Verdict::Exempt(_))
    }

    /// Whether the text is invisible, or its box or an ancestor is not shown.
    pub(crate) fn is_hidden(&self, styler: &Styler<'_>) -> bool {
        self.is_invisible()
            || self.traits_above.intersects(Traits::DISPLAY_NONE | Traits::CONCEALED)
            || styler[self.style].traits.intersects(Traits::INVISIBLE | Traits::INDENTED_AWAY)
    }

    /// What could change the pair: only showing it if it is not seen, and its size only if it depends on that.
    pub(crate) fn next(&self, styler: &Styler<'_>, visibility: Visibility) -> Next<Option<PairKey>> {
        let style = &styler[self.style];
        let paint = match self.standard {
            Standard::Text(_) => Longhands::PAINT | Longhands::RARE_PAINT,
            Standard::NonText => Longhands::PAINT | Longhands::RARE_PAINT | Longhands::EDGES,
        };
        let identity = Some(PairKey {
            text: self.text.value,
            backgrounds: SmallVec::from_slice(&self.stack.values),
            circumstances: self.circumstances,
            is_off_screen: visibility == Visibility::OffScreen,
        });
        if self.is_invisible() {
            Next { identity, sets: paint | Longhands::PRESENCE, reads: style.paint_reads }
        } else if visibility != Visibility::Visible {
            Next { identity, sets: Longhands::PRESENCE | Longhands::of(&[Longhand::Opacity]), reads: NameFilter::EMPTY }
        } else if self.depends_on_size {
            Next { identity, sets: paint | Longhands::SIZE, reads: style.paint_reads | style.font_reads }
        } else {
            Next { identity, sets: paint, reads: style.paint_reads }
        }
    }
}

/// Whether a box, from the text's own to the outermost whose background shows, may be filled by an inset shadow.
fn has_shadow_over_background(styler: &Styler<'_>, id: StyleId, stack: &Stack) -> bool {
    let floor = stack.floor.unwrap_or(0);
    let mut boxes = styler.lineage(id).take_while(|style| style.depth >= floor);
    boxes.any(|style| style.traits.contains(Traits::FILLED_BY_SHADOW))
}
