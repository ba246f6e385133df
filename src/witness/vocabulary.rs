//! What the words in class and token names usually mean. No framework's own names belong here.

use crate::tree::{Document, Element, words};

fn is_any(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| word.eq_ignore_ascii_case(known))
}

#[rustfmt::skip]
const PARTS: &[&str] = &[
    "header", "head", "heading", "body", "footer", "foot", "title", "subtitle", "text", "content", "item", "items",
    "link", "label", "description", "caption", "meta", "inner", "name", "value", "number", "count", "actions", "button",
    "close", "cell", "row", "tab", "menu", "list", "brand", "toggle", "toggler", "summary", "time", "date", "desc",
    "note", "hint", "message", "addon", "input", "option", "bar",
];

#[rustfmt::skip]
const CONTAINERS: &[&str] = &[
    "card", "panel", "alert", "callout", "notice", "notification", "message", "well", "box", "footer", "header",
    "sidebar", "section", "content", "wrapper", "container", "jumbotron", "hero", "banner", "modal", "dialog", "main",
    "page", "article", "segment", "note", "toast", "popover", "breadcrumb", "col", "column", "layout", "body", "area",
    "tile", "widget", "surface", "pane", "aside",
];

fn is_graphic(word: &str) -> bool {
    cssparser::match_ignore_ascii_case! { word,
        "icon" | "icons" | "spinner" | "loader" | "divider" | "separator" | "caret" | "arrow" | "chevron" | "dot"
        | "backdrop" | "track" | "thumb" | "handle" | "skeleton" | "swatch" | "scrollbar" | "ripple" | "slider"
        | "range" | "knob" | "hr" | "burger" | "hamburger" => true,
        _ => false,
    }
}

pub(super) fn is_part_word(word: &str) -> bool {
    is_any(word, PARTS)
}

/// `.card` and `.main-content` hold running text.
pub(super) fn names_container(name: &str) -> bool {
    words(name).next_back().is_some_and(|word| is_any(word, CONTAINERS))
}

pub(super) fn is_container_tag(tag: &str) -> bool {
    is_any(tag, &["header", "footer", "main", "aside", "section", "article", "nav", "blockquote", "dialog", "td"])
}

/// Whether a class or token is named for something that is drawn, not read.
pub(crate) fn names_no_text(name: &str) -> bool {
    let is_text = |word: &str| {
        is_any(word, &["text", "label", "title", "content", "link", "button", "btn", "value", "with", "has", "no"])
    };
    words(name).any(|word| is_graphic(word) || word.ends_with("icon")) && !words(name).any(is_text)
}

/// `.hl-keyword` and `.syntax-3`, but not `.highlight`.
pub(super) fn names_highlighted_code(class: &str) -> bool {
    let mut all = words(class);
    all.next().is_some_and(|word| word.starts_with("hl") || is_any(word, &["syntax", "tok"])) && all.next().is_some()
}

/// `.form-control` and `.text-input`, but not `.input-group`.
pub(super) fn names_a_field(class: &str) -> bool {
    let mut all = words(class).rev();
    match all.next() {
        Some("control" | "field") => all.next().is_some_and(|word| is_any(word, &["form", "text", "input"])),
        last => {
            last.is_some_and(|word| is_any(word, &["input", "textarea", "select", "checkbox", "radio", "textfield"]))
        }
    }
}

/// A shape that holds text only if its style says so.
pub(super) fn names_a_shape(name: &str) -> bool {
    words(name).any(|word| is_any(word, &["overlay", "mask", "indicator", "placeholder", "progress"]))
}

/// `.text-dark` is dark on purpose, in every theme.
pub(super) fn names_a_shade(class: &str) -> bool {
    words(class).any(|word| is_any(word, &["dark", "black", "light", "white", "invert", "inverse", "inverted"]))
        || is_numbered_step(class)
}

/// `.bg-primary` and `.md:opacity-50` do one thing, and leave the text color to another class.
pub(super) fn is_surface_utility(class: &str) -> bool {
    words(class.rsplit(':').next().unwrap_or(class)).take(2).any(|word| is_any(word, &["bg", "background", "opacity"]))
}

/// `.text-gray-300` and `.text-error/30`.
pub(super) fn is_numbered_step(class: &str) -> bool {
    class.split(['-', '/']).skip(1).any(|word| word.len() > 1 && word.bytes().all(|digit| digit.is_ascii_digit()))
}

/// `--table-bg`, but not `--button-hover-bg`.
pub(super) fn names_resting_surface(variable: &str) -> bool {
    let is_state =
        |word: &str| is_any(word, &["hover", "active", "focus", "disabled", "selected", "checked", "striped"]);
    words(variable).next_back().is_some_and(|word| is_any(word, &["bg", "background"]))
        && !words(variable).any(is_state)
}

/// A stylesheet also says "disabled" with a class or an attribute on anything.
pub(super) fn says_disabled(document: &Document) -> bool {
    let says_so = |name: &str| {
        words(name).any(|word| word.eq_ignore_ascii_case("disabled"))
            && !words(name).any(|word| word.eq_ignore_ascii_case("not"))
    };
    let is_disabled = |element: &Element| {
        element.classes.iter().any(|class| says_so(class))
            || element.attributes.iter().any(|(name, value)| says_so(name) && value != "false" || value == "disabled")
    };
    // Anywhere, as in `input:disabled + label` and `.field:has(:disabled)`.
    document.elements.iter().any(is_disabled)
}
