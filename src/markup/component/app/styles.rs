//! Which stylesheets a rendering has.
//!
//! Global ones come from the import graph. CSS modules and scoped blocks can reach only the markup that names them, so
//! they are listed only for the files that a rendering needed.

use rustc_hash::FxHashSet;

use super::graph::is_sheet;
use super::{App, File, Link, Root, Start};
use crate::markup::component::ir::Need;
use crate::markup::rendering::Styles;
use crate::source::is_css_module;

impl File {
    /// The requests that load a global stylesheet.
    fn loads_global_sheet(&self, request: usize) -> bool {
        let written = &self.module.body().requests[request];
        written.need == Need::Code
            && match &self.links[request] {
                Link::Sheet(path) => !is_css_module(path),
                Link::Elsewhere => is_sheet(&written.specifier) && !written.specifier.contains('?'),
                Link::File(_) | Link::Unreadable(_) => false,
            }
    }
}

impl App {
    pub(super) fn spread_global_styles(&mut self) {
        let has_own = |file: &File| {
            file.module.body().has_global_styles
                || (0..file.links.len()).any(|request| file.loads_global_sheet(request))
        };
        let mut pending: Vec<usize> = (0..self.files.len()).filter(|&file| has_own(&self.files[file])).collect();
        while let Some(file) = pending.pop() {
            if !std::mem::replace(&mut self.files[file].leads_to_global_styles, true) {
                pending.extend_from_slice(&self.files[file].users);
            }
        }
    }

    pub(crate) fn missing(&self, file: usize, request: usize) -> Styles {
        let request = &self.files[file].module.body().requests[request];
        Styles::Missing(request.specifier.clone(), self.place(file, request.at))
    }

    pub(super) fn global_styles(&self, root: &Root) -> Vec<Styles> {
        let (mut styles, mut starts) = (Vec::new(), Vec::new());
        if let Some(setting) = root.setting.map(|setting| &self.settings[setting]) {
            let shell = setting.shell.map(|shell| &self.files[shell]).filter(|shell| shell.module.body().has_styles);
            styles.extend(shell.map(|shell| Styles::File(shell.path.clone())));
            styles.extend(setting.sheets.iter().cloned().map(Styles::File));
            starts.extend_from_slice(&setting.entries);
            starts.extend(setting.frame.iter().filter(|_| matches!(root.start, Start::Alone(_))));
        }
        if let Start::Page(layouts) = &root.start {
            starts.extend_from_slice(layouts);
        }
        starts.push(root.file);
        // For each file: its requests in order, the tags that it uses, and then its own blocks.
        let (mut seen, mut listed) = (FxHashSet::default(), FxHashSet::default());
        let mut pending: Vec<(usize, usize)> = starts.into_iter().rev().map(|start| (start, 0)).collect();
        while let Some((index, request)) = pending.pop() {
            let file = &self.files[index];
            if request == 0 && (!file.leads_to_global_styles || !seen.insert(index)) {
                continue;
            }
            if request <= file.links.len() {
                pending.push((index, request + 1));
            }
            match file.links.get(request) {
                Some(Link::File(other)) if file.module.body().requests[request].need == Need::Code => {
                    pending.push((*other, 0))
                }
                Some(Link::Sheet(path)) if file.loads_global_sheet(request) && listed.insert(path) => {
                    styles.push(Styles::File(path.clone()));
                }
                Some(Link::Elsewhere) if file.loads_global_sheet(request) => styles.push(self.missing(index, request)),
                None if request == file.links.len() => pending.extend(file.tags.values().map(|used| (used.file, 0))),
                None if file.module.body().has_global_styles => styles.push(Styles::File(file.path.clone())),
                _ => {}
            }
        }
        styles
    }

    pub(crate) fn local_styles(&self, mut needed: Vec<usize>) -> Vec<Styles> {
        needed.sort_by_key(|&file| self.files[file].rank);
        let (mut styles, mut listed) = (Vec::new(), FxHashSet::default());
        for file in needed.into_iter().map(|file| &self.files[file]) {
            for link in &file.links {
                if let Link::Sheet(path) = link
                    && is_css_module(path)
                    && listed.insert(path)
                {
                    styles.push(Styles::File(path.clone()));
                }
            }
            let body = file.module.body();
            styles.extend((body.has_styles && !body.has_global_styles).then(|| Styles::File(file.path.clone())));
        }
        styles
    }
}
