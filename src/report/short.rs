//! One line for each finding.

use super::parts::LONGEST_SELECTOR;
use super::text::{counted, printable, shortened};
use crate::color::Color;
use crate::diagnostic::{Diagnostic, topic_of};

const MOST_PAIRS: usize = 4;

pub(super) fn line(finding: &Diagnostic) -> String {
    let Diagnostic { place, severity, rule, message, details, .. } = finding;
    let mut line = format!("{place}: {}[{}]: {message}", severity.keyword(), rule.keyword());
    if let [first, rest @ ..] = details.selectors.as_slice() {
        let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        line += &format!(" [{}{more}]", shortened(first, LONGEST_SELECTOR));
    }
    if !details.assumptions.is_empty() {
        let keys: Vec<_> = details.assumptions.iter().map(|one| topic_of(one).key).collect();
        line += &format!(" (assuming {})", keys.join(", "));
    }
    if let Some(cause) = &details.cause_of_doubt {
        line += &format!(" (because of `{}` at {cause})", shortened(cause.text(), LONGEST_SELECTOR));
    }
    if !details.merged.is_empty() {
        let pairs = details.merged.iter().filter_map(|other| other.pair);
        let mut listed: Vec<_> = pairs
            .map(|pair| format!("{} on {}", Color::hex_of_bytes(pair.foreground), Color::hex_of_bytes(pair.background)))
            .collect();
        if listed.len() > MOST_PAIRS {
            listed.truncate(MOST_PAIRS);
            listed.push("...".to_owned());
        }
        line +=
            &format!(" (and {} with this token: {})", counted(details.merged.len(), "more pair"), listed.join(", "));
    }
    if let Some(variable) = &details.variable
        && variable.span != place.span
    {
        line += &format!(" (from {variable})");
    }
    if let Some(original) = &finding.original {
        line += &format!(" (from {original})");
    }
    // The line of a pair is long enough without its suggestion.
    if let Some(help) = &finding.help
        && (finding.pair.is_none() || details.doubt.is_some())
    {
        line += &format!("; {help}");
    }
    printable(&line) + "\n"
}
