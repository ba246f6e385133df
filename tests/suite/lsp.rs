//! The language server.

use serde_json::{Value, json};

use crate::lsp_client::{Client, range, uri};
use crate::site::Site;

/// On line 1, `#999` starts after 20 UTF-16 units and after 22 bytes.
const EMOJI: &str = "\r\n/* 😀 */ .a { color:#999; background: #fff }\r\n";

/// Starts a server, and opens one unsaved file in it. Also returns the file's URI.
fn opened(name: &str, text: &str) -> (Site, Client, String) {
    let site = Site::on_disk(&[]);
    let mut client = Client::start(&site, json!({ "capabilities": {} }));
    let uri = uri(&site, name);
    client.open(&uri, text);
    (site, client, uri)
}

/// One field of each item of a list.
fn strings<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().into_iter().flatten().map(|item| item[key].as_str().unwrap()).collect()
}

/// The edits to a document of the code action whose title starts with these words.
fn edits_of(actions: &Value, title: &str, uri: &str) -> Value {
    let has_title = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
    let action = actions.as_array().unwrap().iter().find(has_title);
    action.unwrap_or_else(|| panic!("no {title} in {actions}"))["edit"]["changes"][uri].clone()
}

#[test]
fn diagnostics_follow_incremental_edits_in_both_encodings() {
    for (encodings, start) in [(json!(["utf-16"]), 20), (json!(["utf-8", "utf-16"]), 22)] {
        let site = Site::on_disk(&[]);
        let mut client =
            Client::start(&site, json!({ "capabilities": { "general": { "positionEncodings": encodings } } }));
        let uri = uri(&site, "my стили/a.css");
        client.open(&uri, EMOJI);
        let found = client.diagnostics(&uri, 1);
        assert_eq!((&found[0]["range"], &found[0]["code"]), (&range(1, start, start + 4), &json!("contrast")));
        assert_eq!(
            found[0]["relatedInformation"][0]["location"],
            json!({ "uri": uri, "range": range(1, start + 18, start + 22) })
        );
        client.change(&uri, range(1, start + 1, start + 4), "333");
        client.diagnostics(&uri, 0);
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn tokens_and_settings_reach_open_files_from_the_editor_and_from_disk() {
    let site = Site::on_disk(&[("one/t.css", ":root { --x: #666 }"), ("two/t.css", ":root { --x: #999 }")]);
    let folders = ["one", "two"].map(|name| json!({ "uri": uri(&site, name), "name": name }));
    let mut client = Client::start(&site, json!({ "capabilities": {}, "workspaceFolders": folders }));
    let [one, two, tokens] = ["one/a.css", "two/a.css", "one/t.css"].map(|name| uri(&site, name));
    for (uri, count) in [(&one, 0), (&two, 1)] {
        client.open(uri, ".a { color: var(--x); background: #fff }");
        client.diagnostics(uri, count);
    }
    client.open(&tokens, ":root { --x: #aaa }");
    client.diagnostics(&one, 1);
    client.inbox.clear();
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": tokens } }));
    client.diagnostics(&one, 0);
    site.write("one/huelint.toml", "level = 'aaa'");
    assert!(client.diagnostics(&one, 1)[0]["message"].as_str().unwrap().contains("below 7"));
    site.write("two/t.css", ":root { --x: black }");
    // A request that notices the change first must not keep it from being published.
    client.ask("documentColor", &two, json!({}));
    client.diagnostics(&two, 0);
}

#[test]
fn pages_and_components_are_checked() {
    for name in ["a.html", "a.vue", "a.svelte", "a.astro"] {
        let (_site, mut client, uri) = opened(name, "<p>Text</p>\n<style>p { color: #999; background: #fff }</style>");
        assert_eq!(client.diagnostics(&uri, 1)[0]["range"], range(1, 18, 22), "{name}");
    }
}

#[test]
fn swatches_are_for_colors_only_and_picking_keeps_the_notation() {
    let text = ":root { --x: hsl(0deg 100% 50%) }\n#bead { font-family: Navy; top: var(--y); color: mix(in srgb, var(--x), blue); fill: var(--x) }";
    let (_site, mut client, uri) = opened("a.css", text);
    let swatches = client.ask("documentColor", &uri, json!({}));
    let ranges: Vec<_> = swatches.as_array().unwrap().iter().map(|swatch| swatch["range"].clone()).collect();
    assert_eq!(ranges, [range(0, 13, 31), range(1, 49, 77), range(1, 85, 93)]);
    assert_eq!(swatches[2]["color"], json!({ "red": 1.0, "green": 0.0, "blue": 0.0, "alpha": 1.0 }));
    let picked = json!({ "range": ranges[0], "color": { "red": 0, "green": 1, "blue": 0, "alpha": 0.5 } });
    assert_eq!(
        strings(&client.ask("colorPresentation", &uri, picked), "label")[..2],
        ["hsl(120deg 100% 50% / 0.5)", "#00ff0080"]
    );
}

#[test]
fn hover_and_hints_give_each_theme_and_the_ratio() {
    let (_site, mut client, uri) =
        opened("a.css", ":root { --x: #000 } .dark { --x: #777 }\n.a { color: var(--x); background: #fff }");
    let hover = client.ask("hover", &uri, json!({ "position": { "line": 1, "character": 14 } }));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(
        ["`#000000` black (default)", "`#777777` (\\.dark)", "**21.00**", "**4.47**"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
    let hints = client.ask("inlayHint", &uri, json!({ "range": range(1, 0, 99) }));
    assert_eq!((strings(&hints, "label"), &hints[0]["position"]["character"]), (vec!["4.47 ✗"], &json!(20)));
}

#[test]
fn completion_offers_what_fits() {
    for (text, expected) in [
        ("a { color: bl", Some("blend")),
        ("a { color: mix(in ", Some("pigment")),
        ("a { color: blend(red, rgb(0, 0, 0), ", Some("multiply")),
        ("a { width: ", None),
        ("a { color: rgb(1, ", None),
    ] {
        let (_site, mut client, uri) = opened("a.css", text);
        let items = client.ask("completion", &uri, json!({ "position": { "line": 0, "character": text.len() } }));
        let labels = strings(&items, "label");
        match expected {
            Some(label) => assert!(labels.contains(&label), "{text}: {labels:?}"),
            None => assert!(labels.is_empty(), "{text}: {labels:?}"),
        }
    }
}

#[test]
fn code_actions_fix_suppress_convert_and_evaluate() {
    let (_site, mut client, uri) = opened("a.css", &format!("{EMOJI}b {{ fill: mix(in srgb, red 25%, blue) }}"));
    let actions =
        client.ask("codeAction", &uri, json!({ "range": range(1, 21, 21), "context": { "diagnostics": [] } }));
    let edits = |actions: &Value, title: &str| edits_of(actions, title, &uri);
    let replacing = |text: &str| json!([{ "range": range(1, 20, 24), "newText": text }]);
    assert_eq!([edits(&actions, "Use"), edits(&actions, "Fix all")], [replacing("#767676"), replacing("#767676")]);
    assert_eq!(edits(&actions, "Convert to hsl"), replacing("hsl(0, 0%, 60%)"));
    let on_mix = client.ask("codeAction", &uri, json!({ "range": range(2, 12, 12), "context": { "diagnostics": [] } }));
    assert_eq!(edits(&on_mix, "Replace")[0]["newText"], "#4000bf");
    let comment = edits(&actions, "Suppress")[0].clone();
    client.change(&uri, comment["range"].clone(), comment["newText"].as_str().unwrap());
    client.diagnostics(&uri, 0);
}

#[test]
fn bad_parameters_settings_and_text_never_end_the_server() {
    let site = Site::on_disk(&[("huelint.toml", "level = ")]);
    let mut client = Client::start(&site, json!({ "capabilities": {} }));
    let uri = uri(&site, "a.css");
    client.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    client.wait_for(|message| message["method"] == "window/logMessage");
    assert_eq!(client.request("textDocument/hover", json!({ "position": 3 }))["error"]["code"], -32602);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    client.open(&uri, "a { color: mix(");
    client.change(&uri, range(99, 5, 2), "😀");
    let shown = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("huelint.toml:1:"));
    client.open("untitled:1", EMOJI);
    client.diagnostics("untitled:1", 1);
    assert_eq!(client.exit_status(), Some(0));
}

#[test]
fn a_message_that_is_no_json_ends_the_server_with_an_error() {
    let run = Site::on_disk(&[]).pipe("lsp", "Content-Length: 10\r\n\r\n{ not json");
    assert!(run.status == 2 && run.err.contains("lost the connection to the editor"), "{}", run.err);
}

#[test]
fn a_burst_of_edits_is_not_checked_one_by_one() {
    let rules: String = (0..500).map(|at| format!(".r{at} {{ color: #000; background: #fff }}\n")).collect();
    let (_site, mut client, uri) = opened("a.css", &rules);
    let edit = |version: usize| {
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "range": range(0, 0, 0), "text": " " }] });
        json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string()
    };
    client.send(&(2..=100).map(edit).collect::<Vec<_>>());
    client.wait_for(|message| message["params"]["version"] == 100);
    assert!(client.inbox.len() < 50, "{} results were published on the way", client.inbox.len());
}

#[test]
fn sass_and_jsx_get_fixes_and_comments_in_their_own_syntax() {
    let scss = "$ink: #999;\n.a { color: $ink; background: #fff }";
    let jsx = "\nexport const A = () => <p style={{ color: '#999', background: '#fff' }}>Text</p>;";
    for (name, text, column) in [("a.scss", scss, 13), ("A.jsx", jsx, 45)] {
        let (_site, mut client, uri) = opened(name, text);
        let actions = client.ask(
            "codeAction",
            &uri,
            json!({ "range": range(1, column, column), "context": { "diagnostics": [] } }),
        );
        let edit = |title: &str| edits_of(&actions, title, &uri)[0].clone();
        assert_eq!(edit("Use")["newText"], "#767676");
        client.change(&uri, edit("Suppress")["range"].clone(), edit("Suppress")["newText"].as_str().unwrap());
        client.diagnostics(&uri, 0);
    }
}

/// An application whose check is slow in any build. Only its last screen puts the badge on a dark panel.
fn large_application() -> Site {
    const SCREENS: usize = 600;
    let site = Site::on_disk(&[
        ("huelint.toml", ""),
        ("package.json", "{}"),
        ("app/layout.jsx", "export default ({ children }) => <html><body>{children}</body></html>"),
        ("Badge.jsx", BADGE),
    ]);
    for number in 1..=SCREENS {
        let background = if number == SCREENS { "#222" } else { "#fff" };
        let rows = "<p>{item.isNew ? <b>New</b> : <i>Old</i>}</p>".repeat(20);
        let screen = format!(
            "import {{ Badge }} from '../../Badge'\n\
             export default ({{ item }}) => <div style={{{{ background: '{background}' }}}}>{rows}<Badge /></div>"
        );
        site.write(&format!("app/s{number:03}/page.jsx"), screen);
    }
    site
}

const BADGE: &str = "export const Badge = () => <b style={{ color: '#767676' }}>New</b>";

#[test]
fn a_shared_component_is_published_for_a_sample_and_then_for_all_its_uses() {
    let site = large_application();
    let mut client = Client::start(&site, json!({ "capabilities": {} }));
    let badge = uri(&site, "Badge.jsx");
    client.open(&badge, BADGE);
    let on_dark = client.diagnostics(&badge, 1);
    assert!(on_dark[0]["message"].as_str().unwrap().starts_with("#767676 on #222222"));

    // The known failure is in the sample, so it does not flicker.
    client.change(&badge, range(0, 47, 54), "#777777");
    for _ in ["sample", "all"] {
        let published = client.wait_for(|message| message["params"]["version"] == 2);
        let mut colors: Vec<_> =
            strings(&published["params"]["diagnostics"], "message").iter().map(|text| &text[..18]).collect();
        colors.sort_unstable();
        assert_eq!(colors, ["#777777 on #222222", "#777777 on #ffffff"]);
    }
}
