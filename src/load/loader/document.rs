//! The stylesheets that a page brings with `<style>` and `<link>`. Source: HTML, "Link type stylesheet".

use std::path::Path;
use std::sync::Arc;

use super::Loader;
use crate::cascade::{Classes, Placement, Query, attribute_span};
use crate::load::page::Page;
use crate::load::page_sheets::named_sheets;
use crate::load::template_links::{guess_linked_sheet, leaves_choice, sheets_matching};
use crate::markup::template::NEXT_ADDRESS;
use crate::project::File;
use crate::source::{HOLE, Link, Place, Source};
use crate::syntax::tokenize;
use crate::tree::{Document, Element};

impl Loader<'_> {
    /// Loads the stylesheets that a page is used with, and then its own.
    pub(crate) fn add_page(&mut self, page: &Page) {
        if let Some(state) = &page.running {
            return self.add_running_page(page, state);
        }
        for path in &page.further_sheets {
            // One that does not exist is reported at its place in the settings.
            if self.context.files.exists(path) {
                self.add_path(path, &page.file.source.path);
            }
        }
        self.add_document(&page.file, Some(&page.document));
    }

    /// Leaves out of the cascade what cannot match on these pages.
    pub(crate) fn keep_to<'p>(&mut self, pages: impl Iterator<Item = &'p Page>) {
        self.present_classes = Some(Classes::of(pages.map(|page| &page.document)));
    }

    /// Loads a page's `<style>` blocks and linked stylesheets, in document order. `document` is `None` if the page
    /// could not be parsed.
    pub(crate) fn add_document(&mut self, file: &Arc<File>, document: Option<&Document>) {
        self.loaded.push(file.clone());
        let Some(document) = document else { return };
        let source = &file.source;
        if let Some(tag) =
            document.elements.iter().find(|element| runs_tailwind(element)).and_then(|script| script.start_tag)
            && !self.add_tailwind_entry(&source.path)
        {
            self.report_no_tailwind_entry(Place::new(source, tag));
        }

        let base = self.base_of(source, document);
        let mut first_title = None;
        for (id, element) in document.elements.iter().enumerate().filter(|(_, element)| brings_stylesheet(element)) {
            // Of the sheets that have a title, only those with the first title apply.
            if let Some(title) = element.attribute("title").filter(|title| !title.is_empty())
                && *first_title.get_or_insert(title) != title
            {
                continue;
            }
            let placement = Placement::at(document, id, media_condition(source, element));
            if element.is("style") {
                self.add_style_element(file, element, &placement);
            } else {
                self.add_link_element(source, element, &base, &placement);
            }
        }
    }

    /// A made-up file in the folder that the page's addresses count from, which a `<base>` may change.
    fn base_of(&self, page: &Source, document: &Document) -> Link {
        let mut bases = document.elements.iter().filter(|element| element.is("base"));
        let url = bases.find_map(|base| base.attribute("href")).unwrap_or_default();
        // With a letter added, both `docs/` and `docs/index.html` name a file in `docs`.
        self.context.project.resolve_link(&format!("{url}x"), folder_of(&page.path))
    }

    fn add_style_element(&mut self, file: &Arc<File>, element: &Element, placement: &Placement) {
        let Some(tag) = element.start_tag else { return };
        // A block in another language is no part. The `unchecked` rule reports it.
        if let Ok(index) = file.parts().binary_search_by_key(&tag.end, |part| part.span.start) {
            self.add_sheet(file, &file.sheets_with(self.kept)[index], placement);
        }
    }

    fn add_link_element(&mut self, page: &Arc<Source>, element: &Element, base: &Link, placement: &Placement) {
        let Some(urls) = element.attribute("href").filter(|url| !url.trim().is_empty()) else { return };
        let Some(span) = attribute_span(page, element, "href") else { return };
        let place = Place::new(page, span);
        let is_swapped_in = onload_mentions(element, "media") || !has_relation(element, "stylesheet");
        let is_joined = urls.contains(NEXT_ADDRESS);
        for url in urls.split(NEXT_ADDRESS).filter(|url| !url.is_empty()) {
            // A bundle may take in a folder that a site has left empty.
            if is_joined && url.contains('*') && sheets_matching(self.context, url, &page.path).is_empty() {
                continue;
            }
            let shown_url = if url.contains(HOLE) { written_address(page, element, &place) } else { url.to_owned() };
            for link in self.targets_of(url, page, base) {
                let loaded_before = self.loaded.len();
                self.follow(link, &shown_url, place.clone(), placement);
                for file in &self.loaded[loaded_before..] {
                    *self.needs_script.entry(file.source.id).or_insert(true) &= is_swapped_in;
                }
            }
        }
    }

    /// What the address in a link leads to. Empty if something else stands in for it, or if nothing can.
    fn targets_of(&mut self, url: &str, page: &Source, base: &Link) -> Vec<Link> {
        let link = match base {
            Link::Local(base) => self.context.project.resolve_link(url, base.parent().unwrap_or(folder_of(&page.path))),
            Link::Remote => Link::Remote,
        };
        if !matches!(&link, Link::Local(path) if !self.context.files.exists(path)) {
            return vec![link];
        }
        // A template's address counts from wherever a server shows the page.
        if page.origin.is_some() {
            let paths = if url.contains('*') {
                sheets_matching(self.context, url, &page.path)
            } else {
                guess_linked_sheet(self.context, url, &page.path).into_iter().collect()
            };
            if !paths.is_empty() {
                return paths.into_iter().map(Link::Local).collect();
            }
        }
        // What a page links and the project lacks is likely what Tailwind would build.
        if self.add_tailwind_entry(&page.path) {
            return Vec::new();
        }
        if leaves_choice(url) {
            // No file is missing, so this is no finding. The verdicts that the sheet could change say so.
            self.lacks_styles |= named_sheets(self.context, &page.path).is_none();
            return Vec::new();
        }
        vec![link]
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Whether an element is the script that runs Tailwind in the browser.
fn runs_tailwind(element: &Element) -> bool {
    element.is("script") && element.attribute("src").is_some_and(|url| url.contains("tailwindcss"))
}

fn has_relation(link: &Element, relation: &str) -> bool {
    link.attribute("rel").unwrap_or_default().split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(relation))
}

/// A sheet that must not block the page is linked for print or as a preload, and swaps itself in once it has loaded:
/// `onload="this.media='all'"`, or `onload="this.rel='stylesheet'"`.
fn onload_mentions(element: &Element, word: &str) -> bool {
    element.attribute("onload").is_some_and(|script| script.contains(word))
}

/// Whether an element is a `<style>` or a `<link>` whose CSS applies without the user choosing it.
fn brings_stylesheet(element: &Element) -> bool {
    let is_css =
        || element.attribute("type").is_none_or(|kind| kind.is_empty() || kind.to_ascii_lowercase().contains("css"));
    if element.is("style") {
        return is_css();
    }
    if !element.is("link") || has_relation(element, "alternate") || element.has("disabled") {
        return false;
    }
    let becomes_stylesheet = has_relation(element, "preload") && onload_mentions(element, "stylesheet");
    (has_relation(element, "stylesheet") || becomes_stylesheet) && is_css()
}

/// The query of an element's `media` attribute, unless a script replaces it.
pub(super) fn media_condition(page: &Source, element: &Element) -> Option<Arc<Query>> {
    if onload_mentions(element, "media") {
        return None;
    }
    let span = attribute_span(page, element, "media")?;
    Some(Arc::new(Query::media(&tokenize(page.text(), span))))
}

/// What a template has in place of an address that only run time knows: the attribute's value, or else the whole tag.
fn written_address(page: &Arc<Source>, link: &Element, href: &Place) -> String {
    if !href.text().is_empty() {
        return href.text().to_owned();
    }
    link.start_tag.map(|tag| Place::new(page, tag).text().to_owned()).unwrap_or_default()
}
