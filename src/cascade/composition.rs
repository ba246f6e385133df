//! `composes` in CSS modules: an element with one class also gets others.

use smol_str::SmolStr;

use crate::source::{Source, Span};
use crate::syntax::{Kind, Name, Rule, Token, split_commas, tokenize};

#[derive(Clone, Debug)]
pub(crate) struct Composition {
    pub class: Name,
    pub composed: Name,
    pub from: ComposedFrom,
}

#[derive(Clone, Debug)]
pub(crate) enum ComposedFrom {
    Here,
    Global,
    /// An address, and where it is written.
    File(SmolStr, Span),
}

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
            let classes = source
                .slice(rule.prelude)
                .split(',')
                .filter_map(|own| own.trim().trim_start_matches(":local(").strip_prefix('.'));
            for class in classes.map(|class| Name::from(class.trim_end_matches(')'))) {
                let composed = names.iter().filter_map(Token::ident);
                found.extend(composed.map(|name| Composition {
                    class: class.clone(),
                    composed: name.into(),
                    from: from.clone(),
                }));
            }
        }
    }
    found
}
