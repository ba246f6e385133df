//! How the templates of a project hang together: which includes which, and which layout each page has.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::dialect::TemplateDialect;
use super::file::{Template, TemplateFiles};
use super::file_index::{Distance, FileIndex, Purpose};
use super::statement::{Statement, StatementKind};
use super::text::is_document;
use crate::markup::known::helpers::{DefaultLayout, is_view};

/// For each file, the other files that use it.
#[derive(Default)]
struct Users(FxHashMap<Arc<Path>, Vec<Arc<Path>>>);

impl Users {
    fn add(&mut self, used: Arc<Path>, user: &Arc<Path>) {
        if used != *user {
            self.0.entry(used).or_default().push(user.clone());
        }
    }

    fn of(&self, path: &Path) -> &[Arc<Path>] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }
}

/// A template with the path that the graph knows it by.
struct Member {
    path: Arc<Path>,
    template: Arc<Template>,
}

/// The links between the templates of a project.
pub(crate) struct TemplateGraph {
    pub(super) index: FileIndex,
    /// The layouts that pages get by convention, without naming them.
    pub(super) default_layouts: FxHashMap<Arc<Path>, Arc<Path>>,
    /// The files that define each of Go's named templates.
    defining_files: FxHashMap<SmolStr, Vec<Arc<Path>>>,
    /// Who includes or imports each file.
    includers: Users,
    /// Who has each file as its layout.
    extenders: Users,
    /// The templates that are whole pages, by their own markup or through a layout.
    whole_pages: FxHashSet<Arc<Path>>,
}

impl TemplateGraph {
    pub(crate) fn new(files: &dyn TemplateFiles) -> Self {
        let mut members = Vec::new();
        for path in files.files() {
            if let Some(template) = files.template(path) {
                members.push(Member { path: path.clone(), template });
            }
        }
        let mut graph = Self {
            index: FileIndex::new(files.files()),
            default_layouts: FxHashMap::default(),
            defining_files: FxHashMap::default(),
            includers: Users::default(),
            extenders: Users::default(),
            whole_pages: FxHashSet::default(),
        };
        // Each step needs the one before it to be done for all files.
        for member in &members {
            graph.add_definitions(member);
        }
        for member in &members {
            graph.add_includes(member);
        }
        for member in &members {
            graph.add_layouts(member, &members);
        }
        graph
    }

    fn add_definitions(&mut self, Member { path, template }: &Member) {
        if template.dialect != TemplateDialect::Go {
            return;
        }
        for definition in &template.parsed.definitions {
            if !definition.is_block {
                self.defining_files.entry(definition.name.clone()).or_default().push(path.clone());
            }
        }
    }

    fn add_includes(&mut self, Member { path, template }: &Member) {
        let imported = template.parsed.imports.iter().map(|import| &import.file);
        for name in template.parsed.included.iter().chain(imported) {
            if let Some(included) = self.defining_file(name, template).or_else(|| self.partial(name, template)) {
                self.includers.add(included, path);
            }
        }
    }

    fn add_layouts(&mut self, Member { path, template }: &Member, members: &[Member]) {
        let extended = &template.parsed.extended;
        let mut layouts: Vec<_> = extended.iter().filter_map(|name| self.layout(name, template)).collect();
        let is_whole = is_document(template.source.text());
        let needs_layout = !is_whole && extended.is_empty() && self.includers.of(path).is_empty();
        if needs_layout && let Some(layout) = self.default_layout(template, members) {
            self.default_layouts.insert(path.clone(), layout.clone());
            layouts.push(layout);
        }
        if is_whole || !layouts.is_empty() {
            self.whole_pages.insert(path.clone());
        }
        for layout in layouts {
            self.extenders.add(layout, path);
        }
    }

    /// The file that `from` means when it includes `name`.
    pub(super) fn partial(&self, name: &str, from: &Template) -> Option<Arc<Path>> {
        self.index.find(name, from, Purpose::Partial)
    }

    fn layout(&self, name: &str, from: &Template) -> Option<Arc<Path>> {
        self.index.find(name, from, Purpose::Layout)
    }

    /// The file that defines one of Go's templates, unless several do: then each page brings its own.
    pub(super) fn defining_file(&self, name: &str, from: &Template) -> Option<Arc<Path>> {
        match self.defining_files.get(name)?.as_slice() {
            [only] if from.dialect == TemplateDialect::Go => Some(only.clone()),
            _ => None,
        }
    }

    fn default_layout(&self, template: &Template, members: &[Member]) -> Option<Arc<Path>> {
        let path = template.path();
        let own_folder = path.parent()?.file_name()?.to_str()?;
        let find = |name: &str| self.layout(name, template);
        match template.dialect.conventions().default_layout {
            DefaultLayout::ForDefinitions(layout) if only_defines(template) => {
                find(layout).or_else(|| user_of_definitions(template, members))
            }
            DefaultLayout::ForViewsByFolder(layouts_for) if is_view(path) => {
                layouts_for(own_folder).iter().find_map(|name| find(name))
            }
            DefaultLayout::ForViews(layouts) if is_view(path) && !self.may_include_page_start(template, members) => {
                layouts.iter().find_map(|name| find(name))
            }
            DefaultLayout::ForFolder { folder, layout } if folder == own_folder => find(layout),
            _ => None,
        }
    }

    /// Whether it includes a file with the start of a page, or one that is not among the project's templates.
    fn may_include_page_start(&self, template: &Template, members: &[Member]) -> bool {
        template.parsed.included.iter().any(|name| {
            let path = self.partial(name, template);
            let included = members.iter().find(|member| path.as_ref() == Some(&member.path));
            included.is_none_or(|member| is_document(member.template.source.text()))
        })
    }

    /// The outermost pages through which a file is judged, sorted. A file that no page shows stands for itself.
    pub(crate) fn pages_showing(&self, path: &Path) -> Vec<Arc<Path>> {
        let start = Arc::<Path>::from(path);
        let mut pages = BTreeSet::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![start.clone()];
        while let Some(file) = pending.pop() {
            if !seen.insert(file.clone()) {
                continue;
            }
            let includers = self.includers.of(&file);
            let extenders = self.extenders.of(&file);
            pending.extend_from_slice(includers);
            pending.extend_from_slice(extenders);
            if includers.is_empty() && (extenders.is_empty() || self.whole_pages.contains(&file)) {
                pages.insert(file);
            }
        }
        if pages.is_empty() { vec![start] } else { pages.into_iter().collect() }
    }
}

/// Whether a file defines something, and prints nothing.
fn only_defines(template: &Template) -> bool {
    let is_silent = |statement: &Statement| {
        matches!(statement.kind, StatementKind::Define { .. } | StatementKind::Set(..))
            || statement.is_blank(template.source.text())
    };
    !template.parsed.definitions.is_empty() && template.parsed.body.iter().all(is_silent)
}

/// The nearest whole page that has a place for one of the named templates that this file of Go defines.
fn user_of_definitions(template: &Template, members: &[Member]) -> Option<Arc<Path>> {
    let is_defined = |name: &SmolStr| template.parsed.definitions.iter().any(|definition| definition.name == *name);
    let is_user = |other: &Template| {
        let blocks = other.parsed.definitions.iter().filter(|definition| definition.is_block);
        let mut places = other.parsed.included.iter().chain(blocks.map(|block| &block.name));
        other.dialect == TemplateDialect::Go && places.any(is_defined) && is_document(other.source.text())
    };
    let users = members.iter().filter(|member| is_user(&member.template));
    let nearest = users.min_by_key(|member| Distance::between(&member.path, template.path()))?;
    Some(nearest.path.clone())
}
