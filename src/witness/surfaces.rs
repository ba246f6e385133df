//! The few surfaces, beside the page itself, on which most of a site's text lies: its cards and content areas.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::claims::Claim;
use super::sketch::Sketch;
use super::vocabulary::{is_container_tag, is_surface_utility, names_container};
use crate::cascade::{Longhands, Scene, Situation, Styler};
use crate::color::Color;
use crate::paint::Stack;
use crate::tree::{Component, Document, Selector, Toggles, compounds};

/// More would multiply findings for little gain.
const MOST_SURFACES: usize = 3;
/// How many of the commonest background values are looked at.
const MOST_BACKGROUNDS_TRIED: usize = 24;
/// A surface within this contrast of the page, or of white, takes the same text colors.
const NEAR_PAGE_RATIO: f64 = 1.2;
/// A page whose own text has less contrast than this is not where that text is meant to be read.
const READABLE_RATIO: f64 = 4.5;

/// The common surfaces of one cascade.
#[derive(Default)]
pub(super) struct Surfaces<'a> {
    /// A selector for each, the commonest first.
    pub common: Vec<&'a Selector>,
    /// Whether the page's background only frames the content, as its own text reads better elsewhere.
    pub page_is_frame: bool,
}

impl<'a> Surfaces<'a> {
    /// `canvas` replaces the browser's page color.
    pub(super) fn new(styler: &mut Styler<'_>, claims: &[Claim<'a>], canvas: Option<Color>) -> Self {
        let mut surfaces = Self::default();
        let candidates = candidates(claims);
        if candidates.is_empty() {
            return surfaces;
        }
        let bare_page = Document::bare_page();
        let body = bare_page.elements.len() - 1;
        let body_style = Scene::new(styler, &bare_page, &[]).style(body, None, &Situation::default());
        let Some(text) = styler[body_style].color.color else { return surfaces };
        let Some(page) = Stack::behind(styler, body_style, canvas).base() else { return surfaces };

        let mut seen = vec![page.to_rgb8()];
        for candidate in candidates.into_iter().take(MOST_BACKGROUNDS_TRIED) {
            let selector = &claims[candidate.claim].selector.selector;
            let Some(color) = background_of(styler, selector, text, canvas) else { continue };
            let is_near_page = color.contrast(page) < NEAR_PAGE_RATIO;
            let is_better_white =
                color.contrast(Color::WHITE) < NEAR_PAGE_RATIO && text.contrast(color) > text.contrast(page);
            let takes_page_text = is_near_page || is_better_white;
            if takes_page_text && !seen.contains(&color.to_rgb8()) && surfaces.common.len() < MOST_SURFACES {
                seen.push(color.to_rgb8());
                surfaces.common.push(selector);
                surfaces.page_is_frame |= !is_near_page && text.contrast(page) < READABLE_RATIO;
            }
        }
        surfaces
    }
}

/// A claim that could stand for a surface. The likelier one is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SurfaceClaim {
    unlikeliness: usize,
    /// Its index among the claims.
    claim: usize,
}

/// The rules that give one value to a background.
#[derive(Default)]
struct BackgroundUses {
    count: usize,
    likeliest: Option<SurfaceClaim>,
}

/// For each background value, the claim that is likeliest to hold running text. The most used values come first.
fn candidates(claims: &[Claim<'_>]) -> Vec<SurfaceClaim> {
    let mut by_value = FxHashMap::<&str, BackgroundUses>::default();
    for (index, claim) in claims.iter().enumerate() {
        if !claim.is_at_rest() || claim.selector.is_for_page() {
            continue;
        }
        let rule = &claim.block.rule;
        let background = rule.declarations.iter().rfind(|declared| declared.sets().meets(Longhands::SURFACE));
        let Some(background) = background else { continue };
        let uses = by_value.entry(rule.source.slice(background.written.value)).or_default();
        uses.count += 1;
        if let Some(unlikeliness) = unlikeliness(&claim.selector.selector) {
            let own = SurfaceClaim { unlikeliness, claim: index };
            if uses.likeliest.is_none_or(|known| own < known) {
                uses.likeliest = Some(own);
            }
        }
    }
    let mut ranked: Vec<_> =
        by_value.into_values().filter_map(|uses| Some((Reverse(uses.count), uses.likeliest?))).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, claim)| claim).collect()
}

/// The lower, the likelier that running text lies in what a selector matches. `None` if nothing suggests that it does.
fn unlikeliness(selector: &Selector) -> Option<usize> {
    let subject = compounds(selector).next()?;
    let ranks = subject.iter().filter_map(|component| match component {
        Component::Class(name) | Component::ID(name) if names_container(name) => Some(0),
        Component::LocalName(tag) if is_container_tag(&tag.lower_name) => Some(1),
        Component::Class(name) if is_surface_utility(name) => Some(2),
        _ => None,
    });
    Some(ranks.min()? + selector.len())
}

/// The color behind `text` in the witness of a selector, if that is one known color.
fn background_of(styler: &mut Styler<'_>, selector: &Selector, text: Color, canvas: Option<Color>) -> Option<Color> {
    let witness = Sketch::new(selector, &Toggles::new(), 0).finish()?;
    let style = Scene::new(styler, &witness.document, &[]).style(witness.subject, None, &Situation::default());
    let stack = Stack::behind(styler, style, canvas);
    if stack.unknown.is_some() || stack.has_gradient {
        return None;
    }
    Some(Color::from_rgb8(stack.extremes(text).worst.background))
}
