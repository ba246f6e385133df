//! What release 0.1.0 promised: its stored files open whole, and programs written against it keep working.
//!
//! `fixtures/stored/project-1/known.json` was written by that release. Never write it again.

use std::ops::Range;
use std::path::{Path, PathBuf};

use huelint::color::{Blend, BlendMode, BlendSpace, Color, Gamut, HueMethod, MixSpace, Notation, Operator, Space};
use huelint::{
    Built, ColorError, ColorOptions, ColorVisitor, Diagnostic, Error, Fix, Level, Pair, Place, Related, Report, Rule,
    Settings, Severity, Summary,
};

use crate::site::Site;

fn stored_project() -> Site {
    let (site, folder) = (Site::new(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/stored/project-1"));
    for file in walkdir::WalkDir::new(&folder).into_iter().map(Result::unwrap).filter(|found| found.path().is_file()) {
        let name = file.path().strip_prefix(&folder).unwrap();
        site.write(name.to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    site
}

#[test]
fn a_stored_baseline_holds_all_its_findings() {
    let site = stored_project();
    assert_eq!((site.findings("."), site.run("check").status), (vec![], 0));
    site.write("known.json", r#"{ "version": 1, "findings": [] }"#);
    // The ignored `.wordmark` is missing, and the disabled button and the listed pair are there.
    let expected = [
        "error #707070 #ffffff",
        "error #777777 #ffffff",
        "error #868686 #ffffff",
        "error #888888 #ffffff",
        "error #8c8c8c #ffffff",
        "error #999999 #ffffff",
        "error #cccccc #ffffff",
        "error invalid-color",
        "error #707070 #f8f8f8",
    ];
    let found = site.findings(".");
    assert!(expected.iter().all(|line| found.contains(&line.to_string())), "{found:?}");
    assert!(!found.iter().any(|line| line.contains("#dddddd")), "{found:?}");
}

#[test]
fn a_stored_baseline_lets_a_new_use_through() {
    let site = stored_project();
    site.write("styles/site.css", site.read("styles/site.css") + ".new { color: var(--faint); background: #fff }");
    assert_eq!(site.findings("."), ["error #707070 #ffffff"]);
}

#[test]
fn stored_settings_steer_the_build() {
    assert!(stored_project().run("build styles/site.css").out.contains("border-color:purple"));
}

#[test]
fn the_functions_of_the_first_release_keep_their_types() {
    type Fallible<T> = Result<T, Error>;
    let _: fn(&str, &Settings) -> Fallible<Built> = huelint::build;
    let _: fn(&str, &Settings) -> Fallible<Report> = huelint::check;
    let _: fn(&[PathBuf], &Settings) -> Fallible<Report> = huelint::check_paths;
    let _: fn(&Path) -> Fallible<Settings> = Settings::load;
    let _: fn(Settings) -> ColorVisitor = ColorVisitor::new;
    let _: fn(&str, ColorOptions) -> Result<Color, ColorError> = Color::parse;
    let _: [fn(Color) -> f64; 3] = [Color::luminance, Color::brightness, Color::alpha];
    let _: [fn(Color, Color) -> f64; 2] = [Color::contrast, Color::distance];
    let _: [fn(Color) -> bool; 2] = [Color::is_dark, Color::in_srgb];
    let _: [fn(Color) -> String; 2] = [Color::to_hex, Color::to_css];
    let _: [fn(Color) -> Option<&'static str>; 2] = [Color::name, Color::hue_family];
    let _: [fn(Color) -> [f64; 3]; 2] = [Color::channels, Color::to_srgb];

    assert!(huelint::is_color("hsv(0, 0%, 0%)"));
    assert_eq!(huelint::notation_of("#fff"), Some(Notation::Hex));
    let (red, blue) = (Color::from_name("red").unwrap(), Color::new(Space::Srgb, [0.0, 0.0, 1.0], 1.0));
    assert_eq!(red.mix(blue, 0.5, MixSpace::from_keyword("srgb").unwrap()).to_rgb8(), [128, 0, 128]);
    assert_eq!(Color::mix_all(&[(red, 1.0)], MixSpace::default()).nearest_name(), "red");
    assert_eq!(red.with_alpha(0.5).over(Color::BLACK).format(Notation::Hex), "#800000");
    let mut how = Blend::default();
    (how.mode, how.operator, how.space) = (BlendMode::Multiply, Operator::SourceOver, BlendSpace::Srgb);
    assert_eq!(red.blend(blue, how).to_gamut(Gamut::Clip).to_cmyk(), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(Color::from_cmyk([0.0, 1.0, 1.0, 0.0]).to_space(Space::Hsl).space(), Space::Hsl);
    assert_eq!(Color::WHITE.readable(&[Color::WHITE, blue], 4.5).map(Color::to_rgb8), Some([0, 0, 255]));
    assert_eq!(Color::from_rgb8([153; 3]).ensure_contrast(Color::WHITE, 4.5).map(Color::to_rgb8), Some([118; 3]));
    assert_eq!((Color::TRANSPARENT.alpha(), HueMethod::Longer.keyword()), (0.0, "longer"));
    let ColorError { message, help, span, .. } = "redd".parse::<Color>().unwrap_err();
    assert!(message.contains("redd") && help.is_some() && span == (0..4));
}

#[test]
fn a_report_keeps_its_fields_and_traits() {
    fn is_shareable<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    fn is_plain<T: Copy + Eq + Default + serde::Serialize>() {}
    is_shareable::<(Report, Built, Settings, Error, ColorError, ColorVisitor)>();
    is_plain::<Summary>();

    let mut settings = Settings::default();
    (settings.level, settings.to, settings.minify, settings.targets) = (Level::Aa, Some(Notation::Hex), false, None);
    (settings.colors.gamut, settings.colors.blend_space) = (Gamut::Perceptual, BlendSpace::Srgb);
    settings.colors.mix_space = MixSpace::default();
    let Built { code, diagnostics, .. } = huelint::build("a { color: red }", &settings).unwrap();
    assert_eq!((code.as_deref(), diagnostics.len()), (Some("a { color: #ff0000 }"), 0));

    let report = huelint::check(".a { color: #999; background: #fff }", &settings).unwrap();
    let Summary { files, passed, failed, undecided, baselined, .. } = report.summary;
    assert_eq!([files, passed, failed, undecided, baselined, report.errors.len()], [1, 0, 1, 0, 0, 0]);
    assert_eq!(report.count(Severity::Error), 1);
    let Diagnostic { rule, severity, message, help, place, related, pair, fix, .. } = &report.diagnostics[0];
    assert_eq!((*rule, severity.keyword()), (Rule::Contrast, "error"));
    assert!(message.contains("2.84") && help.is_some());
    let place: &Place = place;
    let bytes: Range<usize> = place.bytes();
    assert_eq!((bytes, place.line_and_column(), place.text()), (12..16, (1, 13), "#999"));
    assert!(place.path().ends_with("input.css") && place.to_string() == "input.css:1:13");
    let (Related { place, label, .. }, Fix { text, .. }) = (&related[0], fix.as_ref().unwrap());
    assert_eq!([place.text(), &label[..10], text], ["#fff", "background", "#767676"]);
    let Pair { foreground, background, ratio, .. } = pair.unwrap();
    assert!(foreground == [153; 3] && background == [255; 3] && (ratio - 2.849).abs() < 0.001);
}

#[test]
fn rules_and_severities_keep_their_names_and_numbers() {
    let rules = [
        Rule::Contrast,
        Rule::TokenContrast,
        Rule::InvalidColor,
        Rule::Syntax,
        Rule::MissingStylesheet,
        Rule::Unchecked,
        Rule::Limit,
    ];
    let names = ["contrast", "token-contrast", "invalid-color", "syntax", "missing-stylesheet", "unchecked", "limit"];
    assert_eq!(names.map(Rule::from_keyword), rules.map(Some));
    assert_eq!(rules.map(|rule| rule as usize), [0, 1, 2, 3, 4, 5, 6]);
    assert!([Severity::Error, Severity::Warning, Severity::Undecided, Severity::Pass].is_sorted());
}
