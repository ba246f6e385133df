//! Express's view engines for Handlebars and EJS, and Hexo, which treats EJS the same way.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{BlockHelper, CallForm, SpecialStatement, SpecialVariable};
use super::table::{Framework, Table};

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

/// express-hbs.
pub(super) static HANDLEBARS: Framework =
    Framework { block_helpers: Table::exact(&[("contentFor", BlockHelper::Section)]), ..Framework::EMPTY };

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
