//! `invalid-color` and `syntax`.

use crate::site::{NO_PAIR, PASS, UNDECIDED, expect_findings};

const INVALID: &[&str] = &["error invalid-color"];

#[test]
fn a_misspelled_color_is_found_wherever_it_stands() {
    expect_findings(
        "a.css",
        &[
            ("a { border: 1px solid whte }", INVALID),
            ("a { background: linear-gradient(to left, whte, red) }", INVALID),
            ("a { background: rbg(255, 255, 255) }", INVALID),
            ("a { background: red blue }", INVALID),
            ("a { --c: #12345 }", INVALID),
            (":root { --c: #222 } a { color: rgba(var(--c), .5) }", &["warning invalid-color"]),
            ("a { color: #000 !imporant }", &["error syntax"]),
            ("a { border: thin ridge; text-decoration: wavy underline blink; fill: context-fill }", NO_PAIR),
            (
                "a { mask: radial-gradient(circle at top in oklch longer hue, red, blue); background: paint(x) }",
                NO_PAIR,
            ),
            ("a { color: #000 !ie }", NO_PAIR),
            (".alert { --c: currentcolor } .line { background: rgba(var(--c), .1) }", NO_PAIR),
        ],
    );
}

#[test]
fn style_attributes_are_read_too() {
    expect_findings(
        "a.html",
        &[
            ("<p style='color: #12345'>Text", INVALID),
            ("<p style='color: mix(black, navy)'>Text", INVALID),
            ("<p style='color black'>Text", &["warning syntax"]),
            ("<p style='color: {{ ink }}'>Text", UNDECIDED),
            ("<p style='font-family: &quot;A&quot;; color: black'>Text", PASS),
        ],
    );
}
