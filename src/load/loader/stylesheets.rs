//! Takes one stylesheet or style block through its compilers: Sass or Less, `@value`, Tailwind, and then scoping.

use std::path::Path;
use std::sync::Arc;

use super::Loader;
use crate::cascade::Placement;
use crate::compile::{CompileError, Scoping};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load::compilations::Compilation;
use crate::load::compile_errors::compile_error_finding;
use crate::load::compilers::{extract_block, preprocess, scope_selectors, substitute_values};
use crate::load::{tailwind, unocss};
use crate::project::File;
use crate::source::{Language, Place, is_css_module};
use crate::syntax::style_blocks;
use crate::tree::Scope;

impl Loader<'_> {
    /// Adds a stylesheet in any language, or the style blocks of a component, with all that they import.
    pub(crate) fn add_file(&mut self, file: &Arc<File>, placement: &Placement) {
        let path = &file.source.path;
        let is_module = self.applies_scopes && is_css_module(path);
        let scoping = if is_module { Some(Scoping::Module(Scope::of_file(path))) } else { None };
        self.add_file_with_scoping(file, scoping, placement);
    }

    /// `scoping` is for a whole stylesheet. Each style block says its own.
    pub(super) fn add_file_with_scoping(&mut self, file: &Arc<File>, scoping: Option<Scoping>, placement: &Placement) {
        let source = &file.source;
        self.import_chain.push(source.path.clone());
        self.added_paths.insert(source.path.clone());
        self.origins.push(file.clone());
        match source.language {
            Language::Css => self.add_css(file.clone(), &Place::at(source, 0), scoping, placement),
            Language::Scss | Language::Sass | Language::Less | Language::Tokens => {
                self.add_compiled(&preprocess(self.context, file, None), &Place::at(source, 0), scoping, placement);
            }
            Language::Html | Language::Template | Language::Component | Language::Script => {
                self.add_style_blocks(file, placement);
            }
            Language::Unread | Language::Unknown => self.note_unread_language(),
        }
        self.import_chain.pop();
    }

    fn add_style_blocks(&mut self, file: &Arc<File>, placement: &Placement) {
        let source = &file.source;
        let may_be_scoped = self.applies_scopes && source.language == Language::Component;
        // There is one for each block in plain CSS.
        let mut sheets = file.sheets_with(self.kept).iter();
        for block in style_blocks(source.text()) {
            let scoping = if may_be_scoped { Scoping::of_block(source, &block) } else { None };
            let start = Place::at(source, block.content.start);
            if block.language.is_preprocessed() {
                self.add_compiled(&preprocess(self.context, file, Some(&block)), &start, scoping, placement);
            } else if block.language == Language::Css
                && let Some(sheet) = sheets.next()
            {
                if scoping.is_some() || file.tailwind_use().any() {
                    self.add_compiled(&extract_block(self.context, file, &block), &start, scoping, placement);
                } else {
                    self.add_sheet(file, sheet, placement);
                }
            } else {
                self.note_unread_language();
            }
        }
    }

    fn note_unread_language(&mut self) {
        self.lacks_styles = true;
        self.has_unread_language = true;
    }

    fn add_compiled(
        &mut self,
        compilation: &Compilation,
        start: &Place,
        scoping: Option<Scoping>,
        placement: &Placement,
    ) {
        if let Some(css) = self.css_or_report(compilation, start) {
            self.add_css(css, start, scoping, placement);
        }
    }

    /// `start` is where the stylesheet or block is written. A step that fails is reported, and leaves the CSS as it was.
    fn add_css(&mut self, mut css: Arc<File>, start: &Place, scoping: Option<Scoping>, placement: &Placement) {
        if css.has_values() {
            css = self.css_or_report(&substitute_values(self.context, &css), start).unwrap_or(css);
        }
        // What an entry that could not be compiled imports would only fail again.
        if !self.lacks_utilities {
            css = self.apply_tailwind(css, start);
        }
        if let Some(scoping) = scoping {
            let scoped = scope_selectors(self.context, &css, start.span.start as usize, scoping);
            css = self.css_or_report(&scoped, start).unwrap_or(css);
        }
        self.add_sheets(&css, placement);
    }

    /// The CSS as Tailwind compiles it, or unchanged if it does not need that.
    fn apply_tailwind(&mut self, css: Arc<File>, start: &Place) -> Arc<File> {
        let guessed_for = self.tailwind_guessed_for.as_deref();
        let Some(compilation) = tailwind::compile_if_needed(self.context, &css, start.span.start as usize, guessed_for)
        else {
            return css;
        };
        let is_entry = tailwind::is_entry(self.context, &css);
        let compiled = if is_entry
            && compilation.css.is_err()
            && let Some(prebuilt) = tailwind::prebuilt_css(self.context, &css.source.path)
        {
            Some(prebuilt)
        } else {
            self.css_or_report(&compilation, start)
        };
        if is_entry {
            self.has_tailwind = true;
            self.lacks_utilities |= compiled.is_none();
        }
        let css = compiled.unwrap_or(css);
        if let Some(utilities) = css.source.utilities() {
            for url in &utilities.skipped {
                self.report_missing(url, "was not found", start.clone());
            }
        }
        css
    }

    /// Adds the Tailwind entry, or UnoCSS, for the markup at `path`, as a build may bring it in ways that the markup does not show.
    /// Returns false if there is none, or one has been added before.
    pub(super) fn add_tailwind_entry(&mut self, path: &Path) -> bool {
        if self.has_tailwind {
            return false;
        }
        if let Some(entry) = tailwind::nearest_entry(self.context, path) {
            self.tailwind_guessed_for = Some(path.to_owned());
            self.add_path(&entry, path);
            self.tailwind_guessed_for = None;
            return true;
        }
        if let Some(setup) = unocss::setup_of(self.context, path) {
            self.add_unocss(&setup);
            return true;
        }
        if !self.lacks_utilities
            && let Some(config) = tailwind::unused_config(self.context, path)
        {
            self.report_no_tailwind_entry(Place::at(&config.source, 0));
        }
        false
    }

    fn add_unocss(&mut self, setup: &Arc<File>) {
        self.has_tailwind = true;
        // The import of its CSS has been taken for that of a file.
        let is_for_generated = |found: &Diagnostic| unocss::is_generated_sheet(found.place.text());
        self.diagnostics.retain(|found| found.rule != Rule::MissingStylesheet || !is_for_generated(found));
        self.lacks_styles &= self.has_unread_language || !self.diagnostics.is_empty() || !self.missing.is_empty();

        let compilation = unocss::generate(self.context, setup);
        self.origins.push(setup.clone());
        match &compilation.css {
            Ok(css) => self.add_sheets(css, &Placement::default()),
            // The project's stylesheets are still checked, so this does not stop a commit.
            Err(error) => {
                let finding = compile_error_finding(error, Place::at(&setup.source, 0));
                let message = format!("UnoCSS did not run: {}", finding.message);
                self.diagnostics.push(Diagnostic {
                    severity: Severity::Warning,
                    is_said_once: true,
                    message,
                    ..finding
                });
                self.lacks_utilities = true;
            }
        }
    }

    /// `place` is what shows that Tailwind is used.
    pub(super) fn report_no_tailwind_entry(&mut self, place: Place) {
        self.diagnostics.push(compile_error_finding(&CompileError::NoTailwindEntry, place));
        self.lacks_utilities = true;
    }

    /// The CSS of a compilation, if it gave any. What went wrong is reported, at `start` if it has no place of its own.
    fn css_or_report(&mut self, compilation: &Compilation, start: &Place) -> Option<Arc<File>> {
        self.origins.extend(compilation.read.iter().cloned());
        for error in &compilation.unreadable_imports {
            self.report_unreadable(error, start.clone());
        }
        let error = match &compilation.css {
            Ok(css) => return Some(css.clone()),
            Err(error) => error,
        };
        let finding = compile_error_finding(error, start.clone());
        if finding.rule == Rule::Unchecked {
            self.unread.push(start.path().to_owned());
        }
        self.diagnostics.push(finding);
        self.lacks_styles = true;
        None
    }
}
