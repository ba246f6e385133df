//! Lowers types and validators, for the strings that they allow.

use oxc_ast::ast::{self as js, TSType};
use smol_str::SmolStr;

use super::lowerer::Lowerer;
use crate::markup::component::ir::{Expr, ExprKind, Stmt, Type};
use crate::markup::component::lowered::prop_types_key;
use crate::markup::known::idioms::{Generic, generic};

/// A type that nests more deeply allows anything.
const DEEPEST: usize = 24;

impl Type {
    /// The type that allows only this value, if it is a string.
    pub(super) fn of_literal(value: &Expr) -> Self {
        value.as_text().map_or(Self::Any, |text| Self::Literal(text.into(), value.at))
    }
}

impl Lowerer<'_> {
    pub(super) fn lower_type(&self, written: &TSType<'_>) -> Type {
        self.type_at_depth(written, 0)
    }

    /// The type after a colon. Without one, anything is allowed.
    pub(super) fn annotation(&self, written: Option<&js::TSTypeAnnotation<'_>>) -> Type {
        written.map_or(Type::Any, |written| self.lower_type(&written.type_annotation))
    }

    fn type_at_depth(&self, written: &TSType<'_>, depth: usize) -> Type {
        if depth > DEEPEST {
            return Type::Any;
        }
        let inner = |written: &TSType<'_>| self.type_at_depth(written, depth + 1);
        match written {
            TSType::TSLiteralType(literal) => match &literal.literal {
                js::TSLiteral::StringLiteral(text) => Type::of_literal(&self.string(text)),
                _ => Type::Any,
            },
            // They add no string to a union.
            TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_) => Type::Several(Vec::new()),
            TSType::TSUnionType(union) => Type::Several(union.types.iter().map(inner).collect()),
            TSType::TSIntersectionType(parts) => Type::Several(parts.types.iter().map(inner).collect()),
            TSType::TSParenthesizedType(enclosed) => inner(&enclosed.type_annotation),
            TSType::TSArrayType(array) => Type::Array(Box::new(inner(&array.element_type))),
            TSType::TSTypeLiteral(record) => self.record(&record.members, depth),
            TSType::TSTypeReference(reference) => {
                let name = type_name(&reference.type_name);
                match (generic(name), first_argument(reference)) {
                    (Some(Generic::Array), Some(item)) => Type::Array(Box::new(inner(item))),
                    (Some(Generic::Same), Some(argument)) => inner(argument),
                    // `as const`.
                    _ if name == "const" => Type::Any,
                    _ => Type::Named(name.into()),
                }
            }
            _ => Type::Any,
        }
    }

    fn record(&self, members: &[js::TSSignature<'_>], depth: usize) -> Type {
        let mut fields = Vec::new();
        for member in members {
            if let js::TSSignature::TSPropertySignature(property) = member
                && let (Some(name), Some(written)) = (property.key.name(), &property.type_annotation)
            {
                fields.push((SmolStr::new(name), self.type_at_depth(&written.type_annotation, depth + 1)));
            }
        }
        Type::Record(fields)
    }

    /// The `Props` of `FC<Props>`.
    pub(super) fn props_of_component_type(&self, written: &TSType<'_>) -> Type {
        match written {
            TSType::TSTypeReference(reference)
                if generic(type_name(&reference.type_name)) == Some(Generic::Component) =>
            {
                first_argument(reference).map(|props| self.lower_type(props)).unwrap_or_default()
            }
            _ => Type::Any,
        }
    }

    /// Notes an alias or an interface under its name.
    pub(super) fn type_declaration(&mut self, declaration: &js::Declaration<'_>) {
        let (name, meaning) = match declaration {
            js::Declaration::TSTypeAliasDeclaration(alias) => (&alias.id, self.lower_type(&alias.type_annotation)),
            js::Declaration::TSInterfaceDeclaration(interface) => {
                let mut parts = vec![self.record(&interface.body.body, 0)];
                parts.extend(interface.extends.iter().map(|parent| Type::Named(type_name(&parent.type_name).into())));
                (&interface.id, Type::Several(parts))
            }
            _ => return,
        };
        self.file.types.insert(name.name.as_str().into(), meaning);
    }

    /// Notes the strings that a component's `propTypes` allow.
    pub(super) fn note_prop_types(&mut self, owner: &str, table: &Expr) {
        let ExprKind::Object(properties) = &table.kind else { return };
        let fields = properties.iter().filter_map(|one| Some((SmolStr::new(one.name()?), listed_strings(&one.value)?)));
        self.file.types.insert(prop_types_key(owner), Type::Record(fields.collect()));
    }
}

fn type_name<'a>(name: &js::TSTypeName<'a>) -> &'a str {
    match name {
        js::TSTypeName::IdentifierReference(name) => name.name.as_str(),
        js::TSTypeName::QualifiedName(name) => name.right.name.as_str(),
        js::TSTypeName::ThisExpression(_) => "this",
    }
}

fn first_argument<'r, 'a>(reference: &'r js::TSTypeReference<'a>) -> Option<&'r TSType<'a>> {
    reference.type_arguments.as_ref()?.params.first()
}

/// The list in `oneOf([..])`, or in a validator such as `value => [..].includes(value)`.
pub(super) fn listed_strings(check: &Expr) -> Option<Type> {
    match &check.kind {
        ExprKind::Array(items) => Some(Type::Several(items.iter().map(Type::of_literal).collect())),
        ExprKind::Call(callee, arguments) => match callee.last_name()? {
            "oneOf" => listed_strings(arguments.first()?),
            "includes" | "indexOf" => listed_strings(callee),
            _ => None,
        },
        ExprKind::Member(inner, _) | ExprKind::Not(inner) => listed_strings(inner),
        ExprKind::Binary(_, left, right) => listed_strings(left).or_else(|| listed_strings(right)),
        ExprKind::Function(function) => match function.body.as_slice() {
            [Stmt::Return(result)] => listed_strings(result),
            _ => None,
        },
        _ => None,
    }
}
