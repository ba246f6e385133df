//! `non-text-contrast`. On white, #949494 is the lightest grey that reaches 3:1.

use crate::site::{NO_PAIR, PASS, Site};

const PALE: &[&str] = &["error #cccccc #ffffff"];
const DOUBTED: &[&str] = &["warning #cccccc #ffffff"];

fn expect(rows: &[(&str, &str, &[&str])]) {
    for &(css, body, expected) in rows {
        let site = Site::new(&[("a.html", &format!("<!doctype html><style>{css}</style>{body}"))]);
        let found = site.findings_where("--non-text a.html", |finding| finding["rule"] != "forced-colors");
        assert_eq!(found, expected, "{css} {body}");
    }
}

#[test]
fn a_field_needs_a_border_or_a_fill() {
    let checkbox = "<input type=checkbox>";
    expect(&[
        ("input { border: 1px solid #ccc }", "<input>", PALE),
        ("input { border: 1px solid #949494 }", "<input>", PASS),
        ("input { border: 1px solid #959595 }", "<input>", &["error #959595 #ffffff"]),
        ("input { border: 0; background: #ccc }", "<input>", PALE),
        ("input { border: 1px solid #ccc; border-bottom-color: #333 }", "<input>", PASS),
        ("input { border: 1px solid #ccc; background: #333; color: #fff }", "<input>", PASS),
        ("input { border: 0; box-shadow: 0 0 0 1px #ccc }", "<input>", PALE),
        ("", "<input>", PASS),
        ("input { border: 1px solid #ccc }", "<input disabled>", NO_PAIR),
        ("button { border: 1px solid #ccc }", "<button>Save</button>", PASS),
        ("input { border: 1px solid #ccc }", checkbox, NO_PAIR),
        ("input { border: 1px solid #ccc; appearance: none }", checkbox, PALE),
    ]);
}

#[test]
fn focus_needs_one_mark_that_stands_out() {
    let link = "<a href=#>Text</a>";
    expect(&[
        ("a:focus-visible { outline: 2px solid #ccc }", link, DOUBTED),
        ("a:focus { outline: 0; box-shadow: 0 0 0 3px #0003 }", link, DOUBTED),
        ("a:focus { outline: 2px solid #ccc; box-shadow: 0 0 0 4px #000 }", link, PASS),
        ("a:focus { box-shadow: 0 0 0 3px #ccc }", link, PASS),
        ("a { border: 1px solid #000 } a:focus { outline: 0; border-color: #ccc }", link, DOUBTED),
    ]);
}

#[test]
fn an_icon_counts_if_it_is_all_that_a_control_shows() {
    let (css, icon) =
        ("button { color: #ccc; background: #fff } b { color: #000 }", "<svg fill=currentColor><path /></svg>");
    expect(&[
        (css, &format!("<button>{icon}</button>"), PALE),
        (css, &format!("<button>{icon}<b>Save</b></button>"), PASS),
        (css, "<button><svg><path fill=#ccc /><path fill=#000 /></svg></button>", NO_PAIR),
        (css, "<button><svg fill=none stroke=currentColor><path /></svg></button>", PALE),
    ]);
}

#[test]
fn it_runs_only_when_asked_and_on_every_kind_of_source() {
    let css = "input { border: 1px solid #ccc }";
    assert_eq!(Site::of(css).findings("a.css"), NO_PAIR);
    assert_eq!(Site::new(&[("a.css", css), ("huelint.toml", "non-text = true")]).findings("a.css"), DOUBTED);
    let component = "export const A = () => <div style={{ background: '#fff' }}><input style={{ border: '1px solid #ccc' }} /></div>";
    assert_eq!(Site::new(&[("A.jsx", component)]).findings("--non-text A.jsx"), PALE);
}

#[test]
fn a_fix_darkens_the_border_just_enough() {
    let site = Site::new(&[("a.html", "<!doctype html><style>input { border: 1px solid #cccccc }</style><input>")]);
    site.run("check --non-text --fix a.html");
    assert!(site.read("a.html").contains("1px solid #949494"), "{}", site.read("a.html"));
}

// CSS Color Adjustment 1: forced colors set `box-shadow` to `none`, and replace the colors of borders and outlines.
#[test]
fn a_focus_indicator_must_outlast_forced_colors() {
    const RING: &str = "box-shadow: 0 0 0 3px #005fcc";
    for (css, is_reported) in [
        (format!("a:focus-visible {{ outline: none; {RING} }}"), true),
        ("a { border: 2px solid #fff } a:focus { outline: 0; border-color: #005fcc }".to_owned(), true),
        (format!("a:focus-visible {{ outline: 2px solid transparent; {RING} }}"), false),
        (
            format!(
                "a:focus {{ outline: none; {RING} }} @media (forced-colors: active) {{ a:focus {{ outline: 2px solid }} }}"
            ),
            false,
        ),
        (format!("a:focus-visible {{ outline: none; {RING}; forced-color-adjust: none }}"), false),
        (format!("a:focus-visible {{ {RING} }}"), false),
    ] {
        let site = Site::new(&[
            ("a.html", &format!("<!doctype html><style>{css}</style><a href=#>Text</a>")),
            ("a.css", &css),
        ]);
        for file in ["a.html", "a.css"] {
            assert_eq!(
                site.findings(&format!("--non-text {file}")) == ["warning forced-colors"],
                is_reported,
                "{file}: {css}"
            );
            assert!(site.diagnostics(file).is_empty());
        }
    }
}
