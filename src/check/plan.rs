//! Sorts the inputs into units: stylesheets that load together, a page with its renderings, or a project's components.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parallel::each;
use super::running::RunningPages;
use crate::load;
use crate::load::Page;
use crate::markup::component::theme_sheets_before;
use crate::project::{File, Files, Input, Inputs, Project};
use crate::settings::CheckOptions;
use crate::source::{Error, Language, is_css_module};

/// What a check is going to do.
#[derive(Default)]
pub(super) struct Plan {
    pub units: Vec<WorkUnit>,
    /// The inputs that were read and whose findings are wanted.
    pub reported: Vec<ProjectFile>,
    /// Why files could not be read.
    pub errors: Vec<Error>,
    /// The inputs that could not be read.
    pub unreadable: Vec<PathBuf>,
    /// The inputs that may hold markup, and that a program wrote.
    pub generated: Vec<PathBuf>,
    /// The URLs of the running pages.
    pub running_urls: FxHashSet<String>,
    unit_indices: FxHashMap<UnitKey, usize>,
}

/// A file with the project that it is checked in.
pub(super) struct ProjectFile {
    pub file: Arc<File>,
    pub project: Arc<Project>,
}

/// Files that are checked together, and apart from all others.
pub(super) struct WorkUnit {
    pub project: Arc<Project>,
    pub work: Work,
    /// The inputs that the unit is checked for, without those that only a fix asks about.
    pub named: FxHashSet<OsString>,
    /// True if only parts of the unit were named, such as a partial, so that its other findings are not wanted.
    pub is_indirect: bool,
    /// See [`Inputs::sampled_uses`].
    pub sampled_uses: Option<Vec<PathBuf>>,
}

/// The files of a unit.
pub(super) enum Work {
    /// Stylesheets that make one cascade, in their order.
    Sheets(Vec<Arc<File>>),
    Page(Arc<File>),
    /// All of a project's components that were asked for.
    Components(Vec<Arc<File>>),
    /// One document of a capture.
    Running(Box<Page>),
}

/// Finds the unit that an input belongs to.
#[derive(PartialEq, Eq, Hash)]
enum UnitKey {
    /// One page, one stylesheet or one bundle.
    Files(Vec<PathBuf>),
    /// The stylesheets of `--together`.
    Together,
    /// The components of the project with this root.
    Components(Option<PathBuf>),
}

impl WorkUnit {
    pub(super) fn files(&self) -> &[Arc<File>] {
        match &self.work {
            Work::Sheets(files) | Work::Components(files) => files,
            Work::Page(file) => std::slice::from_ref(file),
            Work::Running(page) => std::slice::from_ref(&page.file),
        }
    }

    /// Whether the unit has no markup.
    pub(super) fn is_sheets(&self) -> bool {
        matches!(self.work, Work::Sheets(_))
    }

    /// Whether the unit is checked for a report, and not only because a fix could reach it.
    pub(super) fn is_reported(&self) -> bool {
        !self.named.is_empty()
    }

    fn add_named(&mut self, input: &Input) {
        if input.is_reported {
            self.named.insert(input.path.clone().into());
        }
    }
}

impl Plan {
    pub(super) fn new(files: &Files, inputs: &Inputs, options: CheckOptions) -> Self {
        let mut ordered: Vec<_> =
            inputs.files.iter().filter(|input| !is_skipped_test(input, inputs, options)).collect();
        if !options.together {
            // Of equal findings the first is shown, and that must not depend on the order of the arguments.
            ordered.sort_by_key(|input| (!input.is_reported, &input.path));
        }
        apply_page_encodings(&ordered, inputs, files);
        // Parsing here spreads that work over the threads even when all files end up in one cascade.
        let read = each(&ordered, |input| {
            files.get(&input.path).inspect(|file| file.prepare(options.properties(&input.project.settings)))
        });

        let mut plan = Self::default();
        let css_modules: Vec<_> = ordered.iter().copied().filter(|input| is_css_module(&input.path)).collect();
        for (input, file) in ordered.into_iter().zip(read) {
            match file {
                Ok(file) if file.is_generated_markup() && input.is_reported => plan.generated.push(input.path.clone()),
                Ok(file) if file.has_nothing_to_check() => {}
                Ok(file) => plan.add(input, &file, files, options),
                Err(error) => {
                    plan.errors.push(error);
                    plan.unreadable.push(input.path.clone());
                }
            }
        }
        for project in inputs.projects() {
            let own = css_modules.iter().copied().filter(|input| Arc::ptr_eq(&input.project, project));
            plan.add_importers(&own.collect::<Vec<_>>(), inputs, files);
        }
        for unit in &mut plan.units {
            unit.sampled_uses.clone_from(&inputs.sampled_uses);
        }
        plan
    }

    pub(super) fn add_running(&mut self, RunningPages { project, pages }: RunningPages) {
        for page in pages {
            let top_level = page.running.iter().filter(|state| state.frame.is_empty());
            self.running_urls.extend(top_level.map(|state| state.url.clone()));
            self.units.push(WorkUnit {
                project: project.clone(),
                named: FxHashSet::from_iter([page.file.source.path.clone().into()]),
                work: Work::Running(Box::new(page)),
                is_indirect: false,
                sampled_uses: None,
            });
        }
    }

    /// A CSS module is checked where it is used too. All the `modules` are of one project.
    fn add_importers(&mut self, modules: &[&Input], inputs: &Inputs, files: &Files) {
        let Some(first) = modules.first() else { return };
        let names = modules.iter().filter_map(|input| input.path.file_name()?.to_str()).collect();
        let known = inputs.files.iter().map(|input| input.path.as_path()).collect();
        for importer in load::importers_of(&first.project, &names, &known, files) {
            self.add_component(first, &importer);
        }
        if let Some(&index) = self.unit_indices.get(&UnitKey::Components(first.project.root.clone())) {
            for module in modules {
                self.units[index].add_named(module);
            }
        }
    }

    fn add(&mut self, input: &Input, file: &Arc<File>, files: &Files, options: CheckOptions) {
        if input.is_reported {
            self.reported.push(ProjectFile { file: file.clone(), project: input.project.clone() });
        }
        let language = file.source.language;
        let is_component_template =
            language == Language::Html && load::is_component_template(&input.project, file, files);
        if language.is_component() || is_component_template {
            self.add_component(input, file);
            let has_style_blocks = !file.parts().is_empty() || !file.foreign_blocks().is_empty();
            if has_style_blocks {
                self.add_styles(input, language, files, options);
            }
        } else if language.is_page() {
            self.add_pages_showing(input, file, files);
        } else {
            self.add_styles(input, language, files, options);
        }
    }

    fn add_component(&mut self, input: &Input, file: &Arc<File>) {
        let key = UnitKey::Components(input.project.root.clone());
        let unit = self.unit_for(key, input, Work::Components(Vec::new()));
        unit.add_named(input);
        if let Work::Components(wanted) = &mut unit.work {
            wanted.push(file.clone());
        }
    }

    /// A layout or an include is checked through the pages that show it.
    fn add_pages_showing(&mut self, input: &Input, file: &File, files: &Files) {
        let pages = if file.may_be_included() {
            let templates = load::templates(&input.project, files);
            templates.site.pages_showing(&input.path).iter().map(|page| page.to_path_buf()).collect()
        } else {
            vec![input.path.clone()]
        };
        for page in pages {
            self.add_to_unit_of(vec![page], input, files, |mut read| read.pop().map(Work::Page));
        }
    }

    /// A partial is checked through the entries that load it, and a stylesheet through the bundles that list it.
    fn add_styles(&mut self, input: &Input, language: Language, files: &Files, options: CheckOptions) {
        let entries = if language.is_preprocessed() {
            load::importers(&input.project, files).entries_of(&input.path)
        } else {
            vec![input.path.clone()]
        };
        for entry in entries {
            if options.together && input.is_reported {
                self.add_to_joint_cascade(&entry, input, files);
                continue;
            }
            let bundles = input.project.settings.bundles.iter().filter(|bundle| bundle.contains(&entry));
            let mut cascades: Vec<_> = bundles.cloned().collect();
            if cascades.is_empty() {
                let theme = theme_sheets_before(&load::Modules { project: &input.project, files }, &entry);
                cascades.push(theme.iter().map(|path| path.to_path_buf()).chain([entry]).collect());
            }
            for paths in cascades {
                self.add_to_unit_of(paths, input, files, |read| Some(Work::Sheets(read)));
            }
        }
    }

    /// Has an input checked through the unit of these paths. For a new unit, `work` is given the files that were read.
    fn add_to_unit_of(
        &mut self,
        paths: Vec<PathBuf>,
        input: &Input,
        files: &Files,
        work: fn(Vec<Arc<File>>) -> Option<Work>,
    ) {
        let key = UnitKey::Files(paths.clone());
        let unit = if let Some(&index) = self.unit_indices.get(&key) {
            &mut self.units[index]
        } else {
            let Some(work) = work(self.read_all(&paths, files)) else { return };
            self.unit_for(key, input, work)
        };
        unit.add_named(input);
        if input.is_reported && paths.contains(&input.path) {
            unit.is_indirect = false;
        }
    }

    fn read_all(&mut self, paths: &[PathBuf], files: &Files) -> Vec<Arc<File>> {
        let mut read = Vec::new();
        // A bundle's file that does not exist is reported at its place in the settings.
        for path in paths.iter().filter(|path| files.exists(path)) {
            match files.get(path) {
                Ok(file) => read.push(file),
                Err(error) => self.errors.push(error),
            }
        }
        read
    }

    fn add_to_joint_cascade(&mut self, entry: &Path, input: &Input, files: &Files) {
        let unit = self.unit_for(UnitKey::Together, input, Work::Sheets(Vec::new()));
        unit.add_named(input);
        unit.is_indirect = false;
        // The entry has been read before: it is the input, or was found to import it.
        let (Work::Sheets(joint), Ok(file)) = (&mut unit.work, files.get(entry)) else { return };
        // An entry loads once for all its partials, and again at its own turn if it is named too.
        let is_loaded = joint.iter().any(|known| known.source.id == file.source.id);
        if entry == input.path || !is_loaded {
            joint.push(file);
        }
    }

    /// The unit with this key. If there is none yet, it starts with `work`, in the input's project.
    fn unit_for(&mut self, key: UnitKey, input: &Input, work: Work) -> &mut WorkUnit {
        let index = *self.unit_indices.entry(key).or_insert(self.units.len());
        if index == self.units.len() {
            let project = input.project.clone();
            self.units.push(WorkUnit {
                project,
                work,
                named: FxHashSet::default(),
                is_indirect: true,
                sampled_uses: None,
            });
        }
        &mut self.units[index]
    }
}

/// A stylesheet that declares no encoding has that of the page which links it. That is settled before any is parsed.
fn apply_page_encodings(ordered: &[&Input], inputs: &Inputs, files: &Files) {
    // The caller reports the files that cannot be read.
    let needs_encoding = each(ordered, |input| files.get(&input.path).is_ok_and(|file| file.may_need_page_encoding()));
    if !needs_encoding.contains(&true) {
        return;
    }
    let paths: Vec<_> = ordered.iter().map(|input| input.path.clone()).collect();
    for project in inputs.projects() {
        load::apply_page_encodings(project, &paths, files);
    }
}

/// No user sees the markup of a test, so it is checked only if the file itself is named. A hook names every file, and
/// must not find more than the whole check that its baseline came from.
fn is_skipped_test(input: &Input, inputs: &Inputs, options: CheckOptions) -> bool {
    if !Language::of(&input.path).is_some_and(Language::is_component) || !load::is_test(&input.project, &input.path) {
        return false;
    }
    options.dependents || !input.is_named || inputs.folders.iter().any(|folder| input.path.starts_with(folder))
}
