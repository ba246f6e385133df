//! The DevTools protocol on a pipe: JSON messages that each end in a NUL.
//!
//! One thread reads all messages. It hands each answer to the [`Inbox`] that asked, and each event to the inbox of its tab.

use std::fmt;
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::source::DeferredSignals;

/// How often a wait looks whether the user has pressed Ctrl-C, or the browser has gone.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// An answer, which has an `id`, or an event, which has a `method`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Message {
    pub id: Option<u64>,
    pub result: Value,
    pub error: Option<Value>,
    pub method: String,
    pub params: Value,
    session_id: Option<String>,
}

/// Why a page could not be captured.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Failure {
    TimedOut,
    Interrupted,
    BrowserEnded,
    /// The browser has refused a command, with this message.
    Refused(String),
    /// The page has sent the browser to this other origin.
    LeftOrigin(String),
    /// The URL leads to a download, or to a document of another type than HTML.
    NoPage,
    /// Something else is wrong with the page, as this says.
    Page(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TimedOut => write!(formatter, "the browser did not answer in time; raise --timeout"),
            Self::Interrupted => write!(formatter, "interrupted"),
            Self::BrowserEnded => write!(formatter, "the browser crashed or was closed"),
            Self::Refused(message) => write!(formatter, "the browser reports: {message}"),
            Self::LeftOrigin(origin) => write!(
                formatter,
                "it redirects to another origin, {origin}; check that URL instead, or log in with --storage-state"
            ),
            Self::NoPage => write!(formatter, "this is not an HTML page"),
            Self::Page(message) => formatter.write_str(message),
        }
    }
}

/// Where messages go.
#[derive(Default)]
struct Routes {
    answers: FxHashMap<u64, Sender<Message>>,
    events: FxHashMap<String, Sender<Message>>,
}

/// What the reading thread shares with the others.
#[derive(Default)]
struct Shared {
    routes: Mutex<Routes>,
    has_ended: AtomicBool,
}

impl Shared {
    fn routes(&self) -> std::sync::MutexGuard<'_, Routes> {
        self.routes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn deliver_all(&self, answers: PipeReader) {
        for bytes in BufReader::with_capacity(1 << 16, answers).split(0).map_while(Result::ok) {
            // An event may quote half a surrogate pair from the page. None that matters here does.
            let Ok(message) = serde_json::from_slice::<Message>(&bytes) else { continue };
            let mut routes = self.routes();
            let inbox = match (&message.id, &message.session_id) {
                (Some(id), _) => routes.answers.remove(id),
                (None, Some(session)) => routes.events.get(session).cloned(),
                (None, None) => None,
            };
            if let Some(inbox) = inbox {
                // A tab that has closed needs no message.
                let _ = inbox.send(message);
            }
        }
        self.has_ended.store(true, Ordering::SeqCst);
    }
}

/// The pipe to one browser. Any thread may use it.
pub(super) struct Connection {
    commands: Mutex<PipeWriter>,
    next_id: AtomicU64,
    shared: Arc<Shared>,
}

impl Connection {
    pub(super) fn new(commands: PipeWriter, answers: PipeReader) -> Self {
        let shared = Arc::new(Shared::default());
        let reader = shared.clone();
        std::thread::spawn(move || reader.deliver_all(answers));
        Self { commands: Mutex::new(commands), next_id: AtomicU64::new(1), shared }
    }

    pub(super) fn inbox(&self) -> Inbox<'_> {
        let (sender, receiver) = channel();
        Inbox { connection: self, session: None, sender, receiver }
    }

    /// Sends a command to the browser itself, and waits for its result.
    pub(super) fn call(&self, method: &str, params: Value, deadline: Instant) -> Result<Value, Failure> {
        let inbox = self.inbox();
        inbox.send(method, params)?;
        inbox.receive(deadline)?.into_result()
    }
}

/// One thread's end of a connection.
pub(super) struct Inbox<'c> {
    connection: &'c Connection,
    session: Option<String>,
    sender: Sender<Message>,
    receiver: Receiver<Message>,
}

impl Inbox<'_> {
    /// From now on, commands go to the tab of this session, and its events come here.
    pub(super) fn attach(&mut self, session: &str) {
        self.connection.shared.routes().events.insert(session.to_owned(), self.sender.clone());
        self.session = Some(session.to_owned());
    }

    /// Returns the id that the answer will have.
    pub(super) fn send(&self, method: &str, params: Value) -> Result<u64, Failure> {
        let id = self.connection.next_id.fetch_add(1, Ordering::Relaxed);
        self.connection.shared.routes().answers.insert(id, self.sender.clone());
        let mut command = json!({ "id": id, "method": method });
        command["params"] = params;
        if let Some(session) = &self.session {
            command["sessionId"] = session.as_str().into();
        }
        let mut pipe = self.connection.commands.lock().unwrap_or_else(PoisonError::into_inner);
        pipe.write_all(format!("{command}\0").as_bytes()).map_err(|_| Failure::BrowserEnded)?;
        Ok(id)
    }

    pub(super) fn receive(&self, deadline: Instant) -> Result<Message, Failure> {
        loop {
            if DeferredSignals::is_pending() {
                return Err(Failure::Interrupted);
            }
            let left = deadline.checked_duration_since(Instant::now()).ok_or(Failure::TimedOut)?;
            if let Ok(message) = self.receiver.recv_timeout(left.min(POLL_INTERVAL)) {
                return Ok(message);
            }
            if self.connection.shared.has_ended.load(Ordering::SeqCst) {
                return Err(Failure::BrowserEnded);
            }
        }
    }
}

impl Message {
    pub(super) fn into_result(self) -> Result<Value, Failure> {
        match self.error {
            Some(error) => Err(Failure::Refused(text_of(&error["message"]).to_owned())),
            None => Ok(self.result),
        }
    }
}

/// A field that the protocol gives as a string. Empty if it is absent.
pub(super) fn text_of(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
