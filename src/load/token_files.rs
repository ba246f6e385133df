//! What only the whole project can tell about tokens: whether an alias, or a name in the settings, leads anywhere.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::compilers::css_if_it_compiles;
use super::context::LoadContext;
use super::entries::{is_partial, project_importers};
use super::references::transitive_imports;
use crate::compile::tokens::{self, TokenProblem, TokenProblemKind};
use crate::project::{Cached, File, Files, Project};
use crate::settings::{TokenPairs, TokenPattern};
use crate::source::{Error, Language};

/// So many different aliases into one unknown group are no slips, but the use of another package.
const FEWEST_ALIASES_INTO_PACKAGE: usize = 3;

/// The names of the tokens in all of a project's token files.
struct TokenNames(BTreeSet<String>);

impl TokenNames {
    fn of(context: LoadContext<'_>) -> Arc<Self> {
        context.project.derived::<Cached<Self>>().get(|| {
            let around = context.project.neighborhood();
            let paths = around.files.iter().filter(|(_, language)| *language == Language::Tokens);
            let files = paths.filter_map(|(path, _)| context.files.get_for_search(path));
            Self(files.flat_map(|file| tokens::defined_names(&file.source)).collect())
        })
    }

    /// Whether a name is that of a token or of a group.
    fn has(&self, name: &str) -> bool {
        let name = name.trim_end_matches(".value");
        let inside = format!("{name}.");
        self.0.contains(name) || self.0.range(inside.clone()..).next().is_some_and(|next| next.starts_with(&inside))
    }
}

/// The mistakes in a token file, and in the files that it lists if it is a resolver.
pub(crate) fn token_problems(project: &Project, file: &Arc<File>, files: &Files) -> Vec<TokenProblem> {
    let context = LoadContext { project, files };
    let load = |url: &str, from: &_| {
        Some(files.get_for_search(&context.imported_path(url, from, Language::Tokens)?)?.source.clone())
    };
    let mut problems = Vec::new();
    for path in project_importers(context).entries_of(&file.source.path) {
        // The loader reports an entry that cannot be read or compiled.
        if let Some(entry) = files.get_for_search(&path)
            && let Ok(compiled) = tokens::compile(&entry.source, &load)
        {
            let is_own = |problem: &TokenProblem| path == file.source.path || problem.place.path() == file.source.path;
            problems.extend(compiled.problems.into_iter().filter(is_own));
        }
    }

    let unresolved: BTreeSet<_> = problems.iter().filter_map(open_alias).map(str::to_owned).collect();
    problems.retain(|problem| {
        let Some(name) = open_alias(problem) else { return true };
        let known = TokenNames::of(context);
        let group = name.split('.').next().unwrap_or(name);
        let into_group = unresolved.iter().filter(|other| other.split('.').next() == Some(group));
        let is_from_package =
            !known.has(group) && into_group.take(FEWEST_ALIASES_INTO_PACKAGE).count() == FEWEST_ALIASES_INTO_PACKAGE;
        !known.has(name) && !is_from_package
    });
    problems
}

/// The name in an alias that another file may define.
fn open_alias(problem: &TokenProblem) -> Option<&str> {
    match &problem.kind {
        TokenProblemKind::Unresolved { name, may_be_elsewhere: true } => Some(name),
        _ => None,
    }
}

/// An error for each name in `[[token-pairs]]` that matches no token. The `likely` files are searched first.
pub(crate) fn unmatched_token_names(project: &Project, likely: &[Arc<File>], files: &Files) -> Vec<Error> {
    let context = LoadContext { project, files };
    let mut unmatched: Vec<_> = project.settings.token_pairs.iter().flat_map(TokenPairs::patterns).collect();
    for file in likely {
        remove_matched(&mut unmatched, file);
    }
    if unmatched.is_empty() {
        return Vec::new();
    }
    let members = project.members();
    let entries = members.iter().filter(|(path, language)| *language != Language::Script && !is_partial(path));
    for css in entries.filter_map(|(path, _)| css_if_it_compiles(context, &files.get_for_search(path)?)) {
        remove_matched(&mut unmatched, &css);
        for imported in transitive_imports(context, &css).iter().filter_map(|path| files.get_for_search(path)) {
            remove_matched(&mut unmatched, &imported);
        }
        if unmatched.is_empty() {
            break;
        }
    }
    unmatched.into_iter().map(|pattern| pattern.unmatched.clone()).collect()
}

fn remove_matched(unmatched: &mut Vec<&TokenPattern>, css: &File) {
    if unmatched.is_empty() {
        return;
    }
    for rule in css.sheets().iter().flat_map(|sheet| sheet.rules.iter()) {
        for names in rule.variables.iter().map(|declared| declared.token_names(&rule.source)) {
            unmatched.retain(|pattern| names.iter().all(|name| pattern.capture(name).is_none()));
        }
    }
}
