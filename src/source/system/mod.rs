//! The only way to the disk, the environment and Git.
//!
//! Everything that a run reads or writes goes through one [`System`]. There are four:
//!
//! - [`Os`] is the real machine.
//! - [`Staged`] shows another system as the next commit would leave it, which is all that `--staged` needs.
//! - [`Memory`] holds the files of a test.
//! - [`Recording`] notes what another system is asked, so that an editor or `--watch` can tell when to ask again.
//!
//! ```text
//! working tree   a.css: "color: black"   Os.read("a.css")     -> "color: black"
//! Git's index    a.css: "color: silver"  Staged.read("a.css") -> "color: silver"
//! ```

mod interface;
mod memory;
mod os;
mod recording;
mod signals;
mod staged;
mod write;

use interface::{CHANGED_SINCE_READ, replacement_error};
pub use interface::{Descend, Entry, FileKind, Metadata, Replacement, System};
pub use memory::Memory;
pub use os::Os;
pub use recording::{Lookup, Recording};
pub(crate) use signals::DeferredSignals;
pub(crate) use staged::Staged;
pub(crate) use write::lock_for_update;
