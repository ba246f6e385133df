//! What the walk asks of a tree. A page and a witness differ only in their answers.

use std::rc::Rc;

use super::judgment::Subject;
use super::measurement::{Measurement, PairKey};
use super::situations::Next;
use crate::cascade::{Scene, Situation, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::{Aspect, Details, Exemption, Verdict};
use crate::paint::Underlays;
use crate::source::Place;
use crate::tree::{ElementId, Pseudo};

/// As the depth of an overlap: the box may lie over every background that is behind the text.
pub(crate) const OVER_ALL_BACKGROUNDS: u16 = u16::MAX;

/// One piece of text, or one mark of a control, in one situation.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'v> {
    pub aspect: Aspect,
    pub element: ElementId,
    pub pseudo: Option<Pseudo>,
    pub situation: &'v Situation,
    /// The computed style of the element, or of its pseudo-element, in this situation.
    pub style: StyleId,
    /// How many changes of theme, device or state lead here from the situation that the walk started in.
    pub changes: usize,
}

impl Visit<'_> {
    /// Whether this is the situation that the walk started in.
    pub(crate) fn is_start(&self) -> bool {
        self.changes == 0
    }
}

/// Whether there is anything to judge at a visit, and where the walk goes from there.
pub(crate) struct Inspection {
    /// Why there is nothing to judge.
    pub exemption: Option<Exemption>,
    /// `None` if no situation beyond this one is worth a visit. The key is `None` while the box has no text.
    pub next: Option<Next<Option<PairKey>>>,
}

/// What lies behind text, beside its ancestors' backgrounds.
#[derive(Default)]
pub(crate) struct Backdrop {
    /// The depth of the box behind which a positioned box may lie. Only layout could tell whether one does.
    pub overlap: Option<u16>,
    /// The styles of the boxes that may overlap, if they are all known.
    pub covers: Vec<StyleId>,
    pub declared: Option<DeclaredBackdrop>,
}

/// The color that a comment in a stylesheet declares to lie behind some text.
#[derive(Clone, Copy)]
pub(crate) struct DeclaredBackdrop {
    pub color: Color,
    /// The color stands for all that is behind the element at this depth.
    pub depth: u16,
}

/// All that one kind of tree brings to the walk: what it knows of its text, and what it assumes.
///
/// At each visit the walk calls the methods in the order in which they stand here, so an earlier one may leave notes
/// for a later one. `backdrop` and `qualify` are skipped for text that is exempt.
pub(crate) trait JudgedTree {
    /// The boxes beside its ancestors that are known to be painted where the text is.
    fn underlays(&mut self, _scene: &mut Scene<'_, '_>, _visit: Visit<'_>) -> Underlays {
        Underlays::new()
    }

    fn inspect(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Rc<Measurement>) -> Inspection;

    fn backdrop(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Measurement) -> Backdrop;

    /// The verdict with this tree's doubts and assumptions. Text that is judged elsewhere is followed no further.
    fn qualify(&self, styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: Verdict) -> Verdict;

    fn subject(&self, visit: Visit<'_>, measured: &Measurement) -> Subject<'_>;

    /// A selector by which a user can find the text.
    fn selector(&self, visit: Visit<'_>) -> String;

    /// The situation in words, and whatever else only the tree can say about a verdict.
    fn details(&self, styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: &Verdict) -> Details;

    /// Where the markup gives a class to the element with the text, or else to the nearest one around it.
    fn class_place(&self, _visit: Visit<'_>, _class: &str) -> Option<Place> {
        None
    }
}
