//! Go's templates, and the library of functions that most programs other than Hugo add to them.

use super::meanings::{CallForm, Helper};
use super::table::{Framework, Table};

/// The functions that `text/template` predefines.
pub(super) static GO: Framework = Framework {
    functions: Table::exact(&[
        ("and", Helper::And),
        ("not", Helper::Not),
        ("or", Helper::Or),
        ("printf", Helper::Printf),
    ]),
    call_forms: Table::exact(&[
        ("eq", CallForm::EqualsAny),
        ("ge", CallForm::Operator(">=")),
        ("gt", CallForm::Operator(">")),
        ("index", CallForm::Helper(Helper::Index)),
        ("le", CallForm::Operator("<=")),
        ("lt", CallForm::Operator("<")),
        ("ne", CallForm::Operator("!=")),
        ("print", CallForm::Helper(Helper::Concat)),
    ]),
    ..Framework::EMPTY
};

/// Sprig. Its `default` and `dict` are the same as Hugo's, and are listed there.
pub(super) static SPRIG: Framework = Framework {
    functions: Table::exact(&[("compact", Helper::Unchanged), ("empty", Helper::Not), ("get", Helper::Index)]),
    ..Framework::EMPTY
};
