//! WordPress: its template tags, and the files of a theme.

use super::meanings::{CallForm, Helper};
use super::table::{Framework, Table};

/// The stylesheet that every theme has.
pub(crate) const THEME_STYLESHEET: &str = "style.css";

/// The argument for which `bloginfo` prints the address of [`THEME_STYLESHEET`].
pub(crate) const STYLESHEET_INFO: &str = "stylesheet_url";

/// The variable in which a part of a theme gets its arguments.
pub(crate) const ARGUMENTS_VARIABLE: &str = "$args";

/// The escaping functions, which Timber gives to Twig too.
pub(super) static ESCAPING: Framework = Framework {
    functions: Table::exact(&[
        ("esc_attr", Helper::Unchanged),
        ("esc_html", Helper::Unchanged),
        ("esc_url", Helper::Unchanged),
        ("wp_kses_post", Helper::Unescaped),
    ]),
    ..Framework::EMPTY
};

pub(super) static TEMPLATE_TAGS: Framework = Framework {
    functions: Table::exact(&[
        ("_e", Helper::UnknownText),
        ("_ex", Helper::UnknownText),
        ("bloginfo", Helper::BlogInfo),
        ("body_class", Helper::UnknownText),
        ("comments_template", Helper::UnknownMarkup),
        ("dynamic_sidebar", Helper::UnknownMarkup),
        ("esc_attr_e", Helper::UnknownText),
        ("esc_html_e", Helper::UnknownText),
        ("get_search_form", Helper::UnknownMarkup),
        ("get_stylesheet_uri", Helper::ThemeStylesheet),
        ("get_theme_file_uri", Helper::Address),
        ("post_class", Helper::UnknownText),
        ("the_ID", Helper::UnknownText),
        ("the_author", Helper::UnknownText),
        ("the_content", Helper::UnknownMarkup),
        ("the_date", Helper::UnknownText),
        ("the_excerpt", Helper::UnknownMarkup),
        ("the_permalink", Helper::UnknownText),
        ("the_time", Helper::UnknownText),
        ("the_title", Helper::UnknownText),
        ("wp_nav_menu", Helper::UnknownMarkup),
    ]),
    ..Framework::EMPTY
};

/// The functions that include the PHP files of a classic theme.
pub(super) static THEME_FILES: Framework = Framework {
    call_forms: Table::exact(&[
        ("get_footer", CallForm::ThemeFile("footer")),
        ("get_header", CallForm::ThemeFile("header")),
        ("get_sidebar", CallForm::ThemeFile("sidebar")),
        ("get_template_part", CallForm::TemplatePart),
    ]),
    ..Framework::EMPTY
};
