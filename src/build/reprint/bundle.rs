//! Puts each imported file in the place of its `@import`.
//!
//! Items are visited from the last to the first. Of two plain imports of one file, the later overrides all that the
//! earlier sets, so it is the one to keep; going backwards meets it first.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::import::Import;
use super::items::{Item, Rule, tokens_from};
use super::read::{FileItems, SheetReader};
use super::sheet::Mark;
use crate::diagnostic::{Rule as LintRule, Severity};
use crate::source::{Language, Limit, Link, is_font_service};

/// The entry's items with its imports replaced. Errors are reported through the reader.
pub(super) fn inline_imports(items: Vec<Item>, reader: &mut SheetReader<'_>) -> Vec<Item> {
    let entry = reader.entry;
    let mut bundler = Bundler {
        reader,
        read_files: FxHashMap::default(),
        open_imports: Vec::new(),
        fully_included: FxHashSet::default(),
        hoisted: Vec::new(),
        later_remote_imports: Vec::new(),
        copy_count: 0,
        total_size: 0,
    };
    let mut items = bundler.inline(items, &entry.source.path);

    let mut hoisted = bundler.hoisted;
    hoisted.reverse();
    hoisted.sort_by_key(|item| item.is_statement("namespace"));
    // Layers that were declared ahead keep their order.
    let place = count_leading_layer_statements(&items);
    items.splice(place..place, hoisted);
    items
}

struct Bundler<'r, 'a> {
    reader: &'r mut SheetReader<'a>,
    /// Each file is read once, however often it is copied. `None` for one with errors.
    read_files: FxHashMap<PathBuf, Option<Rc<FileItems>>>,
    /// The imports that are being inlined, outermost first.
    open_imports: Vec<OpenImport>,
    /// The files of which the bundle has a copy that makes any earlier plain one needless.
    fully_included: FxHashSet<PathBuf>,
    /// The remote imports and the namespaces, which must precede all rules. The last comes first.
    hoisted: Vec<Item>,
    /// The remote imports, other than of fonts, that have been met since the latest rule.
    later_remote_imports: Vec<Mark>,
    copy_count: usize,
    total_size: usize,
}

struct OpenImport {
    path: PathBuf,
    /// Its layer and conditions, as they are written.
    conditions: String,
}

impl Bundler<'_, '_> {
    fn is_in_entry(&self) -> bool {
        self.open_imports.is_empty()
    }

    /// The items of the file at `path`, with its imports replaced.
    fn inline(&mut self, items: Vec<Item>, path: &Path) -> Vec<Item> {
        let leading_statements = items.iter().take_while(|item| !item.has_block()).count();
        let leading_layers = count_leading_layer_statements(&items);
        let mut reversed = Vec::new();
        for (at, item) in items.into_iter().enumerate().rev() {
            let is_import = item.is_statement("import");
            let is_namespace = item.is_statement("namespace");
            match item {
                Item::Rule(rule) if (is_import || is_namespace) && at >= leading_statements => {
                    let message = "browsers ignore this after other rules, so the bundle leaves it out";
                    self.reader.report(LintRule::Syntax, self.reader.severity_of_dropping(), rule.mark, message);
                }
                Item::Rule(rule) if is_import => reversed.extend(self.replace_import(rule, path).into_iter().rev()),
                Item::Rule(rule) if is_namespace => self.hoist_namespace(rule),
                other => {
                    let stays_ahead_of_imports = at < leading_layers && self.is_in_entry();
                    if !stays_ahead_of_imports {
                        self.refuse_later_remote_imports();
                    }
                    reversed.push(other);
                }
            }
        }
        reversed.reverse();
        reversed
    }

    /// A rule has been met, so the remote imports after it would have to move ahead of it, where they lose to it.
    fn refuse_later_remote_imports(&mut self) {
        for mark in self.later_remote_imports.drain(..) {
            let message = "cannot bundle a remote import that follows local rules, as it would move above them and lose \
                to them; import it first, or save it in the project";
            self.reader.report(LintRule::MissingStylesheet, Severity::Error, mark, message);
        }
    }

    fn hoist_namespace(&mut self, rule: Rule) {
        let has_prefix = tokens_from(&rule.head, "@namespace".len()).len() != 1;
        // A default namespace would narrow the selectors of every other file.
        if !has_prefix && !self.is_in_entry() {
            let message = "cannot bundle a file with a default namespace; give the namespace a prefix";
            self.reader.report(LintRule::Syntax, Severity::Error, rule.mark, message);
        }
        self.hoisted.push(Item::Rule(rule));
    }

    /// What stands in the place of an `@import` in the file at `from`.
    fn replace_import(&mut self, rule: Rule, from: &Path) -> Vec<Item> {
        let Some(import) = Import::of(&rule) else { return Vec::new() };
        let link = self.reader.project.resolve_import(&import.url, from, Language::Css, self.reader.files);
        let Link::Local(path) = link else {
            self.hoist_remote_import(rule, &import);
            return Vec::new();
        };
        let is_cycle = path == self.reader.entry.source.path || self.open_imports.iter().any(|open| open.path == path);
        let is_plain = import.conditions.is_empty() && self.outer_conditions().is_empty();
        if is_cycle || (is_plain && self.fully_included.contains(&path)) {
            return Vec::new();
        }
        let Some(items) = self.copy_of(&path, rule.mark) else { return Vec::new() };

        self.open_imports.push(OpenImport { path: path.clone(), conditions: import.conditions });
        let mut items = self.inline(items, &path);
        self.open_imports.pop();

        // An earlier copy of a file with layers still matters, as the first mention of a layer sets its place.
        if is_plain && !has_layers(&items) {
            self.fully_included.insert(path);
        }
        for head in import.wrappers {
            items = vec![Item::block(head, items, rule.mark)];
        }
        items
    }

    /// The conditions of those open imports that have any.
    fn outer_conditions(&self) -> Vec<&str> {
        self.open_imports.iter().map(|open| open.conditions.as_str()).filter(|text| !text.is_empty()).collect()
    }

    /// A remote import takes the conditions of the import that it came through.
    fn hoist_remote_import(&mut self, mut rule: Rule, import: &Import) {
        if !is_font_service(&import.url) {
            self.later_remote_imports.push(rule.mark);
        }
        match self.outer_conditions()[..] {
            [] => {}
            [outer] if import.conditions.is_empty() => rule.head = format!("{} {outer}", rule.head),
            _ => {
                let message = "cannot bundle a remote import under two layers or conditions; move it to the entry";
                self.reader.report(LintRule::MissingStylesheet, Severity::Error, rule.mark, message);
                return;
            }
        }
        self.hoisted.push(Item::Rule(rule));
    }

    /// The items of a file, for one more copy. `None` if it has errors or a limit is passed, which is reported once.
    fn copy_of(&mut self, path: &Path, import: Mark) -> Option<Vec<Item>> {
        let was_refused_before = self.check_size().is_err();
        if was_refused_before {
            return None;
        }
        let read = || self.reader.read_imported(path, import).map(Rc::new);
        let file = self.read_files.entry(path.to_owned()).or_insert_with(read).clone()?;
        self.copy_count += 1;
        self.total_size += file.size;
        let depth = self.open_imports.len() + 1;
        if let Err(limit) = self.check_size().and(Limit::ImportDepth.check(depth)) {
            self.reader.report(LintRule::Limit, Severity::Error, import, limit.to_string());
            return None;
        }
        Some(file.items.clone())
    }

    fn check_size(&self) -> Result<(), Limit> {
        Limit::ImportCount.check(self.copy_count)?;
        Limit::FileSize.check(self.total_size)
    }
}

fn count_leading_layer_statements(items: &[Item]) -> usize {
    items.iter().take_while(|item| item.is_statement("layer")).count()
}

fn has_layers(items: &[Item]) -> bool {
    items.iter().filter_map(Item::rule).any(|rule| rule.is_at(&["layer"]) || has_layers(rule.children()))
}
