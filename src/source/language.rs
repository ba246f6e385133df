//! What a file is read as.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Css,
    Scss,
    /// Sass in its indented syntax.
    Sass,
    Less,
    /// A page, or a template that is named like one.
    Html,
    Template,
    /// Vue, Svelte or Astro.
    Component,
    /// JavaScript or TypeScript, which may hold markup.
    Script,
    /// It may hold styles or markup, in a language that is not read.
    Unread,
    /// Any other file. It is never parsed, except as data that a script or Less imports.
    Unknown,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::from_name(path.extension()?.to_str()?).or_else(|| is_template_path(path).then_some(Self::Template))
    }

    /// Whether it is a language of stylesheets that must be compiled.
    pub(crate) fn is_preprocessed(self) -> bool {
        matches!(self, Self::Scss | Self::Sass | Self::Less)
    }

    pub(crate) fn is_stylesheet(self) -> bool {
        self == Self::Css || self.is_preprocessed()
    }

    pub(crate) fn is_page(self) -> bool {
        matches!(self, Self::Html | Self::Template)
    }

    pub(crate) fn is_component(self) -> bool {
        matches!(self, Self::Component | Self::Script)
    }

    /// From a file extension, an editor's language name or a `lang` attribute.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "css" | "pcss" | "postcss" => Self::Css,
            "html" | "htm" | "xhtml" => Self::Html,
            "vue" | "svelte" | "astro" => Self::Component,
            "scss" => Self::Scss,
            "sass" => Self::Sass,
            "less" => Self::Less,
            "js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx" | "mts" | "cts" => Self::Script,
            "javascript" | "javascriptreact" | "typescript" | "typescriptreact" => Self::Script,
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
const TEMPLATES: &str = "j2 jinja jinja2 njk nunjucks twig djhtml liquid gohtml tmpl gotmpl hbs handlebars mustache erb rhtml ejs php phtml";
const NOT_HTML: &str = "txt text md rst yml yaml json toml ini cfg conf env xml rss atom svg csv js mjs ts jsx tsx css \
    scss sass less sh bash py rb go rs java c h cpp sql service properties tf tex ics dockerfile makefile";

/// Whether it is named as a template that gives HTML, unlike `nginx.conf.j2`.
fn is_template_path(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_among = |word: &str, list: &str| list.split_ascii_whitespace().any(|other| other == word);
    let gives_other = |stem: &str| {
        stem.rsplit_once('.').is_some_and(|(_, inner)| is_among(inner, NOT_HTML))
            || is_among(stem, "dockerfile makefile")
    };
    name.rsplit_once('.').is_some_and(|(stem, extension)| is_among(extension, TEMPLATES) && !gives_other(stem))
}

pub(crate) fn is_css_module(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| Path::new(stem).extension().is_some_and(|inner| inner == "module"))
}

/// Whether it is a template of something else than HTML.
pub(crate) fn is_other_template(path: &Path) -> bool {
    Language::of(path).is_none()
        && path
            .extension()
            .is_some_and(|own| TEMPLATES.split_ascii_whitespace().any(|other| own.eq_ignore_ascii_case(other)))
}
