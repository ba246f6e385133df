//! The main loop: the protocol's life cycle, and which file handles which message.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::Client;
use super::closed_files::{self, ByFile, ClosedFiles};
use super::positions::Positions;
use super::session::{Due, Listing, Session};
use super::{code_actions, colors, completion, diagnostics, hover, inlay_hints};
use crate::project::{Overrides, Workspace};
use crate::source::{Error, System, Unit};

/// How often the disk is looked at while the editor is quiet.
const POLLING: Duration = Duration::from_secs(1);

/// The files whose changes the editor is asked to report.
const WATCHED: &str = "**/{*.css,*.pcss,*.postcss,*.scss,*.sass,*.less,*.html,*.htm,*.xhtml,*.vue,*.svelte,*.astro,\
    *.js,*.jsx,*.mjs,*.cjs,*.ts,*.tsx,*.mts,*.j2,*.jinja,*.jinja2,*.njk,*.twig,*.liquid,*.gohtml,*.tmpl,*.hbs,\
    *.handlebars,*.mustache,*.erb,*.ejs,*.php,*.phtml,*.icc,*.icm,*.tokens,*.json,huelint.toml,.gitignore}";

/// The protocol's `MessageType.Error`.
const ERROR_MESSAGE: u32 = 1;

/// How the editor left.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    AfterShutdown,
    WithoutShutdown,
}

/// Why a request has no result.
struct Refusal {
    code: ErrorCode,
    message: String,
}

impl Refusal {
    fn new(code: ErrorCode, message: impl ToString) -> Self {
        Self { code, message: message.to_string() }
    }
}

/// One connection to an editor.
pub(super) struct Server {
    client: Client,
    system: Arc<dyn System>,
    /// Whether the command line forbids the project's tools, whatever the editor says.
    no_project_tools: bool,
    /// `None` until `initialize`.
    session: Option<Session>,
    closed_files: ClosedFiles,
    /// Whether the editor can be asked to report changed files.
    can_watch: bool,
    /// Whether the editor can be asked to fetch inlay hints again.
    can_refresh_hints: bool,
    is_shut_down: bool,
}

impl Server {
    pub(super) fn new(client: Client, system: Arc<dyn System>, no_project_tools: bool) -> Self {
        Self {
            client,
            system,
            no_project_tools,
            session: None,
            closed_files: ClosedFiles::default(),
            can_watch: false,
            can_refresh_hints: false,
            is_shut_down: false,
        }
    }

    /// Handles messages until the editor leaves.
    pub(super) fn serve(mut self) -> Ending {
        loop {
            // Messages come first, so that a burst of edits is checked once.
            let has_work = self.session.as_ref().is_some_and(Session::has_unpublished);
            match self.client.receive(if has_work { Duration::ZERO } else { POLLING }) {
                Ok(Message::Notification(notification)) if notification.method == "exit" => break,
                Ok(Message::Notification(notification)) => self.guarded(|server| server.take_note(notification)),
                Ok(Message::Request(request)) => self.answer(request),
                Ok(Message::Response(_)) => {}
                Err(RecvTimeoutError::Timeout) if has_work => self.guarded(Self::publish_next),
                Err(RecvTimeoutError::Timeout) => self.guarded(Self::poll_disk),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        if self.is_shut_down { Ending::AfterShutdown } else { Ending::WithoutShutdown }
    }

    /// A bug must not cost the user their session, and must not pass in silence.
    fn guarded(&mut self, work: impl FnOnce(&mut Self)) {
        if catch_panic(|| work(self)).is_none() {
            self.report_bug();
        }
    }

    fn report_bug(&mut self) {
        if let Some(session) = &mut self.session {
            session.report(Error::new("stopped by a bug, so findings may be missing or out of date; see the log"));
        }
        self.show_errors();
    }

    fn show_errors(&mut self) {
        let Some(session) = &mut self.session else { return };
        for error in session.take_new_errors() {
            let params = json!({ "type": ERROR_MESSAGE, "message": format!("huelint: {error}") });
            self.client.notify("window/showMessage", params);
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let id_as_json = json!(id);
        let result = if self.client.has_waiting("$/cancelRequest", |params| params["id"] == id_as_json) {
            Err(Refusal::new(ErrorCode::RequestCanceled, "cancelled"))
        } else {
            catch_panic(|| self.result_of(&method, params))
                .unwrap_or_else(|| Err(Refusal::new(ErrorCode::InternalError, "a bug in huelint")))
        };
        self.client.send(match result {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        });
    }

    fn result_of(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let Some(session) = &mut self.session else {
            if method == "initialize" {
                return Ok(self.initialize(&params));
            }
            return Err(Refusal::new(ErrorCode::ServerNotInitialized, "send `initialize` first"));
        };
        if self.is_shut_down {
            return Err(Refusal::new(ErrorCode::InvalidRequest, "the server is shut down"));
        }
        let cancellation = self.client.start_turn(params["textDocument"]["uri"].as_str().unwrap_or_default(), false);
        session.workspace.files.cancellation = cancellation.clone();
        let result = match method {
            "shutdown" => {
                self.is_shut_down = true;
                None
            }
            "textDocument/documentColor" => colors::document_colors(session, parse(params)?),
            "textDocument/colorPresentation" => colors::presentations(session, parse(params)?),
            "textDocument/hover" => hover::hover(session, parse(params)?),
            "textDocument/inlayHint" => inlay_hints::hints(session, parse(params)?),
            "textDocument/completion" => completion::complete(session, parse(params)?),
            "textDocument/signatureHelp" => completion::signature_help(session, parse(params)?),
            "textDocument/codeAction" => code_actions::actions(session, parse(params)?),
            _ => return Err(Refusal::new(ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        };
        // Fixes rest on several checks, of which any may have been cut short.
        let may_be_partial = result.is_none() || method == "textDocument/codeAction";
        if may_be_partial && cancellation.is_cancelled() && !self.is_shut_down {
            return Err(Refusal::new(ErrorCode::ContentModified, "stopped for a newer message"));
        }
        Ok(result.unwrap_or(Value::Null))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let capabilities = &params["capabilities"];
        self.can_watch = capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        self.can_refresh_hints = capabilities["workspace"]["inlayHint"]["refreshSupport"] == true;
        let encodings = capabilities["general"]["positionEncodings"].as_array();
        let takes_utf8 = encodings.is_some_and(|offered| offered.contains(&json!("utf-8")));

        // Opening a folder must not run its code, unless the user trusts it.
        let is_trusted = params["initializationOptions"]["trusted"] == true;
        let overrides = Overrides { no_project_tools: self.no_project_tools || !is_trusted, ..Overrides::default() };
        let workspace = Workspace::for_editor(self.system.clone(), overrides);
        let mut session = Session::new(workspace, Positions(if takes_utf8 { Unit::Utf8 } else { Unit::Utf16 }));
        if params["workspaceFolders"].is_array() {
            session.change_folders(&params["workspaceFolders"], &Value::Null);
        } else {
            session.change_folders(&json!([{ "uri": params["rootUri"] }]), &Value::Null);
        }
        self.session = Some(session);

        const INCREMENTAL_SYNC: u32 = 2;
        json!({
            "serverInfo": { "name": "huelint", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if takes_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
                "colorProvider": true,
                "hoverProvider": true,
                "inlayHintProvider": true,
                "completionProvider": { "triggerCharacters": ["(", ",", "$", "@", "{"] },
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "codeActionProvider": { "codeActionKinds": code_actions::KINDS },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    /// A notification has no answer, so what is wrong with one goes to the editor's log.
    fn take_note(&mut self, Notification { method, params }: Notification) {
        if let Err(Refusal { message, .. }) = self.apply_notification(&method, params) {
            let params = json!({ "type": ERROR_MESSAGE, "message": format!("cannot read `{method}`: {message}") });
            self.client.notify("window/logMessage", params);
        }
    }

    fn apply_notification(&mut self, method: &str, params: Value) -> Result<(), Refusal> {
        let Some(session) = &mut self.session else { return Ok(()) };
        match method {
            "initialized" if self.can_watch => {
                let options = json!({ "watchers": [{ "globPattern": WATCHED }] });
                let registration =
                    json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options });
                self.client.request("client/registerCapability", json!({ "registrations": [registration] }));
            }
            "textDocument/didOpen" => session.open(parse(params)?),
            "textDocument/didChange" => session.change(parse(params)?),
            "textDocument/didClose" => {
                let uri: String = parse(params["textDocument"]["uri"].clone())?;
                session.close(&uri);
                self.client.notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": [] }));
                self.publish_for_closed_files(&uri, BTreeMap::new());
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" | "workspace/didChangeConfiguration" => {
                session.look_at_disk();
            }
            "workspace/didChangeWorkspaceFolders" => {
                session.change_folders(&params["event"]["added"], &params["event"]["removed"]);
            }
            _ => {}
        }
        Ok(())
    }

    fn poll_disk(&mut self) {
        if let Some(session) = &mut self.session {
            session.look_at_disk();
        }
    }

    fn publish_next(&mut self) {
        if let Some(due) = self.session.as_mut().and_then(Session::take_due) {
            self.publish(&due, diagnostics::of_document);
        } else if let Some(session) = &mut self.session
            && let Some(uri) = session.with_unchecked_dependents.pop_first()
        {
            session.workspace.files.cancellation = self.client.start_turn(&uri, true);
            match closed_files::failures_from(session, &uri) {
                Some(by_file) => self.publish_for_closed_files(&uri, by_file),
                None if session.document(&uri).is_some() => {
                    session.with_unchecked_dependents.insert(uri);
                }
                None => {}
            }
        }
    }

    /// Replaces what an open document is known to cause in files that are not open.
    fn publish_for_closed_files(&mut self, cause: &str, by_file: ByFile) {
        let Some(session) = &self.session else { return };
        for (uri, diagnostics) in self.closed_files.replace(cause, by_file) {
            if session.document(&uri).is_none() {
                self.client
                    .notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": diagnostics }));
            }
        }
    }

    /// Publishes the diagnostics that `check` gives. If that panics, an error takes the place of the old ones.
    fn publish(&mut self, due: &Due, check: fn(&mut Session, &str, Listing) -> Vec<Value>) {
        let uri = due.uri.as_str();
        let Some(session) = &mut self.session else { return };
        let Some(version) = session.document(uri).map(|document| document.version) else { return };
        let cancellation = self.client.start_turn(uri, due.has_queue);
        session.workspace.files.cancellation = cancellation.clone();
        let checked = catch_panic(|| check(session, uri, due.listing));
        if cancellation.is_cancelled() {
            session.put_off(uri);
            return;
        }
        let are_hints_stale = session.take_hints_are_stale();
        if checked.is_none() {
            self.report_bug();
        }
        // A newer edit makes this result stale, and will bring its own.
        if !self.client.has_waiting("textDocument/didChange", |params| params["textDocument"]["uri"] == uri) {
            let diagnostics = checked.unwrap_or_else(|| vec![diagnostics::for_stopped_check()]);
            let params = json!({ "uri": uri, "version": version, "diagnostics": diagnostics });
            self.client.notify("textDocument/publishDiagnostics", params);
        }
        self.show_errors();
        if are_hints_stale && self.can_refresh_hints {
            self.client.request("workspace/inlayHint/refresh", Value::Null);
        }
    }
}

/// `None` after a panic. The panic hook has written the details to standard error, which editors keep as a log.
fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn parse<P: DeserializeOwned>(params: Value) -> Result<P, Refusal> {
    serde_json::from_value(params).map_err(|cause| Refusal::new(ErrorCode::InvalidParams, cause))
}

#[cfg(test)]
mod tests {
    use lsp_server::Connection;

    use super::*;
    use crate::source::Os;

    const URI: &str = "untitled:1";

    /// A server with one open document, and the editor's end of its connection.
    fn server_with_document() -> (Server, Connection) {
        let (ours, editor) = Connection::memory();
        let mut server = Server::new(Client::new(ours).unwrap(), Arc::new(Os), true);
        server.initialize(&json!({ "capabilities": {} }));
        let text = "a { color: #999; background: #fff }";
        let document = json!({ "uri": URI, "languageId": "css", "version": 1, "text": text });
        server.take_note(Notification::new("textDocument/didOpen".to_owned(), json!({ "textDocument": document })));
        (server, editor)
    }

    fn received(editor: &Connection) -> Vec<Value> {
        editor.receiver.try_iter().map(|message| json!(message)).collect()
    }

    #[test]
    fn a_panic_in_a_check_is_shown_and_replaces_the_old_findings() {
        let (mut server, editor) = server_with_document();
        server.publish_next();
        assert_eq!(received(&editor)[0]["params"]["diagnostics"][0]["code"], "contrast");

        let due = Due { uri: URI.to_owned(), listing: Listing::Failures, has_queue: false };
        server.publish(&due, |_, _, _| panic!("a bug"));
        let [shown, published] = &received(&editor)[..] else { panic!("expected two messages") };
        assert_eq!(shown["method"], "window/showMessage");
        assert_eq!(published["params"]["diagnostics"], json!([diagnostics::for_stopped_check()]));

        server.publish(&due, diagnostics::of_document);
        assert_eq!(received(&editor)[0]["params"]["diagnostics"][0]["code"], "contrast");
    }

    #[test]
    fn a_panic_outside_a_check_is_shown_once() {
        let (mut server, editor) = server_with_document();
        server.guarded(|_| panic!("a bug"));
        server.guarded(|_| panic!("a bug"));
        let methods: Vec<_> = received(&editor).iter().map(|message| message["method"].clone()).collect();
        assert_eq!(methods, ["window/showMessage"]);
    }

    #[test]
    fn a_request_is_not_worked_on_if_its_cancellation_is_waiting() {
        let (mut server, editor) = server_with_document();
        editor.sender.send(Notification::new("$/cancelRequest".to_owned(), json!({ "id": 2 })).into()).unwrap();
        while !server.client.has_waiting("$/cancelRequest", |_| true) {
            std::thread::yield_now();
        }
        for id in [1, 2] {
            let params = json!({ "textDocument": { "uri": URI } });
            server.answer(Request::new(id.into(), "textDocument/documentColor".to_owned(), params));
        }
        let answers = received(&editor);
        assert_eq!(answers[0]["result"].as_array().map(Vec::len), Some(2));
        assert_eq!(answers[1]["error"]["code"], ErrorCode::RequestCanceled as i32);
    }
}
