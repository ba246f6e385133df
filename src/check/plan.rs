//! Sorts the inputs into units: stylesheets that load together, or a page with all its renderings.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::load;
use crate::project::{File, Files, Input, Inputs, Project};
use crate::settings::CheckOptions;
use crate::source::{Error, Language};

pub(super) enum Work {
    Sheets(Vec<Arc<File>>),
    Page(Arc<File>),
    /// All of a project's components that were asked for.
    Components(Vec<Arc<File>>),
}

pub(super) struct Unit {
    pub project: Arc<Project>,
    pub work: Work,
    /// The inputs that it is checked for, without those that only a fix asks about.
    pub named: FxHashSet<OsString>,
    /// Whether it is checked only for its parts, so that its other findings are not wanted.
    pub is_indirect: bool,
}

impl Unit {
    pub(super) fn files(&self) -> &[Arc<File>] {
        match &self.work {
            Work::Sheets(files) | Work::Components(files) => files,
            Work::Page(file) => std::slice::from_ref(file),
        }
    }
}

#[derive(Default)]
pub(super) struct Plan {
    pub units: Vec<Unit>,
    /// The inputs that were read and whose findings are wanted.
    pub named: Vec<(Arc<File>, Arc<Project>)>,
    pub errors: Vec<Error>,
    /// The inputs that could not be read.
    pub unreadable: Vec<PathBuf>,
    /// The inputs that may hold markup, and that a program wrote.
    pub generated: Vec<PathBuf>,
    /// By their files. The stylesheets that load together have none, and components have their project's root.
    numbers: FxHashMap<Vec<PathBuf>, usize>,
}

/// Maps in parallel, but starts no threads for a single item.
pub(super) fn each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    if items.len() > 1 { items.par_iter().map(work).collect() } else { items.iter().map(work).collect() }
}

/// Runs two jobs side by side on our own threads. A library's caller keeps them on its thread, and so on its stack.
pub(super) fn both<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    if rayon::current_thread_index().is_some() { rayon::join(first, second) } else { (first(), second()) }
}

impl Plan {
    pub(super) fn new(files: &Files, inputs: &Inputs, options: CheckOptions) -> Self {
        let mut ordered: Vec<_> = inputs.files.iter().collect();
        if !options.together {
            // Of equal findings the first is shown, and that must not depend on the order of the arguments.
            ordered.sort_by_key(|input| (!input.is_reported, &input.path));
        }
        let needs_encoding =
            each(&ordered, |input| files.get(&input.path).is_ok_and(|file| file.may_need_page_encoding()));
        if needs_encoding.contains(&true) {
            let paths: Vec<_> = ordered.iter().map(|input| input.path.clone()).collect();
            inputs.projects().for_each(|project| load::apply_page_encodings(project, &paths, files));
        }
        // Parsing here spreads that work over the threads even when all files end up in one cascade.
        let read = each(&ordered, |input| {
            files.get(&input.path).inspect(|file| file.prepare(options.properties(&input.project.settings)))
        });
        let mut plan = Self::default();
        for (input, file) in ordered.into_iter().zip(read) {
            match file {
                Ok(file) if file.is_generated_markup() && input.is_reported => plan.generated.push(input.path.clone()),
                Ok(file) if file.has_nothing_to_check() => {}
                Ok(file) => plan.add(input, &file, files, options.together && input.is_reported),
                Err(error) => {
                    plan.errors.push(error);
                    plan.unreadable.push(input.path.clone());
                }
            }
        }
        plan
    }

    fn add(&mut self, input: &Input, file: &Arc<File>, files: &Files, together: bool) {
        let (project, path, language) = (&input.project, &input.path, file.source.language);
        self.named.extend(input.is_reported.then(|| (file.clone(), project.clone())));
        if language.is_component() || language == Language::Html && load::is_component_template(path, files) {
            self.add_component(input, file);
            if file.parts().is_empty() && file.foreign_blocks().is_empty() {
                return;
            }
        } else if language.is_page() {
            let showing = || {
                load::templates(project, files).site.pages_showing(path).iter().map(|page| page.to_path_buf()).collect()
            };
            let pages = if file.may_be_included() { showing() } else { vec![path.clone()] };
            return pages
                .into_iter()
                .for_each(|page| self.join(input, vec![page], files, |mut read| read.pop().map(Work::Page)));
        }
        let entries = if language.is_preprocessed() {
            load::importers(project, files).entries_of(path)
        } else {
            vec![path.clone()]
        };
        for entry in entries {
            let bundles: Vec<_> =
                project.settings.bundles.iter().filter(|bundle| bundle.contains(&entry)).cloned().collect();
            if together {
                self.load_together(input, &entry, files);
                continue;
            }
            for paths in if bundles.is_empty() { vec![vec![entry]] } else { bundles } {
                self.join(input, paths, files, |read| Some(Work::Sheets(read)));
            }
        }
    }

    fn add_component(&mut self, input: &Input, file: &Arc<File>) {
        let key = vec![input.project.root.clone().unwrap_or_default()];
        let at = *self.numbers.entry(key).or_insert(self.units.len());
        if at == self.units.len() {
            self.units.push(Unit {
                project: input.project.clone(),
                work: Work::Components(Vec::new()),
                named: FxHashSet::default(),
                is_indirect: true,
            });
        }
        if let Unit { work: Work::Components(wanted), named, .. } = &mut self.units[at] {
            wanted.push(file.clone());
            named.extend(input.is_reported.then(|| input.path.clone().into()));
        }
    }

    /// Has an input checked through the unit of these files.
    fn join(
        &mut self,
        input: &Input,
        paths: Vec<PathBuf>,
        files: &Files,
        work: impl Fn(Vec<Arc<File>>) -> Option<Work>,
    ) {
        let is_direct = input.is_reported && (paths.contains(&input.path) || paths.is_empty());
        if !self.numbers.contains_key(&paths) {
            // A bundle's file that does not exist is named at its place in the settings.
            let present = paths.iter().filter(|path| files.exists(path));
            let read = present.filter_map(|path| files.get(path).map_err(|error| self.errors.push(error)).ok());
            let Some(work) = work(read.collect()) else { return };
            self.numbers.insert(paths.clone(), self.units.len());
            self.units.push(Unit {
                project: input.project.clone(),
                work,
                named: FxHashSet::default(),
                is_indirect: true,
            });
        }
        let unit = &mut self.units[self.numbers[&paths]];
        unit.named.extend(input.is_reported.then(|| input.path.clone().into()));
        unit.is_indirect &= !is_direct;
    }

    fn load_together(&mut self, input: &Input, entry: &Path, files: &Files) {
        self.join(input, Vec::new(), files, |_| Some(Work::Sheets(Vec::new())));
        if let (Work::Sheets(joint), Ok(file)) = (&mut self.units[self.numbers[&Vec::new()]].work, files.get(entry))
            && (entry == input.path || joint.iter().all(|known| known.source.id != file.source.id))
        {
            joint.push(file);
        }
    }
}
