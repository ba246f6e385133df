//! Runs the units of a plan, in two parallel passes: markup first, and then stylesheets alone.
//!
//! A stylesheet alone is judged on guesses about markup. What the pages have shown replaces some of those guesses.

use super::components;
use super::outcome::Outcome;
use super::parallel::each;
use super::plan::{Work, WorkUnit};
use super::run::{Run, sheet_loader};
use crate::advice::Searches;
use crate::findings::Baselines;
use crate::judge::MarkupEvidence;
use crate::load::{self, Needs};
use crate::project::Files;
use crate::settings::CheckOptions;

pub(super) fn check_units(
    units: &[WorkUnit],
    files: &Files,
    baselines: &Baselines,
    options: CheckOptions,
    on_unit_done: &(dyn Fn(usize) + Sync),
) -> Outcome {
    let searches = &Searches::default();
    let check = |unit: &WorkUnit, evidence: &MarkupEvidence, needs: Option<&Needs>| {
        if files.cancellation.is_cancelled() {
            return Outcome::default();
        }
        let run = Run { unit, files, baselines, options, evidence, searches };
        let outcome = match &unit.work {
            Work::Sheets(_) => run.check_sheets(needs),
            Work::Page(file) => run.check_page(file),
            Work::Running(page) => run.check_running(page),
            Work::Components(wanted) => components::check(&run, wanted),
        };
        let outcome = run.finish(outcome);
        on_unit_done(units.len());
        outcome
    };
    let (sheets, markup): (Vec<_>, Vec<_>) = units.iter().partition(|unit| unit.is_sheets());

    let mut of_markup = Outcome::of_all(&markup, |unit| check(unit, &MarkupEvidence::default(), None));
    let evidence = std::mem::take(&mut of_markup.findings.evidence);

    let needs = each(&sheets, |unit| needs_from_project(unit, units.len(), files, options));
    let sheets: Vec<_> = sheets.into_iter().zip(needs).collect();
    // What a project shares is gathered once, between the parallel passes.
    for (unit, needs) in &sheets {
        if let Some(needs) = needs {
            load::prepare_shared(&unit.project, needs, files);
        }
    }
    let mut all = Outcome::of_all(&sheets, |(unit, needs)| check(unit, &evidence, needs.as_ref()));
    all.append(of_markup);
    all
}

/// What a unit of stylesheets uses and does not define, if it may borrow that from the rest of its project.
fn needs_from_project(unit: &WorkUnit, unit_count: usize, files: &Files, options: CheckOptions) -> Option<Needs> {
    // The user has said that these stylesheets are all that loads.
    let is_whole_cascade = options.together && unit.is_reported();
    let is_alone = unit.project.root.is_none() && unit_count == 1;
    if is_whole_cascade || is_alone {
        return None;
    }
    let needs = sheet_loader(unit, files, options).needs();
    if needs.is_empty() { None } else { Some(needs) }
}
