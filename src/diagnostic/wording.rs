//! The words for verdicts, doubts and assumptions.

use super::assumptions::topic_of;
use super::finding::Details;
use super::reasons::{Topic, reason_for};
use super::verdict::{Aspect, Assumption, Doubt, Pair, Verdict};
use crate::cascade::Misreading;
use crate::color::number;

/// The reason why a pair is undecided: a short name, a colon, and an explanation.
pub(crate) fn doubt(doubt: &Doubt) -> String {
    let Topic { key, meaning, .. } = reason_for(doubt);
    let name = key.replace('-', " ").replace("html", "HTML");
    match doubt {
        Doubt::Variable(variable) => format!("{name}: `{variable}` has no value here"),
        _ => format!("{name}: {meaning}"),
    }
}

/// The words that complete "this assumes that". `selector` is the finding's first.
fn assumption(assumption: &Assumption, selector: &str) -> String {
    match assumption {
        Assumption::GuessedMarkup => format!("some markup matches `{selector}`"),
        Assumption::TokenPair(names) => format!("`{}` is the text color for `{}`", names[0], names[1]),
        Assumption::WrapperPaintsNothing(name) => format!("`{name}` has no background of its own"),
        Assumption::UnknownClasses(name) => {
            format!("the classes or styles that `{name}` gets at run time do not change these colors")
        }
        _ => topic_of(assumption).meaning.to_owned(),
    }
}

/// All the assumptions of a failure in one clause, or `None` if it has none.
pub(crate) fn assumptions(details: &Details) -> Option<String> {
    if details.assumptions.is_empty() {
        return None;
    }
    let selector = details.selectors.first().map_or("", String::as_str);
    let clauses: Vec<_> = details.assumptions.iter().map(|one| assumption(one, selector)).collect();
    Some(clauses.join(" and "))
}

/// What messages call an aspect.
pub(crate) fn name(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Text => "text",
        Aspect::Boundary => "boundary",
        Aspect::FocusIndicator | Aspect::ForcedFocus => "focus indicator",
        Aspect::Link => "link",
        Aspect::Icon => "icon",
    }
}

/// The message for a verdict: what was measured, through which tokens, and in which situation.
pub(crate) fn message(verdict: &Verdict, details: &Details) -> String {
    let required = number(details.required.unwrap_or_default(), 2);
    let mut message = match verdict {
        Verdict::Fail { .. } if details.aspect == Aspect::ForcedFocus => {
            return "this focus indicator disappears in forced-colors mode".to_owned();
        }
        Verdict::Fail { pair, .. } => format!("{}, below {required}", measurement(*pair, details.aspect)),
        Verdict::Pass(pair) => format!("{}, which meets {required}", measurement(*pair, details.aspect)),
        Verdict::Undecided(why, _) => format!("cannot check this {} ({})", name(details.aspect), doubt(why)),
        Verdict::Exempt(_) => String::new(),
    };
    let situation = situation(details);
    if !situation.is_empty() {
        message += &format!(" ({situation})");
    }

    message
}

fn measurement(pair: Pair, aspect: Aspect) -> String {
    let measured = format!("{} has a contrast of {:.2}", pair.describe_colors(), pair.shown_ratio());
    match aspect {
        Aspect::Text => measured,
        Aspect::Link => format!(
            "the link {} in {} text has a contrast of {:.2} with it",
            pair.foreground_hex(),
            pair.background_hex(),
            pair.shown_ratio()
        ),
        _ => format!("the {} {measured}", name(aspect)),
    }
}

/// Such as "--muted on --paper; theme .dark; state :hover". Empty for plain colors on a page at rest.
fn situation(details: &Details) -> String {
    let mut parts = Vec::new();
    match (&details.text_token, &details.surface_token) {
        (Some(text), Some(surface)) if details.aspect == Aspect::Link => parts.push(format!("{text} in {surface}")),
        (Some(text), Some(surface)) => parts.push(format!("{text} on {surface}")),
        (Some(text), None) => parts.push(text.clone()),
        (None, Some(surface)) => parts.push(format!("background {surface}")),
        (None, None) => {}
    }
    if details.is_best_case {
        parts.push("at best, whatever image or unknown color lies behind".to_owned());
    }
    if let Some(theme) = &details.theme {
        parts.push(format!("theme {theme}"));
    }
    if let Some(state) = &details.state {
        parts.push(format!("state {state}"));
    }
    if let Some(branch) = &details.branch {
        parts.push(format!("with {branch}"));
    }
    parts.join("; ")
}

/// What is wrong, and what to do about it.
pub(crate) struct Explanation {
    pub message: &'static str,
    pub help: &'static str,
}

/// The words for a declaration that is invalid once its variable has been substituted.
pub(crate) fn misreading(how: Misreading) -> Explanation {
    match how {
        Misreading::ColorAsChannels => Explanation {
            message: "browsers ignore this because the variable holds a whole color where channels belong",
            help: "write `rgb(from var(--color) r g b / ALPHA)`",
        },
        Misreading::ChannelsAsColor => Explanation {
            message: "browsers ignore this because the variable holds bare channels where a color belongs",
            help: "wrap it, as in `hsl(var(--channels))` or `rgb(var(--channels))`",
        },
        Misreading::MixedSeparators => Explanation {
            message: "browsers ignore this because it mixes comma-separated channels with space-separated ones",
            help: "write `rgba(var(--channels), ALPHA)` if the variable has commas, and else \
                `rgb(var(--channels) / ALPHA)`",
        },
    }
}
