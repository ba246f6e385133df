//! Renders a page as often as it takes to go through its branches.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::file::TemplateFiles;
use super::graph::TemplateGraph;
use super::render::render_once;
use crate::markup::choices::each_rendering;
use crate::source::{Fingerprint, Language, Limit, Place, Source};

/// A page on one way through its branches.
pub(crate) struct Rendered {
    /// HTML whose places lead back to the templates.
    pub source: Source,
    /// False for a fragment, and for a page whose layout was not found.
    pub is_whole: bool,
    /// The files that went into it.
    pub used: Vec<Arc<Source>>,
}

impl TemplateGraph {
    /// Hands over each different rendering of a page, and gives the limit that cut them short, if one did.
    pub(crate) fn render(
        &self,
        files: &dyn TemplateFiles,
        page: &Path,
        each: &mut dyn FnMut(Rendered),
    ) -> Option<(Place, Limit)> {
        let template = files.template(page)?;
        let mut seen = FxHashSet::default();
        let mut limit_in_rendering = None;
        let outcome = each_rendering(Limit::Renderings, &mut |choices| {
            let output = match render_once(self, files, &template, choices) {
                Ok(output) => output,
                Err(limit) => {
                    limit_in_rendering = Some(limit);
                    return false;
                }
            };
            let text = output.html.text();
            if !text.trim().is_empty() && seen.insert(Fingerprint::of(&text)) {
                let source = output.html.finish(page.to_owned(), Language::Html);
                each(Rendered { source, is_whole: output.is_whole, used: output.used });
            }
            true
        });
        match outcome {
            Ok(()) => limit_in_rendering,
            Err(limit) => Some((Place::new(&template.source, template.source.span(0..0)), limit)),
        }
    }
}
