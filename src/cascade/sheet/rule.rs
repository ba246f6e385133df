//! A style rule, reduced to what the cascade needs.

use std::sync::{Arc, OnceLock};

use super::declared::Declared;
use super::scope::Scope;
use crate::cascade::conditions::Query;
use crate::cascade::index::{RequiredClasses, RuleEffect, RuleSelector};
use crate::cascade::name_filter::NameFilter;
use crate::cascade::properties::{Longhand, Longhands};
use crate::source::{Fingerprint, Place, Source, Span, is_in_node_modules};
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, FoundThemes, Selector, parse_selectors, visit_components};

/// Selectors with one run of declarations, and the at-rules around them. The declarations of a `style` attribute, a
/// keyframe or an `@property` rule are also held in one, which has no selectors.
#[derive(Debug)]
pub(crate) struct StyleRule {
    pub source: Arc<Source>,
    /// The selectors as written.
    pub prelude: Span,
    pub(super) selectors: OnceLock<Vec<RuleSelector>>,
    /// Set if parsing the selectors is put off until they are first asked for.
    pub(super) required_classes: Option<RequiredClasses>,
    /// All but the custom properties, in source order.
    pub declarations: Vec<Declared>,
    /// The custom properties, in source order.
    pub variables: Vec<Declared>,
    /// For each custom property, the index in `variables` of the declaration that wins within the rule.
    winning_variables: NameMap<usize>,
    /// The longhands that `declarations` set.
    pub sets: Longhands,
    /// The custom properties that it sets.
    pub writes: NameFilter,
    /// Whether any declaration or variable is `!important`.
    pub has_important: bool,
    /// The offset in the source of the innermost `@layer` rule around it.
    pub layer: Option<u32>,
    /// All the `@media` and `@container` rules around it, joined.
    pub condition: Option<Arc<Query>>,
    /// The innermost `@scope` rule around it.
    pub scope: Option<Arc<Scope>>,
    is_made_by_tailwind: OnceLock<bool>,
    utility: OnceLock<Option<Name>>,
}

impl StyleRule {
    /// A rule without selectors, outside any at-rule.
    pub(crate) fn new(source: &Arc<Source>, prelude: Span, mut declarations: Vec<Declared>) -> Self {
        let variables = take_variables(&mut declarations);
        let mut winning_variables = NameMap::<usize>::default();
        winning_variables.reserve(variables.len());
        let mut writes = NameFilter::EMPTY;
        for (at, declared) in variables.iter().enumerate() {
            let Some(name) = &declared.name else { continue };
            let winner = winning_variables.entry(name.clone()).or_insert(at);
            if declared.written.important || !variables[*winner].written.important {
                *winner = at;
            }
            writes |= NameFilter::of(name);
        }
        Self {
            source: source.clone(),
            prelude,
            selectors: OnceLock::new(),
            required_classes: None,
            sets: declarations.iter().fold(Longhands::NONE, |sets, declared| sets | declared.sets()),
            has_important: declarations.iter().chain(&variables).any(|declared| declared.written.important),
            declarations,
            variables,
            winning_variables,
            writes,
            layer: None,
            condition: None,
            scope: None,
            is_made_by_tailwind: OnceLock::new(),
            utility: OnceLock::new(),
        }
    }

    /// Its selectors. Empty if browsers cannot read them.
    pub(crate) fn selectors(&self) -> &[RuleSelector] {
        self.selectors.get_or_init(|| self.parse_deferred_selectors())
    }

    fn parse_deferred_selectors(&self) -> Vec<RuleSelector> {
        if self.required_classes.is_none() {
            return Vec::new();
        }
        let Some(list) = parse_selectors(self.source.slice(self.prelude), None) else { return Vec::new() };
        list.slice()
            .iter()
            .map(|selector| RuleSelector::new(selector.clone(), self.effect(), FoundThemes::NONE))
            .collect()
    }

    pub(in crate::cascade) fn has_parsed_selectors(&self) -> bool {
        self.selectors.get().is_some()
    }

    pub(super) fn effect(&self) -> RuleEffect {
        let sets_both_colors = self.sets.has(Longhand::Color) && self.sets.has(Longhand::BackgroundColor);
        let changes_all_colors = self.sets.has(Longhand::ColorScheme) || self.sets.has(Longhand::Filter);
        if !self.variables.is_empty() || sets_both_colors || changes_all_colors {
            RuleEffect::Recolors
        } else {
            RuleEffect::Local
        }
    }

    /// Where its selectors are written.
    pub(crate) fn place(&self) -> Place {
        Place::new(&self.source, self.prelude)
    }

    /// Whether it has `pointer-events: none`. That is read from its text, as no cascade keeps the property.
    pub(crate) fn ignores_pointer(&self) -> bool {
        let block = self.source.text()[self.prelude.end as usize..].split('}').next().unwrap_or_default();
        let mut values = block.split("pointer-events").skip(1);
        values.any(|value| value.trim_start_matches([':', ' ']).starts_with("none"))
    }

    /// The declaration of a custom property that wins within the rule.
    pub(crate) fn variable(&self, name: &Name) -> Option<&Declared> {
        if !self.writes.may_contain(name) {
            return None;
        }
        self.winning_variables.get(name).map(|&at| &self.variables[at])
    }

    /// Stands for the declarations that `pick` picks, with the places where the user has written them. The rules that
    /// are made from one piece of CSS in a script, for different props, mostly have the same ones.
    pub(crate) fn key_of(&self, pick: impl Fn(&Declared) -> bool) -> Fingerprint {
        let picked = self.declarations.iter().chain(&self.variables).filter(|declared| pick(declared));
        picked.fold(Fingerprint::default(), |key, declared| {
            let value = declared.written.value;
            let is_pieced_together = self.source.origin.is_some() && !self.source.is_compiled();
            let place = if is_pieced_together { Place::new(&self.source, value).span } else { value };
            Fingerprint::of(&(key, place, self.source.slice(value), declared.written.important))
        })
    }

    /// Whether one of its selectors styles the root or the body.
    pub(crate) fn is_for_page(&self) -> bool {
        // Selectors that may do so are never deferred, so this parses nothing.
        self.required_classes.is_none() && self.selectors().iter().any(RuleSelector::is_for_page)
    }

    /// The same rule with only its page selectors and the declarations that `keep` picks; `None` if none is left.
    pub(crate) fn page_part(&self, keep: impl Fn(&Declared) -> bool) -> Option<Self> {
        let kept: Vec<_> =
            self.declarations.iter().chain(&self.variables).filter(|declared| keep(declared)).cloned().collect();
        if kept.is_empty() {
            return None;
        }
        let selectors: Vec<_> = self.selectors().iter().filter(|selector| selector.is_for_page()).cloned().collect();
        Some(Self {
            selectors: selectors.into(),
            condition: self.condition.clone(),
            ..Self::new(&self.source, self.prelude, kept)
        })
    }

    /// Whether Tailwind made it from nothing that the user wrote as CSS.
    pub(crate) fn is_made_by_tailwind(&self) -> bool {
        *self.is_made_by_tailwind.get_or_init(|| {
            if self.source.utilities().is_none() {
                return false;
            }
            let place = self.place();
            !place.is_written() || is_in_node_modules(place.path()) || place.text().starts_with('@')
        })
    }

    /// The class that Tailwind made it for. Any other class in its selector is a short marker, such as `group`.
    pub(crate) fn utility(&self) -> Option<&str> {
        let find = || {
            if !self.is_made_by_tailwind() {
                return None;
            }
            longest_class(&self.selectors().first()?.selector)
        };
        self.utility.get_or_init(find).as_deref()
    }
}

/// Takes the custom properties out of a list, with at most one allocation.
fn take_variables(declarations: &mut Vec<Declared>) -> Vec<Declared> {
    let count = declarations.iter().filter(|declared| declared.name.is_some()).count();
    if count == declarations.len() {
        return std::mem::take(declarations);
    }
    let mut variables = Vec::with_capacity(count);
    variables.extend(declarations.extract_if(.., |declared| declared.name.is_some()));
    variables
}

fn longest_class(selector: &Selector) -> Option<Name> {
    let mut longest = None::<Name>;
    visit_components(selector, false, &mut |component, _| {
        if let Component::Class(name) = component
            && longest.as_ref().is_none_or(|known| known.len() < name.len())
        {
            longest = Some(name.clone());
        }
    });
    longest
}
