//! The source map that a compiled stylesheet comes with.

use std::ops::Range;
use std::path::PathBuf;

use base64::Engine;
use serde::Deserialize;

use crate::diagnostic::Original;
use crate::source::{Language, Link, Source, Unit, percent_decode, read_text, resolve_link};

pub(crate) struct InputMap {
    /// Each source's path, and its text if the map has it.
    pub sources: Vec<(PathBuf, Option<String>)>,
    /// Generated line and column, then source, line and column; sorted.
    mappings: Vec<([u32; 2], [u32; 3])>,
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
        let (_, url) = map_comment(source.text()).filter(|_| source.language == Language::Css)?;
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
        let mut mappings = decode(&written.mappings)?;
        mappings.retain(|(_, [index, ..])| (*index as usize) < sources.len());
        mappings.sort_unstable();
        Some(Self { sources, mappings })
    }

    /// The source, line and column (from 0) of the latest mapping at or before `offset` in the generated text.
    pub(crate) fn lookup(&self, generated: &Source, offset: usize) -> Option<[u32; 3]> {
        let (line, column) = generated.position(offset, Unit::Utf16);
        let after = self.mappings.partition_point(|(at, _)| *at <= [line as u32, column as u32]);
        self.mappings[..after].last().map(|(_, original)| *original)
    }

    pub(crate) fn original(&self, generated: &Source, offset: usize) -> Option<Original> {
        let [index, line, column] = self.lookup(generated, offset)?.map(|number| number as usize);
        Some(Original { path: self.sources[index].0.clone(), line: line + 1, column: column + 1 })
    }
}

/// Reads the `mappings` field. Source: ECMA-426, "Mappings structure".
fn decode(text: &str) -> Option<Vec<([u32; 2], [u32; 3])>> {
    let mut mappings = Vec::new();
    let mut state = [0_i64; 5];
    for (line, segments) in text.split(';').enumerate() {
        state[0] = 0;
        for segment in segments.split(',') {
            let (mut fields, mut value, mut shift) = (0, 0_i64, 0);
            for byte in segment.bytes() {
                let digit = base64::alphabet::STANDARD
                    .as_str()
                    .bytes()
                    .position(|letter| letter == byte)
                    .filter(|_| shift < 35)? as i64;
                (value, shift) = (value | (digit & 31) << shift, shift + 5);
                if digit & 32 == 0 {
                    *state.get_mut(fields)? += if value & 1 == 1 { -(value >> 1) } else { value >> 1 };
                    (fields, value, shift) = (fields + 1, 0, 0);
                }
            }
            if fields >= 4 {
                let field = |at: usize| u32::try_from(state[at]).ok();
                mappings.push(([line as u32, field(0)?], [field(1)?, field(2)?, field(3)?]));
            }
        }
    }
    Some(mappings)
}
