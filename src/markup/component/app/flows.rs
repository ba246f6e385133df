//! Finds where the components are shown that nothing uses as a tag, as with dialogs and tables of overrides.
//!
//! It goes by the names of fields, wherever the objects travel in between:
//!
//! ```jsx
//! openDialog({ component: Help });         // Help is kept under `component`
//! dialogs.map((one) => <one.component />)  // and so may be shown here
//! ```

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::files::AppFiles;
use super::importers::Importers;
use super::model::AppFileId;
use super::ways::Ways;
use crate::markup::component::lowered::ComponentField;

/// A field that more tags show has a name such as `as`, which says too little.
const MOST_TAGS: usize = 4;

/// The components that are kept under one key.
#[derive(Default)]
pub(crate) struct Flow {
    pub sources: Vec<FlowSource>,
    /// How many tags show a field with that key.
    pub tag_count: usize,
    /// The files with those tags.
    files: Vec<AppFileId>,
}

/// A variable at the top of a file that holds a component.
#[derive(PartialEq)]
pub(crate) struct FlowSource {
    pub file: AppFileId,
    pub name: SmolStr,
}

/// By their keys.
pub(super) type Flows = FxHashMap<SmolStr, Flow>;

/// The flows of the components that lie on the `ways`. The files with their tags are added to those.
pub(super) fn find_flows(files: &AppFiles<'_>, importers: &mut Importers<'_>, ways: &mut Ways) -> Flows {
    let mut flows = Flows::default();
    let mut searched = FxHashSet::default();
    loop {
        let mut holders: Vec<_> = ways.files().filter(|&file| !is_story(&files[file].path)).collect();
        holders.sort_unstable();
        let fields: Vec<_> = holders.par_iter().map(|&file| &files[file].lowered().component_fields).collect();
        let mut showing = Vec::new();
        for (&file, fields) in holders.iter().zip(fields) {
            for (index, field) in fields.iter().enumerate() {
                if !ways.has_variable(file, &field.name) || !searched.insert((file, index)) {
                    continue;
                }
                let Some(defined_in) = defining_file(files, file, field) else { continue };
                let tag = format!("<{}", field.name);
                let mut users = importers.users_of(defined_in).iter().chain([&defined_in]);
                if users.any(|&user| has_tag(files[user].text(), &tag)) {
                    continue;
                }
                let flow = flows.entry(field.key.clone()).or_insert_with(|| tags_showing(files, &field.key));
                let source = FlowSource { file, name: field.name.clone() };
                if flow.tag_count <= MOST_TAGS && !flow.sources.contains(&source) {
                    flow.sources.push(source);
                    showing.extend(&flow.files);
                }
            }
        }
        if showing.is_empty() {
            return flows;
        }
        ways.add(files, importers, showing);
    }
}

/// Storybook names each story's component in a field.
fn is_story(path: &Path) -> bool {
    path.file_name().and_then(|name| name.to_str()).is_some_and(|name| name.contains(".stories."))
}

fn has_tag(text: &str, tag: &str) -> bool {
    text.match_indices(tag).any(|(at, _)| !text[at + tag.len()..].starts_with(char::is_alphanumeric))
}

/// The file that a field's variable is imported from, or its own. `None` if that cannot have markup.
fn defining_file(files: &AppFiles<'_>, holder: AppFileId, field: &ComponentField) -> Option<AppFileId> {
    let lowered = files[holder].lowered();
    match lowered.imports.get(&field.name) {
        Some(import) => files.target(holder, import.request).file().filter(|&file| files[file].module.may_hold_markup),
        None if lowered.units.iter().any(|unit| unit.name == field.name) => Some(holder),
        None => None,
    }
}

fn tags_showing(files: &AppFiles<'_>, key: &str) -> Flow {
    let count_in = |file: AppFileId| {
        let module = &files[file].module;
        if !module.may_hold_markup || !files[file].text().contains(key) {
            return 0;
        }
        files[file].lowered().field_tags.iter().filter(|tag| tag.key == key).count()
    };
    let listed: Vec<_> = files.listed().collect();
    let counts: Vec<_> = listed.par_iter().with_min_len(16).map(|&file| count_in(file)).collect();
    let showing = listed.iter().zip(&counts).filter(|(_, count)| **count > 0).map(|(&file, _)| file);
    Flow { sources: Vec::new(), tag_count: counts.iter().sum(), files: showing.collect() }
}
