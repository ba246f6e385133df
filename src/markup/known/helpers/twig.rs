//! Twig, beyond what it shares with Jinja and Django, and the PHP frameworks that use it.

use super::meanings::{CallForm, Helper, Tag};
use super::table::{Framework, Table};
use crate::markup::known::helpers::SpecialVariable;

/// Twig and its own extensions.
pub(super) static TWIG: Framework = Framework {
    functions: Table::exact(&[
        ("block", Helper::Block),
        ("empty", Helper::Not),
        ("html_classes", Helper::ClassNames),
        ("parent", Helper::InheritedBlock),
        ("spaceless", Helper::Unchanged),
    ]),
    call_forms: Table::exact(&[("include", CallForm::Include)]),
    tags: Table::exact(&[
        ("apply", Tag::Transparent),
        ("deprecated", Tag::Silent),
        ("embed", Tag::Embed),
        ("flush", Tag::Silent),
        ("sandbox", Tag::Transparent),
    ]),
    ..Framework::EMPTY
};

/// What frameworks add to Twig.
pub(super) static HOSTS: Framework = Framework {
    functions: Table::exact(&[
        ("encore_entry_link_tags", Helper::StylesheetLinks), // Symfony's Webpack Encore
        ("form_errors", Helper::UnknownMarkup),              // Symfony
        ("form_label", Helper::UnknownMarkup),               // Symfony
        ("form_row", Helper::UnknownMarkup),                 // Symfony
        ("form_widget", Helper::UnknownMarkup),              // Symfony
        ("isEmpty", Helper::Not),                            // Doctrine's collections
        ("vite", Helper::ViteLinks),                         // October CMS
    ]),
    variables: Table::exact(&[
        ("app", SpecialVariable::Global), // Symfony
    ]),
    filters: Table::exact(&[
        ("theme", Helper::Address), // October CMS
    ]),
    tags: Table::exact(&[
        ("form_theme", Tag::Silent),           // Symfony
        ("trans_default_domain", Tag::Silent), // Symfony
    ]),
    ..Framework::EMPTY
};
