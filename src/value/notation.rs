//! The functions that give a color by its channels. Sources: CSS Color 4; CSS Color 5, "Relative Colors".

use smallvec::SmallVec;

use super::Evaluator;
use super::fault::{Fault, Need, count_in_words, describe};
use super::math::{ANGLE, Math, NUMBER, PERCENT};
use crate::color::{Color, DEVICE_CMYK, DeviceChannels, NamedProfile, Space, rec2020_from_camera_curve};
use crate::source::{Span, suggest};
use crate::syntax::{Call, Kind, Token, split_commas};

#[derive(Clone, Copy)]
struct Channel {
    keyword: &'static str,
    /// The number that 100% stands for; 0 for a hue.
    full: f64,
    /// What a written number is clamped to.
    range: (f64, f64),
}

const ANY: (f64, f64) = (f64::MIN, f64::MAX);
const POSITIVE: (f64, f64) = (0.0, f64::MAX);
const HUE: Channel = Channel { keyword: "h", full: 0.0, range: ANY };
const ALPHA: Channel = bounded("alpha", 1.0);

const fn bounded(keyword: &'static str, full: f64) -> Channel {
    Channel { keyword, full, range: (0.0, full) }
}

const fn open(keyword: &'static str, full: f64, range: (f64, f64)) -> Channel {
    Channel { keyword, full, range }
}

struct Form {
    space: Space,
    channels: [Channel; 3],
    /// The written number for 1 in the space's own units.
    scale: f64,
    takes_commas: bool,
}

fn form(name: &str) -> Option<Form> {
    let lab = [bounded("l", 100.0), open("a", 125.0, ANY), open("b", 125.0, ANY)];
    let (space, channels, scale) = match name {
        "rgb" | "rgba" => (Space::Srgb, ["r", "g", "b"].map(|keyword| bounded(keyword, 255.0)), 255.0),
        "hsl" | "hsla" => (Space::Hsl, [HUE, open("s", 100.0, POSITIVE), open("l", 100.0, POSITIVE)], 1.0),
        "hsv" | "hsva" | "hsb" | "hsba" => (Space::Hsv, [HUE, bounded("s", 100.0), bounded("v", 100.0)], 1.0),
        "hwb" => (Space::Hwb, [HUE, open("w", 100.0, POSITIVE), open("b", 100.0, POSITIVE)], 1.0),
        "lab" => (Space::Lab, lab, 1.0),
        "lab-d65" => (Space::LabD65, lab, 1.0),
        "lch" => (Space::Lch, [bounded("l", 100.0), open("c", 150.0, POSITIVE), HUE], 1.0),
        "oklab" => (Space::Oklab, [bounded("l", 1.0), open("a", 0.4, ANY), open("b", 0.4, ANY)], 1.0),
        "oklch" => (Space::Oklch, [bounded("l", 1.0), open("c", 0.4, POSITIVE), HUE], 1.0),
        "xyz" => (Space::XyzD65, ["x", "y", "z"].map(|keyword| open(keyword, 100.0, ANY)), 100.0),
        _ => return None,
    };
    Some(Form { space, channels, scale, takes_commas: !matches!(space, Space::Lch | Space::Oklab | Space::Oklch) })
}

fn predefined(token: Option<&Token>, span: Span) -> Result<Form, Fault> {
    let word = token.and_then(Token::ident).unwrap_or_default();
    let space = Space::from_css(word).filter(|space| space.is_predefined()).ok_or_else(|| {
        let known = |keyword: &&str| Space::from_keyword(keyword).is_some_and(Space::is_predefined);
        let choices: Vec<_> = Space::KEYWORDS.iter().copied().filter(known).collect();
        match token {
            // Its `@color-profile` rule may be in a stylesheet that is out of sight.
            Some(token) if word.starts_with("--") => Fault::needs(token.span, Need::Outside),
            _ => Fault::invalid(token.map_or(span, |token| token.span), "color() needs a color space first")
                .help(suggest(word, &choices)),
        }
    })?;
    let keywords = if matches!(space, Space::XyzD50 | Space::XyzD65) { ["x", "y", "z"] } else { ["r", "g", "b"] };
    Ok(Form { space, channels: keywords.map(|keyword| open(keyword, 1.0, ANY)), scale: 1.0, takes_commas: false })
}

struct Arguments<'a> {
    channels: SmallVec<[&'a Token; 5]>,
    alpha: Option<&'a Token>,
    commas: bool,
}

fn arguments<'a>(name: &str, tokens: &'a [Token], count: usize, span: Span) -> Result<Arguments<'a>, Fault> {
    // A variable may stand for any number of channels, so nothing can be counted before it is known.
    if let Some((token, name)) = tokens.iter().find_map(|token| match &token.kind {
        Kind::Variable(reference) => Some((token, reference.name.clone())),
        _ => None,
    }) {
        return Err(Fault::needs(token.span, Need::Variable(name)));
    }
    let mut found = Arguments { channels: SmallVec::new(), alpha: None, commas: tokens.iter().any(Token::is_comma) };
    if found.commas {
        for part in split_commas(tokens) {
            let [token] = part else {
                let fault = Fault::invalid(span, format!("{name}() needs one value between its commas"));
                return Err(fault.help("separate all values with commas, or all with spaces and the alpha with `/`"));
            };
            found.channels.push(token);
        }
        found.alpha = if found.channels.len() == count + 1 { found.channels.pop() } else { None };
    } else {
        let slash = tokens.iter().position(|token| token.is_delim('/')).unwrap_or(tokens.len());
        found.channels.extend(&tokens[..slash]);
        found.alpha = match &tokens[slash..] {
            [] => None,
            [_, alpha] => Some(alpha),
            _ => return Err(Fault::invalid(span, format!("{name}() takes one alpha value after `/`"))),
        };
    }
    if found.channels.len() == count {
        return Ok(found);
    }
    if let Some(unknown) =
        tokens.iter().find(|token| token.call().is_some_and(|call| !super::math::is_math_function(&call.name)))
    {
        Math::default()
            .value(unknown)
            .map(drop)
            .or_else(|fault| if fault.is_invalid() { Ok(()) } else { Err(fault) })?;
    }
    let (wanted, given) = (count_in_words(count), count_in_words(found.channels.len()));
    let fault = Fault::invalid(span, format!("{name}() takes {wanted} channels, found {given}"));
    Err(fault.help(format!("write {wanted} channels, and then an alpha if you need one")))
}

/// A channel as written; NaN for `none`.
fn read(token: &Token, channel: Channel, math: Math<'_>) -> Result<f64, Fault> {
    if token.is("none") {
        return Ok(f64::NAN);
    }
    let wrong = |wanted: &str| Fault::invalid(token.span, format!("expected {wanted}, found {}", describe(token)));
    let is_hue = channel.full == 0.0;
    let found = match math.value(token) {
        Err(_) if matches!(token.kind, Kind::Dimension(..)) => None,
        other => Some(other?),
    };
    match found.map(|found| (found.value, found.unit)) {
        Some((value, NUMBER | ANGLE)) if is_hue => {
            Ok(if (0.0..360.0).contains(&value) { value } else { value.rem_euclid(360.0) })
        }
        _ if is_hue => Err(wrong("a hue").help("write a number or an angle, such as `120` or `120deg`")),
        Some((value, NUMBER)) => Ok(value),
        Some((value, PERCENT)) => Ok(value / 100.0 * channel.full),
        _ => Err(wrong("a number or a percentage")),
    }
}

/// CSS's own comma syntax is stricter than its space syntax.
fn check_legacy(name: &str, space: Space, given: &Arguments<'_>, span: Span) -> Result<(), Fault> {
    let modern = "or separate the channels with spaces";
    if let Some(none) = given.channels.iter().chain(&given.alpha).find(|token| token.is("none")) {
        return Err(Fault::invalid(none.span, format!("{name}() with commas does not take `none`"))
            .help(format!("write 0, {modern}")));
    }
    let is_percent = |at: usize| Math::default().value(given.channels[at]).is_ok_and(|found| found.unit == PERCENT);
    match space {
        Space::Srgb if is_percent(0) != is_percent(1) || is_percent(1) != is_percent(2) => {
            let fault = Fault::invalid(span, format!("{name}() with commas cannot mix numbers and percentages"));
            Err(fault.help(format!("use one kind, {modern}")))
        }
        Space::Hsl if !(is_percent(1) && is_percent(2)) => {
            let fault = Fault::invalid(span, format!("{name}() with commas needs saturation and lightness in percent"));
            Err(fault.help(format!("add `%`, {modern}")))
        }
        _ => Ok(()),
    }
}

impl Evaluator<'_> {
    /// `None` if `call` is no notation.
    pub(super) fn notation(&self, call: &Call, span: Span) -> Option<Result<Color, Fault>> {
        match call.name.as_str() {
            "cmyk" => Some(self.cmyk(call, 100.0, span)),
            "device-cmyk" => Some(self.cmyk(call, 1.0, span)),
            "alpha" if call.arguments.first().is_some_and(|first| first.is("from")) => Some(self.new_alpha(call, span)),
            "color" => Some(self.by_channels(call, None, span)),
            name => form(name).map(|form| self.by_channels(call, Some(form), span)),
        }
    }

    fn by_channels(&self, call: &Call, form: Option<Form>, span: Span) -> Result<Color, Fault> {
        let name = call.name.as_str();
        let (origin, rest) = match call.arguments.as_slice() {
            [from, origin, rest @ ..] if from.is("from") => (Some(self.color(origin)?), rest),
            all => (None, all),
        };
        if let Some(named) = super::profile_name(call).and_then(|name| self.context.options.profiles.get(name)) {
            return self.in_profile(named, origin, rest.get(1..).unwrap_or_default(), span);
        }
        let (form, rest) = match form {
            Some(form) => (form, rest),
            None if rest.first().is_some_and(Token::has_variable) => return self.color(&rest[0]),
            None => (predefined(rest.first(), span)?, &rest[1..]),
        };
        let given = arguments(name, rest, 3, span)?;
        if given.commas && (origin.is_some() || !form.takes_commas) {
            return Err(Fault::invalid(span, format!("this {name}() takes no commas"))
                .help("separate the channels with spaces"));
        }

        let inherited = origin.map(|origin| origin.to_space(form.space));
        let mut keywords = SmallVec::<[(&str, f64); 4]>::new();
        if let Some(origin) = inherited {
            keywords.extend(
                form.channels
                    .iter()
                    .zip(origin.channels())
                    .map(|(channel, value)| (channel.keyword, value * form.scale)),
            );
            keywords.push((ALPHA.keyword, origin.alpha()));
        }
        let math = Math { keywords: &keywords, lengths: None };
        let is_srgb_view = name != "color" && matches!(form.space, Space::Srgb | Space::Hsl | Space::Hwb);
        let mut channels = [0.0; 3];
        for (at, channel) in form.channels.into_iter().enumerate() {
            let (low, high) = match channel.range {
                _ if origin.is_some() && is_srgb_view => ANY,
                (low, _) if given.commas && form.space == Space::Hsl && at > 0 => (low, channel.full),
                range => range,
            };
            channels[at] = read(given.channels[at], channel, math)?.clamp(low, high) / form.scale;
        }
        let alpha = given
            .alpha
            .map_or(Ok(inherited.map_or(1.0, |origin| origin.components()[3])), |token| read(token, ALPHA, math))?;
        if given.commas && is_srgb_view {
            check_legacy(name, form.space, &given, span)?;
        }
        if form.space == Space::Rec2020 && self.context.as_chromium && origin.is_none() {
            channels = channels.map(rec2020_from_camera_curve);
        }
        let color = Color::new(form.space, channels, alpha);
        if is_srgb_view && origin.is_none() {
            // These notations stand for sRGB colors, and browsers clip them as they read them.
            return Ok(if color.in_srgb() { color } else { color.to_gamut(crate::color::Gamut::Clip) });
        }
        self.wide_input.set(self.wide_input.get() || !color.in_srgb());
        Ok(color)
    }

    fn new_alpha(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        match call.arguments.as_slice() {
            [_, origin] => self.color(origin),
            [_, origin, slash, alpha] if slash.is_delim('/') => {
                let origin = self.color(origin)?;
                let math = Math { keywords: &[(ALPHA.keyword, origin.alpha())], lengths: None };
                Ok(origin.with_alpha(read(alpha, ALPHA, math)?))
            }
            _ => Err(Fault::invalid(span, "alpha() takes a color and an alpha").help("write `alpha(from red / 50%)`")),
        }
    }

    fn cmyk(&self, call: &Call, full: f64, span: Span) -> Result<Color, Fault> {
        let given = arguments(&call.name, &call.arguments, 4, span)?;
        let mut inks = [0.0; 4];
        for (ink, token) in inks.iter_mut().zip(&given.channels) {
            *ink = read(token, bounded("", full), Math::default())? / full;
        }
        let alpha = given.alpha.map_or(Ok(1.0), |token| read(token, ALPHA, Math::default()))?;
        let color = match self.context.options.profiles.get(DEVICE_CMYK) {
            Some(press) => self.on_device(press, inks, span)?,
            None => Color::from_cmyk(inks),
        };
        Ok(color.with_alpha(alpha))
    }

    /// `color(--name ...)`, given what follows the name. Missing channels are 0, and extra ones are ignored.
    fn in_profile(
        &self,
        named: &NamedProfile,
        origin: Option<Color>,
        tokens: &[Token],
        span: Span,
    ) -> Result<Color, Fault> {
        let count = tokens.iter().position(|token| token.is_delim('/')).unwrap_or(tokens.len());
        if count == 0 || tokens.iter().any(Token::is_comma) {
            let fault = Fault::invalid(span, "color() needs channels after its profile, and takes no commas");
            return Err(fault.help(format!("write `color({} 0% 50% ...)`", named.name)));
        }
        let given = arguments("color", tokens, count, span)?;
        let mut keywords = Vec::new();
        if let Some(origin) = origin {
            let profile = named.profile.ok_or_else(|| Fault::needs(span, Need::Outside))?;
            let one_way = || Fault::invalid(span, format!("the profile `{}` cannot convert other colors", named.name));
            keywords
                .extend(named.components.iter().map(String::as_str).zip(profile.separate(origin).ok_or_else(one_way)?));
            keywords.push((ALPHA.keyword, origin.alpha()));
        }
        let math = Math { keywords: &keywords, lengths: None };
        let mut channels = [0.0; 4];
        for (at, token) in given.channels.iter().enumerate() {
            let value = read(token, bounded("", 1.0), math)?;
            if let Some(channel) = channels.get_mut(at) {
                *channel = value;
            }
        }
        let alpha = given.alpha.map_or(Ok(origin.map_or(1.0, Color::alpha)), |token| read(token, ALPHA, math))?;
        self.own_syntax.set(true);
        Ok(self.on_device(named, channels, span)?.with_alpha(alpha))
    }

    fn on_device(&self, named: &NamedProfile, channels: DeviceChannels, span: Span) -> Result<Color, Fault> {
        let color = named.profile.ok_or_else(|| Fault::needs(span, Need::Outside))?.color(channels);
        self.wide_input.set(self.wide_input.get() || !color.in_srgb());
        Ok(color)
    }
}
