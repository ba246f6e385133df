//! What the words in the names of classes and tokens usually mean.
//!
//! No standard defines these tables, apart from the one of HTML's tags. They were tuned on popular stylesheets. Most of
//! their words are common to many sites, but some are one framework's own, and a table's comment then says whose.
//!
//! A name is split by [`words`]: `btn-primary__closeIcon` has four. Each table says how it is matched against a word,
//! and each function says which words of a name it asks about.

use crate::tree::{Document, Element, words};

/// How a word is compared with the entries of a table.
#[derive(Clone, Copy)]
enum Matching {
    /// The word is the entry, in any letter case.
    WholeInAnyCase,
    /// The word is the entry, in small letters.
    Whole,
    /// The word starts with the entry, in small letters.
    Prefix,
    /// The word ends with the entry, in small letters.
    Suffix,
}

/// Words with one meaning.
struct Table {
    matching: Matching,
    /// Sorted, and in small letters.
    entries: &'static [&'static str],
}

impl Table {
    const fn new(matching: Matching, entries: &'static [&'static str]) -> Self {
        Self { matching, entries }
    }

    fn matches(&self, word: &str) -> bool {
        // Most entries differ from the word in length, so a scan is as quick as a binary search.
        self.entries.iter().any(|&entry| match self.matching {
            Matching::WholeInAnyCase => word.eq_ignore_ascii_case(entry),
            Matching::Whole => word == entry,
            Matching::Prefix => word.starts_with(entry),
            Matching::Suffix => word.ends_with(entry),
        })
    }

    fn matches_any_word(&self, name: &str) -> bool {
        words(name).any(|word| self.matches(word))
    }

    fn matches_last_word(&self, name: &str) -> bool {
        words(name).next_back().is_some_and(|word| self.matches(word))
    }
}

/// Words for a part of a component, as in `.card-title`. `addon`, `brand` and `toggler` are Bootstrap's.
#[rustfmt::skip]
const PARTS: Table = Table::new(Matching::WholeInAnyCase, &[
    "actions", "addon", "bar", "body", "brand", "button", "caption", "cell", "close", "content", "count", "date",
    "desc", "description", "foot", "footer", "head", "header", "heading", "hint", "inner", "input", "item", "items",
    "label", "link", "list", "menu", "message", "meta", "name", "note", "number", "option", "row", "subtitle",
    "summary", "tab", "text", "time", "title", "toggle", "toggler", "value",
]);

/// Words for a box that holds running text. `jumbotron` and `well` are Bootstrap's, and several others, such as `hero`
/// and `segment`, are components of CSS frameworks too.
#[rustfmt::skip]
const CONTAINERS: Table = Table::new(Matching::WholeInAnyCase, &[
    "alert", "area", "article", "aside", "banner", "body", "box", "breadcrumb", "callout", "card", "col", "column",
    "container", "content", "dialog", "footer", "header", "hero", "jumbotron", "layout", "main", "message", "modal",
    "note", "notice", "notification", "page", "pane", "panel", "popover", "section", "segment", "sidebar", "surface",
    "tile", "toast", "well", "widget", "wrapper",
]);

/// The elements of HTML that hold running text.
#[rustfmt::skip]
const CONTAINER_TAGS: Table = Table::new(Matching::WholeInAnyCase, &[
    "article", "aside", "blockquote", "dialog", "footer", "header", "main", "nav", "section", "td",
]);

/// Words for something that is drawn, not read. `faux` is Lightning Design System's, for a drawn checkbox.
#[rustfmt::skip]
const GRAPHICS: Table = Table::new(Matching::WholeInAnyCase, &[
    "arrow", "backdrop", "burger", "caret", "chevron", "divider", "dot", "faux", "hamburger", "handle", "hr", "icon", "icons",
    "knob", "loader", "range", "resizer", "ripple", "scrollbar", "separator", "skeleton", "slider", "spinner", "swatch", "thumb",
    "track",
]);

/// The names of icon sets, such as Bootstrap's `glyphicon` and Primer's `octicon`.
const GRAPHIC_ENDINGS: Table = Table::new(Matching::Suffix, &["icon"]);

/// Words that make a name one of text after all, as in `.icon-label` and `.has-icon`.
#[rustfmt::skip]
const TEXT_BESIDE_GRAPHIC: Table = Table::new(Matching::WholeInAnyCase, &[
    "btn", "button", "content", "has", "label", "link", "no", "text", "title", "value", "with",
]);

/// Words for a shape that holds text only if its style says so.
const SHAPES: Table =
    Table::new(Matching::WholeInAnyCase, &["indicator", "mask", "overlay", "placeholder", "progress"]);

/// The first words of a syntax highlighter's classes.
const HIGHLIGHTERS: Table = Table::new(Matching::WholeInAnyCase, &["syntax", "tok"]);

/// For `.hl-keyword`, and for the `.hljs-keyword` of highlight.js.
const HIGHLIGHTER_PREFIXES: Table = Table::new(Matching::Prefix, &["hl"]);

/// Words for a button.
const BUTTONS: Table = Table::new(Matching::WholeInAnyCase, &["btn", "button"]);

/// Words for a class that removes the browser's styles.
const RESETS: Table = Table::new(Matching::WholeInAnyCase, &["reset"]);

/// Words for a form field.
const FIELDS: Table =
    Table::new(Matching::WholeInAnyCase, &["checkbox", "input", "radio", "select", "textarea", "textfield"]);

/// Words that mean a form field only after one of [`FIELD_QUALIFIERS`]. `.form-control` is Bootstrap's.
const FIELD_NOUNS: Table = Table::new(Matching::Whole, &["control", "field"]);

/// The words that may stand before one of [`FIELD_NOUNS`].
const FIELD_QUALIFIERS: Table = Table::new(Matching::WholeInAnyCase, &["form", "input", "text"]);

/// For Bootstrap's `.btn-link`, which is a kind of button, and no part of one.
const LINK_ENDINGS: Table = Table::new(Matching::Suffix, &["link"]);

/// Words for a color that is the same in every theme.
const SHADES: Table =
    Table::new(Matching::WholeInAnyCase, &["black", "dark", "inverse", "invert", "inverted", "light", "white"]);

/// Words of the utilities that change only what lies behind text, as Bootstrap and Tailwind name them.
const SURFACE_UTILITIES: Table = Table::new(Matching::WholeInAnyCase, &["background", "bg", "opacity"]);

/// The last words of variables for a background.
const BACKGROUNDS: Table = Table::new(Matching::WholeInAnyCase, &["background", "bg"]);

/// Words for a background that does not show at rest. `striped` is from Bootstrap's tables.
const STATES: Table =
    Table::new(Matching::WholeInAnyCase, &["active", "checked", "disabled", "focus", "hover", "selected", "striped"]);

/// The word for a control that is out of use.
const DISABLED: Table = Table::new(Matching::WholeInAnyCase, &["disabled"]);

/// Words that reverse a name, as in `.not-disabled`.
const NEGATIONS: Table = Table::new(Matching::WholeInAnyCase, &["not"]);

/// Whether one word, such as `title`, names a part of a component.
pub(super) fn is_part_word(word: &str) -> bool {
    PARTS.matches(word)
}

/// Whether a class or an id is named for a box of running text, as `.card` and `.main-content` are.
pub(super) fn names_container(name: &str) -> bool {
    CONTAINERS.matches_last_word(name)
}

pub(super) fn is_container_tag(tag: &str) -> bool {
    CONTAINER_TAGS.matches(tag)
}

/// Whether a class or a token is named for something that is drawn, not read: `.close-icon`, but not `.icon-label`.
pub(crate) fn names_no_text(name: &str) -> bool {
    let names_graphic = words(name).any(|word| GRAPHICS.matches(word) || GRAPHIC_ENDINGS.matches(word));
    names_graphic && !TEXT_BESIDE_GRAPHIC.matches_any_word(name)
}

/// Whether a class is that of an icon itself, as `.button__icon` is.
pub(super) fn names_an_icon(class: &str) -> bool {
    GRAPHIC_ENDINGS.matches_last_word(class)
}

/// Whether a class is like `.icon-button` or `.button--icon`, but not like `.button--with-icon`.
pub(super) fn names_icon_button(class: &str) -> bool {
    let mut neighbors = words(class).zip(words(class).skip(1));
    neighbors.any(|(one, next)| (one == "icon" && BUTTONS.matches(next)) || (BUTTONS.matches(one) && next == "icon"))
}

/// Whether a class is named for a shape, such as `.overlay`, which holds text only if its style says so.
pub(super) fn names_a_shape(class: &str) -> bool {
    SHAPES.matches_any_word(class)
}

/// Whether a class is one of a syntax highlighter: `.hl-keyword` and `.syntax-3`, but not `.highlight`.
pub(super) fn names_highlighted_code(class: &str) -> bool {
    let mut all = words(class);
    let (Some(first), Some(_)) = (all.next(), all.next()) else { return false };
    HIGHLIGHTER_PREFIXES.matches(first) || HIGHLIGHTERS.matches(first)
}

/// Whether a class is named for a form field: `.form-control` and `.text-input`, but not `.input-group`.
pub(super) fn names_a_field(class: &str) -> bool {
    let mut from_end = words(class).rev();
    let Some(last) = from_end.next() else { return false };
    if FIELD_NOUNS.matches(last) {
        return from_end.next().is_some_and(|before| FIELD_QUALIFIERS.matches(before));
    }
    FIELDS.matches(last)
}

/// Whether a class is named for a button: `.btn` and `.kit-button`, but not `.button-group`.
pub(super) fn names_a_button(class: &str) -> bool {
    BUTTONS.matches_last_word(class)
}

/// Whether a class is like `.kit-reset`, which takes the browser's styles from any control or link.
pub(super) fn names_a_reset(class: &str) -> bool {
    RESETS.matches_last_word(class)
}

/// Whether a class ends in "link", in any letter case.
pub(super) fn names_a_link(class: &str) -> bool {
    LINK_ENDINGS.matches(&class.to_ascii_lowercase())
}

/// Whether a class names its shade. `.text-dark` is dark on purpose, in every theme.
pub(super) fn names_a_shade(class: &str) -> bool {
    SHADES.matches_any_word(class) || is_numbered_step(class)
}

/// Whether a class is like `.bg-primary` or `.md:opacity-50`, which leave the text color to another class.
pub(super) fn is_surface_utility(class: &str) -> bool {
    let without_variants = class.rsplit(':').next().unwrap_or(class);
    // The first word may be a prefix, as in `.has-background-dark`.
    words(without_variants).take(2).any(|word| SURFACE_UTILITIES.matches(word))
}

/// Whether a class has a number of two or more digits, as `.text-gray-300` and `.text-error/30` have.
pub(super) fn is_numbered_step(class: &str) -> bool {
    class.split(['-', '/']).skip(1).any(|word| word.len() > 1 && word.bytes().all(|digit| digit.is_ascii_digit()))
}

/// Whether a variable is named for a background at rest: `--table-bg`, but not `--button-hover-bg`.
pub(super) fn names_resting_surface(variable: &str) -> bool {
    BACKGROUNDS.matches_last_word(variable) && !STATES.matches_any_word(variable)
}

/// Whether a class or an attribute says "disabled" anywhere in a witness, as in `input:disabled + label` and
/// `.field:has(.is-disabled)`.
pub(super) fn says_disabled(document: &Document) -> bool {
    document.elements.iter().any(is_called_disabled)
}

fn is_called_disabled(element: &Element) -> bool {
    let says_so = |name: &str| DISABLED.matches_any_word(name) && !NEGATIONS.matches_any_word(name);
    element.classes.iter().any(|class| says_so(class))
        || element.attributes.iter().any(|(name, value)| value == "disabled" || (says_so(name) && value != "false"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_sorted_and_in_small_letters() {
        let tables = [
            PARTS,
            CONTAINERS,
            CONTAINER_TAGS,
            GRAPHICS,
            GRAPHIC_ENDINGS,
            TEXT_BESIDE_GRAPHIC,
            SHAPES,
            HIGHLIGHTERS,
            HIGHLIGHTER_PREFIXES,
            BUTTONS,
            RESETS,
            FIELDS,
            FIELD_NOUNS,
            FIELD_QUALIFIERS,
            LINK_ENDINGS,
            SHADES,
            SURFACE_UTILITIES,
            BACKGROUNDS,
            STATES,
            DISABLED,
            NEGATIONS,
        ];
        for Table { entries, .. } in tables {
            assert!(entries.is_sorted_by(|a, b| a < b), "{entries:?}");
            assert!(entries.iter().all(|entry| entry.bytes().all(|byte| byte.is_ascii_lowercase())), "{entries:?}");
        }
    }

    #[test]
    fn whole_words_match_in_any_case_and_never_in_part() {
        assert!(names_container("main-content") && names_container("mainContent"));
        assert!(!names_container("discontent") && !names_container("content-width"));
    }

    #[test]
    fn a_word_for_text_outweighs_one_for_a_graphic() {
        assert!(names_no_text("close-icon") && names_no_text("octicon"));
        assert!(!names_no_text("icon-label") && !names_no_text("iconic"));
    }

    #[test]
    fn a_control_is_a_field_only_after_a_qualifier() {
        assert!(names_a_field("form-control") && names_a_field("text-input"));
        assert!(!names_a_field("carousel-control") && !names_a_field("input-group"));
    }

    #[test]
    fn a_highlighter_needs_a_second_word() {
        assert!(names_highlighted_code("hljs-keyword") && names_highlighted_code("syntax-3"));
        assert!(!names_highlighted_code("hljs") && !names_highlighted_code("highlight-box"));
    }
}
