//! Stops the check that is running when the editor sends something more urgent.
//!
//! An edit stops it at once, as its result would be out of date. Work for another document stops it after a short
//! while, so that one slow file never blocks the others. It is done again when nothing else waits.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use lsp_server::Message;

use crate::project::lock;
use crate::source::Cancellation;

/// How long a check may keep another document waiting.
const LONGEST_TURN: Duration = Duration::from_millis(250);

/// The latest check, which the thread that reads messages can stop. Clones share it.
#[derive(Clone, Default)]
pub(super) struct Interrupts(Arc<Mutex<Option<Turn>>>);

struct Turn {
    uri: String,
    end: Instant,
    cancellation: Cancellation,
}

impl Interrupts {
    /// Notes that work on a document starts. `has_queue` says whether other documents are already waiting.
    pub(super) fn start_turn(&self, uri: &str, has_queue: bool) -> Cancellation {
        let turn =
            Turn { uri: uri.to_owned(), end: Instant::now() + LONGEST_TURN, cancellation: Cancellation::default() };
        if has_queue {
            turn.cancellation.cancel_at(turn.end);
        }
        lock(&self.0).insert(turn).cancellation.clone()
    }

    /// To be called for each message that waits.
    pub(super) fn notice(&self, message: &Message) {
        let Some(turn) = &*lock(&self.0) else { return };
        let (method, params) = match message {
            Message::Notification(notification) => (&notification.method, &notification.params),
            Message::Request(request) => (&request.method, &request.params),
            Message::Response(_) => return,
        };
        if matches!(method.as_str(), "textDocument/didChange" | "shutdown" | "exit") {
            turn.cancellation.cancel_at(Instant::now());
        } else if params["textDocument"]["uri"].as_str().is_some_and(|uri| uri != turn.uri) {
            turn.cancellation.cancel_at(turn.end);
        }
    }
}

#[cfg(test)]
mod tests {
    use lsp_server::Notification;
    use serde_json::json;

    use super::*;

    fn message(method: &str, uri: &str) -> Message {
        Notification::new(method.to_owned(), json!({ "textDocument": { "uri": uri } })).into()
    }

    #[test]
    fn an_edit_stops_the_running_check_and_not_the_next() {
        let interrupts = Interrupts::default();
        let running = interrupts.start_turn("a", false);
        interrupts.notice(&message("textDocument/didChange", "a"));
        assert!(running.is_cancelled());
        assert!(!interrupts.start_turn("a", false).is_cancelled());
    }

    #[test]
    fn a_slow_check_gives_way_only_to_another_document() {
        let interrupts = Interrupts::default();
        let running = interrupts.start_turn("a", false);
        let with_queue = Interrupts::default().start_turn("a", true);
        interrupts.notice(&message("textDocument/didSave", "a"));
        std::thread::sleep(LONGEST_TURN);
        assert!(!running.is_cancelled());
        assert!(with_queue.is_cancelled());
        interrupts.notice(&message("textDocument/didOpen", "b"));
        assert!(running.is_cancelled());
    }
}
