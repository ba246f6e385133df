//! The files that release 0.1.0 stored open whole.
//!
//! `fixtures/stored/project-1/known.json` was written by that release. Never write it again.

use crate::site::{BASELINED, Site, fixture};

fn stored_project() -> Site {
    Site::of_folder(&fixture("stored/project-1"))
}

#[test]
fn a_stored_baseline_holds_all_its_findings() {
    let site = stored_project();
    assert_eq!(site.findings("."), BASELINED);
    assert!(site.report(".")["summary"]["baselined"].as_u64() > Some(0));
    assert_eq!(site.run("check").status, 0);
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
