//! Server templates to HTML, without running any of their code.
//!
//! 1. `detect.rs` tells a file's dialect, and `read/` parses it. All dialects become the same statements and
//!    expressions. What a helper's name means comes from the tables in `markup/known/helpers`.
//! 2. `graph.rs` links the templates of a project: which includes which, and which layout each page has.
//!    `application/` reads what the code and the settings around the templates say about that.
//! 3. `render/` runs a page with its layouts and includes. A value that only the application knows is *unknown*, and is
//!    printed as a [`HOLE`](crate::source::HOLE). A condition on such a value is answered by `markup/choices.rs`.
//! 4. `renderings.rs` repeats that until every branch is taken. Each result is HTML whose places lead back to the
//!    templates, and is parsed and judged as any page is.
//!
//! For example, this has two renderings, in which `▯` is the hole:
//!
//! ```text
//! <p class="{% if late %}night{% else %}day{% endif %}">{{ greeting }}</p>
//!
//! <p class="night">▯</p>
//! <p class="day">▯</p>
//! ```

mod application;
mod default_layouts;
mod detect;
mod dialect;
mod expression;
mod file;
mod file_index;
mod graph;
mod key;
mod overrides;
mod read;
mod render;
mod renderings;
mod statement;
mod text;

pub(crate) use file::{Template, TemplateFiles as Library};
pub(crate) use graph::TemplateGraph as Site;
pub(crate) use render::NEXT_ADDRESS;
pub(crate) use renderings::Rendered;
pub(crate) use text::is_document;
