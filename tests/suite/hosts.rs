//! What GitHub, source maps and editors expect of paths and URLs.

use serde_json::{Value, json};

use crate::lsp_client::{Client, uri};
use crate::site::Site;

const WEAK: &str = "a { color: #999; background: #fff }";

fn first_result(log: &str) -> Value {
    serde_json::from_str::<Value>(log).unwrap()["runs"][0]["results"][0].take()
}

fn file_of(result: &Value) -> &Value {
    &result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
}

/// A project whose `dist/a.css` has this source map.
fn with_map(map: &Value) -> Site {
    let css = format!("{WEAK}\n/*# sourceMappingURL=a.css.map */");
    Site::new(&[("dist/a.css", &css), ("dist/a.css.map", &map.to_string()), ("src/a.scss", "")])
}

#[test]
fn sarif_keeps_within_the_related_places_that_github_takes() {
    let page = format!("<!doctype html><style>{WEAK}</style>{}", "<a>x</a>".repeat(1200));
    let result = first_result(&Site::new(&[("a.html", &page)]).run("check --format sarif").out);
    assert_eq!(result["relatedLocations"].as_array().unwrap().len(), 100);
}

#[test]
fn paths_count_from_the_repository_and_messages_name_their_place() {
    let site = Site::on_disk(&[("repo/.git/HEAD", ""), ("repo/web/b.css", WEAK)]);
    let printed = |format: &str, workspace: Option<&str>| {
        let mut command = site.command(&format!("check --format {format}"));
        command.current_dir(site.path("repo/web"));
        if let Some(name) = workspace {
            command.env("GITHUB_WORKSPACE", site.path(name));
        }
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    let annotation = printed("github", None);
    assert!(annotation.starts_with("::error file=web/b.css,line=1,"), "{annotation}");
    assert!(annotation.contains("::web/b.css:1:12: "), "{annotation}");
    assert_eq!(file_of(&first_result(&printed("sarif", None))), "web/b.css");
    assert_eq!(file_of(&first_result(&printed("sarif", Some("")))), "repo/web/b.css");
}

#[test]
fn sarif_names_the_source_of_compiled_css_and_explains_its_rules() {
    let site = with_map(&json!({ "version": 3, "sources": ["../src/a.scss"], "mappings": "AAAA" }));
    let log = site.run("check --format sarif dist/a.css").out;
    assert_eq!(file_of(&first_result(&log)), "src/a.scss");
    let log: Value = serde_json::from_str(&log).unwrap();
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    for rule in rules {
        assert!(rule["fullDescription"]["text"].is_string() && rule["help"]["text"].is_string(), "{rule}");
        let markdown = rule["help"]["markdown"].as_str().unwrap();
        assert_eq!(markdown.matches("](").count(), markdown.matches("](https://").count(), "{markdown}");
    }
    assert_eq!(rules[0]["id"], "contrast");
    assert_eq!(rules[0]["helpUri"], "https://www.w3.org/WAI/WCAG22/Understanding/contrast-minimum.html");
}

#[test]
fn the_sources_of_a_map_are_urls() {
    fn map(root: &str, source: Value, mappings: &str) -> Value {
        json!({ "version": 3, "sourceRoot": root, "sources": [source], "mappings": mappings })
    }
    let section = json!({ "offset": { "line": 0, "column": 4 }, "map": map("", json!("../src/a.scss"), "AAAA") });
    for (map, expected) in [
        (map("", json!("webpack://site/./src/a.scss"), "AAAA"), json!("src/a.scss")),
        (map("", json!("https://x.test/a.scss"), "AAAA"), json!("https://x.test/a.scss")),
        (map("../src", json!("/a.scss"), "AAAA"), json!("src/a.scss")),
        (map("file:///proj/", json!("a%20b.scss"), "AAAA"), json!("/proj/a b.scss")),
        (map("", Value::Null, "AAAA"), Value::Null),
        (map("", json!("../src/a.scss"), "AAAA,E"), Value::Null),
        (json!({ "version": 3, "sections": [section] }), json!("src/a.scss")),
    ] {
        assert_eq!(with_map(&map).diagnostics("dist/a.css")[0]["original"]["file"], expected, "{map}");
    }
}

#[test]
fn a_written_map_escapes_paths_and_keeps_urls() {
    let sources = |site: &Site, input: &str| {
        assert_eq!(site.run(&format!("build {input} --source-map -o out.css")).status, 0);
        serde_json::from_str::<Value>(&site.read("out.css.map")).unwrap()["sources"].take()
    };
    assert_eq!(sources(&Site::new(&[("d#1/a.css", WEAK)]), "d#1/a.css"), json!(["d%231/a.css"]));
    let site = with_map(&json!({ "version": 3, "sources": ["webpack://site/./gone.scss"], "mappings": "AAAA" }));
    assert_eq!(sources(&site, "dist/a.css"), json!(["webpack://site/./gone.scss"]));
}

#[test]
fn an_editor_may_send_one_slash_and_its_process_id() {
    let site = Site::on_disk(&[("huelint.toml", ""), ("t.css", ":root { --m: #999 }")]);
    let mut client = Client::start(&site, json!({ "capabilities": {} }));
    let address = uri(&site, "u.css").replace("file:///", "file:/");
    client.open(&address, "@import 't.css'; a { color: var(--m); background: #fff }");
    assert_eq!(client.diagnostics(&address, 1)[0]["code"], "contrast");
    assert!(!site.run("lsp --stdio --clientProcessId=1").err.contains("unexpected argument"));
}
