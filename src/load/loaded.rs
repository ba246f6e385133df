//! A cascade with all that went into it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::page::Page;
use crate::cascade::Cascade;
use crate::color::Color;
use crate::diagnostic::{Diagnostic, Rule};
use crate::project::{File, Files};
use crate::source::{FileId, Place, Span};
use crate::syntax::Name;
use crate::tree::Switch;

/// What a [`Loader`](super::Loader) ends in: a cascade, its files, and what could not be loaded.
pub(crate) struct Loaded {
    pub cascade: Cascade,
    /// The files that were loaded, those that they were made from, and the project's files that were borrowed from.
    pub files: FxHashMap<FileId, Arc<File>>,
    /// The plain CSS that was loaded, in order, and the pages that brought it. Nothing that was borrowed is here.
    pub own: Vec<Arc<File>>,
    /// The stylesheets that apply only once a script has swapped them in.
    pub swapped_in: Vec<FileId>,
    /// The themes that only libraries have rules for, and that no script of the application switches on.
    pub unused_themes: Vec<Switch>,
    /// The places of font-size classes that `twMerge` takes for colors, so that it drops the text color before them.
    pub taken_for_colors: FxHashSet<Span>,
    /// The findings for what could not be loaded.
    pub diagnostics: Vec<Diagnostic>,
    /// Files that would be loaded if they existed, and those of color profiles.
    pub missing: Vec<PathBuf>,
    /// The tags, such as `a`, whose default colors another stylesheet of the project replaces.
    pub tags_styled_elsewhere: Vec<Name>,
    /// Whether a stylesheet was not loaded that may hold more than fonts.
    pub lacks_styles: bool,
    /// Whether any class could have any styles, as Tailwind is used and did not run.
    pub lacks_utilities: bool,
    /// The files that could not be compiled, through no fault of theirs.
    pub unread: Vec<PathBuf>,
    /// Whether any of the files has a comment that bears on findings.
    pub has_directives: bool,
}

impl Loaded {
    /// Notes the files that a page was made from, whose comments may bear on its findings.
    pub(crate) fn add_origins(&mut self, page: &Page, files: &Files) {
        for source in &page.origins {
            if !self.files.contains_key(&source.id)
                && let Some(file) = files.get_for_search(&source.path)
            {
                self.has_directives |= !file.directives().is_empty();
                self.files.insert(file.source.id, file);
            }
        }
    }

    /// The themes for which all rules are written in files that `is_foreign` accepts.
    pub(crate) fn themes_only_in(&self, is_foreign: impl Fn(&Path) -> bool) -> Vec<Switch> {
        let mut is_only_foreign = FxHashMap::default();
        for rule in self.cascade.all_rules() {
            for toggle in rule.selectors().iter().flat_map(|one| &one.switches).flat_map(|switches| &switches.theme) {
                let so_far = is_only_foreign.entry(&toggle.switch).or_insert(true);
                *so_far = *so_far && is_foreign(rule.place().path());
            }
        }
        is_only_foreign.into_iter().filter(|(_, is_only)| *is_only).map(|(theme, _)| theme.clone()).collect()
    }

    /// Whether any loaded stylesheet has a rule that bears on colors.
    pub(crate) fn has_rules(&self) -> bool {
        self.own.iter().flat_map(|file| file.sheets()).any(|sheet| sheet.rules.iter().next().is_some())
    }

    /// Whether any loaded rule, also one that has no bearing on colors, seems to name a class.
    pub(crate) fn names_class(&self, class: &str) -> bool {
        self.own.iter().any(|file| file.names_class(class))
    }

    /// Whether a comment disables a rule at a place.
    pub(crate) fn disables(&self, rule: Rule, place: &Place, is_reported_there: bool) -> bool {
        self.files
            .get(&place.span.file)
            .is_some_and(|file| file.directives().disables(rule, place.span, is_reported_there))
    }

    /// The backdrop that a comment declares at the first of `places` that has one.
    pub(crate) fn backdrop(&self, mut places: impl Iterator<Item = Place>) -> Option<Color> {
        if !self.has_directives {
            return None;
        }
        places.find_map(|place| self.files.get(&place.span.file)?.directives().backdrop(place.span))
    }
}
