//! What huelint has to say about its input.

mod verdict;
pub(crate) mod wording;

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::cascade::{Media, Situation};
use crate::color::keyword_enum;
use crate::source::{Error, FileId, Limit, Place, Source, Span};
use crate::syntax::Problem;
use crate::tree::Document;
use crate::value::Fault;
pub(crate) use verdict::{Aspect, Assumption, Assumptions, Doubt, Exemption, NEARLY_OPAQUE, SAME_SHADE_RATIO, Verdict};
pub use verdict::{Pair, Severity};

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
        NonTextContrast = "non-text-contrast",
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
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
    /// Whether the file is here, and not only named by the map.
    pub exists: bool,
}

/// What only contrast findings have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub required: Option<f64>,
    /// The first is the one that the witness shows.
    pub selectors: Vec<String>,
    pub theme: Option<String>,
    pub state: Option<String>,
    /// The props and conditions of components that show it.
    pub branch: Option<String>,
    /// The text token and the surface token of a `token-contrast` finding.
    pub tokens: Vec<String>,
    /// The edits of classes that mend it, one for each use.
    pub class_fixes: Vec<Vec<Fix>>,
    pub assumptions: Assumptions,
    /// Those in words.
    pub assumption: Option<String>,
    /// The definition of the token to blame, if one is, and the stylesheet that uses it.
    pub token: Option<(Span, FileId)>,
    /// Where a preprocessor's variable gives the color to blame.
    pub variable: Option<Place>,
    /// The other pairs that fail through that token on the same assumptions.
    pub kindred: Vec<Diagnostic>,
    pub reason: Option<String>,
    pub witness: Option<WitnessPage>,
    pub elements: Vec<Place>,
    /// The declarations that share this cause.
    pub uses: Vec<Place>,
    /// The pair after the suggested change.
    pub suggestion: Option<Pair>,
    /// The help without the place of the fix, for hosts that count lines in another text.
    pub placeless_help: Option<String>,
    /// The fix to try if the first one would break another pair.
    pub other_fix: Option<Fix>,
}

impl Details {
    pub(crate) fn of(situation: &Situation, document: &Document) -> Self {
        Self { theme: situation.theme(document), state: situation.state(document), ..Self::default() }
    }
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
    /// Whether it says that input which should have been checked was not. No baseline stores such a finding.
    pub(crate) is_unchecked: bool,
    /// Whether the settings of its project make it fail a run even as a warning.
    pub(crate) is_denied: bool,
    /// Whether findings with this message are one, wherever they are.
    pub(crate) is_said_once: bool,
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
            is_unchecked: false,
            is_denied: false,
            is_said_once: false,
        }
    }

    /// An error for input that should have been checked and was not.
    pub(crate) fn unchecked(rule: Rule, place: Place, message: impl Into<String>) -> Self {
        Self { is_unchecked: true, ..Self::new(rule, Severity::Error, place, message) }
    }

    /// The error for an import, a link or an include at `place` whose file exists and cannot be read.
    pub(crate) fn unreadable(place: Place, error: &Error) -> Self {
        Self::unchecked(Rule::Unchecked, place, format!("this needs a file that cannot be used ({error})"))
            .with_help("make that file readable")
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
        Self::unchecked(Rule::Limit, Place::new(source, span), limit.to_string())
            .with_help("huelint stopped here, so the input was not processed in full")
    }

    /// This finding, and those that were merged into it.
    pub(crate) fn with_kindred(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.details.kindred)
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
    /// The failing pairs that are made wholly in a package or an excluded file, and are not reported.
    #[serde(skip_serializing_if = "is_zero")]
    pub foreign: usize,
    /// The baseline's entries whose findings have been fixed.
    #[serde(skip_serializing_if = "is_zero")]
    pub prunable: usize,
}

/// The paths that a run was given or found, and left out on purpose.
#[derive(Clone, Debug, Default)]
pub(crate) struct Skipped {
    /// Named files that `exclude` lists.
    pub excluded: Vec<PathBuf>,
    /// Named files that are no stylesheets, pages, templates or components.
    pub of_unknown_type: Vec<PathBuf>,
    /// Symbolic links that lead out of the project or nowhere.
    pub links: Vec<PathBuf>,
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
    /// How many files that may hold styles or markup were not read, by extension.
    pub(crate) unread: BTreeMap<String, usize>,
    pub(crate) skipped: Skipped,
}

impl Report {
    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    /// Whether all input that should have been checked was.
    pub(crate) fn is_complete(&self) -> bool {
        self.errors.is_empty() && !self.diagnostics.iter().any(|found| found.is_unchecked)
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
