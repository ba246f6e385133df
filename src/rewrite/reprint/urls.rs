//! Keeps the relative URLs of an imported file pointing at the same files from another folder.

use std::path::Path;

use crate::project::File;
use crate::source::{Edit, Link, absolute, percent_decode, relative_path, resolve_link, url_path};
use crate::syntax::{Kind, Token, tokenize, walk};

pub(super) fn rebased_urls(file: &File, to: &Path) -> Vec<Edit> {
    let (text, mut edits) = (file.source.text(), Vec::new());
    let Some(from) = file.source.path.parent().filter(|from| *from != to) else { return edits };
    let mut rebase = |token: &Token| {
        let edit = |token: &Token, text: String| Edit { range: token.span.range(), text };
        match &token.kind {
            Kind::Url(url) => edits.extend(rebased(url, from, to).map(|url| edit(token, url_token(&url)))),
            // Source: CSS Images 4, where a string in these is a URL.
            Kind::Call(call) if matches!(call.name.as_str(), "image-set" | "-webkit-image-set" | "image" | "src") => {
                for argument in &call.arguments {
                    if let Kind::String(url) = &argument.kind {
                        edits.extend(rebased(url, from, to).map(|url| edit(argument, quoted(&url))));
                    }
                }
            }
            _ => {}
        }
    };
    for part in file.parts() {
        // A URL in a custom property counts from where the property is used.
        part.tree.each_declaration(&mut |declaration, _| {
            if !text[declaration.name.range()].starts_with("--") {
                walk(&tokenize(text, declaration.value), &mut rebase);
            }
        });
    }
    edits
}

/// `None` if the URL means the same from every folder.
fn rebased(url: &str, from: &Path, to: &Path) -> Option<String> {
    let url = url.trim();
    let (path, rest) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    if path.is_empty() || path.starts_with(['/', '\\']) || resolve_link(path, from, None) == Link::Remote {
        return None;
    }
    // Only the folders change: the file's name keeps the escapes that its author gave it.
    let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
    let way = url_path(&relative_path(to, &absolute(&from.join(percent_decode(folders))))).replace("%40", "@");
    Some(format!("{}/{name}{rest}", if way.is_empty() { "." } else { way.as_str() }))
}

fn quoted(url: &str) -> String {
    let mut text = String::new();
    // Writing to memory cannot fail.
    let _ = cssparser::serialize_string(url, &mut text);
    text
}

fn url_token(url: &str) -> String {
    let is_plain = url.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"'()\\".contains(&byte));
    format!("url({})", if is_plain { url.to_owned() } else { quoted(url) })
}
