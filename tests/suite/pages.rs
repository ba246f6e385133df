//! HTML pages, components and compiled CSS.

use serde_json::json;

use crate::site::{BASELINED, NO_PAIR, PASS, Site, UNDECIDED, expect_findings};

const GREY: &[&str] = &["error #999999 #ffffff"];
const DOUBTED: &[&str] = &["warning #999999 #ffffff"];

#[test]
fn every_source_of_style_counts() {
    expect_findings(
        "a.html",
        &[
            ("<p style='color: #999'>Text", GREY),
            ("<font color=999999>Text</font>", GREY),
            ("<body bgcolor=black text=#333>Text", &["error #333333 #000000"]),
            ("<meta name=color-scheme content=dark><p style='color: #333'>Text", &["error #333333 #121212"]),
            ("<style media=print>p { color: #999 }</style><p>Text", UNDECIDED),
            ("<input value=x style='color: #999'>", GREY),
            ("<style>@media (prefers-color-scheme: dark) { p { color: #999 } }</style><p>Text", GREY),
            ("<style>a:hover { color: #999 }</style><a href=#>Text</a>", DOUBTED),
            ("<style>.dark p { color: #999 }</style><p>Text", DOUBTED),
            ("<style>.dark p { color: #999 }</style><p>Text</p><div class=dark></div>", PASS),
            ("<style>::placeholder { color: #999 }</style><input placeholder=Name>", DOUBTED),
        ],
    );
}

#[test]
fn a_hovered_link_is_not_called_pressed() {
    let page = "<style>a { color: #000 } a:hover { color: #999 }</style><a href=#>Text</a>";
    assert_eq!(Site::new(&[("a.html", page)]).diagnostics("a.html")[0]["state"], ":hover");
}

#[test]
fn updating_the_baseline_for_a_stylesheet_keeps_what_only_pages_show() {
    let page = "<link rel=stylesheet href=a.css><p class='a b'>Text";
    let site = Site::new(&[("a.html", page), ("a.css", ".a { color: #000 } .b { background: #333; color: inherit }")]);
    site.run("check --update-baseline");
    site.run("check --update-baseline a.css");
    assert_eq!(site.findings("."), BASELINED);
}

#[test]
fn what_cannot_be_seen_or_known_is_no_error() {
    let page = |body: &str| format!("<!doctype html><style>body {{ color: #999 }}</style><body>{body}");
    for (body, expected) in [
        ("<p hidden>Text", NO_PAIR),
        ("<p style='position: absolute; clip: rect(0 0 0 0)'>Text", NO_PAIR),
        ("<p style='position: absolute; left: -9999px'>Text", NO_PAIR),
        ("<svg><text>Text</text></svg>", PASS),
        ("<label for=a>Name</label><input id=a disabled>", NO_PAIR),
        ("<template><p>Text</template>", NO_PAIR),
        ("<div style='position: relative'><img src=a.png><p style='position: absolute'>Text</div>", UNDECIDED),
        ("<p style='text-shadow: 0 0 2px #000'>Text", UNDECIDED),
        ("<p class='{{ tone }}'>Text", &["warning #999999 #ffffff"]),
    ] {
        expect_findings("a.html", &[(&page(body), expected)]);
    }
    expect_findings("a.html", &[(&page("<p>Text"), GREY)]);
}

#[test]
fn one_failure_on_many_pages_is_one_finding_with_its_elements() {
    let site = Site::new(&[
        ("huelint.toml", "site-root = 'www'"),
        ("www/css/a.css", "p { color: #999 }"),
        ("www/one.html", "<link rel=stylesheet href='/css/a.css?v=2'>\n😀<p title='a>b'>Text"),
        ("www/deep/two.html", "<base href=../css/><link rel=stylesheet href=a.css>\n\n<p>Text"),
    ]);
    let found = site.diagnostics("www");
    assert_eq!((found.len(), &found[0]["file"], &found[0]["severity"]), (1, &json!("www/css/a.css"), &json!("error")));
    let elements = json!([{ "file": "www/deep/two.html", "line": 3, "column": 1 }, { "file": "www/one.html", "line": 2, "column": 2 }]);
    assert_eq!(found[0]["elements"], elements);
}

#[test]
fn a_remote_stylesheet_is_one_warning_and_the_rest_is_judged() {
    let page = "<link rel=stylesheet href=https://example.invalid/a.css><p style='color: #999'>Text";
    let found = Site::new(&[("a.html", page), ("b.html", page)]).diagnostics(".");
    let count = |rule: &str| found.iter().filter(|one| one["rule"] == rule).count();
    assert_eq!((count("missing-stylesheet"), count("contrast")), (1, 1));
}

#[test]
fn components_have_only_their_style_blocks_read() {
    let markup = "<script>let a = '<style>.x{color:hsv(1)}</style>'</script>\n{#if a < b}<p class:x>é</p>{/if}\n";
    let site = Site::new(&[(
        "a.svelte",
        &format!("{markup}<style>:global(.a) {{ color: hsv(0, 0%, 60%); background: #fff }}</style>"),
    )]);
    assert_eq!(site.findings("a.svelte"), GREY);
    assert_eq!(
        site.run("build a.svelte").out,
        format!("{markup}<style>:global(.a) {{ color: #999999; background: #fff }}</style>")
    );
    expect_findings(
        "a.vue",
        &[
            ("<style>.a { color: v-bind(ink); background: #fff }</style>", UNDECIDED),
            ("<style lang='stylus'>.a { color: ink }</style>", &["warning unchecked"]),
        ],
    );
}

#[test]
fn compiled_css_names_its_source_and_is_not_fixed() {
    let css = ".a { color: #999; background: #fff }\n/*# sourceMappingURL=a.css.map */";
    // AAIE: column 0 comes from source 0, line 4, column 2, all from 0.
    let site = Site::new(&[
        ("a.css", css),
        ("a.css.map", r#"{"version":3,"sources":["a.scss"],"mappings":"AAIE"}"#),
        ("a.scss", ""),
    ]);
    assert_eq!(site.diagnostics("a.css")[0]["original"], json!({ "file": "a.scss", "line": 5, "column": 3 }));
    assert_eq!((site.run("check --fix a.css").status, site.read("a.css")), (1, css.to_owned()));
}

#[test]
fn text_that_may_lie_elsewhere_is_counted_as_undecided() {
    for body in [
        "<div style='display: grid'><img src=a.png style='grid-area: 1/1'><p style='grid-area: 1 / 1'>Text</div>",
        "<img src=a.png><p style='margin-top: -100px'>Text",
        "<img src=a.png><p style='transform: translateY(-100px)'>Text",
        "<p style='position: absolute; top: -40px'>Text",
        "<p style='position: fixed; top: 100%'>Text",
        "<details><summary></summary><p>Text</details>",
        "<dialog><p>Text</dialog>",
    ] {
        let site = Site::new(&[("a.html", &format!("<!doctype html><style>p {{ color: #999 }}</style>{body}"))]);
        assert_eq!(site.findings("--all a.html"), ["undecided #999999 #ffffff"], "{body}");
    }
}

#[test]
fn only_what_a_browser_paints_is_a_backdrop() {
    let sidebar = "<aside style='position: fixed; inset: 0; width: 100%; max-width: 250px; background: #000'></aside>";
    expect_findings(
        "a.html",
        &[
            (
                "<div style='visibility: hidden; background: #000'><p style='visibility: visible; color: #999'>Text",
                GREY,
            ),
            (&format!("{sidebar}<p style='color: #999'>Text"), GREY),
            ("<style title=a>p { color: #000 }</style><style title=b>p { color: #999 }</style><p>Text", PASS),
            ("<p style='color: #999; margin-left: -9999px'>Text", NO_PAIR),
            ("<p style='color: #999; content-visibility: hidden'>Text", NO_PAIR),
        ],
    );
}

#[test]
fn the_scoping_of_components_hides_no_rule() {
    expect_findings(
        "a.svelte",
        &[
            ("<style>:global { .a { color: #999; background: #fff } }</style>", GREY),
            ("<style>.a :global .b { color: #999; background: #fff }</style>", GREY),
            ("<style define:vars={{ c: n > 1 ? 'a' : 'b' }}>.a { color: #999; background: #fff }</style>", GREY),
        ],
    );
}

#[test]
fn punctuation_counts_as_text_only_in_code() {
    expect_findings(
        "a.html",
        &[("<pre><b style='color: #999'>=></b></pre>", GREY), ("<p><b style='color: #999'>|</b>", NO_PAIR)],
    );
}

#[test]
fn a_tailwind_project_without_a_stylesheet_does_not_pass_in_black_and_white() {
    let page = ("a.html", "<link rel=stylesheet href=dist/built.css><p class=text-gray-300>Text");
    let component = ("A.jsx", "export default () => <p className='text-gray-300'>Text</p>");
    for markup in [page, component] {
        let site = Site::new(&[("package.json", "{}"), ("tailwind.config.js", "module.exports = {}"), markup]);
        let report = site.report(".");
        assert_eq!((&report["summary"]["passed"], &report["summary"]["undecided"]), (&json!(0), &json!(1)));
        assert!(site.run("check .").out.contains("no stylesheet asks for Tailwind's classes"), "{report}");
    }
}

#[test]
fn a_warning_states_all_of_its_assumptions() {
    let page = "<!doctype html><style>a { color: #000 } .dark a:hover { color: #999 }</style><a href=x>Link</a>";
    let assumed = Site::new(&[("a.html", page)]).diagnostics("a.html")[0]["assumption"].to_string();
    assert!(assumed.contains("a script switches") && assumed.contains("the element is hovered"), "{assumed}");
}
