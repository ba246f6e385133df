//! From an HTML file or a template to its pages.

use std::sync::Arc;

use super::context::LoadContext;
use super::page::{Page, PageKind};
use super::page_sheets::{FurtherSheets, further_sheets};
use super::templates::project_templates;
use crate::diagnostic::Diagnostic;
use crate::markup::parse_html;
use crate::markup::template::Rendered;
use crate::project::File;
use crate::source::{Error, Place, Source};

/// What one HTML file or template comes to.
#[derive(Default)]
pub(crate) struct RenderedPages {
    pub pages: Vec<Page>,
    /// The findings for what left the pages incomplete.
    pub errors: Vec<Diagnostic>,
}

/// The one page of an HTML file, or each rendering of a template.
pub(super) fn render_pages(context: LoadContext<'_>, file: &Arc<File>) -> RenderedPages {
    let mut collector = PageCollector { context, rendered: RenderedPages::default(), unreadable: Vec::new() };
    if file.template().is_some() {
        collector.add_renderings(file);
    } else {
        let is_whole = !file.may_be_included();
        collector.add_page(file.clone(), Vec::new(), is_whole);
    }
    let PageCollector { mut rendered, unreadable, .. } = collector;
    for error in &unreadable {
        let found = Diagnostic::unreadable(Place::at(&file.source, 0), error);
        rendered.errors.push(Diagnostic { is_said_once: true, ..found });
    }
    rendered
}

/// Gathers the pages of one file.
struct PageCollector<'a> {
    context: LoadContext<'a>,
    rendered: RenderedPages,
    /// Why included templates, or the scripts that bring stylesheets, could not be read.
    unreadable: Vec<Error>,
}

impl PageCollector<'_> {
    fn add_renderings(&mut self, template: &File) {
        let templates = project_templates(self.context);
        let library = templates.library(self.context);
        let mut add = |Rendered { source, is_whole, used }| self.add_page(File::new(source), used, is_whole);
        if let Some((place, limit)) = templates.site.render(&library, &template.source.path, &mut add) {
            // The errors of single renderings most likely have the same cause.
            self.rendered.errors = vec![Diagnostic::refusal(&place.source, (place.span, limit))];
        }
        self.unreadable.extend(library.into_errors());
    }

    /// `is_whole` says whether the markup is a whole document, and not a piece for others to include.
    fn add_page(&mut self, file: Arc<File>, origins: Vec<Arc<Source>>, is_whole: bool) {
        let document = match parse_html(&file.source) {
            Ok(document) => document,
            Err(refusal) => {
                self.rendered.errors.push(Diagnostic::refusal(&file.source, refusal));
                return;
            }
        };
        let is_template = file.source.origin.is_some();
        let FurtherSheets { paths, is_guess, unreadable_scripts } =
            further_sheets(self.context, &file, &document, is_whole);
        self.unreadable.extend(unreadable_scripts);
        self.rendered.pages.push(Page {
            kind: if is_template { PageKind::Template } else { PageKind::Html },
            // A piece of plain HTML that no stylesheet belongs to is judged as a browser would show it alone.
            is_fragment: !is_whole && (is_template || !paths.is_empty()),
            file,
            document,
            origins,
            components: None,
            running: None,
            notes: Vec::new(),
            further_sheets: paths,
            guesses_sheets: is_guess,
        });
    }
}
