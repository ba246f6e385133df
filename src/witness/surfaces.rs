//! The few surfaces, beside the page itself, on which most of a site's text lies: its cards and content areas.

use rustc_hash::FxHashMap;

use super::claims::Claim;
use super::sketch::Sketch;
use super::vocabulary::{is_container_tag, is_surface_utility, names_container};
use crate::cascade::{Longhands, Scene, Situation, Styler};
use crate::color::Color;
use crate::paint::Stack;
use crate::tree::{Component, Document, Selector, compounds};

/// More would multiply findings for little gain.
const MOST_SURFACES: usize = 3;
/// How many of the commonest background values are looked at.
const MOST_BACKGROUNDS_TRIED: usize = 24;
/// A surface within this contrast of the page, or of white, takes the same text colors.
const NEAR_PAGE_RATIO: f64 = 1.2;

#[derive(Default)]
pub(super) struct Surfaces<'a> {
    /// The commonest first.
    pub common: Vec<&'a Selector>,
    /// Whether the page's background only frames the content, as its own text reads better elsewhere.
    pub page_is_frame: bool,
}

/// The lower, the likelier that running text lies in what a selector matches.
fn unlikeliness(selector: &Selector) -> Option<usize> {
    let rank = compounds(selector).next()?.iter().filter_map(|component| match component {
        Component::Class(name) | Component::ID(name) if names_container(name) => Some(0),
        Component::LocalName(tag) if is_container_tag(&tag.lower_name) => Some(1),
        Component::Class(name) if is_surface_utility(name) => Some(2),
        _ => None,
    });
    Some(rank.min()? + selector.len())
}

impl<'a> Surfaces<'a> {
    pub(super) fn new(styler: &mut Styler<'_>, claims: &[Claim<'a>], canvas: Option<Color>) -> Self {
        let mut by_value = FxHashMap::<&str, (usize, Option<(usize, usize)>)>::default();
        for (at, claim) in
            claims.iter().enumerate().filter(|(_, claim)| claim.is_at_rest() && !claim.selector.is_for_page())
        {
            let rule = &claim.block.rule;
            if let Some(declared) = rule.declarations.iter().rfind(|declared| declared.sets().meets(Longhands::SURFACE))
            {
                let (count, best) = by_value.entry(rule.source.slice(declared.written.value)).or_default();
                let own = unlikeliness(&claim.selector.selector).map(|rank| (rank, at));
                (*count, *best) = (*count + 1, own.into_iter().chain(*best).min());
            }
        }
        let mut candidates: Vec<_> =
            by_value.into_values().filter_map(|(count, best)| Some((std::cmp::Reverse(count), best?))).collect();
        if candidates.is_empty() {
            return Self::default();
        }
        candidates.sort_unstable();

        let style = Scene::new(styler, &Document::bare_page(), &[]).style(1, None, &Situation::default());
        let (Some(text), Some(page)) = (styler[style].color.color, Stack::behind(styler, style, canvas).base()) else {
            return Self::default();
        };
        let (mut surfaces, mut seen) = (Self::default(), vec![page.to_rgb8()]);
        for (_, (_, at)) in candidates.into_iter().take(MOST_BACKGROUNDS_TRIED) {
            let selector = &claims[at].selector.selector;
            let Some(witness) = Sketch::new(selector, &Default::default(), 0).finish() else { continue };
            let style = Scene::new(styler, &witness.document, &[]).style(witness.subject, None, &Situation::default());
            let stack = Stack::behind(styler, style, canvas);
            if stack.unknown.is_some() || stack.has_gradient {
                continue;
            }
            let color = Color::from_rgb8(stack.extremes(text).worst.background);
            let takes_page_text = color.contrast(page) < NEAR_PAGE_RATIO
                || color.contrast(Color::WHITE) < NEAR_PAGE_RATIO && text.contrast(color) > text.contrast(page);
            if takes_page_text && !seen.contains(&color.to_rgb8()) && surfaces.common.len() < MOST_SURFACES {
                seen.push(color.to_rgb8());
                surfaces.common.push(selector);
                surfaces.page_is_frame |= color.contrast(page) >= NEAR_PAGE_RATIO && text.contrast(page) < 4.5;
            }
        }
        surfaces
    }
}
