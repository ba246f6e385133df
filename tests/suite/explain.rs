//! `huelint explain`.

use crate::site::Site;

#[test]
fn a_line_is_shown_in_each_theme_and_state_with_its_layers() {
    let css = ":root { --ink: #111 }\n.dark { --ink: #eee }\nbody { background: #fff }\n.dark body { background: #000 }\n\
               .card { background: #8882 }\np { color: var(--ink) }\np:hover { color: #888 }\nh1 { color: #c00 }";
    let page = "<!doctype html><link rel=stylesheet href=a.css><h1>Title</h1>\n<div class=card><p>\n  Text\n</p></div>";
    let site = Site::new(&[("a.css", css), ("a.html", page), ("huelint.toml", "")]);
    for place in ["a.html:2", "a.html:3:5"] {
        let printed = site.run(&format!("explain {place}")).out;
        for words in [
            "theme .dark",
            "state :hover",
            "`#eee` at a.css:2:16",
            "`#8882` at a.css:5:21",
            "translucent layer: `#fff` at a.css:3:20",
        ] {
            assert!(printed.contains(words), "{words} is not in {printed}");
        }
        assert!(!printed.contains("#cc0000"), "{printed}");
    }
    assert!(site.run("explain a.css:8").out.contains("#cc0000 on #ffffff"));
    assert!(site.run("explain a.css:99").err.contains("has no line 99"));
}

#[test]
fn a_name_is_described_or_corrected() {
    let site = Site::new(&[]);
    assert!(site.run("explain link-contrast").out.contains("1.4.1"));
    assert!(site.run("explain").out.contains("unknown-variable"));
    let run = site.run("explain overlop");
    assert!(run.status == 2 && run.err.contains("did you mean `overlap`"), "{}", run.err);
}

#[test]
fn a_failure_on_every_image_is_called_the_best_case() {
    let site = Site::of("body { background: url(a.jpg) } p { color: #e92063; background: #ffffff1a }");
    let out = site.run("check a.css").out;
    assert!(out.contains("4.32, below 4.5 (at best, whatever image"), "{out}");
}
