//! What a stylesheet may take from the rest of its project: the tokens and page colors that are unambiguous.

use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::compilations::css_of;
use super::entries::importers;
use super::is_partial;
use crate::cascade::{Declared, Longhands, StyleRule};
use crate::project::{Cached, File, Files, Project};
use crate::source::{FileId, Language, Link, is_in_node_modules};

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    shared: Cached<Shared>,
    shared_without_less: Cached<Shared>,
}

#[derive(Default)]
pub(crate) struct Shared {
    pub variables: Vec<Arc<StyleRule>>,
    pub page: Vec<Arc<StyleRule>>,
    pub files: Vec<Arc<File>>,
}

/// Stands for all of the page's colors, which are taken together or not at all.
const PAGE: &str = "";

/// Without case and space, so that a minified copy agrees with its source.
pub(super) fn normalized(value: &str) -> String {
    value
        .chars()
        .filter(|character| !character.is_whitespace())
        .map(|character| character.to_ascii_lowercase())
        .collect()
}

fn group(declared: &Declared) -> Option<&str> {
    declared.name.as_deref().or(declared.sets().meets(Longhands::PAINT | Longhands::SIZE).then_some(PAGE))
}

/// A property in a theme: its group, its name, and what selects the theme.
type Key<'a> = (&'a str, &'a str, Arc<str>);

fn themes(rule: &StyleRule) -> Vec<Arc<str>> {
    let selectors = rule.selectors().iter().filter(|selector| selector.is_for_page());
    selectors.map(|selector| format!("{:?}{:?}", selector.theme(), rule.condition).into()).collect()
}

fn key<'a>(rule: &'a StyleRule, declared: &'a Declared, theme: &Arc<str>) -> Option<Key<'a>> {
    let name = rule.source.slice(declared.written.name);
    // `background` and `background-color` set the same thing.
    Some((
        group(declared)?,
        name.strip_suffix("-color").filter(|_| declared.name.is_none()).unwrap_or(name),
        theme.clone(),
    ))
}

impl Shared {
    fn new(files: Vec<Arc<File>>) -> Self {
        let rules = files.iter().flat_map(|file| file.sheets()).flat_map(|sheet| &sheet.page_rules);
        let rules: Vec<_> = rules.map(|rule| (rule, themes(rule))).collect();
        // The last value that each file gives each key, in the order of the files.
        let mut values = FxHashMap::<Key<'_>, Vec<(FileId, &Declared, &str)>>::default();
        for (rule, themes) in &rules {
            for declared in rule.variables.iter().chain(&rule.declarations) {
                for key in themes.iter().filter_map(|theme| key(rule, declared, theme)) {
                    let by_file = values.entry(key).or_default();
                    by_file.pop_if(|(file, ..)| *file == rule.source.id);
                    by_file.push((rule.source.id, declared, rule.source.slice(declared.written.value)));
                }
            }
        }
        let disagree = |by_file: &[(FileId, &Declared, &str)]| {
            let (_, declared, first) = by_file[0];
            let is_font = declared.name.is_none() && !declared.sets().meets(Longhands::PAINT);
            !is_font && by_file.iter().any(|&(.., other)| other != first && normalized(other) != normalized(first))
        };
        let ambiguous: FxHashSet<&str> =
            values.iter().filter(|(_, by_file)| disagree(by_file)).map(|((group, ..), _)| *group).collect();
        let part = |of_page: bool| {
            let of_rule = |(rule, themes): &(&Arc<StyleRule>, Vec<Arc<str>>)| {
                // Where files agree, the first speaks for all: copies would only slow every cascade down.
                let counts = |key: Key<'_>| {
                    (key.0 == PAGE) == of_page && !ambiguous.contains(key.0) && values[&key][0].0 == rule.source.id
                };
                rule.page_part(|declared| themes.iter().filter_map(|theme| key(rule, declared, theme)).any(counts))
            };
            let mut kept: Vec<_> = rules.iter().filter_map(of_rule).map(Arc::new).collect();
            // The order of the files is unknown, but a theme is meant to load after what it overrides.
            kept.sort_by_key(|rule| {
                rule.condition.is_some() || rule.selectors().iter().all(|own| !own.theme().is_empty())
            });
            kept
        };
        let (variables, page) = (part(false), part(true));
        Self { variables, page, files }
    }
}

/// What some stylesheets use and do not set themselves.
#[derive(Default)]
pub(crate) struct Needs {
    pub page_colors: bool,
    pub variables: FxHashSet<String>,
}

impl Needs {
    pub(crate) fn is_empty(&self) -> bool {
        !self.page_colors && self.variables.is_empty()
    }
}

/// What the project's stylesheets agree on. Less is project code, so it runs only if it may set what is needed.
pub(super) fn shared(project: &Project, needs: &Needs, files: &Files) -> Arc<Shared> {
    let members = project.members();
    let with_less =
        members.iter().any(|(path, language)| *language == Language::Less && less_may_set(project, path, needs, files));
    let sharing = |(path, language): &(PathBuf, Language)| {
        let has_styles = match language {
            Language::Css | Language::Component => true,
            Language::Less if !with_less => false,
            _ => language.is_preprocessed() && !is_partial(path) && !importers(project, files).is_imported(path),
        };
        if !has_styles {
            return None;
        }
        let css = css_of(project, &files.get(path).ok()?, files)?;
        css.sheets().iter().any(|sheet| sheet.shares_anything()).then_some(css)
    };
    let derived = project.derived::<Cache>();
    let cached = if with_less { &derived.shared } else { &derived.shared_without_less };
    cached.get(|| Shared::new(members.par_iter().with_min_len(16).filter_map(sharing).collect()))
}

/// Gathers that ahead, so that the threads which then ask for it do not each do so.
pub(crate) fn prepare_shared(project: &Project, needs: &Needs, files: &Files) {
    shared(project, needs, files);
}

fn less_may_set(project: &Project, path: &std::path::Path, needs: &Needs, files: &Files) -> bool {
    let Ok(file) = files.get(path) else { return false };
    let text = file.source.text();
    let has_page_rule = ["body", "html", ":root"].iter().any(|selector| text.contains(selector));
    let has_variable = |name: &String| text.contains(name) || text.contains("--@{");
    let imports_package = file.preprocessor_imports().iter().any(|(url, language)| {
        matches!(project.resolve_import(url, path, *language, files), Link::Local(found) if is_in_node_modules(&found))
    });
    needs.page_colors && has_page_rule
        || needs.variables.iter().any(has_variable)
        || imports_package && !needs.is_empty()
}
