//! Chooses the trees to render, so that all markup in the wanted files is shown, in its real place if it has one.
//!
//! First come the entries and pages. Then, going from callers to what they use, each unit that has not been reached.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::linked::App;
use super::model::{AppFileId, ComponentId, Root, RootKind, ShellId};
use super::survey::stem;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::{LoweredFile, MarkupUnit, UnitId, UnitKind};

/// How far inside its file a unit lies. Rendering an outer one is likely to reach those further in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nesting {
    /// A component that its own file does not use.
    Outermost,
    /// A component that its own file uses, or a helper function that returns markup.
    UsedInFile,
    /// A tag in a script, inside this many functions.
    Expression(usize),
}

impl App<'_> {
    /// The entries and pages that can show markup of the wanted files.
    pub(crate) fn entry_roots(&self) -> Vec<Root> {
        let mut roots = Vec::new();
        for entry in &self.found.entry_points {
            let shell = &self.found.shells[entry.shell];
            let shows_relevant_route = matches!(entry.kind, RootKind::Entry)
                && (shell.file_routes.iter().any(|route| self.shows_relevant(route))
                    || shell.route_tables.iter().any(|file| self.relevant.contains(file)));
            if !shows_relevant_route
                && !entry.kind.layouts().iter().chain([&entry.file]).any(|file| self.relevant.contains(file))
            {
                continue;
            }
            let file = &self.files[entry.file];
            let lowered = file.lowered();
            let has_page =
                file.module.has_markup() && (lowered.template.is_some() || lowered.exports.contains_key("default"));
            if has_page || matches!(entry.kind, RootKind::Entry) {
                let path = file.path.clone();
                roots.push(Root { path, file: entry.file, kind: entry.kind.clone(), shell: Some(entry.shell) });
            }
        }
        roots
    }

    /// The relevant files that may have markup, each after those that use it, as far as cycles allow.
    pub(crate) fn callers_first(&self) -> Vec<AppFileId> {
        enum Step {
            Enter(AppFileId),
            Finish(AppFileId),
        }
        let mut starts: Vec<_> = self.relevant.iter().copied().collect();
        starts.sort_unstable_by_key(|&file| Reverse(self.files[file].path.as_os_str()));
        let mut pending: Vec<_> = starts.into_iter().map(Step::Enter).collect();
        let mut seen = FxHashSet::default();
        let mut order = Vec::new();
        while let Some(step) = pending.pop() {
            match step {
                Step::Enter(file) if seen.insert(file) => {
                    pending.push(Step::Finish(file));
                    let callers = self
                        .users
                        .of(file)
                        .iter()
                        .rev()
                        .filter(|&&user| self.relevant.contains(&user) && self.may_pass_on_components(user));
                    pending.extend(callers.copied().map(Step::Enter));
                }
                Step::Finish(file) if self.files[file].module.may_hold_markup => order.push(file),
                Step::Enter(_) | Step::Finish(_) => {}
            }
        }
        order
    }

    /// Stores and services import components too, and so close cycles through most of an application.
    fn may_pass_on_components(&self, file: AppFileId) -> bool {
        let file = &self.files[file];
        file.module.may_hold_markup || file.module.kind == FileKind::Html || stem(&file.path) == "index"
    }

    /// A root for each of the least nested units of a file that have not been reached.
    pub(crate) fn next_unreached(&self, file: AppFileId, reached: &FxHashSet<ComponentId>) -> Vec<Root> {
        let lowered = self.files[file].lowered();
        let mut unreached: Vec<(UnitId, Nesting)> = Vec::new();
        for (id, unit) in lowered.units.entries() {
            if !reached.contains(&ComponentId { file, start: unit.start }) {
                unreached.push((id, nesting(unit, lowered)));
            }
        }
        let Some(least) = unreached.iter().map(|&(_, nesting)| nesting).min() else { return Vec::new() };
        let shell = self.shell_of(file);
        let outermost = unreached.into_iter().filter(|&(_, nesting)| nesting == least);
        let root = |(unit, _)| Root { path: self.files[file].path.clone(), file, kind: RootKind::Alone(unit), shell };
        outermost.map(root).collect()
    }

    /// The application around a file. A library of a monorepo lies in the nearest application that uses it.
    fn shell_of(&self, file: AppFileId) -> Option<ShellId> {
        if self.found.shells.len() == 0 {
            return None;
        }
        let mut pending = VecDeque::from([file]);
        let mut seen = FxHashSet::from_iter([file]);
        while let Some(next) = pending.pop_front() {
            if let Some(shell) = self.found.shell_around(&self.files[next].path) {
                return Some(shell);
            }
            pending.extend(self.users.of(next).iter().filter(|&&user| seen.insert(user)));
        }
        None
    }
}

fn nesting(unit: &MarkupUnit, file: &LoweredFile) -> Nesting {
    match &unit.kind {
        UnitKind::File => Nesting::Outermost,
        UnitKind::Definition(_) => {
            let is_helper = unit.name.starts_with(|first: char| first.is_ascii_lowercase()) && unit.name != "default";
            if is_helper || file.tags.contains(&unit.name) { Nesting::UsedInFile } else { Nesting::Outermost }
        }
        UnitKind::Expression { enclosing, .. } => Nesting::Expression(enclosing.len()),
    }
}
