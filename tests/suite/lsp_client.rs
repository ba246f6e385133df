//! A client that talks to the real server over standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::site::Site;

/// An editor with a server of its own, which ends when this is dropped.
pub struct Client {
    child: Child,
    messages: Receiver<Value>,
    /// The messages that have been received, and not yet asked for.
    pub inbox: Vec<Value>,
}

/// The URI of a file, with more characters escaped than need be, as in VS Code.
pub fn uri(site: &Site, name: &str) -> String {
    let path = site.path(name).to_string_lossy().replace('\\', "/");
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file:///{}", path.trim_start_matches('/').bytes().map(encode).collect::<String>())
}

/// A range within one line.
pub fn range(line: u32, from: u32, to: u32) -> Value {
    json!({ "start": { "line": line, "character": from }, "end": { "line": line, "character": to } })
}

/// `None` once the server has ended.
fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if input.read_line(&mut header).unwrap() == 0 {
            return None;
        }
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    // A server that is killed may stop in the middle of a message.
    serde_json::from_reader(input.take(length)).ok()
}

impl Client {
    /// Starts a server, and initializes it with these parameters.
    pub fn start(site: &Site, mut params: Value) -> Self {
        let mut child = site.command("lsp").spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|message| sender.send(message))
        });
        let mut client = Self { child, messages, inbox: Vec::new() };
        params["processId"] = Value::Null;
        assert_eq!(client.request("initialize", params)["result"]["serverInfo"]["name"], "huelint");
        client.notify("initialized", json!({}));
        client
    }

    /// Writes several messages at once.
    pub fn send(&mut self, bodies: &[String]) {
        let framed: String =
            bodies.iter().map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
        self.child.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&[json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()]);
    }

    /// Takes the first message that passes the test, and leaves the others in the inbox.
    pub fn wait_for(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.inbox.iter().position(&test) {
                return self.inbox.remove(at);
            }
            self.inbox.push(self.messages.recv_timeout(Duration::from_secs(60)).unwrap());
        }
    }

    /// The whole response to a request.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(&[json!({ "jsonrpc": "2.0", "id": "ours", "method": method, "params": params }).to_string()]);
        self.wait_for(|message| message["id"] == "ours")
    }

    /// The result of a `textDocument/` request.
    pub fn ask(&mut self, method: &str, uri: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": uri });
        self.request(&format!("textDocument/{method}"), params)["result"].take()
    }

    /// Waits until a document has this many diagnostics.
    pub fn diagnostics(&mut self, uri: &str, count: usize) -> Value {
        let fits = |message: &Value| {
            message["params"]["uri"] == uri
                && message["params"]["diagnostics"].as_array().is_some_and(|all| all.len() == count)
        };
        self.wait_for(fits)["params"]["diagnostics"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "css", "version": 1, "text": text } }),
        );
    }

    pub fn change(&mut self, uri: &str, range: Value, text: &str) {
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": changes }),
        );
    }

    /// Shuts the server down as an editor does.
    pub fn exit_status(&mut self) -> Option<i32> {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        self.child.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The server may have ended already.
        let _ = self.child.kill();
    }
}
