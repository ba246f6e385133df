//! The stylesheets that a page brings with `<style>` and `<link>`.

use std::sync::Arc;

use super::Loader;
use crate::cascade::{Classes, Placement, Query, attribute_span};
use crate::compile::Trouble;
use crate::load::pages::find_linked;
use crate::load::{Page, trouble_finding};
use crate::project::File;
use crate::source::{HOLE, Link, Place};
use crate::syntax::tokenize;
use crate::tree::{Document, Element};

impl Loader<'_> {
    /// Loads the stylesheets that a page is used with, and then its own.
    pub(crate) fn add_page(&mut self, page: &Page) {
        // One that does not exist is reported at its place in the settings.
        for path in page.further_sheets.iter().filter(|path| self.files.exists(path)) {
            self.add_path(path, &page.file.source.path);
        }
        self.add_document(&page.file, Some(&page.document));
    }

    /// Leaves out of the cascade what cannot match on these pages.
    pub(crate) fn keep_to<'p>(&mut self, pages: impl Iterator<Item = &'p Page>) {
        self.present = Some(Classes::of(pages.map(|page| &page.document)));
    }

    /// Loads a page's `<style>` blocks and linked stylesheets, in document order.
    pub(crate) fn add_document(&mut self, file: &Arc<File>, document: Option<&Document>) {
        self.loaded.push(file.clone());
        let source = &file.source;
        let elements = document.map_or(&[][..], |document| &document.elements);
        let folder = source.path.parent().unwrap_or(&source.path);
        let base = elements.iter().filter(|element| element.is("base")).find_map(|base| base.attribute("href"));
        // Only the folder of the base URL counts, so a made-up last segment stands in for any file name.
        let base = self.project.resolve_link(&format!("{}x", base.unwrap_or_default()), folder);
        let runs_tailwind = |script: &&Element| {
            script.is("script") && script.attribute("src").is_some_and(|url| url.contains("tailwindcss"))
        };
        if let Some(tag) = elements.iter().find(runs_tailwind).and_then(|script| script.start_tag)
            && !self.add_tailwind_for(&source.path)
        {
            self.diagnostics.push(trouble_finding(&Trouble::NoTailwindEntry, Place::new(source, tag)));
            self.lacks_utilities = true;
        }
        let mut preferred = None;
        let Some(document) = document else { return };
        for (id, element) in
            elements.iter().enumerate().filter(|(_, element)| element.is("style") || element.is("link"))
        {
            let is = |relation: &str| {
                let mut relations = element.attribute("rel").unwrap_or_default().split_ascii_whitespace();
                relations.any(|word| word.eq_ignore_ascii_case(relation))
            };
            // A sheet that must not block the page is linked for print or as a preload, and swaps itself in.
            let swaps = |attribute: &str| element.attribute("onload").is_some_and(|script| script.contains(attribute));
            let is_css = element
                .attribute("type")
                .is_none_or(|kind| kind.is_empty() || kind.to_ascii_lowercase().contains("css"));
            let is_linked = (is("stylesheet") || is("preload") && swaps("stylesheet"))
                && !is("alternate")
                && !element.has("disabled");
            let is_sheet = is_css && (element.is("style") || is_linked);
            // Of the sheets that have a title, only those with the first title apply.
            let title = element.attribute("title").filter(|title| !title.is_empty());
            if !is_sheet || title.is_some_and(|title| *preferred.get_or_insert(title) != title) {
                continue;
            }
            let media = attribute_span(source, element, "media")
                .filter(|_| !swaps("media"))
                .map(|span| Arc::new(Query::media(&tokenize(source.text(), span))));
            let placement = Placement::at(document, id, media);
            let content_start = element.start_tag.map(|tag| tag.end).filter(|_| element.is("style"));
            if let Some(at) =
                content_start.and_then(|start| file.parts().binary_search_by_key(&start, |part| part.span.start).ok())
            {
                self.add_sheet(file, &file.sheets_with(self.kept)[at], &placement);
            }
            let url = element.attribute("href").filter(|url| element.is("link") && !url.trim().is_empty());
            if let Some((url, span)) = url.zip(attribute_span(source, element, "href")) {
                let link = match &base {
                    Link::Local(base) => self.project.resolve_link(url, base.parent().unwrap_or(folder)),
                    Link::Remote => Link::Remote,
                };
                // A template's address counts from wherever a server shows the page.
                let is_lost = matches!(&link, Link::Local(path) if !self.files.exists(path));
                let found = (is_lost && source.origin.is_some())
                    .then(|| find_linked(&self.project, url, &source.path, self.files));
                let place = Place::new(source, span);
                let tag = || element.start_tag.map(|tag| Place::new(source, tag).text().to_owned());
                let written = if url.contains(HOLE) {
                    Some(place.text().to_owned()).filter(|text| !text.is_empty()).or_else(tag).unwrap_or_default()
                } else {
                    url.to_owned()
                };
                let found = found.flatten();
                // What a page links and the project lacks is likely what Tailwind would build.
                if !(is_lost && found.is_none() && self.add_tailwind_for(&source.path)) {
                    let before = self.loaded.len();
                    self.follow(found.map_or(link, Link::Local), &written, place, &placement);
                    for file in &self.loaded[before..] {
                        *self.needs_script.entry(file.source.id).or_insert(true) &= swaps("media") || !is("stylesheet");
                    }
                }
            }
        }
    }
}
