//! Leads from a finding in a generated file back to the file that the user edits.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Original};
use crate::project::{File, Files, Inputs, Project, Uneditable};
use crate::source::{FileId, Place, Source, Unit, display_path, is_in_node_modules};

pub(super) struct Originals<'r> {
    loaded: &'r FxHashMap<FileId, Arc<File>>,
    inputs: &'r Inputs,
    files: &'r Files,
    why_uneditable: FxHashMap<FileId, Option<Uneditable>>,
    copied_from: FxHashMap<FileId, Option<PathBuf>>,
}

impl<'r> Originals<'r> {
    pub(super) fn new(loaded: &'r FxHashMap<FileId, Arc<File>>, inputs: &'r Inputs, files: &'r Files) -> Self {
        Self { loaded, inputs, files, why_uneditable: FxHashMap::default(), copied_from: FxHashMap::default() }
    }

    pub(super) fn add_to(&mut self, finding: &mut Diagnostic) {
        finding.original = self.original_of(&finding.place);
        finding.details.original_of_fix = finding.fix.as_ref().and_then(|fix| self.original_of(&fix.place));
        if finding.details.placeless_help.is_some()
            && let Some(help) = self.help_outside_generated_file(finding)
        {
            finding.help = Some(help);
        }
    }

    /// Where a place came from, if its file has a source map, or is a build's copy of another.
    fn original_of(&mut self, place: &Place) -> Option<Original> {
        let file = self.loaded.get(&place.span.file)?;
        let project = self.inputs.project_around(place.path())?;
        let offset = place.span.start as usize;
        if let Some(map) = file.input_map(project) {
            return map.original(&place.source, offset, &*project.system);
        }
        let find = || copied_from(&place.source, project, self.files);
        let path = self.copied_from.entry(place.span.file).or_insert_with(find).clone()?;
        let (line, column) = place.source.position(offset, Unit::Character);
        Some(Original { path, line: line + 1, column: column + 1, exists: true })
    }

    /// An edit to a generated or copied file would be lost, so the help says where to make it instead.
    fn help_outside_generated_file(&mut self, finding: &Diagnostic) -> Option<String> {
        let (place, remedy) = (&finding.fix.as_ref()?.place, finding.details.remedy.as_ref()?);
        if let Some(original) = &finding.details.original_of_fix {
            return Some(format!("{remedy} at {original}"));
        }
        let why = self.why_uneditable.entry(place.span.file).or_insert_with(|| {
            let project = self.inputs.project_around(place.path())?;
            let start = project.root.as_deref().or(place.path().parent())?;
            project.why_uneditable(&place.source, start, self.files)
        });
        let advice = match (*why)? {
            Uneditable::Generated | Uneditable::Minified | Uneditable::Ignored => {
                "is generated, so make the change in its source"
            }
            Uneditable::Vendored | Uneditable::Foreign | Uneditable::OtherRepository => {
                "is not yours to edit, so override the color in your own CSS"
            }
        };
        Some(format!("{remedy}; {} {advice}", display_path(place.path())))
    }
}

/// The project's stylesheet that has the name and the text of one which Git ignores.
fn copied_from(copy: &Source, project: &Project, files: &Files) -> Option<PathBuf> {
    if !copy.language.is_stylesheet() || is_in_node_modules(&copy.path) {
        return None;
    }
    project.ignored_part(&copy.path)?;
    let members = project.members();
    let mut namesakes = members.iter().map(|(path, _)| path).filter(|path| path.file_name() == copy.path.file_name());
    let has_same_text =
        |path: &PathBuf| files.get_for_search(path).is_some_and(|file| file.source.text() == copy.text());
    namesakes.find(|path| **path != copy.path && has_same_text(path)).cloned()
}
