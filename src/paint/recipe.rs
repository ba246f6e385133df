//! A pair as a function of the colors that are written for it, so that others can be tried without a cascade.

use std::sync::Arc;

use super::definition::{Locator, color_token};
use super::form::{EditSite, Form};
use super::stack::{LayerInk, Stack};
use crate::cascade::{Ink, Origin, StyleId, Styler};
use crate::color::Color;
use crate::diagnostic::Pair;
use crate::source::{Source, Span};
use crate::syntax::{Kind, Name, Token, walk};
use crate::value::Context;

/// A color that is written out, in the CSS that the cascade read.
#[derive(Clone)]
pub(crate) struct Literal {
    pub source: Arc<Source>,
    pub span: Span,
    pub form: Form,
    pub color: Color,
    /// The custom property that it is written in, if any.
    pub token: Option<Name>,
    /// What the user calls that, which differs in a token file.
    pub token_label: Option<Name>,
    /// The selectors of the rule that it is written in.
    pub prelude: Span,
}

impl Literal {
    /// Where a user would edit this color; `None` if no one edit sets it.
    pub(crate) fn edit_site(&self) -> Option<EditSite> {
        EditSite::find(&self.source, self.span, self.form, self.color)
    }
}

/// Gives the tokens to put in place of the literal at a span, or `None` to keep that literal.
pub(crate) type Replacements<'r> = &'r dyn Fn(Span) -> Option<Arc<[Token]>>;

/// How the color of a text or of one background is computed from literals.
#[derive(Clone)]
struct ColorFormula {
    /// The result while no literal is replaced.
    color: Color,
    /// `None` for the browser's own colors.
    expression: Option<Expression>,
    /// The literals in `expression`.
    literals: Vec<Literal>,
    /// The formula of `currentcolor`, if `expression` reads it.
    current_color: Option<Box<ColorFormula>>,
}

/// A color value with every `var()` replaced, and what it takes to evaluate it.
#[derive(Clone)]
struct Expression {
    token: Token,
    context: Context,
}

/// What an ink is the color of. In a text color, `currentcolor` is the parent's color, and elsewhere the element's own.
#[derive(Clone, Copy)]
enum Painted {
    Text,
    Background,
}

impl ColorFormula {
    /// `ink` is declared on the element with `style`, or on an ancestor. `None` if its color cannot be known.
    fn new(styler: &Styler<'_>, style: StyleId, ink: Ink, painted: Painted) -> Option<Self> {
        let values = &styler.values;
        let mut formula = Self { color: ink.color?, expression: None, literals: Vec::new(), current_color: None };
        let authored = ink.value.filter(|&id| values[id].origin != Origin::Browser);
        let owner = styler.lineage(style).find(|own| own.depth <= ink.depth);
        let (Some(from), Some(token), Some(owner)) = (authored, color_token(values, ink), owner) else {
            return Some(formula);
        };
        let current_ink = match painted {
            Painted::Text => owner.parent.map(|parent| styler[parent].color),
            Painted::Background => Some(owner.color),
        };
        let context = styler.context(owner.scheme, current_ink.and_then(|ink| ink.color));

        let locator = Locator { values, from, scheme: owner.scheme };
        for (definition, part) in locator.definitions_in(&token) {
            // A part that is no color on its own is nothing to edit.
            let Ok(color) = context.shown(part) else { continue };
            let holder = &values[definition.holder];
            formula.literals.push(Literal {
                source: holder.rule.source.clone(),
                span: definition.span,
                form: definition.form,
                color: definition.form.written_part(color),
                token: holder.declared.name.clone(),
                token_label: holder.declared.token_label(&holder.rule.source).map(Name::from),
                prelude: holder.rule.prelude,
            });
        }
        if reads_current_color(&token)
            && let Some(current_ink) = current_ink
        {
            formula.current_color = Self::new(styler, style, current_ink, Painted::Text).map(Box::new);
        }
        formula.expression = Some(Expression { token, context });
        Some(formula)
    }

    /// Its own literals, then those behind `currentcolor`.
    fn all_literals(&self) -> impl Iterator<Item = &Literal> {
        let formulas = std::iter::successors(Some(self), |formula| formula.current_color.as_deref());
        formulas.flat_map(|formula| &formula.literals)
    }

    fn evaluate(&self, replacements: Replacements<'_>) -> Color {
        let Some(Expression { token, context }) = &self.expression else { return self.color };
        let mut changed = None;
        for literal in &self.literals {
            if let Some(new) = replacements(literal.span) {
                changed = Some(replaced(changed.as_ref().unwrap_or(token), literal, &new));
            }
        }
        let current_color = self.current_color.as_ref().map(|current| current.evaluate(replacements));
        if changed.is_none() && current_color.is_none() {
            return self.color;
        }
        let context = Context { current_color: current_color.or(context.current_color), ..context.clone() };
        // A replacement that makes the value invalid gains nothing, so no fix takes it.
        context.shown(changed.as_ref().unwrap_or(token)).unwrap_or(self.color)
    }
}

pub(crate) fn reads_current_color(token: &Token) -> bool {
    let mut found = false;
    walk(std::slice::from_ref(token), &mut |inner| found |= inner.is("currentcolor"));
    found
}

/// `token` with `new` in place of a literal in it, which is either a whole color or a run of a function's arguments.
fn replaced(token: &Token, literal: &Literal, new: &[Token]) -> Token {
    let is_whole = matches!(literal.form, Form::Whole(_) | Form::Hex);
    if is_whole
        && token.span == literal.span
        && let [only] = new
    {
        return only.clone();
    }
    let Some(call) = token.call() else { return token.clone() };
    let is_channel = |inner: &Token| !is_whole && literal.span.contains(inner.span);
    let mut arguments = Vec::with_capacity(call.arguments.len());
    // The literal's channels make one run, and every other argument a run of its own.
    for run in call.arguments.chunk_by(|a, b| is_channel(a) && is_channel(b)) {
        if is_channel(&run[0]) {
            arguments.extend_from_slice(new);
        } else {
            arguments.push(replaced(&run[0], literal, new));
        }
    }
    Token { kind: Kind::Call(Arc::new(call.with_arguments(arguments))), span: token.span }
}

/// A background color of a recipe.
#[derive(Clone)]
struct LayerFormula {
    /// How many steps of the stack lie above the one that paints it.
    steps_above: usize,
    formula: ColorFormula,
}

/// How a text and its background are painted from the literals in a stylesheet.
#[derive(Clone)]
pub(crate) struct Recipe {
    /// `None` if the text's color cannot be known.
    text: Option<ColorFormula>,
    /// The background colors, the nearest first.
    layers: Vec<LayerFormula>,
    stack: Stack,
}

impl Recipe {
    /// `text` is an ink of `text_style`, and `stack` was built for `stack_style`.
    pub(crate) fn new(
        styler: &Styler<'_>,
        text_style: StyleId,
        text: Ink,
        stack_style: StyleId,
        stack: &Stack,
    ) -> Self {
        let mut layers = Vec::new();
        for &LayerInk { steps_above, ink } in &stack.inks {
            if let Some(formula) = ColorFormula::new(styler, stack_style, ink, Painted::Background) {
                layers.push(LayerFormula { steps_above, formula });
            }
        }
        Self { text: ColorFormula::new(styler, text_style, text, Painted::Text), layers, stack: stack.clone() }
    }

    /// The literals that the text's color is computed from.
    pub(crate) fn text_literals(&self) -> impl Iterator<Item = &Literal> {
        self.text.iter().flat_map(ColorFormula::all_literals)
    }

    /// The literals that the background colors are computed from, those of the nearest first.
    pub(crate) fn background_literals(&self) -> impl Iterator<Item = &Literal> {
        self.layers.iter().flat_map(|layer| layer.formula.all_literals())
    }

    /// The literals of the text, then those of the background.
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.text_literals().chain(self.background_literals())
    }

    /// The pair at its worst point, as it is written; `None` if the text's color cannot be known.
    pub(crate) fn painted(&self) -> Option<Pair> {
        self.painted_with(&|_| None)
    }

    /// The pair at its worst point, with some literals replaced.
    pub(crate) fn painted_with(&self, replacements: Replacements<'_>) -> Option<Pair> {
        let text = self.text.as_ref()?.evaluate(replacements);
        let mut stack = self.stack.clone();
        for layer in &self.layers {
            stack.repaint(layer.steps_above, layer.formula.evaluate(replacements));
        }
        Some(stack.extremes(text).worst)
    }
}
