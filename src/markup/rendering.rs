//! What a component comes to on one way through its branches. Nothing in it tells the language.

use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::source::{Place, Source};
use crate::tree::Scope;

/// A whole page, with the stylesheets that it loads.
pub(crate) struct Rendering {
    /// The `html` element. It has a `body`.
    pub root: Element,
    /// The stylesheets, in the order in which they load.
    pub styles: Vec<Styles>,
}

/// One stylesheet of a rendering.
#[derive(Clone)]
pub(crate) enum Styles {
    /// A stylesheet that is imported or linked, or the `<style>` blocks of a Vue, Svelte or Astro file.
    File(Arc<Path>),
    /// A stylesheet that applies only to the elements with this scope, as Angular's `styleUrl` does.
    ScopedFile(Arc<Path>, Scope),
    /// CSS from a script, made with a `Collage`. Equal texts must be equal styles, so class names in it depend on it.
    Generated(Arc<Source>, Option<Scope>),
    /// A stylesheet that is remote or not installed: its address, and where that is written.
    Missing(SmolStr, Place),
}

/// An element with its descendants. Each part keeps the place where it is written.
#[derive(Clone, Default)]
pub(crate) struct Element {
    /// In lower case.
    pub tag: SmolStr,
    /// Its start tag; `None` for one that is only implied, as a missing `body` is.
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
    /// Whether nothing is known to put it into its parent, as with the top of a component that nothing is seen to use.
    pub is_placed_by_guess: bool,
    /// The start tag around its own text, if it has text with words or of unknown content. That is its own start tag,
    /// or the tag of the component that was handed the text as children.
    pub text: Option<Place>,
    /// The branches that decide its classes, for a reader: `variant="ghost"`, `active`, `!active`.
    pub branches: Vec<SmolStr>,
    pub children: Vec<Element>,
}

/// One class of an element.
#[derive(Clone)]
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
#[derive(Clone)]
pub(crate) struct Declaration {
    /// As CSS spells it. A `HOLE` stands for any properties, as in an unknown spread.
    pub property: SmolStr,
    /// As CSS spells it, units included. It may hold `HOLE`s.
    pub value: SmolStr,
    /// Exactly the value, inside its quotes, if it is written whole; else the expression.
    pub place: Place,
}
