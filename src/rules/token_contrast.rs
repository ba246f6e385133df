//! `token-contrast`: pairs of custom properties, in every theme.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::cascade::{Cascade, Longhands, Origin, Scene, Situation, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::{Aspect, Assumption, Details, Doubt, Rule, Verdict};
use crate::findings::{Context, Findings, Recorder};
use crate::judge::{Judgment, Next, Subject, Target, Verdicts, explore, why_unknown};
use crate::paint::{Stack, trail};
use crate::settings::{Settings, TokenPair};
use crate::syntax::{Name, NameSet};
use crate::tree::{Document, words};
use crate::witness::names_no_text;

const SURFACE_SUFFIXES: [&str; 4] = ["-bg", "-bg-color", "-background", "-background-color"];
const TEXT_SUFFIXES: [&str; 5] = ["-fg", "-text", "-color", "-text-color", "-foreground"];

/// The names that the surface for a text token would have.
fn surfaces_for(name: &str) -> Vec<String> {
    let mut found = Vec::new();
    found.extend(["-foreground", "-content"].iter().filter_map(|suffix| name.strip_suffix(suffix)).map(str::to_owned));
    found.extend(name.contains("-on-").then(|| name.replacen("-on-", "-", 1)));
    for stem in TEXT_SUFFIXES.iter().filter_map(|suffix| name.strip_suffix(suffix)) {
        found.extend(SURFACE_SUFFIXES.iter().map(|suffix| format!("{stem}{suffix}")));
    }
    found
}

fn by_convention(names: &[&Name], known: &NameSet) -> Vec<TokenPair> {
    let mut seen = NameSet::default();
    let is_text = |name: &&Name| {
        !names_no_text(name)
            && !words(name).any(|word| matches!(word, "disabled" | "border" | "shadow" | "switch" | "progress"))
    };
    let pair = |text: &&Name| {
        let background =
            surfaces_for(text).into_iter().find_map(|surface| known.get(&surface.as_str().into()))?.clone();
        (is_text(text) && seen.insert((*text).clone())).then(|| TokenPair {
            foreground: (*text).clone(),
            background,
            ratio: None,
        })
    };
    names.iter().filter_map(pair).collect()
}

/// Whether a rule puts `--x-text` on `--x`, so that `--x-bg` is meant for other text.
fn is_used_on_its_stem(pair: &TokenPair, cascade: &Cascade, names: &NameSet) -> bool {
    let stem = SURFACE_SUFFIXES.iter().find_map(|suffix| pair.background.strip_suffix(suffix));
    let Some(stem) = stem.filter(|&stem| names.contains(&stem.into())) else { return false };
    cascade.blocks.iter().any(|block| {
        let reads = |longhands: Longhands, name: &str| {
            let setting = block.rule.declarations.iter().filter(|declared| declared.sets().meets(longhands));
            setting.flat_map(|declared| declared.references(&block.rule.source)).any(|read| read == name)
        };
        reads(Longhands::TEXT_COLOR, &pair.foreground) && reads(Longhands::SURFACE, stem)
    })
}

pub(crate) fn check(context: Context<'_>) -> Findings {
    let (settings, cascade, unit) = (context.settings, &context.loaded.cascade, context.unit);
    let page_rules = || cascade.blocks.iter().filter(|block| block.rule.writes != 0 && block.rule.is_for_page());
    let Some(first) = page_rules().find(|block| block.origin == Origin::Author) else { return Findings::default() };
    let names: Vec<_> =
        page_rules().flat_map(|block| &block.rule.variables).filter_map(|declared| declared.name.as_ref()).collect();
    let known: NameSet = names.iter().map(|&name| name.clone()).collect();
    let mut conventional = by_convention(&names, &known);
    conventional.retain(|pair| !is_used_on_its_stem(pair, cascade, &known));
    conventional.retain(|pair| {
        !settings
            .token_pairs
            .iter()
            .any(|listed| (&listed.foreground, &listed.background) == (&pair.foreground, &pair.background))
    });
    if conventional.is_empty() && settings.token_pairs.is_empty() {
        return Findings::default();
    }
    let mut recorder = Recorder::new(Rule::TokenContrast, context);

    // A listed pair that is nowhere defined is likely misspelled, which must not pass in silence.
    for pair in settings
        .token_pairs
        .iter()
        .filter(|pair| !known.contains(&pair.foreground) && !known.contains(&pair.background))
    {
        recorder.skip(first.rule.place(), &|| ":root".to_owned(), Doubt::Variable(pair.foreground.clone()));
    }

    let document = Document::bare_page();
    let mut styler = Styler::new(cascade, settings.style_options());
    let target = Target::at_rest(document.elements.len() - 1, None);
    let explored = explore(&mut Scene::new(&mut styler, &document, &[]), target, |scene, situation, style, steps| {
        let pairs =
            settings.token_pairs.iter().map(|pair| (pair, true)).chain(conventional.iter().map(|pair| (pair, false)));
        let (mut identity, mut reads) = (FxBuildHasher.hash_one(scene.styler[style].scheme), 0);
        for (at, (pair, is_listed)) in pairs.enumerate() {
            let view =
                View { settings, document: &document, situation, style, steps, id: FxBuildHasher.hash_one((unit, at)) };
            let (values, read) = judge(&mut recorder, scene.styler, pair, is_listed, &view).unwrap_or_default();
            identity = FxBuildHasher.hash_one((identity, values));
            reads |= read | pair.foreground.bit() | pair.background.bit();
        }
        Some(Next { identity, sets: Longhands::of(&[crate::cascade::Longhand::ColorScheme]), reads })
    });
    if let Err(limit) = explored {
        recorder.refuse(&first.rule.source, (first.rule.prelude, limit));
    }
    recorder.finish(&styler)
}

struct View<'v> {
    settings: &'v Settings,
    document: &'v Document,
    situation: &'v Situation,
    style: StyleId,
    steps: usize,
    id: u64,
}

/// Returns what tells this pair's values from others, and the variables that they read.
fn judge<'a>(
    recorder: &mut Recorder<'_>,
    styler: &mut Styler<'a>,
    pair: &'a TokenPair,
    is_listed: bool,
    view: &View<'_>,
) -> Option<(u64, u128)> {
    let (text, surface, missing) =
        match [&pair.foreground, &pair.background].map(|name| styler.variable_ink(view.style, name)) {
            [Some(text), Some(surface)] => (text, surface, None),
            // Half of a listed pair is likely a misspelling, which must not pass in silence.
            [Some(only), None] if is_listed => (only, only, Some(&pair.background)),
            [None, Some(only)] if is_listed => (only, only, Some(&pair.foreground)),
            _ => return None,
        };
    let ids = [text.value?, surface.value?];
    let seen = Some((FxBuildHasher.hash_one(ids), styler.values[ids[0]].reads | styler.values[ids[1]].reads));
    let page = Stack::behind(styler, view.style, view.settings.page_background).base().unwrap_or(Color::WHITE);
    let required = pair.ratio.unwrap_or(view.settings.level.ratios().0);
    let stack = Stack::on_page(surface, page);
    let verdict = match text.color.zip(stack.as_ref()).map(|(color, stack)| stack.extremes(color).worst) {
        // Names that merely look like a pair need not hold colors, or may be placeholders.
        _ if !is_listed && [text, surface].iter().any(|ink| ink.color.is_none() || ink.is_clear()) => return seen,
        Some(painted) if painted.ratio >= required => Verdict::Pass(painted),
        Some(painted) => Verdict::Fail { pair: painted, assumptions: Default::default() },
        None => Verdict::Undecided(
            why_unknown(styler, if text.color.is_none() { text.value } else { surface.value }, Doubt::Value),
            None,
        ),
    };
    let verdict = missing.map_or(verdict, |name| Verdict::Undecided(Doubt::Variable(name.clone()), None));
    let by_names = || Assumption::TokenPair(Box::new([pair.foreground.clone(), pair.background.clone()]));
    let judgment = Judgment {
        class_place: &|_| None,
        element: view.document.elements.len() - 1,
        aspect: Aspect::Text,
        verdict: verdict.assuming((!is_listed).then(by_names)),
        required,
        text,
        stack: &stack.unwrap_or_default(),
        style: view.style,
        document: view.document,
        situation: view.situation,
        trail: &trail(&styler.values, ids.into_iter()),
        covers: &[],
        subject: Subject {
            written_in: None,
            rule: None,
            is_guessed: false,
            element: None,
            distance: view.steps,
            id: view.id,
            may_change: [true; 2],
        },
        selector: &|| ":root".to_owned(),
        details: &|| Details {
            tokens: vec![pair.foreground.to_string(), pair.background.to_string()],
            ..Details::of(view.situation, view.document)
        },
    };
    recorder.take(styler, judgment);
    seen
}
