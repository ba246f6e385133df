//! What huelint has to say about its input.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::Error;
use crate::cascade::Media;
use crate::color::keyword_enum;
use crate::limits::Limit;
use crate::source::{Source, Span, Unit};
use crate::syntax::Problem;
use crate::value::Fault;

keyword_enum! {
    /// The kinds of finding.
    #[derive(PartialOrd, Ord)]
    pub enum Rule {
        Contrast = "contrast",
        TokenContrast = "token-contrast",
        InvalidColor = "invalid-color",
        Syntax = "syntax",
        MissingStylesheet = "missing-stylesheet",
        Unchecked = "unchecked",
        Limit = "limit",
    }
}

keyword_enum! {
    /// How a finding is to be taken.
    #[derive(PartialOrd, Ord)]
    pub enum Severity {
        /// means that the input proves it.
        Error = "error",
        /// means that it rests on a stated assumption.
        Warning = "warning",
        /// means that only a browser could tell.
        Undecided = "undecided",
        Pass = "pass",
    }
}

/// A range in a file.
#[derive(Clone)]
pub struct Place {
    pub(crate) source: Arc<Source>,
    pub(crate) span: Span,
}

impl Place {
    pub(crate) fn new(source: &Arc<Source>, span: Span) -> Self {
        Self { source: source.clone(), span }
    }

    /// The file's absolute path.
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// Byte offsets into the file as it was saved.
    pub fn bytes(&self) -> Range<usize> {
        self.source.file_offset(self.span.start as usize)..self.source.file_offset(self.span.end as usize)
    }

    /// The line and the column of the start, both from 1. Columns count characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let (line, column) = self.source.position(self.span.start as usize, Unit::Character);
        (line + 1, column + 1)
    }

    /// The text in the range.
    pub fn text(&self) -> &str {
        self.source.slice(self.span)
    }

    /// Orders places by file, then by offset.
    pub(crate) fn order(&self) -> (&std::ffi::OsStr, u32, u32) {
        (self.path().as_os_str(), self.span.start, self.span.end)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        write!(formatter, "{}:{line}:{column}", crate::source::display_path(self.path()))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Another place that has a part in a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub place: Place,
    /// What part it has.
    pub label: String,
}

/// An edit that mends a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// What to replace.
    pub place: Place,
    /// What to put there.
    pub text: String,
}

/// Text on its background, as painted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The text's color in 8-bit sRGB.
    pub foreground: [u8; 3],
    /// The background's color in 8-bit sRGB.
    pub background: [u8; 3],
    /// The contrast ratio, uncut.
    pub ratio: f64,
}

impl Pair {
    pub(crate) fn new(foreground: [u8; 3], background: [u8; 3]) -> Self {
        Self { foreground, background, ratio: crate::color::Color::contrast_of_bytes(foreground, background) }
    }

    /// Cut, never rounded, so that a near miss does not look like a pass.
    pub(crate) fn shown_ratio(self) -> f64 {
        (self.ratio * 100.0 + 1e-9).floor() / 100.0
    }

    pub(crate) fn hex(self) -> [String; 2] {
        [self.foreground, self.background].map(crate::color::Color::hex_of_bytes)
    }
}

/// The smallest page that shows a failure.
#[derive(Clone, Debug)]
pub(crate) struct WitnessPage {
    pub html: String,
    pub pseudo: Option<&'static str>,
    pub media: Media,
}

/// A place in the Sass or Less that a stylesheet was compiled from.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub path: std::path::PathBuf,
    pub line: usize,
    pub column: usize,
}

/// What only contrast findings have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub required: Option<f64>,
    /// The first is the one that the witness shows.
    pub selectors: Vec<String>,
    pub theme: Option<String>,
    pub state: Option<String>,
    pub assumption: Option<String>,
    pub reason: Option<String>,
    pub witness: Option<WitnessPage>,
    pub elements: Vec<Place>,
    /// The declarations that share this cause.
    pub uses: Vec<Place>,
    /// The pair after the suggested change.
    pub suggestion: Option<Pair>,
    /// The fix to try if the first one would break another pair.
    pub other_fix: Option<Fix>,
}

/// One finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule that it comes from.
    pub rule: Rule,
    /// How it is to be taken.
    pub severity: Severity,
    /// What was found.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it is.
    pub place: Place,
    /// The other places that have a part in it.
    pub related: Vec<Related>,
    /// The colors, for a contrast finding that has them.
    pub pair: Option<Pair>,
    /// The suggested edit.
    pub fix: Option<Fix>,
    /// What stands at `place`.
    pub(crate) label: String,
    pub(crate) original: Option<Original>,
    pub(crate) details: Details,
}

impl Diagnostic {
    pub(crate) fn new(rule: Rule, severity: Severity, place: Place, message: impl Into<String>) -> Self {
        let (related, label, details) = Default::default();
        Self {
            rule,
            severity,
            message: message.into(),
            help: None,
            place,
            related,
            pair: None,
            fix: None,
            label,
            original: None,
            details,
        }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn of_fault(place: Place, fault: Fault) -> Self {
        Self { help: fault.help, ..Self::new(Rule::InvalidColor, Severity::Error, place, fault.message) }
    }

    pub(crate) fn of_problem(source: &Arc<Source>, problem: &Problem, severity: Severity) -> Self {
        Self::new(Rule::Syntax, severity, Place::new(source, problem.span), problem.message).with_help(problem.help)
    }

    pub(crate) fn refusal(source: &Arc<Source>, (span, limit): (Span, Limit)) -> Self {
        Self::new(Rule::Limit, Severity::Error, Place::new(source, span), limit.to_string())
            .with_help("huelint stopped here, so the input was not processed in full")
    }

    pub(crate) fn is_failure(&self) -> bool {
        self.severity <= Severity::Warning
    }
}

/// How many pairs got each verdict. Pairs with one cause count once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The files that were checked.
    pub files: usize,
    /// The pairs that pass.
    pub passed: usize,
    /// The pairs reported as errors or warnings.
    pub failed: usize,
    /// The pairs that only a browser could decide.
    pub undecided: usize,
    /// The findings that the baseline holds back.
    #[serde(skip_serializing_if = "is_zero")]
    pub baselined: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// The result of a check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The findings, by file and place.
    pub diagnostics: Vec<Diagnostic>,
    /// The counts.
    pub summary: Summary,
    /// The files that could not be read. The others were still checked.
    pub errors: Vec<Error>,
}

impl Report {
    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    /// Whether a limit kept some input from being checked in full.
    pub(crate) fn was_cut_short(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.rule == Rule::Limit)
    }
}

impl fmt::Display for Original {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", crate::source::display_path(&self.path), self.line, self.column)
    }
}
