//! A whole file in the intermediate representation, with what lowering has noted about it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ir::{Expr, ExprKind, Function, Pattern, RequestId, Stmt, Type};
use super::names::is_capitalized;
use super::range::ByteRange;
use super::table::{Table, id_types};
use crate::markup::ReadFailure;

/// The `start` of the unit that a whole Vue, Svelte or Astro file is.
pub(crate) const WHOLE_FILE: u32 = u32::MAX;

id_types! {
    /// One of the units of a lowered file.
    pub(crate) struct UnitId;
}

/// One script, single-file component or HTML template.
#[derive(Default)]
pub(crate) struct LoweredFile {
    /// Why the file could not be read, and where. All other fields are then empty.
    pub error: Option<(ByteRange, ReadFailure)>,
    /// The files and packages that it refers to, in order.
    pub requests: Table<RequestId, Request>,
    /// By local name.
    pub imports: FxHashMap<SmolStr, Import>,
    /// The local name of each export.
    pub exports: FxHashMap<SmolStr, SmolStr>,
    /// The modules that it passes on with `export *`.
    pub star_exports: Vec<RequestId>,
    /// Its named types. The `propTypes` of a component are among them, under [`prop_types_key`].
    pub types: FxHashMap<SmolStr, Type>,
    /// What runs once, when the file is first needed.
    pub statements: Vec<Stmt>,
    /// What runs for each instance of a single-file component, before its template.
    pub setup: Vec<Stmt>,
    /// The markup of a single-file component or an HTML file.
    pub template: Option<Expr>,
    /// A declaration of the name of each `<style module>` block.
    pub style_modules: Vec<Stmt>,
    pub props: DeclaredProps,
    pub units: Table<UnitId, MarkupUnit>,
    /// The names that are used as tags or are extended by `styled()`. Angular's bare attributes are here in brackets.
    pub tags: FxHashSet<SmolStr>,
    pub custom_elements: Vec<CustomElement>,
    /// The variables and fields that change after they are set up.
    pub reassigned: FxHashSet<SmolStr>,
    /// What the file would put into a page if it were the page's entry.
    pub mounts: Vec<Expr>,
    /// The ids of the elements that it looks up. An entry mounts its app in one of them.
    pub mount_ids: Vec<SmolStr>,
    /// The `select` of each `<ng-content>`.
    pub content_selectors: Vec<SmolStr>,
    /// Whether it has a `<style>` block.
    pub has_styles: bool,
    /// Whether such a block reaches beyond the file's own elements.
    pub has_global_styles: bool,
    /// Whether its elements carry the file's style scope.
    pub is_scoped: bool,
    /// The starts of the functions whose elements carry a scope of their own, for a `<style jsx>`.
    pub scoped_functions: Vec<u32>,
    /// The starts of the defaults of those props that their components only pass on.
    pub forwarded_defaults: Vec<u32>,
    /// The lists of routes that it gives to a router.
    pub route_tables: Vec<Expr>,
    /// The components that it puts into objects.
    pub component_fields: Vec<ComponentField>,
    /// The tags that show a field of some object.
    pub field_tags: Vec<FieldTag>,
}

impl LoweredFile {
    /// Whether a top-level variable is one of the file's components, also under another name or in a wrapper such as
    /// `connect(state)(Card)`.
    pub(crate) fn is_component(&self, name: &str) -> bool {
        let has_markup = |name: &str| self.units.iter().any(|unit| unit.name == name);
        if !is_capitalized(name) && name != "default" {
            return false;
        }
        let mut value = self.statements.iter().find_map(|statement| match statement {
            Stmt::Const(Pattern::Name(declared), value) if declared == name => Some(value.untyped()),
            _ => None,
        });
        while let Some(ExprKind::Call(_, arguments)) = value.map(|value| &value.kind) {
            value = arguments.first().map(Expr::untyped);
        }
        has_markup(name)
            || matches!(value.map(|value| &value.kind), Some(ExprKind::Name(inner)) if is_capitalized(inner) && has_markup(inner))
    }
}

/// The `component: Help` of `openDialog({ component: Help })`.
pub(crate) struct ComponentField {
    pub key: SmolStr,
    /// The variable that holds the component.
    pub name: SmolStr,
}

/// A tag such as `<dialog.component />`, or `<Body />` after `const { component: Body } = dialog`.
pub(crate) struct FieldTag {
    pub start: u32,
    pub key: SmolStr,
}

/// The name under which [`LoweredFile::types`] holds a component's `propTypes`.
pub(crate) fn prop_types_key(component: &str) -> SmolStr {
    format!("{component}.propTypes").into()
}

/// A reference to another file or to a package.
pub(crate) struct Request {
    pub specifier: SmolStr,
    pub at: ByteRange,
    pub kind: RequestKind,
}

/// What a file wants from one that it refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RequestKind {
    /// An import that loads it.
    Code,
    /// Only types are imported, so nothing is loaded.
    Types,
    /// Angular's `templateUrl`.
    Template,
    /// Angular's `styleUrl`, or the `src` of Vue's `<style scoped>`.
    ScopedStyles,
    /// The `src` of a page's script.
    Entry,
}

/// Where an imported name comes from.
pub(crate) struct Import {
    pub request: RequestId,
    /// The name in the other module, or `*` for that whole module.
    pub name: SmolStr,
}

/// A call of `customElements.define`.
pub(crate) struct CustomElement {
    pub tag: SmolStr,
    pub class_name: SmolStr,
}

/// Markup that must be judged even if nothing is seen to use it.
pub(crate) struct MarkupUnit {
    /// The offset at which it starts, which tells it from the file's other units.
    pub start: u32,
    /// The name of the top-level declaration that it lies in, if any.
    pub name: SmolStr,
    pub kind: UnitKind,
}

/// The forms in which a file holds markup.
pub(crate) enum UnitKind {
    /// A single-file component.
    File,
    /// A function, a class or a styled component at the top of the file.
    Definition(Expr),
    /// A tag that is a value in a script, as in `toast(<b>Saved</b>)` or after a `return`.
    Expression {
        markup: Expr,
        /// The functions around it, innermost first.
        enclosing: Vec<Arc<Function>>,
    },
}

/// What a Vue component says about its props.
#[derive(Default)]
pub(crate) struct DeclaredProps {
    /// The argument of `defineProps`.
    pub options: Option<Expr>,
    /// The second argument of `withDefaults`.
    pub defaults: Option<Expr>,
    /// The type argument of `defineProps`.
    pub props_type: Type,
    /// Whether `inheritAttrs: false` keeps other attributes from falling through to the root element.
    pub keeps_attributes: bool,
}
