//! `build` points only at whole characters, and can build its own output.
#![no_main]

use huelint::Settings;
use huelint::color::Notation;

libfuzzer_sys::fuzz_target!(|css: &str| {
    let mut settings = Settings::default();
    settings.to = [None, Some(Notation::Hex), Some(Notation::Oklch)][css.len() % 3];
    settings.minify = css.len().is_multiple_of(2);
    let Ok(built) = huelint::build(css, &settings) else { return };
    assert!(built.diagnostics.iter().all(|found| css.get(found.place.bytes()).is_some()));
    if let Some(code) = built.code {
        assert!(huelint::build(&code, &settings).is_ok());
    }
});
