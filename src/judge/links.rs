//! Measures how a link differs from the text around it. Sources: WCAG 2.2, 1.4.1 and technique G183; axe-core's rule
//! `link-in-text-block`.

use super::link_runs::flow_of;
use super::measurement::Measurement;
use super::requirement::{LEAST_RATIO, Standard};
use super::tree::Visit;
use crate::cascade::{Flow, Ink, Longhand, Longhands, Scene, Style, StyleId, Styler, Traits};
use crate::color::Color;
use crate::diagnostic::{Assumptions, Doubt, Exemption, Pair, Verdict};
use crate::paint::{Stack, trail};

/// The link's color as the text, and the color of the text around it as the surface. `canvas` replaces the browser's
/// page color.
pub(super) fn measure_link(scene: &mut Scene<'_, '_>, visit: Visit<'_>, canvas: Option<Color>) -> Measurement {
    let has_generated_mark = has_generated_content(scene, visit);
    let styler = &*scene.styler;
    let link = &styler[visit.style];
    let block_id = block_around(scene, visit);
    let block = &styler[block_id];

    let (link_pair, block_pair) = (painted(styler, visit.style, canvas), painted(styler, block_id, canvas));
    let as_painted =
        |ink: Ink, pair: Option<Pair>| Ink { color: pair.map(|pair| Color::from_rgb8(pair.foreground)), ..ink };
    let mut stack = Stack::on_page(as_painted(block.color, block_pair), Color::WHITE).unwrap_or_default();
    stack.values.extend(block.color.value);
    stack.floor = Some(block.color.depth);
    let mut measured =
        Measurement::new(styler, visit.style, as_painted(link.color, link_pair), stack, Standard::NonText);
    let decoration = link.edges.as_ref().and_then(|edges| edges.inline.decoration_value);
    measured.trail = trail(&styler.values, [link.color.value, block.color.value, decoration].into_iter().flatten());
    if measured.is_invisible() {
        return measured;
    }

    let verdict = match link_pair.zip(block_pair) {
        _ if differs_in_more_than_color(link, block) => Verdict::Exempt(Exemption::NoText),
        Some((link_pair, block_pair)) => verdict_on_colors(link_pair, block_pair),
        None => Verdict::Undecided(Doubt::Value, None),
    };
    measured.with_verdict(verdict.failure_doubted(if has_generated_mark { Some(Doubt::GeneratedMark) } else { None }))
}

fn has_generated_content(scene: &mut Scene<'_, '_>, visit: Visit<'_>) -> bool {
    scene.styled_pseudos(visit.element, Longhands::of(&[Longhand::Content])).into_iter().any(|pseudo| {
        let style = scene.style(visit.element, Some(pseudo), visit.situation);
        scene.styler[style].traits.contains(Traits::GENERATES_BOX)
    })
}

/// The style of the nearest ancestor that is not inline.
fn block_around(scene: &Scene<'_, '_>, visit: Visit<'_>) -> StyleId {
    let styler = &*scene.styler;
    let mut id = visit.style;
    for ancestor in scene.document.lineage(visit.element).skip(1) {
        id = styler[id].parent.unwrap_or(id);
        if flow_of(&scene.document[ancestor], &styler[id], styler[id].parent.map(|parent| &styler[parent]))
            != Flow::Inline
        {
            break;
        }
    }
    id
}

/// A box's text on its background; `None` if the text's painted color cannot be known.
fn painted(styler: &Styler<'_>, id: StyleId, canvas: Option<Color>) -> Option<Pair> {
    let color = styler[id].color.color?;
    let stack = Stack::behind(styler, id, canvas);
    if stack.unknown.is_some() && color.alpha() < 1.0 {
        return None;
    }
    Some(stack.extremes(color).worst)
}

fn differs_in_more_than_color(link: &Style, block: &Style) -> bool {
    let (Some(own), Some(around)) = (&link.edges, &block.edges) else { return true };
    let differs = |a: f64, b: f64| (a - b).abs() > 1e-3;
    link.has_background_image
        || own.has_line_along_text
        || own.inline.decoration != around.inline.decoration
        || own.inline.is_slanted != around.inline.is_slanted
        || own.inline.family != around.inline.family
        || differs(link.font_size, block.font_size)
        || differs(link.weight(), block.weight())
}

fn verdict_on_colors(link: Pair, block: Pair) -> Verdict {
    let texts = Pair::new(link.foreground, block.foreground);
    let backgrounds = Pair::new(link.background, block.background);
    // A link that looks just like its text does not rely on color.
    let looks_the_same = texts.shown_ratio() <= 1.0 && backgrounds.shown_ratio() <= 1.0;
    if texts.ratio >= LEAST_RATIO {
        Verdict::Pass(texts)
    } else if looks_the_same || backgrounds.ratio >= LEAST_RATIO {
        Verdict::Exempt(Exemption::NoText)
    } else {
        Verdict::Fail { pair: texts, assumptions: Assumptions::new() }
    }
}
