//! Sets of HTML's tags and attributes, and of CSS properties. Each is sorted.

/// They have no end tag. Source: HTML, "Void elements".
pub(crate) const VOID_TAGS: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"];

/// The void elements that a component may hand children to by mistake, as when it spreads all its props.
pub(crate) const CHILDLESS_TAGS: &[&str] = &["br", "hr", "img", "input"];

/// Another start tag of the same name ends them. Source: HTML, "Optional tags".
pub(crate) const CLOSED_BY_SIBLING: &[&str] = &["dd", "dt", "li", "option", "p", "td", "th", "tr"];

/// Neither they nor their content are shown. Source: HTML, "Hidden elements".
pub(crate) const UNRENDERED_TAGS: &[&str] = &["base", "meta", "noscript", "script", "template", "title"];

/// The elements that usually hold text, and not more elements. This is a judgment, with no source.
#[rustfmt::skip]
pub(crate) const TEXT_TAGS: &[&str] = &[
    "a", "abbr", "b", "blockquote", "button", "caption", "cite", "code", "dd", "dt", "em", "figcaption", "h1", "h2",
    "h3", "h4", "h5", "h6", "i", "kbd", "label", "legend", "li", "mark", "option", "p", "pre", "q", "small", "span",
    "strong", "summary", "td", "th", "time",
];

/// The boolean attributes that styles or verdicts depend on. Source: HTML, "Attributes" in the index.
pub(crate) const BOOLEAN_ATTRIBUTES: &[&str] =
    &["checked", "disabled", "hidden", "inert", "multiple", "open", "readonly", "required", "selected"];

/// In a style object, a number for any other property is in pixels. Source: react.dev, the `style` prop.
#[rustfmt::skip]
pub(crate) const UNITLESS_PROPERTIES: &[&str] = &[
    "aspect-ratio", "flex", "flex-grow", "flex-shrink", "font-weight", "line-height", "opacity", "order", "scale",
    "z-index", "zoom",
];

/// They name or describe their element, so stylesheets hardly ever ask for a computed value of one. This is a judgment,
/// with no source.
#[rustfmt::skip]
pub(crate) const DESCRIPTIVE_ATTRIBUTES: &[&str] = &[
    "alt", "aria-controls", "aria-describedby", "aria-description", "aria-label", "aria-valuetext", "data-testid",
    "srcset", "title",
];

/// The properties that start with one of these only space or align a box, or say how it reacts. No verdict reads them.
#[rustfmt::skip]
pub(crate) const SPACING_PROPERTIES: &[&str] = &[
    "align-", "border-radius", "column-gap", "cursor", "flex", "gap", "grid-template-columns", "justify-",
    "letter-spacing", "line-height", "margin-bottom", "margin-inline-end", "margin-right", "min-height", "min-width",
    "padding", "pointer-events", "row-gap", "text-align", "transition", "user-select", "white-space",
];

/// Bootstrap's scripts show an element with one of these classes by giving it the class `show`.
/// Source: getbootstrap.com/docs, "Dropdowns", "Modal" and "Offcanvas".
pub(crate) const SHOWN_BY_SCRIPT: &[&str] = &["dropdown-menu", "modal", "offcanvas"];
