//! What a verdict on a page takes for granted, and when too little of the page is known for one.

use super::exemptions::{is_called_disabled, looks_disabled};
use super::measurement::Measurement;
use super::naming::name_in_source;
use super::texts::is_in_drop_down;
use super::tree::Visit;
use crate::cascade::{Ink, Longhand, Longhands, Origin, Styler, ValueId};
use crate::diagnostic::{Assumption, Assumptions, Doubt, SAME_SHADE_RATIO, Verdict};
use crate::load::{Loaded, Page, PageKind};
use crate::settings::Settings;
use crate::source::Place;
use crate::syntax::Name;
use crate::tree::{BODY_DEPTH, Pseudo, Switch, Toggle, words};
use crate::value::Scheme;

/// One text of a page in one situation, with its colors.
pub(super) struct TextOnPage<'t, 'a> {
    pub page: &'t Page,
    pub loaded: &'t Loaded,
    pub settings: &'t Settings,
    pub styler: &'t Styler<'a>,
    pub visit: Visit<'t>,
    pub measured: &'t Measurement,
}

impl TextOnPage<'_, '_> {
    /// The verdict, with the doubts and assumptions that come from what is not known about the page.
    pub(super) fn qualify(&self, verdict: Verdict) -> Verdict {
        let document = &self.page.document;
        if self.loaded.lacks_utilities
            && document.lineage(self.visit.element).any(|id| !document[id].classes.is_empty())
        {
            return verdict.doubted(Doubt::Unstyled);
        }
        match verdict {
            Verdict::Fail { pair, .. }
                if self.seems_meant_for_other_colors(pair.ratio) && self.rests_on_guessed_place() =>
            {
                let has_own_text = self.measured.text.depth >= self.guessed_depth();
                Verdict::Undecided(if has_own_text { Doubt::OtherSurface } else { Doubt::OtherText }, Some(pair))
            }
            Verdict::Fail { pair, assumptions } if assumptions.is_empty() => {
                let mut assumptions = self.assumptions_about_markup();
                assumptions.extend(self.assumptions_about_situation());
                Verdict::Fail { pair, assumptions }
            }
            Verdict::Pass(_) if self.loaded.lacks_styles && self.depends_on_missing_styles() => {
                verdict.doubted(Doubt::MissingStylesheet)
            }
            // In the browser's default colors, anything passes.
            Verdict::Pass(_) if self.may_be_unstyled() => verdict.doubted(Doubt::Unstyled),
            _ => verdict,
        }
    }

    /// The same, for text whose pair the unknown parts of the element at a depth could change.
    pub(super) fn qualify_in_hole(&self, verdict: Verdict, depth: u16) -> Verdict {
        if verdict.failure().is_none_or(|pair| self.seems_meant_for_other_colors(pair.ratio)) {
            return verdict.doubted(Doubt::Template);
        }
        let document = &self.page.document;
        let lineage: Vec<_> = document.lineage(self.visit.element).collect();
        let hole = &document[lineage[lineage.len() - 1 - usize::from(depth)]];
        let tag = hole.start_tag.map(|tag| Place::new(&self.page.file.source, tag));
        let name = Name::from(name_in_source(tag.as_ref().map_or(hole.name.as_str(), |tag| tag.text())).as_str());
        let assumption =
            if hole.unknown.paint { Assumption::WrapperPaintsNothing(name) } else { Assumption::UnknownClasses(name) };
        self.qualify(verdict).assuming([assumption])
    }

    /// Text that would be all but invisible is evidently meant for what an unknown part of the page paints. In another
    /// theme than the default it is more likely a color that its author forgot to switch.
    fn seems_meant_for_other_colors(&self, ratio: f64) -> bool {
        let situation = self.visit.situation;
        let switches_theme = |toggle: &Toggle| !toggle.switch.is_state() && self.page.document.is_page(toggle.element);
        let is_in_theme = situation.toggles.iter().any(switches_theme) || situation.media.scheme() == Scheme::Dark;
        ratio < SAME_SHADE_RATIO && !is_in_theme
    }

    fn assumptions_about_markup(&self) -> Assumptions {
        let page = self.page;
        let mut assumptions = Assumptions::new();
        if !self.has_inline_colors() {
            if page.guesses_sheets {
                assumptions.push(Assumption::ProjectStylesheets);
            }
            if page.is_fragment && page.further_sheets.is_empty() {
                assumptions.push(Assumption::TemplateAddsNoStyles);
            }
        }
        let takes_color_from_page = self.measured.settled_depth() <= BODY_DEPTH;
        if (page.is_fragment && takes_color_from_page) || self.rests_on_guessed_place() {
            assumptions.push(Assumption::Unincluded);
        }
        // A component outside any app has the styles of whatever page shows it, and those know its classes.
        let lacks_page_styles = self.guessed_depth() > 0
            && self.origin_of(Some(self.measured.text)) == Origin::Browser
            && self.has_unknown_class(1);
        // What did not compile is the project's own, and may well style bare elements too.
        let lacks_own_styles = !self.loaded.unread.is_empty() && self.has_default_color();
        if lacks_page_styles || (self.loaded.lacks_styles && (self.may_lack_styles() || lacks_own_styles)) {
            assumptions.push(Assumption::MissingStylesheet);
        }
        assumptions
    }

    fn assumptions_about_situation(&self) -> Assumptions {
        let Visit { element, situation, pseudo, .. } = self.visit;
        let document = &self.page.document;
        let mut needs_script = false;
        let mut needs_user = is_in_drop_down(document, element);
        // Switching to a listed theme takes off the one that the page was saved in.
        let is_in_listed_theme = situation.toggles.iter().any(|toggle| self.settings.ships_theme(&toggle.switch));
        for toggle in &situation.toggles {
            if is_in_listed_theme && matches!(toggle.switch, Switch::Class(_, false)) {
                continue;
            }
            // An app has its scripts, so a theme that it has styles for is one that it shows.
            let is_apps_theme = document.is_page(toggle.element) && !self.loaded.unused_themes.contains(&toggle.switch);
            if (self.page.kind == PageKind::Component && is_apps_theme) || self.settings.ships_theme(&toggle.switch) {
                continue;
            }
            match toggle.switch {
                Switch::State(_) => needs_user = true,
                _ => needs_script = true,
            }
        }

        let mut assumptions = Assumptions::new();
        if needs_script {
            assumptions.push(Assumption::ScriptSwitches);
        }
        let mut files = self.measured.trail.iter().map(|&id| self.styler.values[id].rule.source.id);
        if files.any(|file| self.loaded.swapped_in.contains(&file)) {
            assumptions.push(Assumption::ScriptLoadsStylesheet);
        }
        if self.page.running.as_ref().is_some_and(|state| state.media.scheme() != situation.media.scheme()) {
            assumptions.push(Assumption::SameMarkup);
        }
        if situation.media.container != 0 {
            assumptions.push(Assumption::ContainerWidth);
        }
        if needs_user || self.is_faded_for_a_moment() {
            assumptions.push(Assumption::UserState);
        }
        let may_be_disabled = match self.page.kind {
            PageKind::Component => document.lineage(element).any(|id| looks_disabled(&document[id])),
            PageKind::Html | PageKind::Template | PageKind::Running => is_called_disabled(document, element),
        };
        if may_be_disabled {
            assumptions.push(Assumption::NotDisabled);
        }
        match pseudo {
            Some(Pseudo::Placeholder) => assumptions.push(Assumption::EmptyField),
            Some(Pseudo::Selection) => assumptions.push(Assumption::Selection),
            _ => {}
        }
        assumptions
    }

    /// Whether the text is faded on a branch that lasts only while something is dragged or is being done.
    fn is_faded_for_a_moment(&self) -> bool {
        let notes = self.page.document.lineage(self.visit.element).filter_map(|id| self.page.notes.get(id));
        let mut branches = notes.filter_map(|note| note.branches.as_deref()).flatten();
        let sets_opacity =
            |&id: &ValueId| self.styler.values[id].declared.sets().meets(Longhands::of(&[Longhand::Opacity]));
        self.measured.stack.values.iter().any(sets_opacity) && branches.any(|branch| names_activity(branch))
    }

    fn origin_of(&self, ink: Option<Ink>) -> Origin {
        ink.and_then(|ink| ink.value).map_or(Origin::Browser, |id| self.styler.values[id].origin)
    }

    fn has_inline_colors(&self) -> bool {
        self.origin_of(Some(self.measured.text)) == Origin::Inline
            && self.origin_of(self.measured.stack.surface) == Origin::Inline
    }

    fn has_default_color(&self) -> bool {
        self.origin_of(Some(self.measured.text)) == Origin::Browser
            || self.origin_of(self.measured.stack.surface) == Origin::Browser
    }

    /// Whether the text has a color of the browser's, which the page that shows it would likely replace.
    fn may_be_unstyled(&self) -> bool {
        let is_on_guessed_page =
            self.page.is_fragment && self.page.guesses_sheets && self.measured.settled_depth() <= BODY_DEPTH;
        (is_on_guessed_page && self.has_default_color()) || (self.has_no_stylesheets() && self.may_lack_styles())
    }

    fn has_no_stylesheets(&self) -> bool {
        match self.page.kind {
            PageKind::Component => !self.loaded.has_rules(),
            PageKind::Html | PageKind::Template | PageKind::Running => {
                self.page.is_fragment && self.page.further_sheets.is_empty()
            }
        }
    }

    /// Whether one of the `count` nearest elements, from the text's own up, has a class that no loaded rule names.
    fn has_unknown_class(&self, count: usize) -> bool {
        let document = &self.page.document;
        let mut classes = document.lineage(self.visit.element).take(count).flat_map(|id| &document[id].classes);
        classes.any(|class| !self.loaded.names_class(class))
    }

    /// Whether a stylesheet that did not load could well change the pair.
    fn may_lack_styles(&self) -> bool {
        self.has_default_color() && self.has_unknown_class(usize::MAX)
    }

    /// Whether a stylesheet that did not load has a say in a passing pair: it may replace a color of the browser's, or
    /// know a class on the text's element, or on one between that and the element that sets the colors.
    fn depends_on_missing_styles(&self) -> bool {
        if self.has_default_color() {
            return true;
        }
        let depth = self.page.document.lineage(self.visit.element).count() - 1;
        let mut count = depth.saturating_sub(usize::from(self.measured.settled_depth()));
        if !self.has_inline_colors() {
            count += 1;
        }
        self.has_unknown_class(count)
    }

    /// The depth of the nearest component around the text whose place in the page is a guess, or else 0.
    fn guessed_depth(&self) -> u16 {
        self.page.notes.get(self.visit.element).map_or(0, |note| note.guessed_depth)
    }

    /// Whether a color of the pair comes from around a component whose place is a guess.
    fn rests_on_guessed_place(&self) -> bool {
        self.measured.settled_depth() < self.guessed_depth()
    }
}

/// Whether a branch is taken while a condition such as `isDragging` holds.
fn names_activity(branch: &str) -> bool {
    const ACTIVITIES: [&str; 10] = [
        "busy",
        "deleting",
        "dragged",
        "dragging",
        "fetching",
        "loading",
        "pending",
        "resetting",
        "saving",
        "submitting",
    ];
    !branch.contains(['!', '='])
        && words(branch).any(|word| ACTIVITIES.iter().any(|one| word.eq_ignore_ascii_case(one)))
}
