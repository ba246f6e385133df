//! `composes` in CSS modules: an element with one class also gets others.

use smol_str::SmolStr;

use crate::source::{Source, Span};
use crate::syntax::{Kind, Name, Rule, Token, split_commas, tokenize};

/// One name in a `composes` declaration: an element with `class` also gets `composed`.
#[derive(Clone, Debug)]
pub(crate) struct Composition {
    pub class: Name,
    pub composed: Name,
    pub from: ComposedFrom,
}

/// Where a composed class is defined.
#[derive(Clone, Debug)]
pub(crate) enum ComposedFrom {
    /// In the same CSS module.
    Here,
    /// `from global`: outside any module.
    Global,
    /// In another module. This is its address, and where that is written.
    File(SmolStr, Span),
}

/// The compositions of one style rule.
pub(super) fn compositions(rule: &Rule, source: &Source) -> Vec<Composition> {
    let mut found = Vec::new();
    for declaration in rule.declarations().filter(|declaration| source.slice(declaration.name) == "composes") {
        let tokens = tokenize(source.text(), declaration.value);
        for group in split_commas(&tokens) {
            let (names, from) = match group {
                [names @ .., from, Token { kind: Kind::String(url), span }] if from.is("from") => {
                    (names, ComposedFrom::File(url.clone(), *span))
                }
                [names @ .., from, _] if from.is("from") => (names, ComposedFrom::Global),
                names => (names, ComposedFrom::Here),
            };
            for class in classes_of(source.slice(rule.prelude)) {
                for name in names.iter().filter_map(Token::ident) {
                    found.push(Composition { class: class.into(), composed: name.into(), from: from.clone() });
                }
            }
        }
    }
    found
}

/// A rule with `composes` may only have single classes as selectors, written as `.a` or `:local(.a)`.
fn classes_of(selectors: &str) -> impl Iterator<Item = &str> {
    selectors.split(',').filter_map(|selector| {
        let class = selector.trim().trim_start_matches(":local(").strip_prefix('.')?;
        Some(class.trim_end_matches(')'))
    })
}
