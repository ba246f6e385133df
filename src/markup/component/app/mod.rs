//! A project's components as a whole: what imports what, which page they lie in, and where their trees start.
//!
//! [`App::new`] does only as much as the files that are being checked need.
//!
//! 1. `files.rs` lists the project's files. Each is parsed when something first needs it.
//! 2. `registry.rs` finds the tags that are used without an import.
//! 3. `importers.rs` finds the users of a file, and `ways.rs` follows them to all that can show a checked one.
//! 4. `frameworks/` finds the entries and the pages by each framework's conventions, and the [`AppShell`] around them.
//!
//! Then `roots.rs` chooses the trees to render, and `styles.rs` lists their stylesheets.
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
//! `Card` is no root, as the page is expected to reach it. If no rendering does, it becomes one.

mod addresses;
mod files;
mod flows;
mod frameworks;
mod global_styles;
mod importers;
mod linked;
mod model;
mod package_styles;
mod registry;
mod roots;
mod sample;
mod styles;
mod survey;
mod themes;
mod ways;

pub(super) use addresses::locate;
pub(super) use frameworks::angular::is_root_tag;
pub(crate) use frameworks::sites::theme_sheets_before;
pub(crate) use linked::App;
pub(crate) use model::Library;
pub(super) use model::{
    AppFileId, AppShell, ComponentId, FileRoute, RegisteredComponent, Root, RootKind, ShellId, Target,
};
pub(super) use styles::GlobalStyles;
pub(super) use ways::Ways;
