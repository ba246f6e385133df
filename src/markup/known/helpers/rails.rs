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

/// The symbols for which Propshaft's `stylesheet_link_tag` links all of [`APP_STYLESHEETS`].
pub(crate) const ALL_STYLESHEETS: &[&str] = &["all", "app"];
pub(crate) const APP_STYLESHEETS: &str = "app/assets/**/*.css";

/// The partials that `render` may choose for records in a variable of this name: `posts/post` for `@posts`, `post`
/// and `@recent_posts`.
pub(crate) fn partials_of_records(variable: &str) -> Vec<String> {
    let whole = variable.trim_start_matches('@');
    let last_word = whole.rsplit_once('_').map(|(_, word)| word);
    let mut partials = Vec::new();
    for name in [whole].into_iter().chain(last_word) {
        for (singular_end, plural_end) in
            [("", "s"), ("", "es"), ("y", "ies"), ("person", "people"), ("child", "children")]
        {
            for stem in [plural_end, singular_end].into_iter().filter_map(|end| name.strip_suffix(end)) {
                partials.push(format!("{stem}{plural_end}/{stem}{singular_end}"));
            }
        }
    }
    partials
}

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
        ("button", Helper::Element("button")),
        ("button_tag", Helper::Element("button")),
        ("button_to", Helper::ButtonTo),
        ("check_box", Helper::UnknownMarkup),
        ("checkbox", Helper::UnknownMarkup),
        ("class_names", Helper::ClassNames),
        ("content_for", Helper::Section),
        ("content_for?", Helper::HasSection),
        ("content_tag", Helper::ContentTag),
        ("cycle", Helper::Cycle),
        ("email_field", Helper::Input("email")),
        ("email_field_tag", Helper::Input("email")),
        ("field_set_tag", Helper::Element("fieldset")),
        ("fields_for", Helper::OnlyBlock),
        ("form_for", Helper::Element("form")),
        ("form_tag", Helper::Element("form")),
        ("form_with", Helper::Element("form")),
        ("html_safe", Helper::Unescaped),
        ("indent", Helper::Unchanged),
        ("label", Helper::Element("label")),
        ("label_tag", Helper::Element("label")),
        ("link_to", Helper::LinkTo),
        ("mail_to", Helper::LinkTo),
        ("number_field", Helper::Input("number")),
        ("number_field_tag", Helper::Input("number")),
        ("password_field", Helper::Input("password")),
        ("password_field_tag", Helper::Input("password")),
        ("presence", Helper::Presence),
        ("present?", Helper::IsTruthy),
        ("radio_button", Helper::UnknownMarkup),
        ("search_field", Helper::Input("search")),
        ("search_field_tag", Helper::Input("search")),
        ("select", Helper::UnknownMarkup),
        ("simple_format", Helper::Unescaped),
        ("squish", Helper::Unchanged),
        ("stylesheet_link_tag", Helper::StylesheetLinks),
        ("stylesheet_path", Helper::Address),
        ("stylesheet_url", Helper::Address),
        ("submit", Helper::Input("submit")),
        ("submit_tag", Helper::Input("submit")),
        ("text_area", Helper::Element("textarea")),
        ("text_area_tag", Helper::Element("textarea")),
        ("text_field", Helper::Input("text")),
        ("text_field_tag", Helper::Input("text")),
        ("textarea", Helper::Element("textarea")),
        ("textarea_tag", Helper::Element("textarea")),
        ("time_tag", Helper::Element("time")),
        ("token_list", Helper::ClassNames),
        ("url_field", Helper::Input("url")),
        ("url_field_tag", Helper::Input("url")),
    ])
    .with_suffixes(&[
        ("_field", Helper::UnknownMarkup),
        ("_icon", Helper::UnknownMarkup),
        ("_select", Helper::UnknownMarkup),
        ("_svg", Helper::UnknownMarkup),
        ("_tag", Helper::UnknownMarkup),
        ("_tags", Helper::UnknownMarkup),
    ]),
    call_forms: Table::exact(&[("render", CallForm::RailsRender)]),
    variables: Table::exact(&[("local_assigns", SpecialVariable::Locals), ("tag", SpecialVariable::TagBuilder)])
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
        ("input", Helper::UnknownMarkup),                    // Simple Form, Formtastic
        ("paginate", Helper::UnknownMarkup),                 // Kaminari
        ("simple_fields_for", Helper::OnlyBlock),            // Simple Form
        ("simple_form_for", Helper::Element("form")),        // Simple Form
        ("stylesheet_pack_tag", Helper::StylesheetLinks),    // Webpacker, Shakapacker
        ("turbo_frame_tag", Helper::Element("turbo-frame")), // Turbo
        ("vite_stylesheet_tag", Helper::StylesheetLinks),    // Vite Ruby
    ]),
    ..Framework::EMPTY
};
