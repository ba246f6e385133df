//! The editor's end of the connection, with a look ahead at the messages that wait their turn.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use lsp_server::{Connection, Message, Notification, Request};
use serde_json::Value;

use super::interrupts::Interrupts;
use crate::source::{Cancellation, Error};

/// Sends messages to the editor, and receives its own.
pub(super) struct Client {
    connection: Connection,
    arrived: Receiver<Message>,
    /// The messages that were taken from `arrived` to be looked at, and have not had their turn.
    waiting: VecDeque<Message>,
    interrupts: Interrupts,
    requests_sent: i32,
}

impl Client {
    pub(super) fn new(connection: Connection) -> Result<Self, Error> {
        // The connection reads a message only once the one before has been taken. This thread takes each at once, so
        // that a cancellation or a newer edit arrives while the server is busy.
        let (forward, arrived) = channel();
        let incoming = connection.receiver.clone();
        let interrupts = Interrupts::default();
        let shared_interrupts = interrupts.clone();
        let read_ahead = move || {
            for message in incoming {
                shared_interrupts.notice(&message);
                let has_server_ended = forward.send(message).is_err();
                if has_server_ended {
                    break;
                }
            }
        };
        std::thread::Builder::new().spawn(read_ahead).map_err(|cause| Error::new(format!("cannot start: {cause}")))?;
        Ok(Self { connection, arrived, waiting: VecDeque::new(), interrupts, requests_sent: 0 })
    }

    pub(super) fn receive(&mut self, timeout: Duration) -> Result<Message, RecvTimeoutError> {
        match self.waiting.pop_front() {
            Some(message) => Ok(message),
            None => self.arrived.recv_timeout(timeout),
        }
    }

    /// Whether a notification with this method, whose parameters pass the test, has arrived and waits its turn.
    pub(super) fn has_waiting(&mut self, method: &str, test: impl Fn(&Value) -> bool) -> bool {
        self.waiting.extend(self.arrived.try_iter());
        self.waiting.iter().any(|message| match message {
            Message::Notification(notification) => notification.method == method && test(&notification.params),
            Message::Request(_) | Message::Response(_) => false,
        })
    }

    /// Starts work on a document. The result tells when that is to stop for another message.
    pub(super) fn start_turn(&mut self, uri: &str, has_queue: bool) -> Cancellation {
        let cancellation = self.interrupts.start_turn(uri, has_queue);
        self.waiting.extend(self.arrived.try_iter());
        for message in &self.waiting {
            self.interrupts.notice(message);
        }
        cancellation
    }

    pub(super) fn send(&self, message: impl Into<Message>) {
        // This fails if the editor has gone. It has then closed our input too, which ends the session.
        let _ = self.connection.sender.send(message.into());
    }

    pub(super) fn notify(&self, method: &str, params: Value) {
        self.send(Notification { method: method.to_owned(), params });
    }

    /// Sends a request whose answer is not needed.
    pub(super) fn request(&mut self, method: &str, params: Value) {
        self.requests_sent += 1;
        self.send(Request { id: self.requests_sent.into(), method: method.to_owned(), params });
    }
}
