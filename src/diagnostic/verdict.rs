//! What the judge says of a pair, as data. The words for it are in `wording.rs`.

use smallvec::SmallVec;

use crate::color::{Color, keyword_enum};
use crate::syntax::Name;

keyword_enum! {
    /// How a finding is to be taken. The most serious sorts first.
    #[derive(PartialOrd, Ord)]
    pub enum Severity {
        /// means that the input proves the finding.
        Error = "error",
        /// means that the finding rests on a stated assumption.
        Warning = "warning",
        /// means that only a browser could tell.
        Undecided = "undecided",
        /// means that the pair has enough contrast.
        Pass = "pass",
    }
}

impl Severity {
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Self::Error | Self::Warning)
    }
}

/// Text this close to the page's own color was not meant to be read on the page.
pub(crate) const SAME_SHADE_RATIO: f64 = 1.5;

/// From this opacity on, a background is a surface and no tint of another.
pub(crate) const NEARLY_OPAQUE: f64 = 0.75;

/// Text on its background, as painted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The text's color in 8-bit sRGB.
    pub foreground: [u8; 3],
    /// The background's color in 8-bit sRGB.
    pub background: [u8; 3],
    /// The contrast ratio, in full precision.
    pub ratio: f64,
}

impl Pair {
    pub(crate) fn new(foreground: [u8; 3], background: [u8; 3]) -> Self {
        Self { foreground, background, ratio: Color::contrast_of_bytes(foreground, background) }
    }

    /// The ratio with two decimals. It is cut, never rounded, so that a near miss does not look like a pass.
    pub(crate) fn shown_ratio(self) -> f64 {
        const ROUNDING_SLACK: f64 = 1e-9;
        (self.ratio * 100.0 + ROUNDING_SLACK).floor() / 100.0
    }

    pub(crate) fn foreground_hex(self) -> String {
        Color::hex_of_bytes(self.foreground)
    }

    pub(crate) fn background_hex(self) -> String {
        Color::hex_of_bytes(self.background)
    }

    /// Both colors, as in `#999999 on #ffffff`. Baselines store this text.
    pub(crate) fn describe_colors(self) -> String {
        format!("{} on {}", self.foreground_hex(), self.background_hex())
    }
}

/// The judge's answer for one pair in one situation.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Exempt(Exemption),
    Pass(Pair),
    /// An error if there are no assumptions, and else a warning.
    Fail {
        pair: Pair,
        assumptions: Assumptions,
    },
    /// Holds the pair that would show if the doubt were unfounded, where that is known.
    Undecided(Doubt, Option<Pair>),
}

/// What one failure takes for granted, in the order in which its message names them.
pub(crate) type Assumptions = SmallVec<[Assumption; 1]>;

impl Verdict {
    /// `None` for exempt text, which is not reported.
    pub(crate) fn severity(&self) -> Option<Severity> {
        match self {
            Self::Exempt(_) => None,
            Self::Pass(_) => Some(Severity::Pass),
            Self::Fail { assumptions, .. } if assumptions.is_empty() => Some(Severity::Error),
            Self::Fail { .. } => Some(Severity::Warning),
            Self::Undecided(..) => Some(Severity::Undecided),
        }
    }

    pub(crate) fn pair(&self) -> Option<Pair> {
        match self {
            Self::Exempt(_) => None,
            Self::Pass(pair) | Self::Fail { pair, .. } => Some(*pair),
            Self::Undecided(_, pair) => *pair,
        }
    }

    /// The pair, if the verdict is a failure.
    pub(crate) fn failure(&self) -> Option<Pair> {
        match self {
            Self::Fail { pair, .. } => Some(*pair),
            _ => None,
        }
    }

    /// Turns a pass or a failure into an undecided verdict.
    pub(crate) fn doubted(self, doubt: Doubt) -> Self {
        match self {
            Self::Pass(pair) | Self::Fail { pair, .. } => Self::Undecided(doubt, Some(pair)),
            other => other,
        }
    }

    /// Turns a failure into an undecided verdict, if there is a doubt. A pass stays one.
    pub(crate) fn failure_doubted(self, doubt: Option<Doubt>) -> Self {
        match (self.failure(), doubt) {
            (Some(pair), Some(doubt)) => Self::Undecided(doubt, Some(pair)),
            _ => self,
        }
    }

    /// Puts further assumptions before those of a failure. Other verdicts stay as they are.
    pub(crate) fn assuming(mut self, further: impl IntoIterator<Item = Assumption>) -> Self {
        if let Self::Fail { assumptions, .. } = &mut self {
            *assumptions = further.into_iter().chain(assumptions.drain(..)).collect();
        }
        self
    }
}

/// What is held to a contrast.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Aspect {
    #[default]
    Text,
    /// The border or the fill by which a field is found.
    Boundary,
    FocusIndicator,
    Icon,
    /// A link's color, against that of the text around it.
    Link,
    /// A focus indicator where the system replaces the author's colors.
    ForcedFocus,
}

/// Why text is held to no contrast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exemption {
    /// The text is transparent or has no size.
    Invisible,
    /// A style hides the text's box.
    Hidden,
    /// The box holds no text.
    NoText,
    /// The settings ignore the text's element.
    Ignored,
    /// A witness that knows more about the text reports it.
    JudgedElsewhere,
}

/// What a failure takes for granted. Any assumption makes the failure a warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    /// Markup exists that matches a selector which huelint put together.
    GuessedMarkup,
    /// The text lies directly on the page's background.
    PageBackground,
    /// The surface holds text in the page's own color.
    PageTextColor,
    /// A class such as `.btn-primary` is used without the `.btn` that its name implies.
    WithoutFamily,
    /// A class whose background a context changes is used there without a modifier for its text.
    WithoutModifier,
    /// No class on a control or a link replaces the color that the browser gives it.
    BrowserColor,
    /// A variant that sets only the text color keeps its base's background.
    VariantKeepsBackground,
    /// A rule is used, though the application's markup shows no sign of that.
    RuleIsUsed,
    /// A positioned box lies over nothing but its ancestors.
    NotOverOtherContent,
    /// The failing part of a gradient lies under the text.
    GradientUnderText,
    /// Text that can barely be seen is still meant to be read.
    NotHiddenOnPurpose,
    /// The unknown template around a fragment adds no styles.
    TemplateAddsNoStyles,
    /// Markup that links no stylesheet is used with the project's.
    ProjectStylesheets,
    /// Markup that nothing is seen to include lies directly on the page.
    Unincluded,
    /// A stylesheet that was not loaded leaves the colors as they are.
    MissingStylesheet,
    /// A script switches to the theme or state.
    ScriptSwitches,
    /// A script swaps in the stylesheet that sets a color.
    ScriptLoadsStylesheet,
    /// The scripts of a running page would give the same markup in the other color scheme.
    SameMarkup,
    /// A container can have the width that a query asks for.
    ContainerWidth,
    /// The user hovers, focuses or opens something.
    UserState,
    /// A field is empty, so that its placeholder shows.
    EmptyField,
    /// The user selects the text.
    Selection,
    /// The stylesheets that pages load beside this one leave the colors as they are.
    OtherStylesheets,
    /// An element is in use, though a class calls it disabled.
    NotDisabled,
    /// The component with this name, which cannot be seen into, paints nothing.
    WrapperPaintsNothing(Name),
    /// The classes and styles that only a run could tell, on the element with this name, leave the colors as they are.
    UnknownClasses(Name),
    /// A link stands among more plain text than links.
    LinkInText,
    /// The user has turned on a contrast theme of the system.
    ForcedColors,
    /// The first token is the text color for the second.
    TokenPair(Box<[Name; 2]>),
}

impl Assumption {
    /// Whether seeing the markup would settle the assumption.
    pub(crate) fn is_about_markup(&self) -> bool {
        matches!(
            self,
            Self::GuessedMarkup
                | Self::PageBackground
                | Self::PageTextColor
                | Self::WithoutFamily
                | Self::WithoutModifier
                | Self::BrowserColor
                | Self::VariantKeepsBackground
                | Self::OtherStylesheets
        )
    }
}

/// Why a pair cannot be decided.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Doubt {
    /// The text lies on a background image.
    Image,
    /// The custom property with this name has no value.
    Variable(Name),
    /// The browser or another tool fills in a color.
    Value,
    /// An SVG filter, or one of unknown strength, changes the colors.
    Filter,
    /// A box shadow may fill the background.
    InsetShadow,
    /// A control's strongest mark is a blurred shadow.
    Blur,
    /// A link's `::before` or `::after` may set it apart.
    GeneratedMark,
    /// The verdict depends on how a browser rounds translucent colors.
    Rounding,
    /// A shadow or a stroke may set the text off.
    Outline,
    /// The pair passes only as large text, and the size is unknown.
    FontSize,
    /// The text is invisible until an animation runs.
    Animation,
    /// The text color seems meant for another surface than the page.
    OtherSurface,
    /// The surface seems meant for text with a color of its own.
    OtherText,
    /// A color is the browser's default, which another stylesheet of the project replaces.
    OtherStylesheet,
    /// The class is one step of a scale, which markup pairs with a surface.
    Palette,
    /// The selector's name suggests a drawing, and no text.
    Graphic,
    /// Only layout can tell what lies behind the text.
    Overlap,
    /// The text may be placed outside the page.
    OffScreen,
    /// The text is in a dialog, popover or `<details>` that is not open.
    Closed,
    /// The text shows only if a script reveals an ancestor.
    HiddenAncestor,
    /// A template or a script decides which styles apply.
    Template,
    /// The stylesheets for the markup were not found.
    Unstyled,
    /// The pair passes in the stylesheets that were loaded, and another one was not loaded.
    MissingStylesheet,
    /// The rule depends on a query that needs a browser.
    Condition,
    /// No plain HTML page matches the selector.
    NoWitness,
    /// The text is in a frame, a formula or a `<template>`.
    Embedded,
    /// A script puts HTML into the page that only a run could tell.
    InjectedHtml,
    /// The rule applies only on paper.
    Print,
    /// An `:is()` list has more alternatives than get a witness.
    LongList,
    /// A use of a component was left out, as the budget of work was used up.
    OverBudget,
}

impl Doubt {
    /// Whether the colors are known, and only their bearing is in doubt.
    pub(crate) fn knows_colors(&self) -> bool {
        matches!(
            self,
            Self::Rounding | Self::FontSize | Self::Graphic | Self::OffScreen | Self::Closed | Self::HiddenAncestor
        )
    }
}
