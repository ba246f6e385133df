//! One tab: it loads a page, waits until that has settled, and runs the capture script in it.

use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use url::{Origin, Url};

use super::connection::{Connection, Failure, Inbox, Message, text_of};
use super::loading::Loading;
use super::storage_state::StorageState;
use crate::markup::capture::{Capture, CapturedScheme, CapturedSheet, NodePixels, PixelTarget};

/// An expression whose value has the script's functions. The npm package is built from the same files.
const SCRIPT: &str = concat!(
    "(() => {\n\"use strict\";\n",
    include_str!("script/settle.js"),
    include_str!("script/sheets.js"),
    include_str!("script/capture.js"),
    include_str!("script/viewport.js"),
    include_str!("script/pixels.js"),
    "return { settle, capture, links, preparePixels, readPixels };\n})()",
);

/// A page has settled once it has made no request and no change for this long.
const QUIET_MS: u64 = 300;
const WIDTH: u32 = 1280;
const HEIGHT: u32 = 720;

/// What the tabs of one color scheme share: their cookies, storage and cache.
pub(super) struct Context<'c> {
    pub connection: &'c Connection,
    pub id: Value,
    pub scheme: CapturedScheme,
    pub storage: &'c StorageState,
    pub timeout: Duration,
}

pub(super) struct Tab<'c> {
    context: &'c Context<'c>,
    inbox: Inbox<'c>,
    /// The id of the tab, which is also that of its main frame.
    id: String,
    /// The only origin that the main frame may go to.
    origin: Origin,
    loading: Loading,
    /// The handle of the value of [`SCRIPT`] in the present page.
    script: Value,
    deadline: Instant,
}

impl<'c> Tab<'c> {
    pub(super) fn open(context: &'c Context<'c>) -> Result<Self, Failure> {
        let Context { connection, scheme, .. } = *context;
        let deadline = Instant::now() + context.timeout;
        // A tab behind another one would draw no frames.
        let window = json!({ "url": "about:blank", "browserContextId": context.id, "newWindow": true });
        let id = text_of(&connection.call("Target.createTarget", window, deadline)?["targetId"]).to_owned();
        let attached =
            connection.call("Target.attachToTarget", json!({ "targetId": id, "flatten": true }), deadline)?;
        let mut inbox = connection.inbox();
        inbox.attach(text_of(&attached["sessionId"]));

        let origin = Origin::new_opaque();
        let mut tab = Self { context, inbox, id, origin, loading: Loading::default(), script: Value::Null, deadline };
        for domain in ["Page", "Network", "Inspector"] {
            tab.inbox.send(&format!("{domain}.enable"), json!({}))?;
        }
        let screen = json!({ "width": WIDTH, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": false });
        tab.inbox.send("Emulation.setDeviceMetricsOverride", screen)?;
        let preference = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        tab.inbox.send("Emulation.setEmulatedMedia", preference)?;
        if let Some(source) = context.storage.script() {
            tab.call("Page.addScriptToEvaluateOnNewDocument", json!({ "source": source }))?;
        }
        tab.call("Fetch.enable", json!({ "patterns": [{ "resourceType": "Document" }] }))?;
        Ok(tab)
    }

    fn call(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        let id = self.inbox.send(method, params)?;
        loop {
            let message = self.inbox.receive(self.deadline)?;
            if message.id == Some(id) {
                return message.into_result();
            }
            self.handle(&message)?;
        }
    }

    fn handle(&mut self, Message { method, params, .. }: &Message) -> Result<(), Failure> {
        self.loading.note(method, params, &self.id);
        match method.as_str() {
            "Fetch.requestPaused" => self.guard_navigation(params),
            "Page.javascriptDialogOpening" => {
                let accept = params["type"] == "beforeunload";
                self.inbox.send("Page.handleJavaScriptDialog", json!({ "accept": accept })).map(drop)
            }
            "Inspector.targetCrashed" => Err(Failure::Page("the browser crashed on this page".to_owned())),
            _ => Ok(()),
        }
    }

    /// Stops the main frame before it contacts another origin.
    fn guard_navigation(&mut self, paused: &Value) -> Result<(), Failure> {
        let target = Url::parse(text_of(&paused["request"]["url"])).map(|url| url.origin());
        if let Ok(origin) = target
            && paused["frameId"] == self.id
            && origin != self.origin
        {
            self.inbox
                .send("Fetch.failRequest", json!({ "requestId": paused["requestId"], "errorReason": "Aborted" }))?;
            return Err(Failure::LeftOrigin(origin.ascii_serialization()));
        }
        self.inbox.send("Fetch.continueRequest", json!({ "requestId": paused["requestId"] })).map(drop)
    }

    /// Starts to load a URL, and returns the type of what the server sends.
    fn navigate(&mut self, url: &Url) -> Result<String, Failure> {
        self.deadline = Instant::now() + self.context.timeout;
        // Otherwise a URL that differs only in its fragment would not be loaded afresh.
        if url.fragment().is_some() {
            self.call("Page.navigate", json!({ "url": "about:blank" }))?;
        }
        self.origin = url.origin();
        self.loading = Loading::default();
        let started = self.call("Page.navigate", json!({ "url": url.as_str() }))?;
        if started["isDownload"] == true {
            return Err(Failure::NoPage);
        }
        let network_error = started["errorText"].as_str().filter(|text| !text.is_empty());
        loop {
            match (&self.loading.response, network_error) {
                (Some(response), _) if response.status >= 400 => {
                    return Err(Failure::Page(format!("the server answered with HTTP status {}", response.status)));
                }
                (_, Some(error)) => return Err(Failure::Page(describe_network_error(error))),
                (Some(response), None) => return Ok(response.mime_type.clone()),
                (None, None) => self.take_event()?,
            }
        }
    }

    /// Handles the next event, or returns after a moment without one.
    fn take_event(&mut self) -> Result<(), Failure> {
        match self.inbox.receive(self.deadline.min(Instant::now() + Duration::from_millis(QUIET_MS))) {
            Ok(message) => self.handle(&message),
            Err(Failure::TimedOut) if Instant::now() < self.deadline => Ok(()),
            Err(failure) => Err(failure),
        }
    }

    fn wait_until_idle(&mut self) -> Result<(), Failure> {
        while !self.loading.is_idle() {
            self.take_event()?;
        }
        Ok(())
    }

    /// Loads a page, and waits until it has settled.
    pub(super) fn load(&mut self, url: &Url, wait_for: Option<&str>) -> Result<(), Failure> {
        match self.load_and_settle(url, wait_for) {
            Err(Failure::TimedOut) if self.loading.response.is_none() => {
                Err(self.unsettled("the server did not answer"))
            }
            Err(Failure::TimedOut) if self.loading.is_idle() => Err(self.unsettled("its scripts keep it busy")),
            Err(Failure::TimedOut) => Err(self.unsettled("it keeps waiting for requests")),
            other => other,
        }
    }

    fn load_and_settle(&mut self, url: &Url, wait_for: Option<&str>) -> Result<(), Failure> {
        if !self.navigate(url)?.contains("html") {
            return Err(Failure::NoPage);
        }
        loop {
            self.wait_until_idle()?;
            let activity = self.loading.activity;
            match self.wait_until_quiet(wait_for) {
                // A script has gone on to another page of the site, which ends any call in the first.
                Err(Failure::Refused(_)) if Instant::now() < self.deadline => self.take_event()?,
                Ok(()) if self.loading.activity != activity => {}
                outcome => return outcome,
            }
            if let Some(response) = self.loading.response.as_ref().filter(|response| response.status >= 400) {
                return Err(Failure::Page(format!("it redirects to a page with HTTP status {}", response.status)));
            }
        }
    }

    fn wait_until_quiet(&mut self, wait_for: Option<&str>) -> Result<(), Failure> {
        self.script = self.call("Runtime.evaluate", json!({ "expression": SCRIPT }))?["result"]["objectId"].take();
        // The script gives up first, as it can tell why.
        let left = self.deadline.saturating_duration_since(Instant::now()).as_millis() as u64;
        let mut options = json!({ "quietMs": QUIET_MS, "timeoutMs": left.saturating_sub(QUIET_MS).max(2 * QUIET_MS) });
        if let Some(selector) = wait_for {
            options["waitFor"] = selector.into();
        }
        let outcome: Value = self.run("settle", &[options])?;
        match outcome["cause"].as_str() {
            None => Ok(()),
            Some("selector") => Err(self.unsettled(&format!("nothing matches `{}`", wait_for.unwrap_or_default()))),
            Some("animations") => Err(self.unsettled("it keeps starting animations")),
            Some(_) => Err(self.unsettled("it keeps changing")),
        }
    }

    fn unsettled(&self, cause: &str) -> Failure {
        let seconds = self.context.timeout.as_secs();
        Failure::Page(format!("the page did not settle within {seconds} seconds (--timeout): {cause}"))
    }

    /// Calls a function of the script.
    fn run<T: DeserializeOwned>(&mut self, name: &str, arguments: &[Value]) -> Result<T, Failure> {
        // One long string crosses the pipe much faster than an object does.
        let function = format!("async function (...given) {{ return JSON.stringify(await this.{name}(...given)); }}");
        let arguments: Vec<_> = arguments.iter().map(|value| json!({ "value": value })).collect();
        let call = json!({ "objectId": self.script, "functionDeclaration": function, "arguments": arguments, "awaitPromise": true });
        let outcome = self.call("Runtime.callFunctionOn", call)?;
        if let Some(exception) = outcome["exceptionDetails"]["exception"]["description"].as_str() {
            return Err(Failure::Page(format!(
                "cannot read the page: {}",
                exception.lines().next().unwrap_or_default()
            )));
        }
        parse(&outcome)
    }

    /// Captures the page that has been loaded.
    pub(super) fn capture(&mut self) -> Result<Capture, Failure> {
        self.deadline = Instant::now() + self.context.timeout;
        let mut capture: Capture = self.run("capture", &[])?;
        if lacks_sheets(&capture) {
            let resources = self.call("Page.getResourceTree", json!({}))?;
            self.add_hidden_sheets(&mut capture, &resources["frameTree"])?;
        }
        Ok(capture)
    }

    /// A page may not read the stylesheets of another origin, but the browser has them. This makes no request.
    fn add_hidden_sheets(&mut self, capture: &mut Capture, tree: &Value) -> Result<(), Failure> {
        for resource in tree["resources"].as_array().into_iter().flatten().filter(|one| one["type"] == "Stylesheet") {
            let url = text_of(&resource["url"]);
            let position = capture.sheets.iter().position(|sheet| sheet.url.as_deref() == Some(url));
            if position.is_some_and(|index| capture.sheets[index].text.is_some()) {
                continue;
            }
            let text = match self.call("Page.getResourceContent", json!({ "frameId": tree["frame"]["id"], "url": url }))
            {
                Ok(content) if content["base64Encoded"] == false => Some(text_of(&content["content"]).to_owned()),
                // The sheet is then reported as missing.
                Ok(_) | Err(Failure::Refused(_)) => None,
                Err(failure) => return Err(failure),
            };
            match position {
                Some(index) => capture.sheets[index].text = text,
                None => capture.sheets.push(CapturedSheet { url: Some(url.to_owned()), text, file: None, map: None }),
            }
        }
        for child in tree["childFrames"].as_array().into_iter().flatten() {
            for frame in capture.frames.iter_mut().filter(|frame| child["frame"]["url"] == frame.url) {
                self.add_hidden_sheets(frame, child)?;
            }
        }
        Ok(())
    }

    pub(super) fn links(&mut self) -> Result<Vec<String>, Failure> {
        self.run("links", &[])
    }

    /// Reads what the screen shows at some texts of the last capture.
    pub(super) fn measure(&mut self, targets: &[PixelTarget]) -> Result<Vec<NodePixels>, Failure> {
        self.deadline = Instant::now() + self.context.timeout;
        let mut step: Value = self.run("preparePixels", &[json!(targets)])?;
        while step["clip"].is_object() {
            let mut clip = step["clip"].take();
            clip["scale"] = 1.into();
            let beyond = step["beyondViewport"] == true;
            let request = json!({ "clip": clip, "captureBeyondViewport": beyond, "optimizeForSpeed": true });
            let picture = self.call("Page.captureScreenshot", request)?["data"].take();
            step = self.run("readPixels", &[picture])?;
        }
        serde_json::from_value(step["pixels"].take()).map_err(unreadable)
    }

    /// Loads a JSON file.
    pub(super) fn load_json(&mut self, url: &Url) -> Result<Value, Failure> {
        self.navigate(url)?;
        self.wait_until_idle()?;
        parse(&self.call("Runtime.evaluate", json!({ "expression": "document.querySelector('pre')?.textContent" }))?)
    }
}

impl Drop for Tab<'_> {
    fn drop(&mut self) {
        // If the browser has gone, so has the tab.
        let _ = self.context.connection.inbox().send("Target.closeTarget", json!({ "targetId": self.id }));
    }
}

fn lacks_sheets(capture: &Capture) -> bool {
    capture.sheets.iter().any(|sheet| sheet.text.is_none()) || capture.frames.iter().any(lacks_sheets)
}

/// Reads the JSON text that a script has returned.
fn parse<T: DeserializeOwned>(outcome: &Value) -> Result<T, Failure> {
    serde_json::from_str(text_of(&outcome["result"]["value"])).map_err(unreadable)
}

fn unreadable(cause: serde_json::Error) -> Failure {
    Failure::Page(format!("cannot read the page: {cause}"))
}

fn describe_network_error(code: &str) -> String {
    let cause = match code.trim_start_matches("net::ERR_") {
        "CONNECTION_REFUSED" => "the connection was refused; start the server first",
        "NAME_NOT_RESOLVED" => "the host was not found",
        "UNSAFE_PORT" => "browsers refuse this port; serve the page on another",
        name if name.starts_with("CERT_") => "the browser does not trust the certificate",
        _ => "the page cannot be loaded",
    };
    format!("{cause} ({code})")
}
