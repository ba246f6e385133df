//! `invalid-color`: colors that a browser drops, and misuses of huelint's functions.

use std::sync::Arc;

use crate::build::Rewriter;
use crate::cascade::is_templated;
use crate::diagnostic::Diagnostic;
use crate::project::{File, Files, Project};
use crate::settings::Settings;
use crate::source::Place;
use crate::syntax::{Kind, Token, Tree, span_of, tokenize, walk};
use crate::value::{
    ColorFinder, Context, Fault, Holds, is_gradient, is_own_syntax, looks_like_color, misspelled_color,
    refuse_lookalikes,
};

const KEYWORDS: [&str; 8] = ["inherit", "initial", "unset", "revert", "revert-layer", "revert-rule", "none", "auto"];

pub(crate) fn check(file: &Arc<File>, project: &Project, files: &Files) -> Vec<Diagnostic> {
    // Its names are no colors until its values stand in their place, and that text is checked.
    if file.has_values() && file.source.origin.is_none() {
        return Vec::new();
    }
    // Our own functions get exactly the errors that `build` gives.
    let mut found = Rewriter::new(file, project, files).own_syntax_only().rewrite().diagnostics;
    let faults = file.parts().iter().flat_map(|part| faults_in(file.source.text(), &part.tree, &project.settings));
    found.extend(faults.map(|fault| Diagnostic::of_fault(Place::new(&file.source, fault.span), fault)));
    found
}

/// The standard colors that a browser cannot read.
pub(super) fn faults_in(text: &str, tree: &Tree, settings: &Settings) -> Vec<Fault> {
    let (context, mut found) = (Context { as_chromium: true, ..Context::new(settings.colors) }, Vec::new());
    tree.each_declaration(&mut |declaration, _| {
        let (property, value) = (&text[declaration.name.range()], &text[declaration.value.range()]);
        let holds = Holds::of(property);
        // A backslash marks a hack for old browsers, and nothing with a variable is invalid before it is used.
        let is_beyond_doubt = value.contains('\\')
            || declaration.has_variable
            || hex_length(value).is_some_and(|digits| digits == 3 || digits == 6);
        let is_slipped_hex = holds == Holds::Anything && matches!(hex_length(value), Some(5 | 7));
        let holds = if is_slipped_hex { Holds::Color } else { holds };
        if is_beyond_doubt
            || property.starts_with('_')
            || matches!(holds, Holds::Other | Holds::Anything) && !value.contains('(')
        {
            return;
        }
        let tokens = tokenize(text, declaration.value);
        if !is_templated(&tokens) {
            found.extend(faults(property, holds, &tokens, &context));
        }
    });
    found
}

fn hex_length(value: &str) -> Option<usize> {
    value.strip_prefix('#').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit())).map(str::len)
}

fn faults(property: &str, holds: Holds, tokens: &[Token], context: &Context) -> Vec<Fault> {
    let fault_in = |token: &Token| {
        let mut is_ours = false;
        walk(std::slice::from_ref(token), &mut |inner| is_ours |= inner.call().is_some_and(is_own_syntax));
        context.evaluate(token).err().filter(|fault| fault.is_invalid() && !is_ours)
    };
    if let Err(fault) = refuse_lookalikes(if matches!(holds, Holds::Color | Holds::Colors) { tokens } else { &[] }) {
        return vec![fault];
    }
    match tokens {
        [word] if word.is_any(&KEYWORDS) || word.ident().is_some_and(|word| word.starts_with('-')) => Vec::new(),
        [only] if holds == Holds::Color && !matches!(only.kind, Kind::Other) => fault_in(only).into_iter().collect(),
        [_, rest @ ..]
            if holds == Holds::Color
                && !rest.is_empty()
                && !rest.iter().any(|token| token.is_delim(':') || token.is_delim('!')) =>
        {
            span_of(tokens)
                .map(|span| Fault::invalid(span, format!("`{property}` takes one color")))
                .into_iter()
                .collect()
        }
        _ => {
            let mut colors = ColorFinder::default().find(property, tokens);
            colors.retain(|token| holds != Holds::Anything || token.call().is_some());
            let gradients = tokens.iter().filter(|token| token.call().is_some_and(|call| is_gradient(&call.name)));
            let beside_colors = if holds == Holds::Colors { tokens } else { &[] };
            let misspelled =
                beside_colors.iter().chain(gradients.flat_map(Token::children)).filter_map(misspelled_color);
            let second = tokens.iter().filter(|token| looks_like_color(token)).nth(1);
            let extra = second.filter(|_| property.eq_ignore_ascii_case("background"));
            let extra = extra.map(|token| {
                Fault::invalid(token.span, "`background` takes one color").help("remove one, or write a gradient")
            });
            colors.into_iter().filter_map(fault_in).chain(misspelled).chain(extra).collect()
        }
    }
}
