//! Finds the apps in a project by each framework's conventions: their shells, entries, layouts and pages.

use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{App, Library, Link, Start};
use crate::markup::component::ir::Need;
use crate::markup::component::module::{Dialect, Module};
use crate::markup::component::names::is_among;

/// One app's surroundings.
#[derive(Default)]
pub(crate) struct Setting {
    pub shell: Option<usize>,
    /// The scripts whose imports load for every page.
    pub entries: Vec<usize>,
    /// The outermost layouts, which give a component on its own its page and its styles.
    pub frame: Vec<usize>,
    /// Stylesheets that the build adds.
    pub sheets: Vec<Arc<Path>>,
}

fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

fn is_named(folder: &Path, name: &str) -> bool {
    folder.file_name().is_some_and(|own| own == name)
}

/// The project that a folder such as `app` or `src/app` lies in.
fn project_of(folder: &Path) -> &Path {
    let parent = folder.parent().unwrap_or(folder);
    if is_named(parent, "src") { parent.parent().unwrap_or(parent) } else { parent }
}

/// Whether a file without markup may still be a shell, an entry or an app's settings.
pub(super) fn may_be_start(path: &Path, module: &Module) -> bool {
    match module.dialect {
        Dialect::Html => is_among(stem(path), "index app") || module.source.text().contains("type=\"module\""),
        Dialect::Script(_) => {
            stem(path) == "nuxt.config"
                || (is_among(stem(path), "main index") && path.parent().is_some_and(|folder| is_named(folder, "src")))
        }
        _ => false,
    }
}

/// The search for apps.
struct Survey<'a> {
    app: &'a App,
    library: &'a dyn Library,
    /// The scripts and components, by their paths without the extension.
    numbers: FxHashMap<PathBuf, usize>,
    settings: Vec<Setting>,
    /// The first app in each folder.
    homes: FxHashMap<&'a Path, usize>,
    starts: Vec<(usize, Start, usize)>,
}

impl App {
    pub(super) fn find_settings(&mut self, library: &dyn Library) {
        let code = self
            .files
            .iter()
            .enumerate()
            .filter(|(_, file)| !matches!(file.module.dialect, Dialect::Html | Dialect::Json));
        let numbers = code.map(|(index, file)| (file.path.with_extension(""), index)).collect();
        let mut survey = Survey {
            app: self,
            library,
            numbers,
            settings: Vec::new(),
            homes: FxHashMap::default(),
            starts: Vec::new(),
        };
        // An `index.html` speaks for its folder before any other page does, and any shell before a page.
        let mut files: Vec<usize> = (0..self.files.len()).collect();
        files.sort_by_key(|&file| {
            (self.files[file].module.dialect != Dialect::Html, stem(&self.files[file].path) != "index")
        });
        files.into_iter().for_each(|file| survey.visit(file));
        let home_of = |path: &Path| path.ancestors().find_map(|folder| survey.homes.get(folder).copied());
        let homes: Vec<Option<usize>> = self.files.iter().map(|file| home_of(&file.path)).collect();
        let (settings, starts) = (take(&mut survey.settings), take(&mut survey.starts));
        drop(survey);
        self.files.iter_mut().zip(homes).for_each(|(file, home)| file.setting = home);
        // A library of a monorepo lies in the app that uses it.
        for &file in self.order.iter().rev() {
            let inherited = self.files[file].users.iter().find_map(|&user| self.files[user].setting);
            self.files[file].setting = self.files[file].setting.or(inherited);
        }
        (self.settings, self.starts) = (settings, starts);
    }
}

impl<'a> Survey<'a> {
    fn file(&self, folder: &Path, name: &str) -> Option<usize> {
        self.numbers.get(&folder.join(name)).copied()
    }

    fn add(&mut self, home: &'a Path, setting: Setting) -> usize {
        self.homes.entry(home).or_insert(self.settings.len());
        self.settings.push(setting);
        self.settings.len() - 1
    }

    fn find_or_add(&mut self, home: &'a Path, setting: Setting) -> usize {
        self.homes.get(home).copied().unwrap_or_else(|| self.add(home, setting))
    }

    fn visit(&mut self, file: usize) {
        let app = self.app;
        let (path, module) = (&*app.files[file].path, &*app.files[file].module);
        let Some(folder) = path.parent() else { return };
        let page = match module.dialect {
            Dialect::Html => return self.shell(file, folder),
            _ if !module.has_markup() => None,
            Dialect::Svelte => self.sveltekit_page(path),
            Dialect::Vue => self.nuxt_page(path, module),
            Dialect::Astro => self.astro_page(file, path),
            _ if !module.body().exports.contains_key("default") => None,
            _ => self.next_app_page(path).or_else(|| self.next_page(path)),
        };
        self.starts.extend(page.map(|(layouts, setting)| (file, Start::Page(layouts), setting)));
    }

    fn shell(&mut self, file: usize, folder: &'a Path) {
        let app = self.app;
        let (shell, parent) = (&app.files[file], folder.parent().unwrap_or(folder));
        let mut setting = Setting { shell: Some(file), ..Setting::default() };
        if shell.module.source.text().contains("%sveltekit.body%") {
            setting.frame.extend(self.file(folder, "routes/+layout"));
            self.add(parent, setting);
            return;
        }
        let scripts = shell.module.body().requests.iter().zip(&shell.links).filter_map(|(request, link)| match link {
            Link::File(entry) if request.need == Need::Entry => Some(*entry),
            _ => None,
        });
        let leads_to_markup = |entry: &usize| {
            app.after_their_imports(&[*entry], |_| true).iter().any(|&used| app.files[used].module.has_markup())
        };
        setting.entries = scripts.filter(leads_to_markup).collect();
        let is_inner = is_named(folder, "public") || is_named(folder, "src");
        let home = if is_inner { parent } else { folder };
        if setting.entries.is_empty() && stem(&shell.path) == "index" && shell.users.is_empty() {
            let usual = ["src/main", "src/index"].into_iter().filter_map(|name| self.file(home, name));
            let mounts = |entry: &usize| {
                !app.files[*entry].module.body().mounts.is_empty() || stem(&app.files[*entry].path) == "main"
            };
            setting.entries.extend(usual.filter(mounts).find(leads_to_markup));
        }
        if setting.entries.is_empty() {
            return;
        }
        if shell.module.body().tags.iter().any(|tag| tag.ends_with("-root")) {
            let usual =
                ["css", "scss", "sass", "less"].map(|extension| folder.join("styles").with_extension(extension));
            setting.sheets.extend(usual.into_iter().filter(|path| self.library.exists(path)).map(Arc::from));
        }
        let entries = setting.entries.clone();
        let setting = self.add(home, setting);
        self.starts.extend(entries.into_iter().map(|entry| (entry, Start::Entry, setting)));
    }

    /// The files with some names in each folder from `top` down to that of `page`.
    fn layouts(&self, top: &Path, page: &Path, names: &[&str]) -> Vec<usize> {
        let mut folders: Vec<&Path> = page.ancestors().skip(1).take_while(|folder| folder.starts_with(top)).collect();
        folders.reverse();
        folders.into_iter().flat_map(|folder| names.iter().filter_map(move |name| self.file(folder, name))).collect()
    }

    fn sveltekit_page(&mut self, path: &'a Path) -> Option<(Vec<usize>, usize)> {
        let (name, reset) = stem(path).split_once('@').map_or((stem(path), None), |(name, to)| (name, Some(to)));
        let routes =
            path.ancestors().find(|folder| is_named(folder, "routes")).filter(|_| is_among(name, "+page +error"))?;
        // `+page@group` leaves out the layouts below that folder.
        let last = reset.map(|to| path.ancestors().find(|folder| is_named(folder, to)).unwrap_or(routes).join(name));
        let layouts = self.layouts(routes, last.as_deref().unwrap_or(path), &["+layout"]);
        let frame = self.file(routes, "+layout").into_iter().collect();
        Some((layouts, self.find_or_add(project_of(routes), Setting { frame, ..Setting::default() })))
    }

    fn nuxt_page(&mut self, path: &'a Path, module: &Module) -> Option<(Vec<usize>, usize)> {
        let (home, config) = path.ancestors().find_map(|folder| Some((folder, self.file(folder, "nuxt.config")?)))?;
        let pages =
            path.ancestors().take_while(|&folder| folder != home).filter(|folder| is_named(folder, "pages")).last();
        let top = pages.unwrap_or(path).parent()?;
        let outermost = self.file(top, "app");
        let entries = [config].into_iter().chain(outermost).collect();
        let frame = self.file(top, "layouts/default").into_iter().collect();
        if pages.is_none() && stem(path) != "app" {
            return None;
        }
        let setting = self.find_or_add(home, Setting { entries, frame, ..Setting::default() });
        if pages.is_none() {
            return Some((Vec::new(), setting));
        }
        let meta = module.source.text().split_once("definePageMeta(").and_then(|(_, rest)| rest.split(')').next());
        let named = meta.and_then(|meta| meta.split_once("layout:")?.1.split([',', '}', '\n']).next());
        let name = named.map_or("default", |name| name.trim_matches([' ', '\r', '"', '\'']));
        let has_layouts = outermost.is_none_or(|file| {
            self.app.files[file].module.body().tags.iter().any(|tag| tag == "NuxtLayout" || tag == "nuxt-layout")
        });
        let layout = self.file(&top.join("layouts"), name).filter(|_| has_layouts);
        Some((outermost.into_iter().chain(layout).collect(), setting))
    }

    fn astro_page(&mut self, file: usize, path: &'a Path) -> Option<(Vec<usize>, usize)> {
        let app = self.app;
        let is_pages =
            |folder: &&Path| is_named(folder, "pages") && folder.parent().is_some_and(|up| is_named(up, "src"));
        let home = project_of(path.ancestors().find(is_pages).filter(|_| !stem(path).starts_with('_'))?);
        let setting = self.find_or_add(home, Setting::default());
        if self.settings[setting].frame.is_empty() {
            let is_document = |&used: &usize| {
                app.files[used].module.dialect == Dialect::Astro
                    && app.files[used].module.source.text().contains("<html")
            };
            self.settings[setting]
                .frame
                .extend(app.after_their_imports(&[file], |_| true).into_iter().find(is_document));
        }
        Some((Vec::new(), setting))
    }

    fn next_app_page(&mut self, path: &'a Path) -> Option<(Vec<usize>, usize)> {
        if !is_among(stem(path), "page not-found error loading") {
            return None;
        }
        let outermost = path.ancestors().filter(|folder| is_named(folder, "app"));
        let found = outermost.map(|top| (top, self.layouts(top, path, &["layout", "template"])));
        let (top, layouts) = found.filter(|(_, layouts)| !layouts.is_empty()).last()?;
        let has_document = |&layout: &usize| self.app.files[layout].module.source.text().contains("<html");
        let frame = vec![layouts.iter().copied().find(has_document)?];
        Some((layouts, self.find_or_add(project_of(top), Setting { frame, ..Setting::default() })))
    }

    fn next_page(&mut self, path: &'a Path) -> Option<(Vec<usize>, usize)> {
        let is_router = |folder: &&Path| is_named(folder, "pages") && self.file(folder, "_app").is_some();
        let top = path.ancestors().find(is_router).filter(|_| !stem(path).starts_with('_'))?;
        let layouts: Vec<usize> = ["_document", "_app"].into_iter().filter_map(|name| self.file(top, name)).collect();
        let setting = self.find_or_add(project_of(top), Setting { frame: layouts.clone(), ..Setting::default() });
        Some((layouts, setting))
    }
}
