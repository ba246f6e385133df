//! Applies the suggested colors that break nothing.
//!
//! Each round tries a set of fixes on unsaved copies and checks again. A fix with a part in a pair
//! that got worse is dropped, and the rest are tried anew. Rounds repeat until one gains nothing;
//! as a round depends only on the files, a second run changes nothing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Fix};
use crate::lint::{CheckOptions, Checked, check};
use crate::project::{File, Inputs, Workspace, map_comment, with_dependents};
use crate::rewrite::Shifts;
use crate::source::{Edit, Source, Span};

/// A file with its edits, sorted.
pub(crate) struct Fixed {
    pub file: Arc<File>,
    pub edits: Vec<Edit>,
}

/// Edits against each file as it was before any fix.
type Changes = BTreeMap<PathBuf, Vec<Edit>>;

struct Fixer<'a> {
    workspace: &'a mut Workspace,
    options: CheckOptions,
    /// Each touched file as it was, and the overlay that it had.
    originals: BTreeMap<PathBuf, (Arc<File>, Option<Arc<File>>)>,
}

/// The safe fixes for the findings in `inputs` that `wanted` picks. Nothing is written, and the workspace is left as it was.
pub(crate) fn safe_fixes(
    workspace: &mut Workspace,
    inputs: &Inputs,
    options: CheckOptions,
    wanted: &dyn Fn(&Diagnostic, &Fix) -> bool,
) -> Vec<Fixed> {
    let options = CheckOptions { trace: true, all: false, progress: None, ..options };
    let mut fixer = Fixer { workspace, options, originals: BTreeMap::new() };
    let mut accepted = Changes::new();
    while let Some(better) = fixer.round(inputs, &accepted, wanted) {
        accepted = better;
    }
    let restore = |(path, (file, overlay)): (PathBuf, (Arc<File>, Option<Arc<File>>))| {
        fixer.workspace.set_overlay(&path, overlay);
        Some(Fixed { file, edits: accepted.remove(&path)? })
    };
    std::mem::take(&mut fixer.originals).into_iter().filter_map(restore).collect()
}

impl Fixer<'_> {
    fn lay_over(&mut self, changes: &Changes) {
        for path in changes.keys() {
            if let (false, Ok(file)) = (self.originals.contains_key(path), self.workspace.files.get(path)) {
                let overlay = self.workspace.set_overlay(path, None);
                self.originals.insert(path.clone(), (file, overlay));
            }
        }
        for (path, (file, _)) in &self.originals {
            let edited = |edits: &Vec<Edit>| {
                File::new(Source::from_text(path.clone(), file.source.language, file.source.edited_text(edits)))
            };
            self.workspace.set_overlay(path, Some(changes.get(path).map_or_else(|| file.clone(), edited)));
        }
    }

    /// Checks the inputs, and apart from them the other files that the edits can reach.
    fn check_all(&self, inputs: &Inputs, others: &Inputs) -> Checked {
        let mut checked = check(self.workspace, inputs, self.options);
        let rest = check(self.workspace, others, CheckOptions { together: false, ..self.options });
        checked.sites.extend(rest.sites);
        checked.files.extend(rest.files);
        checked
    }

    fn round(
        &mut self,
        inputs: &Inputs,
        accepted: &Changes,
        wanted: &dyn Fn(&Diagnostic, &Fix) -> bool,
    ) -> Option<Changes> {
        self.lay_over(accepted);
        let mut before = check(self.workspace, inputs, self.options);
        // A check that was cut short cannot show that a fix is safe.
        if before.report.was_cut_short() {
            return None;
        }
        let choices = choices(&before, inputs, wanted);
        let touched: FxHashMap<_, _> = choices
            .iter()
            .flatten()
            .filter_map(|fix| before.files.get(&fix.place.span.file))
            .map(|file| (file.source.id, file.clone()))
            .collect();
        let mut others = with_dependents(self.workspace, inputs, &touched.into_values().collect::<Vec<_>>());
        others.files.drain(..inputs.files.len());
        before.sites.extend(check(self.workspace, &others, CheckOptions { together: false, ..self.options }).sites);
        let mut was = FxHashMap::default();
        before.sites.iter().for_each(|site| *was.entry(site.id).or_insert(false) |= site.fails);
        let failures = |checked: &Checked| checked.sites.iter().filter(|site| site.fails).count();

        let mut rejected = FxHashSet::default();
        loop {
            let mut tried = BTreeMap::<&Path, BTreeMap<u32, &Fix>>::new();
            for options in &choices {
                let Some(fix) = options.iter().find(|fix| !rejected.contains(&key(fix))) else { continue };
                let (in_file, span) = (tried.entry(fix.place.path()).or_default(), fix.place.span);
                if in_file.range(..span.end).next_back().is_none_or(|(_, other)| other.place.span.end <= span.start) {
                    in_file.insert(span.start, fix);
                }
            }
            if tried.is_empty() {
                return None;
            }
            let (mut changes, mut shifts) = (accepted.clone(), FxHashMap::default());
            for (&path, fixes) in &tried {
                let edits: Vec<_> =
                    fixes.values().map(|fix| Edit { range: fix.place.span.range(), text: fix.text.clone() }).collect();
                compose(changes.entry(path.to_owned()).or_default(), &edits);
                shifts.insert(path, Shifts::new(&edits));
            }
            self.lay_over(&changes);
            let after = self.check_all(inputs, &others);
            let worse: Vec<_> = after
                .sites
                .iter()
                .filter(|site| was.get(&site.id).is_none_or(|&failed| site.fails && !failed))
                .collect();
            if worse.is_empty() {
                return (failures(&after) < failures(&before)).then_some(changes);
            }
            let fixes_in = |span: &Span| {
                let path = after.files.get(&span.file)?.source.path.as_path();
                let [start, end] = [span.start, span.end]
                    .map(|offset| shifts.get(path).map(|shifts| shifts.to_original(offset as usize) as u32));
                Some(tried.get(path)?.range(start?..=end?.max(start?)).map(|(_, fix)| key(fix)))
            };
            let known = rejected.len();
            for site in worse {
                let blamed: Vec<_> = site.spans.iter().filter_map(fixes_in).flatten().collect();
                if !blamed.iter().any(|fix| rejected.contains(fix)) {
                    rejected.extend(blamed.last().copied());
                }
            }
            if rejected.len() == known {
                return None;
            }
        }
    }
}

fn key(fix: &Fix) -> (Span, &str) {
    (fix.place.span, &fix.text)
}

/// The fixes that each finding offers, the worst finding first, so that a shared token moves far enough for all.
fn choices(checked: &Checked, inputs: &Inputs, wanted: &dyn Fn(&Diagnostic, &Fix) -> bool) -> Vec<Vec<Fix>> {
    let mut folders: Vec<_> =
        inputs.files.iter().map(|input| input.base.clone()).chain([crate::source::absolute(Path::new(""))]).collect();
    folders.dedup();
    let mut projects: Vec<_> = inputs.files.iter().map(|input| &input.project).collect();
    projects.dedup_by_key(|project| Arc::as_ptr(project));
    let is_ours = |file: &Arc<File>| {
        map_comment(file.source.text()).is_none()
            && projects.iter().any(|project| project.owns(&file.source.path, &folders))
    };
    let editable: FxHashSet<_> = checked.files.iter().filter(|(_, file)| is_ours(file)).map(|(id, _)| *id).collect();

    let mut findings: Vec<_> = checked.report.diagnostics.iter().filter(|found| found.fix.is_some()).collect();
    let reach = |found: &Diagnostic| found.pair.map_or(0.0, |pair| pair.ratio) / found.details.required.unwrap_or(1.0);
    findings.sort_by(|a, b| a.severity.cmp(&b.severity).then(reach(a).total_cmp(&reach(b))));
    let offered = |found: &Diagnostic| {
        let fixes = found.fix.iter().chain(&found.details.other_fix);
        // Text in the color of its background may be hidden on purpose.
        let is_visible = found.pair.is_some_and(|pair| pair.foreground != pair.background);
        fixes
            .filter(|fix| is_visible && editable.contains(&fix.place.span.file) && wanted(found, fix))
            .cloned()
            .collect()
    };
    findings.into_iter().map(offered).collect()
}

/// Adds `later`, which are edits to the text that `edits` give, as edits to the original text.
fn compose(edits: &mut Vec<Edit>, later: &[Edit]) {
    let (shifts, earlier) = (Shifts::new(edits), edits.len());
    for edit in later.iter().rev() {
        let start = shifts.to_original(edit.range.start);
        match edits[..earlier].binary_search_by_key(&start, |old| old.range.start) {
            Ok(at) => {
                let (old, offset) = (&mut edits[at], edit.range.start - shifts.to_edited(start));
                old.text.replace_range(offset..(offset + edit.range.len()).min(old.text.len()), &edit.text);
            }
            Err(_) => edits.push(Edit { range: start..shifts.to_original(edit.range.end), text: edit.text.clone() }),
        }
    }
    edits.sort_by_key(|edit| edit.range.start);
}
