//! `check --fix` and `--diff`. #767676 is the lightest grey that reaches 4.5 on white.

use huelint::color::{Color, Space};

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
fn a_token_that_cannot_serve_two_themes_gets_a_value_suggested_for_each() {
    let css = ":root { --bg: #fff; --m: #999 } .dark { --bg: #333 } .m { color: var(--m); background: var(--bg) } \
               body { background: var(--bg) }";
    let site = Site::of(css);
    let said = site.run("check --fix a.css").err;
    assert_eq!(site.read("a.css"), css);
    // #9a9a9a has 4.49 on #333, and #9b9b9b 4.55.
    for words in ["no single value of `--m`", "needs `#767676`", "in the theme .dark", "needs `#9b9b9b`", "override it"]
    {
        assert!(said.contains(words), "{said}");
    }
}

fn ratios(site: &Site) -> Vec<f64> {
    let pairs = site.diagnostics("--all a.css");
    pairs.iter().filter(|found| found["severity"] != "warning").filter_map(|found| found["ratio"].as_f64()).collect()
}

/// The lightness of each hex color in a text.
fn lightnesses(css: &str) -> Vec<f64> {
    let color = |rest: &str| format!("#{}", rest.split([' ', ';']).next().unwrap()).parse::<Color>().unwrap();
    css.split('#').skip(1).map(|rest| color(rest).to_space(Space::Oklab).channels()[0]).collect()
}

#[test]
fn a_token_that_is_text_and_surface_serves_both_as_its_partner_moves() {
    let site = Site::of(
        ":root { --p: #2f81f7 } .link { color: var(--p); background: #fff } .chip { color: #10161d; background: var(--p) }",
    );
    assert_eq!(site.run("check --fix a.css").status, 0);
    assert!(ratios(&site).iter().all(|&ratio| ratio >= 4.5));
    assert!(!site.read("a.css").contains("#10161d") && site.read("a.css").contains("#fff"));
}

#[test]
fn a_pair_that_fails_is_not_made_worse() {
    let site = Site::of(
        ":root { --p: #605dff } .today { background: var(--p); color: #a6abff } .link { color: var(--p); background: #1d232a }",
    );
    let before = ratios(&site);
    site.run("check --fix a.css");
    assert!(ratios(&site).iter().zip(before).all(|(&now, was)| now >= was));
}

#[test]
fn states_and_tiers_keep_their_order_and_a_visible_step() {
    let button = lightnesses(&fixed(".b { color: white; background: #22c55e } .b:hover { background: #16a34a }"));
    assert!(button[0] < 0.6 && button[0] - button[1] >= 0.035, "{button:?}");
    let tiers = lightnesses(&fixed(
        ":root { --second: #888; --third: #bbb } .a { color: var(--second); background: white } .b { color: var(--third); background: white }",
    ));
    assert!(tiers[1] < 0.6 && tiers[1] - tiers[0] >= 0.035, "{tiers:?}");
}

#[test]
fn twins_move_together() {
    let sheet = |hex: &str, channels: &str| {
        format!(":root {{ --x: {hex}; --x-rgb: {channels} }} .a {{ color: rgb(var(--x-rgb)); background: #fff }}")
    };
    assert_eq!(fixed(&sheet("#999", "153, 153, 153")), sheet("#767676", "118, 118, 118"));
}

#[test]
fn white_text_stays_and_the_surface_moves() {
    let result = fixed(".a { color: #fff; background: #f5c518 }");
    assert!(result.starts_with(".a { color: #fff;") && !result.contains("#f5c518"), "{result}");
}

#[test]
fn a_warning_and_an_edit_that_reaches_undecided_text_wait_for_the_flag() {
    for css in [
        ".a { color: #999 }",
        ":root { --x: #999 } .a { color: var(--x); background: #fff } .b { color: var(--x); background: url(a.png) }",
    ] {
        let site = Site::of(css);
        assert!(site.run("check --fix a.css").err.contains("1 more fix needs --unsafe-fixes"), "{css}");
        assert_eq!(site.read("a.css"), css);
        site.run("check --fix --unsafe-fixes a.css");
        assert_eq!(site.read("a.css"), css.replace("#999", "#767676"));
    }
}

#[test]
fn a_minified_file_is_not_edited() {
    let css = format!(".a{{color:#999;background:#fff}}{}", ".z{top:0}".repeat(200));
    assert_eq!(fixed(&css), css);
    assert!(Site::of(&css).run("check --diff a.css").err.contains("in a minified file"));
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
        ("p/a.css", "@import 'kit/k.css'; @import '../out.css';"),
        ("out.css", weak),
        ("p/node_modules/kit/k.css", weak),
    ]);
    assert!(site.run("check --fix p").err.contains("outside the project"));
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
    let site = Site::on_disk(&[("real.css", ".a { color: #999; background: #fff }")]);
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
    assert!(Site::of(css).run("check --diff a.css").err.contains("in a generated file"));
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
    assert!(site.run("check --fix a.css").err.contains("may be hidden on purpose"));
    assert_eq!(site.read("a.css"), css);
}

#[test]
fn a_color_that_a_comment_keeps_is_never_edited() {
    let site = Site::of(
        ".a {\n/* huelint-disable-next-line */\ncolor: #777777; background: #fff }\n.b { color: #888888; background: #fff }",
    );
    site.run("check --fix a.css");
    assert!(site.read("a.css").contains("#777777") && !site.read("a.css").contains("#888888"));
}

#[test]
fn a_theme_keeps_its_surface_when_it_lacks_a_text_color() {
    let css = ":root { --surface: #fff; --muted: #707070 } [data-theme=dark] { --surface: #444 } .a { color: var(--muted); background: var(--surface) }";
    let site = Site::of(css);
    site.run("check --fix a.css");
    assert_eq!(site.read("a.css"), css);
}

#[test]
fn a_rule_that_no_page_uses_does_not_repaint_every_link() {
    let css = "a { color: #4970e0 } body { background: #fff } a.chip:focus { background: #169b6b }";
    let site = Site::new(&[("a.css", css), ("a.html", "<link rel=stylesheet href=a.css><a href=#>Text</a>")]);
    assert!(site.findings(".").contains(&"error #4970e0 #169b6b".to_owned()));
    site.run("check --fix .");
    let [before, after] = [css, &site.read("a.css")].map(|css| css[11..18].parse::<huelint::color::Color>().unwrap());
    assert!(before.distance(after) <= 0.08, "{}", site.read("a.css"));
}

#[test]
fn a_failure_that_a_page_shows_is_mended_however_far_its_color_must_go() {
    let css = ".flag { color: #fff; background: #bababa } .flag b { color: #000 }";
    let site =
        Site::new(&[("a.css", css), ("a.html", "<link rel=stylesheet href=a.css><p class=flag>Text <b>More</b>")]);
    site.run("check --fix .");
    // The lightest grey on which white reaches 4.5.
    assert!(site.read("a.css").contains("background: #767676"), "{}", site.read("a.css"));
}

#[test]
fn only_an_unsafe_fix_replaces_an_older_color_function() {
    let css = "a { border-color: darken(#336699, 10%) }";
    let site = Site::of(css);
    site.run("check --fix a.css");
    assert_eq!(site.read("a.css"), css);
    site.run("check --fix --unsafe-fixes a.css");
    // Sass's `darken()` subtracts from the lightness in HSL.
    assert_eq!(site.read("a.css"), "a { border-color: hsl(from #336699 h s max(l - 10, 0)) }");
}
