//! The source map that a compiled stylesheet comes with. Source: ECMA-426, "Resolving sources" and "Index source map".

use std::ops::Range;
use std::path::{Path, PathBuf};

use base64::Engine;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::Project;
use crate::diagnostic::Original;
use crate::source::{
    Language, Link, Mapping, Source, System, Unit, absolute, decode_mappings, path_of_url, percent_decode, read_text,
};

/// `Text` is a `String` to keep the sources' texts. They are most of a map, and only `build` needs them.
pub(crate) struct InputMap<Text = IgnoredAny> {
    /// Each source's path, or its URL if it is no file here, and its text if the map has it.
    pub sources: Vec<(PathBuf, Option<Text>)>,
    mappings: Vec<Mapping>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Written<Text: Default> {
    mappings: String,
    sources: Vec<Option<String>>,
    source_root: Option<String>,
    sources_content: Option<Vec<Option<Text>>>,
    sections: Vec<Section<Text>>,
}

#[derive(Deserialize)]
struct Section<Text: Default> {
    offset: Offset,
    map: Written<Text>,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Offset {
    line: u32,
    column: u32,
}

impl Offset {
    fn moved(self, [line, column]: [u32; 2]) -> [u32; 2] {
        [line.saturating_add(self.line), if line == 0 { column.saturating_add(self.column) } else { column }]
    }
}

/// Where the URL of a source leads from the map's `folder`.
fn locate(url: &str, folder: &Path, project: &Project) -> PathBuf {
    let decoded = |url: &str| percent_decode(url.split(['?', '#']).next().unwrap_or_default());
    // One letter is a drive.
    let has_scheme = url.split_once(':').is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'));
    if !has_scheme {
        return absolute(&folder.join(decoded(url)));
    }
    // webpack counts from the project's root, which is above its output.
    let of_webpack = || {
        let inside = decoded(url.strip_prefix("webpack://")?.split_once('/')?.1);
        project
            .folders_up_from(folder)
            .map(|above| absolute(&above.join(&inside)))
            .find(|path| project.system.is_file(path))
    };
    path_of_url(url).or_else(of_webpack).unwrap_or_else(|| url.into())
}

/// The trailing `sourceMappingURL` comment, and the URL in it.
pub(crate) fn map_comment(text: &str) -> Option<(Range<usize>, &str)> {
    let body = text.trim_end().strip_suffix("*/")?;
    let start = memchr::memmem::rfind(body.as_bytes(), b"/*")?;
    let url = body[start + 2..].strip_prefix(['#', '@'])?.trim_start().strip_prefix("sourceMappingURL=")?;
    Some((start..body.len() + 2, url.trim()))
}

impl<Text: Default + DeserializeOwned> InputMap<Text> {
    /// `None` if there is no map, or it cannot be read: a stale comment is common, and browsers ignore it.
    pub(super) fn of(source: &Source, project: &Project) -> Option<Self> {
        let (_, url) =
            map_comment(source.text()).filter(|_| source.language == Language::Css && source.origin.is_none())?;
        let (json, beside) = match url.strip_prefix("data:").and_then(|data| data.split_once(',')) {
            Some((kind, data)) if kind.ends_with("base64") => {
                (String::from_utf8(base64::prelude::BASE64_STANDARD.decode(data).ok()?).ok()?, source.path.clone())
            }
            Some((_, data)) => (percent_decode(data), source.path.clone()),
            None => match project.resolve_link(url, source.path.parent()?) {
                Link::Local(path) => (read_text(&*project.system, &path).ok()?, path),
                Link::Remote => return None,
            },
        };
        let mut map = Self { sources: Vec::new(), mappings: Vec::new() };
        map.add(serde_json::from_str(&json).ok()?, Offset::default(), beside.parent()?, project)?;
        map.mappings.sort_by_key(|(generated, _)| *generated);
        (!map.sources.is_empty()).then_some(map)
    }

    /// Adds a map whose text starts at `start`. The JSON reader has bounded the depth of sections.
    fn add(&mut self, written: Written<Text>, start: Offset, folder: &Path, project: &Project) -> Option<()> {
        // The previous section ends here.
        if !self.mappings.is_empty() {
            self.mappings.push((start.moved([0, 0]), None));
        }
        for Section { offset, map } in written.sections {
            let [line, column] = start.moved([offset.line, offset.column]);
            self.add(map, Offset { line, column }, folder, project)?;
        }
        let first = self.sources.len() as u32;
        let mut own = decode_mappings(&written.mappings, written.sources.len())?;
        for (generated, original) in &mut own {
            let known = original.filter(|[index, ..]| written.sources[*index as usize].is_some());
            (*generated, *original) =
                (start.moved(*generated), known.map(|[index, line, column]| [first + index, line, column]));
        }
        if self.mappings.is_empty() {
            self.mappings = own
        } else {
            self.mappings.append(&mut own)
        }
        let root = written.source_root.unwrap_or_default();
        let slash = if root.is_empty() || root.ends_with('/') { "" } else { "/" };
        let contents = written.sources_content.unwrap_or_default().into_iter().chain(std::iter::repeat_with(|| None));
        let path =
            |name: Option<String>| locate(&format!("{root}{slash}{}", name.unwrap_or_default()), folder, project);
        self.sources.extend(written.sources.into_iter().map(path).zip(contents));
        Some(())
    }

    /// The source, line and column (from 0) of the latest mapping at or before `offset` in the generated text.
    pub(crate) fn lookup(&self, generated: &Source, offset: usize) -> Option<[u32; 3]> {
        let (line, column) = generated.position(offset, Unit::Utf16);
        let after = self.mappings.partition_point(|(at, _)| *at <= [line as u32, column as u32]);
        self.mappings[..after].last()?.1
    }

    pub(crate) fn original(&self, generated: &Source, offset: usize, system: &dyn System) -> Option<Original> {
        let [index, line, column] = self.lookup(generated, offset)?.map(|number| number as usize);
        let path = self.sources[index].0.clone();
        Some(Original { exists: system.is_file(&path), path, line: line + 1, column: column + 1 })
    }
}
