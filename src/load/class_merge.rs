//! Asks the project's `tailwind-merge` about the classes that bear on contrast.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::candidates::files_with_words;
use super::context::LoadContext;
use crate::compile::tailwind::ClassGroups;
use crate::project::{Cached, File, lock};

/// Each starts the names of several groups, such as colors and sizes, which the merge tells apart by guessing.
const PREFIXES: [&str; 6] = ["bg-", "font-", "from-", "text-", "to-", "via-"];
/// The packages that merge classes.
const PACKAGES: [&str; 2] = ["tailwind-merge", "tailwind-variants"];
/// A script with one of these teaches the merge its theme.
const CONFIGURING_NAMES: [&str; 3] = ["createTailwindMerge", "extendTailwindMerge", "twMergeConfig"];

/// What a project's files say about merging, until one of them changes.
#[derive(Default)]
struct MergeUse {
    /// The scripts that import one of the packages. There are none if any of them configures the merge.
    importers: Vec<Arc<File>>,
    /// The classes to ask about.
    classes: BTreeSet<String>,
    /// By the folder of the installed package. It is locked while that runs.
    answers: Mutex<FxHashMap<PathBuf, Option<Arc<ClassGroups>>>>,
}

/// Whether the merge is asked about a class without variants.
pub(super) fn is_asked_about(utility: &str) -> bool {
    PREFIXES.iter().any(|prefix| utility.starts_with(prefix))
}

/// A class without its variants and its `!`.
pub(super) fn bare_utility(class: &str) -> &str {
    // A colon in an arbitrary value, as in `text-[color:red]`, separates nothing.
    let mut depth = 0;
    let is_separator = |character: char| {
        match character {
            ']' | ')' => depth += 1,
            '[' | '(' => depth -= 1,
            _ => {}
        }
        character == ':' && depth == 0
    };
    class.rsplit(is_separator).next().unwrap_or(class).trim_matches('!')
}

fn merge_use(context: LoadContext<'_>) -> MergeUse {
    let mut found = MergeUse::default();
    let mut classes = BTreeSet::new();
    let files = files_with_words(context);
    for file in files.iter().filter(|file| file.source.language.is_component()) {
        let words = file.tailwind_candidates();
        if PACKAGES.iter().any(|name| words.binary_search_by(|word| word.as_str().cmp(name)).is_ok()) {
            if CONFIGURING_NAMES.iter().any(|name| file.source.text().contains(name)) {
                return MergeUse::default();
            }
            found.importers.push(file.clone());
        }
        let utilities = words.iter().filter(|word| word.contains('-')).map(|word| bare_utility(word));
        classes.extend(utilities.filter(|utility| is_asked_about(utility)));
    }
    found.classes = classes.into_iter().map(str::to_owned).collect();
    found
}

/// The groups of the merge that is imported nearest to `path`. `None` if the project configures it, or it did not run.
pub(super) fn class_groups(context: LoadContext<'_>, path: &Path) -> Option<Arc<ClassGroups>> {
    let LoadContext { project, files } = context;
    let usage = project.derived::<Cached<MergeUse>>().get(|| merge_use(context));
    let shared_folders = |file: &&Arc<File>| file.source.path.iter().zip(path).take_while(|(a, b)| a == b).count();
    let importer = &usage.importers.iter().max_by_key(shared_folders)?.source;
    let tools = project.permitted_tools(&importer.path, files)?;
    let package = tools.find_package("tailwind-merge", &importer.path, &*project.system)?;
    let ask = || {
        // The first importer stands for all that share the package, so that the cache has one entry for them.
        let has_package = |file: &&Arc<File>| {
            tools.find_package("tailwind-merge", &file.source.path, &*project.system).as_ref() == Some(&package)
        };
        let first = usage.importers.iter().find(has_package)?;
        let classes: Vec<&str> = usage.classes.iter().map(String::as_str).collect();
        project.ask_tool(&first.source, files, |job| ClassGroups::ask(job, &classes)).map(Arc::new)
    };
    lock(&usage.answers).entry(package.clone()).or_insert_with(ask).clone()
}
