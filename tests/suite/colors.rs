//! The color API, and `huelint color`.

use huelint::color::{Color, Gamut, MixSpace, Notation, Space};
use huelint::{is_color, notation_of};

use crate::site::Site;

fn color(text: &str) -> Color {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn is_near(found: [f64; 3], expected: [f64; 3], tolerance: f64) -> bool {
    (0..3).all(|at| (found[at] - expected[at]).abs() <= tolerance)
}

#[test]
fn deep_sky_blue_in_each_notation() {
    let sky = color("#00bfff");
    assert_eq!(sky.name(), Some("deepskyblue"));
    assert_eq!(sky.to_srgb().map(|channel| (channel * 100.0).round()), [0.0, 75.0, 100.0]);
    assert_eq!(sky.to_space(Space::Hsl).channels().map(f64::round), [195.0, 100.0, 50.0]);
    assert_eq!(sky.to_space(Space::Hsv).channels().map(f64::round), [195.0, 100.0, 100.0]);
    assert_eq!(sky.hue_family(), Some("sky blue"));
}

#[test]
fn conversions_match_the_examples_of_css_color_4() {
    for (text, space, expected, tolerance) in [
        ("#7654cd", Space::Lab, [44.36, 36.05, -58.99], 0.02),
        ("#7654cd", Space::XyzD50, [0.2005, 0.14089, 0.4472], 0.0002),
        ("#7654cd", Space::XyzD65, [0.21661, 0.14602, 0.59452], 0.0002),
        ("blue", Space::Oklch, [0.452, 0.313, 264.1], 0.05),
        ("yellow", Space::Oklch, [0.968, 0.211, 109.8], 0.05),
    ] {
        let found = color(text).to_space(space).channels();
        assert!(is_near(found, expected, tolerance), "{text} in {space:?} gave {found:?}");
    }
}

#[test]
fn expressions_follow_their_formulas() {
    for (text, hex) in [
        ("cmyk(0, 50, 100, 20)", "#cc6600"),
        ("xyz(95.046, 100, 108.906)", "#ffffff"),
        ("mix(in srgb, red, transparent)", "#ff000080"),
        ("mix(in hsl longer hue, red, lime)", "#0000ff"),
        ("mix(in srgb, red, lime, blue)", "#555555"),
        ("blend(rgb(0 0 0 / 50%), white)", "#808080"),
        ("blend(in srgb-linear, rgb(0 0 0 / 50%), white)", "#bcbcbc"),
        ("blend(#f80, #0ff, difference)", "#ff77ff"),
        ("blend(red, blue, add)", "#ff00ff"),
        ("rgb(from #102030 b g calc(r * 2))", "#302020"),
        ("readable(#767676)", "#ffffff"),
        ("contrast-color(#767676)", "#000000"),
        ("ensure-contrast(#999, white)", "#767676"),
        ("rgb(calc(NaN) calc(infinity) calc(-infinity))", "#00ff00"),
    ] {
        assert_eq!(color(text).to_hex(), hex, "{text}");
    }
}

#[test]
fn luminance_brightness_and_contrast() {
    assert_eq!(Color::WHITE.contrast(Color::BLACK), 21.0);
    assert!((color("#777").contrast(Color::WHITE) - 4.478).abs() < 0.001);
    assert!((color("lime").luminance() - 0.7152).abs() < 1e-9);
    assert!(color("#012345").is_dark() && color("#7f7f7f").is_dark() && !color("#808080").is_dark());
}

#[test]
fn clipping_is_what_chromium_paints_and_mapping_keeps_the_hue() {
    let wide = color("oklch(.7 .35 150)");
    assert_eq!(wide.to_gamut(Gamut::Clip).to_hex(), "#00d100");
    let [lightness, _, hue] = wide.to_gamut(Gamut::Perceptual).to_space(Space::Oklch).channels();
    assert!((lightness - 0.7).abs() < 0.02 && (hue - 150.0).abs() < 5.0);
}

#[test]
fn pigments_mix_as_paint_does() {
    // spectral.js gives #3d933e for these two.
    let green = color("#002185").mix(color("#fcd200"), 0.5, MixSpace::Pigment);
    assert!(green.distance(color("#3d933e")) < 0.02, "{}", green.to_hex());
    let [red, green, blue] = color("mix(in pigment, blue, yellow)").to_srgb();
    assert!(green > red + 0.1 && green > blue + 0.1);
}

#[test]
fn notations_are_told_apart() {
    assert_eq!(notation_of("RGB(0%, 75%, 100%)"), Some(Notation::RgbPercent));
    assert_eq!(notation_of("hsb(1 2% 3%)"), Some(Notation::Hsv));
    assert_eq!(notation_of("Tomato"), Some(Notation::Name));
    assert_eq!(notation_of("#12"), None);
    assert!(!is_color("red blue") && !is_color("") && !is_color("var(--x)"));
}

#[test]
fn the_command_answers_each_line_and_fails_if_one_does() {
    let run = Site::new(&[]).pipe("color --format json --on white -", "#767676\nrgb(1 2)\n");
    let lines: Vec<serde_json::Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        (&lines[0]["contrast"]["ratio"], &lines[0]["contrast"]["aa"], &lines[0]["contrast"]["aaa"]),
        (&4.54.into(), &true.into(), &false.into())
    );
    assert_eq!(lines[1]["error"], "rgb() takes three channels, found two");
    assert_eq!(run.status, 1);
}
