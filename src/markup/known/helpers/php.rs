//! PHP's own functions, and frameworks whose templates are plain PHP.

use super::conventions::Conventions;
use super::meanings::{CallForm, Helper, SpecialStatement};
use super::table::{Framework, Table};

pub(crate) static CONVENTIONS: Conventions = Conventions { partials_are_relative: true, ..Conventions::USUAL };

pub(super) static PHP: Framework = Framework {
    functions: Table::exact(&[
        ("defined", Helper::IsDeclared),
        ("empty", Helper::Not),
        ("htmlentities", Helper::Unchanged),
        ("htmlspecialchars", Helper::Unchanged),
        ("implode", Helper::Implode),
        ("in_array", Helper::In),
        ("is_null", Helper::Not),
        ("isset", Helper::IsSet),
        ("join", Helper::Join), // In the order that PHP took before version 8
        ("printf", Helper::Printf),
        ("sprintf", Helper::Format),
    ]),
    call_forms: Table::exact(&[("array", CallForm::List)]),
    statements: Table::EMPTY.with_prefixes(&[("array_", SpecialStatement::ChangesArgument)]),
    ..Framework::EMPTY
};

pub(super) static FRAMEWORKS: Framework = Framework {
    functions: Table::exact(&[
        ("base_url", Helper::Address),         // CodeIgniter
        ("csrf_field", Helper::UnknownMarkup), // CodeIgniter, Laravel
        ("e", Helper::Unchanged),              // Laravel, Plates, and many projects
        ("h", Helper::Unchanged),              // CakePHP, and many projects
        ("isEmpty", Helper::Not),              // The collections of most frameworks
        ("isNotEmpty", Helper::IsTruthy),      // Kirby, Laravel
    ]),
    ..Framework::EMPTY
};
