//! A tolerant parser for the tags of every template language. What it returns are slices of the file.

use crate::markup::component::ir::At;
use crate::markup::component::names::is_among;
use crate::source::Limit;

const VOID: &str = "area base br col embed hr img input link meta source track wbr";
const CLOSED_BY_SIBLING: &str = "li p option dt dd tr td th";
const ANGULAR_BLOCKS: &str = "if else for empty switch case default defer placeholder loading error";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Vue,
    Svelte,
    Astro,
    Angular,
    Lit,
}

pub(super) enum Item<'s> {
    Text(&'s str),
    Code(Code<'s>),
    Tag(RawTag<'s>),
    /// One arm of a Svelte or Angular block: its head without the sign, as in `else if a`, and its content.
    Arm(&'s str, Vec<Item<'s>>),
}

pub(super) struct Code<'s> {
    pub text: &'s str,
    /// The markup inside an Astro expression.
    pub markup: Vec<(At, Vec<Item<'s>>)>,
}

pub(super) struct RawTag<'s> {
    pub name: &'s str,
    pub start_tag: At,
    pub attributes: Vec<RawAttribute<'s>>,
    pub children: Vec<Item<'s>>,
}

pub(super) struct RawAttribute<'s> {
    /// Empty for `{name}` and `{...spread}`.
    pub name: &'s str,
    /// The whole value inside its quotes.
    pub value: Option<&'s str>,
    /// The value as texts and code.
    pub parts: Vec<Item<'s>>,
}

impl<'s> RawTag<'s> {
    pub(super) fn attribute(&self, name: &str) -> Option<&RawAttribute<'s>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub(super) fn value(&self, name: &str) -> Option<&'s str> {
        self.attribute(name)?.value
    }
}

pub(super) struct TagParser<'s> {
    /// The file up to the end of the template.
    text: &'s str,
    at: usize,
    syntax: Syntax,
    /// Lit's `${…}`, in order.
    holes: Vec<At>,
    /// The tags around; a block has an empty name.
    open: Vec<&'s str>,
    pub too_deep: Option<At>,
}

impl<'s> TagParser<'s> {
    pub(super) fn new(file: &'s str, range: At, syntax: Syntax, holes: Vec<At>) -> Self {
        let text = file.get(..range.end as usize).unwrap_or_default();
        Self { text, at: range.start as usize, syntax, holes, open: Vec::new(), too_deep: None }
    }

    fn rest(&self) -> &'s str {
        self.text.get(self.at..).unwrap_or_default()
    }

    fn since(&self, start: usize) -> &'s str {
        self.text.get(start..self.at).unwrap_or_default()
    }

    fn step(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn take_while(&mut self, keeps: impl Fn(char) -> bool) -> &'s str {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.find(|letter| !keeps(letter)).unwrap_or(rest.len());
        self.since(start)
    }

    /// The text before `end`; goes on after it.
    fn take_through(&mut self, end: &str) -> &'s str {
        let rest = self.rest();
        let length = rest.find(end).unwrap_or(rest.len());
        self.at += (length + end.len()).min(rest.len());
        &rest[..length]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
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
                let start = self.at;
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
                .is_some_and(|&open| open == tag_name(opening) && is_among(open, CLOSED_BY_SIBLING));
        }
        let ends_block = match self.syntax {
            Syntax::Svelte => rest.starts_with("{:") || (rest.starts_with("{/") && !rest[2..].starts_with(['*', '/'])),
            Syntax::Angular => rest.starts_with('}'),
            Syntax::Vue | Syntax::Astro | Syntax::Lit => false,
        };
        ends_block && self.open.contains(&"")
    }

    /// Does something inside a tag or a block, unless that is too deep.
    fn inside<T: Default>(&mut self, name: &'s str, parse: impl FnOnce(&mut Self) -> T) -> T {
        if Limit::ElementNesting.check(self.open.len()).is_err() {
            self.too_deep.get_or_insert(At::new(self.at, self.at));
            self.at = self.text.len();
            return T::default();
        }
        self.open.push(name);
        let parsed = parse(self);
        self.open.pop();
        parsed
    }

    fn tag(&mut self) -> Item<'s> {
        let start = self.at;
        self.step();
        let name = tag_name(self.rest());
        self.at += name.len();
        let attributes = self.inside(name, Self::attributes);
        let is_closed = self.eat("/>");
        if !is_closed {
            self.eat(">");
        }
        let start_tag = At::new(start, self.at);
        let mut children = Vec::new();
        if !is_closed && is_among(name, "script style") {
            children.push(Item::Text(self.take_through(&format!("</{name}"))));
            self.take_through(">");
        } else if !is_closed && !is_among(name, VOID) {
            children = self.inside(name, Self::items);
            if self.rest().strip_prefix("</").is_some_and(|closing| tag_name(closing).eq_ignore_ascii_case(name)) {
                self.take_through(">");
            }
        }
        Item::Tag(RawTag { name, start_tag, attributes, children })
    }

    fn attributes(&mut self) -> Vec<RawAttribute<'s>> {
        let mut attributes = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            let (start, rest) = (self.at, self.rest());
            if rest.is_empty() || rest.starts_with('>') || rest.starts_with("/>") {
                return attributes;
            }
            if let Some(code) = self.code() {
                attributes.push(RawAttribute { name: &rest[..0], value: None, parts: vec![Item::Code(code)] });
                continue;
            }
            self.step();
            loop {
                self.take_while(|letter| !letter.is_whitespace() && !"=>/".contains(letter));
                if self.rest().starts_with("/>") || !self.eat("/") {
                    break;
                }
            }
            let mut attribute = RawAttribute { name: self.since(start), value: None, parts: Vec::new() };
            self.take_while(char::is_whitespace);
            if self.eat("=") {
                self.take_while(char::is_whitespace);
                self.attribute_value(&mut attribute);
            }
            attributes.push(attribute);
        }
    }

    fn attribute_value(&mut self, attribute: &mut RawAttribute<'s>) {
        let quote = self.rest().chars().next().filter(|&quote| quote == '"' || quote == '\'');
        self.at += usize::from(quote.is_some());
        let start = self.at;
        let has_code = match self.syntax {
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
            let (before, code_start) = (self.since(text_start), self.at);
            let code = if has_code && self.syntax == Syntax::Astro && self.eat("`") {
                self.skip_string('`');
                Some(Code { text: self.since(code_start), markup: Vec::new() })
            } else if has_code {
                self.code()
            } else {
                None
            };
            let Some(code) = code else {
                self.step();
                continue;
            };
            attribute.parts.extend((!before.is_empty()).then_some(Item::Text(before)));
            attribute.parts.push(Item::Code(code));
            text_start = self.at;
        }
        if text_start < self.at || attribute.parts.is_empty() {
            attribute.parts.push(Item::Text(self.since(text_start)));
        }
        attribute.value = Some(self.since(start));
        if quote.is_some() {
            self.step();
        }
    }

    /// The expression that starts here, if one does.
    fn code(&mut self) -> Option<Code<'s>> {
        let text = match self.syntax {
            Syntax::Svelte | Syntax::Astro => return self.eat("{").then(|| self.balanced('{', '}')),
            Syntax::Vue | Syntax::Angular => self.eat("{{").then(|| self.take_through("}}"))?,
            Syntax::Lit => {
                let hole = self.holes[self.holes.binary_search_by_key(&self.at, |hole| hole.start as usize).ok()?];
                self.at = (hole.end as usize).max(self.at + 1);
                hole.of(self.text)
            }
        };
        Some(Code { text, markup: Vec::new() })
    }

    /// The script up to the bracket that closes the one just passed.
    fn balanced(&mut self, opening: char, closing: char) -> Code<'s> {
        let (start, mut depth, mut markup) = (self.at, 0_usize, Vec::new());
        while let Some(letter) = self.rest().chars().next() {
            if letter == closing && depth == 0 {
                break;
            }
            let awaits_value = |before: &str| {
                let before = before.trim_end();
                before.is_empty()
                    || before.ends_with(['(', '[', ',', '?', ':', '&', '|', '>', '='])
                    || before.ends_with("return")
            };
            if self.syntax == Syntax::Astro && self.is_at_tag() && awaits_value(self.since(start)) {
                markup.push(self.adjacent_tags());
            } else if self.eat("/*") {
                self.take_through("*/");
            } else if self.eat("//") {
                self.take_through("\n");
            } else if letter == '/' && awaits_value(self.since(start)) {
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

    fn adjacent_tags(&mut self) -> (At, Vec<Item<'s>>) {
        let (start, mut tags) = (self.at, Vec::new());
        while self.is_at_tag() {
            tags.push(self.tag());
            self.take_while(char::is_whitespace);
            while self.eat("<!--") {
                self.take_through("-->");
                self.take_while(char::is_whitespace);
            }
        }
        (At::new(start, self.at), tags)
    }

    fn skip_string(&mut self, quote: char) {
        while let Some(letter) = self.rest().chars().next() {
            self.step();
            if letter == quote || (letter == '\n' && quote != '`') {
                return;
            } else if letter == '\\' {
                self.step();
            } else if quote == '`' && letter == '$' && self.eat("{") {
                self.inside("${", |this| drop(this.balanced('{', '}')));
            }
        }
    }

    fn svelte_block(&mut self, items: &mut Vec<Item<'s>>) {
        let mut goes_on = self.eat("{#");
        while goes_on {
            let head = self.balanced('{', '}').text;
            items.push(Item::Arm(head, self.inside("", Self::items)));
            goes_on = self.eat("{:");
        }
        if self.eat("{/") {
            self.take_through("}");
        }
    }

    fn angular_block(&mut self) -> Item<'s> {
        self.step();
        let start = self.at;
        let keyword = self.take_while(|letter| letter.is_ascii_alphabetic());
        if keyword == "let" && self.rest().starts_with(' ') {
            let length = self.take_through(";").len() + keyword.len();
            return Item::Arm(At::new(start, start + length).of(self.text), Vec::new());
        }
        if !is_among(keyword, ANGULAR_BLOCKS) {
            return Item::Text(keyword);
        }
        self.take_while(|letter| letter.is_whitespace() || "if".contains(letter));
        if self.eat("(") {
            self.balanced('(', ')');
        }
        let head = self.since(start);
        self.take_while(char::is_whitespace);
        if !self.eat("{") {
            return Item::Text(head);
        }
        let content = self.inside("", Self::items);
        self.eat("}");
        Item::Arm(head, content)
    }
}

fn tag_name(text: &str) -> &str {
    &text[..text.find(|letter: char| letter.is_whitespace() || "/><".contains(letter)).unwrap_or(text.len())]
}
