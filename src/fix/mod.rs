//! Findings to edits that make nothing worse.
//!
//! A round solves the palette on the recipes of all pairs that its edits can reach, and proves the result by checking
//! unsaved copies. Rounds repeat until one gains nothing. As a round depends only on the files, a second run changes
//! nothing.

mod classes;
mod drafts;
mod obstacle;
mod palette;
mod reach;
mod shades;
mod solver;
mod steps;
mod twins;
mod unchecked;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::advice::{Readings, Standing};
use crate::check::{Checked, check};
use crate::diagnostic::{Diagnostic, Pair};
use crate::findings::Baselines;
use crate::project::{Inputs, Workspace};
use crate::settings::CheckOptions;
use crate::source::{Error, Place, Span};
pub(crate) use drafts::Fixed;
use drafts::{Changes, Drafts};
pub(crate) use obstacle::{Declined, Obstacle};
use palette::Palette;
use reach::Reach;
use solver::Solution;
use unchecked::UncheckedFiles;

/// What to mend.
#[derive(Clone, Copy)]
pub(crate) struct Request<'r> {
    pub together: bool,
    /// Also mend what rests on an assumption, and edit what undecided text depends on.
    pub is_unsafe: bool,
    pub wants: &'r dyn Fn(&Diagnostic) -> bool,
    /// The one file that may be edited, if not all of the project's may.
    pub only_in: Option<&'r std::path::Path>,
    /// What these suppress is left as it is.
    pub baselines: &'r Baselines,
    /// Leave the files alone that Git does not track, unless they were named.
    pub spares_untracked: bool,
}

impl Request<'_> {
    fn tries(&self, finding: &Diagnostic) -> bool {
        self.is_unsafe || finding.details.assumptions.is_empty()
    }
}

#[derive(Default)]
pub(crate) struct Fixes {
    pub files: Vec<Fixed>,
    /// The findings that remain, with their places in the fixed files.
    pub declined: Vec<Declined>,
    /// The colors that no longer differ by a visible step, as they were.
    pub lost_steps: Vec<[Place; 2]>,
}

/// A pair, where it is reported.
type Key = (Span, [[u8; 3]; 2]);

fn key(span: Span, pair: Pair) -> Key {
    (span, [pair.foreground, pair.background])
}

/// The failures to mend, and for each way in which one shows, which it is.
struct Goals<'c> {
    findings: Vec<&'c Diagnostic>,
    by_key: FxHashMap<Key, usize>,
}

impl<'c> Goals<'c> {
    fn new(checked: &'c Checked, request: Request<'_>) -> Self {
        let all = checked.report.diagnostics.iter().flat_map(Diagnostic::with_kindred);
        let findings: Vec<_> = all.filter(|found| found.pair.is_some() && (request.wants)(found)).collect();
        let mut by_key = FxHashMap::default();
        for (at, found) in findings.iter().enumerate() {
            let places = [&found.place].into_iter().chain(&found.details.uses);
            by_key.extend(places.filter_map(|place| Some((key(place.span, found.pair?), at))));
        }
        Self { findings, by_key }
    }

    fn of(&self, reading: &crate::advice::Reading) -> Option<usize> {
        let pair = reading
            .pair
            .filter(|pair| pair.ratio < reading.required && reading.standing != Standing::Aside && !reading.is_guard)?;
        self.by_key.get(&key(reading.place.as_ref()?.span, pair)).copied()
    }
}

/// The edits for the findings in `inputs`. Nothing is written, and the workspace is left as it was.
///
/// # Errors
/// If a project that the edits would reach has broken settings.
pub(crate) fn fixes(workspace: &mut Workspace, inputs: &Inputs, request: Request<'_>) -> Result<Fixes, Error> {
    let mut drafts = Drafts::new(workspace);
    let mut accepted = Changes::default();
    let outcome = search(&mut drafts, &mut accepted, inputs, request);
    let files = drafts.finish(accepted);
    outcome.map(|fixes| Fixes { files, ..fixes })
}

/// Adds to the `accepted` changes until a round gains nothing.
fn search(
    drafts: &mut Drafts<'_>,
    accepted: &mut Changes,
    inputs: &Inputs,
    request: Request<'_>,
) -> Result<Fixes, Error> {
    let options = CheckOptions { trace: true, ..CheckOptions::new(request.together, false) };
    let check = |workspace: &Workspace, inputs: &Inputs| check(workspace, inputs, request.baselines, options);
    let mut checked = check(drafts.workspace, inputs);
    let mut reach = Reach::new(inputs, request);
    let mut lost_steps = Vec::new();
    let declined = loop {
        if reach.extend(drafts.workspace, &checked)? {
            drafts.lay_over(accepted);
            checked = check(drafts.workspace, &reach.inputs);
        }
        let goals = Goals::new(&checked, request);
        let candidates =
            classes::candidates(&goals, request, &|source| reach.obstacle(source, drafts.workspace).is_none());
        let swapped = classes::harmless(&candidates, &checked, &mut |edits| {
            let changes = accepted.with(edits.iter().copied());
            drafts.lay_over(&changes);
            (changes, check(drafts.workspace, &reach.inputs))
        });
        if let Some(proved) = swapped {
            (*accepted, checked) = proved;
            continue;
        }
        let unchecked = if request.is_unsafe || goals.findings.is_empty() {
            UncheckedFiles::default()
        } else {
            UncheckedFiles::find(drafts.workspace, &reach.inputs, &checked)
        };
        let mut palette =
            Palette::new(&checked, &goals, &|source| reach.obstacle(source, drafts.workspace), &unchecked, request);
        let proved = loop {
            let Solution { fixes, obstacles, lost_steps: lost } = solver::solve(&palette);
            if fixes.is_empty() {
                break Err(obstacle::declined(&goals, obstacles));
            }
            let changes = accepted.with(fixes.iter().map(|(_, fix)| fix));
            drafts.lay_over(&changes);
            let after = check(drafts.workspace, &reach.inputs);
            match harm(&checked, &after) {
                None => {
                    lost_steps.extend(lost);
                    break Ok((changes, after));
                }
                Some(harmed) => palette.hold(&harmed, &fixes.iter().map(|(unknown, _)| *unknown).collect::<Vec<_>>()),
            }
        };
        match proved {
            Ok((changes, after)) => (*accepted, checked) = (changes, after),
            Err(declined) => break declined,
        }
    };
    Ok(Fixes { files: Vec::new(), declined, lost_steps })
}

/// `None` if something was mended and nothing got worse. Else the readings of `before` that got worse, as far as known.
fn harm(before: &Checked, after: &Checked) -> Option<Vec<usize>> {
    let binding = |all: &'_ Readings| -> Vec<(u64, usize)> {
        let binds = |at: usize| matches!(all.readings[at].standing, Standing::Proven | Standing::Assumed);
        all.occurrences.iter().filter(|one| binds(one.reading)).map(|one| (one.id, one.reading)).collect()
    };
    let was: FxHashMap<_, _> = before.readings.occurrences.iter().map(|one| (one.id, one.reading)).collect();
    let (mut harmed, mut is_sound, mut has_gained) = (FxHashSet::default(), true, false);
    for (id, now) in binding(&after.readings) {
        let now = &after.readings.readings[now];
        let Some(ratio) = now.pair.map(|pair| pair.ratio) else { continue };
        let old = was.get(&id).and_then(|&at| Some((at, before.readings.readings[at].pair?.ratio)));
        if now.is_guard {
            harmed.extend(old.filter(|&(_, old)| old >= now.required && ratio < now.required).map(|(at, _)| at));
            continue;
        }
        match old {
            Some((_, old)) if ratio >= now.required => has_gained |= old < now.required,
            Some((at, old)) if ratio < old => drop(harmed.insert(at)),
            None if ratio < now.required && now.standing == Standing::Proven => is_sound = false,
            _ => {}
        }
    }
    let mistakes = |checked: &Checked| checked.report.diagnostics.iter().filter(|found| found.pair.is_none()).count();
    let is_good = is_sound && has_gained && harmed.is_empty() && mistakes(after) <= mistakes(before);
    (!is_good).then(|| {
        let mut harmed: Vec<_> = harmed.into_iter().collect();
        harmed.sort_unstable();
        harmed
    })
}
