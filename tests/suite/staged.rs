//! `check --staged` judges what Git will commit.

use crate::site::Site;

const USES_TOKEN: &str = "@import 'tokens.css'; .note { color: var(--text); background: #fff }";

fn tokens(color: &str) -> String {
    format!(":root {{ --text: {color} }}")
}

fn repository() -> Site {
    let site = Site::on_disk(&[("a.css", USES_TOKEN), ("tokens.css", &tokens("#333"))]);
    site.git("init");
    site.commit_all();
    site
}

#[test]
fn the_index_counts_and_the_working_tree_does_not() {
    let site = repository();
    site.write("tokens.css", tokens("#999"));
    assert_eq!(site.run("check --staged").status, 0);
    assert_eq!(site.findings("--dependents tokens.css"), ["error #999999 #ffffff"]);
    site.git("add tokens.css");
    site.write("tokens.css", tokens("#333"));
    assert_eq!(site.findings("--staged --dependents"), ["error #999999 #ffffff"]);
    std::fs::remove_file(site.path("tokens.css")).unwrap();
    assert_eq!(site.findings("--staged --dependents"), ["error #999999 #ffffff"]);
}

#[test]
fn staged_settings_apply() {
    let site = repository();
    site.write("tokens.css", tokens("#666"));
    site.commit_all();
    site.write("huelint.toml", "level = 'aaa'");
    assert_eq!(site.run("check --staged").status, 0);
    site.git("add huelint.toml");
    assert_eq!(site.findings("--staged --dependents"), ["error #666666 #ffffff"]);
}

#[test]
fn a_commit_with_nothing_to_check_passes() {
    let site = repository();
    site.write("notes.md", ".note { color: #999; background: #fff }");
    site.write("draft.css", ".draft { color: #999; background: #fff }");
    site.git("add notes.md");
    for names in ["", " notes.md", " notes.md draft.css"] {
        assert_eq!(site.run(&format!("check --staged --dependents{names}")).status, 0, "{names}");
    }
}

#[test]
fn a_fix_spares_untracked_files_and_unstaged_work() {
    let site = repository();
    let draft = "@import 'fill.css'; .draft { color: #777; background: var(--fill) }";
    site.write("draft.css", draft);
    site.write("fill.css", ":root { --fill: #fff }");
    site.git("add fill.css");
    site.run("check --dependents --fix fill.css");
    assert_eq!(site.read("draft.css"), draft);

    site.write("tokens.css", tokens("#999"));
    site.git("add tokens.css");
    let unstaged = tokens("#999") + "/* more */";
    site.write("tokens.css", &unstaged);
    assert_ne!(site.run("check --staged --dependents --fix").status, 0);
    assert_eq!(site.read("tokens.css"), unstaged);
}

#[test]
fn outside_a_repository_the_flag_is_a_mistake() {
    let run = Site::of("").run("check --staged");
    assert!(run.status == 2 && run.err.contains("no repository"), "{}", run.err);
}
