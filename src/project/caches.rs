//! Lets the modules above keep what they work out about a project, without the project knowing their types.

use std::any::{Any, TypeId};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

/// At most one value of each type, made when it is first asked for.
#[derive(Default)]
pub(super) struct Caches(Mutex<FxHashMap<TypeId, Arc<dyn Any + Send + Sync>>>);

impl Caches {
    pub(super) fn get<T: Any + Default + Send + Sync>(&self) -> Arc<T> {
        let value = lock(&self.0).entry(TypeId::of::<T>()).or_insert_with(|| Arc::new(T::default())).clone();
        value.downcast().expect("each value is stored under its own type")
    }

    pub(super) fn clear(&self) {
        lock(&self.0).clear();
    }
}

/// A value that is worked out when it is first needed.
pub(crate) struct Cached<T>(OnceLock<Arc<T>>);

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Cached<T> {
    /// The value, which two threads may both compute. No thread waits for another,
    /// as `compute` may itself hand work to that one.
    pub(crate) fn get(&self, compute: impl FnOnce() -> T) -> Arc<T> {
        if let Some(known) = self.0.get() {
            return known.clone();
        }
        let value = Arc::new(compute());
        self.0.get_or_init(|| value).clone()
    }
}

/// Locks a cache even after a panic. The caches hold nothing that a panic could leave half-written.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
