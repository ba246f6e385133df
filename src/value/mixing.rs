//! The arguments of `mix()` and `color-mix()`. Source: CSS Color 5, "Mixing Colors".

use smallvec::SmallVec;

use super::evaluator::Evaluator;
use super::fault::{Fault, first_fault};
use super::math::Math;
use super::recognize::{is_math_function, looks_like_color};
use super::units::{NUMBER, PERCENT};
use crate::color::{Color, HueMethod, MixSpace, Space};
use crate::source::{Span, suggest};
use crate::syntax::{Call, Kind, Token, span_of, split_commas};

/// A mix, taken apart but not evaluated.
pub(crate) struct MixArguments<'a> {
    /// `None` without `in`.
    pub space: Option<MixSpace>,
    /// Each color with its percentage.
    pub parts: Vec<(&'a Token, Option<&'a Token>)>,
}

fn is_amount(token: &Token) -> bool {
    match &token.kind {
        Kind::Percentage(_) | Kind::Number(_) | Kind::Dimension(..) => true,
        Kind::Call(call) => is_math_function(&call.name),
        _ => false,
    }
}

/// Reads `in SPACE [METHOD hue]`, given what follows the `in`.
pub(super) fn interpolation(tokens: &[Token], span: Span) -> Result<MixSpace, Fault> {
    let (name, rest) = tokens
        .split_first()
        .ok_or_else(|| Fault::invalid(span, "`in` needs a color space").help("write `in oklab`"))?;
    let word = name.ident().unwrap_or_default();
    let space = MixSpace::from_keyword(word).ok_or_else(|| {
        Fault::invalid(name.span, format!("`{word}` is not a space to mix in"))
            .help(suggest(word, &MixSpace::keywords()))
    })?;
    let extra = span_of(rest).unwrap_or(span);
    match (space, rest) {
        (_, []) => Ok(space),
        (MixSpace::Space(space, _), [method, hue]) if hue.is("hue") && space.hue_index().is_some() => {
            let word = method.ident().unwrap_or_default();
            let unknown = || {
                Fault::invalid(method.span, format!("`{word}` is not a hue method"))
                    .help(suggest(word, HueMethod::KEYWORDS))
            };
            Ok(MixSpace::Space(space, HueMethod::from_keyword(word).ok_or_else(unknown)?))
        }
        (_, [_, hue]) if hue.is("hue") => {
            Err(Fault::invalid(extra, format!("`{word}` has no hue")).help("remove the hue method"))
        }
        _ => Err(Fault::invalid(extra, "expected a comma or a hue method after the space")
            .help("write `in oklch, ...` or `in oklch longer hue, ...`")),
    }
}

fn usage(function: &str) -> String {
    format!("write `{function}(in oklab, red 25%, blue)`")
}

/// What stands between two commas: a color, with a percentage before or after it.
fn color_and_amount<'a>(
    group: &'a [Token],
    function: &str,
    call: Span,
) -> Result<(&'a Token, Option<&'a Token>), Fault> {
    match group {
        [keyword, ..] if keyword.is("in") => {
            Err(Fault::invalid(keyword.span, "the space must come first").help(usage(function)))
        }
        [color] => Ok((color, None)),
        [amount, color] if is_amount(amount) || (amount.has_variable() && looks_like_color(color)) => {
            Ok((color, Some(amount)))
        }
        [color, amount] if !looks_like_color(amount) => Ok((color, Some(amount))),
        _ => Err(Fault::invalid(span_of(group).unwrap_or(call), "expected one color and at most one percentage")
            .help(format!("separate the colors with commas: {}", usage(function)))),
    }
}

impl<'a> MixArguments<'a> {
    pub(crate) fn read(call: &'a Call, span: Span) -> Result<Self, Fault> {
        let name = &call.name;
        let mut groups: SmallVec<[&[Token]; 4]> = split_commas(&call.arguments).collect();
        let mut space = None;
        if let [keyword, rest @ ..] = groups[0]
            && keyword.is("in")
        {
            space = Some(interpolation(rest, keyword.span)?);
            groups.remove(0);
        }
        let parts = match groups.as_slice() {
            [] | [[]] => return Err(Fault::invalid(span, format!("{name}() needs colors to mix")).help(usage(name))),
            // As in Sass: `mix(red, blue, 25%)`.
            [[first], [second], [weight]] if name == "mix" && is_amount(weight) => {
                vec![(first, Some(weight)), (second, None)]
            }
            _ => groups.iter().map(|group| color_and_amount(group, name, span)).collect::<Result<_, _>>()?,
        };
        Ok(Self { space, parts })
    }

    /// The weight of each color. Those without a share divide what the others leave.
    pub(crate) fn weights(shares: &[Option<f64>]) -> SmallVec<[f64; 4]> {
        let left = (1.0 - shares.iter().flatten().sum::<f64>()).max(0.0);
        let unstated = shares.iter().filter(|share| share.is_none()).count();
        shares.iter().map(|share| share.unwrap_or(left / unstated.max(1) as f64)).collect()
    }

    /// A percentage as a fraction. Sass also takes a bare number.
    pub(crate) fn share(token: &Token, space: MixSpace) -> Result<f64, Fault> {
        let found = Math::default().value(token)?;
        let is_sass_weight = found.unit == NUMBER && space == MixSpace::Sass;
        if found.unit != PERCENT && !is_sass_weight {
            return Err(Fault::invalid(token.span, "expected a percentage").help("write it with `%`, such as `25%`"));
        }
        // A calculation is clamped instead.
        if token.call().is_none() && !(0.0..=100.0).contains(&found.value) {
            return Err(Fault::invalid(token.span, "this percentage is out of range").help("write one from 0% to 100%"));
        }
        Ok((found.value / 100.0).clamp(0.0, 1.0))
    }
}

impl Evaluator<'_> {
    pub(super) fn mix(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        let arguments = MixArguments::read(call, span)?;
        let default = if call.name == "mix" { self.context.options.mix_space } else { MixSpace::default() };
        let space = arguments.space.unwrap_or(default);
        let read = |&(color, amount): &(&Token, Option<&Token>)| {
            Ok((self.color(color)?, amount.map(|token| MixArguments::share(token, space)).transpose()?))
        };
        let parts = first_fault(arguments.parts.iter().map(read))?;
        let shares: SmallVec<[_; 4]> = parts.iter().map(|&(_, share)| share).collect();
        let weighted: SmallVec<[_; 4]> =
            parts.iter().map(|&(color, _)| color).zip(MixArguments::weights(&shares)).collect();
        // `color-mix()` has no Sass space, so a live mix is written in sRGB.
        let is_live_sass = self.is_in_browser && space == MixSpace::Sass;
        let space = if is_live_sass { MixSpace::Space(Space::Srgb, HueMethod::Shorter) } else { space };
        let mixed = Color::mix_all(&weighted, space);
        // Percentages that add up to less than 100% make the result translucent.
        let stated = shares.into_iter().sum::<Option<f64>>().filter(|&stated| stated < 1.0);
        Ok(stated.map_or(mixed, |stated| mixed.with_alpha(mixed.alpha() * stated)))
    }
}
