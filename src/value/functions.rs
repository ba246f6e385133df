//! The functions that make a color from other colors.

use super::evaluator::{Evaluator, Shortfall};
use super::fault::{Fault, Need, count_in_words, describe, first_fault};
use super::math::number_or_percentage;
use super::recognize::{COLOR_FUNCTIONS, is_adjusted_color, is_gradient, is_math_function, looks_like_color};
use super::system::Scheme;
use crate::color::{Blend, BlendMode, BlendSpace, Color, Operator, number};
use crate::source::{Span, closest, suggest};
use crate::syntax::{Call, Kind, Token, span_of, split_commas};

/// The contrast ratios of WCAG's two levels, for normal text.
const AA: f64 = 4.5;
const AAA: f64 = 7.0;

/// The arguments of a function that takes one token between its commas.
fn single_arguments<'a>(name: &str, tokens: &'a [Token], span: Span) -> Result<Vec<&'a Token>, Fault> {
    let single = |group: &'a [Token]| match group {
        [token] => Ok(token),
        _ => {
            Err(Fault::invalid(span_of(group).unwrap_or(span), format!("{name}() needs one value between its commas"))
                .help("add the missing comma or value"))
        }
    };
    if tokens.is_empty() { Ok(Vec::new()) } else { split_commas(tokens).map(single).collect() }
}

fn wrong_count(span: Span, name: &str, wanted: &str, found: usize, usage: &str) -> Fault {
    Fault::invalid(span, format!("{name}() takes {wanted}, found {}", count_in_words(found)))
        .help(format!("write `{name}({usage})`"))
}

/// Takes a leading `in SPACE,` off the arguments of `blend()`.
fn split_blend_space(tokens: &[Token]) -> Result<(Option<BlendSpace>, &[Token]), Fault> {
    let (keyword, rest) = match tokens {
        [keyword, rest @ ..] if keyword.is("in") => (keyword, rest),
        _ => return Ok((None, tokens)),
    };
    let word = rest.first().and_then(Token::ident).unwrap_or_default();
    match (BlendSpace::from_keyword(word), rest) {
        (Some(space), [_, comma, colors @ ..]) if comma.is_comma() => Ok((Some(space), colors)),
        _ => Err(Fault::invalid(rest.first().unwrap_or(keyword).span, "expected a space to blend in, and a comma")
            .help(suggest(word, BlendSpace::KEYWORDS))),
    }
}

/// Takes a trailing `aa`, `aaa` or ratio off the arguments.
fn take_target(arguments: &mut Vec<&Token>) -> Result<f64, Fault> {
    let Some(last) = arguments.last().filter(|last| !looks_like_color(last) && !last.has_variable()) else {
        return Ok(AA);
    };
    let levels = "write `aa`, `aaa` or a ratio from 1 to 21";
    let target = match last.ident() {
        _ if last.is("aa") => AA,
        _ if last.is("aaa") => AAA,
        Some(word) if closest(word, ["aa", "aaa"]).is_some() => {
            return Err(Fault::invalid(last.span, format!("`{word}` is not a contrast level")).help(levels));
        }
        _ => match number_or_percentage(last) {
            Some(ratio) if (1.0..=21.0).contains(&ratio) && !matches!(last.kind, Kind::Percentage(_)) => ratio,
            Some(_) => return Err(Fault::invalid(last.span, "this is not a contrast ratio").help(levels)),
            None => return Ok(AA),
        },
    };
    arguments.pop();
    Ok(target)
}

impl Evaluator<'_> {
    /// Evaluates any function as a color.
    pub(super) fn call(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        let name = call.name.as_str();
        if is_adjusted_color(call) {
            let message = format!("browsers do not have {name}() with adjusters");
            return Err(Fault { message, ..Fault::needs(span, Need::Outside) });
        }
        if let Some(inks) = self.context.inks_of_mix(call) {
            return self.in_inks(inks, span);
        }
        let arguments = || single_arguments(name, &call.arguments, span);
        match name {
            "mix" | "color-mix" => self.mix(call, span),
            "blend" => self.blend(call, span),
            "readable" => self.readable(arguments()?, span),
            "ensure-contrast" => self.ensure_contrast(arguments()?, span),
            "at-contrast" => self.at_contrast(arguments()?, span),
            "contrast-color" => match *arguments()? {
                [background] => {
                    let background = self.color(background)?.with_alpha(1.0);
                    let white_wins = Color::WHITE.contrast(background) >= Color::BLACK.contrast(background);
                    Ok(if white_wins { Color::WHITE } else { Color::BLACK })
                }
                ref other => Err(wrong_count(span, name, "one color", other.len(), "BACKGROUND")),
            },
            "light-dark" => match *arguments()? {
                [light, dark] => self.light_dark(light, dark, span),
                ref other => Err(wrong_count(span, name, "two colors", other.len(), "LIGHT, DARK")),
            },
            _ => self.notation(call, span).unwrap_or_else(|| Err(unknown_function(name, span))),
        }
    }

    fn colors(&self, tokens: &[&Token]) -> Result<Vec<Color>, Fault> {
        first_fault(tokens.iter().map(|token| self.color(token)))
    }

    fn light_dark(&self, light: &Token, dark: &Token, span: Span) -> Result<Color, Fault> {
        self.uses_scheme.set(true);
        let (taken, other) = if self.context.scheme == Some(Scheme::Dark) { (dark, light) } else { (light, dark) };
        let color = self.color(taken);
        // The other color must be valid too, but what it depends on does not count.
        match Evaluator::new(self.context).color(other) {
            Err(fault) if fault.is_invalid() => Err(fault),
            _ if self.context.scheme.is_none() => color.and(Err(Fault::needs(span, Need::Scheme))),
            _ => color,
        }
    }

    fn blend(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        let (space, tokens) = split_blend_space(&call.arguments)?;
        let space = space.unwrap_or(self.context.options.blend_space);
        let arguments = single_arguments("blend", tokens, span)?;
        let Some((colors, keywords)) = arguments.split_at_checked(2) else {
            return Err(wrong_count(span, "blend", "two colors", arguments.len(), "SOURCE, BACKDROP, MODE"));
        };
        let mut mode = None;
        let mut operator = None;
        for token in keywords {
            if token.has_variable() {
                return self.color(token);
            }
            let word = token.ident().unwrap_or_default();
            let repeated = match (BlendMode::from_keyword(word), Operator::from_keyword(word)) {
                (Some(found), _) => mode.replace(found).is_some(),
                (_, Some(found)) => operator.replace(found).is_some(),
                _ if token.is("add") => operator.replace(Operator::PlusLighter).is_some(),
                _ => {
                    let message = format!("{} is not a blend mode or operator", describe(token));
                    return Err(Fault::invalid(token.span, message)
                        .help(suggest(word, &[BlendMode::KEYWORDS, Operator::KEYWORDS].concat())));
                }
            };
            if repeated {
                return Err(Fault::invalid(token.span, "blend() takes one mode and one operator")
                    .help(format!("remove `{word}`")));
            }
        }
        let how = Blend { mode: mode.unwrap_or_default(), operator: operator.unwrap_or_default(), space };
        self.colors(colors).map(|colors| colors[0].blend(colors[1], how))
    }

    fn readable(&self, mut arguments: Vec<&Token>, span: Span) -> Result<Color, Fault> {
        let target = take_target(&mut arguments)?;
        let colors = self.colors(&arguments)?;
        let no_background = || wrong_count(span, "readable", "a background color", 0, "BACKGROUND, CANDIDATE..., aa");
        let (&background, candidates) = colors.split_first().ok_or_else(no_background)?;
        let candidates = if candidates.is_empty() { &[Color::WHITE, Color::BLACK] } else { candidates };
        let chosen = background.readable(candidates, target).ok_or_else(no_background)?;
        let reached = chosen.screen_contrast(background);
        if reached < target {
            self.shortfall.set(Some(Shortfall { background, reached, target }));
        }
        Ok(chosen)
    }

    fn ensure_contrast(&self, mut arguments: Vec<&Token>, span: Span) -> Result<Color, Fault> {
        let target = take_target(&mut arguments)?;
        let colors = self.colors(&arguments)?;
        let Some((text, backgrounds @ [_, ..])) = colors.split_first() else {
            let usage = "TEXT, BACKGROUND..., aa";
            return Err(wrong_count(span, "ensure-contrast", "two colors or more", arguments.len(), usage));
        };
        text.ensure_contrast_on_all(backgrounds, target).ok_or_else(|| out_of_reach(span, backgrounds, target))
    }

    fn at_contrast(&self, mut arguments: Vec<&Token>, span: Span) -> Result<Color, Fault> {
        let given = arguments.len();
        let target = take_target(&mut arguments)?;
        let (&[color, background], 3) = (self.colors(&arguments)?.as_slice(), given) else {
            return Err(wrong_count(span, "at-contrast", "two colors and a ratio", given, "COLOR, BACKGROUND, 4.5"));
        };
        color.at_contrast(background, target).ok_or_else(|| out_of_reach(span, &[background], target))
    }
}

fn out_of_reach(span: Span, backgrounds: &[Color], target: f64) -> Fault {
    let names: Vec<_> = backgrounds.iter().map(|background| background.to_hex()).collect();
    let fault = Fault::invalid(span, format!("no color can reach a contrast of {target} on {}", names.join(" and ")));
    let [background] = *backgrounds else { return fault.help("change a background or lower the target") };
    let best = Color::WHITE.screen_contrast(background).max(Color::BLACK.screen_contrast(background));
    fault.help(format!(
        "the most is {}: change the background or lower the target",
        number((best * 100.0).floor() / 100.0, 2)
    ))
}

/// Tells a misspelled color function from one that a browser or another tool may know.
fn unknown_function(name: &str, span: Span) -> Fault {
    // Functions of browsers and of other tools that are one slip away from a color function.
    let is_foreign = matches!(name, "env" | "if" | "attr" | "var" | "theme" | "max" | "min");
    let fault = Fault::invalid(span, format!("`{name}()` is not a color function"));
    match closest(name, COLOR_FUNCTIONS) {
        Some(likely) if !is_foreign => fault.help(format!("did you mean `{likely}()`?")),
        _ if name == "var" => Fault::invalid(span, "var() needs a name that starts with `--`"),
        _ if name.is_empty() || is_math_function(name) || is_gradient(name) => fault,
        _ if is_foreign => Fault::needs(span, Need::Outside),
        // Another tool may fill it in, so it is no mistake in a stylesheet.
        _ => Fault { message: format!("huelint does not know `{name}()`"), ..Fault::needs(span, Need::Outside) },
    }
}
