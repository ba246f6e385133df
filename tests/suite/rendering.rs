//! What reaches the screen beyond plain boxes: scopes, filters, generated surfaces, shadow trees, themes.

use crate::site::{NO_PAIR, PASS, Site, UNDECIDED, expect_findings};

const GREY: &[&str] = &["error #999999 #ffffff"];
const DOUBTED: &[&str] = &["warning #999999 #ffffff"];
const ON_NIGHT: &[&str] = &["error #444444 #000000"];

/// Each row has a stylesheet and a body.
fn expect(rows: &[(&str, &str, &[&str])]) {
    let pages: Vec<_> =
        rows.iter().map(|(css, body, _)| format!("<!doctype html><style>{css}</style>{body}")).collect();
    let rows: Vec<_> = pages.iter().zip(rows).map(|(page, row)| (page.as_str(), row.2)).collect();
    expect_findings("a.html", &rows);
}

#[test]
fn scopes_have_limits_and_the_nearest_wins() {
    let nested = "<div class=a><div class=b><p>Text</p></div></div>";
    expect(&[
        ("@scope (.b) { p { color: #999 } } @scope (.a) { p { color: #000 } }", nested, GREY),
        ("@scope (.a) to (.b) { p { color: #999 } }", nested, PASS),
        ("@scope (.b) { .a p { color: #999 } }", nested, PASS),
        ("@scope (.a) { :scope > p { color: #999 } }", nested, PASS),
        ("", "<div><style>@scope { p { color: #999 } }</style></div><p>Text", PASS),
        ("", "<div><style>@scope { p { color: #999 } }</style><p>Text</div>", GREY),
    ]);
}

#[test]
fn values_compute_as_specified() {
    let tone = "@property --tone { syntax: '<number>'; inherits: true; initial-value: 153 }";
    expect(&[
        (&format!("{tone} p {{ --tone: 1px; color: rgb(var(--tone) var(--tone) var(--tone)) }}"), "<p>Text", GREY),
        ("@media (min-width: 600px) { p { color: #000 !important } } p { color: #999 }", "<p>Text", GREY),
        ("@supports (position: -webkit-sticky) { p { color: #999 } }", "<p>Text", PASS),
        ("@media not (-ms-high-contrast: none) { p { color: #999 } }", "<p>Text", PASS),
        ("@media not (display-mode: standalone) { p { color: #999 } }", "<p>Text", GREY),
        // 1.6 times 13 pixels is no large text, and 1.6 times 16 is.
        ("code { font-size: 1.6em; color: #888 }", "<code>Text</code>", &["error #888888 #ffffff"]),
        ("span { font-size: 1.6em; color: #888 }", "<span>Text</span>", PASS),
        ("p { color: #000; animation: pale 1s forwards } @keyframes pale { to { color: #999 } }", "<p>Text", GREY),
        ("p { color: #000; animation: pale 1s } @keyframes pale { to { color: #999 } }", "<p>Text", PASS),
    ]);
    let quirks = "<div style='background: #000; color: #fff'><table><tr><td>Text";
    expect_findings("a.html", &[(&format!("<body text=#444>{quirks}"), ON_NIGHT)]);
}

#[test]
fn filters_blends_and_shadows_are_arithmetic() {
    let in_box = "<div><p>Text</p></div>";
    expect(&[
        ("p { color: #bbb; background: #fff; filter: invert(1) }", "<p>Text", ON_NIGHT),
        ("p { color: #000; filter: opacity(0.4) }", "<p>Text", GREY),
        ("p { color: #333; filter: brightness(3) }", "<p>Text", GREY),
        ("p { color: #999; filter: url(#a) }", "<p>Text", UNDECIDED),
        ("html { background: #fff } p { color: #666; mix-blend-mode: difference }", in_box, GREY),
        (
            "html { background: #fff } div { isolation: isolate } p { color: #666; mix-blend-mode: difference }",
            in_box,
            PASS,
        ),
        ("p { color: #444; box-shadow: inset 0 0 0 9999px #000 }", "<p>Text", ON_NIGHT),
        ("p { color: #444; box-shadow: inset 0 0 0 9999px #000 } p { box-shadow: none }", "<p>Text", PASS),
        ("p { color: #444; border-image: linear-gradient(#000, #000) fill 0 }", "<p>Text", ON_NIGHT),
        ("p { color: #036; background: linear-gradient(#0000 calc(100% - 2px), #036 0) }", "<p>Text", PASS),
    ]);
}

#[test]
fn generated_boxes_and_columns_lie_in_the_order_of_painting() {
    let cover = "div { position: relative; color: #444 } div::before { content: ''; position: absolute; inset: 0; background: #000; z-index: -1 }";
    let (text, table) = ("<div><p>Text</p></div>", "<table><col><col class=key><tr><td></td><td>Text</td></table>");
    expect(&[
        (cover, text, ON_NIGHT),
        (&format!("{cover} div {{ background: #fff }}"), text, PASS),
        (&format!("{cover} div {{ background: #fff; isolation: isolate }}"), text, ON_NIGHT),
        (
            &format!("{cover} div::before {{ scale: 0 1 }} div:hover::before {{ scale: none }}"),
            text,
            &["warning #444444 #000000"],
        ),
        (&format!("{cover} div {{ color: #000 }} div::before {{ z-index: 1; background: #fff9 }}"), text, GREY),
        ("td { color: #444 } .key { background: #000 }", table, ON_NIGHT),
        ("table { color: #999; background: #000 }", "<table><caption>Text</caption></table>", GREY),
    ]);
}

#[test]
fn text_is_found_wherever_it_is_drawn() {
    expect(&[
        ("::marker { color: #999 }", "<ol><li></ol>", GREY),
        ("::marker { color: #999 }", "<ul><li></ul>", NO_PAIR),
        ("div::first-line { color: #999 }", "<div><p><em>Text</em></p></div>", GREY),
        ("option { color: #999; background: #fff }", "<select><option>One</select>", DOUBTED),
        ("svg { color: #999 }", "<svg><g fill=currentColor><text>Text</text></g></svg>", GREY),
        ("", "<svg><rect width=99 height=99 /><text fill=#999>Text</text></svg>", UNDECIDED),
        ("span { font-family: 'Material Icons'; color: #999 }", "<span>search</span>", NO_PAIR),
        ("p { color: #999; scale: 0 }", "<p>Text", NO_PAIR),
        ("div { display: grid; grid-template-rows: 0fr } p { color: #999; overflow: hidden }", "<div><p>Text", NO_PAIR),
    ]);
}

#[test]
fn shadow_trees_keep_their_styles_and_paint_their_slots() {
    let host = |css: &str, inside: &str, light: &str| {
        format!("<x-a><template shadowrootmode=open><style>{css}</style>{inside}</template>{light}</x-a>")
    };
    expect(&[
        ("p { color: #999 }", &host("", "<p>Text</p>", ""), PASS),
        ("", &host("p { color: #999 }", "<slot></slot>", "<p>Text</p>"), PASS),
        ("", &host("::slotted(p) { color: #999 }", "<slot></slot>", "<p>Text</p>"), GREY),
        ("x-a { color: #999 }", &host(":host { color: #000 }", "<p>Text</p>", ""), GREY),
        ("x-a::part(a) { color: #999 }", &host("p { color: #000 }", "<p part=a>Text</p>", ""), GREY),
        ("p { color: #444 }", &host("div { background: #000 }", "<div><slot></slot></div>", "<p>Text</p>"), ON_NIGHT),
        ("p { color: #999 }", &host("", "", "<p>Text</p>"), NO_PAIR),
    ]);
}

#[test]
fn a_theme_is_what_recolors_the_page() {
    let night = &["warning #444444 #000000"][..];
    expect(&[
        ("body.ink { color: #fff; background: #000 } p { color: #444 }", "<p>Text", night),
        ("body.ink { color: #fff; background: #000 } p { color: #444 } .ink p { color: #eee }", "<p>Text", PASS),
        (".ink body { --page: #000 } body { background: var(--page, #fff) } p { color: #444 }", "<p>Text", night),
        (".theme-note { background: #000 } p { color: #444 }", "<p>Text", PASS),
    ]);
}

#[test]
fn a_bound_class_is_a_branch() {
    let css = ".deep { background: #000 } .chalk { color: #eee } .dim { color: #444 } .grey { color: #999 }";
    expect(&[
        (css, r#"<p class=grey :class="{ wide: isWide }">Text"#, GREY),
        (css, r#"<div :class="on && 'deep'"><p :class="on ? 'chalk' : 'dim'">Text"#, PASS),
        (css, r#"<div :class="on && 'deep'"><p class=dim>Text"#, &["warning #444444 #000000"]),
        (css, r#"<p class=grey :class="anything">Text"#, &["warning #999999 #ffffff"]),
    ]);
}

#[test]
fn an_error_does_not_hide_the_elements_that_only_a_state_makes_fail() {
    let page =
        "<!doctype html><style>:root { --a: #999 } p, a:hover { color: var(--a) }</style><p>Text</p><a href=#>Link</a>";
    assert_eq!(Site::new(&[("a.html", page)]).findings("a.html"), [GREY[0], DOUBTED[0]]);
}

#[test]
fn a_stylesheet_that_swaps_itself_in_gives_warnings() {
    let page = "<!doctype html><link rel=stylesheet href=a.css media=print onload=\"this.media='all'\"><p>Text";
    assert_eq!(Site::new(&[("a.html", page), ("a.css", "p { color: #999 }")]).findings("a.html"), DOUBTED);
    let preloaded = "<!doctype html><link rel='preload stylesheet' href=a.css as=style><p>Text";
    assert_eq!(Site::new(&[("a.html", preloaded), ("a.css", "p { color: #999 }")]).findings("a.html"), GREY);
}

#[test]
fn a_sheet_that_pages_load_with_others_proves_no_pair_alone() {
    let page =
        "<!doctype html><link rel=stylesheet href=a.css><link rel=stylesheet href=b.css><body class=in><header><p>Text";
    let (a, b) = ("header { background: #000 }", ".in { background: #fff } .in header p { color: #eee }");
    assert_eq!(Site::new(&[("a.html", page), ("a.css", a), ("b.css", b)]).findings("."), PASS);
}

#[test]
fn channels_in_the_wrong_form_are_invalid() {
    for (value, used) in
        [("222 47% 11%", "var(--a)"), ("20, 40, 80", "rgb(var(--a) / 90%)"), ("20 40 80", "rgba(var(--a), 0.9)")]
    {
        let found =
            Site::of(&format!(":root {{ --a: {value} }} p {{ color: {used}; background: #fff }}")).diagnostics("a.css");
        assert_eq!(found.iter().map(|one| &one["rule"]).collect::<Vec<_>>(), ["invalid-color"], "{used}");
    }
}
