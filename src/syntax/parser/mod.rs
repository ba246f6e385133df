//! Splits a stylesheet into rules and declarations in one pass. Source: CSS Syntax 3, "Parsing".

mod plain;

use cssparser::{ParseError, Parser, ParserInput, Token as Raw, match_ignore_ascii_case};

use super::{Declaration, Node, Problem, Rule, Tree};
use crate::source::{Limit, Span, closest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// A stylesheet, where only rules can stand.
    Top,
    /// The inside of a block or of a `style` attribute.
    Block,
}

pub(crate) fn parse(text: &str, whole: Span, level: Level) -> Tree {
    let mut reader = Reader::new(text, whole);
    while level == Level::Top && !reader.text.is_empty() {
        let length = reader.plain_rule().unwrap_or_else(|| reader.tokens(level));
        (reader.text, reader.whole) = (&reader.text[length..], reader.span(length, reader.text.len()));
    }
    reader.tokens(level);
    Tree { nodes: reader.open_nodes, ..reader.tree }
}

pub(super) fn may_be_own_function(name: &str) -> bool {
    match_ignore_ascii_case! { name,
        "mix" | "blend" | "readable" | "ensure-contrast" | "hsv" | "hsva" | "hsb" | "hsba" | "cmyk" | "device-cmyk"
        | "xyz" | "lab-d65" | "hwb" | "lab" | "color" | "color-mix" => true,
        _ => false,
    }
}

struct Reader<'a> {
    /// What is left to read, and its place.
    text: &'a str,
    whole: Span,
    tree: Tree,
    /// The nodes of all open blocks, so that each block is allocated once, at its final size.
    open_nodes: Vec<Node>,
    /// The length that the enclosing selectors would have with every `&` written out.
    selector_size: usize,
    rules: usize,
}

/// What has been read of a rule or declaration. Offsets count from the start of the parsed text.
#[derive(Default)]
struct Item {
    tokens: usize,
    start: usize,
    /// The end of the first token, and of the latest.
    name_end: usize,
    end: usize,
    head: Head,
    /// Where the value or the prelude starts.
    body_start: Option<usize>,
    /// The end of the value before a `!`.
    before_bang: Option<usize>,
    important: bool,
    calls: Calls,
    /// A colon after the second token, which in a value suggests a lost semicolon.
    inner_colon: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Head {
    #[default]
    Other,
    Word,
    Property,
    AtKeyword,
}

#[derive(Default)]
struct Calls {
    variable: bool,
    own: bool,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, whole: Span) -> Self {
        Self {
            text: &text[whole.range()],
            whole,
            tree: Tree::default(),
            open_nodes: Vec::new(),
            selector_size: 0,
            rules: 0,
        }
    }

    /// Reads one top-level rule or a whole block, token by token. Returns how far it came.
    fn tokens(&mut self, level: Level) -> usize {
        let mut input = ParserInput::new(self.text);
        let mut parser = Parser::new(&mut input);
        self.items(&mut parser, level, 0);
        parser.position().byte_index()
    }

    fn span(&self, start: usize, end: usize) -> Span {
        let base = self.whole.start as usize;
        Span::new(self.whole.file, base + start..base + end)
    }

    fn problem(&mut self, start: usize, end: usize, message: &'static str, help: &'static str) {
        self.tree.problems.push(Problem { span: self.span(start, end), message, help });
    }

    fn items(&mut self, parser: &mut Parser<'_, '_>, level: Level, depth: usize) {
        let mut item = Item::default();
        loop {
            let start = parser.position().byte_index();
            let Ok(token) = parser.next_including_whitespace_and_comments() else {
                return self.finish_statement(&item, level);
            };
            let mut head = Head::Other;
            let mut important = false;
            match token {
                Raw::WhiteSpace(_) => continue,
                Raw::Comment(body) => {
                    self.comment(start, body);
                    continue;
                }
                Raw::CDO | Raw::CDC if level == Level::Top && item.tokens == 0 => continue,
                // PostCSS's `$name: value;` is gone before a browser sees the stylesheet.
                Raw::Semicolon if item.inner_colon.is_some() && self.text[item.start..].starts_with('$') => {
                    item = Item::default();
                    continue;
                }
                Raw::Semicolon if level == Level::Block || item.head == Head::AtKeyword => {
                    self.finish_statement(&std::mem::take(&mut item), level);
                    continue;
                }
                Raw::CurlyBracketBlock if !(level == Level::Block && self.is_custom_property(&item)) => {
                    self.finish_rule(parser, &std::mem::take(&mut item), start, depth);
                    if level == Level::Top {
                        return;
                    }
                    continue;
                }
                Raw::Colon if item.tokens == 1 && item.head == Head::Word => {
                    (item.head, item.tokens, item.end) = (Head::Property, 2, start + 1);
                    continue;
                }
                Raw::Colon => item.inner_colon = item.inner_colon.or(Some(start)),
                Raw::Ident(word) => {
                    head = Head::Word;
                    important = item.before_bang.is_some() && word.eq_ignore_ascii_case("important");
                }
                Raw::AtKeyword(_) => head = Head::AtKeyword,
                Raw::Delim('!') => item.before_bang = Some(item.end),
                Raw::Semicolon => {
                    self.problem(start, start + 1, "a stray `;` makes browsers drop the next rule", "remove it")
                }
                Raw::CloseCurlyBracket => {
                    self.problem(start, start + 1, "this `}` closes nothing", "remove it, or add the `{`")
                }
                other => {
                    let other = other.clone();
                    self.value_token(parser, &other, start, &mut item.calls, 0);
                }
            }
            item.important = important;
            item.end = parser.position().byte_index();
            if item.tokens == 0 {
                (item.head, item.start, item.name_end) = (head, start, item.end);
            } else if item.body_start.is_none() {
                item.body_start = Some(start);
            }
            item.tokens += 1;
        }
    }

    fn is_custom_property(&self, item: &Item) -> bool {
        item.head == Head::Property && self.text[item.start..].starts_with("--")
    }

    fn comment(&mut self, start: usize, body: &str) {
        let end = start + 2 + body.len();
        if body.trim_start_matches(['!', '*']).trim_start().starts_with("huelint-") {
            self.tree.directives.push(self.span(start + 2, end));
        }
        if end == self.text.len() {
            self.problem(start, start + 2, "this comment is never closed", "end it with `*/`");
        }
    }

    /// Notes what a token inside a value or prelude calls for, and reads past its contents.
    fn value_token(
        &mut self,
        parser: &mut Parser<'_, '_>,
        token: &Raw<'_>,
        start: usize,
        calls: &mut Calls,
        depth: usize,
    ) {
        let opened = parser.position().byte_index();
        match token {
            Raw::Function(name) if name.eq_ignore_ascii_case("var") => calls.variable = true,
            Raw::Function(name) => calls.own |= may_be_own_function(name),
            Raw::ParenthesisBlock | Raw::SquareBracketBlock | Raw::CurlyBracketBlock => {}
            Raw::BadString(_) => {
                return self.problem(start, opened, "this string is never closed", "end it before the line ends");
            }
            Raw::BadUrl(_) => {
                return self.problem(start, opened, "this `url()` is not valid", "put the address in quotes");
            }
            _ => return,
        }
        let closed = self.enter(parser, start, Limit::FunctionNesting, depth, |reader, inner| {
            loop {
                let start = inner.position().byte_index();
                match inner.next_including_whitespace_and_comments() {
                    Ok(Raw::WhiteSpace(_) | Raw::Comma | Raw::Number { .. } | Raw::Ident(_)) => {}
                    Ok(token) => {
                        let token = token.clone();
                        reader.value_token(inner, &token, start, calls, depth + 1);
                    }
                    Err(_) => break,
                }
            }
        });
        if !closed {
            self.problem(start, opened, "this bracket is never closed", "close it; browsers drop all that follows");
        }
    }

    /// Reads the block that was just opened, within `limit`. Returns whether it is closed.
    fn enter(
        &mut self,
        parser: &mut Parser<'_, '_>,
        start: usize,
        limit: Limit,
        depth: usize,
        read: impl FnOnce(&mut Self, &mut Parser<'_, '_>),
    ) -> bool {
        let opening = self.span(start, parser.position().byte_index());
        let inner_end = parser.parse_nested_block(|inner| {
            match limit.check(depth + 1) {
                Ok(()) => read(self, inner),
                Err(limit) => self.tree.refusal = self.tree.refusal.or(Some((opening, limit))),
            }
            Ok::<_, ParseError<'_, ()>>(inner.position())
        });
        inner_end.ok() != Some(parser.position()) || self.tree.refusal.is_some()
    }

    fn rule(&self, item: &Item, start: usize, end: usize, block: Option<Box<[Node]>>) -> Node {
        let at_name = (item.head == Head::AtKeyword).then(|| self.span(item.start + 1, item.name_end));
        let prelude = match at_name {
            Some(_) => self.span(item.body_start.unwrap_or(item.end), item.end),
            None => self.span(start, item.end.max(start)),
        };
        Node::Rule(Rule { span: self.span(start, end), at_name, prelude, block })
    }

    fn finish_rule(&mut self, parser: &mut Parser<'_, '_>, item: &Item, brace: usize, depth: usize) {
        self.rules += 1;
        if let Err(limit) = Limit::RuleCount.check(self.rules) {
            self.tree.refusal = self.tree.refusal.or(Some((self.span(brace, brace + 1), limit)));
            // Steps over the block, which is not kept.
            self.enter(parser, brace, Limit::BlockNesting, depth, |_, _| {});
            return;
        }
        let (first_child, outer_size) = (self.open_nodes.len(), self.selector_size);
        let is_scope =
            item.head == Head::AtKeyword && self.text[item.start..item.name_end].eq_ignore_ascii_case("@scope");
        if (item.head != Head::AtKeyword || is_scope)
            && let Err(limit) = self.measure_selectors(&self.text[item.start..item.end])
        {
            self.tree.refusal = self.tree.refusal.or(Some((self.span(item.start, item.end), limit)));
        }
        let read = |reader: &mut Self, inner: &mut Parser<'_, '_>| reader.items(inner, Level::Block, depth + 1);
        if !self.enter(parser, brace, Limit::BlockNesting, depth, read) {
            self.problem(brace, brace + 1, "this `{` is never closed", "add the missing `}`");
        }
        self.selector_size = outer_size;
        let block = self.open_nodes.drain(first_child..).collect();
        let start = if item.tokens == 0 { brace } else { item.start };
        self.open_nodes.push(self.rule(item, start, parser.position().byte_index(), Some(block)));
    }

    /// Bounds what nesting multiplies, and the length of a selector, on which matching recurses.
    fn measure_selectors(&mut self, selectors: &str) -> Result<(), Limit> {
        if selectors.len() > Limit::SelectorLength.max() {
            let compounds =
                |one: &str| one.split([' ', '\t', '\n', '>', '+', '~']).filter(|part| !part.trim().is_empty()).count();
            selectors.split(',').try_for_each(|one| Limit::SelectorLength.check(compounds(one)))?;
        }
        let copies = |one: &str| one.bytes().filter(|&byte| byte == b'&').count().max(1);
        let inherited = if self.selector_size == 0 {
            0
        } else {
            selectors.split(',').map(copies).sum::<usize>().saturating_mul(self.selector_size)
        };
        self.selector_size = inherited.saturating_add(selectors.len());
        Limit::NestingExpansion.check(inherited)
    }

    fn finish_statement(&mut self, item: &Item, level: Level) {
        match item.head {
            _ if item.tokens == 0 => {}
            Head::AtKeyword => self.open_nodes.push(self.rule(item, item.start, item.end, None)),
            _ if level == Level::Top => {
                if self.tree.problems.last().is_none_or(|last| last.span.start < self.span(item.start, item.end).start)
                {
                    let (message, help) = match self.text[item.start..].starts_with('<') {
                        true => (
                            "this is markup, but was read as CSS",
                            "name it `.html`, or pipe it in with `--stdin-filename page.html`",
                        ),
                        false => ("this rule has no block", "add `{ }`, or remove it"),
                    };
                    self.problem(item.start, item.name_end, message, help);
                }
            }
            Head::Property => self.finish_declaration(item),
            // `*zoom: 1` and its kin are meant to be dropped by all but one old browser.
            Head::Other if item.inner_colon.is_some() && item.name_end == item.start + 1 => {}
            _ => self.problem(item.start, item.end, "this is not a declaration", "write `property: value`"),
        }
    }

    fn finish_declaration(&mut self, item: &Item) {
        let end = item.before_bang.filter(|_| item.important).unwrap_or(item.end);
        let start = item.body_start.unwrap_or(end).min(end);
        let name = &self.text[item.start..item.name_end];
        if let Some(bang) = item.before_bang.filter(|_| !item.important && !name.starts_with("--"))
            && closest(self.text[bang..item.end].trim_start_matches([' ', '!']), ["important"]).is_some()
        {
            self.problem(
                bang,
                item.end,
                "browsers drop a declaration that ends like this",
                "did you mean `!important`?",
            );
        }
        // Old filters are the one standard-looking place where a value holds a colon.
        if let Some(colon) =
            item.inner_colon.filter(|_| !name.starts_with('-') && !name.to_ascii_lowercase().ends_with("filter"))
        {
            self.problem(
                colon,
                colon + 1,
                "a `:` inside a value makes browsers drop the declaration",
                "is a `;` missing before it?",
            );
        }
        self.open_nodes.push(Node::Declaration(Declaration {
            name: self.span(item.start, item.name_end),
            value: self.span(start, end),
            important: item.important,
            has_variable: item.calls.variable,
            may_need_building: item.calls.own,
        }));
    }
}
