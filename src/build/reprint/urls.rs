//! Keeps the relative URLs of bundled files pointing at the same files from the bundle's folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    /// The properties that an `@property` rule gives a type.
    typed: BTreeSet<String>,
}

impl VariableUses {
    /// Empty if no custom property has a relative URL, as nobody will ask then.
    pub(super) fn in_bundle(files: &[Arc<File>]) -> Self {
        let mut uses = Self::default();
        if files.iter().any(|file| has_url_in_custom_property(file)) {
            for file in files {
                uses.add(file);
            }
        }
        uses
    }

    fn add(&mut self, file: &File) {
        let text = file.source.text();
        let folder = file.source.path.parent().unwrap_or(Path::new(""));
        for part in file.parts() {
            part.tree.each_declaration(&mut |declaration, around| {
                let property = &text[declaration.name.range()];
                if let Some(rule) = around.last()
                    && rule.is_at(text, "property")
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

    /// The folders of the stylesheets that use a custom property, also through others that it is passed on to.
    fn folders_using(&self, property: &str) -> BTreeSet<&Path> {
        let mut folders = BTreeSet::new();
        let mut seen = BTreeSet::from([property]);
        let mut pending = vec![property];
        while let Some(name) = pending.pop() {
            folders.extend(self.folders.get(name).into_iter().flatten().map(PathBuf::as_path));
            for next in self.passed_to.get(name).into_iter().flatten() {
                if seen.insert(next) {
                    pending.push(next);
                }
            }
        }
        folders
    }
}

fn has_url_in_custom_property(file: &File) -> bool {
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
    let mut visit_if_relative = |token: &Token, url: &str| {
        if matches!(Address::parse(url), Address::Relative(path) if !path.is_empty()) {
            visit(token, url.trim());
        }
    };
    walk(tokens, &mut |token| match &token.kind {
        Kind::Url(url) => visit_if_relative(token, url),
        // Source: CSS Images 4, where a string in these is a URL.
        Kind::Call(call) if matches!(call.name.as_str(), "image-set" | "-webkit-image-set" | "image" | "src") => {
            for argument in &call.arguments {
                if let Kind::String(url) = &argument.kind {
                    visit_if_relative(argument, url);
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
            let may_move = counts_from_use || own_folder != to;
            if !may_move || !text[declaration.value.range()].contains('(') {
                return;
            }
            each_relative_url(&tokenize(text, declaration.value), &mut |token, url| {
                let folders = if counts_from_use { uses.folders_using(property) } else { BTreeSet::from([own_folder]) };
                let mut results: BTreeSet<_> = folders.iter().map(|from| rebased(url, from, to)).collect();
                if results.len() > 1 {
                    ambiguous = Some(token.span);
                } else if !folders.contains(to)
                    && let Some(new) = results.pop_first()
                {
                    let text = if matches!(token.kind, Kind::Url(_)) { url_token(&new) } else { quoted(&new) };
                    edits.push(Edit { range: token.span.range(), text });
                }
            });
        });
    }
    match ambiguous {
        Some(span) => Err(span),
        None => Ok(edits),
    }
}

/// A URL that counts from the folder `from`, as seen from the folder `to`.
fn rebased(url: &str, from: &Path, to: &Path) -> String {
    let (path, rest) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    // Only the folders change: the file's name keeps the escapes that its author gave it.
    let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
    let target_folder = absolute(&from.join(percent_decode(folders)));
    // The `@` of a scoped package needs no escape.
    let way = url_path(&relative_path(to, &target_folder)).replace("%40", "@");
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
