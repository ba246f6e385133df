//! The vocabulary of each dialect: which engines and frameworks its files may be written for.

use super::table::Framework;
use super::vocabulary::Vocabulary;
use super::{
    common, django, eleventy, express, go, handlebars, hugo, javascript, jekyll, jinja, laravel, liquid, php, rails,
    ruby, shopify, sphinx, twig, wordpress,
};

const fn of(frameworks: &'static [&'static Framework]) -> Vocabulary {
    Vocabulary { own: frameworks, lookalikes: &[] }
}

/// Jinja, Django, Nunjucks and Twig.
pub(crate) static JINJA: Vocabulary = of(&[
    &jinja::JINJA,
    &jinja::HOSTS,
    &jinja::NUNJUCKS,
    &django::DJANGO,
    &django::PACKAGES,
    &twig::TWIG,
    &twig::HOSTS,
    &sphinx::SPHINX,
    &eleventy::ELEVENTY,
    &wordpress::ESCAPING,
    &common::COMMON,
]);

pub(crate) static LIQUID: Vocabulary = of(&[
    &liquid::LIQUID,
    &liquid::LIQUID_JS,
    &jekyll::JEKYLL,
    &jekyll::LAYOUTS,
    &jekyll::PLUGINS,
    &shopify::SHOPIFY,
    &eleventy::ELEVENTY,
    &common::COMMON,
]);

pub(crate) static GO: Vocabulary = of(&[&go::GO, &go::SPRIG, &hugo::HUGO, &common::COMMON]);

pub(crate) static HANDLEBARS: Vocabulary =
    of(&[&handlebars::HANDLEBARS, &handlebars::PACKAGES, &express::HANDLEBARS, &common::COMMON]);

pub(crate) static ERB: Vocabulary =
    of(&[&ruby::RUBY, &ruby::OTHER_FRAMEWORKS, &rails::RAILS, &rails::GEMS, &common::COMMON]);

pub(crate) static EJS: Vocabulary = of(&[&javascript::JAVASCRIPT, &express::EJS, &common::COMMON]);

pub(crate) static PHP: Vocabulary = of(&[
    &php::PHP,
    &php::FRAMEWORKS,
    &wordpress::ESCAPING,
    &wordpress::TEMPLATE_TAGS,
    &wordpress::THEME_FILES,
    &common::COMMON,
]);

/// WordPress's functions are here for themes that are built on Sage.
pub(crate) static BLADE: Vocabulary = of(&[
    &php::PHP,
    &laravel::BLADE,
    &laravel::HELPERS,
    &laravel::PACKAGES,
    &wordpress::ESCAPING,
    &wordpress::TEMPLATE_TAGS,
    &common::COMMON,
]);

// The name of an `.html` file does not tell its dialect, and its tags often fit several.

/// For a file with `{% tags %}` that is taken for Jinja. Shopify's themes have no `.html` files.
pub(crate) static PROBABLY_JINJA: Vocabulary = Vocabulary {
    own: JINJA.own,
    lookalikes: &[&liquid::LIQUID, &liquid::LIQUID_JS, &jekyll::JEKYLL, &jekyll::PLUGINS],
};

/// For a file that is taken for Liquid, as one of Nunjucks is if it has front matter.
pub(crate) static PROBABLY_LIQUID: Vocabulary = Vocabulary { own: LIQUID.own, lookalikes: JINJA.own };

/// For a file that only prints, as in `{{ "site.css" | relURL }}`. It is read as Jinja.
pub(crate) static ONLY_PRINTS: Vocabulary =
    Vocabulary { own: JINJA.own, lookalikes: &[&liquid::LIQUID, &jekyll::JEKYLL, &hugo::HUGO] };

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use super::super::table::{Rows, Table};
    use super::*;

    fn assert_sorted<Meaning>(rows: Rows<Meaning>) {
        for pair in rows.windows(2) {
            assert!(pair[0].0 < pair[1].0, "`{}` is repeated, or must come before `{}`", pair[1].0, pair[0].0);
        }
    }

    /// This also fails if two frameworks of one vocabulary give a name different meanings.
    fn assert_found<Meaning: Copy + Debug + PartialEq>(table: &Table<Meaning>, find: impl Fn(&str) -> Option<Meaning>) {
        assert_sorted(table.exact);
        assert_sorted(table.prefixes);
        assert_sorted(table.suffixes);
        for &(name, meaning) in table.exact {
            assert_eq!(find(name), Some(meaning), "{name}");
        }
        for &(prefix, meaning) in table.prefixes {
            assert_eq!(find(&format!("{prefix}own")), Some(meaning), "{prefix}…");
        }
        for &(suffix, meaning) in table.suffixes {
            assert_eq!(find(&format!("own{suffix}")), Some(meaning), "…{suffix}");
        }
    }

    #[test]
    fn every_row_is_in_order_and_is_found() {
        let known = [&JINJA, &LIQUID, &GO, &HANDLEBARS, &ERB, &EJS, &PHP, &BLADE];
        let guessed = [&PROBABLY_JINJA, &PROBABLY_LIQUID, &ONLY_PRINTS];
        for vocabulary in known.into_iter().chain(guessed) {
            for framework in vocabulary.own {
                assert_found(&framework.call_forms, |name| vocabulary.call_form(name));
            }
            for framework in vocabulary.own.iter().chain(vocabulary.lookalikes) {
                assert_found(&framework.functions, |name| vocabulary.function(name));
                assert_found(&framework.filters, |name| vocabulary.filter(name));
                assert_found(&framework.variables, |name| vocabulary.variable(name));
                assert_found(&framework.fields, |name| vocabulary.field(name));
                assert_found(&framework.statements, |name| vocabulary.statement(name));
                assert_found(&framework.tags, |name| vocabulary.tag(name));
                assert_found(&framework.directives, |name| vocabulary.directive(name));
                assert_found(&framework.block_helpers, |name| vocabulary.block_helper(name));
            }
        }
    }
}
