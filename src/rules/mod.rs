//! The rules of `check`. Each is one file with a [`RuleDefinition`]: its name, its documentation and its entry points.
//!
//! `check` calls the entry points of every rule in [`ALL`], and knows no rule by name. SARIF's list of rules, the
//! `rules` table of the schema, `npm/src/rules.ts` and the prose of `docs/rules.md` come from the same list.
//!
//! ```text
//! a { color: whte }    `check` calls the `file` entry point of `invalid_color::RULE`, which returns a diagnostic
//! a { color: #999 }    it calls the `stylesheets` entry point of `contrast::RULE`, which runs the judge
//! ```
//!
//! `CONTRIBUTING.md` shows how to add a rule.

mod contrast;
mod controls;
mod definition;
mod forced_colors;
#[cfg(test)]
mod generated_files;
mod invalid_color;
mod limit;
mod link_contrast;
mod missing_stylesheet;
mod non_text_contrast;
mod pages;
mod syntax;
mod token_contrast;
mod unchecked;
mod unused_disable;

use crate::diagnostic::Rule;
use crate::settings::Settings;
pub(crate) use definition::{AttributeInput, EntryPoints, FileInput, LoadFacts, RuleDefinition};
pub(crate) use pages::StyledPage;

/// Every rule, in the order of [`Rule`].
pub(crate) const ALL: &[RuleDefinition] = &[
    contrast::RULE,
    non_text_contrast::RULE,
    forced_colors::RULE,
    link_contrast::RULE,
    token_contrast::RULE,
    invalid_color::RULE,
    syntax::RULE,
    missing_stylesheet::RULE,
    unused_disable::RULE,
    unchecked::RULE,
    limit::RULE,
];

/// The entry points of all rules.
pub(crate) fn all_entry_points() -> impl Iterator<Item = &'static EntryPoints> {
    ALL.iter().map(|definition| &definition.entry_points)
}

pub(crate) fn definition_of(rule: Rule) -> &'static RuleDefinition {
    &ALL[rule as usize]
}

/// Whether a rule runs under a project's settings.
pub(crate) fn is_enabled(rule: Rule, settings: &Settings) -> bool {
    definition_of(rule).is_enabled(settings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_has_each_rule_in_its_order() {
        let listed: Vec<_> = ALL.iter().map(|definition| definition.rule.keyword()).collect();
        assert_eq!(listed, Rule::KEYWORDS);
    }
}
