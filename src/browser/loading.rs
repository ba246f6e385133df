//! What the events of a tab say about the page that it is loading.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::connection::text_of;

/// A request that takes longer is taken for a long poll, which no page waits for.
const LONGEST_AWAITED_REQUEST: Duration = Duration::from_secs(10);

/// The kinds of request that stay open, or cannot change a page.
const UNAWAITED_KINDS: [&str; 5] = ["EventSource", "WebSocket", "Media", "Ping", "Prefetch"];

/// The answer to the request for the page itself.
pub(super) struct PageResponse {
    pub status: u64,
    pub mime_type: String,
}

/// The state of one load.
#[derive(Default)]
pub(super) struct Loading {
    /// Whether the main frame's latest document has had its `load` event.
    pub has_loaded: bool,
    pub response: Option<PageResponse>,
    /// Counts the starts and ends of requests, and the navigations.
    pub activity: usize,
    /// When each open request started, by its id.
    requests: FxHashMap<String, Instant>,
}

impl Loading {
    pub(super) fn note(&mut self, method: &str, event: &Value, main_frame: &str) {
        let request = text_of(&event["requestId"]);
        match method {
            // What the previous document asked for, and a worker's own script, get no further event here.
            "Page.frameNavigated" if event["frame"]["id"] == main_frame => {
                self.has_loaded = false;
                self.requests.clear();
                self.activity += 1;
            }
            "Page.loadEventFired" => self.has_loaded = true,
            "Network.requestWillBeSent" if is_awaited(event, main_frame) => {
                self.requests.insert(request.to_owned(), Instant::now());
                self.activity += 1;
            }
            "Network.responseReceived" if event["type"] == "Document" && event["frameId"] == main_frame => {
                let response = &event["response"];
                let status = response["status"].as_u64().unwrap_or_default();
                self.response = Some(PageResponse { status, mime_type: text_of(&response["mimeType"]).to_owned() });
            }
            "Network.loadingFinished" | "Network.loadingFailed" => {
                self.activity += usize::from(self.requests.remove(request).is_some());
            }
            _ => {}
        }
    }

    /// Whether the page has loaded, and waits for no request.
    pub(super) fn is_idle(&self) -> bool {
        self.has_loaded && self.requests.values().all(|start| start.elapsed() > LONGEST_AWAITED_REQUEST)
    }
}

fn is_awaited(request: &Value, main_frame: &str) -> bool {
    let kind = text_of(&request["type"]);
    // The end of these is told only to the worker, or to the process of the other frame.
    let ends_elsewhere = request["loaderId"] == "" || (kind == "Document" && request["frameId"] != main_frame);
    let is_favicon = kind == "Other" && request["initiator"]["type"] == "other";
    !UNAWAITED_KINDS.contains(&kind) && !ends_elsewhere && !is_favicon
}
