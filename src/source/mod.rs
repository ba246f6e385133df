//! Files and their text: finding, decoding and writing them, and naming places in them.
//!
//! A [`System`] is the only way to the disk. [`Search`] finds the files in a folder, and [`Language`] says what each is
//! read as. A [`Source`] holds one version of a file as UTF-8, and a [`Span`] is a range of that text. Text that a
//! compiler made has an [`Origin`], which leads back to what the user wrote, so a [`Place`] is always in a real file
//! if there is one.
//!
//! ```text
//! a.scss on disk, in UTF-16       $ink: #999; a { color: $ink }
//! Source::read                    the same text in UTF-8, with a new FileId
//! Source::generated, by Sass      a { color: #999 }
//! Place::new(css, span of #999)   the range in a.scss that it was compiled from
//! Source::edited_bytes            a.scss with a fix, in UTF-16 again
//! ```

mod cancellation;
mod collage;
mod discover;
mod encoding;
mod error;
mod fingerprint;
mod font_services;
mod git;
mod ignore_rules;
mod language;
mod limits;
mod lines;
#[cfg(feature = "full")]
mod mappings;
mod paths;
mod profiles;
mod read;
mod sorted_set;
mod span;
mod system;
mod text;

pub(crate) use cancellation::Cancellation;
pub(crate) use collage::{Collage, HOLE};
pub(crate) use discover::{Discovery, Excludes, SETTINGS_FILE, Search};
pub use error::Error;
pub(crate) use error::{closest, suggest};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use font_services::{holds_only_fonts, is_font_service};
pub(crate) use git::{ChangeKind, Repository, owning_repository, repository_path, repository_root};
pub(crate) use ignore_rules::{git_attribute, ignored_part, is_ignored};
pub(crate) use language::{Format, Language, is_css_module, is_other_template};
#[cfg(feature = "full")]
pub(crate) use limits::with_enough_stack;
pub(crate) use limits::{Limit, STACK_BYTES};
pub(crate) use lines::Unit;
#[cfg(feature = "full")]
pub(crate) use mappings::{Mapping, decode_mappings};
pub(crate) use paths::{
    Address, Link, absolute, display_path, file_url, is_in_node_modules, is_url, path_of_url, percent_decode,
    public_url, relative_path, url_path,
};
pub(crate) use profiles::{open_press, open_profile};
pub(crate) use read::{decode_text, read_bounded, read_bytes, read_optional_text, read_text};
pub(crate) use sorted_set::SortedSet;
pub(crate) use span::{Edit, FileId, Span, splice};
pub(crate) use system::{DeferredSignals, Staged, lock_for_update};
pub use system::{Descend, Entry, FileKind, Lookup, Memory, Metadata, Os, Recording, Replacement, System};
pub use text::Place;
pub(crate) use text::{Derivation, Origin, Source, SourceGlob, Utilities};
