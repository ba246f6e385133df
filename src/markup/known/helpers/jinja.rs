//! Jinja, the programs that embed it, and Nunjucks, which is Jinja for JavaScript.

use super::conventions::Conventions;
use super::meanings::{Helper, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// The folders are those of Django, Flask and Symfony; of Express; and of Eleventy. Layouts lie among the partials.
pub(crate) static CONVENTIONS: Conventions =
    Conventions { partial_folders: FOLDERS, layout_folders: FOLDERS, ..Conventions::USUAL };

const FOLDERS: &[&str] = &["/templates/", "/views/", "/_includes/", "/"];

/// Jinja and its own extensions. Django, Nunjucks and Twig share many of these, and list only what they add.
pub(super) static JINJA: Framework = Framework {
    functions: Table::exact(&[
        ("Markup", Helper::Unescaped), // MarkupSafe
        ("caller", Helper::Caller),
        ("cycle", Helper::Cycle),
        ("d", Helper::Default),
        ("default", Helper::Default),
        ("defined", Helper::IsSet),
        ("e", Helper::Unchanged),
        ("format", Helper::Format),
        ("get", Helper::Index), // Python's dictionaries
        ("indent", Helper::Unchanged),
        ("join", Helper::Join),
        ("string", Helper::Unchanged),
        ("strip", Helper::Unchanged), // Python's strings
        ("super", Helper::InheritedBlock),
    ]),
    variables: Table::exact(&[("caller", SpecialVariable::Content), ("loop", SpecialVariable::Loop)]),
    tags: Table::exact(&[
        ("autoescape", Tag::Transparent),
        ("block", Tag::Block),
        ("break", Tag::LeaveTurn),
        ("call", Tag::Call),
        ("continue", Tag::LeaveTurn),
        ("debug", Tag::Silent),
        ("do", Tag::Do),
        ("elif", Tag::ElseIf),
        ("else", Tag::Else),
        ("extends", Tag::Extends),
        ("filter", Tag::Transparent),
        ("for", Tag::For),
        ("from", Tag::FromImport),
        ("if", Tag::If),
        ("import", Tag::Import),
        ("include", Tag::Include),
        ("macro", Tag::Macro),
        ("pluralize", Tag::Silent),
        ("raw", Tag::Raw),
        ("set", Tag::Set),
        ("trans", Tag::Translate),
        ("with", Tag::With),
    ]),
    ..Framework::EMPTY
};

/// What the programs that embed Jinja, or an engine with its syntax, add to it.
pub(super) static HOSTS: Framework = Framework {
    functions: Table::exact(&[
        ("bool", Helper::Unchanged),             // Ansible
        ("get_url", Helper::AddressOfNamedFile), // Zola
        ("ternary", Helper::Ternary),            // Ansible
        ("url_for", Helper::AddressOfNamedFile), // Flask, Starlette
    ]),
    ..Framework::EMPTY
};

/// Nunjucks. Twig has `elseif` too, and Craft CMS gives Twig the same switch.
pub(super) static NUNJUCKS: Framework = Framework {
    functions: Table::exact(&[
        ("classNames", Helper::ClassNames), // The package `classnames`, which projects commonly add
    ]),
    tags: Table::exact(&[
        ("case", Tag::Case),
        ("default", Tag::Else),
        ("elseif", Tag::ElseIf),
        ("switch", Tag::Switch),
    ]),
    ..Framework::EMPTY
};
