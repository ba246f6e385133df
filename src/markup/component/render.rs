//! Renders all the roots of an app that can show markup of the wanted files.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::app::{App, AppFileId, ComponentId, GlobalStyles, Root, RootKind, ShellId};
use super::eval::{Evaluator, Lasting};
use super::range::ByteRange;
use crate::markup::fragment::{Element, Fact, Fragment, Item, Rendering, Rows, Styles, Way};
use crate::source::{Fingerprint, Limit, Place, Source};

/// All the pages of an app.
#[derive(Default)]
pub(crate) struct RenderedApp {
    pub pages: Vec<RenderedPage>,
    /// The stylesheet of each class that was made from CSS in a script, by its name.
    pub generated_classes: FxHashMap<SmolStr, Arc<Source>>,
    /// The limits that kept roots from being rendered, and where.
    pub refusals: Vec<(Place, Limit)>,
    /// If the budget was used up, the start of each file, the costliest first.
    pub over_budget: Vec<Place>,
}

/// A rendering with its global stylesheets.
pub(crate) struct RenderedPage {
    pub rendering: Rendering,
    /// The file that it starts from.
    pub root: Arc<Path>,
    /// Whether it belongs to an application whose shell was found.
    pub is_in_app: bool,
    /// The stylesheets of its shell and its imports, in the order in which they load.
    pub imported: Arc<[Styles]>,
    /// The stylesheets that its markup brings. They load last.
    pub linked: Vec<Styles>,
    /// Equal for pages with the same two lists.
    pub styles_key: Fingerprint,
}

/// What the roots of one application have in common.
#[derive(Default)]
struct Shell {
    documents: Vec<Element>,
    /// The layout whose `html` and `body` are borrowed, which may have scoped styles for them.
    layout: Option<Arc<Path>>,
    styles: GlobalStyles,
    imported: Imported,
}

/// A list of stylesheets with its fingerprint.
#[derive(Clone, Default)]
struct Imported {
    list: Arc<[Styles]>,
    key: Fingerprint,
}

impl Imported {
    fn of(styles: &GlobalStyles) -> Self {
        Self { list: styles.list.as_slice().into(), key: Fingerprint::of(&styles.list) }
    }
}

/// The global stylesheets that markup has on some branches.
struct Linked {
    styles: Vec<Styles>,
    facts: Vec<Fact>,
}

/// The rendering of one app.
struct Renderer<'a> {
    app: &'a App<'a>,
    /// `None` until there is a root.
    evaluator: Option<Evaluator<'a>>,
    /// By their ids, and by whether they are for components on their own.
    shells: FxHashMap<(Option<ShellId>, bool), Shell>,
    rendered: RenderedApp,
}

impl App<'_> {
    /// Renders the entries and pages, and then whatever those have left out.
    pub(crate) fn render(&self) -> RenderedApp {
        let mut renderer =
            Renderer { app: self, evaluator: None, shells: FxHashMap::default(), rendered: RenderedApp::default() };
        renderer.render_entries();
        for file in self.callers_first() {
            loop {
                let roots = self.next_unreached(file, &renderer.evaluator_for(file).lasting.reached);
                if roots.is_empty() || self.files.library.is_cancelled() {
                    break;
                }
                for root in roots {
                    renderer.render(&root);
                }
            }
        }
        let mut rendered = renderer.rendered;
        if let Some(Evaluator { lasting, .. }) = renderer.evaluator {
            if lasting.budget.is_used_up() {
                let files = lasting.budget.files_by_cost().into_iter();
                rendered.over_budget = files.map(|file| self.files.place(file, ByteRange::default())).collect();
            }
            rendered.generated_classes = lasting.generated_classes;
        }
        rendered
    }
}

impl<'a> Renderer<'a> {
    fn evaluator_for(&mut self, file: AppFileId) -> &mut Evaluator<'a> {
        self.evaluator.get_or_insert_with(|| Evaluator::new(self.app, Lasting::default(), file))
    }

    /// A page that is only a root for the sake of its layouts adds nothing to the first one in the same layouts, unless
    /// a wanted file there has a say in its colors.
    fn render_entries(&mut self) {
        let app = self.app;
        let mut done_layouts = FxHashSet::default();
        for root in app.entry_roots() {
            let is_for_layouts = !app.relevant.contains(&root.file) && !app.brings_global_styles(root.file);
            if app.files.library.is_cancelled() || (is_for_layouts && done_layouts.contains(root.kind.layouts())) {
                continue;
            }
            self.render(&root);
            let is_wanted = self.evaluator_for(root.file).lasting.wanted_tags.contains(&root.file);
            if is_for_layouts && (!is_wanted || app.is_sample) {
                done_layouts.insert(root.kind.layouts().to_vec());
            }
        }
    }

    fn render(&mut self, root: &Root) {
        let app = self.app;
        if let RootKind::Alone(unit) = root.kind {
            let unit = ComponentId { file: root.file, start: app.files[root.file].lowered().units[unit].start };
            // An earlier root may have reached it. If it is refused, it must not be offered again either.
            if !self.evaluator_for(root.file).lasting.reached.insert(unit) {
                return;
            }
        }
        let shell_key = (root.shell, root.is_alone());
        let shell = self.shells.remove(&shell_key).unwrap_or_else(|| self.shell_of(root));
        let documents = self.evaluator_for(root.file).documents(root, &shell.documents);
        if !self.was_refused(root) {
            let imported =
                app.root_styles(root, &shell.styles).map_or(shell.imported.clone(), |own| Imported::of(&own));
            for (number, html) in documents.into_iter().enumerate() {
                self.add_pages(root, number, with_sheets_of(html, shell.layout.as_ref()), &imported);
            }
        }
        self.shells.insert(shell_key, shell);
    }

    /// Notes a refusal, if there was one, and starts afresh after it.
    fn was_refused(&mut self, root: &Root) -> bool {
        let Some(refused) = self.evaluator.take_if(|evaluator| evaluator.refusal.is_some()) else { return false };
        self.rendered.refusals.extend(refused.refusal);
        self.evaluator = Some(Evaluator::new(self.app, refused.lasting, root.file));
        true
    }

    fn shell_of(&mut self, root: &Root) -> Shell {
        let app = self.app;
        let Some(shell) = root.shell.map(|shell| &app.found.shells[shell]) else { return Shell::default() };
        let mut documents = self.evaluator_for(root.file).shell_documents(shell, root.is_alone());
        if self.was_refused(root) {
            documents.clear();
        }
        let linked = documents.first().and_then(|html| linked_styles(html).into_iter().next());
        let styles = app.shell_styles(shell, linked.map(|linked| linked.styles).unwrap_or_default());
        let layout = if shell.document.is_none() && root.is_alone() { shell.root_layouts.first() } else { None };
        Shell {
            documents,
            layout: layout.map(|&file| app.files[file].path.clone()),
            imported: Imported::of(&styles),
            styles,
        }
    }

    fn add_pages(&mut self, root: &Root, number: usize, html: Element, imported: &Imported) {
        if !html.is_wanted && !html.content.has_wanted {
            return;
        }
        let html = Arc::new(html);
        for (variant, Linked { styles: mut linked, facts }) in linked_styles(&html).into_iter().enumerate() {
            linked.retain(|own| !imported.list.iter().any(|other| Fingerprint::of(own) == Fingerprint::of(other)));
            let id = Fingerprint::of(&(root.identity(), number, variant));
            self.rendered.pages.push(RenderedPage {
                rendering: Rendering { id, html: html.clone(), facts },
                root: root.path().clone(),
                is_in_app: root.is_in_app(),
                imported: imported.list.clone(),
                styles_key: Fingerprint::of(&(imported.key, &linked)),
                linked,
            });
        }
    }
}

fn with_sheets_of(html: Element, layout: Option<&Arc<Path>>) -> Element {
    let Some(layout) = layout else { return html };
    let items = [html.content.items(), &[Item::LocalSheetsOf(layout.clone())]].concat();
    Element { content: Fragment::new(items), ..html }
}

/// With more ways than this, the stylesheets belong to widgets that are shown side by side, and not to themes that
/// replace each other.
const MOST_SHEET_ROWS: usize = 32;

/// The global stylesheets in a page, for each way through the choices that hold any.
fn linked_styles(html: &Element) -> Vec<Linked> {
    let mut all: Vec<Linked> = Vec::new();
    let mut rows = Rows::new(&[]);
    rows.combine();
    while rows.next_row() {
        let mut found = SheetsFound::default();
        if all.len() == MOST_SHEET_ROWS {
            found.add_all(&html.content);
            return vec![Linked { styles: found.styles, facts: Vec::new() }];
        }
        found.add(&html.content, Way::default(), &mut rows);
        all.push(Linked { styles: found.styles, facts: rows.facts().to_vec() });
    }
    let key = |linked: &Linked| Fingerprint::of(&linked.styles);
    if all.iter().all(|linked| key(linked) == key(&all[0])) {
        all.truncate(1);
        all[0].facts.clear();
    }
    all
}

/// The global stylesheets of one row, each once.
#[derive(Default)]
struct SheetsFound {
    styles: Vec<Styles>,
    /// The fingerprints of those, and the shapes of the fragments that have been gone through.
    seen: FxHashSet<Fingerprint>,
}

impl SheetsFound {
    /// Adds the stylesheets of every alternative.
    fn add_all(&mut self, fragment: &Fragment) {
        if !fragment.has_global_sheet || !self.seen.insert(fragment.shape) {
            return;
        }
        for item in fragment.items() {
            match item {
                Item::GlobalSheet(styles) if self.seen.insert(Fingerprint::of(styles)) => {
                    self.styles.push(Styles::clone(styles))
                }
                _ => item.parts().for_each(|part| self.add_all(part)),
            }
        }
    }

    fn add<'t>(&mut self, fragment: &'t Fragment, way: Way, rows: &mut Rows<'t>) {
        if !fragment.has_global_sheet || !self.seen.insert(fragment.shape) {
            return;
        }
        for shown in rows.flatten_where(fragment, way, |part| part.has_global_sheet) {
            match shown.item {
                Item::GlobalSheet(styles) if self.seen.insert(Fingerprint::of(styles)) => {
                    self.styles.push(Styles::clone(styles))
                }
                Item::Element(element) => self.add(&element.content, shown.way, rows),
                Item::Portal(content) => self.add(content, shown.way, rows),
                _ => {}
            }
        }
    }
}
