//! The files that a fix may affect and whose pairs nobody has judged. An edit that can reach one is not safe.
//!
//! Such a file is not parsed. It is searched as text for the tokens and classes through which it could get a color.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::cascade::StyleRule;
use crate::check::Checked;
use crate::load;
use crate::paint::Literal;
use crate::project::{File, Inputs, Project, Workspace};
use crate::source::{Language, is_other_template};
use crate::syntax::is_in_name;

/// How many bytes before a word are searched for the `class` attribute that it may be in.
const LONGEST_CLASS_LIST: usize = 600;

/// A name of a color in a file that was not checked.
#[derive(Clone)]
pub(crate) struct Mention {
    /// A token or a class.
    pub name: String,
    pub file: PathBuf,
}

/// Why a file was not checked.
#[derive(Clone, Copy)]
enum Omission {
    /// huelint could not judge all of it.
    NotJudged,
    /// The user has left it out. It may well be a copy of the sources, so only its use of a token counts.
    Excluded,
}

struct UncheckedFile {
    file: Arc<File>,
    omission: Omission,
}

/// The files around a run's inputs that may hold styles or markup, and that the run could not or did not check.
#[derive(Default)]
pub(super) struct UncheckedFiles(Vec<UncheckedFile>);

impl UncheckedFiles {
    pub(super) fn find(workspace: &Workspace, inputs: &Inputs, checked: &Checked) -> Self {
        let mut finder = Finder { workspace, seen: FxHashSet::default(), found: Vec::new() };
        for path in &checked.coverage.unchecked {
            finder.add(path, Omission::NotJudged);
        }
        for project in inputs.projects() {
            finder.add_project(project);
        }
        finder.found.sort_by(|a, b| a.file.source.path.cmp(&b.file.source.path));
        Self(finder.found)
    }

    /// The first file that may show a written color to text of its own.
    pub(super) fn mention_of(&self, literal: &Literal, checked: &Checked) -> Option<Mention> {
        if self.0.is_empty() {
            return None;
        }
        let names = ColorNames::of(literal, checked);
        self.0.iter().find_map(|unchecked| {
            let name = names.first_in(unchecked)?;
            Some(Mention { name: name.clone(), file: unchecked.file.source.path.clone() })
        })
    }
}

/// Collects unchecked files, each once. One that cannot be read does nothing in a browser either, so it is left out.
struct Finder<'w> {
    workspace: &'w Workspace,
    seen: FxHashSet<PathBuf>,
    found: Vec<UncheckedFile>,
}

impl Finder<'_> {
    fn add(&mut self, path: &Path, omission: Omission) {
        if self.seen.insert(path.to_owned())
            && let Ok(file) = self.workspace.files.get(path)
        {
            self.found.push(UncheckedFile { file, omission });
        }
    }

    fn add_project(&mut self, project: &Project) {
        let around = project.neighborhood();
        let is_folder = false;
        let is_excluded = |path: &Path| project.settings.excludes.matches(path, is_folder);
        for (path, language) in &around.files {
            if is_excluded(path) {
                // What a build writes is written anew from the fixed sources.
                if load::output_folder_of(project, path).is_none() {
                    self.add(path, Omission::Excluded);
                }
            } else if *language == Language::Unread || (language.is_component() && self.is_read_only_in_part(path)) {
                self.add(path, Omission::NotJudged);
            }
        }
        for path in &around.other_files {
            // As `theme.css.erb` is.
            let is_css_template = is_other_template(path) && path.to_string_lossy().contains("css.");
            if is_css_template {
                self.add(path, if is_excluded(path) { Omission::Excluded } else { Omission::NotJudged });
            }
        }
    }

    /// False for a file that cannot be read at all.
    fn is_read_only_in_part(&self, path: &Path) -> bool {
        self.workspace.files.get(path).is_ok_and(|file| file.has_unread_part())
    }
}

/// The names through which other files can get at a color.
#[derive(Default)]
struct ColorNames {
    /// Custom properties, and variables of Sass and Less.
    tokens: FxHashSet<String>,
    classes: FxHashSet<String>,
}

impl ColorNames {
    fn of(literal: &Literal, checked: &Checked) -> Self {
        let mut names = Self::default();
        if let Some(derivation) = literal.source.derivation(literal.span, literal.color) {
            names.tokens.extend(derivation.variables.iter().map(|(name, _)| name.to_string()));
        }
        match &literal.token {
            Some(token) => names.add_token(token, checked),
            None => names.classes.extend(classes_in(literal.source.underlying_text(literal.prelude))),
        }
        names
    }

    /// Adds a token, the tokens that are made from it, and the classes that use any of them.
    fn add_token(&mut self, token: &str, checked: &Checked) {
        let mut pending = vec![token.to_owned()];
        while let Some(token) = pending.pop() {
            if !self.tokens.insert(token.clone()) {
                continue;
            }
            let files = checked.files.values().filter(|file| file.source.text().contains(&token));
            for rule in files.flat_map(|file| file.sheets()).flat_map(|sheet| sheet.rules.iter()) {
                for declared in rule.declarations.iter().chain(&rule.variables) {
                    if !declared.references(&rule.source).any(|name| name == token) {
                        continue;
                    }
                    match &declared.name {
                        Some(derived) => pending.push(derived.to_string()),
                        None => self.add_classes_of(rule),
                    }
                }
            }
        }
    }

    fn add_classes_of(&mut self, rule: &StyleRule) {
        if let Some(utility) = rule.utility() {
            self.classes.insert(utility.to_owned());
        } else {
            self.classes.extend(classes_in(rule.source.underlying_text(rule.prelude)));
        }
    }

    /// The first token that a file mentions, in the order of the alphabet, or else the first class.
    fn first_in(&self, unchecked: &UncheckedFile) -> Option<&String> {
        let text = unchecked.file.source.text();
        let mentioned = self.tokens.iter().filter(|token| whole_occurrences(text, token).next().is_some());
        match unchecked.omission {
            Omission::Excluded => mentioned.filter(|token| !defines_token(text, token)).min(),
            Omission::NotJudged => {
                mentioned.min().or_else(|| self.classes.iter().filter(|class| may_have_class(text, class)).min())
            }
        }
    }
}

/// The offsets at which a name stands in a text, and is no part of a longer one.
fn whole_occurrences<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = usize> + 't {
    let bytes = text.as_bytes();
    memchr::memmem::find_iter(bytes, name).filter(move |&at| {
        let before = bytes[..at].last();
        let after = bytes.get(at + name.len());
        before.into_iter().chain(after).all(|&byte| !is_in_name(byte))
    })
}

fn defines_token(text: &str, token: &str) -> bool {
    whole_occurrences(text, token).any(|at| text[at + token.len()..].trim_start().starts_with(':'))
}

/// A word in prose is no class. One with a hyphen may be, or one after a dot, or one in a tag with the word `class`.
fn may_have_class(text: &str, class: &str) -> bool {
    whole_occurrences(text, class).any(|at| {
        let before = &text[text.ceil_char_boundary(at.saturating_sub(LONGEST_CLASS_LIST))..at];
        let tag_so_far = before.rsplit('>').next().unwrap_or_default();
        class.contains('-') || before.ends_with('.') || tag_so_far.contains("class")
    })
}

/// The classes in the text of some selectors, which may be Sass or Less.
fn classes_in(selectors: &str) -> impl Iterator<Item = String> {
    let leading_name = |after_dot: &str| {
        let length = after_dot.bytes().take_while(|&byte| is_in_name(byte)).count();
        after_dot[..length].to_owned()
    };
    selectors.split('.').skip(1).map(leading_name).filter(|class| !class.is_empty())
}
