//! What Eleventy adds to both Nunjucks and Liquid.

use super::meanings::{Helper, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// Eleventy and its own plugins.
pub(super) static ELEVENTY: Framework = Framework {
    functions: Table::exact(&[("htmlBaseUrl", Helper::Address)]),
    variables: Table::exact(&[("page", SpecialVariable::FrontMatter)]),
    tags: Table::exact(&[("highlight", Tag::Highlight)]),
    ..Framework::EMPTY
};
