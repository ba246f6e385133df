//! The other files of a project whose findings a change to some files can alter.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{File, Input, Inputs, Workspace};
use crate::cascade::Longhands;
use crate::source::Language;

/// What a set of changed files offers to others.
#[derive(Default)]
struct Offered {
    file_names: FxHashSet<String>,
    variables: FxHashSet<String>,
    page_colors: bool,
    has_styles: bool,
}

impl Offered {
    fn add(&mut self, file: &File) {
        let (path, text) = (&file.source.path, file.source.text());
        if file.source.language.is_page() {
            return;
        }
        // An import may leave out the extension and the underscore, or name only the folder.
        let stem = path.file_name().unwrap_or_default().to_string_lossy();
        let stem = stem.trim_start_matches('_').split('.').next().unwrap_or_default();
        let folder = path.parent().and_then(Path::file_name).filter(|_| stem == "index");
        self.file_names
            .extend([stem.to_owned()].into_iter().chain(folder.map(|name| name.to_string_lossy().into_owned())));
        self.has_styles |= file.source.language.is_stylesheet();
        self.page_colors |=
            file.source.language.is_preprocessed() && [":root", "body"].iter().any(|page| text.contains(page));
        for rule in file.sheets().iter().flat_map(|sheet| &sheet.page_rules) {
            self.variables
                .extend(rule.variables.iter().filter_map(|declared| declared.name.as_deref()).map(str::to_owned));
            self.page_colors |= rule.sets.meets(Longhands::PAINT | Longhands::SIZE);
        }
    }

    /// Errs on the side of yes: checking one file too many costs only time.
    fn reaches(&self, file: &File) -> bool {
        let names_one = |text: &str| {
            self.file_names.iter().any(|name| text.contains(name) || text.contains(&name.replace(' ', "%20")))
        };
        if file.source.language.is_page() {
            return self.has_styles && file.may_be_included() || names_one(file.source.text());
        }
        if file.source.language.is_component() {
            let restyles = self.has_styles || self.page_colors || !self.variables.is_empty();
            return restyles && !file.is_plain_script() || names_one(file.source.text());
        }
        let is_compiled = file.source.language.is_preprocessed() || !file.foreign_blocks().is_empty();
        let borrows = is_compiled && self.variables.iter().any(|name| file.source.text().contains(name));
        if borrows
            || (is_compiled || file.has_values() || file.source.text().contains("composes"))
                && names_one(file.source.text())
        {
            return true;
        }
        let uses_variable = |rule: &Arc<crate::cascade::StyleRule>| {
            rule.declarations
                .iter()
                .chain(&rule.variables)
                .flat_map(|declared| declared.references(&rule.source))
                .any(|name| self.variables.contains(name))
        };
        self.page_colors
            || file.sheets().iter().any(|sheet| {
                sheet.imports.iter().any(|import| names_one(&import.url)) || sheet.rules.iter().any(uses_variable)
            })
    }
}

/// `inputs`, followed by the files of their projects that depend on them; or else by `changed` and what depends on that.
pub(crate) fn with_dependents(workspace: &Workspace, inputs: &Inputs, changed: Option<&[Arc<File>]>) -> Inputs {
    let mut all = inputs.clone();
    let named: FxHashSet<_> = inputs.files.iter().map(|input| &input.path).collect();
    for first in inputs.by_project() {
        let project = &first.project;
        let others = project
            .found()
            .par_iter()
            .filter(|(path, language)| *language != Language::Unread && !named.contains(path));
        let mut unreached: Vec<_> = others.filter_map(|(path, _)| workspace.files.get(path).ok()).collect();
        let own = inputs.files.iter().filter(|input| Arc::ptr_eq(&input.project, project));
        let named_files = || own.filter_map(|input| workspace.files.get(&input.path).ok()).collect();
        let mut reached: Vec<_> = changed.map_or_else(named_files, <[_]>::to_vec);
        let as_input = |file: &Arc<File>| Input { path: file.source.path.clone(), ..first.clone() };
        let is_changed = |file: &mut Arc<File>| reached.iter().any(|own| own.source.path == file.source.path);
        all.files
            .extend(unreached.extract_if(.., |file| changed.is_some() && is_changed(file)).map(|file| as_input(&file)));
        while !reached.is_empty() && !unreached.is_empty() {
            let mut offered = Offered::default();
            reached.iter().for_each(|file| offered.add(file));
            (reached, unreached) = unreached.into_par_iter().partition(|file| offered.reaches(file));
            all.files.extend(reached.iter().map(as_input));
        }
    }
    all
}
