//! How a framework finds the files that a template names, and the layout of a page that names none.

use std::path::Path;

/// Where the frameworks of one dialect keep their templates.
pub(crate) struct Conventions {
    /// The folders that the name of a partial starts from, in the order in which they are tried. Each is the end of a
    /// path, so `/` is any folder.
    pub partial_folders: &'static [&'static str],
    /// The folders that the name of a layout starts from, in the same form as `partial_folders`.
    pub layout_folders: &'static [&'static str],
    /// Whether a partial is first looked for beside the file that names it.
    pub partials_are_relative: bool,
    /// Whether the partial `note` is the file `_note`.
    pub partials_have_underscore: bool,
    /// Whether the name `shop.note` is the path `shop/note`.
    pub names_have_dots: bool,
    pub default_layout: DefaultLayout,
    /// The variable in which a layout gets its page, if that is an ordinary variable.
    pub page_variable: Option<&'static str>,
}

impl Conventions {
    /// What holds where a framework says nothing else. The folders of layouts are Jekyll's, the usual one and
    /// Shopify's.
    pub(super) const USUAL: Self = Self {
        partial_folders: &["/"],
        layout_folders: &["/_layouts/", "/layouts/", "/layout/", "/"],
        partials_are_relative: false,
        partials_have_underscore: false,
        names_have_dots: false,
        default_layout: DefaultLayout::None,
        page_variable: None,
    };
}

/// Which pages get a layout without naming one, and which layout that is.
pub(crate) enum DefaultLayout {
    None,
    /// A file that holds only definitions fills the blocks of the first that exists of the layouts that this function
    /// gives for its folder and its name, or else those of the nearest page that uses one.
    ForDefinitions(fn(&str, &str) -> Vec<String>),
    /// A view gets the layout that its controller names, or else the first that exists of those that this function
    /// gives for the name of its folder.
    ForViewsByFolder(fn(&str) -> Vec<String>),
    /// A view gets the first of these layouts that exists, unless it includes the start of a page itself.
    ForViews(&'static [&'static str]),
    /// The settings of a Jekyll site or of a Shopify theme tell.
    BySettings,
}

/// Whether a file is one that Rails or Express would render as a page: under `views/`, and no partial or layout.
pub(crate) fn is_view(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let folder = path.parent().and_then(Path::file_name).and_then(|name| name.to_str());
    let is_part = name.starts_with('_') || matches!(folder, Some("layouts" | "partials" | "includes"));
    !is_part && path.iter().any(|part| part == "views")
}
