//! What Hugo adds to Go's templates.

use super::conventions::{Conventions, DefaultLayout};
use super::meanings::{CallForm, Helper, SpecialField, SpecialStatement};
use super::table::{Framework, Table};

/// The folder that holds all of a site's templates.
pub(crate) const TEMPLATE_FOLDER: &str = "layouts";

pub(crate) static CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/partials/", "/_partials/", "/"],
    default_layout: DefaultLayout::ForDefinitions(base_templates),
    ..Conventions::USUAL
};

/// The base templates for the page `kind` in `folder`, in the order in which they are tried.
fn base_templates(folder: &str, kind: &str) -> Vec<String> {
    let in_folder = |folder: &str| {
        [format!("{folder}/{kind}-baseof"), format!("{folder}/baseof.{kind}"), format!("{folder}/baseof")]
    };
    [folder, "_default", TEMPLATE_FOLDER].into_iter().flat_map(in_folder).collect()
}

/// Hugo's functions, and the methods of its pages and resources.
pub(super) static HUGO: Framework = Framework {
    functions: Table::exact(&[
        ("Render", Helper::UnknownMarkup),
        ("absLangURL", Helper::Address),
        ("absURL", Helper::Address),
        ("add", Helper::Add),
        ("collections.Append", Helper::Append),
        ("css.Build", Helper::AssetPipe),
        ("css.PostCSS", Helper::AssetPipe),
        ("css.Sass", Helper::AssetPipe),
        ("css.TailwindCSS", Helper::AssetPipe),
        ("delimit", Helper::Join),
        ("fingerprint", Helper::AssetPipe),
        ("markdownify", Helper::Unescaped),
        ("minify", Helper::AssetPipe),
        ("postCSS", Helper::AssetPipe),
        ("relLangURL", Helper::Address),
        ("relURL", Helper::Address),
        ("resources.Concat", Helper::JoinedAssets),
        ("resources.Copy", Helper::AssetPipe),
        ("resources.ExecuteAsTemplate", Helper::AssetPipe),
        ("resources.Fingerprint", Helper::AssetPipe),
        ("resources.FromString", Helper::AssetFromText),
        ("resources.Get", Helper::Address),
        ("resources.GetMatch", Helper::Address),
        ("resources.Match", Helper::MatchingAssets),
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
        ("urls.AbsURL", Helper::Address),
        ("urls.RelURL", Helper::Address),
    ]),
    call_forms: Table::exact(&[
        ("append", CallForm::Helper(Helper::Append)),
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
        ("Content", SpecialField::Content),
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
