//! What Shopify adds to Liquid for its themes.

use super::meanings::{Helper, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// The variable in which a layout gets its page.
pub(crate) const PAGE_VARIABLE: &str = "content_for_layout";

pub(super) static SHOPIFY: Framework = Framework {
    functions: Table::exact(&[("link_to", Helper::LinkTo), ("stylesheet_tag", Helper::StylesheetLinks)]),
    variables: Table::exact(&[
        ("content_for_header", SpecialVariable::UnknownMarkup),
        (PAGE_VARIABLE, SpecialVariable::UnknownMarkup),
    ]),
    tags: Table::exact(&[
        ("javascript", Tag::Hidden),
        ("layout", Tag::Extends),
        ("paginate", Tag::Transparent),
        ("schema", Tag::Hidden),
        ("section", Tag::Include),
        ("style", Tag::Style),
        ("stylesheet", Tag::Hidden),
    ]),
    ..Framework::EMPTY
};
