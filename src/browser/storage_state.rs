//! The cookies and the local storage of a login, in the format of Playwright's `storageState()`.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::source::{Error, System, absolute, read_text};

#[derive(Default, Deserialize)]
pub(super) struct StorageState {
    /// The DevTools protocol takes them as they are.
    pub cookies: Vec<Cookie>,
    #[serde(default)]
    origins: Vec<OriginStorage>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Cookie {
    name: String,
    value: String,
    domain: String,
    path: String,
    /// In seconds since 1970. Both Playwright and the browser write -1 for a cookie of the session.
    #[serde(skip_serializing_if = "Option::is_none")]
    expires: Option<f64>,
    #[serde(default)]
    http_only: bool,
    #[serde(default)]
    secure: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    same_site: Option<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct OriginStorage {
    origin: String,
    #[serde(default)]
    local_storage: Vec<StoredItem>,
}

#[derive(Deserialize, Serialize)]
struct StoredItem {
    name: String,
    value: String,
}

impl StorageState {
    pub(super) fn read(path: &Path, system: &dyn System) -> Result<Self, Error> {
        let path = absolute(path);
        serde_json::from_str(&read_text(system, &path)?).map_err(|cause| {
            // The parser's own message may quote a cookie.
            let place = format!("line {}, column {}", cause.line(), cause.column());
            Error::at(&path, format_args!("this is not a storage state as Playwright writes it ({place})"))
        })
    }

    /// A script that fills the local storage before a page's own scripts run. `None` if there is nothing to store.
    pub(super) fn script(&self) -> Option<String> {
        if self.origins.is_empty() {
            return None;
        }
        Some(format!(
            "for (const stored of {}) if (stored.origin === location.origin) \
             for (const {{ name, value }} of stored.localStorage) \
             if (localStorage.getItem(name) === null) localStorage.setItem(name, value);",
            json!(self.origins)
        ))
    }
}
