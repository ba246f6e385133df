//! Themes for a section of a page, in which tokens that are derived at the root go stale.
//!
//! ```css
//! :root { --ink: #111; --muted: color-mix(in srgb, var(--ink) 70%, white) }
//! .panel[data-theme="dark"] { --ink: #eee; background: #111 }
//! ```
//!
//! Browsers compute `--muted` once, on the root, so it stays dark in the panel.

use super::claims::Claim;
use crate::cascade::{Longhands, StyleRule, Values};
use crate::judge::Measurement;
use crate::tree::{Selector, compounds, names_page, switch_for};

/// More would multiply findings for little gain.
const MOST_NESTED_THEMES: usize = 4;

struct NestedTheme<'a> {
    selector: &'a Selector,
    rule: &'a StyleRule,
}

/// The rules that set tokens and paint a background for a theme, on any element.
pub(super) struct NestedThemes<'a>(Vec<NestedTheme<'a>>);

impl<'a> NestedThemes<'a> {
    pub(super) fn new(claims: &[Claim<'a>]) -> Self {
        let themes = claims.iter().filter(|claim| can_be_nested(claim)).take(MOST_NESTED_THEMES);
        Self(themes.map(|claim| NestedTheme { selector: &claim.selector.selector, rule: &claim.block.rule }).collect())
    }

    /// The themes that change an input of one of the pair's tokens, and do not derive that token again.
    pub(super) fn making_stale(&self, values: &Values<'_>, measured: &Measurement) -> Vec<&'a Selector> {
        let goes_stale_in = |theme: &&NestedTheme<'_>| {
            let is_set_by_theme =
                |id| values[id].declared.name.as_ref().is_some_and(|name| theme.rule.variable(name).is_some());
            measured.trail.iter().any(|&id| {
                let token = &values[id];
                let is_derived_on_page = token.declared.name.is_some() && token.rule.is_for_page();
                is_derived_on_page && !is_set_by_theme(id) && token.inputs.iter().copied().any(is_set_by_theme)
            })
        };
        self.0.iter().filter(goes_stale_in).map(|theme| theme.selector).collect()
    }
}

fn can_be_nested(claim: &Claim<'_>) -> bool {
    let rule = &claim.block.rule;
    if rule.writes.is_empty() || !rule.sets.meets(Longhands::SURFACE) || claim.block.condition.is_some() {
        return false;
    }
    let Some(subject) = compounds(&claim.selector.selector).next() else { return false };
    let has_theme = claim.selector.is_for_page() || subject.iter().filter_map(switch_for).any(|hook| hook.is_theme());
    has_theme && !names_page(subject) && claim.selector.pseudo.is_none()
}
