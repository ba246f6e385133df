//! The stylesheets that every page of a site loads, for a template whose place in it is not known.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::context::LoadContext;
use super::template_links::{guess_linked_sheet, sheets_matching};
use super::templates::project_templates;
use crate::markup::parse_html;
use crate::markup::template::NEXT_ADDRESS;
use crate::project::{File, lock};
use crate::tree::Element;

/// How many layouts are tried for one that links stylesheets.
const MAX_LAYOUTS: usize = 4;

/// The results of [`sheets_of_layout`], until one of the project's files changes.
#[derive(Default)]
struct LayoutSheets(Mutex<FxHashMap<Arc<Path>, Vec<PathBuf>>>);

/// The stylesheets of the layout in which the template at `path` is most likely shown.
pub(super) fn sheets_of_site(context: LoadContext<'_>, path: &Path) -> Vec<PathBuf> {
    let cache = context.project.derived::<LayoutSheets>();
    for layout in project_templates(context).site.likely_layouts(path).into_iter().take(MAX_LAYOUTS) {
        let known = lock(&cache.0).get(&layout).cloned();
        let sheets = known.unwrap_or_else(|| {
            let sheets = sheets_of_layout(context, &layout);
            lock(&cache.0).insert(layout, sheets.clone());
            sheets
        });
        if !sheets.is_empty() {
            return sheets;
        }
    }
    Vec::new()
}

/// The stylesheets that a layout links in all of its branches.
fn sheets_of_layout(context: LoadContext<'_>, layout: &Path) -> Vec<PathBuf> {
    let templates = project_templates(context);
    let mut common: Option<Vec<PathBuf>> = None;
    // What goes wrong in the layout is reported when it is checked itself.
    templates.site.render(&templates.library(context), layout, &mut |rendered| {
        let Ok(document) = parse_html(&File::new(rendered.source).source) else { return };
        let addresses =
            document.elements.iter().filter_map(address_for_screens).flat_map(|url| url.split(NEXT_ADDRESS));
        let sheets: Vec<_> = addresses.flat_map(|url| sheets_at(context, url, layout)).collect();
        common.get_or_insert_with(|| sheets.clone()).retain(|sheet| sheets.contains(sheet));
    });
    common.unwrap_or_default()
}

fn address_for_screens(element: &Element) -> Option<&str> {
    let is_for_screens = element.attribute("media").is_none_or(|media| matches!(media, "all" | "screen"));
    if !element.is("link") || element.attribute("rel") != Some("stylesheet") || !is_for_screens {
        return None;
    }
    element.attribute("href").filter(|url| !url.contains("//"))
}

fn sheets_at(context: LoadContext<'_>, url: &str, layout: &Path) -> Vec<PathBuf> {
    if url.contains('*') {
        sheets_matching(context, url, layout)
    } else {
        guess_linked_sheet(context, url, layout).into_iter().collect()
    }
}
