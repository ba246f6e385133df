//! The words for verdicts, doubts and assumptions.

use super::finding::Details;
use super::verdict::{Aspect, Assumption, Doubt, Pair, Verdict};
use crate::cascade::Misreading;
use crate::color::number;

/// The reason why a pair is undecided: a short name, a colon, and an explanation.
pub(crate) fn doubt(doubt: &Doubt) -> String {
    match doubt {
        Doubt::Variable(name) => return format!("unknown variable: `{name}` has no value here"),
        Doubt::Image => "image: the text lies on a background image",
        Doubt::Value => "unknown value: a color is filled in by the browser or by another tool",
        Doubt::Filter => "filter: an SVG filter, or one of unknown strength, changes the colors",
        Doubt::InsetShadow => "inset shadow: a box shadow may fill the background",
        Doubt::Blur => "blur: a blurred shadow is the strongest mark, and only pixels can tell its contrast",
        Doubt::Rounding => "rounding: the pair passes or fails by how a browser rounds its translucent colors",
        Doubt::Outline => "text shadow: a shadow or stroke may set the text off",
        Doubt::FontSize => "unknown size: the pair passes only if the text is large",
        Doubt::Animation => "animation: the text is invisible until an animation runs",
        Doubt::OtherSurface => "other surface: the text seems meant for another surface than the page",
        Doubt::OtherText => "other text: the surface seems meant for text with a color of its own",
        Doubt::Palette => "palette: the class is one step of a scale, to be paired with a surface in the markup",
        Doubt::Overlap => "overlap: only layout can tell what lies behind the text",
        Doubt::Graphic => "graphic: the name suggests a drawing, such as an icon, and no text",
        Doubt::OffScreen => "off screen: the text may be placed outside the page",
        Doubt::Closed => "closed: the text is in a dialog, popover or details element that is not open",
        Doubt::HiddenAncestor => "hidden ancestor: the text shows only if a script reveals it",
        Doubt::Template => "template: a template or a script decides which styles apply",
        Doubt::MissingStylesheet => "missing stylesheet: one that was not loaded may give the text other colors",
        Doubt::Unstyled => "no styles: the stylesheets for this markup were not found",
        Doubt::Condition => "condition: the rule depends on a query that needs a browser",
        Doubt::Embedded => "embedded: text in a frame, in MathML or in a <template> is not judged",
        Doubt::InjectedHtml => "injected HTML: the elements in this string are known only at run time",
        Doubt::Print => "print: pages are judged on a screen, and this rule applies only on paper",
        Doubt::LongList => "long list: only the first alternatives of this selector were tried",
        Doubt::OverBudget => "over budget: this use of a component was not judged, as the check met a limit",
        Doubt::NoWitness => "no witness: no plain HTML page matches the selector",
    }
    .to_owned()
}

/// The words that complete "assuming that". `selector` is the finding's first.
fn assumption(assumption: &Assumption, selector: &str) -> String {
    match assumption {
        Assumption::GuessedMarkup => return format!("the markup matches `{selector}`"),
        Assumption::TokenPair(names) => return format!("`{}` is the text color for `{}`", names[0], names[1]),
        Assumption::WrapperPaintsNothing(name) => return format!("`{name}` paints nothing"),
        Assumption::UnknownClasses(name) => {
            return format!("the classes or styles that `{name}` gets at run time leave these colors as they are");
        }
        Assumption::PageBackground => "it lies on the page background",
        Assumption::PageTextColor => "it inherits the page's text color",
        Assumption::WithoutFamily => "it is used without the classes that its names imply",
        Assumption::VariantKeepsBackground => "the variant keeps this background",
        Assumption::NotOverOtherContent => "it is not positioned over something else",
        Assumption::GradientUnderText => "this part of the gradient lies under the text",
        Assumption::NotHiddenOnPurpose => "the text is not hidden on purpose",
        Assumption::TemplateAddsNoStyles => "the template that holds this markup adds no styles",
        Assumption::ProjectStylesheets => "this markup is used with the project's stylesheets",
        Assumption::Unincluded => "this markup, which nothing is seen to use, lies directly on the page",
        Assumption::MissingStylesheet => "the stylesheet that was not loaded leaves these colors as they are",
        Assumption::ScriptSwitches => "a script switches the page to this theme or state",
        Assumption::ScriptLoadsStylesheet => "a script swaps the stylesheet in",
        Assumption::SameMarkup => "the scripts render the same page in this scheme",
        Assumption::ContainerWidth => "the container can be this wide",
        Assumption::UserState => "the user brings about this state",
        Assumption::EmptyField => "the field is left empty",
        Assumption::OtherStylesheets => {
            "the stylesheets that pages load beside this one leave these colors as they are"
        }
        Assumption::NotDisabled => "the element is in use, though a class calls it disabled",
        Assumption::Selection => "the user selects the text",
    }
    .to_owned()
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
        Aspect::FocusIndicator => "focus indicator",
        Aspect::Icon => "icon",
    }
}

/// The message for a verdict: what was measured, in which situation, and on which assumptions.
pub(crate) fn message(verdict: &Verdict, details: &Details) -> String {
    let required = number(details.required.unwrap_or_default(), 2);
    let mut message = match verdict {
        Verdict::Fail { pair, .. } => format!("{}, below {required}", measurement(*pair, details.aspect)),
        Verdict::Pass(pair) => format!("{}, which meets {required}", measurement(*pair, details.aspect)),
        Verdict::Undecided(why, _) => format!("cannot judge this {} ({})", name(details.aspect), doubt(why)),
        Verdict::Exempt(_) => String::new(),
    };
    let situation = situation(details);
    if !situation.is_empty() {
        message += &format!(" ({situation})");
    }
    if let Some(assumptions) = assumptions(details) {
        message += &format!(", assuming that {assumptions}");
    }
    message
}

fn measurement(pair: Pair, aspect: Aspect) -> String {
    let measured = format!("{} has a contrast of {:.2}", pair.describe_colors(), pair.shown_ratio());
    if aspect == Aspect::Text { measured } else { format!("the {} {measured}", name(aspect)) }
}

/// Such as "theme .dark; state :hover". Empty for a page at rest.
fn situation(details: &Details) -> String {
    let mut parts = Vec::new();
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
            message: "browsers drop this, as the variable holds a whole color where channels belong",
            help: "write `rgb(from var(--color) r g b / ALPHA)`",
        },
        Misreading::ChannelsAsColor => Explanation {
            message: "browsers drop this, as the variable holds bare channels where a color belongs",
            help: "wrap it, as in `hsl(var(--channels))` or `rgb(var(--channels))`",
        },
        Misreading::MixedSeparators => Explanation {
            message: "browsers drop this, as it mixes channels that commas part with ones that spaces or a slash part",
            help: "write `rgba(var(--channels), ALPHA)` if the variable has commas, and else \
                `rgb(var(--channels) / ALPHA)`",
        },
    }
}
