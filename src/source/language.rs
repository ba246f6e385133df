//! What a file is read as.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Css,
    Html,
    /// Vue, Svelte or Astro: only the `<style>` blocks are read.
    Component,
    /// It may hold styles or markup, in a language that is not read.
    Unread,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::from_name(path.extension()?.to_str()?)
    }

    /// From a file extension, an editor's language name or a `lang` attribute.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "css" | "pcss" | "postcss" => Self::Css,
            "html" | "htm" | "xhtml" => Self::Html,
            "vue" | "svelte" | "astro" => Self::Component,
            "scss" | "sass" | "less" | "php" | "j2" | "jsx" | "tsx" => Self::Unread,
            other if UNREAD_STYLES.contains(&other) || UNREAD_MARKUP.contains(&other) => Self::Unread,
            _ => return None,
        })
    }
}

const UNREAD_STYLES: &[&str] = &["styl", "stylus", "sss"];
#[rustfmt::skip]
const UNREAD_MARKUP: &[&str] = &[
    "pug", "jade", "haml", "slim", "mdx", "marko", "riot", "gjs", "gts", "elm", "cshtml", "razor", "aspx", "ascx", "jsp",
    "jspx", "gsp", "ftl", "ftlh", "vm", "heex", "leex", "eex", "templ", "tpl", "latte", "mako", "edge", "eta", "cfm", "webc",
];
