//! Why a finding is not fixed, as data and in words.

use std::fmt;

use super::unchecked::Mention;
use crate::diagnostic::Diagnostic;
use crate::project::Uneditable;
use crate::source::{Place, display_path};

/// A finding that remains after a fix.
pub(crate) struct Declined {
    pub finding: Diagnostic,
    pub obstacle: Obstacle,
}

/// What keeps a finding from being fixed, or a color from being edited.
#[derive(Clone)]
pub(crate) enum Obstacle {
    /// The finding rests on an assumption.
    Assumption,
    /// The color is also used by the undecided text with this selector.
    UndecidedText(String),
    /// A file that was not checked has a name of the color.
    Unchecked(Mention),
    /// The color is this token, on which much of a design system is built.
    Foundation(String),
    Conflict(Box<Conflict>),
    /// The color could not keep its visible step from the one at this place.
    Step(Place),
    /// Checking the edited files showed that the text with this selector got worse; `None` if it showed no gain.
    Disproved(Option<String>),
    /// A comment disables the check where the color is defined.
    Disabled,
    /// `locked` in the settings names the color or its token.
    Locked,
    /// The color is defined in a file that is not the user's to edit.
    Uneditable(Uneditable),
    /// The color is defined in a file that Git does not track.
    Untracked,
    /// The color is defined outside the one file that may be edited.
    OtherFile,
    /// No shade near enough to the written color passes.
    TooFar,
    /// No one edit sets the color.
    Computed,
    /// The text has the very color of its background.
    HiddenText,
    /// Tailwind did not generate a class that was meant to color the text.
    MissingClass,
    /// A limit ended the check early.
    CutShort,
}

/// Two uses of a color that no one value serves.
#[derive(Clone)]
pub(crate) struct Conflict {
    /// The color's token, or else the color as it is written.
    pub name: String,
    /// The use whose finding is declined.
    pub failing: ColorUse,
    pub other: ColorUse,
}

/// One use of a color, and the value that would serve it.
#[derive(Clone)]
pub(crate) struct ColorUse {
    pub selector: String,
    pub theme: Option<String>,
    pub place: Option<Place>,
    pub value: String,
}

impl Obstacle {
    /// Of two obstacles, the one with the lower rank says more to a user.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Assumption | Self::HiddenText | Self::MissingClass | Self::CutShort => 0,
            Self::UndecidedText(_) | Self::Unchecked(_) | Self::Foundation(_) => 1,
            Self::Conflict(_) | Self::Step(_) | Self::Disproved(_) => 2,
            Self::Disabled | Self::Locked | Self::Uneditable(_) | Self::Untracked | Self::OtherFile => 3,
            Self::TooFar | Self::Computed => 4,
        }
    }

    /// Whether `--unsafe-fixes` would remove this obstacle.
    pub(crate) fn waits_for_unsafe_fixes(&self) -> bool {
        matches!(self, Self::Assumption | Self::UndecidedText(_) | Self::Unchecked(_) | Self::Foundation(_))
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assumption => write!(out, "the finding depends on an assumption; it needs --unsafe-fixes"),
            Self::UndecidedText(selector) => {
                write!(out, "the edit would affect `{selector}`, which cannot be checked; it needs --unsafe-fixes")
            }
            Self::Unchecked(Mention { name, file }) => {
                write!(out, "{} mentions `{name}`, and was not checked; it needs --unsafe-fixes", display_path(file))
            }
            Self::Foundation(token) => write!(
                out,
                "`{token}` is a step of a scale or has many uses; use another token here, or pass --unsafe-fixes"
            ),
            Self::Conflict(conflict) => write!(out, "{conflict}"),
            Self::Step(place) => write!(out, "the color would come too close to `{}` ({place})", place.text()),
            Self::Disproved(Some(selector)) => write!(out, "the edit would make `{selector}` worse"),
            Self::Disproved(None) => write!(out, "the edit did not help when the files were checked again"),
            Self::Disabled => write!(out, "a comment disables the check where the color is defined"),
            Self::Locked => write!(out, "the color is listed under `locked` in huelint.toml"),
            Self::Uneditable(why) => write!(out, "the color is defined in {}", uneditable_file(why)),
            Self::Untracked => {
                write!(out, "the color is defined in a file that Git does not track; add it, or name it")
            }
            Self::OtherFile => write!(out, "the color is defined in another file than the one that is being fixed"),
            Self::TooFar => write!(out, "no similar color has enough contrast"),
            Self::Computed => write!(out, "the color is computed, so no single edit changes it"),
            Self::HiddenText => write!(out, "text in the color of its background may be hidden on purpose"),
            Self::MissingClass => {
                write!(out, "a class that was meant to color it is not generated; write the class whole")
            }
            Self::CutShort => write!(out, "the check stopped at a limit, so no edit can be verified"),
        }
    }
}

/// The kind of file, and what to do about it.
fn uneditable_file(why: &Uneditable) -> &'static str {
    match why {
        Uneditable::Generated => "a generated file; fix its source",
        Uneditable::Minified => "a minified file; fix its source",
        Uneditable::Ignored => "a file that Git ignores",
        Uneditable::Vendored => "a vendored file; override it in your own",
        Uneditable::OtherRepository => "a submodule or another repository",
        Uneditable::Foreign => "a package, in an excluded file or outside the project",
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, failing, other } = self;
        let remedy =
            if failing.theme == other.theme { "give one of them a new token" } else { "override it in the theme" };
        write!(out, "no single value of `{name}` passes in both places: {failing}, and {other}; {remedy}")
    }
}

impl fmt::Display for ColorUse {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}`", self.selector)?;
        if let Some(theme) = &self.theme {
            write!(out, " in the theme {theme}")?;
        }
        if let Some(place) = &self.place {
            write!(out, " ({place})")?;
        }
        write!(out, " needs `{}`", self.value)
    }
}
