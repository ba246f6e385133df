//! The source map that a compiled stylesheet comes with.

use std::ops::Range;
use std::path::PathBuf;

use base64::Engine;
use serde::Deserialize;

use crate::diagnostic::Original;
use crate::source::{Language, Link, Mapping, Source, Unit, decode_mappings, percent_decode, read_text, resolve_link};

pub(crate) struct InputMap {
    /// Each source's path, and its text if the map has it.
    pub sources: Vec<(PathBuf, Option<String>)>,
    mappings: Vec<Mapping>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written {
    mappings: String,
    sources: Vec<Option<String>>,
    source_root: Option<String>,
    sources_content: Option<Vec<Option<String>>>,
}

/// The trailing `sourceMappingURL` comment, and the URL in it.
pub(crate) fn map_comment(text: &str) -> Option<(Range<usize>, &str)> {
    let body = text.trim_end().strip_suffix("*/")?;
    let start = memchr::memmem::rfind(body.as_bytes(), b"/*")?;
    let url = body[start + 2..].strip_prefix(['#', '@'])?.trim_start().strip_prefix("sourceMappingURL=")?;
    Some((start..body.len() + 2, url.trim()))
}

impl InputMap {
    /// `None` if there is no map, or it cannot be read: a stale comment is common, and browsers ignore it.
    pub(super) fn of(source: &Source) -> Option<Self> {
        let (_, url) =
            map_comment(source.text()).filter(|_| source.language == Language::Css && source.origin.is_none())?;
        let (json, beside) = match url.strip_prefix("data:").and_then(|data| data.split_once(',')) {
            Some((kind, data)) if kind.ends_with("base64") => {
                (String::from_utf8(base64::prelude::BASE64_STANDARD.decode(data).ok()?).ok()?, source.path.clone())
            }
            Some((_, data)) => (percent_decode(data), source.path.clone()),
            None => match resolve_link(url, source.path.parent()?, None) {
                Link::Local(path) => (read_text(&path).ok()?, path),
                Link::Remote => return None,
            },
        };
        let written: Written = serde_json::from_str(&json).ok()?;
        let folder = beside.parent()?.join(written.source_root.unwrap_or_default());
        let locate = |name: Option<String>| {
            let name = percent_decode(&name.unwrap_or_default());
            crate::source::absolute(&folder.join(name.strip_prefix("file://").unwrap_or(&name)))
        };
        let contents = written.sources_content.unwrap_or_default().into_iter().chain(std::iter::repeat(None));
        let sources: Vec<_> = written.sources.into_iter().map(locate).zip(contents).collect();
        let mappings = decode_mappings(&written.mappings, sources.len())?;
        Some(Self { sources, mappings })
    }

    /// The source, line and column (from 0) of the latest mapping at or before `offset` in the generated text.
    pub(crate) fn lookup(&self, generated: &Source, offset: usize) -> Option<[u32; 3]> {
        let (line, column) = generated.position(offset, Unit::Utf16);
        let after = self.mappings.partition_point(|(at, _)| *at <= [line as u32, column as u32]);
        self.mappings[..after].last()?.1
    }

    pub(crate) fn original(&self, generated: &Source, offset: usize) -> Option<Original> {
        let [index, line, column] = self.lookup(generated, offset)?.map(|number| number as usize);
        Some(Original { path: self.sources[index].0.clone(), line: line + 1, column: column + 1 })
    }
}
