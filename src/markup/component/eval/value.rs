//! Values. They are small and `Copy`: whatever has parts lies in one of the evaluator's tables, and is named by an id.

use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::identity::{Identity, Location};
use crate::markup::component::app::AppFileId;
use crate::markup::component::ir::{ClassDef, Function, Type};
use crate::markup::component::range::ByteRange;
use crate::markup::component::table::id_types;
use crate::markup::known::rows::Origin;
use crate::source::HOLE;
use crate::tree::Scope;

id_types! {
    /// The variables of one module, call or block.
    pub(super) struct FrameId;
    /// A computation that is put off until its value is needed.
    pub(super) struct ThunkId;
    /// A string, as its [`Piece`]s.
    pub(super) struct TextId;
    /// One use of a component that may be shared.
    pub(super) struct UseId;
    /// A [`List`].
    pub(super) struct ListId;
    /// An [`Object`].
    pub(super) struct ObjectId;
    /// A [`PackageExport`].
    pub(super) struct PackageId;
    /// A [`VNode`].
    pub(super) struct NodeId;
    /// A [`StyledComponent`].
    pub(super) struct StyledId;
}

/// A location, and the frame in which the code there is evaluated.
#[derive(Clone, Copy)]
pub(super) struct CodeSite {
    pub frame: FrameId,
    pub location: Location,
}

impl CodeSite {
    pub(super) fn with_location(self, location: Location) -> Self {
        Self { frame: self.frame, location }
    }

    pub(super) fn with_range(self, at: ByteRange) -> Self {
        self.with_location(self.location.with_range(at))
    }
}

/// What an expression evaluates to. `'a` is the lifetime of the app, whose lowered code the values point into.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// `null` and `undefined`.
    Nothing,
    Bool(bool),
    Number(f64),
    Text(TextId),
    /// Text in markup that has words.
    Words,
    List(ListId),
    Object(ObjectId),
    Function(Closure<'a, Function>),
    Class(Closure<'a, ClassDef>),
    /// The component that a Vue, Svelte or Astro file is.
    FileComponent(AppFileId),
    /// The exports of a file, as `import * as` gives them.
    Namespace(AppFileId),
    /// An imported stylesheet. Its members are the classes of a CSS module.
    Stylesheet(&'a Arc<Path>),
    Package(PackageId),
    Node(NodeId),
    /// The slots among the props in an object, as Vue's `$slots` has them.
    Slots(ObjectId),
    /// The parts of a `css` literal.
    Css(ListId),
    Styled(StyledId),
    /// The function that `cva` or `tv` returns, as its settings.
    Recipe(ObjectId),
    /// A value that has not been forced.
    Lazy(ThunkId),
    /// A ref or signal: a box around a lazy value.
    Ref(ThunkId),
    Unknown(Symbol<'a>),
}

/// A function or a class, with the frame whose variables it sees.
pub(super) struct Closure<'a, Code> {
    pub code: &'a Code,
    pub frame: FrameId,
}

// Deriving these would demand that `Code` is `Copy`.
impl<Code> Clone for Closure<'_, Code> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Code> Copy for Closure<'_, Code> {}

/// A value that only a run could tell.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    /// The same wherever it is the same value.
    pub id: Identity,
    /// What the source last called it, for messages. It may be empty.
    pub name: &'a str,
    pub declared_type: Option<TypeRef<'a>>,
    pub role: SymbolRole,
}

/// What is known about a symbol's part in a component.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SymbolRole {
    Plain,
    /// The props of a component that nothing is seen to use.
    Props,
    /// One of those props.
    UnpassedProp,
    /// The children of such a component, or the content of another of its slots.
    Slot,
}

impl Symbol<'_> {
    /// Equal origins give the same symbol.
    pub(super) fn new(origin: impl Hash) -> Self {
        Self { id: Identity::of(origin), name: "", declared_type: None, role: SymbolRole::Plain }
    }
}

/// The symbol for an origin, as a value.
pub(super) fn unknown<'a>(origin: impl Hash) -> Value<'a> {
    Value::Unknown(Symbol::new(origin))
}

/// An argument of a call. One that is missing is `undefined`.
pub(super) fn argument<'a>(arguments: &[Value<'a>], index: usize) -> Value<'a> {
    arguments.get(index).copied().unwrap_or(Value::Nothing)
}

/// A type, and the file whose names it uses.
#[derive(Clone, Copy)]
pub(super) struct TypeRef<'a> {
    pub written: &'a Type,
    pub file: AppFileId,
}

/// A part of a string. It remembers where it was written, so that a finding can point at a class or a color in it.
#[derive(Clone, Hash)]
pub(super) struct Piece<'a> {
    pub text: SmolStr,
    pub location: Location,
    /// The CSS module that the classes in it are local names of.
    pub css_module: Option<&'a Arc<Path>>,
    /// Whether it went through `twMerge`.
    pub is_merged: bool,
    /// For a hole, the value that it stands for.
    pub hole_for: Identity,
}

impl Piece<'_> {
    pub(super) fn new(text: impl Into<SmolStr>, location: Location) -> Self {
        Self { text: text.into(), location, css_module: None, is_merged: false, hole_for: Identity::default() }
    }

    /// Text that cannot be known.
    pub(super) fn hole(value: Identity, location: Location) -> Self {
        Self { hole_for: value, ..Self::new(&*HOLE.encode_utf8(&mut [0; 4]), location) }
    }
}

/// The string that some pieces make up.
pub(super) fn joined(pieces: &[Piece<'_>]) -> SmolStr {
    match pieces {
        [only] => only.text.clone(),
        _ => pieces.iter().map(|piece| piece.text.as_str()).collect::<String>().into(),
    }
}

/// An array, the arguments of a call, or the children of a tag.
#[derive(Clone)]
pub(super) struct List<'a> {
    pub items: Vec<Value<'a>>,
    pub location: Location,
    /// Whether its items only stand for an unknown number of them.
    pub is_open: bool,
    /// Whether it is the children of the tag at `location`.
    pub is_children: bool,
}

/// An object, or the props of a tag.
#[derive(Clone)]
pub(super) struct Object<'a> {
    pub fields: Vec<Field<'a>>,
    pub location: Location,
    /// An unknown object that was spread into it, and that may have any other field.
    pub rest: Option<Symbol<'a>>,
    /// The key of a component's `this`, which follows from its class and its props. Its methods lead back to it.
    pub instance_key: Option<Identity>,
    pub declared_type: Option<TypeRef<'a>>,
}

impl Object<'_> {
    /// Whether it holds the props of a component that nothing is seen to use.
    pub(super) fn has_unknown_props(&self) -> bool {
        self.rest.is_some_and(|rest| rest.role == SymbolRole::Props)
    }
}

/// One property of an [`Object`].
#[derive(Clone)]
pub(super) struct Field<'a> {
    pub key: SmolStr,
    pub key_origin: KeyOrigin,
    pub value: Value<'a>,
    /// Where the value is written.
    pub location: Location,
}

/// Where a key comes from. That matters if the key is a class, as in `clsx({ dim: done })`.
#[derive(Clone, Copy)]
pub(super) enum KeyOrigin {
    Written(Location),
    Computed(TextId),
}

/// A global or an export of a package. Its code is never read, so it is known only by its name.
#[derive(Clone, Hash)]
pub(super) struct PackageExport<'a> {
    pub provenance: Provenance<'a>,
    /// The name and the members after it, such as `Dialog.Title`. It is empty for a whole package.
    pub path: SmolStr,
}

/// Where a [`PackageExport`] comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Provenance<'a> {
    Global,
    /// An import with this specifier.
    Import(&'a str),
    /// The call of `createContext` at this location.
    Context(Location),
}

impl<'a> Provenance<'a> {
    /// What to look up in the tables of `known/`.
    pub(super) fn origin(self) -> Origin<'a> {
        match self {
            Self::Global => Origin::Global,
            Self::Import(specifier) => Origin::Import(specifier),
            Self::Context(_) => Origin::Project,
        }
    }
}

/// A virtual node: a tag with its props, not yet rendered.
#[derive(Clone)]
pub(super) struct VNode<'a> {
    /// The name of an element, a component, or `Nothing` for a fragment.
    pub tag: Value<'a>,
    pub props: ObjectId,
    /// Its start tag.
    pub site: CodeSite,
    /// The scopes whose styles reach its element.
    pub scopes: Vec<Scope>,
    /// Whether it is one of its file's units, which emitting it reaches.
    pub is_unit: bool,
    /// Whether it may have been handed markup or components.
    pub has_content: bool,
    /// For the tag `WITH_OUTLET`, the routes or the page that an outlet in it shows.
    pub outlet: Option<Value<'a>>,
}

/// A component of styled-components or Emotion.
#[derive(Clone)]
pub(super) struct StyledComponent<'a> {
    /// The tag or the component that it renders. `Nothing` for global styles.
    pub base: Value<'a>,
    /// Its CSS, after that of the styled components that it extends.
    pub rules: Vec<Value<'a>>,
    /// The arguments of `.attrs()`.
    pub attributes: Vec<Value<'a>>,
    /// Where those that it extends are defined, and last where it is. Empty while it still awaits its CSS.
    pub definitions: Vec<Location>,
}
