//! Comments, settings, the baseline and the output formats.

use crate::site::{NO_PAIR, PASS, Site, expect_findings};

const WEAK: &str = ".a { color: #999; background: #fff }";
const GREY: &[&str] = &["error #999999 #ffffff"];

#[test]
fn comments_disable_exactly_what_they_name() {
    expect_findings(
        "a.css",
        &[
            (&format!("{WEAK} /* huelint-disable-line */"), NO_PAIR),
            (&format!("/* huelint-disable-next-line contrast -- a logo */\r\n{WEAK}"), NO_PAIR),
            (&format!("/* huelint-disable-next-line syntax */\n{WEAK}"), GREY),
            (&format!("/* huelint-disable-rule */\n\n{WEAK}"), NO_PAIR),
            (&format!(".b {{ /* huelint-disable-rule */ color: #aaa; background: #fff }}\n{WEAK}"), GREY),
            (&format!("{WEAK}\n/* huelint-disable-file */"), NO_PAIR),
            (".a { /* huelint-backdrop: #222 */ color: #555 }", &["error #555555 #222222"]),
            (".a { /* huelint-backdrop: #fff */ color: #999; background: url(a.png) }", GREY),
        ],
    );
}

#[test]
fn settings_change_what_is_found() {
    let rows: [(&str, &str, &[&str]); 8] = [
        ("level = 'aaa'", ".a { color: #666; background: #fff }", &["error #666666 #ffffff"]),
        ("page-background = '#222'", ".a { color: #555 }", &["warning #555555 #222222"]),
        ("root-font-size = 24", ".a { color: #888; background: #fff }", PASS),
        ("ignore-selectors = ['.a']", WEAK, NO_PAIR),
        ("include-disabled = true", ".a:disabled { color: #999; background: #fff }", GREY),
        ("exclude = ['*.css']", WEAK, NO_PAIR),
        ("rules = { contrast = 'warning' }", WEAK, &["warning #999999 #ffffff"]),
        (
            "[[token-pairs]]\nforeground = '--a'\nbackground = '--b'\nratio = 7",
            ":root { --a: #000; --b: #fff } .dark { --a: #666 }",
            &["error #666666 #ffffff"],
        ),
    ];
    for (settings, css, expected) in rows {
        assert_eq!(Site::new(&[("huelint.toml", settings), ("a.css", css)]).findings("a.css"), expected, "{settings}");
    }
}

#[test]
fn bad_settings_are_refused_with_their_place() {
    for (settings, words) in [
        ("\nlevle = 'aa'", "huelint.toml:2:1: unknown key `levle`; did you mean `level`?"),
        ("[[token-pairs]]\nforground = '--a'", "huelint.toml:2:1: unknown key `forground`; did you mean `foreground`?"),
        ("gamut = 'clipp'", "did you mean `clip`?"),
        ("[rules]\nlimit = 'off'", "unknown rule `limit`"),
        ("bundles = [['*.css']]", "huelint.toml:1:13: a bundle takes no globs"),
        ("version = 2", "upgrade"),
    ] {
        let run = Site::new(&[("huelint.toml", settings), ("a.css", WEAK)]).run("check");
        assert!(run.status == 2 && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn the_stored_formats_of_version_1_open_and_the_schema_knows_every_key() {
    let settings = include_str!("../../fixtures/stored/settings-1.toml");
    let baseline = include_str!("../../fixtures/stored/baseline-1.json");
    let site = Site::new(&[("huelint.toml", settings), ("known.json", baseline), ("a.css", WEAK)]);
    assert_eq!(site.report("a.css")["summary"]["baselined"], 1);
    let schema: serde_json::Value = serde_json::from_str(&site.run("schema").out).unwrap();
    let mut keys: Vec<_> = schema["properties"].as_object().unwrap().keys().cloned().collect();
    keys.sort();
    let later = "non-text = false\nlinks = false\nlocked = []\nthemes = []\nload-paths = []\nproject-tools = true\nless-javascript = false\n".to_owned()
        + "aliases = {}\ncomponents = {}\ntemplate-stylesheets = {}\n"
        + settings;
    // `cmyk-profile` needs a file, and has a test of its own.
    let every = format!("cmyk-profile = ''\n{later}");
    assert_eq!(keys, every.parse::<toml::Table>().unwrap().keys().cloned().collect::<Vec<_>>());
    site.write("huelint.toml", later);
    assert_eq!(site.report("a.css")["summary"]["baselined"], 1);
}

#[test]
fn a_baseline_survives_moved_lines_and_lets_new_findings_through() {
    let site = Site::new(&[("a.css", WEAK), ("b.css", WEAK)]);
    assert_eq!(site.run("check --baseline b.json").status, 2);
    assert_eq!(site.run("check --baseline b.json --update-baseline").status, 0);
    site.write("a.css", format!("\n\n{WEAK}"));
    assert_eq!(site.run("check a.css --baseline b.json --update-baseline").status, 0);
    assert_eq!(site.run("check --baseline b.json").status, 0);
    site.write("a.css", format!("{WEAK} .new {{ color: #999; background: #fff }}"));
    assert_eq!(site.diagnostics("--baseline b.json")[0]["selector"], ".new");
}

#[test]
fn warnings_fail_only_when_denied() {
    let site = Site::of(".a { color: #999 }");
    assert_eq!(site.run("check").status, 0);
    assert_eq!(site.run("check --deny-warnings").status, 1);
}

#[test]
fn users_text_stays_text_in_every_format() {
    let site = Site::new(&[("a,b.css", "[x='</script>\u{1b}[2J\\a ::error::'] { color: #999; background: #fff }")]);
    for format in ["pretty", "short", "github"] {
        assert!(!site.run(&format!("check --format {format}")).out.contains('\u{1b}'), "{format}");
    }
    assert!(site.run("check --format github").out.starts_with("::error file=a%2Cb.css,line=1,"));
    assert!(!site.run("check --format html").out.contains("x='</script>"));
}

#[test]
fn color_is_used_when_forced_unless_no_color_is_set() {
    let site = Site::on_disk(&[("a.css", WEAK)]);
    let has_swatch = |no_color: &str| {
        let output = site.command("check").env("FORCE_COLOR", "1").env("NO_COLOR", no_color).output().unwrap();
        String::from_utf8_lossy(&output.stdout).contains("\u{1b}[38;2;153;153;153;48;2;255;255;255m")
    };
    assert!(has_swatch("") && !has_swatch("1"));
}

#[test]
fn a_listed_name_that_matches_no_token_is_an_error_at_its_place() {
    let settings = "[[token-pairs]]\nforeground = '--inc'\nbackground = '--papre'";
    let site = Site::new(&[("huelint.toml", settings), ("a.css", ":root { --ink: #999; --paper: #fff }")]);
    let run = site.run("check a.css");
    assert_eq!(run.status, 2);
    assert!(
        run.err.contains("huelint.toml:2:14: `--inc` matches no token") && run.err.contains("`--papre`"),
        "{}",
        run.err
    );
}

#[test]
fn the_library_counts_the_files_that_it_does_not_read() {
    let site = Site::on_disk(&[("a.css", WEAK), ("b.styl", ""), ("c.STYL", "")]);
    let summary = huelint::check_paths(&[site.path("")], &huelint::Settings::default()).unwrap().summary;
    assert_eq!(summary.failed, 1);
    assert_eq!(summary.unread, [("styl".to_owned(), 2)].into());
}
