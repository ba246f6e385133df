//! One file, parsed on demand and once.

use std::sync::{Arc, OnceLock};

use super::{Directives, InputMap};
use crate::cascade::Sheet;
use crate::source::{Language, Source, Span};
use crate::syntax::{Level, Tree, has_template_syntax, parse, skim, style_blocks};

/// A whole stylesheet, or one `<style>` block.
pub(crate) struct Part {
    pub span: Span,
    pub tree: Tree,
    /// Whether a template language writes into it, so that it need not be valid as it stands.
    pub is_templated: bool,
}

pub(crate) struct File {
    pub source: Arc<Source>,
    parts: OnceLock<(Vec<Part>, Vec<Span>)>,
    sheets: OnceLock<Vec<Sheet>>,
    directives: OnceLock<Directives>,
    input_map: OnceLock<Option<InputMap>>,
}

impl File {
    pub(crate) fn new(source: Source) -> Arc<Self> {
        let (parts, sheets, directives, input_map) = Default::default();
        Arc::new(Self { source: Arc::new(source), parts, sheets, directives, input_map })
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.parts.get_or_init(|| self.split()).0
    }

    /// Only the rules that `build` has to look at; `None` if it should take [`Self::parts`].
    pub(crate) fn skimmed_parts(&self) -> Option<Vec<Part>> {
        let (source, text) = (&self.source, self.source.text());
        let part = |span: Span| Part { span, tree: parse(text, span, Level::Top), is_templated: false };
        let runs = (source.language == Language::Css && self.parts.get().is_none()).then(|| skim(text))??;
        Some(runs.into_iter().map(|run| part(source.span(run))).collect())
    }

    /// The start tags of the `<style>` blocks in another language than CSS.
    pub(crate) fn foreign_blocks(&self) -> &[Span] {
        &self.parts.get_or_init(|| self.split()).1
    }

    fn split(&self) -> (Vec<Part>, Vec<Span>) {
        let (source, text) = (&self.source, self.source.text());
        let part = |span: Span, is_templated: bool| Part { span, tree: parse(text, span, Level::Top), is_templated };
        if !matches!(source.language, Language::Html | Language::Component) {
            return (vec![part(source.span(0..text.len()), false)], Vec::new());
        }
        let (css, foreign): (Vec<_>, Vec<_>) = style_blocks(text).into_iter().partition(|block| block.is_css);
        let parts = css
            .into_iter()
            .map(|block| part(source.span(block.content.clone()), has_template_syntax(&text[block.content])));
        (parts.collect(), foreign.into_iter().map(|block| source.span(block.start_tag)).collect())
    }

    /// One for each part.
    pub(crate) fn sheets(&self) -> &[Sheet] {
        self.sheets.get_or_init(|| self.parts().iter().map(|part| Sheet::compile(&self.source, &part.tree)).collect())
    }

    pub(crate) fn directives(&self) -> &Directives {
        self.directives.get_or_init(|| Directives::new(&self.source, self.parts().iter().map(|part| &part.tree)))
    }

    /// The source map of a stylesheet that was compiled from something else.
    pub(crate) fn input_map(&self) -> Option<&InputMap> {
        self.input_map.get_or_init(|| InputMap::of(&self.source)).as_ref()
    }
}
