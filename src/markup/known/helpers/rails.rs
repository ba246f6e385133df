//! Ruby on Rails: the helpers of its views, and how it finds partials and layouts.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{CallForm, Helper, SpecialField, SpecialStatement, SpecialVariable};
use super::table::{Framework, Table};

pub(crate) static CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/views/", "/"],
    partials_are_relative: true,
    partials_have_underscore: true,
    default_layout: DefaultLayout::ForViewsByFolder(layouts_for),
    ..Conventions::USUAL
};

/// The arguments of `render` that may name the file.
pub(crate) const FILE_ARGUMENTS: &[&str] = &["layout", "partial", "template"];

/// The argument of `render` whose entries become the partial's variables.
pub(crate) const LOCALS_ARGUMENT: &str = "locals";

/// The layout of the controller or mailer that the folder belongs to, then the general one, then Sinatra's.
fn layouts_for(folder: &str) -> Vec<String> {
    let general = if folder.ends_with("mailer") { "layouts/mailer" } else { "layouts/application" };
    vec![format!("layouts/{folder}"), general.to_owned(), "layout".to_owned()]
}

/// Action View, Active Support and Active Record. The suffixes stand for its many helpers that make elements, such
/// as `image_tag`, `csrf_meta_tags`, `text_field` and `date_select`.
pub(super) static RAILS: Framework = Framework {
    functions: Table::exact(&[
        ("blank?", Helper::Not),
        ("button", Helper::UnknownMarkup),
        ("button_to", Helper::UnknownMarkup),
        ("check_box", Helper::UnknownMarkup),
        ("checkbox", Helper::UnknownMarkup),
        ("class_names", Helper::ClassNames),
        ("content_for", Helper::Section),
        ("content_for?", Helper::HasSection),
        ("content_tag", Helper::ContentTag),
        ("cycle", Helper::Cycle),
        ("html_safe", Helper::Unescaped),
        ("indent", Helper::Unchanged),
        ("label", Helper::UnknownMarkup),
        ("link_to", Helper::LinkTo),
        ("mail_to", Helper::UnknownMarkup),
        ("presence", Helper::Unchanged),
        ("present?", Helper::IsTruthy),
        ("radio_button", Helper::UnknownMarkup),
        ("select", Helper::UnknownMarkup),
        ("simple_format", Helper::Unescaped),
        ("squish", Helper::Unchanged),
        ("stylesheet_link_tag", Helper::StylesheetLinks),
        ("stylesheet_path", Helper::Address),
        ("stylesheet_url", Helper::Address),
        ("submit", Helper::UnknownMarkup),
        ("text_area", Helper::UnknownMarkup),
        ("textarea", Helper::UnknownMarkup),
        ("token_list", Helper::ClassNames),
    ])
    .with_suffixes(&[
        ("_field", Helper::UnknownMarkup),
        ("_select", Helper::UnknownMarkup),
        ("_tag", Helper::UnknownMarkup),
        ("_tags", Helper::UnknownMarkup),
    ]),
    call_forms: Table::exact(&[("render", CallForm::RailsRender)]),
    variables: Table::exact(&[("local_assigns", SpecialVariable::Locals)])
        .with_suffixes(&[("_tag", SpecialVariable::UnknownMarkup), ("_tags", SpecialVariable::UnknownMarkup)]),
    fields: Table::exact(&[("html_safe", SpecialField::Method)]),
    statements: Table::exact(&[
        ("cache", SpecialStatement::Transparent),
        ("content_for", SpecialStatement::Section),
        ("find_each", SpecialStatement::Loop),
        ("provide", SpecialStatement::Section),
    ]),
    ..Framework::EMPTY
};

/// Gems for Rails.
pub(super) static GEMS: Framework = Framework {
    functions: Table::exact(&[
        ("input", Helper::UnknownMarkup),                 // Simple Form, Formtastic
        ("paginate", Helper::UnknownMarkup),              // Kaminari
        ("stylesheet_pack_tag", Helper::StylesheetLinks), // Webpacker, Shakapacker
        ("vite_stylesheet_tag", Helper::StylesheetLinks), // Vite Ruby
    ]),
    ..Framework::EMPTY
};
