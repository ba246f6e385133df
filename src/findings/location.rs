//! Where a verdict is reported, and whether it counts as the user's.

use super::cause::{PairStatus, is_compiled_stylesheet};
use super::ownership::Ownership;
use super::provenance::reported_declaration;
use crate::cascade::Values;
use crate::diagnostic::Verdict;
use crate::judge::Judgment;
use crate::source::{FileId, Language, Place};

/// Where one verdict goes in the report.
pub(super) struct Location {
    pub place: Place,
    pub status: PairStatus,
    /// Pairs with one cause are one finding in each such file.
    pub file: FileId,
}

impl Location {
    /// `None` if there is nothing to point at. A failure of the browser's own colors is not the author's fault.
    pub(super) fn of(values: &Values<'_>, judgment: &Judgment<'_>, ownership: &Ownership<'_>) -> Option<Self> {
        let declaration = reported_declaration(values, judgment);
        let mut declared_at = declaration.map(|id| judgment.place_of(values, id));
        // Pixels can fail text in the browser's own colors, through what lies over it or behind it.
        if declared_at.is_none() && judgment.subject.running.is_some_and(|running| running.rests_on_pixels) {
            declared_at = judgment.subject.element.clone();
        }
        let mut location = match &judgment.verdict {
            Verdict::Fail { .. } => Self::of_failure(values, judgment, ownership, declared_at?),
            Verdict::Pass(_) => Self::at(declaration_or_element(judgment, declared_at)?, PairStatus::Passed),
            Verdict::Undecided(doubt, _) => {
                Self::at(declaration_or_element(judgment, declared_at)?, PairStatus::Undecided(doubt.clone()))
            }
            Verdict::Exempt(_) => return None,
        };
        // One compiled stylesheet is one file, however many partials its places lead back to.
        if let Some(id) = declaration
            && is_compiled_stylesheet(&values[id].rule.source)
        {
            location.file = values[id].rule.source.id;
        }
        if judgment.subject.running.is_some() || location.place.source.language == Language::Html {
            location.file = FileId::default();
        }
        Some(location)
    }

    fn at(place: Place, status: PairStatus) -> Self {
        Self { file: place.span.file, place, status }
    }

    fn of_failure(values: &Values<'_>, judgment: &Judgment<'_>, ownership: &Ownership<'_>, declared_at: Place) -> Self {
        if ownership.is_users(&declared_at.source) {
            return Self::at(declared_at, PairStatus::Failed);
        }
        let Some(place) = ownership.users_part_in(values, judgment) else {
            return Self::at(declared_at, PairStatus::Foreign);
        };
        // A package's pair is one finding, however many of the user's pages show it.
        let is_in_markup = judgment.subject.element.as_ref().is_some_and(|tag| tag.path() == place.path());
        let file = if is_in_markup { declared_at.span.file } else { place.span.file };
        Self { place, status: PairStatus::Failed, file }
    }
}

/// The element stands in for a declaration that is the browser's, or that a tool made up.
fn declaration_or_element(judgment: &Judgment<'_>, declared_at: Option<Place>) -> Option<Place> {
    if declared_at.as_ref().is_some_and(Place::is_written) {
        return declared_at;
    }
    judgment.subject.element.clone().or(declared_at)
}
