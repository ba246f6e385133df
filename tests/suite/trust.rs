//! Whose findings count, and what a run says about what it did not look at.

use crate::site::{PASS, Site};

const WEAK: &str = ".kit { color: #999; background: #fff }";
const SOUND: &str = "body { color: #111; background: #fff }";

#[test]
fn a_pair_made_wholly_in_a_package_is_counted_and_shown_when_named() {
    let page = "<!doctype html><link rel=stylesheet href=node_modules/kit/k.css><p class=kit>Hi";
    let site = Site::on_disk(&[("a.css", "@import 'kit/k.css';"), ("a.html", page), ("node_modules/kit/k.css", WEAK)]);
    let run = site.run("check a.css");
    assert!(run.status == 0 && run.out.contains("1 failing pair caused only by dependencies"), "{}", run.out);
    // The project's own markup shows this pair.
    assert_eq!(site.findings("a.html"), ["error #999999 #ffffff"]);
    assert_eq!(site.findings("node_modules/kit/k.css"), ["error #999999 #ffffff"]);
}

#[test]
fn an_excluded_import_fails_nothing() {
    let site =
        Site::on_disk(&[("huelint.toml", "exclude = ['lib']"), ("a.css", "@import 'lib/k.css';"), ("lib/k.css", WEAK)]);
    let report = site.report(".");
    assert_eq!((report["diagnostics"].as_array().unwrap().len(), &report["summary"]["foreign"]), (0, &1.into()));
}

#[test]
fn a_packages_pair_with_the_users_token_is_reported_at_the_token() {
    let site = Site::on_disk(&[
        ("a.css", "@import 'kit/k.css';\n:root { --ink: #999 }"),
        ("node_modules/kit/k.css", ".kit { color: var(--ink); background: #fff }"),
    ]);
    assert!(site.run("check --format short").out.starts_with("a.css:2:16: error[contrast]: #999999 on #ffffff"));
}

#[test]
fn a_missing_framework_makes_warnings_only_of_what_it_could_change() {
    let page = |sheet: &str, body: &str| {
        Site::on_disk(&[(
            "a.html",
            &format!("<!doctype html><link rel=stylesheet href=https://example.com/{sheet}>{body}"),
        )])
        .findings("a.html")
    };
    let on_default = "<nav class=bar><span style='color: #999'>Shop</span></nav>";
    assert!(page("kit.css", on_default).contains(&"warning #999999 #ffffff".to_owned()));
    for (sheet, body) in [
        ("font-awesome.css", on_default),
        ("kit.css", "<span style='color: #999'>Shop</span>"),
        ("kit.css", "<span class=bar style='color: #999; background: #fff'>Shop</span>"),
    ] {
        assert!(page(sheet, body).contains(&"error #999999 #ffffff".to_owned()), "{sheet} {body}");
    }
}

#[test]
fn markup_replaces_the_guess_about_a_rule() {
    let page = "<!doctype html><link rel=stylesheet href=a.css><div class=hero><p class=note>Hi</div>";
    let site = Site::on_disk(&[
        ("a.css", ".hero { background: #123; color: #fff } .note { color: #9ca3af }"),
        ("a.html", page),
    ]);
    assert_eq!(site.findings("a.css"), ["warning #9ca3af #ffffff"]);
    assert_eq!(site.findings("."), PASS);
}

#[test]
fn quiet_lists_errors_only_and_still_counts_warnings() {
    let out = Site::of(&format!("{WEAK} .b {{ color: #aaa }}")).run("check --quiet --format short").out;
    assert!(out.contains("#999999") && !out.contains("#aaaaaa") && out.contains("1 error, 1 warning"), "{out}");
}

#[test]
fn warnings_that_share_a_token_and_an_assumption_are_one_finding() {
    let site =
        Site::on_disk(&[("a.css", ":root { --m: #999 } .a { color: var(--m) } .b { color: var(--m); opacity: 0.95 }")]);
    let found = site.diagnostics("a.css");
    assert_eq!((found.len(), found[0]["kindred"].as_array().unwrap().len()), (1, 1));
    site.run("check --update-baseline");
    assert_eq!(site.report("a.css")["summary"]["baselined"], 2);
}

#[test]
fn nested_selectors_print_without_piles_of_is() {
    let site =
        Site::on_disk(&[("a.css", ".a, .b { & { & { .c { &:hover { .d & { color: #999; background: #fff } } } } } }")]);
    assert_eq!(site.diagnostics("a.css")[0]["selector"], ".d :is(:is(.a, .b) .c:hover)");
    let site = Site::on_disk(&[("a.css", ".a { .b { &.c { & > .d { color: #999; background: #fff } } } }")]);
    assert_eq!(site.diagnostics("a.css")[0]["selector"], ".a .b.c > .d");
}

#[test]
fn every_format_counts_the_files_that_were_not_read() {
    let site = Site::on_disk(&[("a.css", SOUND), ("b.styl", ""), ("c.styl", ""), ("d.pug", ""), ("e.md", "")]);
    assert_eq!(site.report(".")["summary"]["unread"], serde_json::json!({ "pug": 1, "styl": 2 }));
    for format in ["pretty", "short", "github", "json", "sarif", "html"] {
        assert!(site.run(&format!("check --format {format}")).out.contains("Not read: 1 .pug, 2 .styl."), "{format}");
    }
    let named = site.run("check b.styl");
    assert!(named.status == 2 && named.err.contains("cannot read this language"), "{}", named.err);
}

#[test]
fn a_run_without_a_pair_says_so() {
    assert!(Site::of(".a { top: 0 }").run("check").out.contains("No pair of text and background was judged"));
    assert!(!Site::of(SOUND).run("check").out.contains("No pair"));
}

#[test]
fn a_setting_that_names_something_absent_is_an_error() {
    for (settings, place) in [("site-root = 'gone'", "1:13"), ("bundles = [['a.css', 'gone']]", "1:22")] {
        let run = Site::on_disk(&[("huelint.toml", settings), ("a.css", SOUND)]).run("check");
        assert!(
            run.status == 2 && run.err.contains(&format!("huelint.toml:{place}: `gone` does not exist")),
            "{}",
            run.err
        );
    }
}

#[test]
fn our_own_report_is_no_page() {
    let site = Site::on_disk(&[("a.css", WEAK)]);
    let before = site.report(".");
    site.write("report.html", site.run("check --format html").out);
    assert_eq!(site.report("."), before);
}
