//! Documentation sites, whose theme is a package. Sources: vitepress.dev, "Extending the Default Theme", and
//! docusaurus.io, "Styling and Layout".

use std::path::Path;
use std::sync::Arc;

use crate::markup::component::app::model::{AppFileId, AppShell, Library};
use crate::markup::component::app::package_styles::sheets_of_package;
use crate::markup::component::app::survey::{Survey, is_named, stem};

const DOCUSAURUS_CONFIGS: [&str; 3] = ["docusaurus.config.js", "docusaurus.config.mjs", "docusaurus.config.ts"];
const INFIMA: &str = "infima/dist/css/default/default.css";
/// Where the template of Docusaurus has the stylesheet that its configuration names as `customCss`.
const CUSTOM_CSS: &str = "src/css/custom.css";

/// Adds a shell, if a script is the theme of a VitePress site or the configuration of a Docusaurus site.
pub(super) fn add_shell(survey: &mut Survey<'_>, script: AppFileId) {
    let (path, library) = (&*survey.file(script).path, survey.files.library);
    let Some(folder) = path.parent() else { return };
    if stem(path) == "docusaurus.config" {
        let custom = Some(folder.join(CUSTOM_CSS)).filter(|custom| library.exists(custom));
        let sheets = library.resolve(INFIMA, path).into_iter().chain(custom.map(Arc::from)).collect();
        survey.find_or_add_shell(folder, AppShell { sheets, ..AppShell::default() });
    } else if stem(path) == "index" && is_vitepress_theme(folder) {
        let site = folder.ancestors().nth(2).unwrap_or(folder);
        survey.find_or_add_shell(site, AppShell { entries: vec![script], ..AppShell::default() });
    }
}

fn is_vitepress_theme(folder: &Path) -> bool {
    is_named(folder, "theme") && folder.parent().is_some_and(|parent| is_named(parent, ".vitepress"))
}

/// The stylesheets of a theme, if the one at `path` is a site's own and overrides their tokens.
pub(crate) fn theme_sheets_before(library: &dyn Library, path: &Path) -> Vec<Arc<Path>> {
    if let Some(theme) = path.ancestors().find(|folder| is_vitepress_theme(folder)) {
        let entry = ["index.js", "index.ts", "index.mjs", "index.mts"]
            .iter()
            .find_map(|name| library.text_of(&theme.join(name)));
        if entry.is_some_and(|text| text.contains("vitepress/theme")) {
            return sheets_of_package(library, "vitepress/theme", path);
        }
    }
    let site = path.ancestors().nth(Path::new(CUSTOM_CSS).iter().count());
    match site {
        Some(site)
            if path.ends_with(CUSTOM_CSS) && DOCUSAURUS_CONFIGS.iter().any(|name| library.exists(&site.join(name))) =>
        {
            library.resolve(INFIMA, path).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
