//! What compiling one stylesheet gives.

use std::sync::Arc;

use super::composition::Composition;
use super::imports::Import;
use super::registration::Registration;
use super::rule::StyleRule;
use super::rule_list::Rules;
use crate::cascade::Longhands;
use crate::source::{HOLE, Limit, Source, Span};
use crate::syntax::{Name, Problem};

/// A compiled stylesheet: a CSS file, or one `<style>` element. Its imports are listed, and not followed.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub source: Arc<Source>,
    pub rules: Arc<Rules>,
    /// The rules that style the root or the body.
    pub page_rules: Vec<Arc<StyleRule>>,
    pub imports: Vec<Import>,
    pub compositions: Vec<Composition>,
    /// In source order.
    pub(in crate::cascade) layers: Vec<LayerMention>,
    pub(in crate::cascade) registrations: Vec<Arc<Registration>>,
    pub(in crate::cascade) last_keyframes: Vec<LastKeyframe>,
    /// The selectors that were parsed at once, and could not be read.
    pub(super) invalid_selectors: Vec<Span>,
    /// The first place that is over a limit. The sheet then has no rules.
    pub refusal: Option<(Span, Limit)>,
}

/// One name in an `@layer` rule. Only a whole cascade can tell the layer's rank.
#[derive(Debug)]
pub(crate) struct LayerMention {
    /// Dotted; empty for an anonymous layer.
    pub name: String,
    /// The offset of the rule in the source, by which style rules and inner layers refer to it.
    pub offset: u32,
    /// The offset of the `@layer` rule around it.
    pub parent: Option<u32>,
}

/// What an animation leaves in force if it fills forwards.
#[derive(Debug)]
pub(crate) struct LastKeyframe {
    pub animation: Name,
    pub rule: Arc<StyleRule>,
}

impl Sheet {
    /// Whether other stylesheets of a project could take anything from it.
    pub(crate) fn shares_anything(&self) -> bool {
        !self.page_rules.is_empty() || !self.registrations.is_empty() || !self.colored_tags().is_empty()
    }

    /// The tags with colors of the browser's, to which a rule for the bare tag gives another.
    pub(crate) fn colored_tags(&self) -> Vec<Name> {
        let mut tags = Vec::new();
        let sets_color = |rule: &&Arc<StyleRule>| rule.sets.meets(Longhands::TEXT_COLOR | Longhands::SURFACE);
        for rule in self.rules.iter().filter(|rule| rule.required_classes.is_none()).filter(sets_color) {
            for selector in self.source.slice(rule.prelude).split(',') {
                let tag = selector.trim().trim_end_matches(":link").trim_end_matches(":any-link");
                if matches!(tag, "a" | "button" | "input" | "mark" | "select" | "textarea") {
                    tags.push(tag.into());
                }
            }
        }
        tags
    }

    /// The rules that bear on text and that browsers drop. This parses all selectors.
    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> {
        let deferred = self.rules.iter().filter(|rule| rule.selectors().is_empty()).map(|rule| rule.prelude);
        let invalid = self.invalid_selectors.iter().copied().chain(deferred);
        invalid.filter(|&span| is_mistake(self.source.slice(span))).map(|span| Problem {
            span,
            message: "browsers ignore this rule because its selector is invalid",
            help: "fix the selector; until then the rule is not checked",
        })
    }
}

/// Whether a selector that we cannot parse is wrong. It is not if it is for one vendor's browser or another tool, has
/// a namespace, or is partly filled in by a template.
fn is_mistake(selector: &str) -> bool {
    const MARKS_FOR_OTHERS: [&str; 7] = [":-", "|", "::i-block", ":export", ":import", ":global", ":blank"];
    !MARKS_FOR_OTHERS.iter().any(|mark| selector.contains(mark)) && !selector.contains(HOLE)
}
