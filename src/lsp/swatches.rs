//! The colors in a file, resolved for an editor to show.

use std::sync::Arc;

use crate::build::Rewriter;
use crate::cascade::{Cascade, Longhands, Placement, Properties, Scene, Situation, StyleId, StyleRule, Styler};
use crate::color::{Color, Notation};
use crate::compile::{Statements, color_literals};
use crate::judge::{Next, Target, explore};
use crate::load::Loader;
use crate::project::{File, Files, Project};
use crate::source::Span;
use crate::syntax::{Kind, Token, tokenize};
use crate::tree::{Document, ElementId};
use crate::value::{ColorFinder, Context, Scheme, written_notation};
use crate::witness::Sketch;

/// A color where it is written.
pub(super) struct Swatch {
    pub token: Token,
    /// In the default theme.
    pub color: Color,
    pub notation: Option<Notation>,
    /// What `build` would write for it, unless it is a `var()` or changes with the theme.
    pub constant: Option<String>,
}

fn cascade_of(file: &Arc<File>, project: &Project, files: &Files) -> Cascade {
    let mut loader = Loader::new(files, project, Properties::OfText);
    match file.source.language {
        language if language.is_page() => {
            loader.add_document(file, crate::markup::parse_html(&file.source).ok().as_ref())
        }
        language if language.is_preprocessed() => {}
        _ => loader.add_file(file, &Placement::default()),
    }
    let needs = Some(loader.needs()).filter(|needs| !needs.is_empty());
    loader.finish(needs.as_ref()).cascade
}

/// Each rule of a file by the start of each of its declarations' values, sorted.
fn rules_by_offset(file: &File) -> Vec<(u32, &StyleRule)> {
    let rules = file.sheets().iter().flat_map(|sheet| sheet.rules.iter());
    let mut found: Vec<_> = rules
        .flat_map(|rule| {
            rule.declarations.iter().chain(&rule.variables).map(|declared| (declared.written.value.start, &**rule))
        })
        .collect();
    found.sort_by_key(|(offset, _)| *offset);
    found
}

/// An element on which a declaration in `around` applies: a witness of its rule, or else a bare page's body.
fn stage(rules: &[(u32, &StyleRule)], around: Span) -> (Document, ElementId, Situation) {
    let own = rules
        .get(rules.partition_point(|(offset, _)| *offset < around.start))
        .filter(|(offset, _)| *offset < around.end);
    let witnessed = own.and_then(|(_, rule)| {
        let witness = rule
            .selectors()
            .iter()
            .find_map(|selector| Sketch::new(&selector.selector, &selector.theme(), 0).finish())?;
        let media =
            rule.condition.as_ref().and_then(|condition| condition.satisfy(Default::default())).unwrap_or_default();
        Some((witness.document, witness.text, Situation { media, toggles: witness.toggles }))
    });
    witnessed.unwrap_or_else(|| (Document::bare_page(), 1, Situation::default()))
}

/// Each color or `var()` in a file, with the span of the rule that it stands in.
fn candidates(file: &File) -> Vec<(Token, Span)> {
    let (text, mut found) = (file.source.text(), Vec::new());
    let mut add = |finder: &ColorFinder, declaration: &crate::syntax::Declaration, around: Span| {
        let tokens = tokenize(text, declaration.value);
        found.extend(
            finder.find(&text[declaration.name.range()], &tokens).into_iter().map(|token| (token.clone(), around)),
        );
    };
    for part in file.parts() {
        let finder = ColorFinder::new(text, &part.tree);
        part.tree.each_declaration(&mut |declaration, around| {
            add(&finder, declaration, around.last().map_or(declaration.value, |rule| rule.span))
        });
    }
    if file.source.language.is_page()
        && let Ok(document) = crate::markup::parse_html(&file.source)
    {
        for style in crate::cascade::style_attributes(&file.source, &document) {
            style.tree.each_declaration(&mut |declaration, _| add(&ColorFinder::default(), declaration, style.span));
        }
    }
    let whole = file.source.language.is_preprocessed().then(|| (0..text.len(), file.source.language));
    for (range, language) in
        file.foreign_blocks().iter().map(|block| (block.content.clone(), block.language)).chain(whole)
    {
        let literals = color_literals(&Statements::in_language(text, language), range).into_iter();
        let tokens = literals.flat_map(|(literal, _)| tokenize(text, file.source.span(literal)));
        found.extend(tokens.map(|token| (token.clone(), token.span)));
    }
    found
}

/// The color of a token in a style. `currentcolor` has none of its own.
fn resolve<'a>(styler: &mut Styler<'a>, style: StyleId, token: &'a Token) -> Option<Color> {
    styler.color_of(style, token).filter(|_| !token.is("currentcolor"))
}

pub(super) fn swatches(file: &Arc<File>, project: &Project, files: &Files) -> Vec<Swatch> {
    let (cascade, rules, candidates) = (cascade_of(file, project, files), rules_by_offset(file), candidates(file));
    let mut styler = Styler::new(&cascade, project.settings.style_options());
    let constant = styler.context(Scheme::Light, None);
    let (mut found, mut rewriter) = (Vec::<Swatch>::new(), Rewriter::new(file, project, files));
    for (token, around) in &candidates {
        // A `var()` that resolves stands for its fallback too.
        if found.last().is_some_and(|last| last.token.span.contains(token.span)) {
            continue;
        }
        let color = constant.shown(token).ok().or_else(|| {
            let (document, element, situation) = stage(&rules, *around);
            let style = Scene::new(&mut styler, &document, &[]).style(element, None, &situation);
            resolve(&mut styler, style, token)
        });
        let notation = written_notation(token).filter(|_| !matches!(token.kind, Kind::Variable(_)));
        let constant = rewriter
            .value_of(token)
            .filter(|value| !matches!(token.kind, Kind::Variable(_)) && !value.starts_with("light-dark"));
        found.extend(color.map(|color| Swatch { token: token.clone(), color, notation, constant }));
    }
    found
}

/// A color, and its theme unless that is the default.
type Themed = (Option<String>, Color);

/// The color at an offset in each theme that changes it, the default first.
pub(super) fn colors_by_theme(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    offset: u32,
) -> Option<(Span, Vec<Themed>)> {
    let (token, around) =
        candidates(file).into_iter().find(|(token, _)| (token.span.start..=token.span.end).contains(&offset))?;
    let (cascade, rules) = (cascade_of(file, project, files), rules_by_offset(file));
    let (document, element, start) = stage(&rules, around);
    let mut styler = Styler::new(&cascade, project.settings.style_options());
    let mut found = Vec::<Themed>::new();
    let target = Target { start, ..Target::at_rest(element, None) };
    // Past the limit, the themes found so far are still right.
    let _ = explore(&mut Scene::new(&mut styler, &document, &[]), target, |scene, situation, style, steps| {
        let (color, theme) = (resolve(scene.styler, style, &token), situation.theme(&document));
        let is_new =
            |color: &Color| found.iter().all(|(known, other)| *known != theme && other.to_css() != color.to_css());
        found.extend(color.filter(is_new).map(|color| (theme, color)));
        (steps == 0).then_some(Next { identity: 0, sets: Longhands::PAINT, reads: u128::MAX })
    });
    // Without a `color-scheme` no situation is dark, yet a reader expects both branches of `light-dark()`.
    let in_dark = Context { as_chromium: false, ..styler.context(Scheme::Dark, None) }.evaluate(&token).ok();
    found.extend(
        in_dark
            .filter(|dark| dark.uses_scheme && found.len() == 1)
            .map(|dark| (Some("color-scheme: dark".to_owned()), dark.color)),
    );
    (!found.is_empty()).then_some((token.span, found))
}
