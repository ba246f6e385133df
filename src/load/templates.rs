//! A project's templates as one site, and the files that they include or link by name.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::context::LoadContext;
use crate::markup::template::{Library, Site, Template};
use crate::project::{Cached, File, Files, lock};
use crate::source::{Error, HOLE, Language, Source};

/// The pages and templates of a project.
pub(crate) struct Templates {
    paths: Vec<Arc<Path>>,
    /// Which of them extend or include which.
    pub site: Site,
}

pub(super) fn project_templates(context: LoadContext<'_>) -> Arc<Templates> {
    context.project.derived::<Cached<Templates>>().get(|| {
        let reachable = files_in_reach(context);
        let pages = reachable.iter().filter(|(_, language)| language.is_page());
        let paths: Vec<Arc<Path>> = pages.map(|(path, _)| path.as_path().into()).collect();
        // This only searches. A file that cannot be read is reported by each rendering that needs it.
        let site = Site::new(&TemplateFiles::new(&paths, context.files));
        Templates { paths, site }
    })
}

impl Templates {
    /// The files for one template to be rendered with.
    pub(super) fn library<'a>(&'a self, files: &'a Files) -> TemplateFiles<'a> {
        TemplateFiles::new(&self.paths, files)
    }
}

/// Gives the renderer its files, and keeps the errors, which the renderer has no way to pass on.
pub(super) struct TemplateFiles<'a> {
    paths: &'a [Arc<Path>],
    files: &'a Files,
    errors: Mutex<Vec<Error>>,
}

impl<'a> TemplateFiles<'a> {
    fn new(paths: &'a [Arc<Path>], files: &'a Files) -> Self {
        Self { paths, files, errors: Mutex::default() }
    }

    fn read(&self, path: &Path) -> Option<Arc<File>> {
        match self.files.get(path) {
            Ok(file) => Some(file),
            Err(error) => {
                lock(&self.errors).push(error);
                None
            }
        }
    }

    /// Why some of the files that were asked for could not be read.
    pub(super) fn into_errors(self) -> Vec<Error> {
        self.errors.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Library for TemplateFiles<'_> {
    fn files(&self) -> &[Arc<Path>] {
        self.paths
    }

    fn source(&self, path: &Path) -> Option<Arc<Source>> {
        Some(self.read(path)?.source.clone())
    }

    fn template(&self, path: &Path) -> Option<Arc<Template>> {
        self.read(path)?.template().cloned()
    }
}

/// The result of [`files_in_reach`], until one of the project's files changes.
#[derive(Default)]
struct FilesInReach(Cached<Vec<(PathBuf, Language)>>);

/// What a template may include or link: the project's members, and without a root also the files around the template.
fn files_in_reach(context: LoadContext<'_>) -> Arc<Vec<(PathBuf, Language)>> {
    let LoadContext { project, files } = context;
    project.derived::<FilesInReach>().0.get(|| {
        let named = project.named_files();
        let is_template = |path: &&PathBuf| files.get_for_search(path).is_some_and(|file| file.template().is_some());
        let mut folders: Vec<_> = named.iter().filter(is_template).filter_map(|path| path.parent()).collect();
        folders.sort();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));

        let mut all = project.members().to_vec();
        for folder in folders {
            all.extend_from_slice(&project.discover(folder).files);
        }
        all.sort_by(|(first, _), (second, _)| first.cmp(second));
        all.dedup();
        all
    })
}

/// How well a stylesheet fits the address in a template's link. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LinkFit {
    /// How many of the folders that end the address also end the stylesheet's path.
    matching_folders: usize,
    /// How many folders the stylesheet shares with the template.
    shared_folders: usize,
    /// Sass or Less comes before the CSS that was built from it.
    is_preprocessed: bool,
    has_exact_name: bool,
}

/// The stylesheet that a link in the template at `from` means, by the end of its address, as the start is the
/// server's affair. That may be its Sass or Less source.
pub(super) fn guess_linked_sheet(context: LoadContext<'_>, url: &str, from: &Path) -> Option<PathBuf> {
    let known_end = url.rsplit(HOLE).next()?.split(['?', '#']).next()?;
    let mut segments = known_end.rsplit('/').filter(|segment| !segment.is_empty());
    let name = segments.next()?;
    let folders_upwards: Vec<_> = segments.collect();

    let reachable = files_in_reach(context);
    let namesakes = reachable.iter().filter(|(path, language)| {
        language.is_stylesheet()
            && path.file_name().is_some_and(|own| base_name(&own.to_string_lossy()) == base_name(name))
    });
    let fit = |(path, language): &&(PathBuf, Language)| {
        let own_folders_upwards = path.iter().rev().skip(1);
        LinkFit {
            matching_folders: own_folders_upwards
                .zip(&folders_upwards)
                .take_while(|(own, wanted)| own == *wanted)
                .count(),
            shared_folders: path.iter().zip(from).take_while(|(own, other)| own == other).count(),
            is_preprocessed: language.is_preprocessed(),
            has_exact_name: path.ends_with(name),
        }
    };
    namesakes.max_by_key(fit).map(|(path, _)| path.clone())
}

/// `app` for `app.scss`, `app.min.css` and `app`.
fn base_name(name: &str) -> &str {
    let stem = match name.rsplit_once('.') {
        Some((stem, extension)) if Language::from_name(extension).is_some() => stem,
        _ => name,
    };
    stem.trim_end_matches(".min")
}
