//! Lists what some pages need beside their global stylesheets: their start tags, local stylesheets and source files.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::app::App;
use super::render::RenderedApp;
use crate::markup::fragment::{Element, Fragment, Item, SharedTag, Styles};
use crate::source::{FileId, Fingerprint, Place, Source};

/// All that is in the pages that were added, on any branch. Each list has its entries once, in the order of the pages.
#[derive(Default)]
pub(crate) struct Inventory {
    pub tags: Vec<Arc<SharedTag>>,
    /// The files that the tags, their classes and their texts are written in.
    pub sources: FxHashMap<FileId, Arc<Source>>,
    files_with_sheets: Vec<Arc<Path>>,
    sheets: Vec<Styles>,
    seen_tags: FxHashSet<u32>,
    /// The shapes of fragments, and the fingerprints of files and sheets.
    seen: FxHashSet<Fingerprint>,
}

impl Inventory {
    pub(crate) fn add_element(&mut self, element: &Element) {
        for place in &element.texts {
            self.add_source(place);
        }
        if self.seen_tags.insert(element.tag.id) {
            let tag = &element.tag.written;
            let classes = tag.classes.iter().map(|class| &class.place);
            for place in tag.place.iter().chain(classes).chain(tag.style.iter().map(|declaration| &declaration.place)) {
                self.add_source(place);
            }
            self.tags.push(element.tag.clone());
        }
        self.add_fragment(&element.content);
    }

    fn add_source(&mut self, place: &Place) {
        self.sources.entry(place.span.file).or_insert_with(|| place.source.clone());
    }

    fn add_fragment(&mut self, fragment: &Fragment) {
        if fragment.items().is_empty() || !self.seen.insert(fragment.shape) {
            return;
        }
        for item in fragment.items() {
            match item {
                Item::Element(element) => self.add_element(element),
                Item::LocalSheet(styles) if self.seen.insert(Fingerprint::of(styles)) => {
                    self.sheets.push(Styles::clone(styles))
                }
                Item::LocalSheetsOf(path) if self.seen.insert(Fingerprint::of(&path.as_os_str())) => {
                    self.files_with_sheets.push(path.clone());
                }
                _ => item.parts().for_each(|part| self.add_fragment(part)),
            }
        }
    }

    /// The stylesheets that bundlers load with the components: CSS modules and scoped blocks. They may repeat.
    pub(crate) fn bundled_styles(&self, app: &App<'_>) -> Vec<Styles> {
        let mut styles = app.local_styles(&self.files_with_sheets);
        // A class may come from a module that only a file without markup imports.
        let modules = self.tags.iter().flat_map(|tag| &tag.written.classes).filter_map(|class| class.module.as_ref());
        let mut listed = FxHashSet::default();
        styles.extend(modules.filter(|path| listed.insert(path.as_os_str())).cloned().map(Styles::File));
        styles
    }

    /// The stylesheets that components add as they run.
    pub(crate) fn injected_styles(&self, rendered: &RenderedApp) -> Vec<Styles> {
        let mut styles = self.sheets.clone();
        if rendered.generated_classes.is_empty() {
            return styles;
        }
        // A styled wrapper is defined after the component that it wraps, so its rules come later, and win. Its class
        // comes later in the tag too.
        let mut generated = Vec::new();
        let mut ranks = FxHashMap::default();
        for tag in self.tags.iter().chain(&self.tags) {
            let mut least_rank = 0;
            for class in &tag.written.classes {
                let Some(sheet) = rendered.generated_classes.get(&class.name) else { continue };
                let rank = ranks.entry(sheet.id).or_insert_with(|| {
                    generated.push(sheet);
                    0
                });
                *rank = least_rank.max(*rank);
                least_rank = *rank + 1;
            }
        }
        generated.sort_by_key(|sheet| ranks[&sheet.id]);
        styles.extend(generated.into_iter().map(|sheet| Styles::Generated(sheet.clone(), None)));
        styles
    }
}
