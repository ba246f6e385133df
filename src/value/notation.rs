//! The functions that give a color by its channels. Sources: CSS Color 4; CSS Color 5, "Relative Colors".

use smallvec::SmallVec;

use super::channels::{ALPHA, Arguments, Form, bounded};
use super::evaluator::Evaluator;
use super::fault::{Fault, Need};
use super::inks::Inks;
use super::math::Math;
use super::recognize::profile_name;
use crate::color::{Color, DEVICE_CMYK, DeviceChannels, Gamut, NamedProfile, Space, rec2020_from_camera_curve};
use crate::source::Span;
use crate::syntax::{Call, Token};

impl Evaluator<'_> {
    /// `None` if `call` is no notation.
    pub(super) fn notation(&self, call: &Call, span: Span) -> Option<Result<Color, Fault>> {
        match call.name.as_str() {
            "cmyk" | "device-cmyk" => Some(self.cmyk(call, span)),
            "alpha" if call.arguments.first().is_some_and(|first| first.is("from")) => Some(self.new_alpha(call, span)),
            "color" => Some(self.by_channels(call, None, span)),
            name => Form::of_function(name).map(|form| self.by_channels(call, Some(form), span)),
        }
    }

    /// `form` is `None` for `color()`, whose first argument names the space.
    fn by_channels(&self, call: &Call, form: Option<Form>, span: Span) -> Result<Color, Fault> {
        // The origin is the color that a relative color starts from: `rgb(from red r g 0)`.
        let (origin, rest) = match call.arguments.as_slice() {
            [from, origin, rest @ ..] if from.is("from") => (Some(self.color(origin)?), rest),
            all => (None, all),
        };
        if let Some(named) = profile_name(call).and_then(|name| self.context.options.profiles.get(name)) {
            return self.in_profile(named, origin, rest.get(1..).unwrap_or_default(), span);
        }
        match (form, rest) {
            (Some(form), _) => self.in_form(&call.name, &form, origin, rest, span),
            // This gives the fault that the variable is needed.
            (None, [space, ..]) if space.has_variable() => self.color(space),
            (None, _) => {
                let form = Form::of_predefined_space(rest.first(), span)?;
                self.in_form(&call.name, &form, origin, &rest[1..], span)
            }
        }
    }

    /// Reads three channels and an alpha, for the function `name`.
    fn in_form(
        &self,
        name: &str,
        form: &Form,
        origin: Option<Color>,
        tokens: &[Token],
        span: Span,
    ) -> Result<Color, Fault> {
        let given = Arguments::read(name, tokens, 3, span)?;
        let is_relative = origin.is_some();
        if given.has_commas && (is_relative || !form.takes_commas) {
            return Err(Fault::invalid(span, format!("this {name}() takes no commas"))
                .help("separate the channels with spaces"));
        }

        let mut keywords = SmallVec::<[(&str, f64); 4]>::new();
        let mut default_alpha = 1.0;
        if let Some(origin) = origin {
            let origin = origin.to_space(form.space);
            for (channel, value) in form.channels.iter().zip(origin.channels()) {
                keywords.push((channel.keyword, value * form.scale));
            }
            keywords.push((ALPHA.keyword, origin.alpha()));
            // A missing alpha stays missing.
            [_, _, _, default_alpha] = origin.components();
        }
        let math = Math { keywords: &keywords, lengths: None };

        // `rgb()`, `hsl()` and `hwb()` stand for sRGB colors. Only as relative colors can they reach outside.
        let is_srgb_notation = name != "color" && matches!(form.space, Space::Srgb | Space::Hsl | Space::Hwb);
        let is_legacy_hsl = given.has_commas && form.space == Space::Hsl;
        let mut channels = [0.0; 3];
        for (at, channel) in form.channels.into_iter().enumerate() {
            let written = channel.read(given.channels[at], math)?;
            let clamped = match channel.full {
                _ if is_srgb_notation && is_relative => written,
                Some(full) if is_legacy_hsl => written.clamp(channel.min, full),
                _ => written.clamp(channel.min, channel.max),
            };
            channels[at] = clamped / form.scale;
        }
        let alpha = given.alpha_or(default_alpha, math)?;
        if given.has_commas && is_srgb_notation {
            given.check_legacy_syntax(name, form.space, span)?;
        }
        if form.space == Space::Rec2020 && self.context.as_chromium && !is_relative {
            channels = channels.map(rec2020_from_camera_curve);
        }

        let color = Color::new(form.space, channels, alpha);
        if is_srgb_notation && !is_relative {
            // Browsers clip these as they read them.
            return Ok(if color.in_srgb() { color } else { color.to_gamut(Gamut::Clip) });
        }
        self.note_input(color);
        Ok(color)
    }

    /// `alpha(from red / 50%)`
    fn new_alpha(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        match call.arguments.as_slice() {
            [_, origin] => self.color(origin),
            [_, origin, slash, alpha] if slash.is_delim('/') => {
                let origin = self.color(origin)?;
                let math = Math { keywords: &[(ALPHA.keyword, origin.alpha())], lengths: None };
                Ok(origin.with_alpha(ALPHA.read(alpha, math)?))
            }
            _ => Err(Fault::invalid(span, "alpha() takes a color and an alpha").help("write `alpha(from red / 50%)`")),
        }
    }

    fn cmyk(&self, call: &Call, span: Span) -> Result<Color, Fault> {
        self.in_inks(Inks::read(call, span)?, span)
    }

    pub(super) fn in_inks(&self, Inks { amounts, alpha }: Inks, span: Span) -> Result<Color, Fault> {
        let color = match self.context.options.profiles.get(DEVICE_CMYK) {
            Some(press) => self.on_device(press, amounts, span)?,
            None => Color::from_cmyk(amounts),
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
        let given = Arguments::read("color", tokens, count, span)?;
        let mut keywords = Vec::new();
        if let Some(origin) = origin {
            let profile = named.profile.as_ref().ok_or_else(|| Fault::needs(span, Need::Outside))?;
            let one_way = || Fault::invalid(span, format!("the profile `{}` cannot convert other colors", named.name));
            let values = profile.separate(origin).ok_or_else(one_way)?;
            keywords.extend(named.components.iter().map(String::as_str).zip(values));
            keywords.push((ALPHA.keyword, origin.alpha()));
        }
        let math = Math { keywords: &keywords, lengths: None };
        let mut channels = [0.0; 4];
        for (at, token) in given.channels.iter().enumerate() {
            let value = bounded("", 1.0).read(token, math)?;
            if let Some(channel) = channels.get_mut(at) {
                *channel = value;
            }
        }
        let alpha = given.alpha_or(origin.map_or(1.0, Color::alpha), math)?;
        self.own_syntax.set(true);
        Ok(self.on_device(named, channels, span)?.with_alpha(alpha))
    }

    fn on_device(&self, named: &NamedProfile, channels: DeviceChannels, span: Span) -> Result<Color, Fault> {
        let color = named.profile.as_ref().ok_or_else(|| Fault::needs(span, Need::Outside))?.color(channels);
        self.note_input(color);
        Ok(color)
    }
}
