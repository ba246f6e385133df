//! Ruby's own methods, and frameworks other than Rails that use ERB.

use super::meanings::{CallForm, Helper, SpecialField, SpecialStatement, SpecialVariable};
use super::table::{Framework, Table};

/// Ruby's core, and `ERB::Util`. Only a name that ends in `?` is sure to be a method of Ruby's on any value.
pub(super) static RUBY: Framework = Framework {
    functions: Table::exact(&[
        ("any?", Helper::IsTruthy),
        ("compact", Helper::Unchanged),
        ("defined?", Helper::IsDeclared),
        ("empty?", Helper::Not),
        ("format", Helper::Format),
        ("h", Helper::Unchanged),
        ("join", Helper::Join),
        ("nil?", Helper::Not),
        ("prepend", Helper::Prepend),
        ("sprintf", Helper::Format),
        ("strip", Helper::Unchanged),
        ("to_s", Helper::Unchanged),
        ("yield", Helper::Yield),
    ]),
    variables: Table::exact(&[("yield", SpecialVariable::Content)]),
    fields: Table::EMPTY.with_suffixes(&[("?", SpecialField::Method)]),
    statements: Table::exact(&[
        ("each", SpecialStatement::Loop),
        ("each_key", SpecialStatement::Loop),
        ("each_pair", SpecialStatement::Loop),
        ("each_slice", SpecialStatement::Loop),
        ("each_value", SpecialStatement::Loop),
        ("each_with_index", SpecialStatement::Loop),
        ("map", SpecialStatement::Loop),
        ("times", SpecialStatement::Loop),
        ("upto", SpecialStatement::Loop),
        ("with_index", SpecialStatement::Loop),
    ]),
    ..Framework::EMPTY
};

pub(super) static OTHER_FRAMEWORKS: Framework = Framework {
    functions: Table::exact(&[
        ("stylesheet_tag", Helper::StylesheetLinks), // Hanami
    ]),
    call_forms: Table::exact(&[
        ("erb", CallForm::RailsRender),     // Sinatra
        ("partial", CallForm::RailsRender), // Middleman, Padrino
    ]),
    variables: Table::exact(&[
        ("locals", SpecialVariable::Locals), // Sinatra, Middleman
    ]),
    ..Framework::EMPTY
};
