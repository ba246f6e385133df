//! Files, folders, links and environment variables in memory, so that a test needs no temporary folder.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::{CHANGED_SINCE_READ, Descend, Entry, FileKind, Metadata, Replacement, System, replacement_error};
use crate::source::Error;

/// A path that leads through more links than this is taken for a loop, as on Linux.
const MOST_LINKS_IN_A_PATH: usize = 40;

/// A system that holds only what it is given, and has no Git. Paths are absolute, and their letter case counts.
#[derive(Default)]
pub struct Memory(Mutex<State>);

#[derive(Default)]
struct State {
    /// By real path. The root of the file system has no node. In this order, each folder's contents follow it.
    nodes: BTreeMap<PathBuf, Node>,
    variables: BTreeMap<String, OsString>,
    /// Counts the changes, and so stands in for the time.
    clock: u64,
}

/// What is at one path.
struct Node {
    content: Content,
    /// The clock when the file was last written, or the folder last gained or lost a name.
    modified: u64,
}

enum Content {
    File(Vec<u8>),
    Folder,
    /// Holds the target, which may be relative and need not exist.
    Link(PathBuf),
}

impl Content {
    fn kind(&self) -> FileKind {
        match self {
            Self::File(_) => FileKind::File,
            Self::Folder => FileKind::Folder,
            Self::Link(_) => FileKind::Link,
        }
    }
}

impl Memory {
    /// A system with these texts, each under its path from `folder`.
    pub fn with_files(folder: &Path, files: &[(&str, &str)]) -> Self {
        let memory = Self::default();
        memory.add_folder(folder);
        for (name, text) in files {
            memory.add_file(&folder.join(name), text);
        }
        memory
    }

    /// Adds or replaces a file, with the folders that lead to it.
    ///
    /// # Panics
    /// If a folder is at the path, or a file on the way to it.
    pub fn add_file(&self, path: &Path, bytes: impl AsRef<[u8]>) {
        self.state().write(path, bytes.as_ref()).expect("a file can be put at this path");
    }

    /// Adds a folder, with those that lead to it.
    ///
    /// # Panics
    /// If a file is at the path, or on the way to it.
    pub fn add_folder(&self, path: &Path) {
        let mut state = self.state();
        state.resolve(path).and_then(|real| state.create_folders(&real)).expect("a folder can be put at this path");
    }

    /// Adds a symbolic link, or points it elsewhere. A relative `target` counts from the link's folder.
    ///
    /// # Panics
    /// If a folder is at the path, or a file on the way to it.
    pub fn add_link(&self, path: &Path, target: &Path) {
        let mut state = self.state();
        let added = state.resolve_parent(path).and_then(|real| state.insert(real, Content::Link(target.to_owned())));
        added.expect("a link can be put at this path");
    }

    /// Removes a file, a link, or a folder with all that is in it.
    ///
    /// # Panics
    /// If the path leads through a loop of links.
    pub fn remove(&self, path: &Path) {
        let mut state = self.state();
        let real = state.resolve_parent(path).expect("the path has no loop");
        state.nodes.retain(|other, _| !other.starts_with(&real));
        state.touch_folder_of(&real);
    }

    /// Sets an environment variable.
    pub fn set_variable(&self, name: &str, value: impl Into<OsString>) {
        self.state().variables.insert(name.to_owned(), value.into());
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Visits an entry and, if the visitor wants, its contents. No lock is held meanwhile, as visitors read files.
    fn visit_tree(&self, entry: &Entry, visit: &mut dyn FnMut(&Entry) -> Descend) {
        if visit(entry) == Descend::No || entry.kind != FileKind::Folder {
            return;
        }
        let children = self.state().children(&entry.path);
        for child in children {
            self.visit_tree(&child, visit);
        }
    }
}

impl State {
    /// The path without links, `.` and `..`. There need not be anything at it.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let mut links_left = MOST_LINKS_IN_A_PATH;
        self.resolve_within(path, &mut links_left)
    }

    fn resolve_within(&self, path: &Path, links_left: &mut usize) -> io::Result<PathBuf> {
        let mut real = PathBuf::new();
        for component in path.components() {
            if component == Component::ParentDir {
                real.pop();
                continue;
            }
            real.push(component);
            if let Some(Node { content: Content::Link(target), .. }) = self.nodes.get(&real) {
                *links_left = links_left.checked_sub(1).ok_or_else(|| io::Error::other("too many symbolic links"))?;
                real.pop();
                real = self.resolve_within(&real.join(target), links_left)?;
            }
        }
        Ok(real)
    }

    /// Resolves all of a path but its last name, which may so be that of a link.
    fn resolve_parent(&self, path: &Path) -> io::Result<PathBuf> {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => Ok(self.resolve(folder)?.join(name)),
            _ => self.resolve(path),
        }
    }

    /// The file or folder that a path leads to.
    fn node(&self, path: &Path) -> io::Result<&Node> {
        static ROOT: Node = Node { content: Content::Folder, modified: 0 };
        let real = self.resolve(path)?;
        if real.has_root() && real.parent().is_none() {
            return Ok(&ROOT);
        }
        self.nodes.get(&real).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn read(&self, path: &Path) -> io::Result<&[u8]> {
        match &self.node(path)?.content {
            Content::File(bytes) => Ok(bytes),
            _ => Err(io::ErrorKind::IsADirectory.into()),
        }
    }

    /// What is directly in a folder, sorted, under the folder's given name. Empty if the folder is gone.
    fn children(&self, folder: &Path) -> Vec<Entry> {
        let Ok(real) = self.resolve(folder) else { return Vec::new() };
        let mut children = Vec::new();
        for (path, node) in self.nodes.range(real.clone()..).take_while(|(path, _)| path.starts_with(&real)) {
            if path.parent() == Some(real.as_path())
                && let Some(name) = path.file_name()
            {
                children.push(Entry { path: folder.join(name), kind: node.content.kind() });
            }
        }
        children
    }

    /// Writes through links, as the disk does.
    fn write(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.insert(self.resolve(path)?, Content::File(bytes.to_vec()))
    }

    fn create_folders(&mut self, real: &Path) -> io::Result<()> {
        match self.nodes.get(real) {
            Some(Node { content: Content::Folder, .. }) => Ok(()),
            Some(_) => Err(io::ErrorKind::NotADirectory.into()),
            None if real.parent().is_none() => Ok(()),
            None => self.insert(real.to_owned(), Content::Folder),
        }
    }

    fn insert(&mut self, real: PathBuf, content: Content) -> io::Result<()> {
        self.create_folders(real.parent().ok_or(io::ErrorKind::IsADirectory)?)?;
        match self.nodes.get(&real) {
            Some(Node { content: Content::Folder, .. }) => return Err(io::ErrorKind::IsADirectory.into()),
            Some(_) => {}
            None => self.touch_folder_of(&real),
        }
        self.clock += 1;
        self.nodes.insert(real, Node { content, modified: self.clock });
        Ok(())
    }

    fn touch_folder_of(&mut self, real: &Path) {
        self.clock += 1;
        if let Some(folder) = real.parent().and_then(|folder| self.nodes.get_mut(folder)) {
            folder.modified = self.clock;
        }
    }
}

impl System for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.state().read(path)?.to_vec())
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let is_link = self.link_target(path).is_some();
        let state = self.state();
        let node = state.node(path)?;
        let size = match &node.content {
            Content::File(bytes) => bytes.len() as u64,
            _ => 0,
        };
        let modified = SystemTime::UNIX_EPOCH + Duration::from_secs(node.modified);
        Ok(Metadata { kind: node.content.kind(), size, modified: Some(modified), is_link })
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        let state = self.state();
        // Behind a loop of links there is nothing, so no link either.
        let real = state.resolve_parent(path).ok()?;
        match &state.nodes.get(&real)?.content {
            Content::Link(target) => Some(target.clone()),
            _ => None,
        }
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let state = self.state();
        state.node(path)?;
        state.resolve(path)
    }

    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error> {
        if let Err(cause) = self.metadata(folder) {
            return vec![Error::at(folder, format_args!("cannot read: {cause}"))];
        }
        self.visit_tree(&Entry { path: folder.to_owned(), kind: FileKind::Folder }, visit);
        Vec::new()
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        self.state().variables.get(name).cloned()
    }

    fn variable_names(&self) -> Vec<OsString> {
        self.state().variables.keys().map(OsString::from).collect()
    }

    fn git(&self, _folder: &Path, _arguments: &[&str]) -> io::Result<Vec<u8>> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "files in memory have no Git"))
    }

    fn global_ignore_file(&self) -> Option<PathBuf> {
        None
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.state().write(path, bytes).map_err(|cause| Error::at(path, format_args!("cannot write: {cause}")))
    }

    fn replace_all(&self, replacements: &[Replacement<'_>]) -> Result<(), Error> {
        let failure = |path: &Path, cause: io::Error| replacement_error(replacements, path, &cause);
        let mut state = self.state();
        for Replacement { path, old, .. } in replacements {
            if state.read(path).map_err(|cause| failure(path, cause))? != *old {
                return Err(failure(path, io::Error::other(CHANGED_SINCE_READ)));
            }
        }
        // Each path has just been read under this lock, so no write fails halfway.
        for Replacement { path, new, .. } in replacements {
            state.write(path, new).map_err(|cause| failure(path, cause))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::absolute;

    fn path(name: &str) -> PathBuf {
        absolute(Path::new(name))
    }

    /// Each entry of a walk as its kind and its path from `top`. It does not enter `skipped`.
    fn walked(system: &dyn System, top: &Path) -> Vec<String> {
        let mut lines = Vec::new();
        let errors = system.walk(top, &mut |entry| {
            lines.push(format!("{:?} {}", entry.kind, crate::source::relative_path(top, &entry.path)));
            if system.is_folder(&entry.path) && entry.path.ends_with("skipped") { Descend::No } else { Descend::Yes }
        });
        assert_eq!(errors, []);
        lines
    }

    #[test]
    fn holds_only_what_it_is_given() {
        let memory = Memory::with_files(&path("site"), &[("css/a.css", "a {}")]);
        memory.set_variable("MODE", "dark");
        assert_eq!(memory.read(&path("site/css/a.css")).unwrap(), b"a {}");
        assert!(path("site/css").ancestors().all(|folder| memory.is_folder(folder)));
        assert_eq!(memory.read(&path("Cargo.toml")).unwrap_err().kind(), io::ErrorKind::NotFound);
        assert_eq!((memory.variable("MODE"), memory.variable("PATH")), (Some("dark".into()), None));
        assert_eq!(memory.variable_names(), ["MODE"]);
        assert!(memory.git(&path("site"), &["status"]).is_err());
        memory.remove(&path("site/css"));
        assert!(!memory.exists(&path("site/css/a.css")) && memory.is_folder(&path("site")));
    }

    #[test]
    fn links_are_followed_and_loops_end() {
        let memory = Memory::with_files(&path(""), &[("real/a.css", "old")]);
        memory.add_link(&path("links/folder"), Path::new("../real"));
        memory.add_link(&path("b.css"), &path("links/folder/a.css"));
        memory.add_link(&path("loop"), Path::new("loop"));
        assert_eq!(memory.canonicalize(&path("b.css")).unwrap(), path("real/a.css"));
        assert_eq!(memory.link_target(&path("links/folder")), Some("../real".into()));
        assert_eq!(memory.link_target(&path("links/folder/a.css")), None);
        assert!(memory.read(&path("loop")).is_err());
        memory.write(&path("b.css"), b"new").unwrap();
        assert_eq!(memory.read(&path("real/a.css")).unwrap(), b"new");
    }

    #[test]
    fn a_write_changes_the_stamp_and_cannot_go_through_a_file() {
        let memory = Memory::with_files(&path(""), &[("a.css", "old")]);
        let before = memory.stamp(&path("a.css"));
        memory.write(&path("a.css"), b"new").unwrap();
        assert_ne!(memory.stamp(&path("a.css")), before);
        assert!(memory.write(&path("a.css/b.css"), b"").is_err());
        assert!(memory.write(&path(""), b"").is_err());
    }

    #[test]
    fn all_files_are_replaced_or_none() {
        let memory = Memory::with_files(&path(""), &[("a.css", "older"), ("b.css", "newer")]);
        let paths = [path("a.css"), path("b.css")];
        let replacements = paths.each_ref().map(|path| Replacement { path, old: b"older", new: b"fixed" });
        let error = memory.replace_all(&replacements).unwrap_err().to_string();
        assert!(error.starts_with("b.css: no file was changed"), "{error}");
        assert_eq!(memory.read(&paths[0]).unwrap(), b"older");

        memory.add_file(&paths[1], "older");
        memory.replace_all(&replacements).unwrap();
        assert!(paths.iter().all(|path| memory.read(path).unwrap() == b"fixed"));
    }

    #[cfg(unix)]
    #[test]
    fn a_walk_is_that_of_the_disk() {
        use crate::source::Os;

        let folder = tempfile::tempdir().unwrap();
        let top = folder.path();
        let memory = Memory::default();
        for name in ["b.css", "a/z.css", "a/b/c.css", "a.css", "a-b/c.css", "skipped/a.css", "Z.css"] {
            Os.write(&top.join(name), b"").unwrap();
            memory.add_file(&top.join(name), "");
        }
        std::os::unix::fs::symlink("a", top.join("link")).unwrap();
        memory.add_link(&top.join("link"), Path::new("a"));
        assert_eq!(walked(&memory, top), walked(&Os, top));
        assert_eq!(walked(&memory, &top.join("link")), walked(&Os, &top.join("link")));
        assert_eq!(memory.walk(&top.join("absent"), &mut |_| Descend::Yes).len(), 1);
    }
}
