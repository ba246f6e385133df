//! What the flags for URLs ask for.

use std::path::PathBuf;
use std::time::Duration;

use url::Url;

use crate::source::Error;

/// Which pages to load, and how.
pub(crate) struct BrowserOptions {
    pub urls: Vec<Url>,
    /// The browser, if it is not to be searched for.
    pub program: Option<PathBuf>,
    /// A selector that matches once a page has rendered.
    pub wait_for: Option<String>,
    pub storage_state: Option<PathBuf>,
    /// How many pages to load in all, if links are to be followed.
    pub crawl: Option<usize>,
    /// Whether each URL is that of a Storybook.
    pub storybook: bool,
    /// How long one page may take to load and settle.
    pub timeout: Duration,
}

/// Reads a URL from the command line.
pub(crate) fn parse_url(text: &str) -> Result<Url, Error> {
    Url::parse(text).map_err(|cause| Error::new(format!("`{text}` is not a valid URL: {cause}")))
}

/// An error about one page. It leaves out the user name and the password of the URL.
pub(super) fn page_error(url: &Url, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("{}: {cause}", crate::source::public_url(url)))
}
