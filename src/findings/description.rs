//! Writes the diagnostic for a verdict: its details, its message, its labels and its help.

use super::cause::{Sides, defines_token};
use super::context::RuleContext;
use super::labels::add_labels;
use super::location::Location;
use crate::advice::{Adviser, MissingClass, Side, Swap};
use crate::cascade::Values;
use crate::diagnostic::{
    Aspect, Assumption, BlamedToken, Details, Diagnostic, Rule, Severity, Verdict, reason_for, topic_of, wording,
};
use crate::judge::Judgment;
use crate::settings::Settings;

/// The help that a verdict gets.
pub(super) enum Remedy<'j> {
    /// The pair does not fail.
    Unneeded,
    /// Tailwind does not generate this class, which would have set the color.
    MissingClass(MissingClass<'j>),
    /// The colors were read from the screen, so no declaration is known to be the cause.
    Pixels,
    /// No color can bring back a focus indicator that forced colors take away.
    Outline,
    Underline,
    /// Another shade of a utility class, or another step of a scale, passes.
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
        settings: &Settings,
    ) -> Self {
        if let Some(class) = missing_class {
            return Self::MissingClass(class);
        }
        if judgment.verdict.failure().is_none() {
            return Self::Unneeded;
        }
        match judgment.aspect {
            Aspect::ForcedFocus => return Self::Outline,
            Aspect::Link => return Self::Underline,
            _ => {}
        }
        if judgment.subject.running.is_some_and(|running| running.rests_on_pixels) {
            return Self::Pixels;
        }
        match Swap::find(values, judgment, [Some(&sides.text), sides.surface.as_ref()], settings) {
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
            Remedy::Unneeded => {
                diagnostic.help = diagnostic.details.doubt.as_ref().map(|doubt| reason_for(doubt).help.to_owned())
            }
            Remedy::Outline => {
                diagnostic.pair = None;
                diagnostic.help = Some(topic_of(&Assumption::ForcedColors).help.to_owned());
            }
            Remedy::Underline => {
                diagnostic.help = Some("underline the link, with `text-decoration: underline`".to_owned())
            }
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
            text_token: name_of(values, &self.sides.text),
            surface_token: self.sides.surface.as_ref().and_then(|surface| name_of(values, surface)),
            ..(judgment.details)()
        };
        let blamed = self.sides.blamed(values).map(|definition| &values[definition.holder]);
        let is_utility = |side: &Side| side.ink.value.is_some_and(|id| values[id].rule.utility().is_some());
        details.blamed_token = match blamed.and_then(|holder| holder.declared.token_label(&holder.rule.source)) {
            Some(_)
                if is_utility(&self.sides.text) && blamed.is_some_and(|holder| holder.rule.is_made_by_tailwind()) =>
            {
                details.text_token.clone()
            }
            Some(label) => Some(label.to_owned()),
            None => details.text_token.clone(),
        };
        match &judgment.verdict {
            Verdict::Fail { assumptions, .. } => {
                details.assumptions = assumptions.clone();
                details.is_best_case = judgment.stack.unknown.is_some();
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

/// What the source calls a color where it is used: a utility class, a custom property, or a preprocessor's variable.
fn name_of(values: &Values<'_>, side: &Side) -> Option<String> {
    let value = &values[side.ink.value?];
    if let Some(name) = value.rule.utility().or(value.declared.token_label(&value.rule.source)) {
        return Some(name.to_owned());
    }
    let definition = side.definition?;
    if let Some((name, _)) = definition.chain(values, side.ink.value?).into_iter().next() {
        return Some(name.to_string());
    }
    Some(definition.derivation(values, side.ink.color)?.variables.first()?.0.to_string())
}
