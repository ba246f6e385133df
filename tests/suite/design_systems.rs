//! Themes by what they do, listed themes and pairs, and fixes that respect scales. Ratios are from WCAG's formula.

use serde_json::json;

use crate::site::Site;

const SCALE: &str = "--gray-300: #d0d0d0; --gray-400: #b0b0b0; --gray-500: #8a8a8a; --gray-600: #6b6b6b;";

fn themes_of(css: &str) -> serde_json::Value {
    Site::of(css).report("a.css")["summary"]["themes"].clone()
}

#[test]
fn a_theme_is_found_by_what_it_does_and_a_modifier_is_none() {
    let base = ":root { --a: #000; --b: #fff; --c: #111 } .x { color: var(--a); background: var(--b) }";
    assert_eq!(themes_of(&format!("{base} .ocean {{ --a: #013; --b: #def; --c: #024 }}")), json!([".ocean"]));
    assert_eq!(
        themes_of(&format!("{base} [data-hue=red] {{ --a: #900 }} [data-hue=tan] {{ --a: #630 }}")),
        json!(["[data-hue=red]", "[data-hue=tan]"])
    );
    for other in [
        ".x-loud { --a: #013; --b: #def; --c: #024 }",
        ".sidebar { --a: #013; --b: #def; --c: #024; padding: 1em }",
        ".sidebar { --a: #013; --b: #def; --c: #024 } .sidebar { padding: 1em }",
        "[data-hue=red], [data-hue=rose] { --a: #900 }",
        ".ocean { --a: #013 }",
        "[data-variant=red] { --a: #900 } [data-variant=tan] { --a: #630 }",
    ] {
        assert!(themes_of(&format!("{base} {other}")).is_null(), "{other}");
    }
}

#[test]
fn a_listed_theme_gives_errors_at_its_own_level_or_is_ignored() {
    let page = "<!doctype html><style>p { color: #000 } .dark p { color: #999 } .hc p { color: #666 }</style><p>Text";
    let findings = |settings: &str| Site::new(&[("a.html", page), ("huelint.toml", settings)]).findings("a.html");
    assert_eq!(findings(""), ["warning #999999 #ffffff"]);
    assert_eq!(findings("[[themes]]\nselector = '.dark'"), ["error #999999 #ffffff"]);
    let settings = "[[themes]]\nselector = '.dark'\nignore = true\n[[themes]]\nselector = '.hc'\nlevel = 'aaa'";
    assert_eq!(findings(settings), ["error #666666 #ffffff"]);

    let css = ".a { color: #000; background: #fff } @media (prefers-contrast: more) { .a { color: #666 } }";
    let site =
        Site::new(&[("a.css", css), ("huelint.toml", "[[themes]]\nmedia = '(prefers-contrast: more)'\nlevel = 'aaa'")]);
    assert_eq!(site.findings("a.css"), ["error #666666 #ffffff"]);
    site.write("huelint.toml", "[[themes]]\nselector = '.a .b'");
    assert!(site.run("check a.css").err.contains("huelint.toml:2:12: expected a class or an attribute"));
}

#[test]
fn pairs_take_lists_patterns_and_a_surface() {
    let css = ":root { --on-red: #fff; --fill-red: #f00; --on-navy: #fff; --fill-navy: #008; --ink: #000; --veil: #fff2; --night: #000 }";
    let tokens = |table: &str| {
        let site = Site::new(&[("a.css", css), ("huelint.toml", &format!("[[token-pairs]]\n{table}"))]);
        site.diagnostics("--all a.css")
            .iter()
            .map(|one| format!("{} {}", one["severity"], one["tokens"]).replace('"', ""))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        tokens("foreground = '--on-*'\nbackground = '--fill-*'"),
        ["error [--on-red,--fill-red]", "pass [--on-navy,--fill-navy]"]
    );
    assert_eq!(tokens("foreground = ['--ink']\nbackground = '--fill-*'").len(), 2);
    assert_eq!(tokens("foreground = '--ink'\nbackground = '--veil'"), ["pass [--ink,--veil]"]);
    for surface in ["--night", "black"] {
        assert_eq!(
            tokens(&format!("foreground = '--ink'\nbackground = '--veil'\nsurface = '{surface}'")),
            ["error [--ink,--veil]"]
        );
    }
}

fn fixed(css: &str, settings: &str) -> String {
    let site = Site::new(&[("a.css", css), ("huelint.toml", settings)]);
    site.run("check --fix a.css");
    site.read("a.css")
}

#[test]
fn a_fix_points_an_alias_at_another_step() {
    let css =
        format!(":root {{ {SCALE} --caption: var(--gray-400) }} .a {{ color: var(--caption); background: #fff }}");
    assert_eq!(fixed(&css, ""), css.replace("--caption: var(--gray-400)", "--caption: var(--gray-600)"));
    assert_eq!(fixed(&css, "locked = ['--caption', '--gray-*']"), css);
}

#[test]
fn a_step_never_passes_its_neighbor() {
    let css = ":root { --gray-1: #b0b0b0; --gray-2: #8a8a8a } .a { color: var(--gray-1); background: #fff }";
    assert_eq!(fixed(css, ""), css);
}

#[test]
fn repeated_fallbacks_change_together() {
    let css = ".a { color: var(--link, #999); background: #fff } .b { border-color: var(--link, #999) } .c { fill: var(--other, #999) }";
    assert_eq!(fixed(css, ""), css.replace("--link, #999", "--link, #767676"));
}

#[test]
fn a_locked_color_is_neither_changed_nor_suggested() {
    let css = ":root { --brand: #3b82f6 } .a { color: var(--brand); background: #fff }";
    for locked in ["'--brand'", "'rgb(59 130 246)'"] {
        let site = Site::new(&[("a.css", css), ("huelint.toml", &format!("locked = [{locked}]"))]);
        assert!(site.run("check --fix a.css").err.contains("listed under `locked`"));
        assert_eq!(site.read("a.css"), css);
        assert_ne!(site.diagnostics("a.css")[0]["fix"]["token"], "--brand");
    }
}

#[test]
fn a_rule_that_an_application_never_uses_is_a_warning() {
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("a.css", ".dead, .kind-red { color: #999; background: #fff } .gone { color: #aaa; background: #fff }"),
    ]);
    assert_eq!(site.findings("a.css"), ["error #999999 #ffffff", "error #aaaaaa #ffffff"]);
    for page in 0..8 {
        site.write(&format!("{page}.html"), "<p class='kind-{{ color }}'>Text</p>");
    }
    assert_eq!(site.findings("a.css"), ["error #999999 #ffffff", "warning #aaaaaa #ffffff"]);
}

/// Each stylesheet gives an error without the rule or the word that shows how its markup goes.
#[test]
fn what_a_stylesheet_says_about_its_markup_prevents_false_errors() {
    let cases = [
        // The bar lies behind the item's text, and has none.
        (
            ".item { color: #fff; background: #0349b4 } .item .bar { position: absolute; HINT background: #e0e6eb }",
            "z-index: -1;",
        ),
        (".bar { background: #001639 } .bar button { color: #fff } HINT", ".btn { color: inherit; background: none }"),
        ("input::placeholder { color: #ddd } HINT", ".form-control { color: #fff; background: #111 }"),
        (
            ".alert { color: #111; background: #eee } .urgent .alert { background: #9c3d10 } HINT",
            ".urgent .alert .alert__body { color: #fff }",
        ),
        (
            ".pager { color: #fff; background: #1a65a6 } .pager .pager__link:focus { color: #0b0c0c } HINT",
            ".link:focus { color: #0b0c0c; background: #fd0 }",
        ),
        (".field .field__input::placeholder { color: #ddd } HINT", ".kit-reset:where(input) { all: unset }"),
        (
            ".note__action:hover { color: #0043ce; background: #474747 } HINT",
            ".note { color: #fff; background: #393939 } .note:not(.note--low) .note__action:hover { color: #fff }",
        ),
        (".add { width: 2rem; color: #fff; background: #919191 } HINT", ".add svg { fill: #fff }"),
        (".preview { color: #525252; background: #fff; opacity: 0.5; HINT }", "pointer-events: none"),
        (
            ".row { color: #c6c6c6; background: #393939 } .dialog .row:hover { background: #636363 } HINT",
            ".row:hover .row__label { color: #fff }",
        ),
        (
            "summary { color: #fff; background: #13171f } .menu summaryHINT { color: #7b8495 } summary:active { background: #1a1f28 }",
            ":not(:focus)",
        ),
        (".stepper { color: var(--HINTweak, #ccc); background: #fff }", "icon-"),
    ];
    for (css, hint) in cases {
        assert_eq!(Site::of(&css.replace("HINT", "")).run("check a.css").status, 1, "{css}");
        assert_eq!(Site::of(&css.replace("HINT", hint)).run("check a.css").status, 0, "{css}");
    }
}

#[test]
fn a_theme_class_for_one_box_is_not_put_on_the_page() {
    let css = ".menu a { color: #fff; background: #001639 } .kit-theme_NAME a:link { color: #181818 }";
    assert_eq!(Site::of(&css.replace("NAME", "ocean")).run("check a.css").status, 1);
    assert_eq!(Site::of(&css.replace("NAME", "warning")).run("check a.css").status, 0);
}

#[test]
fn a_fallback_moves_to_the_other_step_with_its_token() {
    let site =
        Site::of(&format!(":root {{ {SCALE} }} p {{ color: var(--gray-500, rgb(138, 138, 138)); background: #fff }}"));
    site.run("check --fix a.css");
    let fixed = site.read("a.css");
    assert!(fixed.contains("color: var(--gray-600, #6b6b6b);") && fixed.contains(SCALE), "{fixed}");
}

#[test]
fn a_theme_may_need_the_class_of_a_library_beside_its_attribute() {
    let scale = |color: &str| (1..=8).map(|step| format!("--gray-{step}: {color};")).collect::<Vec<_>>().concat();
    let css = format!(
        ":root {{ {} }} .kit:where([data-gray=mauve]) {{ {} }} .kit:where([data-gray=sage]) {{ {} }}
        .note {{ color: var(--gray-8); background: #fff }}",
        scale("#333"),
        scale("#999"),
        scale("#444"),
    );
    assert_eq!(Site::of(&css).findings("a.css"), ["error #999999 #ffffff"]);
}

#[test]
fn a_token_that_many_passing_rules_share_needs_an_unsafe_fix() {
    let css = |users: usize| {
        let rules: Vec<_> = (0..users).map(|n| format!(".c{n} {{ color: var(--muted); background: #fff }}")).collect();
        format!(":root {{ --muted: #767676 }} .tab {{ color: var(--muted); background: #eee }} {}", rules.concat())
    };
    let settings = "locked = ['#eee']";
    assert_ne!(fixed(&css(2), settings), css(2));
    assert_eq!(fixed(&css(9), settings), css(9));

    let site = Site::new(&[("a.css", &css(9)), ("huelint.toml", settings)]);
    assert_eq!(site.run("check --fix --unsafe-fixes a.css").status, 0);
}
