//! The cache of files, with unsaved texts laid over those on disk.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

use super::{File, lock};
use crate::compile::{Runner, SassWorkers};
use crate::source::{Cancellation, Error, Lookup, Metadata, Recording, Source, System};

/// The outcome of reading a file, and what the file was like just before.
struct ReadOutcome {
    stamp: Option<Metadata>,
    file: Result<Arc<File>, Error>,
}

/// Every file that has been read, and the compilers that work on them.
///
/// Paths are absolute. They are keyed as plain strings, which hash much faster.
pub(crate) struct Files {
    pub system: Arc<dyn System>,
    /// Each file has a slot of its own, so that no thread holds the lock while it reads.
    on_disk: Mutex<FxHashMap<OsString, Arc<OnceLock<ReadOutcome>>>>,
    /// What results depend on beside the texts in `on_disk`. See [`Self::watched`].
    watched: Recording,
    /// The texts that stand in for files: an editor's unsaved ones, standard input, or a fix on trial.
    overlays: FxHashMap<OsString, Arc<File>>,
    /// For each stylesheet of a page that is not in UTF-8, that page's encoding.
    page_encodings: Mutex<FxHashMap<OsString, &'static Encoding>>,
    real_folders: Mutex<FxHashMap<OsString, PathBuf>>,
    reads: AtomicUsize,
    /// Of the check that is running. Only an editor ever cancels one.
    pub(crate) cancellation: Cancellation,
    pub(crate) runner: Runner,
    pub(crate) sass: SassWorkers,
}

impl Files {
    pub(crate) fn new(system: Arc<dyn System>) -> Self {
        Self {
            watched: Recording::new(system.clone()),
            system,
            on_disk: Mutex::default(),
            overlays: FxHashMap::default(),
            page_encodings: Mutex::default(),
            real_folders: Mutex::default(),
            reads: AtomicUsize::new(0),
            cancellation: Cancellation::default(),
            runner: Runner::default(),
            sass: SassWorkers::default(),
        }
    }

    /// The file at a path. A file that is being checked must report the error if it needs this one.
    pub(crate) fn get(&self, path: &Path) -> Result<Arc<File>, Error> {
        if let Some(file) = self.overlays.get(path.as_os_str()) {
            return Ok(file.clone());
        }
        let slot = {
            let mut on_disk = lock(&self.on_disk);
            match on_disk.get(path.as_os_str()) {
                Some(known) => known.clone(),
                None => on_disk.entry(path.into()).or_default().clone(),
            }
        };
        let read = || {
            self.reads.fetch_add(1, Ordering::Relaxed);
            let page_encoding = lock(&self.page_encodings).get(path.as_os_str()).copied();
            let metadata = self.system.metadata(path);
            let stamp = metadata.as_ref().ok().copied();
            ReadOutcome { stamp, file: Source::read(&*self.system, path, metadata, page_encoding).map(File::new) }
        };
        slot.get_or_init(read).file.clone()
    }

    /// The file at a path, for a search of the project that can do without it. `None` if it is absent or cannot be
    /// read; that is reported where the file is checked, or where a checked file loads it.
    pub(crate) fn get_for_search(&self, path: &Path) -> Option<Arc<File>> {
        self.get(path).ok()
    }

    /// The system for looking at what is not read as a text: a color profile, or a file that is absent.
    /// [`Self::forget_changed`] then reports a change to it, as it does for the files in the cache.
    pub(crate) fn watched(&self) -> &dyn System {
        &self.watched
    }

    /// Whether a regular file, or an unsaved text, is at the path.
    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.overlays.contains_key(path.as_os_str()) || self.system.is_file(path)
    }

    /// Whether a folder exists, or an unsaved text lies in it.
    pub(super) fn may_have_files_in(&self, folder: &Path) -> bool {
        self.system.is_folder(folder) || self.overlays.keys().any(|path| Path::new(path).parent() == Some(folder))
    }

    /// The path without symbolic links, in the disk's letter case. What does not exist of it stays as it is.
    pub(crate) fn real_path(&self, path: &Path) -> PathBuf {
        // Linux tells case apart, so there only a link changes a file's own name.
        let may_be_renamed = !cfg!(target_os = "linux") || self.system.link_target(path).is_some();
        if may_be_renamed && let Ok(real) = self.system.canonicalize(path) {
            return real;
        }
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => self.real_folder(folder).join(name),
            _ => path.to_owned(),
        }
    }

    /// The real path of a folder. It is remembered, as many files share one.
    pub(crate) fn real_folder(&self, folder: &Path) -> PathBuf {
        if let Some(known) = lock(&self.real_folders).get(folder.as_os_str()) {
            return known.clone();
        }
        let real = self.real_path(folder);
        lock(&self.real_folders).insert(folder.into(), real.clone());
        real
    }

    /// Sets the encoding that a stylesheet has if it declares none. Returns false if it had been given one before.
    pub(crate) fn set_page_encoding(&self, path: &Path, encoding: &'static Encoding) -> bool {
        let mut encodings = lock(&self.page_encodings);
        if encodings.contains_key(path.as_os_str()) {
            return false;
        }
        encodings.insert(path.into(), encoding);
        lock(&self.on_disk).remove(path.as_os_str());
        true
    }

    /// The texts that stand in for files on disk, in no order.
    pub(crate) fn overlays(&self) -> impl Iterator<Item = &Arc<File>> {
        self.overlays.values()
    }

    /// How many times a file has been read from disk.
    pub(crate) fn reads(&self) -> usize {
        self.reads.load(Ordering::Relaxed)
    }

    /// Lays a text over a file, or with `None` takes it off. Returns what lay there before.
    pub(crate) fn set_overlay(&mut self, path: &Path, file: Option<Arc<File>>) -> Option<Arc<File>> {
        match file {
            Some(file) => self.overlays.insert(path.into(), file),
            None => self.overlays.remove(path.as_os_str()),
        }
    }

    /// Forgets the files that changed on disk, among those that `pick` picks, and returns their paths.
    pub(crate) fn forget_changed(&mut self, pick: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let mut on_disk = lock(&self.on_disk);
        let stale = on_disk.extract_if(|path, slot| {
            let path = Path::new(path);
            pick(path) && slot.get().is_none_or(|outcome| outcome.stamp != self.system.stamp(path))
        });
        let mut changed: Vec<PathBuf> = stale.map(|(path, _)| path.into()).collect();
        for lookup in self.watched.lookups() {
            if let Lookup::Path(path, _) = &lookup
                && pick(path)
                && self.watched.has_changed(&lookup)
            {
                changed.push(path.clone());
            }
        }
        if !changed.is_empty() {
            // A page may have changed its encoding.
            for (path, _) in lock(&self.page_encodings).drain() {
                on_disk.remove(&path);
            }
            self.runner.forget_breakdowns();
        }
        lock(&self.real_folders).clear();
        changed
    }
}
