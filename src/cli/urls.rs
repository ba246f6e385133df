//! The URLs among the arguments of `huelint check`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::arguments::Check;
use super::host::Host;
use crate::browser::{BrowserOptions, parse_url};
use crate::check::{RunningPages, capture_pages};
use crate::project::{Inputs, Workspace};
use crate::source::{Error, is_url};

/// Takes the URLs out of `paths`. `None` if there are none.
pub(super) fn take_urls(paths: &mut Vec<PathBuf>, arguments: &Check) -> Result<Option<BrowserOptions>, Error> {
    let flags = &arguments.browsing;
    let urls = paths.extract_if(.., |path| is_url(path)).map(|path| parse_url(&path.to_string_lossy()));
    let urls = urls.collect::<Result<Vec<_>, _>>()?;
    if urls.is_empty() {
        if flags.wait_for.is_some() || flags.storage_state.is_some() || flags.crawl.is_some() || flags.storybook {
            return Err(Error::new(
                "--wait-for, --storage-state, --crawl and --storybook need a URL, such as http://localhost:3000",
            ));
        }
        return Ok(None);
    }
    if arguments.fix || arguments.diff || arguments.staged {
        return Err(Error::new("--fix, --diff and --staged work on files, and cannot be used with a URL"));
    }
    Ok(Some(BrowserOptions {
        urls,
        program: flags.browser.clone(),
        wait_for: flags.wait_for.clone(),
        storage_state: flags.storage_state.clone(),
        crawl: flags.crawl,
        storybook: flags.storybook,
        timeout: Duration::from_secs(flags.timeout),
    }))
}

/// Captures the pages, and adds the errors of those that fail to the inputs.
pub(super) fn capture(
    options: &BrowserOptions,
    workspace: &mut Workspace,
    inputs: &mut Inputs,
    host: &Host<'_>,
) -> Result<RunningPages, Error> {
    let project = workspace.project_for_urls(Path::new(""), inputs)?;
    let progress = host.progress("Loading pages");
    let tour = capture_pages(options, &project, &workspace.files, &|total| progress.advance(total))?;
    inputs.errors.extend(tour.errors);
    inputs.skipped.urls.extend(tour.skipped.into_iter().map(PathBuf::from));
    Ok(RunningPages { project, pages: tour.captures.into_iter().flatten().collect() })
}
