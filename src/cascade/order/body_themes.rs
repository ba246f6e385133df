//! Tells from the rules whether an application puts a theme on `<html>` or on `<body>`. `.dark a` fits both.
//!
//! It is the body if some rule says `body.dark`. But it is the root as soon as any rule needs that, as `html.dark` and
//! `.dark body` do.

use super::block::{Block, Origin};
use crate::cascade::properties::{Longhand, Longhands};
use crate::tree::{Component, ROOT, Selector, Switch, compounds, names_page};

/// The themes that may not be for the root.
pub(crate) struct BodyThemes {
    /// Those that are put on the body, even for a selector that does not say so.
    certain: Vec<Switch>,
    /// Those such as `.dark`, which set a color that `body` would hide by its own. One may be for a section as well.
    possible: Vec<Switch>,
}

impl BodyThemes {
    pub(in crate::cascade) fn contains(&self, theme: &Switch) -> bool {
        self.certain.contains(theme)
    }

    /// Settles the themes that the rules leave open. `is_on_body` tells whether a script gives the body a class.
    pub(crate) fn confirm(&mut self, is_on_body: impl Fn(&str) -> bool) {
        let confirmed =
            self.possible.drain(..).filter(|theme| matches!(theme, Switch::Class(name, true) if is_on_body(name)));
        self.certain.extend(confirmed);
    }
}

pub(super) fn body_themes(blocks: &[Block]) -> BodyThemes {
    let mut on_body = Vec::new();
    let mut on_root = Vec::new();
    let mut painting = Vec::new();
    let mut with_tokens = Vec::new();
    let mut body_has_colors = false;
    for block in blocks.iter().filter(|block| block.origin != Origin::Browser) {
        let paints = block.rule.sets.meets(Longhands::of(&[Longhand::BackgroundColor, Longhand::Color]));
        for selector in block.rule.selectors() {
            body_has_colors |= paints && is_body(&selector.selector);
            for toggle in selector.switches.iter().flat_map(|switches| &switches.theme) {
                if !block.rule.writes.is_empty() && !with_tokens.contains(&toggle.switch) {
                    with_tokens.push(toggle.switch.clone());
                }
                let list = if toggle.element != ROOT {
                    &mut on_body
                } else if compounds(&selector.selector).any(names_page) {
                    &mut on_root
                } else if paints && selector.selector.len() == 1 {
                    &mut painting
                } else {
                    continue;
                };
                if !list.contains(&toggle.switch) {
                    list.push(toggle.switch.clone());
                }
            }
        }
    }
    on_body.retain(|theme| !on_root.contains(theme));
    painting.retain(|theme| body_has_colors && !on_root.contains(theme));
    // A class that was found to repaint the page could not do so from the root.
    on_body.extend(painting.extract_if(.., |theme| !theme.is_theme() && !with_tokens.contains(theme)));
    BodyThemes { certain: on_body, possible: painting }
}

fn is_body(selector: &Selector) -> bool {
    matches!(selector.iter_raw_match_order().as_slice(), [Component::LocalName(tag)] if tag.lower_name.as_str() == "body")
}
