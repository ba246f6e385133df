//! A system that notes what it is asked, so that a result can be redone once an answer would differ.
//!
//! A file that was looked for and is absent is a dependency like any other:
//!
//! ```text
//! recording.is_file("theme.css")   false, and notes Lookup::Path("theme.css", Access::Kind)
//! the user creates theme.css
//! recording.has_changed(lookup)    true, once
//! ```

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Descend, Entry, FileKind, Metadata, Replacement, System};
use crate::source::{Error, Fingerprint};

/// What was asked about a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// Only whether a file, a folder or nothing is there.
    Kind,
    /// Its kind, size and time.
    Metadata,
    /// The bytes of the file.
    Contents,
    /// The names in the folder.
    Listing,
    /// Where the symbolic link leads, if it is one.
    LinkTarget,
    /// The path without symbolic links.
    RealPath,
}

/// One question to a [`System`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookup {
    /// A question about a path, at which there need not be anything.
    Path(PathBuf, Access),
    /// The value of an environment variable.
    Variable(String),
    /// The names of all environment variables.
    VariableNames,
}

/// Passes everything on to another system, and notes each [`Lookup`]. Writes and runs of Git are not noted.
pub struct Recording {
    inner: Arc<dyn System>,
    /// Each lookup with the state of what it asked about.
    states: Mutex<BTreeMap<Lookup, Fingerprint>>,
}

impl Recording {
    /// Starts with no lookups.
    pub fn new(inner: Arc<dyn System>) -> Self {
        Self { inner, states: Mutex::default() }
    }

    /// All that has been asked, sorted and each once.
    pub fn lookups(&self) -> Vec<Lookup> {
        self.states().keys().cloned().collect()
    }

    /// Whether a lookup would now get another answer than when it was first made, or last passed to this method.
    pub fn has_changed(&self, lookup: &Lookup) -> bool {
        let now = self.current_state(lookup);
        match self.states().get_mut(lookup) {
            Some(state) => std::mem::replace(state, now) != now,
            None => false,
        }
    }

    fn states(&self) -> MutexGuard<'_, BTreeMap<Lookup, Fingerprint>> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Comes before the real call, so that a change in between is taken for a change.
    fn note(&self, lookup: Lookup) {
        self.states().entry(lookup).or_insert_with_key(|lookup| self.current_state(lookup));
    }

    fn note_path(&self, path: &Path, access: Access) {
        self.note(Lookup::Path(path.to_owned(), access));
    }

    fn current_state(&self, lookup: &Lookup) -> Fingerprint {
        match lookup {
            Lookup::Path(path, Access::Kind) => Fingerprint::of(&self.inner.stamp(path).map(|found| found.kind)),
            // A folder's time changes with the names in it, as a file's does with its bytes.
            Lookup::Path(path, Access::Metadata | Access::Contents | Access::Listing) => {
                Fingerprint::of(&self.inner.stamp(path))
            }
            Lookup::Path(path, Access::LinkTarget) => Fingerprint::of(&self.inner.link_target(path)),
            Lookup::Path(path, Access::RealPath) => {
                Fingerprint::of(&self.inner.canonicalize(path).map_err(|error| error.kind()))
            }
            Lookup::Variable(name) => Fingerprint::of(&self.inner.variable(name)),
            Lookup::VariableNames => Fingerprint::of(&self.inner.variable_names()),
        }
    }
}

impl System for Recording {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.note_path(path, Access::Contents);
        self.inner.read(path)
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        self.note_path(path, Access::Metadata);
        self.inner.metadata(path)
    }

    fn exists(&self, path: &Path) -> bool {
        self.note_path(path, Access::Kind);
        self.inner.exists(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.note_path(path, Access::Kind);
        self.inner.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.note_path(path, Access::Kind);
        self.inner.is_folder(path)
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        self.note_path(path, Access::LinkTarget);
        self.inner.link_target(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.note_path(path, Access::RealPath);
        self.inner.canonicalize(path)
    }

    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error> {
        self.note_path(folder, Access::Listing);
        self.inner.walk(folder, &mut |entry| {
            let descend = visit(entry);
            if entry.kind == FileKind::Folder && descend == Descend::Yes {
                self.note_path(&entry.path, Access::Listing);
            }
            descend
        })
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        self.note(Lookup::Variable(name.to_owned()));
        self.inner.variable(name)
    }

    fn variable_names(&self) -> Vec<OsString> {
        self.note(Lookup::VariableNames);
        self.inner.variable_names()
    }

    fn git(&self, folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
        self.inner.git(folder, arguments)
    }

    fn global_ignore_file(&self) -> Option<PathBuf> {
        self.inner.global_ignore_file()
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.inner.write(path, bytes)
    }

    fn replace_all(&self, replacements: &[Replacement<'_>]) -> Result<(), Error> {
        self.inner.replace_all(replacements)
    }

    fn paths_unlike_disk(&self) -> Vec<PathBuf> {
        self.inner.paths_unlike_disk()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{Memory, absolute};

    fn path(name: &str) -> PathBuf {
        absolute(Path::new(name))
    }

    fn changed(recording: &Recording) -> Vec<Lookup> {
        recording.lookups().into_iter().filter(|lookup| recording.has_changed(lookup)).collect()
    }

    #[test]
    fn notes_each_lookup_once_and_how_it_was_made() {
        let recording = Recording::new(Arc::new(Memory::with_files(&path(""), &[("a.css", "a {}")])));
        assert_eq!(recording.read(&path("a.css")).unwrap(), b"a {}");
        assert!(recording.is_file(&path("a.css")) && recording.exists(&path("a.css")));
        assert!(recording.read(&path("b.css")).is_err());
        assert_eq!(recording.variable("HOME"), None);
        let expected = [
            Lookup::Path(path("a.css"), Access::Kind),
            Lookup::Path(path("a.css"), Access::Contents),
            Lookup::Path(path("b.css"), Access::Contents),
            Lookup::Variable("HOME".to_owned()),
        ];
        assert_eq!(recording.lookups(), expected);
    }

    #[test]
    fn only_what_was_asked_counts_as_a_change_and_only_once() {
        let memory = Arc::new(Memory::with_files(&path(""), &[("probed.css", "old"), ("read.css", "old")]));
        let recording = Recording::new(memory.clone());
        recording.is_file(&path("absent.css"));
        recording.is_file(&path("probed.css"));
        recording.read(&path("read.css")).unwrap();
        recording.variable("MODE");
        assert_eq!(changed(&recording), []);

        for name in ["absent.css", "probed.css", "read.css", "unasked.css"] {
            memory.add_file(&path(name), "new");
        }
        memory.set_variable("MODE", "dark");
        let expected = [
            Lookup::Path(path("absent.css"), Access::Kind),
            Lookup::Path(path("read.css"), Access::Contents),
            Lookup::Variable("MODE".to_owned()),
        ];
        assert_eq!(changed(&recording), expected);
        assert_eq!(changed(&recording), []);
    }

    #[test]
    fn a_walk_depends_on_the_folders_that_it_entered() {
        let memory = Arc::new(Memory::with_files(&path(""), &[("entered/a.css", ""), ("skipped/a.css", "")]));
        let recording = Recording::new(memory.clone());
        recording.walk(&path(""), &mut |entry| if entry.path == path("skipped") { Descend::No } else { Descend::Yes });
        memory.add_file(&path("entered/b.css"), "");
        memory.add_file(&path("skipped/b.css"), "");
        assert_eq!(changed(&recording), [Lookup::Path(path("entered"), Access::Listing)]);
    }
}
