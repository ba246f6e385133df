//! Trees from components. Every language is lowered to one small form, which is evaluated without running any of it.

mod app;
mod eval;
mod glance;
mod ir;
mod languages;
mod lower;
mod module;
mod names;

pub(crate) use app::{App, ComponentId, Library, Root};
pub(crate) use glance::{is_bundled, is_generated, may_hold_markup};
pub(crate) use module::{Module, read};
