//! How the templates of a project hang together.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::dialect::{Dialect, is_document};
use super::names::{Names, Purpose, distance};
use super::render::render_once;
use super::tree::{Kind, Node, key_of};
use super::{Library, Rendered, Template};
use crate::markup::choices::each_rendering;
use crate::source::{Language, Limit, Place};

type Edges = FxHashMap<Arc<Path>, Vec<Arc<Path>>>;
type Templates = [(Arc<Path>, Arc<Template>)];

pub(crate) struct Site {
    pub(super) names: Names,
    /// The layouts that pages get by convention, without naming them.
    pub(super) layouts: FxHashMap<Arc<Path>, Arc<Path>>,
    /// The files that define each of Go's named templates.
    definers: FxHashMap<SmolStr, Vec<Arc<Path>>>,
    includers: Edges,
    children: Edges,
    /// The templates that are whole pages, by their own markup or through a layout.
    complete: FxHashSet<Arc<Path>>,
}

fn link(edges: &mut Edges, target: Arc<Path>, from: &Arc<Path>) {
    if target != *from {
        edges.entry(target).or_default().push(from.clone());
    }
}

impl Site {
    pub(crate) fn new(library: &dyn Library) -> Self {
        let read = |path: &Arc<Path>| Some((path.clone(), library.template(path)?));
        let templates: Vec<_> = library.files().iter().filter_map(read).collect();
        let mut site = Self {
            names: Names::new(library.files()),
            layouts: FxHashMap::default(),
            definers: FxHashMap::default(),
            includers: Edges::default(),
            children: Edges::default(),
            complete: FxHashSet::default(),
        };
        for (path, template) in templates.iter().filter(|(_, template)| template.dialect == Dialect::Go) {
            for definition in template.tree.definitions.iter().filter(|definition| !definition.is_block) {
                site.definers.entry(definition.name.clone()).or_default().push(path.clone());
            }
        }
        for (path, template) in &templates {
            let imported = template.tree.imports.iter().map(|import| &import.file);
            for name in template.tree.included.iter().chain(imported) {
                if let Some(target) = site.definer(name, template).or_else(|| site.partial(name, template)) {
                    link(&mut site.includers, target, path);
                }
            }
        }
        for (path, template) in &templates {
            let find = |name: &SmolStr| site.names.find(name, path, template.dialect, Purpose::Layout, &|_| false);
            let mut layouts: Vec<_> = template.tree.extended.iter().filter_map(find).collect();
            let is_whole = is_document(template.source.text());
            if !is_whole
                && template.tree.extended.is_empty()
                && !site.is_included(path)
                && let Some(layout) = site.usual_layout(template, &templates)
            {
                site.layouts.insert(path.clone(), layout.clone());
                layouts.push(layout);
            }
            if is_whole || !layouts.is_empty() {
                site.complete.insert(path.clone());
            }
            for layout in layouts {
                link(&mut site.children, layout, path);
            }
        }
        site
    }

    pub(super) fn partial(&self, name: &str, from: &Template) -> Option<Arc<Path>> {
        self.names.find(name, &from.source.path, from.dialect, Purpose::Partial, &|_| false)
    }

    /// The file that defines one of Go's templates, unless several do: then each page brings its own.
    pub(super) fn definer(&self, name: &str, from: &Template) -> Option<Arc<Path>> {
        match self.definers.get(name)?.as_slice() {
            [only] if from.dialect == Dialect::Go => Some(only.clone()),
            _ => None,
        }
    }

    fn usual_layout(&self, template: &Template, templates: &Templates) -> Option<Arc<Path>> {
        let path = template.source.path.as_path();
        let find = |name: &str| self.names.find(name, path, template.dialect, Purpose::Layout, &|_| false);
        let (file, folder) = (path.file_name()?.to_str()?, path.parent()?.file_name()?.to_str()?);
        let is_part = file.starts_with('_') || matches!(folder, "layouts" | "partials" | "includes");
        let is_view = !is_part && path.iter().any(|part| part == "views");
        match template.dialect {
            Dialect::Go if only_defines(template) => {
                find("baseof").or_else(|| caller_of_definitions(template, templates))
            }
            Dialect::Erb if is_view => {
                let general = if folder.ends_with("mailer") { "layouts/mailer" } else { "layouts/application" };
                find(&format!("layouts/{folder}")).or_else(|| find(general)).or_else(|| find("layout"))
            }
            Dialect::Handlebars | Dialect::Ejs if is_view => {
                let opens_page = |name: &SmolStr| {
                    let partial = self.partial(name, template);
                    let is_it = |(other, _): &&(Arc<Path>, Arc<Template>)| partial.as_ref() == Some(other);
                    templates.iter().find(is_it).is_none_or(|(_, found)| is_document(found.source.text()))
                };
                if template.tree.included.iter().any(opens_page) {
                    None
                } else {
                    find("layouts/main").or_else(|| find("layout"))
                }
            }
            Dialect::Liquid if folder == "templates" => find("layout/theme"),
            _ => None,
        }
    }

    /// Whether another file includes or imports this one.
    pub(crate) fn is_included(&self, path: &Path) -> bool {
        self.includers.contains_key(path)
    }

    /// The outermost pages through which a file is judged, sorted.
    pub(crate) fn pages_showing(&self, path: &Path) -> Vec<Arc<Path>> {
        let start = Arc::<Path>::from(path);
        let (mut pages, mut seen, mut pending) = (BTreeSet::new(), FxHashSet::default(), vec![start.clone()]);
        while let Some(file) = pending.pop() {
            if !seen.insert(file.clone()) {
                continue;
            }
            let (includers, children) = (self.includers.get(&file), self.children.get(&file));
            pending.extend(includers.into_iter().chain(children).flatten().cloned());
            if includers.is_none() && (children.is_none() || self.complete.contains(&file)) {
                pages.insert(file);
            }
        }
        if pages.is_empty() { vec![start] } else { pages.into_iter().collect() }
    }

    /// Hands over each different rendering of a page, and gives the limit that cut them short, if one did.
    pub(crate) fn render(
        &self,
        library: &dyn Library,
        page: &Path,
        each: &mut dyn FnMut(Rendered),
    ) -> Option<(Place, Limit)> {
        let template = library.template(page)?;
        let (mut seen, mut failure) = (FxHashSet::default(), None);
        let ended = each_rendering(&mut |choices| match render_once(self, library, &template, choices) {
            Ok(one) => {
                let text = one.collage.text();
                if !text.trim().is_empty() && seen.insert((key_of(text), text.len())) {
                    let source = one.collage.finish(page.to_owned(), Language::Html);
                    each(Rendered { source, is_whole: one.is_whole, used: one.used });
                }
                true
            }
            Err(met) => {
                failure = Some(met);
                false
            }
        });
        failure.or_else(|| ended.err().map(|limit| (Place::new(&template.source, template.source.span(0..0)), limit)))
    }
}

fn only_defines(template: &Template) -> bool {
    let is_silent = |node: &Node| match node.kind {
        Kind::Text => template.source.text()[node.at.clone()].trim().is_empty(),
        Kind::Define(..) | Kind::Set(..) => true,
        _ => false,
    };
    !template.tree.definitions.is_empty() && template.tree.body.iter().all(is_silent)
}

/// The nearest whole page that has a place for one of the templates that this file defines.
fn caller_of_definitions(template: &Template, templates: &Templates) -> Option<Arc<Path>> {
    let is_defined = |name: &SmolStr| template.tree.definitions.iter().any(|definition| definition.name == *name);
    let calls = |other: &Template| {
        let blocks = other.tree.definitions.iter().filter(|definition| definition.is_block).map(|block| &block.name);
        other.dialect == Dialect::Go
            && other.tree.included.iter().chain(blocks).any(is_defined)
            && is_document(other.source.text())
    };
    let callers = templates.iter().filter(|(_, other)| calls(other));
    callers.map(|(path, _)| path).min_by_key(|path| distance(path, &template.source.path)).cloned()
}
