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
    /// The page or the route that is shown in the layout.
    Outlet,
    /// One of the routes in its `router` prop, or else in the app's table of routes.
    Router,
    /// One of the routes among its children.
    Routes,
    /// Its `element` or `component`, in whose outlet its children are shown.
    Route,
    /// The element that its `as` or `tag` prop names, or else its only child with its props.
    Transition,
    /// Its children, whose CSS then gets its `theme` prop.
    ThemeProvider,
    /// Its children. It names the theme in an attribute of the root, and sets the root's `color-scheme` to match.
    ThemeSwitcher,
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

/// What the settings say that a component from a package renders.
#[derive(Clone, Debug)]
pub(crate) struct DescribedComponent {
    /// Its imported name with any members, or its tag.
    pub name: String,
    /// The package that it is imported from. `None` stands for any, and for a tag that needs no import.
    pub package: Option<String>,
    /// `None` if it shows only its children.
    pub element: Option<String>,
    pub class: String,
    pub style: String,
}

impl DescribedComponent {
    pub(crate) fn describes(&self, specifier: Option<&str>, name: &str) -> bool {
        let is_in = |package: &String| {
            let module = specifier.and_then(|specifier| specifier.strip_prefix(package.as_str()));
            module.is_some_and(|module| module.is_empty() || module.starts_with('/'))
        };
        self.name == name && self.package.as_ref().is_none_or(is_in)
    }
}
