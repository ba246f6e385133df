//! The source map that a compiled stylesheet comes with. Source: ECMA-426, "Resolving sources".
//!
//! `oxc_sourcemap` decodes the map. This file finds it, and tells which files its sources are.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use data_url::DataUrl;
use oxc_sourcemap::SourceMap;
use serde::Deserialize;

use super::Project;
use crate::diagnostic::Original;
use crate::source::{Language, Link, Mapping, Source, System, Unit, absolute, path_of_url, percent_decode, read_text};

/// A stylesheet's source map. `Text` is `String` to keep the texts of the sources, which only `build` needs.
pub(crate) struct InputMap<Text = DiscardedText> {
    /// Each source's path, or its URL if it is no file here, and its text if the map has it.
    pub sources: Vec<(PathBuf, Option<Text>)>,
    /// Sorted by their generated place.
    mappings: Vec<Mapping>,
}

/// Stands for the text of a source without keeping it, as those texts are most of a map.
pub(crate) struct DiscardedText;

impl From<Cow<'_, str>> for DiscardedText {
    fn from(_: Cow<'_, str>) -> Self {
        Self
    }
}

/// Where a piece of a compiled stylesheet was written. All numbers count from 0.
pub(crate) struct SourcePosition {
    /// An index into [`InputMap::sources`].
    pub source: usize,
    pub line: usize,
    /// In UTF-16 units.
    pub column: usize,
}

/// The trailing `sourceMappingURL` comment, and the URL in it.
pub(crate) fn map_comment(text: &str) -> Option<(Range<usize>, &str)> {
    let body = text.trim_end().strip_suffix("*/")?;
    let start = memchr::memmem::rfind(body.as_bytes(), b"/*")?;
    let url = body[start + 2..].strip_prefix(['#', '@'])?.trim_start().strip_prefix("sourceMappingURL=")?;
    Some((start..body.len() + 2, url.trim()))
}

impl<Text: for<'t> From<Cow<'t, str>>> InputMap<Text> {
    /// `None` if there is no map, or it is missing or damaged: a stale comment is common, and browsers ignore it too.
    pub(super) fn of(stylesheet: &Source, project: &Project) -> Option<Self> {
        let MapText { json, folder } = MapText::of(stylesheet, project)?;
        let map = SourceMap::from_json_string(&json).ok()?.into_parts();
        if map.sources.is_empty() {
            return None;
        }

        let mut mappings = section_starts(&json);
        for mapping in map.tokens {
            // A source that is `null` cannot be named, so what comes from it is unmapped.
            let has_name = mapping.get_source_id().is_some_and(|id| map.sources[id as usize].is_some());
            let unmapped = Mapping::unmapped(mapping.get_dst_line(), mapping.get_dst_col());
            mappings.push(if has_name { mapping } else { unmapped });
        }
        mappings.sort_by_key(generated_place);

        let mut root = map.source_root.unwrap_or_default().into_owned();
        if !root.is_empty() && !root.ends_with('/') {
            root.push('/');
        }
        let mut texts = map.source_contents.into_iter();
        let mut sources = Vec::with_capacity(map.sources.len());
        for name in map.sources {
            let path = locate(&format!("{root}{}", name.unwrap_or_default()), &folder, project);
            sources.push((path, texts.next().flatten().map(Text::from)));
        }
        Some(Self { sources, mappings })
    }

    /// Where the latest mapping at or before `offset` in the stylesheet leads.
    ///
    /// The crate's `lookup_token` searches only one line. Compilers map the start of a declaration, whose value may go
    /// on over several.
    pub(crate) fn lookup(&self, stylesheet: &Source, offset: usize) -> Option<SourcePosition> {
        let (line, column) = stylesheet.position(offset, Unit::Utf16);
        let started = self.mappings.partition_point(|mapping| generated_place(mapping) <= (line as u32, column as u32));
        let mapping = self.mappings[..started].last()?;
        Some(SourcePosition {
            source: mapping.get_source_id()? as usize,
            line: mapping.get_src_line() as usize,
            column: mapping.get_src_col() as usize,
        })
    }

    /// As [`Self::lookup`], in the form that a finding shows.
    pub(crate) fn original(&self, stylesheet: &Source, offset: usize, system: &dyn System) -> Option<Original> {
        let SourcePosition { source, line, column } = self.lookup(stylesheet, offset)?;
        let (path, _) = &self.sources[source];
        Some(Original { exists: system.is_file(path), path: path.clone(), line: line + 1, column: column + 1 })
    }
}

/// The line and the column.
fn generated_place(mapping: &Mapping) -> (u32, u32) {
    (mapping.get_dst_line(), mapping.get_dst_col())
}

/// A source map before it is decoded.
struct MapText {
    json: String,
    /// The folder that the URLs of its sources count from.
    folder: PathBuf,
}

impl MapText {
    /// `None` if the stylesheet names no map, or one that is remote or cannot be read.
    fn of(stylesheet: &Source, project: &Project) -> Option<Self> {
        if stylesheet.language != Language::Css || stylesheet.origin.is_some() {
            return None;
        }
        let (_, url) = map_comment(stylesheet.text())?;
        let folder = stylesheet.path.parent()?;
        if let Ok(data) = DataUrl::process(url) {
            let (bytes, _fragment) = data.decode_to_vec().ok()?;
            return Some(Self { json: String::from_utf8(bytes).ok()?, folder: folder.to_owned() });
        }
        let Link::Local(path) = project.resolve_link(url, folder) else { return None };
        Some(Self { json: read_text(&*project.system, &path).ok()?, folder: path.parent()?.to_owned() })
    }
}

/// For an index map, an unmapped place where each section starts. The crate joins the sections without one, so the
/// last mapping of a section would also cover the unmapped start of the next.
fn section_starts(json: &str) -> Vec<Mapping> {
    #[derive(Deserialize)]
    struct IndexMap {
        sections: Vec<Section>,
    }
    #[derive(Deserialize)]
    struct Section {
        offset: Offset,
    }
    #[derive(Deserialize)]
    struct Offset {
        line: u32,
        column: u32,
    }

    // Index maps are rare, so the others are not parsed twice.
    let may_be_index_map = memchr::memmem::find(json.as_bytes(), b"\"sections\"").is_some();
    if may_be_index_map && let Ok(IndexMap { sections }) = serde_json::from_str(json) {
        return sections.iter().map(|Section { offset }| Mapping::unmapped(offset.line, offset.column)).collect();
    }
    Vec::new()
}

/// Where the URL of a source leads from the map's `folder`. One that names no file here stays as it is.
fn locate(url: &str, folder: &Path, project: &Project) -> PathBuf {
    // One letter is a drive.
    let has_scheme = url.split_once(':').is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'));
    if !has_scheme {
        // Jekyll counts from the project's root, against the standard.
        let path = decoded_path(url);
        return find_from_above(&path, folder, project).unwrap_or_else(|| absolute(&folder.join(path)));
    }
    path_of_url(url).or_else(|| locate_for_webpack(url, folder, project)).unwrap_or_else(|| url.into())
}

/// `webpack://NAME/PATH` counts from the project's root, which is somewhere above the output.
fn locate_for_webpack(url: &str, folder: &Path, project: &Project) -> Option<PathBuf> {
    let (_name, path) = url.strip_prefix("webpack://")?.split_once('/')?;
    find_from_above(&decoded_path(path), folder, project)
}

/// The file at a relative path from `folder`, or else from the nearest folder of the project above that has one.
fn find_from_above(path: &str, folder: &Path, project: &Project) -> Option<PathBuf> {
    let mut candidates = project.folders_up_from(folder).map(|above| absolute(&above.join(path)));
    candidates.find(|candidate| project.system.is_file(candidate))
}

/// A relative URL without its query, fragment and escapes.
fn decoded_path(url: &str) -> String {
    percent_decode(url.split(['?', '#']).next().unwrap_or_default())
}
