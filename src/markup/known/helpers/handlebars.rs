//! Handlebars, and the helpers that are commonly registered with it.

use super::meanings::{BlockHelper, CallForm, Helper};
use super::table::{Framework, Table};

/// The built-in helpers.
pub(super) static HANDLEBARS: Framework = Framework {
    call_forms: Table::exact(&[("lookup", CallForm::Helper(Helper::Index))]),
    block_helpers: Table::exact(&[
        ("each", BlockHelper::Each),
        ("if", BlockHelper::If),
        ("unless", BlockHelper::Unless),
        ("with", BlockHelper::With),
    ]),
    ..Framework::EMPTY
};

/// Handlebars has next to no logic, so packages and projects add their own, mostly under the same names. Rows without a
/// source are such common names; `handlebars-helpers` and `just-handlebars-helpers` have most of them.
pub(super) static PACKAGES: Framework = Framework {
    functions: Table::exact(&[
        ("and", Helper::And),
        ("append", Helper::Add),
        ("default", Helper::Default),
        ("empty", Helper::Not),
        ("get", Helper::Index), // Ember
        ("isEmpty", Helper::Not),
        ("join", Helper::Join),
        ("not", Helper::Not),
        ("or", Helper::Or),
        ("prepend", Helper::Prepend),
        ("sprintf", Helper::Format),
        ("ternary", Helper::Ternary),
    ]),
    call_forms: Table::exact(&[
        ("array", CallForm::List),                    // Ember
        ("concat", CallForm::Helper(Helper::Concat)), // Ember, Ghost
        ("eq", CallForm::EqualsAny),
        ("ge", CallForm::Operator(">=")),
        ("gt", CallForm::Operator(">")),
        ("hash", CallForm::List),                      // Ember
        ("if", CallForm::Helper(Helper::Conditional)), // Ember
        ("le", CallForm::Operator("<=")),
        ("lt", CallForm::Operator("<")),
        ("ne", CallForm::Operator("!=")),
        ("unless", CallForm::Unless), // Ember
    ]),
    block_helpers: Table::exact(&[
        ("and", BlockHelper::UnknownCondition),
        ("compare", BlockHelper::UnknownCondition),
        ("eq", BlockHelper::IfEqual),
        ("equal", BlockHelper::IfEqual),
        ("foreach", BlockHelper::Each),         // Ghost
        ("get", BlockHelper::UnknownCondition), // Ghost
        ("gt", BlockHelper::UnknownCondition),
        ("has", BlockHelper::UnknownCondition),
        ("ifEq", BlockHelper::IfEqual),
        ("ifEquals", BlockHelper::IfEqual),
        ("if_eq", BlockHelper::IfEqual),
        ("is", BlockHelper::UnknownCondition),
        ("lt", BlockHelper::UnknownCondition),
        ("match", BlockHelper::UnknownCondition), // Ghost
        ("ne", BlockHelper::UnknownCondition),
        ("or", BlockHelper::UnknownCondition),
        ("unlessEq", BlockHelper::UnknownCondition),
    ])
    .with_prefixes(&[("if", BlockHelper::UnknownCondition)]),
    ..Framework::EMPTY
};
