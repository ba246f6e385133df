//! `huelint build`.

use serde_json::{Value, json};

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
    assert!(!site.has("dist/dist"));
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

/// The source and the line, from 0, that the map of a build gives for the first `needle` in its CSS.
fn mapped_line(site: &Site, flags: &str, needle: &str) -> Option<(String, u32)> {
    let run = site.run(&format!("build a.css --source-map -o out.css{flags}"));
    assert_eq!(run.status, 0, "{}", run.err);
    let css = site.read("out.css");
    let (line, column) = css.lines().enumerate().find_map(|(at, line)| Some((at, line.find(needle)?))).unwrap();
    let json = site.read("out.css.map");
    let map = oxc_sourcemap::SourceMap::from_json_string(&json).unwrap();
    let mapping = map.lookup_token(&map.generate_lookup_table(), line as u32, column as u32)?;
    Some((map.get_source(mapping.get_source_id()?)?.to_owned(), mapping.get_src_line()))
}

/// A stylesheet of three lines, with a map that is inlined without Base64.
fn with_input_map(map: &Value) -> Site {
    let css = "a { color: hsv(0 0% 0%);\n  top: 0 }\nb { left: 0 }";
    Site::of(&format!("{css}\n/*# sourceMappingURL=data:application/json,{} */", map.to_string().replace('"', "%22")))
}

#[test]
fn a_map_leads_back_through_edits_and_reprinting() {
    let site = Site::of("a { color: mix(in srgb,\n  red, blue);\n  top: 0 }");
    for flags in ["", " --minify"] {
        assert_eq!(mapped_line(&site, flags, "top"), Some(("a.css".to_owned(), 2)), "{flags}");
    }
}

#[test]
fn a_mapping_of_an_inputs_map_holds_up_to_the_next_one() {
    let site = with_input_map(&json!({ "version": 3, "sources": ["a.scss"], "mappings": "AAIA;;AAKA" }));
    assert_eq!(mapped_line(&site, "", "top"), Some(("a.scss".to_owned(), 4)));
    assert_eq!(mapped_line(&site, "", "left"), Some(("a.scss".to_owned(), 9)));
}

#[test]
fn a_section_of_an_index_map_ends_where_the_next_starts() {
    let section = |line: u32, source: &str, mappings: &str| {
        let map = json!({ "version": 3, "sources": [source], "mappings": mappings });
        json!({ "offset": { "line": line, "column": 0 }, "map": map })
    };
    let sections = [section(0, "a.scss", "AAAA"), section(1, "b.scss", ";AAGA")];
    let site = with_input_map(&json!({ "version": 3, "sections": sections }));
    assert_eq!(mapped_line(&site, "", "color"), Some(("a.scss".to_owned(), 0)));
    assert_eq!(mapped_line(&site, "", "top"), None);
    assert_eq!(mapped_line(&site, "", "left"), Some(("b.scss".to_owned(), 3)));
}

#[test]
fn a_damaged_map_is_ignored() {
    let site = with_input_map(&json!({ "version": 3, "sources": ["a.scss"], "mappings": "AAAA,CEAA" }));
    assert_eq!(mapped_line(&site, "", "left"), Some(("a.css".to_owned(), 2)));
}
