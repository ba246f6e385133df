//! Parses HTML as a browser with scripts off does, and keeps the place of each start tag.

mod bindings;
mod flat_tree;
mod tree_sink;

use std::cell::{Cell, RefCell};
use std::ops::Range;

use html5ever::tokenizer::{BufferQueue, StartTag, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, TokenizerResult};
use rustc_hash::FxHashMap;

use super::unknowns::unknown_parts;
use crate::source::{Limit, Source, Span};
use crate::tree::Document;
use tree_sink::Sink;

/// html5ever reports no offsets. So it is fed in pieces cut at `<` and `>`, and this notes which piece opened a tag.
struct Locator {
    builder: TreeBuilder<usize, Sink>,
    opened_at: Cell<Option<usize>>,
    fed_to: Cell<usize>,
    /// The latest start tag of each name, for the copies that the parser makes of misnested formatting elements.
    latest: RefCell<FxHashMap<LocalName, Range<usize>>>,
}

impl TokenSink for Locator {
    type Handle = usize;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<usize> {
        let ends_markup = matches!(token, Token::TagToken(_) | Token::CommentToken(_) | Token::DoctypeToken(_));
        let opened_at = if ends_markup { self.opened_at.take() } else { None };
        let mut own_name = None;
        if let (Token::TagToken(tag), Some(start)) = (&token, opened_at)
            && tag.kind == StartTag
        {
            self.latest.borrow_mut().insert(tag.name.clone(), start..self.fed_to.get());
            own_name = Some(tag.name.clone());
        }
        let before = self.builder.sink.nodes.borrow().len();
        let result = self.builder.process_token(token, line);
        for node in &mut self.builder.sink.nodes.borrow_mut()[before..] {
            let name = &node.name.local;
            let is_implied = Some(name) != own_name.as_ref() && matches!(&**name, "tbody" | "tr" | "colgroup" | "p");
            node.start_tag = self.latest.borrow().get(name).filter(|_| !is_implied).cloned();
        }
        result
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

/// Of text between tags only its kind is kept, and each line of it would take several tokens.
fn shortened(piece: &str) -> &str {
    match piece.as_bytes() {
        [] | [_] | [_, _] | [b'<', ..] | [.., b'>'] => piece,
        bytes if bytes.trim_ascii().is_empty() => " ",
        bytes if bytes.iter().any(u8::is_ascii_alphanumeric) && !bytes.contains(&b'&') => "x",
        _ => piece,
    }
}

pub(crate) fn parse_html(source: &Source) -> Result<Document, (Span, Limit)> {
    let text = source.text();
    let builder =
        TreeBuilder::new(Sink::new(), TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() });
    let locator = Locator { builder, opened_at: Cell::new(None), fed_to: Cell::new(0), latest: RefCell::default() };
    let (tokenizer, queue) = (Tokenizer::new(locator, TokenizerOpts::default()), BufferQueue::default());
    let cuts =
        memchr::memchr2_iter(b'<', b'>', text.as_bytes()).map(|at| at + usize::from(text.as_bytes()[at] == b'>'));
    let mut start = 0;
    for end in cuts.chain([text.len()]) {
        let (piece, locator) = (&text[start..end], &tokenizer.sink);
        if matches!(piece.as_bytes(), [b'<', letter, ..] if letter.is_ascii_alphabetic()) {
            locator.opened_at.set(locator.opened_at.get().or(Some(start)));
        }
        locator.fed_to.set(end);
        queue.push_back(if locator.opened_at.get().is_none() { shortened(piece) } else { piece }.into());
        while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
        if locator.builder.sink.too_deep.get() {
            return Err((source.span(start..end), Limit::ElementNesting));
        }
        start = end;
    }
    tokenizer.end();

    let sink = &tokenizer.sink.builder.sink;
    let nodes = sink.nodes.borrow();
    let mut document = Document { quirks: sink.quirks.get(), ..Document::default() };
    flat_tree::build(&nodes, source, &mut document);
    bindings::bind(&mut document);
    for element in &mut document.elements {
        element.unknown = unknown_parts(element);
    }
    Ok(document)
}
