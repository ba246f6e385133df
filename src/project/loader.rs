//! Follows links and imports into one cascade. Nothing is fetched.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compilations::Compilation;
use super::{File, Files, Loaded, Page, Project, Shared, is_partial};
use crate::cascade::{CascadeBuilder, ComposedFrom, Longhands, Placement, Query, Sheet, attribute_span};
use crate::compile::Trouble;
use crate::diagnostic::{Diagnostic, Rule};
use crate::limits::Limit;
use crate::source::{HOLE, Language, Link, Place, Source, resolve_link};
use crate::syntax::tokenize;
use crate::tree::Document;
use crate::verdict::Severity;

pub(crate) struct Loader<'a> {
    files: &'a Files,
    project: &'a Project,
    builder: CascadeBuilder,
    /// The chain of imports that is being followed.
    open: Vec<PathBuf>,
    count: usize,
    loaded: Vec<Arc<File>>,
    /// The files that generated ones were made from.
    origins: Vec<Arc<File>>,
    diagnostics: Vec<Diagnostic>,
    missing: Vec<PathBuf>,
    unread: Vec<PathBuf>,
    lacks_styles: bool,
}

/// Starts the messages that are about a tool, and so are the same for all its files.
pub(crate) const NOT_CHECKED: &str = "styles were not checked";

/// The finding for a file that gave no CSS. `start` is where its Sass or Less begins.
pub(crate) fn trouble_finding(trouble: &Trouble, start: Place) -> Diagnostic {
    let unchecked = |message: String, help: &str| {
        Diagnostic::new(Rule::Unchecked, Severity::Warning, start.clone(), message).with_help(help)
    };
    match trouble {
        Trouble::Mistake(place, message) if is_partial(start.path()) => Diagnostic {
            place: place.clone(),
            ..unchecked(
                format!("no entry loads this partial, and it does not compile alone: {message}"),
                "load it with `@use`, or list it under `exclude`",
            )
        },
        Trouble::Mistake(place, message) => {
            Diagnostic::new(Rule::Syntax, Severity::Error, place.clone(), format!("this does not compile: {message}"))
        }
        Trouble::NotFound(place, url) => Diagnostic::new(
            Rule::MissingStylesheet,
            Severity::Warning,
            place.clone(),
            format!("the stylesheet `{url}` was not found"),
        )
        .with_help("nothing that needs it was checked; install it, or set `load-paths` or `aliases`"),
        Trouble::MissingTool(tool) => unchecked(format!("{NOT_CHECKED}, as they need {tool}"), "install it"),
        Trouble::ToolsOff => unchecked(
            format!("{NOT_CHECKED}, as they need a tool of the project, which may not be run"),
            "trust the workspace, or drop --no-project-tools or `project-tools = false`",
        ),
        Trouble::Breakdown(cause) => {
            Diagnostic::new(Rule::Limit, Severity::Error, start, format!("this could not be compiled: {cause}"))
                .with_help("it was not checked; the other files were")
        }
    }
}

impl<'a> Loader<'a> {
    pub(crate) fn new(files: &'a Files, project: &'a Project) -> Self {
        let (open, loaded, origins, diagnostics, missing, unread) = Default::default();
        let builder = CascadeBuilder::new();
        Self {
            files,
            project,
            builder,
            open,
            count: 0,
            loaded,
            origins,
            diagnostics,
            missing,
            unread,
            lacks_styles: false,
        }
    }

    pub(crate) fn add_file(&mut self, file: &Arc<File>, placement: &Placement) {
        self.open.push(file.source.path.clone());
        self.origins.push(file.clone());
        let (project, files) = (self.project, self.files);
        let start = |at: usize| Place::new(&file.source, file.source.span(at..at));
        if file.source.language.is_preprocessed() {
            self.add_compiled(&project.preprocessed(file, None, files), start(0), placement);
        } else {
            self.add_css(file, placement);
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            self.add_compiled(&project.preprocessed(file, Some(block), files), start(block.content.start), placement);
        }
        self.open.pop();
    }

    /// The CSS of a compilation, if it gave any.
    fn take(&mut self, compilation: &Compilation, start: Place) -> Option<Arc<File>> {
        self.origins.extend(compilation.read.iter().cloned());
        let trouble = match &compilation.css {
            Ok(css) => return Some(css.clone()),
            Err(trouble) => trouble,
        };
        let (path, finding) = (start.path().to_owned(), trouble_finding(trouble, start));
        self.unread.extend((finding.severity != Severity::Error).then_some(path));
        self.diagnostics.push(finding);
        self.lacks_styles = true;
        None
    }

    fn add_compiled(&mut self, compilation: &Compilation, start: Place, placement: &Placement) {
        if let Some(css) = self.take(compilation, start) {
            self.add_css(&css, placement);
        }
    }

    fn add_css(&mut self, file: &Arc<File>, placement: &Placement) {
        let start = || Place::new(&file.source, file.source.span(0..0));
        let with_values = file.has_values().then(|| self.take(&self.project.with_values(file, self.files), start()));
        let file = with_values.flatten().unwrap_or_else(|| file.clone());
        file.sheets().iter().for_each(|sheet| self.add_sheet(&file, sheet, placement));
    }

    fn add_sheet(&mut self, file: &Arc<File>, sheet: &Sheet, placement: &Placement) {
        let (source, project, files) = (&file.source, self.project, self.files);
        let resolve = |url: &str| project.resolve_import(url, &source.path, Language::Css, files);
        for import in &sheet.imports {
            let inner = self.builder.place_import(sheet, import, placement);
            self.follow(resolve(&import.url), &import.url, Place::new(source, import.span), &inner);
        }
        for composition in &sheet.compositions {
            let ComposedFrom::File(url, span) = &composition.from else { continue };
            let link = resolve(url);
            if !matches!(&link, Link::Local(path) if self.origins.iter().any(|known| known.source.path == *path)) {
                self.follow(link, url, Place::new(source, *span), placement);
            }
        }
        self.diagnostics.extend(sheet.refusal.map(|refusal| Diagnostic::refusal(source, refusal)));
        self.builder.add(sheet, placement);
        self.loaded.push(file.clone());
    }

    /// Notes the files that a page was made from, whose comments may bear on its findings.
    pub(crate) fn add_origins(&mut self, page: &Page) {
        let is_new = |source: &&Arc<Source>| self.origins.iter().all(|known| known.source.id != source.id);
        let new: Vec<_> =
            page.origins.iter().filter(is_new).filter_map(|source| self.files.get(&source.path).ok()).collect();
        self.origins.extend(new);
    }

    /// Loads the stylesheets that a page is used with, and then its own.
    pub(crate) fn add_page(&mut self, page: &Page) {
        for file in page.further_sheets.iter().filter_map(|path| self.files.get(path).ok()) {
            self.add_file(&file, &Placement::default());
        }
        self.add_document(&page.file, Some(&page.document));
    }

    /// Loads a page's `<style>` blocks and linked stylesheets, in document order.
    pub(crate) fn add_document(&mut self, file: &Arc<File>, document: Option<&Document>) {
        self.loaded.push(file.clone());
        let (source, site_root) = (&file.source, self.project.settings.site_root.as_deref());
        let elements = document.map_or(&[][..], |document| &document.elements);
        let folder = source.path.parent().unwrap_or(&source.path);
        let base = elements.iter().filter(|element| element.is("base")).find_map(|base| base.attribute("href"));
        // Only the folder of the base URL counts, so a made-up last segment stands in for any file name.
        let base = resolve_link(&format!("{}x", base.unwrap_or_default()), folder, site_root);
        let mut preferred = None;
        for element in elements.iter().filter(|element| element.is("style") || element.is("link")) {
            let is = |relation: &str| {
                let mut relations = element.attribute("rel").unwrap_or_default().split_ascii_whitespace();
                relations.any(|word| word.eq_ignore_ascii_case(relation))
            };
            let is_sheet = element.is("style") || is("stylesheet") && !is("alternate") && !element.has("disabled");
            // Of the sheets that have a title, only those with the first title apply.
            let title = element.attribute("title").filter(|title| !title.is_empty());
            if !is_sheet || title.is_some_and(|title| *preferred.get_or_insert(title) != title) {
                continue;
            }
            let media = attribute_span(source, element, "media")
                .map(|span| Arc::new(Query::media(&tokenize(source.text(), span))));
            let placement = Placement::under(media);
            let content_start = element.start_tag.map(|tag| tag.end).filter(|_| element.is("style"));
            if let Some(at) =
                content_start.and_then(|start| file.parts().binary_search_by_key(&start, |part| part.span.start).ok())
            {
                self.add_sheet(file, &file.sheets()[at], &placement);
            }
            let url = element.attribute("href").filter(|url| element.is("link") && !url.trim().is_empty());
            if let Some((url, span)) = url.zip(attribute_span(source, element, "href")) {
                let link = match &base {
                    Link::Local(base) => resolve_link(url, base.parent().unwrap_or(folder), site_root),
                    Link::Remote => Link::Remote,
                };
                // A template's address counts from wherever a server shows the page.
                let is_lost = matches!(&link, Link::Local(path) if !self.files.exists(path));
                let found = (is_lost && source.origin.is_some())
                    .then(|| self.project.find_linked(url, &source.path, self.files));
                let place = Place::new(source, span);
                let written = if url.contains(HOLE) { place.text().to_owned() } else { url.to_owned() };
                self.follow(found.flatten().map_or(link, Link::Local), &written, place, &placement);
            }
        }
    }

    /// Loads what a link or an import at `place` leads to.
    fn follow(&mut self, link: Link, url: &str, place: Place, placement: &Placement) {
        self.count += 1;
        let limits = Limit::ImportDepth.check(self.open.len()).and(Limit::ImportCount.check(self.count));
        let trouble = match (link, limits) {
            (_, Err(limit)) => {
                let is_new = self.diagnostics.iter().all(|known| known.rule != Rule::Limit);
                return self
                    .diagnostics
                    .extend(is_new.then(|| Diagnostic::refusal(&place.source, (place.span, limit))));
            }
            (Link::Remote, _) => "is remote, and huelint fetches nothing".to_owned(),
            // Browsers ignore an import that closes a cycle.
            (Link::Local(path), _) if self.open.contains(&path) => return,
            (Link::Local(path), _) => match self.files.get(&path) {
                Ok(file) => return self.add_file(&file, placement),
                Err(error) => {
                    let exists = path.exists();
                    self.missing.push(path);
                    if exists { format!("cannot be used ({error})") } else { "was not found".to_owned() }
                }
            },
        };
        let lower = url.to_ascii_lowercase();
        self.lacks_styles |= !["font", "icon", "typekit"].iter().any(|word| lower.contains(word));
        let shown: String = url.chars().take(120).collect();
        let diagnostic = Diagnostic::new(
            Rule::MissingStylesheet,
            Severity::Warning,
            place,
            format!("the stylesheet `{shown}` {trouble}"),
        );
        self.diagnostics.push(diagnostic.with_help("the rest was judged without it"));
    }

    fn sets_page_colors(&self) -> bool {
        let colors = Longhands::TEXT_COLOR | Longhands::SURFACE;
        self.loaded
            .iter()
            .flat_map(|file| file.sheets())
            .flat_map(|sheet| &sheet.page_rules)
            .any(|rule| rule.sets.meets(colors))
    }

    /// Whether the project could add anything: page colors, a listed token, or a variable that is used and not defined.
    pub(crate) fn lacks_context(&self) -> bool {
        let rules = self.builder.rules();
        !self.sets_page_colors() || !self.project.settings.token_pairs.is_empty() || {
            let defined: FxHashSet<&str> = rules
                .clone()
                .flat_map(|rule| &rule.variables)
                .filter_map(|declared| declared.name.as_deref())
                .collect();
            rules.clone().any(|rule| {
                let bearing = rule
                    .declarations
                    .iter()
                    .filter(|declared| declared.sets().meets(Longhands::PAINT | Longhands::SIZE));
                bearing
                    .chain(&rule.variables)
                    .flat_map(|declared| declared.references(&rule.source))
                    .any(|name| !defined.contains(name))
            })
        }
    }

    pub(crate) fn finish(mut self, shared: Option<&Shared>) -> Loaded {
        let mut files = FxHashMap::default();
        let sets_page_colors = self.sets_page_colors();
        self.loaded.retain(|file| files.insert(file.source.id, file.clone()).is_none());
        files.extend(self.origins.into_iter().map(|file| (file.source.id, file)));
        if let Some(shared) = shared {
            self.builder.borrow(&shared.variables);
            self.builder.borrow(if sets_page_colors { &[] } else { &shared.page });
            shared
                .files
                .iter()
                .flat_map(|file| file.sheets())
                .for_each(|sheet| self.builder.borrow_registrations(sheet));
            files.extend(shared.files.iter().map(|file| (file.source.id, file.clone())));
        }
        let borrow = shared.is_some() || self.loaded.iter().any(|file| super::may_use_profiles(file.source.text()));
        let (in_force, mut cascade) = (self.project.profiles(&self.loaded, borrow, self.files), self.builder.finish());
        cascade.profiles = in_force.profiles;
        self.missing.extend(in_force.paths);
        Loaded {
            cascade,
            has_directives: files.values().any(|file| file.source.origin.is_none() && !file.directives().is_empty()),
            files,
            own: self.loaded,
            diagnostics: self.diagnostics,
            missing: self.missing,
            lacks_styles: self.lacks_styles,
            unread: self.unread,
        }
    }
}
