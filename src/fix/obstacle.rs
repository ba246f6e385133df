//! Why a finding is not fixed.

use std::fmt;

use super::Goals;
use crate::diagnostic::Diagnostic;
use crate::source::Place;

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
    /// No one value of the color with this name serves both uses.
    Conflict(String, Box<[Use; 2]>),
    /// The color could not keep its step from this one.
    Step(Place),
    /// Checking the edited files showed that this text got worse; `None` if it did not show a gain.
    Disproved(Option<String>),
    Disabled,
    Generated,
    Foreign,
    OtherFile,
    TooFar,
    Computed,
    HiddenText,
    CutShort,
}

impl Obstacle {
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Assumption | Self::HiddenText | Self::CutShort => 0,
            Self::UndecidedText(_) => 1,
            Self::Conflict(..) | Self::Step(_) | Self::Disproved(_) => 2,
            Self::Disabled | Self::Generated | Self::Foreign | Self::OtherFile => 3,
            Self::TooFar | Self::Computed => 4,
        }
    }

    pub(crate) fn waits_for_unsafe_fixes(&self) -> bool {
        matches!(self, Self::Assumption | Self::UndecidedText(_))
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
            Self::Generated => "the file is generated, as it names a source map; fix its source",
            Self::Foreign => "the color is defined in a package, in an excluded file or outside the project",
            Self::OtherFile => "the color is defined in another file than the one that is being fixed",
            Self::TooFar => "no shade near enough to the design passes",
            Self::Computed => "no one edit sets the color",
            Self::HiddenText => "text in the color of its background may be hidden on purpose",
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
