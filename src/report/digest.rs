//! The findings of a large run by their causes: what to change, and how many failures that fixes.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::text::{counted, printable, shortened};
use crate::diagnostic::{Diagnostic, Pair, Severity};

const LONGEST_LINE: usize = 200;

/// The errors and warnings that share a token, or else their colors, or else their rule.
pub(super) struct Cause<'d> {
    pub name: String,
    /// Never empty. The one that stands for them all comes first.
    pub findings: Vec<&'d Diagnostic>,
}

/// The causes of the failures: unchecked input first, and then those with the most errors.
pub(super) fn causes(findings: &[Diagnostic]) -> Vec<Cause<'_>> {
    let mut causes: Vec<Cause<'_>> = Vec::new();
    let mut index_by_name = FxHashMap::default();
    for finding in findings.iter().filter(|finding| finding.is_failure()) {
        let name = name_of(finding);
        let index = *index_by_name.entry(name.clone()).or_insert(causes.len());
        if index == causes.len() {
            causes.push(Cause { name, findings: Vec::new() });
        }
        causes[index].findings.push(finding);
    }
    for cause in &mut causes {
        cause.findings.sort_by_key(|finding| (finding.severity, Reverse(place_count(finding))));
    }
    causes.sort_by_cached_key(|cause| {
        let in_errors: usize = cause.with_severity(Severity::Error).map(place_count).sum();
        Reverse((cause.findings[0].is_unchecked && in_errors > 0, in_errors, cause.place_count()))
    });
    causes
}

fn name_of(finding: &Diagnostic) -> String {
    let details = &finding.details;
    match (details.fix_token.as_ref().or(details.blamed_token.as_ref()), finding.pair) {
        (Some(token), Some(_)) => token.clone(),
        (None, Some(pair)) => pair.describe_colors(),
        (_, None) => finding.rule.keyword().to_owned(),
    }
}

/// In how many elements, or else declarations, a finding shows.
pub(super) fn place_count(finding: &Diagnostic) -> usize {
    finding.with_kindred().map(|one| one.details.elements.len().max(1 + one.details.uses.len())).sum()
}

impl<'d> Cause<'d> {
    fn with_severity(&self, severity: Severity) -> impl Iterator<Item = &'d Diagnostic> {
        self.findings.iter().copied().filter(move |finding| finding.severity == severity)
    }

    fn place_count(&self) -> usize {
        self.findings.iter().copied().map(place_count).sum()
    }

    /// Such as "3 errors, 1 warning in 12 places".
    pub(super) fn extent(&self) -> String {
        let mut counts = Vec::new();
        for severity in [Severity::Error, Severity::Warning] {
            match self.with_severity(severity).count() {
                0 => {}
                count => counts.push(counted(count, severity.keyword())),
            }
        }
        format!("{} in {}", counts.join(", "), counted(self.place_count(), "place"))
    }

    /// What to do about the first finding, and how many of the others that fixes.
    pub(super) fn advice(&self) -> String {
        let first = self.findings[0];
        let (Some(help), Some(_)) = (&first.help, first.pair) else {
            return format!("{}: {}", first.place, first.message);
        };
        let is_placed = first.fix.as_ref().is_some_and(|fix| help.contains(&fix.place.to_string()));
        let advice = if is_placed { help.clone() } else { format!("{}: {help}", first.place) };
        match self.findings.iter().filter(|other| is_fixed_along_with(other, first)).count() {
            count if count > 0 && self.findings.len() > 1 => {
                format!("{advice}; fixes {count} of {}", self.findings.len())
            }
            _ => advice,
        }
    }
}

/// Whether the color that is suggested for `first` replaces one of `other`, and passes there too.
fn is_fixed_along_with(other: &Diagnostic, first: &Diagnostic) -> bool {
    let (Some(old), Some(new), Some(own)) = (first.pair, first.details.suggestion, other.pair) else { return false };
    let changed = if new.background == old.background && own.foreground == old.foreground {
        Pair::new(new.foreground, own.background)
    } else if new.background != old.background && own.background == old.background {
        Pair::new(own.foreground, new.background)
    } else {
        return false;
    };
    other.details.required.is_some_and(|required| changed.ratio >= required)
}

/// Two lines for each of the first `most` causes, and one for the rest.
pub(super) fn text(causes: &[Cause<'_>], most: usize) -> String {
    let mut text = String::new();
    for cause in causes.iter().take(most) {
        text += &printable(&format!("{}: {}", shortened(&cause.name, LONGEST_LINE), cause.extent()));
        text += &format!("\n    {}\n", printable(&shortened(&cause.advice(), 2 * LONGEST_LINE)));
    }
    if causes.len() > most {
        text += &format!("... and {}; --statistics lists them all.\n", counted(causes.len() - most, "more cause"));
    }
    text
}
