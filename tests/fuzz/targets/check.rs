//! `check` points only at whole characters, on stylesheets and on pages.
#![no_main]

use huelint::Settings;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let report = if text.starts_with('<') {
        let page = std::env::temp_dir().join(format!("huelint-fuzz-{}.html", std::process::id()));
        std::fs::write(&page, text).expect("the temporary folder is writable");
        huelint::check_paths(&[page], &Settings::default())
    } else {
        huelint::check(text, &Settings::default())
    };
    for found in report.map(|report| report.diagnostics).unwrap_or_default() {
        let places = found.related.iter().map(|related| &related.place).chain(found.fix.iter().map(|fix| &fix.place));
        for place in places.chain([&found.place]) {
            assert_eq!(place.text().is_empty(), place.bytes().is_empty(), "{found:?}");
        }
    }
});
