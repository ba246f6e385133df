//! What a stylesheet may take from the rest of its project: the tokens and page colors that are unambiguous.
//!
//! `button.css` alone does not say what `var(--ink)` is, or what color the page has. If all files that set `--ink` for
//! the page give it the same value in each theme, the button is judged with that value. If two disagree, it gets none,
//! unless the files of its own package agree.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::compilers::css_if_it_compiles;
use super::context::LoadContext;
use super::entries::{is_partial, project_importers};
use crate::cascade::{Declared, Longhand, Longhands, Sheet, StyleRule};
use crate::project::{Cached, File, lock};
use crate::source::{FileId, Language, is_in_node_modules};
use crate::syntax::Name;

/// What some stylesheets use and do not set themselves.
#[derive(Default)]
pub(crate) struct Needs {
    /// Whether they give the page neither a text color nor a background.
    pub page_colors: bool,
    /// The names of custom properties.
    pub variables: FxHashSet<String>,
}

impl Needs {
    pub(crate) fn is_empty(&self) -> bool {
        !self.page_colors && self.variables.is_empty()
    }
}

/// The declarations for the whole page that a project's stylesheets agree on.
pub(super) struct SharedTokens {
    /// Rules that hold only custom properties.
    pub variables: Vec<Arc<StyleRule>>,
    /// Rules that hold only the page's colors and font.
    pub page: Vec<Arc<StyleRule>>,
    /// The `color-scheme` among those, if a variable depends on it.
    pub scheme: Vec<Arc<StyleRule>>,
    /// The stylesheets, as CSS, that have something to share.
    pub files: Vec<Arc<File>>,
    /// The tags, such as `a`, that one of those stylesheets gives a color wherever they stand.
    pub colored_tags: Vec<Name>,
    /// Whether the files disagree on something.
    has_disputes: bool,
    /// The tokens as the files of each package settle those disputes.
    by_package: Mutex<FxHashMap<PathBuf, Arc<SharedTokens>>>,
}

/// A project's shared tokens, until one of its files changes.
#[derive(Default)]
struct SharedTokensCache {
    with_less: Cached<SharedTokens>,
    without_less: Cached<SharedTokens>,
}

/// What the project's stylesheets agree on. Less is project code, so it runs only if it may set what is needed.
pub(super) fn shared_tokens(context: LoadContext<'_>, needs: &Needs) -> Arc<SharedTokens> {
    let members = context.project.members();
    let with_less =
        members.iter().any(|(path, language)| *language == Language::Less && less_may_set(context, path, needs));
    let css_to_share = |(path, language): &(PathBuf, Language)| {
        let is_entry = match language {
            Language::Css | Language::Component => true,
            Language::Less if !with_less => false,
            _ => language.is_preprocessed() && !is_partial(path) && !project_importers(context).is_imported(path),
        };
        if !is_entry {
            return None;
        }
        let file = context
            .files
            .get_for_search(path)
            .filter(|file| *language != Language::Tokens || !file.has_nothing_to_check())?;
        let css = css_if_it_compiles(context, &file)?;
        if css.sheets().iter().any(|sheet| sheet.shares_anything()) { Some(css) } else { None }
    };
    let cache = context.project.derived::<SharedTokensCache>();
    let cached = if with_less { &cache.with_less } else { &cache.without_less };
    cached.get(|| SharedTokens::new(members.par_iter().with_min_len(16).filter_map(css_to_share).collect(), None))
}

/// Whether a Less file may set something that is needed, as far as its text tells.
fn less_may_set(context: LoadContext<'_>, path: &Path, needs: &Needs) -> bool {
    let Some(file) = context.files.get_for_search(path) else { return false };
    let text = file.source.text();
    if needs.page_colors && ["body", "html", ":root"].iter().any(|selector| text.contains(selector)) {
        return true;
    }
    // `--@{prefix}ink` can be any name.
    if needs.variables.iter().any(|name| text.contains(name) || text.contains("--@{")) {
        return true;
    }
    let imports = file.preprocessor_imports().iter();
    let mut imported = imports.filter_map(|import| context.imported_path(&import.url, path, import.language));
    !needs.is_empty() && imported.any(|found| is_in_node_modules(&found))
}

/// A value without case and space, so that a minified copy agrees with its source.
pub(super) fn normalized(value: &str) -> String {
    let visible = value.chars().filter(|character| !character.is_whitespace());
    visible.map(|character| character.to_ascii_lowercase()).collect()
}

/// Declarations that are shared together or not at all.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TokenGroup<'a> {
    /// One custom property, in all themes.
    Variable(&'a str),
    /// All of the page's colors, with its font.
    Page,
}

/// One property in one theme.
#[derive(PartialEq, Eq, Hash)]
struct ThemedProperty<'a> {
    group: TokenGroup<'a>,
    name: &'a str,
    /// What selects the theme, in some text that is equal for equal themes.
    theme: Arc<str>,
}

/// The last value that one file gives a [`ThemedProperty`].
struct FileValue<'a> {
    file: FileId,
    path: &'a Path,
    declared: &'a Declared,
    text: &'a str,
}

/// A rule for the page, with the themes that its selectors stand for.
struct ThemedRule<'a> {
    rule: &'a StyleRule,
    themes: Vec<Arc<str>>,
}

impl<'a> ThemedRule<'a> {
    fn new(rule: &'a StyleRule) -> Self {
        let selectors = rule.selectors().iter().filter(|selector| selector.is_for_page());
        let themes = selectors.map(|selector| format!("{:?}{:?}", selector.theme(), rule.condition).into()).collect();
        Self { rule, themes }
    }

    /// What one of the rule's declarations sets in a theme. `None` if it is nothing that is shared.
    fn property(&self, declared: &'a Declared, theme: &Arc<str>) -> Option<ThemedProperty<'a>> {
        let written = self.rule.source.slice(declared.written.name);
        let (group, name) = match declared.name.as_deref() {
            Some(variable) => (TokenGroup::Variable(variable), written),
            // `background` and `background-color` set the same thing.
            None if declared.sets().meets(Longhands::PAINT | Longhands::SIZE) => {
                (TokenGroup::Page, written.strip_suffix("-color").unwrap_or(written))
            }
            None => return None,
        };
        Some(ThemedProperty { group, name, theme: theme.clone() })
    }
}

/// Which values the files of a project give each property, and on which they disagree.
struct Agreement<'a> {
    /// In the order of the files.
    values: FxHashMap<ThemedProperty<'a>, Vec<FileValue<'a>>>,
    disputed: FxHashSet<TokenGroup<'a>>,
}

impl<'a> Agreement<'a> {
    fn new(rules: &[ThemedRule<'a>]) -> Self {
        let mut values = FxHashMap::<_, Vec<FileValue<'a>>>::default();
        for themed in rules {
            let source = &themed.rule.source;
            for declared in themed.rule.variables.iter().chain(&themed.rule.declarations) {
                for property in themed.themes.iter().filter_map(|theme| themed.property(declared, theme)) {
                    let by_file = values.entry(property).or_default();
                    by_file.pop_if(|earlier| earlier.file == source.id);
                    by_file.push(FileValue {
                        file: source.id,
                        path: &source.path,
                        declared,
                        text: source.slice(declared.written.value),
                    });
                }
            }
        }
        // Stylesheets that are generated from token files spell the same colors in other ways, and are what browsers get.
        let is_from_tokens = |value: &FileValue<'_>| Language::of(value.path) == Some(Language::Tokens);
        let in_stylesheets = values.iter().filter(|(_, by_file)| !by_file.iter().all(is_from_tokens));
        let in_stylesheets: FxHashSet<_> = in_stylesheets.map(|(property, _)| property.group).collect();
        values.retain(|property, by_file| {
            by_file.retain(|value| !is_from_tokens(value) || !in_stylesheets.contains(&property.group));
            !by_file.is_empty()
        });
        Self::of_values(values)
    }

    fn of_values(values: FxHashMap<ThemedProperty<'a>, Vec<FileValue<'a>>>) -> Self {
        let disputed =
            values.iter().filter(|(_, by_file)| disagree(by_file)).map(|(property, _)| property.group).collect();
        Self { values, disputed }
    }

    /// The agreement once only the files in `package` have a say in what is disputed.
    fn settled_by(mut self, package: &Path) -> Self {
        self.values.retain(|property, by_file| {
            if self.disputed.contains(&property.group) {
                by_file.retain(|value| value.path.starts_with(package));
            }
            !by_file.is_empty()
        });
        Self::of_values(self.values)
    }

    /// Whether a property is shared from `file`. Where files agree, the first speaks for all, as copies would only
    /// slow every cascade down.
    fn is_shared_from(&self, property: &ThemedProperty<'_>, file: FileId) -> bool {
        let Agreement { values, disputed } = self;
        !disputed.contains(&property.group) && values.get(property).is_some_and(|by_file| by_file[0].file == file)
    }

    /// The rules, cut down to the shared declarations of the groups that `is_wanted` picks.
    fn shared_rules(&self, rules: &[ThemedRule<'a>], is_wanted: fn(TokenGroup<'_>) -> bool) -> Vec<Arc<StyleRule>> {
        let mut kept = Vec::new();
        for themed in rules {
            let is_shared = |declared: &Declared| {
                let mut properties = themed.themes.iter().filter_map(|theme| themed.property(declared, theme));
                properties
                    .any(|property| is_wanted(property.group) && self.is_shared_from(&property, themed.rule.source.id))
            };
            if let Some(part) = themed.rule.page_part(is_shared) {
                kept.push(Arc::new(part));
            }
        }
        // The order of the files is unknown, but a theme is meant to load after what it overrides.
        kept.sort_by_key(|rule| is_only_for_themes(rule));
        kept
    }
}

/// Whether files give one property different values. Different fonts do not keep the page's colors from being shared.
fn disagree(by_file: &[FileValue<'_>]) -> bool {
    let first = &by_file[0];
    let is_font = first.declared.name.is_none() && !first.declared.sets().meets(Longhands::PAINT);
    let differs = |other: &FileValue<'_>| other.text != first.text && normalized(other.text) != normalized(first.text);
    !is_font && by_file.iter().any(differs)
}

fn is_only_for_themes(rule: &StyleRule) -> bool {
    rule.condition.is_some() || rule.selectors().iter().all(|selector| !selector.theme().is_empty())
}

fn has_variable_for_both_schemes(rule: &StyleRule) -> bool {
    rule.variables.iter().any(|declared| rule.source.slice(declared.written.value).contains("light-dark("))
}

impl SharedTokens {
    /// The tokens for some stylesheets. If those lie in one package, its files settle what the project disputes.
    pub(super) fn for_files(self: Arc<Self>, context: LoadContext<'_>, users: &[Arc<File>]) -> Arc<Self> {
        if !self.has_disputes {
            return self;
        }
        let mut paths = users.iter().map(|file| &file.source.path).filter(|path| !is_in_node_modules(path));
        let Some(package) = paths.next().and_then(|first| context.project.package_of(first)) else { return self };
        let has_others = self.files.iter().any(|file| !file.source.path.starts_with(package));
        if !has_others || !paths.all(|path| path.starts_with(package)) {
            return self;
        }
        let settle = || Arc::new(Self::new(self.files.clone(), Some(package)));
        lock(&self.by_package).entry(package.to_owned()).or_insert_with(settle).clone()
    }

    fn new(files: Vec<Arc<File>>, package: Option<&Path>) -> Self {
        let page_rules = files.iter().flat_map(|file| file.sheets()).flat_map(|sheet| &sheet.page_rules);
        let rules: Vec<_> = page_rules.map(|rule| ThemedRule::new(rule)).collect();
        let mut agreement = Agreement::new(&rules);
        if let Some(package) = package {
            agreement = agreement.settled_by(package);
        }
        let has_disputes = !agreement.disputed.is_empty();
        let variables = agreement.shared_rules(&rules, |group| group != TokenGroup::Page);
        let page = agreement.shared_rules(&rules, |group| group == TokenGroup::Page);
        let mut scheme = Vec::new();
        if variables.iter().any(|rule| has_variable_for_both_schemes(rule)) {
            let sets_scheme = |declared: &Declared| declared.sets().has(Longhand::ColorScheme);
            scheme.extend(page.iter().filter_map(|rule| rule.page_part(sets_scheme)).map(Arc::new));
        }
        let colored_tags = files.iter().flat_map(|file| file.sheets()).flat_map(Sheet::colored_tags).collect();
        Self { variables, page, scheme, colored_tags, files, has_disputes, by_package: Mutex::default() }
    }
}
