//! Checks components: first the trees that start from entries and pages, then whatever those left out.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::outcome::Outcome;
use super::parallel::each;
use super::run::Run;
use crate::diagnostic::Diagnostic;
use crate::load;
use crate::load::{ClassNames, Loader, Modules, Page, identify};
use crate::markup::component::{App, ComponentId, Root};
use crate::markup::rendering::{Element, Rendering, Styles};
use crate::project::File;

/// Roots in one batch share their cascades. Smaller batches would repeat work, and larger ones hold more memory.
const ROOTS_PER_BATCH: usize = 8;

/// A rendering with its root, and a number that stays the same across edits of colors.
type Numbered<'n> = (u64, &'n Root, Rendering);

pub(super) fn check(run: &Run<'_>, wanted: &[Arc<File>]) -> Outcome {
    let paths: FxHashSet<_> = wanted.iter().map(|file| file.source.path.as_os_str()).collect();
    let is_wanted = |path: &Path| paths.contains(path.as_os_str());
    let app = load::app(&run.unit.project, run.files);
    let (mut outcome, mut reached, mut roots) = (Outcome::default(), FxHashSet::default(), app.roots(&is_wanted));
    let mut is_first = true;
    loop {
        let before = reached.len();
        let batches: Vec<_> = roots.chunks(ROOTS_PER_BATCH).collect();
        for (found, components) in each(&batches, |batch| check_batch(run, &app, batch, &is_wanted)) {
            outcome.append(found);
            reached.extend(components);
        }
        roots = app.unreached(&is_wanted, &reached);
        if roots.is_empty() || !std::mem::take(&mut is_first) && reached.len() == before {
            let unreadable = app.unreadable_imports(&is_wanted).into_iter();
            run.add_incomplete(
                unreadable.map(|(place, error)| Diagnostic::unreadable(place, error)).collect(),
                &mut outcome,
            );
            return outcome;
        }
    }
}

fn check_batch(
    run: &Run<'_>,
    app: &App,
    roots: &[Root],
    is_wanted: &dyn Fn(&Path) -> bool,
) -> (Outcome, Vec<ComponentId>) {
    let (project, files) = (&*run.unit.project, run.files);
    let (mut outcome, mut reached) = (Outcome::default(), Vec::new());
    let (mut groups, mut numbers) = (Vec::<Vec<Numbered<'_>>>::new(), FxHashMap::default());
    let mut refusals = Vec::new();
    for root in roots {
        let (mut count, tailwind) = (0, load::tailwind_entry_for(project, root.path(), files));
        let rendered = app.render(&Modules { project, files }, root, is_wanted, &mut |rendering| {
            let global: Vec<_> = rendering
                .styles
                .iter()
                .map(|styles| identify(styles, files))
                .filter(|(_, is_local)| !is_local)
                .collect();
            let group = *numbers.entry((global, tailwind.clone())).or_insert(groups.len());
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            count += 1;
            groups[group].push((FxBuildHasher.hash_one((root.identity(), count)), root, rendering));
        });
        reached.extend(rendered.reached);
        refusals.extend(rendered.refusal.map(|(place, limit)| Diagnostic::refusal(&place.source, (place.span, limit))));
    }
    groups.into_iter().for_each(|group| outcome.append(check_group(run, group)));
    run.add_incomplete(refusals, &mut outcome);
    (outcome, reached)
}

/// Renderings with the same global styles share one cascade, as their other styles cannot reach each other.
fn check_group(run: &Run<'_>, group: Vec<Numbered<'_>>) -> Outcome {
    let (project, files) = (&*run.unit.project, run.files);
    let (mut loader, mut seen) = (Loader::new(files, project, run.properties()), FxHashSet::default());
    let all = group.iter().flat_map(|(_, _, rendering)| &rendering.styles);
    let own: Vec<_> = all.filter(|styles| seen.insert(identify(styles, files))).collect();
    // Outside any app, as in a library or on a server's page, the project's stylesheets are the best guess.
    let is_adrift = group.iter().all(|(_, root, _)| !root.is_in_app())
        && seen.iter().all(|(_, is_local)| *is_local)
        && load::tailwind_entry_for(project, group[0].1.path(), files).is_none();
    let mut classes = Vec::new();
    group
        .iter()
        .filter(|_| is_adrift && own.is_empty())
        .for_each(|(_, _, rendering)| add_global_classes(&rendering.root, &mut classes));
    let guessed: Vec<_> =
        load::likely_sheets(project, &classes, files).into_iter().map(|path| Styles::File(path.into())).collect();
    loader.add_for_components(&guessed.iter().chain(own).collect::<Vec<_>>(), group[0].1.path());
    let needs = is_adrift.then(|| loader.needs());
    let mut loaded = loader.finish(needs.as_ref());
    let names = ClassNames::new(project, files, &loaded);
    let page = |(number, root, rendering): Numbered<'_>| {
        Some((
            number,
            Page {
                guesses_sheets: !guessed.is_empty(),
                ..Page::of_rendering(&rendering, &*files.get(root.path()).ok()?, &names)
            },
        ))
    };
    let pages: Vec<_> = group.into_iter().filter_map(page).collect();
    pages.iter().for_each(|(_, page)| loaded.add_origins(page, files));
    run.judge_pages(loaded, &pages.iter().map(|(number, page)| (*number, page)).collect::<Vec<_>>())
}

fn add_global_classes<'e>(element: &'e Element, classes: &mut Vec<&'e str>) {
    classes.extend(element.classes.iter().filter(|class| class.module.is_none()).map(|class| class.name.as_str()));
    element.children.iter().for_each(|child| add_global_classes(child, classes));
}
