//! Whose finding a failure is: the user's, or that of a package or an excluded file; and whether it was asked for.

use std::ffi::OsString;

use rustc_hash::FxHashSet;

use super::provenance::{any_style_place, preprocessor_places, tags};
use crate::cascade::{Origin, Values};
use crate::judge::Judgment;
use crate::project::Project;
use crate::source::{Place, Source, is_in_node_modules};
use crate::tree::{Component, visit_components};

/// Tells which files of one cascade are the user's, and which of them the user has asked about.
pub(crate) struct Ownership<'a> {
    pub project: &'a Project,
    /// True if the cascade is checked for a file in `node_modules`. Packages then count as the user's.
    pub is_package_named: bool,
    /// The paths that were named, if a page or an entry is checked only because it uses them.
    pub only_named: Option<&'a FxHashSet<OsString>>,
    /// Whether every pair that is judged is wanted, whichever files have a part in it.
    pub wants_all_pairs: bool,
}

impl Ownership<'_> {
    /// Whether the user can edit a file: it is not generated, installed or excluded.
    pub(crate) fn is_users(&self, source: &Source) -> bool {
        source.origin.is_none()
            && (self.is_package_named || !is_in_node_modules(&source.path))
            && !self.project.settings.excludes.cover(&source.path, false)
    }

    /// Whether the run has been asked about the file of a place.
    pub(crate) fn is_asked_about(&self, place: &Place) -> bool {
        self.only_named.is_none_or(|named| named.contains(place.path().as_os_str()))
    }

    /// Whether any file that the run has been asked about has a part in a pair.
    pub(super) fn is_asked_about_pair(&self, values: &Values<'_>, judgment: &Judgment<'_>) -> bool {
        self.only_named.is_none()
            || self.wants_all_pairs
            || tags(judgment).any(|tag| self.is_asked_about(tag))
            || any_style_place(values, judgment, |place| self.is_asked_about(place))
    }

    /// A place of the user's that has a part in a pair: a declaration, a preprocessor's variable, or else markup.
    pub(super) fn users_part_in(&self, values: &Values<'_>, judgment: &Judgment<'_>) -> Option<Place> {
        let is_users = |place: &Place| self.is_users(&place.source);
        let declarations = judgment.trail.iter().filter(|&&id| values[id].origin != Origin::Browser);
        declarations
            .map(|&id| judgment.place_of(values, id))
            .find(is_users)
            .or_else(|| preprocessor_places(values, judgment).into_iter().find(is_users))
            .or_else(|| self.place_in_markup(values, judgment))
    }

    /// Where the user's markup has chosen a package's colors: at a class that the package's rules name, or at the tag.
    fn place_in_markup(&self, values: &Values<'_>, judgment: &Judgment<'_>) -> Option<Place> {
        let element = judgment.subject.element.as_ref()?;
        let mut classes = Vec::new();
        for selector in judgment.trail.iter().flat_map(|&id| values[id].rule.selectors()) {
            visit_components(&selector.selector, false, &mut |component, _| {
                if let Component::Class(name) = component {
                    classes.push(name.clone());
                }
            });
        }
        let class_places = classes.iter().filter_map(|class| (judgment.class_place)(class));
        class_places.chain([element.clone()]).find(|place| self.is_users(&place.source))
    }
}
