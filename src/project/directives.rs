//! Comments that disable findings or declare a backdrop.

use crate::color::Color;
use crate::compile::Statements;
use crate::diagnostic::Rule;
use crate::source::{Language, Source, Span, suggest};
use crate::syntax::{Node, Tree};

const NAMES: [&str; 6] = [
    "huelint-disable-line",
    "huelint-disable-next-line",
    "huelint-disable-rule",
    "huelint-disable-file",
    "huelint-backdrop",
    "huelint-backdrop-file",
];

struct Disabled {
    span: Span,
    /// Empty for all.
    rules: Vec<Rule>,
    is_whole_file: bool,
}

#[derive(Default)]
pub(crate) struct Directives {
    disabled: Vec<Disabled>,
    backdrops: Vec<(Span, Color)>,
    /// Comments that were meant for us and make no sense.
    pub mistakes: Vec<(Span, String)>,
}

impl Directives {
    pub(super) fn new<'a>(source: &Source, trees: impl Iterator<Item = &'a Tree>) -> Self {
        let mut directives = Self::default();
        if memchr::memmem::find(source.text().as_bytes(), b"huelint-").is_none() {
            return directives;
        }
        let mut in_css = Vec::new();
        for tree in trees {
            for &comment in &tree.directives {
                directives.add(source, comment, &|| rule_of(&tree.nodes, comment));
                in_css.push(comment);
            }
        }
        let is_new =
            |comment: &Span| source.language != Language::Css && !in_css.iter().any(|known| known.overlaps(*comment));
        for comment in comments(source).filter(is_new) {
            let rule =
                || Statements::new(source).rule_at(comment.start as usize).filter(|_| !source.language.is_page());
            directives.add(source, comment, &|| rule().map(|range| source.span(range)));
        }
        directives
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.disabled.is_empty() && self.backdrops.is_empty()
    }

    /// `rule` gives the rule that the comment stands before or in.
    fn add(&mut self, source: &Source, comment: Span, rule: &dyn Fn() -> Option<Span>) {
        if let Err(message) = self.read(source, comment, rule) {
            self.mistakes.push((comment, message));
        }
    }

    fn read(&mut self, source: &Source, comment: Span, rule: &dyn Fn() -> Option<Span>) -> Result<(), String> {
        // Whatever follows ` -- ` is the author's reason.
        let text = source.slice(comment).trim_start_matches(['!', '*']).split(" -- ").next().unwrap_or_default().trim();
        let (name, rest) =
            text.split_once(|character: char| character == ':' || character.is_whitespace()).unwrap_or((text, ""));
        let line = source.line_around(comment.end as usize);
        let whole_file = source.span(0..source.text().len());
        let rule = || rule().ok_or(format!("`{name}` must stand in a rule or before one"));
        let span = match name {
            "huelint-disable-line" => source.span(line),
            "huelint-disable-next-line" => {
                let line_end = if source.text()[line.end..].starts_with("\r\n") { 2 } else { 1 };
                source.span(source.line_around((line.end + line_end).min(source.text().len())))
            }
            "huelint-disable-rule" | "huelint-backdrop" => rule()?,
            "huelint-disable-file" | "huelint-backdrop-file" => whole_file,
            _ => return Err(format!("unknown comment `{name}`; {}", suggest(name, &NAMES))),
        };
        if name.starts_with("huelint-backdrop") {
            let color = rest
                .trim()
                .trim_start_matches(':')
                .parse::<Color>()
                .map_err(|error| format!("the backdrop must be a constant color: {error}"))?;
            self.backdrops.push((span, color));
        } else {
            let rules =
                rest.split([',', ' ']).filter(|word| !word.trim().is_empty()).map(crate::settings::Choice::choose);
            self.disabled.push(Disabled {
                span,
                rules: rules.collect::<Result<_, _>>()?,
                is_whole_file: span == whole_file && name.ends_with("file"),
            });
        }
        Ok(())
    }

    /// Whether a finding of `rule` is disabled at `span`. A comment for the whole file counts only
    /// where the finding is reported, not where one of its colors happens to be defined.
    pub(crate) fn disables(&self, rule: Rule, span: Span, is_reported_there: bool) -> bool {
        let start = Span { end: span.start, ..span };
        let covers =
            |disabled: &&Disabled| disabled.span.contains(start) && (is_reported_there || !disabled.is_whole_file);
        rule != Rule::Limit
            && self
                .disabled
                .iter()
                .filter(covers)
                .any(|disabled| disabled.rules.is_empty() || disabled.rules.contains(&rule))
    }

    /// The backdrop declared for the innermost rule around `span`.
    pub(crate) fn backdrop(&self, span: Span) -> Option<Color> {
        self.backdrops
            .iter()
            .filter(|(around, _)| around.contains(span))
            .min_by_key(|(around, _)| around.range().len())
            .map(|(_, color)| *color)
    }
}

/// How comments start and end in markup, templates, scripts and preprocessors. The longer starts come first.
const COMMENTS: [(&str, &str); 10] = [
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

/// The comments that speak to huelint, without their delimiters.
fn comments(source: &Source) -> impl Iterator<Item = Span> {
    let text = source.text();
    text.match_indices("huelint-").filter_map(move |(start, _)| {
        let before = text[..start].trim_end().trim_end_matches('!');
        let (_, end) = COMMENTS
            .iter()
            .find(|(opening, _)| before.ends_with(opening) || text[..start].trim_end().ends_with(opening))?;
        let length = match *end {
            "\n" => text[start..].find(['\n', '\r']).unwrap_or(text.len() - start),
            _ => text[start..].find(end)?,
        };
        // PHP's closing tag ends a comment too.
        let length = text[start..start + length].find("?>").unwrap_or(length);
        // An address may end in `//` too.
        (!before.ends_with("://"))
            .then(|| source.span(start..start + text[start..start + length].trim_end_matches([' ', '-', '\r']).len()))
    })
}

/// The rule that directly follows a comment, or else the one that it stands in.
fn rule_of(nodes: &[Node], comment: Span) -> Option<Span> {
    let end_of = |node: &Node| match node {
        Node::Rule(rule) => rule.span.end,
        Node::Declaration(declaration) => declaration.value.end,
    };
    match nodes.get(nodes.partition_point(|node| end_of(node) <= comment.start))? {
        Node::Rule(rule) if rule.span.contains(comment) => rule_of(rule.children(), comment).or(Some(rule.span)),
        Node::Rule(rule) => Some(rule.span),
        Node::Declaration(_) => None,
    }
}
