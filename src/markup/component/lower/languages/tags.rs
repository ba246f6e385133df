//! A tolerant parser for the tags of every template language. It accepts any text: a stray end tag is skipped, and an
//! element that is not closed ends with its parent.

use super::parsed::{Code, Item, ParsedAttribute, ParsedTag};
use crate::markup::component::range::ByteRange;
use crate::markup::known::html::{CLOSED_BY_SIBLING, VOID_TAGS};
use crate::source::Limit;

/// The words that start a block after an `@`. Source: angular.dev, "Control flow" and "Deferred loading".
const ANGULAR_BLOCKS: [&str; 11] =
    ["case", "default", "defer", "else", "empty", "error", "for", "if", "loading", "placeholder", "switch"];
/// What stands for a block among the names of the open tags.
const BLOCK: &str = "";

/// The language of a template, which decides how expressions and blocks are marked in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Vue,
    Svelte,
    Astro,
    Angular,
    Lit,
}

/// Parses one template.
pub(super) struct TagParser<'s> {
    /// The file up to the end of the template.
    text: &'s str,
    /// The offset of the next byte to read.
    offset: usize,
    syntax: Syntax,
    /// The ranges of Lit's `${…}`, in order.
    interpolations: Vec<ByteRange>,
    /// The names of the tags and blocks around, outermost first.
    open: Vec<&'s str>,
    /// Where the nesting passed the limit. Parsing stops there.
    pub too_deep: Option<ByteRange>,
}

impl<'s> TagParser<'s> {
    pub(super) fn new(file: &'s str, range: ByteRange, syntax: Syntax, interpolations: Vec<ByteRange>) -> Self {
        let text = file.get(..range.end as usize).unwrap_or_default();
        Self { text, offset: range.start as usize, syntax, interpolations, open: Vec::new(), too_deep: None }
    }

    fn rest(&self) -> &'s str {
        self.text.get(self.offset..).unwrap_or_default()
    }

    /// The text from an offset up to the current one.
    fn since(&self, start: usize) -> &'s str {
        self.text.get(start..self.offset).unwrap_or_default()
    }

    /// Goes past one character.
    fn step(&mut self) {
        self.offset += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn take_while(&mut self, keeps: impl Fn(char) -> bool) -> &'s str {
        let start = self.offset;
        let rest = self.rest();
        self.offset += rest.find(|letter| !keeps(letter)).unwrap_or(rest.len());
        self.since(start)
    }

    /// Goes past the next `end`, and returns the text before it.
    fn take_through(&mut self, end: &str) -> &'s str {
        let rest = self.rest();
        let length = rest.find(end).unwrap_or(rest.len());
        self.offset += (length + end.len()).min(rest.len());
        &rest[..length]
    }

    /// Goes past `prefix` if it comes next, and tells whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        if is_there {
            self.offset += prefix.len();
        }
        is_there
    }

    /// Everything up to the end of the tag or block around.
    pub(super) fn items(&mut self) -> Vec<Item<'s>> {
        let mut items = Vec::new();
        while !self.rest().is_empty() && !self.is_at_end_of_parent() {
            if self.eat("<!--") {
                self.take_through("-->");
            } else if self.eat("</") || self.eat("<!") {
                self.take_through(">");
            } else if self.is_at_tag() {
                items.push(self.tag());
            } else if self.syntax == Syntax::Svelte && self.rest().starts_with("{#") {
                self.svelte_block(&mut items);
            } else if self.syntax == Syntax::Angular && self.rest().starts_with('@') {
                items.push(self.angular_block());
            } else if let Some(code) = self.code() {
                items.push(Item::Code(code));
            } else {
                let start = self.offset;
                self.step();
                self.take_while(|letter| !"<{}$@".contains(letter));
                items.push(Item::Text(self.since(start)));
            }
        }
        items
    }

    fn is_at_tag(&self) -> bool {
        let starts_name =
            |letter: char| letter.is_ascii_alphabetic() || (letter == '>' && self.syntax == Syntax::Astro);
        self.rest().strip_prefix('<').is_some_and(|rest| rest.starts_with(starts_name))
    }

    fn is_at_end_of_parent(&self) -> bool {
        let rest = self.rest();
        if let Some(closing) = rest.strip_prefix("</") {
            return self.open.iter().any(|open| open.eq_ignore_ascii_case(tag_name(closing)));
        }
        if let Some(opening) = rest.strip_prefix('<') {
            return self
                .open
                .last()
                .is_some_and(|&open| open == tag_name(opening) && CLOSED_BY_SIBLING.contains(&open));
        }
        let ends_block = match self.syntax {
            Syntax::Svelte => rest.starts_with("{:") || (rest.starts_with("{/") && !rest[2..].starts_with(['*', '/'])),
            Syntax::Angular => rest.starts_with('}'),
            Syntax::Vue | Syntax::Astro | Syntax::Lit => false,
        };
        ends_block && self.open.contains(&BLOCK)
    }

    /// Does something inside a tag or a block, unless that is too deep.
    fn inside<T: Default>(&mut self, name: &'s str, parse: impl FnOnce(&mut Self) -> T) -> T {
        if Limit::ElementNesting.check(self.open.len()).is_err() {
            self.too_deep.get_or_insert(ByteRange::new(self.offset, self.offset));
            self.offset = self.text.len();
            return T::default();
        }
        self.open.push(name);
        let parsed = parse(self);
        self.open.pop();
        parsed
    }

    fn tag(&mut self) -> Item<'s> {
        let start = self.offset;
        self.step();
        let name = tag_name(self.rest());
        self.offset += name.len();
        let attributes = self.inside(name, Self::attributes);
        let is_self_closing = self.eat("/>");
        if !is_self_closing {
            self.eat(">");
        }
        let start_tag = ByteRange::new(start, self.offset);
        let mut children = Vec::new();
        if !is_self_closing && matches!(name, "script" | "style") {
            children.push(Item::Text(self.take_through(&format!("</{name}"))));
            self.take_through(">");
        } else if !is_self_closing && !VOID_TAGS.contains(&name) {
            children = self.inside(name, Self::items);
            if self.rest().strip_prefix("</").is_some_and(|closing| tag_name(closing).eq_ignore_ascii_case(name)) {
                self.take_through(">");
            }
        }
        Item::Tag(ParsedTag { name, start_tag, attributes, children })
    }

    fn attributes(&mut self) -> Vec<ParsedAttribute<'s>> {
        let mut attributes = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            let rest = self.rest();
            if rest.is_empty() || rest.starts_with('>') || rest.starts_with("/>") {
                return attributes;
            }
            if let Some(code) = self.code() {
                attributes.push(ParsedAttribute { name: &rest[..0], value: None, parts: vec![Item::Code(code)] });
                continue;
            }
            let mut attribute = ParsedAttribute { name: self.attribute_name(), value: None, parts: Vec::new() };
            self.take_while(char::is_whitespace);
            if self.eat("=") {
                self.take_while(char::is_whitespace);
                self.attribute_value(&mut attribute);
            }
            attributes.push(attribute);
        }
    }

    /// A name may have a slash in it, as `class:w-1/2` has.
    fn attribute_name(&mut self) -> &'s str {
        let start = self.offset;
        self.step();
        loop {
            self.take_while(|letter| !letter.is_whitespace() && !"=>/".contains(letter));
            if self.rest().starts_with("/>") || !self.eat("/") {
                return self.since(start);
            }
        }
    }

    fn attribute_value(&mut self, attribute: &mut ParsedAttribute<'s>) {
        let quote = self.rest().chars().next().filter(|&quote| quote == '"' || quote == '\'');
        if quote.is_some() {
            self.step();
        }
        let start = self.offset;
        // The value of a directive in Vue or Angular is one expression, and has no marked ones in it.
        let may_have_code = match self.syntax {
            Syntax::Vue => false,
            Syntax::Astro => quote.is_none(),
            Syntax::Angular => !attribute.name.starts_with(['[', '(', '*']),
            Syntax::Svelte | Syntax::Lit => true,
        };
        let is_over = |rest: &str| match quote {
            Some(quote) => rest.starts_with(quote),
            None => rest.starts_with(|letter: char| letter.is_whitespace() || letter == '>') || rest.starts_with("/>"),
        };
        let mut text_start = start;
        while !self.rest().is_empty() && !is_over(self.rest()) {
            let text_before = self.since(text_start);
            if may_have_code && let Some(code) = self.code_in_attribute() {
                if !text_before.is_empty() {
                    attribute.parts.push(Item::Text(text_before));
                }
                attribute.parts.push(Item::Code(code));
                text_start = self.offset;
            } else {
                self.step();
            }
        }
        if text_start < self.offset || attribute.parts.is_empty() {
            attribute.parts.push(Item::Text(self.since(text_start)));
        }
        attribute.value = Some(self.since(start));
        if quote.is_some() {
            self.step();
        }
    }

    /// In Astro, a template literal is a value too, without braces around it.
    fn code_in_attribute(&mut self) -> Option<Code<'s>> {
        let start = self.offset;
        if self.syntax == Syntax::Astro && self.eat("`") {
            self.skip_string('`');
            return Some(Code { text: self.since(start), markup: Vec::new() });
        }
        self.code()
    }

    /// The expression that starts here, if one does.
    fn code(&mut self) -> Option<Code<'s>> {
        match self.syntax {
            Syntax::Svelte | Syntax::Astro if self.rest().starts_with('{') => {
                self.step();
                Some(self.balanced('{', '}'))
            }
            Syntax::Vue | Syntax::Angular if self.rest().starts_with("{{") => {
                self.eat("{{");
                Some(Code { text: self.take_through("}}"), markup: Vec::new() })
            }
            Syntax::Lit => {
                let Ok(index) = self.interpolations.binary_search_by_key(&self.offset, |range| range.start as usize)
                else {
                    return None;
                };
                let range = self.interpolations[index];
                self.offset = (range.end as usize).max(self.offset + 1);
                Some(Code { text: range.of(self.text), markup: Vec::new() })
            }
            _ => None,
        }
    }

    /// The script up to the bracket that closes the one just passed.
    fn balanced(&mut self, opening: char, closing: char) -> Code<'s> {
        let start = self.offset;
        let mut depth = 0_usize;
        let mut markup = Vec::new();
        while let Some(letter) = self.rest().chars().next() {
            if letter == closing && depth == 0 {
                break;
            }
            if self.syntax == Syntax::Astro && self.is_at_tag() && awaits_value(self.since(start)) {
                markup.push(self.adjacent_tags());
            } else if self.eat("/*") {
                self.take_through("*/");
            } else if self.eat("//") {
                self.take_through("\n");
            } else if letter == '/' && awaits_value(self.since(start)) {
                // A regular expression.
                self.step();
                self.skip_string('/');
            } else {
                self.step();
                match letter {
                    '"' | '\'' | '`' => self.skip_string(letter),
                    _ if letter == opening => depth += 1,
                    _ if letter == closing => depth -= 1,
                    _ => {}
                }
            }
        }
        let text = self.since(start);
        self.step();
        Code { text, markup }
    }

    /// Astro allows several tags in a row in an expression, with no fragment around them.
    fn adjacent_tags(&mut self) -> (ByteRange, Vec<Item<'s>>) {
        let start = self.offset;
        let mut tags = Vec::new();
        while self.is_at_tag() {
            tags.push(self.tag());
            self.take_while(char::is_whitespace);
            while self.eat("<!--") {
                self.take_through("-->");
                self.take_while(char::is_whitespace);
            }
        }
        (ByteRange::new(start, self.offset), tags)
    }

    /// Goes past the end of a string whose opening quote was just passed.
    fn skip_string(&mut self, quote: char) {
        while let Some(letter) = self.rest().chars().next() {
            self.step();
            if letter == quote || (letter == '\n' && quote != '`') {
                return;
            } else if letter == '\\' {
                self.step();
            } else if quote == '`' && letter == '$' && self.eat("{") {
                self.inside("${", |this| this.balanced('{', '}').text);
            }
        }
    }

    /// Appends each arm of a block such as `{#if a}…{:else}…{/if}`.
    fn svelte_block(&mut self, items: &mut Vec<Item<'s>>) {
        let mut goes_on = self.eat("{#");
        while goes_on {
            let head = self.balanced('{', '}').text;
            items.push(Item::Block(head, self.inside(BLOCK, Self::items)));
            goes_on = self.eat("{:");
        }
        if self.eat("{/") {
            self.take_through("}");
        }
    }

    /// `@if (a) {…}` and its like, or `@let a = b;`. After any other `@`, there is only text.
    fn angular_block(&mut self) -> Item<'s> {
        self.step();
        let start = self.offset;
        let keyword = self.take_while(|letter| letter.is_ascii_alphabetic());
        if keyword == "let" && self.rest().starts_with(' ') {
            let length = self.take_through(";").len() + keyword.len();
            return Item::Block(ByteRange::new(start, start + length).of(self.text), Vec::new());
        }
        if !ANGULAR_BLOCKS.contains(&keyword) {
            return Item::Text(keyword);
        }
        // This goes past the `if` of `else if`.
        self.take_while(|letter| letter.is_whitespace() || "if".contains(letter));
        if self.eat("(") {
            self.balanced('(', ')');
        }
        let head = self.since(start);
        self.take_while(char::is_whitespace);
        if !self.eat("{") {
            return Item::Text(head);
        }
        let content = self.inside(BLOCK, Self::items);
        self.eat("}");
        Item::Block(head, content)
    }
}

/// The name at the start of a text.
fn tag_name(text: &str) -> &str {
    &text[..text.find(|letter: char| letter.is_whitespace() || "/><".contains(letter)).unwrap_or(text.len())]
}

/// Whether a value must follow some code. If so, `<` starts a tag and `/` a regular expression.
fn awaits_value(code: &str) -> bool {
    let code = code.trim_end();
    code.is_empty() || code.ends_with(['(', '[', ',', '?', ':', '&', '|', '>', '=']) || code.ends_with("return")
}
