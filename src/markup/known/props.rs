//! The props that frameworks and their users give a meaning to by convention. Each table is sorted.

use super::rows::{Word, find_word, word};

/// Props that change what a component's own markup looks like. They count only if something is seen to pass them.
/// Source: the APIs of React, Radix, Base UI, Material UI and Emotion.
pub(crate) const OVERRIDING_PROPS: &[&str] = &[
    "as",
    "asChild",
    "class",
    "className",
    "classNames",
    "classes",
    "component",
    "css",
    "ref",
    "render",
    "style",
    "sx",
];

/// The flags with which a headless part renders its child in its own place. Source: Radix, Reka UI.
pub(crate) const AS_CHILD_FLAGS: &[&str] = &["asChild", "as-child"];

/// The flags with which a router's link renders no `<a>` of its own. Source: Vue Router, Next.
pub(crate) const BARE_LINK_FLAGS: &[&str] = &["custom", "legacyBehavior"];

/// A value whose name ends in one of these, in any case, is taken to be no text. `nothing` is Lit's empty value; the
/// rest is a judgment, with no source.
pub(crate) const PICTURE_ENDINGS: &[&str] =
    &["adornment", "avatar", "icon", "image", "indicator", "logo", "nothing", "qrcode", "spinner", "svg"];

/// What a prop becomes on an element. Any other becomes the attribute with its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PropUse {
    Classes,
    /// Classes, and also an attribute.
    ClassList,
    /// The `style` attribute.
    Style,
    /// CSS for a generated class.
    Css,
    /// The attribute with this other name.
    Attribute(&'static str),
    /// No attribute, or none that a style or a verdict can depend on.
    Dropped,
}

pub(crate) fn prop_use(name: &str) -> Option<PropUse> {
    find_word(PROP_USES, name)
}

const REACT: &str = "react.dev/reference/react-dom/components";
const SVG: &str = "SVG 2, geometry";

pub(super) const PROP_USES: &[Word<PropUse>] = &[
    word("as", PropUse::Dropped, "styled-components.com/docs/api"),
    word("as-child", PropUse::Dropped, "reka-ui.com"),
    word("asChild", PropUse::Dropped, "radix-ui.com/primitives"),
    word("child", PropUse::Dropped, "bits-ui.com"),
    word("children", PropUse::Dropped, REACT),
    word("class", PropUse::Classes, "HTML"),
    word("classList", PropUse::ClassList, "docs.solidjs.com"),
    word("className", PropUse::Classes, REACT),
    word("css", PropUse::Css, "emotion.sh/docs/css-prop"),
    word("d", PropUse::Dropped, SVG),
    word("dangerouslySetInnerHTML", PropUse::Dropped, REACT),
    word("defaultChecked", PropUse::Attribute("checked"), REACT),
    word("defaultValue", PropUse::Attribute("value"), REACT),
    word("htmlFor", PropUse::Attribute("for"), REACT),
    word("key", PropUse::Dropped, REACT),
    word("modelValue", PropUse::Attribute("value"), "vuejs.org/guide/components/v-model"),
    word("points", PropUse::Dropped, SVG),
    word("ref", PropUse::Dropped, REACT),
    word("render", PropUse::Dropped, "base-ui.com"),
    word("style", PropUse::Style, "HTML"),
    word("sx", PropUse::Dropped, "mui.com/system"),
    word("viewBox", PropUse::Dropped, SVG),
];

/// Whether an unknown value with this name is likely to be an icon or an image, and so no text.
pub(crate) fn names_picture(name: &str) -> bool {
    PICTURE_ENDINGS.iter().any(|ending| {
        let start = name.len().saturating_sub(ending.len());
        name.as_bytes()[start..].eq_ignore_ascii_case(ending.as_bytes())
    })
}

/// An object with one of these keys is a route. Source: React Router, TanStack Router, Vue Router and Angular.
pub(crate) const ROUTE_KEYS: &[&str] = &["beforeLoad", "getParentRoute", "index", "loader", "path"];

/// Whether an unknown value with this name is likely to be a boolean, which shows nothing in `{isEmpty || <List />}`.
pub(crate) fn names_flag(name: &str) -> bool {
    let starts_with_word =
        |word: &&str| name.strip_prefix(word).is_some_and(|rest| rest.starts_with(char::is_uppercase));
    ["has", "is"].iter().any(starts_with_word) || name.ends_with("Loading")
}
