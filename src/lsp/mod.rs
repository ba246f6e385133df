//! The language server. Its findings are those of `check`, on the editor's unsaved text.
//!
//! `server.rs` takes one message at a time from `client.rs`. Notifications change the open documents in `session.rs`,
//! and each kind of request has a file. A document is checked only when no message is waiting:
//!
//! ```text
//! didChange (version 2)    the document is marked as unpublished
//! didChange (version 3)    it still is
//! (nothing waits)          one check, and publishDiagnostics for version 3
//! didChange (meanwhile)    that check is stopped (`interrupts.rs`)
//! (a quiet second)         the disk is looked at, as not every editor reports changes
//! ```
//!
//! A component whose check has been slow is published twice: at once for a few of its uses, and then for all.

mod client;
mod closed_files;
mod code_actions;
mod colors;
mod completion;
mod diagnostics;
mod hover;
mod inlay_hints;
mod interrupts;
mod last_complete;
mod positions;
mod server;
mod session;

use std::io::ErrorKind;
use std::sync::Arc;

use lsp_server::Connection;

use crate::source::{Error, System};
use client::Client;
pub(crate) use server::Ending;
use server::Server;

/// Serves on the process's standard input and output until the editor leaves.
///
/// # Errors
/// If the editor sends something that is no message of the protocol.
pub(crate) fn run(system: Arc<dyn System>, no_project_tools: bool) -> Result<Ending, Error> {
    let (connection, io_threads) = Connection::stdio();
    let ending = Server::new(Client::new(connection)?, system, no_project_tools).serve();
    match io_threads.join() {
        // An editor that has gone needs no more answers.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("lost the connection to the editor: {cause}")))
        }
        _ => Ok(ending),
    }
}
