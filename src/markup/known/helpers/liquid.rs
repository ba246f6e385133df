//! Liquid, in its original and in its port to JavaScript.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{Helper, SpecialField, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// Partials lie in Jekyll's and Eleventy's folder, or in one of Shopify's two.
pub(crate) static CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/_includes/", "/snippets/", "/sections/", "/"],
    default_layout: DefaultLayout::BySettings,
    ..Conventions::USUAL
};

/// Liquid's standard tags and filters.
pub(super) static LIQUID: Framework = Framework {
    functions: Table::exact(&[
        ("append", Helper::Add),
        ("compact", Helper::Unchanged),
        ("default", Helper::Default),
        ("h", Helper::Unchanged),
        ("join", Helper::Join),
        ("prepend", Helper::Prepend),
        ("strip", Helper::Unchanged),
    ]),
    variables: Table::exact(&[("forloop", SpecialVariable::Loop)]),
    tags: Table::exact(&[
        ("assign", Tag::Set),
        ("break", Tag::LeaveTurn),
        ("capture", Tag::Capture),
        ("case", Tag::Case),
        ("comment", Tag::Hidden),
        ("continue", Tag::LeaveTurn),
        ("cycle", Tag::Helper(Helper::Cycle)),
        ("decrement", Tag::Silent),
        ("doc", Tag::Hidden),
        ("echo", Tag::Echo),
        ("else", Tag::Else),
        ("elsif", Tag::ElseIf),
        ("for", Tag::For),
        ("if", Tag::If),
        ("ifchanged", Tag::IfChanged),
        ("include", Tag::Include),
        ("increment", Tag::Silent),
        ("liquid", Tag::Lines),
        ("raw", Tag::Raw),
        ("render", Tag::IsolatedInclude),
        ("unless", Tag::Unless),
        ("when", Tag::When),
    ]),
    ..Framework::EMPTY
};

/// What LiquidJS adds.
pub(super) static LIQUID_JS: Framework = Framework {
    variables: Table::exact(&[("block", SpecialVariable::Block)]),
    fields: Table::exact(&[("super", SpecialField::InheritedBlock)]),
    tags: Table::exact(&[("block", Tag::Block), ("layout", Tag::Extends)]),
    ..Framework::EMPTY
};
