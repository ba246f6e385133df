//! Puts the tags of any dialect together into a tree.

use std::ops::Range;

use smol_str::SmolStr;

use crate::markup::ReadFailure;
use crate::markup::template::tree::{Argument, Arm, Definition, Exit, Expr, INCLUDE, Kind, Node, Tree};
use crate::source::Limit;

/// A block whose end has not come yet.
struct Open {
    /// What its end is known by.
    tag: SmolStr,
    node: Node,
    condition: Expr,
    body: Vec<Node>,
    /// What the cases of a switch are compared with.
    subject: Option<Expr>,
}

pub(super) struct Builder<'a> {
    text: &'a str,
    pub tree: Tree,
    open: Vec<Open>,
    /// The tag that is being read.
    pub at: Range<usize>,
    pub is_too_deep: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, tree: Tree::default(), open: Vec::new(), at: 0..0, is_too_deep: false }
    }

    fn body(&mut self) -> &mut Vec<Node> {
        match self.open.last_mut() {
            Some(open) => &mut open.body,
            None => &mut self.tree.body,
        }
    }

    pub(super) fn complain(&mut self, at: Range<usize>, message: String) {
        self.tree.problem.get_or_insert((at, ReadFailure::Syntax(message)));
    }

    pub(super) fn text(&mut self, at: Range<usize>) {
        if !at.is_empty() {
            self.body().push(Node { kind: Kind::Text, at, arms: Vec::new() });
        }
    }

    fn node(&mut self, kind: Kind) -> Node {
        match &kind {
            Kind::Print(value) | Kind::Run(value) | Kind::Set(_, value) | Kind::Wrap(value) => {
                value.add_included(&mut self.tree.included);
            }
            Kind::Extends(name) => self.tree.extended.extend(name.file_names()),
            _ => {}
        }
        Node { kind, at: self.at.clone(), arms: Vec::new() }
    }

    pub(super) fn add(&mut self, kind: Kind) {
        let node = self.node(kind);
        self.body().push(node);
    }

    pub(super) fn print(&mut self, value: Expr) {
        self.add(Kind::Print(value));
    }

    /// Makes a variable unknown, after something that may have changed it.
    pub(super) fn forget(&mut self, name: &str) {
        self.add(Kind::Set(name.into(), Expr::call("#changed", [Expr::Name(name.into())])));
    }

    pub(super) fn open_if(&mut self, tag: &str, kind: Kind, condition: Expr) {
        if let Err(limit) = Limit::BlockNesting.check(self.open.len() + 1) {
            self.is_too_deep = true;
            self.tree.problem = Some((self.at.clone(), ReadFailure::OverLimit(limit)));
            return;
        }
        let node = self.node(kind);
        self.open.push(Open { tag: tag.into(), node, condition, body: Vec::new(), subject: None });
    }

    pub(super) fn open(&mut self, tag: &str, kind: Kind) {
        self.open_if(tag, kind, Expr::Bool(true));
    }

    pub(super) fn open_switch(&mut self, tag: &str, subject: Expr) {
        self.open_if(tag, Kind::If, Expr::Bool(false));
        if let Some(open) = self.open.last_mut() {
            open.subject = Some(subject);
        }
    }

    /// The tag of the innermost open block.
    pub(super) fn innermost(&self) -> &str {
        self.open.last().map_or("", |open| open.tag.as_str())
    }

    /// Starts the next branch of the innermost block.
    pub(super) fn arm(&mut self, condition: Expr) {
        if let Some(open) = self.open.last_mut() {
            let condition = std::mem::replace(&mut open.condition, condition);
            open.node.arms.push(Arm { condition, body: std::mem::take(&mut open.body).into() });
        }
    }

    /// Starts a case of a switch. With `falls_through`, a case without content shares it.
    pub(super) fn case(&mut self, mut values: Vec<Argument>, falls_through: bool) {
        let text = self.text;
        let Some(open) = self.open.last_mut() else { return };
        if falls_through
            && open.body.iter().all(|node| is_blank(node, text))
            && let Expr::Call(_, operands) = &mut open.condition
            && let Some(Argument { value: Expr::List(earlier), .. }) = operands.last_mut()
        {
            return earlier.append(&mut values);
        }
        let condition = match open.subject.clone() {
            Some(Expr::Null | Expr::Bool(true)) | None => Expr::Call("or".into(), values),
            Some(subject) => Expr::call("in", [subject, Expr::List(values)]),
        };
        self.arm(condition);
    }

    /// `break` or `continue`.
    pub(super) fn leave_turn(&mut self, is_break: bool) {
        let target = self
            .open
            .iter()
            .rfind(|open| matches!(open.node.kind, Kind::Loop(..)) || is_break && open.subject.is_some());
        let leaves_loop = target.is_some_and(|open| open.subject.is_none());
        self.add(if leaves_loop { Kind::Leave(Exit::Turn) } else { Kind::Run(Expr::Null) });
    }

    /// Goes on with the `if` that has just been closed, for an `else` after its brace.
    pub(super) fn reopen(&mut self, tag: &str, condition: Expr) {
        let text = self.text;
        let body = self.body();
        while body.last().is_some_and(|node| is_blank(node, text)) {
            body.pop();
        }
        match body.pop_if(|node| matches!(node.kind, Kind::If)) {
            Some(node) => self.open.push(Open { tag: tag.into(), node, condition, body: Vec::new(), subject: None }),
            None => self.open_if(tag, Kind::If, condition),
        }
    }

    pub(super) fn close_innermost(&mut self) {
        self.arm(Expr::Null);
        let Some(Open { node, .. }) = self.open.pop() else { return };
        // The blocks in an `embed` replace those of the embedded file, not those of this file's layout.
        let is_embedded = self
            .open
            .last()
            .is_some_and(|outer| matches!(&outer.node.kind, Kind::Wrap(Expr::Call(how, _)) if how == INCLUDE));
        let defined = match &node.kind {
            Kind::Block(name) if !is_embedded => Some((name.clone(), Vec::new(), true)),
            Kind::Define(name, parameters) => Some((name.clone(), parameters.clone(), false)),
            _ => None,
        };
        if let (Some((name, parameters, is_block)), Some(arm)) = (defined, node.arms.first()) {
            self.tree.definitions.push(Definition { name, parameters, body: arm.body.clone(), is_block });
        }
        self.body().push(node);
    }

    /// Closes the innermost block with this tag, if there is one, and gives the name of a section.
    pub(super) fn close(&mut self, tag: &str) -> Option<SmolStr> {
        let depth = self.open.iter().rposition(|open| open.tag == tag)?;
        self.abandon_to(depth + 1);
        self.close_innermost();
        match &self.body().last()?.kind {
            Kind::Section { name, .. } => Some(name.clone()),
            _ => None,
        }
    }

    fn abandon_to(&mut self, depth: usize) {
        while self.open.len() > depth {
            if let Some(at) = self.open.last().map(|open| open.node.at.clone()) {
                self.complain(at, "this block of the template is never closed".to_owned());
            }
            self.close_innermost();
        }
    }

    pub(super) fn finish(mut self) -> Tree {
        self.abandon_to(0);
        self.tree
    }
}

fn is_blank(node: &Node, text: &str) -> bool {
    matches!(node.kind, Kind::Text) && text[node.at.clone()].trim().is_empty()
}
