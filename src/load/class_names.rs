//! The classes that an element has in the page, once CSS modules and `twMerge` have had their say.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::class_merge::{bare_utility, class_groups, is_asked_about};
use super::compilers::css_if_it_compiles;
use super::context::LoadContext;
use super::loaded::Loaded;
use crate::cascade::ComposedFrom;
use crate::compile::tailwind::ClassGroups;
use crate::markup::fragment::Class;
use crate::project::{Files, Project};
use crate::source::{Language, Place, Span};
use crate::syntax::Name;
use crate::tree::Scope;

/// Bounds a chain of `composes`, which may be a cycle.
const COMPOSITION_DEPTH: usize = 8;

/// For each utility class, the names of the properties that it sets.
type UtilityProperties<'n> = FxHashMap<&'n str, BTreeSet<&'n str>>;

/// Turns the classes that components write into those that the selectors of one cascade match.
pub(crate) struct ClassNames<'n> {
    context: LoadContext<'n>,
    loaded: &'n Loaded,
    utility_properties: OnceCell<UtilityProperties<'n>>,
    class_groups: OnceCell<Option<Arc<ClassGroups>>>,
    /// See [`Loaded::taken_for_colors`].
    taken_for_colors: RefCell<FxHashSet<Span>>,
}

/// When and how strongly a utility applies: for `dark:hover:!text-white`, `dark` and `hover`, and important.
#[derive(PartialEq)]
struct Modifiers<'c> {
    variants: BTreeSet<&'c str>,
    is_important: bool,
}

impl<'c> Modifiers<'c> {
    fn of(class: &'c str) -> Self {
        // A colon in brackets, as in `[&:hover]:underline`, separates nothing.
        let mut depth = 0;
        let is_separator = |character: char| {
            match character {
                '[' => depth += 1,
                ']' => depth -= 1,
                _ => {}
            }
            character == ':' && depth == 0
        };
        let mut parts: Vec<_> = class.split(is_separator).collect();
        let is_important = parts.pop().is_some_and(|utility| utility.starts_with('!') || utility.ends_with('!'));
        Self { variants: parts.into_iter().collect(), is_important }
    }
}

impl<'n> ClassNames<'n> {
    pub(crate) fn new(project: &'n Project, files: &'n Files, loaded: &'n Loaded) -> Self {
        Self {
            context: LoadContext { project, files },
            loaded,
            utility_properties: OnceCell::new(),
            class_groups: OnceCell::new(),
            taken_for_colors: RefCell::default(),
        }
    }

    pub(crate) fn into_taken_for_colors(self) -> FxHashSet<Span> {
        self.taken_for_colors.into_inner()
    }

    /// The names that one element's classes come to, each with the place where its class is written.
    pub(super) fn of(&self, classes: &[Class]) -> Vec<(Name, Place)> {
        let mut names = Vec::new();
        for (index, class) in classes.iter().enumerate() {
            let mut add = |name: &str| names.push((name.into(), class.place.clone()));
            if let Some(module) = &class.module {
                self.add_module_class(&class.name, module, COMPOSITION_DEPTH, &mut add);
            } else if !self.is_merged_away(class, &classes[index + 1..]) {
                add(&class.name);
            }
        }
        names
    }

    /// Whether `twMerge` drops a class for one of the `later` ones.
    fn is_merged_away(&self, class: &Class, later: &[Class]) -> bool {
        if !class.is_merged {
            return false;
        }
        // The last one stays in the page.
        let Some(winner) = later.iter().rfind(|other| other.is_merged && self.conflict(&class.name, &other.name))
        else {
            return false;
        };
        if self.sets(&class.name, "color") && self.sets(&winner.name, "font-size") {
            self.taken_for_colors.borrow_mut().insert(winner.place.span);
        }
        true
    }

    fn sets(&self, utility: &str, property: &str) -> bool {
        let properties = self.utility_properties.get_or_init(|| utility_properties(self.loaded));
        properties.get(utility).is_some_and(|own| own.contains(property))
    }

    /// Whether a utility takes the place of an earlier one.
    fn conflict(&self, earlier: &str, later: &str) -> bool {
        let is_same_group = self.ask_merge(earlier, later).unwrap_or_else(|| self.set_same_properties(earlier, later));
        is_same_group && Modifiers::of(earlier) == Modifiers::of(later)
    }

    /// Whether the project's own merge has the groups of two classes conflict. `None` if it has no say.
    fn ask_merge(&self, earlier: &str, later: &str) -> Option<bool> {
        let (earlier, later) = (bare_utility(earlier), bare_utility(later));
        if !is_asked_about(earlier) || earlier.split('-').next() != later.split('-').next() {
            return None;
        }
        let ask = || {
            let entry = self.loaded.own.iter().find(|file| file.source.utilities().is_some())?;
            class_groups(self.context, &entry.source.path)
        };
        self.class_groups.get_or_init(ask).as_ref()?.removes(earlier, later)
    }

    /// This is what a merge that knows the theme goes by.
    fn set_same_properties(&self, earlier: &str, later: &str) -> bool {
        let properties = self.utility_properties.get_or_init(|| utility_properties(self.loaded));
        // `placeholder-gray-300` sets the `color` of another box than `text-white` does.
        let is_for_placeholder = |class: &str| bare_utility(class).starts_with("placeholder-");
        is_for_placeholder(earlier) == is_for_placeholder(later)
            && properties.get(earlier).is_some_and(|own| properties.get(later) == Some(own))
    }

    /// Adds the scoped name of a class of a CSS module, and those of the classes that it `composes`.
    fn add_module_class(&self, name: &str, module: &Path, levels_left: usize, add: &mut dyn FnMut(&str)) {
        // The loader has reported a module that cannot be read or compiled.
        let css = self.context.files.get_for_search(module).and_then(|file| css_if_it_compiles(self.context, &file));
        // Bundlers also offer `foo-bar` as `fooBar`.
        let is_alias = css.as_ref().is_some_and(|css| !css.names_class(name));
        let name = if is_alias { kebab_case(name) } else { name.to_owned() };
        add(&Scope::of_file(module).local_name(&name));

        let Some(css) = css else { return };
        if levels_left == 0 {
            return;
        }
        let compositions = css.sheets().iter().flat_map(|sheet| &sheet.compositions);
        for one in compositions.filter(|one| one.class.as_str() == name) {
            match &one.from {
                ComposedFrom::Global => add(&one.composed),
                ComposedFrom::Here => self.add_module_class(&one.composed, module, levels_left - 1, add),
                ComposedFrom::File(url, _) => {
                    if let Some(path) = self.context.imported_path(url, module, Language::Css) {
                        self.add_module_class(&one.composed, &path, levels_left - 1, add);
                    }
                }
            }
        }
    }
}

fn utility_properties(loaded: &Loaded) -> UtilityProperties<'_> {
    let mut properties = UtilityProperties::default();
    for block in &loaded.cascade.blocks {
        let rule = &*block.rule;
        let Some(class) = rule.utility() else { continue };
        let declared = if rule.declarations.is_empty() { &rule.variables } else { &rule.declarations };
        properties.entry(class).or_default().extend(declared.iter().map(|one| rule.source.slice(one.written.name)));
    }
    properties
}

/// `foo-bar` for `fooBar`.
fn kebab_case(name: &str) -> String {
    let mut dashed = String::with_capacity(name.len());
    for character in name.chars() {
        if character.is_ascii_uppercase() {
            dashed.push('-');
        }
        dashed.push(character.to_ascii_lowercase());
    }
    dashed
}
