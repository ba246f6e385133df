//! The rule `invalid-color`.
//!
//! A variable in the wrong form shows only in a cascade, so the `Recorder` raises those findings.

use std::sync::Arc;

use super::definition::{AttributeInput, EntryPoints, FileInput, RuleDefinition};
use crate::build::{Rewriter, unbuilt_functions};
use crate::cascade::is_templated;
use crate::compile::tokens::{TokenProblem, TokenProblemKind};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load;
use crate::settings::Settings;
use crate::source::{Language, Place, Source};
use crate::syntax::{Declaration, Kind, Token, Tree, span_of, tokenize, walk};
use crate::value::{
    ColorFinder, Context, Fault, Holds, is_gradient, is_own_syntax, looks_like_color, misspelled_color,
    refuse_lookalikes,
};

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::InvalidColor,
    summary: "A color is not valid.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints {
        file: Some(check_file),
        style_attribute: Some(check_attribute),
        component_styles: Some(check_component_styles),
        ..EntryPoints::NONE
    },
};

const EXPLANATION: &str = "
A browser drops a color that it cannot read without a word, and another color shows. This rule reports such colors as
errors.
";

const GUIDANCE: &str = "
It also reports each use of huelint's functions that `build` would refuse, and any use in a `style` attribute or a script, which
`build` leaves alone. The color functions of Sass and Less, `color-mod()` and `color()` with adjusters are warnings in CSS, with the
[standard form](colors-and-build.md) as a fix. So is a `readable()` that misses its target.

In a token file, an alias that leads nowhere or back to itself is an error.

A variable in the wrong form is reported too: `rgba(var(--x), 0.5)` with a whole color in `--x`,
or bare channels where a color belongs. In a shorthand or a gradient, a word is reported only if it is one slip away
from a color's name.
";

/// The words that may stand alone where a color could.
const KEYWORDS: [&str; 8] = ["inherit", "initial", "unset", "revert", "revert-layer", "revert-rule", "none", "auto"];

fn check_file(FileInput { file, project, files }: FileInput<'_>) -> Vec<Diagnostic> {
    if file.source.language == Language::Tokens {
        return load::token_problems(project, file, files).into_iter().map(finding_for_token).collect();
    }
    // The names of `@value` are no colors until their values stand in their place, and that text is checked.
    if file.has_values() && file.source.origin.is_none() {
        return Vec::new();
    }
    // huelint's own functions get exactly the errors that `build` gives.
    let mut findings = Rewriter::new(file, project, files).own_syntax_only().rewrite().diagnostics;
    for part in file.parts() {
        let faults = faults_in(file.source.text(), &part.tree, &project.settings);
        findings.extend(faults.into_iter().map(|fault| finding_for(&file.source, fault)));
    }
    findings
}

fn finding_for_token(TokenProblem { place, kind }: TokenProblem) -> Diagnostic {
    let error = |message: String| Diagnostic::new(RULE.rule, Severity::Error, place, message);
    match kind {
        TokenProblemKind::Unresolved { name, .. } => error(format!("no token is named `{{{name}}}`"))
            .with_help("check its spelling, or add the file that defines it"),
        TokenProblemKind::Circular => error("this alias leads back to itself".to_owned())
            .with_help("give one token of the cycle a value of its own"),
        TokenProblemKind::InvalidColor(message) => error(message),
    }
}

fn check_attribute(AttributeInput { source, attribute, settings }: AttributeInput<'_>) -> Vec<Diagnostic> {
    let mut faults = faults_in(source.text(), &attribute.tree, settings);
    for fault in unbuilt_functions(source.text(), &attribute.tree) {
        if !faults.iter().any(|outer| outer.span.contains(fault.span)) {
            faults.push(fault);
        }
    }
    faults.into_iter().map(|fault| finding_for(source, fault)).collect()
}

fn check_component_styles(source: &Arc<Source>, tree: &Tree) -> Vec<Diagnostic> {
    unbuilt_functions(source.text(), tree).into_iter().map(|fault| finding_for(source, fault)).collect()
}

fn finding_for(source: &Arc<Source>, fault: Fault) -> Diagnostic {
    Diagnostic::of_fault(Place::new(source, fault.span), fault)
}

/// The standard colors in a tree that a browser cannot read.
fn faults_in(text: &str, tree: &Tree, settings: &Settings) -> Vec<Fault> {
    let context = Context { as_chromium: true, ..Context::new(settings.colors.clone()) };
    let mut faults = Vec::new();
    tree.each_declaration(&mut |declaration, _| faults.extend(faults_in_declaration(text, declaration, &context)));
    faults
}

fn faults_in_declaration(text: &str, declaration: &Declaration, context: &Context) -> Vec<Fault> {
    let property = &text[declaration.name.range()];
    let value = &text[declaration.value.range()];
    let hex_digits = hex_digit_count(value);
    let is_hack_for_old_browsers = value.contains('\\') || property.starts_with('_');
    let is_plain_hex = matches!(hex_digits, Some(3 | 6));
    // Nothing with a variable is invalid before it is used.
    if is_hack_for_old_browsers || is_plain_hex || declaration.has_variable {
        return Vec::new();
    }
    let holds = match Holds::of(property) {
        // A custom property may hold anything, but this is a color with a digit too few or too many.
        Holds::Anything if matches!(hex_digits, Some(5 | 7)) => Holds::Color,
        Holds::Anything | Holds::Other if !value.contains('(') => return Vec::new(),
        holds => holds,
    };
    let tokens = tokenize(text, declaration.value);
    if is_templated(&tokens) {
        return Vec::new();
    }
    faults_in_value(property, holds, &tokens, context)
}

/// `None` unless the value is a `#` and nothing but hex digits.
fn hex_digit_count(value: &str) -> Option<usize> {
    let digits = value.strip_prefix('#')?;
    if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) { Some(digits.len()) } else { None }
}

fn faults_in_value(property: &str, holds: Holds, tokens: &[Token], context: &Context) -> Vec<Fault> {
    if matches!(holds, Holds::Color | Holds::Colors)
        && let Err(fault) = refuse_lookalikes(tokens)
    {
        return vec![fault];
    }
    match tokens {
        [word] if word.is_any(&KEYWORDS) || is_vendor_keyword(word) => Vec::new(),
        [only] if holds == Holds::Color && !matches!(only.kind, Kind::Other) => {
            fault_in_color(only, context).into_iter().collect()
        }
        [_, rest @ ..] if holds == Holds::Color && !rest.is_empty() && !has_syntax_slip(rest) => {
            let fault = span_of(tokens).map(|span| Fault::invalid(span, format!("`{property}` takes one color")));
            fault.into_iter().collect()
        }
        _ => faults_among_other_values(property, holds, tokens, context),
    }
}

fn is_vendor_keyword(token: &Token) -> bool {
    token.ident().is_some_and(|word| word.starts_with('-'))
}

/// Whether further tokens come of a missing semicolon or a misspelled `!important`, and so are no second color.
fn has_syntax_slip(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.is_delim(':') || token.is_delim('!'))
}

/// The faults of a value in which colors stand beside other things, as in a shorthand or a gradient.
fn faults_among_other_values(property: &str, holds: Holds, tokens: &[Token], context: &Context) -> Vec<Fault> {
    let mut faults = Vec::new();
    for color in ColorFinder::default().find(property, tokens) {
        // In a custom property, only a function is surely meant as a color.
        if holds != Holds::Anything || color.call().is_some() {
            faults.extend(fault_in_color(color, context));
        }
    }
    if holds == Holds::Colors {
        faults.extend(tokens.iter().filter_map(misspelled_color));
    }
    let gradients = tokens.iter().filter(|token| token.call().is_some_and(|call| is_gradient(&call.name)));
    faults.extend(gradients.flat_map(Token::children).filter_map(misspelled_color));
    if property.eq_ignore_ascii_case("background")
        && let Some(second) = tokens.iter().filter(|token| looks_like_color(token)).nth(1)
    {
        faults
            .push(Fault::invalid(second.span, "`background` takes one color").help("remove one, or write a gradient"));
    }
    faults
}

/// `None` for a valid color, and for one with huelint's own functions, whose errors come from `build`.
fn fault_in_color(token: &Token, context: &Context) -> Option<Fault> {
    let fault = context.evaluate(token).err()?;
    let mut has_own_syntax = false;
    walk(std::slice::from_ref(token), &mut |inner| has_own_syntax |= inner.call().is_some_and(is_own_syntax));
    if fault.is_invalid() && !has_own_syntax { Some(fault) } else { None }
}
