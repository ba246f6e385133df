//! A pair as a function of the colors that are written for it, so that others can be tried without a cascade.

use std::sync::Arc;

use super::provenance::{Definition, Form, color_token, written};
use super::stack::Stack;
use crate::cascade::{Ink, Origin, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::Pair;
use crate::source::{Place, Source, Span};
use crate::syntax::{Kind, Name, Token, walk};
use crate::value::Context;

/// A color that is written out, in the CSS that the cascade read.
#[derive(Clone)]
pub(crate) struct Literal {
    pub source: Arc<Source>,
    pub span: Span,
    pub form: Form,
    pub color: Color,
    /// The custom property that it is written in, and the selectors of its rule.
    pub token: Option<Name>,
    pub prelude: Span,
}

impl Literal {
    /// Where a user would edit it, and its form there.
    pub(crate) fn written(&self) -> Option<(Place, Form)> {
        written(&self.source, self.span, self.form, self.color)
    }
}

/// How one color comes about.
#[derive(Clone)]
pub(crate) struct Pigment {
    color: Color,
    /// `None` for the browser's own colors.
    formula: Option<(Token, Context)>,
    own: Vec<Literal>,
    current_color: Option<Box<Pigment>>,
}

/// The tokens to put in place of the literal at a span, if any.
pub(crate) type Replacements<'r> = &'r dyn Fn(Span) -> Option<Arc<[Token]>>;

impl Pigment {
    /// `ink` is one of `style` or of an ancestor. The `currentcolor` of a text color is the parent's.
    fn new(styler: &Styler<'_>, style: StyleId, ink: Ink, is_text: bool) -> Option<Self> {
        let mut pigment = Self { color: ink.color?, formula: None, own: Vec::new(), current_color: None };
        let (values, owner) = (&styler.values, styler.lineage(style).find(|own| own.depth <= ink.depth));
        let authored = ink.value.filter(|&id| values[id].origin != Origin::Browser);
        let (Some(id), Some(token), Some(owner)) = (authored, color_token(values, ink), owner) else {
            return Some(pigment);
        };
        let current = if is_text { owner.parent.map(|parent| styler[parent].color) } else { Some(owner.color) };
        let context = styler.context(owner.scheme, current.and_then(|ink| ink.color));
        let literal = |(definition, token): (Definition, &Token)| {
            let (holder, color) = (&values[definition.holder], context.shown(token).ok()?);
            Some(Literal {
                source: holder.rule.source.clone(),
                span: definition.span,
                form: definition.form,
                color: if definition.form.holds_alpha() { color } else { color.with_alpha(1.0) },
                token: holder.declared.name.clone(),
                prelude: holder.rule.prelude,
            })
        };
        pigment.own = Definition::all_in(values, id, &token, owner.scheme).into_iter().filter_map(literal).collect();
        let mut reads_current = false;
        walk(std::slice::from_ref(&token), &mut |inner| reads_current |= inner.is("currentcolor"));
        let current = current.filter(|_| reads_current).and_then(|ink| Self::new(styler, style, ink, true));
        Some(Self { formula: Some((token, context)), current_color: current.map(Box::new), ..pigment })
    }

    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        std::iter::successors(Some(self), |pigment| pigment.current_color.as_deref()).flat_map(|pigment| &pigment.own)
    }

    fn with(&self, replacements: Replacements<'_>) -> Color {
        let Some((token, context)) = &self.formula else { return self.color };
        let mut changed = None;
        for literal in &self.own {
            if let Some(new) = replacements(literal.span) {
                changed = Some(replaced(changed.as_ref().unwrap_or(token), literal, &new));
            }
        }
        let current_color = self.current_color.as_ref().map(|current| current.with(replacements));
        if changed.is_none() && current_color.is_none() {
            return self.color;
        }
        let context = Context { current_color: current_color.or(context.current_color), ..*context };
        context.shown(changed.as_ref().unwrap_or(token)).unwrap_or(self.color)
    }
}

fn replaced(token: &Token, literal: &Literal, new: &[Token]) -> Token {
    let is_whole = matches!(literal.form, Form::Whole(_) | Form::Hex);
    let call = match (new, token.call()) {
        ([only], _) if is_whole && token.span == literal.span => return only.clone(),
        (_, Some(call)) => call,
        (_, None) => return token.clone(),
    };
    let is_channel = |inner: &Token| !is_whole && literal.span.contains(inner.span);
    let mut arguments = Vec::with_capacity(call.arguments.len());
    for run in call.arguments.chunk_by(|a, b| is_channel(a) && is_channel(b)) {
        if is_channel(&run[0]) {
            arguments.extend_from_slice(new)
        } else {
            arguments.push(replaced(&run[0], literal, new))
        }
    }
    Token { kind: Kind::Call(Arc::new(call.with_arguments(arguments))), span: token.span }
}

#[derive(Clone)]
pub(crate) struct Recipe {
    /// `None` if the color cannot be known.
    pub text: Option<Pigment>,
    /// The background colors, the nearest first, each with its place in the stack.
    pub layers: Vec<(usize, Pigment)>,
    stack: Stack,
}

impl Recipe {
    /// Each comes with the style that it is of.
    pub(crate) fn new(styler: &Styler<'_>, (style, text): (StyleId, Ink), (behind, stack): (StyleId, &Stack)) -> Self {
        let layer = |&(step, ink): &(usize, Ink)| Some((step, Pigment::new(styler, behind, ink, false)?));
        let layers = stack.inks.iter().filter_map(layer).collect();
        Self { text: Pigment::new(styler, style, text, true), layers, stack: stack.clone() }
    }

    pub(crate) fn text_literals(&self) -> impl Iterator<Item = &Literal> {
        self.text.iter().flat_map(Pigment::literals)
    }

    pub(crate) fn background_literals(&self) -> impl Iterator<Item = &Literal> {
        self.layers.iter().flat_map(|(_, pigment)| pigment.literals())
    }

    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.text_literals().chain(self.background_literals())
    }

    /// The pair at its worst point, with some literals replaced.
    pub(crate) fn painted(&self, replacements: Replacements<'_>) -> Option<Pair> {
        let mut stack = self.stack.clone();
        self.layers.iter().for_each(|(step, pigment)| stack.repaint(*step, pigment.with(replacements)));
        Some(stack.extremes(self.text.as_ref()?.with(replacements)).worst)
    }
}
