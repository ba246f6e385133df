//! JavaScript's own methods, and packages that any script may use.

use super::meanings::{Helper, SpecialStatement};
use super::table::{Framework, Table};

pub(super) static JAVASCRIPT: Framework = Framework {
    functions: Table::exact(&[
        ("classNames", Helper::ClassNames), // The package `classnames`
        ("get", Helper::Index),
        ("isEmpty", Helper::Not), // Immutable.js
        ("join", Helper::Join),
    ]),
    statements: Table::exact(&[
        ("each", SpecialStatement::Loop), // Underscore, Backbone, Hexo
        ("forEach", SpecialStatement::Loop),
        ("map", SpecialStatement::Loop),
    ]),
    ..Framework::EMPTY
};
