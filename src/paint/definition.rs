//! Finds the text that defines a computed color, through the variables.
//!
//! A token keeps its span when `var()` is substituted, so the spans in a computed value say where each part is written.

use smallvec::SmallVec;

use super::form::Form;
use super::trail::{place_of, trail};
use crate::cascade::{Ink, Longhand, Longhands, Origin, ValueId, Values};
use crate::color::{Color, Notation};
use crate::source::{Derivation, Place, Span};
use crate::syntax::{Kind, Name, Token, span_of};
use crate::value::{Context, Scheme, bare_channels, looks_like_color, profile_name, written_notation};

/// The text of a color function that holds one of these gives another color on another element.
const CONTEXT_DEPENDENT: [&str; 3] = ["currentcolor", "light-dark(", "var("];

/// Where a color is written in the CSS that the cascade read. For `color: var(--ink)` it is the value of `--ink`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Definition {
    pub span: Span,
    pub form: Form,
    /// The declaration that the span lies in.
    pub holder: ValueId,
}

impl Definition {
    /// The definition of an ink that is drawn in `scheme`; `None` for the browser's own colors.
    pub(crate) fn of(values: &Values<'_>, ink: Ink, scheme: Scheme) -> Option<Self> {
        let from = ink.value.filter(|&id| values[id].origin != Origin::Browser)?;
        let locator = Locator { values, from, scheme };
        let (span, form) = match color_token(values, ink) {
            Some(token) => locator.locate(&token),
            None => (values[from].declared.written.value, Form::Computed),
        };
        Some(Self { span, form, holder: locator.holder(span).unwrap_or(from) })
    }

    /// How a preprocessor came by the `color` here.
    pub(crate) fn derivation(&self, values: &Values<'_>, color: Option<Color>) -> Option<Derivation> {
        values[self.holder].rule.source.derivation(self.span, color?)
    }

    /// The variables between a declaration and this definition, with the place where each is set.
    pub(crate) fn chain(&self, values: &Values<'_>, from: ValueId) -> Vec<(Name, Place)> {
        let leads_here = |input: &&ValueId| trail(values, std::iter::once(**input)).contains(&self.holder);
        let mut chain = Vec::new();
        let mut at = from;
        while at != self.holder {
            let Some(&next) = values[at].inputs.iter().find(leads_here) else { break };
            let place = if next == self.holder {
                Place::new(&values[next].rule.source, self.span)
            } else {
                place_of(values, next)
            };
            chain
                .push((values[next].declared.token_label(&values[next].rule.source).unwrap_or_default().into(), place));
            at = next;
        }
        chain
    }
}

/// The token that gives an ink its color. Bare channels come wrapped in their likely function.
pub(super) fn color_token(values: &Values<'_>, ink: Ink) -> Option<Token> {
    let value = &values[ink.value?];
    let is_image = value.declared.sets().has(Longhand::BackgroundImage) && ink.color.is_none();
    if is_image {
        return None;
    }
    // A value that did not resolve has no color. The judge reports why.
    let Ok(tokens) = value.tokens.as_deref() else { return None };
    let mut colors = tokens.iter().filter(|token| looks_like_color(token));

    // `border-color` and `box-shadow` can list several colors, of which the ink is one.
    let has_several = colors.clone().nth(1).is_some();
    if has_several && value.declared.sets().meets(Longhands::EDGES) {
        // A token that needs a context to be evaluated counts as unknown, as an ink can be.
        let bytes_of = |token: &Token| Context::default().shown(token).ok().map(Color::to_rgba8);
        return colors.find(|token| bytes_of(token) == ink.color.map(Color::to_rgba8)).cloned();
    }
    let is_custom_property = value.declared.name.is_some();
    match colors.next_back() {
        Some(last) => Some(last.clone()),
        None if is_custom_property => bare_channels(tokens),
        None => None,
    }
}

/// Whether no part of a token was substituted from elsewhere.
fn is_written_in_one_piece(token: &Token) -> bool {
    token.children().iter().all(|inner| token.span.contains(inner.span) && is_written_in_one_piece(inner))
}

fn is_number_or_comma(token: &Token) -> bool {
    matches!(token.kind, Kind::Number(_) | Kind::Percentage(_) | Kind::Dimension(..) | Kind::Comma)
}

/// Finds where the tokens of one computed value are written.
pub(super) struct Locator<'l, 'a> {
    pub values: &'l Values<'a>,
    /// The computed value.
    pub from: ValueId,
    /// Picks the branch of `light-dark()`.
    pub scheme: Scheme,
}

impl Locator<'_, '_> {
    /// The written colors that `token` is computed from, each with the part of `token` that it is.
    pub(super) fn definitions_in<'t>(&self, token: &'t Token) -> Vec<(Definition, &'t Token)> {
        let token = self.branch_of(token);
        let (span, form) = self.locate(token);
        if matches!(form, Form::Computed) {
            let colors = token.children().iter().filter(|inner| looks_like_color(inner));
            return colors.flat_map(|inner| self.definitions_in(inner)).collect();
        }
        match self.holder(span) {
            Some(holder) => vec![(Definition { span, form, holder }, token)],
            None => Vec::new(),
        }
    }

    /// The branch that a `light-dark()` takes. Any other token is its own branch.
    fn branch_of<'t>(&self, token: &'t Token) -> &'t Token {
        match (token.call(), token.children()) {
            (Some(call), [light, _comma, dark]) if call.name == "light-dark" => {
                self.branch_of(if self.scheme == Scheme::Dark { dark } else { light })
            }
            _ => token,
        }
    }

    /// The declaration, among the value and the variables behind it, whose text holds a span.
    fn holder(&self, span: Span) -> Option<ValueId> {
        let holds = |id: &ValueId| self.values[*id].declared.written.value.contains(span);
        if holds(&self.from) {
            return Some(self.from);
        }
        // It is mostly one of the direct inputs, and then the trail is not needed.
        if let Some(input) = self.values[self.from].inputs.iter().copied().find(holds) {
            return Some(input);
        }
        trail(self.values, std::iter::once(self.from)).iter().copied().find(holds)
    }

    /// The text to edit for a color, and its form.
    fn locate(&self, token: &Token) -> (Span, Form) {
        let token = self.branch_of(token);
        let is_keyword_without_value = matches!(token.kind, Kind::Ident(_)) && written_notation(token).is_none();
        if is_keyword_without_value {
            return (token.span, Form::Computed);
        }
        // A function that `bare_channels` made up has the span of its channels.
        let is_made_up = token.call().is_some() && span_of(token.children()) == Some(token.span);
        if is_made_up || !is_written_in_one_piece(token) || self.depends_on_context(token) {
            return self.locate_channels(token);
        }
        if self.values[self.from].origin == Origin::Hint {
            return (token.span, Form::Hex);
        }
        // Under a profile, the inks of the plain formula would give another color.
        let profile = token.call().and_then(profile_name).and_then(|name| self.values.cascade.profiles.get(name));
        let notation = if profile.is_some() { None } else { written_notation(token) };
        (token.span, Form::Whole(notation))
    }

    fn depends_on_context(&self, token: &Token) -> bool {
        let Some(holder) = self.holder(token.span) else { return false };
        let text = self.values[holder].rule.source.slice(token.span).to_ascii_lowercase();
        CONTEXT_DEPENDENT.iter().any(|marker| text.contains(marker))
    }

    /// For a color function that cannot be edited as a whole: its three channels, or else the lightness of an `hsl()`.
    fn locate_channels(&self, token: &Token) -> (Span, Form) {
        let arguments = token.children();
        let indices: SmallVec<[_; 3]> = (0..arguments.len()).filter(|&at| !arguments[at].is_comma()).take(3).collect();
        let (Some(notation), &[first, _, last]) = (written_notation(token), indices.as_slice()) else {
            return (token.span, Form::Computed);
        };
        let channels = &arguments[first..=last];
        let has_four_channels = matches!(notation, Notation::Cmyk | Notation::DeviceCmyk);
        if !has_four_channels
            && self.are_numbers_of_one_declaration(channels)
            && let Some(span) = span_of(channels)
        {
            return (span, Form::Channels(notation));
        }
        let is_relative = arguments[0].is("from");
        if notation == Notation::Hsl && is_number_or_comma(&arguments[last]) && !is_relative {
            return (arguments[last].span, Form::Lightness);
        }
        (token.span, Form::Computed)
    }

    fn are_numbers_of_one_declaration(&self, channels: &[Token]) -> bool {
        let first_holder = self.holder(channels[0].span);
        let has_same_holder = |channel: &Token| match first_holder {
            Some(holder) => self.values[holder].declared.written.value.contains(channel.span),
            None => self.holder(channel.span).is_none(),
        };
        channels.iter().all(|channel| is_number_or_comma(channel) && has_same_holder(channel))
    }
}
