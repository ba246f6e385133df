//! The baseline: an entry outlives ordinary edits, and never hides a new failure.

use crate::site::Site;

const BASELINE: &str = "huelint-baseline.json";
const NOTE: &str = ".note { color: #999; background: #fff }\n";
const TAG: &str = ".tag { color: #888; background: #fff }\n";
const UTILITIES: &str = "body { background: #fff } .faint { color: #bbb } .p1 { top: 0 } .p2 { top: 1px }";

/// A project whose findings have all been stored.
fn adopted(files: &[(&str, &str)]) -> Site {
    let site = Site::on_disk(files);
    site.write("huelint.toml", "");
    assert_eq!(site.run("check").status, 1, "there is nothing to store");
    assert_eq!(site.run("check --update-baseline").status, 0);
    assert_clean(&site);
    site
}

#[track_caller]
fn assert_clean(site: &Site) {
    let run = site.run("check --deny-warnings");
    assert_eq!(run.status, 0, "{}{}\n{}", run.out, run.err, site.read(BASELINE));
}

fn entries(site: &Site) -> Vec<String> {
    site.read(BASELINE).lines().filter(|line| line.contains("\"rule\"")).map(str::to_owned).collect()
}

fn page(body: &str) -> String {
    format!("<!doctype html><link rel=stylesheet href=a.css>{body}")
}

#[test]
fn a_stored_file_of_version_2_opens() {
    let site = Site::new(&[
        ("huelint.toml", ""),
        (BASELINE, include_str!("../../fixtures/stored/baseline-2.json")),
        ("css/a.css", &format!("{NOTE}.bad {{ color: #12 }}")),
        ("index.html", &format!("<!doctype html>{}", "<p style='color: #aaa; background: #fff'>Hi</p>".repeat(2))),
    ]);
    assert_clean(&site);
    let stored = site.read(BASELINE);
    site.run("check --update-baseline");
    assert_eq!(site.read(BASELINE), stored);
}

#[test]
fn an_entry_survives_moved_code_and_crlf() {
    let styled = "import styled from 'styled-components';\nconst Note = styled.p`\n  color: #999;\n  background: #fff;\n`;\n\
         export const Card = () => <Note>Hi</Note>;\n";
    let site = adopted(&[("a.css", TAG), ("Card.jsx", styled)]);
    assert!(!site.read(BASELINE).contains("css-") && !site.read(BASELINE).contains("styled-"));
    site.write("Alpha.jsx", "export const Alpha = () => <b>Hi</b>;");
    for name in ["a.css", "Card.jsx"] {
        site.write(name, format!("/* moved */\n\n{}", site.read(name)).replace('\n', "\r\n"));
    }
    assert_clean(&site);
}

#[test]
fn an_entry_survives_other_classes_and_a_new_page() {
    let site = adopted(&[("a.css", UTILITIES), ("b.html", &page("<p class='p1 faint'>Hi"))]);
    site.write("b.html", page("<p class='faint p2'>Hi"));
    site.write("a.html", page("<main><span class=faint>Also</span></main>"));
    assert_clean(&site);
    for files in ["a.html", "b.html", "--dependents a.css"] {
        assert_eq!(site.run(&format!("check {files}")).status, 0, "{files}");
    }
}

#[test]
fn an_entry_follows_a_new_content_hash_and_no_copy() {
    let site = adopted(&[("dist/app.1a2b3c.css", NOTE)]);
    site.write("dist/app.9f8e7d.css", NOTE);
    assert_eq!(site.findings("."), ["error #999999 #ffffff"], "the old file is still there");
    site.remove("dist/app.1a2b3c.css");
    assert_clean(&site);
    site.write("dist/copy.css", NOTE);
    assert_eq!(site.diagnostics(".").iter().map(|found| &found["file"]).collect::<Vec<_>>(), ["dist/copy.css"]);
}

#[test]
fn a_new_failure_is_never_hidden() {
    let inline = "<p style='color: #aaa; background: #fff'>Hi</p>";
    for (name, addition) in [
        ("a.css", NOTE.replace("note", "other")),
        ("a.css", format!("@media (min-width: 40em) {{ {NOTE} }}")),
        ("a.css", ".note { background: #eee }".to_owned()),
        ("a.html", inline.to_owned()),
    ] {
        let site = adopted(&[("a.css", NOTE), ("a.html", &format!("<!doctype html>{inline}"))]);
        site.write(name, site.read(name) + &addition);
        assert_eq!(site.run("check").status, 1, "{addition}");
    }
}

#[test]
fn pruning_removes_fixed_entries_and_accepts_nothing() {
    let site = adopted(&[("a.css", &format!("{NOTE}{TAG}"))]);
    site.write("a.css", format!("{TAG}.new {{ color: #aaa; background: #fff }}"));
    assert!(site.run("check").out.contains("--prune-baseline"));
    assert_eq!(site.run("check --prune-baseline").status, 1);
    assert!(matches!(&entries(&site)[..], [only] if only.contains(".tag")));
    assert!(!site.run("check").out.contains("--prune-baseline"));
}

#[test]
fn a_check_of_some_files_leaves_the_entries_of_the_others() {
    let site = adopted(&[("a.css", NOTE), ("b.css", TAG)]);
    site.write("a.css", "");
    site.run("check --update-baseline a.css");
    assert!(matches!(&entries(&site)[..], [only] if only.contains("b.css")));
}

#[test]
fn an_update_keeps_the_entries_of_a_file_that_was_not_checked() {
    let site = adopted(&[("a.scss", NOTE), ("b.css", TAG)]);
    site.write("a.scss", format!("@use 'gone';\n{NOTE}"));
    site.write("b.css", TAG.replace("tag", "label"));
    assert_eq!(site.run("check --update-baseline").status, 1);
    assert!(matches!(&entries(&site)[..], [a, b] if a.contains(".note") && b.contains(".label")));
    assert_eq!(site.run("check").status, 1);
}

#[test]
fn a_conflict_is_named_and_both_sides_together_are_a_baseline() {
    let site = adopted(&[("a.css", NOTE)]);
    site.git("init");
    site.commit_all();
    for (branch, name) in [("ours", "b.css"), ("theirs", "c.css")] {
        site.git(&format!("switch --create {branch} main"));
        site.write(name, TAG);
        site.run("check --update-baseline");
        site.commit_all();
    }
    assert!(!site.try_git("merge ours"));
    let run = site.run("check");
    assert!(run.status == 2 && run.err.contains("merge conflict"), "{}", run.err);
    let text = site.read(BASELINE);
    site.write(BASELINE, text.lines().filter(|line| !line.starts_with(['<', '=', '>'])).collect::<Vec<_>>().join("\n"));
    assert_clean(&site);
}

#[test]
fn each_project_has_its_own_baseline_in_any_order_of_arguments() {
    let site = adopted(&[("z.css", NOTE), ("apps/web/huelint.toml", ""), ("apps/web/a.css", TAG)]);
    assert!(matches!(&entries(&site)[..], [only] if only.contains("z.css")));
    assert!(site.read("apps/web/huelint-baseline.json").contains("\"file\":\"a.css\""));
    for files in ["z.css apps/web/a.css", "apps/web/a.css z.css", "apps/web/a.css"] {
        assert_eq!(site.run(&format!("check {files}")).status, 0, "{files}");
    }
}
