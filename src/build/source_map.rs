//! Source maps that lead back through our edits, and through the map that an input came with.

use std::path::{Path, PathBuf};

use parcel_sourcemap::{OriginalLocation, SourceMap};
use rustc_hash::FxHashMap;

use crate::project::{File, Project};
use crate::source::{Edit, Language, Place, Source, Unit, file_url, relative_path, url_path};
use crate::syntax::Node;

/// Converts offsets between a text and its edited form.
pub(crate) struct Shifts {
    /// Each edit's start and end, in the original and then in the edited text.
    edits: Vec<[[usize; 2]; 2]>,
}

impl Shifts {
    pub(crate) fn new(edits: &[Edit]) -> Self {
        let mut ends = [0, 0];
        let place = |edit: &Edit| {
            let start = ends[1] + edit.range.start - ends[0];
            ends = [edit.range.end, start + edit.text.len()];
            [[edit.range.start, edit.range.end], [start, ends[1]]]
        };
        Self { edits: edits.iter().map(place).collect() }
    }

    fn convert(&self, offset: usize, from: usize, to: usize) -> usize {
        match self.edits[..self.edits.partition_point(|edit| edit[from][0] <= offset)].last() {
            Some(edit) if offset < edit[from][1] => edit[to][0],
            Some(edit) => edit[to][1] + offset - edit[from][1],
            None => offset,
        }
    }

    pub(crate) fn to_edited(&self, offset: usize) -> usize {
        self.convert(offset, 0, 1)
    }

    /// An offset inside a replacement goes to the start of what was replaced.
    pub(crate) fn to_original(&self, offset: usize) -> usize {
        self.convert(offset, 1, 0)
    }
}

/// The URL of a source, as seen from the map's folder.
fn source_url(folder: &Path, path: &Path) -> String {
    if !path.is_absolute() {
        // An input's map gave it as a URL.
        return path.to_string_lossy().into_owned();
    }
    let way = relative_path(folder, path);
    if Path::new(&way).is_absolute() { file_url(path) } else { url_path(&way) }
}

pub(super) struct MapWriter<'a> {
    folder: &'a Path,
    project: &'a Project,
    map: SourceMap,
    sources: Vec<(String, Option<String>)>,
    indices: FxHashMap<PathBuf, u32>,
}

impl<'a> MapWriter<'a> {
    pub(super) fn new(folder: &'a Path, project: &'a Project) -> Self {
        Self { folder, project, map: SourceMap::new("/"), sources: Vec::new(), indices: FxHashMap::default() }
    }

    /// Maps a generated line and column to an offset in `file`.
    pub(super) fn add(&mut self, (line, column): (usize, usize), file: &File, offset: usize) {
        let Place { source, span } = &Place::new(&file.source, file.source.span(offset..offset));
        let offset = span.start as usize;
        let (path, text, original) = match file.input_map_with_texts(self.project) {
            Some(input) => {
                let Some([index, line, column]) = input.lookup(source, offset) else {
                    return self.map.add_mapping(line as u32, column as u32, None);
                };
                let (path, text) = &input.sources[index as usize];
                (path, text.as_deref(), (line as usize, column as usize))
            }
            None => (&source.path, Some(source.text()), source.position(offset, Unit::Utf16)),
        };
        let index = *self.indices.entry(path.clone()).or_insert_with(|| {
            self.sources.push((source_url(self.folder, path), text.map(str::to_owned)));
            self.sources.len() as u32 - 1
        });
        self.map.add_mapping(
            line as u32,
            column as u32,
            Some(OriginalLocation::new(original.0 as u32, original.1 as u32, index, None)),
        );
    }

    pub(super) fn finish(mut self) -> String {
        let mut mappings = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.map.write_vlq(&mut mappings);
        let (sources, contents): (Vec<_>, Vec<_>) = self.sources.into_iter().unzip();
        let mappings = String::from_utf8_lossy(&mappings);
        serde_json::json!({ "version": 3, "sources": sources, "sourcesContent": contents, "names": [], "mappings": mappings }).to_string()
    }
}

/// The map from the edited text back to `file`, with a mapping at each rule, declaration, value and edit.
pub(super) fn of_edits(file: &File, edits: &[Edit], folder: &Path, project: &Project) -> String {
    fn collect(nodes: &[Node], offsets: &mut Vec<usize>) {
        for node in nodes {
            match node {
                Node::Declaration(declaration) => {
                    offsets.extend([declaration.name.start as usize, declaration.value.start as usize])
                }
                Node::Rule(rule) => {
                    offsets.extend([rule.span.start as usize]);
                    collect(rule.children(), offsets);
                }
            }
        }
    }
    let mut offsets: Vec<_> = edits.iter().flat_map(|edit| [edit.range.start, edit.range.end]).collect();
    file.parts().iter().for_each(|part| collect(&part.tree.nodes, &mut offsets));
    offsets.sort_unstable();
    offsets.dedup();
    let edited = Source::from_text(PathBuf::new(), Language::Css, file.source.edited_text(edits));
    let (shifts, mut writer) = (Shifts::new(edits), MapWriter::new(folder, project));
    for offset in offsets {
        writer.add(edited.position(shifts.to_edited(offset), Unit::Utf16), file, offset);
    }
    writer.finish()
}
