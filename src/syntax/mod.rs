//! A tree of rules and declarations with byte spans, on cssparser.
//!
//! Parsing never fails: like a browser it drops what it cannot read, and it notes each such place
//! as a [`Problem`]. Values stay spans until someone asks for their tokens.

mod marks;
mod name;
mod parser;
mod style_blocks;
mod token;

pub(crate) use name::{Name, NameMap, NameSet, is_in_name};
pub(crate) use parser::{Level, parse};
pub(crate) use style_blocks::{StyleBlock, has_template_syntax, style_blocks, tag_attributes};
pub(crate) use token::{Call, Kind, Shipping, Token, span_of, split_commas, tokenize, walk};

use crate::source::{Limit, Span};

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub problems: Vec<Problem>,
    /// The first place that is over a limit. The tree is then incomplete.
    pub refusal: Option<(Span, Limit)>,
    /// The comments that speak to huelint, without their delimiters.
    pub directives: Vec<Span>,
}

#[derive(Debug)]
pub(crate) enum Node {
    Declaration(Declaration),
    Rule(Rule),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub span: Span,
    /// For an at-rule, its name without the `@`.
    pub at_name: Option<Span>,
    pub prelude: Span,
    pub block: Option<Box<[Node]>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub name: Span,
    /// Without `!important` and the space around.
    pub value: Span,
    pub important: bool,
    pub has_variable: bool,
    /// Whether the value calls a function that is, or may be, huelint's own.
    pub may_need_building: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub span: Span,
    pub message: &'static str,
    pub help: &'static str,
}

impl Tree {
    /// Visits every declaration with the rules around it, outermost first.
    pub(crate) fn each_declaration<'a>(&'a self, visit: &mut impl FnMut(&'a Declaration, &[&'a Rule])) {
        fn descend<'a>(
            nodes: &'a [Node],
            around: &mut Vec<&'a Rule>,
            visit: &mut impl FnMut(&'a Declaration, &[&'a Rule]),
        ) {
            for node in nodes {
                match node {
                    Node::Declaration(declaration) => visit(declaration, around),
                    Node::Rule(rule) => {
                        around.push(rule);
                        descend(rule.children(), around, visit);
                        around.pop();
                    }
                }
            }
        }
        descend(&self.nodes, &mut Vec::new(), visit);
    }

    pub(crate) fn top_rules(&self) -> impl Iterator<Item = &Rule> {
        self.nodes.iter().filter_map(|node| if let Node::Rule(rule) = node { Some(rule) } else { None })
    }
}

impl Rule {
    pub(crate) fn children(&self) -> &[Node] {
        self.block.as_deref().unwrap_or_default()
    }

    pub(crate) fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.children().iter().filter_map(|node| if let Node::Declaration(found) = node { Some(found) } else { None })
    }

    pub(crate) fn is_at(&self, text: &str, name: &str) -> bool {
        self.at_name.is_some_and(|span| text[span.range()].eq_ignore_ascii_case(name))
    }
}
