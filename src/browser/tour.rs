//! Loads all the pages of a run in one browser, several at a time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use serde_json::json;
use url::Url;

use super::connection::{Connection, Failure};
use super::launch::Browser;
use super::links::{crawled_page, story_pages, storybook_file, without_anchor};
use super::options::{BrowserOptions, page_error};
use super::storage_state::StorageState;
use super::tab::{Context, Tab};
use crate::markup::capture::{Capture, CapturedScheme, NodePixels, PixelTarget};
use crate::source::{DeferredSignals, Error, STACK_BYTES, System, public_url};

/// A tab spends much of its time waiting for its page to stay quiet, so more tabs than cores pay.
const TABS_PER_SCHEME: usize = 3;
/// A browser's first start on a machine can be slow, whatever time the user allows a page.
const LEAST_START_TIME: Duration = Duration::from_secs(30);

/// Storybook puts one of these on the body once a story has rendered or failed.
const STORY_SHOWN: &str = "body.sb-show-main, body.sb-show-errordisplay";
const STORY_FAILED_CLASS: &str = "sb-show-errordisplay";

/// Reads the pixels of some texts of the page that is open. `None` if that fails, which also fails the page.
pub(crate) type Measure<'m> = &'m mut dyn FnMut(&[PixelTarget]) -> Option<Vec<NodePixels>>;

/// Makes something of a capture while its page is still open.
type Reader<'r, T> = &'r (dyn Fn(Capture, Measure<'_>) -> Result<T, Error> + Sync);

/// What came of all pages.
pub(crate) struct Tour<T> {
    /// In the order of the pages, the light scheme first.
    pub captures: Vec<T>,
    /// One for each page that could not be captured.
    pub errors: Vec<Error>,
    /// The links that a crawl left out, as they lead to no page of the site.
    pub skipped: Vec<String>,
}

/// One page in one scheme.
struct Visited<T> {
    capture: T,
    /// Where the page ended up, and where it links to. Empty unless the run is a crawl.
    url: String,
    links: Vec<String>,
}

/// Captures the pages. `on_page_done` is called after each load, with the number of loads that are known.
///
/// # Errors
/// If the browser cannot be started, or a Storybook has no index.
pub(crate) fn visit<T: Send>(
    options: &BrowserOptions,
    system: &dyn System,
    read: Reader<'_, T>,
    on_page_done: &(dyn Fn(usize) + Sync),
) -> Result<Tour<T>, Error> {
    let storage = options.storage_state.as_ref().map(|path| StorageState::read(path, system));
    let storage = storage.transpose()?.unwrap_or_default();
    // This is dropped after the browser, so Ctrl-C takes effect only once that is cleaned up.
    let _signals = DeferredSignals::start();
    let browser = Browser::start(options.program.as_deref(), system)?;
    let open_context = |scheme| {
        new_context(&browser.connection, scheme, &storage, options.timeout).map_err(|failure| match failure {
            Failure::BrowserEnded => Error::new(format!("the browser crashed as it started: {}", browser.last_words())),
            other => Error::new(format!("cannot set up the browser: {other}")),
        })
    };
    let contexts = [open_context(CapturedScheme::Light)?, open_context(CapturedScheme::Dark)?];

    let mut lanes = Vec::new();
    for _ in 0..TABS_PER_SCHEME {
        lanes.extend(contexts.iter().map(|context| Lane { context, tab: None }));
    }
    let mut urls = options.urls.clone();
    if options.storybook {
        urls = lanes[0].stories_of(&urls)?;
    }
    Ok(Guide { options, read, on_page_done }.visit_all(urls, &mut lanes))
}

fn new_context<'c>(
    connection: &'c Connection,
    scheme: CapturedScheme,
    storage: &'c StorageState,
    timeout: Duration,
) -> Result<Context<'c>, Failure> {
    let deadline = Instant::now() + timeout.max(LEAST_START_TIME);
    let id = connection.call("Target.createBrowserContext", json!({}), deadline)?["browserContextId"].take();
    connection.call("Browser.setDownloadBehavior", json!({ "behavior": "deny", "browserContextId": id }), deadline)?;
    if !storage.cookies.is_empty() {
        connection.call(
            "Storage.setCookies",
            json!({ "cookies": storage.cookies, "browserContextId": id }),
            deadline,
        )?;
    }
    Ok(Context { connection, id, scheme, storage, timeout })
}

/// The place of one tab, which is opened when it is first needed.
struct Lane<'c> {
    context: &'c Context<'c>,
    tab: Option<Tab<'c>>,
}

impl<'c> Lane<'c> {
    /// A tab in which something has failed may be stuck, so it is not used again.
    fn with_tab<R>(&mut self, work: impl FnOnce(&mut Tab<'c>) -> Result<R, Failure>) -> Result<R, Failure> {
        let mut tab = match self.tab.take() {
            Some(tab) => tab,
            None => Tab::open(self.context)?,
        };
        let result = work(&mut tab)?;
        self.tab = Some(tab);
        Ok(result)
    }

    fn stories_of(&mut self, storybooks: &[Url]) -> Result<Vec<Url>, Error> {
        let mut stories = Vec::new();
        for storybook in storybooks {
            let url = storybook_file(storybook, "index.json");
            let no_index =
                |failure| page_error(&url, format_args!("cannot load the index of Storybook 7 or later: {failure}"));
            let pages = story_pages(storybook, &self.with_tab(|tab| tab.load_json(&url)).map_err(no_index)?);
            if pages.is_empty() {
                return Err(page_error(&url, "this index lists no stories"));
            }
            stories.extend(pages);
        }
        Ok(stories)
    }
}

/// All that stays the same from page to page.
struct Guide<'g, T> {
    options: &'g BrowserOptions,
    read: Reader<'g, T>,
    on_page_done: &'g (dyn Fn(usize) + Sync),
}

impl<T: Send> Guide<'_, T> {
    /// A crawl goes one level of links at a time, so that it takes the same pages on every run.
    fn visit_all(&self, mut queue: Vec<Url>, lanes: &mut [Lane<'_>]) -> Tour<T> {
        let mut tour = Tour { captures: Vec::new(), errors: Vec::new(), skipped: Vec::new() };
        let mut seen = FxHashSet::default();
        queue.retain(|url| seen.insert(without_anchor(url.clone())));
        let most_pages = self.options.crawl.unwrap_or_default().max(queue.len());
        let mut done = 0;
        while done < queue.len().min(most_pages) {
            let level = queue[done..queue.len().min(most_pages)].to_vec();
            let were_named = done == 0;
            done += level.len();
            for (index, outcome) in self.visit_level(&level, lanes, 2 * done) {
                let url = &level[index];
                match outcome {
                    Ok(visited) => {
                        seen.extend(crawled_page(&visited.url, &url.origin()));
                        let linked = visited.links.iter().filter_map(|link| crawled_page(link, &url.origin()));
                        queue.extend(linked.filter(|page| seen.insert(page.clone())));
                        tour.captures.push(visited.capture);
                    }
                    Err(Failure::NoPage | Failure::LeftOrigin(_)) if !were_named => tour.skipped.push(public_url(url)),
                    Err(failure @ (Failure::BrowserEnded | Failure::Interrupted)) => {
                        tour.errors.push(page_error(url, failure));
                        return tour;
                    }
                    Err(failure) => tour.errors.push(page_error(url, failure)),
                }
            }
        }
        // Both schemes mostly fail alike.
        tour.errors.dedup();
        tour.skipped.dedup();
        tour
    }

    /// The outcome of each URL in each scheme, after the URL's index, in order.
    fn visit_level(
        &self,
        urls: &[Url],
        lanes: &mut [Lane<'_>],
        total: usize,
    ) -> Vec<(usize, Result<Visited<T>, Failure>)> {
        let next_of_scheme = [AtomicUsize::new(0), AtomicUsize::new(0)];
        let work = |lane: &mut Lane<'_>| {
            let scheme = lane.context.scheme as usize;
            let mut outcomes = Vec::new();
            loop {
                let index = next_of_scheme[scheme].fetch_add(1, Ordering::Relaxed);
                let Some(url) = urls.get(index) else { return outcomes };
                outcomes.push((index, scheme, lane.with_tab(|tab| self.visit_page(tab, url))));
                (self.on_page_done)(total);
            }
        };
        let mut outcomes: Vec<_> = std::thread::scope(|scope| {
            let spawn = |lane| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(lane));
            let threads: Vec<_> = lanes.iter_mut().take(2 * urls.len()).map(spawn).collect();
            let results = threads.into_iter().map(|thread| thread.expect("a thread can be started").join());
            results.flat_map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
        });
        outcomes.sort_by_key(|&(index, scheme, _)| (index, scheme));
        outcomes.into_iter().map(|(index, _, outcome)| (index, outcome)).collect()
    }

    fn visit_page(&self, tab: &mut Tab<'_>, url: &Url) -> Result<Visited<T>, Failure> {
        let default_selector = if self.options.storybook { Some(STORY_SHOWN) } else { None };
        tab.load(url, self.options.wait_for.as_deref().or(default_selector))?;
        let capture = tab.capture()?;
        if self.options.storybook && shows_story_error(&capture) {
            return Err(Failure::Page("the story does not render; open it in Storybook to see why".to_owned()));
        }
        let links = if self.options.crawl.is_some() { tab.links()? } else { Vec::new() };
        let url = capture.url.clone();

        let mut failure = None;
        let result =
            (self.read)(capture, &mut |targets| tab.measure(targets).map_err(|cause| failure = Some(cause)).ok());
        if let Some(failure) = failure {
            return Err(failure);
        }
        Ok(Visited { capture: result.map_err(|error| Failure::Page(error.to_string()))?, url, links })
    }
}

fn shows_story_error(capture: &Capture) -> bool {
    let mut attributes = capture.nodes.iter().filter(|node| node.name == "body").flat_map(|body| &body.attributes);
    attributes.any(|(name, value)| name == "class" && value.contains(STORY_FAILED_CLASS))
}
