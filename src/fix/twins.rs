//! Tokens that spell one color twice, as `--brand` and `--brand-rgb` do.

use rustc_hash::FxHashMap;

use crate::color::Color;
use crate::paint::{Form, Literal};
use crate::project::File;
use crate::source::FileId;
use crate::syntax::tokenize;
use crate::value::{Context, bare_channels, looks_like_color, written_notation};

const SPELLINGS: [&str; 9] = ["rgb", "rgba", "hsl", "hex", "oklch", "channel", "channels", "raw", "triplet"];

/// A token's name without the word for its spelling, with the selectors that it is set for.
pub(super) type Stem = (FileId, String, String);

pub(super) fn stem(literal: &Literal) -> Option<Stem> {
    let words = literal
        .token
        .as_ref()?
        .split(['-', '_'])
        .filter(|word| !SPELLINGS.contains(&word.to_ascii_lowercase().as_str()));
    Some((literal.span.file, words.collect::<Vec<_>>().join("-"), literal.source.slice(literal.prelude).to_owned()))
}

/// Rounding in one spelling may shift a channel by a step.
pub(super) fn are_alike(a: Color, b: Color) -> bool {
    a.to_rgb8().iter().zip(b.to_rgb8()).all(|(a, b)| a.abs_diff(b) <= 2) && (a.alpha() - b.alpha()).abs() < 0.01
}

/// The tokens of a file that are nothing but a color, also those that no pair uses.
pub(super) fn tokens_in(file: &File) -> FxHashMap<Stem, Vec<Literal>> {
    let mut found = FxHashMap::<_, Vec<_>>::default();
    for rule in file.sheets().iter().flat_map(|sheet| sheet.rules.iter()) {
        for declared in rule.variables.iter().filter(|declared| !declared.written.has_variable) {
            let (span, tokens) = (declared.written.value, tokenize(rule.source.text(), declared.written.value));
            let spelled = match tokens.as_slice() {
                [only] if looks_like_color(only) => Some((only.clone(), Form::Whole(written_notation(only)))),
                channels => bare_channels(channels)
                    .filter(|_| !channels.iter().any(|token| token.is_delim('/')))
                    .and_then(|wrapped| Some((wrapped.clone(), Form::Channels(written_notation(&wrapped)?)))),
            };
            let literal = spelled.and_then(|(token, form)| {
                let color = Context::default().shown(&token).ok()?;
                Some(Literal {
                    source: rule.source.clone(),
                    span,
                    form,
                    color,
                    token: declared.name.clone(),
                    prelude: rule.prelude,
                })
            });
            if let Some((stem, literal)) = literal.and_then(|literal| Some((stem(&literal)?, literal))) {
                found.entry(stem).or_default().push(literal);
            }
        }
    }
    found
}
