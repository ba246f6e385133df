//! Chooses the trees to render for some wanted files.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{App, ComponentId, Root, Start};
use crate::markup::component::ir::{Unit, UnitKind};

impl App {
    /// The entries, pages and unimported components that can show markup of the wanted files.
    pub(crate) fn roots(&self, wanted: &dyn Fn(&Path) -> bool) -> Vec<Root> {
        let relevant = self.relevant(wanted);
        let (mut roots, mut placed) = (Vec::new(), FxHashSet::default());
        for (file, start, setting) in &self.starts {
            let layouts: &[usize] = if let Start::Page(layouts) = start { layouts } else { &[] };
            let parts = || layouts.iter().chain([file]);
            placed.extend(parts().copied());
            if parts().any(|&part| relevant[part]) {
                roots.push(Root { setting: Some(*setting), ..self.root(*file, start.clone(), &relevant) });
            }
        }
        for file in (0..self.files.len()).filter(|file| relevant[*file] && !placed.contains(file)) {
            if self.files[file].users.is_empty() {
                roots.extend(self.outermost_units(file, &FxHashSet::default(), &relevant));
            }
        }
        roots
    }

    /// The outermost components that no rendering reached, in the wanted files and in those that lead to them.
    pub(crate) fn unreached(&self, wanted: &dyn Fn(&Path) -> bool, reached: &FxHashSet<ComponentId>) -> Vec<Root> {
        let relevant = self.relevant(wanted);
        let (mut roots, mut waits) = (Vec::new(), vec![false; self.files.len()]);
        for &file in self.order.iter().rev().filter(|&&file| relevant[file]) {
            let before = roots.len();
            if !waits[file] {
                roots.extend(self.outermost_units(file, reached, &relevant));
            }
            if waits[file] || roots.len() > before {
                self.files[file].uses.iter().for_each(|&used| waits[used] = true);
            }
        }
        roots
    }

    fn relevant(&self, wanted: &dyn Fn(&Path) -> bool) -> Arc<[bool]> {
        let mut relevant = vec![false; self.files.len()];
        let mut pending: Vec<usize> = (0..self.files.len()).filter(|&file| wanted(&self.files[file].path)).collect();
        while let Some(file) = pending.pop() {
            if !std::mem::replace(&mut relevant[file], true) {
                pending.extend_from_slice(&self.files[file].users);
            }
        }
        relevant.into()
    }

    /// Of a file's unreached units: the components that it does not use itself, else the others, else loose markup.
    fn outermost_units(&self, file: usize, reached: &FxHashSet<ComponentId>, relevant: &Arc<[bool]>) -> Vec<Root> {
        let body = self.files[file].module.body();
        let depth = |unit: &Unit| match &unit.kind {
            UnitKind::Island(_, around) => 2 + around.len(),
            UnitKind::File => 0,
            UnitKind::Definition(_) => {
                let is_helper =
                    unit.name.starts_with(|first: char| first.is_ascii_lowercase()) && unit.name != "default";
                usize::from(is_helper || body.tags.contains(&unit.name))
            }
        };
        let is_left = |(_, unit): &(usize, &Unit)| !reached.contains(&ComponentId { file, start: unit.start });
        let left: Vec<(usize, usize)> =
            body.units.iter().enumerate().filter(is_left).map(|(index, unit)| (index, depth(unit))).collect();
        let least = left.iter().map(|&(_, depth)| depth).min();
        let outermost = left.into_iter().filter(|&(_, depth)| Some(depth) == least);
        outermost.map(|(unit, _)| self.root(file, Start::Alone(unit), relevant)).collect()
    }

    fn root(&self, file: usize, start: Start, relevant: &Arc<[bool]>) -> Root {
        let (path, setting) = (self.files[file].path.clone(), self.files[file].setting);
        Root { path, file, start, setting, relevant: relevant.clone() }
    }
}
