//! `huelint build --watch`.
//!
//! File events only say when to look. What changed is told by comparing the files that were read
//! with the disk, so an atomic save is like any other, and our own output, never read, is no change.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rustc_hash::{FxHashMap, FxHashSet};

use super::build_steps;
use super::destinations::{Job, plan};
use super::host::{Host, Status};
use super::jobs::{Builder, BuiltJob};
use crate::project::{Inputs, Workspace};
use crate::report::printable;
use crate::source::{Error, display_path};

/// An editor's save is several events in a row.
const SETTLING: Duration = Duration::from_millis(40);
/// Events can be lost, and some file systems send none.
const POLLING: Duration = Duration::from_secs(1);

/// A build that is kept up to date.
pub(super) struct Watch {
    builder: Builder,
    paths: Vec<PathBuf>,
    /// Whether a result is written only if `check` passes.
    runs_check: bool,
    /// For each input that has been built, which changes make its result stale.
    dependencies: FxHashMap<PathBuf, Dependencies>,
    /// The errors of the latest plan. They are printed when they change, and not at every look.
    standing_errors: Vec<Error>,
}

/// What a result depends on beside its input.
enum Dependencies {
    Files(Vec<PathBuf>),
    /// The build failed, or has looked over the whole project.
    Anything,
}

impl Watch {
    pub(super) fn new(builder: Builder, paths: Vec<PathBuf>, runs_check: bool) -> Self {
        Self { builder, paths, runs_check, dependencies: FxHashMap::default(), standing_errors: Vec::new() }
    }

    /// Bad usage ends the command at once. After that, nothing does.
    pub(super) fn run(mut self, mut workspace: Workspace, host: &mut Host<'_>) -> Result<Status, Error> {
        let mut events = FileEvents::new();
        self.plan(&mut workspace)?;
        self.rebuild(&[], &mut workspace, host);
        host.tell("Watching for changes.\n");
        loop {
            for (input, dependencies) in &self.dependencies {
                events.watch_folder_of(input);
                if let Dependencies::Files(files) = dependencies {
                    for file in files {
                        events.watch_folder_of(file);
                    }
                }
            }
            events.wait();
            let changed = workspace.refresh();
            self.rebuild(&changed, &mut workspace, host);
        }
    }

    /// The jobs, and the errors of single inputs.
    fn plan(&self, workspace: &mut Workspace) -> Result<(Vec<Job>, Vec<Error>), Error> {
        let mut inputs = workspace.inputs(&self.paths)?;
        inputs.refuse_unusable_arguments();
        let jobs = plan(&self.builder.destination, &inputs, &workspace.files)?;
        Ok((jobs, inputs.errors))
    }

    fn rebuild(&mut self, changed: &[PathBuf], workspace: &mut Workspace, host: &mut Host<'_>) {
        let (jobs, errors) = self.plan(workspace).unwrap_or_else(|error| (Vec::new(), vec![error]));
        if errors != self.standing_errors {
            host.report_errors(&errors);
            self.standing_errors = errors;
        }
        let stale: Vec<_> = jobs.iter().filter(|job| self.is_stale(&job.input.path, changed)).collect();
        let current: FxHashSet<_> = jobs.iter().map(|job| &job.input.path).collect();
        self.dependencies.retain(|path, _| current.contains(path));
        for job in &stale {
            self.dependencies.insert(job.input.path.clone(), Dependencies::Anything);
        }

        let (mut built, _status) = build_steps::build(&self.builder, &stale, &workspace.files, host);
        built.retain(|one| !one.output.has_errors());
        if self.runs_check && !passes_check(&built, workspace, host) {
            return;
        }
        for one in built {
            self.write(one, workspace, host);
        }
    }

    fn is_stale(&self, input: &Path, changed: &[PathBuf]) -> bool {
        let may_be_settings = |path: &Path| path.extension().is_some_and(|extension| extension == "toml");
        match self.dependencies.get(input) {
            Some(Dependencies::Files(files)) => {
                changed.iter().any(|path| path == input || files.contains(path) || may_be_settings(path))
            }
            Some(Dependencies::Anything) => !changed.is_empty(),
            None => true,
        }
    }

    fn write(&mut self, built: BuiltJob<'_>, workspace: &Workspace, host: &mut Host<'_>) {
        let written = match build_steps::write(&self.builder, std::slice::from_ref(&built), &workspace.files, host) {
            Ok(written) => written,
            Err(error) => {
                host.report_errors(&[error]);
                return;
            }
        };
        for path in written {
            host.tell(&format!("Wrote {}.\n", printable(&display_path(&path))));
        }
        if !built.output.reads_project && !self.runs_check {
            self.dependencies.insert(built.job.input.path.clone(), Dependencies::Files(built.output.dependencies));
        }
    }
}

fn passes_check(built: &[BuiltJob<'_>], workspace: &Workspace, host: &mut Host<'_>) -> bool {
    let mut inputs = Inputs::default();
    inputs.add(built.iter().map(|one| one.job.input.clone()));
    match build_steps::passes_check(workspace, &inputs, host) {
        Ok(passes) => passes,
        Err(error) => {
            host.report_errors(&[error]);
            false
        }
    }
}

/// Tells when to look at the disk. Polling covers whatever cannot be watched, so no failure here is an error.
struct FileEvents {
    watcher: Option<RecommendedWatcher>,
    watched_folders: FxHashSet<PathBuf>,
    receiver: Receiver<()>,
    /// Keeps the channel open without a watcher, so that waiting on it still takes its time.
    _sender: Sender<()>,
}

impl FileEvents {
    fn new() -> Self {
        let (sender, receiver) = channel();
        let notifier = sender.clone();
        let on_event = move |event: notify::Result<Event>| {
            // An error may stand for lost events, so it is a reason to look too.
            let is_only_access = matches!(event, Ok(Event { kind: EventKind::Access(_), .. }));
            if !is_only_access {
                // The receiver is gone only when the command has ended.
                let _ = notifier.send(());
            }
        };
        let watcher = notify::recommended_watcher(on_event).ok();
        Self { watcher, watched_folders: FxHashSet::default(), receiver, _sender: sender }
    }

    fn watch_folder_of(&mut self, file: &Path) {
        if let (Some(watcher), Some(folder)) = (&mut self.watcher, file.parent())
            && self.watched_folders.insert(folder.to_owned())
        {
            // Polling covers a folder that cannot be watched.
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }

    /// Returns after a burst of events, or when it is time to poll.
    fn wait(&self) {
        if self.receiver.recv_timeout(POLLING).is_ok() {
            std::thread::sleep(SETTLING);
            while self.receiver.try_recv().is_ok() {}
        }
    }
}
