//! Every place in a project that may set a custom property, in any kind of source.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::definitions::{Applies, Definition, DefinitionKind, Definitions, collect};
use super::mentions::Mention;
use super::scan::{MentionSyntax, Scan, definition_of};
use crate::load::compilers::{css_if_it_compiles, preprocess};
use crate::load::context::LoadContext;
use crate::load::entries::Importers;
use crate::project::{Cached, File, Project};
use crate::source::{Format, Language, is_in_node_modules, is_other_template};
use crate::syntax::Name;

/// The definitions of a project's files, and of the packages' stylesheets that those load.
#[derive(Default)]
pub(super) struct DefinitionIndex {
    definitions: Definitions,
    /// Sass and Less are compiled only once a name is asked for that they may set, as Less is project code.
    uncompiled: Vec<Uncompiled>,
    /// Unlike a project's own, these include the files of packages and the excluded ones.
    importers: Importers,
}

/// The mentions in a file's Sass or Less.
struct Uncompiled {
    file: Arc<File>,
    mentions: Vec<Mention>,
}

pub(super) fn definition_index(context: LoadContext<'_>) -> Arc<DefinitionIndex> {
    context.project.derived::<Cached<DefinitionIndex>>().get(|| DefinitionIndex::new(context))
}

/// The files in and around a project that may set a property. The stylesheets that they load are found later.
fn files_to_scan(project: &Project) -> Vec<PathBuf> {
    let neighborhood = project.neighborhood();
    let may_set_properties =
        |path: &&PathBuf| matches!(Format::of(path), Some(Format::Json | Format::Markdown)) || is_other_template(path);
    let mut paths: Vec<_> = neighborhood.files.iter().map(|(path, _)| path.clone()).collect();
    paths.extend(neighborhood.other_files.iter().filter(may_set_properties).cloned());
    paths.extend(project.members().iter().map(|(path, _)| path.clone()));
    paths
}

/// `None` for a file that cannot be read, which sets nothing in a browser either, and for one that was built from others.
fn scan_file(context: LoadContext<'_>, path: &Path) -> Option<(Arc<File>, Scan)> {
    let file = context.files.get_for_search(path)?;
    if is_made_from_project(&file, context.project) {
        return None;
    }
    let scan = Scan::new(context, &file);
    Some((file, scan))
}

impl DefinitionIndex {
    fn new(context: LoadContext<'_>) -> Self {
        let mut index = Self::default();
        let mut seen = FxHashSet::default();
        let mut conditional = FxHashSet::default();
        let mut pending = files_to_scan(context.project);
        while !pending.is_empty() {
            pending.retain(|path| !is_build_destination(context.project, path) && seen.insert(path.clone()));
            let scans: Vec<_> =
                pending.par_iter().with_min_len(8).filter_map(|path| scan_file(context, path)).collect();
            pending.clear();
            for (file, scan) in scans {
                for sheet in scan.loads {
                    if sheet.is_by_preprocessor {
                        index.importers.add(sheet.path.clone(), file.source.path.clone());
                    }
                    if sheet.is_conditional {
                        conditional.insert(sheet.path.clone());
                    }
                    if Language::of(&sheet.path).is_some_and(Language::is_stylesheet) {
                        pending.push(sheet.path);
                    }
                }
                for (name, definitions) in scan.definitions {
                    index.definitions.entry(name).or_default().extend(definitions);
                }
                if !scan.uncompiled.is_empty() {
                    index.uncompiled.push(Uncompiled { file, mentions: scan.uncompiled });
                }
            }
        }
        // Only now is it known which stylesheets are loaded under a media query.
        for definition in index.definitions.values_mut().flatten() {
            if definition.kind == DefinitionKind::Root && conditional.contains(&definition.source.path) {
                definition.kind = DefinitionKind::Partial;
            }
        }
        index
    }

    /// The places that may set a property.
    pub(super) fn definitions(&self, context: LoadContext<'_>, name: &Name) -> Vec<Definition> {
        let mut found = self.definitions.get(name).cloned().unwrap_or_default();
        let mut searched = FxHashSet::default();
        for Uncompiled { file, mentions } in &self.uncompiled {
            let naming: Vec<_> = mentions.iter().filter(|mention| mention.may_name(file.source.text(), name)).collect();
            if naming.is_empty() {
                continue;
            }
            let entries = self.importers.entries_of(&file.source.path);
            let Some(sheets) = compile_all(context, &entries) else {
                // Without the compiler's word, each mention counts as it is written.
                found.extend(naming.into_iter().map(|mention| definition_of(file, mention, MentionSyntax::Stylesheet)));
                continue;
            };
            for css in sheets.into_iter().filter(|css| searched.insert(css.source.id)) {
                let mut definitions = Definitions::default();
                collect(&css, Applies::Always, &mut definitions);
                found.extend(definitions.remove(name).unwrap_or_default());
            }
        }
        found
    }
}

/// The CSS of some Sass or Less files, or of components' blocks in those languages. `None` unless all compile.
fn compile_all(context: LoadContext<'_>, paths: &[PathBuf]) -> Option<Vec<Arc<File>>> {
    let mut sheets = Vec::new();
    for path in paths {
        let file = context.files.get_for_search(path)?;
        if file.source.language.is_preprocessed() && file.source.language != Language::Tokens {
            sheets.push(css_if_it_compiles(context, &file)?);
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            sheets.push(preprocess(context, &file, Some(block)).css.as_ref().ok()?.clone());
        }
    }
    Some(sheets)
}

/// Whether a file is our own HTML report, or has a source map that leads to other files of the project.
fn is_made_from_project(file: &File, project: &Project) -> bool {
    let is_own_source =
        |path: &PathBuf| *path != file.source.path && !is_in_node_modules(path) && project.system.is_file(path);
    file.is_own_report()
        || file.input_map(project).is_some_and(|map| map.sources.iter().any(|(path, _)| is_own_source(path)))
}

/// Whether a path is where this run of `build` writes.
fn is_build_destination(project: &Project, path: &Path) -> bool {
    project.settings.excludes.output.as_ref().is_some_and(|output| path.starts_with(output))
}

/// The folder around a file that by its name and place holds what a build has made from the project's sources.
pub(crate) fn output_folder_of<'p>(project: &Project, path: &'p Path) -> Option<&'p Path> {
    const OUTPUT_FOLDERS: [&str; 4] = ["_site", "build", "dist", "out"];
    let is_output_type = matches!(Language::of(path), Some(Language::Css | Language::Html | Language::Script));
    if !is_output_type || is_in_node_modules(path) || project.is_in_vendor_folder(path) {
        return None;
    }
    let is_package = |folder: &Path| {
        project.boundaries().iter().any(|root| root == folder) || project.system.is_file(&folder.join("package.json"))
    };
    project.folders_up_from(path.parent()?).find(|folder| {
        OUTPUT_FOLDERS.iter().any(|name| folder.ends_with(name)) && folder.parent().is_some_and(is_package)
    })
}
