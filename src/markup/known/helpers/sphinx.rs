//! What Sphinx gives to the Jinja templates of its themes.

use super::meanings::{Helper, SpecialVariable};
use super::table::{Framework, Table};

pub(super) static SPHINX: Framework = Framework {
    functions: Table::exact(&[
        ("css_tag", Helper::StylesheetLinks),
        ("pathto", Helper::Address),
        ("tobool", Helper::Unchanged),
    ]),
    variables: Table::exact(&[("metatags", SpecialVariable::UnknownMarkup)]),
    ..Framework::EMPTY
};
