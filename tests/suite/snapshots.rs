//! What the commands print for each fixture.

use crate::site::Site;

fn each_fixture(folder: &str, command: &str) {
    for entry in std::fs::read_dir(format!("{}/fixtures/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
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
    let output = Site::new(&[]).command(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success() && !output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
}
