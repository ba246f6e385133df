//! Paths as users see them, and links between files.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

static WORKING_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());

pub(crate) fn is_in_node_modules(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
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

/// The way from `folder` to `path`, with forward slashes. Both are absolute.
pub(crate) fn relative_path(folder: &Path, path: &Path) -> String {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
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
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", url_path(path.trim_start_matches('/')))
}

pub(crate) fn path_of_url(url: &str) -> Option<PathBuf> {
    let rest = url.strip_prefix("file://")?;
    let path = percent_decode(rest.strip_prefix("localhost").unwrap_or(rest));
    Some(absolute(Path::new(if cfg!(windows) { path.trim_start_matches('/') } else { &path })))
}

pub(crate) fn percent_decode(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Local(PathBuf),
    Remote,
}

/// Where a URL leads from `folder`. Without a `site_root`, a root-absolute one is sought in the folders above.
pub(crate) fn resolve_link(url: &str, folder: &Path, site_root: Option<&Path>) -> Link {
    let url = url.trim().split(['?', '#']).next().unwrap_or_default().replace('\\', "/");
    let has_scheme = url.split_once(':').is_some_and(|(scheme, _)| !scheme.contains('/'));
    if has_scheme || url.starts_with("//") {
        return Link::Remote;
    }
    let url = percent_decode(&url);
    let Some(from_root) = url.strip_prefix('/') else { return Link::Local(absolute(&folder.join(url))) };
    let holds_it = || {
        let roots = folder.ancestors().flat_map(|above| [above.to_owned(), above.join("public"), above.join("static")]);
        roots.into_iter().find(|root| root.parent().is_some() && root.join(from_root).exists())
    };
    let root = site_root.map(Path::to_owned).or_else(holds_it).unwrap_or_else(|| folder.to_owned());
    Link::Local(absolute(&root.join(from_root)))
}
