//! The result of parsing: rules and declarations as spans of the text.

use crate::source::{Limit, Span};

/// A parsed stylesheet, style block or `style` attribute.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub problems: Vec<Problem>,
    /// The first place that is over a limit. If there is one, the tree is incomplete.
    pub refusal: Option<(Span, Limit)>,
    /// The comments that start with `huelint-`, without their delimiters.
    pub directives: Vec<Span>,
}

/// One entry of a stylesheet or of a block.
#[derive(Debug)]
pub(crate) enum Node {
    Declaration(Declaration),
    Rule(Rule),
}

/// A style rule or an at-rule.
#[derive(Debug)]
pub(crate) struct Rule {
    /// The whole rule, with its block.
    pub span: Span,
    /// For an at-rule, its name without the `@`.
    pub at_name: Option<Span>,
    /// The selectors, or what follows the name of an at-rule.
    pub prelude: Span,
    /// `None` for a statement such as `@import`.
    pub block: Option<Box<[Node]>>,
}

/// A `name: value` pair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub name: Span,
    /// Without `!important` and the space around.
    pub value: Span,
    pub important: bool,
    /// Whether the value has a `var()`.
    pub has_variable: bool,
    /// Whether the value calls a function that is, or may be, huelint's own.
    pub may_need_building: bool,
}

/// A syntax error, which makes browsers drop a part of the stylesheet.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub span: Span,
    pub message: &'static str,
    pub help: &'static str,
}

impl Tree {
    /// Visits every declaration with the rules around it, outermost first.
    pub(crate) fn each_declaration<'a>(&'a self, visit: &mut impl FnMut(&'a Declaration, &[&'a Rule])) {
        visit_declarations(&self.nodes, &mut Vec::new(), visit);
    }

    /// The rules that are not nested in another.
    pub(crate) fn top_rules(&self) -> impl Iterator<Item = &Rule> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Rule(rule) => Some(rule),
            Node::Declaration(_) => None,
        })
    }
}

fn visit_declarations<'a>(
    nodes: &'a [Node],
    around: &mut Vec<&'a Rule>,
    visit: &mut impl FnMut(&'a Declaration, &[&'a Rule]),
) {
    for node in nodes {
        match node {
            Node::Declaration(declaration) => visit(declaration, around),
            Node::Rule(rule) => {
                around.push(rule);
                visit_declarations(rule.children(), around, visit);
                around.pop();
            }
        }
    }
}

impl Rule {
    pub(crate) fn children(&self) -> &[Node] {
        self.block.as_deref().unwrap_or_default()
    }

    /// The declarations of the block, without those of nested rules.
    pub(crate) fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.children().iter().filter_map(|node| match node {
            Node::Declaration(declaration) => Some(declaration),
            Node::Rule(_) => None,
        })
    }

    /// Whether this is the at-rule `@name`. `text` is what was parsed.
    pub(crate) fn is_at(&self, text: &str, name: &str) -> bool {
        self.at_name.is_some_and(|span| text[span.range()].eq_ignore_ascii_case(name))
    }
}
