//! Laws of `--fix` on generated palettes. The ratios are worked out here, from WCAG's formula and the fixed text.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::site::Site;

const TOKENS: usize = 6;

fn luminance(color: [u8; 3]) -> f64 {
    let linear = |byte: u8| match f64::from(byte) / 255.0 {
        low if low <= 0.04045 => low / 12.92,
        high => ((high + 0.055) / 1.055).powf(2.4),
    };
    0.2126 * linear(color[0]) + 0.7152 * linear(color[1]) + 0.0722 * linear(color[2])
}

fn ratio(a: [u8; 3], b: [u8; 3]) -> f64 {
    let [a, b] = [a, b].map(|color| luminance(color) + 0.05);
    a.max(b) / a.min(b)
}

/// The six-digit colors in a text, in order.
fn colors(css: &str) -> Vec<[u8; 3]> {
    let bytes = |rest: &str| [0, 2, 4].map(|at| u8::from_str_radix(&rest[at..at + 2], 16).unwrap());
    css.split('#').skip(1).map(bytes).collect()
}

/// The dark theme overrides the first half of the tokens. Each use is a text, a surface and a surface under hover.
fn sheet(palette: &[[u8; 3]], uses: &[[usize; 3]]) -> String {
    let token = |(at, [r, g, b]): (usize, &[u8; 3])| format!("--t{}: #{r:02x}{g:02x}{b:02x}; ", at % TOKENS);
    let tokens: Vec<_> = palette.iter().enumerate().map(token).collect();
    let rule = |(at, [text, surface, hover]): (usize, &[usize; 3])| {
        format!(
            ".u{at} {{ color: var(--t{text}); background: var(--t{surface}) }} .u{at}:hover {{ background: var(--t{hover}) }}\n"
        )
    };
    let rules: String = uses.iter().enumerate().map(rule).collect();
    format!(":root {{ {} }}\n.dark {{ {} }}\n{rules}", tokens[..TOKENS].concat(), tokens[TOKENS..].concat())
}

fn ratios(palette: &[[u8; 3]], uses: &[[usize; 3]]) -> Vec<f64> {
    let color =
        |token: usize, is_dark: bool| *palette.get(token + TOKENS).filter(|_| is_dark).unwrap_or(&palette[token]);
    let pairs = uses.iter().flat_map(|&[text, surface, hover]| [(text, surface), (text, hover)]);
    pairs.flat_map(|(text, surface)| [false, true].map(|dark| ratio(color(text, dark), color(surface, dark)))).collect()
}

#[test]
fn no_fix_worsens_a_failing_pair_or_breaks_a_passing_one_and_a_second_run_changes_nothing() {
    let config = Config { cases: 60, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() };
    let palettes = prop::collection::vec(any::<[u8; 3]>(), TOKENS + TOKENS / 2);
    let uses = prop::collection::vec([0..TOKENS, 0..TOKENS, 0..TOKENS], 1..5);
    let fixed = std::cell::Cell::new(0);
    let outcome = TestRunner::new(config).run(&(palettes, uses, any::<bool>()), |(palette, uses, is_unsafe)| {
        let site = Site::of(&sheet(&palette, &uses));
        let command = if is_unsafe { "check --fix --unsafe-fixes a.css" } else { "check --fix a.css" };
        site.run(command);
        let once = site.read("a.css");
        for (was, now) in ratios(&palette, &uses).into_iter().zip(ratios(&colors(&once), &uses)) {
            prop_assert!(now >= was.min(4.5) - 1e-9, "{was} became {now}");
            fixed.set(fixed.get() + usize::from(was < 4.5 && now >= 4.5));
        }
        site.run(command);
        prop_assert_eq!(site.read("a.css"), once);
        Ok(())
    });
    outcome.unwrap();
    assert!(fixed.get() > 100, "only {} pairs were fixed", fixed.get());
}
