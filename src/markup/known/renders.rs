//! What a component from a package can be taken to render.

/// The markup that stands in for a package's component, whose code is never read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Renders {
    /// One element with this tag, which takes the props and the children.
    Element(&'static str),
    /// An `<a>` that has an `href`.
    Link,
    /// An `<svg>`. Its children are dropped.
    Icon,
    /// Its children, with no element around them.
    Children,
    /// Its children, at the end of the body.
    Portal,
    /// Nothing in the body. Stylesheets among its children still load.
    Head,
    /// The page that is shown in the layout.
    Outlet,
    /// A route of React Router. If it has an `element`, its children are shown at a place that is not known.
    Route,
    /// The element that its `as` or `tag` prop names, or else its only child with its props.
    Transition,
    /// Its children, whose CSS then gets its `theme` prop.
    ThemeProvider,
    /// No element. Its `styles` prop is a global stylesheet.
    GlobalStyles,
    /// An unstyled primitive: an element that takes the classes and the children, and paints nothing itself.
    Headless(Overlays),
    /// An element that may paint anything.
    Opaque,
}

/// Where a headless library shows its dialogs and pop-ups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overlays {
    /// Where they are written, unless a portal is written around them.
    InPlace,
    /// At the end of the body, if the part is a dialog or has an `anchor` prop.
    Portaled,
}
