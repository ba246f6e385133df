//! The parts of a finding that several formats show alike.

use super::text::shortened;
use crate::diagnostic::{Diagnostic, Original, wording};
use crate::source::{Place, Unit};

/// A place, with what to say of it.
pub(crate) struct LabeledPlace<'d> {
    pub place: &'d Place,
    pub label: &'d str,
}

/// A finding's related places, then the other declarations with its cause, then the findings that were merged into it.
pub(crate) fn all_related(finding: &Diagnostic) -> impl Iterator<Item = LabeledPlace<'_>> {
    let related = finding.related.iter().map(|related| LabeledPlace { place: &related.place, label: &related.label });
    let uses = finding.details.uses.iter().map(|place| LabeledPlace { place, label: "the same pair is used here" });
    let merged = finding.details.merged.iter();
    let merged = merged.flat_map(|other| other.all_uses().map(|place| LabeledPlace { place, label: &other.message }));
    related.chain(uses).chain(merged)
}

/// The place in the file that a stylesheet was compiled from, if that file is here. Code hosts need it, as the
/// compiled stylesheet is seldom in the commit.
pub(super) fn committed_original(finding: &Diagnostic) -> Option<&Original> {
    finding.original.as_ref().filter(|original| original.exists)
}

/// Where a code host should show a finding in a generated file: at its own source, or else at that of its fix.
pub(super) fn annotated_original(finding: &Diagnostic) -> Option<&Original> {
    let of_fix = finding.details.original_of_fix.as_ref().filter(|original| original.exists);
    committed_original(finding).or(of_fix)
}

/// An element with many utility classes has a selector that would bury the help.
pub(super) const LONGEST_SELECTOR: usize = 120;

/// The message, the first selector, the assumptions and the help, for a format that has one field for them all.
pub(super) fn full_message(finding: &Diagnostic, separator: &str) -> String {
    let mut message = finding.message.clone();
    let assumption = assumption_note(finding);
    let selector = finding.details.selectors.first().map(|selector| shortened(selector, LONGEST_SELECTOR));
    for part in selector.iter().chain(&assumption).chain(&finding.help) {
        message += separator;
        message += part;
    }
    message
}

pub(crate) fn assumption_note(finding: &Diagnostic) -> Option<String> {
    wording::assumptions(&finding.details).map(|assumptions| format!("assuming that {assumptions}"))
}

/// A line and a column, both from 1. Columns count characters.
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub(super) fn start_of(place: &Place) -> Self {
        Self::at(place, place.span.start)
    }

    pub(super) fn end_of(place: &Place) -> Self {
        Self::at(place, place.span.end)
    }

    fn at(place: &Place, offset: u32) -> Self {
        let (line, column) = place.source.position(offset as usize, Unit::Character);
        Self { line: line + 1, column: column + 1 }
    }
}
