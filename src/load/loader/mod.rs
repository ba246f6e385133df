//! Follows links and imports into one cascade. Nothing is fetched.

mod document;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compilations::{Compilation, excerpt, preprocessed, scoped, with_values};
use super::constants::folded_mixes;
use super::profiles::profiles;
use super::shared::shared;
use super::tailwind::{
    built_by_tailwind, idle_tailwind_config, is_tailwind_entry, tailwind_entry_for, through_tailwind,
};
use super::{Loaded, Needs, trouble_finding};
use crate::cascade::{CascadeBuilder, Classes, ComposedFrom, Longhands, Placement, Properties, Sheet};
use crate::compile;
use crate::compile::{Scoping, Trouble};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::markup::rendering::Styles;
use crate::project::{File, Files, Project};
use crate::source::{FileId, Language, Limit, Link, Place, is_css_module, is_font_service};
use crate::syntax::style_blocks;
use crate::tree::Scope;

pub(crate) struct Loader<'a> {
    files: &'a Files,
    project: &'a Project,
    builder: CascadeBuilder,
    kept: Properties,
    /// The classes of the pages that the cascade is for, if they are known.
    present: Option<Classes>,
    /// The chain of imports that is being followed.
    open: Vec<PathBuf>,
    /// Every file whose styles were added.
    followed: FxHashSet<PathBuf>,
    needs_script: FxHashMap<FileId, bool>,
    count: usize,
    loaded: Vec<Arc<File>>,
    /// The files that generated ones were made from.
    origins: Vec<Arc<File>>,
    /// Whether scoped styles and CSS modules reach only their own elements, as they do in components.
    isolates: bool,
    has_tailwind: bool,
    lacks_utilities: bool,
    diagnostics: Vec<Diagnostic>,
    missing: Vec<PathBuf>,
    unread: Vec<PathBuf>,
    lacks_styles: bool,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(files: &'a Files, project: &'a Project, kept: Properties) -> Self {
        let (open, loaded, origins, diagnostics, missing, unread) = Default::default();
        let builder = CascadeBuilder::new(kept);
        Self {
            files,
            project,
            builder,
            kept,
            present: None,
            open,
            followed: FxHashSet::default(),
            needs_script: FxHashMap::default(),
            count: 0,
            loaded,
            origins,
            diagnostics,
            missing,
            unread,
            lacks_styles: false,
            isolates: false,
            has_tailwind: false,
            lacks_utilities: false,
        }
    }

    pub(crate) fn add_file(&mut self, file: &Arc<File>, placement: &Placement) {
        let path = &file.source.path;
        self.add_scoped(
            file,
            (self.isolates && is_css_module(path)).then(|| Scoping::Module(Scope::of_file(path))),
            placement,
        );
    }

    fn add_scoped(&mut self, file: &Arc<File>, scoping: Option<Scoping>, placement: &Placement) {
        self.open.push(file.source.path.clone());
        self.followed.insert(file.source.path.clone());
        self.origins.push(file.clone());
        let (project, files, source) = (self.project, self.files, &file.source);
        let start = |at: usize| Place::new(source, source.span(at..at));
        match source.language {
            language if language.is_preprocessed() => {
                self.add_compiled(&preprocessed(project, file, None, files), start(0), scoping, placement)
            }
            Language::Css => self.add_css(file, start(0), scoping, placement),
            Language::Unread | Language::Unknown => self.lacks_styles = true,
            _ => {
                let mut sheets = file.sheets_with(self.kept).iter();
                for block in style_blocks(source.text()) {
                    let scoping = Scoping::of_block(source, &block)
                        .filter(|_| self.isolates && source.language == Language::Component);
                    let start = start(block.content.start);
                    match (block.language == Language::Css).then(|| sheets.next()).flatten() {
                        Some(sheet) if scoping.is_none() && file.tailwind_use() == [false; 2] => {
                            self.add_sheet(file, sheet, placement)
                        }
                        Some(_) => self.add_compiled(&excerpt(project, file, &block, files), start, scoping, placement),
                        None if block.language.is_preprocessed() => self.add_compiled(
                            &preprocessed(project, file, Some(&block), files),
                            start,
                            scoping,
                            placement,
                        ),
                        None => self.lacks_styles = true,
                    }
                }
            }
        }
        self.open.pop();
    }

    /// Loads the styles of components that start from the file at `root`.
    pub(crate) fn add_for_components(&mut self, styles: &[&Styles], root: &Path) {
        let placement = &Placement::default();
        self.isolates = true;
        for one in styles {
            match one {
                Styles::File(path) => self.add_path(path, root),
                Styles::ScopedFile(path, scope) => {
                    if let Some(file) = self.read(path, root) {
                        self.add_scoped(&file, Some(Scoping::Every(*scope)), &Placement::scoped());
                    }
                }
                Styles::Generated(source, scope) => {
                    let file = File::new(source.clone());
                    let scoped = file
                        .parts()
                        .first()
                        .zip(*scope)
                        .map(|(part, scope)| File::new(compile::scoped(source, &part.tree, Scoping::Every(scope))));
                    let file = scoped.unwrap_or(file);
                    self.origins.extend(self.files.get(&source.path));
                    let placement = if scope.is_some() { &Placement::scoped() } else { placement };
                    file.sheets_with(self.kept).iter().for_each(|sheet| self.add_sheet(&file, sheet, placement));
                }
                Styles::Missing(url, place) => {
                    let link = self.project.resolve_link(url, place.path().parent().unwrap_or(root));
                    self.follow(link, url, place.clone(), placement);
                }
            }
        }
        self.add_tailwind_for(root);
    }

    fn add_path(&mut self, path: &Path, user: &Path) {
        if let Some(file) = self.read(path, user) {
            self.add_file(&file, &Placement::default());
        }
    }

    /// Reads a stylesheet that the file at `user` is shown with, and reports there if it cannot be read.
    fn read(&mut self, path: &Path, user: &Path) -> Option<Arc<File>> {
        let error = match self.files.get(path) {
            Ok(file) => return Some(file),
            Err(error) => error,
        };
        self.lacks_styles = true;
        self.missing.push(path.to_owned());
        let source = self.files.get(user).ok()?.source.clone();
        let found = Diagnostic::unreadable(Place::new(&source, source.span(0..0)), &error);
        self.diagnostics.push(Diagnostic { is_said_once: true, ..found });
        None
    }

    /// A build may bring in Tailwind's CSS in ways that the markup does not show.
    fn add_tailwind_for(&mut self, path: &Path) -> bool {
        let entry = (!self.has_tailwind).then(|| tailwind_entry_for(&self.project, path, self.files)).flatten();
        let may_be_idle = entry.is_none() && !self.has_tailwind && !self.lacks_utilities;
        if let Some(config) = may_be_idle.then(|| idle_tailwind_config(&self.project, path, self.files)).flatten() {
            let start = Place::new(&config.source, config.source.span(0..0));
            self.diagnostics.push(trouble_finding(&Trouble::NoTailwindEntry, start));
            self.lacks_utilities = true;
        }
        entry.inspect(|entry| self.add_path(entry, path)).is_some()
    }

    /// The CSS of a compilation, if it gave any.
    fn take(&mut self, compilation: &Compilation, start: Place) -> Option<Arc<File>> {
        self.origins.extend(compilation.read.iter().cloned());
        let trouble = match &compilation.css {
            Ok(css) => return Some(css.clone()),
            Err(trouble) => trouble,
        };
        let (path, finding) = (start.path().to_owned(), trouble_finding(trouble, start));
        if finding.rule == Rule::Unchecked {
            self.unread.push(path);
        }
        self.diagnostics.push(finding);
        self.lacks_styles = true;
        None
    }

    fn add_compiled(
        &mut self,
        compilation: &Compilation,
        start: Place,
        scoping: Option<Scoping>,
        placement: &Placement,
    ) {
        if let Some(css) = self.take(compilation, start.clone()) {
            self.add_css(&css, start, scoping, placement);
        }
    }

    fn add_css(&mut self, file: &Arc<File>, start: Place, scoping: Option<Scoping>, placement: &Placement) {
        let (project, files, block) = (self.project, self.files, start.span.start as usize);
        let with_values = file.has_values().then(|| self.take(&with_values(project, file, files), start.clone()));
        let mut file = with_values.flatten().unwrap_or_else(|| file.clone());
        // What an entry that could not be compiled imports would only fail again.
        if let Some(compiled) =
            (!self.lacks_utilities).then(|| through_tailwind(project, &file, block, files)).flatten()
        {
            let is_entry = is_tailwind_entry(project, &file, files);
            let built =
                || built_by_tailwind(project, &file.source.path, files).filter(|_| is_entry && compiled.css.is_err());
            let css = built().or_else(|| self.take(&compiled, start.clone()));
            self.has_tailwind |= is_entry;
            self.lacks_utilities |= is_entry && css.is_none();
            file = css.unwrap_or(file);
            for url in file.source.utilities().into_iter().flat_map(|utilities| &utilities.skipped) {
                self.report_missing(url, "was not found", start.clone());
            }
        }
        let scoped = scoping.and_then(|scoping| self.take(&scoped(project, &file, block, scoping, files), start));
        let file = scoped.unwrap_or(file);
        file.sheets_with(self.kept).iter().for_each(|sheet| self.add_sheet(&file, sheet, placement));
    }

    fn add_sheet(&mut self, file: &Arc<File>, sheet: &Sheet, placement: &Placement) {
        let (source, project, files) = (&file.source, self.project, self.files);
        let resolve = |url: &str| project.resolve_import(url, &source.path, Language::Css, files);
        for import in &sheet.imports {
            if self.lacks_utilities && import.url.starts_with("tailwindcss") {
                continue;
            }
            let inner = self.builder.place_import(sheet, import, placement);
            self.follow(resolve(&import.url), &import.url, Place::new(source, import.span), &inner);
        }
        for composition in &sheet.compositions {
            let ComposedFrom::File(url, span) = &composition.from else { continue };
            let link = resolve(url);
            if !matches!(&link, Link::Local(path) if self.followed.contains(path)) {
                self.follow(link, url, Place::new(source, *span), placement);
            }
        }
        self.diagnostics.extend(sheet.refusal.map(|refusal| Diagnostic::refusal(source, refusal)));
        self.builder.add(sheet, placement);
        self.loaded.push(file.clone());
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
            (Link::Remote, _) => "is remote, and huelint fetches nothing",
            (Link::Local(path), _) => {
                let path = self.project.real_name(path, self.files);
                // Browsers ignore an import that closes a cycle.
                if self.open.contains(&path) {
                    return;
                }
                if !self.files.exists(&path) {
                    // Asking for it has the cache notice when it appears.
                    drop(self.files.get(&path));
                    self.missing.push(path);
                    "was not found"
                } else if !Language::of(&path).is_some_and(Language::is_stylesheet) {
                    "is not of a type that huelint reads as one"
                } else {
                    return self.add_linked(path, place, placement);
                }
            }
        };
        self.report_missing(url, trouble, place);
    }

    fn add_linked(&mut self, path: PathBuf, link: Place, placement: &Placement) {
        match self.files.get(&path) {
            Ok(file) => self.add_file(&file, placement),
            Err(error) => {
                self.lacks_styles = true;
                self.missing.push(path);
                self.diagnostics.push(Diagnostic { is_said_once: true, ..Diagnostic::unreadable(link, &error) });
            }
        }
    }

    fn report_missing(&mut self, url: &str, trouble: &str, place: Place) {
        self.lacks_styles |= !holds_only_fonts(url);
        let shown: String = url.chars().take(120).collect();
        let diagnostic = Diagnostic::new(
            Rule::MissingStylesheet,
            Severity::Warning,
            place,
            format!("the stylesheet `{shown}` {trouble}"),
        );
        self.diagnostics
            .push(Diagnostic { is_said_once: true, ..diagnostic.with_help("the rest was judged without it") });
    }

    fn sets_page_colors(&self) -> bool {
        let colors = Longhands::TEXT_COLOR | Longhands::SURFACE;
        self.loaded
            .iter()
            .flat_map(|file| file.sheets())
            .flat_map(|sheet| &sheet.page_rules)
            .any(|rule| rule.sets.meets(colors))
    }

    /// What the project could add: page colors, listed tokens, and variables that are used and not defined.
    pub(crate) fn needs(&self) -> Needs {
        let rules = self.builder.rules();
        let defined: FxHashSet<&str> =
            rules.clone().flat_map(|rule| &rule.variables).filter_map(|declared| declared.name.as_deref()).collect();
        let mut variables = FxHashSet::default();
        for rule in rules {
            let bearing =
                rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::PAINT | Longhands::SIZE));
            let used = bearing.chain(&rule.variables).flat_map(|declared| declared.references(&rule.source));
            variables.extend(used.filter(|name| !defined.contains(name)).map(str::to_owned));
        }
        for pair in &self.project.settings.token_pairs {
            variables.extend([pair.foreground.to_string(), pair.background.to_string()]);
        }
        Needs { page_colors: !self.sets_page_colors(), variables }
    }

    /// With `needs`, the cascade borrows what the project's other stylesheets agree on.
    pub(crate) fn finish(mut self, needs: Option<&Needs>) -> Loaded {
        let shared = needs.map(|needs| shared(&self.project, needs, self.files));
        let shared = shared.as_deref();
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
        let borrow = shared.is_some() || self.loaded.iter().any(|file| file.profile_use()[1]);
        let (in_force, mut cascade) =
            (profiles(&self.project, &self.loaded, borrow, self.files), self.builder.finish(self.present));
        cascade.profiles = in_force.profiles;
        for file in
            self.loaded.iter().chain(shared.iter().flat_map(|shared| &shared.files)).filter(|file| file.has_mix())
        {
            cascade.folded_mixes.extend(folded_mixes(&self.project, file, self.files).iter());
        }
        self.missing.extend(in_force.paths);
        Loaded {
            cascade,
            has_directives: files.values().any(|file| file.source.origin.is_none() && !file.directives().is_empty()),
            files,
            swapped_in: self.needs_script.into_iter().filter(|(_, needs)| *needs).map(|(file, _)| file).collect(),
            own: self.loaded,
            diagnostics: self.diagnostics,
            missing: self.missing,
            lacks_styles: self.lacks_styles,
            lacks_utilities: self.lacks_utilities,
            unread: self.unread,
        }
    }
}

/// Whether a stylesheet's address says that it holds fonts or icons, and so no colors for text.
fn holds_only_fonts(url: &str) -> bool {
    let is_about_fonts = |word: &str| {
        let is_icons = word.ends_with("icons") && word != "lexicons" || word.starts_with("icon");
        word.starts_with("font") || word.ends_with("font") || word.ends_with("fonts") || is_icons
    };
    let lower = url.to_ascii_lowercase();
    is_font_service(url) || lower.split(|character: char| !character.is_ascii_alphabetic()).any(is_about_fonts)
}
