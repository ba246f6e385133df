//! `--minify`, `--bundle` and `--targets` change nothing that a browser computes.

use crate::site::Site;

const MINIFIED_BUNDLE: &str = "build --bundle --minify a.css";

fn built(arguments: &str, files: &[(&str, &str)]) -> String {
    let run = Site::new(files).run(arguments);
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

fn for_browsers(query: &str, css: &str) -> String {
    built("build --minify a.css", &[("a.css", css), (".browserslistrc", query)])
}

#[test]
fn minifying_drops_only_what_means_nothing() {
    for (css, expected) in [
        (
            "/*! MIT */ /* x */ a > b , c { margin : 0.5em  0 ; top: 0 ! important ; }",
            "/*! MIT */\na>b,c{margin:.5em 0;top:0!important}",
        ),
        ("a { color: #ffffff } b {} @media print { c {} } @layer x {}", "a{color:#fff}@layer x{}"),
        ("a { --x:  0.50 , b ; --y: ; }", "a{--x:0.50 , b;--y: }"),
        ("@media (max-width: 600px) { a { top: 0 } }", "@media (max-width:600px){a{top:0}}"),
        ("@media screen\\9 { a { top: 0 } }", "@media screen\\9 {a{top:0}}"),
        ("a { top: 0; & b { top: 1px } left: 0 }", "a{top:0;& b{top:1px}left:0}"),
        ("a { top: calc(1px + 2px", "a{top:calc(1px + 2px)}"),
        ("@media all { ; a { top: 0 } b { top: 0 }; c { top: 0 } }", "@media all{b{top:0}}"),
        ("a { top: 0 }; b { top: 0 } c { top: 0 }", "a{top:0}c{top:0}"),
    ] {
        assert_eq!(built("build --minify a.css", &[("a.css", css)]), expected);
    }
}

/// Lightning CSS changes what Chromium computes from each of these, or what another browser does.
#[test]
fn values_stay_as_they_are_written() {
    for css in [
        "a{backdrop-filter:blur(1px);-webkit-backdrop-filter:blur(1px)}",
        "a{-webkit-backdrop-filter:blur(1px);backdrop-filter:blur(1px)}",
        "a{line-height:1.42857143}",
        "a{font-family:monospace,monospace}",
        "a{font-family:system-ui,serif}",
        "a{background:none}",
        "a{width:10}",
        "a{-webkit-box-align:center;align-items:center}",
        "a{background:-webkit-linear-gradient(bottom,#000 8%,#fff 95%)}",
        "a:-moz-focusring,b{top:0}",
        "a{height:1px}b{top:0}a{height:nonsense}",
    ] {
        assert_eq!(built("build --minify a.css", &[("a.css", css)]), css);
        assert_eq!(for_browsers("chrome 120, safari 16", css), css);
    }
}

#[test]
fn targets_add_prefixes_and_fallbacks_before_the_original() {
    for (query, css, expected) in [
        ("safari 15", "a{user-select:none}", "a{-webkit-user-select:none;user-select:none}"),
        ("chrome 80", "a{inset:0}", "a{top:0;bottom:0;left:0;right:0;inset:0}"),
        ("chrome 80", "a{color:color-mix(in srgb,red,red)}", "a{color:red;color:color-mix(in srgb,red,red)}"),
        ("ie 11", "a{color:rgb(100% 0% 0%)}", "a{color:red;color:rgb(100% 0% 0%)}"),
        ("chrome 80", "a{color:#111;color:lab(0% 0 0)}", "a{color:#111;color:lab(0% 0 0)}"),
        ("chrome 80", "a{--x:lab(0% 0 0)}", "a{--x:lab(0% 0 0)}@supports not (color:lab(0% 0 0)){a{--x:#000000}}"),
        ("chrome 80", "@media (width>=600px){a{top:0}}", "@media (min-width:600px){a{top:0}}"),
        ("chrome 50", "a::placeholder{top:0}", "a::-webkit-input-placeholder{top:0}a::placeholder{top:0}"),
        (
            "chrome 100",
            "a{top:0;b{top:1px}@media print{top:2px}left:0}",
            "a{top:0}a b{top:1px}@media print{a{top:2px}}a{left:0}",
        ),
    ] {
        assert_eq!(for_browsers(query, css), expected);
    }
    let logical = for_browsers("chrome 80", "a{inset-inline-start:1px}");
    assert!(logical.starts_with("a{inset-inline-start:1px}@supports not (inset-inline-start:1px){a:"), "{logical}");
}

/// Lightning CSS panics at each of these values as a whole.
#[test]
fn a_color_beside_currentcolor_gets_its_fallback() {
    for value in [
        "background:linear-gradient(COLOR,currentcolor)",
        "border-color:COLOR currentcolor",
        "text-shadow:0 0 1px COLOR,0 0 2px",
    ] {
        let written = value.replace("COLOR", "oklch(.5 .1 20)");
        let site = Site::new(&[("a.css", &format!("a{{{written}}}")), (".browserslistrc", "chrome 100")]);
        let run = site.run("build --minify a.css");
        assert_eq!(run.out, format!("a{{{};{written}}}", value.replace("COLOR", "#944a4b")));
        assert_eq!(run.err, "");
    }
}

/// Lightning CSS panics at `sign()` of a percentage, and only a browser knows `currentcolor`.
#[test]
fn a_fallback_that_cannot_be_made_is_one_warning_at_its_place() {
    let color = "color:oklch(from currentcolor l c 20)";
    for (query, item, warning_count) in [
        ("chrome 100", color, 1),
        ("chrome 30", "transform:scale(sign(5%))", 1),
        ("chrome 100", "& $b{top:0}", 1),
        // These targets need nothing.
        ("chrome 130", color, 0),
        ("chrome 130", "transform:scale(sign(5%))", 0),
        // The author has written a fallback.
        ("chrome 100", &format!("color:red;{color}"), 0),
    ] {
        let files = [
            ("a.css", "@import 'b.css' print; @import 'b.css' screen;"),
            ("b.css", &format!("a {{\n  {item}\n}}")),
            (".browserslistrc", query),
        ];
        let run = Site::new(&files).run(MINIFIED_BUNDLE);
        assert!(run.status == 0 && run.out.contains(item), "{}{}", run.out, run.err);
        assert_eq!(run.err.matches("no fallback was added").count(), warning_count, "{item}: {}", run.err);
        assert_eq!(run.err.matches("b.css:2:").count(), warning_count, "{item}: {}", run.err);
    }
}

#[test]
fn browserslist_is_read_as_its_own_package_reads_it() {
    let (nested, flat) = ("a{& b{top:0}}", "a b{top:0}");
    // Nesting became Baseline in December 2023.
    assert_eq!(for_browsers("baseline 2022", nested), flat);
    assert_eq!(for_browsers("baseline 2024", nested), nested);
    assert_eq!(for_browsers("baseline widely available", "a{top:0}"), "a{top:0}");
    assert_eq!(for_browsers("[defaults]\nchrome 80\n[test]\nchrome 130", nested), flat);
    assert_eq!(for_browsers("chrome 80\n[production]\nchrome 130", nested), nested);

    let site = Site::on_disk(&[("a.css", nested), (".browserslistrc", "> 0.5% in my stats")]);
    let refused = site.run("build --minify a.css");
    assert!(refused.status == 2 && refused.err.contains(".browserslistrc") && refused.err.contains("--targets"));
    let output = site.command("build --minify a.css").env("BROWSERSLIST", "chrome 80").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), flat);

    site.write(".browserslistrc", "extends browserslist-config-x");
    assert!(site.run("build --minify --no-project-tools a.css").err.contains("project tools are off"));
}

#[test]
fn imports_keep_their_layers_conditions_and_order() {
    for (entry, expected) in [
        ("@import 'c.css' supports(not (display: grid));", "@supports (not (display:grid)){c{top:0}}"),
        ("@import 'c.css' layer(a); @import 'c.css' layer(b);", "@layer a{c{top:0}}@layer b{c{top:0}}"),
        ("@import url(c.css) layer supports(top: 0) print;", "@media print{@supports (top:0){@layer{c{top:0}}}}"),
        ("@import 'c.css'; @import 'open.css'; @import 'c.css';", "o{top:0}c{top:0}"),
        ("@import 'c.css'; @import 'fonts.css';", "@import '//fonts.bunny.net/f';c{top:0}f{top:0}"),
        ("@layer a; @import '//x.test/f'; @import 'c.css';", "@layer a;@import '//x.test/f';c{top:0}"),
        ("@import 'fonts.css' print;", "@import '//fonts.bunny.net/f' print;@media print{f{top:0}}"),
        ("@import 'c.css'; @namespace s 'x'; s|a { top: 0 }", "@namespace s 'x';c{top:0}s|a{top:0}"),
        ("a { top: 0 } @import 'c.css';", "a{top:0}"),
    ] {
        let files = [
            ("a.css", entry),
            ("c.css", "@charset \"UTF-8\"; c { top: 0 }"),
            ("open.css", "o { top: 0 /* cut off"),
            ("fonts.css", "@import '//fonts.bunny.net/f'; f { top: 0 }"),
        ];
        assert_eq!(built(MINIFIED_BUNDLE, &files), expected);
    }
}

#[test]
fn a_bundle_that_doubles_at_every_level_is_refused() {
    let site = Site::new(&[("30.css", "a { top: 0 }")]);
    for at in 0..30 {
        site.write(&format!("{at}.css"), format!("@import '{0}.css' layer; @import '{0}.css' layer;", at + 1));
    }
    let run = site.run("build --bundle 0.css");
    assert!(run.status == 1 && run.err.contains("import count"), "{:.300}", run.err);
}

#[test]
fn a_bundle_rebases_every_relative_url() {
    let sheet = "b { a: image-set('a.png' 1x, url(b.png) 2x type('image/png')); b: url(c.png?x=a/../b#y) url(../d%20e.png); \
        c: url(/r.png) url(#id) url(data:,x) }";
    assert_eq!(
        built(MINIFIED_BUNDLE, &[("a.css", "@import 'sub/b.css';"), ("sub/b.css", sheet)]),
        "b{a:image-set(\"sub/a.png\" 1x,url(sub/b.png) 2x type('image/png'));b:url(sub/c.png?x=a/../b#y) url(./d%20e.png);\
        c:url(/r.png) url(#id) url(data:,x)}"
    );
}

#[test]
fn a_bundle_finds_packages_by_their_exports_and_main() {
    let files = [
        ("a.css", "@import 'tok/css'; @import 'old';"),
        ("node_modules/tok/package.json", r#"{ "name": "tok", "exports": { "./css": { "style": "./dist/t.css" } } }"#),
        ("node_modules/tok/dist/t.css", "t { top: 0 }"),
        ("node_modules/old/package.json", r#"{ "name": "old", "main": "o.css" }"#),
        ("node_modules/old/o.css", "o { top: 0 }"),
    ];
    assert_eq!(built(MINIFIED_BUNDLE, &files), "t{top:0}o{top:0}");
}

#[cfg(unix)]
#[test]
fn a_bundle_follows_the_links_of_pnpm() {
    let site = Site::on_disk(&[
        ("a.css", "@import 'ui/ui.css';"),
        ("node_modules/.pnpm/ui@1/node_modules/ui/ui.css", "@import 'tok/t.css'; u { top: 0 }"),
        ("node_modules/.pnpm/tok@1/node_modules/tok/t.css", "t { top: 0 }"),
    ]);
    let link = |target: &str, name: &str| std::os::unix::fs::symlink(target, site.path(name)).unwrap();
    link(".pnpm/ui@1/node_modules/ui", "node_modules/ui");
    link("../../tok@1/node_modules/tok", "node_modules/.pnpm/ui@1/node_modules/tok");
    assert_eq!(site.run(MINIFIED_BUNDLE).out, "t{top:0}u{top:0}");
}

#[test]
fn without_minify_each_declaration_has_a_line() {
    let files = [("a.css", "@import 'b.css' print; a { top: 0 }"), ("b.css", "b{top:0.5px!important}")];
    let expected = "@media print {\n  b {\n    top: 0.5px !important;\n  }\n}\n\na {\n  top: 0;\n}\n";
    assert_eq!(built("build --bundle a.css", &files), expected);
}

#[test]
fn compiled_sass_ends_with_a_newline() {
    let files = [("a.scss", "a { top: 0 }")];
    assert_eq!(built("build a.scss", &files), "a {\n  top: 0;\n}\n");
    assert_eq!(built("build --minify a.scss", &files), "a{top:0}\n");
}
