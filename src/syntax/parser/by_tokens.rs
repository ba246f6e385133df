//! Reads any text from cssparser's tokens, and notes what a browser would drop. Source: CSS Syntax 3, "Parsing".
//!
//! `a:hover` and `color:red` start alike, and only the `{` or `;` after them tells a nested rule from a declaration. So
//! tokens are first gathered into an [`Item`], which that delimiter then turns into one or the other.

use cssparser::{ParseError, Parser, ParserInput, Token as Raw};

use super::reader::{Calls, Reader, may_be_own_function};
use crate::source::{Limit, Span, closest};
use crate::syntax::tree::{Declaration, Node, Problem, Rule};

/// What kind of text is parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// A stylesheet, where only rules can stand.
    Top,
    /// The inside of a block or of a `style` attribute.
    Block,
}

/// What has been read of a rule or declaration.
#[derive(Default)]
struct Item {
    /// Without white space and comments. A function or a pair of brackets counts as one.
    token_count: usize,
    opening: Opening,
    start: usize,
    first_token_end: usize,
    /// Where the value or the prelude starts.
    body_start: Option<usize>,
    /// The end of the latest token.
    end: usize,
    /// The end of the token before the latest `!`.
    before_bang: Option<usize>,
    /// Whether the latest token is an `important` that follows a `!`.
    important: bool,
    calls: Calls,
    /// The first colon that does not end a property's name. In a value it suggests a lost semicolon.
    inner_colon: Option<usize>,
}

/// How an item starts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Opening {
    #[default]
    Other,
    Identifier,
    /// An identifier and a colon.
    Property,
    AtKeyword,
}

impl Item {
    fn is_empty(&self) -> bool {
        self.token_count == 0
    }

    /// `opening` is what the token makes of the item if it is the first.
    fn add_token(&mut self, start: usize, end: usize, opening: Opening) {
        if self.is_empty() {
            self.opening = opening;
            self.start = start;
            self.first_token_end = end;
        } else if self.body_start.is_none() {
            self.body_start = Some(start);
        }
        self.end = end;
        self.token_count += 1;
    }
}

impl Reader<'_> {
    /// Reads up to the end of the next top-level rule with a block, or else a whole block. Returns how far it came.
    pub(super) fn read_by_tokens(&mut self, level: Level) -> usize {
        let mut input = ParserInput::new(self.text);
        let mut parser = Parser::new(&mut input);
        self.read_items(&mut parser, level, 0);
        parser.position().byte_index()
    }

    fn problem(&mut self, start: usize, end: usize, message: &'static str, help: &'static str) {
        self.tree.problems.push(Problem { span: self.span(start, end), message, help });
    }

    /// Notes that a limit is passed, unless another was before.
    fn refuse(&mut self, span: Span, limit: Limit) {
        if self.tree.refusal.is_none() {
            self.tree.refusal = Some((span, limit));
        }
    }

    fn read_items(&mut self, parser: &mut Parser<'_, '_>, level: Level, depth: usize) {
        let mut item = Item::default();
        loop {
            let start = parser.position().byte_index();
            // The only error is the end of the block or of the text.
            let Ok(token) = parser.next_including_whitespace_and_comments() else {
                self.finish_statement(&item, level);
                return;
            };
            match token {
                Raw::WhiteSpace(_) => {}
                Raw::Comment(body) => self.note_comment(start, body),
                Raw::CDO | Raw::CDC if level == Level::Top && item.is_empty() => {}
                // PostCSS's `$name: value;` is gone before a browser sees the stylesheet.
                Raw::Semicolon if item.inner_colon.is_some() && self.text[item.start..].starts_with('$') => {
                    item = Item::default();
                }
                Raw::Semicolon if level == Level::Block || item.opening == Opening::AtKeyword => {
                    self.finish_statement(&item, level);
                    item = Item::default();
                }
                // The value of a custom property may hold a block.
                Raw::CurlyBracketBlock if level == Level::Top || !self.is_custom_property(&item) => {
                    self.finish_rule(parser, &item, start, depth);
                    if level == Level::Top {
                        return;
                    }
                    item = Item::default();
                }
                Raw::Colon if item.token_count == 1 && item.opening == Opening::Identifier => {
                    item.opening = Opening::Property;
                    item.token_count += 1;
                    item.end = start + 1;
                }
                other => {
                    let token = other.clone();
                    self.extend_item(parser, &mut item, &token, start);
                }
            }
        }
    }

    /// Adds a token that does not end the item.
    fn extend_item(&mut self, parser: &mut Parser<'_, '_>, item: &mut Item, token: &Raw<'_>, start: usize) {
        let mut opening = Opening::Other;
        item.important = false;
        match token {
            Raw::Ident(word) => {
                opening = Opening::Identifier;
                item.important = item.before_bang.is_some() && word.eq_ignore_ascii_case("important");
            }
            Raw::AtKeyword(_) => opening = Opening::AtKeyword,
            Raw::Colon => item.inner_colon = item.inner_colon.or(Some(start)),
            Raw::Delim('!') => item.before_bang = Some(item.end),
            Raw::Semicolon => {
                self.problem(start, start + 1, "a stray `;` makes browsers drop the next rule", "remove it");
            }
            Raw::CloseCurlyBracket => {
                self.problem(start, start + 1, "this `}` closes nothing", "remove it, or add the `{`");
            }
            _ => self.read_value_token(parser, token, start, &mut item.calls, 0),
        }
        item.add_token(start, parser.position().byte_index(), opening);
    }

    fn is_custom_property(&self, item: &Item) -> bool {
        item.opening == Opening::Property && self.text[item.start..].starts_with("--")
    }

    fn note_comment(&mut self, start: usize, body: &str) {
        let body_start = start + "/*".len();
        let body_end = body_start + body.len();
        if body.trim_start_matches(['!', '*']).trim_start().starts_with("huelint-") {
            self.tree.directives.push(self.span(body_start, body_end));
        }
        if body_end == self.text.len() {
            self.problem(start, body_start, "this comment is never closed", "end it with `*/`");
        }
    }

    /// Notes the calls and the problems in one token of a value or prelude, and reads past its contents.
    fn read_value_token(
        &mut self,
        parser: &mut Parser<'_, '_>,
        token: &Raw<'_>,
        start: usize,
        calls: &mut Calls,
        depth: usize,
    ) {
        let token_end = parser.position().byte_index();
        match token {
            Raw::Function(name) if name.eq_ignore_ascii_case("var") => calls.has_variable = true,
            Raw::Function(name) => calls.may_have_own_function |= may_be_own_function(name),
            Raw::ParenthesisBlock | Raw::SquareBracketBlock | Raw::CurlyBracketBlock => {}
            Raw::BadString(_) => {
                self.problem(start, token_end, "this string is never closed", "end it before the line ends");
                return;
            }
            Raw::BadUrl(_) => {
                self.problem(start, token_end, "this `url()` is not valid", "put the address in quotes");
                return;
            }
            _ => return,
        }
        let is_closed = self.read_block(parser, start, Limit::FunctionNesting, depth, |reader, inner| {
            reader.read_arguments(inner, calls, depth + 1);
        });
        if !is_closed {
            self.problem(start, token_end, "this bracket is never closed", "close it; browsers drop all that follows");
        }
    }

    fn read_arguments(&mut self, parser: &mut Parser<'_, '_>, calls: &mut Calls, depth: usize) {
        loop {
            let start = parser.position().byte_index();
            match parser.next_including_whitespace_and_comments() {
                // The commonest tokens are spared the clone.
                Ok(Raw::WhiteSpace(_) | Raw::Comma | Raw::Number { .. } | Raw::Ident(_)) => {}
                Ok(token) => {
                    let token = token.clone();
                    self.read_value_token(parser, &token, start, calls, depth);
                }
                Err(_end_of_block) => return,
            }
        }
    }

    /// Reads the block that was opened at `start`, unless that passes `limit`. Returns whether the block is closed.
    fn read_block(
        &mut self,
        parser: &mut Parser<'_, '_>,
        start: usize,
        limit: Limit,
        depth: usize,
        read_contents: impl FnOnce(&mut Self, &mut Parser<'_, '_>),
    ) -> bool {
        let opening = self.span(start, parser.position().byte_index());
        let contents_end = parser.parse_nested_block(|inner| {
            match limit.check(depth + 1) {
                Ok(()) => read_contents(self, inner),
                Err(limit) => self.refuse(opening, limit),
            }
            Ok::<_, ParseError<'_, ()>>(inner.position())
        });
        // After a refusal, blocks are not read to their end, so nothing can be said about their brackets.
        match contents_end {
            Ok(end) if self.tree.refusal.is_none() => parser.position() != end,
            _ => true,
        }
    }

    fn push_rule(&mut self, item: &Item, start: usize, end: usize, block: Option<Box<[Node]>>) {
        let span = self.span(start, end);
        let rule = if item.opening == Opening::AtKeyword {
            let at_name = Some(self.span(item.start + 1, item.first_token_end));
            Rule { span, at_name, prelude: self.span(item.body_start.unwrap_or(item.end), item.end), block }
        } else {
            Rule { span, at_name: None, prelude: self.span(start, item.end.max(start)), block }
        };
        self.open_nodes.push(Node::Rule(rule));
    }

    /// Ends an item at the `{` at `brace`, and reads its block.
    fn finish_rule(&mut self, parser: &mut Parser<'_, '_>, item: &Item, brace: usize, depth: usize) {
        self.rule_count += 1;
        if let Err(limit) = Limit::RuleCount.check(self.rule_count) {
            self.refuse(self.span(brace, brace + 1), limit);
            // Steps over the block, which is not kept.
            self.read_block(parser, brace, Limit::BlockNesting, depth, |_, _| {});
            return;
        }
        let first_child = self.open_nodes.len();
        let outer_selector_size = self.selector_size;
        let has_selectors = item.opening != Opening::AtKeyword
            || self.text[item.start..item.first_token_end].eq_ignore_ascii_case("@scope");
        if has_selectors && let Err(limit) = self.measure_selectors(&self.text[item.start..item.end]) {
            self.refuse(self.span(item.start, item.end), limit);
        }
        let is_closed = self.read_block(parser, brace, Limit::BlockNesting, depth, |reader, inner| {
            reader.read_items(inner, Level::Block, depth + 1);
        });
        if !is_closed {
            self.problem(brace, brace + 1, "this `{` is never closed", "add the missing `}`");
        }
        self.selector_size = outer_selector_size;
        let block = self.take_block(first_child);
        let start = if item.is_empty() { brace } else { item.start };
        self.push_rule(item, start, parser.position().byte_index(), Some(block));
    }

    /// Ends an item that has no block.
    fn finish_statement(&mut self, item: &Item, level: Level) {
        if item.is_empty() {
            return;
        }
        // `*zoom: 1` and the like are meant to be dropped by all but one old browser.
        let is_hack = item.inner_colon.is_some() && item.first_token_end == item.start + 1;
        match item.opening {
            Opening::AtKeyword => self.push_rule(item, item.start, item.end, None),
            _ if level == Level::Top => self.report_rule_without_block(item),
            Opening::Property => self.finish_declaration(item),
            Opening::Other if is_hack => {}
            _ => self.problem(item.start, item.end, "this is not a declaration", "write `property: value`"),
        }
    }

    fn report_rule_without_block(&mut self, item: &Item) {
        let item_start = self.span(item.start, item.end).start;
        // A problem inside the item, such as an open bracket, is the cause.
        if self.tree.problems.last().is_some_and(|last| last.span.start >= item_start) {
            return;
        }
        if self.text[item.start..].starts_with('<') {
            let help = "name it `.html`, or pipe it in with `--stdin-filename page.html`";
            self.problem(item.start, item.first_token_end, "this is markup, but was read as CSS", help);
        } else {
            self.problem(item.start, item.first_token_end, "this rule has no block", "add `{ }`, or remove it");
        }
    }

    fn finish_declaration(&mut self, item: &Item) {
        self.report_mistakes_in_value(item);
        let value_end = match item.before_bang {
            Some(before_bang) if item.important => before_bang,
            _ => item.end,
        };
        let value_start = item.body_start.unwrap_or(value_end).min(value_end);
        self.open_nodes.push(Node::Declaration(Declaration {
            name: self.span(item.start, item.first_token_end),
            value: self.span(value_start, value_end),
            important: item.important,
            has_variable: item.calls.has_variable,
            may_need_building: item.calls.may_have_own_function,
        }));
    }

    fn report_mistakes_in_value(&mut self, item: &Item) {
        let name = &self.text[item.start..item.first_token_end];
        if let Some(before_bang) = item.before_bang
            && !item.important
            && !name.starts_with("--")
        {
            let after_bang = self.text[before_bang..item.end].trim_start_matches([' ', '!']);
            if closest(after_bang, ["important"]).is_some() {
                let message = "browsers drop a declaration that ends like this";
                self.problem(before_bang, item.end, message, "did you mean `!important`?");
            }
        }
        if let Some(colon) = item.inner_colon {
            // Internet Explorer's `filter: progid:...` is the one standard property whose value may hold a colon.
            let may_hold_colon = name.starts_with('-') || name.to_ascii_lowercase().ends_with("filter");
            if !may_hold_colon {
                let message = "a `:` inside a value makes browsers drop the declaration";
                self.problem(colon, colon + 1, message, "is a `;` missing before it?");
            }
        }
    }
}
