//! Reads the prelude of `@media` and `@container` into a [`Query`]. Source: Media Queries 5, "Syntax".

use super::media::Feature;
use super::query::{Measure, Query};
use crate::syntax::{Call, Kind, Token, split_commas};
use crate::value::{Lengths, length, number_or_percentage};

/// What a query asks about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Viewport,
    Container,
}

/// Turns `<` and `>` into `<=` and `>=`.
const EPSILON: f64 = 1e-6;
const DOTS_PER_INCH: f64 = 96.0;

impl Query {
    /// A media query list, such as `screen and (min-width: 40em), print`.
    pub(crate) fn media(tokens: &[Token]) -> Self {
        if tokens.is_empty() {
            return Self::Constant(true);
        }
        Self::Any(split_commas(tokens).map(media_query).collect())
    }

    /// A container condition, such as `sidebar (width > 20em)`.
    pub(in crate::cascade) fn container(tokens: &[Token]) -> Self {
        let (name, rest) = match tokens {
            [first @ Token { kind: Kind::Ident(name), .. }, rest @ ..] if !first.is("not") => (name.as_str(), rest),
            _ => ("", tokens),
        };
        Self::Container(name.into(), Box::new(feature_condition(rest, Subject::Container)))
    }
}

fn media_query(tokens: &[Token]) -> Query {
    match tokens {
        [not, media_type, rest @ ..] if not.is("not") && media_type.ident().is_some() => {
            Query::Not(Box::new(typed_query(media_type, rest)))
        }
        [only, media_type, rest @ ..] if only.is("only") => typed_query(media_type, rest),
        [media_type, rest @ ..] if media_type.ident().is_some() && !media_type.is("not") => {
            typed_query(media_type, rest)
        }
        _ => feature_condition(tokens, Subject::Viewport),
    }
}

/// A media type such as `screen`, and what follows it.
fn typed_query(media_type: &Token, rest: &[Token]) -> Query {
    let of_type = cssparser::match_ignore_ascii_case! { media_type.ident().unwrap_or_default(),
        "print" => Query::Print,
        "screen" => Query::Not(Box::new(Query::Print)),
        "all" => Query::Constant(true),
        _ => Query::Constant(false),
    };
    match rest {
        [] => of_type,
        [and, features @ ..] if and.is("and") => {
            Query::All(vec![of_type, feature_condition(features, Subject::Viewport)])
        }
        _ => Query::Constant(false),
    }
}

fn feature_condition(tokens: &[Token], subject: Subject) -> Query {
    condition(tokens, &|call| feature(call, subject))
}

/// Reads `not`, `and`, `or` and brackets around the tests that `read_test` reads.
pub(super) fn condition(tokens: &[Token], read_test: &dyn Fn(&Call) -> Query) -> Query {
    let operand = |token: &Token| match token.call() {
        Some(call) if holds_condition(call) => condition(&call.arguments, read_test),
        Some(call) => read_test(call),
        None => Query::Unknown,
    };
    let operands = || tokens.iter().step_by(2).map(operand).collect();
    let joined_by = |word: &str| tokens.len() % 2 == 1 && tokens.iter().skip(1).step_by(2).all(|token| token.is(word));
    match tokens {
        [not, inner] if not.is("not") => Query::Not(Box::new(operand(inner))),
        [] => Query::Constant(true),
        [only] => operand(only),
        _ if joined_by("and") => Query::All(operands()),
        _ if joined_by("or") => Query::Any(operands()),
        _ => Query::Constant(false),
    }
}

/// Whether brackets hold a further condition, and not one test.
fn holds_condition(brackets: &Call) -> bool {
    let Some(first) = brackets.arguments.first() else { return false };
    brackets.name.is_empty() && (first.is("not") || first.call().is_some_and(|inner| inner.name != "calc"))
}

/// One test in brackets.
fn feature(call: &Call, subject: Subject) -> Query {
    let named = |name: &Token, value| named_feature(&name.ident()?.to_ascii_lowercase(), value, subject);
    let found = match call.arguments.as_slice() {
        _ if !call.name.is_empty() => None,
        [name] => named(name, None),
        [name, colon, value @ ..] if colon.is_delim(':') => named(name, Some(value)),
        comparison => range(comparison, subject),
    };
    found.unwrap_or(match subject {
        Subject::Container => Query::Unknown,
        Subject::Viewport => Query::Unsupported,
    })
}

fn measure(name: &str, subject: Subject) -> Option<Measure> {
    match (name.strip_prefix("device-").unwrap_or(name), subject) {
        ("width" | "inline-size", Subject::Container) => Some(Measure::ContainerWidth),
        (_, Subject::Container) => None,
        ("width", _) => Some(Measure::Width),
        ("height", _) => Some(Measure::Height),
        ("aspect-ratio", _) => Some(Measure::AspectRatio),
        ("resolution" | "pixel-ratio", _) => Some(Measure::Resolution),
        _ => None,
    }
}

/// A resolution in device pixels for each CSS pixel, a length in pixels, a number or a ratio.
fn amount(tokens: &[Token]) -> Option<f64> {
    match tokens {
        [Token { kind: Kind::Dimension(value, unit), .. }] if unit.starts_with("dp") || unit == "x" => {
            Some(if unit == "dpi" { value / DOTS_PER_INCH } else { *value })
        }
        [only] => length(only, Lengths::nominal(0.0)).or_else(|| number_or_percentage(only)),
        [above, slash, below] if slash.is_delim('/') => {
            Some(number_or_percentage(above)? / number_or_percentage(below)?)
        }
        _ => None,
    }
}

/// `(name: value)`, or `(name)` alone. `None` if the feature or its value is not known.
fn named_feature(name: &str, value: Option<&[Token]>, subject: Subject) -> Option<Query> {
    let name = name.strip_prefix("-webkit-").or_else(|| name.strip_prefix("any-")).unwrap_or(name);
    let unprefixed = name.strip_prefix("min-").or_else(|| name.strip_prefix("max-")).unwrap_or(name);
    if let Some(measure) = measure(unprefixed, subject) {
        let Some(value) = value else { return Some(Query::Constant(true)) };
        let size = amount(value)?;
        let low = if name.starts_with("max-") { f64::MIN } else { size };
        let high = if name.starts_with("min-") { f64::MAX } else { size };
        return Some(Query::Range { measure, low, high });
    }
    if subject == Subject::Container {
        return None;
    }
    match Feature::ALL.into_iter().find(|feature| feature.name() == name) {
        Some(feature) => keyword_feature(feature, value),
        None => other_feature(name, value),
    }
}

fn is_keyword(value: Option<&[Token]>, keyword: &str) -> bool {
    matches!(value, Some([word]) if word.is(keyword))
}

fn keyword_feature(feature: Feature, value: Option<&[Token]>) -> Option<Query> {
    let mut keywords = feature.keywords().iter();
    if value.is_some() {
        let index = keywords.position(|keyword| is_keyword(value, keyword))?;
        return Some(Query::Feature(feature, index as u8));
    }
    // The name alone holds for any value but the one that means "off".
    Some(match keywords.position(|&keyword| matches!(keyword, "none" | "no-preference")) {
        Some(off) => Query::Not(Box::new(Query::Feature(feature, off as u8))),
        None => Query::Constant(true),
    })
}

/// A feature that has no field of its own in a device.
fn other_feature(name: &str, value: Option<&[Token]>) -> Option<Query> {
    let is = |keyword: &str| is_keyword(value, keyword);
    Some(match name {
        "orientation" if is("portrait") => Query::Range { measure: Measure::AspectRatio, low: f64::MIN, high: 1.0 },
        "orientation" => Query::Range { measure: Measure::AspectRatio, low: 1.0 + EPSILON, high: f64::MAX },
        "forced-colors" => {
            if is("none") {
                Query::Not(Box::new(Query::ForcedColors))
            } else {
                Query::ForcedColors
            }
        }
        "inverted-colors" => Query::Constant(is("none")),
        "color" | "min-color" | "update" | "scripting" => Query::Constant(!is("none") && !is("slow")),
        "color-gamut" | "dynamic-range" | "display-mode" => {
            if is("srgb") || is("standard") || is("browser") {
                Query::Constant(true)
            } else {
                Query::OnOtherDevices
            }
        }
        // From `@custom-media`, which another tool expands.
        _ if name.starts_with("--") => Query::Unknown,
        _ => return None,
    })
}

/// `(400px <= width < 700px)`
fn range(tokens: &[Token], subject: Subject) -> Option<Query> {
    let at = tokens.iter().position(|token| token.ident().is_some())?;
    let measure = measure(&tokens[at].ident()?.to_ascii_lowercase(), subject)?;
    let mut low = f64::MIN;
    let mut high = f64::MAX;
    // Each side of the name comes with the sign that makes it an upper bound: `700px > width`, `width < 700px`.
    for (side, sign_of_upper_bound) in [(&tokens[..at], '>'), (&tokens[at + 1..], '<')] {
        if side.is_empty() {
            continue;
        }
        let is_sign = |token: &Token| matches!(token.kind, Kind::Delim('<' | '>' | '='));
        let operand: Vec<_> = side.iter().filter(|token| !is_sign(token)).cloned().collect();
        let size = amount(&operand)?;
        let has = |sign: char| side.iter().any(|token| token.is_delim(sign));
        let gap = if has('=') { 0.0 } else { EPSILON };
        match ['<', '>'].into_iter().find(|&sign| has(sign)) {
            Some(sign) if sign == sign_of_upper_bound => high = size - gap,
            Some(_) => low = size + gap,
            None => {
                low = size;
                high = size;
            }
        }
    }
    Some(Query::Range { measure, low, high })
}
