//! What one file of any kind says about custom properties, and which stylesheets it loads.

use std::ops::Range;
use std::path::PathBuf;

use super::definitions::{Applies, Definition, DefinitionKind, Definitions, collect};
use super::mentions::{Mention, mentions};
use crate::load::context::LoadContext;
use crate::load::references::{LinkedSheet, css_imports, linked_sheets};
use crate::project::{File, outside_code};
use crate::source::{Format, Language};

/// How the mentions in a text are to be taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MentionSyntax {
    /// `--name: value` is a declaration.
    Stylesheet,
    /// Any mention may set any value.
    Code,
    /// Only a key, `"--name":`, counts.
    Json,
}

/// What one file adds to the index.
#[derive(Default)]
pub(super) struct Scan {
    pub definitions: Definitions,
    /// The mentions in its Sass or Less, whose meaning only the compiler knows.
    pub uncompiled: Vec<Mention>,
    pub loads: Vec<LoadedSheet>,
}

/// A stylesheet that a file imports or links.
pub(super) struct LoadedSheet {
    pub path: PathBuf,
    /// Whether the import or the link has a media query.
    pub is_conditional: bool,
    /// Whether the import is one of Sass or Less.
    pub is_by_preprocessor: bool,
}

/// A mention as a definition, whose value is known only in a stylesheet.
pub(super) fn definition_of(file: &File, mention: &Mention, syntax: MentionSyntax) -> Definition {
    let (range, kind) = match &mention.value {
        Some(value) if syntax == MentionSyntax::Stylesheet => (value.clone(), DefinitionKind::Partial),
        _ => (mention.name.clone(), DefinitionKind::Unknown),
    };
    Definition { source: file.source.clone(), span: file.source.span(range), kind, around: None, is_important: false }
}

impl Scan {
    pub(super) fn new(context: LoadContext<'_>, file: &File) -> Self {
        let mut scan = Self::default();
        let source = &file.source;
        let whole = 0..source.text().len();
        let format = Format::of(&source.path);
        match source.language {
            Language::Css => {}
            language if language.is_preprocessed() && language != Language::Tokens => {
                scan.uncompiled = mentions(source.text(), whole)
            }
            // A bundle holds copies of the project's stylesheets.
            Language::Script if file.module().is_none() => scan.add_mentions(file, whole, MentionSyntax::Stylesheet),
            _ if format == Some(Format::Json) => scan.add_mentions(file, whole, MentionSyntax::Json),
            _ if format == Some(Format::Markdown) => {
                for range in outside_code(source.text()) {
                    scan.add_mentions(file, range, MentionSyntax::Code);
                }
            }
            Language::Tokens | Language::Unread | Language::Unknown => {
                scan.add_mentions(file, whole, MentionSyntax::Stylesheet)
            }
            _ => scan.add_markup(file),
        }
        // A page's own root is that of no other page.
        let applies = if source.language.is_page() { Applies::Sometimes } else { Applies::Always };
        collect(file, applies, &mut scan.definitions);
        scan.add_loads(context, file);
        scan
    }

    fn add_mentions(&mut self, file: &File, range: Range<usize>, syntax: MentionSyntax) {
        let text = file.source.text();
        for mention in mentions(text, range) {
            let is_key =
                text[mention.name.end..].strip_prefix('"').is_some_and(|rest| rest.trim_start().starts_with(':'));
            let is_whole_name = mention.end_of_name.is_none();
            if is_whole_name && (syntax != MentionSyntax::Json || is_key) {
                let name = text[mention.name.clone()].into();
                self.definitions.entry(name).or_default().push(definition_of(file, &mention, syntax));
            }
        }
    }

    /// Adds a script, or markup around its style blocks.
    fn add_markup(&mut self, file: &File) {
        let mut blocks = Vec::new();
        for part in file.parts() {
            blocks.push(part.span.range());
            if part.is_templated {
                self.add_mentions(file, part.span.range(), MentionSyntax::Stylesheet);
            }
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            blocks.push(block.content.clone());
            self.uncompiled.extend(mentions(file.source.text(), block.content.clone()));
        }
        blocks.sort_by_key(|block| block.start);
        let mut start = 0;
        for block in blocks {
            self.add_mentions(file, start..block.start, MentionSyntax::Code);
            start = block.end;
        }
        self.add_mentions(file, start..file.source.text().len(), MentionSyntax::Code);
    }

    fn add_loads(&mut self, context: LoadContext<'_>, file: &File) {
        let source = &file.source;
        for import in css_imports(file) {
            if let Some(path) = context.imported_path(&import.url, &source.path, Language::Css) {
                self.loads.push(LoadedSheet {
                    path,
                    is_conditional: import.condition.is_some(),
                    is_by_preprocessor: false,
                });
            }
        }
        for import in file.preprocessor_imports() {
            if let Some(path) = context.imported_path(&import.url, &source.path, import.language) {
                self.loads.push(LoadedSheet { path, is_conditional: false, is_by_preprocessor: true });
            }
        }
        if source.language.is_page() || source.language.is_component() {
            for LinkedSheet { path, is_conditional } in linked_sheets(context, file) {
                self.loads.push(LoadedSheet { path, is_conditional, is_by_preprocessor: false });
            }
        }
    }
}
