//! What is particular to judging a running page: pixels may decide a pair, and elements need names that people can find.

use super::situations::Target;
use super::tree::Visit;
use crate::cascade::Query;
use crate::diagnostic::{Aspect, Assumption, Assumptions, Doubt, Exemption, Pair, Verdict};
use crate::load::{RunningState, Situations};
use crate::markup::capture::PixelPair;
use crate::tree::{Document, Element, ElementId, Pseudo};
use crate::value::Scheme;

/// Text fails if this share of its pixels does. A few dark specks in a photo do not make it hard to read.
const FAILING_SHARE: f64 = 0.1;

/// A target that starts in the situation of the capture.
pub(super) fn as_captured<'t>(mut target: Target<'t>, state: &RunningState) -> Target<'t> {
    target.start.media = state.media;
    // No step leads from the dark scheme to the light one, so only a light capture needs a bound.
    if state.situations == Situations::OwnScheme && state.media.scheme() == Scheme::Light {
        target.within = Some(&Query::LIGHT);
    }
    target
}

/// Whether a visit is to text that the screen showed when the page was captured. Of a field, that is either the value
/// or the placeholder.
pub(super) fn is_on_screen(document: &Document, visit: Visit<'_>) -> bool {
    let element = &document[visit.element];
    let is_empty_field = element.is_field() && !element.has_words && element.attribute("value").is_none();
    let shown = if is_empty_field { Some(Pseudo::Placeholder) } else { None };
    visit.is_start() && visit.aspect == Aspect::Text && visit.pseudo == shown
}

/// Whether pixels could settle what a verdict leaves open.
pub(super) fn needs_pixels(verdict: &Verdict) -> bool {
    match verdict {
        Verdict::Undecided(doubt, _) => matches!(
            doubt,
            Doubt::Overlap
                | Doubt::Image
                | Doubt::Filter
                | Doubt::InsetShadow
                | Doubt::Rounding
                | Doubt::Animation
                | Doubt::OffScreen
                | Doubt::Value
                | Doubt::Variable(_)
        ),
        Verdict::Fail { assumptions, .. } => {
            assumptions.iter().any(|one| matches!(one, Assumption::NotOverOtherContent | Assumption::GradientUnderText))
        }
        Verdict::Pass(_) | Verdict::Exempt(_) => false,
    }
}

pub(super) fn verdict_of_pixels(pixels: &[PixelPair], required: f64) -> Verdict {
    let mut counted: Vec<_> = pixels.iter().map(|one| (Pair::new(one.foreground, one.background), one.count)).collect();
    counted.sort_by(|(a, _), (b, _)| a.ratio.total_cmp(&b.ratio));
    let mut left_to_skip = FAILING_SHARE * pixels.iter().map(|one| f64::from(one.count)).sum::<f64>();
    for (pair, count) in counted {
        left_to_skip -= f64::from(count);
        if left_to_skip > 0.0 {
            continue;
        }
        if pair.ratio >= required {
            return Verdict::Pass(pair);
        }
        return Verdict::Fail { pair, assumptions: Assumptions::new() };
    }
    Verdict::Exempt(Exemption::Hidden)
}

/// A short selector for an element. That of an element in a shadow tree starts with its host's, and ` >> `.
pub(super) fn short_selector(document: &Document, id: ElementId) -> String {
    let own = short_compound(&document[id]);
    let host = document.host_of(id);
    if let Some(host) = host {
        return format!("{} >> {own}", short_selector(document, host));
    }
    if written_id(&document[id]).is_some() {
        return own;
    }
    let mut ancestors = document.lineage(id).skip(1).filter(|&above| document.host_of(above).is_none());
    match ancestors.find(|&above| short_compound(&document[above]) != document[above].name.as_str()) {
        Some(named) if !document.is_page(named) => format!("{} {own}", short_compound(&document[named])),
        _ => own,
    }
}

fn short_compound(element: &Element) -> String {
    const MOST_CLASSES: usize = 2;
    let mut text = element.name.to_string();
    let mut push = |sign: char, name: &str| {
        text.push(sign);
        // Writing to a string cannot fail.
        let _ = cssparser::serialize_identifier(name, &mut text);
    };
    if let Some(id) = written_id(element) {
        push('#', id);
        return text;
    }
    for class in element.classes.iter().filter(|class| !seems_generated(class)).take(MOST_CLASSES) {
        push('.', class);
    }
    text
}

fn written_id(element: &Element) -> Option<&str> {
    element.id.as_deref().filter(|id| !seems_generated(id) && !id.contains(|letter: char| letter.is_ascii_digit()))
}

/// Whether a name is likely to differ after the next build, as Emotion's `css-1x2y3z` and React's `:r1:` do.
fn seems_generated(name: &str) -> bool {
    const LEAST_HASH_LENGTH: usize = 5;
    let is_hash = |part: &str| part.len() >= LEAST_HASH_LENGTH && part.contains(|letter: char| letter.is_ascii_digit());
    ["css-", "sc-", "jss", "ng-", ":", "«", "_r_"].iter().any(|start| name.starts_with(start))
        || name.split(['-', '_']).any(is_hash)
}
