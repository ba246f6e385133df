//! What a rule consists of, and what its entry points are given.

use std::sync::Arc;

use super::pages::StyledPage;
use crate::cascade::StyleAttribute;
use crate::diagnostic::{Diagnostic, Rule};
use crate::findings::{Findings, Ownership, Purpose, Recorder, RuleContext};
use crate::project::{File, Files, Project};
use crate::settings::Settings;
use crate::source::Source;
use crate::syntax::Tree;

/// One rule.
pub(crate) struct RuleDefinition {
    pub rule: Rule,
    /// One sentence that says what a finding means.
    pub summary: &'static str,
    /// The success criteria that the rule tests, the main one first.
    pub wcag: &'static [Criterion],
    /// What the rule does and why, in Markdown. Relative links count from `docs/`.
    pub explanation: &'static str,
    /// What to do about a finding, and the finer points, in Markdown. The manual puts this after its example.
    pub guidance: &'static str,
    pub entry_points: EntryPoints,
}

impl RuleDefinition {
    /// Whether the rule runs under a project's settings.
    pub(crate) fn is_enabled(&self, settings: &Settings) -> bool {
        self.entry_points.opt_in.is_none_or(|is_asked_for| is_asked_for(settings))
    }

    /// A recorder for a rule whose pairs bind a fix even while it is off. `None` if it is off and no fix is being prepared.
    pub(super) fn reporting_or_guarding<'a>(&self, context: RuleContext<'a>) -> Option<Recorder<'a>> {
        let purpose = if self.is_enabled(context.settings) {
            Purpose::Report
        } else if context.options.trace {
            Purpose::ConstrainFixes
        } else {
            return None;
        };
        Some(Recorder::new(self.rule, context).with_purpose(purpose))
    }

    /// Links to the rule's criteria in Markdown, or `None` if it has none.
    pub(crate) fn wcag_links(&self) -> Option<String> {
        if self.wcag.is_empty() {
            return None;
        }
        let links: Vec<_> = self.wcag.iter().map(|Criterion { title, url }| format!("[{title}]({url})")).collect();
        Some(format!("WCAG 2.2: {}.", links.join(", ")))
    }
}

/// A success criterion of WCAG 2.2.
pub(crate) struct Criterion {
    /// The number and the name, such as "1.4.3 Contrast (Minimum)".
    pub title: &'static str,
    /// The W3C's page that explains the criterion.
    pub url: &'static str,
}

impl Criterion {
    pub(super) const CONTRAST_MINIMUM: Self = Self {
        title: "1.4.3 Contrast (Minimum)",
        url: "https://www.w3.org/WAI/WCAG22/Understanding/contrast-minimum.html",
    };
    pub(super) const CONTRAST_ENHANCED: Self = Self {
        title: "1.4.6 Contrast (Enhanced)",
        url: "https://www.w3.org/WAI/WCAG22/Understanding/contrast-enhanced.html",
    };
    pub(super) const USE_OF_COLOR: Self =
        Self { title: "1.4.1 Use of Color", url: "https://www.w3.org/WAI/WCAG22/Understanding/use-of-color.html" };
    pub(super) const FOCUS_VISIBLE: Self =
        Self { title: "2.4.7 Focus Visible", url: "https://www.w3.org/WAI/WCAG22/Understanding/focus-visible.html" };
    pub(super) const NON_TEXT_CONTRAST: Self = Self {
        title: "1.4.11 Non-text Contrast",
        url: "https://www.w3.org/WAI/WCAG22/Understanding/non-text-contrast.html",
    };
}

/// The functions through which `check` runs a rule. `check` applies the severities of the settings, comments and the
/// baseline to the diagnostics that they return, and a `Recorder` does the same for verdicts.
pub(crate) struct EntryPoints {
    /// Looks at the text of one of the user's files.
    pub file: Option<fn(FileInput<'_>) -> Vec<Diagnostic>>,
    /// Looks at one `style` attribute of a page.
    pub style_attribute: Option<fn(AttributeInput<'_>) -> Vec<Diagnostic>>,
    /// Looks at CSS that was put together from a component's code: a `style` attribute, or a styled literal.
    pub component_styles: Option<ComponentStylesCheck>,
    /// Judges stylesheets that load together, without markup.
    pub stylesheets: Option<fn(RuleContext<'_>) -> Findings>,
    /// Judges pages that load the same styles.
    pub pages: Option<PagesCheck>,
    /// Looks at one file once all of its project has been checked.
    pub after_run: Option<AfterRunCheck>,
    /// Decides whether to report a finding of this rule that was raised while stylesheets were loaded.
    pub filter_load_finding: Option<fn(&Diagnostic, LoadFacts<'_>) -> bool>,
    /// For a rule that is off by default: whether the settings ask for it. The other entry points are called either
    /// way, as a fix may need the pairs of a rule that is off.
    pub opt_in: Option<fn(&Settings) -> bool>,
}

/// Its second argument tells whether a rule runs under some settings.
type AfterRunCheck = fn(FileInput<'_>, fn(Rule, &Settings) -> bool) -> Vec<Diagnostic>;
type ComponentStylesCheck = fn(&Arc<Source>, &Tree) -> Vec<Diagnostic>;
type PagesCheck = fn(RuleContext<'_>, &[StyledPage<'_>]) -> Findings;

impl EntryPoints {
    pub(super) const NONE: Self = Self {
        file: None,
        style_attribute: None,
        component_styles: None,
        stylesheets: None,
        pages: None,
        after_run: None,
        filter_load_finding: None,
        opt_in: None,
    };
}

/// One file to look at.
#[derive(Clone, Copy)]
pub(crate) struct FileInput<'a> {
    pub file: &'a Arc<File>,
    pub project: &'a Project,
    pub files: &'a Files,
}

impl FileInput<'_> {
    /// Drops the findings of a file with a merge conflict. They probably follow from that, which `syntax` reports.
    pub(super) fn unless_conflicted(self, findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        // Looking for a conflict reads the whole text, and most files have no findings.
        if !findings.is_empty() && self.file.conflict().is_some() { Vec::new() } else { findings }
    }
}

/// One `style` attribute that holds plain CSS, with no template syntax.
#[derive(Clone, Copy)]
pub(crate) struct AttributeInput<'a> {
    /// The page's text.
    pub source: &'a Arc<Source>,
    pub attribute: &'a StyleAttribute,
    pub settings: &'a Settings,
}

/// What is known once the stylesheets of a cascade have been loaded.
#[derive(Clone, Copy)]
pub(crate) struct LoadFacts<'a> {
    pub ownership: &'a Ownership<'a>,
    /// Whether some styles could not be compiled, through no fault of their own.
    pub has_uncompiled_styles: bool,
}
