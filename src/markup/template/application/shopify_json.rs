//! Where the JSON files of a Shopify theme put its sections.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::markup::template::file::TemplateFiles;
use crate::source::Source;

/// The layout of a template that names none.
pub(in crate::markup::template) const USUAL_LAYOUT: &str = "theme";

/// The JSON of a template or a group, which may follow a comment.
fn parse(source: &Source) -> Option<Value> {
    let text = source.text().trim_start();
    let json = if text.starts_with("/*") { text.split_once("*/")?.1 } else { text };
    serde_json::from_str(json).ok()
}

fn sections_in(json: &Value) -> Vec<String> {
    let order = json["order"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let shown = order.map(|id| &json["sections"][id]).filter(|section| section["disabled"] != true);
    shown.filter_map(|section| Some(section["type"].as_str()?.to_owned())).collect()
}

/// The names of the sections that `{% sections %}` shows in a layout. `group` is the name of their file.
pub(in crate::markup::template) fn sections_of_group(
    files: &dyn TemplateFiles,
    layout: &Path,
    group: &str,
) -> Option<Vec<String>> {
    let path = layout.parent()?.with_file_name("sections").join(Path::new(group).file_name()?);
    let source = files.other_source(&path)?;
    Some(sections_in(&parse(&source)?).iter().map(|name| format!("sections/{name}")).collect())
}

/// The layout of each section that a template of the theme shows. Of several, the usual one is kept.
pub(in crate::markup::template) fn layouts_of_sections(
    files: &dyn TemplateFiles,
    theme: &Path,
) -> FxHashMap<String, String> {
    let is_json = |path: &Path| path.extension().is_some_and(|extension| extension == "json");
    let mut layouts = FxHashMap::default();
    for source in files.sources_below(Some(&theme.join("templates")), &is_json) {
        let Some(json) = parse(&source).filter(|json| json["layout"] != false) else { continue };
        let layout = json["layout"].as_str().unwrap_or(USUAL_LAYOUT);
        for section in sections_in(&json) {
            if layout == USUAL_LAYOUT || !layouts.contains_key(&section) {
                layouts.insert(section, layout.to_owned());
            }
        }
    }
    layouts
}
