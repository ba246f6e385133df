//! The files that a fix may affect and whose pairs nobody has judged. An edit that can reach one is not safe.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::check::Checked;
use crate::load;
use crate::paint::Literal;
use crate::project::{File, Inputs, Workspace};
use crate::source::{Language, is_other_template};
use crate::syntax::is_in_name;

/// A file that was not checked.
struct Unchecked {
    file: Arc<File>,
    /// The user has left it out. It may well be a copy of the sources, so only its use of a token counts.
    is_excluded: bool,
}

/// The files around a run's inputs that may hold styles or markup, and that the run could not or did not check.
#[derive(Default)]
pub(super) struct UncheckedFiles(Vec<Unchecked>);

/// The names through which other files can get at a color.
#[derive(Default)]
struct Names {
    /// Custom properties, and variables of Sass and Less.
    tokens: FxHashSet<String>,
    classes: FxHashSet<String>,
}

/// The offsets at which a name stands whole.
fn occurrences<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = usize> + 't {
    let bytes = text.as_bytes();
    memchr::memmem::find_iter(bytes, name).filter(move |&at| {
        let continues =
            |index: Option<usize>| index.and_then(|index| bytes.get(index)).is_some_and(|&byte| is_in_name(byte));
        !continues(at.checked_sub(1)) && !continues(Some(at + name.len()))
    })
}

/// A word in prose is no class. One after a dot, or shortly after the word `class`, may be.
fn has_class(text: &str, class: &str) -> bool {
    const LONGEST_CLASS_LIST: usize = 600;
    occurrences(text, class).any(|at| {
        let before = &text[text.ceil_char_boundary(at.saturating_sub(LONGEST_CLASS_LIST))..at];
        let tag = before.rsplit('>').next().unwrap_or_default();
        before.ends_with('.') || class.contains('-') || tag.contains("class")
    })
}

fn classes_in(selectors: &str) -> impl Iterator<Item = String> {
    let name = |rest: &str| {
        let length = rest.bytes().take_while(|&byte| is_in_name(byte)).count();
        rest[..length].to_owned()
    };
    selectors.split('.').skip(1).map(name).filter(|class| !class.is_empty())
}

impl Names {
    fn of(literal: &Literal, checked: &Checked) -> Self {
        let mut names = Self::default();
        if let Some(derivation) = literal.source.derivation(literal.span, literal.color) {
            names.tokens.extend(derivation.variables.iter().map(|(name, _)| name.to_string()));
        }
        let Some(token) = &literal.token else {
            names.classes.extend(classes_in(literal.source.underlying_text(literal.prelude)));
            return names;
        };
        // Other tokens may be made from this one, and classes use any of them.
        let mut pending = vec![token.to_string()];
        while let Some(token) = pending.pop() {
            if !names.tokens.insert(token.clone()) {
                continue;
            }
            let users = checked.files.values().filter(|file| file.source.text().contains(&token));
            for rule in users.flat_map(|file| file.sheets()).flat_map(|sheet| sheet.rules.iter()) {
                let declarations = rule.declarations.iter().chain(&rule.variables);
                for declared in
                    declarations.filter(|declared| declared.references(&rule.source).any(|name| name == token))
                {
                    match (&declared.name, rule.utility()) {
                        (Some(derived), _) => pending.push(derived.to_string()),
                        (None, Some(utility)) => drop(names.classes.insert(utility.to_owned())),
                        (None, None) => names.classes.extend(classes_in(rule.source.underlying_text(rule.prelude))),
                    }
                }
            }
        }
        names
    }

    fn mentioned_in(&self, unchecked: &Unchecked) -> Option<&String> {
        let text = unchecked.file.source.text();
        if unchecked.is_excluded {
            let is_defined =
                |token: &str| occurrences(text, token).any(|at| text[at + token.len()..].trim_start().starts_with(':'));
            return self
                .tokens
                .iter()
                .filter(|token| occurrences(text, token).next().is_some() && !is_defined(token))
                .min();
        }
        let token = self.tokens.iter().filter(|token| occurrences(text, token).next().is_some()).min();
        token.or_else(|| self.classes.iter().filter(|class| has_class(text, class)).min())
    }
}

/// A name of a color in a file that was not checked.
#[derive(Clone)]
pub(crate) struct Mention {
    pub name: String,
    pub file: PathBuf,
}

impl UncheckedFiles {
    pub(super) fn find(workspace: &Workspace, inputs: &Inputs, checked: &Checked) -> Self {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut add = |path: &PathBuf, is_excluded: bool| {
            // A file that cannot be read does nothing in a browser either.
            if seen.insert(path.clone())
                && let Ok(file) = workspace.files.get(path)
            {
                found.push(Unchecked { file, is_excluded });
            }
        };
        checked.coverage.unchecked.iter().for_each(|path| add(path, false));
        for project in inputs.projects() {
            let around = project.neighborhood();
            let is_excluded = |path: &PathBuf| project.settings.excludes.matches(path, false);
            for (path, language) in &around.files {
                if is_excluded(path) {
                    if load::output_folder_of(project, path).is_none() {
                        add(path, true);
                    }
                } else if *language == Language::Unread
                    || language.is_component() && workspace.files.get(path).is_ok_and(|file| file.has_unread_part())
                {
                    add(path, false);
                }
            }
            let is_css_template = |path: &&PathBuf| is_other_template(path) && path.to_string_lossy().contains("css.");
            for path in around.other_files.iter().filter(is_css_template) {
                add(path, is_excluded(path));
            }
        }
        found.sort_by(|a, b| a.file.source.path.cmp(&b.file.source.path));
        Self(found)
    }

    /// The first file that may show a written color to text of its own.
    pub(super) fn mention_of(&self, literal: &Literal, checked: &Checked) -> Option<Mention> {
        if self.0.is_empty() {
            return None;
        }
        let names = Names::of(literal, checked);
        self.0.iter().find_map(|unchecked| {
            Some(Mention { name: names.mentioned_in(unchecked)?.clone(), file: unchecked.file.source.path.clone() })
        })
    }
}
