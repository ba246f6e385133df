//! Which files use a given one, found without parsing any.
//!
//! Each specifier is filed under its last name: `Card` for `../ui/Card.tsx`. To find a file's importers, only the
//! specifiers under the names that could lead to it are resolved.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::addresses::without_query;
use super::files::AppFiles;
use super::model::AppFileId;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::RequestKind;

/// A specifier in a file.
struct Mention<'f> {
    importer: AppFileId,
    specifier: &'f str,
}

/// The users of the files that have been asked about.
#[derive(Default)]
pub(super) struct Users(FxHashMap<AppFileId, Vec<AppFileId>>);

impl Users {
    pub(super) fn add(&mut self, used: AppFileId, user: AppFileId) {
        self.0.entry(used).or_default().push(user);
    }

    pub(super) fn of(&self, file: AppFileId) -> &[AppFileId] {
        self.0.get(&file).map_or(&[], Vec::as_slice)
    }
}

/// A search for the users of some files.
pub(super) struct Importers<'f> {
    files: &'f AppFiles<'f>,
    /// The specifiers that have not been resolved yet, by their last names.
    unresolved: FxHashMap<&'f str, Vec<Mention<'f>>>,
    users: Users,
    /// For each user, the files that it uses without an import.
    unimported: FxHashMap<AppFileId, Vec<AppFileId>>,
}

impl<'f> Importers<'f> {
    /// `users` has the uses that need no import.
    pub(super) fn new(files: &'f AppFiles<'f>, users: Users) -> Self {
        let mut unresolved = FxHashMap::<_, Vec<_>>::default();
        for importer in files.listed() {
            let file = &files[importer];
            // A page's scripts are the entries of its app, and are not used by it as a component is.
            if file.module.kind == FileKind::Html {
                continue;
            }
            for specifier in file.module.specifiers() {
                let specifier = without_query(specifier.at.of(file.text()));
                unresolved.entry(last_name(specifier)).or_default().push(Mention { importer, specifier });
            }
        }
        let mut unimported = FxHashMap::<_, Vec<_>>::default();
        for (&used, users) in &users.0 {
            for &user in users {
                unimported.entry(user).or_default().push(used);
            }
        }
        Self { files, unresolved, users, unimported }
    }

    /// Some files, and all that use one of them, directly or through others.
    pub(super) fn leading_to(&mut self, files: impl Iterator<Item = AppFileId>) -> FxHashSet<AppFileId> {
        let mut found = FxHashSet::default();
        let mut round: Vec<_> = files.filter(|&file| found.insert(file)).collect();
        while !round.is_empty() {
            self.resolve_mentions_of(&round);
            let users = round.iter().flat_map(|&file| self.users.of(file));
            round = users.copied().filter(|&user| found.insert(user)).collect();
        }
        found
    }

    /// False if a specifier cannot lead to any of the files whose users have been asked for.
    pub(super) fn may_lead_to_asked(&self, specifier: &str) -> bool {
        !self.unresolved.contains_key(last_name(without_query(specifier)))
    }

    pub(super) fn used_without_import(&self, user: AppFileId) -> &[AppFileId] {
        self.unimported.get(&user).map_or(&[], Vec::as_slice)
    }

    /// The direct users of a file, as far as they have been resolved.
    pub(super) fn users_of(&self, file: AppFileId) -> &[AppFileId] {
        self.users.of(file)
    }

    /// Each list is sorted, so that it does not depend on the order of the questions.
    pub(super) fn finish(mut self) -> Users {
        for users in self.users.0.values_mut() {
            users.sort_unstable();
            users.dedup();
        }
        self.users
    }

    /// Completes the users of some files.
    pub(super) fn resolve_mentions_of(&mut self, used: &[AppFileId]) {
        let files = self.files;
        let mut mentions = Vec::new();
        for &file in used {
            let path = &files[file].path;
            let package = files.library.package_name(path);
            for name in names_for(path).into_iter().chain(package.as_deref().map(last_name)) {
                mentions.extend(self.unresolved.remove(name).unwrap_or_default());
            }
        }
        let resolve = |mention: &Mention<'_>| files.library.resolve(mention.specifier, &files[mention.importer].path);
        let paths: Vec<_> = mentions.par_iter().with_min_len(16).map(resolve).collect();
        for (mention, path) in mentions.iter().zip(paths) {
            if let Some(used) = path.and_then(|path| files.target_at(path, RequestKind::Code).file()) {
                self.users.add(used, mention.importer);
            }
        }
    }
}

/// The last segment of a specifier or a path, without the signs of an alias and without extensions. Empty for `..`.
fn last_name(specifier: &str) -> &str {
    let segment = specifier.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    segment.trim_start_matches(['@', '$', '~', '#']).split('.').next().unwrap_or_default()
}

/// The last names that a specifier for a file may have.
fn names_for(path: &Path) -> Vec<&str> {
    /// An alias for an entry file is named after a folder around it, such as `ui` for `ui/src/lib/index.ts`.
    const MOST_FOLDERS_ABOVE_ENTRY: usize = 4;
    let mut names = path.iter().rev().filter_map(|part| part.to_str()).map(last_name);
    let own = names.next().unwrap_or_default();
    if !matches!(own, "index" | "main" | "public-api" | "public_api") {
        return vec![own];
    }
    [own, ""].into_iter().chain(names.take(MOST_FOLDERS_ABOVE_ENTRY)).collect()
}
