//! Which files, settings and imports belong together.
//!
//! A [`Workspace`] is all that one run or one editor session knows. It holds [`Files`], the cache of every [`File`]
//! that has been read, and one [`Project`] for each set of settings. It turns the paths of a command line into
//! [`Inputs`]. A project knows which files are its own, where an import leads, and which files a fix may edit.
//!
//! ```text
//! $ huelint check shop/src
//!
//! shop/huelint.toml          makes `shop` the root of a project
//! shop/src/app.scss          an input; its `@use "kit"` resolves to shop/node_modules/kit/_index.scss
//! shop/src/mail.pug          counted as not read
//! shop/tokens.css            no input, but a member of the project, whose tokens app.scss may use
//! shop/admin/huelint.toml    starts a nested project, whose files are no members of `shop`
//! ```

mod angular;
mod arguments;
mod caches;
mod definition;
mod directives;
mod extent;
mod file;
mod files;
mod input_map;
mod inputs;
mod manifests;
mod markdown;
mod naming;
mod packages;
mod provenance;
mod resolver;
mod resolver_files;
mod tools;
mod vite;
mod workspace;

pub(crate) use caches::{Cached, lock};
pub(crate) use definition::Project;
pub(crate) use directives::Directives;
pub(crate) use file::{File, Part, declares_profiles, may_use_profiles};
pub(crate) use files::Files;
pub(crate) use input_map::{InputMap, map_comment};
pub(crate) use inputs::{Input, Inputs, unknown_type};
pub(crate) use markdown::outside_code;
pub(crate) use provenance::{Uneditable, is_copied_library};
pub(crate) use vite::{VITE_CONFIGS, ViteConfig};
pub(crate) use workspace::{Overrides, Workspace};
