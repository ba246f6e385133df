//! Rules and declarations that own their text, so that they can be moved, copied and printed.

use super::tidy::{Role, tidy};
use crate::source::Span;
use crate::syntax;
use crate::syntax::{Level, Node, Token, parse, tokenize};

/// Where an item was written: the number of its file, and an offset into that.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub file: usize,
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Declaration(Declaration),
    Rule(Rule),
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub name: String,
    pub value: String,
    pub important: bool,
    pub mark: Mark,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    /// All that stands before the block: selectors, or an at-keyword and its prelude.
    pub head: String,
    pub block: Option<Vec<Item>>,
    pub mark: Mark,
}

impl Item {
    pub(super) fn block(head: String, items: Vec<Self>, mark: Mark) -> Self {
        Self::Rule(Rule { head, block: Some(items), mark })
    }

    pub(super) fn mark(&self) -> Mark {
        match self {
            Self::Declaration(declaration) => declaration.mark,
            Self::Rule(rule) => rule.mark,
        }
    }

    pub(super) fn rule(&self) -> Option<&Rule> {
        if let Self::Rule(rule) = self { Some(rule) } else { None }
    }

    pub(super) fn declaration(&self) -> Option<&Declaration> {
        if let Self::Declaration(declaration) = self { Some(declaration) } else { None }
    }

    /// Whether it is an at-rule of this name without a block.
    pub(super) fn is_statement(&self, name: &str) -> bool {
        self.rule().is_some_and(|rule| rule.block.is_none() && rule.is_at(&[name]))
    }
}

impl Rule {
    pub(super) fn is_style(&self) -> bool {
        !self.head.starts_with('@')
    }

    pub(super) fn is_at(&self, names: &[&str]) -> bool {
        let ends_name = |letter: char| !letter.is_alphanumeric() && !"-_\\".contains(letter);
        let own = self.head.strip_prefix('@').and_then(|rest| rest.split(ends_name).next());
        own.is_some_and(|own| names.iter().any(|name| own.eq_ignore_ascii_case(name)))
    }

    pub(super) fn children(&self) -> &[Item] {
        self.block.as_deref().unwrap_or_default()
    }
}

/// Makes items of a parsed text. It leaves out only what browsers drop.
pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub minify: bool,
    /// Gives the mark for an offset into the text.
    pub mark: &'a dyn Fn(usize) -> Mark,
}

impl Reader<'_> {
    pub(super) fn all(&self) -> Vec<Item> {
        let tree = parse(self.text, Span::new(Default::default(), 0..self.text.len()), Level::Top);
        if tree.refusal.is_some() { Vec::new() } else { self.items(&tree.nodes, None) }
    }

    /// `list_start` is the prelude of the block, if only rules can stand in it.
    fn items(&self, nodes: &[Node], list_start: Option<Span>) -> Vec<Item> {
        let (mut items, mut before) = (Vec::with_capacity(nodes.len()), list_start);
        for node in nodes {
            match node {
                Node::Declaration(declaration) => {
                    items.extend(self.declaration(declaration).map(Item::Declaration));
                    before = None;
                }
                Node::Rule(rule) => {
                    // There, a stray `;` or word becomes part of the next rule, and spoils it.
                    let gap = before.map(|before| Span { start: before.end, end: rule.span.start, ..before });
                    let is_brace =
                        |token: &Token| token.call().is_some_and(|call| call.name == "{" && call.arguments.is_empty());
                    if gap.is_none_or(|gap| tokenize(self.text, gap).iter().all(is_brace)) {
                        items.extend(self.rule(rule, list_start.is_some()).map(Item::Rule));
                    }
                    before = (list_start.is_some() && rule.block.is_some()).then_some(rule.span);
                }
            }
        }
        items
    }

    /// `in_group` tells that the rule stands where no declaration can.
    pub(super) fn rule(&self, rule: &syntax::Rule, in_group: bool) -> Option<Rule> {
        let (start, role) = (rule.span.start as usize, rule.at_name.map_or(Role::Selector, |_| Role::Prelude));
        let head = tidy(self.text.get(start..rule.prelude.end as usize)?, role, self.minify)?;
        let is_group =
            ["media", "supports", "container", "layer", "keyframes"].iter().any(|name| rule.is_at(self.text, name));
        let block =
            rule.block.as_deref().map(|nodes| self.items(nodes, (in_group && is_group).then_some(rule.prelude)));
        Some(Rule { head, block, mark: (self.mark)(start) })
    }

    fn declaration(&self, declaration: &syntax::Declaration) -> Option<Declaration> {
        let name = &self.text[declaration.name.range()];
        let role = if name.starts_with("--") { Role::Verbatim } else { Role::Value };
        Some(Declaration {
            name: name.to_owned(),
            value: tidy(&self.text[declaration.value.range()], role, self.minify)?,
            important: declaration.important,
            mark: (self.mark)(declaration.name.start as usize),
        })
    }
}
