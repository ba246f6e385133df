//! The trees that pages and templates come to, and the stylesheets that a template is used with.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::compilations::css_of;
use super::components::sheets_of_scripts;
use super::entries::importers;
use super::is_partial;
use super::tailwind::tailwind_entry_for;
use crate::diagnostic::Diagnostic;
use crate::markup::composed::Note;
use crate::markup::parse_html;
use crate::markup::template::{Library, Rendered, Site, Template};
use crate::project::{Cached, File, Files, Project, lock};
use crate::source::{Error, Fingerprint, HOLE, Language, Place, Source, is_css_module};
use crate::tree::Document;

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    around_templates: Cached<Vec<(PathBuf, Language)>>,
    templates: Cached<Templates>,
    global_sheets: Cached<Vec<PathBuf>>,
}

/// What a page was made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PageKind {
    /// A file that browsers get as it is written.
    Html,
    /// One rendering of a server's template.
    Template,
    /// One rendering of a tree of components.
    Component,
}

/// One tree to judge.
pub(crate) struct Page {
    pub kind: PageKind,
    /// Holds its text, which for a template is generated.
    pub file: Arc<File>,
    pub document: Document,
    /// The files that it was made from.
    pub origins: Vec<Arc<Source>>,
    /// One for each element, if components made it.
    pub notes: Vec<Note>,
    /// Whether it is only a piece of some page.
    pub is_fragment: bool,
    /// The stylesheets that it does not link itself: those that the settings name, or else likely ones.
    pub further_sheets: Vec<PathBuf>,
    pub guesses_sheets: bool,
}

impl Page {
    /// The same for pages that load the same styles.
    pub(crate) fn styles_key(&self) -> Fingerprint {
        let loading =
            self.document.elements.iter().filter(|element| ["link", "style", "base"].contains(&element.name.as_str()));
        let attributes: Vec<_> = loading.map(|element| &element.attributes).collect();
        let hosts: Vec<_> = self.document.written_links.iter().map(|links| links.host).collect();
        let source = &self.file.source;
        let blocks: Vec<_> = self
            .file
            .parts()
            .iter()
            .map(|part| (source.slice(part.span), Place::new(source, part.span).span))
            .collect();
        Fingerprint::of(&(source.path.parent(), attributes, blocks, hosts, &self.further_sheets, self.guesses_sheets))
    }
}

/// The pages and templates of a project.
pub(crate) struct Templates {
    paths: Vec<Arc<Path>>,
    pub site: Site,
}

struct Shelf<'s> {
    paths: &'s [Arc<Path>],
    files: &'s Files,
    /// Why the files that were asked for could not be read.
    errors: Mutex<Vec<Error>>,
}

impl<'s> Shelf<'s> {
    fn new(paths: &'s [Arc<Path>], files: &'s Files) -> Self {
        Self { paths, files, errors: Mutex::default() }
    }

    fn file(&self, path: &Path) -> Option<Arc<File>> {
        self.files.get(path).map_err(|error| lock(&self.errors).push(error)).ok()
    }
}

impl Library for Shelf<'_> {
    fn files(&self) -> &[Arc<Path>] {
        self.paths
    }

    fn source(&self, path: &Path) -> Option<Arc<Source>> {
        Some(self.file(path)?.source.clone())
    }

    fn template(&self, path: &Path) -> Option<Arc<Template>> {
        self.file(path)?.template().cloned()
    }
}

impl Templates {
    pub(super) fn new(project: &Project, files: &Files) -> Self {
        let members = members_around_templates(project, files);
        let paths: Vec<Arc<Path>> =
            members.iter().filter(|(_, language)| language.is_page()).map(|(path, _)| path.as_path().into()).collect();
        Self { site: Site::new(&Shelf::new(&paths, files)), paths }
    }
}

/// A page, or each rendering of a template; and the errors that left them incomplete.
pub(crate) fn pages_of(project: &Project, file: &Arc<File>, files: &Files) -> (Vec<Page>, Vec<Diagnostic>) {
    let mut pages = Vec::new();
    let mut errors = Vec::new();
    let mut add = |file: Arc<File>, origins: Vec<Arc<Source>>, is_whole: bool| match parse_html(&file.source) {
        Ok(document) => pages.push(page(project, file, document, origins, is_whole, files)),
        Err(refusal) => errors.push(Diagnostic::refusal(&file.source, refusal)),
    };
    if file.template().is_none() {
        add(file.clone(), Vec::new(), !file.may_be_included());
        return (pages, errors);
    }
    let templates = templates(project, files);
    let library = Shelf::new(&templates.paths, files);
    let mut each = |Rendered { source, is_whole, used }| add(File::new(source), used, is_whole);
    if let Some((place, limit)) = templates.site.render(&library, &file.source.path, &mut each) {
        errors = vec![Diagnostic::refusal(&place.source, (place.span, limit))];
    }
    let start = Place::new(&file.source, file.source.span(0..0));
    for error in lock(&library.errors).iter() {
        errors.push(Diagnostic { is_said_once: true, ..Diagnostic::unreadable(start.clone(), error) });
    }
    (pages, errors)
}

fn page(
    project: &Project,
    file: Arc<File>,
    document: Document,
    origins: Vec<Arc<Source>>,
    is_whole: bool,
    files: &Files,
) -> Page {
    let (path, is_template) = (&file.source.path, file.source.origin.is_some());
    let named = project.settings.template_stylesheets.iter().rev().find(|(folder, _)| path.starts_with(folder));
    let links_sheet = document.elements.iter().any(|element| {
        let is_known = element.attribute("href").is_some_and(|url| url.trim_matches([HOLE, '/']).len() > 1);
        element.is("link") && element.attribute("rel").is_some_and(|rel| rel.contains("stylesheet")) && is_known
    });
    let lacks_sheets =
        !links_sheet && if file.parts().is_empty() { is_template || !is_whole } else { is_template && !is_whole };
    let imported = if is_whole { sheets_of_scripts(project, path, &document, files) } else { Vec::new() };
    let further_sheets = match named {
        Some((_, sheets)) => sheets.clone(),
        None if !imported.is_empty() => imported.clone(),
        None if lacks_sheets => tailwind_entry_for(project, path, files).map_or_else(
            || {
                likely_sheets(
                    project,
                    &document
                        .elements
                        .iter()
                        .flat_map(|element| &element.classes)
                        .map(|class| class.as_str())
                        .collect::<Vec<_>>(),
                    files,
                )
            },
            |entry| vec![entry],
        ),
        None => Vec::new(),
    };
    let guesses_sheets = named.is_none() && imported.is_empty() && !further_sheets.is_empty();
    Page {
        kind: if is_template { PageKind::Template } else { PageKind::Html },
        is_fragment: !is_whole && (is_template || !further_sheets.is_empty()),
        file,
        document,
        origins,
        notes: Vec::new(),
        further_sheets,
        guesses_sheets,
    }
}

/// The project's stylesheets that name one of `classes`.
pub(crate) fn likely_sheets(project: &Project, classes: &[&str], files: &Files) -> Vec<PathBuf> {
    let names_one = |path: &&PathBuf| {
        let css = files.get(path).ok().and_then(|file| css_of(project, &file, files));
        css.is_some_and(|css| classes.iter().any(|class| css.names_class(class)))
    };
    if classes.is_empty() {
        Vec::new()
    } else {
        global_sheets(project, files).iter().filter(names_one).cloned().collect()
    }
}

/// The stylesheets that a page could link, without those that are built from another of them.
pub(super) fn find_global_sheets(project: &Project, files: &Files) -> Vec<PathBuf> {
    let (members, importers) = (project.members(), importers(project, files));
    let stem = |path: &Path| {
        path.file_name().unwrap_or_default().to_string_lossy().split('.').next().unwrap_or_default().to_owned()
    };
    let is_entry = |(path, language): &&(PathBuf, Language)| {
        language.is_stylesheet() && !is_partial(path) && !importers.is_imported(path) && !is_css_module(path)
    };
    let mut sheets: Vec<_> = members.iter().filter(is_entry).collect();
    sheets.sort_by_key(|(path, language)| (stem(path), *language == Language::Css, path.as_os_str().len()));
    sheets.dedup_by_key(|(path, _)| stem(path));
    sheets.into_iter().map(|(path, _)| path.clone()).collect()
}

/// The stylesheet that a template's link means, by the end of its address. That may be its Sass or Less source.
pub(super) fn find_linked(project: &Project, url: &str, from: &Path, files: &Files) -> Option<PathBuf> {
    let tail = url.rsplit(HOLE).next()?.split(['?', '#']).next()?;
    let bare = |name: &str| {
        let stem = name
            .rsplit_once('.')
            .filter(|(_, extension)| Language::from_name(extension).is_some())
            .map_or(name, |(stem, _)| stem);
        stem.trim_end_matches(".min").to_owned()
    };
    let mut wanted = tail.rsplit('/').filter(|part| !part.is_empty());
    let (name, folders): (_, Vec<_>) = (wanted.next()?, wanted.collect());
    let members = members_around_templates(project, files);
    let same_name = members.iter().filter(|(path, language)| {
        language.is_stylesheet() && path.file_name().is_some_and(|own| bare(&own.to_string_lossy()) == bare(name))
    });
    let likeness = |(path, language): &&(PathBuf, Language)| {
        let ends_alike = path.iter().rev().skip(1).zip(&folders).take_while(|(own, wanted)| own == *wanted).count();
        let is_near = path.iter().zip(from).take_while(|(own, other)| own == other).count();
        (ends_alike, is_near, language.is_preprocessed(), path.ends_with(name))
    };
    same_name.max_by_key(likeness).map(|(path, _)| path.clone())
}

/// The members, and in a project without a root also the files around a template, which it may include or link.
pub(super) fn members_around_templates(project: &Project, files: &Files) -> Arc<Vec<(PathBuf, Language)>> {
    project.derived::<Cache>().around_templates.get(|| {
        let (mut all, guests) = (project.members().to_vec(), project.named_files());
        let templates = guests.iter().filter(|path| files.get(path).is_ok_and(|file| file.template().is_some()));
        let mut folders: Vec<_> = templates.filter_map(|path| path.parent()).collect();
        folders.sort();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        all.extend(folders.into_iter().flat_map(|folder| project.discover(folder).files.clone()));
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup();
        all
    })
}

pub(crate) fn templates(project: &Project, files: &Files) -> Arc<Templates> {
    project.derived::<Cache>().templates.get(|| Templates::new(project, files))
}

pub(super) fn global_sheets(project: &Project, files: &Files) -> Arc<Vec<PathBuf>> {
    project.derived::<Cache>().global_sheets.get(|| find_global_sheets(project, files))
}
