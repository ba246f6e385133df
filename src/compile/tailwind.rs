//! Tailwind, through the project's own package and configuration.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::json;
use smol_str::SmolStr;

use super::{Job, Trouble};
use crate::source::Source;

pub(crate) struct Request<'r> {
    pub classes: &'r [SmolStr],
    pub root: &'r Path,
    /// The stylesheet that holds the theme, if this one does not.
    pub entry: Option<&'r Path>,
    /// Unsaved stylesheets by their paths.
    pub overlays: BTreeMap<String, &'r str>,
}

pub(crate) fn compile(
    job: Job<'_>,
    Request { classes, root, entry, overlays }: Request<'_>,
) -> Result<Source, Trouble> {
    let classes: Vec<&str> = classes.iter().map(SmolStr::as_str).collect();
    let mut request = json!({ "tool": "tailwind", "classes": classes, "root": root.to_string_lossy(), "overlays": overlays, "ask": true });
    if let Some(entry) = entry {
        request["entry"] = entry.to_string_lossy().into();
    }
    let mut answer = job.tools.ok_or(Trouble::ToolsOff)?.run(job, request)?;
    answer.palette.get_or_insert_default();
    answer.into_source(job)
}

/// Whether a stylesheet asks for Tailwind's utilities.
pub(crate) fn is_entry(text: &str) -> bool {
    memchr::memmem::find_iter(text.as_bytes(), "tailwind").any(|at| {
        let (before, after) = (&text[..at], &text[at + "tailwind".len()..]);
        let is_import =
            before.trim_end_matches(['"', '\'', '(']).trim_end_matches("url").trim_end().ends_with("@import");
        before.ends_with('@') && after.starts_with(" utilities")
            || is_import && ["css\"", "css'", "css/utilities", "css/index"].iter().any(|end| after.starts_with(end))
    })
}

/// Whether a stylesheet needs Tailwind to be read right.
pub(crate) fn has_directives(text: &str) -> bool {
    let (bytes, rules) = (text.as_bytes(), ["@apply ", "@variant ", "@screen ", "@tailwind "]);
    memchr::memchr_iter(b'@', bytes).any(|at| rules.iter().any(|rule| text[at..].starts_with(rule)))
        || [" theme(", "--alpha("].iter().any(|call| memchr::memmem::find(bytes, call.as_bytes()).is_some())
}

/// The words of a text that could be classes or variables. Like Tailwind's own scan, it knows no language.
pub(crate) fn candidates(text: &str) -> Vec<SmolStr> {
    let (bytes, mut found, mut start, mut depth) = (text.as_bytes(), Vec::new(), 0, 0_usize);
    for (at, &byte) in bytes.iter().chain(b" ").enumerate() {
        let follows = |marks: &[u8]| at > start && marks.contains(&bytes[at - 1]);
        let opens_class = || at == start && bytes.get(at + 1).is_some_and(|next| !b"\"'`{[".contains(next));
        match byte {
            b'[' | b'(' if depth > 0 || follows(b"-/:") || byte == b'[' && opens_class() => depth += 1,
            b']' | b')' if depth > 0 => depth -= 1,
            _ if byte.is_ascii_whitespace()
                || b"\"`".contains(&byte)
                || depth == 0 && b"'<>{}()[]=,;$?|&\\".contains(&byte) =>
            {
                let word = text[start..at].trim_end_matches(':');
                let word = word
                    .strip_prefix("class:")
                    .or_else(|| word.strip_prefix("[class.")?.strip_suffix(']'))
                    .unwrap_or(word);
                let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"!@/".contains(&byte);
                let could_be =
                    (2..300).contains(&word.len()) && (word.contains(['-', ':']) || word.bytes().all(is_plain));
                found.extend(could_be.then(|| SmolStr::from(word)));
                (start, depth) = (at + 1, 0);
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
