//! The stylesheets that a page is shown with and does not link itself.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compilers::css_if_it_compiles;
use super::context::LoadContext;
use super::entries::{is_partial, project_importers};
use super::site_sheets::sheets_of_site;
use super::tailwind;
use super::template_links::{guess_linked_sheet, leaves_choice};
use crate::markup::template::NEXT_ADDRESS;
use crate::project::{Cached, File};
use crate::source::{Error, HOLE, Language, absolute, is_css_module, is_in_node_modules};
use crate::tree::{Document, Element};

/// The stylesheets that something else than its own tags adds to a page.
#[derive(Default)]
pub(super) struct FurtherSheets {
    pub paths: Vec<PathBuf>,
    /// Whether nothing says that the page is shown with these stylesheets.
    pub is_guess: bool,
    /// Why some of the page's scripts, which may import more stylesheets, could not be read.
    pub unreadable_scripts: Vec<Error>,
}

/// The stylesheets that the settings name for a page; else those that its scripts import; else, if it needs any, a guess.
/// `is_whole` says whether the page is a whole document.
pub(super) fn further_sheets(
    context: LoadContext<'_>,
    file: &File,
    document: &Document,
    is_whole: bool,
) -> FurtherSheets {
    let path = &file.source.path;
    if let Some(sheets) = named_sheets(context, path) {
        return FurtherSheets { paths: sheets.to_vec(), ..FurtherSheets::default() };
    }
    let mut found = if is_whole { sheets_of_scripts(context, path, document) } else { FurtherSheets::default() };
    if found.paths.is_empty() && seems_to_lack_sheets(context, file, document, is_whole) {
        found.paths = guess_sheets(context, path, document);
        found.is_guess = !found.paths.is_empty();
    }
    if file.source.origin.is_some() && !is_whole {
        let of_site = sheets_of_site(context, path);
        found.is_guess |= !of_site.is_empty();
        found.paths.retain(|path| !of_site.contains(path));
        found.paths.splice(0..0, of_site);
    }
    found
}

/// The stylesheets that the settings name for the folder of a page.
pub(super) fn named_sheets<'a>(context: LoadContext<'a>, page: &Path) -> Option<&'a [PathBuf]> {
    let mut by_folder = context.project.settings.template_stylesheets.iter().rev();
    by_folder.find(|(folder, _)| page.starts_with(folder)).map(|(_, sheets)| sheets.as_slice())
}

/// Whether a page is likely to be styled by something that it does not show.
fn seems_to_lack_sheets(context: LoadContext<'_>, file: &File, document: &Document, is_whole: bool) -> bool {
    if document.elements.iter().any(|element| links_known_sheet(context, element, &file.source.path)) {
        return false;
    }
    let is_template = file.source.origin.is_some();
    let has_style_blocks = !file.parts().is_empty();
    if has_style_blocks { is_template && !is_whole } else { is_template || !is_whole }
}

/// Whether an element links a stylesheet, by an address that does not leave the choice of the file to run time.
fn links_known_sheet(context: LoadContext<'_>, element: &Element, page: &Path) -> bool {
    let is_known = |url: &str| {
        url.trim_matches([HOLE, '/']).len() > 1
            && (!leaves_choice(url) || guess_linked_sheet(context, url, page).is_some())
    };
    element.is("link")
        && element.attribute("rel").is_some_and(|rel| rel.contains("stylesheet"))
        && element.attribute("href").is_some_and(|urls| urls.split(NEXT_ADDRESS).any(is_known))
}

fn guess_sheets(context: LoadContext<'_>, page: &Path, document: &Document) -> Vec<PathBuf> {
    if let Some(entry) = tailwind::nearest_entry(context, page) {
        return vec![entry];
    }
    let classes = document.elements.iter().flat_map(|element| &element.classes);
    let classes: Vec<_> = classes.map(|class| class.as_str()).collect();
    sheets_naming_classes(context, &classes)
}

/// The stylesheets that a bundler adds to a page, as its module scripts import them, in the order of the imports.
fn sheets_of_scripts(context: LoadContext<'_>, page: &Path, document: &Document) -> FurtherSheets {
    let LoadContext { project, files } = context;
    let folder = page.parent().unwrap_or(page);
    // A stack, so what comes first is pushed last.
    let mut pending = Vec::new();
    for element in document.elements.iter().rev() {
        if element.is("script")
            && element.attribute("type") == Some("module")
            && let Some(url) = element.attribute("src")
        {
            pending.push(absolute(&folder.join(url.trim_start_matches('/'))));
        }
    }
    let mut found = FurtherSheets::default();
    let mut seen = FxHashSet::default();
    while let Some(path) = pending.pop() {
        let Some(language) = Language::of(&path) else { continue };
        if !seen.insert(path.clone()) {
            continue;
        }
        if language.is_stylesheet() && !is_css_module(&path) {
            found.paths.push(path);
        } else if language == Language::Script && !is_in_node_modules(&path) {
            match files.get(&path) {
                Ok(script) => {
                    let imports = script.module().into_iter().flat_map(|module| module.imports().rev());
                    let targets = imports.filter_map(|import| project.resolve_script(import, &path, files));
                    pending.extend(targets.map(|target| target.to_path_buf()));
                }
                Err(error) if files.exists(&path) => found.unreadable_scripts.push(error),
                // The script is remote, or a build has yet to write it.
                Err(_) => {}
            }
        }
    }
    found
}

/// The project's stylesheets that name one of `classes`.
pub(super) fn sheets_naming_classes(context: LoadContext<'_>, classes: &[&str]) -> Vec<PathBuf> {
    if classes.is_empty() {
        return Vec::new();
    }
    let names_one = |path: &&PathBuf| {
        let css = context.files.get_for_search(path).and_then(|file| css_if_it_compiles(context, &file));
        css.is_some_and(|css| classes.iter().any(|class| css.names_class(class)))
    };
    linkable_sheets(context).iter().filter(names_one).cloned().collect()
}

/// The result of [`linkable_sheets`], until one of the project's files changes.
#[derive(Default)]
struct LinkableSheets(Cached<Vec<PathBuf>>);

/// The stylesheets that a page could link, without those that are built from another of them.
fn linkable_sheets(context: LoadContext<'_>) -> Arc<Vec<PathBuf>> {
    context.project.derived::<LinkableSheets>().0.get(|| {
        let members = context.project.members();
        let importers = project_importers(context);
        let is_entry = |(path, language): &&(PathBuf, Language)| {
            language.is_stylesheet() && !is_partial(path) && !importers.is_imported(path) && !is_css_module(path)
        };
        let mut sheets: Vec<_> = members.iter().filter(is_entry).collect();
        // Of `app.scss`, `app.css` and `app.min.css`, the first stays.
        sheets.sort_by_key(|(path, language)| {
            (name_before_dots(path), *language == Language::Css, path.as_os_str().len())
        });
        sheets.dedup_by_key(|(path, _)| name_before_dots(path));
        sheets.into_iter().map(|(path, _)| path.clone()).collect()
    })
}

fn name_before_dots(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().to_owned()
}
