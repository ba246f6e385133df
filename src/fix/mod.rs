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

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Diagnostic;
use crate::lint::{CheckOptions, Checked, Readings, Standing, check};
use crate::project::{Inputs, Workspace};
use crate::source::{Place, Span};
use crate::verdict::Pair;
pub(crate) use drafts::Fixed;
use drafts::{Changes, Drafts};
pub(crate) use obstacle::{Declined, Obstacle};
use palette::Palette;
use reach::Reach;
use solver::Solution;

/// What to mend.
#[derive(Clone, Copy)]
pub(crate) struct Request<'r> {
    pub together: bool,
    /// Also mend what rests on an assumption, and edit what undecided text depends on.
    pub is_unsafe: bool,
    pub wants: &'r dyn Fn(&Diagnostic) -> bool,
    /// The one file that may be edited, if not all of the project's may.
    pub only_in: Option<&'r std::path::Path>,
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

    fn of(&self, reading: &crate::lint::Reading) -> Option<usize> {
        let pair = reading.pair.filter(|pair| pair.ratio < reading.required && reading.standing != Standing::Aside)?;
        self.by_key.get(&key(reading.place.as_ref()?.span, pair)).copied()
    }
}

/// The edits for the findings in `inputs`. Nothing is written, and the workspace is left as it was.
pub(crate) fn fixes(workspace: &mut Workspace, inputs: &Inputs, request: Request<'_>) -> Fixes {
    let options = CheckOptions { trace: true, ..CheckOptions::new(request.together, false) };
    let (mut drafts, mut accepted) = (Drafts::new(workspace), Changes::default());
    let mut checked = check(drafts.workspace, inputs, options);
    let (mut reach, mut lost_steps) = (Reach::new(inputs, request), Vec::new());
    let declined = loop {
        if reach.extend(drafts.workspace, &checked) {
            drafts.lay_over(&accepted);
            checked = check(drafts.workspace, &reach.inputs, options);
        }
        let goals = Goals::new(&checked, request);
        let swapped = classes::harmless(&classes::candidates(&goals, &reach, request), &checked, &mut |edits| {
            let changes = accepted.with(edits.iter().copied());
            drafts.lay_over(&changes);
            (changes, check(drafts.workspace, &reach.inputs, options))
        });
        if let Some(proved) = swapped {
            (accepted, checked) = proved;
            continue;
        }
        let mut palette = Palette::new(&checked, &goals, &reach, request);
        let proved = loop {
            let Solution { fixes, obstacles, lost_steps: lost } = solver::solve(&palette);
            if fixes.is_empty() {
                break Err(obstacle::declined(&goals, obstacles));
            }
            let changes = accepted.with(fixes.iter().map(|(_, fix)| fix));
            drafts.lay_over(&changes);
            let after = check(drafts.workspace, &reach.inputs, options);
            match harm(&checked, &after) {
                None => {
                    lost_steps.extend(lost);
                    break Ok((changes, after));
                }
                Some(harmed) => palette.hold(&harmed, &fixes.iter().map(|(unknown, _)| *unknown).collect::<Vec<_>>()),
            }
        };
        match proved {
            Ok((changes, after)) => (accepted, checked) = (changes, after),
            Err(declined) => break declined,
        }
    };
    Fixes { files: drafts.finish(accepted), declined, lost_steps }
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
