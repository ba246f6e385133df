//! The language server. Each request has a file; the findings are those of `check`.

mod code_actions;
mod colors;
mod completion;
mod diagnostics;
mod hover;
mod inlay_hints;
mod positions;
mod session;
mod swatches;
mod transport;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::project::Overrides;
use crate::source::{Error, Unit};
use session::Session;
use transport::{Incoming, Transport};

/// How often the disk is looked at while the editor is quiet; not every client reports changes.
const POLLING: Duration = Duration::from_secs(1);
const WATCHED: &str = "**/{*.css,*.pcss,*.postcss,*.scss,*.sass,*.less,*.html,*.htm,*.xhtml,*.vue,*.svelte,*.astro,\
    *.js,*.jsx,*.mjs,*.cjs,*.ts,*.tsx,*.mts,*.j2,*.jinja,*.jinja2,*.njk,*.twig,*.liquid,*.gohtml,*.tmpl,*.hbs,\
    *.handlebars,*.mustache,*.erb,*.ejs,*.php,*.phtml,*.icc,*.icm,tsconfig.json,huelint.toml,huelint-baseline.json,.gitignore}";

type Answer = Result<Value, (ErrorCode, String)>;

struct Server {
    transport: Transport,
    /// From `initialize` on.
    session: Option<Session>,
    can_watch: bool,
    is_shut_down: bool,
    no_project_tools: bool,
}

/// Serves until the client leaves. Returns whether it asked for a shutdown first.
pub(crate) fn run(no_project_tools: bool) -> Result<bool, Error> {
    let mut server = Server {
        transport: Transport::start()?,
        session: None,
        can_watch: false,
        is_shut_down: false,
        no_project_tools,
    };
    loop {
        // Messages come first, so that a burst of edits is checked once.
        let has_work = server.session.as_ref().is_some_and(Session::has_unpublished);
        match server.transport.next(if has_work { Duration::ZERO } else { POLLING }) {
            Incoming::Closed => return Ok(server.is_shut_down),
            Incoming::Message(Message::Notification(notice)) if notice.method == "exit" => {
                return Ok(server.is_shut_down);
            }
            Incoming::Message(Message::Notification(notice)) => drop(guarded(|| server.notice(notice))),
            Incoming::Message(Message::Request(request)) => server.answer(request),
            Incoming::Message(Message::Response(_)) => {}
            Incoming::Nothing if has_work => drop(guarded(|| server.publish_next())),
            Incoming::Nothing => drop(guarded(|| server.session.as_mut().map(Session::look_at_disk))),
        }
    }
}

/// A bug in one request must not cost the user their session.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn with<P: DeserializeOwned>(
    session: &mut Session,
    params: Value,
    handler: fn(&mut Session, P) -> Option<Value>,
) -> Answer {
    let params = serde_json::from_value(params).map_err(|cause| (ErrorCode::InvalidParams, cause.to_string()))?;
    Ok(handler(session, params).unwrap_or_default())
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) {
        let is_cancelled =
            self.transport.is_queued(|notice| notice.method == "$/cancelRequest" && notice.params["id"] == json!(id));
        let answer = match is_cancelled {
            true => Err((ErrorCode::RequestCanceled, "cancelled".to_owned())),
            false => guarded(|| self.dispatch(&method, params))
                .unwrap_or(Err((ErrorCode::InternalError, "a bug in huelint".to_owned()))),
        };
        self.transport.send(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    fn dispatch(&mut self, method: &str, params: Value) -> Answer {
        let Some(session) = &mut self.session else {
            return if method == "initialize" {
                Ok(self.initialize(&params))
            } else {
                Err((ErrorCode::ServerNotInitialized, "send `initialize` first".to_owned()))
            };
        };
        match method {
            _ if self.is_shut_down => Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned())),
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "textDocument/documentColor" => with(session, params, colors::swatches),
            "textDocument/colorPresentation" => with(session, params, colors::presentations),
            "textDocument/hover" => with(session, params, hover::hover),
            "textDocument/inlayHint" => with(session, params, inlay_hints::hints),
            "textDocument/completion" => with(session, params, completion::complete),
            "textDocument/codeAction" => with(session, params, code_actions::actions),
            _ => Err((ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let client = &params["capabilities"];
        let takes_utf8 =
            client["general"]["positionEncodings"].as_array().is_some_and(|offered| offered.contains(&json!("utf-8")));
        self.can_watch = client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        // Opening a folder must not run its code, unless the user trusts it.
        let no_project_tools = self.no_project_tools || params["initializationOptions"]["trusted"] != true;
        let overrides = Overrides { no_project_tools, ..Overrides::default() };
        let mut session = Session::new(if takes_utf8 { Unit::Utf8 } else { Unit::Utf16 }, overrides);
        let root = json!([{ "uri": params["rootUri"] }]);
        session.change_folders(
            Some(&params["workspaceFolders"]).filter(|folders| folders.is_array()).unwrap_or(&root),
            &Value::Null,
        );
        session.can_refresh_hints = client["workspace"]["inlayHint"]["refreshSupport"] == true;
        self.session = Some(session);
        json!({
            "serverInfo": { "name": "huelint", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if takes_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "colorProvider": true,
                "hoverProvider": true,
                "inlayHintProvider": true,
                "completionProvider": { "triggerCharacters": ["(", ","] },
                "codeActionProvider": { "codeActionKinds": code_actions::KINDS },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let session = self.session.as_mut()?;
        match method.as_str() {
            "initialized" if self.can_watch => {
                let options = json!({ "watchers": [{ "globPattern": WATCHED }] });
                let registration =
                    json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options });
                self.transport.ask("client/registerCapability", json!({ "registrations": [registration] }));
            }
            "textDocument/didOpen" => session.open(serde_json::from_value(params).ok()?),
            "textDocument/didChange" => session.change(serde_json::from_value(params).ok()?),
            "textDocument/didClose" => {
                let uri = params["textDocument"]["uri"].as_str()?;
                session.close(uri);
                self.transport.send(Notification::new(
                    "textDocument/publishDiagnostics".to_owned(),
                    json!({ "uri": uri, "diagnostics": [] }),
                ));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" | "workspace/didChangeConfiguration" => {
                session.look_at_disk()
            }
            "workspace/didChangeWorkspaceFolders" => {
                session.change_folders(&params["event"]["added"], &params["event"]["removed"])
            }
            _ => {}
        }
        Some(())
    }

    fn publish_next(&mut self) -> Option<()> {
        let session = self.session.as_mut()?;
        let uri = session.take_unpublished()?;
        let params = diagnostics::published(session, &uri)?;
        // A newer edit makes this result stale, and will bring its own.
        if !self.transport.is_queued(|notice| {
            notice.method == "textDocument/didChange" && notice.params["textDocument"]["uri"] == uri
        }) {
            self.transport.send(Notification::new("textDocument/publishDiagnostics".to_owned(), params));
        }
        for message in session.take_complaints() {
            self.transport.send(Notification::new(
                "window/showMessage".to_owned(),
                json!({ "type": 1, "message": format!("huelint: {message}") }),
            ));
        }
        if session.take_hint_refresh() {
            self.transport.ask("workspace/inlayHint/refresh", Value::Null);
        }
        Some(())
    }
}
