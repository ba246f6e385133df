//! What the start tag of a component's element says. Nothing in it tells the language.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::compile::Scoping;
use crate::source::{Place, Source};
use crate::tree::Scope;

/// A tag with its classes and attributes, each with the place where it is written.
#[derive(Clone, Default, Hash)]
pub(crate) struct StartTag {
    /// In lower case.
    pub name: SmolStr,
    /// `None` for a tag that is only implied, as a missing `body` is.
    pub place: Option<Place>,
    pub classes: Vec<Class>,
    /// By their HTML names, without `class` and `style`. A `HOLE` in a value is text that cannot be known.
    pub attributes: Vec<(SmolStr, SmolStr)>,
    pub style: Vec<Declaration>,
    /// The scopes whose styles reach it.
    pub scopes: Vec<Scope>,
    /// The scopes whose `:host` it is.
    pub hosts: Vec<Scope>,
    /// Whether it stands for a component that cannot be seen into, and so may paint anything.
    pub is_opaque: bool,
    /// Whether it lies in a shadow tree, as what Lit renders does.
    pub is_encapsulated: bool,
}

/// One class of an element.
#[derive(Clone, Hash)]
pub(crate) struct Class {
    /// A `HOLE` in it is text that cannot be known; one alone stands for any classes.
    pub name: SmolStr,
    /// Exactly the name, in the literal that it comes from, if it is written whole; else the expression.
    pub place: Place,
    /// The CSS module that it is a local name of.
    pub module: Option<Arc<Path>>,
    /// Whether it went through `twMerge`, which drops it if a later merged class sets the same properties.
    pub is_merged: bool,
}

/// One property of a `style` attribute or object.
#[derive(Clone, Hash)]
pub(crate) struct Declaration {
    /// As CSS spells it. A `HOLE` stands for any properties, as in an unknown spread.
    pub property: SmolStr,
    /// As CSS spells it, units included. It may hold `HOLE`s.
    pub value: SmolStr,
    /// Exactly the value, inside its quotes, if it is written whole; else the expression.
    pub place: Place,
}

/// One stylesheet that components load.
#[derive(Clone)]
pub(crate) enum Styles {
    /// A stylesheet that is imported or linked, or the `<style>` blocks of a Vue, Svelte or Astro file.
    File(Arc<Path>),
    /// A stylesheet that applies only to the elements with this scope, as Angular's `styleUrl` does.
    ScopedFile(Arc<Path>, Scoping),
    /// CSS from a script, made with a `Collage`.
    Generated(Arc<Source>, Option<Scoping>),
    /// A stylesheet that is remote or not installed: its address, and where that is written.
    Missing(SmolStr, Place),
}

impl Styles {
    pub(crate) fn path(&self) -> Option<&Arc<Path>> {
        match self {
            Self::File(path) | Self::ScopedFile(path, _) => Some(path),
            Self::Generated(..) | Self::Missing(..) => None,
        }
    }
}

impl Hash for Styles {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::File(path) => path.as_os_str().hash(state),
            Self::ScopedFile(path, scope) => (path.as_os_str(), scope).hash(state),
            Self::Generated(source, scope) => (source.id, scope).hash(state),
            Self::Missing(address, _) => address.hash(state),
        }
    }
}
