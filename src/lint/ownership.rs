//! Whose finding a failure is: the user's, or that of a package or an excluded file.

use crate::cascade::{Origin, Values};
use crate::judge::Judgment;
use crate::paint::place_of;
use crate::settings::Settings;
use crate::source::{Place, Source, is_in_node_modules};

pub(crate) struct Ownership<'a> {
    settings: &'a Settings,
    /// Who names a file of a package wants its findings.
    is_package_named: bool,
}

impl<'a> Ownership<'a> {
    pub(super) fn new<'s>(settings: &'a Settings, mut named: impl Iterator<Item = &'s Source>) -> Self {
        Self { settings, is_package_named: named.any(|source| is_in_node_modules(&source.path)) }
    }

    pub(super) fn is_users(&self, source: &Source) -> bool {
        (self.is_package_named || !is_in_node_modules(&source.path))
            && !self.settings.excludes.cover(&source.path, false)
    }

    /// Where to report a failure: at `nearest`, or else at the user's own part in it. An error if the user has none.
    pub(super) fn place_for(
        &self,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        nearest: Place,
    ) -> Result<Place, Place> {
        if self.is_users(&nearest.source) {
            return Ok(nearest);
        }
        let authored = judgment.trail.iter().filter(|&&id| values[id].origin != Origin::Browser);
        authored.map(|&id| place_of(values, id)).find(|place| self.is_users(&place.source)).ok_or(nearest)
    }
}
