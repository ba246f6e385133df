//! Design token files. The spellings are those of the Design Tokens format 2025.10, Style Dictionary and Tokens Studio.

use crate::site::Site;

const PAIR: &str = "[[token-pairs]]\nforeground = '{text}'\nbackground = '{paper}'";
const WHITE: &str = r#"{ "$value": { "colorSpace": "srgb", "components": [1, 1, 1] } }"#;

fn site_with(name: &str, tokens: &str) -> Site {
    Site::new(&[(name, &tokens.replace("WHITE", WHITE)), ("huelint.toml", PAIR)])
}

#[test]
fn each_way_to_write_a_token_gives_its_color() {
    const GRAY: &str = r#"{ "colorSpace": "srgb", "components": [0.6, 0.6, 0.6] }"#;
    for (name, tokens) in [
        ("a.tokens.json", r#"{ "$type": "color", "paper": WHITE, "text": { "$value": GRAY } }"#),
        (
            "a.tokens",
            r#"{ "paper": WHITE, "text": { "$value": { "colorSpace": "hsl", "components": ["none", 0, 0], "alpha": 0.4 } } }"#,
        ),
        (
            "a.tokens.json",
            r#"{ "paper": WHITE, "g": { "$root": { "$value": GRAY } }, "text": { "$value": "{g.$root}" } }"#,
        ),
        ("a.tokens.json", r##"{ "paper": WHITE, "g": { "$value": GRAY }, "text": { "$ref": "#/g/$value" } }"##),
        (
            "a.tokens.json",
            r#"{ "paper": WHITE, "a": { "g": { "$value": GRAY } }, "b": { "$extends": "{a}" }, "text": { "$value": "{b.g}" } }"#,
        ),
        (
            "tokens/a.json5",
            "{ // older\n paper: { value: '#fff' }, g: { value: '#999' }, text: { value: '{g.value}' }, }",
        ),
        (
            "tokens.json",
            r##"{ "$metadata": {}, "core": { "k": { "value": "#000", "type": "color" } }, "ui": { "paper": WHITE, "text": { "value": "rgba({k}, 0.4)", "type": "color" } } }"##,
        ),
    ] {
        assert_eq!(site_with(name, &tokens.replace("GRAY", GRAY)).findings("."), ["error #999999 #ffffff"], "{tokens}");
    }
}

#[test]
fn every_permutation_is_a_theme_and_a_source_is_checked_through_its_resolver() {
    let site = site_with("base.tokens.json", r##"{ "paper": WHITE, "text": { "$value": "#444" } }"##);
    site.write("app.resolver.json", r##"{ "version": "2025.10", "resolutionOrder": [
        { "type": "set", "name": "base", "sources": [{ "$ref": "base.tokens.json" }] },
        { "type": "modifier", "name": "paper", "contexts": { "tint": [{ "paper": { "$value": "#ddd" } }], "plain": [] }, "default": "plain" },
        { "type": "modifier", "name": "ink", "contexts": { "full": [], "soft": [{ "text": { "$value": "#707070" } }] } }] }"##);
    for path in ["app.resolver.json", "base.tokens.json --dependents", "."] {
        let found = site.diagnostics(path);
        assert_eq!(found.len(), 1, "{path}: {found:?}");
        assert!(found[0]["message"].as_str().unwrap().contains("({text} on {paper}; theme [data-"), "{found:?}");
        assert_eq!((&found[0]["foreground"], &found[0]["background"]), (&"#707070".into(), &"#dddddd".into()));
    }
}

#[test]
fn a_broken_or_circular_alias_is_an_error_at_its_place() {
    let tokens = "{\n\"a\": { \"$value\": \"{b}\" },\n\"b\": { \"$value\": \"{a}\" },\n\"c\": { \"$value\": \"{papre}\" },\n\"d\": { \"$value\": \"{far}\" } }";
    let site = Site::new(&[("a.tokens.json", tokens), ("b.tokens.json", r##"{ "far": { "$value": "#000" } }"##)]);
    let printed = site.run("check --format short .").out;
    assert!(printed.contains("a.tokens.json:3:18: error[invalid-color]: this alias leads back to itself"), "{printed}");
    assert!(
        printed.contains("a.tokens.json:4:18: error[invalid-color]: no token is named `{papre}`")
            && printed.contains("2 errors"),
        "{printed}"
    );
    site.write("a.tokens.json", "{ \"a\": { \"$value\": ] } }");
    assert!(site.run("check --format short .").out.contains("a.tokens.json:1:20: error[syntax]"));
    site.write(
        "a.tokens.json",
        r#"{ "a": { "$extends": "{a.b}", "b": { "$extends": "{a}", "c": { "$value": 1 } } } }"#,
    );
    assert_eq!(site.run("check .").status, 1);
}

#[test]
fn a_token_s_text_stays_text() {
    let tokens =
        r##"{ "$type": "color", "a*/} b {": { "$value": "#000" }, "c": { "$value": "red; } body { color: red" } }"##;
    let css = Site::new(&[("a.tokens.json", tokens)]).run("build --minify a.tokens.json").out;
    assert_eq!((css.matches('{').count(), css.contains("body")), (1, false), "{css}");
}

#[test]
fn a_fix_keeps_the_token_s_space_and_updates_its_hex() {
    let tokens = r##"{ "paper": WHITE, "text": { "$value": { "colorSpace": "hsl", "components": [0, 0, 60], "hex": "#999999" } } }"##;
    let site = site_with("a.tokens.json", tokens);
    assert_eq!(site.run("check --fix .").status, 0);
    // #767676 is the lightest gray that reaches 4.5 on white, and 118 of 255 is 46.2745%.
    assert_eq!(
        site.read("a.tokens.json"),
        tokens.replace("WHITE", WHITE).replace("60]", "46.2745]").replace("#999999", "#767676")
    );

    let scale = r##"{ "paper": WHITE, "text": { "$value": "{g.4}" }, "g": { "4": { "$value": "#aaa" }, "5": { "$value": "#888" }, "6": { "$value": "#666" } } }"##;
    let site = site_with("a.tokens.json", scale);
    site.run("check --fix .");
    assert_eq!(site.read("a.tokens.json"), scale.replace("WHITE", WHITE).replace("{g.4}", "{g.6}"));
}

#[test]
fn a_stylesheet_borrows_a_token_unless_another_stylesheet_defines_it() {
    let tokens = r##"{ "color": { "text": { "$value": "#999" } } }"##;
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("a.tokens.json", tokens),
        ("a.css", ".a { color: var(--color-text); background: #fff }"),
    ]);
    assert_eq!(site.findings("a.css"), ["error #999999 #ffffff"]);
    site.write("b.css", ":root { --color-text: #aaa }");
    assert_eq!(site.findings("a.css"), ["error #aaaaaa #ffffff"]);
}
