//! The stylesheets that the address in a template's link means. Its start is the server's affair, so its end tells.

use std::path::{Path, PathBuf};

use super::context::LoadContext;
use super::entries::is_partial;
use super::templates::files_in_reach;
use crate::source::{HOLE, Language};

/// How well a stylesheet fits the address in a template's link. The fields are in the order of their weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LinkFit {
    /// How many of the folders that end the address also end the stylesheet's path.
    matching_folders: usize,
    /// How many folders the stylesheet shares with the template.
    shared_folders: usize,
    /// Sass or Less comes before the CSS that was built from it.
    is_preprocessed: bool,
    has_exact_name: bool,
}

/// The stylesheet that a link in the template at `from` means, or its Sass or Less source. `None` also if the unknown
/// parts of the address leave a choice.
pub(super) fn guess_linked_sheet(context: LoadContext<'_>, url: &str, from: &Path) -> Option<PathBuf> {
    let path = without_root(url).split(['?', '#']).next()?;
    let mut segments = path.rsplit('/').filter(|segment| !segment.is_empty());
    let name = segments.next().filter(|name| name.contains(char::is_alphanumeric))?;
    let folders_upwards: Vec<_> = segments.collect();

    let reachable = files_in_reach(context);
    let namesakes = reachable.iter().filter(|(path, language)| {
        language.is_stylesheet()
            && path.file_name().is_some_and(|own| fits(base_name(&own.to_string_lossy()), base_name(name), HOLE))
    });
    let fit = |(path, language): &&(PathBuf, Language)| {
        let own_folders_upwards = path.iter().rev().skip(1);
        LinkFit {
            matching_folders: own_folders_upwards
                .zip(&folders_upwards)
                .take_while(|(own, wanted)| fits(&own.to_string_lossy(), wanted, HOLE))
                .count(),
            shared_folders: shared_folders(path, from),
            is_preprocessed: language.is_preprocessed(),
            has_exact_name: path.ends_with(name),
        }
    };
    let best = namesakes.clone().max_by_key(fit)?;
    if path.contains(HOLE) {
        // With an unknown folder, the known one before it must fit too.
        let needed = folders_upwards.iter().position(|folder| folder.contains(HOLE)).map_or(0, |unknown| unknown + 2);
        let matching_folders = fit(&best).matching_folders;
        let identity =
            |path: &Path| path.with_file_name(base_name(&path.file_name().unwrap_or_default().to_string_lossy()));
        let mut rivals = namesakes.filter(|other| fit(other).matching_folders == matching_folders);
        if matching_folders < needed.min(folders_upwards.len())
            || rivals.any(|(other, _)| identity(other) != identity(&best.0))
        {
            return None;
        }
    }
    Some(best.0.clone())
}

/// The stylesheets whose paths end as a pattern with `*` or `**` says, sorted. Of the folders in which the pattern
/// finds some, the one nearest to the template at `from` counts.
pub(super) fn sheets_matching(context: LoadContext<'_>, pattern: &str, from: &Path) -> Vec<PathBuf> {
    let pattern = without_root(pattern);
    let (folder, rest) = pattern.split_at(pattern.find('*').and_then(|star| pattern[..star].rfind('/')).unwrap_or(0));
    let rest = rest.trim_start_matches('/');
    let name = rest.rsplit('/').next().unwrap_or(rest);

    let reachable = files_in_reach(context);
    let root_of = |path: &Path| {
        let root = path.ancestors().skip(1).find(|ancestor| ancestor.ends_with(folder))?;
        let is_deep_enough =
            rest.contains("**") || path.strip_prefix(root).ok()?.iter().count() == rest.split('/').count();
        (is_deep_enough && fits(&path.file_name()?.to_string_lossy(), name, '*')).then(|| root.to_owned())
    };
    let sheets = || reachable.iter().filter(|(_, language)| language.is_stylesheet()).map(|(path, _)| path);
    let Some(root) = sheets().filter_map(|path| root_of(path)).max_by_key(|root| shared_folders(root, from)) else {
        // Rails builds its CSS from Sass into a folder that is not under version control.
        if !rest.contains("**") {
            return Vec::new();
        }
        let Some(stem) = pattern.strip_suffix(".css") else { return Vec::new() };
        let mut sources = sheets_matching(context, &format!("{stem}.scss"), from);
        sources.retain(|path| !is_partial(path));
        return sources;
    };
    sheets().filter(|path| root_of(path).as_ref() == Some(&root)).cloned().collect()
}

/// Whether more than the root of an address is unknown, so that run time chooses the file.
pub(super) fn leaves_choice(url: &str) -> bool {
    url.starts_with(HOLE) && without_root(url).contains(HOLE)
}

fn without_root(url: &str) -> &str {
    url.strip_prefix(HOLE).and_then(|rest| rest.strip_prefix('/')).unwrap_or(url)
}

fn shared_folders(path: &Path, other: &Path) -> usize {
    path.iter().zip(other).take_while(|(own, other)| own == other).count()
}

/// Whether a name fits a pattern, in which each `wildcard` stands for any text.
fn fits(name: &str, pattern: &str, wildcard: char) -> bool {
    let Some((start, after_start)) = pattern.split_once(wildcard) else { return name == pattern };
    let (middle, end) = after_start.rsplit_once(wildcard).unwrap_or(("", after_start));
    let Some(between) = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end)) else { return false };
    middle.split(wildcard).try_fold(between, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}

/// `app` for `app.scss`, `app.min.css` and `app`.
fn base_name(name: &str) -> &str {
    let stem = match name.rsplit_once('.') {
        Some((stem, extension)) if Language::from_name(extension).is_some() => stem,
        _ => name,
    };
    stem.trim_end_matches(".min")
}
