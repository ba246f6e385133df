//! Cuts an app down to a few uses of the wanted files.
//!
//! A button that all of an application uses takes as long to check as the application. An editor first shows what a
//! few of its uses give, and checks the rest once the typing pauses.

use std::collections::VecDeque;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::linked::App;
use super::model::AppFileId;

/// How many callers are sampled beside the preferred files.
const SAMPLED_CALLERS: usize = 4;

impl App<'_> {
    /// Keeps only the ways from the top to the `preferred` files and to a few callers, and on to the wanted files.
    pub(crate) fn keep_to_sample(&mut self, preferred: &[PathBuf]) {
        let (callers, next_down) = self.callers_by_distance();
        let mut sample: Vec<_> = preferred.iter().filter_map(|path| self.files.id_of(path)).collect();
        sample.extend(callers.into_iter().filter(|&caller| self.has_tag_of_wanted(caller)).take(SAMPLED_CALLERS));
        sample.extend(&self.wanted);

        let mut kept = FxHashSet::default();
        for file in sample {
            kept.extend(std::iter::successors(Some(file), |file| next_down.get(file).copied()));
            kept.extend(self.way_to_top(file));
        }
        self.relevant = kept;
        self.is_sample = true;
    }

    /// All files that lead to a wanted one, the nearest first, and for each the next file on its way there.
    fn callers_by_distance(&self) -> (Vec<AppFileId>, FxHashMap<AppFileId, AppFileId>) {
        let mut callers = Vec::new();
        let mut next_down = FxHashMap::default();
        let mut pending: VecDeque<_> = self.wanted.iter().copied().collect();
        while let Some(file) = pending.pop_front() {
            for &user in self.users.of(file) {
                if !self.wanted.contains(&user) && !next_down.contains_key(&user) {
                    next_down.insert(user, file);
                    callers.push(user);
                    pending.push_back(user);
                }
            }
        }
        (callers, next_down)
    }

    /// Most importers of a barrel use others of its components.
    fn has_tag_of_wanted(&self, caller: AppFileId) -> bool {
        let text = self.files[caller].text();
        self.wanted.iter().any(|&file| {
            let stem = super::survey::stem(&self.files[file].path);
            let mut names = self.files[file].lowered().exports.keys().map(|name| name.as_str()).chain([stem]);
            names.any(|name| text.contains(&format!("<{name}")))
        })
    }

    /// A file, a user of that, a user of that one, and so on.
    fn way_to_top(&self, start: AppFileId) -> Vec<AppFileId> {
        let mut way = vec![start];
        while let Some(&user) = self.users.of(way[way.len() - 1]).iter().find(|user| !way.contains(user)) {
            way.push(user);
        }
        way
    }
}
