//! The one table of file extensions, and what a file with each is read as.

use std::path::Path;

/// Which of huelint's readers a file goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Css,
    Scss,
    /// Sass in its indented syntax.
    Sass,
    Less,
    /// Design tokens in JSON, or a resolver for them.
    Tokens,
    /// A page, or a template that is named like one.
    Html,
    /// A server's template that gives HTML.
    Template,
    /// Vue, Svelte or Astro.
    Component,
    /// JavaScript or TypeScript, which may hold markup.
    Script,
    /// Styles or markup in a language that huelint does not read. Summaries count such files.
    Unread,
    /// Any other file. It is never parsed, except as data that a script or Less imports.
    Unknown,
}

/// The syntax that an extension stands for, in more detail than its [`Language`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Css,
    Scss,
    Sass,
    Less,
    Stylus,
    SugarSs,

    Html,
    /// Also MDX. Most Markdown is plain prose, so its language is [`Language::Unknown`], and its text decides.
    Markdown,
    /// Markup that huelint has no reader for, such as Pug or Razor.
    OtherMarkup,

    Ejs,
    Erb,
    GoTemplate,
    Handlebars,
    /// Also its relatives: Django, Nunjucks and Twig.
    Jinja,
    Liquid,
    /// Also Blade, whose files end in `.blade.php`.
    Php,

    Astro,
    Svelte,
    Vue,

    /// JavaScript without JSX, by its name. Bundlers write such files.
    JavaScript,
    Jsx,
    TypeScript,
    Tsx,
    Json,

    /// Text that is no markup. It is listed to tell `nginx.conf.j2` from `page.html.j2`.
    OtherText,
}

/// What is known about the files with one extension.
struct Extension {
    /// In lower case, without the dot.
    name: &'static str,
    language: Language,
    format: Format,
}

const fn row(name: &'static str, language: Language, format: Format) -> Extension {
    Extension { name, language, format }
}

/// Sorted by name, for a binary search.
const EXTENSIONS: &[Extension] = &[
    row("ascx", Language::Unread, Format::OtherMarkup),
    row("aspx", Language::Unread, Format::OtherMarkup),
    row("astro", Language::Component, Format::Astro),
    row("atom", Language::Unknown, Format::OtherText),
    row("bash", Language::Unknown, Format::OtherText),
    row("c", Language::Unknown, Format::OtherText),
    row("cfg", Language::Unknown, Format::OtherText),
    row("cfm", Language::Unread, Format::OtherMarkup),
    row("cjs", Language::Script, Format::JavaScript),
    row("conf", Language::Unknown, Format::OtherText),
    row("cpp", Language::Unknown, Format::OtherText),
    row("cshtml", Language::Unread, Format::OtherMarkup),
    row("css", Language::Css, Format::Css),
    row("csv", Language::Unknown, Format::OtherText),
    row("cts", Language::Script, Format::TypeScript),
    row("djhtml", Language::Template, Format::Jinja),
    row("dockerfile", Language::Unknown, Format::OtherText),
    row("edge", Language::Unread, Format::OtherMarkup),
    row("eex", Language::Unread, Format::OtherMarkup),
    row("ejs", Language::Template, Format::Ejs),
    row("elm", Language::Unread, Format::OtherMarkup),
    row("env", Language::Unknown, Format::OtherText),
    row("erb", Language::Template, Format::Erb),
    row("eta", Language::Unread, Format::OtherMarkup),
    row("ftl", Language::Unread, Format::OtherMarkup),
    row("ftlh", Language::Unread, Format::OtherMarkup),
    row("gjs", Language::Unread, Format::OtherMarkup),
    row("go", Language::Unknown, Format::OtherText),
    row("gohtml", Language::Template, Format::GoTemplate),
    row("gotmpl", Language::Template, Format::GoTemplate),
    row("gsp", Language::Unread, Format::OtherMarkup),
    row("gts", Language::Unread, Format::OtherMarkup),
    row("h", Language::Unknown, Format::OtherText),
    row("haml", Language::Unread, Format::OtherMarkup),
    row("handlebars", Language::Template, Format::Handlebars),
    row("hbs", Language::Template, Format::Handlebars),
    row("heex", Language::Unread, Format::OtherMarkup),
    row("htm", Language::Html, Format::Html),
    row("html", Language::Html, Format::Html),
    row("ics", Language::Unknown, Format::OtherText),
    row("ini", Language::Unknown, Format::OtherText),
    row("j2", Language::Template, Format::Jinja),
    row("jade", Language::Unread, Format::OtherMarkup),
    row("java", Language::Unknown, Format::OtherText),
    row("jinja", Language::Template, Format::Jinja),
    row("jinja2", Language::Template, Format::Jinja),
    row("js", Language::Script, Format::JavaScript),
    row("json", Language::Unknown, Format::Json),
    row("json5", Language::Unknown, Format::Json),
    row("jsp", Language::Unread, Format::OtherMarkup),
    row("jspx", Language::Unread, Format::OtherMarkup),
    row("jsx", Language::Script, Format::Jsx),
    row("latte", Language::Unread, Format::OtherMarkup),
    row("leex", Language::Unread, Format::OtherMarkup),
    row("less", Language::Less, Format::Less),
    row("liquid", Language::Template, Format::Liquid),
    row("makefile", Language::Unknown, Format::OtherText),
    row("mako", Language::Unread, Format::OtherMarkup),
    row("markdown", Language::Unknown, Format::Markdown),
    row("marko", Language::Unread, Format::OtherMarkup),
    row("md", Language::Unknown, Format::Markdown),
    row("mdx", Language::Unread, Format::Markdown),
    row("mjml", Language::Unread, Format::OtherMarkup),
    row("mjs", Language::Script, Format::JavaScript),
    row("mts", Language::Script, Format::TypeScript),
    row("mustache", Language::Template, Format::Handlebars),
    row("njk", Language::Template, Format::Jinja),
    row("nunjucks", Language::Template, Format::Jinja),
    row("pcss", Language::Css, Format::Css),
    row("php", Language::Template, Format::Php),
    row("phtml", Language::Template, Format::Php),
    row("postcss", Language::Css, Format::Css),
    row("properties", Language::Unknown, Format::OtherText),
    row("pug", Language::Unread, Format::OtherMarkup),
    row("py", Language::Unknown, Format::OtherText),
    row("razor", Language::Unread, Format::OtherMarkup),
    row("rb", Language::Unknown, Format::OtherText),
    row("rhtml", Language::Template, Format::Erb),
    row("riot", Language::Unread, Format::OtherMarkup),
    row("rs", Language::Unknown, Format::OtherText),
    row("rss", Language::Unknown, Format::OtherText),
    row("rst", Language::Unknown, Format::OtherText),
    row("sass", Language::Sass, Format::Sass),
    row("scss", Language::Scss, Format::Scss),
    row("service", Language::Unknown, Format::OtherText),
    row("sh", Language::Unknown, Format::OtherText),
    row("slim", Language::Unread, Format::OtherMarkup),
    row("sql", Language::Unknown, Format::OtherText),
    row("sss", Language::Unread, Format::SugarSs),
    row("styl", Language::Unread, Format::Stylus),
    row("stylus", Language::Unread, Format::Stylus),
    row("svelte", Language::Component, Format::Svelte),
    row("svg", Language::Unknown, Format::OtherText),
    row("templ", Language::Unread, Format::OtherMarkup),
    row("tex", Language::Unknown, Format::OtherText),
    row("text", Language::Unknown, Format::OtherText),
    row("tf", Language::Unknown, Format::OtherText),
    row("tmpl", Language::Template, Format::GoTemplate),
    row("tokens", Language::Tokens, Format::Json),
    row("toml", Language::Unknown, Format::OtherText),
    row("tpl", Language::Unread, Format::OtherMarkup),
    row("ts", Language::Script, Format::TypeScript),
    row("tsx", Language::Script, Format::Tsx),
    row("twig", Language::Template, Format::Jinja),
    row("txt", Language::Unknown, Format::OtherText),
    row("vm", Language::Unread, Format::OtherMarkup),
    row("vue", Language::Component, Format::Vue),
    row("webc", Language::Unread, Format::OtherMarkup),
    row("xhtml", Language::Html, Format::Html),
    row("xml", Language::Unknown, Format::OtherText),
    row("yaml", Language::Unknown, Format::OtherText),
    row("yml", Language::Unknown, Format::OtherText),
];

/// The names that the Language Server Protocol has for scripts. Its other names are extensions too.
const EDITOR_NAMES_OF_SCRIPTS: [&str; 4] = ["javascript", "javascriptreact", "typescript", "typescriptreact"];

impl Extension {
    /// Ignores letter case.
    fn named(name: &str) -> Option<&'static Self> {
        let compare = |row: &Self| row.name.bytes().cmp(name.bytes().map(|byte| byte.to_ascii_lowercase()));
        EXTENSIONS.binary_search_by(compare).ok().map(|index| &EXTENSIONS[index])
    }

    fn of(path: &Path) -> Option<&'static Self> {
        Self::named(path.extension()?.to_str()?)
    }
}

impl Format {
    /// `None` if the extension is not in the table.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Some(Extension::of(path)?.format)
    }

    /// Whether a template with this format in its name, as in `theme.css.erb`, gives something else than HTML.
    fn rules_out_html(self) -> bool {
        let is_stylesheet = matches!(self, Self::Css | Self::Scss | Self::Sass | Self::Less);
        let is_script = matches!(self, Self::JavaScript | Self::Jsx | Self::TypeScript | Self::Tsx);
        is_stylesheet || is_script || matches!(self, Self::Json | Self::Markdown | Self::OtherText)
    }
}

impl Language {
    /// The language that a file's name stands for. Never [`Self::Unknown`]: such a file has `None`.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let extension = Extension::of(path)?;
        match extension.language {
            Self::Unknown if extension.format == Format::Json && is_named_like_tokens(path) => Some(Self::Tokens),
            Self::Unknown => None,
            Self::Template if !gives_html(path) => None,
            language => Some(language),
        }
    }

    /// From a file extension, an editor's language name or a `lang` attribute. `None` for a template language, as
    /// only a whole file name tells whether a template gives HTML.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        if EDITOR_NAMES_OF_SCRIPTS.iter().any(|known| name.eq_ignore_ascii_case(known)) {
            return Some(Self::Script);
        }
        match Extension::named(name)?.language {
            Self::Unknown | Self::Template => None,
            language => Some(language),
        }
    }

    /// Whether this is a language of stylesheets that must be compiled.
    pub(crate) fn is_preprocessed(self) -> bool {
        matches!(self, Self::Scss | Self::Sass | Self::Less | Self::Tokens)
    }

    /// Whether a page can link a file in this language, once it is compiled.
    pub(crate) fn is_stylesheet(self) -> bool {
        matches!(self, Self::Css | Self::Scss | Self::Sass | Self::Less)
    }

    pub(crate) fn is_page(self) -> bool {
        matches!(self, Self::Html | Self::Template)
    }

    /// Whether a file in this language may define components. Scripts count.
    pub(crate) fn is_component(self) -> bool {
        matches!(self, Self::Component | Self::Script)
    }
}

/// Whether a JSON file is like `color.tokens.json`, `app.resolver.json` or `tokens/color/base.json5`.
fn is_named_like_tokens(path: &Path) -> bool {
    const MOST_FOLDERS_UP: usize = 4;
    let says_tokens = |name: &str| name == "tokens" || name == "design-tokens";
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if says_tokens(&stem) || stem.ends_with(".tokens") || stem.ends_with(".resolver") {
        return true;
    }
    let is_for_a_tool = ["$", ".", "huelint", "package", "tsconfig"].iter().any(|start| stem.starts_with(start));
    let mut folders = path.iter().rev().skip(1).take(MOST_FOLDERS_UP);
    !is_for_a_tool && folders.any(|folder| folder.to_str().is_some_and(says_tokens))
}

/// Whether a template is named as one that gives HTML, unlike `nginx.conf.j2` and `Dockerfile.j2`.
fn gives_html(template: &Path) -> bool {
    let output_name = template.file_stem().unwrap_or_default().to_string_lossy();
    match output_name.rsplit_once('.') {
        Some((_, extension)) => !Extension::named(extension).is_some_and(|row| row.format.rules_out_html()),
        None => !["dockerfile", "makefile"].iter().any(|name| output_name.eq_ignore_ascii_case(name)),
    }
}

/// Whether a file is named like `button.module.css`.
pub(crate) fn is_css_module(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| Path::new(stem).extension().is_some_and(|inner| inner == "module"))
}

/// Whether a file is a template of something else than HTML, such as `theme.css.erb`.
pub(crate) fn is_other_template(path: &Path) -> bool {
    Extension::of(path).is_some_and(|row| row.language == Language::Template) && !gives_html(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_sorted_and_in_lower_case() {
        assert!(EXTENSIONS.is_sorted_by(|earlier, later| earlier.name < later.name));
        assert!(EXTENSIONS.iter().all(|row| row.name == row.name.to_ascii_lowercase()));
    }

    #[test]
    fn a_name_tells_the_language() {
        for (name, language) in [
            ("a.CSS", Some(Language::Css)),
            ("a.module.scss", Some(Language::Scss)),
            ("a.d.ts", Some(Language::Script)),
            ("a.pug", Some(Language::Unread)),
            ("a.html.j2", Some(Language::Template)),
            ("a.tpl.php", Some(Language::Template)),
            ("README.md", None),
            ("a.png", None),
            ("css", None),
        ] {
            assert_eq!(Language::of(Path::new(name)), language, "{name}");
        }
    }

    #[test]
    fn a_template_of_something_else_is_no_page() {
        for name in ["nginx.conf.j2", ".env.j2", "Dockerfile.j2", "theme.css.erb", "app.cjs.ejs"] {
            assert_eq!(Language::of(Path::new(name)), None, "{name}");
            assert!(is_other_template(Path::new(name)), "{name}");
        }
    }
}
