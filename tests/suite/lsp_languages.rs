//! The editor in Sass, scripts and token files, and while a line is being typed.

use serde_json::{Value, json};

use crate::lsp_client::{Client, range, uri};
use crate::site::Site;

/// An editor with one file of a project open.
struct Editor {
    site: Site,
    client: Client,
    uri: String,
    text: &'static str,
}

impl Editor {
    fn new(saved: &[(&str, &str)], name: &str, text: &'static str) -> Self {
        let site = Site::on_disk(saved);
        site.write("huelint.toml", "");
        let mut client = Client::start(&site, json!({ "capabilities": {} }));
        let uri = uri(&site, name);
        client.open(&uri, text);
        Self { site, client, uri, text }
    }

    /// Asks about the position just after some text in the first line.
    fn ask_after(&mut self, method: &str, before: &str) -> Value {
        let character = self.text.find(before).unwrap() + before.len();
        self.client.ask(method, &self.uri, json!({ "position": { "line": 0, "character": character } }))
    }

    /// The text of each swatch in the first line.
    fn swatches(&mut self) -> Vec<&'static str> {
        let all = self.client.ask("documentColor", &self.uri, json!({}));
        let at = |swatch: &Value, end: &str| swatch["range"][end]["character"].as_u64().unwrap() as usize;
        all.as_array().unwrap().iter().map(|swatch| &self.text[at(swatch, "start")..at(swatch, "end")]).collect()
    }

    fn completions_after(&mut self, before: &str) -> Vec<String> {
        let items = self.ask_after("completion", before);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    /// What the picker writes in place of some text, for red.
    fn picked(&mut self, written: &str) -> String {
        let start = self.text.find(written).unwrap() as u32;
        let params = json!({ "range": range(0, start, start + written.len() as u32), "color": { "red": 1.0, "green": 0.0, "blue": 0.0, "alpha": 1.0 } });
        self.client.ask("colorPresentation", &self.uri, params)[0]["textEdit"]["newText"].as_str().unwrap().to_owned()
    }
}

#[test]
fn sass_variables_have_swatches_hovers_and_completion() {
    let text = "@use 'sass:color'; @use 'palette' as *; $text: $ink; a { color: $text; top: $gap; background: color.adjust($ink, $lightness: 70%) }";
    let mut editor = Editor::new(&[("_palette.scss", "$ink: #123; $gap: 0;"), ("a.scss", text)], "a.scss", text);
    assert_eq!(editor.swatches(), ["$ink", "$text", "color.adjust($ink, $lightness: 70%)"]);
    assert!(editor.ask_after("hover", "$te").to_string().contains("#112233"));
    assert_eq!(editor.completions_after("color: $"), ["$ink", "$text"]);
    assert_eq!(editor.picked("$ink"), "$ink");
}

#[test]
fn a_jsx_style_has_swatches_and_completion() {
    let text =
        "export const A = () => <a href='#add' style={{ color: '#999', backgroundColor: 'var(--paper)' }}>Text</a>";
    let mut editor = Editor::new(&[("a.css", ":root { --paper: #fff; --gap: 0 }")], "a.jsx", text);
    assert_eq!(editor.swatches(), ["#999", "var(--paper)"]);
    assert_eq!(editor.completions_after("var("), ["--paper"]);
    editor.client.diagnostics(&editor.uri, 1);
}

#[test]
fn token_definitions_have_swatches_hovers_and_completion() {
    let text = r##"{ "ink": { "$value": { "colorSpace": "srgb", "components": [0, 0, 1] } }, "text": { "$value": "{ink}" }, "paper": { "$value": "#fff" } }"##;
    let mut editor = Editor::new(&[("a.tokens.json", text)], "a.tokens.json", text);
    let object = r#"{ "colorSpace": "srgb", "components": [0, 0, 1] }"#;
    assert_eq!(editor.swatches(), [object, "{ink}", "#fff"]);
    assert!(editor.ask_after("hover", "\"te").to_string().contains("#0000ff"));
    assert_eq!(editor.completions_after("\"{"), ["{ink}", "{paper}", "{text}"]);
    assert_eq!(editor.picked(object), object.replace("0, 0, 1", "1, 0, 0"));

    let mut editor = Editor::new(&[], "a.css", ":root { --ink: #123 }");
    assert!(editor.ask_after("hover", "--i").to_string().contains("#112233"));
}

#[test]
fn the_picker_keeps_what_it_cannot_show() {
    let text = ":root { --a: #123; --b: light-dark(#111, #eee); --c: var(--a); --d: color(display-p3 0 1 0); --e: device-cmyk(0 0 0 1) }";
    let mut editor = Editor::new(&[], "a.css", text);
    assert_eq!(editor.swatches()[1..3], ["#111", "#eee"]);
    assert_eq!(editor.picked("#111"), "#ff0000");
    for written in ["var(--a)", "color(display-p3 0 1 0)", "device-cmyk(0 0 0 1)"] {
        assert_eq!(editor.picked(written), written);
    }
}

#[test]
fn a_function_has_signature_help() {
    let mut editor = Editor::new(&[], "a.css", "a { color: blend(red, blue, ");
    let help = editor.ask_after("signatureHelp", "red, ");
    assert_eq!(
        help["signatures"][0]["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"],
        "BACKDROP"
    );
}

#[test]
fn the_preferred_fix_edits_only_the_color_under_the_cursor() {
    let text = ".a { color: #aaa; background: #fff } .b { color: #777; background: #fff } .c { color: #707070; background: #fff }";
    let mut editor = Editor::new(&[], "a.css", text);
    let actions = editor.client.ask(
        "codeAction",
        &editor.uri,
        json!({ "range": range(0, 13, 13), "context": { "only": ["quickfix"] } }),
    );
    assert_eq!(
        (&actions[0]["title"], &actions[0]["isPreferred"]),
        (&json!("Use #767676 instead of #aaa"), &json!(true))
    );
}

#[test]
fn editing_a_token_shows_its_failures_in_closed_files() {
    let tokens = ":root { --ink: #333 }";
    let mut editor =
        Editor::new(&[("t.css", tokens), ("a.css", ".a { color: var(--ink); background: #fff }")], "t.css", tokens);
    let closed = uri(&editor.site, "a.css");
    let published = |count: usize| {
        let closed = closed.clone();
        move |message: &Value| {
            message["params"]["uri"] == closed
                && message["params"]["diagnostics"].as_array().is_some_and(|all| all.len() == count)
        }
    };
    editor.client.change(&editor.uri, range(0, 16, 19), "999");
    editor.client.wait_for(published(1));
    editor.client.change(&editor.uri, range(0, 16, 19), "333");
    editor.client.wait_for(published(0));
}

#[test]
fn findings_stay_while_a_line_is_unfinished() {
    for (name, text, unfinished) in [
        ("a.scss", "\n.a { color: #999; background: #fff }", ".b { color: $\n"),
        (
            "a.jsx",
            "\nexport const A = () => <p style={{ color: '#999', background: '#fff' }}>Text</p>",
            "const b = <\n",
        ),
    ] {
        let mut editor = Editor::new(&[], name, text);
        editor.client.diagnostics(&editor.uri, 1);
        editor.client.change(&editor.uri, range(0, 0, 0), unfinished);
        let found = editor.client.diagnostics(&editor.uri, 2);
        assert_eq!((&found[1]["code"], &found[1]["range"]["start"]["line"]), (&json!("contrast"), &json!(2)), "{name}");
    }
}

#[test]
fn an_untitled_document_is_checked_in_its_language() {
    let site = Site::on_disk(&[]);
    let mut client = Client::start(&site, json!({ "capabilities": {} }));
    for (language, text) in [
        ("scss", "$a: #999; a { color: $a; background: #fff }"),
        ("javascriptreact", "export const A = () => <p style={{ color: '#999', background: '#fff' }}>Text</p>"),
        ("vue", "<template><p style='color: #999; background: #fff'>Text</p></template>"),
    ] {
        let uri = format!("untitled:{language}");
        client.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 1, "text": text } }),
        );
        assert_eq!(client.diagnostics(&uri, 1)[0]["code"], "contrast");
    }
}
