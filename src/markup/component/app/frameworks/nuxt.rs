//! Nuxt's conventions. Source: nuxt.com/docs, "Directory Structure".
//!
//! A project is a folder with a `nuxt.config`. Its pages lie in `pages`, and each is shown in a layout from `layouts`,
//! inside `app.vue`. The files in `components` are used without an import.

use std::path::Path;

use smol_str::SmolStr;

use crate::markup::component::app::model::{AppFile, AppFileId, AppShell};
use crate::markup::component::app::survey::{PagePlacement, Survey, is_named, stem};
use crate::markup::component::names::pascal_case;

const CONFIG: &str = "nuxt.config";

/// Whether a file is the configuration, whose `css` lists the global stylesheets.
pub(crate) fn is_config(path: &Path) -> bool {
    stem(path) == CONFIG
}

/// A file under `pages`, or `app.vue`, which is a page of its own.
pub(super) fn page<'a>(survey: &mut Survey<'a>, file: &'a AppFile) -> Option<PagePlacement> {
    let path = &*file.path;
    let (project, config) = path.ancestors().find_map(|folder| Some((folder, survey.find(folder, CONFIG)?)))?;
    let pages =
        path.ancestors().take_while(|&folder| folder != project).filter(|folder| is_named(folder, "pages")).last();
    if pages.is_none() && stem(path) != "app" {
        return None;
    }
    let source_folder = pages.unwrap_or(path).parent()?;
    let app_component = survey.find(source_folder, "app");
    let shell = AppShell {
        entries: [config].into_iter().chain(app_component).collect(),
        root_layouts: survey.find(&source_folder.join("layouts"), "default").into_iter().collect(),
        ..AppShell::default()
    };
    let shell = survey.find_or_add_shell(project, shell);

    let mut layouts: Vec<AppFileId> = Vec::new();
    if pages.is_some() {
        layouts.extend(app_component);
        // `a/b.vue` is shown in the `<NuxtPage>` of `a.vue`.
        let folders = path.ancestors().skip(1).take_while(|&folder| Some(folder) != pages);
        let mut parents: Vec<_> =
            folders.filter_map(|folder| survey.find(folder.parent()?, folder.file_name()?.to_str()?)).collect();
        parents.reverse();
        if app_component.is_none_or(|app| shows_layouts(survey.file(app))) {
            let mut texts = parents.iter().map(|&parent| survey.file(parent).text()).chain([file.text()]).rev();
            let name = texts.find_map(layout_name).or_else(|| named_by_tag(survey.file(app_component?).text()));
            layouts.extend(find_layout(survey, source_folder, name.unwrap_or("default")));
        }
        layouts.extend(parents);
    }
    // A page may also write the tag for its layout itself.
    layouts.extend(named_by_tag(file.text()).and_then(|name| find_layout(survey, source_folder, name)));
    Some(PagePlacement { layouts, shell })
}

/// An `app.vue` of the project's own turns layouts off, unless it has the tag for them.
fn shows_layouts(app_component: &AppFile) -> bool {
    let tags = &app_component.lowered().tags;
    tags.contains("NuxtLayout") || tags.contains("nuxt-layout")
}

/// The layout `night-shift` is in `night-shift.vue`, `NightShift.vue`, `night/shift.vue` or `night-shift/index.vue`.
fn find_layout(survey: &Survey<'_>, source_folder: &Path, name: &str) -> Option<AppFileId> {
    let layouts = source_folder.join("layouts");
    let in_subfolder = || name.split_once('-').and_then(|(folder, rest)| survey.find(&layouts.join(folder), rest));
    let own = survey.find(&layouts, name).or_else(|| survey.find(&layouts, &pascal_case(name)));
    own.or_else(|| survey.find(&layouts.join(name), "index")).or_else(in_subfolder)
}

/// The `wide` of `<NuxtLayout name="wide">`.
fn named_by_tag(text: &str) -> Option<&str> {
    text.split_once("<NuxtLayout name=\"")?.1.split('"').next()
}

/// The `wide` of `definePageMeta({ layout: "wide" })`.
fn layout_name(page: &str) -> Option<&str> {
    let (_, after_call) = page.split_once("definePageMeta(")?;
    let options = after_call.split(')').next()?;
    let (_, after_key) = options.split_once("layout:")?;
    let value = after_key.split([',', '}', '\n']).next()?;
    Some(value.trim_matches([' ', '\r', '"', '\'']))
}

/// The tags for a file such as `components/base/Button.vue`.
pub(crate) struct AutoImportNames {
    /// `BaseButton`.
    pub full: SmolStr,
    /// `LazyBaseButton`.
    pub lazy: SmolStr,
    /// `Button`, as unplugin-vue-components and Nuxt's `pathPrefix: false` have it.
    pub short: SmolStr,
}

/// `None` for a file outside any `components` folder.
pub(crate) fn auto_import_names(path: &Path) -> Option<AutoImportNames> {
    let parts: Vec<&str> = path.iter().filter_map(|part| part.to_str()).collect();
    let components = parts.iter().rposition(|&part| part == "components")?;
    let words = parts[components + 1..].iter().map(|part| pascal_case(part.split('.').next().unwrap_or_default()));
    let words: Vec<String> = words.filter(|word| word != "Index" && word != "Global").collect();
    let (name, folders) = words.split_last()?;
    // The folders that the name repeats are left out: `base/BaseButton.vue` is `BaseButton`.
    let kept = (0..folders.len()).find(|&count| name.starts_with(&folders[count..].concat())).unwrap_or(folders.len());
    let full = folders[..kept].concat() + name.as_str();
    Some(AutoImportNames { lazy: format!("Lazy{full}").into(), full: full.into(), short: name.into() })
}
