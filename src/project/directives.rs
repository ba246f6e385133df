//! Comments that disable findings or declare a backdrop, such as `/* huelint-disable-line contrast -- a logo */`.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::color::Color;
use crate::compile::Statements;
use crate::diagnostic::Rule;
use crate::settings::Choice;
use crate::source::{Language, Source, Span, suggest};
use crate::syntax::{Node, Tree};

/// What the name of every directive starts with.
const PREFIX: &str = "huelint-";

/// What a directive does.
#[derive(Clone, Copy)]
enum Action {
    Disable,
    SetBackdrop,
}

/// The text that a directive applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Line,
    NextLine,
    /// The rule that the comment stands before, or else in.
    Rule,
    File,
}

/// One of the directives that there are.
struct DirectiveKind {
    name: &'static str,
    action: Action,
    extent: Extent,
}

const KINDS: [DirectiveKind; 6] = [
    DirectiveKind { name: "huelint-disable-line", action: Action::Disable, extent: Extent::Line },
    DirectiveKind { name: "huelint-disable-next-line", action: Action::Disable, extent: Extent::NextLine },
    DirectiveKind { name: "huelint-disable-rule", action: Action::Disable, extent: Extent::Rule },
    DirectiveKind { name: "huelint-disable-file", action: Action::Disable, extent: Extent::File },
    DirectiveKind { name: "huelint-backdrop", action: Action::SetBackdrop, extent: Extent::Rule },
    DirectiveKind { name: "huelint-backdrop-file", action: Action::SetBackdrop, extent: Extent::File },
];

/// A range in which some rules report nothing.
struct Disabled {
    span: Span,
    /// Empty for all rules.
    rules: Vec<Rule>,
    extent: Extent,
    comment: Span,
    /// Whether it has suppressed a finding since the file was read.
    is_used: AtomicBool,
}

/// A range whose text is declared to lie on a color.
struct Backdrop {
    span: Span,
    color: Color,
}

/// What the `huelint-` comments of one file say.
#[derive(Default)]
pub(crate) struct Directives {
    disabled: Vec<Disabled>,
    backdrops: Vec<Backdrop>,
    /// The comments that were meant for us and make no sense, each with its message.
    pub mistakes: Vec<(Span, String)>,
}

impl Directives {
    /// `trees` are the parsed parts of the source that are plain CSS.
    pub(super) fn new<'a>(source: &Source, trees: impl Iterator<Item = &'a Tree>) -> Self {
        let mut directives = Self::default();
        if memchr::memmem::find(source.text().as_bytes(), PREFIX.as_bytes()).is_none() {
            return directives;
        }
        let mut in_css = Vec::new();
        for tree in trees {
            for &comment in &tree.directives {
                directives.add(source, comment, &|| rule_in_css(&tree.nodes, comment));
                in_css.push(comment);
            }
        }
        if source.language == Language::Css {
            return directives;
        }
        // No parser has kept the comments of the other languages, so the text is searched.
        let data = if source.language.is_page() { json_scripts(source.text()) } else { Vec::new() };
        for (start, _) in source.text().match_indices(PREFIX) {
            if !data.iter().any(|script| script.contains(&start))
                && let Some(comment) = comment_at(source, start)
                && !in_css.iter().any(|known| known.overlaps(comment))
            {
                directives.add(source, comment, &|| rule_in_other_language(source, comment));
            }
        }
        directives
    }

    /// Whether no comment bears on findings. There may still be mistakes.
    pub(crate) fn is_empty(&self) -> bool {
        self.disabled.is_empty() && self.backdrops.is_empty()
    }

    /// `find_rule` gives the rule that the comment stands before or in.
    fn add(&mut self, source: &Source, comment: Span, find_rule: &dyn Fn() -> Option<Span>) {
        if let Err(message) = self.try_add(source, comment, find_rule) {
            self.mistakes.push((comment, message));
        }
    }

    fn try_add(&mut self, source: &Source, comment: Span, find_rule: &dyn Fn() -> Option<Span>) -> Result<(), String> {
        // Whatever follows ` -- ` is the author's reason.
        let text = source.slice(comment).trim_start_matches(['!', '*']).split(" -- ").next().unwrap_or_default().trim();
        let ends_name = |character: char| character == ':' || character.is_whitespace();
        let (name, arguments) = text.split_once(ends_name).unwrap_or((text, ""));
        let Some(kind) = KINDS.iter().find(|kind| kind.name == name) else {
            return Err(format!("unknown comment `{name}`; {}", suggest(name, &KINDS.map(|kind| kind.name))));
        };
        let span = match kind.extent {
            Extent::Line => source.span(source.line_around(comment.end as usize)),
            Extent::NextLine => line_after(source, comment.end as usize),
            Extent::Rule => find_rule().ok_or_else(|| format!("`{name}` must stand in a rule or before one"))?,
            Extent::File => source.span(0..source.text().len()),
        };
        match kind.action {
            Action::SetBackdrop => {
                let written = arguments.trim().trim_start_matches(':');
                let color =
                    written.parse().map_err(|error| format!("the backdrop must be a constant color: {error}"))?;
                self.backdrops.push(Backdrop { span, color });
            }
            Action::Disable => {
                let names = arguments.split([',', ' ']).filter(|word| !word.trim().is_empty());
                let rules = names.map(Choice::choose).collect::<Result<_, _>>()?;
                self.disabled.push(Disabled {
                    span,
                    rules,
                    extent: kind.extent,
                    comment,
                    is_used: AtomicBool::new(false),
                });
            }
        }
        Ok(())
    }

    /// Whether a finding of `rule` is disabled at `span`. A comment for the whole file counts only
    /// where the finding is reported, not where one of its colors happens to be defined.
    pub(crate) fn disables(&self, rule: Rule, span: Span, is_reported_there: bool) -> bool {
        let Some(disabled) = self.covering(rule, span, is_reported_there) else { return false };
        disabled.is_used.store(true, Ordering::Relaxed);
        true
    }

    /// The same for a pair that passes, which is no use of a comment.
    pub(crate) fn hides_pass(&self, rule: Rule, span: Span) -> bool {
        self.covering(rule, span, true).is_some()
    }

    fn covering(&self, rule: Rule, span: Span, is_reported_there: bool) -> Option<&Disabled> {
        let start = Span { end: span.start, ..span };
        self.disabled.iter().find(|disabled| {
            let covers_place = disabled.span.contains(start) && (is_reported_there || disabled.extent != Extent::File);
            let covers_unnamed = disabled.rules.is_empty() && rule != Rule::UnusedDisable;
            covers_place && rule != Rule::Limit && (covers_unnamed || disabled.rules.contains(&rule))
        })
    }

    /// The comments that have disabled nothing so far, each with the rules that it names.
    pub(crate) fn unused(&self) -> impl Iterator<Item = (Span, &[Rule])> {
        let unused = self.disabled.iter().filter(|disabled| !disabled.is_used.load(Ordering::Relaxed));
        unused.map(|disabled| (disabled.comment, disabled.rules.as_slice()))
    }

    /// The backdrop declared for the innermost rule around `span`.
    pub(crate) fn backdrop(&self, span: Span) -> Option<Color> {
        let around = self.backdrops.iter().filter(|backdrop| backdrop.span.contains(span));
        around.min_by_key(|backdrop| backdrop.span.range().len()).map(|innermost| innermost.color)
    }
}

/// The line after the one that holds an offset.
fn line_after(source: &Source, offset: usize) -> Span {
    let text = source.text();
    let end = source.line_around(offset).end;
    let line_end_length = if text[end..].starts_with("\r\n") { 2 } else { 1 };
    source.span(source.line_around((end + line_end_length).min(text.len())))
}

/// How comments start and end in markup, templates, scripts and preprocessors. The longer starts come first.
const COMMENT_DELIMITERS: [(&str, &str); 10] = [
    ("{% comment %}", "{%"),
    ("{{!--", "--}}"),
    ("{{--", "--}}"),
    ("<!--", "-->"),
    ("{{!", "}}"),
    ("<%#", "%>"),
    ("{% #", "%}"),
    ("{#", "#}"),
    ("/*", "*/"),
    ("//", "\n"),
];

/// The scripts of a page that hold JSON, which has no comments.
fn json_scripts(page: &str) -> Vec<Range<usize>> {
    let script_at = |start: usize| {
        let (tag, rest) = page[start..].split_once('>')?;
        let is_json = tag.contains("application/json") || tag.contains("+json");
        if is_json { Some(start..start + tag.len() + rest.find("</script").unwrap_or(rest.len())) } else { None }
    };
    page.match_indices("<script").filter_map(|(start, _)| script_at(start)).collect()
}

/// The comment whose text starts at an offset, without its delimiters. `None` if no comment opens right before it.
fn comment_at(source: &Source, start: usize) -> Option<Span> {
    let (before, rest) = source.text().split_at(start);
    let before = before.trim_end();
    // As in `/*!`, which minifiers keep.
    let before_mark = before.trim_end_matches('!');
    // The scheme of an address ends in `//` too.
    if before_mark.ends_with("://") {
        return None;
    }
    let (_, closing) =
        COMMENT_DELIMITERS.iter().find(|(opening, _)| before_mark.ends_with(opening) || before.ends_with(opening))?;
    let length = match *closing {
        "\n" => rest.find(['\n', '\r']).unwrap_or(rest.len()),
        _ => rest.find(closing)?,
    };
    // PHP's closing tag ends a comment too.
    let length = rest[..length].find("?>").unwrap_or(length);
    let content = rest[..length].trim_end_matches([' ', '-', '\r']);
    Some(source.span(start..start + content.len()))
}

/// The rule that directly follows a comment in parsed CSS, or else the one that it stands in.
fn rule_in_css(nodes: &[Node], comment: Span) -> Option<Span> {
    let end_of = |node: &Node| match node {
        Node::Rule(rule) => rule.span.end,
        Node::Declaration(declaration) => declaration.value.end,
    };
    match nodes.get(nodes.partition_point(|node| end_of(node) <= comment.start))? {
        Node::Rule(rule) if rule.span.contains(comment) => rule_in_css(rule.children(), comment).or(Some(rule.span)),
        Node::Rule(rule) => Some(rule.span),
        Node::Declaration(_) => None,
    }
}

/// The rule that a comment in Sass, Less or a component stands before or in. A page's markup has no rules.
fn rule_in_other_language(source: &Source, comment: Span) -> Option<Span> {
    if source.language.is_page() {
        return None;
    }
    Statements::new(source).rule_at(comment.start as usize).map(|range| source.span(range))
}
