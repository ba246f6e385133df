//! `@value` in CSS modules: names for values, also from other files.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Load;
use crate::source::{Collage, Language, Limit, Source, Span};
use crate::syntax::{Kind, Level, Node, Token, Tree, parse, span_of, split_commas, tokenize, walk};

/// Each name's text, with the names in it replaced.
type Values = FxHashMap<String, Vec<(Arc<Source>, Span)>>;

fn rules<'t>(text: &'t str, tree: &'t Tree) -> impl Iterator<Item = Vec<Token>> + 't {
    tree.top_rules().filter(|rule| rule.is_at(text, "value")).map(|rule| tokenize(text, rule.prelude))
}

/// The names, and the file, of `a, b as c from "file"`.
fn imported(tokens: &[Token]) -> Option<(&[Token], &Token)> {
    match tokens {
        [names @ .., from, file] if from.is("from") => Some((names, file)),
        _ => None,
    }
}

fn defined(tokens: &[Token]) -> Option<(&str, &[Token])> {
    let (name, rest) = tokens.split_first().filter(|_| imported(tokens).is_none())?;
    Some((name.ident()?, if rest.first()?.is_delim(':') { &rest[1..] } else { rest }))
}

/// The value of each `@value` rule that gives one.
pub(crate) fn value_definitions(text: &str, tree: &Tree) -> Vec<Vec<Token>> {
    rules(text, tree).filter_map(|tokens| Some(defined(&tokens)?.1.to_vec())).collect()
}

/// The pieces that a span comes to.
fn replaced(source: &Arc<Source>, span: Span, tokens: &[Token], values: &Values) -> Vec<(Arc<Source>, Span)> {
    let (mut pieces, mut done) = (Vec::new(), span.start);
    walk(tokens, &mut |token| {
        if let Some(value) = token
            .ident()
            .and_then(|name| values.get(name))
            .filter(|value| Limit::VariableDepth.check(value.len()).is_ok())
        {
            pieces.push((source.clone(), Span { start: done, end: token.span.start, ..span }));
            pieces.extend(value.iter().cloned());
            done = token.span.end;
        }
    });
    pieces.push((source.clone(), Span { start: done, ..span }));
    pieces
}

fn values_of(source: &Arc<Source>, tree: &Tree, load: Load<'_>, open: &mut Vec<Arc<Source>>) -> Values {
    let mut values = Values::default();
    open.push(source.clone());
    for tokens in rules(source.text(), tree) {
        if let Some((name, value)) = defined(&tokens) {
            let pieces = span_of(value).map(|span| replaced(source, span, value, &values));
            values.insert(name.to_owned(), pieces.unwrap_or_default());
        }
        let Some((names, file)) = imported(&tokens) else { continue };
        let url = match &file.kind {
            Kind::Ident(name) => {
                values.get(name.as_str()).into_iter().flatten().map(|(from, span)| from.slice(*span)).collect()
            }
            _ => source.slice(file.span).to_owned(),
        };
        let is_new = |other: &Arc<Source>| {
            open.iter().all(|known| known.id != other.id) && Limit::ImportDepth.check(open.len()).is_ok()
        };
        let other = load(url.trim_matches(['"', '\'']), &source.path).filter(is_new);
        let theirs = other.map(|other| values_of(&other, &tree_of(&other), load, open)).unwrap_or_default();
        let names = if let [bracketed] = names
            && bracketed.call().is_some()
        {
            bracketed.children()
        } else {
            names
        };
        for name in split_commas(names) {
            let (Some(theirs_as), Some(own)) =
                (name.first().and_then(Token::ident), name.last().and_then(Token::ident))
            else {
                continue;
            };
            values.insert(own.to_owned(), theirs.get(theirs_as).cloned().unwrap_or_default());
        }
    }
    open.pop();
    values
}

fn tree_of(source: &Source) -> Tree {
    parse(source.text(), source.span(0..source.text().len()), Level::Top)
}

fn collect_values(nodes: &[Node], text: &str, spans: &mut Vec<Span>) {
    for node in nodes {
        match node {
            Node::Declaration(declaration) => {
                spans.extend(Some(declaration.value).filter(|_| &text[declaration.name.range()] != "composes"))
            }
            Node::Rule(rule) => {
                spans.extend(rule.is_at(text, "media").then_some(rule.prelude));
                collect_values(rule.children(), text, spans);
            }
        }
    }
}

/// The stylesheet with its values in place of their names. A value that cannot be found becomes a hole.
pub(crate) fn with_values(source: &Arc<Source>, load: Load<'_>) -> Source {
    let (tree, text, mut spans) = (tree_of(source), source.text(), Vec::new());
    let values = values_of(source, &tree, load, &mut Vec::new());
    collect_values(&tree.nodes, text, &mut spans);
    let mut names = Vec::new();
    spans.into_iter().for_each(|span| {
        walk(&tokenize(text, span), &mut |token| {
            names.extend(token.ident().and_then(|name| values.get(name)).map(|value| (token.span.range(), value)));
        })
    });
    let (mut collage, mut done) = (Collage::default(), 0);
    for (name, value) in names {
        collage.copy(source, done..name.start);
        value.iter().for_each(|(from, span)| collage.copy(from, span.range()));
        if value.is_empty() {
            collage.hole(source, name.clone());
        }
        done = name.end;
    }
    collage.copy(source, done..text.len());
    collage.finish(source.path.clone(), Language::Css)
}
