//! Lowers statements and patterns. A statement that cannot change a result is dropped.

use oxc_ast::ast::{self as js, Statement as Js};
use oxc_span::GetSpan;
use smol_str::SmolStr;

use super::call::makes_styled;
use super::lowerer::Lowerer;
use crate::markup::component::ir::{Case, Expr, ExprKind, Pattern, Property, Stmt, Type};
use crate::markup::component::lowered::UnitKind;

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, statements: &[Js<'_>]) -> Vec<Stmt> {
        let mut lowered = Vec::new();
        for statement in statements {
            self.nested(self.at(statement.span()), |this| this.statement(statement, &mut lowered));
        }
        // Functions are hoisted.
        lowered.sort_by_key(|one| !matches!(one, Stmt::Const(_, Expr { kind: ExprKind::Function(_), .. })));
        lowered
    }

    /// The body of an `if` or a loop. It is empty if it only declares, as nothing outside it can see that.
    pub(super) fn branch(&mut self, statement: &Js<'_>) -> Vec<Stmt> {
        let lowered = match statement {
            Js::BlockStatement(block) => self.statements(&block.body),
            other => self.statements(std::slice::from_ref(other)),
        };
        if lowered.iter().all(Stmt::is_declaration) { Vec::new() } else { lowered }
    }

    fn statement(&mut self, statement: &Js<'_>, out: &mut Vec<Stmt>) {
        let at = self.at(statement.span());
        if let Some(declaration) = statement.as_declaration() {
            self.declaration(declaration, out);
            return;
        }
        match statement {
            Js::ExpressionStatement(effect) => {
                let effect = self.expression(&effect.expression);
                if has_effect(&effect) {
                    out.push(Stmt::Effect(effect));
                }
            }
            Js::ReturnStatement(result) => {
                let value = result.argument.as_ref().map(|value| self.expression(value));
                out.push(Stmt::Return(value.unwrap_or_else(|| at.nothing())));
            }
            Js::ThrowStatement(_) => out.push(Stmt::Return(at.unknown())),
            Js::BreakStatement(_) | Js::ContinueStatement(_) => out.push(Stmt::Break),
            Js::BlockStatement(block) => out.push(Stmt::Block(self.statements(&block.body))),
            Js::IfStatement(statement) => out.extend(self.if_statement(statement)),
            Js::SwitchStatement(switch) => self.switch(switch, out),
            Js::TryStatement(attempt) => out.push(self.try_statement(attempt)),
            Js::ForOfStatement(each) => {
                let items = self.expression(&each.right);
                self.any_loop(Some(&each.left), items, &each.body, out);
            }
            Js::ForInStatement(each) => self.any_loop(Some(&each.left), at.unknown(), &each.body, out),
            Js::ForStatement(each) => self.any_loop(None, at.unknown(), &each.body, out),
            Js::WhileStatement(each) => self.any_loop(None, at.unknown(), &each.body, out),
            Js::DoWhileStatement(each) => self.any_loop(None, at.unknown(), &each.body, out),
            Js::LabeledStatement(labeled) => self.labeled(labeled, out),
            Js::ImportDeclaration(import) => self.import(import),
            _ => self.export(statement, out),
        }
    }

    /// `None` if neither branch can change a result.
    fn if_statement(&mut self, statement: &js::IfStatement<'_>) -> Option<Stmt> {
        if let Some(switch) = self.long_if_chain(statement) {
            return Some(switch);
        }
        let test = self.expression(&statement.test);
        let then = self.branch(&statement.consequent);
        let otherwise = statement.alternate.as_ref().map(|other| self.branch(other)).unwrap_or_default();
        let throws = match &statement.consequent {
            Js::BlockStatement(block) => matches!(block.body.last(), Some(Js::ThrowStatement(_))),
            other => matches!(other, Js::ThrowStatement(_)),
        };
        if throws {
            // A guard is taken to pass, as nothing is shown otherwise.
            Some(Stmt::Block(otherwise))
        } else if then.is_empty() && otherwise.is_empty() {
            None
        } else {
            Some(Stmt::If { test, then, otherwise })
        }
    }

    /// Either the `try` block runs or the `catch` block does, and only a run could tell which.
    fn try_statement(&mut self, attempt: &js::TryStatement<'_>) -> Stmt {
        let tried = self.statements(&attempt.block.body);
        let caught = attempt.handler.as_ref().map(|handler| self.statements(&handler.body.body)).unwrap_or_default();
        if caught.is_empty() {
            Stmt::Block(tried)
        } else {
            Stmt::If { test: self.at(attempt.span).unknown(), then: tried, otherwise: caught }
        }
    }

    fn switch(&mut self, switch: &js::SwitchStatement<'_>, out: &mut Vec<Stmt>) {
        let subject = self.expression(&switch.discriminant);
        let mut cases = Vec::new();
        for case in switch.cases.iter() {
            let test = case.test.as_ref().map(|test| self.expression(test));
            cases.push(Case { test, body: self.statements(&case.consequent) });
        }
        out.push(Stmt::Switch(subject, cases));
    }

    fn any_loop(&mut self, left: Option<&js::ForStatementLeft<'_>>, items: Expr, body: &Js<'_>, out: &mut Vec<Stmt>) {
        let declared = match left {
            Some(js::ForStatementLeft::VariableDeclaration(variables)) => variables.declarations.first(),
            _ => None,
        };
        let item = declared.map_or_else(|| Pattern::Name("".into()), |variable| self.pattern(&variable.id));
        let body = self.branch(body);
        if !body.is_empty() {
            out.push(Stmt::Loop { item, items, body });
        }
    }

    /// Svelte's `$: name = value` declares the name.
    fn labeled(&mut self, labeled: &js::LabeledStatement<'_>, out: &mut Vec<Stmt>) {
        if let ("$", Js::ExpressionStatement(effect)) = (labeled.label.name.as_str(), &labeled.body)
            && let js::Expression::AssignmentExpression(assignment) = &effect.expression
            && let js::AssignmentTarget::AssignmentTargetIdentifier(name) = &assignment.left
        {
            out.push(Stmt::Let(name.name.as_str().into(), self.expression(&assignment.right)));
        } else {
            out.extend(self.branch(&labeled.body));
        }
    }

    pub(super) fn declaration(&mut self, declaration: &js::Declaration<'_>, out: &mut Vec<Stmt>) {
        let units_before = self.file.units.len();
        let (name, value) = match declaration {
            js::Declaration::VariableDeclaration(variables) => {
                out.extend(variables.declarations.iter().map(|variable| self.variable(variable, variables.kind)));
                return;
            }
            js::Declaration::FunctionDeclaration(function) if function.body.is_some() => {
                (function.id.as_ref(), self.function(function))
            }
            js::Declaration::ClassDeclaration(class) => (class.id.as_ref(), self.class(class)),
            js::Declaration::TSEnumDeclaration(listing) => (Some(&listing.id), self.enumeration(listing)),
            other => {
                self.type_declaration(other);
                return;
            }
        };
        out.push(self.constant(name.map_or("default", |name| name.name.as_str()), value, units_before));
    }

    /// Declares a constant. At the top of the file, the units that were added since `units_before` get its name.
    pub(super) fn constant(&mut self, name: &str, value: Expr, units_before: usize) -> Stmt {
        if self.is_at_top() {
            if makes_styled(&value) {
                self.add_unit(value.at.start, UnitKind::Definition(value.at.name(name)));
            }
            for unit in self.file.units.added_since(units_before) {
                unit.name = name.into();
            }
        }
        Stmt::Const(Pattern::Name(name.into()), value)
    }

    fn variable(&mut self, variable: &js::VariableDeclarator<'_>, kind: js::VariableDeclarationKind) -> Stmt {
        let is_constant = matches!(kind, js::VariableDeclarationKind::Const);
        let units_before = self.file.units.len();
        let pattern = self.pattern(&variable.id);
        let written = variable.type_annotation.as_ref().map(|written| &written.type_annotation);
        self.props_type_hint = written.map(|written| self.props_of_component_type(written)).unwrap_or_default();
        let value = variable.init.as_ref().map(|value| self.expression(value));
        self.props_type_hint = Type::Any;
        let declared = self.annotation(variable.type_annotation.as_deref());
        let value = value.unwrap_or_else(|| self.at(variable.span).nothing());
        if let ExprKind::Member(_, key) = &value.untyped().kind
            && let Some(key) = key.as_text()
        {
            self.note_field_variable(key, &pattern);
        }
        match pattern {
            Pattern::Name(name) if is_constant && makes_styled(&value) => self.constant(&name, value, units_before),
            Pattern::Name(name) if is_constant => self.constant(&name, value.typed(declared), units_before),
            Pattern::Name(name) => Stmt::Let(name, value.typed(declared)),
            pattern => Stmt::Const(pattern, value.typed(declared)),
        }
    }

    /// An `enum` is an object, and also a type that lists the object's values.
    fn enumeration(&mut self, listing: &js::TSEnumDeclaration<'_>) -> Expr {
        let at = self.at(listing.span);
        let mut properties = Vec::new();
        for (index, member) in listing.body.members.iter().enumerate() {
            let value = member.initializer.as_ref().map(|value| self.expression(value));
            let value = value.unwrap_or_else(|| at.with(ExprKind::Number(index as f64)));
            properties.push(Property::named(member.id.static_name().as_str(), value));
        }
        let members = Type::Several(properties.iter().map(|property| Type::of_literal(&property.value)).collect());
        self.file.types.insert(listing.id.name.as_str().into(), members);
        at.with(ExprKind::Object(properties))
    }

    /// Also notes the names in the pattern as local to the function in hand.
    pub(super) fn pattern(&mut self, pattern: &js::BindingPattern<'_>) -> Pattern {
        let mut fields: Vec<(SmolStr, Pattern)> = Vec::new();
        let rest = match pattern {
            js::BindingPattern::BindingIdentifier(name) => {
                let name = SmolStr::new(name.name.as_str());
                if let Some(own) = self.locals.last_mut() {
                    own.insert(name.clone());
                }
                return Pattern::Name(name);
            }
            js::BindingPattern::AssignmentPattern(assignment) => {
                return Pattern::Default(Box::new(self.pattern(&assignment.left)), self.expression(&assignment.right));
            }
            js::BindingPattern::ObjectPattern(object) => {
                for property in object.properties.iter() {
                    let key = SmolStr::new(property.key.name().unwrap_or_default());
                    let inner = self.pattern(&property.value);
                    self.note_field_variable(&key, &inner);
                    fields.push((key, inner));
                }
                &object.rest
            }
            js::BindingPattern::ArrayPattern(array) => {
                for (index, element) in array.elements.iter().enumerate() {
                    if let Some(element) = element {
                        fields.push((index.to_string().into(), self.pattern(element)));
                    }
                }
                &array.rest
            }
        };
        Pattern::Fields(fields, rest.as_ref().map(|rest| Box::new(self.pattern(&rest.argument))))
    }
}

/// Whether an expression that stands as a statement can change a value that markup reads.
fn has_effect(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Assign(target, _) => target.last_name() != Some("displayName"),
        ExprKind::Call(callee, _) => matches!(callee.last_name(), Some("assign" | "forEach" | "push" | "unshift")),
        ExprKind::Binary(_, _, right) => has_effect(right),
        ExprKind::Conditional(arms) => arms.iter().any(|arm| has_effect(&arm.result)),
        _ => false,
    }
}
