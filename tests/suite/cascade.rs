//! Stylesheets alone: the cascade, situations, painting and verdicts.

use crate::site::{NO_PAIR, PASS, Site, UNDECIDED, expect_findings};

const GREY: &[&str] = &["error #999999 #ffffff"];

#[test]
fn the_right_declaration_wins() {
    expect_findings(
        "a.css",
        &[
            (".a { color: #999 !important; background: #fff } .a { color: #000 }", GREY),
            ("@layer x, y; @layer y { .a { color: #999 } } @layer x { .a.a { color: #000; background: #fff } }", GREY),
            ("@layer x { .a { color: #999 !important } } .a { color: #000 !important; background: #fff }", GREY),
            ("@layer x { .a { color: #999 } } .a { color: revert-layer; background: #fff }", GREY),
            (".a { color: #999; background: #fff } :where(.a) { color: #000 }", GREY),
            (".a { color: #999; color: #000\\9; background: #fff }", GREY),
            (".a { color: #999; background: #fff } .a, .a::-moz-thing { color: #000 }", GREY),
            (".a { color: #999; background: #fff } @supports not (color: oklch(0 0 0)) { .a { color: #000 } }", GREY),
            ("@scope (.p) { :scope { background: #fff } .a { color: #999 } }", GREY),
            (".p { background: #fff; & > .a + .b { color: #999 } }", GREY),
            (".p:has(> .x) { color: #999; background: #fff }", GREY),
            (".p { color: #999; background: #000 } .p .a { background: #fff }", GREY),
            ("button { color: #777 }", &["error #777777 #efefef"]),
            ("mark { color: #999 }", &["error #999999 #ffff00"]),
            ("table { background: #fff } table td:nth-child(2n) { color: #999 }", GREY),
        ],
    );
}

#[test]
fn variables_substitute_as_tokens() {
    expect_findings(
        "a.css",
        &[
            (":root { --rgb: 0, 0, 0; --a: .4 } .a { color: rgba(var(--rgb), var(--a)); background: #fff }", GREY),
            (":root { --l: 30% } .a { color: hsl(0 0% calc(var(--l) * 2)); background: #fff }", GREY),
            (".a { --x: var(--y); --y: var(--x); color: var(--x, #999); background: #fff }", GREY),
            (".a { --on: ; --x: var(--on) #999; color: var(--x, #000); background: #fff }", GREY),
            (".a { --off: initial; --x: var(--off) #000; color: var(--x, #999); background: #fff }", GREY),
            (
                "@property --x { syntax: '<color>'; inherits: false; initial-value: #999 } :root { --x: #000 } .a { color: var(--x); background: #fff }",
                GREY,
            ),
            (".a { color: var(--nowhere); background: #fff }", UNDECIDED),
        ],
    );
}

#[test]
fn large_text_needs_less() {
    let failing: &[&str] = &["error #888888 #ffffff"];
    expect_findings(
        "a.css",
        &[
            ("h1 { color: #888; background: #fff }", PASS),
            (":root { font-size: 125% } .a { font: 1.2rem/2 serif; color: #888; background: #fff }", PASS),
            (".a { font-size: clamp(1rem, 5vw, 3rem); color: #888; background: #fff }", failing),
            (
                ".a { font-size: 24px; color: #888; background: #fff } @media (width < 600px) { .a { font-size: 16px } }",
                failing,
            ),
        ],
    );
}

#[test]
fn painting_composites_as_a_browser_does() {
    expect_findings(
        "a.css",
        &[
            (
                ".p { background: #fff } .p .a { color: #fff; background: #000; opacity: .4 }",
                &["error #ffffff #999999"],
            ),
            (".p { background: #fff } .p .a { color: #666; mix-blend-mode: difference }", GREY),
            (
                ".p { background: #fff } .p .a { background: linear-gradient(#999, #999); background-clip: text; color: transparent }",
                GREY,
            ),
            (".a { color: #000; -webkit-text-fill-color: #999; background: #fff }", GREY),
            (".a { color: #fff; background: linear-gradient(#000000cc, #000000cc), url(a.png) }", PASS),
        ],
    );
    let between_stops = Site::of(".a { color: #000; background: linear-gradient(#f00, #0090ff) }").diagnostics("a.css");
    assert_eq!(between_stops[0]["severity"], "warning");
    let on_any_backdrop = Site::of(".a { color: #fff; background: rgb(255 255 255 / 90%) }").diagnostics("a.css");
    assert_eq!(on_any_backdrop[0]["foreground"], "#ffffff");
}

#[test]
fn situations_are_found_and_combined_but_themes_never_crossed() {
    expect_findings(
        "a.css",
        &[
            (
                ".a { color: var(--x, #000); background: #fff } @media (prefers-contrast: less) { :root { --x: #999 } }",
                GREY,
            ),
            (".a { color: #000; background: #fff } .a[aria-pressed=true] { color: #999 }", GREY),
            (".a { color: #000; background: #fff } @container (width > 400px) { .a { color: #999 } }", GREY),
            (".a { color: #000; background: #fff } .a::after { content: 'new'; color: #999 }", GREY),
            (".a { color: #000; background: #fff } .a:hover { color: var(--x, #000) } .dark { --x: #999 }", GREY),
            (
                ".a { color: #000; background: #fff } .a:hover { color: #666 } .a:focus { background: #999 }",
                &["error #666666 #999999"],
            ),
            (
                ".dark { --t: #fff; --s: #000 } .light { --t: #000 } :root { --s: #fff } .a { color: var(--t); background: var(--s) }",
                PASS,
            ),
            (".tag { --t: #000; color: var(--t); background: #fff } .tag.is-soft { --t: #999 }", GREY),
            (".card { background: #333; color: #fff } .card__note { color: #666 }", &["warning #666666 #333333"]),
        ],
    );
}

#[test]
fn what_holds_no_readable_text_is_exempt() {
    expect_findings(
        "a.css",
        &[
            (".a { color: #999; background: #fff; display: none }", NO_PAIR),
            (".a::before { content: '\\f101'; color: #999; background: #fff }", NO_PAIR),
            (".rule { height: 1px; background: #333 }", NO_PAIR),
            ("select::placeholder, button::file-selector-button { color: #999; background: #fff }", NO_PAIR),
            ("input::before { content: 'Name'; color: #999; background: #fff }", NO_PAIR),
            ("textarea::placeholder { color: #999; background: #fff }", GREY),
            (".field:has(:disabled) { color: #999; background: #fff }", NO_PAIR),
            (
                ".close { width: 1em; height: 1em; color: #000; opacity: .4; background: url(x.svg) center/1em no-repeat }",
                NO_PAIR,
            ),
            (".bg-brand { background: #0d6efd }", PASS),
            (".menu { display: none; color: #999; background: #fff } .menu.open { display: block }", GREY),
        ],
    );
}

#[test]
fn what_cannot_be_judged_is_counted() {
    for rule in [
        ":host {",
        "@media (--narrow) { .a {",
        "@media (color-gamut: p3) { .a {",
        "@container style(--x: 1) { .a {",
        "@unknown { .a {",
    ] {
        let css = format!("{rule} color: #999; background: #fff {}", "}".repeat(rule.matches('{').count()));
        assert_eq!(Site::of(&css).report("a.css")["summary"]["undecided"], 1, "{css}");
    }
}

#[test]
fn a_witness_shows_the_theme_the_state_and_the_table() {
    let found = Site::of(".dark tr:hover { color: #999; background: #fff }").diagnostics("a.css");
    assert_eq!(
        found[0]["witness"]["html"],
        "<!doctype html><html class=\"dark\" data-huelint-state=\"hover\"><body data-huelint-state=\"hover\">\
         <table data-huelint-state=\"hover\"><tbody data-huelint-state=\"hover\"><tr data-huelint-state=\"hover\">\
         <td data-huelint-text>Text</td></tr></tbody></table></body></html>"
    );
}

#[test]
fn a_failure_is_shown_at_the_rule_that_brings_it() {
    let found = Site::of(".a { color: #000; background: #fff }\n.a:hover { color: #999 }").diagnostics("a.css");
    assert_eq!((&found[0]["span"]["line"], &found[0]["selector"]), (&2.into(), &".a:hover".into()));
}

#[test]
fn one_weak_token_is_one_finding() {
    let rules: String = (0..40).map(|at| format!(".r{at} {{ color: var(--weak); background: #fff }}")).collect();
    let found = Site::of(&format!(":root {{ --weak: #999 }} {rules}")).diagnostics("a.css");
    assert_eq!((found.len(), found[0]["selectors"].as_array().unwrap().len()), (1, 40));
}

#[test]
fn files_borrow_from_their_project_only_what_is_unambiguous() {
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("one.css", ":root { --t: #999 }"),
        ("a.css", ".a { color: var(--t); background: #fff }"),
    ]);
    assert_eq!(site.findings("a.css"), GREY);
    assert_eq!(site.diagnostics("a.css"), site.diagnostics("."));
    assert_eq!(site.findings("one.css"), NO_PAIR);
    assert_eq!(site.findings("--dependents one.css"), GREY);
    site.write("two.css", ":root { --t: #000 }");
    assert_eq!(site.report("a.css")["summary"]["undecided"], 1);
    assert_eq!(site.findings("--together two.css one.css a.css"), GREY);
    site.write("huelint.toml", "bundles = [['one.css', 'two.css', 'a.css']]");
    assert_eq!(site.report("a.css")["summary"]["passed"], 1);
}

#[test]
fn a_theme_in_a_file_of_its_own_overrides_the_root_whatever_its_name() {
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("a.css", ".a { color: var(--text); background: #fff }"),
        ("dark.css", ".dark { --text: #999 }"),
        ("tokens.css", ":root { --text: #000 }"),
    ]);
    assert_eq!(site.findings("a.css"), GREY);
}

#[test]
fn text_that_another_rule_reveals_is_judged() {
    expect_findings(
        "a.css",
        &[
            (".a { opacity: 0; color: #999; background: #fff } .a.show { opacity: 1 }", GREY),
            (".a { opacity: 0; color: #999; background: #fff } .wrap:hover .a { opacity: 1 }", GREY),
            (
                ".a { transform: scale(0); background: #fff } .a b { color: #999 } .a[data-open] { transform: none }",
                GREY,
            ),
            (".a { max-height: 0; overflow: hidden; color: #999; background: #fff } .a.open { max-height: 9em }", GREY),
            (".a { opacity: 0; color: #999; background: #fff } .a.show { opacity: 1; color: #000 }", PASS),
            (".a { opacity: 0; color: #999; background: #fff }", NO_PAIR),
        ],
    );
}

#[test]
fn a_pair_that_the_markup_is_likely_to_avoid_is_no_error() {
    let doubted: &[&str] = &["warning #999999 #ffffff"];
    expect_findings(
        "a.css",
        &[
            (
                ".tag { color: #000 } .tag-new { color: #999; background: #fff } .tag.tag-new { color: #000; background: #eee }",
                doubted,
            ),
            (".tab-link { color: #999; background: #fff } .tabs .tab-link { color: #000; background: #eee }", doubted),
            (
                ".tab-link { color: #999; background: #fff } .tabs-bold .tab-link { color: #000; background: #eee }",
                GREY,
            ),
            (".side { color: #fff; background: #444 } .side.plain .a { color: #484848 }", &["warning #484848 #444444"]),
            (".card { background: #fff } .card .caption { position: absolute; color: #999 }", doubted),
            (".a::placeholder { color: #767676 } .a:not(:placeholder-shown):focus { background: #ddd }", PASS),
            (
                "@media (prefers-color-scheme: dark) { .a { color: #fff; background: #000 } } @media print { .a { color: #111 } }",
                PASS,
            ),
        ],
    );
}

#[test]
fn a_shadow_excuses_text_only_if_it_could_help() {
    expect_findings(
        "a.css",
        &[
            (".a { color: #999; background: #fff; text-shadow: 0 1px #fff }", GREY),
            (".a { color: #999; background: #fff; text-shadow: 0 0 2px #000 }", UNDECIDED),
            (".a { color: #999; background: #fff; text-shadow: 0 0 2px var(--unknown) }", UNDECIDED),
        ],
    );
}

#[test]
fn text_named_like_a_graphic_is_counted_as_undecided() {
    let site = Site::of(".track { color: #999; background: #fff; font-size: 14px }");
    assert_eq!(site.findings("--all a.css"), ["undecided #999999 #ffffff"]);
}

#[test]
fn a_scoped_modifier_is_tried_with_its_base() {
    let css = ".btn { color: #999; background: #000 } .share .btn-plain { background: #fff }";
    assert_eq!(Site::of(css).findings("a.css"), ["warning #999999 #ffffff"]);
}

#[test]
fn a_surface_that_is_drawn_some_other_way_is_undecided() {
    let cover = ".a::before { content: ''; position: absolute; inset: 0; z-index: -1";
    for (css, reason) in [
        (format!(".a {{ color: #999; background: #fff }} {cover}; background: #000 }}"), "overlap"),
        (format!(".a {{ color: #000; background: #fff }} {cover}; background: #000 }}"), "overlap"),
        (".a { color: #999; background: #fff; box-shadow: inset 0 0 0 100px #000 }".to_owned(), "inset shadow"),
        // Chromium paints this as #e91923, which passes.
        (
            ".a { color: color-mix(in oklab, oklch(.577 .245 27.325) 90%, transparent); background: #fff }".to_owned(),
            "rounding",
        ),
    ] {
        let found = Site::of(&css).diagnostics("--all a.css");
        assert!(
            found.len() == 1 && found[0]["reason"].as_str().is_some_and(|own| own.starts_with(reason)),
            "{css}: {found:?}"
        );
    }
    expect_findings(
        "a.css",
        &[
            (&format!(".a {{ color: #999; background: #fff }} {cover}; background: #0001 }}"), GREY),
            (".a { color: #999; background: #fff; box-shadow: inset 0 0 0 1px #000 }", GREY),
            (".a { color: #fff; background: #888; text-shadow: 0 -1px 0 #000c }", UNDECIDED),
            (".a { color: #fff; background: #888; text-shadow: 0 -1px 0 #0005 }", &["error #ffffff #888888"]),
        ],
    );
}

#[test]
fn text_that_the_rules_imply_is_judged() {
    // Chromium's links are #0000ee, #551a8b once visited, and #ff0000 while pressed.
    let footer = ".footer { color: #fff; background: #222 }";
    expect_findings(
        "a.css",
        &[
            (
                &format!("{footer} .footer a {{ text-decoration: none }}"),
                &["error #0000ee #222222", "error #551a8b #222222", "error #ff0000 #222222"],
            ),
            (&format!("{footer} a {{ color: #00c }} .footer a:hover {{ color: #fff }}"), &["warning #0000cc #222222"]),
            (
                "body { color: #fff; background: #222 } a { text-decoration: none }",
                &["warning #0000ee #222222", "warning #ff0000 #222222"],
            ),
            ("input { color: #fff; background: #222 }", &["warning #757575 #222222"]),
            (
                ".tip { opacity: 0; color: #999; background: #fff } .tip--visible { opacity: 1 }",
                &["warning #999999 #ffffff"],
            ),
        ],
    );
}

#[test]
fn tokens_are_not_paired_by_name_against_their_use() {
    let tokens = ":root { --x: #000; --x-bg: #eee; --x-text: #fff }";
    expect_findings(
        "a.css",
        &[
            (tokens, &["warning #ffffff #eeeeee"]),
            (&format!("{tokens} .a {{ color: var(--x-text); background: var(--x) }}"), PASS),
        ],
    );
}
