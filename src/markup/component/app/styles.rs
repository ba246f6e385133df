//! Which stylesheets a rendering has.
//!
//! Global ones come from the import graph. CSS modules and scoped blocks can reach only the markup that names them, so
//! they are listed only for the files that a rendering needed.

use rustc_hash::FxHashSet;

use super::load::names_stylesheet;
use super::model::{App, AppFile, AppFileId, Root, Target};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lowered::RequestKind;
use crate::markup::rendering::Styles;
use crate::source::is_css_module;

/// One step of the depth-first walk that lists global stylesheets in the order in which they load.
enum Step {
    /// Go through a file's requests, then the components that it uses without an import, then its own blocks.
    Enter(AppFileId),
    /// List the stylesheet that a request of a file loads.
    Stylesheet(AppFileId, RequestId),
    /// List a file's own `<style>` blocks.
    OwnBlocks(AppFileId),
}

impl AppFile {
    fn loads_global_sheet(&self, id: RequestId) -> bool {
        let request = &self.lowered().requests[id];
        if request.kind != RequestKind::Code {
            return false;
        }
        match &self.targets[id] {
            Target::Stylesheet(path) => !is_css_module(path),
            // With a query such as `?url`, it is only named.
            Target::External => names_stylesheet(&request.specifier) && !request.specifier.contains('?'),
            Target::File(_) | Target::Unreadable(_) => false,
        }
    }
}

impl App {
    /// Sets each file's `leads_to_global_styles`.
    pub(super) fn mark_global_styles(&mut self) {
        let leads = self.leading_to(|file| {
            file.lowered().has_global_styles || file.targets.ids().any(|request| file.loads_global_sheet(request))
        });
        for file in self.files.ids() {
            self.files[file].leads_to_global_styles = leads[file];
        }
    }

    /// The stylesheet of a request that leads to no file.
    pub(crate) fn missing_stylesheet(&self, file: AppFileId, request: RequestId) -> Styles {
        let request = &self.files[file].lowered().requests[request];
        Styles::Missing(request.specifier.clone(), self.place(file, request.at))
    }

    /// The stylesheets that apply to every rendering of a root, in the order in which they load.
    pub(crate) fn global_styles(&self, root: &Root) -> Vec<Styles> {
        let mut styles = Vec::new();
        let mut starts = Vec::new();
        if let Some(shell) = root.shell.map(|shell| &self.shells[shell]) {
            if let Some(document) = shell.document.map(|document| &self.files[document])
                && document.lowered().has_styles
            {
                styles.push(Styles::File(document.path.clone()));
            }
            styles.extend(shell.sheets.iter().cloned().map(Styles::File));
            starts.extend_from_slice(&shell.entries);
            if root.is_alone() {
                starts.extend_from_slice(&shell.root_layouts);
            }
        }
        starts.extend_from_slice(root.kind.layouts());
        starts.push(root.file);
        self.add_imported_styles(&starts, &mut styles);
        styles
    }

    fn add_imported_styles(&self, starts: &[AppFileId], styles: &mut Vec<Styles>) {
        let mut entered = FxHashSet::default();
        let mut listed = FxHashSet::default();
        let mut pending: Vec<Step> = starts.iter().rev().copied().map(Step::Enter).collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Enter(file) => {
                    if self.files[file].leads_to_global_styles && entered.insert(file) {
                        self.push_steps(file, &mut pending);
                    }
                }
                Step::Stylesheet(file, request) => match &self.files[file].targets[request] {
                    Target::Stylesheet(path) => {
                        if listed.insert(path) {
                            styles.push(Styles::File(path.clone()));
                        }
                    }
                    _ => styles.push(self.missing_stylesheet(file, request)),
                },
                Step::OwnBlocks(file) => styles.push(Styles::File(self.files[file].path.clone())),
            }
        }
    }

    /// Pushes the steps for one file. `pending` is a stack, so the last step goes first.
    fn push_steps(&self, id: AppFileId, pending: &mut Vec<Step>) {
        let file = &self.files[id];
        let lowered = file.lowered();
        if lowered.has_global_styles {
            pending.push(Step::OwnBlocks(id));
        }
        pending.extend(file.registered_tags.values().map(|component| Step::Enter(component.file)));
        for request in file.targets.ids().rev() {
            if file.loads_global_sheet(request) {
                pending.push(Step::Stylesheet(id, request));
            } else if lowered.requests[request].kind == RequestKind::Code
                && let Some(imported) = file.targets[request].file()
            {
                pending.push(Step::Enter(imported));
            }
        }
    }

    /// The CSS modules and the scoped blocks of the files that a rendering needed.
    pub(crate) fn local_styles(&self, mut needed: Vec<AppFileId>) -> Vec<Styles> {
        needed.sort_by_key(|&file| self.files[file].position);
        let mut styles = Vec::new();
        let mut listed = FxHashSet::default();
        for file in needed.into_iter().map(|file| &self.files[file]) {
            for target in file.targets.iter() {
                if let Target::Stylesheet(path) = target
                    && is_css_module(path)
                    && listed.insert(path)
                {
                    styles.push(Styles::File(path.clone()));
                }
            }
            let lowered = file.lowered();
            if lowered.has_styles && !lowered.has_global_styles {
                styles.push(Styles::File(file.path.clone()));
            }
        }
        styles
    }
}
