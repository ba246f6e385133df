//! Keeps the relative URLs of bundled files pointing at the same files from the bundle's folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::project::File;
use crate::source::{Address, Edit, Span, absolute, percent_decode, relative_path, url_path};
use crate::syntax::{Kind, Token, tokenize, walk};

/// Where the custom properties of a bundle are used.
///
/// A URL in one counts from the stylesheet that uses the property, unless the property is registered with a type.
/// Source: CSS Custom Properties 1, "Defining Custom Properties".
#[derive(Default)]
pub(super) struct VariableUses {
    /// The folders of the stylesheets that use each property in a standard one.
    folders: FxHashMap<String, BTreeSet<PathBuf>>,
    /// The custom properties that each is passed on to.
    passed_to: FxHashMap<String, BTreeSet<String>>,
    typed: BTreeSet<String>,
}

impl VariableUses {
    pub(super) fn add(&mut self, file: &File) {
        let text = file.source.text();
        let folder = file.source.path.parent().unwrap_or(Path::new(""));
        for part in file.parts() {
            part.tree.each_declaration(&mut |declaration, around| {
                let property = &text[declaration.name.range()];
                if let Some(rule) = around.last().filter(|rule| rule.is_at(text, "property"))
                    && property == "syntax"
                    && !text[declaration.value.range()].contains('*')
                {
                    self.typed.insert(text[rule.prelude.range()].to_owned());
                }
                if !declaration.has_variable {
                    return;
                }
                walk(&tokenize(text, declaration.value), &mut |token| {
                    let Kind::Variable(reference) = &token.kind else { return };
                    let name = reference.name.to_string();
                    if property.starts_with("--") {
                        self.passed_to.entry(name).or_default().insert(property.to_owned());
                    } else {
                        self.folders.entry(name).or_default().insert(folder.to_owned());
                    }
                });
            });
        }
    }

    fn folders_using(&self, property: &str) -> BTreeSet<&Path> {
        let mut folders = BTreeSet::new();
        let mut seen = BTreeSet::from([property]);
        let mut pending = vec![property];
        while let Some(name) = pending.pop() {
            folders.extend(self.folders.get(name).into_iter().flatten().map(PathBuf::as_path));
            pending.extend(
                self.passed_to.get(name).into_iter().flatten().map(String::as_str).filter(|next| seen.insert(next)),
            );
        }
        folders
    }
}

/// Whether a file may have a URL in a custom property, so that the bundle's [`VariableUses`] are needed.
pub(super) fn may_have_url_in_variable(file: &File) -> bool {
    let text = file.source.text();
    let mut found = false;
    for part in file.parts() {
        part.tree.each_declaration(&mut |declaration, _| {
            if !found && text[declaration.name.range()].starts_with("--") {
                each_relative_url(&tokenize(text, declaration.value), &mut |_, _| found = true);
            }
        });
    }
    found
}

fn each_relative_url(tokens: &[Token], visit: &mut dyn FnMut(&Token, &str)) {
    let mut offer = |token: &Token, url: &str| {
        if matches!(Address::parse(url), Address::Relative(path) if !path.is_empty()) {
            visit(token, url.trim());
        }
    };
    walk(tokens, &mut |token| match &token.kind {
        Kind::Url(url) => offer(token, url),
        // Source: CSS Images 4, where a string in these is a URL.
        Kind::Call(call) if matches!(call.name.as_str(), "image-set" | "-webkit-image-set" | "image" | "src") => {
            for argument in &call.arguments {
                if let Kind::String(url) = &argument.kind {
                    offer(argument, url);
                }
            }
        }
        _ => {}
    });
}

/// The edits that make a file's URLs count from the folder `to`.
///
/// # Errors
/// A URL in a custom property that stylesheets in several folders use, and that so means several files.
pub(super) fn rebased_urls(file: &File, to: &Path, uses: &VariableUses) -> Result<Vec<Edit>, Span> {
    let text = file.source.text();
    let own_folder = file.source.path.parent().unwrap_or(to);
    let mut edits = Vec::new();
    let mut ambiguous = None;
    for part in file.parts() {
        part.tree.each_declaration(&mut |declaration, _| {
            let property = &text[declaration.name.range()];
            let counts_from_use = property.starts_with("--") && !uses.typed.contains(property);
            if !counts_from_use && own_folder == to || !text[declaration.value.range()].contains('(') {
                return;
            }
            each_relative_url(&tokenize(text, declaration.value), &mut |token, url| {
                let folders = if counts_from_use { uses.folders_using(property) } else { BTreeSet::from([own_folder]) };
                let mut results: BTreeSet<_> = folders.iter().map(|from| rebased(url, from, to)).collect();
                if results.len() > 1 {
                    ambiguous = Some(token.span);
                } else if let Some(new) = results.pop_first().filter(|_| !folders.contains(to)) {
                    let text = if matches!(token.kind, Kind::Url(_)) { url_token(&new) } else { quoted(&new) };
                    edits.push(Edit { range: token.span.range(), text });
                }
            });
        });
    }
    ambiguous.map_or(Ok(edits), Err)
}

fn rebased(url: &str, from: &Path, to: &Path) -> String {
    let (path, rest) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    // Only the folders change: the file's name keeps the escapes that its author gave it.
    let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
    let way = url_path(&relative_path(to, &absolute(&from.join(percent_decode(folders))))).replace("%40", "@");
    format!("{}/{name}{rest}", if way.is_empty() { "." } else { way.as_str() })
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
