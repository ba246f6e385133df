//! What one element's rules do, in the terms that a context is made of.

use std::rc::Rc;

use crate::cascade::{Candidate, Candidates, Declared, Longhands, Scene, StyleId, Styler, Traits, ValueId};
use crate::color::BlendMode;
use crate::judge::page::PageView;
use crate::judge::situations::{Next, Target, explore};
use crate::load::Page;
use crate::paint::reads_current_color;
use crate::source::{Fingerprint, Place, Span};
use crate::tree::{ElementId, Pseudo};

/// The rules that apply to an element in some situation.
pub(super) struct Rules<'r, 'a> {
    pub id: ElementId,
    /// What they set on the element itself.
    pub sets: Longhands,
    candidates: Rc<Candidates<'a>>,
    page: &'r Page,
    /// Stands for the variables that they may read from the element's ancestors.
    inherited_variables: Fingerprint,
}

impl<'r, 'a> Rules<'r, 'a> {
    pub(super) fn of(view: &mut PageView<'r, 'a>, id: ElementId, inherited_variables: Fingerprint) -> Self {
        let candidates = view.scene.candidates(id);
        let own = candidates.list.iter().filter(|one| one.pseudo.is_none());
        let sets = own.fold(Longhands::default(), |sets, one| sets | one.block.rule.sets);
        Self { id, sets, candidates, page: view.page, inherited_variables }
    }

    /// Where the element's class is written, if it has that class.
    pub(super) fn class_place(&self, class: &str) -> Option<Span> {
        Some(Place::new(&self.page.file.source, self.page.document[self.id].class_span(class)?).span)
    }

    /// Stands for what the rules set some longhands of the element to, if no finding can point at those.
    pub(super) fn key_of_values(&self, longhands: Longhands) -> Fingerprint {
        let mut key = Fingerprint::default();
        for one in self.setters(None, longhands) {
            let rule = &*one.block.rule;
            for declared in rule.declarations.iter().filter(|declared| declared.sets().meets(longhands)) {
                let written = (rule.source.slice(declared.written.value), declared.written.important);
                key = Fingerprint::of(&(key, one.circumstances(), declared.sets(), written));
            }
        }
        key
    }

    /// Stands for the declarations that set some longhands of a box, with the variables that they read. A finding
    /// about a utility points at its class, so the same class in another place is another declaration.
    pub(super) fn key_of_declarations(&self, pseudo: Option<Pseudo>, longhands: Longhands) -> Fingerprint {
        let is_picked = |declared: &Declared| declared.sets().meets(longhands);
        let mut declarations = self.setters(pseudo, longhands).flat_map(|one| &one.block.rule.declarations);
        let reads_variable = declarations.any(|declared| declared.written.has_variable && is_picked(declared));
        let mut key = if reads_variable { self.inherited_variables } else { Fingerprint::default() };
        for one in self.candidates.list.iter().filter(|one| one.pseudo.is_none() || one.pseudo == pseudo) {
            let rule = &*one.block.rule;
            let sets_any = one.pseudo == pseudo && rule.sets.meets(longhands);
            // A rule for every element tells none from another, and Tailwind's is long.
            let sets_variable = reads_variable && !rule.variables.is_empty() && !one.is_for_every_element();
            if sets_any || sets_variable {
                let own =
                    rule.key_of(
                        |declared| {
                            if declared.name.is_some() { sets_variable } else { sets_any && is_picked(declared) }
                        },
                    );
                let class = rule.utility().and_then(|class| self.class_place(class));
                key = Fingerprint::of(&(key, one.circumstances(), own, class));
            }
        }
        key
    }

    /// Stands for all the rules, for elements with one start tag.
    pub(super) fn key_of_all(&self) -> Fingerprint {
        let each = self.candidates.list.iter().map(|one| (std::ptr::from_ref(one.block).addr(), one.circumstances()));
        each.fold(Fingerprint::default(), |key, one| Fingerprint::of(&(key, one)))
    }

    /// The rules that set any of some longhands on one of the element's boxes.
    pub(super) fn setters(&self, pseudo: Option<Pseudo>, longhands: Longhands) -> impl Iterator<Item = &Candidate<'a>> {
        self.candidates.list.iter().filter(move |one| one.pseudo == pseudo && one.block.rule.sets.meets(longhands))
    }
}

bitflags::bitflags! {
    /// What a box paints in one situation.
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    pub(super) struct Paint: u8 {
        /// It has a text color of its own.
        const COLOR = 1;
        /// That color owes nothing to the inherited one.
        const INDEPENDENT_COLOR = 1 << 1;
        const SURFACE = 1 << 2;
        /// Its background is computed from its text color.
        const SURFACE_FROM_COLOR = 1 << 3;
        /// Its background hides all behind it.
        const OPAQUE = 1 << 4;
        /// It fades, filters or blends.
        const GROUP = 1 << 5;
        const UNKNOWN_COLOR = 1 << 6;
        const UNKNOWN_SURFACE = 1 << 7;
    }
}

impl Paint {
    fn of(styler: &Styler<'_>, id: StyleId) -> Self {
        let style = &styler[id];
        let reads_color = |value: Option<ValueId>| {
            value.is_some_and(|id| {
                styler.values[id].tokens.as_deref().is_ok_and(|tokens| tokens.iter().any(reads_current_color))
            })
        };
        let has_color = style.color.depth == style.depth
            || style.color.value != style.parent.and_then(|parent| styler[parent].color.value);
        let has_surface = style.paints_background() || style.traits.contains(Traits::FILLED_BY_SHADOW);
        let is_opaque =
            style.background.is_opaque() && !style.traits.intersects(Traits::CLIPS_TO_TEXT | Traits::INVISIBLE);
        let has_effect =
            style.effects.is_some() || style.traits.contains(Traits::FILTERED) || style.blend != BlendMode::Normal;

        let mut paint = Self::empty();
        paint.set(Self::COLOR, has_color);
        paint.set(Self::INDEPENDENT_COLOR, has_color && !reads_color(style.color.value));
        paint.set(Self::SURFACE, has_surface);
        paint.set(Self::SURFACE_FROM_COLOR, reads_color(style.background.value) || reads_color(style.image_value));
        paint.set(Self::OPAQUE, style.paints_background() && is_opaque);
        paint.set(Self::UNKNOWN_COLOR, has_color && style.color.color.is_none());
        paint.set(Self::UNKNOWN_SURFACE, has_surface && style.background.color.is_none());
        paint.set(Self::GROUP, has_effect || style.opacity != Some(1.0));
        paint
    }
}

/// What an element paints, over all situations.
pub(super) struct Paints {
    pub sometimes: Paint,
    pub always: Paint,
}

impl Paints {
    pub(super) fn of(scene: &mut Scene<'_, '_>, id: ElementId) -> Self {
        let mut paints = Self { sometimes: Paint::empty(), always: Paint::all() };
        let explored = explore(scene, Target::at_rest(id, None), |scene, _, id, _| {
            let paint = Paint::of(scene.styler, id);
            paints.sometimes |= paint;
            paints.always &= paint;
            let style = &scene.styler[id];
            let own_color = if paint.contains(Paint::COLOR) { style.color.value } else { None };
            let identity = (paint, own_color, style.background.value, style.image_value, style.opacity_value);
            Some(Next { identity, sets: Longhands::PAINT | Longhands::RARE_PAINT, reads: style.paint_reads })
        });
        match explored {
            Ok(()) => paints,
            // Any text in the element meets the same limit, and reports it.
            Err(_) => Self { sometimes: Paint::all(), always: Paint::empty() },
        }
    }
}
