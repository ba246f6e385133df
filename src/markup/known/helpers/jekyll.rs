//! What Jekyll adds to Liquid, and its front matter, which other site generators have taken over.

use super::meanings::{Helper, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// The folders in which a file is a template even without front matter.
pub(crate) const TEMPLATE_FOLDERS: &[&str] = &["_includes", "_layouts"];

/// The entry of the front matter that names the layout.
pub(crate) const LAYOUT_ENTRY: &str = "layout";

/// The variable in which a layout gets a page that has front matter.
pub(crate) const PAGE_VARIABLE: &str = "content";

/// The variable whose fields are the arguments of `{% include note.html tone="muted" %}`.
pub(crate) const INCLUDE_VARIABLE: &str = "include";

pub(super) static JEKYLL: Framework = Framework {
    functions: Table::exact(&[
        ("absolute_url", Helper::Address),
        ("markdownify", Helper::Unescaped),
        ("relative_url", Helper::Address),
    ]),
    variables: Table::exact(&[("layout", SpecialVariable::FrontMatter), ("page", SpecialVariable::FrontMatter)]),
    tags: Table::exact(&[
        ("highlight", Tag::Highlight),
        ("include_relative", Tag::Include),
        ("link", Tag::UnknownText),
        ("post_url", Tag::UnknownText),
    ]),
    ..Framework::EMPTY
};

/// Apart from [`JEKYLL`], since in a file that is taken for another engine, `content` is an ordinary variable.
pub(super) static LAYOUTS: Framework =
    Framework { variables: Table::exact(&[(PAGE_VARIABLE, SpecialVariable::UnknownMarkup)]), ..Framework::EMPTY };

/// Plugins for Jekyll.
pub(super) static PLUGINS: Framework = Framework {
    tags: Table::exact(&[
        ("feed_meta", Tag::Silent),       // jekyll-feed
        ("include_cached", Tag::Include), // jekyll-include-cache
        ("seo", Tag::Silent),             // jekyll-seo-tag
        ("t", Tag::UnknownText),          // jekyll-multiple-languages-plugin
        ("translate", Tag::UnknownText),  // jekyll-multiple-languages-plugin
    ]),
    ..Framework::EMPTY
};
