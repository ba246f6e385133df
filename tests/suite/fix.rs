//! `check --fix` and `--diff`. #767676 is the lightest grey that reaches 4.5 on white.

use crate::site::Site;

fn fixed(css: &str) -> String {
    let site = Site::of(css);
    site.run("check --fix a.css");
    let once = site.read("a.css");
    site.run("check --fix a.css");
    assert_eq!(site.read("a.css"), once, "a second run changed it");
    once
}

#[test]
fn the_definition_is_changed_in_the_authors_notation() {
    for (from, to, usage) in [
        ("#999", "#767676", "var(--x)"),
        ("rgb(153 153 153)", "rgb(118 118 118)", "var(--x)"),
        ("153, 153, 153", "118, 118, 118", "rgba(var(--x), 1)"),
        ("60%", "46%", "hsl(0 0% var(--x))"),
        ("light-dark(#999, #000)", "light-dark(#767676, #000)", "var(--x)"),
    ] {
        let sheet = |value: &str| format!(":root {{ --x: {value} }} .a {{ color: {usage}; background: #fff }}");
        assert_eq!(fixed(&sheet(from)), sheet(to));
    }
}

#[test]
fn the_background_is_changed_where_that_is_the_smaller_change() {
    assert_eq!(fixed(".a { color: #fff; background: #999 }"), ".a { color: #fff; background: #767676 }");
}

#[test]
fn a_blocked_fix_does_not_turn_a_theme_inside_out() {
    let css = ":root { --bg: #fff; --m: #999 } .dark { --bg: #111 } .m { color: var(--m); background: var(--bg) }";
    assert_eq!(fixed(css), css);
}

#[test]
fn each_spelling_of_a_theme_is_mended() {
    let sheet = |value: &str| {
        format!(
            ".dark {{ --x: {value} }} [data-theme=dark] {{ --x: {value} }} .a {{ color: var(--x, #000); background: #fff }}"
        )
    };
    assert_eq!(fixed(&sheet("#999")), sheet("#767676"));
}

#[test]
fn a_fix_that_breaks_another_file_stays_a_suggestion() {
    let tokens = ":root { --x: #999 }";
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("t.css", tokens),
        ("a.css", ".a { color: var(--x); background: #fff }"),
        ("b.css", ".b { color: var(--x); background: #222 }"),
    ]);
    assert_eq!((site.run("check --fix a.css").status, site.read("t.css")), (1, tokens.to_owned()));
    assert_eq!(site.diagnostics("a.css")[0]["fix"]["text"], "#767676");
}

#[test]
fn nothing_outside_the_project_or_in_node_modules_is_edited() {
    let weak = ".a { color: #999; background: #fff }";
    let site = Site::new(&[
        ("p/huelint.toml", ""),
        ("p/a.css", "@import '../out.css'; @import 'kit/k.css';"),
        ("out.css", weak),
        ("p/node_modules/kit/k.css", weak),
    ]);
    assert_eq!(site.run("check --fix p").status, 1);
    assert_eq!(site.run("check --fix p/node_modules/kit/k.css").status, 1);
    assert_eq!([site.read("out.css"), site.read("p/node_modules/kit/k.css")], [weak; 2]);
}

#[test]
fn diff_and_standard_input_write_nothing() {
    let css = ".a { color: #999; background: #fff }\n";
    let site = Site::of(css);
    assert!(site.run("check --diff a.css").out.contains("\n+.a { color: #767676; background: #fff }\n"));
    assert_eq!(site.pipe("check --fix --stdin-filename a.css -", css).out, css.replace("#999", "#767676"));
    assert_eq!(site.read("a.css"), css);
}

#[cfg(unix)]
#[test]
fn permissions_and_symbolic_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let site = Site::new(&[("real.css", ".a { color: #999; background: #fff }")]);
    std::fs::set_permissions(site.path("real.css"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.css", site.path("a.css")).unwrap();
    assert_eq!(site.run("check --fix a.css").status, 0);
    assert!(site.path("a.css").is_symlink() && site.read("real.css").contains("#767676"));
    assert_eq!(site.path("real.css").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_computed_text_color_does_not_get_its_background_turned_dark() {
    let css = ":root { --b: #3b82f6 } .a { color: color-mix(in srgb, var(--b) 50%, white); background: #fff }";
    assert_eq!(fixed(css), css);
}

#[test]
fn css_that_names_a_source_map_is_generated_even_if_the_map_is_gone() {
    let css = ".a { color: #777; background: #fff }\n/*# sourceMappingURL=gone.css.map */";
    assert_eq!(fixed(css), css);
}

#[test]
fn a_diff_holds_the_saved_bytes() {
    let site = Site::new(&[]);
    site.write("a.css", b"/* \xe9 */ .a { color: #777777; background: #fff }\n");
    assert!(site.run("check --diff a.css").bytes.ends_with(b"+/* \xe9 */ .a { color: #767676; background: #fff }\n"));
}

#[test]
fn text_in_the_color_of_its_background_is_left_and_the_user_told() {
    let css = ".a { color: #fff; background: #fff }";
    let site = Site::of(css);
    assert!(site.run("check --fix a.css").err.contains("not applied"));
    assert_eq!(site.read("a.css"), css);
}
