//! `huelint build --watch`.
//!
//! File events only say when to look. What changed is told by comparing the files that were read
//! with the disk, so an atomic save is like any other, and our own output, never read, is no change.

use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Duration;

use notify::{Event, EventKind, RecursiveMode, Watcher};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::Build;
use super::destinations::{Job, plan};
use super::{Status, jobs, terminal};
use crate::project::{Inputs, Workspace};
use crate::report::printable;
use crate::source::{Error, display_path};

/// An editor's save is several events in a row.
const SETTLING: Duration = Duration::from_millis(40);
/// Events can be lost, and some file systems send none.
const POLLING: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Session {
    /// What each input's latest result depends on; `None` if any change may matter to it.
    dependencies: FxHashMap<PathBuf, Option<Vec<PathBuf>>>,
    /// Said once, not at every look.
    standing_errors: Vec<Error>,
}

pub(super) fn run(arguments: &Build, paths: &[PathBuf], mut workspace: Workspace) -> Result<Status, Error> {
    let (sender, events) = channel();
    let notifier = sender.clone();
    let on_event = move |event: notify::Result<Event>| {
        if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
            let _ = notifier.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(on_event).ok();
    let (mut session, mut watched) = (Session::default(), FxHashSet::default());
    // Bad usage ends the command; once it runs, nothing does.
    plan_all(arguments, paths, &mut workspace)?;
    session.rebuild(arguments, paths, &mut workspace, &[]);
    terminal::tell("Watching for changes.\n");
    loop {
        let files = session.dependencies.iter().flat_map(|(input, others)| others.iter().flatten().chain([input]));
        for folder in files.filter_map(|file| file.parent()).filter(|folder| watched.insert(Path::to_owned(folder))) {
            // Polling covers a folder that cannot be watched.
            let _ = watcher.as_mut().map(|watcher| watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        if events.recv_timeout(POLLING).is_ok() {
            std::thread::sleep(SETTLING);
            events.try_iter().for_each(drop);
        }
        let changed = workspace.refresh();
        session.rebuild(arguments, paths, &mut workspace, &changed);
    }
}

/// The jobs, and the errors of single inputs.
fn plan_all(arguments: &Build, paths: &[PathBuf], workspace: &mut Workspace) -> Result<(Vec<Job>, Vec<Error>), Error> {
    let mut inputs = workspace.inputs(paths)?;
    inputs.refuse_unusable_arguments();
    Ok((plan(arguments, &inputs, &workspace.files)?, inputs.errors))
}

impl Session {
    fn rebuild(&mut self, arguments: &Build, paths: &[PathBuf], workspace: &mut Workspace, changed: &[PathBuf]) {
        let planned = plan_all(arguments, paths, workspace);
        let (jobs, errors) = planned.unwrap_or_else(|error| (Vec::new(), vec![error]));
        if errors != self.standing_errors {
            terminal::complain(&errors);
            self.standing_errors = errors;
        }
        let settings_changed = changed.iter().any(|path| path.extension().is_some_and(|extension| extension == "toml"));
        let is_stale = |job: &&Job| match self.dependencies.get(&job.input.path) {
            Some(Some(others)) if !settings_changed => {
                changed.iter().any(|path| *path == job.input.path || others.contains(path))
            }
            Some(_) => !changed.is_empty(),
            None => true,
        };
        let stale: Vec<_> = jobs.iter().filter(is_stale).collect();
        let current: FxHashSet<_> = jobs.iter().map(|job| &job.input.path).collect();
        self.dependencies.retain(|path, _| current.contains(path));
        self.dependencies.extend(stale.iter().map(|job| (job.input.path.clone(), None)));

        let (mut done, _) = jobs::build(arguments, workspace, &stale);
        done.retain(|done| !done.output.has_errors());
        let mut inputs = Inputs::default();
        inputs.add(done.iter().map(|done| done.job.input.clone()));
        if arguments.check
            && !jobs::passes_check(workspace, &inputs)
                .unwrap_or_else(|error| terminal::complain(&[error]) == Status::Clean)
        {
            return;
        }
        for done in done {
            match jobs::write(arguments, &workspace.files, std::slice::from_ref(&done)) {
                Ok(written) => {
                    written
                        .iter()
                        .for_each(|path| terminal::tell(&format!("Wrote {}.\n", printable(&display_path(path)))));
                }
                Err(error) => {
                    terminal::complain(&[error]);
                    continue;
                }
            }
            let is_known = !done.output.reads_project && !arguments.check;
            self.dependencies.insert(done.job.input.path.clone(), is_known.then_some(done.output.dependencies));
        }
    }
}
