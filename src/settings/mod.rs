//! `huelint.toml`: reading it, and the [`Settings`] that come of it.
//!
//! `file.rs` reads the TOML with the offset of each value, checks the values, and makes the paths absolute. The first
//! mistake ends that, and is reported at its line and column.
//!
//! ```text
//! level = "aaa"            Settings { level: Level::Aaa,
//! site-root = "public"                site_root: Some("/project/public"), .. }
//!
//! levle = "aaa"            huelint.toml:1:1: unknown key `levle`; did you mean `level`?
//! ```
//!
//! A new key needs a field in `values.rs`, one in `file.rs`, and an entry in `schema.json`.

mod check_options;
mod choice;
mod file;
mod level;
mod mistake;
mod schema;
mod themes;
mod tokens;
mod values;

pub(crate) use check_options::CheckOptions;
pub(crate) use choice::Choice;
pub use level::Level;
pub(crate) use schema::{SEVERITY_WORDS, schema_without_rules};
pub(crate) use tokens::{TokenOrColor, TokenPairs, TokenPattern};
pub use values::Settings;
