//! Findings with their source, for a terminal.

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_into_string, emit_to_write_style};
use rayon::prelude::*;

use super::parts::assumption_note;
use super::short;
use super::snippets::Snippets;
use super::text::{Coloring, counted, painted, printable, shortened};
use crate::diagnostic::{Details, Diagnostic, Pair, Severity, topic_of};
use crate::source::Place;

/// Lists are cut after this many items, and items after this many characters. The JSON has them whole.
const MOST_LISTED: usize = 5;
const LONGEST_ITEM: usize = 160;

/// Each finding with its excerpts and notes.
pub(crate) fn render_all(findings: &[Diagnostic], coloring: Coloring) -> String {
    const FEWEST_PER_TASK: usize = 8;
    let render_one = |finding: &Diagnostic| render(finding, coloring);
    if findings.len() < 2 * FEWEST_PER_TASK {
        return findings.iter().map(render_one).collect();
    }
    findings.par_iter().with_min_len(FEWEST_PER_TASK).map(render_one).collect::<Vec<_>>().concat()
}

pub(super) fn render(finding: &Diagnostic, coloring: Coloring) -> String {
    let (severity, prefix) = match finding.severity {
        Severity::Error => (codespan::Severity::Error, ""),
        Severity::Warning => (codespan::Severity::Warning, ""),
        Severity::Undecided => (codespan::Severity::Note, "undecided: "),
        Severity::Pass => (codespan::Severity::Note, "pass: "),
    };
    let mut snippets = Snippets::default();
    let diagnostic = codespan::Diagnostic::new(severity)
        .with_code(finding.rule.keyword())
        .with_message(format!("{prefix}{}", printable(&finding.message)))
        .with_labels(labels(finding, &mut snippets))
        .with_notes(notes(finding, coloring));

    let config = Config::default();
    let text = match coloring {
        Coloring::Plain => emit_into_string(&config, &snippets, &diagnostic),
        Coloring::Ansi => {
            let mut buffer = Buffer::ansi();
            let emitted = emit_to_write_style(&mut buffer, &config, &snippets, &diagnostic);
            emitted.map(|()| String::from_utf8_lossy(buffer.as_slice()).into_owned())
        }
    };
    // A finding whose excerpts cannot be drawn must still be shown.
    text.unwrap_or_else(|_| short::line(finding))
}

/// Labels the finding's places, those in its own file first, and adds their excerpts to `snippets`.
fn labels(finding: &Diagnostic, snippets: &mut Snippets) -> Vec<Label<usize>> {
    let mut places = vec![(LabelStyle::Primary, &finding.place, &finding.label)];
    for related in &finding.related {
        places.push((LabelStyle::Secondary, &related.place, &related.label));
    }
    places.sort_by_key(|(_, place, _)| (place.span.file != finding.place.span.file, place.order()));
    let mut labels = Vec::new();
    for (style, place, text) in places {
        let (file, range) = snippets.add(place);
        labels.push(Label::new(style, file, range).with_message(printable(text)));
    }
    labels
}

/// The lines below the excerpts.
fn notes(finding: &Diagnostic, coloring: Coloring) -> Vec<String> {
    let details = &finding.details;
    let mut notes = Vec::new();
    if let Some(pair) = finding.pair
        && coloring == Coloring::Ansi
    {
        notes.push(match details.suggestion {
            Some(suggestion) => format!("{}  →  {}", sample(pair), sample(suggestion)),
            None => sample(pair),
        });
    }
    notes.extend(list("selector", "selector", details.selectors.iter().cloned()));
    let is_labeled = |place: &Place| finding.related.iter().any(|related| related.place.span == place.span);
    let other_uses: Vec<_> = details.uses.iter().filter(|place| !is_labeled(place)).map(Place::to_string).collect();
    notes.extend(list("also at", "place", other_uses.into_iter()));
    notes.extend(list("other failures from this variable", "pair", details.merged.iter().map(describe_merged)));
    if details.running_texts.is_empty() {
        notes.extend(list("elements", "element", details.elements.iter().map(Place::to_string)));
    } else {
        notes.extend(running_texts(details));
    }
    if let Some(original) = &finding.original {
        notes.push(printable(&format!("compiled from {original}")));
    }
    if let Some(assumption) = assumption_note(finding) {
        let keys: Vec<_> = details.assumptions.iter().map(|one| topic_of(one).key).collect();
        notes.push(printable(&format!("{assumption} [{}]", keys.join(", "))));
    }
    if let Some(help) = &finding.help {
        notes.push(printable(&format!("help: {help}")));
    }
    notes
}

/// One line for each of the first few texts on running pages.
fn running_texts(details: &Details) -> Vec<String> {
    let mut lines = Vec::new();
    for (text, tag) in details.running_texts.iter().zip(&details.elements).take(MOST_LISTED) {
        let mut line = format!("\"{}\" in {} at {}", text.excerpt, shortened(&text.selector, LONGEST_ITEM), text.url);
        if tag.path().is_absolute() {
            line += &format!(", from {tag}");
        }
        lines.push(printable(&line));
    }
    if details.running_texts.len() > MOST_LISTED {
        lines.push(format!("and {}", counted(details.running_texts.len() - MOST_LISTED, "more text")));
    }
    lines
}

fn sample(pair: Pair) -> String {
    format!("{} {:.2}", painted(" Sample text ", pair.foreground, pair.background), pair.shown_ratio())
}

fn describe_merged(finding: &Diagnostic) -> String {
    let colors = finding.pair.map(|pair| format!("{} ({:.2})", pair.describe_colors(), pair.shown_ratio()));
    format!("{} at {}", colors.unwrap_or_default(), finding.place)
}

/// The first few items, and how many more there are. `None` if there are none.
fn list(heading: &str, noun: &str, items: impl ExactSizeIterator<Item = String>) -> Option<String> {
    let count = items.len();
    if count == 0 {
        return None;
    }
    let shown: Vec<_> = items.take(MOST_LISTED).map(|item| shortened(&item, LONGEST_ITEM)).collect();
    let mut text = format!("{heading}: {}", shown.join(", "));
    if count > MOST_LISTED {
        text += &format!(", and {}", counted(count - MOST_LISTED, &format!("more {noun}")));
    }
    Some(printable(&text))
}
