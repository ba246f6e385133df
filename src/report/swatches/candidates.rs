//! Finds what may be a color in a file of any language, and what is loaded with that file.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cascade::style_attributes;
use crate::color::Color;
use crate::compile::{NamedColors, Statements, color_literals};
use crate::load::{self, Compilation};
use crate::markup::parse_html;
use crate::project::{File, Files, Project};
use crate::source::{Language, Place, Source, Span};
use crate::syntax::{Declaration, Kind, Reference, Token, tokenize};
use crate::value::ColorFinder;

/// A color, or a name for one, in a file.
pub(super) struct Candidate {
    /// Where it stands.
    pub span: Span,
    /// What it comes to in CSS. The token lies elsewhere if the file is compiled.
    pub token: Token,
    /// The rule or the `style` attribute that the token stands in.
    pub rule_span: Span,
    /// Whether it is the name in a definition. That has a hover, and no swatch beside that of its value.
    pub is_defined_name: bool,
}

impl Candidate {
    fn in_place(token: Token, rule_span: Span) -> Self {
        Self { span: token.span, token, rule_span, is_defined_name: false }
    }

    fn of_color(span: Span, color: Color, is_defined_name: bool) -> Option<Self> {
        let css = color.to_css();
        let token = tokenize(&css, Span::new(Default::default(), 0..css.len())).pop()?;
        Some(Self { span, token, rule_span: span, is_defined_name })
    }

    fn of_custom_property(name: &str, span: Span, rule_span: Span) -> Self {
        let kind = Kind::Variable(Arc::new(Reference { name: name.into(), fallback: None }));
        Self { span, token: Token { kind, span }, rule_span, is_defined_name: true }
    }
}

/// A file, with the compilations that it is a part of.
pub(super) struct Surroundings<'f> {
    file: &'f Arc<File>,
    /// The file itself, unless it is a partial or the source of a resolver.
    pub entry: Arc<File>,
    compilations: Vec<Arc<Compilation>>,
}

impl<'f> Surroundings<'f> {
    pub(super) fn of(file: &'f Arc<File>, project: &Project, files: &Files) -> Self {
        let mut entry = file.clone();
        let mut compilations = Vec::new();
        if file.source.language.is_preprocessed() {
            let entries = load::importers(project, files).entries_of(&file.source.path);
            entry = entries.first().and_then(|path| files.get_for_search(path)).unwrap_or(entry);
            compilations.push(load::preprocessed(project, &entry, None, files));
        }
        for block in file.foreign_blocks().iter().filter(|block| block.language.is_preprocessed()) {
            compilations.push(load::preprocessed(project, file, Some(block), files));
        }
        Self { file, entry, compilations }
    }

    /// The variables of the Sass or Less that is compiled with the file.
    pub(super) fn named_colors(&self) -> NamedColors {
        let read = self.compilations.iter().flat_map(|compilation| &compilation.read);
        let sources = [self.file, &self.entry].into_iter().chain(read).map(|file| &file.source);
        NamedColors::new(sources.filter(|source| source.language.is_stylesheet()))
    }

    /// Sorted by where they start, the outer first.
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let source = &self.file.source;
        let mut found = in_css(self.file);
        for block in self.file.foreign_blocks() {
            self.add_from_preprocessor(block.content.clone(), block.language, &mut found);
        }
        if source.language.is_preprocessed() && source.language.is_stylesheet() {
            self.add_from_preprocessor(0..source.text().len(), source.language, &mut found);
        }
        if source.language.is_component() {
            found.extend(in_style_strings(source));
        }
        for css in self.compilations.iter().filter_map(|compilation| compilation.css.as_ref().ok()) {
            found.extend(in_compiled(css, source));
        }
        found.sort_by_key(|one| (one.span.start, std::cmp::Reverse(one.span.end)));
        found.dedup_by_key(|one| one.span);
        found
    }

    fn add_from_preprocessor(&self, range: Range<usize>, language: Language, found: &mut Vec<Candidate>) {
        let source = &self.file.source;
        let statements = Statements::in_language(source.text(), language);
        for (literal, _) in color_literals(&statements, range.clone()) {
            let span = source.span(literal);
            found.extend(tokenize(source.text(), span).into_iter().map(|token| Candidate::in_place(token, span)));
        }
        for mention in self.named_colors().mentions(&statements, range) {
            found.extend(Candidate::of_color(source.span(mention.range), mention.color, mention.is_assigned));
        }
    }
}

fn in_css(file: &File) -> Vec<Candidate> {
    let source = &file.source;
    let text = source.text();
    let mut found = Vec::new();
    let mut add = |finder: &ColorFinder, declaration: &Declaration, rule_span: Span| {
        let name = &text[declaration.name.range()];
        if name.starts_with("--") {
            found.push(Candidate::of_custom_property(name, declaration.name, rule_span));
        }
        let tokens = tokenize(text, declaration.value);
        found.extend(finder.find(name, &tokens).into_iter().map(|token| Candidate::in_place(token.clone(), rule_span)));
    };
    for part in file.parts() {
        let finder = ColorFinder::new(text, &part.tree);
        part.tree.each_declaration(&mut |declaration, rules_around| {
            add(&finder, declaration, rules_around.last().map_or(declaration.value, |rule| rule.span));
        });
    }
    // `check` reports a page that is past a limit.
    if source.language.is_page()
        && let Ok(document) = parse_html(source)
    {
        for style in style_attributes(source, &document) {
            style.tree.each_declaration(&mut |declaration, _| add(&ColorFinder::default(), declaration, style.span));
        }
    }
    found
}

/// The values in `written` that are compiled to one color. One in a mixin may give several, and is left out.
fn in_compiled(css: &File, written: &Source) -> Vec<Candidate> {
    let text = css.source.text();
    let is_token_file = written.language == Language::Tokens;
    let mut by_span = FxHashMap::<Span, Option<(&str, Candidate)>>::default();
    let mut names = Vec::new();
    for part in css.parts() {
        part.tree.each_declaration(&mut |declaration, _| {
            let span = Place::new(&css.source, declaration.value).span;
            if span.file != written.id {
                return;
            }
            let (name, value) = (&text[declaration.name.range()], &text[declaration.value.range()]);
            let tokens = tokenize(text, declaration.value);
            let [only] = tokens.as_slice() else { return };
            if is_token_file {
                names.push(Candidate::of_custom_property(name, Place::new(&css.source, declaration.name).span, span));
            } else if ColorFinder::default().find(name, &tokens).is_empty() {
                return;
            }
            let candidate = Candidate { span, token: only.clone(), rule_span: span, is_defined_name: false };
            by_span.entry(span).or_insert(Some((value, candidate))).take_if(|(known, _)| *known != value);
        });
    }
    by_span.into_values().flatten().map(|(_, candidate)| candidate).chain(names).collect()
}

/// The strings in a script that stand for a color property, as in `style={{ color: "#333" }}`.
fn in_style_strings(source: &Source) -> Vec<Candidate> {
    let text = source.text();
    let mut found = Vec::new();
    for (colon, _) in text.match_indices(':') {
        let rest = text[colon + 1..].trim_start_matches(' ');
        if let Some(quote) = rest.chars().next().filter(|first| ['"', '\''].contains(first))
            && names_color_property(&text[..colon])
            && let Some(length) = rest[1..].find([quote, '\n'])
        {
            let start = text.len() - rest.len() + 1;
            let span = source.span(start..start + length);
            let tokens = tokenize(text, span);
            found.extend(
                ColorFinder::default()
                    .find("background", &tokens)
                    .into_iter()
                    .map(|token| Candidate::in_place(token.clone(), span)),
            );
        }
    }
    found
}

/// Whether a script's text ends in a key such as `backgroundColor`.
pub(crate) fn names_color_property(before: &str) -> bool {
    let before = before.trim_end_matches(['"', '\'']);
    let key = before[before.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len()..].to_ascii_lowercase();
    key.ends_with("color")
        || ["background", "border", "fill", "outline", "stroke"].iter().any(|start| key.starts_with(start))
}
