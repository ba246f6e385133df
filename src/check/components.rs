//! Checks components. All roots are rendered first, and then those with the same global stylesheets share a cascade.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::Outcome;
use super::run::Run;
use crate::diagnostic::Diagnostic;
use crate::load::Loaded;
use crate::load::{self, ClassNames, Loader, Modules, Page};
use crate::markup::component::{App, Inventory, RenderedApp, RenderedPage};
use crate::markup::fragment::{Rendering, Styles};
use crate::project::File;
use crate::source::{Fingerprint, Limit, is_in_node_modules};
use crate::tree::Switch;

/// What decides the cascade of a page, beside its local stylesheets. Those cannot reach the markup of another page.
#[derive(Clone, PartialEq, Eq, Hash)]
struct CascadeKey {
    global_styles: Fingerprint,
    tailwind_entry: Option<PathBuf>,
    /// Set for a page outside any app, as in a library or on a server's page, that has no global stylesheet.
    outside_app: Option<OutsideApp>,
}

/// How a page outside any app is styled.
#[derive(Clone, PartialEq, Eq, Hash)]
enum OutsideApp {
    /// By local stylesheets, with what the project's other stylesheets agree on.
    OwnStyles,
    /// By the project's stylesheets that name its classes, as it has none of its own.
    Guessed(Vec<PathBuf>),
}

/// The pages of one cascade.
struct Group<'p> {
    key: CascadeKey,
    pages: Vec<&'p RenderedPage>,
}

pub(super) fn check(run: &Run<'_>, wanted: &[Arc<File>]) -> Outcome {
    let modules = Modules { project: &run.unit.project, files: run.files };
    let paths: Vec<&Path> = wanted.iter().map(|file| file.source.path.as_path()).collect();
    let mut app = modules.app(&paths);
    if let Some(preferred) = &run.unit.sampled_uses {
        app.keep_to_sample(preferred);
    }
    let rendered = app.render();
    if run.files.cancellation.is_cancelled() {
        return Outcome::default();
    }
    let groups = grouped_by_cascade(run, &app, &rendered);
    let mut outcome = Outcome::of_all(&groups, |group| check_group(run, &app, &rendered, group));
    let scoped_sheets = app.scoped_sheets_of_wanted().into_iter().filter_map(|path| run.files.get_for_search(path));
    outcome.findings.evidence.add_local_files(scoped_sheets.map(|file| file.source.id));

    let refusals = rendered.refusals.iter().filter(|(_, limit)| *limit != Limit::ComponentWork);
    let mut errors: Vec<_> =
        refusals.map(|(place, limit)| Diagnostic::refusal(&place.source, (place.span, *limit))).collect();
    errors.extend(Diagnostic::over_budget(Limit::ComponentWork, &rendered.over_budget));
    errors.extend(app.unreadable_imports().into_iter().map(|(place, error)| Diagnostic::unreadable(place, error)));
    run.add_incomplete(errors, &mut outcome);
    outcome
}

/// The groups keep the order in which their first pages come.
fn grouped_by_cascade<'p>(run: &Run<'_>, app: &App<'_>, rendered: &'p RenderedApp) -> Vec<Group<'p>> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    let mut indices = FxHashMap::default();
    let mut tailwind_entries = FxHashMap::default();
    for page in &rendered.pages {
        let find_entry = || load::tailwind_entry_for(&run.unit.project, &page.root, run.files);
        let tailwind_entry = tailwind_entries.entry(page.root.parent()).or_insert_with(find_entry).clone();
        let has_global_styles = !page.imported.is_empty() || !page.linked.is_empty() || tailwind_entry.is_some();
        let outside_app =
            if page.is_in_app || has_global_styles { None } else { Some(styling_of(run, app, rendered, page)) };
        let key = CascadeKey { global_styles: page.styles_key, tailwind_entry, outside_app };
        let index = *indices.entry(key.clone()).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Group { key, pages: Vec::new() });
        }
        groups[index].pages.push(page);
    }
    groups
}

fn styling_of(run: &Run<'_>, app: &App<'_>, rendered: &RenderedApp, page: &RenderedPage) -> OutsideApp {
    let mut inventory = Inventory::default();
    inventory.add_element(&page.rendering.html);
    if !inventory.injected_styles(rendered).is_empty() || !inventory.bundled_styles(app).is_empty() {
        return OutsideApp::OwnStyles;
    }
    let classes = inventory.tags.iter().flat_map(|tag| &tag.written.classes);
    let names: Vec<_> = classes.map(|class| class.name.as_str()).collect();
    OutsideApp::Guessed(load::likely_sheets(&run.unit.project, &names, run.files))
}

fn check_group(run: &Run<'_>, app: &App<'_>, rendered: &RenderedApp, group: &Group<'_>) -> Outcome {
    let project = &*run.unit.project;
    let first = group.pages[0];
    // It has been read, or there would be no page.
    let Some(root) = run.files.get_for_search(&first.root) else { return Outcome::default() };
    let mut inventory = Inventory::default();
    for page in &group.pages {
        inventory.add_element(&page.rendering.html);
    }

    let mut styles = Vec::new();
    if let Some(OutsideApp::Guessed(paths)) = &group.key.outside_app {
        styles.extend(paths.iter().map(|path| Styles::File(path.as_path().into())));
    }
    let guesses_sheets = !styles.is_empty();
    styles.extend_from_slice(&first.imported);
    let bundled = inventory.bundled_styles(app);
    let local_paths: Vec<_> = bundled.iter().filter_map(Styles::path).cloned().collect();
    styles.extend(bundled);
    styles.extend_from_slice(&first.linked);
    styles.extend(inventory.injected_styles(rendered));
    let mut seen = FxHashSet::default();
    styles.retain(|one| seen.insert(Fingerprint::of(one)));

    let mut loader = Loader::new(run.files, project, run.properties());
    loader.add_for_components(&styles, &first.root);
    let needs = if group.key.outside_app.is_some() { Some(loader.needs()) } else { None };
    let mut loaded = loader.finish(needs.as_ref());
    loaded.cascade.body_themes.confirm(|class| app.may_put_on_body(class));
    loaded.unused_themes =
        unused_themes(app, &loaded, if first.is_in_app { project.package_of(&first.root) } else { None });
    let renderings: Vec<Rendering> = group.pages.iter().map(|page| page.rendering.clone()).collect();
    let names = ClassNames::new(project, run.files, &loaded);
    let page = Page { guesses_sheets, ..Page::of_renderings(renderings, inventory, &root, &names) };
    loaded.taken_for_colors = names.into_taken_for_colors();
    loaded.add_origins(&page, run.files);
    let mut outcome = run.judge_pages(loaded, &[(0, &page)]);
    let local_files = local_paths.iter().filter_map(|path| run.files.get_for_search(path));
    outcome.findings.evidence.add_local_files(local_files.map(|file| file.source.id));
    outcome
}

/// The themes that only libraries have rules for, and that the scripts do not switch on. In a monorepo, all outside the
/// application's own `package` is a library.
fn unused_themes(app: &App<'_>, loaded: &Loaded, package: Option<&Path>) -> Vec<Switch> {
    let mut themes = loaded.themes_only_in(is_in_node_modules);
    themes.retain(|theme| !app.names_theme(theme));
    if let Some(package) = package {
        let shared = loaded.themes_only_in(|path| !path.starts_with(package) && !is_in_node_modules(path));
        themes.extend(shared.into_iter().filter(|theme| !app.may_switch_theme_in(package, theme)));
    }
    themes
}
