//! Rules and declarations that own their text, so that they can be moved, copied and printed.

use super::sheet::Mark;
use super::tidy::{Role, tidy};
use crate::source::Span;
use crate::syntax;
use crate::syntax::{Level, Node, Token, Tree, parse, tokenize};

/// One entry of a stylesheet or of a block.
#[derive(Clone, Debug)]
pub(super) enum Item {
    Declaration(Declaration),
    Rule(Rule),
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub name: String,
    /// Without `!important`.
    pub value: String,
    pub important: bool,
    pub mark: Mark,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    /// All that stands before the block: selectors, or an at-keyword and its prelude.
    pub head: String,
    /// `None` for a statement such as `@import`.
    pub block: Option<Vec<Item>>,
    pub mark: Mark,
}

impl Item {
    /// A rule with a block.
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

    pub(super) fn has_block(&self) -> bool {
        self.rule().is_some_and(|rule| rule.block.is_some())
    }

    /// Whether it is an at-rule of this name without a block.
    pub(super) fn is_statement(&self, name: &str) -> bool {
        self.rule().is_some_and(|rule| rule.block.is_none() && rule.is_at(&[name]))
    }
}

impl Declaration {
    pub(super) fn is_custom_property(&self) -> bool {
        self.name.starts_with("--")
    }
}

impl Rule {
    pub(super) fn is_style(&self) -> bool {
        !self.head.starts_with('@')
    }

    /// Whether it is an at-rule with one of these names.
    pub(super) fn is_at(&self, names: &[&str]) -> bool {
        let Some(rest) = self.head.strip_prefix('@') else { return false };
        let ends_name = |character: char| !character.is_alphanumeric() && !"-_\\".contains(character);
        let own_name = &rest[..rest.find(ends_name).unwrap_or(rest.len())];
        names.iter().any(|name| own_name.eq_ignore_ascii_case(name))
    }

    pub(super) fn children(&self) -> &[Item] {
        self.block.as_deref().unwrap_or_default()
    }

    /// A copy with the same block under another head.
    pub(super) fn with_head(&self, head: String) -> Self {
        Self { head, block: self.block.clone(), mark: self.mark }
    }
}

/// The tokens of an item's text from an offset on. Their spans count in that text, and belong to no file.
pub(super) fn tokens_from(text: &str, start: usize) -> Vec<Token> {
    tokenize(text, Span::new(Default::default(), start..text.len()))
}

/// Makes items of a parsed text. It leaves out only what browsers drop.
pub(super) struct ItemReader<'a> {
    pub text: &'a str,
    pub minify: bool,
    /// Gives the mark for an offset into the text.
    pub mark_at: &'a dyn Fn(usize) -> Mark,
}

/// What can stand where an item does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// At the top level, and in `@media` and its like there.
    OnlyRules,
    RulesAndDeclarations,
}

impl ItemReader<'_> {
    /// Parses the text, and reads it. Empty if it is over a limit.
    pub(super) fn parse_and_read(&self) -> Vec<Item> {
        let tree = parse(self.text, Span::new(Default::default(), 0..self.text.len()), Level::Top);
        if tree.refusal.is_some() { Vec::new() } else { self.top_rules(&tree) }
    }

    /// Without `@charset`, as the result has an encoding of its own.
    pub(super) fn top_rules(&self, tree: &Tree) -> Vec<Item> {
        let rules = tree.top_rules().filter(|rule| !rule.is_at(self.text, "charset"));
        rules.filter_map(|rule| self.rule(rule, Context::OnlyRules)).map(Item::Rule).collect()
    }

    fn rule(&self, rule: &syntax::Rule, context: Context) -> Option<Rule> {
        const GROUPS: [&str; 5] = ["media", "supports", "container", "layer", "keyframes"];

        let start = rule.span.start as usize;
        let role = if rule.at_name.is_some() { Role::Prelude } else { Role::Selector };
        let head = tidy(self.text.get(start..rule.prelude.end as usize)?, role, self.minify)?;
        let is_group = GROUPS.iter().any(|name| rule.is_at(self.text, name));
        let inner_context = if is_group { context } else { Context::RulesAndDeclarations };
        let block = rule.block.as_deref().map(|nodes| self.block(nodes, rule.prelude, inner_context));
        Some(Rule { head, block, mark: (self.mark_at)(start) })
    }

    /// The items of the block that follows `prelude`.
    fn block(&self, nodes: &[Node], prelude: Span, context: Context) -> Vec<Item> {
        let mut items = Vec::with_capacity(nodes.len());
        // The prelude or the block that the next rule must directly follow. After a `;`, there is none.
        let mut previous = Some(prelude);
        for node in nodes {
            match node {
                Node::Declaration(declaration) => {
                    items.extend(self.declaration(declaration).map(Item::Declaration));
                    previous = None;
                }
                Node::Rule(rule) => {
                    // Where only rules can stand, a stray `;` or word becomes part of the next rule, and spoils it.
                    let is_spoiled = context == Context::OnlyRules
                        && previous.is_some_and(|previous| self.has_stray_tokens_between(previous, rule.span));
                    if !is_spoiled {
                        items.extend(self.rule(rule, context).map(Item::Rule));
                    }
                    previous = if rule.block.is_some() { Some(rule.span) } else { None };
                }
            }
        }
        items
    }

    fn has_stray_tokens_between(&self, previous: Span, next: Span) -> bool {
        let is_opening_brace =
            |token: &Token| token.call().is_some_and(|call| call.name == "{" && call.arguments.is_empty());
        let gap = Span { start: previous.end, end: next.start, ..previous };
        !tokenize(self.text, gap).iter().all(is_opening_brace)
    }

    fn declaration(&self, declaration: &syntax::Declaration) -> Option<Declaration> {
        let name = &self.text[declaration.name.range()];
        let role = if name.starts_with("--") { Role::Verbatim } else { Role::Value };
        Some(Declaration {
            name: name.to_owned(),
            value: tidy(&self.text[declaration.value.range()], role, self.minify)?,
            important: declaration.important,
            mark: (self.mark_at)(declaration.name.start as usize),
        })
    }
}
