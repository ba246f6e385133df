//! The groups into which the project's `tailwind-merge` sorts classes. It goes by their names, and knows no theme.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::json;

use crate::compile::job::Job;
use crate::compile::runner::run_tool;

/// What `tailwind-merge` says about some classes, which have no variants.
#[derive(Deserialize)]
pub(crate) struct ClassGroups {
    /// `None` for a class that it leaves alone.
    groups: FxHashMap<String, Option<String>>,
    /// For a group, the other groups that it removes.
    conflicts: FxHashMap<String, Vec<String>>,
}

impl ClassGroups {
    /// Asks the package that the job's source imports. `None` if it is not installed, or cannot or may not be run.
    pub(crate) fn ask(job: Job<'_>, classes: &[&str]) -> Option<Self> {
        job.tools?.find_package("tailwind-merge", &job.source.path, job.system)?;
        run_tool(job, "tailwind-merge", json!({ "classes": classes })).ok()?.into_data()
    }

    /// Whether a `later` class removes an `earlier` one. `None` unless both were asked about.
    pub(crate) fn removes(&self, earlier: &str, later: &str) -> Option<bool> {
        let (Some(earlier), Some(later)) = (self.groups.get(earlier)?, self.groups.get(later)?) else {
            return Some(false);
        };
        Some(earlier == later || self.conflicts.get(later).is_some_and(|others| others.contains(earlier)))
    }
}
