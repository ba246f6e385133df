//! Findings with their source, for a terminal.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_into_string, emit_to_write_style};

use super::{counted, excerpt, printable};
use crate::diagnostic::{Diagnostic, Pair, Severity};
use crate::source::{FileId, Place, Unit, display_path};

/// Lists are cut after this many; the JSON has them whole.
const MOST_LISTED: usize = 5;

/// Only the excerpts of a file, so that a minified line stays short.
struct Snippet {
    id: FileId,
    name: String,
    text: String,
    lines: Vec<Line>,
}

struct Line {
    /// In the snippet, and in the source.
    range: Range<usize>,
    shown: Range<usize>,
    /// Where it starts in the source, from 0.
    position: (usize, usize),
}

#[derive(Default)]
struct Snippets(Vec<Snippet>);

impl Snippet {
    fn push(&mut self, text: &str, shown: Range<usize>, position: (usize, usize)) {
        let start = self.text.len();
        self.text += text;
        self.text.push('\n');
        self.lines.push(Line { range: start..self.text.len(), shown, position });
    }
}

impl Snippets {
    /// The file and the range that stand for a place. Places of one file must come in order.
    fn add(&mut self, place: &Place) -> (usize, Range<usize>) {
        let file = self.0.iter().position(|snippet| snippet.id == place.span.file).unwrap_or_else(|| {
            self.0.push(Snippet {
                id: place.span.file,
                name: printable(&display_path(place.path())),
                text: String::new(),
                lines: Vec::new(),
            });
            self.0.len() - 1
        });
        let (snippet, (shown, mark)) = (&mut self.0[file], excerpt(place));
        if !snippet.lines.last().is_some_and(|last| last.shown.start <= mark.start && mark.end <= last.shown.end) {
            let position = place.source.position(shown.start, Unit::Character);
            if snippet.lines.last().is_some_and(|last| last.position.0 + 1 != position.0) {
                // Two unlabelled lines are drawn as a gap.
                (0..2).for_each(|_| snippet.push("", 0..0, position));
            }
            snippet.push(&printable(&place.source.text()[shown.clone()]), shown, position);
        }
        let line = &snippet.lines[snippet.lines.len() - 1];
        let [start, end] = [mark.start, mark.end].map(|offset| line.range.start + offset - line.shown.start);
        (file, start..end)
    }

    fn line(&self, file: usize, index: usize) -> Result<&Line, Error> {
        self.0[file].lines.get(index).ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Snippets {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|line| line.range.start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(file, index)?.position.0 + 1)
    }

    fn column_number(&'a self, file: usize, index: usize, offset: usize) -> Result<usize, Error> {
        let line = self.line(file, index)?;
        Ok(line.position.1 + self.0[file].text[line.range.start..offset].chars().count() + 1)
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, index)?.range.clone())
    }
}

pub(super) fn swatch(text: &str, [red, green, blue]: [u8; 3], [r, g, b]: [u8; 3]) -> String {
    format!("\x1b[38;2;{red};{green};{blue};48;2;{r};{g};{b}m{text}\x1b[0m")
}

fn listed(label: &str, noun: &str, items: impl ExactSizeIterator<Item = String>) -> Option<String> {
    let more = items.len().saturating_sub(MOST_LISTED);
    let shown: Vec<String> = items.take(MOST_LISTED).map(|item| item.chars().take(160).collect()).collect();
    let rest = if more == 0 { String::new() } else { format!(", and {}", counted(more, &format!("more {noun}"))) };
    (!shown.is_empty()).then(|| format!("{label}: {}{rest}", shown.join(", ")))
}

fn notes(found: &Diagnostic, in_color: bool) -> Vec<String> {
    let details = &found.details;
    let kindred = |other: &Diagnostic| {
        let pair = other.pair.map(|pair| format!("{} ({:.2})", pair.hex().join(" on "), pair.shown_ratio()));
        format!("{} at {}", pair.unwrap_or_default(), other.place)
    };
    let plain = [
        listed("selector", "selector", details.selectors.iter().cloned()),
        listed("also at", "place", details.uses.iter().map(Place::to_string)),
        listed("the token also gives", "pair", details.kindred.iter().map(kindred)),
        listed("elements", "element", details.elements.iter().map(Place::to_string)),
        found.original.as_ref().map(|original| format!("compiled from {original}")),
        found.help.as_ref().map(|help| format!("help: {help}")),
    ];
    let sample =
        |pair: Pair| format!("{} {:.2}", swatch(" Sample text ", pair.foreground, pair.background), pair.shown_ratio());
    let samples = found
        .pair
        .filter(|_| in_color)
        .map(|pair| [pair].into_iter().chain(details.suggestion).map(sample).collect::<Vec<_>>().join("  →  "));
    samples.into_iter().chain(plain.into_iter().flatten().map(|note| printable(&note))).collect()
}

pub(super) fn render(found: &Diagnostic, in_color: bool) -> String {
    let mut places = vec![(LabelStyle::Primary, &found.place, &found.label)];
    places.extend(found.related.iter().map(|related| (LabelStyle::Secondary, &related.place, &related.label)));
    places.sort_by_key(|(_, place, _)| (place.span.file != found.place.span.file, place.order()));
    let mut snippets = Snippets::default();
    let label = |(style, place, message): (LabelStyle, &Place, &String)| {
        let (file, range) = snippets.add(place);
        Label::new(style, file, range).with_message(printable(message))
    };
    let labels = places.into_iter().map(label).collect();
    let (severity, prefix) = match found.severity {
        Severity::Error => (codespan::Severity::Error, ""),
        Severity::Warning => (codespan::Severity::Warning, ""),
        Severity::Undecided => (codespan::Severity::Note, "undecided: "),
        Severity::Pass => (codespan::Severity::Note, "pass: "),
    };
    let diagnostic = codespan::Diagnostic::new(severity)
        .with_code(found.rule.keyword())
        .with_message(format!("{prefix}{}", printable(&found.message)))
        .with_labels(labels)
        .with_notes(notes(found, in_color));
    let (config, mut colored) = (Config::default(), Buffer::ansi());
    let text = match in_color {
        true => emit_to_write_style(&mut colored, &config, &snippets, &diagnostic)
            .map(|()| String::from_utf8_lossy(colored.as_slice()).into_owned()),
        false => emit_into_string(&config, &snippets, &diagnostic),
    };
    text.unwrap_or_else(|_| super::short::line(found))
}
