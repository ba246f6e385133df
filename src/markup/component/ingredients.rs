//! What the value of a piece of lowered code can be made of.
//!
//! That is less than what it mentions. A condition only picks one of some values, and an event handler is not called
//! while a page is rendered.
//!
//! ```jsx
//! <Row onClick={() => open(Help)}>{user.isNew ? <Tip /> : props.note}</Row>    // Row, Tip and props.note
//! ```

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::ir::{Expr, ExprKind, Function, PROPS, Pattern, RequestId, Stmt};
use super::names::{camel_case, is_capitalized, pascal_case};
use super::visit::{Visitor, walk_expression, walk_function, walk_pattern, walk_statement};

/// A variable, or a part of one such as `this.props.title`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Access {
    pub variable: SmolStr,
    pub keys: SmallVec<[SmolStr; 2]>,
}

/// The ingredients of some code. The variables that it declares itself are among them.
#[derive(Default)]
pub(super) struct Ingredients {
    pub accesses: Vec<Access>,
    /// What it loads with `import()` or `require()`.
    pub requests: Vec<RequestId>,
}

impl Access {
    /// `None` if the expression is more than a variable and the names of members.
    pub(super) fn of(expr: &Expr) -> Option<Self> {
        match &expr.untyped().kind {
            ExprKind::Name(name) => Some(Self::of_variable(name)),
            ExprKind::Member(owner, key) => Some(Self::of(owner)?.with_key(key.as_text()?)),
            _ => None,
        }
    }

    fn of_variable(name: &str) -> Self {
        Self { variable: name.into(), keys: SmallVec::new() }
    }

    fn with_key(mut self, key: &str) -> Self {
        self.keys.push(key.into());
        self
    }
}

impl Ingredients {
    /// Each access once.
    pub(super) fn finish(mut self) -> Self {
        self.accesses.sort_unstable();
        self.accesses.dedup();
        self
    }
}

impl Visitor for Ingredients {
    fn expression(&mut self, expr: &Expr) {
        if let Some(access) = Access::of(expr) {
            self.accesses.push(access);
            return;
        }
        match &expr.kind {
            ExprKind::Import(request) => self.requests.push(*request),
            ExprKind::VueComponent(tag) => {
                self.accesses.extend([pascal_case(tag), camel_case(tag)].map(|name| Access::of_variable(&name)));
            }
            ExprKind::Prop(..) | ExprKind::Slot { .. } => self.accesses.push(Access::of_variable(PROPS)),
            _ => {}
        }
        walk_expression(self, expr);
    }

    fn statement(&mut self, statement: &Stmt) {
        // `const { title } = this.props` takes nothing else of the props.
        if let Stmt::Const(pattern @ Pattern::Fields(fields, None), owner) = statement
            && let Some(owner) = Access::of(owner)
        {
            self.accesses.extend(fields.iter().map(|(key, _)| owner.clone().with_key(key)));
            walk_pattern(self, pattern);
            return;
        }
        walk_statement(self, statement);
    }

    fn function(&mut self, function: &Function) {
        if function.body.iter().any(has_result_or_effect) {
            walk_function(self, function);
        }
    }

    fn test(&mut self, _test: &Expr) {}

    fn field(&mut self, name: Option<&str>, value: &Expr) {
        if !name.is_some_and(is_event_handler) {
            self.expression(value);
        }
    }
}

/// Whether a prop or a member is named like `onClick`. Fluent UI names its render props like `onRenderItem`.
pub(super) fn is_event_handler(name: &str) -> bool {
    name.strip_prefix("on").is_some_and(|event| is_capitalized(event) && !event.starts_with("Render"))
}

fn has_result_or_effect(statement: &Stmt) -> bool {
    match statement {
        Stmt::Return(result) => !matches!(result.kind, ExprKind::Nothing),
        Stmt::Effect(_) => true,
        Stmt::Const(..) | Stmt::Let(..) | Stmt::Break => false,
        Stmt::If { then, otherwise, .. } => then.iter().chain(otherwise).any(has_result_or_effect),
        Stmt::Switch(_, cases) => cases.iter().flat_map(|case| &case.body).any(has_result_or_effect),
        Stmt::Block(body) | Stmt::Loop { body, .. } => body.iter().any(has_result_or_effect),
    }
}
