//! Follows links, `@import` and `composes`, and reports those that lead to no stylesheet.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Loader;
use crate::cascade::{ComposedFrom, Placement, Sheet};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load::sprockets::{Required, required_by};
use crate::project::File;
use crate::source::{Error, Language, Limit, Link, Place, holds_only_fonts};

impl Loader<'_> {
    /// Adds all the plain CSS of a file.
    pub(super) fn add_sheets(&mut self, file: &Arc<File>, placement: &Placement) {
        for sheet in file.sheets_with(self.kept) {
            self.add_sheet(file, sheet, placement);
        }
    }

    /// Adds what one of a file's sheets imports, and then the sheet's own rules.
    pub(super) fn add_sheet(&mut self, file: &Arc<File>, sheet: &Sheet, placement: &Placement) {
        let source = &file.source;
        for import in &sheet.imports {
            // That Tailwind did not run has been reported.
            if self.lacks_utilities && import.url.starts_with("tailwindcss") {
                continue;
            }
            let inner = self.builder.place_import(sheet, import, placement);
            let link = self.context.resolve_import(&import.url, &source.path, Language::Css);
            self.follow(link, &import.url, Place::new(source, import.span), &inner);
        }
        for composition in &sheet.compositions {
            let ComposedFrom::File(url, span) = &composition.from else { continue };
            let link = self.context.resolve_import(url, &source.path, Language::Css);
            let is_added = matches!(&link, Link::Local(path) if self.added_paths.contains(path));
            if !is_added {
                self.follow(link, url, Place::new(source, *span), placement);
            }
        }
        self.add_rules(file, sheet, placement);
    }

    /// Adds a sheet without what it imports.
    pub(super) fn add_rules(&mut self, file: &Arc<File>, sheet: &Sheet, placement: &Placement) {
        if let Some(refusal) = sheet.refusal {
            self.diagnostics.push(Diagnostic::refusal(&file.source, refusal));
        }
        self.builder.add(sheet, placement);
        self.loaded.push(file.clone());
    }

    /// Loads what a link or an import at `place` leads to. `url` is its address, for messages.
    pub(super) fn follow(&mut self, link: Link, url: &str, place: Place, placement: &Placement) {
        self.link_count += 1;
        if let Err(limit) =
            Limit::ImportDepth.check(self.import_chain.len()).and(Limit::ImportCount.check(self.link_count))
        {
            self.report_limit(limit, &place);
            return;
        }
        match link {
            Link::Local(path) => self.follow_to_file(path, url, place, placement),
            Link::Remote => self.report_missing(url, "is remote, and huelint fetches nothing", place),
        }
    }

    fn follow_to_file(&mut self, path: PathBuf, url: &str, place: Place, placement: &Placement) {
        let files = self.context.files;
        let path = self.context.project.real_name(path, files);
        // Browsers ignore an import that closes a cycle.
        if self.import_chain.contains(&path) {
            return;
        }
        if !files.exists(&path) {
            // This has a refresh notice when the file appears.
            files.watched().is_file(&path);
            self.missing.push(path);
            self.report_missing(url, "was not found", place);
            return;
        }
        if !Language::of(&path).is_some_and(Language::is_stylesheet) {
            self.report_missing(url, "is not of a type that huelint reads as one", place);
            return;
        }
        match files.get(&path) {
            Ok(file) => self.add_joined(&file, placement),
            Err(error) => {
                self.missing.push(path);
                self.report_unreadable(&error, place);
            }
        }
    }

    /// Adds a stylesheet, with those that Sprockets joins to it. Each of those comes once, at its first place.
    fn add_joined(&mut self, file: &Arc<File>, placement: &Placement) {
        let source = &file.source;
        for required in required_by(self.context, source) {
            match required {
                Required::Itself => self.add_file(file, placement),
                Required::File(path) if self.added_paths.contains(&path) => {}
                Required::File(path) => {
                    let url = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                    self.import_chain.push(source.path.clone());
                    self.follow(Link::Local(path), &url, Place::at(source, 0), placement);
                    self.import_chain.pop();
                }
                Required::Missing { name, at } => self.report_missing(&name, "was not found", Place::new(source, at)),
            }
        }
    }

    /// Adds a stylesheet that the file at `user` is shown with, and that no link with a place leads to.
    pub(super) fn add_path(&mut self, path: &Path, user: &Path) {
        if let Some(file) = self.read_or_report(path, user) {
            self.add_joined(&file, &Placement::default());
        }
    }

    /// Reads a stylesheet that the file at `user` is shown with, and reports there if it cannot be read.
    pub(super) fn read_or_report(&mut self, path: &Path, user: &Path) -> Option<Arc<File>> {
        let error = match self.context.files.get(path) {
            Ok(file) => return Some(file),
            Err(error) => error,
        };
        self.lacks_styles = true;
        self.missing.push(path.to_owned());
        // The markup that is being checked came from `user`, so that has been read.
        if let Ok(user) = self.context.files.get(user) {
            self.report_unreadable(&error, Place::at(&user.source, 0));
        }
        None
    }

    pub(super) fn report_unreadable(&mut self, error: &Error, place: Place) {
        self.lacks_styles = true;
        self.diagnostics.push(Diagnostic { is_said_once: true, ..Diagnostic::unreadable(place, error) });
    }

    /// `reason` ends the sentence "the stylesheet `url` …".
    pub(super) fn report_missing(&mut self, url: &str, reason: &str, place: Place) {
        const LONGEST_URL_SHOWN: usize = 120;
        self.lacks_styles = self.lacks_styles || !holds_only_fonts(url);
        let shown: String = url.chars().take(LONGEST_URL_SHOWN).collect();
        let message = format!("the stylesheet `{shown}` {reason}");
        let warning = Diagnostic::new(Rule::MissingStylesheet, Severity::Warning, place, message);
        self.diagnostics.push(Diagnostic { is_said_once: true, ..warning.with_help("the rest was judged without it") });
    }

    /// Only the first is reported, as every later import would be over the limit too.
    pub(super) fn report_limit(&mut self, limit: Limit, place: &Place) {
        if self.diagnostics.iter().all(|known| known.rule != Rule::Limit) {
            self.diagnostics.push(Diagnostic::refusal(&place.source, (place.span, limit)));
        }
    }
}
