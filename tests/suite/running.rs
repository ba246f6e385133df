//! Captures of running pages, as the capture script gives them. `tests/e2e/live` has the tests that need a browser.

use serde_json::{Value, json};

use crate::site::Site;

/// A light page whose body holds these nodes. The first of them has the index 3.
fn capture(css: &str, nodes: &[Value]) -> Value {
    let frame = [
        json!({ "name": "html" }),
        json!({ "parent": 0, "name": "style", "sheet": 0 }),
        json!({ "parent": 0, "name": "body" }),
    ];
    let nodes = [&frame[..], nodes].concat();
    json!({
        "url": "http://localhost/", "scheme": "light", "width": 1280, "height": 720, "quirks": false,
        "nodes": nodes, "sheets": [{ "text": css }],
    })
}

fn ask(method: &str, capture: &Value) -> Value {
    let request = json!({ "id": 1, "method": method, "params": { "captures": [capture] } });
    serde_json::from_str(&Site::new(&[]).pipe("serve", &request.to_string()).out).unwrap()
}

fn findings(capture: &Value) -> Vec<Value> {
    ask("check", capture)["result"]["diagnostics"].as_array().unwrap().clone()
}

#[test]
fn a_tree_that_no_html_gives_keeps_its_shape() {
    let nodes = [json!({ "parent": 2, "name": "p" }), json!({ "parent": 3, "name": "div", "text": "Inside" })];
    let found = findings(&capture("p > div { color: #999 }", &nodes));
    assert_eq!(found.len(), 1);
    assert_eq!((&found[0]["severity"], &found[0]["foreground"]), (&json!("error"), &json!("#999999")));
    assert_eq!(found[0]["elements"][0]["text"], "Inside");
}

#[test]
fn the_scheme_that_was_not_captured_gives_a_warning() {
    let css = "@media (prefers-color-scheme: dark) { p { color: #999 } }";
    let found = findings(&capture(css, &[json!({ "parent": 2, "name": "p", "text": "Note" })]));
    assert_eq!(found[0]["severity"], "warning");
    assert!(found[0].to_string().contains("the scripts render the same page"));
}

#[test]
fn pixels_decide_text_on_an_image() {
    let mut page =
        capture("p { color: #777; background: url(a.png) }", &[json!({ "parent": 2, "name": "p", "text": "Note" })]);
    assert_eq!(ask("undecided", &page)["result"]["targets"], json!([{ "frame": [], "node": 3 }]));
    let pair = |background: u8, count: u32| json!({ "foreground": [119, 119, 119], "background": vec![background; 3], "count": count });
    // #777 has 4.68 on black, and 1.12 on #808080.
    page["pixels"] = json!([{ "node": 3, "pairs": [pair(0, 99), pair(128, 1)] }]);
    assert_eq!(findings(&page), [] as [Value; 0]);
    page["pixels"] = json!([{ "node": 3, "pairs": [pair(0, 50), pair(128, 50)] }]);
    assert_eq!(findings(&page)[0]["background"], "#808080");
}

#[test]
fn a_capture_that_is_no_tree_is_refused() {
    let answer = ask("check", &capture("", &[json!({ "parent": 7, "name": "p" })]));
    assert!(answer["error"].as_str().unwrap().contains("do not form a tree"), "{answer}");
}

#[test]
fn the_tags_of_run_time_kits_are_counted() {
    let page =
        "import { Button, Chip as Tag } from '@mui/material'; export const A = () => <Button><Tag /><b>Hi</b></Button>";
    let run = Site::new(&[("A.jsx", page)]).run("check A.jsx");
    assert!(run.out.contains("2 tags from @mui/material") && run.out.contains("huelint check URL"), "{}", run.out);
}

#[test]
fn flags_for_urls_are_not_ignored() {
    let site = Site::new(&[("a.css", "")]);
    for arguments in ["check --crawl 3 a.css", "check --fix http://localhost/"] {
        assert_eq!(site.run(arguments).status, 2, "{arguments}");
    }
}
