//! Files as people save them, and folders as they keep them.

use serde_json::json;

use crate::site::Site;

const WEAK: &str = ".a { color: #999; background: #fff }";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_encoding_survives_and_spans_count_its_bytes() {
    let encoders: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        |text| encoding_rs::GBK.encode(&format!("@charset \"gbk\";{text}")).0.into_owned(),
    ];
    let site = Site::new(&[]);
    for encode in encoders {
        let sheet = |color: &str| format!("\r\n/* é */ .a {{ COLOR: {color}; background: #fff }} /* é */");
        site.write("a.css", encode(&sheet("hsv(0, 0%, 60%)")));
        assert_eq!(site.run("build a.css").bytes, encode(&sheet("#999999")));
        let span = &site.diagnostics("a.css")[0]["span"];
        assert_eq!((&span["line"], &span["column"]), (&2.into(), &21.into()));
        assert_eq!(span["start"], encode("\r\n/* é */ .a { COLOR: ").len());
    }
}

#[test]
fn pages_and_settings_are_decoded_too() {
    // A stylesheet that names no encoding has that of its page.
    let site = Site::new(&[]);
    site.write("a.css", encoding_rs::WINDOWS_1251.encode(".ж { color: #666 }").0);
    site.write(
        "a.html",
        encoding_rs::WINDOWS_1251
            .encode("<meta charset=windows-1251><link rel=stylesheet href=a.css><p class=ж>Text")
            .0,
    );
    site.write("huelint.toml", utf16("level = 'AAA'\r\n", u16::to_le_bytes));
    assert_eq!(site.findings("a.html"), ["error #666666 #ffffff"]);
}

#[test]
fn a_folder_leaves_out_what_is_ignored() {
    let ignored = ["dist/a.css", "node_modules/p/a.css", "vendor/a.css", "src/b.min.css"].map(|name| (name, WEAK));
    let site = Site::new(&ignored);
    for (name, text) in [
        (".gitignore", "dist"),
        ("src/.gitignore", "*.min.css"),
        ("huelint.toml", "exclude = ['vendor']"),
        ("src/b.css", WEAK),
        ("a.CSS", WEAK),
    ] {
        site.write(name, text);
    }
    assert_eq!(site.diagnostics(".").iter().map(|found| &found["file"]).collect::<Vec<_>>(), ["a.CSS", "src/b.css"]);
    assert_eq!(site.diagnostics("dist").len(), 1);
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_the_others_are_checked() {
    let site = Site::of(WEAK);
    site.write("image.css", BINARY);
    let run = site.run("check gone.css image.css a.css");
    assert!(
        run.status == 2
            && run.err.contains("gone.css")
            && run.err.contains("image.css: is a binary file")
            && run.out.contains("#999999")
    );
    let empty = Site::new(&[]).run("check");
    assert!(empty.status == 2 && empty.err.contains("nothing to check"));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let site = Site::on_disk(&[("a.css", &WEAK.repeat(10_000))]);
    let mut child = site.command("build a.css").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[cfg(unix)]
#[test]
fn cycles_loops_and_pipes_get_an_answer() {
    let site = Site::on_disk(&[("a.css", "@import 'b.css';"), ("b.css", &format!("@import 'a.css'; {WEAK}"))]);
    std::os::unix::fs::symlink(".", site.path("loop")).unwrap();
    assert_eq!(site.findings("."), ["error #999999 #ffffff"]);
    assert_eq!(site.run("build --bundle a.css").status, 0);
    assert!(std::process::Command::new("mkfifo").arg(site.path("pipe.css")).status().unwrap().success());
    assert!(site.run("check .").err.contains("pipe.css: not a regular file"));
}

/// Bytes that no encoding makes text of.
const BINARY: [u8; 7] = [0, 0, 0, 1, 2, 3, 255];

/// Checks `input` while `needed` holds [`BINARY`], and expects one error that names that file.
fn expect_unreadable(files: &[(&str, &str)], input: &str, needed: &str) {
    let site = Site::new(files);
    site.write(needed, BINARY);
    let found = site.diagnostics(input);
    let unchecked: Vec<_> = found.iter().filter(|found| found["rule"] == "unchecked").collect();
    let [error] = unchecked[..] else { panic!("{found:#?}") };
    assert_eq!(error["severity"], "error");
    assert!(error["message"].as_str().unwrap().contains(&format!("{needed}: is a binary file")), "{error}");
}

#[test]
fn a_stylesheet_that_a_component_imports_and_that_cannot_be_read_is_an_error() {
    let component = "import 'kit/k.css'; export default () => <p className='note'>Hi</p>;";
    expect_unreadable(&[("App.jsx", component)], "App.jsx", "node_modules/kit/k.css");
}

#[test]
fn a_source_of_values_that_cannot_be_read_is_an_error() {
    let module = "@value ink from './colors.css'; .a { color: ink; background: #fff }";
    expect_unreadable(&[("a.module.css", module)], "a.module.css", "colors.css");
}

#[test]
fn a_module_script_that_cannot_be_read_is_an_error_and_an_absent_one_is_not() {
    let page = [("a.html", "<!doctype html><script type=module src=main.js></script><p style='color: #111'>Hi")];
    expect_unreadable(&page, "a.html", "main.js");
    let report = Site::new(&page).report("a.html");
    assert_eq!((&report["diagnostics"], &report["summary"]["passed"]), (&json!([]), &json!(1)));
}

#[test]
fn markdown_is_counted_as_not_read_only_if_it_styles_its_markup() {
    let site = Site::of(WEAK);
    site.write(
        "README.md",
        "# Shop\n\n<img src=logo.png>\n\nWrite `<p class=note>`:\n\n```html\n<style></style>\n```\n",
    );
    assert_eq!(site.report(".")["summary"]["unread"], json!({}));

    site.write("posts/style.md", "<p style=\"color: #999\">Tea</p>");
    site.write("posts/class.md", "Some <span class=\"note\">tea</span>");
    site.write("posts/block.markdown", "<style>p { color: #999 }</style>");
    assert_eq!(site.report(".")["summary"]["unread"], json!({ "markdown": 1, "md": 2 }));
    assert!(site.run("check .").out.contains("Not read: 1 .markdown, 2 .md."));
    assert!(site.run("check posts/style.md a.css").err.contains("style.md: huelint cannot read this language"));
    assert!(site.run("check README.md a.css").out.contains("Skipped (not a stylesheet"));

    site.write("huelint.toml", "exclude = ['posts']");
    assert_eq!(site.report(".")["summary"]["unread"], json!({}));
}

#[test]
fn a_remote_stylesheet_is_harmless_only_if_its_host_or_package_is_listed() {
    for (url, severity) in [
        ("https://fonts.googleapis.com/css2?family=Inter", "error"),
        ("https://cdn.example.com/npm/bootstrap-icons@1.11.3/font/bootstrap-icons.min.css", "error"),
        ("https://example.com/lexicon.css", "warning"),
        ("https://example.com/iconic-theme.css", "warning"),
        ("https://fonts.example.com/theme.css", "warning"),
    ] {
        let page =
            format!("<!doctype html><link rel=stylesheet href='{url}'><div class=hero><p style='color: #eee'>Hi");
        let found = Site::new(&[("a.html", &page)]).findings("a.html");
        assert_eq!(found, [format!("{severity} #eeeeee #ffffff"), "warning missing-stylesheet".to_owned()], "{url}");
    }
}
