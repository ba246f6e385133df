//! Long chains, such as `a + b + …` or `else if` after `else if`. They are flat as written, but the parser gives a tree
//! with one level for each link. So they are followed in a loop, and lowered to something shallow.

use oxc_ast::ast::{self as js, Expression as Js};
use oxc_span::GetSpan;

use super::Lowerer;
use crate::markup::component::ir::{At, Expr, Kind, Operator, Stmt};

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
        Js::LogicalExpression(logical) => Some(super::expression::logical_operator(logical.operator)),
        _ => None,
    }
}

fn balanced(operator: Operator, mut operands: Vec<Expr>, at: At) -> Expr {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let right = operands.split_off(operands.len() / 2);
    at.binary(operator, balanced(operator, operands, at), balanced(operator, right, at))
}

fn else_if<'s, 'a>(choice: &&'s js::IfStatement<'a>) -> Option<&'s js::IfStatement<'a>> {
    match &choice.alternate {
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
    pub(super) fn long_chain(&mut self, expression: &Js<'_>, at: At) -> Option<Expr> {
        if let Js::ConditionalExpression(first) = expression {
            return self.long_conditional(first, at);
        }
        let spine = std::iter::successors(Some(expression), |link| before_last_link(link));
        spine.clone().nth(SHORT)?;
        let mut links: Vec<_> = spine.collect();
        links.reverse();
        let operator = associative_operator(expression);
        // What comes before the run of this operator is its first operand.
        let start = links.iter().rposition(|link| operator.is_some() && associative_operator(link) != operator);
        let start = start.unwrap_or(0);
        let mut operands = vec![self.expression(links[start])];
        for link in &links[start + 1..] {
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
        Some(match operator {
            Some(operator) => balanced(operator, operands, at),
            None => at.with(Kind::Derived("chain", operands)),
        })
    }

    fn long_conditional(&mut self, first: &js::ConditionalExpression<'_>, at: At) -> Option<Expr> {
        let links = std::iter::successors(Some(first), next_conditional);
        let last = links.clone().skip(SHORT).last()?;
        let mut arms = Vec::new();
        for link in links {
            arms.push((Some(self.expression(&link.test)), self.expression(&link.consequent)));
        }
        arms.push((None, self.expression(&last.alternate)));
        Some(at.with(Kind::Conditional(arms)))
    }

    /// A long run of `else if` as `switch (true)`. `None` for a short one.
    pub(super) fn long_choice(&mut self, first: &js::IfStatement<'_>) -> Option<Stmt> {
        let links = std::iter::successors(Some(first), else_if);
        let last = links.clone().skip(SHORT).last()?;
        let mut cases = Vec::new();
        for link in links {
            let test = self.expression(&link.test).negated().negated();
            cases.push((Some(test), vec![Stmt::Block(self.branch(&link.consequent)), Stmt::Break]));
        }
        if let Some(otherwise) = &last.alternate {
            cases.push((None, self.branch(otherwise)));
        }
        Some(Stmt::Switch(self.at(first.span()).with(Kind::Bool(true)), cases))
    }
}
