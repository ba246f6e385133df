//! Holds the files that are made from the list of rules to that list. `HUELINT_UPDATE=1` rewrites them instead.

use std::path::Path;

use super::{ALL, RuleDefinition};
use crate::settings::Settings;

const NOTICE: &str = "Made from src/rules/ by `HUELINT_UPDATE=1 cargo test --lib rules`.";

/// The manual's examples are replayed against the binary, so they are written in the manual, between these lines.
const EXAMPLE_START: &str = "<!-- example -->";
const EXAMPLE_END: &str = "<!-- end of example -->";

#[test]
fn the_npm_package_lists_the_rules() {
    compare_or_update("npm/src/rules.ts", |_| {
        let mut text = format!("// {NOTICE}\n\n/** The rules of `huelint check`. */\nexport const RULES = [\n");
        for definition in ALL {
            text += &format!("  \"{}\",\n", definition.rule.keyword());
        }
        text + "];\n"
    });
}

#[test]
fn the_manual_describes_the_rules() {
    compare_or_update("docs/rules.md", |old_page| {
        let mut page = format!("# Rules\n\n<!-- {NOTICE} Edit only the examples here. -->\n\n");
        page += "| Rule | A finding means |\n| --- | --- |\n";
        for definition in ALL {
            let name = definition.rule.keyword();
            let remark = if definition.is_enabled(&Settings::default()) { "" } else { " Off by default." };
            page += &format!("| [`{name}`](#{name}) | {}{remark} |\n", definition.summary);
        }
        page += "\n[Settings](settings-and-projects.md) change a rule's severity, and [comments](fixing-and-ignoring.md) disable single \
            findings.\n[Verdicts](how-it-works.md) explains errors and warnings.\n";
        for definition in ALL {
            page += &section(definition, old_page);
        }
        page
    });
}

fn section(definition: &RuleDefinition, old_page: &str) -> String {
    let heading = format!("## {}", definition.rule.keyword());
    let example = example_under(&heading, old_page).unwrap_or_default();
    let wcag = definition.wcag_links().unwrap_or_default();
    let paragraphs =
        [&heading, definition.explanation, EXAMPLE_START, example, EXAMPLE_END, definition.guidance, &wcag];
    let mut section = String::new();
    for paragraph in paragraphs.map(str::trim) {
        if !paragraph.is_empty() {
            section += &format!("\n{paragraph}\n");
        }
    }
    section
}

fn example_under<'p>(heading: &str, page: &'p str) -> Option<&'p str> {
    let (_, after_heading) = page.split_once(&format!("\n{heading}\n"))?;
    let section = after_heading.split("\n## ").next()?;
    let (_, after_start) = section.split_once(EXAMPLE_START)?;
    let (example, _) = after_start.split_once(EXAMPLE_END)?;
    Some(example)
}

/// `generate` is given the text that the file has now.
fn compare_or_update(name: &str, generate: impl Fn(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    let saved = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let expected = generate(&saved);
    if saved == expected {
        return;
    }
    if std::env::var_os("HUELINT_UPDATE").is_some() {
        std::fs::write(&path, expected).unwrap();
        return;
    }
    let diff = similar::TextDiff::from_lines(&saved, &expected).unified_diff().to_string();
    panic!("{name} is out of date. {NOTICE}\n{diff}");
}
