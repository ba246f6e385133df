//! Where a color came from, through the variables.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::cascade::{Ink, Longhand, Longhands, Origin, ValueId, Values};
use crate::color::{Color, Notation, Space, number};
use crate::source::{Derivation, Place, Source, Span};
use crate::syntax::{Kind, Name, Token, span_of};
use crate::value::{
    Context, Scheme, bare_channels, looks_like_color, profile_name, restyled_channels, restyled_whole, written_notation,
};

/// More than any real design system chains together.
const MOST_VALUES_IN_TRAIL: usize = 256;

pub(crate) type Trail = SmallVec<[ValueId; 24]>;

/// The given values and all the variables behind them, each once.
pub(crate) fn trail(values: &Values<'_>, start: impl Iterator<Item = ValueId>) -> Trail {
    let mut trail = Trail::new();
    start.for_each(|id| trail.push(id));
    let (mut next, mut filter) = (0, trail.iter().fold(0, |filter, id| filter | id.bit()));
    while let Some(&id) = trail.get(next).filter(|_| trail.len() < MOST_VALUES_IN_TRAIL) {
        for input in &values[id].inputs {
            if filter & input.bit() == 0 || !trail.contains(input) {
                trail.push(*input);
                filter |= input.bit();
            }
        }
        next += 1;
    }
    trail
}

pub(crate) fn place_of(values: &Values<'_>, id: ValueId) -> Place {
    Place::new(&values[id].rule.source, values[id].declared.written.value)
}

/// How the text at a color's definition can be rewritten.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// A whole color, in this notation if it has one.
    Whole(Option<Notation>),
    /// In an HTML attribute such as `bgcolor`, which takes no functions.
    Hex,
    /// Three bare channels, for `rgb(var(--x))`.
    Channels(Notation),
    /// The lightness of an `hsl()` whose channels come from several places.
    Lightness,
    /// Computed from variables, so that no one edit sets it.
    Computed,
}

impl Form {
    /// `color` in place of `written`, with the digits that it takes for the result to be one that `passes`.
    pub(crate) fn write(self, color: Color, written: &str, passes: &dyn Fn(Color) -> bool) -> Option<String> {
        match self {
            Self::Whole(notation) => Some(restyled_whole(color, notation, written, passes)),
            Self::Hex => Some(color.to_hex()),
            Self::Channels(notation) => Some(restyled_channels(color, notation, written, passes)),
            Self::Lightness => Some(
                number(color.to_space(Space::Hsl).channels()[2], 2) + if written.ends_with('%') { "%" } else { "" },
            ),
            Self::Computed => None,
        }
    }

    pub(crate) fn holds_alpha(self) -> bool {
        matches!(self, Self::Whole(_))
    }

    /// Who writes `hsl()` expects its hue and saturation to stay.
    pub(crate) fn is_hsl(self) -> bool {
        matches!(self, Self::Lightness | Self::Whole(Some(Notation::Hsl)) | Self::Channels(Notation::Hsl))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Definition {
    pub span: Span,
    pub form: Form,
    /// The declaration that the span lies in.
    pub holder: ValueId,
}

impl Definition {
    /// `None` for the browser's own colors.
    pub(crate) fn of(values: &Values<'_>, ink: Ink, scheme: Scheme) -> Option<Self> {
        let id = ink.value.filter(|&id| values[id].origin != Origin::Browser)?;
        let located = color_token(values, ink).map(|token| locate(&token, scheme, values, id));
        let (span, form) = located.unwrap_or((values[id].declared.written.value, Form::Computed));
        Some(Self { span, form, holder: holder(values, id, span).unwrap_or(id) })
    }

    /// The colors that `token`, a part of the value `from`, is computed from, each with the token that it is.
    pub(super) fn all_in<'t>(
        values: &Values<'_>,
        from: ValueId,
        token: &'t Token,
        scheme: Scheme,
    ) -> Vec<(Self, &'t Token)> {
        let token = in_scheme(token, scheme);
        match locate(token, scheme, values, from) {
            (_, Form::Computed) => {
                let colors = token.children().iter().filter(|inner| looks_like_color(inner));
                colors.flat_map(|inner| Self::all_in(values, from, inner, scheme)).collect()
            }
            (span, form) => {
                holder(values, from, span).map(|holder| (Self { span, form, holder }, token)).into_iter().collect()
            }
        }
    }

    /// How a preprocessor came by the `color` here.
    pub(crate) fn derivation(&self, values: &Values<'_>, color: Option<Color>) -> Option<Derivation> {
        values[self.holder].rule.source.derivation(self.span, color?)
    }

    /// The variables between a declaration and this definition, with the place where each is set.
    pub(crate) fn chain(&self, values: &Values<'_>, from: ValueId) -> Vec<(Name, Place)> {
        let mut chain = Vec::new();
        let mut at = from;
        while let Some(&next) = values[at]
            .inputs
            .iter()
            .find(|&&input| at != self.holder && trail(values, [input].into_iter()).contains(&self.holder))
        {
            let place = if next == self.holder {
                Place::new(&values[next].rule.source, self.span)
            } else {
                place_of(values, next)
            };
            chain.push((values[next].declared.name.clone().unwrap_or_default(), place));
            at = next;
        }
        chain
    }
}

/// Where a user would edit the `color` that a span of CSS spells in `form`, and its form there.
pub(crate) fn written(source: &Arc<Source>, span: Span, form: Form, color: Color) -> Option<(Place, Form)> {
    let place = Place::new(source, span);
    if place.source.origin.is_none() && place.text() == source.slice(span) {
        return Some((place, form));
    }
    let (place, own) = source.derivation(span, color).filter(|way| way.is_unchanged)?.literal;
    let is_same = !matches!(form, Form::Computed) && (own.alpha() - color.alpha()).abs() < 0.005;
    is_same.then(|| Form::Whole(crate::value::notation_of(place.text()))).map(|form| (place, form))
}

/// The token that gives an ink its color. Bare channels come wrapped in their likely function.
pub(super) fn color_token(values: &Values<'_>, ink: Ink) -> Option<Token> {
    let value = &values[ink.value?];
    let is_image = value.declared.sets().has(Longhand::BackgroundImage) && ink.color.is_none();
    let tokens = value.tokens.as_deref().ok().filter(|_| !is_image)?;
    let wrapped = || value.declared.name.as_ref().and_then(|_| bare_channels(tokens));
    let mut colors = tokens.iter().filter(|token| looks_like_color(token));
    if colors.clone().nth(1).is_some() && value.declared.sets().meets(Longhands::EDGES) {
        return colors
            .find(|token| Context::default().shown(token).ok().map(Color::to_rgba8) == ink.color.map(Color::to_rgba8))
            .cloned();
    }
    colors.next_back().cloned().or_else(wrapped)
}

fn in_scheme(token: &Token, scheme: Scheme) -> &Token {
    match (token.call(), token.children()) {
        (Some(call), [light, _, dark]) if call.name == "light-dark" => {
            in_scheme(if scheme == Scheme::Dark { dark } else { light }, scheme)
        }
        _ => token,
    }
}

fn holder(values: &Values<'_>, from: ValueId, span: Span) -> Option<ValueId> {
    let holds = |id: &ValueId| values[*id].declared.written.value.contains(span);
    let near = || values[from].inputs.iter().copied().find(holds);
    Some(from).filter(holds).or_else(near).or_else(|| trail(values, [from].into_iter()).iter().copied().find(holds))
}

fn locate(token: &Token, scheme: Scheme, values: &Values<'_>, from: ValueId) -> (Span, Form) {
    fn is_written_whole(token: &Token) -> bool {
        token.children().iter().all(|inner| token.span.contains(inner.span) && is_written_whole(inner))
    }
    let token = in_scheme(token, scheme);
    match token.call() {
        None if matches!(token.kind, Kind::Ident(_)) && written_notation(token).is_none() => {
            (token.span, Form::Computed)
        }
        // Wrapped channels have the span of the channels.
        Some(_) if span_of(token.children()) == Some(token.span) => locate_channels(token, values, from),
        _ if is_written_whole(token) => {
            let text = holder(values, from, token.span)
                .map(|id| values[id].rule.source.slice(token.span).to_ascii_lowercase());
            let is_live =
                text.is_some_and(|text| ["var(", "currentcolor", "light-dark("].iter().any(|live| text.contains(live)));
            if is_live {
                locate_channels(token, values, from)
            } else {
                let is_hint = values[from].origin == Origin::Hint;
                // Under a profile, the inks of the plain formula would give another color.
                let profile = token.call().and_then(profile_name).and_then(|name| values.cascade.profiles.get(name));
                let notation = written_notation(token).filter(|_| profile.is_none());
                (token.span, if is_hint { Form::Hex } else { Form::Whole(notation) })
            }
        }
        _ => locate_channels(token, values, from),
    }
}

fn locate_channels(token: &Token, values: &Values<'_>, from: ValueId) -> (Span, Form) {
    let arguments = token.children();
    let places: SmallVec<[_; 3]> = (0..arguments.len()).filter(|&at| !arguments[at].is_comma()).take(3).collect();
    let is_literal =
        |token: &Token| matches!(token.kind, Kind::Number(_) | Kind::Percentage(_) | Kind::Dimension(..) | Kind::Comma);
    let (Some(notation), &[first, _, last]) = (written_notation(token), places.as_slice()) else {
        return (token.span, Form::Computed);
    };
    let channels = &arguments[first..=last];
    let home = holder(values, from, channels[0].span).map(|id| values[id].declared.written.value);
    let is_at_home = |channel: &Token| match home {
        Some(home) => home.contains(channel.span),
        None => holder(values, from, channel.span).is_none(),
    };
    let is_together = channels.iter().all(|channel| is_literal(channel) && is_at_home(channel));
    match span_of(channels) {
        Some(span) if is_together && !matches!(notation, Notation::Cmyk | Notation::DeviceCmyk) => {
            (span, Form::Channels(notation))
        }
        _ if notation == Notation::Hsl && is_literal(&arguments[last]) && !arguments[0].is("from") => {
            (arguments[last].span, Form::Lightness)
        }
        _ => (token.span, Form::Computed),
    }
}
