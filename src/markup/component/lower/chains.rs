//! Long chains, such as `a + b + …` or `else if` after `else if`. They are flat as written, but the parser gives a tree
//! with one level for each link. So they are followed in a loop, and lowered to something shallow.

use oxc_ast::ast::{self as js, Expression as Js};
use oxc_span::GetSpan;

use super::expression::logical_operator;
use super::lowerer::Lowerer;
use crate::markup::component::ir::{Arm, Case, Expr, ExprKind, Operator, Stmt};
use crate::markup::component::range::ByteRange;

/// A chain up to this length is lowered as the tree that it is.
const SHORT: usize = 48;

/// What a chain that grows to the right was before its last link.
fn before_last_link<'e, 'a>(expression: &'e Js<'a>) -> Option<&'e Js<'a>> {
    match expression {
        Js::BinaryExpression(binary) => Some(&binary.left),
        Js::LogicalExpression(logical) => Some(&logical.left),
        Js::CallExpression(call) => Some(&call.callee),
        _ => expression.as_member_expression().map(js::MemberExpression::object),
    }
}

/// The operator of a link, if a chain of it gives the same value however it is bracketed.
fn associative_operator(link: &Js<'_>) -> Option<Operator> {
    match link {
        Js::BinaryExpression(binary) if binary.operator == js::BinaryOperator::Addition => Some(Operator::Add),
        Js::LogicalExpression(logical) => Some(logical_operator(logical.operator)),
        _ => None,
    }
}

/// Joins operands into a tree whose depth is the logarithm of their number.
fn balanced(operator: Operator, mut operands: Vec<Expr>, at: ByteRange) -> Expr {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let right = operands.split_off(operands.len() / 2);
    at.binary(operator, balanced(operator, operands, at), balanced(operator, right, at))
}

fn else_if<'s, 'a>(statement: &&'s js::IfStatement<'a>) -> Option<&'s js::IfStatement<'a>> {
    match &statement.alternate {
        Some(js::Statement::IfStatement(next)) => Some(next),
        _ => None,
    }
}

fn next_conditional<'e, 'a>(
    conditional: &&'e js::ConditionalExpression<'a>,
) -> Option<&'e js::ConditionalExpression<'a>> {
    match &conditional.alternate {
        Js::ConditionalExpression(next) => Some(next),
        _ => None,
    }
}

impl Lowerer<'_> {
    /// `None` unless the expression is a long chain of operators, calls or conditions.
    pub(super) fn long_chain(&mut self, expression: &Js<'_>, at: ByteRange) -> Option<Expr> {
        if let Js::ConditionalExpression(first) = expression {
            return self.long_conditional(first, at);
        }
        let right_to_left = std::iter::successors(Some(expression), |link| before_last_link(link));
        if right_to_left.clone().take(SHORT + 1).count() <= SHORT {
            return None;
        }
        let mut links: Vec<_> = right_to_left.collect();
        links.reverse();
        let Some(operator) = associative_operator(expression) else {
            // Its value is not followed, but the markup and the imports in its operands must be noted.
            return Some(at.with(ExprKind::Operation("chain", self.operands(&links))));
        };
        // What comes before the run of this operator is its first operand.
        let first = links.iter().rposition(|link| associative_operator(link) != Some(operator)).unwrap_or(0);
        Some(balanced(operator, self.operands(&links[first..]), at))
    }

    /// The whole of the first link, and what each later link adds to the one before it.
    fn operands(&mut self, links: &[&Js<'_>]) -> Vec<Expr> {
        let mut operands = vec![self.expression(links[0])];
        for link in &links[1..] {
            match link {
                Js::BinaryExpression(binary) => operands.push(self.expression(&binary.right)),
                Js::LogicalExpression(logical) => operands.push(self.expression(&logical.right)),
                Js::CallExpression(call) => {
                    for argument in call.arguments.iter().filter_map(js::Argument::as_expression) {
                        operands.push(self.expression(argument));
                    }
                }
                _ => {}
            }
        }
        operands
    }

    /// A long run of `a ? b : c ? d : …` as one conditional. `None` for a short one.
    fn long_conditional(&mut self, first: &js::ConditionalExpression<'_>, at: ByteRange) -> Option<Expr> {
        let links = std::iter::successors(Some(first), next_conditional);
        let last = links.clone().skip(SHORT).last()?;
        let mut arms = Vec::new();
        for link in links {
            arms.push(Arm { test: Some(self.expression(&link.test)), result: self.expression(&link.consequent) });
        }
        arms.push(Arm { test: None, result: self.expression(&last.alternate) });
        Some(at.with(ExprKind::Conditional(arms)))
    }

    /// A long run of `else if` as `switch (true)`. `None` for a short one.
    pub(super) fn long_if_chain(&mut self, first: &js::IfStatement<'_>) -> Option<Stmt> {
        let links = std::iter::successors(Some(first), else_if);
        let last = links.clone().skip(SHORT).last()?;
        let mut cases = Vec::new();
        for link in links {
            let test = self.expression(&link.test).negated().negated();
            cases.push(Case { test: Some(test), body: vec![Stmt::Block(self.branch(&link.consequent)), Stmt::Break] });
        }
        if let Some(otherwise) = &last.alternate {
            cases.push(Case { test: None, body: self.branch(otherwise) });
        }
        Some(Stmt::Switch(self.at(first.span()).with(ExprKind::Bool(true)), cases))
    }
}
