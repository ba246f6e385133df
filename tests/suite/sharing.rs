//! What a check shares or leaves out to be fast changes no verdict.

use crate::site::{PASS, Site, expect_findings};

const GREY: &[&str] = &["error #999999 #ffffff"];
const DOUBTED: &[&str] = &["warning #999999 #ffffff"];

/// The line of each element that fails on a page.
fn failing_lines(css: &str, body: &str) -> Vec<u64> {
    let site = Site::new(&[("a.html", &format!("<!doctype html><style>{css}</style>{body}"))]);
    let found = site.diagnostics("a.html");
    let elements = found.iter().flat_map(|one| one["elements"].as_array().unwrap());
    elements.map(|element| element["line"].as_u64().unwrap()).collect()
}

#[test]
fn elements_that_look_alike_are_told_apart_as_selectors_do() {
    for (selector, body) in [
        ("p:nth-child(2)", "<div><p>A\n<p>B\n<p>C</div>"),
        ("div:last-child p", "<main><div><p>A</div>\n<div><p>B</div></main>"),
        ("h2 + p", "<p>A</p><h2>-</h2>\n<p>B\n<p>C"),
        (".a ~ p", "<p>A</p><h2 class=a>-</h2><h3>-</h3>\n<p>B</p>\n<div><p>C</div>"),
        ("p:has(b)", "<p>A\n<p>B<b></b>\n<p>C"),
        ("[data-a=y]", "<p data-a=x>A\n<p data-a=y>B\n<p data-a=Y>C"),
        ("[data-a=y i]", "<p data-a=x>A\n<p data-a=Y>B"),
        ("[title$=y] b", "<p title=ax><b>A</b>\n<p title=ay><b>B</b>"),
        ("p:not(#a, #c)", "<p id=a>A\n<p id=b>B\n<p id=c>C"),
        (".a", "<p class=A>A\n<p class=a>B"),
        (":lang(de)", "<p lang=en>A\n<p lang=de>B"),
        ("b", "<b style='color: #000'>A</b>\n<b style='top: 0'>B</b>"),
        (":placeholder-shown", "<input placeholder=- value=a>\n<input placeholder=- value>"),
    ] {
        assert_eq!(failing_lines(&format!("{selector} {{ color: #999 }}"), body), [2], "{selector}");
    }
}

#[test]
fn each_of_several_like_elements_takes_its_own_states() {
    let body = "<p><b>A</b></p>\n<p><b>B</b></p>\n<p><b>C</b></p>";
    for selector in ["b:hover", "p:hover b", "b:not(:hover)"] {
        assert_eq!(failing_lines(&format!("{selector} {{ color: #999 }}"), body), [1, 2, 3], "{selector}");
    }
    assert_eq!(failing_lines("p:hover + p b { color: #999 }", body), [2, 3]);
}

#[test]
fn a_rule_applies_whose_class_only_a_theme_or_a_script_brings() {
    expect_findings(
        "a.html",
        &[
            ("<style>.dark .a { color: #999 }</style><p class=a>Text", DOUBTED),
            (
                "<style>html.sea { color: #000; background: #fff } .sea .a { color: #999 }</style><p class=a>Text",
                DOUBTED,
            ),
            ("<style>.a.on { color: #999 }</style><p class=a x-data :class='{ on: open }'>Text", DOUBTED),
            (
                "<style>.a { color: #999 } .a:not(.on) { color: #000 }</style><p class=a x-data :class='{ on: open }'>Text",
                DOUBTED,
            ),
            ("<style>.gone, .a:not(.gone)[title=',.b'] { color: #999 }</style><p class=a title=,.b>Text", GREY),
            ("<style>.A { color: #999 }</style><p class=a>Text in quirks mode", GREY),
        ],
    );
}

/// A stylesheet that is long enough to be compiled and judged in parts, with `start` and `end` in different ones.
fn long_sheet(start: &str, end: &str) -> Site {
    let filler: String = (0..1500).map(|at| format!(".filler-{at} {{ color: #000; background: #fff }}\n")).collect();
    Site::of(&format!("{start}\n{filler}{end}"))
}

#[test]
fn the_parts_of_a_long_stylesheet_are_one_cascade() {
    let layers = long_sheet(
        "@layer low, high; @layer high { .a { color: #999; background: #fff } }",
        "@layer low { .a { color: #000 } }",
    );
    assert_eq!(layers.findings("a.css"), GREY);
    let margins = long_sheet(".a { margin-left: -9999px; color: #999; background: #fff }", ".a { margin-left: 0 }");
    assert_eq!(margins.findings("a.css"), GREY);
    assert_eq!(long_sheet("", ".a:hovre { color: #999 }").findings("a.css"), ["warning syntax"]);
}

#[test]
fn a_theme_is_skipped_only_if_it_gives_the_same_colors() {
    let findings = |ink: &str| {
        let root = ":root { --l: 20%; --ink: hsl(0 0% var(--l)) } .dark { --other: 1 }";
        let theme = format!("[data-theme=light] {{ --ink: {ink} }}");
        long_sheet(&format!("{root} {theme}"), ".a { color: var(--ink); background: #fff }").findings("a.css")
    };
    assert_eq!(findings("hsla(0, 0%, var(--l), 1)"), PASS);
    assert_eq!(findings("hsl(0 0% calc(3 * var(--l)))"), GREY);
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let rule = |at: usize| format!(".a-{at}:hover {{ color: var(--ink-{}); background: #fff }}\n", at % 7);
    let tokens: String = (0..7).map(|at| format!("--ink-{at}: #{0}{0}{0};", at + 3)).collect();
    let site =
        Site::on_disk(&[("a.css", &format!(":root {{ {tokens} }}\n{}", (0..1500).map(rule).collect::<String>()))]);
    let [one, four] = ["1", "4"].map(|threads| {
        site.command("check --all --format json a.css").env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    });
    assert!(one == four && String::from_utf8_lossy(&one).contains("#999999"));
}
