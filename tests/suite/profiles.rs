//! `@color-profile`. Expected values are from LittleCMS 2.14: `transicc -c0 -t INTENT -i PROFILE -o '*Lab2'`, and from
//! there to `'*sRGB'`.

use serde_json::{Value, json};

use crate::icc;
use crate::lsp_client::{Client, range, uri};
use crate::site::Site;

const PRESS: &str = "@color-profile device-cmyk { src: url(icc/press.icc) }";
const BLACK_INK: &str = "a { color: device-cmyk(0 0 0 1); background: #fff }";

fn with_profiles(files: &[(&str, &str)]) -> Site {
    let site = Site::on_disk(files);
    site.write("icc/press.icc", icc::press());
    site.write("icc/screen.icc", icc::screen());
    site.write("icc/gray.icc", icc::gray());
    site
}

/// What `build` writes for a color under a rule.
fn built(rule: &str, color: &str) -> String {
    let run = with_profiles(&[("a.css", &format!("{rule} a {{ color: {color} }}"))]).run("build a.css");
    assert_eq!(run.status, 0, "{}", run.err);
    run.out.rsplit_once("color: ").unwrap().1.trim_end_matches(" }").to_owned()
}

fn shown(site: &Site, flags: &str, color: &str) -> Value {
    let run = site.pipe(&format!("color --format json{flags} -"), color);
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

#[test]
fn each_intent_gives_its_own_color() {
    for (descriptor, expected) in [
        ("", "#7a6664"),
        ("rendering-intent: relative-colorimetric", "#7a6664"),
        ("rendering-intent: perceptual", "#665352"),
        ("rendering-intent: saturation", "#8e7a78"),
        ("rendering-intent: ABSOLUTE-COLORIMETRIC", "#735e57"),
    ] {
        let rule = format!("@color-profile --p {{ src: url('icc/press.icc'); {descriptor} }}");
        assert_eq!(built(&rule, "color(--p 20% 0.6 40% 1)"), expected, "{descriptor}");
    }
}

#[test]
fn profiles_of_every_kind_work_in_every_place() {
    let rules = format!(
        "{PRESS} @color-profile --p {{ src: url(icc/press.icc); components: c, m, y, k }} \
        @color-profile --wide {{ src: url(icc/screen.icc) }} @color-profile --gray {{ src: url(icc/gray.icc) }} \
        :root {{ --ink: device-cmyk(0 0 0 1) }}"
    );
    for (color, expected) in [
        ("device-cmyk(0 0 0 1)", "#a7a7a7"),
        ("cmyk(0, 0, 0, 100, 0.5)", "rgba(167, 167, 167, 0.5)"),
        ("color(--wide 0.6 0.4 0.2)", "#b8783f"),
        ("color(--gray 50%)", "#bcbcbc"),
        // Missing channels are 0, extra ones are ignored, and all are clamped.
        ("color(--p 150%)", "#87d3ec"),
        ("color(--gray 0.5 1 1 1 1)", "#bcbcbc"),
        ("color(from lab(70 5 10) --p c m y 1)", "#68594d"),
        ("mix(in srgb, var(--ink), black)", "#545454"),
        ("blend(color(--p 0 0 0 1), white, multiply)", "#a7a7a7"),
        ("color(--elsewhere 1 0 0)", "color(--elsewhere 1 0 0)"),
    ] {
        assert_eq!(built(&rules, color), expected, "{color}");
    }
    assert!(built(&rules, "color(--wide 0 1 0)").starts_with("lab(83.44"));
    assert_eq!(built("", "device-cmyk(0 0 0 1)"), "#000000");
}

#[test]
fn a_rule_reaches_importers_bundles_and_the_project() {
    let rule = "@color-profile device-cmyk { src: url(../icc/press.icc) }";
    let importer = format!("@import 'print/p.css'; {BLACK_INK}");
    let site = with_profiles(&[("print/p.css", rule), ("a.css", &importer), ("b.css", BLACK_INK)]);
    site.write("all.css", "@import 'print/p.css'; @import 'b.css';");
    assert!(site.run("build a.css").out.contains("#a7a7a7"));
    assert!(site.run("build --bundle all.css").out.contains("#a7a7a7"));
    assert!(site.run("build b.css").out.contains("#000000"));
    site.write("huelint.toml", "");
    assert!(site.run("build b.css").out.contains("#a7a7a7"));
    assert_eq!(site.findings("b.css"), ["error #a7a7a7 #ffffff"]);
}

#[test]
fn check_judges_the_profile_s_color_and_its_fix_holds() {
    let site = with_profiles(&[("a.css", &format!("{PRESS} {BLACK_INK}"))]);
    assert_eq!(site.findings("a.css"), ["error #a7a7a7 #ffffff"]);
    assert_eq!(site.run("check --fix .").status, 0);
    assert!(site.read("a.css").contains("color: #7"), "{}", site.read("a.css"));
}

#[test]
fn a_setting_or_a_flag_names_the_default_press() {
    let site = with_profiles(&[("a.css", BLACK_INK)]);
    assert!(site.run("build a.css --cmyk-profile icc/press.icc").out.contains("#a7a7a7"));
    let wrong = site.run("build a.css --cmyk-profile icc/gray.icc");
    assert!(wrong.status == 2 && wrong.err.contains("a CMYK profile is needed"), "{}", wrong.err);
    site.write("huelint.toml", "cmyk-profile = 'icc/press.icc'");
    assert_eq!(site.findings("a.css"), ["error #a7a7a7 #ffffff"]);
    site.write("huelint.toml", "\ncmyk-profile = 'gone.icc'");
    let missing = site.run("check");
    assert!(missing.status == 2 && missing.err.contains("huelint.toml:2:16: gone.icc"), "{}", missing.err);
}

#[test]
fn color_shows_the_inks_and_whether_they_reach_the_color() {
    let (site, flag) = (with_profiles(&[]), " --cmyk-profile icc/press.icc");
    let print = shown(&site, flag, "lab(70 5 10)")["print"].take();
    let inks = print["inks"].as_array().unwrap().iter().map(|ink| (ink.as_f64().unwrap() * 100.0).round() as u8);
    assert_eq!((inks.collect::<Vec<_>>(), &print["printable"]), (vec![26, 52, 73, 0], &json!(true)));
    assert_eq!(shown(&site, flag, "red")["print"]["printable"], false);
    assert_eq!(shown(&site, flag, "device-cmyk(0 0 0 1)")["hex"], "#a7a7a7");
    assert!(site.run(&format!("color red{flag}")).out.contains("device-cmyk(0% 100% 100% 0%), 200% in all"));
    assert!(shown(&site, "", "red")["print"].is_null());

    site.write("huelint.toml", "");
    site.write("a.css", "@color-profile --gray { src: url(icc/gray.icc) }");
    assert_eq!(shown(&site, "", "color(--gray 0.5)")["hex"], "#bcbcbc");
}

#[test]
fn a_profile_that_cannot_be_used_is_one_error_at_its_rule() {
    let (site, press) = (with_profiles(&[]), icc::press());
    site.write("text.icc", "not a profile");
    site.write("cut.icc", &press[..press.len() / 2]);
    site.write("blank.icc", [press[..132].to_vec(), vec![0; press.len() - 132]].concat());
    std::fs::File::create(site.path("big.icc")).unwrap().set_len(17 << 20).unwrap();
    for (descriptors, expected) in [
        ("src: url(gone.icc)", "no such file"),
        ("src: url(text.icc)", "not an ICC profile"),
        ("src: url(cut.icc)", "cut off"),
        ("src: url(blank.icc)", "damaged"),
        ("src: url(big.icc)", "profile size limit"),
        ("src: url(icc/screen.icc)", "a CMYK profile is needed"),
        ("src: url(https://x.test/a.icc)", "fetches nothing"),
        ("src: url(icc/press.icc); components: r, g, b", "names 3 channels"),
        ("src: url(icc/press.icc); rendering-intent: vivid", "rendering intent"),
        ("", "names no file"),
    ] {
        site.write("a.css", format!("@color-profile device-cmyk {{ {descriptors} }}\n{BLACK_INK}"));
        let (run, found) = (site.run("build a.css"), site.diagnostics("a.css"));
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains(expected), "{descriptors}: {}", run.err);
        assert!(found.len() == 1 && found[0]["span"]["line"] == 1, "{descriptors}: {found:?}");
    }
}

#[test]
fn a_print_engine_can_keep_its_colors() {
    let css = "@color-profile --p { src: url(icc/press.icc) } @color-profile device-cmyk { src: url(//x.test/a.icc) } \
        a { color: color(--p 1 0 0 0); fill: device-cmyk(0 0 0 1) }";
    let site = with_profiles(&[("huelint.toml", "keep-device-cmyk = true"), ("a.css", css)]);
    assert_eq!(site.run("build --to hex a.css").out, css);
}

#[test]
fn the_editor_shows_the_profile_s_color_and_the_picker_keeps_the_inks() {
    let site = with_profiles(&[]);
    let (mut client, uri) = (Client::start(&site, json!({ "capabilities": {} })), uri(&site, "a.css"));
    client.open(&uri, &format!("{PRESS}\n{BLACK_INK}"));
    let swatch = client.ask("documentColor", &uri, json!({}))[0].take();
    assert_eq!((swatch["color"]["red"].as_f64().unwrap() * 255.0).round() as u8, 0xa7);
    let picked = json!({ "range": range(1, 11, 31), "color": { "red": 1.0, "green": 0.0, "blue": 0.0, "alpha": 1.0 } });
    assert_eq!(client.ask("colorPresentation", &uri, picked)[0]["label"], "device-cmyk(0 0 0 1)");
}
