//! Whose finding a failure is: the user's, or that of a package or an excluded file; and whether it was asked for.

use std::ffi::OsString;

use rustc_hash::FxHashSet;

use crate::cascade::{Origin, Values};
use crate::judge::Judgment;
use crate::paint::Definition;
use crate::project::Project;
use crate::source::{Place, Source, is_in_node_modules};
use crate::tree::{Component, visit_components};
use crate::value::Scheme;

pub(crate) struct Ownership<'a> {
    pub project: &'a Project,
    /// Who names a file of a package wants its findings.
    pub is_package_named: bool,
    /// The files that were named, if a page or an entry is checked only for their sake.
    pub focus: Option<&'a FxHashSet<OsString>>,
}

/// The places in Sass or Less that the two colors of a pair come from, each color's definition first.
pub(crate) fn defined_at(values: &Values<'_>, judgment: &Judgment<'_>) -> Vec<Place> {
    let is_compiled = judgment.trail.iter().any(|&id| values[id].rule.source.origin.is_some());
    let inks = [judgment.text].into_iter().chain(judgment.stack.surface).filter(|_| is_compiled);
    let ways = inks.filter_map(|ink| Definition::of(values, ink, Scheme::Light)?.derivation(values, ink.color));
    ways.flat_map(|way| [way.literal.0].into_iter().chain(way.variables.into_iter().rev().map(|(_, place)| place)))
        .collect()
}

impl Ownership<'_> {
    pub(crate) fn is_users(&self, source: &Source) -> bool {
        source.origin.is_none()
            && (self.is_package_named || !is_in_node_modules(&source.path))
            && !self.project.settings.excludes.cover(&source.path, false)
    }

    pub(crate) fn is_in_focus(&self, place: &Place) -> bool {
        self.focus.is_none_or(|named| named.contains(place.path().as_os_str()))
    }

    pub(crate) fn concerns_focus(&self, values: &Values<'_>, judgment: &Judgment<'_>) -> bool {
        let declarations = judgment.trail.iter().map(|&id| judgment.place_of(values, id));
        let variables = std::iter::once_with(|| defined_at(values, judgment)).flatten();
        self.focus.is_none()
            || judgment
                .subject
                .element
                .iter()
                .chain(&judgment.subject.written_in)
                .cloned()
                .chain(declarations)
                .chain(variables)
                .any(|place| self.is_in_focus(&place))
    }

    /// Where to report a failure: at `nearest`, or else at the user's own part in it. An error if the user has none.
    pub(crate) fn place_for(
        &self,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        nearest: Place,
    ) -> Result<Place, Place> {
        if self.is_users(&nearest.source) {
            return Ok(nearest);
        }
        let authored = judgment.trail.iter().filter(|&&id| values[id].origin != Origin::Browser);
        let mut places = authored
            .map(|&id| judgment.place_of(values, id))
            .chain(std::iter::once_with(|| defined_at(values, judgment)).flatten());
        let in_styles = places.find(|place| self.is_users(&place.source));
        in_styles.or_else(|| self.place_in_markup(values, judgment)).ok_or(nearest)
    }

    /// The user's own markup has chosen a package's colors: by a class that a rule of theirs names, or else by its tag.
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
