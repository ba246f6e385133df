//! The words for verdicts, doubts and assumptions.

use super::{Aspect, Assumption, Details, Doubt, Pair, Verdict};
use crate::cascade::Misreading;
use crate::color::number;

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
        Doubt::Print => "print: pages are judged on a screen, and this rule applies only on paper",
        Doubt::LongList => "long list: only the first alternatives of this selector were tried",
        Doubt::NoWitness => "no witness: no plain HTML page matches the selector",
    }
    .to_owned()
}

/// Completes "assuming that". `selector` is the finding's.
fn assumption(assumption: &Assumption, selector: &str) -> String {
    match assumption {
        Assumption::GuessedMarkup => return format!("the markup matches `{selector}`"),
        Assumption::TokenPair(names) => return format!("`{}` is the text color for `{}`", names[0], names[1]),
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

pub(crate) fn name(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Text => "text",
        Aspect::Boundary => "boundary",
        Aspect::FocusIndicator => "focus indicator",
        Aspect::Icon => "icon",
    }
}

/// The message for a verdict. Fills in the reason or the assumption of `details`.
pub(crate) fn message(verdict: &Verdict, aspect: Aspect, details: &mut Details) -> String {
    let required = number(details.required.unwrap_or_default(), 2);
    let subject = if aspect == Aspect::Text { String::new() } else { format!("the {} ", name(aspect)) };
    let measured =
        |pair: &Pair| format!("{subject}{} has a contrast of {:.2}", pair.hex().join(" on "), pair.shown_ratio());
    let mut message = match verdict {
        Verdict::Fail { pair, assumptions } => {
            let selector = details.selectors.first().map_or("", String::as_str);
            let worded = assumptions.iter().map(|one| assumption(one, selector));
            details.assumption = worded.reduce(|all, one| all + " and " + &one);
            format!("{}, below {required}", measured(pair))
        }
        Verdict::Pass(pair) => format!("{}, which meets {required}", measured(pair)),
        Verdict::Undecided(why, _) => {
            format!("cannot judge this {} ({})", name(aspect), details.reason.insert(doubt(why)))
        }
        Verdict::Exempt(_) => String::new(),
    };
    let situation: Vec<_> = [("theme", &details.theme), ("state", &details.state), ("with", &details.branch)]
        .into_iter()
        .filter_map(|(kind, text)| Some(format!("{kind} {}", text.as_ref()?)))
        .collect();
    if !situation.is_empty() {
        message = format!("{message} ({})", situation.join("; "));
    }
    match &details.assumption {
        Some(assumption) => format!("{message}, assuming that {assumption}"),
        None => message,
    }
}

/// The message and the help.
pub(crate) fn misreading(how: Misreading) -> (&'static str, &'static str) {
    match how {
        Misreading::ColorAsChannels => (
            "browsers drop this, as the variable holds a whole color where channels belong",
            "write `rgb(from var(--color) r g b / ALPHA)`",
        ),
        Misreading::ChannelsAsColor => (
            "browsers drop this, as the variable holds bare channels where a color belongs",
            "wrap it, as in `hsl(var(--channels))` or `rgb(var(--channels))`",
        ),
        Misreading::MixedSeparators => (
            "browsers drop this, as it mixes channels that commas part with ones that spaces or a slash part",
            "write `rgba(var(--channels), ALPHA)` if the variable has commas, and else `rgb(var(--channels) / ALPHA)`",
        ),
    }
}
