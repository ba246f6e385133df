//! `huelint build`.

use crate::site::Site;

#[test]
fn values_are_rewritten_as_the_flags_ask() {
    for (flags, from, to) in [
        ("", "color: color-mix(in srgb, RED, blue)", "color: color-mix(in srgb, RED, blue)"),
        ("", "color: rgb(from hsv(0 100% 100%) g r b)", "color: #00ff00"),
        ("", "color: lab(81, -78, 72)", "color: lab(81 -78 72)"),
        (
            "",
            "color: mix(in display-p3, color(display-p3 1 0 0), color(display-p3 0 1 0))",
            "color: color(display-p3 0.5 0.5 0)",
        ),
        ("", "color: hwb(var(--h), 10%, 20%, .5)", "color: hwb(var(--h) 10% 20% / .5)"),
        (
            "",
            "color: mix(in hsl longer hue, var(--x), hsv(0 0% 0%) 10%)",
            "color: color-mix(in hsl longer hue, var(--x), #000000 10%)",
        ),
        (" --mix-space sass", "color: mix(#036, #d2e1dd, 75%)", "color: #355f84"),
        (" --to hex --gamut clip", "color: oklch(.7 .35 150)", "color: #00d100"),
        (" --to rgb", "border: solid#f00", "border: solid rgb(255, 0, 0)"),
        (
            " --to hsl",
            "--a: lime; --font: Navy; --b: tan; animation: var(--b)",
            "--a: hsl(120, 100%, 50%); --font: Navy; --b: tan; animation: var(--b)",
        ),
        (
            " --to hex",
            "filter: drop-shadow(0 0 red); grid-area: red; color: rgb(1 2)",
            "filter: drop-shadow(0 0 #ff0000); grid-area: red; color: rgb(1 2)",
        ),
    ] {
        let run = Site::new(&[]).pipe(&format!("build -{flags}"), &format!("a {{ {from} }}"));
        assert_eq!(run.out, format!("a {{ {to} }}"), "{}", run.err);
    }
}

#[test]
fn device_cmyk_is_kept_for_print() {
    let css = "a { color: device-cmyk(0 0 0 1) }";
    assert_eq!(Site::new(&[("huelint.toml", "keep-device-cmyk = true")]).pipe("build -", css).out, css);
}

#[test]
fn a_project_variable_folds_until_a_theme_or_the_settings_say_otherwise() {
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("t.css", ":root { --x: #000 }"),
        ("a.css", "a { color: mix(in srgb, var(--x), #fff) }"),
    ]);
    let live = "a { color: color-mix(in srgb, var(--x), #fff) }";
    assert_eq!(site.run("build a.css").out, "a { color: #808080 }");
    site.write("huelint.toml", "fold-variables = false");
    assert_eq!(site.run("build a.css").out, live);
    site.write("huelint.toml", "");
    site.write("dark.css", ".dark { --x: #fff }");
    assert_eq!(site.run("build a.css").out, live);
}

#[test]
fn nothing_is_written_after_a_misuse_or_a_failed_check() {
    let site = Site::new(&[
        ("a.css", "a { color: hsv(1) }"),
        ("out.css", "old"),
        ("b.css", "b { color: #999; background: #fff }"),
    ]);
    assert_eq!(site.run("build a.css -o out.css").status, 1);
    assert_eq!(site.run("build --check b.css -o out.css").status, 1);
    assert_eq!(site.read("out.css"), "old");
}

#[test]
fn out_dir_mirrors_the_tree_and_spares_the_inputs() {
    let site = Site::new(&[("src/deep/a.css", "a { color: hsv(0 0% 0%) }")]);
    for _ in 0..2 {
        assert_eq!(site.run("build . --out-dir dist").status, 0);
    }
    assert_eq!(site.read("dist/src/deep/a.css"), "a { color: #000000 }");
    assert!(!site.path("dist/dist").exists());
    let refused = site.run("build src --out-dir src");
    assert!(refused.status == 2 && refused.err.contains("overwrite"));
}

#[test]
fn targets_apply_after_evaluation_and_to_imports_too() {
    let site = Site::new(&[
        ("a.css", "@import 'parts/b.css';\na { & b { top: 0 } }"),
        ("parts/b.css", "i { color: mix(in srgb, red 25%, blue); background: url(x.png) }"),
        (".browserslistrc", "chrome 90"),
    ]);
    assert_eq!(site.run("build a.css --bundle --minify").out, "i{color:#4000bf;background:url(parts/x.png)}a b{top:0}");
}

#[test]
fn a_live_mix_is_one_that_browsers_read() {
    let themes = ":root { --w: 25%; --c: red } .dark { --w: 50%; --c: blue }";
    for (from, to) in [
        ("mix(red, blue, var(--w))", "color-mix(in oklab, red var(--w), blue)"),
        (
            "mix(white 50%, black, var(--c))",
            "color-mix(in oklab, color-mix(in oklab, white 66.6667%, black 33.3333%) 75%, var(--c) 25%)",
        ),
        (
            "mix(var(--c) 10%, white 10%, black 30%)",
            "color-mix(in oklab, color-mix(in oklab, var(--c) 50%, white 50%) 20%, black 30%)",
        ),
    ] {
        let run = Site::new(&[]).pipe("build -", &format!("{themes} a {{ color: {from} }}"));
        assert_eq!(run.out, format!("{themes} a {{ color: {to} }}"), "{}", run.err);
    }
    assert_eq!(Site::new(&[]).pipe("build -", "a { color: mix(red, blue, var(--unknown)) }").status, 1);
}

#[test]
fn a_variable_that_differs_below_the_root_stays_live() {
    let (root, uses) = (":root { --c: red }", "a { color: mix(var(--c), blue) }");
    let registered = "@property --c { syntax: '<color>'; inherits: false; initial-value: green }";
    for other in [("b.css", registered), ("b.html", "<style>.dark { --c: green }</style>")] {
        let site = Site::new(&[("huelint.toml", ""), ("a.css", &format!("{root} {uses}")), other]);
        assert!(site.run("build a.css").out.contains("color-mix(in oklab, var(--c), blue)"), "{}", other.0);
    }
}

#[test]
fn a_registered_name_is_no_color() {
    let css = "@property --n { syntax: '<custom-ident>'; inherits: true; initial-value: red }";
    assert_eq!(Site::of(css).run("build --to hex a.css").out, css);
}

#[test]
fn minified_text_beyond_ascii_declares_its_encoding() {
    let run = Site::of("a::before { content: 'é' }").run("build --minify a.css");
    assert_eq!(run.out, "@charset \"UTF-8\";\na::before{content:'é'}");
}
