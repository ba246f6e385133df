//! Twins are tokens that spell one color twice, as `--brand` and `--brand-rgb` do. So are a token and
//! the fallbacks that repeat its color, as in `var(--brand, #06c)`. A fix moves them together.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::advice::Step;
use crate::cascade::{Declared, StyleRule};
use crate::color::Color;
use crate::paint::{Form, Literal};
use crate::project::File;
use crate::source::{FileId, Source};
use crate::syntax::{Kind, Name, is_in_name, tokenize, walk};
use crate::value::{Context, bare_channels, looks_like_color, written_notation};

/// The words of a token's name that only say how it is spelled. They match whole words, in any letter case.
const SPELLING_WORDS: [&str; 9] = ["channel", "channels", "hex", "hsl", "oklch", "raw", "rgb", "rgba", "triplet"];
/// Rounding in one spelling may shift an 8-bit channel by this much.
const CHANNEL_TOLERANCE: u8 = 2;
const ALPHA_TOLERANCE: f64 = 0.01;

/// What the twins in one file have in common, besides their color.
#[derive(PartialEq, Eq, Hash)]
struct TwinKey {
    /// The token's name without the words for its spelling.
    stem: String,
    /// The selectors that it is set for.
    selectors: String,
}

impl TwinKey {
    /// `None` for a literal that is in no token.
    fn of(literal: &Literal) -> Option<Self> {
        let is_spelling = |word: &str| SPELLING_WORDS.iter().any(|known| word.eq_ignore_ascii_case(known));
        let words: Vec<_> = literal.token.as_ref()?.split(['-', '_']).filter(|word| !is_spelling(word)).collect();
        Some(Self { stem: words.join("-"), selectors: literal.source.slice(literal.prelude).to_owned() })
    }
}

/// The colors of one file that a fix has to keep in step, also those that no pair uses.
#[derive(Default)]
struct ColorTokens {
    /// The tokens that are nothing but a color.
    by_key: FxHashMap<TwinKey, Vec<Literal>>,
    /// The steps of each numbered scale, in the order of their numbers.
    scales: FxHashMap<TwinKey, BTreeMap<u32, Literal>>,
    /// The colors that stand as fallbacks in `var()`, by the variable's name.
    fallbacks: FxHashMap<String, Vec<Literal>>,
}

/// Finds twins and neighbors, and remembers the tokens of each file that it has looked at.
#[derive(Default)]
pub(super) struct Twins(FxHashMap<FileId, ColorTokens>);

impl Twins {
    fn tokens_beside(&mut self, literal: &Literal) -> &ColorTokens {
        self.0.entry(literal.span.file).or_insert_with(|| color_tokens(&literal.source))
    }

    /// The other tokens and fallbacks that spell the color of `literal`.
    pub(super) fn of(&mut self, literal: &Literal) -> Vec<&Literal> {
        let tokens = self.tokens_beside(literal);
        let with_same_stem = TwinKey::of(literal).and_then(|key| tokens.by_key.get(&key)).into_iter().flatten();
        let mut twins: Vec<_> = with_same_stem.filter(|other| other.token != literal.token).collect();
        let name = variable_before(&literal.source, literal.span.start as usize).or(literal.token.as_deref());
        twins.extend(name.and_then(|name| tokens.fallbacks.get(name)).into_iter().flatten());
        twins.retain(|other| other.span != literal.span && are_alike(other.color, literal.color));
        twins
    }

    /// How many steps the numbered scale has that `literal` is in.
    pub(super) fn length_of_scale(&mut self, literal: &Literal) -> usize {
        let Some((key, _)) = scale_of(literal) else { return 0 };
        self.tokens_beside(literal).scales.get(&key).map_or(0, BTreeMap::len)
    }

    /// The steps before and after `literal` in its numbered scale.
    pub(super) fn neighbors_of(&mut self, literal: &Literal) -> Vec<Literal> {
        let Some((key, number)) = scale_of(literal) else { return Vec::new() };
        let Some(scale) = self.tokens_beside(literal).scales.get(&key) else { return Vec::new() };
        let neighbors = [scale.range(..number).next_back(), scale.range(number + 1..).next()];
        neighbors.into_iter().flatten().map(|(_, step)| step.clone()).collect()
    }
}

fn scale_of(literal: &Literal) -> Option<(TwinKey, u32)> {
    let step = Step::of(literal.token.as_deref()?)?;
    let key = TwinKey { stem: step.stem.to_owned(), selectors: literal.source.slice(literal.prelude).to_owned() };
    Some((key, step.digits.parse::<u16>().ok()?.into()))
}

/// `--link` if the text before an offset ends in `var(--link, `.
fn variable_before(source: &Source, offset: usize) -> Option<&str> {
    let up_to_name = source.text()[..offset].trim_end().strip_suffix(',')?;
    let before = up_to_name.trim_end_matches(|character: char| !character.is_ascii() || is_in_name(character as u8));
    if before.trim_end().ends_with("var(") { Some(&up_to_name[before.len()..]) } else { None }
}

fn are_alike(a: Color, b: Color) -> bool {
    let has_same_channels = a.to_rgb8().iter().zip(b.to_rgb8()).all(|(a, b)| a.abs_diff(b) <= CHANNEL_TOLERANCE);
    has_same_channels && (a.alpha() - b.alpha()).abs() < ALPHA_TOLERANCE
}

fn color_tokens(source: &Arc<Source>) -> ColorTokens {
    let mut found = ColorTokens::default();
    let file = File::new(source.clone());
    for rule in file.sheets().iter().flat_map(|sheet| sheet.rules.iter()) {
        for literal in rule.variables.iter().filter_map(|declared| as_literal(rule, declared)) {
            if let Some((key, number)) = scale_of(&literal) {
                found.scales.entry(key).or_default().insert(number, literal.clone());
            }
            if let Some(key) = TwinKey::of(&literal) {
                found.by_key.entry(key).or_default().push(literal);
            }
        }
    }
    for part in file.parts() {
        part.tree.each_declaration(&mut |declaration, rules_around| {
            if !declaration.has_variable {
                return;
            }
            let prelude = rules_around.last().map_or(declaration.name, |rule| rule.prelude);
            walk(&tokenize(source.text(), declaration.value), &mut |token| {
                if let Kind::Variable(reference) = &token.kind
                    && let Some([only]) = reference.fallback.as_deref()
                    && let Some(color) = Context::default().constant_color(only)
                {
                    let form = Form::Whole(written_notation(only));
                    let literal = Literal {
                        source: source.clone(),
                        span: only.span,
                        form,
                        color,
                        token: None,
                        token_label: None,
                        prelude,
                    };
                    found.fallbacks.entry(reference.name.to_string()).or_default().push(literal);
                }
            });
        });
    }
    found
}

/// The value of a custom property, if that is one color or its three bare channels.
fn as_literal(rule: &StyleRule, declared: &Declared) -> Option<Literal> {
    if declared.written.has_variable {
        return None;
    }
    let span = declared.written.value;
    let tokens = tokenize(rule.source.text(), span);
    let (token, form) = match tokens.as_slice() {
        [only] if looks_like_color(only) => (only.clone(), Form::Whole(written_notation(only))),
        with_alpha if with_alpha.iter().any(|token| token.is_delim('/')) => return None,
        channels => {
            let wrapped = bare_channels(channels)?;
            let notation = written_notation(&wrapped)?;
            (wrapped, Form::Channels(notation))
        }
    };
    // A value that only looks like a color is no twin. The rule `invalid-color` reports what is wrong with one.
    let Ok(color) = Context::default().shown(&token) else { return None };
    Some(Literal {
        source: rule.source.clone(),
        span,
        form,
        color,
        token: declared.name.clone(),
        token_label: declared.token_label(&rule.source).map(Name::from),
        prelude: rule.prelude,
    })
}
