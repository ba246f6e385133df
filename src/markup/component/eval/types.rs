//! Follows type annotations, across files, as far as they tell which strings a symbol can be.

use smol_str::SmolStr;

use super::evaluator::Evaluator;
use super::value::{PackageId, Provenance, Symbol, TypeRef, Value};
use crate::markup::component::app::AppFileId;
use crate::markup::component::ir::Type;
use crate::markup::known::functions::{self, Does};

/// How many parts of a type are looked at, as types may be recursive.
const MOST_TYPE_PARTS: usize = 256;
/// Through how many files the name of a type is followed.
const MOST_HOPS: usize = 8;

impl<'a> Evaluator<'a> {
    /// Gives a symbol or an object a type, unless it has one. Any other value is known well enough without.
    pub(super) fn with_type(&mut self, value: Value<'a>, declared: TypeRef<'a>) -> Value<'a> {
        match self.force_keeping_ref(value) {
            // Vue's `type: String as PropType<T>`. The symbol only carries `T` to the prop.
            Value::Package(package) if self.is_string_constructor(package) => {
                Value::Unknown(Symbol { declared_type: Some(declared), ..Symbol::new("String") })
            }
            Value::Unknown(mut symbol) => {
                symbol.declared_type.get_or_insert(declared);
                Value::Unknown(symbol)
            }
            Value::Object(object) => {
                self.objects[object].declared_type.get_or_insert(declared);
                Value::Object(object)
            }
            other => other,
        }
    }

    fn is_string_constructor(&self, package: PackageId) -> bool {
        let export = &self.packages[package];
        export.provenance == Provenance::Global
            && functions::function(export.provenance.origin(), &export.path) == Some(Does::ToString)
    }

    /// The alternatives of a type, with names resolved. A name that cannot be resolved is left in.
    pub(super) fn type_parts(&self, whole: TypeRef<'a>) -> Vec<TypeRef<'a>> {
        let mut pending = vec![whole];
        let mut parts = Vec::new();
        for _ in 0..MOST_TYPE_PARTS {
            let Some(part) = pending.pop() else { break };
            match part.written {
                Type::Several(inner) => {
                    pending.extend(inner.iter().rev().map(|written| TypeRef { written, file: part.file }));
                }
                Type::Named(name) => match self.named_type(name, part.file) {
                    Some(meaning) => pending.push(meaning),
                    None => parts.push(part),
                },
                _ => parts.push(part),
            }
        }
        parts.extend(pending);
        parts
    }

    /// What the name of a type means in a file, which may import it or pass it on.
    fn named_type(&self, mut name: &'a str, mut file: AppFileId) -> Option<TypeRef<'a>> {
        for _ in 0..MOST_HOPS {
            let lowered = self.lowered(file);
            if let Some(written) = lowered.types.get(name) {
                return Some(TypeRef { written, file });
            }
            let local_name = lowered.exports.get(name).map_or(name, SmolStr::as_str);
            if let Some(import) = lowered.imports.get(local_name) {
                file = self.app.files.target(file, import.request).file()?;
                name = &import.name;
            } else {
                file = self.app.files.star_export(file, name)?;
            }
        }
        None
    }

    /// The names of the members that a type lists.
    pub(super) fn member_names(&self, owner: TypeRef<'a>) -> Vec<&'a str> {
        let mut names = Vec::new();
        for part in self.type_parts(owner) {
            if let Type::Record(members) = part.written {
                names.extend(members.iter().map(|(name, _)| name.as_str()));
            }
        }
        names
    }

    /// The type of a member, if exactly one alternative of the owner's type has that member.
    pub(super) fn member_type(&self, owner: Option<TypeRef<'a>>, key: &str) -> Option<TypeRef<'a>> {
        let mut candidates = self.type_parts(owner?).into_iter().filter_map(|part| {
            let written = match part.written {
                Type::Record(members) => &members.iter().find(|(name, _)| name == key)?.1,
                Type::Array(item) if key.parse::<usize>().is_ok() => item,
                _ => return None,
            };
            Some(TypeRef { written, file: part.file })
        });
        match (candidates.next(), candidates.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
}
