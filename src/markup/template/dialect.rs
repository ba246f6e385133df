//! The dialects: their delimiters, and how a file is told to be of one.

use std::path::Path;

use crate::source::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Also Django, Nunjucks and Twig, whose syntaxes do not contradict it.
    Jinja,
    Liquid,
    Go,
    Handlebars,
    Erb,
    Ejs,
    Php,
    Blade,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Print,
    /// Prints without escaping.
    Markup,
    Statement,
    Comment,
    /// Shows the tag itself, which a script may then fill in.
    Escape,
}

/// What opens a tag, what closes it, and what it is for.
pub(super) type Delimiter = (&'static str, &'static str, Role);

/// Whether a list of words, parted by spaces, has this one.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other == word)
}

impl Dialect {
    /// Longer openers come before those that they start with.
    pub(super) fn delimiters(self) -> &'static [Delimiter] {
        use Role::{Comment, Escape, Markup, Print, Statement};
        match self {
            Self::Jinja => &[("{{", "}}", Print), ("{%", "%}", Statement), ("{#", "#}", Comment)],
            Self::Liquid => &[("{{", "}}", Print), ("{%", "%}", Statement)],
            Self::Go => &[("{{", "}}", Statement)],
            Self::Handlebars => &[
                ("\\{{", "}}", Escape),
                ("{{!--", "--}}", Comment),
                ("{{~!--", "--~}}", Comment),
                ("{{!", "}}", Comment),
                ("{{~!", "}}", Comment),
                ("{{{{", "}}}}", Comment),
                ("{{{", "}}}", Markup),
                ("{{&", "}}", Markup),
                ("{{", "}}", Statement),
            ],
            Self::Erb => &[
                ("<%%", "%>", Escape),
                ("<%#", "%>", Comment),
                ("<%==", "%>", Markup),
                ("<%=", "%>", Print),
                ("<%", "%>", Statement),
            ],
            Self::Ejs => &[
                ("<%%", "%>", Escape),
                ("<%#", "%>", Comment),
                ("<%-", "%>", Markup),
                ("<%=", "%>", Print),
                ("<%", "%>", Statement),
            ],
            Self::Php => &[
                ("<?php", "?>", Statement),
                ("<?PHP", "?>", Statement),
                ("<?=", "?>", Print),
                ("<?xml", "?>", Comment),
                ("<?", "?>", Statement),
            ],
            Self::Blade => &[
                ("@{{", "}}", Escape),
                ("{{--", "--}}", Comment),
                ("{!!", "!!}", Markup),
                ("{{", "}}", Print),
                ("<?php", "?>", Statement),
                ("<?=", "?>", Print),
            ],
        }
    }

    pub(super) fn is_php(self) -> bool {
        matches!(self, Self::Php | Self::Blade)
    }

    /// Whether calls are written `f a b`.
    pub(super) fn is_prefix(self) -> bool {
        matches!(self, Self::Go | Self::Handlebars)
    }

    fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?.to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.')?;
        Language::of(path).filter(|&language| language == Language::Template)?;
        Some(match extension {
            "j2" | "jinja" | "jinja2" | "njk" | "nunjucks" | "twig" | "djhtml" => Self::Jinja,
            "liquid" => Self::Liquid,
            "gohtml" | "tmpl" | "gotmpl" => Self::Go,
            "hbs" | "handlebars" | "mustache" => Self::Handlebars,
            "erb" | "rhtml" => Self::Erb,
            "ejs" => Self::Ejs,
            "php" if stem.ends_with(".blade") => Self::Blade,
            "php" | "phtml" => Self::Php,
            _ => return None,
        })
    }

    pub(super) fn detect(path: &Path, text: &str) -> Option<Self> {
        match Self::of_path(path) {
            // Many engines use `.tmpl`.
            Some(Self::Go) if text.contains("{%") => Self::of_content(path, text).or(Some(Self::Go)),
            Some(dialect) => Some(dialect),
            None => Self::of_content(path, text),
        }
    }

    fn of_content(path: &Path, text: &str) -> Option<Self> {
        let has_front_matter = front_matter(text).is_some();
        if !has_front_matter && !["{{", "{%", "<%", "<?"].iter().any(|opener| text.contains(opener)) {
            return None;
        }
        let live = without_samples(text);
        let is_in = |folders: &str| path.iter().any(|part| part.to_str().is_some_and(|part| is_among(part, folders)));
        let has = |opener: &str, test: &dyn Fn(&str) -> bool| tag_starts(&live, opener).any(test);
        let has_word = |opener: &str, words: &str| has(opener, &|tag| is_among(first_word(tag), words));
        let is_jekyll = has_front_matter || is_in("_includes _layouts");
        if has("{%", &|tag| !first_word(tag).is_empty()) && live.contains("%}") {
            let is_liquid = has_word("{%", "assign capture unless elsif case include_relative")
                || is_jekyll && !has_word("{%", "extends block set macro elif import from");
            return Some(if is_liquid { Self::Liquid } else { Self::Jinja });
        }
        let is_field = |tag: &str| tag.starts_with('.') && !tag.starts_with("..") || tag.starts_with("/*");
        let is_go_call = |tag: &str| {
            let word = first_word(tag);
            is_among(word, "define partial partialCached template block") && tag[word.len()..].starts_with(" \"")
        };
        let has_end = has_word("{{", "end") && has_word("{{", "if range with");
        if has("{{", &is_field) || has("{{", &is_go_call) || has_end || has("{{", &is_go_assignment) {
            return Some(Self::Go);
        }
        if has("{{", &|tag| tag.starts_with(['#', '>', '^'])) {
            return Some(Self::Handlebars);
        }
        if live.contains("<?php") || live.contains("<?=") {
            return Some(Self::Php);
        }
        if live.contains("<%") && live.contains("%>") {
            return Some(if has_word("<%", "end") { Self::Erb } else { Self::Ejs });
        }
        if is_jekyll {
            return Some(Self::Liquid);
        }
        let is_template = live.contains("{{") && (!is_document(&live) || prints_in_a_tag(&live));
        is_template.then(|| if is_in("layouts") && live.contains("{{ \"") { Self::Go } else { Self::Jinja })
    }
}

fn is_go_assignment(tag: &str) -> bool {
    tag.strip_prefix('$').is_some_and(|rest| rest[first_word(rest).len()..].trim_start().starts_with(":="))
}

/// What follows each `opener`, from its first character of substance.
pub(super) fn tag_starts<'a>(text: &'a str, opener: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(opener).skip(1).map(|rest| rest.trim_start_matches(['-', '~', '+']).trim_start())
}

pub(super) fn first_word(text: &str) -> &str {
    &text[..text.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').unwrap_or(text.len())]
}

fn prints_in_a_tag(text: &str) -> bool {
    text.split('<').skip(1).any(|rest| rest.split('>').next().is_some_and(|tag| tag.contains("{{")))
}

/// Whether text has a doctype or one of the elements that only a whole page has.
pub(crate) fn is_document(text: &str) -> bool {
    text.split('<').skip(1).any(|rest| {
        let name = first_word(rest.strip_prefix('!').unwrap_or(rest));
        ["doctype", "html", "head", "body"].iter().any(|other| name.eq_ignore_ascii_case(other))
    })
}

/// The text without the comments and elements in which a finished page may show template syntax.
fn without_samples(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    let (mut live, mut done, mut next) = (String::new(), 0, 0);
    while let Some(found) = lower[next..].find('<') {
        let start = next + found;
        next = start + 1;
        let name = first_word(&lower[next..]);
        let (from, closer) = if lower[next..].starts_with("!--") {
            (start, "-->".to_owned())
        } else if is_among(name, "pre code script textarea template samp kbd tt xmp title") {
            (lower[next..].find('>').map_or(text.len(), |end| next + end + 1), format!("</{name}"))
        } else {
            continue;
        };
        live.push_str(&text[done..from]);
        done = lower[from..].find(&closer).map_or(text.len(), |end| from + end);
        next = done.max(next);
    }
    live + &text[done..]
}

/// The lines between the `---` at the top of a file, and where the rest begins.
pub(super) fn front_matter(text: &str) -> Option<(std::ops::Range<usize>, usize)> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.next().filter(|line| line.trim_end() == "---")?.len();
    let mut end = start;
    for line in lines {
        if line.trim_end() == "---" {
            return Some((start..end, end + line.len()));
        }
        end += line.len();
    }
    None
}
