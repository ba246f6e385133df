//! Paths as users see them, and links between files.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use url::Url;

/// What relative paths count from. It belongs to the process, and is the same for every `System`.
/// Empty if the folder has been deleted; each relative path then gives an error when it is read.
static WORKING_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());

/// Whether a path is the URL of a running page or of one of its stylesheets, and so names no file.
pub(crate) fn is_url(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let has_scheme = |scheme: &&[u8]| bytes.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
    [&b"http://"[..], b"https://"].iter().any(has_scheme)
}

/// A URL as reports show it: without its user name and its password.
pub(crate) fn public_url(url: &Url) -> String {
    let mut public = url.clone();
    // These fail only for a URL that can have neither.
    let _ = public.set_username("");
    let _ = public.set_password(None);
    public.into()
}

pub(crate) fn is_in_node_modules(path: &Path) -> bool {
    // Taking a path apart is slow, and each failing pair asks.
    memchr::memchr(b'_', path.as_os_str().as_encoded_bytes()).is_some()
        && path.iter().any(|part| part == "node_modules")
}

/// The path from the root, without `.` and `..`. Symbolic links stay as they are, as they do in a URL.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    if !path.is_absolute() {
        return path_clean::clean(WORKING_FOLDER.join(path));
    }
    if is_plainly_clean(path) { path.to_owned() } else { path_clean::clean(path) }
}

/// A quick test that spares most paths being taken apart: no name in the path is empty or starts with a dot.
fn is_plainly_clean(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let is_before_plain_name = |slash: usize| !matches!(bytes.get(slash + 1), None | Some(b'/' | b'.'));
    cfg!(unix) && memchr::memchr_iter(b'/', bytes).all(is_before_plain_name)
}

/// The path from the working folder if it lies there or close by, else whole.
pub(crate) fn display_path(path: &Path) -> String {
    if !is_near_working_folder(path) {
        return path.to_string_lossy().into_owned();
    }
    let relative = relative_path(&WORKING_FOLDER, path);
    if relative.is_empty() { ".".to_owned() } else { relative }
}

fn is_near_working_folder(path: &Path) -> bool {
    const MOST_STEPS_UP: usize = 3;
    // A folder near the root, such as /home/ann, is shared by too much to count as close.
    const FEWEST_COMPONENTS: usize = 4;
    if path.starts_with(&*WORKING_FOLDER) {
        return true;
    }
    let mut above = WORKING_FOLDER.ancestors().skip(1).take(MOST_STEPS_UP);
    above.any(|folder| folder.components().count() >= FEWEST_COMPONENTS && path.starts_with(folder))
}

/// The way from `folder` to `path`, with forward slashes; the whole path if it is on another drive. Both are absolute.
pub(crate) fn relative_path(folder: &Path, path: &Path) -> String {
    let way = pathdiff::diff_paths(path, folder);
    way.as_deref().unwrap_or(path).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// A path with forward slashes as part of a URL.
pub(crate) fn url_path(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    utf8_percent_encode(path, ESCAPED).to_string()
}

/// The `file:` URL of an absolute path. A relative path gives a relative URL.
pub(crate) fn file_url(path: &Path) -> String {
    match Url::from_file_path(path) {
        // The URL Standard allows these in a path. SARIF and the Language Server Protocol follow RFC 3986, which does not.
        Ok(url) => url.as_str().replace('[', "%5B").replace(']', "%5D").replace('|', "%7C"),
        Err(()) => url_path(&path.to_string_lossy()),
    }
}

/// The path that a `file:` URL names. `None` for any other text, and for a host that no path can name.
pub(crate) fn path_of_url(url: &str) -> Option<PathBuf> {
    let url = Url::parse(url).ok().filter(|url| url.scheme() == "file")?;
    Some(absolute(&url.to_file_path().ok()?))
}

/// Undoes the `%20` escapes of a URL.
pub(crate) fn percent_decode(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Where an address in a stylesheet or a page leads.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// An absolute path. The file need not exist.
    Local(PathBuf),
    /// A URL with a scheme or a host.
    Remote,
}

/// What an address counts from.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Address {
    /// A path from the folder of the file that holds it.
    Relative(String),
    /// A path from the site's root, without its leading slash.
    FromRoot(String),
    /// A URL with a scheme or a host.
    Remote,
}

impl Address {
    /// Drops the query and the fragment, and decodes the rest.
    pub(crate) fn parse(url: &str) -> Self {
        let url = url.trim().split(['?', '#']).next().unwrap_or_default().replace('\\', "/");
        let has_scheme = url.split_once(':').is_some_and(|(scheme, _)| !scheme.contains('/'));
        if has_scheme || url.starts_with("//") {
            return Self::Remote;
        }
        let path = percent_decode(&url);
        if !path.starts_with('/') {
            return Self::Relative(path);
        }
        // As in a browser, `..` cannot climb above the root.
        let mut parts = Vec::new();
        for part in path.split('/') {
            match part {
                "" | "." => {}
                ".." => {
                    parts.pop();
                }
                name => parts.push(name),
            }
        }
        Self::FromRoot(parts.join("/"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn file_urls_lead_to_paths_and_back() {
        for (url, path) in [
            ("file:///a%20b/c.css", Some("/a b/c.css")),
            ("file:/a.css?query#fragment", Some("/a.css")),
            ("FILE://localhost/a.css", Some("/a.css")),
            ("file://example.com/share/a.css", None),
            ("untitled:/a", None),
            ("a.css", None),
        ] {
            assert_eq!(path_of_url(url).as_deref(), path.map(Path::new), "{url}");
        }
        assert_eq!(file_url(Path::new("/a b/[id]/#.css")), "file:///a%20b/%5Bid%5D/%23.css");
    }

    #[test]
    fn absolute_paths_are_clean() {
        for (path, clean) in
            [("/a/b", "/a/b"), ("/a//b/", "/a/b"), ("/a/./.b/../c", "/a/c"), ("/../a", "/a"), ("/", "/")]
        {
            assert_eq!(absolute(Path::new(path)).as_os_str(), clean);
        }
        assert_eq!(absolute(Path::new("")).as_os_str(), WORKING_FOLDER.as_os_str());
    }

    #[test]
    fn relative_paths_go_up_and_down() {
        for (path, way) in [("/a/b/c.css", "c.css"), ("/a/c/d.css", "../c/d.css"), ("/a", ".."), ("/a/b", "")] {
            assert_eq!(relative_path(Path::new("/a/b"), Path::new(path)), way);
        }
    }
}
