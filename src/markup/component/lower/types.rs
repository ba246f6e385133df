//! Types and validators, for the strings that they allow.

use oxc_ast::ast::{self as js, TSType};
use smol_str::SmolStr;

use super::Lowerer;
use crate::markup::component::ir::{Expr, Kind, Stmt, Type};
use crate::markup::component::names::is_among;

/// A type that nests more deeply allows anything.
const DEEPEST: usize = 24;
const COMPONENT_TYPES: &str = "FC FunctionComponent VFC Component ParentComponent NextPage";
/// They keep the members of their first argument, or some of them.
const TRANSPARENT_TYPES: &str = "PropType Readonly Partial Required NonNullable PropsWithChildren Omit Pick";

impl Type {
    pub(super) fn of_literal(value: &Expr) -> Self {
        value.as_text().map_or(Self::Any, |text| Self::Literal(text.into(), value.at))
    }
}

impl Lowerer<'_> {
    pub(super) fn shape(&self, written: &TSType<'_>, depth: usize) -> Type {
        if depth > DEEPEST {
            return Type::Any;
        }
        let inner = |written: &TSType<'_>| self.shape(written, depth + 1);
        match written {
            TSType::TSLiteralType(literal) => match &literal.literal {
                js::TSLiteral::StringLiteral(text) => Type::of_literal(&self.string(text)),
                _ => Type::Any,
            },
            TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_) => Type::Several(Vec::new()),
            TSType::TSUnionType(union) => Type::Several(union.types.iter().map(inner).collect()),
            TSType::TSIntersectionType(parts) => Type::Several(parts.types.iter().map(inner).collect()),
            TSType::TSParenthesizedType(enclosed) => inner(&enclosed.type_annotation),
            TSType::TSArrayType(array) => Type::Array(Box::new(inner(&array.element_type))),
            TSType::TSTypeLiteral(record) => self.record(&record.members, depth),
            TSType::TSTypeReference(reference) => match (type_name(&reference.type_name), first_argument(reference)) {
                ("Array" | "ReadonlyArray", Some(item)) => Type::Array(Box::new(inner(item))),
                (name, Some(argument)) if is_among(name, TRANSPARENT_TYPES) => inner(argument),
                ("const", _) => Type::Any,
                (name, _) => Type::Named(name.into()),
            },
            _ => Type::Any,
        }
    }

    fn record(&self, members: &[js::TSSignature<'_>], depth: usize) -> Type {
        let mut fields = Vec::new();
        for member in members {
            if let js::TSSignature::TSPropertySignature(property) = member
                && let (Some(name), Some(written)) = (property.key.name(), &property.type_annotation)
            {
                fields.push((SmolStr::new(name), self.shape(&written.type_annotation, depth + 1)));
            }
        }
        Type::Record(fields)
    }

    /// The `Props` of `FC<Props>`.
    pub(super) fn props_of_component_type(&self, written: &TSType<'_>) -> Type {
        match written {
            TSType::TSTypeReference(reference) if is_among(type_name(&reference.type_name), COMPONENT_TYPES) => {
                first_argument(reference).map(|props| self.shape(props, 0)).unwrap_or_default()
            }
            _ => Type::Any,
        }
    }

    pub(super) fn type_declaration(&mut self, declaration: &js::Declaration<'_>) {
        let (name, shape) = match declaration {
            js::Declaration::TSTypeAliasDeclaration(alias) => (&alias.id, self.shape(&alias.type_annotation, 0)),
            js::Declaration::TSInterfaceDeclaration(interface) => {
                let mut parts = vec![self.record(&interface.body.body, 0)];
                parts.extend(interface.extends.iter().map(|parent| Type::Named(type_name(&parent.type_name).into())));
                (&interface.id, Type::Several(parts))
            }
            _ => return,
        };
        self.body.types.insert(name.name.as_str().into(), shape);
    }

    /// Records `Owner.propTypes` as the type of that name.
    pub(super) fn prop_types(&mut self, owner: &str, table: &Expr) {
        let Kind::Object(properties) = &table.kind else { return };
        let fields = properties.iter().filter_map(|one| Some((SmolStr::new(one.name()?), listed_strings(&one.value)?)));
        self.body.types.insert(format!("{owner}.propTypes").into(), Type::Record(fields.collect()));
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
        Kind::Array(items) => Some(Type::Several(items.iter().map(Type::of_literal).collect())),
        Kind::Call(callee, arguments) => match callee.last_name()? {
            "oneOf" => listed_strings(arguments.first()?),
            "includes" | "indexOf" => listed_strings(callee),
            _ => None,
        },
        Kind::Member(inner, _) | Kind::Not(inner) => listed_strings(inner),
        Kind::Binary(_, left, right) => listed_strings(left).or_else(|| listed_strings(right)),
        Kind::Function(function) => match function.body.as_slice() {
            [Stmt::Return(result)] => listed_strings(result),
            _ => None,
        },
        _ => None,
    }
}
