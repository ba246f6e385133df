//! Twins are tokens that spell one color twice, as `--brand` and `--brand-rgb` do. A fix moves them together.

use rustc_hash::FxHashMap;

use crate::cascade::{Declared, StyleRule};
use crate::check::Checked;
use crate::color::Color;
use crate::paint::{Form, Literal};
use crate::project::File;
use crate::source::FileId;
use crate::syntax::tokenize;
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

/// The tokens of one file that are nothing but a color, also those that no pair uses.
type ColorTokens = FxHashMap<TwinKey, Vec<Literal>>;

/// Finds twins, and remembers the tokens of each file that it has looked at.
#[derive(Default)]
pub(super) struct Twins(FxHashMap<FileId, ColorTokens>);

impl Twins {
    /// The other tokens that spell the color of `literal`.
    pub(super) fn of(&mut self, literal: &Literal, checked: &Checked) -> Vec<&Literal> {
        let Some(key) = TwinKey::of(literal) else { return Vec::new() };
        let Some(file) = checked.files.get(&literal.span.file) else { return Vec::new() };
        let tokens = self.0.entry(literal.span.file).or_insert_with(|| color_tokens(file));
        let with_same_stem = tokens.get(&key).into_iter().flatten();
        with_same_stem.filter(|other| other.token != literal.token && are_alike(other.color, literal.color)).collect()
    }
}

fn are_alike(a: Color, b: Color) -> bool {
    let has_same_channels = a.to_rgb8().iter().zip(b.to_rgb8()).all(|(a, b)| a.abs_diff(b) <= CHANNEL_TOLERANCE);
    has_same_channels && (a.alpha() - b.alpha()).abs() < ALPHA_TOLERANCE
}

fn color_tokens(file: &File) -> ColorTokens {
    let mut found = ColorTokens::default();
    for rule in file.sheets().iter().flat_map(|sheet| sheet.rules.iter()) {
        for declared in &rule.variables {
            if let Some(literal) = as_literal(rule, declared)
                && let Some(key) = TwinKey::of(&literal)
            {
                found.entry(key).or_default().push(literal);
            }
        }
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
        prelude: rule.prelude,
    })
}
