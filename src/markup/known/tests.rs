//! Walks all rows: each is in order, and a name that it lists finds it and no other.

use std::fmt::Debug;

use super::renders::{Overlays, Renders};
use super::rows::{ExportPath, Exports, Origin, Package, Row, Word, find, find_word};
use super::{functions, headless, html, idioms, packages, props};
use crate::markup::known::html::SPACING_PROPERTIES;

fn check_rows<T: Copy + Debug + PartialEq>(rows: &[Row<T>]) {
    for pair in rows.windows(2) {
        assert!(pair[0].package.key() <= pair[1].package.key(), "{:?} is out of order", pair[1].package);
    }
    for row in rows {
        let origin = match row.package {
            Package::Any => Origin::Import("some-package"),
            Package::Global => Origin::Global,
            Package::Project => Origin::Project,
            Package::Exact(name) | Package::Scope(name) => {
                let is_scope = name.starts_with('@') && !name.contains('/');
                assert_eq!(is_scope, matches!(row.package, Package::Scope(_)), "{name}");
                assert!(!name.ends_with(['/', '-']), "{name} is written as a prefix");
                Origin::Import(name)
            }
        };
        let paths = match row.exports {
            Exports::All => vec!["Anything".to_owned()],
            Exports::Named(names) => {
                assert!(names.is_sorted(), "{names:?}");
                names.iter().map(|&name| name.to_owned()).collect()
            }
            Exports::EndingIn(end) => vec![format!("Some{end}")],
            Exports::Member(owner, name) => vec![format!("{owner}.{name}")],
        };
        // A row may lose some of its names to an earlier, narrower one, but not all of them.
        let finds_row = |path: &String| find(rows, origin, &ExportPath::new(path)) == Some(row.meaning);
        assert!(paths.iter().any(finds_row), "another row hides {paths:?} of {:?}", row.package);
    }
}

fn check_words<T: Copy + Debug + PartialEq>(words: &[Word<T>]) {
    for pair in words.windows(2) {
        assert!(pair[0].name < pair[1].name, "{} is out of order", pair[1].name);
    }
    for word in words {
        assert_eq!(find_word(words, word.name), Some(word.meaning));
    }
}

#[test]
fn every_row_is_in_order_and_can_be_found() {
    check_rows(packages::COMPONENTS);
    check_rows(functions::FUNCTIONS);
    check_rows(idioms::LIT_PACKAGES);
    check_words(functions::DEFAULT_EXPORTS);
    check_words(functions::FRAMEWORK_METHODS);
    check_words(headless::ENDINGS);
    check_words(idioms::CALLS);
    check_words(idioms::METHODS);
    check_words(idioms::CLUES);
    check_words(idioms::CLASS_IDIOMS);
    check_words(idioms::GENERICS);
    check_words(props::PROP_USES);
    for set in [
        functions::GLOBALS,
        idioms::NAMESPACES,
        html::VOID_TAGS,
        html::CHILDLESS_TAGS,
        html::CLOSED_BY_SIBLING,
        html::UNRENDERED_TAGS,
        html::TEXT_TAGS,
        html::BOOLEAN_ATTRIBUTES,
        html::DESCRIPTIVE_ATTRIBUTES,
        functions::TRANSLATION_FUNCTIONS,
        html::UNITLESS_PROPERTIES,
        SPACING_PROPERTIES,
        props::OVERRIDING_PROPS,
        props::BARE_LINK_FLAGS,
        props::PICTURE_ENDINGS,
    ] {
        assert!(set.is_sorted(), "{set:?}");
    }
}

#[test]
fn no_component_is_known_in_every_package() {
    assert!(packages::COMPONENTS.iter().all(|row| !matches!(row.package, Package::Any)));
}

#[test]
fn packages_match_by_whole_segments_and_the_most_specific_wins() {
    let rows = [
        ("react-icons/fa", "FaStar", Renders::Icon),
        ("react-icons-kit-extra", "Panel", Renders::Opaque),
        ("react-icons", "IconContext.Provider", Renders::Children),
        ("./logo.svg?react", "Logo", Renders::Icon),
        ("@radix-ui/react-dialog", "Dialog.Title", Renders::Headless(Overlays::InPlace)),
        ("@radix-ui/react-dialog", "Dialog.Portal", Renders::Portal),
        ("@radix-ui/react-icons", "StarIcon", Renders::Icon),
        ("@radix-ui/themes", "Card", Renders::Opaque),
        ("@radix-ui-extra/dialog", "Title", Renders::Opaque),
    ];
    for (specifier, path, expected) in rows {
        assert_eq!(packages::component(Origin::Import(specifier), path), expected, "{path} from {specifier}");
    }
}

#[test]
fn lit_is_known_as_a_package_and_as_a_file() {
    for specifier in ["lit/directives/when.js", "@lit/task", "./lit-core.min.js", "https://cdn.example/lit-html@3"] {
        assert!(idioms::is_lit_import(specifier), "{specifier}");
    }
    for specifier in ["literal", "./split.js", "hono/html"] {
        assert!(!idioms::is_lit_import(specifier), "{specifier}");
    }
}
