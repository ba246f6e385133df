//! Lowers imports and exports. They are noted in the file's tables, and only a declaration leaves a statement.

use oxc_ast::ast::{self as js, Statement as Js};
use smol_str::SmolStr;

use super::lowerer::Lowerer;
use crate::markup::component::ir::{Expr, ExprKind, Pattern, RequestId, Stmt, Type};
use crate::markup::component::lowered::{Import, RequestKind};

impl Lowerer<'_> {
    fn request_from(&mut self, source: &js::StringLiteral<'_>, kind: js::ImportOrExportKind) -> RequestId {
        let kind = if matches!(kind, js::ImportOrExportKind::Type) { RequestKind::Types } else { RequestKind::Code };
        self.request(source.value.as_str(), self.string(source).at, kind)
    }

    pub(super) fn import(&mut self, import: &js::ImportDeclaration<'_>) {
        let request = self.request_from(&import.source, import.import_kind);
        for specifier in import.specifiers.iter().flat_map(|specifiers| specifiers.iter()) {
            let (local, name) = match specifier {
                js::ImportDeclarationSpecifier::ImportSpecifier(one) => (&one.local, one.imported.name().as_str()),
                js::ImportDeclarationSpecifier::ImportDefaultSpecifier(one) => (&one.local, "default"),
                js::ImportDeclarationSpecifier::ImportNamespaceSpecifier(one) => (&one.local, "*"),
            };
            self.file.imports.insert(local.name.as_str().into(), Import { request, name: name.into() });
        }
    }

    /// Does nothing for a statement that is no export.
    pub(super) fn export(&mut self, statement: &Js<'_>, out: &mut Vec<Stmt>) {
        match statement {
            Js::ExportDeclaration(export) => {
                let first = out.len();
                self.declaration(&export.declaration, out);
                for declared in &mut out[first..] {
                    match declared {
                        Stmt::Let(name, value) if self.exports_are_props => make_prop(name, value),
                        Stmt::Let(name, _) | Stmt::Const(Pattern::Name(name), _) => {
                            self.file.exports.insert(name.clone(), name.clone());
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
                    None => self.file.star_exports.push(request),
                }
            }
            Js::ExportDefaultDeclaration(export) => self.export_default(&export.declaration, out),
            _ => {}
        }
    }

    /// `export { local as exported }`. In Svelte, that makes a prop of a variable among the `earlier` statements.
    fn export_local(&mut self, local: &str, exported: &str, earlier: &mut [Stmt]) {
        if !self.exports_are_props {
            self.file.exports.insert(exported.into(), local.into());
            return;
        }
        for declared in earlier {
            if let Stmt::Let(name, value) = declared
                && name.as_str() == local
            {
                make_prop(exported, value);
            }
        }
    }

    /// Exports an import under a local name that no script can spell.
    fn pass_on(&mut self, request: RequestId, imported: &str, exported: &str) {
        let local = SmolStr::from(format!(".{exported}"));
        self.file.imports.insert(local.clone(), Import { request, name: imported.into() });
        self.file.exports.insert(exported.into(), local);
    }

    fn export_default(&mut self, exported: &js::ExportDefaultDeclarationKind<'_>, out: &mut Vec<Stmt>) {
        let units_before = self.file.units.len();
        let (name, value) = match (exported, exported.as_expression()) {
            (js::ExportDefaultDeclarationKind::FunctionDeclaration(function), _) => {
                (function.id.as_ref(), self.function(function))
            }
            (js::ExportDefaultDeclarationKind::ClassDeclaration(class), _) => (class.id.as_ref(), self.class(class)),
            (_, Some(value)) => (None, self.expression(value)),
            _ => return,
        };
        let name = name.map_or("default", |name| name.name.as_str());
        self.file.exports.insert("default".into(), name.into());
        out.push(self.constant(name, value, units_before));
    }
}

/// Turns a variable's first value into the default of a prop.
pub(super) fn make_prop(name: &str, value: &mut Expr) {
    let at = value.at;
    let declared = if let ExprKind::Typed(_, declared) = &value.kind { Type::clone(declared) } else { Type::Any };
    *value = at.with(ExprKind::Prop(name.into(), Box::new(value.clone()))).typed(declared);
}
