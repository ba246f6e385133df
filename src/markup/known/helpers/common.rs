//! Names that belong to no one engine, and are listed for every dialect.

use super::meanings::{Helper, SpecialField};
use super::table::{Framework, Table};

/// Each of these functions is some framework's, such as Laravel's `asset`, Rails' `raw` or Tornado's `static_url`, and
/// projects commonly define it where their own framework does not.
pub(super) static COMMON: Framework = Framework {
    functions: Table::exact(&[
        ("asset", Helper::Address),
        ("asset_path", Helper::Address),
        ("asset_url", Helper::Address),
        ("escape", Helper::Unchanged),
        ("markdown", Helper::Unescaped),
        ("raw", Helper::Unescaped),
        ("safe", Helper::Unescaped),
        ("sanitize", Helper::Unescaped),
        ("static", Helper::Address),
        ("static_url", Helper::Address),
        ("trim", Helper::Unchanged),
        ("url", Helper::Address),
    ]),
    // Each language has some of these. A row only makes the field unknown, where it would be a missing entry.
    fields: Table::exact(&[
        ("count", SpecialField::OfCollection),
        ("first", SpecialField::OfCollection),
        ("items", SpecialField::OfCollection),
        ("keys", SpecialField::OfCollection),
        ("last", SpecialField::OfCollection),
        ("length", SpecialField::OfCollection),
        ("size", SpecialField::OfCollection),
        ("values", SpecialField::OfCollection),
    ]),
    ..Framework::EMPTY
};

/// The words by which a value that is printed without escaping is taken for elements, and not for a sentence.
const WORDS_FOR_MARKUP: &[&str] = &[
    "ad",
    "ads",
    "analytics",
    "attributes",
    "attrs",
    "avatar",
    "badge",
    "body",
    "breadcrumbs",
    "button",
    "buttons",
    "chart",
    "children",
    "content",
    "contents",
    "css",
    "embed",
    "field",
    "fields",
    "footer",
    "form",
    "head",
    "header",
    "html",
    "icon",
    "icons",
    "iframe",
    "image",
    "img",
    "input",
    "items",
    "js",
    "link",
    "links",
    "list",
    "logo",
    "map",
    "markup",
    "media",
    "menu",
    "meta",
    "nav",
    "navigation",
    "options",
    "output",
    "pagination",
    "render",
    "rendered",
    "row",
    "rows",
    "script",
    "scripts",
    "sidebar",
    "slot",
    "style",
    "styles",
    "svg",
    "table",
    "tags",
    "toc",
    "video",
    "widget",
];

/// Whether the name of a value, such as `nav_icon` or `bodyHtml`, says that it holds elements.
pub(crate) fn names_markup(name: &str) -> bool {
    let mut spaced = String::new();
    let mut follows_small_letter = false;
    for letter in name.chars() {
        if follows_small_letter && letter.is_ascii_uppercase() {
            spaced.push(' ');
        }
        spaced.push(letter.to_ascii_lowercase());
        follows_small_letter = letter.is_ascii_lowercase();
    }
    spaced.split(|letter: char| !letter.is_ascii_alphabetic()).any(|word| WORDS_FOR_MARKUP.contains(&word))
}
