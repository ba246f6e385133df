//! How much of a witness's pair the stylesheet proves, and what the rest is worth.

use super::revealers::Revealers;
use super::sketch::Witness;
use super::vocabulary::{is_container_tag, names_a_shape, names_container, names_no_text};
use crate::cascade::{Origin, Style, Styler, Traits};
use crate::diagnostic::{Doubt, NEARLY_OPAQUE, Pair, SAME_SHADE_RATIO, Verdict};
use crate::judge::Measurement;
use crate::tree::{BODY_DEPTH, Pseudo};

const INVISIBLE_RATIO: f64 = 1.1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Text,
    Hidden,
    /// Hidden with an ancestor that no rule shows again.
    InHiddenAncestor,
    /// Named as a graphic, yet given a text color.
    Graphic,
    NoText,
}

/// What the classes of the element with the text call it.
#[derive(Clone, Copy)]
pub(super) struct Named {
    graphic: bool,
    shape: bool,
}

impl Named {
    pub(super) fn of(witness: &Witness) -> Self {
        let any = |test: fn(&str) -> bool| witness.document[witness.text].classes.iter().any(|class| test(class));
        Self { graphic: any(names_no_text), shape: any(names_a_shape) }
    }
}

/// A witness with its measured text.
pub(super) struct Evidence<'w> {
    pub witness: &'w Witness,
    pub pseudo: Option<Pseudo>,
    pub measured: &'w Measurement,
}

impl Evidence<'_> {
    pub(super) fn is_page(&self) -> bool {
        self.witness.document.is_page(self.witness.text) && self.pseudo.is_none()
    }

    /// Whether the text color is merely what the page hands down.
    pub(super) fn inherits_page_text(&self) -> bool {
        self.measured.text.depth <= BODY_DEPTH && !self.is_page()
    }

    /// Whether the page's background shows, though anything could lie between it and the text.
    pub(super) fn shows_page(&self) -> bool {
        self.measured.stack.floor.is_none_or(|floor| floor <= BODY_DEPTH && !self.is_page())
    }

    pub(super) fn fails_on_any_page(&self) -> bool {
        let fails =
            |color| !self.measured.stack.on_any_backdrop(BODY_DEPTH + 1).ever_reaches(color, self.measured.required);
        !self.is_page() && self.measured.text.color.is_some_and(fails)
    }

    /// Whether the text is taken out of the flow of the element whose background it is measured on.
    pub(super) fn floats_over_its_surface(&self, styler: &Styler<'_>) -> bool {
        let surface = self.measured.stack.surface.map(|surface| surface.depth).filter(|&depth| depth > BODY_DEPTH);
        let mut between =
            styler.lineage(self.measured.style).take_while(|style| surface.is_some_and(|depth| style.depth > depth));
        between.any(|style| style.traits.contains(Traits::FLOATING))
    }

    /// Whether the text cannot be seen at all on a variant of a container. Anyone would notice that, so the markup
    /// probably gives the variant another background.
    pub(super) fn is_lost_on_a_variant(&self, pair: Pair) -> bool {
        let document = &self.witness.document;
        let depth = document.lineage(self.witness.text).count() - 1;
        let above = self.measured.stack.surface.map_or(0, |surface| depth.saturating_sub(surface.depth.into()));
        let holder = document.lineage(self.witness.text).nth(above).filter(|_| above > 0);
        pair.ratio < INVISIBLE_RATIO && holder.is_some_and(|id| document[id].classes.len() > 1)
    }

    pub(super) fn presence(&self, styler: &Styler<'_>, revealers: &Revealers<'_>, named: Named) -> Presence {
        let (document, style) = (&self.witness.document, &styler[self.measured.style]);
        if self.measured.is_invisible() || style.traits.contains(Traits::INDENTED_AWAY) {
            return Presence::Hidden;
        }
        let elements = self.pseudo.map(|_| self.witness.text).into_iter().chain(document.lineage(self.witness.text));
        for (id, style) in elements.zip(styler.lineage(self.measured.style)) {
            let inherited = style.parent.map_or(Traits::empty(), |parent| styler[parent].traits & Traits::INVISIBLE);
            let hides = style
                .traits
                .difference(inherited)
                .intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE | Traits::CONCEALED);
            let can_show = !style.traits.contains(Traits::CONCEALED)
                && document[id].classes.iter().any(|class| revealers.display(class));
            if hides && !can_show && !self.witness.guessed.contains(&id) {
                return if id >= self.witness.subject { Presence::Hidden } else { Presence::InHiddenAncestor };
            }
        }
        match self.holds_text(style, styler, named) {
            true if !named.graphic || self.pseudo.is_some() => Presence::Text,
            true if style.color.depth == style.depth => Presence::Graphic,
            _ => Presence::NoText,
        }
    }

    fn holds_text(&self, style: &Style, styler: &Styler<'_>, named: Named) -> bool {
        let element = &self.witness.document[self.witness.text];
        if self.pseudo.is_some() {
            return style.pseudo_has_words();
        }
        let is_icon_tag = element.is("i") && element.classes.is_empty();
        if !element.has_words || is_icon_tag || style.traits.intersects(Traits::ORNAMENT | Traits::ICON_FONT) {
            return false;
        }
        let has_own_color = style.color.depth == style.depth
            && style.color.value.is_some_and(|id| styler.values[id].origin != Origin::Browser);
        let is_generic = element.is("div") || element.is("span");
        let is_shape = style.traits.intersects(Traits::SIZED | Traits::COVERING) || named.shape;
        has_own_color
            || !style.traits.contains(Traits::SMALL)
                && (style.traits.contains(Traits::STYLED_FOR_TEXT) || !(is_generic && is_shape))
    }

    /// Whether the two colors are so alike that one of them was meant for another partner.
    pub(super) fn mismatch(&self, styler: &Styler<'_>, pair: Pair, is_guessed: bool) -> Option<Doubt> {
        let (measured, style) = (self.measured, &styler[self.measured.style]);
        let has_own_surface = measured.stack.surface.is_some_and(|surface| {
            surface.depth >= measured.text.depth && surface.color.is_some_and(|color| color.alpha() >= NEARLY_OPAQUE)
        });
        if self.is_page() {
            None
        } else if self.inherits_page_text()
            || is_guessed && measured.stack.surface.is_some_and(|surface| surface.depth > measured.text.depth)
        {
            let is_meant_for_text =
                style.traits.contains(Traits::STYLED_FOR_TEXT) && pair.foreground != pair.background;
            ((pair.ratio < SAME_SHADE_RATIO || measured.stack.has_gradient) && !is_meant_for_text)
                .then_some(Doubt::OtherText)
        } else if self.shows_page() {
            let on_page = measured
                .text
                .color
                .zip(measured.stack.base())
                .map_or(pair.ratio, |(text, page)| text.with_alpha(1.0).contrast(page));
            let is_settled =
                measured.stack.surface.is_some_and(|surface| surface.depth > BODY_DEPTH) && self.fails_on_any_page();
            (on_page < SAME_SHADE_RATIO && !has_own_surface && !is_settled).then_some(Doubt::OtherSurface)
        } else {
            (is_guessed && !has_own_surface && pair.ratio < SAME_SHADE_RATIO).then_some(Doubt::OtherSurface)
        }
    }

    /// Whether the element has an opaque background of its own, and leaves its text as it comes.
    pub(super) fn is_plain_surface(&self, styler: &Styler<'_>) -> bool {
        let (element, style) = (&self.witness.document[self.witness.text], &styler[self.measured.style]);
        let has_surface =
            style.background.is_opaque() && style.background.depth == style.depth && style.images.is_empty();
        let takes_page_text = self.inherits_page_text()
            && matches!(self.measured.verdict, Verdict::Pass(_))
            && !element.classes.iter().any(|class| names_a_shape(class));
        let can_hold_links = !element.is_control() && !element.is_link() && (self.is_container() || takes_page_text);
        has_surface && can_hold_links && !self.is_page()
    }

    pub(super) fn is_container(&self) -> bool {
        let element = &self.witness.document[self.witness.text];
        is_container_tag(&element.name) || element.classes.iter().chain(&element.id).any(|name| names_container(name))
    }

    /// Whether this is one element with a text color and no background, which could stand anywhere.
    pub(super) fn is_loose_text(&self) -> bool {
        let has_no_surface = self.measured.stack.surface.is_none_or(|surface| surface.depth <= BODY_DEPTH);
        self.measured.text.depth == BODY_DEPTH + 1
            && has_no_surface
            && self.witness.document.elements.len() == usize::from(BODY_DEPTH) + 2
    }
}
