//! The stylesheets of a page or component, into a cascade.

mod class_names;
mod compilations;
mod components;
mod constants;
mod dependents;
mod encodings;
mod entries;
mod loaded;
mod loader;
mod pages;
mod profiles;
mod references;
mod shared;
mod tailwind;
mod trouble;

pub(crate) use class_names::ClassNames;
pub(crate) use compilations::preprocessed;
pub(crate) use components::{Modules, app, identify, is_component_template};
pub(crate) use constants::{Constants, output_folder_of};
pub(crate) use dependents::dependents;
pub(crate) use encodings::apply_page_encodings;
pub(crate) use entries::{importers, is_partial};
pub(crate) use loaded::Loaded;
pub(crate) use loader::Loader;
pub(crate) use pages::{Page, PageKind, likely_sheets, pages_of, templates};
pub(crate) use profiles::{InForce, profiles, profiles_of};
pub(crate) use references::imports_of;
pub(crate) use shared::{Needs, prepare_shared};
pub(crate) use tailwind::tailwind_entry_for;
pub(crate) use trouble::trouble_finding;
