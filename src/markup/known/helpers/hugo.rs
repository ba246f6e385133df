//! What Hugo adds to Go's templates.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{CallForm, Helper, SpecialField, SpecialStatement};
use super::table::{Framework, Table};

/// The folder that holds all of a site's templates.
pub(crate) const TEMPLATE_FOLDER: &str = "layouts";

pub(crate) static CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/partials/", "/_partials/", "/"],
    default_layout: DefaultLayout::ForDefinitions("baseof"),
    ..Conventions::USUAL
};

/// Hugo's functions, and the methods of its pages and resources.
pub(super) static HUGO: Framework = Framework {
    functions: Table::exact(&[
        ("Render", Helper::UnknownMarkup),
        ("absURL", Helper::Address),
        ("add", Helper::Add),
        ("css.PostCSS", Helper::AssetPipe),
        ("css.Sass", Helper::AssetPipe),
        ("css.TailwindCSS", Helper::AssetPipe),
        ("delimit", Helper::Join),
        ("fingerprint", Helper::AssetPipe),
        ("markdownify", Helper::Unescaped),
        ("minify", Helper::AssetPipe),
        ("postCSS", Helper::AssetPipe),
        ("relURL", Helper::Address),
        ("resources.ExecuteAsTemplate", Helper::AssetPipe),
        ("resources.Fingerprint", Helper::AssetPipe),
        ("resources.Get", Helper::Address),
        ("resources.GetMatch", Helper::Address),
        ("resources.Minify", Helper::AssetPipe),
        ("resources.PostCSS", Helper::AssetPipe),
        ("resources.PostProcess", Helper::AssetPipe),
        ("resources.ToCSS", Helper::AssetPipe),
        ("safeCSS", Helper::Unchanged),
        ("safeHTML", Helper::Unescaped),
        ("safeHTMLAttr", Helper::Unchanged),
        ("safeURL", Helper::Unchanged),
        ("string", Helper::Unchanged),
        ("toCSS", Helper::AssetPipe),
    ]),
    call_forms: Table::exact(&[
        ("cond", CallForm::Helper(Helper::Conditional)),
        ("default", CallForm::Swapped(Helper::Default)),
        ("dict", CallForm::Dictionary),
        ("in", CallForm::Swapped(Helper::In)),
        ("partial", CallForm::IsolatedInclude),
        ("partialCached", CallForm::IsolatedInclude),
        ("partials.Include", CallForm::IsolatedInclude),
        ("slice", CallForm::List),
    ]),
    fields: Table::exact(&[
        ("Content", SpecialField::UnknownMarkup),
        ("Inner", SpecialField::UnknownMarkup),
        ("Permalink", SpecialField::Address),
        ("RelPermalink", SpecialField::Address),
        ("Summary", SpecialField::UnknownMarkup),
        ("TableOfContents", SpecialField::UnknownMarkup),
    ]),
    // The suffixes are the methods that change a `Scratch` or a `Store`.
    statements: Table::exact(&[("errorf", SpecialStatement::Silent), ("warnf", SpecialStatement::Silent)])
        .with_suffixes(&[
            (".Add", SpecialStatement::Silent),
            (".Delete", SpecialStatement::Silent),
            (".Set", SpecialStatement::Silent),
            (".SetInMap", SpecialStatement::Silent),
        ]),
    ..Framework::EMPTY
};
