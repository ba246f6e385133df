//! Checks fuzzed files as one project.

use huelint::Settings;

const SETTINGS: &str = "project-tools = false";
const STYLES: &str = ".weak { color: #999 } .white { background: #fff } .dark { background: #111; color: #eee }";

/// `check` ends, and points only at whole characters. `app.css` lies beside the files.
pub fn check(files: &[(&str, &str)]) {
    let folder = std::env::temp_dir().join(format!("huelint-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).expect("the temporary folder is writable");
    for (name, text) in [("huelint.toml", SETTINGS), ("app.css", STYLES)].iter().chain(files) {
        std::fs::write(folder.join(name), text).expect("the temporary folder is writable");
    }
    let settings = Settings::load(&folder.join("huelint.toml")).expect("the settings are valid");
    let report = huelint::check_paths(std::slice::from_ref(&folder), &settings);
    std::fs::remove_dir_all(&folder).expect("the temporary folder is ours");
    for found in report.map(|report| report.diagnostics).unwrap_or_default() {
        let places = found.related.iter().map(|related| &related.place).chain(found.fix.iter().map(|fix| &fix.place));
        for place in places.chain([&found.place]) {
            assert_eq!(place.text().is_empty(), place.bytes().is_empty(), "{found:?}");
        }
    }
}
