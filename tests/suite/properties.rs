//! Laws that hold for any input. The seed is fixed, so a run repeats.

use huelint::Settings;
use huelint::color::{Blend, BlendMode, Color, MixSpace, Notation, Space};
use proptest::prelude::*;
use proptest::sample::select;

use crate::site::Site;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn opaque() -> impl Strategy<Value = Color> {
    any::<[u8; 3]>().prop_map(Color::from_rgb8)
}

fn translucent() -> impl Strategy<Value = Color> {
    (opaque(), 0.05..1.0).prop_map(|(color, alpha)| color.with_alpha(alpha))
}

fn is_same(a: Color, b: Color, tolerance: f64) -> bool {
    (0..3).all(|at| (a.to_srgb()[at] - b.to_srgb()[at]).abs() <= tolerance)
        && (a.alpha() - b.alpha()).abs() <= tolerance
}

/// Pieces of CSS in any order.
fn soup() -> impl Strategy<Value = String> {
    let pieces = "{|}|(|)|;|:|,| |\r\n|/*|*/|\"|\\|é|😀|&|.a|:root|:hover|::after|:is(|:has(|>|@media |@scope |@layer |@import |\
        color:|background:|--x:|var(--x|mix(|blend(|hsv(|calc(|in pigment|linear-gradient(|red|#999|50%|1e999|!important|huelint-disable-rule";
    prop::collection::vec(select(pieces.split('|').collect::<Vec<_>>()), 0..40).prop_map(|pieces| pieces.concat())
}

fn expression() -> impl Strategy<Value = String> {
    translucent().prop_map(Color::to_css).prop_recursive(2, 4, 2, |inner| {
        (
            select(vec!["mix(", "mix(in hsl, ", "mix(in pigment, ", "blend(", "light-dark(", "color-mix("]),
            inner.clone(),
            inner,
        )
            .prop_map(|(open, a, b)| format!("{open}{a}, {b})"))
    })
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn every_notation_reads_back(color in opaque()) {
        use Notation::*;
        for notation in [Hex, Name, Rgb, RgbPercent, Hsl, Hsv, Hwb, Cmyk, DeviceCmyk, Xyz, Lab, LabD65, Lch, Oklab, Oklch] {
            prop_assert_eq!(color.format(notation).parse::<huelint::color::Color>().unwrap().to_rgb8(), color.to_rgb8(), "{:?}", notation);
        }
        for space in [Space::DisplayP3, Space::A98Rgb, Space::ProphotoRgb, Space::Rec2020, Space::XyzD50] {
            prop_assert!(is_same(color.to_space(space), color, 1e-6));
        }
    }

    #[test]
    fn compositing_is_associative_and_has_its_identities(a in translucent(), b in translucent(), c in translucent(), solid in opaque()) {
        prop_assert!(is_same(a.over(b).over(c), a.over(b.over(c)), 1e-9));
        prop_assert!(is_same(a.over(Color::TRANSPARENT), a, 1e-9) && is_same(solid.over(a), solid, 1e-9));
        let mut multiply = Blend::default();
        multiply.mode = BlendMode::Multiply;
        prop_assert!(is_same(Color::WHITE.blend(solid, multiply), solid, 1e-9));
    }

    #[test]
    fn a_pigment_alone_comes_back(a in opaque(), b in opaque(), share in 0.0..1.0) {
        prop_assert!(is_same(a.mix(a, share, MixSpace::Pigment), a, 1.0 / 255.0));
        prop_assert!(is_same(a.mix(b, 1.0, MixSpace::Pigment), b, 1.0 / 255.0));
    }

    #[test]
    fn ensured_contrast_holds_at_8_bits_or_nothing_could(text in opaque(), background in opaque(), target in 1.0..10.0) {
        match text.ensure_contrast(background, target) {
            Some(found) => prop_assert!(Color::from_rgb8(found.to_rgb8()).contrast(background) >= target),
            None => prop_assert!(Color::WHITE.contrast(background).max(Color::BLACK.contrast(background)) < target),
        }
    }

    #[test]
    fn build_is_idempotent(value in expression(), to in select(vec![None, Some(Notation::Rgb), Some(Notation::Hsl), Some(Notation::Oklch)])) {
        let mut settings = Settings::default();
        settings.to = to;
        let once = huelint::build(&format!("a {{ border: 0 solid {value} }}"), &settings).unwrap().code;
        prop_assert_eq!(huelint::build(once.as_ref().unwrap(), &settings).unwrap().code, once);
    }

    #[test]
    fn nothing_panics_and_spans_lie_on_characters(css in soup()) {
        let (css, settings) = (format!(".a {{ {css}"), Settings::default());
        let found = [huelint::build(&css, &settings).unwrap().diagnostics, huelint::check(&css, &settings).unwrap().diagnostics];
        prop_assert!(found.iter().flatten().all(|one| css.get(one.place.bytes()).is_some()));
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn fixing_never_adds_a_failure(tokens in prop::collection::vec(opaque(), 6), uses in prop::collection::vec((0..4_usize, 0..4_usize), 1..6)) {
        // A site's failing rules in each theme, worked out from its text without the linter.
        let failures = |css: &str| {
            let colors: Vec<Color> = css.split(['#']).skip(1).map(|rest| format!("#{}", &rest[..6]).parse().unwrap()).collect();
            let themes = [[0, 1, 2, 3], [4, 5, 2, 3]].map(|theme| theme.map(|at| colors[at]));
            themes.iter().flat_map(|theme| uses.iter().map(|&(text, surface)| theme[text].contrast(theme[surface]) < 4.5)).collect::<Vec<_>>()
        };
        let define = |from: usize, to: usize| (from..to).map(|at| format!("--t{}: {};", at % 4, tokens[at].to_hex())).collect::<String>();
        let rules: String = uses.iter().enumerate().map(|(at, (text, surface))| format!(".r{at} {{ color: var(--t{text}); background: var(--t{surface}) }}")).collect();
        let css = format!(":root {{ {} }} .dark {{ {} }} {rules}", define(0, 4), define(4, 6));
        let site = Site::of(&css);
        site.run("check --fix a.css");
        let fixed = site.read("a.css");
        prop_assert!(failures(&css).into_iter().zip(failures(&fixed)).all(|(before, after)| before || !after), "{}", fixed);
        site.run("check --fix a.css");
        prop_assert_eq!(site.read("a.css"), fixed);
    }
}
