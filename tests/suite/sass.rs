//! Sass, CSS modules, and where imports lead. Less needs Node, and is tested in `tests/e2e/runner`.

use crate::site::{NO_PAIR, PASS, Site, UNDECIDED, expect_findings};

const GREY: &[&str] = &["error #999999 #ffffff"];

fn project(files: &[(&str, &str)]) -> Site {
    let site = Site::on_disk(files);
    std::fs::create_dir(site.path(".git")).unwrap();
    site
}

#[test]
fn both_syntaxes_and_style_blocks_are_compiled() {
    expect_findings("a.scss", &[("$m: #999; .a { background: #fff; .c { color: $m } }", GREY)]);
    expect_findings("a.sass", &[("$m: #999\n=muted\n  color: $m\n.a\n  +muted\n  background: #fff\n", GREY)]);
    let block =
        "<template><p class=a>Hi</p></template><style lang=scss>$m: #999; .a { color: $m; background: #fff }</style>";
    expect_findings("A.vue", &[(block, GREY)]);
}

#[test]
fn an_indented_line_may_end_in_a_percent_sign() {
    let sass = ".a\n  background: #fff\n  @if lightness(#eee) > 90%\n    color: #999\n";
    let variable = "$limit: 90%\n@if lightness(#eee) > $limit\n  .a\n    background: #fff\n    color: #999\n";
    expect_findings("a.sass", &[(sass, GREY), (variable, GREY)]);
}

#[test]
fn labels_lead_through_a_mixin_and_a_map_to_the_definition() {
    let site = project(&[
        ("_tokens.scss", "$ink: #111;\n$faint: #999;\n$tones: (strong: $ink, weak: $faint);\n"),
        (
            "app.scss",
            "@use 'tokens';\n@mixin tone($color) {\n  color: $color;\n  background: #fff;\n}\n@each $name, $value in tokens.$tones {\n  .#{$name} { @include tone($value); }\n}\n",
        ),
    ]);
    let found = &site.diagnostics(".")[0];
    assert_eq!(
        (&found["file"], &found["span"]["line"], &found["selector"]),
        (&"app.scss".into(), &3.into(), &".weak".into())
    );
    let labels: Vec<_> =
        found["related"].as_array().unwrap().iter().map(|one| one["label"].as_str().unwrap()).collect();
    let through = ["$color", "$value", "$tones", "$faint"].map(|name| format!("the text color comes through `{name}`"));
    assert_eq!(labels[..4], through);
    assert_eq!((&found["fix"]["file"], &found["fix"]["span"]["line"]), (&"_tokens.scss".into(), &2.into()));
}

#[test]
fn an_override_of_a_packages_variable_is_reported_and_fixed_at_the_users_line() {
    let kit = "$link: #00f !default;\n.link { color: $link; background: #fff }\n.own { color: #aaa; background: #fff }";
    let site = project(&[
        ("app.scss", "// Ours\n$link: #999;\n@import 'kit';\n"),
        ("node_modules/kit/package.json", r#"{ "sass": "src/_kit.scss" }"#),
        ("node_modules/kit/src/_kit.scss", kit),
    ]);
    let out = site.run("check --format short").out;
    assert!(out.starts_with("app.scss:2:8: error[contrast]: #999999") && !out.contains("#aaaaaa"), "{out}");
    assert_eq!(site.run("check --fix").status, 0);
    assert_eq!(site.read("app.scss"), "// Ours\n$link: #767676;\n@import 'kit';\n");
}

#[test]
fn a_fix_is_proved_by_compiling_again() {
    // The second rule's color is made from the variable, and would fall from 4.9 to under 4.5.
    let scss = "$m: #999;\n.a { color: $m; background: #fff }\n.b { color: #000; background: darken($m, 12%) }\n";
    let site = project(&[("a.scss", scss)]);
    assert!(site.run("check --fix").err.contains("would make `.b` worse"));
    assert_eq!(site.read("a.scss"), scss);
}

#[test]
fn a_partial_is_checked_through_its_entry_and_gets_only_its_own_findings() {
    let site = project(&[
        ("app.scss", "$m: #999; @import 'parts/note'; .other { color: #aaa; background: #fff }"),
        ("parts/_note.scss", ".note { color: $m; background: #fff }"),
    ]);
    assert_eq!(site.findings("parts/_note.scss"), GREY);
    assert_eq!(site.diagnostics(".").len(), 2);
    let unsaved =
        site.pipe("check --format short --stdin-filename parts/_note.scss -", ".note { color: $m; background: #eee }");
    assert!(unsaved.out.contains("#999999 on #eeeeee"), "{}", unsaved.out);
}

#[test]
fn a_partial_that_nothing_loads_is_no_error() {
    assert_eq!(project(&[("_lost.scss", ".a { color: $nowhere }")]).findings("."), ["warning unchecked"]);
}

#[test]
fn line_comments_disable_findings() {
    expect_findings(
        "a.scss",
        &[
            (".a {\n  color: #999; // huelint-disable-line\n  background: #fff;\n}", NO_PAIR),
            ("// huelint-disable-rule contrast\n.a { background: #fff; .b { color: #999 } }", NO_PAIR),
            (".z { top: 0;\n// huelint-disable-rule\nleft: 0 }\n.a { background: #fff; color: #999 }", GREY),
            ("$m: #999; // huelint-disable-line\n.a { color: $m; background: #fff }", NO_PAIR),
        ],
    );
}

#[test]
fn a_compile_error_has_its_place_and_the_other_files_are_checked() {
    let site = project(&[
        ("a.scss", "@use 'b';"),
        ("_b.scss", ".b {\n  color: $nowhere;\n}"),
        ("c.css", ".c { color: #999; background: #fff }"),
    ]);
    let out = site.run("check --format short").out;
    assert!(out.contains("_b.scss:2:10: error[syntax]") && out.contains("c.css:1:13: error[contrast]"), "{out}");
}

#[test]
fn sass_that_does_not_end_is_stopped() {
    let deep = format!("a {{ b: {}1{} }}", "(".repeat(100_000), ")".repeat(100_000));
    for (scss, words) in [
        ("@mixin a { @include a } b { @include a }", "does not seem to end"),
        ("@function f($n) { @return f($n + 1) } b { top: f(1) }", "does not seem to end"),
        (&deep, "source nesting limit"),
    ] {
        let run = Site::on_disk(&[("a.scss", scss)]).run("check --format short");
        assert!(run.status == 1 && run.out.contains(words), "{}{}", run.out, run.err);
    }
}

#[test]
fn an_import_that_is_not_installed_leaves_its_entry_unread() {
    let report = project(&[("a.scss", "@use 'gone/kit';")]).report(".");
    assert_eq!(
        (&report["diagnostics"][0]["rule"], &report["summary"]["unread"]["scss"]),
        (&"unchecked".into(), &1.into())
    );
}

#[test]
fn less_without_its_tool_gives_one_message_and_counts_as_unread() {
    let site = project(&[("a.less", "@import 'b';"), ("b.less", ""), ("c.less", "")]);
    for flags in [".", "--no-project-tools ."] {
        let report = site.report(flags);
        assert_eq!(
            (report["diagnostics"].as_array().unwrap().len(), &report["summary"]["unread"]["less"]),
            (1, &3.into())
        );
    }
}

#[test]
fn what_a_bundler_puts_before_each_stylesheet_is_known() {
    let config =
        r#"export default { css: { preprocessorOptions: { scss: { additionalData: `@use "@/tokens" as *;` } } } }"#;
    let site = project(&[
        ("package.json", "{}"),
        ("vite.config.js", config),
        ("src/_tokens.scss", "$m: #999;"),
        ("src/a.scss", ".a { color: $m; background: #fff }"),
    ]);
    assert_eq!(site.findings("."), GREY);
}

#[test]
fn build_evaluates_our_functions_and_maps_back_to_the_sass() {
    let site = project(&[
        ("src/a.scss", "@use 'b';"),
        ("src/_b.scss", "$wash: rgba(255, 0, 0, 0.5);\n.a { color: blend($wash, black) }"),
    ]);
    assert_eq!(site.run("build src --out-dir out --source-map").status, 0);
    assert!(site.read("out/a.css").contains("color: #800000") && !site.path("out/_b.css").exists());
    let map: serde_json::Value = serde_json::from_str(&site.read("out/a.css.map")).unwrap();
    assert_eq!(map["sources"], serde_json::json!(["../src/_b.scss"]));
    assert_eq!(site.run("build src/a.scss --write").status, 2);
    site.run("build src --write");
    assert_eq!(site.read("src/a.scss"), "@use 'b';");
}

#[test]
fn imports_resolve_as_in_a_bundler() {
    let weak = ".t { color: var(--m); background: #fff }";
    let rows: [(&str, &[(&str, &str)]); 8] = [
        (
            "kit/css",
            &[
                ("node_modules/kit/package.json", r#"{ "exports": { "./css": { "style": "./t.css" } } }"#),
                ("node_modules/kit/t.css", ""),
            ],
        ),
        (
            "kit/tone/grey",
            &[
                ("node_modules/kit/package.json", r#"{ "exports": { "./tone/*": "./d/*.css" } }"#),
                ("node_modules/kit/d/grey.css", ""),
            ],
        ),
        ("kit", &[("node_modules/kit/package.json", r#"{ "main": "t.css" }"#), ("node_modules/kit/t.css", "")]),
        ("~kit/t", &[("node_modules/kit/t.css", "")]),
        ("#tokens", &[("package.json", r##"{ "imports": { "#tokens": "./x/t.css" } }"##), ("x/t.css", "")]),
        (
            "ui/t.css",
            &[("tsconfig.json", r#"{ "compilerOptions": { "paths": { "ui/*": ["./x/*"] } } }"#), ("x/t.css", "")],
        ),
        ("@/t.css", &[("huelint.toml", "aliases = { '@' = 'x' }"), ("x/t.css", "")]),
        ("t", &[("huelint.toml", "load-paths = ['x']"), ("x/t.css", "")]),
    ];
    for (url, files) in rows {
        let site = project(files);
        site.write(files[files.len() - 1].0, ":root { --m: #999 }");
        site.write("a.css", format!("@import '{url}'; {weak}"));
        assert_eq!(site.findings("a.css"), GREY, "{url}");
    }
}

#[test]
fn sass_finds_packages_by_their_sass_condition() {
    let site = project(&[
        ("a.scss", "@use 'pkg:kit'; @use 'kit/src/paper'; .a { color: kit.$m; background: paper.$white }"),
        (
            "node_modules/kit/package.json",
            r#"{ "exports": { ".": { "sass": "./src/_index.scss", "default": "./i.js" } } }"#,
        ),
        ("node_modules/kit/src/_index.scss", "$m: #999;"),
        ("node_modules/kit/src/_paper.scss", "$white: #fff;"),
    ]);
    assert_eq!(site.findings("."), GREY);
}

#[cfg(unix)]
#[test]
fn a_packages_own_imports_are_found_under_pnpm() {
    let store = "node_modules/.pnpm/ui@1/node_modules";
    let site = project(&[
        ("a.css", "@import 'ui/ui.css'; .a { color: var(--m); background: #fff }"),
        (&format!("{store}/ui/ui.css"), "@import 'tok/t.css';"),
        (&format!("{store}/tok/t.css"), ":root { --m: #999 }"),
    ]);
    std::os::unix::fs::symlink(site.path(&format!("{store}/ui")), site.path("node_modules/ui")).unwrap();
    assert_eq!(site.findings("a.css"), GREY);
}

#[test]
fn css_modules_compose_and_name_values_across_files() {
    let site = project(&[
        ("base.module.css", "@value faint: #999; @value paper: #fff; .base { color: #fff; background: #036 }"),
        ("a.module.css", "@value faint as ink, paper from './base.module.css'; .a { color: ink; background: paper }"),
        (
            "b.module.css",
            ".warn { composes: base from './base.module.css'; background: #fc0 } .ok { composes: warn; color: #000 }",
        ),
    ]);
    assert_eq!(site.findings("."), ["error #999999 #ffffff", "error #ffffff #ffcc00"]);
    site.run("check --fix a.module.css");
    assert!(site.read("base.module.css").starts_with("@value faint: #767676;"));
    let built = Site::on_disk(&[("c.module.css", "@value alarm: hsv(0, 100%, 100%);")]).run("build c.module.css");
    assert_eq!(built.out, "@value alarm: #ff0000;");
}

#[test]
fn camel_case_names_get_the_guesses_of_dashed_ones() {
    expect_findings(
        "a.module.css",
        &[
            (".card { background: #1f2937; color: #fff } .cardTitle { color: #9ca3af }", PASS),
            (".card { background: #1f2937; color: #fff } .cardTitle { color: #666 }", &["warning #666666 #1f2937"]),
            (
                ".buttonDisabled { color: #bbb; background: #fff } .closeIcon { color: #ccc; background: #fff }",
                UNDECIDED,
            ),
            (":local .a :global(.b) { color: #999; background: #fff }", GREY),
        ],
    );
}

#[test]
fn a_postcss_variable_does_not_swallow_the_next_rule() {
    expect_findings("a.pcss", &[("$gap: 8px;\n.a { color: #999; background: #fff; padding: $gap }", GREY)]);
}

#[test]
fn a_module_may_take_a_value_and_a_class_from_one_file() {
    let note =
        "@value faint from './base.module.css'; .note { composes: surface from './base.module.css'; color: faint }";
    let site =
        project(&[("base.module.css", "@value faint: #999; .surface { background: #eee }"), ("note.module.css", note)]);
    assert_eq!(site.findings("note.module.css"), ["error #999999 #eeeeee"]);
}

#[test]
fn a_path_from_the_root_may_leave_out_the_underscore_and_the_extension() {
    let site = project(&[
        ("src/_colors.scss", "$muted: #999;"),
        ("src/ui/card.scss", "@use '/src/colors' as *; .card { color: $muted; background: #fff }"),
    ]);
    assert_eq!(site.findings("."), GREY);
}

#[test]
fn a_variable_that_sass_leaves_in_a_custom_property_is_invalid() {
    let scss = "$paper: #000; .a { color: #999; background: #fff; .b { --ink: $paper; color: var(--ink) } }";
    let page = "<!doctype html><link rel=stylesheet href=a.scss><div class=a><p class=b>Go</p></div>";
    assert_eq!(project(&[("a.scss", scss), ("index.html", page)]).findings("."), GREY);
}

#[test]
fn a_package_has_its_own_tokens_though_a_sibling_differs() {
    let site = project(&[
        ("core/package.json", "{}"),
        ("core/tokens.css", ":root { --muted: #999 }"),
        ("core/note.css", ".note { color: var(--muted); background: #fff }"),
        ("skin/package.json", "{}"),
        ("skin/tokens.css", ":root { --muted: #222 }"),
    ]);
    assert_eq!(site.findings("."), GREY);
}

#[test]
fn angular_names_its_load_paths() {
    let options = r#"{ "stylePreprocessorOptions": { "includePaths": ["src/theme"] } }"#;
    let workspace = format!(
        r#"{{ "projects": {{ "shop": {{ "root": "", "architect": {{ "build": {{ "options": {options} }} }} }} }} }}"#
    );
    let site = project(&[
        ("angular.json", &workspace),
        ("src/theme/_colors.scss", "$muted: #999;"),
        ("src/app/card.scss", "@use 'colors'; .card { color: colors.$muted; background: #fff }"),
    ]);
    assert_eq!(site.findings("."), GREY);
}
