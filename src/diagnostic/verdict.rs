//! What the judge says of a pair, as data. The words for it are in `report::wording`.

use smallvec::SmallVec;

use crate::color::{Color, keyword_enum};
use crate::syntax::Name;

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
    /// The contrast ratio, uncut.
    pub ratio: f64,
}

impl Pair {
    pub(crate) fn new(foreground: [u8; 3], background: [u8; 3]) -> Self {
        Self { foreground, background, ratio: Color::contrast_of_bytes(foreground, background) }
    }

    /// Cut, never rounded, so that a near miss does not look like a pass.
    pub(crate) fn shown_ratio(self) -> f64 {
        (self.ratio * 100.0 + 1e-9).floor() / 100.0
    }

    pub(crate) fn hex(self) -> [String; 2] {
        [self.foreground, self.background].map(Color::hex_of_bytes)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Exempt(Exemption),
    Pass(Pair),
    Fail {
        pair: Pair,
        assumptions: Assumptions,
    },
    /// With the pair that would show if the doubt were unfounded.
    Undecided(Doubt, Option<Pair>),
}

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

    pub(crate) fn failure(&self) -> Option<Pair> {
        if let Self::Fail { pair, .. } = self { Some(*pair) } else { None }
    }

    /// Undecided, if it was a pass or a failure.
    pub(crate) fn doubted(self, doubt: Doubt) -> Self {
        match self {
            Self::Pass(pair) | Self::Fail { pair, .. } => Self::Undecided(doubt, Some(pair)),
            other => other,
        }
    }

    /// Undecided, if it was a failure.
    pub(crate) fn failure_doubted(self, doubt: Option<Doubt>) -> Self {
        self.failure().zip(doubt).map_or(self, |(pair, doubt)| Self::Undecided(doubt, Some(pair)))
    }

    /// A failure that also rests on `further`, which come first.
    pub(crate) fn assuming(mut self, further: impl IntoIterator<Item = Assumption>) -> Self {
        if let Self::Fail { assumptions, .. } = &mut self {
            *assumptions = further.into_iter().chain(assumptions.drain(..)).collect();
        }
        self
    }
}

/// What is held to a contrast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Aspect {
    Text,
    /// The border or the fill by which a field is found.
    Boundary,
    FocusIndicator,
    Icon,
}

/// Why text is held to no contrast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exemption {
    /// It is transparent or has no size.
    Invisible,
    Hidden,
    /// The box holds no text.
    NoText,
    /// The settings ignore its element.
    Ignored,
    /// A witness that knows more about it reports it.
    JudgedElsewhere,
}

/// What a failure takes for granted. Any of these makes it a warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    GuessedMarkup,
    PageBackground,
    PageTextColor,
    WithoutFamily,
    VariantKeepsBackground,
    NotOverOtherContent,
    GradientUnderText,
    NotHiddenOnPurpose,
    TemplateAddsNoStyles,
    ProjectStylesheets,
    Unincluded,
    MissingStylesheet,
    ScriptSwitches,
    ScriptLoadsStylesheet,
    ContainerWidth,
    UserState,
    EmptyField,
    Selection,
    OtherStylesheets,
    NotDisabled,
    /// The first token is the text color for the second.
    TokenPair(Box<[Name; 2]>),
}

impl Assumption {
    /// Whether seeing the markup would settle it.
    pub(crate) fn is_about_markup(&self) -> bool {
        use Assumption as A;
        matches!(
            self,
            A::GuessedMarkup
                | A::PageBackground
                | A::PageTextColor
                | A::WithoutFamily
                | A::VariantKeepsBackground
                | A::OtherStylesheets
        )
    }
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

/// Why a pair cannot be decided.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Doubt {
    Image,
    Variable(Name),
    Value,
    Filter,
    InsetShadow,
    Blur,
    Rounding,
    Outline,
    FontSize,
    Animation,
    OtherSurface,
    OtherText,
    Palette,
    Graphic,
    Overlap,
    OffScreen,
    Closed,
    HiddenAncestor,
    Template,
    Unstyled,
    /// It passes in the stylesheets that were loaded, and another one was not.
    MissingStylesheet,
    Condition,
    NoWitness,
    /// The text is in a frame, a formula or a `<template>`.
    Embedded,
    Print,
    /// An `:is()` list has more alternatives than get a witness.
    LongList,
}
