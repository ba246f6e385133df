//! The intermediate representation: one small language, like JavaScript with JSX, that scripts and templates of every
//! framework are lowered to. It keeps only what can decide markup.

use std::sync::Arc;

use smol_str::SmolStr;

use super::range::ByteRange;
use super::table::id_types;

/// The variable in which a component finds everything that it was given.
pub(crate) const PROPS: &str = "$$props";
/// A tag that no language has. Its content goes to the end of the body.
pub(crate) const PORTAL: &str = "#portal";
/// A tag that no language has. Its content is shown at a place that is not known.
pub(crate) const GUESS: &str = "#guess";
/// A tag that no language has. The app takes its place in an HTML shell.
pub(crate) const OUTLET: &str = "#outlet";

/// A tag that no language has. What the router has for its place is shown there.
pub(crate) const ROUTER_OUTLET: &str = "#router-outlet";
/// A tag that no language has. It says what the outlets in its content show.
pub(crate) const WITH_OUTLET: &str = "#with-outlet";
/// A tag that no language has. Its `html` prop is a string of HTML.
pub(crate) const RAW_HTML: &str = "#html";

id_types! {
    /// One of the imports and other references to files in a lowered file.
    pub(crate) struct RequestId;
}

/// An expression, with the range of the source that it stands for.
#[derive(Clone)]
pub(crate) struct Expr {
    pub at: ByteRange,
    pub kind: ExprKind,
}

/// The kinds of expression.
#[derive(Clone)]
pub(crate) enum ExprKind {
    /// `null` and `undefined`.
    Nothing,
    Bool(bool),
    Number(f64),
    Text(SmolStr),
    /// Text in markup that has words. Which words they are does not matter for contrast.
    Words,
    /// The parts, joined into a string.
    Template(Vec<Expr>),
    /// A tagged template literal: its tag, and its texts and expressions.
    Tagged(Box<Expr>, Vec<Expr>),
    /// A variable.
    Name(SmolStr),
    /// A tag of a Vue template, which has several spellings and may be registered anywhere.
    VueComponent(SmolStr),
    Array(Vec<Expr>),
    /// `...items`, in an array or among arguments.
    Spread(Box<Expr>),
    Object(Vec<Property>),
    /// `owner[key]`. In `owner.key`, the key is a `Text`.
    Member(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Function(Arc<Function>),
    Class(Arc<ClassDef>),
    Not(Box<Expr>),
    TypeOf(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// The result of the first arm whose test holds, or else `Nothing`.
    Conditional(Vec<Arm>),
    /// `target = value`.
    Assign(Box<Expr>, Box<Expr>),
    /// The module that a request leads to.
    Import(RequestId),
    Element(Arc<Tag>),
    /// Any other operator, as it is written, with its operands. The same operands give the same result.
    Operation(&'static str, Vec<Expr>),
    /// A value that is known only at run time.
    Unknown,
    /// A ref or signal: a box that `.value` or a call opens.
    Ref(Box<Expr>),
    Typed(Box<Expr>, Arc<Type>),
    /// The name of one of the component's props, and its default.
    Prop(SmolStr, Box<Expr>),
    /// The content that the component was given for a slot.
    Slot {
        /// The prop that holds the content.
        key: SmolStr,
        /// The object that the content gets, if it is a function.
        slot_props: Box<Expr>,
        fallback: Vec<Expr>,
    },
    /// A template's loop. `render` is a function of an item and its index.
    Each {
        items: Box<Expr>,
        render: Box<Expr>,
    },
    /// Declarations, and the expression that sees them.
    Let(Vec<Stmt>, Box<Expr>),
}

impl Expr {
    pub(crate) fn as_text(&self) -> Option<&str> {
        if let ExprKind::Text(text) = &self.kind { Some(text.as_str()) } else { None }
    }

    /// The `b` of `b` and of `a.b`.
    pub(crate) fn last_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) => Some(name.as_str()),
            ExprKind::Member(_, key) => key.as_text(),
            _ => None,
        }
    }

    /// The value of a property, if this is an object literal that has it.
    pub(crate) fn property(&self, name: &str) -> Option<&Self> {
        let ExprKind::Object(properties) = &self.kind else { return None };
        properties.iter().find(|property| property.name() == Some(name)).map(|property| &property.value)
    }

    pub(crate) fn negated(self) -> Self {
        self.at.with(ExprKind::Not(Box::new(self)))
    }

    pub(crate) fn typed(self, declared: Type) -> Self {
        match declared {
            Type::Any => self,
            _ => self.at.with(ExprKind::Typed(Box::new(self), Arc::new(declared))),
        }
    }

    /// The expression inside a type annotation, or else the expression itself.
    pub(crate) fn untyped(&self) -> &Self {
        if let ExprKind::Typed(inner, _) = &self.kind { inner } else { self }
    }
}

/// Each of these makes an expression that stands for this range of the source.
impl ByteRange {
    pub(crate) fn with(self, kind: ExprKind) -> Expr {
        Expr { at: self, kind }
    }

    pub(crate) fn nothing(self) -> Expr {
        self.with(ExprKind::Nothing)
    }

    pub(crate) fn unknown(self) -> Expr {
        self.with(ExprKind::Unknown)
    }

    pub(crate) fn text(self, text: &str) -> Expr {
        self.with(ExprKind::Text(text.into()))
    }

    pub(crate) fn name(self, name: &str) -> Expr {
        self.with(ExprKind::Name(name.into()))
    }

    pub(crate) fn member(self, owner: Expr, key: &str) -> Expr {
        self.with(ExprKind::Member(Box::new(owner), Box::new(self.text(key))))
    }

    pub(crate) fn call(self, callee: Expr, arguments: Vec<Expr>) -> Expr {
        self.with(ExprKind::Call(Box::new(callee), arguments))
    }

    pub(crate) fn binary(self, operator: Operator, left: Expr, right: Expr) -> Expr {
        self.with(ExprKind::Binary(operator, Box::new(left), Box::new(right)))
    }

    /// `(params) => result`.
    pub(crate) fn function(self, params: Vec<Pattern>, result: Expr) -> Expr {
        let body = vec![Stmt::Return(result)];
        self.with(ExprKind::Function(Arc::new(Function { at: self, params, rest: None, body })))
    }

    pub(crate) fn element(self, name: Expr, attributes: Vec<Property>, children: Vec<Expr>) -> Expr {
        self.with(ExprKind::Element(Arc::new(Tag { name, attributes, children, is_unit: false })))
    }
}

/// One alternative of a conditional.
#[derive(Clone)]
pub(crate) struct Arm {
    /// `None` for an `else`.
    pub test: Option<Expr>,
    pub result: Expr,
}

/// The binary operators that are evaluated. `!=`, `>`, `<=` and `>=` are lowered to these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    /// `??`.
    Coalesce,
    Equal,
    Less,
    Add,
}

/// What happens when an object or a tag gets a `class`, `className` or `style` for the second time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnRepeat {
    /// The later one wins, as in JavaScript.
    Replace,
    /// Both apply, as Vue's `class` and `:class` do.
    Merge,
}

/// A property of an object, or an attribute of a tag.
#[derive(Clone)]
pub(crate) struct Property {
    /// `None` for a spread.
    pub key: Option<Expr>,
    pub value: Expr,
    pub on_repeat: OnRepeat,
}

impl Property {
    pub(crate) fn new(key: Expr, value: Expr) -> Self {
        Self { key: Some(key), value, on_repeat: OnRepeat::Replace }
    }

    pub(crate) fn named(name: &str, value: Expr) -> Self {
        Self::new(value.at.text(name), value)
    }

    pub(crate) fn spread(value: Expr) -> Self {
        Self { key: None, value, on_repeat: OnRepeat::Replace }
    }

    pub(crate) fn merging(self) -> Self {
        Self { on_repeat: OnRepeat::Merge, ..self }
    }

    /// The key, unless it is computed or this is a spread.
    pub(crate) fn name(&self) -> Option<&str> {
        self.key.as_ref()?.as_text()
    }
}

/// An element or a use of a component, as it is written.
pub(crate) struct Tag {
    /// `Text` for an element, `Nothing` for a fragment, and anything else for a component.
    pub name: Expr,
    pub attributes: Vec<Property>,
    pub children: Vec<Expr>,
    /// Whether it is a value in a script, and not the child of another tag. It is then one of the file's units.
    pub is_unit: bool,
}

/// A function, an arrow function or a method.
pub(crate) struct Function {
    pub at: ByteRange,
    pub params: Vec<Pattern>,
    /// The `...rest` parameter.
    pub rest: Option<Pattern>,
    pub body: Vec<Stmt>,
}

/// A class, with what Angular's and Lit's decorators and static fields say about it.
#[derive(Default)]
pub(crate) struct ClassDef {
    /// Whether it is an Angular directive, which adds to an element and has no content of its own.
    pub is_directive: bool,
    pub at: ByteRange,
    /// What it extends.
    pub parent: Option<Expr>,
    /// Its fields and methods, by name.
    pub members: Vec<(SmolStr, Expr)>,
    /// The tags, and the attributes in brackets, that it takes over as an Angular component or a custom element.
    pub selectors: Vec<SmolStr>,
    pub template: Option<Expr>,
    pub template_url: Option<RequestId>,
    /// The CSS that is written in the class.
    pub styles: Vec<Expr>,
    pub style_urls: Vec<RequestId>,
    /// The attributes that it gives its host element.
    pub host: Vec<Property>,
    /// Whether its styles are not scoped, as with Angular's `ViewEncapsulation.None`.
    pub has_global_styles: bool,
}

/// The left side of a declaration, or a parameter.
#[derive(Clone)]
pub(crate) enum Pattern {
    Name(SmolStr),
    /// A pattern for each key of an object or index of an array, and one for the rest.
    Fields(Vec<(SmolStr, Pattern)>, Option<Box<Pattern>>),
    /// `pattern = default`.
    Default(Box<Pattern>, Expr),
    Typed(Box<Pattern>, Type),
}

impl Pattern {
    /// Adds the variables that it declares.
    pub(crate) fn add_names_to(&self, names: &mut impl Extend<SmolStr>) {
        match self {
            Self::Name(name) => names.extend([name.clone()]),
            Self::Fields(fields, rest) => {
                for inner in fields.iter().map(|(_, inner)| inner).chain(rest.as_deref()) {
                    inner.add_names_to(names);
                }
            }
            Self::Default(inner, _) | Self::Typed(inner, _) => inner.add_names_to(names),
        }
    }

    pub(crate) fn typed(self, declared: Type) -> Self {
        if matches!(declared, Type::Any) { self } else { Self::Typed(Box::new(self), declared) }
    }
}

/// A statement.
#[derive(Clone)]
pub(crate) enum Stmt {
    Const(Pattern, Expr),
    /// A variable, which is unknown if another function assigns to it.
    Let(SmolStr, Expr),
    /// An assignment, or a call that changes a list or an object.
    Effect(Expr),
    Return(Expr),
    If {
        test: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    Switch(Expr, Vec<Case>),
    Block(Vec<Stmt>),
    /// `for (item of items) body`. In any other kind of loop, the items are unknown.
    Loop {
        item: Pattern,
        items: Expr,
        body: Vec<Stmt>,
    },
    /// `break` and `continue`.
    Break,
}

impl Stmt {
    pub(crate) fn is_declaration(&self) -> bool {
        matches!(self, Self::Const(..) | Self::Let(..))
    }
}

/// One case of a `switch`.
#[derive(Clone)]
pub(crate) struct Case {
    /// `None` for the `default`.
    pub test: Option<Expr>,
    pub body: Vec<Stmt>,
}

/// As much of a type as tells which strings a value can be.
#[derive(Clone, Default)]
pub(crate) enum Type {
    #[default]
    Any,
    /// One string, and where it is written.
    Literal(SmolStr, ByteRange),
    /// A union or an intersection.
    Several(Vec<Type>),
    /// The types of an object's members, by name.
    Record(Vec<(SmolStr, Type)>),
    Array(Box<Type>),
    /// An alias, an interface or an enum, which may be imported.
    Named(SmolStr),
}
