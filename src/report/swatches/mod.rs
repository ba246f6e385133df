//! The colors in a file, resolved for an editor to show.
//!
//! A color that needs a variable is resolved on a small page that matches the rule around it.

mod candidates;

use std::sync::Arc;

use candidates::{Candidate, Surroundings};
use rustc_hash::FxHashSet;

use crate::build::Rewriter;
use crate::cascade::{
    Cascade, Longhands, Media, NameFilter, Placement, Properties, Scene, Situation, StyleId, StyleRule, Styler,
};
use crate::color::{Color, Notation};
use crate::judge::{Next, Target, explore};
use crate::load::Loader;
use crate::markup::parse_html;
use crate::project::{File, Files, Project};
use crate::source::{Language, Span};
use crate::syntax::{Kind, Token};
use crate::tree::{Document, ElementId};
use crate::value::{Context, Scheme, written_notation};
use crate::witness::Sketch;

pub(crate) use candidates::names_color_property;

/// A color where it is written.
pub(crate) struct Swatch {
    pub span: Span,
    /// Whether it is a relative color, such as `rgb(from red r g b / 50%)`.
    pub is_relative: bool,
    /// The color in the default theme.
    pub color: Color,
    /// `None` for a `var()`, and for a function that computes a color.
    pub notation: Option<Notation>,
    /// What `build` would write for the color, unless it is a `var()` or changes with the theme.
    pub constant: Option<String>,
}

/// A name with its sigil, such as `--ink`, `$ink` or `{color.ink}`, and its color in the default theme.
pub(crate) struct ColorName {
    pub name: String,
    pub color: Color,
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

/// Every color in a file that has a value. Each branch of a `light-dark()` is one of its own.
pub(crate) fn swatches(file: &Arc<File>, project: &Project, files: &Files) -> Vec<Swatch> {
    let surroundings = Surroundings::of(file, project, files);
    let cascade = cascade_of(&surroundings.entry, project, files);
    let rules = RuleIndex::of(file);
    let candidates: Vec<_> =
        surroundings.candidates().into_iter().filter(|one| !one.is_defined_name).flat_map(by_branch).collect();
    let mut styler = Styler::new(&cascade, project.settings.style_options());
    let without_variables = styler.context(Scheme::Light, None);
    let mut rewriter = Rewriter::new(file, project, files);
    let mut swatches: Vec<Swatch> = Vec::new();
    for Candidate { span, token, rule_span, .. } in &candidates {
        // A `var()` that resolves stands for its fallback too, and a call for its arguments.
        if swatches.last().is_some_and(|last| last.span.contains(*span)) {
            continue;
        }
        // A color that cannot be evaluated alone may need a variable. If it is invalid, `check` reports that.
        let color = without_variables.shown(token).ok().or_else(|| {
            let SamplePage { document, element, situation } = rules.sample_page(*rule_span);
            let style = Scene::new(&mut styler, &document, &[]).style(element, None, &situation);
            resolve(&mut styler, style, token)
        });
        let Some(color) = color else { continue };
        let is_relative = token.children().first().is_some_and(|first| first.is("from"));
        let mut swatch = Swatch { span: *span, is_relative, color, notation: None, constant: None };
        if token.span == *span && !matches!(token.kind, Kind::Variable(_)) {
            swatch.notation = written_notation(token);
            swatch.constant = rewriter.value_of(token).filter(|css| !css.starts_with("light-dark"));
        }
        swatches.push(swatch);
    }
    swatches
}

fn by_branch(candidate: Candidate) -> Vec<Candidate> {
    let is_written_here = candidate.token.span == candidate.span;
    if !is_written_here || candidate.token.call().is_none_or(|call| call.name != "light-dark") {
        return vec![candidate];
    }
    let branches = candidate.token.children().iter().filter(|token| !token.is_comma());
    branches.map(|token| Candidate { span: token.span, token: token.clone(), ..candidate }).collect()
}

/// The custom properties, tokens and preprocessor variables that a file can use as colors.
pub(crate) fn color_names(file: &Arc<File>, project: &Project, files: &Files) -> Vec<ColorName> {
    let surroundings = Surroundings::of(file, project, files);
    let variables = surroundings.named_colors();
    let mut names: Vec<_> =
        variables.all().into_iter().map(|(name, color)| ColorName { name: name.to_owned(), color }).collect();

    let cascade = cascade_of(&surroundings.entry, project, files);
    let mut styler = Styler::new(&cascade, project.settings.style_options());
    let document = Document::bare_page();
    let style = Scene::new(&mut styler, &document, &[]).style(document.elements.len() - 1, None, &Situation::default());
    let mut seen = FxHashSet::default();
    for rule in cascade.blocks.iter().map(|block| &block.rule) {
        for declared in &rule.variables {
            if let Some(property) = &declared.name
                && seen.insert(property)
                && let Some(color) = styler.variable_ink(style, property).and_then(|ink| ink.color)
            {
                let [property, label] = declared.token_names(&rule.source);
                let name = if file.source.language == Language::Tokens { label } else { property };
                names.push(ColorName { name: name.to_owned(), color });
            }
        }
    }
    names
}

/// The color that is written at an offset, in each theme that changes it.
pub(crate) fn colors_by_theme(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    offset: usize,
) -> Option<ColorsByTheme> {
    let cursor = file.source.span(offset..offset);
    let surroundings = Surroundings::of(file, project, files);
    let Candidate { span, token, rule_span, .. } =
        surroundings.candidates().into_iter().find(|one| one.span.contains(cursor))?;
    let cascade = cascade_of(&surroundings.entry, project, files);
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
    if colors.is_empty() { None } else { Some(ColorsByTheme { span, colors }) }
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
    } else {
        loader.add_file(file, &Placement::default());
    }
    let needs = loader.needs();
    loader.finish(Some(&needs)).cascade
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
