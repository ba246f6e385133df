//! Rules and declarations that own their text, so that they can be moved, copied and printed.

use super::tidy::{Role, tidy};
use crate::source::Span;
use crate::syntax::{self, Level, Node, parse, tokenize};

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
        if tree.refusal.is_some() { Vec::new() } else { self.items(&tree.nodes, false) }
    }

    fn items(&self, nodes: &[Node], in_group: bool) -> Vec<Item> {
        let (mut items, mut last_block) = (Vec::with_capacity(nodes.len()), None::<Span>);
        for node in nodes {
            match node {
                Node::Declaration(declaration) => {
                    items.extend(self.declaration(declaration).map(Item::Declaration));
                    last_block = None;
                }
                Node::Rule(rule) => {
                    // Where only rules can stand, a stray `;` becomes part of the next one, and spoils it.
                    let gap = last_block.map(|last| Span { start: last.end, end: rule.span.start, ..last });
                    if !in_group || gap.is_none_or(|gap| tokenize(self.text, gap).is_empty()) {
                        items.extend(self.rule(rule, in_group).map(Item::Rule));
                    }
                    last_block = rule.block.is_some().then_some(rule.span);
                }
            }
        }
        items
    }

    /// `in_group` tells that the rule stands where no declaration can.
    pub(super) fn rule(&self, rule: &syntax::Rule, in_group: bool) -> Option<Rule> {
        let (start, role) = (rule.span.start as usize, rule.at_name.map_or(Role::Selector, |_| Role::Prelude));
        let head = tidy(self.text.get(start..rule.prelude.end as usize)?, role, self.minify)?;
        let is_group = ["media", "supports", "container", "layer"].iter().any(|name| rule.is_at(self.text, name));
        let block = rule.block.as_deref().map(|nodes| self.items(nodes, in_group && is_group));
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
