//! The stylesheets of a page or component, into a cascade.
//!
//! A [`Loader`] starts from a page, some components or some stylesheets. It follows links and imports in the order of
//! a browser, compiles what is not plain CSS, and ends in a [`Loaded`]: the cascade, with the findings for all that
//! could not be loaded. Nothing is fetched.
//!
//! ```text
//! index.html   <link rel=stylesheet href=app.scss>    pages_of gives a Page; Loader::add_page follows the link
//! app.scss     @use "buttons"; @import "reset.css"    compiled once, and again only when one of its files changes
//! reset.css    absent                                 a warning, and Loaded::lacks_styles
//! ```
//!
//! | Question | Files |
//! | --- | --- |
//! | Which trees does a file give? | `page`, `pages`, `templates`, `components`, `class_names`, `running` |
//! | Which stylesheets go with a tree? | `loader`, `page_sheets`, `references`, `encodings` |
//! | What CSS does a file give? | `compilers`, `compilations`, `compile_errors`, `entries`, `tailwind` |
//! | What does the rest of the project add? | `shared_tokens`, `constants`, `profiles` |
//! | Which files can a change reach? | `dependents` |
//!
//! Functions in here take the project and its files first, as one [`LoadContext`](context::LoadContext). What they
//! work out about a whole project is kept in that project, until one of its files changes.

mod bundler;
mod candidates;
mod class_merge;
mod class_names;
mod class_usage;
mod compilations;
mod compile_errors;
mod compilers;
mod components;
mod constants;
mod context;
mod dependents;
mod encodings;
mod entries;
mod influence;
mod interface;
mod loaded;
mod loader;
mod page;
mod page_sheets;
mod pages;
mod profiles;
mod references;
mod running;
mod running_state;
mod served_sheets;
mod shared_tokens;
mod site_sheets;
mod sprockets;
mod tailwind;
mod template_links;
mod templates;
mod token_files;
mod unocss;

pub(crate) use class_names::ClassNames;
pub(crate) use class_usage::ClassUsage;
pub(crate) use compilations::Compilation;
pub(crate) use compile_errors::compile_error_finding;
pub(crate) use components::{Modules, importers_of, is_component_template, is_test};
pub(crate) use constants::{
    Assignment, COLOR_SCHEME, Constants, RuleHead, Setter, Setters, Untraceable, is_angular_styles, output_folder_of,
    scoping_at,
};
pub(crate) use dependents::dependents;
pub(crate) use entries::is_partial;
pub(crate) use interface::{
    apply_page_encodings, importers, imports_of, likely_sheets, pages_of, prepare_shared, preprocessed, profiles,
    profiles_of, tailwind_entry_for, templates,
};
pub(crate) use loaded::Loaded;
pub(crate) use loader::Loader;
pub(crate) use page::{ComponentTrees, Page, PageKind};
pub(crate) use profiles::InForce;
pub(crate) use running::{CaptureReader, add_pixels};
pub(crate) use running_state::{RunningState, Situations};
pub(crate) use shared_tokens::Needs;
pub(crate) use token_files::{token_problems, unmatched_token_names};
