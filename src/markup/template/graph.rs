//! How the templates of a project hang together: which includes which, and which layout each page has.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::application::blade_classes::{ComponentClass, component_class};
use super::application::django_tags::TemplateTags;
use super::application::shopify_json::sections_of_group;
use super::default_layouts::LayoutFinder;
use super::dialect::TemplateDialect;
use super::file::{Member, Template, TemplateFiles};
use super::file_index::{Distance, FileIndex, Purpose};
use super::overrides::overrides;
use super::text::is_document;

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

/// The view that the class in a file renders.
struct ClassView {
    class: Arc<Path>,
    view: String,
}

/// The links between the templates of a project.
pub(crate) struct TemplateGraph {
    pub(super) index: FileIndex,
    /// The layouts that pages get by convention, without naming them.
    pub(super) default_layouts: FxHashMap<Arc<Path>, Arc<Path>>,
    /// The files that define each of Go's named templates.
    defining_files: FxHashMap<SmolStr, Vec<Arc<Path>>>,
    /// The classes of Blade's components, by the view that their tag would mean without them.
    component_classes: FxHashMap<String, Vec<ClassView>>,
    /// For each template, the files that the application puts in the place of its tags.
    placed: FxHashMap<Arc<Path>, FxHashMap<SmolStr, Vec<Arc<Path>>>>,
    /// The templates that have the start of a page in their own markup.
    documents: Vec<Arc<Path>>,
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
            index: FileIndex::new(files.files(), overrides(files)),
            component_classes: FxHashMap::default(),
            placed: FxHashMap::default(),
            documents: Vec::new(),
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
        let tags = LazyCell::new(|| TemplateTags::find(files));
        for member in &members {
            graph.add_includes(member);
            graph.add_placed(member, |tag| {
                if tag.ends_with(".json") {
                    return sections_of_group(files, &member.path, tag);
                }
                let text = member.template.source.text();
                // This spares other engines the search for Python.
                if !text.contains("load ") {
                    return None;
                }
                Some(vec![tags.template_of(tag, text)?.to_owned()])
            });
        }
        let mut finder = LayoutFinder::new(files, &members);
        for member in &members {
            graph.add_layouts(member, &mut finder);
        }
        graph
    }

    fn add_definitions(&mut self, Member { path, template }: &Member) {
        if template.dialect == TemplateDialect::Php
            && let Some(ComponentClass { name, view }) = component_class(&template.source)
        {
            self.component_classes.entry(name).or_default().push(ClassView { class: path.clone(), view });
        }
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

    /// `names_for` gives the names of the templates that stand in the place of a tag.
    fn add_placed(&mut self, Member { path, template }: &Member, names_for: impl Fn(&str) -> Option<Vec<String>>) {
        for tag in &template.parsed.placing_tags {
            let Some(names) = names_for(tag) else { continue };
            let placed: Vec<_> = names.iter().filter_map(|name| self.partial(name, template)).collect();
            for file in &placed {
                self.includers.add(file.clone(), path);
            }
            if !placed.is_empty() {
                self.placed.entry(path.clone()).or_default().insert(tag.clone(), placed);
            }
        }
    }

    pub(super) fn placed_by(&self, tag: &str, from: &Template) -> Option<&[Arc<Path>]> {
        Some(self.placed.get(from.path())?.get(tag)?)
    }

    fn add_layouts(&mut self, Member { path, template }: &Member, finder: &mut LayoutFinder<'_>) {
        let extended = &template.parsed.extended;
        let mut layouts: Vec<_> = extended.iter().filter_map(|name| self.layout(name, template)).collect();
        let is_whole = is_document(template.source.text());
        let needs_layout = !is_whole && extended.is_empty() && self.includers.of(path).is_empty();
        if needs_layout && let Some(layout) = finder.layout_of(template, &self.index) {
            self.default_layouts.insert(path.clone(), layout.clone());
            layouts.push(layout);
        }
        if is_whole {
            self.documents.push(path.clone());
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
        let classes = self.component_classes.get(name).into_iter().flatten();
        let class = classes.min_by_key(|known| Distance::between(&known.class, from.path()));
        self.index.find(class.map_or(name, |class| &class.view), from, Purpose::Partial)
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

    /// The outermost pages through which a file is judged, sorted. A file that no page shows stands for itself,
    /// and one that the project has replaced has none.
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
        if pages.is_empty() {
            return vec![start];
        }
        pages.into_iter().filter(|page| !self.is_replaced(page)).collect()
    }

    /// Whether the project has its own version of a file, and nothing builds on the original.
    fn is_replaced(&self, path: &Path) -> bool {
        let Some(own) = self.index.overrides.get(path) else { return false };
        !self.extenders.of(path).contains(own) && !self.includers.of(path).contains(own)
    }

    /// The templates that start a page, from the one in which the file at `path` is most likely shown: the nearest
    /// first, and of those the one that most files use.
    pub(crate) fn likely_layouts(&self, path: &Path) -> Vec<Arc<Path>> {
        let mut layouts: Vec<_> = self.documents.iter().filter(|layout| !self.is_replaced(layout)).cloned().collect();
        layouts.sort_by_cached_key(|layout| {
            let shared_folders = layout.iter().zip(path).take_while(|(one, other)| one == other).count();
            let users = self.extenders.of(layout).len() + self.includers.of(layout).len();
            (users == 0, Reverse(shared_folders), Reverse(users))
        });
        layouts
    }
}
