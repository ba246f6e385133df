//! From the capture of a running page to the pages to judge: one for its document, and one for each of its frames.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use url::Url;

use super::context::LoadContext;
use super::page::{Page, PageKind};
use super::running_state::{RunningElement, RunningState, Situations};
use super::served_sheets::{ServedSheets, project_file};
use crate::cascade::Media;
use crate::markup::CapturedTree;
use crate::markup::capture::{Capture, CapturedScheme, NodePixels, TagPosition};
use crate::project::{File, Files, Project};
use crate::source::{Error, Place, Unit, public_url};
use crate::syntax::tag_attributes;
use crate::value::Scheme;

/// Makes pages of the captures of one run. Any thread may use it.
pub(crate) struct CaptureReader<'a> {
    context: LoadContext<'a>,
    sheets: ServedSheets,
}

impl<'a> CaptureReader<'a> {
    pub(crate) fn new(project: &'a Project, files: &'a Files) -> Self {
        Self { context: LoadContext { project, files }, sheets: ServedSheets::default() }
    }

    /// # Errors
    /// If the capture is malformed, or its elements are nested too deeply.
    pub(crate) fn pages(&self, capture: &Capture) -> Result<Vec<Page>, Error> {
        let url = Url::parse(&capture.url).map_err(|cause| Error::new(format!("its URL is not valid: {cause}")))?;
        let mut pages = Vec::new();
        self.add_pages(capture, &url, Vec::new(), &mut pages)?;
        Ok(pages)
    }

    fn add_pages(
        &self,
        capture: &Capture,
        outer_url: &Url,
        frame: Vec<usize>,
        pages: &mut Vec<Page>,
    ) -> Result<(), Error> {
        capture.validate()?;
        // A frame that a script has filled has no URL of its own.
        let url = Url::parse(&capture.url).ok().filter(Url::has_host).unwrap_or_else(|| outer_url.clone());
        pages.push(self.page(capture, &url, frame.clone()));
        for (index, inner) in capture.frames.iter().enumerate() {
            self.add_pages(inner, &url, [&frame[..], &[index]].concat(), pages)?;
        }
        Ok(())
    }

    fn page(&self, capture: &Capture, url: &Url, frame: Vec<usize>) -> Page {
        const LONGEST_NAME: usize = 300;
        // A `data:` URL is the whole page.
        let name: String = public_url(url).chars().take(LONGEST_NAME).collect();
        let CapturedTree { source, document, nodes } = CapturedTree::of(capture, name.clone().into());

        let mut is_in_scope: Vec<bool> = Vec::with_capacity(capture.nodes.len());
        for (index, node) in capture.nodes.iter().enumerate() {
            let is_below_scope = node.parent.is_some_and(|parent| is_in_scope[parent]);
            is_in_scope.push(is_below_scope || capture.scope.is_none_or(|scope| scope == index));
        }
        let mut tag_files = FxHashMap::default();
        let mut elements = Vec::with_capacity(nodes.len());
        for index in nodes {
            let Some(index) = index else {
                elements.push(RunningElement::default());
                continue;
            };
            let node = &capture.nodes[index];
            elements.push(RunningElement {
                node: Some(index),
                is_in_scope: is_in_scope[index],
                text: if node.private {
                    String::new()
                } else {
                    node.text.as_deref().unwrap_or_default().trim().to_owned()
                },
                sheet: node.sheet,
                written_tag: node.source.as_ref().and_then(|position| self.tag_at(position, &mut tag_files)),
            });
        }

        let scheme = if capture.scheme == CapturedScheme::Dark { Scheme::Dark } else { Scheme::Light };
        let mut state = RunningState {
            url: name,
            frame,
            media: Media::screen(capture.width as u32, capture.height as u32, scheme),
            situations: Situations::AnyScheme,
            elements,
            sheets: capture.sheets.iter().map(|sheet| self.sheets.get(self.context, sheet, url)).collect(),
            has_unread_frames: capture.unread_frames > 0,
            pixels: FxHashMap::default(),
        };
        state.add_pixels(capture.pixels.iter());
        Page {
            kind: PageKind::Running,
            file: File::new(source),
            document,
            origins: tag_files.into_values().flatten().map(|file| file.source.clone()).collect(),
            components: None,
            running: Some(state),
            notes: Vec::new(),
            is_fragment: false,
            further_sheets: Vec::new(),
            guesses_sheets: false,
        }
    }

    /// The start tag at a position in one of the project's components.
    fn tag_at<'p>(
        &self,
        position: &'p TagPosition,
        files: &mut FxHashMap<&'p str, Option<Arc<File>>>,
    ) -> Option<Place> {
        let file = files.entry(&position.file).or_insert_with(|| project_file(self.context, &position.file, None));
        let source = &file.as_ref()?.source;
        let start = source.offset(position.line.checked_sub(1)?, position.column.checked_sub(1)?, Unit::Utf16);
        if !source.text()[start..].starts_with('<') {
            return Some(Place::at(source, start));
        }
        let (_attributes, end) = tag_attributes(source.text(), start);
        Some(Place::new(source, source.span(start..end)))
    }
}

/// Hands what was measured on the screen to the pages of one capture.
pub(crate) fn add_pixels(pages: &mut [Page], pixels: &[NodePixels]) {
    for state in pages.iter_mut().filter_map(|page| page.running.as_mut()) {
        let frame = state.frame.clone();
        state.add_pixels(pixels.iter().filter(|measured| measured.frame == frame));
    }
}
