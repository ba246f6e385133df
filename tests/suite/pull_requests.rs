//! `init`, `--since`, the digest, and the formats and flags for continuous integration.

use serde_json::Value;

use crate::site::Site;

const TOKENS: &str = ":root {\n  --brand: #0b57d0;\n}\n";
const RULES: &str = ".old { color: #999; background: #fff }\n.link { color: var(--brand); background: #fff }\n";

fn repository() -> Site {
    let site = Site::on_disk(&[("tokens.css", TOKENS), ("app.css", RULES), (".gitignore", "site/\n")]);
    site.git("init");
    site.commit_all();
    site
}

#[test]
fn since_reports_only_what_got_worse() {
    let site = repository();
    assert_eq!((site.run("check").status, site.run("check --since HEAD").status), (1, 0));
    for (rules, is_worse) in [
        (format!("\n\n{RULES}"), false),
        (RULES.replace("#999", "#888"), false),
        (RULES.replace("#999", "#aaa"), true),
        (format!("{RULES}.new {{ color: #999; background: #fff }}"), true),
    ] {
        site.write("app.css", &rules);
        assert_eq!(site.run("check --since HEAD").status, i32::from(is_worse), "{rules}");
    }
    assert_eq!(site.diagnostics("--since HEAD")[0]["selector"], ".new");
    site.remove("app.css");
    site.write("moved.css", RULES);
    assert_eq!(site.run("check --since HEAD").status, 0);
}

#[test]
fn since_points_at_the_token_that_changed() {
    let site = repository();
    site.write("tokens.css", TOKENS.replace("#0b57d0", "#f59e0b"));
    let found = site.diagnostics("--since HEAD");
    assert_eq!((found.len(), &found[0]["file"], &found[0]["span"]["line"]), (1, &"tokens.css".into(), &2.into()));
}

#[test]
fn since_refuses_what_it_cannot_compare() {
    let site = repository();
    site.write("site/a.css", RULES);
    assert!(site.run("check --since HEAD site").err.contains("which Git ignores"));
    assert!(site.run("check --since=--output=x").err.contains("Git does not know the revision"));
}

#[test]
fn init_excludes_output_and_vendored_code_and_never_overwrites() {
    let files = [
        ("src/a.scss", "a { color: #000 }"),
        ("dist/a.css", RULES),
        ("static/vendor/x/a.css", RULES),
        ("static/[kit].min.css", RULES),
    ];
    let site = Site::on_disk(&files);
    let mut init = site.command("init");
    assert!(String::from_utf8(init.output().unwrap().stdout).unwrap().contains("Found: Sass"));
    assert_eq!(site.report(".")["summary"]["files"], 1, "{}", site.read("huelint.toml"));
    site.write("huelint.toml", "level = 'aaa'");
    assert_eq!((site.run("init").status, site.read("huelint.toml").as_str()), (2, "level = 'aaa'"));
}

#[test]
fn a_large_run_ends_in_a_digest_and_machine_formats_are_whole() {
    let rules: String = (0..60)
        .map(|at| format!(".a{at} {{ color: var(--faint); background: #ff{:02x}ff }}\n", 255 - at / 2))
        .collect();
    let site = Site::of(&format!(":root {{ --faint: #999 }}\n{rules}"));
    let printed = site.run("check a.css").out;
    assert!(printed.lines().count() <= 150 && printed.contains("--faint: 30 errors in 60 places"), "{printed}");
    assert_eq!(site.run("check --max-findings 2 a.css").out.matches("error[contrast]").count(), 2);
    assert_eq!(site.run("check --max-findings 0 a.css").out.matches("error[contrast]").count(), 30);
    assert_eq!(site.diagnostics("--max-findings 2 a.css").len(), 30);
    assert!(site.run("check --statistics a.css").out.starts_with("--faint: 30 errors"));
}

#[test]
fn the_formats_keep_a_user_s_text_as_text() {
    let site =
        Site::of(":root { --a\\|\\<b\\>: #999 } [title='<&\"'], .b { color: var(--a\\|\\<b\\>); background: #fff }");
    let junit = site.run("check --format junit a.css").out;
    assert!(junit.contains("&lt;&amp;") && !junit.contains("<b>"), "{junit}");
    let markdown = site.run("check --format markdown a.css").out;
    assert!(markdown.contains("| `--a\\|<b>` |"), "{markdown}");
}

#[test]
fn a_gitlab_fingerprint_is_unique_and_outlasts_a_move() {
    let fingerprints = |css: &str| {
        let report: Value = serde_json::from_str(&Site::of(css).run("check --format gitlab a.css").out).unwrap();
        report.as_array().unwrap().iter().map(|issue| issue["fingerprint"].to_string()).collect::<Vec<_>>()
    };
    let css = ".a { color: whte } .a { color: whte }";
    let before = fingerprints(css);
    assert_ne!(before[0], before[1]);
    assert_eq!(before, fingerprints(&format!("\n\n{css}")));
}

#[test]
fn output_file_max_warnings_and_exclude() {
    let site = Site::new(&[("a.css", ".a { color: #999 }"), ("old/b.css", RULES)]);
    let status = |flags: &str| site.run(&format!("check {flags}")).status;
    assert_eq!(
        [
            status("."),
            status("--exclude old"),
            status("--exclude old --max-warnings 1"),
            status("--exclude old --max-warnings 0")
        ],
        [1, 0, 0, 1]
    );
    let run = site.run("check --format json --output-file report.json");
    assert!(run.out.contains("error[contrast]") && site.read("report.json").starts_with("{\"version\""));
}

#[test]
fn a_disable_comment_that_suppresses_nothing_is_reported_in_a_whole_run() {
    let css = ".a { color: #999; background: #fff } /* huelint-disable-line */\n\
               .b { color: #000; background: #fff } /* huelint-disable-line */\n\
               .c { outline: 0 } /* huelint-disable-line non-text-contrast */";
    let site = Site::new(&[("a.css", css), ("huelint.toml", "")]);
    let found = site.diagnostics(".");
    assert_eq!((found.len(), &found[0]["rule"], &found[0]["span"]["line"]), (1, &"unused-disable".into(), &2.into()));
    assert!(site.diagnostics("a.css").is_empty());
}

/// A repository whose ignored `_site` has copies of its settings and its stylesheet, as Jekyll leaves them.
fn built_site() -> Site {
    let css = ":root { --ink: #aaa }";
    let site = Site::on_disk(&[
        (".gitignore", "_site\n"),
        ("huelint.toml", "version = 1\n"),
        ("styles/extra.css", css),
        ("_site/huelint.toml", "version = 1\n"),
        ("_site/extra.css", css),
        ("_site/theme.css", "p { color: var(--ink); background: #fff }"),
        ("_site/index.html", "<link rel=stylesheet href=theme.css><link rel=stylesheet href=extra.css><p>Hello"),
    ]);
    site.git("init");
    site
}

#[test]
fn the_baseline_of_a_built_site_is_kept_in_the_repository_and_survives_a_run_without_the_site() {
    let site = built_site();
    site.run("check _site --update-baseline");
    assert!(!site.has("_site/huelint-baseline.json"));
    let baseline = site.read("huelint-baseline.json");
    assert!(baseline.contains("_site/"), "{baseline}");

    std::fs::remove_dir_all(site.path("_site")).unwrap();
    assert!(!site.run("check").out.contains("--prune-baseline"));
    site.run("check --prune-baseline");
    assert_eq!(site.read("huelint-baseline.json"), baseline);

    site.write("_site/index.html", "<p>Hello");
    site.run("check _site --prune-baseline");
    assert!(!site.read("huelint-baseline.json").contains("_site/"));
}

#[test]
fn a_finding_in_a_built_site_leads_to_the_stylesheet_that_was_copied() {
    let site = built_site();
    let annotation = site.run("check _site --format github").out;
    assert!(annotation.contains("::error file=styles/extra.css,line=1,col=16"), "{annotation}");
    assert!(!annotation.contains("_site/extra.css"), "{annotation}");
    assert!(site.run("explain _site/extra.css:1").out.starts_with("error: #aaaaaa on #ffffff"));
}

#[test]
fn a_source_map_may_count_from_the_root_of_the_project() {
    let map = r#"{ "version": 3, "sources": ["_sass/a.scss"], "mappings": "AAAA" }"#;
    let site = Site::new(&[
        ("huelint.toml", ""),
        ("_sass/a.scss", ""),
        ("out/a.css", "p { color: #aaa; background: #fff }\n/*# sourceMappingURL=a.css.map */"),
        ("out/a.css.map", map),
    ]);
    assert_eq!(site.diagnostics("out/a.css")[0]["original"]["file"], "_sass/a.scss");
}

#[test]
fn json_in_a_page_has_no_comments() {
    let page = r#"<script type="application/json">"/* huelint-disable-file */"</script><p style="color: #aaa">Hello"#;
    assert_eq!(Site::new(&[("a.html", page)]).run("check a.html").status, 1);
}
