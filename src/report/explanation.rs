//! What `huelint explain` prints: a rule, a reason or an assumption; or how the text at one line gets its colors.

use super::parts::{LONGEST_SELECTOR, assumption_note};
use super::text::{counted, printable, shortened};
use crate::diagnostic::{ASSUMPTIONS, Diagnostic, REASONS, Topic};
use crate::rules;

/// More would not be read. The failures come first.
const MOST_PAIRS: usize = 24;

/// All names that can be explained.
pub(crate) fn names() -> Vec<&'static str> {
    let topics = REASONS.iter().chain(ASSUMPTIONS).map(|topic| topic.key);
    rules::ALL.iter().map(|definition| definition.rule.keyword()).chain(topics).collect()
}

pub(crate) fn index() -> String {
    let mut text = "Rules\n".to_owned();
    for definition in rules::ALL {
        text += &format!("  {:22}{}\n", definition.rule.keyword(), definition.summary);
    }
    for (heading, topics) in [("Reasons why a pair is undecided", REASONS), ("Assumptions of warnings", ASSUMPTIONS)] {
        text += &format!("\n{heading}\n");
        text.extend(topics.iter().map(|Topic { key, meaning, .. }| format!("  {key:22}{meaning}\n")));
    }
    text
}

/// Empty if nothing has the name. A rule and a reason may share one.
pub(crate) fn of_name(name: &str) -> String {
    let mut parts = Vec::new();
    for definition in rules::ALL.iter().filter(|definition| definition.rule.keyword() == name) {
        let mut text =
            format!("{name} (rule): {}\n{}{}", definition.summary, definition.explanation, definition.guidance);
        text.extend(definition.wcag.iter().map(|criterion| format!("\nWCAG {}: {}\n", criterion.title, criterion.url)));
        parts.push(text);
    }
    for Topic { meaning, help, .. } in REASONS.iter().filter(|topic| topic.key == name) {
        parts.push(format!("{name} (reason): the pair is undecided because {meaning}.\n\nWhat to do: {help}.\n"));
    }
    for Topic { meaning, help, .. } in ASSUMPTIONS.iter().filter(|topic| topic.key == name) {
        parts.push(format!(
            "{name} (assumption): the failure is a warning because it assumes that {meaning}.\n\nWhat to do: {help}.\n"
        ));
    }
    parts.join("\n")
}

/// Each pair with its verdict, and with where its color and the layers behind it are set.
pub(crate) fn of_pairs(findings: &[Diagnostic]) -> String {
    let mut pairs: Vec<_> = findings.iter().flat_map(Diagnostic::with_kindred).collect();
    pairs.sort_by_key(|pair| (pair.severity, pair.details.theme.clone(), pair.details.state.clone()));
    let mut blocks: Vec<_> = pairs.iter().take(MOST_PAIRS).map(|pair| of_pair(pair)).collect();
    if pairs.len() > MOST_PAIRS {
        blocks.push(format!(
            "... and {}; ask about a line that has fewer.\n",
            counted(pairs.len() - MOST_PAIRS, "more pair")
        ));
    }
    blocks.join("\n")
}

fn of_pair(finding: &Diagnostic) -> String {
    let details = &finding.details;
    let mut lines = vec![format!("{}: {}", finding.severity.keyword(), finding.message)];
    lines.extend(
        details.selectors.first().map(|selector| format!("  text in {}", shortened(selector, LONGEST_SELECTOR))),
    );
    let own = (&finding.label, &finding.place);
    let mut places: Vec<_> = finding.related.iter().map(|related| (&related.label, &related.place)).collect();
    places.push(own);
    // The text's color and its variables, and then what lies behind it.
    places.sort_by_key(|(label, _)| (!label.contains(" color"), label.starts_with("the ")));
    for (label, place) in &places {
        lines.push(format!("  {label}: `{}` at {place}", place.text().lines().next().unwrap_or_default()));
    }
    if finding.pair.is_some() && !places.iter().any(|(label, _)| label.starts_with("background")) {
        lines.push("  background: the browser's default".to_owned());
    }
    lines.extend(assumption_note(finding).map(|note| format!("  {note}")));
    lines.extend(finding.help.iter().map(|help| format!("  help: {help}")));
    lines.iter().map(|line| printable(line) + "\n").collect()
}
