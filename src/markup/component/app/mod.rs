//! A project's components as a whole: what imports what, which page they lie in, and where their trees start.
//!
//! [`App::new`] takes four steps.
//!
//! 1. `load.rs` follows the imports of the files that have markup or may start an app.
//! 2. `graph.rs` adds the tags that are used without an import, and puts the files in the order in which they run.
//! 3. `frameworks/` finds the entries and the pages by each framework's conventions, and the [`AppShell`] around them.
//! 4. `styles.rs` marks the files that lead to a global stylesheet.
//!
//! Then `roots.rs` chooses the trees to render. `model.rs` has the types that all of these share.
//!
//! # Example
//!
//! ```text
//! app/layout.tsx       imports "./globals.css", and renders <html><body>{children}</body></html>
//! app/blog/page.tsx    imports Card
//! components/Card.tsx
//! components/Old.tsx   nothing imports it
//! ```
//!
//! By Next's conventions this is one app, whose shell has `app/layout.tsx` as its outermost layout. There are two
//! roots: the page in that layout, and `Old` on its own, which borrows the layout's `<html>`, `<body>` and stylesheet.
//! `Card` is no root, as the page is expected to reach it. If no rendering does, [`App::unreached`] makes it one.

mod frameworks;
mod graph;
mod load;
mod model;
mod roots;
mod styles;
mod survey;

use std::path::Path;
use std::sync::Arc;

use super::table::Table;

pub(super) use frameworks::angular::is_root_tag;
pub(super) use load::locate;
pub(crate) use model::{App, ComponentId, Library, Root};
pub(super) use model::{AppFileId, AppShell, RegisteredComponent, RootKind, Target};

impl App {
    /// Links the scripts, components and HTML shells at these paths, and all that they import.
    pub(crate) fn new(library: &dyn Library, paths: &[Arc<Path>]) -> Self {
        let files = load::load(library, paths, frameworks::may_start_app);
        let mut app = Self { files, shells: Table::default(), order: Vec::new(), entry_points: Vec::new() };
        app.connect();
        let found = frameworks::find_apps(&app, library);
        app.assign_shells(found);
        app.mark_global_styles();
        app
    }
}
