//! How much of a witness's pair the stylesheet proves, and what the rest is worth.

use super::naming::Naming;
use super::vocabulary::{is_container_tag, names_a_shape, names_container, names_no_text};
use crate::Pair;
use crate::cascade::{Origin, Style, Styler, Traits};
use crate::lint::verdict::{Judged, Reason, Verdict};
use crate::page::{Pseudo, Witness};

/// Text this close to the page's own color was not meant to be read on the page.
const SAME_SHADE: f64 = 1.5;

const INVISIBLE: f64 = 1.1;
/// From this opacity on, a background is a surface and no tint of another.
const NEARLY_OPAQUE: f64 = 0.75;

/// The depth of the body; what lies deeper is there because the selector asks for it, or by a guess.
const BODY: u16 = 1;

pub(super) enum Presence {
    Text,
    Hidden,
    /// Hidden with an ancestor that no rule shows again.
    InHiddenAncestor,
    /// Named as a graphic, yet styled as text.
    Graphic,
    NoText,
}

pub(super) struct Basis<'w> {
    pub witness: &'w Witness,
    pub pseudo: Option<Pseudo>,
    pub judged: &'w Judged,
}

impl Basis<'_> {
    pub(super) fn is_page(&self) -> bool {
        self.witness.document.is_page(self.witness.text) && self.pseudo.is_none()
    }

    /// Whether the text color is merely what the page hands down.
    pub(super) fn inherits_page_text(&self) -> bool {
        self.judged.text.depth <= BODY && !self.is_page()
    }

    /// Whether the page's background shows, though anything could lie between it and the text.
    pub(super) fn shows_page(&self) -> bool {
        self.judged.stack.floor.is_none_or(|floor| floor <= BODY && !self.is_page())
    }

    pub(super) fn fails_on_any_page(&self) -> bool {
        let fails =
            |color| self.judged.stack.on_any_backdrop(BODY + 1).extremes(color).best.ratio < self.judged.required;
        !self.is_page() && self.judged.text.color.is_some_and(fails)
    }

    /// Whether the text is taken out of the flow of the element whose background it is judged on.
    pub(super) fn floats_over_its_surface(&self, styler: &Styler<'_>) -> bool {
        let surface = self.judged.stack.surface.map(|surface| surface.depth).filter(|&depth| depth > BODY);
        let mut between =
            styler.lineage(self.judged.style).take_while(|style| surface.is_some_and(|depth| style.depth > depth));
        between.any(|style| style.traits.contains(Traits::FLOATING))
    }

    /// Whether the text cannot be seen at all on a variant of a container. Anyone would notice that, so the markup
    /// probably gives the variant another background.
    pub(super) fn is_lost_on_a_variant(&self, pair: Pair) -> bool {
        let document = &self.witness.document;
        let depth = document.lineage(self.witness.text).count() - 1;
        let above = self.judged.stack.surface.map_or(0, |surface| depth.saturating_sub(surface.depth.into()));
        let holder = document.lineage(self.witness.text).nth(above).filter(|_| above > 0);
        pair.ratio < INVISIBLE && holder.is_some_and(|id| document[id].classes.len() > 1)
    }

    pub(super) fn presence(&self, styler: &Styler<'_>, naming: &Naming<'_>) -> Presence {
        let (document, style) = (&self.witness.document, &styler[self.judged.style]);
        if matches!(self.judged.verdict, Verdict::Unseen) || style.traits.contains(Traits::INDENTED_AWAY) {
            return Presence::Hidden;
        }
        let elements = self.pseudo.map(|_| self.witness.text).into_iter().chain(document.lineage(self.witness.text));
        for (id, style) in elements.zip(styler.lineage(self.judged.style)) {
            let inherited = style.parent.map_or(Traits::empty(), |parent| styler[parent].traits & Traits::INVISIBLE);
            let hides = style
                .traits
                .difference(inherited)
                .intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE | Traits::CONCEALED);
            let can_show = !style.traits.contains(Traits::CONCEALED)
                && document[id].classes.iter().any(|class| naming.is_revealed(class));
            if hides && !can_show && !self.witness.guessed.contains(&id) {
                return if id >= self.witness.subject { Presence::Hidden } else { Presence::InHiddenAncestor };
            }
        }
        let is_named_graphic =
            self.pseudo.is_none() && document[self.witness.text].classes.iter().any(|class| names_no_text(class));
        match self.holds_text(style, styler) {
            true if !is_named_graphic => Presence::Text,
            true if style.color.depth == style.depth && style.traits.contains(Traits::STYLED_FOR_TEXT) => {
                Presence::Graphic
            }
            _ => Presence::NoText,
        }
    }

    fn holds_text(&self, style: &Style, styler: &Styler<'_>) -> bool {
        let element = &self.witness.document[self.witness.text];
        if self.pseudo.is_some() {
            return !matches!(self.pseudo, Some(Pseudo::Before | Pseudo::After))
                || style.traits.contains(Traits::GENERATES_WORDS);
        }
        let is_icon_tag = element.is("i") && element.classes.is_empty();
        if !element.has_words || is_icon_tag || style.traits.contains(Traits::ORNAMENT) {
            return false;
        }
        let has_own_color = style.color.depth == style.depth
            && style.color.value.is_some_and(|id| styler.values[id].origin != Origin::Browser);
        let is_generic = element.is("div") || element.is("span");
        let is_shape = style.traits.intersects(Traits::SIZED | Traits::COVERING)
            || element.classes.iter().any(|class| names_a_shape(class));
        has_own_color
            || !style.traits.contains(Traits::SMALL)
                && (style.traits.contains(Traits::STYLED_FOR_TEXT) || !(is_generic && is_shape))
    }

    /// Whether the two colors are so alike that one of them was meant for another partner.
    pub(super) fn mismatch(&self, styler: &Styler<'_>, pair: Pair, is_guessed: bool) -> Option<Reason> {
        let (judged, style) = (self.judged, &styler[self.judged.style]);
        let has_own_surface = judged.stack.surface.is_some_and(|surface| {
            surface.depth >= judged.text.depth && surface.color.is_some_and(|color| color.alpha() >= NEARLY_OPAQUE)
        });
        if self.is_page() {
            None
        } else if self.inherits_page_text()
            || is_guessed && judged.stack.surface.is_some_and(|surface| surface.depth > judged.text.depth)
        {
            let is_meant_for_text =
                style.traits.contains(Traits::STYLED_FOR_TEXT) && pair.foreground != pair.background;
            ((pair.ratio < SAME_SHADE || judged.stack.has_gradient) && !is_meant_for_text).then_some(Reason::OtherText)
        } else if self.shows_page() {
            let on_page = judged
                .text
                .color
                .zip(judged.stack.base())
                .map_or(pair.ratio, |(text, page)| text.with_alpha(1.0).contrast(page));
            let is_settled =
                judged.stack.surface.is_some_and(|surface| surface.depth > BODY) && self.fails_on_any_page();
            (on_page < SAME_SHADE && !has_own_surface && !is_settled).then_some(Reason::OtherSurface)
        } else {
            (is_guessed && !has_own_surface && pair.ratio < SAME_SHADE).then_some(Reason::OtherSurface)
        }
    }

    /// Whether the element has an opaque background of its own, and leaves its text as it comes.
    pub(super) fn is_plain_surface(&self, styler: &Styler<'_>) -> bool {
        let (element, style) = (&self.witness.document[self.witness.text], &styler[self.judged.style]);
        let has_surface =
            style.background.is_opaque() && style.background.depth == style.depth && style.images.is_empty();
        let takes_page_text = self.inherits_page_text()
            && matches!(self.judged.verdict, Verdict::Pass(_))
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
        let has_no_surface = self.judged.stack.surface.is_none_or(|surface| surface.depth <= BODY);
        self.judged.text.depth == BODY + 1
            && has_no_surface
            && self.witness.document.elements.len() == usize::from(BODY) + 2
    }
}
