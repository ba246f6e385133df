//! Functions of themed variables, fallbacks for colors, and the functions of older tools.

use huelint::color::Color;

use crate::site::Site;

const THEMES: &str = ":root { --fill: navy } .dark { --fill: gold }";

/// The minified result, with `--hl` in place of each generated name.
fn built(files: &[(&str, &str)]) -> String {
    let run = Site::new(files).run(&format!("build --minify {}", files[0].0));
    assert_eq!(run.status, 0, "{}", run.err);
    let mut parts = run.out.split("--hl-");
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |text, part| text + "--hl" + &part[part.find([':', ')']).unwrap()..])
}

fn for_old_chrome(css: &str) -> String {
    built(&[("a.css", css), (".browserslistrc", "chrome 100")])
}

#[test]
fn each_rule_that_sets_an_input_gets_a_twin() {
    let css = format!("{THEMES} a {{ color: readable(var(--fill)) }}");
    let twins = ":where(:root){--hl:#ffffff}:where(.dark){--hl:#000000}";
    assert_eq!(
        built(&[("a.css", &css)]),
        format!("{twins}:root{{--fill:navy}}.dark{{--fill:gold}}a{{color:var(--hl)}}")
    );
}

#[test]
fn twins_follow_the_order_of_the_cascade() {
    let use_of_fill = "a { color: readable(var(--fill)) }";
    for (themes, twins) in [
        (
            "html.dark { --fill: gold } :root { --fill: navy }",
            ":where(:root){--hl:#ffffff}:where(html.dark){--hl:#000000}",
        ),
        (
            "@layer a, b; @layer b { .x { --fill: gold } } @layer a { #y { --fill: navy } }",
            ":where(#y){--hl:#ffffff}:where(.x){--hl:#000000}",
        ),
        (".x { --fill: gold !important } #y { --fill: navy }", ":where(#y){--hl:#ffffff}:where(.x){--hl:#000000}"),
        (".x { --fill: navy; &:hover { --fill: gold } }", ":where(.x){--hl:#ffffff}:where(.x:hover){--hl:#000000}"),
        (
            "@import 'light.css'; @import 'dark.css' print;",
            ":where(:root){--hl:#ffffff}@media print{:where(:root){--hl:#000000}}",
        ),
    ] {
        let css = format!("{themes} {use_of_fill}");
        let mut files = vec![("a.css", css.as_str())];
        if themes.contains("@import") {
            files.extend([("light.css", ":root { --fill: navy }"), ("dark.css", ":root { --fill: gold }")]);
        }
        let result = built(&files);
        assert!(result.contains(twins), "{result}");
    }
}

#[test]
fn a_css_module_keeps_the_themes_of_other_files_global() {
    let files = [("a.module.css", ".a { color: readable(var(--fill)) }"), ("themes.css", THEMES), ("huelint.toml", "")];
    assert!(built(&files).contains(":where(:global(.dark)):not(.huelint){--hl:#000000}"));
}

#[test]
fn a_value_that_cannot_be_followed_is_an_error_that_says_why() {
    for (other, cause) in [
        (("b.js", "root.style.setProperty('--fill', color)"), "a script or markup may set `--fill`"),
        (("b.css", ":root { --fill: teal }"), "their order is not known"),
        (("b.css", "@keyframes a { to { --fill: red } }"), "in an animation"),
    ] {
        let files =
            [("a.css", "a { color: readable(var(--fill)) }"), ("themes.css", THEMES), other, ("huelint.toml", "")];
        let run = Site::new(&files).run("build a.css");
        assert!(run.status == 1 && run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn at_contrast_is_never_below_its_ratio_and_barely_above() {
    for color in ["tomato", "#0b57d0", "gold", "gray", "black", "white"] {
        for background in ["#ffffff", "#121212", "#e8f0fe"] {
            for ratio in [1.5, 3.0, 4.5, 7.0, 12.0] {
                let result: Color = format!("at-contrast({color}, {background}, {ratio})").parse().unwrap();
                let reached = result.to_hex().parse::<Color>().unwrap().contrast(background.parse().unwrap());
                assert!((ratio..ratio * 1.03).contains(&reached), "{color} on {background}: {reached} for {ratio}");
            }
        }
    }
}

#[test]
fn ensure_contrast_holds_on_every_background() {
    let result: Color = "ensure-contrast(gold, white, black, 4.5)".parse().unwrap();
    assert!(result.contrast(Color::WHITE) >= 4.5 && result.contrast(Color::BLACK) >= 4.5);
    assert!("ensure-contrast(gold, white, black, 5)".parse::<Color>().is_err());
}

#[test]
fn readable_warns_if_it_misses_its_target() {
    let run = Site::new(&[("a.css", "a { color: readable(#777, aaa) }")]).run("build a.css");
    assert!(run.status == 0 && run.err.contains("reaches only 4.68"), "{}", run.err);
}

/// postcss-preset-env gives rgb(148, 74, 75) for `oklch(.5 .1 20)`.
#[test]
fn every_newer_color_gets_a_fallback() {
    for (css, fallback) in [
        (
            "a { color: oklch(.5 .1 20 / var(--alpha)) }",
            "@supports not (color:oklab(0 0 0)){a{color:rgba(148,74,75,var(--alpha))}}",
        ),
        ("a { color: color-mix(in srgb, red, lime, blue) }", "a{color:#555;color:color-mix("),
        (
            "a { color: light-dark(red, blue) } .dark { color-scheme: dark }",
            ":where(:root){--hl:#ff0000}:where(.dark){--hl:#0000ff}",
        ),
        (
            ":root { --c: red } .x { --c: blue } a { color: rgb(from var(--c) b g r) }",
            ":where(:root){--hl:#0000ff}:where(.x){--hl:#ff0000}",
        ),
        (
            "@property --c { syntax: '<color>'; inherits: true; initial-value: oklch(.5 .1 20) }",
            "initial-value:#944a4b}}",
        ),
        ("a { background: linear-gradient(in srgb-linear, black, white) }", "#bcbcbc 50%"),
    ] {
        let result = for_old_chrome(css);
        assert!(result.contains(fallback), "{result}");
    }
    let guarded = "@supports (color:oklch(0 0 0)){a{color:oklch(.5 .1 20)}}";
    assert_eq!(for_old_chrome(guarded), guarded);
}

#[test]
fn another_notation_keeps_the_space_of_a_gradient() {
    for (to, gradient, start) in [
        ("oklch", "linear-gradient(red, blue)", "linear-gradient(in srgb, oklch("),
        ("oklch", "linear-gradient(to right, var(--a), blue)", "linear-gradient(to right in srgb, var(--a), oklch("),
        ("hex", "radial-gradient(lab(0 0 0), white)", "radial-gradient(in oklab, #000000"),
        ("hex", "linear-gradient(red, blue)", "linear-gradient(#ff0000"),
        ("oklch", "-webkit-linear-gradient(red, blue)", "-webkit-linear-gradient(red, blue)"),
    ] {
        let run = Site::new(&[("a.css", &format!("a {{ --a: red; background: {gradient} }}"))])
            .run(&format!("build --to {to} a.css"));
        assert!(run.out.contains(start), "{}", run.out);
    }
}

/// The colors are those of Sass 1.109, Less 4.10 and postcss-color-mod-function 4.1.
#[test]
fn the_fix_for_a_function_of_an_older_tool_gives_that_tools_color() {
    for (written, expected) in [
        ("lighten(#336699, 20%)", "#6699cc"),
        ("saturate(#f5d6c8, 20%)", "#fcd4c2"),
        ("spin(#336699, -40)", "#339988"),
        ("invert(#336699)", "#cc9966"),
        ("tint(#336699, 20%)", "#5c85ad"),
        ("color-mod(#336699 w(+ 20%))", "#668099"),
        ("color(#336699 shade(20%))", "#29527a"),
        ("color-mod(#336699 red(+ 40))", "#5b6699"),
    ] {
        let found = Site::new(&[("a.css", &format!("a {{ border-color: {written} }}"))]).diagnostics("a.css");
        let replacement: Color = found[0]["fix"]["text"].as_str().unwrap().parse().unwrap();
        assert_eq!(replacement.to_hex(), expected, "{written}");
    }
    let filters = Site::new(&[("a.css", "a { filter: invert(1) saturate(var(--x)) grayscale(50%) }")]);
    assert!(filters.diagnostics("a.css").is_empty());
}

#[test]
fn inks_stay_inks_for_print() {
    let css = "a { color: mix(cmyk(60, 40, 40, 10) 50%, white) }";
    assert_eq!(
        built(&[("a.css", css), ("huelint.toml", "keep-device-cmyk = true")]),
        "a{color:device-cmyk(30% 20% 20% 5%)}"
    );
    let found =
        Site::new(&[("a.css", "a { color: device-cmyk(40% 20% 20% 10%); background: #fff }")]).diagnostics("a.css");
    assert!(found[0]["fix"]["text"].as_str().unwrap().ends_with(" 10%)"), "{}", found[0]);
}

#[test]
fn the_visitor_tells_where_an_error_is() {
    use huelint::lightningcss::stylesheet::{ParserOptions, StyleSheet};
    use huelint::lightningcss::visitor::Visit;

    let mut sheet =
        StyleSheet::parse("a { top: 0 }\n  b { border: 1px solid hsv(1, 2%) }", ParserOptions::default()).unwrap();
    let error = sheet.visit(&mut huelint::ColorVisitor::default()).unwrap_err();
    assert!(error.to_string().starts_with("2:3: hsv() takes three channels"), "{error}");
    assert_eq!(error.span.start, "1px solid ".len());
}
