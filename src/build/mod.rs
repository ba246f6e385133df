//! `build`: edits spliced into the source, source maps, and minifying, bundling and targets.

mod attributes;
mod colors;
mod live;
mod reprint;
mod source_map;
mod targets;
mod visitor;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load;
use crate::load::trouble_finding;
use crate::project::{File, Files, Project, map_comment};
use crate::source::{Edit, Error, Language, Place, Source, Span};
pub(crate) use attributes::{is_literal, unbuilt_functions};
pub(crate) use colors::{Rewriter, print, spaced};
pub(crate) use source_map::Shifts;
pub use visitor::ColorVisitor;

#[derive(Clone, Debug, Default)]
pub(crate) struct BuildOptions {
    pub bundle: bool,
    /// Make a source map, whose paths count from this folder.
    pub map_from: Option<PathBuf>,
    /// The folder that a bundle's URLs count from, if it is not the entry's.
    pub output_folder: Option<PathBuf>,
    /// The result takes the input's place, so nothing of that may be dropped.
    pub replaces_input: bool,
}

/// The result of building a stylesheet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Built {
    /// The CSS, or `None` if there are errors.
    pub code: Option<String>,
    /// What is wrong with the input.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Default)]
pub(crate) struct Output {
    /// The CSS that Sass or Less gave. The edits are then to that, not to the file.
    generated: Option<Arc<File>>,
    /// Our own edits to the file, sorted.
    pub edits: Vec<Edit>,
    /// The edited text printed anew, if minifying, targets or bundling were asked for.
    compiled: Option<String>,
    pub map: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The other files that the result depends on.
    pub dependencies: Vec<PathBuf>,
    /// Whether a new definition anywhere in the project could change the result.
    pub reads_project: bool,
}

impl Output {
    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Marks it as made from a compiler's CSS, and ends it with the newline that compilers leave to their callers.
    fn of_generated(mut self, css: &Arc<File>) -> Self {
        let is_open = |text: &str| !text.is_empty() && !text.ends_with('\n');
        let end = css.source.text().len();
        match &mut self.compiled {
            Some(code) if is_open(code) => code.push('\n'),
            None if is_open(css.source.text()) => self.edits.push(Edit { range: end..end, text: "\n".to_owned() }),
            _ => {}
        }
        Self { generated: Some(css.clone()), ..self }
    }

    /// The CSS that the edits are to: the input, or what it was compiled to.
    pub(crate) fn stylesheet<'a>(&'a self, input: &'a Arc<File>) -> &'a Arc<File> {
        self.generated.as_ref().unwrap_or(input)
    }

    /// Whether the result is the input with our edits, and no more.
    pub(crate) fn is_spliced(&self) -> bool {
        self.compiled.is_none() && self.generated.is_none()
    }

    pub(crate) fn text(&self, file: &File) -> Option<String> {
        let file = self.generated.as_deref().unwrap_or(file);
        (!self.has_errors()).then(|| self.compiled.clone().unwrap_or_else(|| file.source.edited_text(&self.edits)))
    }

    /// The result in the file's own encoding, or if printed anew in UTF-8, ending in a link to its map.
    pub(crate) fn bytes<'a>(&'a self, file: &'a File, map_url: Option<&str>) -> Option<std::borrow::Cow<'a, [u8]>> {
        if self.has_errors() {
            return None;
        }
        let file = self.generated.as_deref().unwrap_or(file);
        let (text, comment) = (file.source.text(), map_url.map(|url| format!("/*# sourceMappingURL={url} */")));
        Some(match (&self.compiled, comment) {
            (Some(compiled), Some(comment)) => format!("{}\n{comment}\n", compiled.trim_end()).into_bytes().into(),
            (Some(compiled), None) => compiled.clone().into_bytes().into(),
            (None, None) if self.edits.is_empty() => file.source.bytes().into(),
            (None, comment) => {
                let link = comment.map(|comment| match map_comment(text) {
                    Some((range, _)) => Edit { range, text: comment },
                    None => Edit { range: text.len()..text.len(), text: format!("\n{comment}\n") },
                });
                file.source.edited_bytes(&self.edits.iter().cloned().chain(link).collect::<Vec<_>>()).into()
            }
        })
    }
}

/// # Errors
/// If the browser targets cannot be read.
pub(crate) fn build(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
) -> Result<Output, Error> {
    if let Some(conflict) = file.conflict() {
        return Ok(Output { diagnostics: vec![conflict], ..Output::default() });
    }
    if file.source.language.is_preprocessed() {
        let compilation = load::preprocessed(project, file, None, files);
        let mut output = match &compilation.css {
            Ok(css) => build(css, project, files, options)?.of_generated(css),
            Err(trouble) => {
                let finding = trouble_finding(trouble, Place::new(&file.source, file.source.span(0..0)));
                Output { diagnostics: vec![Diagnostic { severity: Severity::Error, ..finding }], ..Output::default() }
            }
        };
        if compilation.css.as_ref().is_ok_and(|css| css.source.text().contains(char::REPLACEMENT_CHARACTER)) {
            let sources = [file].into_iter().chain(&compilation.read);
            output.diagnostics.extend(sources.filter_map(|read| undecoded(&read.source)));
        }
        output.dependencies.extend(compilation.read.iter().map(|read| read.source.path.clone()));
        return Ok(output);
    }
    let mut output = Rewriter::new(file, project, files).rewrite();
    let settings = &project.settings;
    let is_reprinted = settings.minify || settings.targets.is_some() || options.bundle;
    if output.edits.iter().any(|edit| edit.text.contains(char::REPLACEMENT_CHARACTER)) {
        output.diagnostics.extend(undecoded(&file.source));
    }
    if file.source.language != Language::Css {
        output.diagnostics.extend(attributes::errors_in(file));
    }
    if output.has_errors() {
        return Ok(output);
    }
    if file.source.language != Language::Css {
        let message =
            "only colors were rewritten: minifying, targets, bundling and source maps are for whole stylesheets";
        let first_block = file.parts().first().filter(|_| is_reprinted || options.map_from.is_some());
        let place = first_block.map(|part| Place::new(&file.source, Span { end: part.span.start, ..part.span }));
        output
            .diagnostics
            .extend(place.map(|place| Diagnostic::new(Rule::Unchecked, Severity::Warning, place, message)));
    } else if is_reprinted {
        let browsers = targets::browsers(&*files.system, settings, file.source.path.parent().unwrap_or(Path::new("")))?;
        reprint::reprint(file, project, files, options, browsers, &mut output);
    } else if let Some(folder) = &options.map_from {
        output.map = Some(source_map::of_edits(file, &output.edits, folder, project));
    }
    Ok(output)
}

/// The error for printing a text anew that has bytes which are not valid in its encoding, and would so be lost.
fn undecoded(source: &Arc<Source>) -> Option<Diagnostic> {
    let place = Place::new(source, source.first_malformed()?);
    let message = format!("this is not valid {}, so it cannot be printed anew", source.encoding().name());
    let help = "save the file as UTF-8, or name its encoding on its first line, as in `@charset \"windows-1252\";`";
    Some(Diagnostic::new(Rule::Syntax, Severity::Error, place, message).with_help(help))
}
