//! Chooses the trees to render, so that all markup in the wanted files is shown, in its real place if it has one.
//!
//! The caller first renders [`App::roots`]. Then it asks for [`App::unreached`] and renders those, until none is left.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::model::{App, AppFileId, ComponentId, Root, RootKind};
use crate::markup::component::lowered::{LoweredFile, MarkupUnit, UnitId, UnitKind};
use crate::markup::component::table::Table;

/// For each file, whether it is wanted or leads to one that is.
type Relevance = Arc<Table<AppFileId, bool>>;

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

impl App {
    /// The entries, pages and unimported components that can show markup of the wanted files.
    pub(crate) fn roots(&self, wanted: &dyn Fn(&Path) -> bool) -> Vec<Root> {
        let relevant = self.relevance(wanted);
        let mut roots = Vec::new();
        let mut placed = FxHashSet::default();
        for entry in &self.entry_points {
            let files = entry.kind.layouts().iter().copied().chain([entry.file]);
            placed.extend(files.clone());
            if files.into_iter().any(|file| relevant[file]) {
                roots.push(Root { shell: Some(entry.shell), ..self.root(entry.file, entry.kind.clone(), &relevant) });
            }
        }
        for (id, file) in self.files.entries() {
            if relevant[id] && !placed.contains(&id) && file.users.is_empty() {
                roots.extend(self.outermost_units(id, &FxHashSet::default(), &relevant));
            }
        }
        roots
    }

    /// The outermost components that no rendering reached, in the wanted files and in those that lead to them.
    pub(crate) fn unreached(&self, wanted: &dyn Fn(&Path) -> bool, reached: &FxHashSet<ComponentId>) -> Vec<Root> {
        let relevant = self.relevance(wanted);
        let mut roots = Vec::new();
        // A file that a new root uses waits for the next round, as that root may reach it.
        let mut waits = self.files.map(|_| false);
        for &file in self.order.iter().rev().filter(|&&file| relevant[file]) {
            if !waits[file] {
                let own = self.outermost_units(file, reached, &relevant);
                if own.is_empty() {
                    continue;
                }
                roots.extend(own);
            }
            for &used in &self.files[file].uses {
                waits[used] = true;
            }
        }
        roots
    }

    fn relevance(&self, wanted: &dyn Fn(&Path) -> bool) -> Relevance {
        Arc::new(self.leading_to(|file| wanted(&file.path)))
    }

    /// A root for each of the least nested units of a file that are not reached yet.
    fn outermost_units(&self, file: AppFileId, reached: &FxHashSet<ComponentId>, relevant: &Relevance) -> Vec<Root> {
        let lowered = self.files[file].lowered();
        let mut unreached: Vec<(UnitId, Nesting)> = Vec::new();
        for (id, unit) in lowered.units.entries() {
            if !reached.contains(&ComponentId { file, start: unit.start }) {
                unreached.push((id, nesting(unit, lowered)));
            }
        }
        let least = unreached.iter().map(|&(_, nesting)| nesting).min();
        let outermost = unreached.into_iter().filter(|&(_, nesting)| Some(nesting) == least);
        outermost.map(|(unit, _)| self.root(file, RootKind::Alone(unit), relevant)).collect()
    }

    fn root(&self, id: AppFileId, kind: RootKind, relevant: &Relevance) -> Root {
        let file = &self.files[id];
        Root { path: file.path.clone(), file: id, kind, shell: file.shell, relevant: relevant.clone() }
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
