//! The form that scripts and templates of every language are lowered to. It keeps only what can decide markup.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub(crate) use crate::markup::ReadFailure;

/// The name under which a template finds everything that its component was given.
pub(crate) const PROPS: &str = "$$props";
/// Tags that no language has: content that goes to the body, content with no known place, and a shell's mount point.
pub(crate) const PORTAL: &str = "#portal";
pub(crate) const GUESS: &str = "#guess";
pub(crate) const OUTLET: &str = "#outlet";
/// The `start` of the component that a whole Vue, Svelte or Astro file is.
pub(crate) const WHOLE_FILE: u32 = u32::MAX;

/// A range of a file.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct At {
    pub start: u32,
    pub end: u32,
}

impl At {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end.max(start) as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn of(self, text: &str) -> &str {
        text.get(self.range()).unwrap_or_default()
    }

    /// Where a slice of `text` lies in it.
    pub(crate) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr()).min(text.len());
        Self::new(start, (start + part.len()).min(text.len()))
    }

    pub(crate) fn with(self, kind: Kind) -> Expr {
        Expr { at: self, kind }
    }

    pub(crate) fn text(self, text: &str) -> Expr {
        self.with(Kind::Text(text.into()))
    }

    pub(crate) fn name(self, name: &str) -> Expr {
        self.with(Kind::Name(name.into()))
    }

    pub(crate) fn member(self, object: Expr, key: &str) -> Expr {
        self.with(Kind::Member(Box::new(object), Box::new(self.text(key))))
    }

    pub(crate) fn call(self, callee: Expr, arguments: Vec<Expr>) -> Expr {
        self.with(Kind::Call(Box::new(callee), arguments))
    }

    pub(crate) fn binary(self, operator: Operator, left: Expr, right: Expr) -> Expr {
        self.with(Kind::Binary(operator, Box::new(left), Box::new(right)))
    }

    pub(crate) fn function(self, params: Vec<Pattern>, result: Expr) -> Expr {
        let body = vec![Stmt::Return(result)];
        self.with(Kind::Function(Arc::new(Function { at: self, params, rest: None, body })))
    }

    pub(crate) fn element(self, name: Expr, attributes: Vec<Property>, children: Vec<Expr>) -> Expr {
        self.with(Kind::Element(Arc::new(Tag { name, attributes, children, is_island: false })))
    }
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub at: At,
    pub kind: Kind,
}

impl Expr {
    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text.as_str()) } else { None }
    }

    /// The `b` of `b` and of `a.b`.
    pub(crate) fn last_name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name.as_str()),
            Kind::Member(_, key) => key.as_text(),
            _ => None,
        }
    }

    /// A property of an object literal.
    pub(crate) fn property(&self, name: &str) -> Option<&Self> {
        let Kind::Object(properties) = &self.kind else { return None };
        properties.iter().find(|property| property.name() == Some(name)).map(|property| &property.value)
    }

    pub(crate) fn negated(self) -> Self {
        self.at.with(Kind::Not(Box::new(self)))
    }

    pub(crate) fn typed(self, shape: Type) -> Self {
        if matches!(shape, Type::Any) { self } else { self.at.with(Kind::Typed(Box::new(self), Arc::new(shape))) }
    }
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// `null` and `undefined`.
    Nothing,
    Bool(bool),
    Number(f64),
    Text(SmolStr),
    /// Text in markup that has words.
    Words,
    Template(Vec<Expr>),
    Tagged(Box<Expr>, Vec<Expr>),
    Name(SmolStr),
    /// A tag of a Vue template, which has several spellings and may be registered anywhere.
    Component(SmolStr),
    Array(Vec<Expr>),
    Spread(Box<Expr>),
    Object(Vec<Property>),
    Member(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Function(Arc<Function>),
    Class(Arc<Class>),
    Not(Box<Expr>),
    TypeOf(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// The result of the first arm whose test holds; the last has none.
    Conditional(Vec<(Option<Expr>, Expr)>),
    Assign(Box<Expr>, Box<Expr>),
    /// The module of one of the file's requests.
    Import(usize),
    Element(Arc<Tag>),
    /// The unknown result of an operation; the same operands give the same result.
    Derived(&'static str, Vec<Expr>),
    /// A value that is known only at run time.
    State,
    /// A box that `.value` or a call opens.
    Ref(Box<Expr>),
    Typed(Box<Expr>, Arc<Type>),
    /// One of the component's props, and its default.
    Prop(SmolStr, Box<Expr>),
    /// The prop with a slot's content, the object that it is handed, and the fallback.
    Slot(SmolStr, Box<Expr>, Vec<Expr>),
    /// A collection, and the function that renders an item.
    Each(Box<Expr>, Box<Expr>),
    Let(Vec<Stmt>, Box<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    Coalesce,
    Equal,
    Less,
    Add,
}

/// A property of an object, or an attribute.
#[derive(Clone)]
pub(crate) struct Property {
    /// `None` for a spread.
    pub key: Option<Expr>,
    pub value: Expr,
    /// Whether a class or a style in it adds to an earlier one, in place of replacing it.
    pub merges: bool,
}

impl Property {
    pub(crate) fn new(key: Option<Expr>, value: Expr) -> Self {
        Self { key, value, merges: false }
    }

    pub(crate) fn named(name: &str, value: Expr) -> Self {
        Self::new(Some(value.at.text(name)), value)
    }

    pub(crate) fn merging(self) -> Self {
        Self { merges: true, ..self }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.key.as_ref()?.as_text()
    }
}

pub(crate) struct Tag {
    /// `Nothing` for a fragment.
    pub name: Expr,
    pub attributes: Vec<Property>,
    pub children: Vec<Expr>,
    /// Whether it is a value in a script, and not the child of another tag.
    pub is_island: bool,
}

pub(crate) struct Function {
    pub at: At,
    pub params: Vec<Pattern>,
    pub rest: Option<Pattern>,
    pub body: Vec<Stmt>,
}

#[derive(Default)]
pub(crate) struct Class {
    pub at: At,
    pub parent: Option<Expr>,
    pub members: Vec<(SmolStr, Expr)>,
    /// The tags, and the attributes in brackets, that it takes over as an Angular component or a custom element.
    pub selectors: Vec<SmolStr>,
    pub template: Option<Expr>,
    pub template_url: Option<usize>,
    pub styles: Vec<Expr>,
    pub style_urls: Vec<usize>,
    pub host: Vec<Property>,
    pub has_global_styles: bool,
}

#[derive(Clone)]
pub(crate) enum Pattern {
    Name(SmolStr),
    /// Of an object or an array, and the rest.
    Fields(Vec<(SmolStr, Pattern)>, Option<Box<Pattern>>),
    Default(Box<Pattern>, Expr),
    Typed(Box<Pattern>, Type),
}

impl Pattern {
    pub(crate) fn typed(self, shape: Type) -> Self {
        if matches!(shape, Type::Any) { self } else { Self::Typed(Box::new(self), shape) }
    }
}

#[derive(Clone)]
pub(crate) enum Stmt {
    Const(Pattern, Expr),
    /// A variable, which is unknown if another function assigns to it.
    Let(SmolStr, Expr),
    Effect(Expr),
    Return(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Switch(Expr, Vec<(Option<Expr>, Vec<Stmt>)>),
    Block(Vec<Stmt>),
    Loop(Pattern, Expr, Vec<Stmt>),
    Break,
}

/// As much of a type as tells which strings a value can be.
#[derive(Clone, Default)]
pub(crate) enum Type {
    #[default]
    Any,
    Literal(SmolStr, At),
    /// A union or an intersection.
    Several(Vec<Type>),
    Record(Vec<(SmolStr, Type)>),
    Array(Box<Type>),
    Named(SmolStr),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Code,
    /// Only types are imported, so nothing is loaded.
    Types,
    /// Angular's `templateUrl` and `styleUrl`.
    Template,
    ScopedStyles,
    /// The `src` of a page's script.
    Entry,
}

pub(crate) struct Request {
    pub specifier: SmolStr,
    pub at: At,
    pub need: Need,
}

/// Markup that must be judged even if nothing is seen to use it.
pub(crate) struct Unit {
    pub start: u32,
    pub name: SmolStr,
    pub kind: UnitKind,
}

pub(crate) enum UnitKind {
    File,
    /// A function, a class or a styled component at the top of the file.
    Definition(Expr),
    /// With the functions around it, innermost first.
    Island(Expr, Vec<Arc<Function>>),
}

/// What Vue's `defineProps` and `withDefaults` say.
#[derive(Default)]
pub(crate) struct DeclaredProps {
    pub options: Option<Expr>,
    pub defaults: Option<Expr>,
    pub shape: Type,
    pub keeps_attributes: bool,
}

/// A lowered file.
#[derive(Default)]
pub(crate) struct Body {
    pub error: Option<(At, ReadFailure)>,
    pub requests: Vec<Request>,
    /// By local name: the request and the name there, which is `*` for the whole module.
    pub imports: FxHashMap<SmolStr, (usize, SmolStr)>,
    /// The local name of each export.
    pub exports: FxHashMap<SmolStr, SmolStr>,
    pub star_exports: Vec<usize>,
    pub types: FxHashMap<SmolStr, Type>,
    pub statements: Vec<Stmt>,
    /// What runs for each instance, before the template.
    pub setup: Vec<Stmt>,
    pub template: Option<Expr>,
    /// The names of its `<style module>` blocks.
    pub style_modules: Vec<Stmt>,
    pub props: DeclaredProps,
    pub units: Vec<Unit>,
    /// The names that are used as tags or are extended.
    pub tags: FxHashSet<SmolStr>,
    /// Tags that `customElements.define` gives to the classes with these names.
    pub defined: Vec<(SmolStr, SmolStr)>,
    /// Variables and fields that change after they are set up.
    pub reassigned: FxHashSet<SmolStr>,
    /// What the file would put into a page if it were its entry, and the ids of the elements that it looks up.
    pub mounts: Vec<Expr>,
    pub mount_ids: Vec<SmolStr>,
    /// The `select` of each `<ng-content>`.
    pub content_selectors: Vec<SmolStr>,
    pub has_styles: bool,
    pub has_global_styles: bool,
    /// Whether its elements carry the file's scope.
    pub is_scoped: bool,
}
