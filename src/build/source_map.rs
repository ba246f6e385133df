//! Writes source maps that lead back through our edits, through a compiler, and through the map that an input came with.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use oxc_sourcemap::{SourceMap, SourceMapParts};
use rustc_hash::FxHashMap;

use super::shifts::Shifts;
use crate::project::{File, Project};
use crate::source::{Edit, Language, Mapping, Place, Source, Unit, file_url, relative_path, url_path};
use crate::syntax::Node;

/// Collects the mappings of one built stylesheet.
pub(super) struct MapWriter<'a> {
    /// The built CSS, for its lines and columns.
    generated: Source,
    /// The folder of the map, which the URLs of its sources count from.
    folder: &'a Path,
    project: &'a Project,
    mappings: Vec<Mapping>,
    /// The map so far, without its mappings.
    parts: SourceMapParts<'static>,
    source_ids: FxHashMap<PathBuf, u32>,
}

impl<'a> MapWriter<'a> {
    pub(super) fn new(generated: String, folder: &'a Path, project: &'a Project) -> Self {
        Self {
            generated: Source::from_text(PathBuf::new(), Language::Css, generated),
            folder,
            project,
            mappings: Vec::new(),
            parts: SourceMapParts::default(),
            source_ids: FxHashMap::default(),
        }
    }

    /// Maps an offset in the built CSS to one in `file`. Calls must follow the order of the built CSS.
    pub(super) fn add(&mut self, generated_offset: usize, file: &File, offset: usize) {
        let (line, column) = self.generated.position(generated_offset, Unit::Utf16);
        let mapping = |source_id, source_line: usize, source_column: usize| {
            Mapping::new(line as u32, column as u32, source_line as u32, source_column as u32, Some(source_id), None)
        };
        // If `file` is a compiler's CSS, this leads into the Sass or Less.
        let Place { source, span } = Place::new(&file.source, file.source.span(offset..offset));
        let offset = span.start as usize;

        let mapping = match file.input_map_with_texts(self.project) {
            None => {
                let (source_line, source_column) = source.position(offset, Unit::Utf16);
                mapping(self.source_id(&source.path, Some(source.text())), source_line, source_column)
            }
            Some(input_map) => match input_map.lookup(&source, offset) {
                Some(position) => {
                    let (path, text) = &input_map.sources[position.source];
                    mapping(self.source_id(path, text.as_deref()), position.line, position.column)
                }
                None => Mapping::unmapped(line as u32, column as u32),
            },
        };
        self.mappings.push(mapping);
    }

    /// The index of a source in the map, to which it is added if it is new.
    fn source_id(&mut self, path: &Path, text: Option<&str>) -> u32 {
        if let Some(&id) = self.source_ids.get(path) {
            return id;
        }
        let id = self.parts.sources.len() as u32;
        self.parts.sources.push(Some(source_url(self.folder, path).into()));
        self.parts.source_contents.push(text.map(|text| Cow::Owned(text.to_owned())));
        self.source_ids.insert(path.to_owned(), id);
        id
    }

    /// The map as JSON.
    pub(super) fn finish(self) -> String {
        SourceMap::from_parts(SourceMapParts { tokens: self.mappings.into(), ..self.parts }).to_json_string()
    }
}

/// The URL of a source, as seen from the map's folder.
fn source_url(folder: &Path, path: &Path) -> String {
    if !path.is_absolute() {
        // An input's map gave it as a URL.
        return path.to_string_lossy().into_owned();
    }
    let relative = relative_path(folder, path);
    let is_on_other_drive = Path::new(&relative).is_absolute();
    if is_on_other_drive { file_url(path) } else { url_path(&relative) }
}

/// The map from the edited text back to `file`, with a mapping at each rule, declaration, value and edit.
pub(super) fn map_of_edits(file: &File, edits: &[Edit], folder: &Path, project: &Project) -> String {
    let mut offsets: Vec<_> = edits.iter().flat_map(|edit| [edit.range.start, edit.range.end]).collect();
    for part in file.parts() {
        collect_starts(&part.tree.nodes, &mut offsets);
    }
    offsets.sort_unstable();
    offsets.dedup();

    let shifts = Shifts::new(edits);
    let mut writer = MapWriter::new(file.source.edited_text(edits), folder, project);
    for offset in offsets {
        writer.add(shifts.to_edited(offset), file, offset);
    }
    writer.finish()
}

fn collect_starts(nodes: &[Node], offsets: &mut Vec<usize>) {
    for node in nodes {
        match node {
            Node::Declaration(declaration) => {
                offsets.push(declaration.name.start as usize);
                offsets.push(declaration.value.start as usize);
            }
            Node::Rule(rule) => {
                offsets.push(rule.span.start as usize);
                collect_starts(rule.children(), offsets);
            }
        }
    }
}
