//! Files as people save them, and folders as they keep them.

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
    site.write("image.css", [0, 0, 0, 1, 2, 3, 255]);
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
    let site = Site::of(&WEAK.repeat(10_000));
    let mut child = site.command("build a.css").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[cfg(unix)]
#[test]
fn cycles_loops_and_pipes_get_an_answer() {
    let site = Site::new(&[("a.css", "@import 'b.css';"), ("b.css", &format!("@import 'a.css'; {WEAK}"))]);
    std::os::unix::fs::symlink(".", site.path("loop")).unwrap();
    assert_eq!(site.findings("."), ["error #999999 #ffffff"]);
    assert_eq!(site.run("build --bundle a.css").status, 0);
    assert!(std::process::Command::new("mkfifo").arg(site.path("pipe.css")).status().unwrap().success());
    assert!(site.run("check .").err.contains("pipe.css: not a regular file"));
}
