//! Which stylesheets a page has.
//!
//! Global ones come from the import graph. CSS modules and scoped blocks can reach only the markup that names them, so
//! they are listed only for the files whose markup is shown.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::addresses::names_stylesheet;
use super::global_styles::loads_global_sheet;
use super::linked::App;
use super::model::{AppFileId, AppShell, Root, Target};
use super::package_styles::sheets_of_package;
use crate::compile::{Compiler, Scoping};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lowered::RequestKind;
use crate::markup::fragment::Styles;
use crate::source::is_css_module;
use crate::tree::Scope;

/// One step of the depth-first walk that lists global stylesheets in the order in which they load.
enum Step {
    /// Go through a file's requests, then the components that it uses without an import, then its own blocks.
    Enter(AppFileId),
    /// List the stylesheet that a request of a file loads.
    Stylesheet(AppFileId, RequestId),
    /// List a file's own `<style>` blocks.
    OwnBlocks(AppFileId),
}

/// Global stylesheets in the order in which they load, with what has been gone through to find them.
#[derive(Clone, Default)]
pub(crate) struct GlobalStyles {
    pub list: Vec<Styles>,
    entered: FxHashSet<AppFileId>,
    listed: FxHashSet<Arc<Path>>,
}

impl App<'_> {
    /// The stylesheet of a request that leads to no file.
    pub(crate) fn missing_stylesheet(&self, file: AppFileId, request: RequestId) -> Styles {
        let request = &self.files[file].lowered().requests[request];
        Styles::Missing(request.specifier.clone(), self.files.place(file, request.at))
    }

    /// The stylesheets of every page of an application. `linked` are those that its document links.
    pub(crate) fn shell_styles(&self, shell: &AppShell, linked: Vec<Styles>) -> GlobalStyles {
        let mut styles = GlobalStyles { list: linked, ..GlobalStyles::default() };
        if let Some(document) = shell.document.map(|document| &self.files[document])
            && document.lowered().has_styles
        {
            styles.list.push(Styles::File(document.path.clone()));
        }
        styles.list.extend(shell.sheets.iter().cloned().map(Styles::File));
        for &entry in shell.entries.iter().chain(&shell.root_layouts) {
            self.add_package_styles(entry, &mut styles);
        }
        let mut starts = shell.entries.clone();
        shell.file_routes.iter().for_each(|route| route.list_files(&mut starts));
        self.add_imported_styles(&starts, &mut styles);
        styles
    }

    /// Whether a file has styles that reach beyond its own elements, or leads to one that has.
    pub(crate) fn brings_global_styles(&self, file: AppFileId) -> bool {
        self.leading_to_global_styles.contains(&file)
    }

    /// The stylesheets of a root, if it has more than those of its shell.
    pub(crate) fn root_styles(&self, root: &Root, of_shell: &GlobalStyles) -> Option<GlobalStyles> {
        let mut starts = Vec::new();
        if let Some(shell) = root.shell
            && root.is_alone()
        {
            starts.extend_from_slice(&self.found.shells[shell].root_layouts);
        }
        starts.extend_from_slice(root.kind.layouts());
        starts.push(root.file);
        starts.retain(|file| self.leading_to_global_styles.contains(file) && !of_shell.entered.contains(file));
        if starts.is_empty() {
            return None;
        }
        let mut styles = of_shell.clone();
        self.add_imported_styles(&starts, &mut styles);
        Some(styles)
    }

    /// Only the entries' packages are looked into, as it is there that an application imports a theme.
    fn add_package_styles(&self, entry: AppFileId, styles: &mut GlobalStyles) {
        let file = &self.files[entry];
        for (id, request) in file.lowered().requests.entries() {
            if request.kind == RequestKind::Code && matches!(self.files.target(entry, id), Target::External) {
                let sheets = sheets_of_package(self.files.library, &request.specifier, &file.path);
                styles
                    .list
                    .extend(sheets.into_iter().filter(|path| styles.listed.insert(path.clone())).map(Styles::File));
            }
        }
    }

    fn add_imported_styles(&self, starts: &[AppFileId], styles: &mut GlobalStyles) {
        let mut pending: Vec<Step> = starts.iter().rev().copied().map(Step::Enter).collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Enter(file) => {
                    if self.leading_to_global_styles.contains(&file) && styles.entered.insert(file) {
                        self.push_steps(file, &mut pending);
                    }
                }
                Step::Stylesheet(file, request) => match self.files.target(file, request) {
                    Target::Stylesheet(path) => {
                        if styles.listed.insert(path.clone()) {
                            styles.list.push(Styles::File(path.clone()));
                        }
                    }
                    _ => styles.list.push(self.missing_stylesheet(file, request)),
                },
                Step::OwnBlocks(file) => styles.list.push(Styles::File(self.files[file].path.clone())),
            }
        }
    }

    /// Pushes the steps for one file. `pending` is a stack, so the last step goes first.
    fn push_steps(&self, file: AppFileId, pending: &mut Vec<Step>) {
        let lowered = self.files[file].lowered();
        if lowered.has_global_styles {
            pending.push(Step::OwnBlocks(file));
        }
        pending.extend(self.registered_files(file).into_iter().rev().map(Step::Enter));
        for request in lowered.requests.ids().rev() {
            if loads_global_sheet(&self.files, file, request) {
                pending.push(Step::Stylesheet(file, request));
            } else if lowered.requests[request].kind == RequestKind::Code
                && let Some(imported) = self.files.target(file, request).file()
            {
                pending.push(Step::Enter(imported));
            }
        }
    }

    /// The files of the components that a file uses without an import. Sorted.
    fn registered_files(&self, file: AppFileId) -> Vec<AppFileId> {
        let components = self.registered_tags(file).into_iter().flat_map(|tags| tags.values());
        let mut files: Vec<_> = components.map(|component| component.file).collect();
        files.sort_unstable();
        files
    }

    /// The stylesheets that only a wanted component can use, whether or not it shows any text.
    pub(crate) fn scoped_sheets_of_wanted(&self) -> Vec<&Path> {
        let mut paths = Vec::new();
        for &file in &self.wanted {
            let lowered = self.files[file].lowered();
            for (id, _) in lowered.requests.entries().filter(|(_, request)| request.kind == RequestKind::ScopedStyles) {
                if let Target::Stylesheet(path) = self.files.target(file, id)
                    && !self.files[file].text().contains("ViewEncapsulation.None")
                {
                    paths.push(&**path);
                }
            }
        }
        paths
    }

    /// The CSS modules and the scoped blocks of one file.
    pub(crate) fn local_styles_of(&self, file: AppFileId) -> Vec<Styles> {
        let lowered = self.files[file].lowered();
        let mut styles = Vec::new();
        for (id, request) in lowered.requests.entries().filter(|(_, request)| names_stylesheet(&request.specifier)) {
            let Target::Stylesheet(path) = self.files.target(file, id) else { continue };
            if is_css_module(path) {
                styles.push(Styles::File(path.clone()));
            } else if request.kind == RequestKind::ScopedStyles && lowered.is_scoped {
                let scope = Scope::of_file(&self.files[file].path);
                styles.push(Styles::ScopedFile(path.clone(), Scoping::Marked(Compiler::Vue, scope)));
            }
        }
        if lowered.has_styles && !lowered.has_global_styles {
            styles.push(Styles::File(self.files[file].path.clone()));
        }
        styles
    }

    /// The local styles of some files, in the order in which a bundler runs the files: each after those that it uses.
    pub(crate) fn local_styles(&self, paths: &[Arc<Path>]) -> Vec<Styles> {
        let needed: Vec<_> = paths.iter().filter_map(|path| self.files.id_of(path)).collect();
        let is_needed: FxHashSet<_> = needed.iter().copied().collect();
        let mut pending: Vec<Step> = needed.into_iter().rev().map(Step::Enter).collect();
        let mut entered = FxHashSet::default();
        let mut styles = Vec::new();
        while let Some(step) = pending.pop() {
            match step {
                Step::Enter(file) if entered.insert(file) => {
                    pending.push(Step::OwnBlocks(file));
                    pending.extend(self.registered_files(file).into_iter().rev().map(Step::Enter));
                    pending.extend(self.files[file].resolved_imports().rev().map(Step::Enter));
                }
                Step::OwnBlocks(file) if is_needed.contains(&file) => styles.extend(self.local_styles_of(file)),
                _ => {}
            }
        }
        styles
    }
}
