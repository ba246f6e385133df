//! `check`: what to run, in what order and on which threads.
//!
//! `selection.rs` turns paths and flags into inputs. `plan.rs` sorts those into units, each of which needs one cascade
//! or a few. `schedule.rs` runs the units in parallel, markup first. `run.rs` loads one unit and calls the rules on
//! it, while `texts.rs` calls the rules that need only a file. `conclusion.rs` joins all of that into the report.
//!
//! ```text
//! huelint check index.html site.scss _buttons.scss
//!
//! units   Page(index.html)     with the stylesheets that it links
//!         Sheets(site.scss)    also for _buttons.scss, a partial that it loads
//! texts   all three files, for `syntax` and `invalid-color`
//! ```
//!
//! Results are joined in the order of the plan, so a report does not depend on the number of threads.

mod components;
mod conclusion;
mod originals;
mod outcome;
mod parallel;
mod plan;
mod run;
mod running;
mod schedule;
mod selection;
mod since;
mod texts;

use rustc_hash::FxHashSet;

use crate::findings::Baselines;
use crate::load;
use crate::project::{Inputs, Workspace};
use crate::settings::CheckOptions;
pub(crate) use conclusion::Checked;
use plan::{Plan, ProjectFile};
pub(crate) use running::{RunningPages, capture_pages, pixel_targets};
pub(crate) use selection::{Selection, staged_system};
pub(crate) use since::{keep_only_worse, system_at};

/// Checks the inputs. Nothing is printed or written.
pub(crate) fn check(workspace: &Workspace, inputs: &Inputs, baselines: &Baselines, options: CheckOptions) -> Checked {
    check_with_progress(workspace, inputs, None, baselines, options, &|_| {})
}

/// As [`check`], with running pages. Whenever a unit is done, its thread calls `on_unit_done` with the number of all units.
pub(crate) fn check_with_progress(
    workspace: &Workspace,
    inputs: &Inputs,
    running: Option<RunningPages>,
    baselines: &Baselines,
    options: CheckOptions,
    on_unit_done: &(dyn Fn(usize) + Sync),
) -> Checked {
    let files = &workspace.files;
    let mut plan = Plan::new(files, inputs, options);
    if let Some(running) = running {
        plan.add_running(running);
    }

    let mut seen = FxHashSet::default();
    let mut is_new = |entry: &&ProjectFile| seen.insert(entry.file.source.id);
    let named: Vec<_> = plan.reported.iter().filter(&mut is_new).collect();
    let (mut outcome, in_named) = parallel::join(
        || schedule::check_units(&plan.units, files, baselines, options, on_unit_done),
        || texts::check_texts(&named, files, baselines),
    );
    outcome.append(in_named);

    // Only now is it known which further files of the user's the named ones import.
    let imported: Vec<_> = outcome.authored.iter().filter(&mut is_new).collect();
    let in_imported = texts::check_texts(&imported, files, baselines);
    outcome.append(in_imported);

    let loaded: Vec<_> = outcome.files.values().cloned().collect();
    let unmatched: Vec<_> =
        inputs.projects().flat_map(|project| load::unmatched_token_names(project, &loaded, files)).collect();
    let in_whole_projects: Vec<_> =
        named.into_iter().filter(|entry| inputs.has_whole_project(&entry.project)).collect();
    if outcome.unchecked.is_empty() && !options.dependents && !options.trace {
        outcome.findings.ungrouped.extend(texts::check_after_run(&in_whole_projects, files, baselines));
    }
    plan.errors.extend(unmatched);
    conclusion::conclude(outcome, &plan, inputs, baselines, files)
}
