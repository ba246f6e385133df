//! Messages on standard input and output.
//!
//! lsp-server's own reader ends at the first malformed message, and hides what is queued; this one does neither.

use std::collections::VecDeque;
use std::io::{BufRead, Read, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use crate::source::Error;

pub(super) enum Incoming {
    Message(Message),
    Nothing,
    Closed,
}

pub(super) struct Transport {
    receiver: Receiver<Message>,
    queue: VecDeque<Message>,
    requests_sent: i32,
}

/// The next message's body; `None` at the end of the input.
fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // Sought anywhere in the line, which finds the next message after a body that had no valid header.
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, digits)), _) => length = digits.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return input.take(length).read_to_end(&mut body).ok().map(|_| body);
            }
            (None, _) => {}
        }
    }
}

fn refuse(body: &[u8], cause: &serde_json::Error) {
    let (id, code) = match serde_json::from_slice::<Value>(body) {
        Ok(value) => (value["id"].clone(), ErrorCode::InvalidRequest),
        Err(_) => (Value::Null, ErrorCode::ParseError),
    };
    let answer = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": cause.to_string() } })
        .to_string();
    let mut out = std::io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{answer}", answer.len()).and_then(|()| out.flush());
}

impl Transport {
    pub(super) fn start() -> Result<Self, Error> {
        let (sender, receiver) = channel();
        let read = move || {
            let mut input = std::io::stdin().lock();
            while let Some(body) = read_frame(&mut input) {
                match serde_json::from_slice(&body) {
                    Ok(message) => drop(sender.send(message)),
                    Err(cause) => refuse(&body, &cause),
                }
            }
        };
        std::thread::Builder::new().spawn(read).map_err(|cause| Error::new(format!("cannot start: {cause}")))?;
        Ok(Self { receiver, queue: VecDeque::new(), requests_sent: 0 })
    }

    pub(super) fn next(&mut self, patience: Duration) -> Incoming {
        match self.queue.pop_front().map_or_else(|| self.receiver.recv_timeout(patience), Ok) {
            Ok(message) => Incoming::Message(message),
            Err(RecvTimeoutError::Timeout) => Incoming::Nothing,
            Err(RecvTimeoutError::Disconnected) => Incoming::Closed,
        }
    }

    /// Whether such a notification has arrived and waits its turn.
    pub(super) fn is_queued(&mut self, test: impl Fn(&Notification) -> bool) -> bool {
        self.queue.extend(self.receiver.try_iter());
        self.queue.iter().any(|message| matches!(message, Message::Notification(notice) if test(notice)))
    }

    /// A client that has gone closes our input too, which ends the session.
    pub(super) fn send(&self, message: impl Into<Message>) {
        let _ = message.into().write(&mut std::io::stdout().lock());
    }

    pub(super) fn ask(&mut self, method: &str, params: Value) {
        self.requests_sent += 1;
        self.send(Request::new(self.requests_sent.into(), method.to_owned(), params));
    }
}
