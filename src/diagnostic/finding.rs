//! One finding, with its places, its suggested edit and the details of its pair.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::rule::Rule;
use super::verdict::{Aspect, Assumptions, Doubt, Pair, Severity};
use crate::cascade::{Media, Situation};
use crate::source::{Error, FileId, Limit, Place, Source, Span, display_path};
use crate::syntax::Problem;
use crate::tree::Document;
use crate::value::Fault;

/// One finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule that made the finding.
    pub rule: Rule,
    /// How the finding is to be taken.
    pub severity: Severity,
    /// What was found.
    pub message: String,
    /// What to do about the finding.
    pub help: Option<String>,
    /// Where the finding is reported.
    pub place: Place,
    /// The other places that have a part in the finding.
    pub related: Vec<Related>,
    /// The colors, for a contrast finding that has them.
    pub pair: Option<Pair>,
    /// The suggested edit.
    pub fix: Option<Fix>,
    /// Describes what stands at `place`, as in "text color #999999".
    pub(crate) label: String,
    /// Where the source map of the finding's file says that `place` came from.
    pub(crate) original: Option<Original>,
    pub(crate) details: Details,
    /// Whether the finding says that input which should have been checked was not. No baseline stores such a finding.
    pub(crate) is_unchecked: bool,
    /// Whether the project's settings make the finding fail a run even as a warning.
    pub(crate) is_denied: bool,
    /// Whether the cause lies outside the finding's file, as a missing tool does, so that a report names it only once.
    pub(crate) is_said_once: bool,
}

/// Another place that has a part in a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    /// The related text.
    pub place: Place,
    /// What part that text has in the finding.
    pub label: String,
}

/// An edit that fixes a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// The text to replace.
    pub place: Place,
    /// The replacement.
    pub text: String,
}

/// A place in the Sass or Less that a stylesheet was compiled from. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
    /// Whether the file is on the disk, and not only named by the map.
    pub exists: bool,
}

/// The part of a finding that only verdicts on pairs fill in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub aspect: Aspect,
    /// The contrast ratio that the pair needs.
    pub required: Option<f64>,
    /// Where the color that the fix changes was written, if that is in a generated file.
    pub original_of_fix: Option<Original>,
    /// Whether part of the background is unknown, and the pair is the best that it can give.
    pub is_best_case: bool,
    /// The selectors that show the pair. The witness is made from the first.
    pub selectors: Vec<String>,
    /// The theme that shows the pair, unless it is the default one.
    pub theme: Option<String>,
    /// The state that shows the pair, such as `:hover`.
    pub state: Option<String>,
    /// The props and conditions of components that show the pair.
    pub branch: Option<String>,
    /// The text token and the surface token of a `token-contrast` finding.
    pub tokens: Vec<String>,
    /// The names in the source through which the two colors come: custom properties, tokens, variables or utilities.
    pub text_token: Option<String>,
    pub surface_token: Option<String>,
    /// The name whose value is to blame, as the digest groups by it.
    pub blamed_token: Option<String>,
    /// The token whose value the fix changes.
    pub fix_token: Option<String>,
    /// The start tag of the element that keeps the pair from being certain.
    pub cause_of_doubt: Option<Place>,
    /// For each use of a failing utility class or step of a scale, the edits that swap it for a passing one.
    pub class_fixes: Vec<Vec<Fix>>,
    /// What a failure takes for granted.
    pub assumptions: Assumptions,
    /// Why the pair is undecided.
    pub doubt: Option<Doubt>,
    /// The custom property that makes the pair fail, if one does.
    pub token: Option<BlamedToken>,
    /// Where a preprocessor's variable gives the color to blame.
    pub variable: Option<Place>,
    /// The other pairs that fail through the same token on the same assumptions, and are reported with this one.
    pub merged: Vec<Diagnostic>,
    pub witness: Option<WitnessPage>,
    /// The start tags of the elements that show the pair.
    pub elements: Vec<Place>,
    /// For a finding on running pages, one for each of the `elements`.
    pub running_texts: Vec<RunningText>,
    /// The other declarations that have the same cause.
    pub uses: Vec<Place>,
    /// The change that the help suggests, without any place.
    pub remedy: Option<String>,
    /// The pair after the suggested change.
    pub suggestion: Option<Pair>,
    /// The help without the place of the fix, for hosts that count lines in another text.
    pub placeless_help: Option<String>,
    /// The fix to try if the first one would break another pair.
    pub other_fix: Option<Fix>,
}

/// How to find a text on a running page.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RunningText {
    pub url: String,
    pub selector: String,
    /// The start of the text. Empty if the user typed it.
    pub excerpt: String,
}

/// A custom property that makes a pair fail, as one stylesheet uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BlamedToken {
    /// The color in the property's definition.
    pub definition: Span,
    pub used_in: FileId,
}

/// The smallest page that shows a failure.
#[derive(Clone, Debug)]
pub(crate) struct WitnessPage {
    pub html: String,
    /// The pseudo-element that holds the text.
    pub pseudo: Option<&'static str>,
    /// The screen and the preferences to show the page with.
    pub media: Media,
}

impl Diagnostic {
    pub(crate) fn new(rule: Rule, severity: Severity, place: Place, message: impl Into<String>) -> Self {
        Self {
            rule,
            severity,
            message: message.into(),
            help: None,
            place,
            related: Vec::new(),
            pair: None,
            fix: None,
            label: String::new(),
            original: None,
            details: Details::default(),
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

    /// The `invalid-color` error for a color that cannot be evaluated.
    pub(crate) fn of_fault(place: Place, fault: Fault) -> Self {
        Self { help: fault.help, ..Self::new(Rule::InvalidColor, Severity::Error, place, fault.message) }
    }

    /// The `syntax` finding for a piece of CSS that the parser dropped.
    pub(crate) fn of_problem(source: &Arc<Source>, problem: &Problem, severity: Severity) -> Self {
        Self::new(Rule::Syntax, severity, Place::new(source, problem.span), problem.message).with_help(problem.help)
    }

    /// The `limit` error for input that is past a bound.
    pub(crate) fn refusal(source: &Arc<Source>, (span, limit): (Span, Limit)) -> Self {
        Self::unchecked(Rule::Limit, Place::new(source, span), limit.to_string())
            .with_help("huelint stopped here, so the input was not processed in full")
    }

    /// The `limit` error for components that take too much work. `by_cost` has a place in each file, the costliest
    /// first. `None` if it is empty.
    pub(crate) fn over_budget(limit: Limit, by_cost: &[Place]) -> Option<Self> {
        const MOST_FILES_NAMED: usize = 3;
        let names: Vec<_> = by_cost.iter().take(MOST_FILES_NAMED).map(|place| display_path(place.path())).collect();
        let help = format!(
            "some uses of components were not judged, and count as undecided; the costliest files are {}: simplify \
             them, or list them under `exclude`",
            names.join(", ")
        );
        Some(Self::unchecked(Rule::Limit, by_cost.first()?.clone(), limit.to_string()).with_help(help))
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// This finding, and those that were merged into it.
    pub(crate) fn with_kindred(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.details.merged)
    }

    /// The finding's place, and the other declarations that have the same cause.
    pub(crate) fn all_uses(&self) -> impl Iterator<Item = &Place> {
        std::iter::once(&self.place).chain(&self.details.uses)
    }

    /// Whether the finding is an error or a warning.
    pub(crate) fn is_failure(&self) -> bool {
        self.severity.is_failure()
    }
}

impl Details {
    /// Details that name the theme and the state of a situation.
    pub(crate) fn of(situation: &Situation, document: &Document) -> Self {
        Self { theme: situation.theme(document), state: situation.state(document), ..Self::default() }
    }
}

impl fmt::Display for Original {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", display_path(&self.path), self.line, self.column)
    }
}
