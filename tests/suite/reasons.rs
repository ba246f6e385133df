//! Each assumption and each reason for an undecided pair, with an input that gives it.

use serde_json::Value;

use crate::site::Site;

/// The name of a variant, the words that show it to the user, and the files of a project. The first file is checked.
type Example = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const WEAK: (&str, &str) = ("site.css", ".note { color: #999; background: #fff }");

#[rustfmt::skip]
const ASSUMPTIONS: &[Example] = &[
    ("GuessedMarkup", "guessed-markup", &[("a.css", ".card { background: #333; color: #fff } .card-title { color: #666 }")]),
    ("PageBackground", "page-background", &[("a.css", ".note { color: #999 }")]),
    ("PageTextColor", "page-text-color", &[("a.css", ".note { background: #666 }")]),
    ("WithoutFamily", "without-base-class",
        &[("a.css", ".btn-soft { color: #999; background: #fff } .btn { color: #000; background: #fff }")]),
    ("WithoutModifier", "without-modifier",
        &[("a.css", ".tag { color: #111; background: #eee } .tag--dark { color: #fff } .menu .tag { background: #333 }")]),
    ("BrowserColor", "browser-color", &[("a.css", ".bar button { color: #fff } .btn { background: #000; color: #fff }")]),
    ("VariantKeepsBackground", "variant-background",
        &[("a.css", ".nav { color: #000; background: #fdfdfd } .nav.inverse .item { color: #fff }")]),
    ("RuleIsUsed", "rule-is-used", &[(".", ""), ("a.html", "<link rel=stylesheet href=kit.min.css><p class=used>Text"),
        ("kit.min.css", ".used { color: #000; background: #fff } .note { color: #999; background: #fff }")]),
    ("NotOverOtherContent", "no-overlap",
        &[("a.css", ".hero { background: #fff } .hero .note { position: absolute; color: #999 }")]),
    ("GradientUnderText", "gradient", &[("a.css", ".note { color: #fff; background: linear-gradient(#000, #ccc) }")]),
    ("NotHiddenOnPurpose", "not-hidden", &[("a.css", ".note { color: #fff; background: #fff }")]),
    ("TemplateAddsNoStyles", "outer-template",
        &[("a.html", "{% if a %}<style>.note { color: #999; background: #fff }</style><p class=note>Text</p>{% endif %}")]),
    ("ProjectStylesheets", "project-stylesheets",
        &[("a.jsx", "export const A = () => <p className='note'>Text</p>"), ("huelint.toml", ""), WEAK]),
    ("Unincluded", "unused-markup", &[("a.jsx", "export const A = () => <p style={{ color: '#999' }}>Text</p>")]),
    ("MissingStylesheet", "unloaded-stylesheet",
        &[("a.html", "<link rel=stylesheet href=https://example.com/kit.css><p class=kit style='color: #999'>Text")]),
    ("ScriptSwitches", "script-switches", &[("a.html", "<style>.dark p { color: #999 }</style><p>Text")]),
    ("ScriptLoadsStylesheet", "alternate-stylesheet",
        &[("a.html", "<link rel=stylesheet href=site.css media=print onload=\"this.media='all'\"><p class=note>Text"), WEAK]),
    ("ContainerWidth", "container-width",
        &[("a.html", "<style>div { container-type: inline-size } @container (width < 200px) { p { color: #999 } }</style><div><p>Text")]),
    ("UserState", "user-state", &[("a.html", "<style>p:hover { color: #999 }</style><p>Text")]),
    ("EmptyField", "empty-field", &[("a.html", "<style>::placeholder { color: #999 }</style><input placeholder=Name>")]),
    ("Selection", "selection", &[("a.html", "<style>::selection { color: #999; background: #fff }</style><p>Text")]),
    ("OtherStylesheets", "other-stylesheets", &[
        (".", ""),
        ("a.html", "<link rel=stylesheet href=a.css><link rel=stylesheet href=b.css><p class=b>Text"),
        ("a.css", ".card { background: #fff } .card .note { color: #999 }"),
        ("b.css", ".b { color: #111 }"),
    ]),
    ("NotDisabled", "not-disabled", &[("a.html", "<a class=disabled style='color: #999'>Text</a>")]),
    ("WrapperPaintsNothing", "unknown-component", &[("a.jsx", "import { Card } from 'kit'; export const A = () => <Card><p style={{ color: '#999' }}>Text</p></Card>")]),
    ("UnknownClasses", "unknown-classes", &[("a.html", "<p class='{{ tone }}' style='color: #999'>Text")]),
    ("LinkInText", "link-in-text", &[("a.jsx", "export const A = () => <p>Read <a href='/' style={{ textDecoration: 'none' }}>this</a></p>"),
        ("huelint.toml", "links = true")]),
    ("ForcedColors", "forced-colors-mode", &[("a.css", "a:focus { outline: 0; box-shadow: 0 0 0 2px #000 }"), ("huelint.toml", "non-text = true")]),
    ("TokenPair", "paired-by-name", &[("a.css", ":root { --card: #fff; --card-foreground: #999 }")]),
];

#[rustfmt::skip]
const DOUBTS: &[Example] = &[
    ("Image", "image", &[("a.css", ".note { color: #777; background: url(a.png) }")]),
    ("Variable", "unknown-variable", &[("a.css", ".note { color: var(--ink); background: #fff }")]),
    ("Value", "unknown-value", &[("a.css", ".note { color: attr(data-ink type(<color>)); background: #fff }")]),
    ("Filter", "filter", &[("a.css", ".note { color: #999; background: #fff; filter: url(#a) }")]),
    ("InsetShadow", "inset-shadow", &[("a.css", ".note { color: #fff; background: #eee; box-shadow: inset 0 0 0 100px #000 }")]),
    ("Blur", "blur", &[("a.css", "input { border: 0; background: #fff; box-shadow: 0 0 4px #000 }"), ("huelint.toml", "non-text = true")]),
    // Unrounded, the text is #767676 and a little, with 4.50. A browser may round it to #777777, with 4.47.
    ("GeneratedMark", "generated-mark", &[("a.html", "<style>a { text-decoration: none } a::after { content: '>' }</style><p>Please read <a href=/>this</a>"),
        ("huelint.toml", "links = true")]),
    ("Rounding", "rounding", &[("a.css", ".note { color: rgb(0 0 0 / 0.535); background: #fff }")]),
    ("Outline", "text-shadow", &[("a.css", ".note { color: #eee; background: #fff; text-shadow: 0 0 2px #000 }")]),
    ("FontSize", "unknown-size", &[("a.css", ".note { color: #888; background: #fff; font-size: var(--size) }")]),
    ("Animation", "animation", &[("a.html", "<p style='opacity: 0; animation: appear 1s'>Text")]),
    ("OtherSurface", "other-surface", &[("a.css", ".note { color: #fafafa }")]),
    ("OtherText", "other-text", &[("a.css", ".note { background: #111 }")]),
    ("OtherStylesheet", "other-stylesheet", &[("a.css", ".pager a { background: #333 }"), ("reset.css", "a { color: #ddd }"), ("huelint.toml", "")]),
    ("Palette", "palette", &[("a.css", "STEPS")]),
    ("Graphic", "graphic", &[("a.css", ".icon { color: #999; background: #fff }")]),
    ("Overlap", "overlap", &[("a.html", "<div style='position: relative'><img src=a.png><p style='position: absolute; top: 0; color: #999'>Text</div>")]),
    ("OffScreen", "off-screen", &[("a.html", "<p style='position: fixed; right: -50px; color: #999; background: #fff'>Text")]),
    ("Closed", "closed", &[("a.html", "<dialog><p style='color: #999'>Text</dialog>")]),
    ("HiddenAncestor", "hidden-ancestor", &[("a.css", ".menu { display: none } .menu .note { color: #999; background: #fff }")]),
    ("Template", "template", &[("a.html", "<p class='{{ tone }}'>Text")]),
    ("Unstyled", "no-styles", &[("a.jsx", "export const A = () => <p className='note'>Text</p>")]),
    ("MissingStylesheet", "missing-stylesheet", &[("a.html", "<link rel=stylesheet href=https://example.com/kit.css><p>Text")]),
    ("Condition", "condition", &[("a.css", "@container scroll-state(stuck: top) { .note { color: #999; background: #fff } }")]),
    ("NoWitness", "no-witness", &[("a.css", ".note:not(.note) { color: #999; background: #fff }")]),
    ("Embedded", "embedded", &[("a.html", "<math><mi>x</mi></math>")]),
    ("InjectedHtml", "injected-html", &[("a.vue", "<template><p v-html='body' /></template>")]),
    ("Print", "print", &[("a.html", "<style>@media print { p { color: #999 } }</style><p>Text")]),
    ("LongList", "long-list", &[("a.css", ":is(CLASSES) { color: #000; background: #fff }")]),
];

/// Puts 300 rules in place of `STEPS`, and 300 selectors in place of `CLASSES`.
fn with_long_lists(text: &str) -> String {
    let classes: Vec<_> = (1..=300).map(|step| format!(".gray-{step}")).collect();
    let steps: String = classes.iter().map(|class| format!("{class} {{ color: #999 }}\n")).collect();
    text.replace("STEPS", &steps).replace("CLASSES", &classes.join(", "))
}

/// Reports every example whose key is in no finding that has this severity and a help.
fn expect_all(severity: &str, examples: &[Example]) {
    let mut faults = String::new();
    for (name, key, files) in examples {
        let (checked, _) = files[0];
        let site = Site::new(&[]);
        for (path, text) in files.iter().filter(|(path, _)| *path != ".") {
            site.write(path, with_long_lists(text));
        }
        let findings = site.diagnostics(&format!("--all {checked}"));
        let has_key = |finding: &Value| {
            finding["reasonKey"] == *key
                || finding["assumptionKeys"].as_array().is_some_and(|keys| keys.contains(&(*key).into()))
        };
        if !findings
            .iter()
            .any(|finding| finding["severity"] == severity && has_key(finding) && finding["help"].is_string())
        {
            faults +=
                &format!("{name}: {:?}\n", findings.iter().map(|finding| &finding["message"]).collect::<Vec<_>>());
        }
        assert!(site.run(&format!("explain {key}")).out.contains("What to do"), "{key}");
    }
    assert!(faults.is_empty(), "\n{faults}");
}

/// The variants of an enum in `verdict.rs`.
fn variants(name: &str) -> Vec<&'static str> {
    let (_, body) = include_str!("../../src/diagnostic/verdict.rs").split_once(&format!("enum {name} {{")).unwrap();
    let lines = body.lines().map(str::trim).take_while(|line| *line != "}");
    let declarations = lines.filter(|line| line.starts_with(|first: char| first.is_ascii_uppercase()));
    declarations.map(|line| line.split(['(', ',']).next().unwrap()).collect()
}

fn names(examples: &[Example]) -> Vec<&'static str> {
    examples.iter().map(|(name, ..)| *name).collect()
}

#[test]
fn every_assumption_has_an_input_that_gives_it() {
    // Only a running page has this one, and `running.rs` has its example.
    let of_files: Vec<_> = variants("Assumption").into_iter().filter(|name| *name != "SameMarkup").collect();
    assert_eq!(names(ASSUMPTIONS), of_files);
    expect_all("warning", ASSUMPTIONS);
}

#[test]
fn every_doubt_has_an_input_that_gives_it() {
    // Using up the budget takes an optimized build, so `tests/e2e/large` has the input for that.
    assert_eq!([names(DOUBTS), vec!["OverBudget"]].concat(), variants("Doubt"));
    expect_all("undecided", DOUBTS);
}
