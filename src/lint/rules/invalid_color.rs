//! `invalid-color`: colors that a browser drops, and misuses of huelint's functions.

use std::sync::Arc;

use crate::cascade::is_templated;
use crate::project::{File, Files, Project};
use crate::rewrite::Rewriter;
use crate::syntax::{Kind, Token, span_of, tokenize, walk};
use crate::value::{ColorFinder, Context, Fault, Holds, is_own_syntax, refuse_lookalikes};
use crate::{Diagnostic, Place};

const KEYWORDS: [&str; 8] = ["inherit", "initial", "unset", "revert", "revert-layer", "revert-rule", "none", "auto"];

pub(crate) fn check(file: &Arc<File>, project: &Project, files: &Files) -> Vec<Diagnostic> {
    // Our own functions get exactly the errors that `build` gives.
    let mut found = Rewriter::new(file, project, files).own_syntax_only().rewrite().diagnostics;
    let (text, finder) = (file.source.text(), ColorFinder::default());
    let context = Context { as_chromium: true, ..Context::new(project.settings.colors) };
    for part in file.parts() {
        part.tree.each_declaration(&mut |declaration, _| {
            let (property, value) = (&text[declaration.name.range()], &text[declaration.value.range()]);
            let holds = Holds::of(property);
            // A backslash marks a hack for old browsers, and nothing with a variable is invalid before it is used.
            let is_beyond_doubt = value.contains('\\') || declaration.has_variable || is_plain_hex(value);
            if is_beyond_doubt
                || property.starts_with('_')
                || matches!(holds, Holds::Other | Holds::Anything) && !value.contains('(')
            {
                return;
            }
            let tokens = tokenize(text, declaration.value);
            if !is_templated(&tokens) {
                let faults = faults(property, holds, &tokens, &finder, &context);
                found.extend(
                    faults.into_iter().map(|fault| Diagnostic::of_fault(Place::new(&file.source, fault.span), fault)),
                );
            }
        });
    }
    found
}

fn is_plain_hex(value: &str) -> bool {
    value
        .strip_prefix('#')
        .is_some_and(|digits| matches!(digits.len(), 3 | 6) && digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

fn faults(property: &str, holds: Holds, tokens: &[Token], finder: &ColorFinder, context: &Context) -> Vec<Fault> {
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
        // A lone word in a shorthand may be any keyword, unless it is one slip from a color's name.
        [word] if property.eq_ignore_ascii_case("background") && word.ident().is_some() => {
            fault_in(word).filter(|fault| fault.help.is_some()).into_iter().collect()
        }
        _ => {
            let colors = finder
                .find(property, tokens)
                .into_iter()
                .filter(|token| holds != Holds::Anything || token.call().is_some());
            colors.filter_map(fault_in).collect()
        }
    }
}
