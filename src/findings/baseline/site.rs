//! Where a failing color is written, in terms that do not depend on how the failure was found.
//!
//! A stylesheet alone, one page and a thousand pages all give the same site for `.note { color: #999 }`. That is what
//! makes an entry the same in a whole run and in a hook.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use smallvec::SmallVec;

use super::key::EntryKey;
use super::spelling::selectors_in;
use crate::cascade::{Longhand, Origin, ValueId, Values};
use crate::diagnostic::{Diagnostic, Pair, Rule};
use crate::findings::provenance::{first_authored_value, is_authored, nearest_authored_color};
use crate::judge::Judgment;
use crate::source::{Place, Span};

/// A subject is cut after this many characters.
const LONGEST_SUBJECT: usize = 300;

/// One selector of a rule that sets a failing color, one use of a utility class, or one mistake.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub(super) key: EntryKey,
    /// The offset in the file, which tells apart the sites with one key.
    pub(super) offset: u32,
}

/// The sites of one finding. A baseline suppresses the finding only if it has them all.
#[derive(Default)]
pub(crate) struct Sites {
    pub all: Vec<Site>,
    /// The indices of the baseline's version 1 entries that cover the finding.
    pub version1_entries: BTreeSet<usize>,
}

/// Identifies the sites of one declaration within a run, without spelling them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SiteId {
    value: Span,
    selectors: Span,
}

/// Gives the subject under which a baseline stores a failure, for a rule whose pairs are not told apart by selectors.
pub(crate) type SiteSubject = fn(&Judgment<'_>) -> String;

/// The declarations that make a pair fail: the color that is set nearest to the text, and any that fade or filter it.
pub(crate) fn responsible_values(values: &Values<'_>, judgment: &Judgment<'_>) -> SmallVec<[ValueId; 2]> {
    let mut responsible = SmallVec::new();
    responsible.extend(nearest_authored_color(values, judgment));
    for &id in judgment.stack.values.iter().filter(|&&id| is_authored(values, id)) {
        let sets = values[id].declared.sets();
        if sets.has(Longhand::Opacity) || sets.has(Longhand::Filter) {
            responsible.push(id);
        }
    }
    if responsible.is_empty() {
        responsible.extend(first_authored_value(values, judgment));
    }
    responsible
}

impl SiteId {
    pub(crate) fn of(values: &Values<'_>, judgment: &Judgment<'_>, id: ValueId) -> Self {
        let rule = values[id].rule;
        Self { value: judgment.place_of(values, id).span, selectors: rule.source.underlying(rule.prelude) }
    }
}

impl Site {
    /// The sites of one responsible value: one for each selector of its style rule, or else one with `own_subject`.
    pub(crate) fn all_of(
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        id: ValueId,
        rule: Rule,
        own_subject: Option<SiteSubject>,
    ) -> Vec<Self> {
        let subjects = match own_subject {
            Some(subject_of) => vec![subject_of(judgment)],
            None => selectors_of(values, id),
        };
        let place = judgment.place_of(values, id);
        let colors = judgment.verdict.pair().map(Pair::describe_colors).unwrap_or_default();
        subjects.iter().map(|subject| Self::new(&place, rule, subject, colors.clone())).collect()
    }

    /// The site of a failure in which no author's declaration has a part.
    pub(crate) fn of_element(judgment: &Judgment<'_>, rule: Rule) -> Option<Self> {
        let colors = judgment.verdict.pair()?.describe_colors();
        Some(Self::new(judgment.subject.element.as_ref()?, rule, &(judgment.selector)(), colors))
    }

    /// The same site, under the name that stands for all running pages. Their URLs change with ports and builds.
    pub(crate) fn on_running_page(self, name: PathBuf) -> Self {
        Self { key: EntryKey { file: name, ..self.key }, offset: 0 }
    }

    /// The site of a finding without colors. One that a whole project shares belongs to `folder`, and to no file.
    pub(super) fn of_diagnostic(finding: &Diagnostic, folder: &Path) -> Self {
        let mut site = Self::new(&finding.place, finding.rule, finding.place.text(), String::new());
        if finding.is_said_once || !finding.place.path().is_absolute() {
            site.key.file = folder.to_owned();
            site.offset = 0;
        }
        site
    }

    fn new(place: &Place, rule: Rule, subject: &str, colors: String) -> Self {
        let collapsed = subject.split_whitespace().collect::<Vec<_>>().join(" ");
        let subject = collapsed.chars().take(LONGEST_SUBJECT).collect();
        let key = EntryKey { file: without_store(place.path()), rule: rule.keyword().to_owned(), subject, colors };
        // Text that a tool made up has other offsets in each run.
        let offset = if place.is_written() { place.span.start } else { 0 };
        Self { key, offset }
    }
}

/// The selectors by which a value reaches an element.
fn selectors_of(values: &Values<'_>, id: ValueId) -> Vec<String> {
    let value = &values[id];
    if let Some(class) = value.rule.utility() {
        let mut selector = ".".to_owned();
        // Writing to a string cannot fail.
        let _ = cssparser::serialize_identifier(class, &mut selector);
        return vec![selector];
    }
    if matches!(value.origin, Origin::Inline | Origin::Hint) {
        return vec!["[style]".to_owned()];
    }
    selectors_in(value.rule.source.underlying_text(value.rule.prelude))
}

/// A package's file without pnpm's store, whose folders have the version in their names.
fn without_store(path: &Path) -> PathBuf {
    let parts: Vec<_> = path.iter().collect();
    let first = parts.iter().position(|part| *part == "node_modules");
    let last = parts.iter().rposition(|part| *part == "node_modules");
    match (first, last) {
        (Some(first), Some(last)) => parts[..first].iter().chain(&parts[last..]).collect(),
        _ => path.to_owned(),
    }
}
