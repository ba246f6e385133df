//! Whole commands, run inside the test's process.

use std::ffi::OsString;
use std::sync::Arc;

use super::paths::expand_patterns;
use super::{InputStream, OutputStream, Status, Streams, Teardown, run};
use crate::source::Os;

/// What a command has printed and returned.
struct Ran {
    status: Status,
    output: String,
    errors: String,
}

fn huelint(arguments: &[&str], input: &str) -> Ran {
    let mut output = Vec::new();
    let mut errors = Vec::new();
    let streams = Streams {
        input: InputStream { reader: &mut input.as_bytes(), is_terminal: false },
        output: OutputStream { writer: &mut output, is_terminal: false, takes_color: false },
        errors: OutputStream { writer: &mut errors, is_terminal: false, takes_color: false },
    };
    let arguments = ["huelint"].iter().chain(arguments).map(OsString::from).collect();
    let status = run(arguments, Arc::new(Os), streams, Teardown::Free);
    Ran { status, output: String::from_utf8(output).unwrap(), errors: String::from_utf8(errors).unwrap() }
}

#[test]
fn commands_run_one_after_another_on_the_streams_that_they_are_given() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("a.css");
    let name = name.to_str().unwrap();

    let checked =
        huelint(&["check", "--format", "short", "--stdin-filename", name], "a { color: #999; background: #fff }");
    assert_eq!(checked.status, Status::Findings);
    assert!(checked.output.contains("error[contrast]: #999999 on #ffffff"), "{}", checked.output);

    let built = huelint(&["build", "--stdin-filename", name], "a { color: mix(in srgb, red 25%, blue) }");
    assert_eq!((built.status, built.output.as_str()), (Status::Clean, "a { color: #4000bf }"));

    let shown = huelint(&["color", "-"], "red\nredd");
    assert_eq!(shown.status, Status::Findings);
    assert!(shown.output.contains("#ff0000") && shown.errors.contains("did you mean `red`?"), "{}", shown.errors);

    let schema: serde_json::Value = serde_json::from_str(&huelint(&["schema"], "").output).unwrap();
    let rules = &schema["properties"]["rules"]["properties"];
    assert!(rules["contrast"].is_object() && rules["limit"].is_null());
}

#[test]
fn help_and_bad_usage_do_not_end_the_process() {
    let help = huelint(&["--help"], "");
    assert!(help.status == Status::Clean && help.output.contains("Exit status") && help.errors.is_empty());

    let refused = huelint(&["color", "red", "--cmyk-profile", "no-such.icc"], "");
    assert!(refused.status == Status::Failure && refused.output.is_empty());
    assert!(refused.errors.contains("there is no such file"), "{}", refused.errors);
}

#[test]
fn patterns_match_what_the_glob_crate_finds() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.css", ".hidden.css", "b.scss", "one/a.css", "one/deep/c.css", "two/a.css", "z.css"] {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, "").unwrap();
    }
    for pattern in ["*.css", "?.*", "*/a.css", "**/*.css", "one/**/*.css", "**", "*/", "[ot]*/*.css"] {
        let pattern = folder.path().join(pattern);
        let mut expected: Vec<_> = glob::glob(pattern.to_str().unwrap()).unwrap().map(Result::unwrap).collect();
        expected.sort();
        assert_eq!(expand_patterns(std::slice::from_ref(&pattern), &Os), expected, "{}", pattern.display());
    }
    let unmatched = [folder.path().join("*.less")];
    assert_eq!(expand_patterns(&unmatched, &Os), unmatched);
}
