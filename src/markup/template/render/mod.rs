//! Runs a page's templates on one way through their branches.
//!
//! This is an interpreter in which a value may be unknown. `renderer.rs` has its state, and the other files add the
//! methods for one job each: `statements.rs` with `loops.rs`, `evaluate.rs` for expressions, `conditions.rs` with
//! `numbers.rs`, `helpers.rs` with `elements.rs` and `addresses.rs` for the known functions, `layouts.rs`, and
//! `includes.rs` with `macros.rs`.
//!
//! What a template prints is a list of *parts*, each with its place in a file. Only when the page is complete does
//! `output.rs` write them as HTML, since a tag may open in one file and go on in another.
//!
//! For example, `<p class="btn-{{ kind }}">{{ body|safe }}</p>` prints five parts:
//!
//! | Part | Written as |
//! | --- | --- |
//! | Copied text | `<p class="btn-` |
//! | Unknown text, with the key of `kind` | A hole |
//! | Copied text | `">` |
//! | Unknown markup | A comment, so that no text is judged there |
//! | Copied text | `</p>` |

mod addresses;
mod conditions;
mod elements;
mod evaluate;
mod helpers;
mod html_scanner;
mod includes;
mod layouts;
mod loops;
mod macros;
mod numbers;
mod output;
mod renderer;
mod statements;
mod value;
mod variables;

use std::sync::Arc;

use super::file::{Template, TemplateFiles};
use super::graph::TemplateGraph;
use super::text::is_document;
use crate::markup::choices::Choices;
use crate::source::{Collage, Limit, Place, Source};
use renderer::Renderer;
use value::{Part, is_blank};

pub(crate) use output::NEXT_ADDRESS;

/// What one run of a page has printed.
pub(super) struct Output {
    pub html: Collage,
    /// False for a fragment, and for a page whose layout was not found.
    pub is_whole: bool,
    /// The files that went into it.
    pub used: Vec<Arc<Source>>,
}

/// Runs a page with the answers that `choices` gives to its conditions. The error is the first limit that it met.
pub(super) fn render_once(
    graph: &TemplateGraph,
    files: &dyn TemplateFiles,
    page: &Arc<Template>,
    choices: &mut Choices,
) -> Result<Output, (Place, Limit)> {
    let mut renderer = Renderer::new(graph, files, page, choices);
    let default_layout = graph.default_layouts.get(page.path()).and_then(|path| files.template(path));
    let content = renderer.run_file(page, default_layout);
    renderer.print(&content);

    // What has no layout or caller to show it is still judged, as a fragment.
    if renderer.lacks_layout || is_blank(&renderer.printed) {
        for section in std::mem::take(&mut renderer.sections) {
            renderer.print(&section.content);
        }
    }
    if is_blank(&renderer.printed) {
        renderer.print_uncalled_definitions();
    }

    if let Some(failure) = renderer.failure {
        return Err(failure);
    }
    let is_document = renderer.printed.iter().filter_map(Part::text).any(is_document);
    let html = output::write(&renderer.printed, is_document);
    Ok(Output { html, is_whole: is_document && !renderer.lacks_layout, used: renderer.used })
}
