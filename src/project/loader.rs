//! Follows links and imports into one cascade. Nothing is fetched.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{File, Files, Shared};
use crate::cascade::{Cascade, CascadeBuilder, Longhands, Placement, Query, Sheet, attribute_span};
use crate::color::Color;
use crate::diagnostic::{Diagnostic, Rule};
use crate::limits::Limit;
use crate::settings::Settings;
use crate::source::{FileId, Link, Place, Span, read_text, resolve_link};
use crate::syntax::tokenize;
use crate::tree::Document;
use crate::verdict::Severity;

pub(crate) struct Loader<'a> {
    files: &'a Files,
    settings: &'a Settings,
    builder: CascadeBuilder,
    /// The chain of imports that is being followed.
    open: Vec<PathBuf>,
    count: usize,
    loaded: Vec<Arc<File>>,
    diagnostics: Vec<Diagnostic>,
    missing: Vec<PathBuf>,
    lacks_styles: bool,
}

pub(crate) struct Loaded {
    pub cascade: Cascade,
    /// The files that were loaded, and the project's files that were borrowed from.
    pub files: FxHashMap<FileId, Arc<File>>,
    pub own: Vec<Arc<File>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Files that would be loaded if they existed.
    pub missing: Vec<PathBuf>,
    /// Whether a stylesheet was not loaded that seems to hold more than fonts.
    pub lacks_styles: bool,
    classes: OnceLock<FxHashSet<String>>,
}

impl Loaded {
    /// Whether any loaded rule, also one that has no bearing on colors, seems to name a class.
    pub(crate) fn names_class(&self, class: &str) -> bool {
        let is_in_name = |character: char| character.is_alphanumeric() || "-_".contains(character);
        let start = |text: &str| text.split(|character| !is_in_name(character)).next().unwrap_or_default().to_owned();
        let in_file = |file: &Arc<File>| {
            let texts = file.parts().iter().map(|part| file.source.slice(part.span));
            texts.flat_map(|text| text.split('.').skip(1)).map(start).collect::<Vec<_>>()
        };
        self.classes.get_or_init(|| self.own.iter().flat_map(in_file).collect()).contains(&start(class))
    }

    /// The backdrop that a comment declares at the first of `spans` that has one.
    pub(crate) fn backdrop(&self, mut spans: impl Iterator<Item = Span>) -> Option<Color> {
        spans.find_map(|span| self.files.get(&span.file)?.directives().backdrop(span))
    }
}

/// Where an `@import` leads: beside the file, or else into a package, as bundlers have it.
pub(crate) fn resolve_import(url: &str, from: &Path, files: &Files, settings: &Settings) -> Link {
    let folder = from.parent().unwrap_or(from);
    let link = resolve_link(url, folder, settings.site_root.as_deref());
    let Link::Local(beside) = &link else { return link };
    if files.exists(beside) {
        return link;
    }
    let entry_of = |package: &Path| {
        let manifest: serde_json::Value = serde_json::from_str(&read_text(&package.join("package.json")).ok()?).ok()?;
        Some(crate::source::absolute(&package.join(manifest["style"].as_str()?)))
    };
    let packages = folder
        .ancestors()
        .filter(|_| !url.starts_with(['.', '/']))
        .map(|above| above.join("node_modules").join(url.trim_start_matches('~')));
    let spellings = |path: PathBuf| {
        [Some(path.with_added_extension("css")), entry_of(&path), Some(path.join("index.css")), Some(path)]
    };
    let found =
        [beside.clone()].into_iter().chain(packages).flat_map(spellings).flatten().find(|path| files.exists(path));
    found.map_or(link, |path| Link::Local(crate::source::absolute(&path)))
}

impl<'a> Loader<'a> {
    pub(crate) fn new(files: &'a Files, settings: &'a Settings) -> Self {
        let (open, loaded, diagnostics, missing) = Default::default();
        Self {
            files,
            settings,
            builder: CascadeBuilder::new(),
            open,
            count: 0,
            loaded,
            diagnostics,
            missing,
            lacks_styles: false,
        }
    }

    pub(crate) fn add_file(&mut self, file: &Arc<File>, placement: &Placement) {
        self.open.push(file.source.path.clone());
        file.sheets().iter().for_each(|sheet| self.add_sheet(file, sheet, placement));
        self.open.pop();
    }

    fn add_sheet(&mut self, file: &Arc<File>, sheet: &Sheet, placement: &Placement) {
        for import in &sheet.imports {
            let link = resolve_import(&import.url, &file.source.path, self.files, self.settings);
            let inner = self.builder.place_import(sheet, import, placement);
            self.follow(link, &import.url, Place::new(&file.source, import.span), &inner);
        }
        self.diagnostics.extend(sheet.refusal.map(|refusal| Diagnostic::refusal(&file.source, refusal)));
        self.builder.add(sheet, placement);
        self.loaded.push(file.clone());
    }

    /// Loads a page's `<style>` blocks and linked stylesheets, in document order.
    pub(crate) fn add_page(&mut self, file: &Arc<File>, document: Option<&Document>) {
        self.loaded.push(file.clone());
        let (source, site_root) = (&file.source, self.settings.site_root.as_deref());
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
                self.follow(link, url, Place::new(source, span), &placement);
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
        !self.sets_page_colors() || !self.settings.token_pairs.is_empty() || {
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
        Loaded {
            cascade: self.builder.finish(),
            files,
            own: self.loaded,
            diagnostics: self.diagnostics,
            missing: self.missing,
            lacks_styles: self.lacks_styles,
            classes: OnceLock::new(),
        }
    }
}
