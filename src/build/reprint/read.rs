//! Makes items of one file at a time, with its colors evaluated and its URLs rebased, and reports what is wrong with it.

use std::path::Path;
use std::sync::Arc;

use lightningcss::targets::Browsers;

use super::dropped::first_dropped;
use super::items::{Item, ItemReader};
use super::licenses::license_comments;
use super::sheet::{Mark, Sheet};
use super::urls::{VariableUses, rebased_urls};
use crate::build::colors::Rewriter;
use crate::build::encoding::malformed_text_error;
use crate::build::options::BuildOptions;
use crate::build::output::Output;
use crate::build::shifts::Shifts;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load;
use crate::project::{File, Files, Project};
use crate::source::{Edit, Error, Language, Place, Span};
use crate::syntax::{Level, parse};

/// The top-level rules of one file.
pub(super) struct FileItems {
    pub items: Vec<Item>,
    /// The length of the text that they were read from, which counts towards the limit on a bundle.
    pub size: usize,
}

/// Reads the entry and the files that it imports. Where a method gives `None`, it has reported an error.
pub(super) struct SheetReader<'a> {
    pub entry: &'a Arc<File>,
    pub project: &'a Project,
    pub files: &'a Files,
    options: &'a BuildOptions,
    targets: Option<Browsers>,
    output: &'a mut Output,
    /// The folder that URLs are to count from.
    url_base: &'a Path,
    variable_uses: VariableUses,
    sheet: Sheet,
}

impl<'a> SheetReader<'a> {
    pub(super) fn new(
        entry: &'a Arc<File>,
        project: &'a Project,
        files: &'a Files,
        options: &'a BuildOptions,
        targets: Option<Browsers>,
        output: &'a mut Output,
    ) -> Self {
        let mut url_base = entry.source.path.parent().unwrap_or(Path::new(""));
        let mut variable_uses = VariableUses::default();
        if options.bundle {
            url_base = options.output_folder.as_deref().unwrap_or(url_base);
            // What cannot be read is reported at its import.
            let imported = load::imports_of(project, entry, files).into_iter().filter_map(|path| files.get(&path).ok());
            variable_uses = VariableUses::in_bundle(&imported.chain([entry.clone()]).collect::<Vec<_>>());
        }
        Self { entry, project, files, options, targets, output, url_base, variable_uses, sheet: Sheet::default() }
    }

    pub(super) fn finish(self) -> Sheet {
        self.sheet
    }

    pub(super) fn report(&mut self, rule: Rule, severity: Severity, mark: Mark, message: impl Into<String>) {
        self.output.diagnostics.push(Diagnostic::new(rule, severity, self.sheet.place(mark), message.into()));
    }

    /// How bad it is to leave out what browsers ignore. If the result replaces the input, that code would be lost.
    pub(super) fn severity_of_dropping(&self) -> Severity {
        if self.options.replaces_input { Severity::Error } else { Severity::Warning }
    }

    /// Must be called first.
    pub(super) fn read_entry(&mut self) -> Option<Vec<Item>> {
        let edits = self.output.edits.clone();
        Some(self.read(self.entry, edits)?.items)
    }

    /// Reads the file that the `@import` at `import` leads to.
    pub(super) fn read_imported(&mut self, path: &Path, import: Mark) -> Option<FileItems> {
        self.output.dependencies.push(path.to_owned());
        let file = match self.open_css(path) {
            Ok(file) => file,
            Err(error) => {
                self.report(Rule::MissingStylesheet, Severity::Error, import, format!("cannot bundle {error}"));
                return None;
            }
        };
        if let Some(conflict) = file.conflict() {
            self.output.diagnostics.push(conflict);
            return None;
        }
        let colors =
            Rewriter::new(&file, self.project, self.files).in_bundle(self.entry).for_targets(self.targets).rewrite();
        let has_errors = colors.has_errors();
        self.output.diagnostics.extend(colors.diagnostics);
        self.output.dependencies.extend(colors.dependencies);
        self.output.reads_project |= colors.reads_project;
        if has_errors { None } else { self.read(&file, colors.edits) }
    }

    fn open_css(&self, path: &Path) -> Result<Arc<File>, Error> {
        let file = self.files.get(path)?;
        if file.source.language != Language::Css {
            return Err(Error::at(path, "it is not plain CSS; import what it compiles to"));
        }
        Ok(file)
    }

    fn read(&mut self, file: &Arc<File>, color_edits: Vec<Edit>) -> Option<FileItems> {
        let source = &file.source;
        if let Some(error) = malformed_text_error(source) {
            self.output.diagnostics.push(error);
            return None;
        }
        let edits = self.with_url_edits(file, color_edits);
        let text = source.edited_text(&edits);
        let shifts = Shifts::new(&edits);
        let as_written =
            |span: Span| source.span(shifts.to_original(span.start as usize)..shifts.to_original(span.end as usize));

        let tree = parse(&text, source.span(0..text.len()), Level::Top);
        if let Some((span, limit)) = tree.refusal {
            self.output.diagnostics.push(Diagnostic::refusal(source, (as_written(span), limit)));
            return None;
        }
        for problem in &tree.problems {
            let place = Place::new(source, as_written(problem.span));
            let diagnostic = Diagnostic::new(Rule::Syntax, self.severity_of_dropping(), place, problem.message);
            self.output.diagnostics.push(diagnostic.with_help(problem.help));
        }
        for comment in license_comments(&text) {
            self.sheet.add_license(comment);
        }

        let index = self.sheet.add_file(file);
        let mark_at = |offset: usize| Mark { file: index, offset: shifts.to_original(offset) };
        let reader = ItemReader { text: &text, minify: self.project.settings.minify, mark_at: &mark_at };
        let items = reader.top_rules(&tree);

        let is_replaced = self.options.replaces_input && Arc::ptr_eq(file, self.entry);
        // A problem has said so already.
        if is_replaced
            && tree.problems.is_empty()
            && let Some(offset) = first_dropped(&text, &tree, &items, &shifts)
        {
            let message = "this is not CSS that browsers read, and --write would delete it; use -o or --out-dir";
            self.report(Rule::Syntax, Severity::Error, mark_at(offset), message);
        }
        Some(FileItems { items, size: text.len() })
    }

    /// Adds the edits that rebase a file's URLs. The result is sorted and disjoint.
    fn with_url_edits(&mut self, file: &File, mut edits: Vec<Edit>) -> Vec<Edit> {
        match rebased_urls(file, self.url_base, &self.variable_uses) {
            Ok(rebased) => edits.extend(rebased),
            Err(span) => {
                let message = "cannot bundle this URL, as stylesheets in several folders use its property";
                let error = Diagnostic::new(Rule::Syntax, Severity::Error, Place::new(&file.source, span), message);
                self.output.diagnostics.push(error.with_help("it counts from each of those; start it with `/`"));
            }
        }
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        edits
    }
}
