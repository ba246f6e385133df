//! The rule `link-contrast`. Each verdict is that of axe-core 4.14's `link-in-text-block`.

use crate::site::{PASS, Site};

const SENTENCE: &str = "<p>Before you order, read <a href=/>the terms</a>.</p>";

fn page(css: &str, body: &str) -> Site {
    let base = "body { color: #333 } a { color: #0b57d0; text-decoration: none }";
    Site::new(&[("a.html", &format!("<!doctype html><style>{base} {css}</style>{body}"))])
}

#[test]
fn a_link_needs_more_than_color_or_a_contrast_of_3() {
    for (css, fails) in [
        ("", true),
        ("a:hover { text-decoration: underline }", true),
        ("a { box-shadow: 0 1px }", true),
        ("a { border-bottom: 1px solid transparent }", true),
        ("a { text-decoration: underline }", false),
        ("a { border-bottom: 1px solid }", false),
        ("a { font-weight: 500 }", false),
        ("a { font-style: italic }", false),
        ("a { color: inherit }", false),
        ("a { display: inline-block }", false),
        ("p { display: flex }", false),
        ("body { color: #000 }", false),
    ] {
        let expected: &[&str] = if fails { &["error #0b57d0 #333333"] } else { PASS };
        assert_eq!(page(css, SENTENCE).findings("--links a.html"), expected, "{css}");
    }
    assert_eq!(page("", SENTENCE).findings("a.html"), PASS);
}

#[test]
fn only_a_link_among_longer_plain_text_counts() {
    for (body, fails) in [
        ("<p><a href=/>the guide</a> sets out all the steps", true),
        ("<p>See <a href=/>the guide</a>", false),
        ("<p>All of the steps are in<br><a href=/>the guide</a>", false),
        ("<p><span hidden>All of the steps are in</span> <a href=/>the guide</a>", false),
        ("<p>Some more words: <a href=/>the guide</a> | <a href=/>the terms of use</a>", false),
    ] {
        assert_eq!(page("", body).findings("--links a.html") != PASS, fails, "{body}");
    }
}

#[test]
fn a_link_is_checked_in_every_theme() {
    let dark = "body { color: #000 } @media (prefers-color-scheme: dark) { body { color: #eee; background: #000 } a { color: #8ab4f8 } }";
    let found = page(dark, SENTENCE).diagnostics("--links a.html");
    assert_eq!((found.len(), &found[0]["theme"]), (1, &"prefers-color-scheme: dark".into()));
}

#[test]
fn a_fix_leaves_no_link_that_blends_in() {
    let site = page("a { color: #3b82f6 }", SENTENCE);
    assert_eq!(site.run("check --fix a.html").status, 0);
    assert_eq!(site.findings("--links a.html"), PASS, "{}", site.read("a.html"));
}
