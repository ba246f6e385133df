//! Tells whether a file is a template, and of which dialect: by its name, or else by its tags.

use std::path::Path;

use super::dialect::TemplateDialect;
use super::text::{first_word, front_matter, is_document, tag_starts};
use crate::markup::known::helpers::{Vocabulary, dialects, hugo, jekyll};
use crate::source::Language;

/// The `{% tags %}` that make a file Liquid, and those that keep a file in Jekyll's folders from being taken for it.
const TAGS_OF_LIQUID: &[&str] = &["assign", "capture", "case", "elsif", "include_relative", "unless"];
const TAGS_OF_JINJA: &[&str] = &["block", "elif", "extends", "from", "import", "macro", "set"];

/// The actions of Go that are followed by a quoted name, and those that are closed by `{{ end }}`.
const NAMING_ACTIONS: &[&str] = &["block", "define", "partial", "partialCached", "template"];
const BLOCK_ACTIONS: &[&str] = &["if", "range", "with"];

/// The elements in which a finished page may show template syntax, or hold it for a script.
const SAMPLE_ELEMENTS: &[&str] =
    &["code", "kbd", "pre", "samp", "script", "template", "textarea", "title", "tt", "xmp"];

/// How a file is read.
#[derive(Clone, Copy)]
pub(super) struct Detected {
    pub dialect: TemplateDialect,
    /// Wider than the dialect's own, if the file's tags fit other dialects too.
    pub vocabulary: &'static Vocabulary,
}

impl Detected {
    const PROBABLY_JINJA: Self = Self { dialect: TemplateDialect::Jinja, vocabulary: &dialects::PROBABLY_JINJA };
    const PROBABLY_LIQUID: Self = Self { dialect: TemplateDialect::Liquid, vocabulary: &dialects::PROBABLY_LIQUID };
    const ONLY_PRINTS: Self = Self { dialect: TemplateDialect::Jinja, vocabulary: &dialects::ONLY_PRINTS };

    fn surely(dialect: TemplateDialect) -> Self {
        Self { dialect, vocabulary: dialect.vocabulary() }
    }
}

/// `None` for a plain page.
pub(super) fn detect(path: &Path, text: &str) -> Option<Detected> {
    let Some(dialect) = by_name(path) else { return by_content(path, text) };
    // Many engines use `.tmpl`.
    if dialect == TemplateDialect::Go
        && text.contains("{%")
        && let Some(detected) = by_content(path, text)
    {
        return Some(detected);
    }
    Some(Detected::surely(dialect))
}

fn by_name(path: &Path) -> Option<TemplateDialect> {
    if Language::of(path) != Some(Language::Template) {
        return None;
    }
    let name = path.file_name()?.to_str()?.to_ascii_lowercase();
    let (stem, extension) = name.rsplit_once('.')?;
    Some(match extension {
        "j2" | "jinja" | "jinja2" | "njk" | "nunjucks" | "twig" | "djhtml" => TemplateDialect::Jinja,
        "liquid" => TemplateDialect::Liquid,
        "gohtml" | "tmpl" | "gotmpl" => TemplateDialect::Go,
        "hbs" | "handlebars" | "mustache" => TemplateDialect::Handlebars,
        "erb" | "rhtml" => TemplateDialect::Erb,
        "ejs" => TemplateDialect::Ejs,
        "php" if stem.ends_with(".blade") => TemplateDialect::Blade,
        "php" | "phtml" => TemplateDialect::Php,
        _ => return None,
    })
}

/// The tests go from the most telling syntax to the least.
fn by_content(path: &Path, text: &str) -> Option<Detected> {
    let has_front_matter = front_matter(text).is_some();
    if !has_front_matter && !["{{", "{%", "<%", "<?"].iter().any(|opener| text.contains(opener)) {
        return None;
    }
    let text = &without_samples(text);
    let is_in = |folder: &str| path.iter().any(|part| part == folder);
    let is_like_jekyll = has_front_matter || jekyll::TEMPLATE_FOLDERS.iter().any(|folder| is_in(folder));

    let has_statements = tag_starts(text, "{%").any(|tag| !first_word(tag).is_empty()) && text.contains("%}");
    if has_statements {
        let is_liquid = has_tag(text, "{%", TAGS_OF_LIQUID) || is_like_jekyll && !has_tag(text, "{%", TAGS_OF_JINJA);
        return Some(if is_liquid { Detected::PROBABLY_LIQUID } else { Detected::PROBABLY_JINJA });
    }
    let has_go_block = has_tag(text, "{{", &["end"]) && has_tag(text, "{{", BLOCK_ACTIONS);
    if has_go_block || tag_starts(text, "{{").any(is_go_action) {
        return Some(Detected::surely(TemplateDialect::Go));
    }
    if tag_starts(text, "{{").any(|tag| tag.starts_with(['#', '>', '^'])) {
        return Some(Detected::surely(TemplateDialect::Handlebars));
    }
    if text.contains("<?php") || text.contains("<?=") {
        return Some(Detected::surely(TemplateDialect::Php));
    }
    if text.contains("<%") && text.contains("%>") {
        let dialect = if has_tag(text, "<%", &["end"]) { TemplateDialect::Erb } else { TemplateDialect::Ejs };
        return Some(Detected::surely(dialect));
    }
    if is_like_jekyll {
        return Some(Detected::PROBABLY_LIQUID);
    }

    // A whole page with `{{ … }}` only in its text is left to a script, such as Vue.
    if !text.contains("{{") || is_document(text) && !prints_inside_html_tag(text) {
        return None;
    }
    if is_in(hugo::TEMPLATE_FOLDER) && text.contains("{{ \"") {
        return Some(Detected::surely(TemplateDialect::Go));
    }
    Some(Detected::ONLY_PRINTS)
}

/// Whether the first word after some `opener` is one of `names`.
fn has_tag(text: &str, opener: &str, names: &[&str]) -> bool {
    tag_starts(text, opener).any(|tag| names.contains(&first_word(tag)))
}

/// Whether what follows a `{{` can only be Go: `.Title`, `/* note */`, `partial "a"` or `$a :=`.
fn is_go_action(tag: &str) -> bool {
    if let Some(variable) = tag.strip_prefix('$') {
        return variable[first_word(variable).len()..].trim_start().starts_with(":=");
    }
    let is_field = tag.starts_with('.') && !tag.starts_with("..");
    let word = first_word(tag);
    let names_template = NAMING_ACTIONS.contains(&word) && tag[word.len()..].starts_with(" \"");
    is_field || names_template || tag.starts_with("/*")
}

fn prints_inside_html_tag(text: &str) -> bool {
    text.split('<').skip(1).any(|rest| rest.split('>').next().is_some_and(|tag| tag.contains("{{")))
}

/// The text without its HTML comments and the content of its [`SAMPLE_ELEMENTS`].
fn without_samples(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    let mut kept = String::new();
    let mut handled_to = 0;
    let mut search_from = 0;
    while let Some(offset) = lower[search_from..].find('<') {
        let tag_start = search_from + offset;
        search_from = tag_start + 1;
        let tag = &lower[search_from..];
        let name = first_word(tag);
        let (sample_start, closer) = if tag.starts_with("!--") {
            (tag_start, "-->".to_owned())
        } else if SAMPLE_ELEMENTS.contains(&name) {
            (tag.find('>').map_or(text.len(), |end| search_from + end + 1), format!("</{name}"))
        } else {
            continue;
        };
        kept.push_str(&text[handled_to..sample_start]);
        handled_to = lower[sample_start..].find(&closer).map_or(text.len(), |length| sample_start + length);
        search_from = search_from.max(handled_to);
    }
    kept + &text[handled_to..]
}
