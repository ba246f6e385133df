//! How much of the pair in a witness the stylesheet proves, and what the rest is worth.

use super::assemble::Witness;
use super::contents::Contents;
use super::revealers::Revealers;
use super::vocabulary::{is_container_tag, names_a_shape, names_container, names_no_text};
use crate::cascade::{Origin, Style, Styler, Traits};
use crate::diagnostic::{Doubt, NEARLY_OPAQUE, Pair, SAME_SHADE_RATIO, Verdict};
use crate::judge::Measurement;
use crate::tree::{BODY_DEPTH, Element, ElementId, Pseudo, words};

/// Below this contrast, text cannot be seen at all.
const INVISIBLE_RATIO: f64 = 1.1;
/// The root, the body and one more.
const ELEMENTS_AROUND_LONE_TEXT: usize = 3;

/// Whether a witness's element is taken to show text.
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

/// What the classes of the element with the text call it. It is the same in every situation.
#[derive(Clone, Copy)]
pub(super) struct NameHints {
    /// As `.icon` is.
    is_graphic: bool,
    holds_only_icons: bool,
    /// As `.overlay` is.
    is_shape: bool,
}

impl NameHints {
    pub(super) fn of(witness: &Witness, contents: &Contents) -> Self {
        let classes = &witness.document[witness.text].classes;
        Self {
            is_graphic: classes.iter().any(|class| names_no_text(class)),
            holds_only_icons: classes.iter().any(|class| contents.holds_only_icons(class)),
            is_shape: classes.iter().any(|class| names_a_shape(class)),
        }
    }
}

/// A witness with its measured text.
pub(super) struct WitnessPair<'w> {
    pub witness: &'w Witness,
    /// The pseudo-element that has the text, if the element itself does not.
    pub pseudo: Option<Pseudo>,
    pub measured: &'w Measurement,
}

/// Where the colors come from.
impl WitnessPair<'_> {
    /// The element that has the text.
    fn element(&self) -> &Element {
        &self.witness.document[self.witness.text]
    }

    /// The depth of the element whose background is nearest to the text.
    fn surface_depth(&self) -> Option<u16> {
        self.measured.stack.surface.map(|surface| surface.depth)
    }

    /// Whether an element inside the body has a background behind the text.
    fn has_surface_in_body(&self) -> bool {
        self.surface_depth().is_some_and(|depth| depth > BODY_DEPTH)
    }

    /// Whether the text is the page's own, directly in the body.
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

    /// Whether the pair fails whatever lies behind the elements inside the body.
    pub(super) fn fails_on_any_page(&self) -> bool {
        let Measurement { text, stack, required, .. } = self.measured;
        let Some(color) = text.color else { return false };
        !self.is_page() && !stack.on_any_backdrop(BODY_DEPTH + 1).ever_reaches(color, *required)
    }

    /// The contrast that the text's color, made opaque, has with the page's.
    pub(super) fn contrast_with_page(&self) -> Option<f64> {
        Some(self.measured.text.color?.with_alpha(1.0).contrast(self.measured.stack.base()?))
    }

    /// Whether the text is taken out of the flow of the element whose background it is measured on.
    pub(super) fn floats_over_its_surface(&self, styler: &Styler<'_>) -> bool {
        let Some(surface_depth) = self.surface_depth().filter(|&depth| depth > BODY_DEPTH) else { return false };
        let mut between = styler.lineage(self.measured.style).take_while(|style| style.depth > surface_depth);
        between.any(|style| style.traits.contains(Traits::FLOATING))
    }

    /// Whether the text cannot be seen at all on a variant of a container, such as `.card.dark`. Anyone would notice
    /// that, so the markup probably gives the variant another background.
    pub(super) fn is_lost_on_a_variant(&self, pair: Pair) -> bool {
        if pair.ratio >= INVISIBLE_RATIO {
            return false;
        }
        let Some(surface_depth) = self.surface_depth() else { return false };
        let document = &self.witness.document;
        let text_depth = document.lineage(self.witness.text).count() - 1;
        let levels_up = text_depth.saturating_sub(surface_depth.into());
        let container = document.lineage(self.witness.text).nth(levels_up);
        levels_up > 0 && container.is_some_and(|id| document[id].classes.len() > 1)
    }

    /// Notices two colors that are so alike that one of them was meant for another partner. `is_guessed` says that the
    /// witness has more than its selector asks for.
    pub(super) fn mismatch(&self, styler: &Styler<'_>, pair: Pair, is_guessed: bool) -> Option<Doubt> {
        if self.is_page() {
            return None;
        }
        let Measurement { text, stack, style, .. } = self.measured;
        let is_same_shade = pair.ratio < SAME_SHADE_RATIO;

        // The surface is set further in than the text color, so the markup may give its text another.
        let has_inner_surface = self.surface_depth().is_some_and(|depth| depth > text.depth);
        if self.inherits_page_text() || (is_guessed && has_inner_surface) {
            let is_meant_for_text =
                styler[*style].traits.contains(Traits::STYLED_FOR_TEXT) && pair.foreground != pair.background;
            let is_suspect = is_same_shade || stack.has_gradient;
            return if is_suspect && !is_meant_for_text { Some(Doubt::OtherText) } else { None };
        }

        let has_own_surface = stack.surface.is_some_and(|surface| {
            surface.depth >= text.depth && surface.color.is_some_and(|color| color.alpha() >= NEARLY_OPAQUE)
        });
        if has_own_surface {
            return None;
        }
        let is_for_other_surface = if self.shows_page() {
            let is_shade_of_page = self.contrast_with_page().unwrap_or(pair.ratio) < SAME_SHADE_RATIO;
            // With a background on the text and on an element around it, the selector says all that lies behind.
            let has_own_layers = stack.layer_inks().filter(|ink| ink.depth > BODY_DEPTH).count() > 1;
            is_shade_of_page && !has_own_layers && !(self.has_surface_in_body() && self.fails_on_any_page())
        } else {
            is_guessed && is_same_shade
        };
        if is_for_other_surface { Some(Doubt::OtherSurface) } else { None }
    }

    /// Whether the element has an opaque background of its own, and may well hold links.
    pub(super) fn is_plain_surface(&self, styler: &Styler<'_>) -> bool {
        let element = self.element();
        let style = &styler[self.measured.style];
        let has_own_background =
            style.background.is_opaque() && style.background.depth == style.depth && style.images.is_empty();
        if !has_own_background || self.is_page() || element.is_control() || element.is_link() {
            return false;
        }
        let takes_page_text = self.inherits_page_text()
            && matches!(self.measured.verdict, Verdict::Pass(_))
            && !element.classes.iter().any(|class| names_a_shape(class));
        takes_page_text || self.is_container()
    }

    /// Whether the element's tag, or one of its names, says that it holds running text.
    pub(super) fn is_container(&self) -> bool {
        let element = self.element();
        is_container_tag(&element.name) || element.classes.iter().chain(&element.id).any(|name| names_container(name))
    }

    /// Whether this is one element with a text color and no background, which could stand anywhere.
    pub(super) fn is_loose_text(&self) -> bool {
        self.witness.document.elements.len() == ELEMENTS_AROUND_LONE_TEXT
            && self.measured.text.depth == BODY_DEPTH + 1
            && !self.has_surface_in_body()
    }
}

/// Whether there is text at all.
impl WitnessPair<'_> {
    pub(super) fn presence(&self, styler: &Styler<'_>, revealers: &Revealers<'_>, hints: NameHints) -> Presence {
        let style = &styler[self.measured.style];
        if self.measured.is_invisible() || style.traits.contains(Traits::INDENTED_AWAY) {
            return Presence::Hidden;
        }
        if let Some(hidden) = self.nearest_hidden_element(styler, revealers) {
            let is_ancestor = hidden < self.witness.subject;
            return if is_ancestor { Presence::InHiddenAncestor } else { Presence::Hidden };
        }
        if self.pseudo.is_some() {
            return if style.pseudo_has_words() { Presence::Text } else { Presence::NoText };
        }
        if !self.element_holds_text(styler, style, hints) {
            Presence::NoText
        } else if !hints.is_graphic && !hints.holds_only_icons && !self.has_color_for_graphics(styler) {
            Presence::Text
        } else if style.color.depth == style.depth {
            Presence::Graphic
        } else {
            Presence::NoText
        }
    }

    /// Whether the text's color is a token such as `--icon-muted`.
    fn has_color_for_graphics(&self, styler: &Styler<'_>) -> bool {
        let Some(id) = self.measured.text.value else { return false };
        let value = &styler.values[id];
        let token = value.declared.references(&value.rule.source).next();
        token.is_some_and(|token| words(token).any(|word| word == "icon") && names_no_text(token))
    }

    /// The nearest element around the text that the selector asks for, that is hidden, and that no rule shows again.
    fn nearest_hidden_element(&self, styler: &Styler<'_>, revealers: &Revealers<'_>) -> Option<ElementId> {
        let document = &self.witness.document;
        // A pseudo-element has a style of its own, which counts as its element's.
        let for_pseudo = if self.pseudo.is_some() { Some(self.witness.text) } else { None };
        let elements = for_pseudo.into_iter().chain(document.lineage(self.witness.text));
        for (id, style) in elements.zip(styler.lineage(self.measured.style)) {
            let inherited = style.parent.map_or(Traits::empty(), |parent| styler[parent].traits & Traits::INVISIBLE);
            let own = style.traits.difference(inherited);
            if !own.intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE | Traits::CONCEALED) {
                continue;
            }
            let can_be_shown = !style.traits.contains(Traits::CONCEALED)
                && document[id].classes.iter().any(|class| revealers.can_display(class));
            if !can_be_shown && !self.witness.guessed.contains(&id) {
                return Some(id);
            }
        }
        None
    }

    /// Whether the element's style looks like that of text, and not like that of an icon or a bar.
    fn element_holds_text(&self, styler: &Styler<'_>, style: &Style, hints: NameHints) -> bool {
        let element = self.element();
        let is_icon_tag = element.is("i") && element.classes.is_empty();
        if !element.has_words || is_icon_tag || style.traits.intersects(Traits::ORNAMENT | Traits::ICON_FONT) {
            return false;
        }
        let has_own_color = style.color.depth == style.depth
            && style.color.value.is_some_and(|id| styler.values[id].origin != Origin::Browser);
        if has_own_color {
            return true;
        }
        let lies_behind_text = style.traits.contains(Traits::FLOATING) && style.z_index.is_some_and(|level| level < 0);
        if lies_behind_text || style.traits.contains(Traits::SMALL) {
            return false;
        }
        let has_generic_tag = element.is("div") || element.is("span");
        let is_shape = hints.is_shape || style.traits.intersects(Traits::SIZED | Traits::COVERING);
        style.traits.contains(Traits::STYLED_FOR_TEXT) || !(has_generic_tag && is_shape)
    }
}
