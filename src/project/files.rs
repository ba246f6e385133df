//! The cache of files, with unsaved texts laid over those on disk.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::{File, lock};
use crate::compile::Runner;
use crate::error::Error;
use crate::source::{Source, Stamp};

type Slot = Arc<OnceLock<(Option<Stamp>, Result<Arc<File>, Error>)>>;

/// Paths are absolute. They are keyed as plain strings, which hash much faster.
#[derive(Default)]
pub(crate) struct Files {
    on_disk: Mutex<FxHashMap<OsString, Slot>>,
    overlays: FxHashMap<OsString, Arc<File>>,
    reads: AtomicUsize,
    pub(super) runner: Runner,
}

impl Files {
    pub(crate) fn get(&self, path: &Path) -> Result<Arc<File>, Error> {
        if let Some(file) = self.overlays.get(path.as_os_str()) {
            return Ok(file.clone());
        }
        let slot = {
            let mut on_disk = lock(&self.on_disk);
            let known = on_disk.get(path.as_os_str()).cloned();
            known.unwrap_or_else(|| on_disk.entry(path.into()).or_default().clone())
        };
        let read = || {
            self.reads.fetch_add(1, Ordering::Relaxed);
            (Stamp::of(path), Source::read(path).map(File::new))
        };
        slot.get_or_init(read).1.clone()
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.overlays.contains_key(path.as_os_str()) || path.is_file()
    }

    pub(super) fn overlays(&self) -> impl Iterator<Item = &Arc<File>> {
        self.overlays.values()
    }

    pub(crate) fn reads(&self) -> usize {
        self.reads.load(Ordering::Relaxed)
    }

    pub(super) fn set_overlay(&mut self, path: &Path, file: Option<Arc<File>>) -> Option<Arc<File>> {
        match file {
            Some(file) => self.overlays.insert(path.into(), file),
            None => self.overlays.remove(path.as_os_str()),
        }
    }

    /// Forgets the files that changed on disk, among those that `pick` picks, and returns their paths.
    pub(super) fn forget_changed(&mut self, pick: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let is_stale = |path: &OsString, slot: &mut Slot| {
            pick(path.as_ref()) && slot.get().is_none_or(|(stamp, _)| *stamp != Stamp::of(path.as_ref()))
        };
        lock(&self.on_disk).extract_if(is_stale).map(|(path, _)| path.into()).collect()
    }
}
