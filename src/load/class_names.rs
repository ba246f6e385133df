//! The classes that an element has in the page, once CSS modules and `twMerge` have had their say.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::Loaded;
use super::compilations::css_of;
use crate::cascade::ComposedFrom;
use crate::markup::rendering::Class;
use crate::project::{Files, Project};
use crate::source::{Language, Link, Place};
use crate::syntax::Name;
use crate::tree::Scope;

/// Bounds a chain of `composes`, which may be a cycle.
const COMPOSITION_DEPTH: usize = 8;

pub(crate) struct ClassNames<'n> {
    project: &'n Project,
    files: &'n Files,
    loaded: &'n Loaded,
    /// The properties that each utility sets.
    properties: OnceCell<FxHashMap<&'n str, BTreeSet<&'n str>>>,
}

/// The variants of a utility, in any order, and whether it is important.
fn conditions(class: &str) -> (BTreeSet<&str>, bool) {
    let mut depth = 0;
    let mut parts: Vec<_> = class
        .split(|character| {
            depth += i32::from(character == '[') - i32::from(character == ']');
            character == ':' && depth == 0
        })
        .collect();
    let is_important = parts.pop().is_some_and(|utility| utility.starts_with('!') || utility.ends_with('!'));
    (parts.into_iter().collect(), is_important)
}

impl<'n> ClassNames<'n> {
    pub(crate) fn new(project: &'n Project, files: &'n Files, loaded: &'n Loaded) -> Self {
        Self { project, files, loaded, properties: OnceCell::new() }
    }

    pub(super) fn of(&self, classes: &[Class]) -> Vec<(Name, Place)> {
        let mut names = Vec::new();
        for (at, class) in classes.iter().enumerate() {
            let mut add = |name: &str| names.push((name.into(), class.place.clone()));
            let is_replaced =
                || classes[at + 1..].iter().any(|later| later.is_merged && self.conflict(&class.name, &later.name));
            match &class.module {
                Some(module) => self.add_local(&class.name, module, COMPOSITION_DEPTH, &mut add),
                None if class.is_merged && is_replaced() => {}
                None => add(&class.name),
            }
        }
        names
    }

    fn conflict(&self, earlier: &str, later: &str) -> bool {
        let properties = self.properties.get_or_init(|| {
            let mut all = FxHashMap::<_, BTreeSet<_>>::default();
            let rules = self.loaded.cascade.blocks.iter().map(|block| &*block.rule);
            for (rule, class) in rules.filter_map(|rule| Some((rule, rule.utility()?))) {
                let declared = if rule.declarations.is_empty() { &rule.variables } else { &rule.declarations };
                all.entry(class).or_default().extend(declared.iter().map(|one| rule.source.slice(one.written.name)));
            }
            all
        });
        properties.get(earlier).is_some_and(|own| properties.get(later) == Some(own))
            && conditions(earlier) == conditions(later)
    }

    fn add_local(&self, name: &str, module: &Path, depth: usize, add: &mut dyn FnMut(&str)) {
        let css = self.files.get(module).ok().and_then(|file| css_of(&self.project, &file, self.files));
        // Bundlers also offer `foo-bar` as `fooBar`.
        let dashed = || {
            name.chars()
                .flat_map(|one| one.is_ascii_uppercase().then_some('-').into_iter().chain([one.to_ascii_lowercase()]))
                .collect()
        };
        let name: String =
            if css.as_ref().is_some_and(|css| !css.names_class(name)) { dashed() } else { name.to_owned() };
        add(&Scope::of_file(module).local_name(&name));
        let compositions = css.iter().flat_map(|css| css.sheets()).flat_map(|sheet| &sheet.compositions);
        for one in compositions.filter(|one| depth > 0 && one.class.as_str() == name) {
            match &one.from {
                ComposedFrom::Global => add(&one.composed),
                ComposedFrom::Here => self.add_local(&one.composed, module, depth - 1, add),
                ComposedFrom::File(url, _) => {
                    if let Link::Local(path) = self.project.resolve_import(url, module, Language::Css, self.files) {
                        self.add_local(&one.composed, &path, depth - 1, add);
                    }
                }
            }
        }
    }
}
