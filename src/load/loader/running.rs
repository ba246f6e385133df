//! The stylesheets of a running page, which are plain CSS and import each other by URL.

use url::Url;

use super::Loader;
use super::document::media_condition;
use crate::cascade::Placement;
use crate::load::page::Page;
use crate::load::running_state::RunningState;
use crate::load::served_sheets::ServedSheet;
use crate::source::{Limit, Place, public_url};

impl Loader<'_> {
    pub(super) fn add_running_page(&mut self, page: &Page, state: &RunningState) {
        let source = &page.file.source;
        self.loaded.push(page.file.clone());
        for (id, element) in page.document.elements.iter().enumerate() {
            let Some(sheet) = state.elements[id].sheet.and_then(|index| state.sheets.get(index)) else { continue };
            let placement = Placement::at(&page.document, id, media_condition(source, element));
            self.add_served(sheet, state, Place::new(source, element.start_tag.unwrap_or_default()), &placement);
        }
    }

    /// `place` is that of the element or the import that brings the sheet.
    fn add_served(&mut self, served: &ServedSheet, state: &RunningState, place: Place, placement: &Placement) {
        let Some(file) = &served.file else { return self.report_unserved(&served.url, place) };
        let source = &file.source;
        // Browsers ignore an import that closes a cycle.
        if self.import_chain.contains(&source.path) {
            return;
        }
        self.import_chain.push(source.path.clone());
        for sheet in file.sheets_with(self.kept) {
            for import in &sheet.imports {
                let Ok(url) = served.url.join(&import.url) else { continue };
                let place = Place::new(source, import.span);
                self.link_count += 1;
                if let Err(limit) = Limit::ImportCount.check(self.link_count) {
                    self.report_limit(limit, &place);
                    break;
                }
                let inner = self.builder.place_import(sheet, import, placement);
                match state.sheets.iter().find(|other| other.url == url) {
                    Some(imported) => self.add_served(imported, state, place, &inner),
                    None => self.report_unserved(&url, place),
                }
            }
            self.add_rules(file, sheet, placement);
        }
        self.import_chain.pop();
    }

    fn report_unserved(&mut self, url: &Url, place: Place) {
        self.report_missing(&public_url(url), "could not be read from the browser", place);
    }
}
