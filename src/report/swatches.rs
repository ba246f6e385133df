//! The colors in a file, resolved for an editor to show.
//!
//! A color that needs a variable is resolved on a small page that matches the rule around it.

use std::ops::Range;
use std::sync::Arc;

use crate::build::Rewriter;
use crate::cascade::{
    Cascade, Longhands, Media, NameFilter, Placement, Properties, Scene, Situation, StyleId, StyleRule, Styler,
    style_attributes,
};
use crate::color::{Color, Notation};
use crate::compile::{Statements, color_literals};
use crate::judge::{Next, Target, explore};
use crate::load::Loader;
use crate::markup::parse_html;
use crate::project::{File, Files, Project};
use crate::source::{Language, Source, Span};
use crate::syntax::{Declaration, Kind, Token, tokenize};
use crate::tree::{Document, ElementId};
use crate::value::{ColorFinder, Context, Scheme, written_notation};
use crate::witness::Sketch;

/// A color where it is written.
pub(crate) struct Swatch {
    pub token: Token,
    /// The color in the default theme.
    pub color: Color,
    /// `None` for a `var()`, and for a function that computes a color.
    pub notation: Option<Notation>,
    /// What `build` would write for the color, unless it is a `var()` or changes with the theme.
    pub constant: Option<String>,
}

/// One written color in each theme that changes it.
pub(crate) struct ColorsByTheme {
    pub span: Span,
    /// The default theme comes first.
    pub colors: Vec<ThemedColor>,
}

/// A color in one theme.
pub(crate) struct ThemedColor {
    /// `None` for the default theme.
    pub theme: Option<String>,
    pub color: Color,
}

/// Every color in a file that has a value.
pub(crate) fn swatches(file: &Arc<File>, project: &Project, files: &Files) -> Vec<Swatch> {
    let cascade = cascade_of(file, project, files);
    let rules = RuleIndex::of(file);
    let candidates = candidates(file);
    let mut styler = Styler::new(&cascade, project.settings.style_options());
    let without_variables = styler.context(Scheme::Light, None);
    let mut rewriter = Rewriter::new(file, project, files);

    let mut swatches: Vec<Swatch> = Vec::new();
    for Candidate { token, rule_span } in &candidates {
        // A `var()` that resolves stands for its fallback too.
        if swatches.last().is_some_and(|last| last.token.span.contains(token.span)) {
            continue;
        }
        // A color that cannot be evaluated alone may need a variable. If it is invalid, `check` reports that.
        let color = without_variables.shown(token).ok().or_else(|| {
            let SamplePage { document, element, situation } = rules.sample_page(*rule_span);
            let style = Scene::new(&mut styler, &document, &[]).style(element, None, &situation);
            resolve(&mut styler, style, token)
        });
        let Some(color) = color else { continue };
        let mut swatch = Swatch { token: token.clone(), color, notation: None, constant: None };
        if !matches!(token.kind, Kind::Variable(_)) {
            swatch.notation = written_notation(token);
            swatch.constant = rewriter.value_of(token).filter(|css| !css.starts_with("light-dark"));
        }
        swatches.push(swatch);
    }
    swatches
}

/// The color that is written at an offset, in each theme that changes it.
pub(crate) fn colors_by_theme(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    offset: usize,
) -> Option<ColorsByTheme> {
    let cursor = file.source.span(offset..offset);
    let Candidate { token, rule_span } = candidates(file).into_iter().find(|one| one.token.span.contains(cursor))?;
    let cascade = cascade_of(file, project, files);
    let SamplePage { document, element, situation } = RuleIndex::of(file).sample_page(rule_span);
    let mut styler = Styler::new(&cascade, project.settings.style_options());

    let mut colors: Vec<ThemedColor> = Vec::new();
    let target = Target { start: situation, ..Target::at_rest(element, None) };
    // Past a limit, the themes found so far are still right.
    let _ = explore(&mut Scene::new(&mut styler, &document, &[]), target, |scene, situation, style, steps| {
        let theme = situation.theme(&document);
        if let Some(color) = resolve(scene.styler, style, &token)
            && colors.iter().all(|known| known.theme != theme && known.color.to_css() != color.to_css())
        {
            colors.push(ThemedColor { theme, color });
        }
        // Each single change is tried, whichever variables it sets, and no combinations.
        if steps == 0 { Some(Next { identity: 0, sets: Longhands::PAINT, reads: NameFilter::FULL }) } else { None }
    });

    // Without a `color-scheme` no situation is dark, yet a reader expects both branches of `light-dark()`.
    let in_dark_scheme = Context { as_chromium: false, ..styler.context(Scheme::Dark, None) };
    if colors.len() == 1
        && let Ok(dark) = in_dark_scheme.evaluate(&token)
        && dark.uses_scheme
    {
        colors.push(ThemedColor { theme: Some("color-scheme: dark".to_owned()), color: dark.color });
    }
    if colors.is_empty() { None } else { Some(ColorsByTheme { span: token.span, colors }) }
}

/// The color of a token in a style. `currentcolor` has none of its own.
fn resolve<'a>(styler: &mut Styler<'a>, style: StyleId, token: &'a Token) -> Option<Color> {
    if token.is("currentcolor") {
        return None;
    }
    styler.color_of(style, token)
}

/// The file's own styles, and the variables that they take from the project.
fn cascade_of(file: &Arc<File>, project: &Project, files: &Files) -> Cascade {
    let mut loader = Loader::new(files, project, Properties::OfText);
    let language = file.source.language;
    if language.is_page() {
        // `check` reports a page that is past a limit.
        loader.add_document(file, parse_html(&file.source).ok().as_ref());
    } else if !language.is_preprocessed() {
        loader.add_file(file, &Placement::default());
    }
    let needs = loader.needs();
    let borrowed = if needs.is_empty() { None } else { Some(&needs) };
    loader.finish(borrowed).cascade
}

/// A color or a `var()` in a file.
struct Candidate {
    token: Token,
    /// The rule or the `style` attribute that the token stands in.
    rule_span: Span,
}

fn candidates(file: &File) -> Vec<Candidate> {
    let source = &file.source;
    let text = source.text();
    let mut found = Vec::new();
    let mut add = |finder: &ColorFinder, declaration: &Declaration, rule_span: Span| {
        let tokens = tokenize(text, declaration.value);
        for token in finder.find(&text[declaration.name.range()], &tokens) {
            found.push(Candidate { token: token.clone(), rule_span });
        }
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
    for block in file.foreign_blocks() {
        add_preprocessor_literals(source, block.content.clone(), block.language, &mut found);
    }
    if source.language.is_preprocessed() {
        add_preprocessor_literals(source, 0..text.len(), source.language, &mut found);
    }
    found
}

/// Sass and Less are not compiled for this, so only their constant colors are found.
fn add_preprocessor_literals(source: &Source, range: Range<usize>, language: Language, found: &mut Vec<Candidate>) {
    for (literal, _) in color_literals(&Statements::in_language(source.text(), language), range) {
        for token in tokenize(source.text(), source.span(literal)) {
            found.push(Candidate { rule_span: token.span, token });
        }
    }
}

/// A page with an element on which a declaration applies.
struct SamplePage {
    document: Document,
    element: ElementId,
    situation: Situation,
}

/// The style rules of a file, each after the offset of each of its declarations' values. Sorted by offset.
struct RuleIndex<'f>(Vec<(u32, &'f StyleRule)>);

impl<'f> RuleIndex<'f> {
    fn of(file: &'f File) -> Self {
        let mut entries = Vec::new();
        for rule in file.sheets().iter().flat_map(|sheet| sheet.rules.iter()) {
            for declared in rule.declarations.iter().chain(&rule.variables) {
                entries.push((declared.written.value.start, &**rule));
            }
        }
        entries.sort_by_key(|(offset, _)| *offset);
        Self(entries)
    }

    /// A witness of the rule at a span, or else a bare page's body.
    fn sample_page(&self, rule_span: Span) -> SamplePage {
        self.witness_of_rule_at(rule_span).unwrap_or_else(|| {
            let document = Document::bare_page();
            SamplePage { element: document.elements.len() - 1, document, situation: Situation::default() }
        })
    }

    fn witness_of_rule_at(&self, span: Span) -> Option<SamplePage> {
        let &(offset, rule) = self.0.get(self.0.partition_point(|(offset, _)| *offset < span.start))?;
        if offset >= span.end {
            return None;
        }
        let mut selectors = rule.selectors().iter();
        let witness = selectors.find_map(|selector| Sketch::new(&selector.selector, &selector.theme(), 0).finish())?;
        let media = rule.condition.as_ref().and_then(|condition| condition.satisfy(Media::default()));
        let situation = Situation { media: media.unwrap_or_default(), toggles: witness.toggles };
        Some(SamplePage { document: witness.document, element: witness.text, situation })
    }
}
