//! One version of one file, with all that is worked out from its text alone.
//!
//! Each result is made when it is first asked for, and kept. A file never changes: an edit makes a new one.
//!
//! ```text
//! Card.vue    <template>…</template> <style>a { color: red }</style> <style lang="scss">@use "theme";</style>
//!
//! parts()                  the first block, parsed
//! sheets()                 its rules, ready for a cascade
//! foreign_blocks()         the second block, which `load` has to compile
//! preprocessor_imports()   "theme"
//! module()                 the component, for `markup` to render
//! ```
//!
//! [`features`] has the quick searches that spare most files a slower step, [`triage`] tells the files that cannot be
//! checked in full, and [`conflict`] finds merge conflicts.

mod conflict;
mod features;
mod searches;
mod triage;

use std::sync::{Arc, OnceLock};

use super::{Directives, InputMap, Project};
use crate::cascade::{Properties, Sheet};
use crate::compile::imported_urls;
use crate::compile::tokens::referenced_files;
use crate::markup::component;
use crate::markup::component::{Module, is_generated};
use crate::markup::template::{Template, is_document};
use crate::source::{Language, Source, Span};
use crate::syntax::{Level, StyleBlock, Tree, has_template_syntax, parse, style_blocks};
use features::Features;
pub(crate) use features::{declares_profiles, may_use_profiles};

/// A whole stylesheet, or one `<style>` block in plain CSS.
pub(crate) struct Part {
    pub span: Span,
    pub tree: Tree,
    /// Whether a template language writes into the block, so that it need not be valid as it stands.
    pub is_templated: bool,
}

/// The styles that a file holds.
#[derive(Default)]
struct StyleContents {
    parts: Vec<Part>,
    foreign_blocks: Vec<StyleBlock>,
}

/// An `@use`, `@forward` or `@import` in Sass or Less.
pub(crate) struct PreprocessorImport {
    pub url: String,
    /// The language that the import is written in, which decides how it is resolved.
    pub language: Language,
}

/// A source, with its parsed forms.
pub(crate) struct File {
    pub source: Arc<Source>,
    cache: FileCache,
}

/// Each field holds the result of the [`File`] method of that name.
#[derive(Default)]
struct FileCache {
    styles: OnceLock<StyleContents>,
    sheets: OnceLock<Vec<Sheet>>,
    sheets_with_edges: OnceLock<Vec<Sheet>>,
    directives: OnceLock<Directives>,
    input_map: OnceLock<Option<InputMap>>,
    input_map_with_texts: OnceLock<Option<InputMap<String>>>,
    template: OnceLock<Option<Arc<Template>>>,
    preprocessor_imports: OnceLock<Vec<PreprocessorImport>>,
    module: OnceLock<Option<Arc<Module>>>,
    features: Features,
}

impl StyleContents {
    fn of(source: &Source) -> Self {
        let text = source.text();
        let part = |span: Span, is_templated: bool| Part { span, tree: parse(text, span, Level::Top), is_templated };
        let mut contents = Self::default();
        match source.language {
            Language::Css => contents.parts = vec![part(source.span(0..text.len()), false)],
            Language::Html | Language::Template | Language::Component => {
                for block in style_blocks(text) {
                    if block.language == Language::Css {
                        let is_templated = has_template_syntax(&text[block.content.clone()]);
                        contents.parts.push(part(source.span(block.content), is_templated));
                    } else {
                        contents.foreign_blocks.push(block);
                    }
                }
            }
            _ => {}
        }
        contents
    }
}

impl File {
    pub(crate) fn new(source: impl Into<Arc<Source>>) -> Arc<Self> {
        Arc::new(Self { source: source.into(), cache: FileCache::default() })
    }

    /// Works out what a check will ask of the file, so that this happens on the calling thread.
    pub(crate) fn prepare(&self, kept: Properties) {
        const LONG_TEXT_BYTES: usize = 1 << 16;
        let sheets = self.sheets_slot(kept);
        if self.source.text().len() > LONG_TEXT_BYTES && sheets.get().is_none() {
            rayon::join(|| self.prepare_syntax(), || self.prepare_searches());
            // Not inside `get_or_init`, where a thread that takes up other work could wait for itself.
            let compile = |part: &Part| Sheet::compile_on_threads(&self.source, &part.tree, kept);
            let compiled = self.parts().iter().map(compile).collect();
            sheets.get_or_init(|| compiled);
        }
        self.prepare_syntax();
        self.sheets_with(kept);
    }

    fn prepare_syntax(&self) {
        self.parts();
        self.template();
        self.has_nothing_to_check();
    }

    fn prepare_searches(&self) {
        self.tailwind_use();
        self.has_values();
        self.profile_use();
        // This builds the index of lines.
        self.source.line_around(0);
    }

    fn styles(&self) -> &StyleContents {
        self.cache.styles.get_or_init(|| StyleContents::of(&self.source))
    }

    /// The file's plain CSS, parsed, in order.
    pub(crate) fn parts(&self) -> &[Part] {
        &self.styles().parts
    }

    /// The `<style>` blocks in another language than CSS.
    pub(crate) fn foreign_blocks(&self) -> &[StyleBlock] {
        &self.styles().foreign_blocks
    }

    /// One sheet for each part, with the properties that bear on text.
    pub(crate) fn sheets(&self) -> &[Sheet] {
        self.sheets_with(Properties::OfText)
    }

    /// One sheet for each part, with the properties that `kept` names.
    pub(crate) fn sheets_with(&self, kept: Properties) -> &[Sheet] {
        let compile = |part: &Part| Sheet::compile(&self.source, &part.tree, kept);
        self.sheets_slot(kept).get_or_init(|| self.parts().iter().map(compile).collect())
    }

    fn sheets_slot(&self, kept: Properties) -> &OnceLock<Vec<Sheet>> {
        match kept {
            Properties::OfText => &self.cache.sheets,
            Properties::WithEdges => &self.cache.sheets_with_edges,
        }
    }

    /// Whether any of the file's CSS may call one of huelint's functions.
    pub(crate) fn may_need_building(&self) -> bool {
        let mut found = false;
        for part in self.parts() {
            part.tree.each_declaration(&mut |declaration, _| found |= declaration.may_need_building);
        }
        found
    }

    /// The file as a script or a component. `None` if a program wrote it.
    pub(crate) fn module(&self) -> Option<&Arc<Module>> {
        let source = &self.source;
        let read = || {
            if is_generated(&source.path, source.text()) {
                return None;
            }
            Some(Arc::new(component::read(source)))
        };
        self.cache.module.get_or_init(read).as_ref()
    }

    /// The file as a template. `None` unless it is a page that a server fills in.
    pub(crate) fn template(&self) -> Option<&Arc<Template>> {
        let read = || {
            let is_written_page = self.source.language.is_page() && self.source.origin.is_none();
            if !is_written_page {
                return None;
            }
            Template::read(&self.source).map(Arc::new)
        };
        self.cache.template.get_or_init(read).as_ref()
    }

    /// Whether the file is a template, or markup that is no whole document.
    pub(crate) fn may_be_included(&self) -> bool {
        self.template().is_some() || !is_document(self.source.text())
    }

    /// What the file imports if it is Sass or Less, or else what its style blocks in those languages import.
    pub(crate) fn preprocessor_imports(&self) -> &[PreprocessorImport] {
        let imports_in = |text: &str, language: Language| {
            imported_urls(text, language).into_iter().map(move |url| PreprocessorImport { url, language })
        };
        self.cache.preprocessor_imports.get_or_init(|| {
            let text = self.source.text();
            if self.source.language == Language::Tokens {
                let import = |url| PreprocessorImport { url, language: Language::Tokens };
                return referenced_files(&self.source).into_iter().map(import).collect();
            }
            if self.source.language.is_preprocessed() {
                return imports_in(text, self.source.language).collect();
            }
            let blocks = self.foreign_blocks().iter();
            blocks.flat_map(|block| imports_in(&text[block.content.clone()], block.language)).collect()
        })
    }

    /// The file's `huelint-` comments.
    pub(crate) fn directives(&self) -> &Directives {
        self.cache.directives.get_or_init(|| Directives::new(&self.source, self.parts().iter().map(|part| &part.tree)))
    }

    /// The source map of a stylesheet that was compiled from something else.
    pub(crate) fn input_map(&self, project: &Project) -> Option<&InputMap> {
        self.cache.input_map.get_or_init(|| InputMap::of(&self.source, project)).as_ref()
    }

    /// The stylesheet's source map with the texts that it embeds, which only `build` needs.
    pub(crate) fn input_map_with_texts(&self, project: &Project) -> Option<&InputMap<String>> {
        self.cache.input_map_with_texts.get_or_init(|| InputMap::of(&self.source, project)).as_ref()
    }
}
