//! A project's templates as one site, and the files that they include by name.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::context::LoadContext;
use crate::markup::template::{Library, Site, Template};
use crate::project::{Cached, File, lock};
use crate::source::{Descend, Error, Language, Source};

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
        let site = Site::new(&TemplateFiles::new(&paths, context));
        Templates { paths, site }
    })
}

impl Templates {
    /// The files for one template to be rendered with.
    pub(super) fn library<'a>(&'a self, context: LoadContext<'a>) -> TemplateFiles<'a> {
        TemplateFiles::new(&self.paths, context)
    }
}

/// Gives the renderer its files, and keeps the errors, which the renderer has no way to pass on.
pub(super) struct TemplateFiles<'a> {
    paths: &'a [Arc<Path>],
    context: LoadContext<'a>,
    errors: Mutex<Vec<Error>>,
}

impl<'a> TemplateFiles<'a> {
    fn new(paths: &'a [Arc<Path>], context: LoadContext<'a>) -> Self {
        Self { paths, context, errors: Mutex::default() }
    }

    fn read(&self, path: &Path) -> Option<Arc<File>> {
        match self.context.files.get(path) {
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

    fn other_source(&self, path: &Path) -> Option<Arc<Source>> {
        Some(self.context.files.get_for_search(path)?.source.clone())
    }

    fn source_above(&self, from: &Path, name: &str) -> Option<Arc<Source>> {
        self.context.project.folders_up_from(from.parent()?).find_map(|folder| self.other_source(&folder.join(name)))
    }

    fn sources_below(&self, folder: Option<&Path>, is_wanted: &dyn Fn(&Path) -> bool) -> Vec<Arc<Source>> {
        let project = self.context.project;
        let folders = match folder.or(project.root.as_deref()) {
            Some(folder) => vec![folder.to_owned()],
            None => project.boundaries(),
        };
        let mut paths = Vec::new();
        for folder in &folders {
            // A folder that cannot be read is reported by the search for the files to check.
            let _errors = self.context.files.system.walk(folder, &mut |entry| {
                let name = entry.path.file_name().unwrap_or_default().to_string_lossy();
                if entry.path != *folder && (name.starts_with('.') || FOLDERS_WITHOUT_OWN_CODE.contains(&&*name)) {
                    return Descend::No;
                }
                if is_wanted(&entry.path) {
                    paths.push(entry.path.clone());
                }
                Descend::Yes
            });
        }
        paths.sort();
        paths.iter().filter_map(|path| self.other_source(path)).collect()
    }
}

/// The folders that are not searched for the application's code.
const FOLDERS_WITHOUT_OWN_CODE: &[&str] =
    &["__pycache__", "locale", "migrations", "node_modules", "site-packages", "static", "target"];

/// The result of [`files_in_reach`], until one of the project's files changes.
#[derive(Default)]
struct FilesInReach(Cached<Vec<(PathBuf, Language)>>);

/// What a template may include or link: the project's members, and without a root also the files around the template.
pub(super) fn files_in_reach(context: LoadContext<'_>) -> Arc<Vec<(PathBuf, Language)>> {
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
