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
