//! Why a finding is not fixed.

use std::fmt;

use super::Goals;
use super::unchecked::Mention;
use crate::diagnostic::Diagnostic;
use crate::project::Uneditable;
use crate::source::{Place, display_path};

/// One use of a color, and the value that would serve it.
#[derive(Clone)]
pub(crate) struct Use {
    pub selector: String,
    pub theme: Option<String>,
    pub place: Option<Place>,
    pub value: String,
}

/// The earlier of two says more to a user.
#[derive(Clone)]
pub(crate) enum Obstacle {
    Assumption,
    /// The color is also used by this text.
    UndecidedText(String),
    /// A file that was not checked has a name of the color.
    Unchecked(Mention),
    /// No one value of the color with this name serves both uses.
    Conflict(String, Box<[Use; 2]>),
    /// The color could not keep its step from this one.
    Step(Place),
    /// Checking the edited files showed that this text got worse; `None` if it did not show a gain.
    Disproved(Option<String>),
    Disabled,
    Uneditable(Uneditable),
    Untracked,
    OtherFile,
    TooFar,
    Computed,
    HiddenText,
    MissingClass,
    CutShort,
}

impl Obstacle {
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Assumption | Self::HiddenText | Self::MissingClass | Self::CutShort => 0,
            Self::UndecidedText(_) | Self::Unchecked(_) => 1,
            Self::Conflict(..) | Self::Step(_) | Self::Disproved(_) => 2,
            Self::Disabled | Self::Uneditable(_) | Self::Untracked | Self::OtherFile => 3,
            Self::TooFar | Self::Computed => 4,
        }
    }

    pub(crate) fn waits_for_unsafe_fixes(&self) -> bool {
        matches!(self, Self::Assumption | Self::UndecidedText(_) | Self::Unchecked(_))
    }
}

impl fmt::Display for Use {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}`", self.selector)?;
        self.theme.iter().try_for_each(|theme| write!(out, " in the theme {theme}"))?;
        self.place.iter().try_for_each(|place| write!(out, " ({place})"))?;
        write!(out, " needs `{}`", self.value)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::UndecidedText(selector) => {
                return write!(
                    out,
                    "the edit would reach `{selector}`, which cannot be judged; it needs --unsafe-fixes"
                );
            }
            Self::Unchecked(Mention { name, file }) => {
                let file = display_path(file);
                return write!(out, "{file} mentions `{name}`, and was not checked; it needs --unsafe-fixes");
            }
            Self::Conflict(name, uses) => {
                let [first, second] = &**uses;
                let remedy = if first.theme == second.theme {
                    "give one of them a new token"
                } else {
                    "override it in the theme"
                };
                return write!(out, "no one value of `{name}` serves both its uses: {first}, and {second}; {remedy}");
            }
            Self::Step(place) => {
                return write!(out, "the color would lose its visible step from `{}` ({place})", place.text());
            }
            Self::Disproved(Some(selector)) => return write!(out, "the edit would make `{selector}` worse"),
            Self::Disproved(None) => "checking the edited files did not bear the edit out",
            Self::Assumption => "the finding rests on an assumption; it needs --unsafe-fixes",
            Self::Disabled => "a comment disables the check where the color is defined",
            Self::Uneditable(Uneditable::Generated) => "the color is defined in a generated file; fix its source",
            Self::Uneditable(Uneditable::Minified) => "the color is defined in a minified file; fix its source",
            Self::Uneditable(Uneditable::Ignored) => "the color is defined in a file that Git ignores",
            Self::Uneditable(Uneditable::Vendored) => {
                "the color is defined in a vendored file; override it in your own"
            }
            Self::Uneditable(Uneditable::OtherRepository) => {
                "the color is defined in a submodule or another repository"
            }
            Self::Uneditable(Uneditable::Foreign) => {
                "the color is defined in a package, in an excluded file or outside the project"
            }
            Self::Untracked => "the color is defined in a file that Git does not track; add it, or name it",
            Self::OtherFile => "the color is defined in another file than the one that is being fixed",
            Self::TooFar => "no shade near enough to the design passes",
            Self::Computed => "no one edit sets the color",
            Self::HiddenText => "text in the color of its background may be hidden on purpose",
            Self::MissingClass => "a class that was meant to color it is not generated; write the class whole",
            Self::CutShort => "a limit cut the check short, so no edit can be proved",
        })
    }
}

pub(crate) struct Declined {
    pub finding: Diagnostic,
    pub obstacle: Obstacle,
}

/// Each goal once, with the first obstacle that it met.
pub(super) fn declined(goals: &Goals<'_>, mut obstacles: Vec<(usize, Obstacle)>) -> Vec<Declined> {
    obstacles.sort_by_key(|(_, obstacle)| (matches!(obstacle, Obstacle::Assumption), obstacle.rank()));
    obstacles.extend((0..goals.findings.len()).map(|goal| (goal, Obstacle::Computed)));
    obstacles.sort_by_key(|(goal, _)| *goal);
    obstacles.dedup_by_key(|(goal, _)| *goal);
    obstacles.into_iter().map(|(goal, obstacle)| Declined { finding: goals.findings[goal].clone(), obstacle }).collect()
}
