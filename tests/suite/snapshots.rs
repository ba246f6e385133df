//! What the commands print for each fixture.

use crate::site::{Site, fixture};

fn each_fixture(folder: &str, command: &str) {
    for entry in std::fs::read_dir(fixture(folder)).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let run = Site::new(&[(name, &std::fs::read_to_string(&path).unwrap())]).run(&format!("{command} {name}"));
        insta::assert_snapshot!(
            format!("{folder}-{name}"),
            format!("{}{}exit status {}", run.out, run.err, run.status)
        );
    }
}

#[test]
fn check() {
    each_fixture("check", "check");
    each_fixture("pages", "check");
}

/// Each folder is a project with one kind of source, or with findings of one rule.
#[test]
fn projects() {
    for entry in std::fs::read_dir(fixture("projects")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let site = Site::of_folder(&fixture("projects").join(&name));
        let checked = site.run("check");
        let printed = format!("{}{}exit status {}", checked.out, checked.err, checked.status);
        insta::assert_snapshot!(format!("project-{name}"), printed);
    }
}

#[test]
fn every_rule_is_in_a_snapshot() {
    let mut printed = String::new();
    for entry in std::fs::read_dir(fixture("../tests/suite/snapshots")).unwrap() {
        printed += &std::fs::read_to_string(entry.unwrap().path()).unwrap();
    }
    // The package's list is made from the rules.
    let rules: Vec<_> = include_str!("../../npm/src/rules.ts").split('"').skip(1).step_by(2).collect();
    assert!(rules.contains(&"contrast"));
    for rule in rules {
        assert!(printed.contains(&format!("[{rule}]: ")), "{rule}");
    }
}

#[test]
fn build() {
    each_fixture("build", "build");
}

#[test]
fn color() {
    insta::assert_snapshot!(Site::new(&[]).run("color #00bfff --on black").out);
}

#[test]
fn the_first_command_of_the_readme_passes_in_the_repository() {
    let line = include_str!("../../README.md").lines().find_map(|line| line.strip_prefix("cargo run -- ")).unwrap();
    let arguments = line.split('#').next().unwrap().trim();
    let output = Site::on_disk(&[]).command(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success() && !output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
}
