//! Express's view engines for Handlebars and EJS, and Hexo, which treats EJS the same way.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{BlockHelper, CallForm, SpecialStatement, SpecialVariable};
use super::table::{Framework, Table};
use crate::markup::known::helpers::Helper;

/// The layouts that express-handlebars and hbs, or express-ejs-layouts and Hexo, use by default.
const LAYOUTS: &[&str] = &["layouts/main", "layout"];

pub(crate) static HANDLEBARS_CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/partials/", "/_partials/", "/"],
    default_layout: DefaultLayout::ForViews(LAYOUTS),
    page_variable: Some("body"),
    ..Conventions::USUAL
};

pub(crate) static EJS_CONVENTIONS: Conventions = Conventions {
    partials_are_relative: true,
    default_layout: DefaultLayout::ForViews(LAYOUTS),
    page_variable: Some("body"),
    ..Conventions::USUAL
};

/// express-hbs, which Ghost uses, and other packages that give Handlebars layouts.
pub(super) static HANDLEBARS: Framework = Framework {
    functions: Table::exact(&[("block", Helper::Section)]),
    variables: Table::exact(&[
        ("_sections", SpecialVariable::Sections), // express-handlebars-sections
    ]),
    block_helpers: Table::exact(&[
        ("block", BlockHelper::Yield),     // handlebars-layouts
        ("content", BlockHelper::Section), // handlebars-layouts
        ("contentFor", BlockHelper::Section),
        ("extend", BlockHelper::Extend),   // handlebars-layouts
        ("section", BlockHelper::Section), // express-handlebars-sections
    ]),
    ..Framework::EMPTY
};

/// EJS, and what is added to it.
pub(super) static EJS: Framework = Framework {
    call_forms: Table::exact(&[
        ("include", CallForm::Include),
        ("partial", CallForm::IsolatedInclude), // ejs-mate, Hexo
    ]),
    variables: Table::exact(&[
        ("locals", SpecialVariable::Locals),
        ("page", SpecialVariable::FrontMatter), // Hexo
    ]),
    statements: Table::exact(&[
        ("layout", SpecialStatement::Layout), // ejs-mate
    ]),
    ..Framework::EMPTY
};
