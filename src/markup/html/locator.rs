//! Runs html5ever, and finds where each start tag is written.
//!
//! html5ever reports no offsets. So it is fed in pieces that are cut before each `<` and after each `>`. When it gives
//! a start tag, that tag runs from the piece that opened it to the end of the piece that was fed last.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{BufferQueue, StartTag, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, TokenizerResult};
use rustc_hash::FxHashMap;

use super::tree_sink::{HtmlNode, NodeIndex, Sink};
use crate::source::{Limit, Source, Span};
use crate::tree::TextRun;

/// What html5ever has made of a page.
pub(super) struct ParsedHtml {
    pub nodes: Vec<HtmlNode>,
    pub is_in_quirks_mode: bool,
}

/// Stands between html5ever's tokenizer and its tree builder, and gives each new node its start tag.
struct Locator {
    builder: TreeBuilder<NodeIndex, Sink>,
    /// Where the start tag that is being read begins.
    tag_start: Cell<Option<usize>>,
    /// Where the piece that was fed last ends.
    fed_to: Cell<usize>,
    /// The latest start tag of each name, for the copies that the parser makes of misnested formatting elements.
    latest_tags: RefCell<FxHashMap<LocalName, Range<usize>>>,
}

impl Locator {
    /// Notes the place of a start tag, and gives its name. Any other token gives `None`.
    fn note_start_tag(&self, token: &Token) -> Option<LocalName> {
        if !matches!(token, Token::TagToken(_) | Token::CommentToken(_) | Token::DoctypeToken(_)) {
            return None;
        }
        // What looked like a tag may have been inside a comment or a script, so each of these tokens clears it.
        let start = self.tag_start.take()?;
        match token {
            Token::TagToken(tag) if tag.kind == StartTag => {
                self.latest_tags.borrow_mut().insert(tag.name.clone(), start..self.fed_to.get());
                Some(tag.name.clone())
            }
            _ => None,
        }
    }
}

impl TokenSink for Locator {
    type Handle = NodeIndex;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<NodeIndex> {
        let written_name = self.note_start_tag(&token);
        let nodes = &self.builder.sink.nodes;
        let first_new = nodes.borrow().len();
        let result = self.builder.process_token(token, line);
        for node in &mut nodes.borrow_mut()[first_new..] {
            let name = &node.name.local;
            // The parser inserts these where they are left out. They are no copies of an earlier tag.
            let is_implied =
                Some(name) != written_name.as_ref() && matches!(&**name, "tbody" | "tr" | "colgroup" | "p");
            if !is_implied {
                node.start_tag = self.latest_tags.borrow().get(name).cloned();
            }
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

pub(super) fn parse(source: &Source) -> Result<ParsedHtml, (Span, Limit)> {
    let text = source.text();
    let options = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    let locator = Locator {
        builder: TreeBuilder::new(Sink::new(), options),
        tag_start: Cell::new(None),
        fed_to: Cell::new(0),
        latest_tags: RefCell::default(),
    };
    let tokenizer = Tokenizer::new(locator, TokenizerOpts::default());
    let locator = &tokenizer.sink;
    let sink = &locator.builder.sink;
    let queue = BufferQueue::default();

    let mut start = 0;
    for end in piece_ends(text) {
        let piece = &text[start..end];
        let opens_tag = matches!(piece.as_bytes(), [b'<', letter, ..] if letter.is_ascii_alphabetic());
        if opens_tag && locator.tag_start.get().is_none() {
            locator.tag_start.set(Some(start));
        }
        locator.fed_to.set(end);
        let is_in_tag = locator.tag_start.get().is_some();
        queue.push_back(if is_in_tag { piece.into() } else { shortened(piece) });
        // The tokenizer pauses at each script, for a browser to run it.
        while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
        if sink.is_too_deep.get() {
            return Err((source.span(start..end), Limit::ElementNesting));
        }
        start = end;
    }
    tokenizer.end();
    Ok(ParsedHtml { nodes: sink.nodes.take(), is_in_quirks_mode: sink.is_in_quirks_mode.get() })
}

/// The offsets before each `<`, after each `>`, and at the end.
fn piece_ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let cuts = memchr::memchr2_iter(b'<', b'>', bytes).map(|at| if bytes[at] == b'>' { at + 1 } else { at });
    cuts.chain([text.len()])
}

/// Text between tags as one word of the same length. Only its kind and its length are kept, and each line would take
/// several tokens.
fn shortened(piece: &str) -> StrTendril {
    let bytes = piece.as_bytes();
    if bytes.len() <= 2 || piece.starts_with('<') || piece.ends_with('>') {
        piece.into()
    } else if is_blank_once_built(piece) {
        " ".into()
    } else if bytes.iter().any(u8::is_ascii_alphanumeric) && !bytes.contains(&b'&') {
        // With an `&`, the letters could be those of a character reference such as `&nbsp;`.
        TextRun::of(piece).to_sample().as_str().into()
    } else {
        piece.into()
    }
}

/// Whether text has only space, and words such as `%sveltekit.body%`, in whose place a build puts markup.
fn is_blank_once_built(text: &str) -> bool {
    text.split_ascii_whitespace().all(|word| word.starts_with("%sveltekit.") && word.ends_with('%'))
}
