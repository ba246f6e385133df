//! Every place in a project that may set a custom property, in any kind of source.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::definitions::{Definition, DefinitionKind, Definitions, collect};
use super::mentions::{Mention, mentions, outside_code};
use crate::cascade::Import;
use crate::load::compilations::{css_of, preprocessed};
use crate::load::entries::Importers;
use crate::load::references::linked_sheets;
use crate::project::{Cached, File, Files, Project};
use crate::source::{Language, Link, is_in_node_modules, is_other_template};
use crate::syntax::Name;

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    definition_index: Cached<DefinitionIndex>,
}

/// The definitions of a project's files, and of the packages' stylesheets that those load.
pub(in crate::load) struct DefinitionIndex {
    definitions: Definitions,
    /// Sass and Less are compiled only once a name is asked for that they may set, as Less is project code.
    uncompiled: Vec<Uncompiled>,
    importers: Importers,
}

/// The mentions in a file's Sass or Less.
struct Uncompiled {
    file: Arc<File>,
    mentions: Vec<Mention>,
}

/// How the mentions in a text are to be taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// `--name: value` is a declaration.
    Stylesheet,
    /// Any mention may set any value.
    Code,
    /// Only a key, `"--name":`, counts.
    Json,
}

/// What one file adds to the index.
#[derive(Default)]
struct Scan {
    definitions: Definitions,
    uncompiled: Vec<Mention>,
    loads: Vec<Load>,
}

/// A stylesheet that a file imports or links.
struct Load {
    path: PathBuf,
    is_conditional: bool,
    is_by_preprocessor: bool,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

fn definition_of(file: &File, mention: &Mention, reading: Reading) -> Definition {
    let (range, kind) = match &mention.value {
        Some(value) if reading == Reading::Stylesheet => (value.clone(), DefinitionKind::Partial),
        _ => (mention.name.clone(), DefinitionKind::Unknown),
    };
    Definition { source: file.source.clone(), span: file.source.span(range), kind }
}

impl Scan {
    fn new(file: &File, project: &Project, files: &Files) -> Self {
        let mut scan = Self::default();
        let source = &file.source;
        let whole = 0..source.text().len();
        match source.language {
            Language::Css => {}
            language if language.is_preprocessed() => scan.uncompiled = mentions(source.text(), whole),
            // A bundle holds copies of the project's stylesheets.
            Language::Script if file.module().is_none() => scan.add_mentions(file, whole, Reading::Stylesheet),
            _ if has_extension(&source.path, &["json"]) => scan.add_mentions(file, whole, Reading::Json),
            _ if has_extension(&source.path, &["md", "mdx"]) => {
                outside_code(source.text()).into_iter().for_each(|range| scan.add_mentions(file, range, Reading::Code));
            }
            Language::Unread | Language::Unknown => scan.add_mentions(file, whole, Reading::Stylesheet),
            _ => scan.add_markup(file),
        }
        // A page's own root is that of no other page.
        collect(file, source.language.is_page(), &mut scan.definitions);
        scan.add_loads(file, project, files);
        scan
    }

    fn add_mentions(&mut self, file: &File, range: Range<usize>, reading: Reading) {
        let text = file.source.text();
        for mention in mentions(text, range) {
            let is_key =
                text[mention.name.end..].strip_prefix('"').is_some_and(|rest| rest.trim_start().starts_with(':'));
            if mention.end_of_name.is_none() && (reading != Reading::Json || is_key) {
                let name = text[mention.name.clone()].into();
                self.definitions.entry(name).or_default().push(definition_of(file, &mention, reading));
            }
        }
    }

    /// A script, or markup around its style blocks.
    fn add_markup(&mut self, file: &File) {
        let mut blocks = Vec::new();
        for part in file.parts() {
            blocks.push(part.span.range());
            if part.is_templated {
                self.add_mentions(file, part.span.range(), Reading::Stylesheet);
            }
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            blocks.push(block.content.clone());
            self.uncompiled.extend(mentions(file.source.text(), block.content.clone()));
        }
        blocks.sort_by_key(|block| block.start);
        let mut start = 0;
        for block in blocks {
            self.add_mentions(file, start..block.start, Reading::Code);
            start = block.end;
        }
        self.add_mentions(file, start..file.source.text().len(), Reading::Code);
    }

    fn add_loads(&mut self, file: &File, project: &Project, files: &Files) {
        let source = &file.source;
        for import in file.parts().iter().flat_map(|part| Import::all(source.text(), &part.tree)) {
            if let Link::Local(path) = project.resolve_import(&import.url, &source.path, Language::Css, files) {
                self.loads.push(Load { path, is_conditional: import.condition.is_some(), is_by_preprocessor: false });
            }
        }
        for (url, language) in file.preprocessor_imports() {
            if let Link::Local(path) = project.resolve_import(url, &source.path, *language, files) {
                self.loads.push(Load { path, is_conditional: false, is_by_preprocessor: true });
            }
        }
        if source.language.is_page() || source.language.is_component() {
            for sheet in linked_sheets(project, file, files) {
                self.loads.push(Load {
                    path: sheet.path,
                    is_conditional: sheet.is_conditional,
                    is_by_preprocessor: false,
                });
            }
        }
    }
}

impl DefinitionIndex {
    pub(in crate::load) fn new(project: &Project, files: &Files) -> Self {
        let neighborhood = project.neighborhood();
        let is_source = |path: &&PathBuf| has_extension(path, &["json", "md"]) || is_other_template(path);
        let others = neighborhood.other_files.iter().filter(is_source);
        let mut pending: Vec<_> = neighborhood.files.iter().map(|(path, _)| path).chain(others).cloned().collect();
        pending.extend(project.members().iter().map(|(path, _)| path.clone()));

        let mut index =
            Self { definitions: Definitions::default(), uncompiled: Vec::new(), importers: Importers::default() };
        let mut seen = FxHashSet::default();
        let mut conditional = FxHashSet::default();
        while !pending.is_empty() {
            pending.retain(|path| !is_build_destination(project, path) && seen.insert(path.clone()));
            let scan = |path: PathBuf| {
                // What cannot be read sets nothing in a browser either.
                let file = files.get(&path).ok().filter(|file| !is_made_from_project(file, project))?;
                Some((Scan::new(&file, project, files), file))
            };
            let scans: Vec<_> = std::mem::take(&mut pending).into_par_iter().with_min_len(8).filter_map(scan).collect();
            for (scan, file) in scans {
                for (name, definitions) in scan.definitions {
                    index.definitions.entry(name).or_default().extend(definitions);
                }
                for load in scan.loads {
                    if load.is_by_preprocessor {
                        index.importers.add(load.path.clone(), file.source.path.clone());
                    }
                    if load.is_conditional {
                        conditional.insert(load.path.clone());
                    }
                    if Language::of(&load.path).is_some_and(Language::is_stylesheet) {
                        pending.push(load.path);
                    }
                }
                index.uncompiled.push(Uncompiled { file, mentions: scan.uncompiled });
            }
        }
        index.uncompiled.retain(|uncompiled| !uncompiled.mentions.is_empty());
        for definition in index.definitions.values_mut().flatten() {
            if definition.kind == DefinitionKind::Root && conditional.contains(&definition.source.path) {
                definition.kind = DefinitionKind::Partial;
            }
        }
        index
    }

    /// The places that may set a property.
    pub(super) fn definitions(&self, name: &Name, project: &Project, files: &Files) -> Vec<Definition> {
        let mut found = self.definitions.get(name).cloned().unwrap_or_default();
        let mut compiled = FxHashSet::default();
        for Uncompiled { file, mentions } in &self.uncompiled {
            let naming: Vec<_> = mentions.iter().filter(|mention| mention.may_name(file.source.text(), name)).collect();
            if naming.is_empty() {
                continue;
            }
            let entries = self.importers.entries_of(&file.source.path);
            let Some(sheets) = compile_all(&entries, project, files) else {
                found.extend(naming.into_iter().map(|mention| definition_of(file, mention, Reading::Stylesheet)));
                continue;
            };
            for css in sheets.into_iter().filter(|css| compiled.insert(css.source.id)) {
                let mut definitions = Definitions::default();
                collect(&css, false, &mut definitions);
                found.extend(definitions.remove(name).unwrap_or_default());
            }
        }
        found
    }
}

/// The CSS of some Sass or Less files, or of components' blocks in those languages. `None` unless all compile.
fn compile_all(paths: &[PathBuf], project: &Project, files: &Files) -> Option<Vec<Arc<File>>> {
    let mut sheets = Vec::new();
    for path in paths {
        let file = files.get(path).ok()?;
        if file.source.language.is_preprocessed() {
            sheets.push(css_of(project, &file, files)?);
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            sheets.push(preprocessed(project, &file, Some(block), files).css.clone().ok()?);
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

pub(super) fn definition_index(project: &Project, files: &Files) -> Arc<DefinitionIndex> {
    project.derived::<Cache>().definition_index.get(|| DefinitionIndex::new(project, files))
}
