//! `@value` in CSS modules: names for values, also from other files. Source: the README of postcss-modules-values.
//!
//! ```text
//! @value faint: #999;
//! @value paper as page from "./base.module.css";
//! .a { color: faint; background: page }    becomes    .a { color: #999; background: #fff }
//! ```

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::job::Load;
use crate::source::{Collage, FileId, Language, Limit, Source, Span};
use crate::syntax::{Kind, Level, Node, Token, Tree, parse, span_of, split_commas, tokenize, walk};

/// A part of a value, in the file where it is written.
#[derive(Clone)]
struct Piece {
    source: Arc<Source>,
    span: Span,
}

/// What each name stands for, with the names in that replaced. A value that was not found has no pieces.
type Values = FxHashMap<String, Vec<Piece>>;

/// The prelude of an `@value` rule.
enum ValueRule<'t> {
    /// `name: value`, where the colon is optional.
    Definition { name: &'t str, value: &'t [Token] },
    /// `a, b as c from "file"`
    Import { names: &'t [Token], file: &'t Token },
}

impl<'t> ValueRule<'t> {
    fn read(tokens: &'t [Token]) -> Option<Self> {
        match tokens {
            [bracketed, from, file] if from.is("from") && bracketed.call().is_some() => {
                Some(Self::Import { names: bracketed.children(), file })
            }
            [names @ .., from, file] if from.is("from") => Some(Self::Import { names, file }),
            [name, colon, value @ ..] if colon.is_delim(':') => Some(Self::Definition { name: name.ident()?, value }),
            [name, value @ ..] if !value.is_empty() => Some(Self::Definition { name: name.ident()?, value }),
            _ => None,
        }
    }
}

fn value_preludes<'t>(text: &'t str, tree: &'t Tree) -> impl Iterator<Item = Vec<Token>> + 't {
    tree.top_rules().filter(|rule| rule.is_at(text, "value")).map(|rule| tokenize(text, rule.prelude))
}

/// The value of each `@value` rule that gives one.
pub(crate) fn value_definitions(text: &str, tree: &Tree) -> Vec<Vec<Token>> {
    let mut definitions = Vec::new();
    for prelude in value_preludes(text, tree) {
        if let Some(ValueRule::Definition { value, .. }) = ValueRule::read(&prelude) {
            definitions.push(value.to_vec());
        }
    }
    definitions
}

/// The stylesheet with its values in place of their names. A value that cannot be found becomes a hole.
pub(crate) fn with_values(source: &Arc<Source>, load: Load<'_>) -> Source {
    let text = source.text();
    let tree = parse_whole(source);
    let values = ValueReader { load, open_files: Vec::new() }.values_of(source, &tree);
    let mut spans = Vec::new();
    collect_spans_with_names(&tree.nodes, text, &mut spans);

    let mut collage = Collage::default();
    let mut copied_to = 0;
    for span in spans {
        walk(&tokenize(text, span), &mut |token| {
            let Some(pieces) = token.ident().and_then(|name| values.get(name)) else { return };
            let name = token.span.range();
            collage.copy(source, copied_to..name.start);
            copied_to = name.end;
            if pieces.is_empty() {
                collage.hole(source, name);
            }
            for piece in pieces {
                collage.copy(&piece.source, piece.span.range());
            }
        });
    }
    collage.copy(source, copied_to..text.len());
    collage.finish(source.path.clone(), Language::Css)
}

fn parse_whole(source: &Source) -> Tree {
    parse(source.text(), source.span(0..source.text().len()), Level::Top)
}

/// Collects where names are replaced: in declarations and in media queries.
fn collect_spans_with_names(nodes: &[Node], text: &str, spans: &mut Vec<Span>) {
    for node in nodes {
        match node {
            // The words of `composes` are classes.
            Node::Declaration(declaration) if &text[declaration.name.range()] == "composes" => {}
            Node::Declaration(declaration) => spans.push(declaration.value),
            Node::Rule(rule) => {
                if rule.is_at(text, "media") {
                    spans.push(rule.prelude);
                }
                collect_spans_with_names(rule.children(), text, spans);
            }
        }
    }
}

/// Follows `@value` rules from file to file.
struct ValueReader<'l> {
    load: Load<'l>,
    /// The chain of imports that is being read, by which a cycle is noticed.
    open_files: Vec<FileId>,
}

impl ValueReader<'_> {
    fn values_of(&mut self, source: &Arc<Source>, tree: &Tree) -> Values {
        let mut values = Values::default();
        self.open_files.push(source.id);
        for prelude in value_preludes(source.text(), tree) {
            match ValueRule::read(&prelude) {
                Some(ValueRule::Definition { name, value }) => {
                    values.insert(name.to_owned(), pieces_of(source, value, &values));
                }
                Some(ValueRule::Import { names, file }) => {
                    let exported = self.imported_values(&url_of(source, file, &values), source);
                    add_imports(names, &exported, &mut values);
                }
                None => {}
            }
        }
        self.open_files.pop();
        values
    }

    /// Empty if the file is not found, closes a cycle, or lies too deep.
    fn imported_values(&mut self, url: &str, from: &Source) -> Values {
        let Some(file) = (self.load)(url, &from.path) else { return Values::default() };
        if self.open_files.contains(&file.id) || Limit::ImportDepth.check(self.open_files.len()).is_err() {
            return Values::default();
        }
        self.values_of(&file, &parse_whole(&file))
    }
}

/// The URL after `from`, which is a string or the name of one.
fn url_of(source: &Source, file: &Token, values: &Values) -> String {
    let quoted: String = match &file.kind {
        Kind::Ident(name) => {
            let pieces = values.get(name.as_str()).into_iter().flatten();
            pieces.map(|piece| piece.source.slice(piece.span)).collect()
        }
        _ => source.slice(file.span).to_owned(),
    };
    quoted.trim_matches(['"', '\'']).to_owned()
}

/// `names` is a list such as `a, b as c`.
fn add_imports(names: &[Token], exported: &Values, values: &mut Values) {
    for import in split_commas(names) {
        if let Some(exported_name) = import.first().and_then(Token::ident)
            && let Some(local_name) = import.last().and_then(Token::ident)
        {
            values.insert(local_name.to_owned(), exported.get(exported_name).cloned().unwrap_or_default());
        }
    }
}

/// The text of `tokens`, with the names of earlier `values` replaced.
fn pieces_of(source: &Arc<Source>, tokens: &[Token], values: &Values) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // What is left to copy.
    let Some(mut rest) = span_of(tokens) else { return pieces };
    walk(tokens, &mut |token| {
        // Without a bound, values that each name the one before twice would double at every step.
        if let Some(value) = token.ident().and_then(|name| values.get(name))
            && Limit::VariableDepth.check(value.len()).is_ok()
        {
            pieces.push(Piece { source: source.clone(), span: Span { end: token.span.start, ..rest } });
            pieces.extend_from_slice(value);
            rest.start = token.span.end;
        }
    });
    pieces.push(Piece { source: source.clone(), span: rest });
    pieces
}

/// The value of a name in a stylesheet's `:export { name: value }`. Source: the ICSS specification.
pub(crate) fn exported_value(css: &Source, name: &str) -> Option<String> {
    let blocks =
        css.text().split(":export").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('{')?.split('}').next());
    let mut entries = blocks.flat_map(|block| block.split(';')).filter_map(|entry| entry.split_once(':'));
    entries.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}
