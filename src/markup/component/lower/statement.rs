//! Statements, patterns, imports and exports. A statement that cannot change a result is dropped.

use oxc_ast::ast::{self as js, Statement as Js};
use oxc_span::GetSpan;
use smol_str::SmolStr;

use super::Lowerer;
use super::idiom::makes_styled;
use crate::markup::component::ir::{At, Expr, Kind, Need, Pattern, Property, Stmt, Type};
use crate::markup::component::names::is_among;

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, statements: &[Js<'_>]) -> Vec<Stmt> {
        let mut lowered = Vec::new();
        for statement in statements {
            self.nested(self.at(statement.span()), |this| this.statement(statement, &mut lowered));
        }
        // Functions are hoisted.
        lowered.sort_by_key(|one| !matches!(one, Stmt::Const(_, Expr { kind: Kind::Function(_), .. })));
        lowered
    }

    pub(super) fn branch(&mut self, statement: &Js<'_>) -> Vec<Stmt> {
        let lowered = match statement {
            Js::BlockStatement(block) => self.statements(&block.body),
            other => self.statements(std::slice::from_ref(other)),
        };
        if lowered.iter().all(|one| matches!(one, Stmt::Const(..) | Stmt::Let(..))) { Vec::new() } else { lowered }
    }

    fn statement(&mut self, statement: &Js<'_>, out: &mut Vec<Stmt>) {
        let at = self.at(statement.span());
        if let Some(declaration) = statement.as_declaration() {
            return self.declaration(declaration, out);
        }
        match statement {
            Js::ExpressionStatement(effect) => {
                let effect = self.expression(&effect.expression);
                out.extend(has_effect(&effect).then_some(Stmt::Effect(effect)));
            }
            Js::ReturnStatement(result) => {
                let value = result.argument.as_ref().map(|value| self.expression(value));
                out.push(Stmt::Return(value.unwrap_or_else(|| at.with(Kind::Nothing))));
            }
            Js::ThrowStatement(_) => out.push(Stmt::Return(at.with(Kind::State))),
            Js::BreakStatement(_) | Js::ContinueStatement(_) => out.push(Stmt::Break),
            Js::BlockStatement(block) => out.push(Stmt::Block(self.statements(&block.body))),
            Js::IfStatement(choice) => self.choice(choice, out),
            Js::SwitchStatement(switch) => self.switch(switch, out),
            Js::TryStatement(attempt) => {
                let tried = self.statements(&attempt.block.body);
                let caught = attempt.handler.as_ref().map(|handler| self.statements(&handler.body.body));
                out.push(match caught.filter(|caught| !caught.is_empty()) {
                    Some(caught) => Stmt::If(at.with(Kind::State), tried, caught),
                    None => Stmt::Block(tried),
                });
            }
            Js::ForOfStatement(each) => {
                let items = self.expression(&each.right);
                self.repeat(Some(&each.left), items, &each.body, out);
            }
            Js::ForInStatement(each) => self.repeat(Some(&each.left), at.with(Kind::State), &each.body, out),
            Js::ForStatement(each) => self.repeat(None, at.with(Kind::State), &each.body, out),
            Js::WhileStatement(each) => self.repeat(None, at.with(Kind::State), &each.body, out),
            Js::DoWhileStatement(each) => self.repeat(None, at.with(Kind::State), &each.body, out),
            Js::LabeledStatement(labeled) => self.labeled(labeled, out),
            Js::ImportDeclaration(import) => self.import(import),
            _ => self.export(statement, out),
        }
    }

    fn choice(&mut self, choice: &js::IfStatement<'_>, out: &mut Vec<Stmt>) {
        if let Some(switch) = self.long_choice(choice) {
            return out.push(switch);
        }
        let test = self.expression(&choice.test);
        let then = self.branch(&choice.consequent);
        let otherwise = choice.alternate.as_ref().map(|other| self.branch(other)).unwrap_or_default();
        let throws = match &choice.consequent {
            Js::BlockStatement(block) => matches!(block.body.last(), Some(Js::ThrowStatement(_))),
            other => matches!(other, Js::ThrowStatement(_)),
        };
        if throws {
            out.push(Stmt::Block(otherwise));
        } else if !then.is_empty() || !otherwise.is_empty() {
            out.push(Stmt::If(test, then, otherwise));
        }
    }

    fn switch(&mut self, switch: &js::SwitchStatement<'_>, out: &mut Vec<Stmt>) {
        let subject = self.expression(&switch.discriminant);
        let mut cases = Vec::new();
        for case in switch.cases.iter() {
            let test = case.test.as_ref().map(|test| self.expression(test));
            cases.push((test, self.statements(&case.consequent)));
        }
        out.push(Stmt::Switch(subject, cases));
    }

    fn repeat(&mut self, left: Option<&js::ForStatementLeft<'_>>, items: Expr, body: &Js<'_>, out: &mut Vec<Stmt>) {
        let declared = match left {
            Some(js::ForStatementLeft::VariableDeclaration(variables)) => variables.declarations.first(),
            _ => None,
        };
        let item = declared.map_or_else(|| Pattern::Name("".into()), |variable| self.pattern(&variable.id));
        let body = self.branch(body);
        if !body.is_empty() {
            out.push(Stmt::Loop(item, items, body));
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

    fn declaration(&mut self, declaration: &js::Declaration<'_>, out: &mut Vec<Stmt>) {
        let first_unit = self.body.units.len();
        let (name, value) = match declaration {
            js::Declaration::VariableDeclaration(variables) => {
                let is_constant = matches!(variables.kind, js::VariableDeclarationKind::Const);
                return out.extend(variables.declarations.iter().map(|one| self.variable(one, is_constant)));
            }
            js::Declaration::FunctionDeclaration(function) if function.body.is_some() => {
                (function.id.as_ref(), self.function(function))
            }
            js::Declaration::ClassDeclaration(class) => (class.id.as_ref(), self.class(class)),
            js::Declaration::TSEnumDeclaration(listing) => (Some(&listing.id), self.enumeration(listing)),
            other => return self.type_declaration(other),
        };
        out.push(self.constant(name.map_or("default", |name| name.name.as_str()), value, first_unit));
    }

    fn constant(&mut self, name: &str, value: Expr, first_unit: usize) -> Stmt {
        if self.is_at_top() {
            if makes_styled(&value) {
                self.define(value.at, value.at.name(name));
            }
            self.body.units[first_unit..].iter_mut().for_each(|unit| unit.name = name.into());
        }
        Stmt::Const(Pattern::Name(name.into()), value)
    }

    fn variable(&mut self, variable: &js::VariableDeclarator<'_>, is_constant: bool) -> Stmt {
        let first_unit = self.body.units.len();
        let pattern = self.pattern(&variable.id);
        let written = variable.type_annotation.as_ref().map(|written| &written.type_annotation);
        self.props_hint = written.map(|written| self.props_of_component_type(written)).unwrap_or_default();
        let value = variable.init.as_ref().map(|value| self.expression(value));
        self.props_hint = Type::Any;
        let shape = written.map(|written| self.shape(written, 0)).unwrap_or_default();
        let value = value.unwrap_or_else(|| self.at(variable.span).with(Kind::Nothing));
        match pattern {
            Pattern::Name(name) if is_constant && makes_styled(&value) => self.constant(&name, value, first_unit),
            Pattern::Name(name) if is_constant => self.constant(&name, value.typed(shape), first_unit),
            Pattern::Name(name) => Stmt::Let(name, value.typed(shape)),
            pattern => Stmt::Const(pattern, value.typed(shape)),
        }
    }

    fn enumeration(&mut self, listing: &js::TSEnumDeclaration<'_>) -> Expr {
        let at = self.at(listing.span);
        let mut properties = Vec::new();
        for (index, member) in listing.body.members.iter().enumerate() {
            let value = member.initializer.as_ref().map(|value| self.expression(value));
            let value = value.unwrap_or_else(|| at.with(Kind::Number(index as f64)));
            properties.push(Property::named(member.id.static_name().as_str(), value));
        }
        let shape = Type::Several(properties.iter().map(|property| Type::of_literal(&property.value)).collect());
        self.body.types.insert(listing.id.name.as_str().into(), shape);
        at.with(Kind::Object(properties))
    }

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
                    fields.push((SmolStr::new(property.key.name().unwrap_or_default()), self.pattern(&property.value)));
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

    fn request_from(&mut self, source: &js::StringLiteral<'_>, kind: js::ImportOrExportKind) -> usize {
        let need = if matches!(kind, js::ImportOrExportKind::Type) { Need::Types } else { Need::Code };
        self.request(source.value.as_str(), self.string(source).at, need)
    }

    fn import(&mut self, import: &js::ImportDeclaration<'_>) {
        let request = self.request_from(&import.source, import.import_kind);
        for specifier in import.specifiers.iter().flat_map(|specifiers| specifiers.iter()) {
            let (local, name) = match specifier {
                js::ImportDeclarationSpecifier::ImportSpecifier(one) => (&one.local, one.imported.name().as_str()),
                js::ImportDeclarationSpecifier::ImportDefaultSpecifier(one) => (&one.local, "default"),
                js::ImportDeclarationSpecifier::ImportNamespaceSpecifier(one) => (&one.local, "*"),
            };
            self.body.imports.insert(local.name.as_str().into(), (request, name.into()));
        }
    }

    fn export(&mut self, statement: &Js<'_>, out: &mut Vec<Stmt>) {
        match statement {
            Js::ExportDeclaration(export) => {
                let first = out.len();
                self.declaration(&export.declaration, out);
                for declared in &mut out[first..] {
                    match declared {
                        Stmt::Let(name, value) if self.exports_are_props => make_prop(name, value),
                        Stmt::Let(name, _) | Stmt::Const(Pattern::Name(name), _) => {
                            self.body.exports.insert(name.clone(), name.clone());
                        }
                        _ => {}
                    }
                }
            }
            Js::ExportNamedDeclaration(export) => {
                for one in export.specifiers.iter() {
                    self.export_local(one.local.name().as_str(), one.exported.name().as_str(), out);
                }
            }
            Js::ExportFromDeclaration(export) => {
                let request = self.request_from(&export.source, export.export_kind);
                for one in export.specifiers.iter() {
                    self.pass_on(request, one.local.name().as_str(), one.exported.name().as_str());
                }
            }
            Js::ExportAllDeclaration(export) => {
                let request = self.request_from(&export.source, export.export_kind);
                match &export.exported {
                    Some(name) => self.pass_on(request, "*", name.name().as_str()),
                    None => self.body.star_exports.push(request),
                }
            }
            Js::ExportDefaultDeclaration(export) => self.export_default(&export.declaration, out),
            _ => {}
        }
    }

    fn export_local(&mut self, local: &str, exported: &str, out: &mut [Stmt]) {
        if !self.exports_are_props {
            self.body.exports.insert(exported.into(), local.into());
            return;
        }
        for declared in out {
            if let Stmt::Let(name, value) = declared
                && name.as_str() == local
            {
                make_prop(exported, value);
            }
        }
    }

    /// Exports an import under a local name that no script can spell.
    fn pass_on(&mut self, request: usize, imported: &str, exported: &str) {
        let local = SmolStr::from(format!(".{exported}"));
        self.body.imports.insert(local.clone(), (request, imported.into()));
        self.body.exports.insert(exported.into(), local);
    }

    fn export_default(&mut self, exported: &js::ExportDefaultDeclarationKind<'_>, out: &mut Vec<Stmt>) {
        let first_unit = self.body.units.len();
        let (name, value) = match (exported, exported.as_expression()) {
            (js::ExportDefaultDeclarationKind::FunctionDeclaration(function), _) => {
                (function.id.as_ref(), self.function(function))
            }
            (js::ExportDefaultDeclarationKind::ClassDeclaration(class), _) => (class.id.as_ref(), self.class(class)),
            (_, Some(value)) => (None, self.expression(value)),
            _ => return,
        };
        let name = name.map_or("default", |name| name.name.as_str());
        self.body.exports.insert("default".into(), name.into());
        out.push(self.constant(name, value, first_unit));
    }
}

/// Turns a variable's first value into the default of a prop.
pub(super) fn make_prop(name: &str, value: &mut Expr) {
    let at: At = value.at;
    let shape = if let Kind::Typed(_, shape) = &value.kind { Type::clone(shape) } else { Type::Any };
    *value = at.with(Kind::Prop(name.into(), Box::new(value.clone()))).typed(shape);
}

fn has_effect(expression: &Expr) -> bool {
    match &expression.kind {
        Kind::Assign(target, _) => target.last_name() != Some("displayName"),
        Kind::Call(callee, _) => callee.last_name().is_some_and(|name| is_among(name, "push unshift forEach assign")),
        Kind::Binary(_, _, right) => has_effect(right),
        Kind::Conditional(arms) => arms.iter().any(|(_, result)| has_effect(result)),
        _ => false,
    }
}
