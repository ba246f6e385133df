//! The stylesheets of running pages, each led back to the user's own file where that can be done.
//!
//! A page says which files it was made from, and it may be anybody's page. So only stylesheets and components in the
//! project are read for it.

use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use oxc_sourcemap::SourceMap;
use rustc_hash::FxHashMap;
use url::Url;

use super::context::LoadContext;
use crate::compile::CompilerOutput;
use crate::markup::capture::{CapturedMap, CapturedSheet};
use crate::project::{File, lock};
use crate::source::{Fingerprint, Language, Source, absolute, percent_decode, public_url};

/// A stylesheet as the browser got it.
#[derive(Clone)]
pub(crate) struct ServedSheet {
    /// What its imports count from.
    pub url: Url,
    /// `None` if the browser could not give its text.
    pub file: Option<Arc<File>>,
}

/// The stylesheets of all captures of a run. Those that several share are parsed once.
#[derive(Default)]
pub(crate) struct ServedSheets(Mutex<FxHashMap<Fingerprint, Arc<OnceLock<Arc<File>>>>>);

impl ServedSheets {
    pub(super) fn get(&self, context: LoadContext<'_>, sheet: &CapturedSheet, page: &Url) -> ServedSheet {
        let own_url = sheet.url.as_deref().and_then(|url| Url::parse(url).ok());
        let url = own_url.clone().unwrap_or_else(|| page.clone());
        let Some(text) = &sheet.text else { return ServedSheet { url, file: None } };
        // Pages share their `<style>` elements too, so the name of one does not say which page it is in.
        let name = match own_url.filter(|url| url.scheme().starts_with("http")) {
            Some(url) => public_url(&url),
            None => public_url(&page.join("/#style").unwrap_or_else(|_| page.clone())),
        };
        let slot = lock(&self.0).entry(Fingerprint::of(&(&name, &sheet.file, text))).or_default().clone();
        let file = slot.get_or_init(|| stylesheet(context, sheet, text, name.into(), &url)).clone();
        ServedSheet { url, file: Some(file) }
    }
}

fn stylesheet(context: LoadContext<'_>, sheet: &CapturedSheet, text: &str, name: PathBuf, url: &Url) -> Arc<File> {
    let served = Source::from_text(name, Language::Css, text.to_owned());
    if let Some(mapped) = sheet.map.as_ref().and_then(|map| with_source_map(context, &served, map, url)) {
        return File::new(mapped);
    }
    let path = sheet.file.clone().unwrap_or_else(|| percent_decode(url.path()));
    let own = project_file(context, &path, Some(text)).filter(|file| file.source.language == Language::Css);
    own.unwrap_or_else(|| File::new(served))
}

/// `None` if the map is damaged, which browsers ignore too.
fn with_source_map(context: LoadContext<'_>, served: &Source, map: &CapturedMap, sheet_url: &Url) -> Option<Source> {
    let parts = SourceMap::from_json_string(&map.text).ok()?.into_parts();
    let base = Url::parse(&map.url).ok().filter(|url| !url.cannot_be_a_base()).unwrap_or_else(|| sheet_url.clone());
    let root = parts.source_root.as_deref().filter(|root| !root.is_empty());
    let root = root.map(|root| format!("{}/", root.trim_end_matches('/'))).unwrap_or_default();

    let mut map_sources = Vec::new();
    for (index, name) in parts.sources.iter().enumerate() {
        let text = parts.source_contents.get(index).and_then(|text| text.as_deref());
        let url = name.as_ref().and_then(|name| base.join(&format!("{root}{name}")).ok());
        map_sources.push(url.and_then(|url| mapped_source(context, &url, text)));
    }
    let inputs: Vec<_> = map_sources.iter().flatten().cloned().collect();
    if inputs.is_empty() {
        return None;
    }
    let mut mappings = parts.tokens.into_vec();
    mappings.sort_by_key(|mapping| (mapping.get_dst_line(), mapping.get_dst_col()));
    let output = CompilerOutput { css: served.text().to_owned(), mappings, map_sources, inputs, utilities: None };
    Some(output.into_source(served))
}

/// A source that a map names: the project's file, or else the text that the map holds.
fn mapped_source(context: LoadContext<'_>, url: &Url, text: Option<&str>) -> Option<Arc<Source>> {
    let path = percent_decode(url.path());
    if let Some(file) = project_file(context, &path, text) {
        return Some(file.source.clone());
    }
    let language = Language::of(Path::new(&path)).unwrap_or(Language::Css);
    Some(Arc::new(Source::from_text(public_url(url).into(), language, text?.to_owned())))
}

/// The stylesheet or component of the project that a page means by a path, which is whole or counts from some folder
/// that is served. If its `text` is known, the file must have that.
pub(super) fn project_file(context: LoadContext<'_>, path: &str, text: Option<&str>) -> Option<Arc<File>> {
    let LoadContext { project, files } = context;
    Language::of(Path::new(path)).filter(|language| language.is_stylesheet() || language.is_component())?;
    let working_folder = absolute(Path::new(""));
    let root = project.outermost_root.as_ref().unwrap_or(&working_folder);
    let read = |path: &Path| {
        if !files.exists(path) || !files.real_path(path).starts_with(files.real_folder(root)) {
            return None;
        }
        files.get_for_search(path).filter(|file| text.is_none_or(|text| file.source.text() == text))
    };
    if let Some(file) = read(&absolute(Path::new(path))) {
        return Some(file);
    }

    let tail: PathBuf = Path::new(path).components().filter(|part| matches!(part, Component::Normal(_))).collect();
    let members = project.members();
    let candidates = members.iter().map(|(path, _)| path).filter(|path| path.ends_with(&tail));
    let mut found = candidates.filter_map(|path| read(path));
    let first = found.next().or_else(|| read(&working_folder.join(&tail)))?;
    // Without the text, only a name that is unique can be trusted.
    if text.is_none() && found.next().is_some() { None } else { Some(first) }
}
