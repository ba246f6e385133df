//! `--since`: checks the same paths at an earlier revision, and keeps only the findings that are new or worse.
//!
//! Findings are compared by what they say and not by where they are, so moved code and renamed files bring none back.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::selection::working_repository;
use crate::diagnostic::{Diagnostic, Pair, Related, Report, Rule, Severity};
use crate::findings::Baselines;
use crate::project::Workspace;
use crate::settings::CheckOptions;
use crate::source::{Error, Place, Repository, Staged, System, absolute, display_path};

/// The files as they were where the current branch left a revision.
pub(crate) fn system_at(revision: &str, disk: Arc<dyn System>, paths: &[PathBuf]) -> Result<Arc<dyn System>, Error> {
    let root = working_repository(&*disk)?;
    let repository = Repository::new(&*disk, &root);
    // Git has no earlier version of build output, so it would be compared with itself, and always pass.
    if let Some(ignored) =
        paths.iter().map(|path| absolute(path)).find(|path| disk.is_folder(path) && repository.ignores(path))
    {
        let name = display_path(&ignored);
        return Err(Error::new(format!(
            "--since cannot compare `{name}`, which Git ignores; use --update-baseline instead"
        )));
    }
    let commit = repository.fork_point(revision)?;
    Ok(Arc::new(Staged::at_commit(disk, &root, &commit)?))
}

/// What makes two occurrences of a failure the same.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// The colors, or else the message, and the text that the finding points at.
    Unchanged { rule: Rule, statement: String, text: String },
    /// Whose colors may have been edited.
    Subject { rule: Rule, selector: Option<String>, theme: Option<String>, state: Option<String> },
}

/// One place of an earlier finding.
struct Earlier {
    severity: Severity,
    ratio: Option<f64>,
    is_matched: bool,
}

/// The places of the earlier findings. Each accounts for one place of today's.
#[derive(Default)]
struct History {
    all: Vec<Earlier>,
    by_key: FxHashMap<Key, Vec<usize>>,
}

fn unchanged_key(finding: &Diagnostic, place: &Place) -> Key {
    let statement = finding.pair.map_or_else(|| finding.message.clone(), Pair::describe_colors);
    Key::Unchanged { rule: finding.rule, statement, text: place.text().to_owned() }
}

fn subject_key(finding: &Diagnostic, _: &Place) -> Key {
    let details = &finding.details;
    let selector = details.selectors.first().cloned();
    Key::Subject { rule: finding.rule, selector, theme: details.theme.clone(), state: details.state.clone() }
}

impl History {
    fn add(&mut self, finding: &Diagnostic) {
        for place in finding.all_uses() {
            self.by_key.entry(unchanged_key(finding, place)).or_default().push(self.all.len());
            if finding.pair.is_some() {
                self.by_key.entry(subject_key(finding, place)).or_default().push(self.all.len());
            }
            self.all.push(Earlier {
                severity: finding.severity,
                ratio: finding.pair.map(|pair| pair.ratio),
                is_matched: false,
            });
        }
    }

    /// Whether an earlier place with this key was at least as bad. It then accounts for no other.
    fn take(&mut self, key: &Key, finding: &Diagnostic) -> bool {
        let Some(indices) = self.by_key.get_mut(key) else { return false };
        let was_as_bad = |earlier: &Earlier| {
            !earlier.is_matched
                && earlier.severity <= finding.severity
                && earlier.ratio <= finding.pair.map(|pair| pair.ratio)
        };
        let Some(position) = indices.iter().rposition(|&index| was_as_bad(&self.all[index])) else { return false };
        self.all[indices.swap_remove(position)].is_matched = true;
        true
    }
}

/// `earlier` has the files of the revision.
pub(crate) fn keep_only_worse(
    report: &mut Report,
    earlier: &mut Workspace,
    paths: &[PathBuf],
    together: bool,
) -> Result<(), Error> {
    if !report.diagnostics.iter().any(Diagnostic::is_failure) {
        return Ok(());
    }
    // A hook names no path. Errors about paths that did not exist yet are no concern.
    let whole_folder = [PathBuf::from(".")];
    let inputs = earlier.inputs(if paths.is_empty() { &whole_folder } else { paths })?;
    let mut history = History::default();
    let old_report = super::check(earlier, &inputs, &Baselines::default(), CheckOptions::new(together, false)).report;
    for finding in old_report.diagnostics.iter().flat_map(Diagnostic::with_kindred) {
        history.add(finding);
    }

    // Which findings are merged into one depends on the others, so each is compared alone.
    let mut findings = Vec::new();
    for mut finding in std::mem::take(&mut report.diagnostics) {
        let merged = std::mem::take(&mut finding.details.merged);
        findings.push(finding);
        findings.extend(merged);
    }
    let mut new_places: Vec<Vec<Place>> =
        findings.iter().map(|finding| finding.all_uses().cloned().collect()).collect();
    // The exact matches come first, so that a looser one does not take what they need.
    for key_of in [unchanged_key, subject_key] {
        for (finding, places) in findings.iter().zip(&mut new_places) {
            if finding.is_failure() && !finding.is_unchecked {
                // Of equal places, the one on a changed line is the new one.
                places.sort_by_cached_key(|place| is_on_changed_line(place, earlier));
                places.retain(|place| !history.take(&key_of(finding, place), finding));
            }
        }
    }
    for (mut finding, places) in findings.into_iter().zip(new_places) {
        if places.is_empty() {
            report.summary.unchanged += 1;
            continue;
        }
        if finding.is_failure() {
            point_into_diff(&mut finding, &places, earlier);
        }
        report.diagnostics.push(finding);
    }
    report.diagnostics.sort_by(|a, b| a.place.order().cmp(&b.place.order()));
    Ok(())
}

/// Moves a finding to a changed line that has a part in it, such as a token's definition, as reviews show only those.
fn point_into_diff(finding: &mut Diagnostic, new_places: &[Place], earlier: &Workspace) {
    if is_on_changed_line(&finding.place, earlier) {
        return;
    }
    let related = finding.related.iter().map(|related| (&related.place, related.label.as_str()));
    let uses = new_places.iter().chain(&finding.details.elements).map(|place| (place, "the pair is used here"));
    let Some((place, label)) = related.chain(uses).find(|(place, _)| is_on_changed_line(place, earlier)) else {
        return;
    };
    let (place, label) = (place.clone(), label.to_owned());
    finding.related.retain(|related| related.place.span != place.span);
    finding.details.uses.retain(|other| other.span != place.span);
    let old = Related {
        place: std::mem::replace(&mut finding.place, place),
        label: std::mem::replace(&mut finding.label, label),
    };
    finding.related.insert(0, old);
    finding.original = None;
}

fn is_on_changed_line(place: &Place, earlier: &Workspace) -> bool {
    // A minified file is one line, so only the text near the place is compared.
    const MOST_BYTES_AROUND: usize = 120;
    let Some(old) = earlier.files.get_for_search(place.path()) else { return place.path().is_absolute() };
    let text = place.source.text();
    if old.source.text() == text {
        return false;
    }
    let start = place.span.start as usize;
    let line = place.source.line_around(start);
    let from = text.ceil_char_boundary(line.start.max(start.saturating_sub(MOST_BYTES_AROUND)));
    let near = &text[from..text.floor_char_boundary(line.end.min(start + MOST_BYTES_AROUND))];
    old.source.text().matches(near).count() < text.matches(near).count()
}
