//! Django's template language, beyond what it shares with Jinja.

use super::meanings::{Helper, SpecialField, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// Django's built-in tags and filters, its `static`, `i18n`, `l10n`, `tz` and `cache` libraries, and its forms.
pub(super) static DJANGO: Framework = Framework {
    functions: Table::exact(&[("add", Helper::Add), ("linebreaks", Helper::Unescaped), ("yesno", Helper::YesNo)]),
    variables: Table::exact(&[("block", SpecialVariable::Block), ("forloop", SpecialVariable::Loop)]),
    fields: Table::exact(&[
        ("as_div", SpecialField::UnknownMarkup),
        ("as_p", SpecialField::UnknownMarkup),
        ("as_table", SpecialField::UnknownMarkup),
        ("as_ul", SpecialField::UnknownMarkup),
        ("label_tag", SpecialField::UnknownMarkup),
        ("legend_tag", SpecialField::UnknownMarkup),
        ("management_form", SpecialField::UnknownMarkup),
        ("super", SpecialField::InheritedBlock),
    ]),
    tags: Table::exact(&[
        ("blocktrans", Tag::Transparent),
        ("blocktranslate", Tag::Transparent),
        ("cache", Tag::Transparent),
        ("comment", Tag::Hidden),
        ("csrf_token", Tag::Silent),
        ("cycle", Tag::Helper(Helper::Cycle)),
        ("empty", Tag::Else),
        ("firstof", Tag::Helper(Helper::Or)),
        ("get_media_prefix", Tag::UnknownText),
        ("get_static_prefix", Tag::UnknownText),
        ("ifchanged", Tag::IfChanged),
        ("ifequal", Tag::IfEqual),
        ("ifnotequal", Tag::IfNotEqual),
        ("language", Tag::Transparent),
        ("load", Tag::Silent),
        ("localize", Tag::Transparent),
        ("localtime", Tag::Transparent),
        ("lorem", Tag::UnknownText),
        ("now", Tag::UnknownText),
        ("partialdef", Tag::Transparent),
        ("plural", Tag::Silent),
        ("querystring", Tag::UnknownText),
        ("resetcycle", Tag::Silent),
        ("spaceless", Tag::Transparent),
        ("static", Tag::Function),
        ("templatetag", Tag::UnknownText),
        ("timezone", Tag::Transparent),
        ("translate", Tag::UnknownText),
        ("url", Tag::UnknownText),
        ("verbatim", Tag::Raw),
        ("widthratio", Tag::UnknownText),
    ]),
    ..Framework::EMPTY
};

/// Packages for Django.
pub(super) static PACKAGES: Framework = Framework {
    functions: Table::exact(&[
        ("crispy", Helper::Unescaped), // django-crispy-forms
        ("sass_src", Helper::Address), // django-sass-processor
    ]),
    tags: Table::exact(&[
        ("addtoblock", Tag::Transparent), // django-sekizai
        ("compress", Tag::Transparent),   // django-compressor
        ("sass_src", Tag::Function),      // django-sass-processor
    ]),
    ..Framework::EMPTY
};
