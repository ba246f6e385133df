//! Hands our result to lightningcss for minifying, browser targets and bundling.
//!
//! It keeps no spans and rounds colors as it parses, so it runs last, and only on input within our limits.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLock};

use lightningcss::bundler::{Bundler, ResolveResult, SourceProvider};
use lightningcss::error::{Error as Failure, ErrorLocation};
use lightningcss::stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleSheet};
use lightningcss::targets::{Browsers, Targets};
use parcel_sourcemap::SourceMap;
use rustc_hash::FxHashMap;

use super::source_map::{MapWriter, Shifts};
use super::{BuildOptions, Output, Rewriter};
use crate::diagnostic::{Diagnostic, Rule};
use crate::limits::Limit;
use crate::project::{File, Files, Project, map_comment};
use crate::source::{Edit, Language, Link, Place, Source, Unit, relative_path, resolve_link};
use crate::syntax::{Kind, tokenize, walk};
use crate::verdict::Severity;

/// A file as lightningcss gets it.
struct Stage {
    file: Arc<File>,
    edited: Source,
    shifts: Shifts,
}

struct Stages<'a> {
    project: &'a Project,
    files: &'a Files,
    entry: &'a Path,
    by_path: FxHashMap<PathBuf, Stage>,
}

impl Stages<'_> {
    fn add(&mut self, file: &Arc<File>, mut edits: Vec<Edit>, bundle: bool, depth: usize, output: &mut Output) {
        let source = &file.source;
        edits.extend(map_comment(source.text()).map(|(range, _)| Edit { range, text: String::new() }));
        edits.extend(self.rebased_urls(file));
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        let edited = Source::from_text(source.path.clone(), Language::Css, source.edited_text(&edits));
        self.by_path.insert(source.path.clone(), Stage { file: file.clone(), edited, shifts: Shifts::new(&edits) });

        let sheets = if bundle { file.sheets() } else { &[] };
        for import in sheets.iter().flat_map(|sheet| &sheet.imports) {
            let Link::Local(path) = self.project.resolve_import(&import.url, &source.path, Language::Css, self.files)
            else {
                continue;
            };
            if self.by_path.contains_key(&path) {
                continue;
            }
            output.dependencies.push(path.clone());
            match (Limit::ImportDepth.check(depth + 1), self.files.get(&path)) {
                (Err(limit), _) => output.diagnostics.push(Diagnostic::refusal(source, (import.span, limit))),
                (_, Err(error)) => {
                    let place = Place::new(source, import.span);
                    output.diagnostics.push(Diagnostic::new(
                        Rule::MissingStylesheet,
                        Severity::Error,
                        place,
                        format!("cannot bundle {error}"),
                    ));
                }
                (_, Ok(imported)) => {
                    let own = Rewriter::new(&imported, self.project, self.files).rewrite();
                    let is_sound = !own.has_errors();
                    output.diagnostics.extend(own.diagnostics);
                    output.dependencies.extend(own.dependencies);
                    output.reads_project |= own.reads_project;
                    if is_sound {
                        self.add(&imported, own.edits, bundle, depth + 1, output);
                    }
                }
            }
        }
    }

    /// Keeps the relative URLs of an imported file pointing at the same files from the entry's folder.
    fn rebased_urls(&self, file: &File) -> Vec<Edit> {
        let (text, mut edits) = (file.source.text(), Vec::new());
        let Some((from, to)) = file.source.path.parent().zip(self.entry.parent()).filter(|(from, to)| from != to)
        else {
            return edits;
        };
        let mut rebase = |token: &crate::syntax::Token| {
            if let Kind::Url(url) = &token.kind
                && !url.is_empty()
                && !url.starts_with(['/', '#'])
                && resolve_link(url, from, None) != Link::Remote
            {
                let mut quoted = String::new();
                let _ = cssparser::serialize_string(
                    &relative_path(to, &crate::source::absolute(&from.join(url.as_str()))),
                    &mut quoted,
                );
                edits.push(Edit { range: token.span.range(), text: format!("url({quoted})") });
            }
        };
        for part in file.parts() {
            // A URL in a custom property counts from where the property is used.
            part.tree.each_declaration(&mut |declaration, _| {
                if !text[declaration.name.range()].starts_with("--") {
                    walk(&tokenize(text, declaration.value), &mut rebase);
                }
            });
        }
        edits
    }

    fn place(&self, location: Option<&ErrorLocation>) -> Option<Place> {
        let stage =
            location.and_then(|at| self.by_path.get(Path::new(&at.filename))).or(self.by_path.get(self.entry))?;
        let offset = location
            .map_or(0, |at| stage.edited.offset(at.line as usize, (at.column as usize).saturating_sub(1), Unit::Utf16));
        let offset = stage.shifts.to_original(offset);
        Some(Place::new(&stage.file.source, stage.file.source.span(offset..offset)))
    }

    fn diagnostic<T: std::fmt::Display>(&self, failure: &Failure<T>, severity: Severity) -> Option<Box<Diagnostic>> {
        let place = self.place(failure.loc.as_ref())?;
        Some(Box::new(Diagnostic::new(Rule::Syntax, severity, place, format!("lightningcss: {}", failure.kind))))
    }

    /// Leads lightningcss's map, which ends in our edited texts, on to the originals.
    fn compose(&self, map: &SourceMap, code: &str, lines_before: usize, sources: &[String], folder: &Path) -> String {
        let stages: Vec<_> = sources.iter().map(|name| self.by_path.get(Path::new(name))).collect();
        let (printed, mut writer) =
            (Source::from_text(PathBuf::new(), Language::Css, code.to_owned()), MapWriter::new(folder));
        for mapping in map.get_mappings() {
            if let Some(original) = mapping.original
                && let Some(Some(stage)) = stages.get(original.source as usize)
            {
                let offset = stage.edited.offset(
                    original.original_line as usize,
                    original.original_column as usize,
                    Unit::Utf16,
                );
                // Its generated columns count bytes, where the format counts UTF-16 units.
                let line_start = printed.offset(mapping.generated_line as usize, 0, Unit::Utf8);
                let (line, column) = printed.position(line_start + mapping.generated_column as usize, Unit::Utf16);
                writer.add((lines_before + line, column), &stage.file, stage.shifts.to_original(offset));
            }
        }
        writer.finish()
    }
}

impl SourceProvider for Stages<'_> {
    type Error = io::Error;

    fn read<'a>(&'a self, path: &Path) -> io::Result<&'a str> {
        self.by_path
            .get(path)
            .map(|stage| stage.edited.text())
            .ok_or_else(|| io::Error::other("an @import must come before all other rules"))
    }

    fn resolve(&self, url: &str, from: &Path) -> io::Result<ResolveResult> {
        Ok(match self.project.resolve_import(url, from, Language::Css, self.files) {
            Link::Local(path) => ResolveResult::File(path),
            Link::Remote => ResolveResult::External(url.to_owned()),
        })
    }
}

pub(super) fn compile(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
    browsers: Option<Browsers>,
    output: &mut Output,
) {
    let entry = &file.source.path;
    let mut stages = Stages { project, files, entry, by_path: FxHashMap::default() };
    stages.add(file, output.edits.clone(), options.bundle, 0, output);
    if output.has_errors() {
        return;
    }
    let (targets, minify) = (Targets::from(browsers), project.settings.minify);
    let warnings = Arc::new(RwLock::new(Vec::new()));
    let filename = entry.to_string_lossy().into_owned();
    let parser =
        ParserOptions { filename, error_recovery: true, warnings: Some(warnings.clone()), ..ParserOptions::default() };
    let mut map = options.map_from.as_ref().map(|_| SourceMap::new("/"));
    let run = || {
        let mut sheet = match options.bundle {
            true => Bundler::new(&stages, None, parser)
                .bundle(entry)
                .map_err(|failure| stages.diagnostic(&failure, Severity::Error)),
            false => StyleSheet::parse(stages.by_path[entry].edited.text(), parser)
                .map_err(|failure| stages.diagnostic(&failure, Severity::Error)),
        }?;
        if minify || browsers.is_some() {
            sheet
                .minify(MinifyOptions { targets, ..MinifyOptions::default() })
                .map_err(|failure| stages.diagnostic(&failure, Severity::Error))?;
        }
        let printer = PrinterOptions { minify, targets, source_map: map.as_mut(), ..PrinterOptions::default() };
        let printed = sheet.to_css(printer).map_err(|failure| stages.diagnostic(&failure, Severity::Error))?;
        Ok::<_, Option<Box<Diagnostic>>>((printed.code, sheet.sources))
    };
    // It is an alpha release that panics on some odd input, which must not end an editor's or a watcher's session.
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
        Ok(Ok((code, sources))) => {
            // It writes escapes out and drops `@charset`, so a page in another encoding would misread the result.
            let head = if code.is_ascii() { "" } else { "@charset \"UTF-8\";\n" };
            let compose = |(map, folder): (SourceMap, &PathBuf)| {
                stages.compose(&map, &code, head.lines().count(), &sources, folder)
            };
            output.map = map.zip(options.map_from.as_ref()).map(compose);
            output.compiled = Some(head.to_owned() + &code);
        }
        failed => output.diagnostics.push(
            failed.ok().and_then(Result::err).flatten().map(|found| *found).unwrap_or_else(|| {
                let place = Place::new(&file.source, file.source.span(0..0));
                Diagnostic::new(Rule::Syntax, Severity::Error, place, "lightningcss cannot process this stylesheet")
            }),
        ),
    }
    if let Ok(warnings) = warnings.read() {
        output.diagnostics.extend(
            warnings.iter().filter_map(|failure| stages.diagnostic(failure, Severity::Warning)).map(|found| *found),
        );
    }
}
