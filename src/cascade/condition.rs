//! `@media`, `@container` and `@supports`. Sources: Media Queries 5; CSS Conditional Rules 5.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use smol_str::SmolStr;

use super::media::{FEATURES, Media, SCHEME};
use super::property::Property;
use crate::syntax::{Call, Token, span_of, split_commas};
use crate::tree::parse_selectors;
use crate::value::{Lengths, length, number_or_percentage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Width,
    Height,
    AspectRatio,
    Resolution,
    ContainerWidth,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Query {
    Constant(bool),
    /// One that we cannot decide, such as a style query. Its rules do not apply, and count as undecided.
    Unknown,
    /// One that holds only on devices that we do not model, such as an installed app.
    Elsewhere,
    /// A feature that Chromium does not know. Neither it nor its negation holds.
    Foreign,
    Not(Box<Query>),
    All(Vec<Query>),
    Any(Vec<Query>),
    Print,
    /// One of [`FEATURES`] and one of its values.
    Feature(usize, u8),
    /// A measure from `low` to `high`.
    Range(Measure, f64, f64),
    /// Holds inside a container with this name.
    Container(SmolStr, Box<Query>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Viewport,
    Container,
}

type Devices = SmallVec<[Media; 4]>;

/// Stands in for "just past" in `<` and `>`.
const HAIR: f64 = 1e-6;
/// Widths that no device has; `min-width: 0\0` hacks and the like end up outside.
const DEVICE_SIZES_PX: std::ops::RangeInclusive<f64> = 16.0..=10_000.0;

impl Query {
    pub(crate) const DARK: Self = Self::Feature(SCHEME, 1);

    pub(crate) fn media(tokens: &[Token]) -> Self {
        if tokens.is_empty() {
            Self::Constant(true)
        } else {
            Self::Any(split_commas(tokens).map(media_query).collect())
        }
    }

    pub(super) fn container(tokens: &[Token]) -> Self {
        let (name, rest) = match tokens {
            [name, rest @ ..] if !name.is("not") && name.ident().is_some() => (name.ident().unwrap_or_default(), rest),
            _ => ("", tokens),
        };
        Self::Container(name.into(), Box::new(condition(rest, &|call| feature(call, Subject::Container))))
    }

    /// Whether current Chromium supports a condition. `text` is the source of the tokens.
    pub(super) fn supports(tokens: &[Token], text: &str) -> bool {
        condition(tokens, &|call| Self::Constant(is_supported(call, text))).holds(Media::default())
    }

    /// Both conditions, where `None` is no condition.
    pub(crate) fn both(outer: Option<&Arc<Self>>, inner: Option<&Arc<Self>>) -> Option<Arc<Self>> {
        match (outer, inner) {
            (Some(outer), Some(inner)) => Some(Arc::new(Self::All(vec![(**outer).clone(), (**inner).clone()]))),
            _ => outer.or(inner).cloned(),
        }
    }

    /// Whether this part can hold on some device that we do not model.
    pub(crate) fn is_beyond_us(&self) -> bool {
        matches!(self, Self::Unknown | Self::Elsewhere | Self::Range(Measure::Resolution, ..))
    }

    pub(crate) fn holds(&self, media: Media) -> bool {
        self.value(media) == Some(true)
    }

    fn value(&self, media: Media) -> Option<bool> {
        let decide = |parts: &[Self], decisive: bool| {
            let mut result = Some(!decisive);
            for part in parts {
                match part.value(media) {
                    Some(found) if found == decisive => return Some(decisive),
                    None => result = None,
                    Some(_) => {}
                }
            }
            result
        };
        match self {
            Self::Constant(value) => Some(*value),
            Self::Unknown | Self::Foreign => None,
            Self::Elsewhere => Some(false),
            Self::Not(inner) => inner.value(media).map(|value| !value),
            Self::All(parts) => decide(parts, false),
            Self::Any(parts) => decide(parts, true),
            Self::Print => Some(media.print),
            Self::Feature(feature, value) => Some(media.features[*feature] == *value),
            Self::Container(_, inner) => {
                if media.container == 0 {
                    Some(false)
                } else {
                    inner.value(media)
                }
            }
            Self::Range(measure, low, high) => Some((*low..=*high).contains(&match measure {
                Measure::Width => f64::from(media.width),
                Measure::Height => f64::from(media.height),
                Measure::AspectRatio => f64::from(media.width) / f64::from(media.height),
                Measure::Resolution => 1.0,
                Measure::ContainerWidth => f64::from(media.container),
            })),
        }
    }

    pub(crate) fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Container(_, inner) => inner.visit(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.visit(visit)),
            _ => {}
        }
    }

    /// The device nearest to `from` on which this holds.
    pub(crate) fn satisfy(&self, from: Media) -> Option<Media> {
        // A query with more parts than this has its solution among the first, if it has one.
        const MOST_TRIES: usize = 4096;
        // Most are one feature, which needs no search.
        if let Self::Any(all) = self
            && let [only] = &all[..]
        {
            return only.satisfy(from);
        }
        if let Self::Feature(feature, value) = *self {
            let mut changed = from;
            changed.features[feature] = value;
            return Some(changed);
        }
        if self.holds(from) {
            return Some(from);
        }
        let mut parts = SmallVec::<[_; 8]>::new();
        self.visit(&mut |part| parts.push(part));
        // Nearly all the others need one change.
        if let Some(near) = parts.iter().find_map(|part| part.changes(from).into_iter().find(|&near| self.holds(near)))
        {
            return Some(near);
        }
        let (mut tried, mut known) = (vec![from], FxHashSet::from_iter([from]));
        let mut next = 0;
        // Breadth first, so that the fewest things change.
        while let Some(&media) = tried.get(next) {
            if self.holds(media) {
                return Some(media);
            }
            let room = MOST_TRIES - tried.len();
            tried.extend(
                parts.iter().flat_map(|part| part.changes(media)).filter(|&changed| known.insert(changed)).take(room),
            );
            next += 1;
        }
        None
    }

    pub(crate) fn asks_for_scheme(&self) -> bool {
        let mut found = false;
        self.visit(&mut |part| found |= matches!(part, Self::Feature(SCHEME, _)));
        found
    }

    /// The screens on either side of each of its breakpoints.
    pub(crate) fn screens_around(&self, from: Media) -> Devices {
        let mut screens = Devices::new();
        self.visit(&mut |part| {
            if let Self::Range(Measure::Width | Measure::Height | Measure::AspectRatio, ..) = part {
                let held = part.holds(from);
                part.changes(from)
                    .iter()
                    .filter(|&&screen| part.holds(screen) != held)
                    .for_each(|&screen| screens.push(screen));
            }
        });
        screens
    }

    /// Devices on either side of this part's boundary.
    fn changes(&self, media: Media) -> Devices {
        match *self {
            Self::Print => smallvec![Media { print: true, ..media }],
            Self::Feature(feature, _) => {
                let with = |value: usize| {
                    let mut changed = media;
                    changed.features[feature] = value as u8;
                    changed
                };
                (0..FEATURES[feature].1.len()).map(with).collect()
            }
            Self::Range(measure, low, high) => {
                let scale = if measure == Measure::AspectRatio { f64::from(media.height) } else { 1.0 };
                // Whole numbers, as rounding is a call into the math library on most processors.
                let [low, high] = [low, high].map(|bound| (bound * scale).clamp(-1.0, 2.0 * DEVICE_SIZES_PX.end()));
                let (below, high) = (f64::from(low as i32), f64::from(high as i32));
                let low = if below < low { below + 1.0 } else { below };
                let sizes =
                    [low, high, low - 1.0, high + 1.0].into_iter().filter(|size| DEVICE_SIZES_PX.contains(size));
                let with = |size: f64| match measure {
                    Measure::Width | Measure::AspectRatio => Media { width: size as u32, ..media },
                    Measure::Height => Media { height: size as u32, ..media },
                    Measure::ContainerWidth => Media { container: size as u32, ..media },
                    Measure::Resolution => media,
                };
                sizes.map(with).collect()
            }
            Self::Container(..) if media.container == 0 => smallvec![Media { container: media.width, ..media }],
            _ => Devices::new(),
        }
    }
}

fn media_query(tokens: &[Token]) -> Query {
    let features = |tokens: &[Token]| condition(tokens, &|call| feature(call, Subject::Viewport));
    let (kind, rest) = match tokens {
        [not, kind, ..] if not.is("not") && kind.ident().is_some() => {
            return Query::Not(Box::new(typed_query(kind, &tokens[2..])));
        }
        [only, kind, rest @ ..] if only.is("only") => (kind, rest),
        [kind, rest @ ..] if kind.ident().is_some() && !kind.is("not") => (kind, rest),
        _ => return features(tokens),
    };
    typed_query(kind, rest)
}

fn typed_query(kind: &Token, rest: &[Token]) -> Query {
    let kind = cssparser::match_ignore_ascii_case! { kind.ident().unwrap_or_default(),
        "print" => Query::Print,
        "screen" => Query::Not(Box::new(Query::Print)),
        _ => Query::Constant(kind.is("all")),
    };
    match rest {
        [] => kind,
        [and, features @ ..] if and.is("and") => {
            Query::All(vec![kind, condition(features, &|call| feature(call, Subject::Viewport))])
        }
        _ => Query::Constant(false),
    }
}

/// `not`, `and`, `or` and brackets around the tests that `leaf` reads.
fn condition(tokens: &[Token], leaf: &dyn Fn(&Call) -> Query) -> Query {
    let operand = |token: &Token| match token.call() {
        Some(call)
            if call.name.is_empty()
                && call
                    .arguments
                    .first()
                    .is_some_and(|first| first.is("not") || first.call().is_some_and(|inner| inner.name != "calc")) =>
        {
            condition(&call.arguments, leaf)
        }
        Some(call) => leaf(call),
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

fn feature(call: &Call, subject: Subject) -> Query {
    let found = match call.arguments.as_slice() {
        _ if !call.name.is_empty() => None,
        [name] => name.ident().and_then(|name| named_feature(&name.to_ascii_lowercase(), None, subject)),
        [name, colon, value @ ..] if colon.is_delim(':') => {
            name.ident().and_then(|name| named_feature(&name.to_ascii_lowercase(), Some(value), subject))
        }
        comparison => range(comparison, subject),
    };
    found.unwrap_or(if subject == Subject::Container { Query::Unknown } else { Query::Foreign })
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

fn amount(tokens: &[Token]) -> Option<f64> {
    match tokens {
        [Token { kind: crate::syntax::Kind::Dimension(value, unit), .. }] if unit.starts_with("dp") || unit == "x" => {
            Some(if unit == "dpi" { value / 96.0 } else { *value })
        }
        [only] => length(only, Lengths { em: 16.0, rem: 16.0, viewport: [0.0; 2], whole: 0.0 })
            .or_else(|| number_or_percentage(only)),
        [above, slash, below] if slash.is_delim('/') => {
            Some(number_or_percentage(above)? / number_or_percentage(below)?)
        }
        _ => None,
    }
}

fn named_feature(name: &str, value: Option<&[Token]>, subject: Subject) -> Option<Query> {
    let name = name.strip_prefix("-webkit-").or_else(|| name.strip_prefix("any-")).unwrap_or(name);
    let (bound, bare) =
        name.split_at_checked(4).filter(|(bound, _)| matches!(*bound, "min-" | "max-")).unwrap_or(("", name));
    if let Some(measure) = measure(bare, subject) {
        let Some(value) = value else { return Some(Query::Constant(true)) };
        let size = amount(value)?;
        return Some(Query::Range(
            measure,
            if bound == "max-" { f64::MIN } else { size },
            if bound == "min-" { f64::MAX } else { size },
        ));
    }
    if subject == Subject::Container {
        return None;
    }
    let is = |keyword: &str| matches!(value, Some([word]) if word.is(keyword));
    if let Some(at) = FEATURES.iter().position(|(known, _)| *known == name) {
        let index = |test: &dyn Fn(&str) -> bool| {
            FEATURES[at].1.iter().position(|word| test(word)).map(|index| Query::Feature(at, index as u8))
        };
        return match value {
            Some(_) => index(&is),
            None => Some(
                index(&|word| word.starts_with("no")).map_or(Query::Constant(true), |off| Query::Not(Box::new(off))),
            ),
        };
    }
    Some(match name {
        "orientation" if is("portrait") => Query::Range(Measure::AspectRatio, f64::MIN, 1.0),
        "orientation" => Query::Range(Measure::AspectRatio, 1.0 + HAIR, f64::MAX),
        // With forced colors the browser paints over the author's, so there is nothing to judge.
        "forced-colors" | "inverted-colors" => Query::Constant(is("none")),
        "color" | "min-color" | "update" | "scripting" => Query::Constant(!is("none") && !is("slow")),
        "color-gamut" | "dynamic-range" | "display-mode" => {
            if is("srgb") || is("standard") || is("browser") {
                Query::Constant(true)
            } else {
                Query::Elsewhere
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
    let (mut low, mut high) = (f64::MIN, f64::MAX);
    for (side, name_is_left) in [(&tokens[..at], false), (&tokens[at + 1..], true)] {
        if side.is_empty() {
            continue;
        }
        let has = |sign: char| side.iter().any(|token| token.is_delim(sign));
        let operand: Vec<_> =
            side.iter().filter(|token| !"<>=".chars().any(|sign| token.is_delim(sign))).cloned().collect();
        let (size, gap) = (amount(&operand)?, if has('=') { 0.0 } else { HAIR });
        match (has('<'), has('>')) {
            (false, false) => (low, high) = (size, size),
            (less, _) if less == name_is_left => high = size - gap,
            _ => low = size + gap,
        }
    }
    Some(Query::Range(measure, low, high))
}

fn is_supported(call: &Call, text: &str) -> bool {
    let is_foreign = |word: &str| {
        ["-moz-", "-ms-", "-o-", "-apple-", "-khtml-"].iter().any(|prefix| word.starts_with(prefix))
            || [
                "-webkit-touch-callout",
                "-webkit-hyphens",
                "-webkit-overflow-scrolling",
                "-webkit-backdrop-filter",
                "hanging-punctuation",
                "-webkit-sticky",
                "-webkit-named-image",
                "margin-trim",
                "-webkit-nbsp-mode",
            ]
            .contains(&word)
    };
    match call.arguments.as_slice() {
        arguments if call.name == "selector" => {
            span_of(arguments).is_some_and(|span| parse_selectors(&text[span.range()], None).is_some())
        }
        _ if !call.name.is_empty() => matches!(call.name.as_str(), "font-tech" | "font-format" | "at-rule"),
        [name, colon, value @ ..] if colon.is_delim(':') => {
            let name = name.ident().unwrap_or_default();
            let is_valid = value.iter().any(Token::has_variable)
                || Property::named(name).is_none_or(|property| property.accepts(value));
            is_valid && !is_foreign(name) && !value.iter().filter_map(Token::ident).any(is_foreign)
        }
        _ => false,
    }
}
