//! Git's rules for ignored files, and its attributes. Source: gitignore(5) and gitattributes(5).
//!
//! They are read from their files, so they hold in a copy of a project without Git too.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::git::{exclude_file, repository_root};
use super::{System, read_optional_text};

/// The ignore files that apply in one folder, the weakest first.
#[derive(Default)]
pub(super) struct IgnoreRules(Vec<Gitignore>);

/// Compiles the lines of an ignore file in `folder`. Git skips the lines that it cannot read, and so do we.
fn patterns<'l>(folder: &Path, lines: impl Iterator<Item = &'l str>) -> Gitignore {
    let mut builder = GitignoreBuilder::new(folder);
    for line in lines {
        let _ = builder.add_line(None, line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

impl IgnoreRules {
    /// The rules that `folder` inherits from the folders above it in its repository.
    pub(super) fn above(system: &dyn System, folder: &Path) -> Self {
        let mut rules = Self::default();
        let Some(root) = repository_root(system, folder) else { return rules };
        for above in folders_down_to(folder, root) {
            rules.enter(system, above);
        }
        rules
    }

    /// Drops the files that ignore a folder as a whole. Someone who names an ignored `dist` wants what is in it.
    pub(super) fn allow(&mut self, folder: &Path) {
        self.0.retain(|file| !file.matched_path_or_any_parents(folder.join("any"), false).is_ignore());
    }

    /// Adds the rules that a folder brings.
    pub(super) fn enter(&mut self, system: &dyn System, folder: &Path) {
        let mut files = Vec::new();
        if system.exists(&folder.join(".git")) {
            files.extend(system.global_ignore_file());
            files.push(exclude_file(system, folder));
        }
        files.push(folder.join(".gitignore"));
        for file in files {
            if let Some(text) = read_optional_text(system, &file) {
                self.0.push(patterns(folder, text.lines()));
            }
        }
    }

    /// Whether the rules ignore this very path. It also drops the rules of the folders that a walk has left.
    pub(super) fn ignores(&mut self, path: &Path, is_folder: bool) -> bool {
        while self.0.last().is_some_and(|file| !path.starts_with(file.path())) {
            self.0.pop();
        }
        for file in self.0.iter().rev() {
            let found = file.matched(path, is_folder);
            if !found.is_none() {
                return found.is_ignore();
            }
        }
        false
    }
}

/// The folders from `top` down to that of `file`.
fn folders_down_to<'p>(file: &'p Path, top: &Path) -> Vec<&'p Path> {
    let mut folders: Vec<_> = file.ancestors().skip(1).take_while(|above| above.starts_with(top)).collect();
    folders.reverse();
    folders
}

/// Whether Git ignores a file, or a folder around it. `top` is the highest folder whose rules count.
pub(crate) fn is_ignored(system: &dyn System, file: &Path, top: &Path) -> bool {
    ignored_part(system, file, top).is_some()
}

/// The outermost folder around a file that Git ignores, or else the file if Git ignores that.
pub(crate) fn ignored_part<'p>(system: &dyn System, file: &'p Path, top: &Path) -> Option<&'p Path> {
    let mut rules = IgnoreRules::default();
    for folder in folders_down_to(file, top) {
        if rules.ignores(folder, true) {
            return Some(folder);
        }
        rules.enter(system, folder);
    }
    if rules.ignores(file, false) { Some(file) } else { None }
}

/// What the `.gitattributes` files say of an attribute that is set or unset, such as `linguist-vendored`.
pub(crate) fn git_attribute(system: &dyn System, file: &Path, top: &Path, name: &str) -> Option<bool> {
    let mut value = None;
    for folder in folders_down_to(file, top) {
        let Some(text) = read_optional_text(system, &folder.join(".gitattributes")) else { continue };
        for line in text.lines() {
            let mut words = line.split_whitespace();
            let Some(pattern) = words.next() else { continue };
            for word in words {
                let on_this_line = match word.strip_prefix(name) {
                    Some("" | "=true") => Some(true),
                    Some("=false") => Some(false),
                    None if word.strip_prefix('-') == Some(name) => Some(false),
                    None if word.strip_prefix('!') == Some(name) => None,
                    _ => continue,
                };
                // Git matches only the file itself. People also write `lib/*` for all below it, so that counts too.
                if patterns(folder, [pattern].into_iter()).matched_path_or_any_parents(file, false).is_ignore() {
                    value = on_this_line;
                }
            }
        }
    }
    value
}
