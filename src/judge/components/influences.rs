//! The things that ancestors do to the colors of text, from the outermost to the nearest.
//!
//! What a nearer element overrides in every situation is dropped. So a button that sets its own color and an opaque
//! background gives its label the same list wherever the button is.

use smallvec::SmallVec;

use crate::source::Fingerprint;

/// What an ancestor does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    /// It does something that nothing further in is known to undo.
    Lasting,
    Color,
    Surface,
    /// It fades, filters or blends all that it holds, so that the surfaces outside it show through.
    Group,
    /// It has something that an opaque surface further in makes irrelevant, such as a sibling that it may lie over.
    Behind,
    /// Its place in the page is a guess.
    Guess,
    /// It may paint anything.
    Hole,
    /// It has a class that a missing stylesheet may know.
    UnknownClass,
}

impl Kind {
    fn is_paint(self) -> bool {
        matches!(self, Self::Color | Self::Surface | Self::Group)
    }

    /// Whether it matters only to a pair that takes a color from it, or from further out.
    fn is_doubt(self) -> bool {
        matches!(self, Self::Guess | Self::Hole | Self::UnknownClass)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Influence {
    kind: Kind,
    /// Stands for the rules that cause it.
    source: Fingerprint,
    /// For a color or a surface, whether it replaces those further out in every situation.
    overrides: bool,
    /// For a color or a surface, whether its value cannot be known in any situation.
    is_unknown: bool,
}

/// The influences on one place.
#[derive(Clone, Default, Hash)]
pub(super) struct Influences(SmallVec<[Influence; 8]>);

impl Influences {
    /// Stands for the colors and the surfaces, and for whether there is a group or any cause for doubt.
    pub(super) fn key_of_colors(&self) -> Fingerprint {
        let has = |test: fn(Kind) -> bool| self.0.iter().any(|one| test(one.kind));
        let colors = [Kind::Color, Kind::Surface].map(|kind| self.key_of_known(kind));
        Fingerprint::of(&(colors, has(|kind| kind == Kind::Group), has(|kind| kind.is_doubt() || kind == Kind::Behind)))
    }

    /// Stands for the influences of one kind, out to the nearest unknown one. Any such one leaves a text undecided,
    /// whatever lies outside it.
    fn key_of_known(&self, kind: Kind) -> Fingerprint {
        let mut key = Fingerprint::default();
        for one in self.0.iter().rev().filter(|one| one.kind == kind) {
            if one.is_unknown {
                return Fingerprint::of(&(key, "unknown"));
            }
            key = Fingerprint::of(&(key, one));
        }
        key
    }

    /// Says that the color or the surface which was added last cannot be known.
    pub(super) fn mark_as_unknown(&mut self, kind: Kind) {
        if let Some(last) = self.0.iter_mut().rfind(|one| one.kind == kind) {
            last.is_unknown = true;
        }
    }

    /// One key for each group, and for each thing that lasts.
    pub(super) fn effects(&self) -> impl Iterator<Item = Fingerprint> {
        self.0.iter().filter(|one| matches!(one.kind, Kind::Group | Kind::Lasting)).map(|one| one.source)
    }

    /// Adds a color, a surface or a group that leaves those further out in force, at least in some situation.
    pub(super) fn add(&mut self, kind: Kind, source: Fingerprint) {
        self.0.push(Influence { kind, source, overrides: false, is_unknown: false });
    }

    /// Adds something that has the same effect however many ancestors do it.
    pub(super) fn add_once(&mut self, kind: Kind, source: Fingerprint) {
        self.0.retain(|old| old.kind != kind || old.source != source);
        // Only its place among the colors, surfaces and groups matters, so equal sets are kept in one order.
        let after_paint = self.0.iter().rposition(|old| old.kind.is_paint()).map_or(0, |at| at + 1);
        let start = if kind == Kind::Lasting { 0 } else { after_paint };
        let is_earlier = |old: &&Influence| !old.kind.is_paint() && (old.kind, old.source) < (kind, source);
        let at = start + self.0[start..].iter().take_while(is_earlier).count();
        self.0.insert(at, Influence { kind, source, overrides: false, is_unknown: false });
    }

    pub(super) fn add_doubt(&mut self, kind: Kind) {
        self.add_once(kind, Fingerprint::default());
    }

    pub(super) fn override_color(&mut self, source: Fingerprint) {
        self.0.retain(|old| old.kind != Kind::Color);
        self.0.push(Influence { kind: Kind::Color, source, overrides: true, is_unknown: false });
        self.drop_settled_doubts();
    }

    pub(super) fn override_surface(&mut self, source: Fingerprint) {
        let group = self.0.iter().rposition(|old| old.kind == Kind::Group);
        let inside = self.0.drain(group.map_or(0, |at| at + 1)..);
        let kept: SmallVec<[_; 8]> = inside.filter(|old| !matches!(old.kind, Kind::Surface | Kind::Behind)).collect();
        self.0.extend(kept);
        self.0.push(Influence { kind: Kind::Surface, source, overrides: group.is_none(), is_unknown: false });
        self.drop_settled_doubts();
    }

    fn drop_settled_doubts(&mut self) {
        let overriding = |kind: Kind| self.0.iter().position(|one| one.kind == kind && one.overrides);
        let (Some(color), Some(surface)) = (overriding(Kind::Color), overriding(Kind::Surface)) else { return };
        let inside: SmallVec<[_; 8]> = self.0.drain(color.min(surface)..).collect();
        self.0.retain(|outer| !outer.kind.is_doubt());
        self.0.extend(inside);
    }
}
