//! Paths as users see them, and links between files.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

static WORKING_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());

pub(crate) fn is_in_node_modules(path: &Path) -> bool {
    // Taking a path apart is slow, and each failing pair asks.
    memchr::memchr(b'_', path.as_os_str().as_encoded_bytes()).is_some()
        && path.iter().any(|part| part == "node_modules")
}

/// The path from the root, without `.` and `..`. Symbolic links stay as they are, as they do in a URL.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut result = if path.is_absolute() { PathBuf::new() } else { WORKING_FOLDER.clone() };
    for part in path.components() {
        match part {
            Component::ParentDir => drop(result.pop()),
            Component::CurDir => {}
            other => result.push(other),
        }
    }
    result
}

/// The path from the working folder if it lies there or close by, else whole.
pub(crate) fn display_path(path: &Path) -> String {
    const MOST_STEPS_UP: usize = 3;
    // A folder right under the root, such as /home, is shared by too much to count as close.
    let mut near = WORKING_FOLDER
        .ancestors()
        .take(MOST_STEPS_UP + 1)
        .enumerate()
        .filter(|(up, folder)| *up == 0 || folder.components().count() > 3);
    match near.any(|(_, folder)| path.starts_with(folder)).then(|| relative_path(&WORKING_FOLDER, path)) {
        Some(relative) if relative.is_empty() => ".".to_owned(),
        Some(relative) => relative,
        None => path.to_string_lossy().into_owned(),
    }
}

/// The path as a code host counts it: from GitHub's workspace, or else from the root of the Git repository.
pub(crate) fn repository_path(path: &Path) -> String {
    static ROOTS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        let workspace = std::env::var_os("GITHUB_WORKSPACE").map(PathBuf::from).filter(|folder| folder.is_absolute());
        let repository = WORKING_FOLDER.ancestors().find(|above| above.join(".git").exists());
        workspace.into_iter().chain(repository.map(Path::to_owned)).collect()
    });
    ROOTS
        .iter()
        .find(|root| path.starts_with(root))
        .map_or_else(|| display_path(path), |root| relative_path(root, path))
}

/// The way from `folder` to `path`, with forward slashes; the whole path if it is on another drive. Both are absolute.
pub(crate) fn relative_path(folder: &Path, path: &Path) -> String {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 && path.is_absolute() {
        return path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// A path with forward slashes as part of a URL.
pub(crate) fn url_path(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    utf8_percent_encode(path, ESCAPED).to_string()
}

pub(crate) fn file_url(path: &Path) -> String {
    url_on(&path.to_string_lossy(), cfg!(windows))
}

pub(crate) fn path_of_url(url: &str) -> Option<PathBuf> {
    path_on(url, cfg!(windows)).map(|path| absolute(Path::new(&path)))
}

fn starts_with_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

/// Source for both directions: RFC 8089, with its appendix on Windows.
fn url_on(path: &str, is_windows: bool) -> String {
    if !is_windows {
        return format!("file://{}", url_path(path));
    }
    let path = path.replace('\\', "/").replace("//?/UNC/", "//").replace("//?/", "");
    match path.strip_prefix("//") {
        Some(shared) => format!("file://{}", url_path(shared)),
        None if starts_with_drive(&path) => format!("file:///{}{}", &path[..2], url_path(&path[2..])),
        None => format!("file:///{}", url_path(path.trim_start_matches('/'))),
    }
}

/// `None` for another scheme, and for another host where no path can name one.
fn path_on(url: &str, is_windows: bool) -> Option<String> {
    let (_, rest) = url.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode(rest.split(['?', '#']).next().unwrap_or_default());
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) if is_windows && starts_with_drive(rest) => ("", rest),
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest.as_str()),
    };
    if !host.is_empty() && !host.eq_ignore_ascii_case("localhost") {
        return is_windows.then(|| format!("//{host}{path}"));
    }
    let on_drive = path.strip_prefix('/').filter(|rest| is_windows && starts_with_drive(rest));
    Some(on_drive.unwrap_or(path).to_owned())
}

pub(crate) fn percent_decode(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Where an address in a stylesheet or a page leads.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// The file need not exist.
    Local(PathBuf),
    Remote,
}

/// What an address counts from.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Address {
    /// A path from the folder of the file that holds it.
    Relative(String),
    /// A path from the site's root, without its leading slash.
    FromRoot(String),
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
                ".." => drop(parts.pop()),
                name => parts.push(name),
            }
        }
        Self::FromRoot(parts.join("/"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_urls_follow_rfc_8089() {
        for (url, on_unix, on_windows) in [
            ("file:///a%20b/c.css", Some("/a b/c.css"), Some("/a b/c.css")),
            ("file:/a.css", Some("/a.css"), Some("/a.css")),
            ("FILE://localhost/a.css", Some("/a.css"), Some("/a.css")),
            ("file:///c%3A/a.css", Some("/c:/a.css"), Some("c:/a.css")),
            ("file://wsl.localhost/share/a.css", None, Some("//wsl.localhost/share/a.css")),
            ("untitled:a", None, None),
        ] {
            assert_eq!((path_on(url, false).as_deref(), path_on(url, true).as_deref()), (on_unix, on_windows), "{url}");
        }
        assert_eq!(url_on("/a b/#.css", false), "file:///a%20b/%23.css");
        assert_eq!(url_on(r"C:\a b.css", true), "file:///C:/a%20b.css");
        assert_eq!(url_on(r"\\host\share\a.css", true), "file://host/share/a.css");
        assert_eq!(url_on(r"\\?\UNC\host\share\a.css", true), "file://host/share/a.css");
    }
}
