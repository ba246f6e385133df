//! Gets running pages ready for a check: captures them, and has the browser measure what styles leave open.

use std::sync::Arc;

use crate::browser::{self, BrowserOptions, Measure, Tour};
use crate::cascade::{Properties, StyleOptions, Styler, element_rules, style_attributes};
use crate::diagnostic::Doubt;
use crate::judge::{EarlierPages, Judge, Judged, Judgment, MarkupEvidence, PageJudge, Verdicts};
use crate::load::{CaptureReader, ClassUsage, Loader, Page, Situations, add_pixels};
use crate::markup::capture::{Capture, PixelTarget};
use crate::project::{Files, Project};
use crate::source::{Error, Fingerprint, Limit, Place, Source, Span};
use crate::tree::ElementId;

/// The captured documents of a run.
pub(crate) struct RunningPages {
    /// The project whose settings and baseline apply.
    pub project: Arc<Project>,
    pub pages: Vec<Page>,
}

/// Loads pages in a browser. Each capture gives the pages of its document and its frames.
pub(crate) fn capture_pages(
    options: &BrowserOptions,
    project: &Project,
    files: &Files,
    on_page_done: &(dyn Fn(usize) + Sync),
) -> Result<Tour<Vec<Page>>, Error> {
    let reader = CaptureReader::new(project, files);
    let read = |capture: Capture, measure: Measure<'_>| {
        let mut pages = reader.pages(&capture)?;
        let targets = pixel_targets(&mut pages, project, files);
        if !targets.is_empty() {
            add_pixels(&mut pages, &measure(&targets).unwrap_or_default());
        }
        set_situations(&mut pages, Situations::OwnScheme);
        Ok(pages)
    };
    browser::visit(options, &*files.system, &read, on_page_done)
}

/// The texts of one capture whose verdicts need pixels. The pages are then to be judged only as they were captured.
pub(crate) fn pixel_targets(pages: &mut [Page], project: &Project, files: &Files) -> Vec<PixelTarget> {
    set_situations(pages, Situations::AsCaptured);
    let mut targets = Vec::new();
    for page in pages {
        let Some(state) = &page.running else { continue };
        let nodes = elements_needing_pixels(page, project, files).into_iter().filter_map(|id| state.elements[id].node);
        targets.extend(nodes.map(|node| PixelTarget { frame: state.frame.clone(), node }));
    }
    targets
}

fn set_situations(pages: &mut [Page], situations: Situations) {
    for state in pages.iter_mut().filter_map(|page| page.running.as_mut()) {
        state.situations = situations;
    }
}

fn elements_needing_pixels(page: &Page, project: &Project, files: &Files) -> Vec<ElementId> {
    let settings = &project.settings;
    let source = &page.file.source;
    let mut loader = Loader::new(files, project, Properties::OfText);
    loader.add_page(page);
    loader.keep_to([page].into_iter());
    let loaded = loader.finish(None);
    let own_rules =
        element_rules(source, &page.document, &style_attributes(source, &page.document), Properties::OfText);

    let evidence = MarkupEvidence::default();
    let mut collector = PixelNeeds::default();
    let mut styler = Styler::new(&loaded.cascade, StyleOptions { sees_everything: true, ..settings.style_options() });
    let judge = Judge::new(settings, &loaded, &evidence, ClassUsage { project, files });
    PageJudge {
        judge,
        judged: Judged::Text,
        verdicts: &mut collector,
        cancellation: &files.cancellation,
        earlier_pages: EarlierPages::default(),
    }
    .judge_page(&mut styler, page, &own_rules, Fingerprint::of(&source.path));
    collector.0
}

/// Collects the elements whose verdicts need pixels. All else is left to the check that follows.
#[derive(Default)]
struct PixelNeeds(Vec<ElementId>);

impl Verdicts for PixelNeeds {
    fn take(&mut self, _: &Styler<'_>, judgment: Judgment<'_>) {
        if judgment.subject.running.is_some_and(|running| running.rests_on_pixels) {
            self.0.push(judgment.element);
        }
    }

    fn skip(&mut self, _: Place, _: &dyn Fn() -> String, _: Doubt) {}

    fn refuse(&mut self, _: &Arc<Source>, _: (Span, Limit)) {}

    fn exceed_budget(&mut self, _: Limit, _: &[Place]) {}
}
