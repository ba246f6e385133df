//! Writes the diagnostic for a verdict: its details, its message, its labels and its help.

use super::cause::{Sides, defines_token};
use super::context::RuleContext;
use super::labels::add_labels;
use super::location::Location;
use crate::advice::{Adviser, MissingClass, Swap};
use crate::cascade::Values;
use crate::diagnostic::{BlamedToken, Details, Diagnostic, Rule, Severity, Verdict, wording};
use crate::judge::Judgment;

/// The help that a verdict gets.
pub(super) enum Remedy<'j> {
    /// The pair does not fail.
    Unneeded,
    /// Tailwind does not generate this class, which would have set the color.
    MissingClass(MissingClass<'j>),
    /// The colors were read from the screen, so no declaration is known to be the cause.
    Pixels,
    /// Another shade of a utility class passes.
    Swap(Swap),
    /// The nearest passing color. The search is costly, so it is made only for the verdict that leads its group.
    NearestColor,
}

impl<'j> Remedy<'j> {
    pub(super) fn of(
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        sides: &Sides,
        missing_class: Option<MissingClass<'j>>,
    ) -> Self {
        if let Some(class) = missing_class {
            return Self::MissingClass(class);
        }
        if judgment.verdict.failure().is_none() {
            return Self::Unneeded;
        }
        if judgment.subject.running.is_some_and(|running| running.rests_on_pixels) {
            return Self::Pixels;
        }
        match Swap::find(values, judgment, [Some(&sides.text), sides.surface.as_ref()]) {
            Some(swap) => Self::Swap(swap),
            None => Self::NearestColor,
        }
    }
}

/// A verdict that stands for its group, with all that the recorder has found out about it.
pub(super) struct Description<'j> {
    pub rule: Rule,
    /// The severity after the settings have had their say.
    pub severity: Severity,
    pub location: Location,
    pub sides: Sides,
    pub remedy: Remedy<'j>,
}

impl Description<'_> {
    pub(super) fn into_diagnostic(
        self,
        context: &RuleContext<'_>,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
    ) -> Diagnostic {
        let details = self.details(values, judgment);
        let message = wording::message(&judgment.verdict, &details);
        let mut diagnostic = Diagnostic {
            pair: judgment.verdict.pair(),
            details,
            is_denied: context.settings.deny_warnings,
            ..Diagnostic::new(self.rule, self.severity, self.location.place, message)
        };
        add_labels(&mut diagnostic, values, judgment, &self.sides);
        match self.remedy {
            Remedy::Unneeded => {}
            Remedy::MissingClass(class) => diagnostic.help = Some(class.help()),
            Remedy::Pixels => {
                let help = "these colors were read from the screen; change the text color, or give the text an opaque background";
                diagnostic.help = Some(help.to_owned());
            }
            Remedy::Swap(swap) => swap.advise(&mut diagnostic),
            Remedy::NearestColor => {
                let adviser =
                    Adviser { loaded: context.loaded, project: context.ownership.project, searches: context.searches };
                adviser.advise(&mut diagnostic, values, judgment, self.sides.text, self.sides.surface);
            }
        }
        diagnostic.fix.take_if(|fix| !fix.place.path().is_absolute());
        diagnostic
    }

    fn details(&self, values: &Values<'_>, judgment: &Judgment<'_>) -> Details {
        let mut details = Details {
            aspect: judgment.aspect,
            selectors: vec![(judgment.selector)()],
            required: Some(judgment.required),
            ..(judgment.details)()
        };
        match &judgment.verdict {
            Verdict::Fail { assumptions, .. } => {
                details.assumptions = assumptions.clone();
                if let Some(blamed) = self.sides.blamed(values)
                    && defines_token(values, blamed)
                {
                    details.token = Some(BlamedToken { definition: blamed.span, used_in: self.location.file });
                }
            }
            Verdict::Undecided(doubt, _) => details.doubt = Some(doubt.clone()),
            Verdict::Pass(_) | Verdict::Exempt(_) => {}
        }
        details
    }
}
