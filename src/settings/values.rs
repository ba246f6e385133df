//! The settings as the rest of huelint uses them: checked, and with absolute paths.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::level::Level;
use super::themes::ListedTheme;
use super::tokens::{TokenOrColor, TokenPairs};
use crate::cascade::{Situation, StyleOptions};
use crate::color::{Color, Notation};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::markup::DescribedComponent;
use crate::source::{Error, Excludes};
use crate::tree::{Selector, Switch};
use crate::value::ColorOptions;

/// The font size of browsers that the user has not changed, in pixels.
const DEFAULT_FONT_SIZE: f64 = 16.0;

/// How to build and check. Start from the default, or read a `huelint.toml` with [`Settings::load`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The level that `check` holds text to.
    pub level: Level,
    /// How colors are mixed, blended and brought into sRGB.
    pub colors: ColorOptions,
    /// The notation in which `build` rewrites every constant color.
    pub to: Option<Notation>,
    /// Whether `build` minifies.
    pub minify: bool,
    /// A browserslist query for `build` to compile down to.
    pub targets: Option<String>,
    /// Whether `build` leaves `device-cmyk()` and profile colors in the output, for print.
    pub(crate) keep_device_cmyk: bool,
    /// The ICC profile for CMYK colors, where no `@color-profile` rule names one.
    pub(crate) cmyk_profile: Option<PathBuf>,
    /// Whether `build` leaves a `var()` inside huelint's functions unevaluated even if it has one value.
    pub(crate) keep_variables: bool,
    pub(crate) excludes: Excludes,
    /// Lists of stylesheets that load together, each in its order.
    pub(crate) bundles: Vec<Vec<PathBuf>>,
    /// The color behind a page that sets none.
    pub(crate) page_background: Option<Color>,
    /// The browser's default font size, in pixels.
    pub(crate) root_font_size: Option<f64>,
    /// Text in or inside an element that matches one of these is not judged.
    pub(crate) ignored_selectors: Vec<Selector>,
    /// Whether disabled controls are judged too.
    pub(crate) include_disabled: bool,
    /// Whether the rule `non-text-contrast` is on.
    pub(crate) non_text: bool,
    /// Whether the rule `link-contrast` is on.
    pub(crate) links: bool,
    /// The folder that root-absolute URLs count from.
    pub(crate) site_root: Option<PathBuf>,
    /// The baseline file, if it is not at the usual place.
    pub(crate) baseline: Option<PathBuf>,
    /// Whether warnings fail a run.
    pub(crate) deny_warnings: bool,
    /// The `[rules]` table.
    pub(crate) rules: BTreeMap<Rule, RuleSetting>,
    pub(crate) token_pairs: Vec<TokenPairs>,
    pub(crate) themes: Vec<ListedTheme>,
    /// The tokens and colors that no fix changes.
    pub(crate) locked: Vec<TokenOrColor>,
    /// Further folders in which Sass and Less look for imports.
    pub(crate) load_paths: Vec<PathBuf>,
    /// The starts of imports, each with the path that it stands for.
    pub(crate) aliases: Vec<(String, PathBuf)>,
    /// Whether the project's own Tailwind, Less and Sass must not be run.
    pub(crate) no_project_tools: bool,
    /// Whether Less may run the JavaScript that stands in backticks.
    pub(crate) less_javascript: bool,
    /// Folders of templates, each with the stylesheets that they are used with.
    pub(crate) template_stylesheets: Vec<(PathBuf, Vec<PathBuf>)>,
    /// The `[components]` table.
    pub(crate) components: Vec<DescribedComponent>,
    /// The files and folders that a check needs, each with what to say if it is not there.
    pub(crate) needed_paths: Vec<(PathBuf, Error)>,
}

/// What the `[rules]` table says of one rule.
#[derive(Clone, Copy, Debug)]
pub(crate) enum RuleSetting {
    Off,
    /// The rule's errors and warnings all get this severity.
    ReportAs(Severity),
}

impl Settings {
    /// How to compute styles under these settings.
    pub(crate) fn style_options(&self) -> StyleOptions {
        StyleOptions {
            colors: self.colors.clone(),
            builds_to_srgb: self.to.is_some_and(|notation| !notation.is_wide()),
            medium_size: self.root_font_size.unwrap_or(DEFAULT_FONT_SIZE),
            sees_everything: false,
            skips_repeated_themes: false,
            with_edges: false,
        }
    }

    /// The level that text is held to in a situation: the highest that a listed theme asks for, or else the project's.
    pub(crate) fn level_in(&self, situation: &Situation) -> Level {
        let levels = self.themes.iter().filter(|theme| theme.is_on_in(situation)).filter_map(|theme| theme.level);
        levels.max_by(|a, b| a.normal_text_ratio().total_cmp(&b.normal_text_ratio())).unwrap_or(self.level)
    }

    pub(crate) fn ignores_theme_of(&self, situation: &Situation) -> bool {
        self.themes.iter().any(|theme| theme.is_ignored && theme.is_on_in(situation))
    }

    /// Whether the settings say that the site puts this class or attribute on its pages.
    pub(crate) fn ships_theme(&self, hook: &Switch) -> bool {
        self.themes.iter().flat_map(|theme| &theme.toggles).any(|toggle| toggle.switch == *hook)
    }

    /// Whether `locked` names a color, or one of the names of the token that it is written in.
    pub(crate) fn locks(&self, color: Option<Color>, names: &[&str]) -> bool {
        self.locked.iter().any(|locked| match locked {
            TokenOrColor::Color(own) => color.is_some_and(|color| own.to_rgba8() == color.to_rgba8()),
            TokenOrColor::Token(pattern) => names.iter().any(|name| pattern.capture(name).is_some()),
        })
    }

    /// The severity that the settings give a finding, or `None` if they turn it off.
    pub(crate) fn severity_of(&self, finding: &Diagnostic) -> Option<Severity> {
        if !finding.is_unchecked {
            return self.severity(finding.rule, finding.severity);
        }
        // Only `unchecked` speaks for input that was not checked, so that no other setting hides it by accident.
        match self.severity(Rule::Unchecked, finding.severity) {
            None if !finding.rule.can_be_turned_off() => Some(Severity::Warning),
            severity => severity,
        }
    }

    /// What the settings make of the severity that a rule has found, or `None` if the rule is off.
    pub(crate) fn severity(&self, rule: Rule, found: Severity) -> Option<Severity> {
        match self.rules.get(&rule) {
            Some(RuleSetting::Off) => None,
            Some(&RuleSetting::ReportAs(severity)) if found.is_failure() => Some(severity),
            _ => Some(found),
        }
    }
}
