//! A style rule, reduced to what the cascade needs.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxBuildHasher;

use super::index::Needs;
use super::property::{Longhands, Property, Wide, is_templated};
use super::{Longhand, Query};
use crate::source::{Place, Source, Span, is_in_node_modules};
use crate::syntax::{Declaration, Name, NameMap, Token, tokenize};
use crate::tree::{
    Component, Pseudo, PseudoClass, Selector, SelectorList, Switch, Toggles, compounds, is_aria_state,
    is_page_compound, switch_for, theme_toggles, visit_components,
};

#[derive(Debug)]
pub(crate) struct StyleRule {
    pub source: Arc<Source>,
    /// The selectors as written.
    pub prelude: Span,
    pub selectors: Vec<RuleSelector>,
    pub declarations: Vec<Declared>,
    /// The custom properties, in source order, and the place of each name's winning declaration.
    pub variables: Vec<Declared>,
    variable_places: NameMap<usize>,
    pub sets: Longhands,
    /// A Bloom filter of the custom properties' names.
    pub writes: u128,
    pub has_important: bool,
    /// An index into the sheet's layers.
    pub layer: Option<usize>,
    pub condition: Option<Arc<Query>>,
    pub scope: Option<Arc<Scope>>,
    is_made_by_tailwind: OnceLock<bool>,
    utility: OnceLock<Option<Name>>,
}

/// The bounds of `@scope`.
#[derive(Debug)]
pub(crate) struct Scope {
    pub start: SelectorList,
    pub end: Option<SelectorList>,
}

#[derive(Clone, Debug)]
pub(crate) struct Declared {
    pub(super) property: Property,
    /// For a custom property.
    pub name: Option<Name>,
    pub written: Declaration,
    parsed: OnceLock<Parsed>,
}

#[derive(Clone, Debug)]
pub(super) struct Parsed {
    pub tokens: Vec<Token>,
    pub wide: Option<Wide>,
    pub is_valid: bool,
    pub is_templated: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct RuleSelector {
    pub selector: Selector,
    pub specificity: u32,
    pub pseudo: Option<Pseudo>,
    /// Whether it asks about a state such as `:hover`.
    pub is_stateful: bool,
    /// Whether it asks about descendants, as `:has()` does.
    pub(super) looks_inside: bool,
    /// Set if a theme or an ARIA state can change whether it matches.
    pub switches: Option<Box<Switches>>,
    pub(super) needs: Needs,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Switches {
    /// The theme that it asks for, and the ARIA state that it asks of its subject.
    pub theme: Toggles,
    pub(super) aria: Option<Switch>,
    /// A Bloom filter: a switch that it does not meet cannot make the selector match.
    pub(super) mentions: u128,
}

impl Declared {
    pub(super) fn new(written: Declaration, text: &str) -> Option<Self> {
        let name = &text[written.name.range()];
        let property = Property::named(name).filter(|property| property.can_matter(&text[written.value.range()]))?;
        let name = (property == Property::Custom).then(|| match name.contains('\\') {
            true => tokenize(text, written.name).first().and_then(Token::ident).unwrap_or(name).into(),
            false => name.into(),
        });
        Some(Self { property, name, written, parsed: OnceLock::new() })
    }

    /// What the utilities of an `@apply` may set, going by their names.
    pub(super) fn unknown_colors(utilities: Span, source: &Source) -> Vec<Self> {
        let has = |start: &str| source.slice(utilities).split([' ', ':']).any(|utility| utility.starts_with(start));
        let unknown = |longhand| {
            let mut declared = Self::implied(Property::One(longhand), Vec::new(), utilities);
            declared.parsed = Parsed { tokens: Vec::new(), wide: None, is_valid: true, is_templated: true }.into();
            declared
        };
        [("text-", Longhand::Color), ("bg-", Longhand::BackgroundColor)]
            .into_iter()
            .filter(|(start, _)| has(start))
            .map(|(_, longhand)| unknown(longhand))
            .collect()
    }

    /// A declaration that an HTML attribute stands for.
    pub(super) fn implied(property: Property, tokens: Vec<Token>, span: Span) -> Self {
        let written =
            Declaration { name: span, value: span, important: false, has_variable: false, may_need_building: false };
        Self {
            property,
            name: None,
            written,
            parsed: Parsed { tokens, wide: None, is_valid: true, is_templated: false }.into(),
        }
    }

    pub(crate) fn sets(&self) -> Longhands {
        self.property.longhands()
    }

    pub(super) fn parsed(&self, source: &Source) -> &Parsed {
        self.parsed.get_or_init(|| {
            let tokens = tokenize(source.text(), self.written.value);
            let is_templated = is_templated(&tokens);
            let is_valid = self.written.has_variable || is_templated || self.property.accepts(&tokens);
            Parsed { wide: Wide::of(&tokens), is_valid, is_templated, tokens }
        })
    }

    /// The custom properties that the value mentions, found without tokenizing it.
    pub(crate) fn references<'s>(&self, source: &'s Source) -> impl Iterator<Item = &'s str> + use<'s> {
        let text = if self.written.has_variable { source.slice(self.written.value) } else { "" };
        let first_word = |rest: &'s str| rest.trim_start().split([',', ')', ' ']).next();
        text.split('(').skip(1).filter_map(first_word).filter(|word| word.starts_with("--"))
    }

    pub(crate) fn is_valid(&self, source: &Source) -> bool {
        self.parsed(source).is_valid
    }
}

impl StyleRule {
    /// Whether Tailwind made it from nothing that the user wrote as CSS.
    pub(crate) fn is_made_by_tailwind(&self) -> bool {
        *self.is_made_by_tailwind.get_or_init(|| {
            let is_foreign =
                |place: Place| !place.is_written() || is_in_node_modules(place.path()) || place.text().starts_with('@');
            self.source.utilities().is_some() && is_foreign(self.place())
        })
    }

    /// The class that Tailwind made it for. Any other class in its selector is a short marker, such as `group`.
    pub(crate) fn utility(&self) -> Option<&str> {
        let find = || {
            let mut longest = None::<Name>;
            visit_components(
                &self.selectors.first().filter(|_| self.is_made_by_tailwind())?.selector,
                false,
                &mut |component, _| {
                    if let Component::Class(name) = component
                        && longest.as_ref().is_none_or(|known| known.len() < name.len())
                    {
                        longest = Some(name.clone());
                    }
                },
            );
            longest
        };
        self.utility.get_or_init(find).as_deref()
    }

    pub(crate) fn new(source: &Arc<Source>, prelude: Span, mut declarations: Vec<Declared>) -> Self {
        let variables: Vec<_> = declarations.extract_if(.., |declared| declared.name.is_some()).collect();
        let mut variable_places = NameMap::<usize>::default();
        variable_places.reserve(variables.len());
        let mut writes = 0;
        for (at, name) in variables.iter().enumerate().filter_map(|(at, declared)| Some((at, declared.name.as_ref()?)))
        {
            let place = variable_places.entry(name.clone()).or_insert(at);
            if variables[at].written.important || !variables[*place].written.important {
                *place = at;
            }
            writes |= name.bit();
        }
        Self {
            source: source.clone(),
            prelude,
            selectors: Vec::new(),
            sets: declarations.iter().fold(Longhands::default(), |sets, declared| sets | declared.sets()),
            has_important: declarations.iter().chain(&variables).any(|declared| declared.written.important),
            declarations,
            variables,
            variable_places,
            writes,
            layer: None,
            condition: None,
            scope: None,
            is_made_by_tailwind: OnceLock::new(),
            utility: OnceLock::new(),
        }
    }

    /// Where its selectors are written.
    pub(crate) fn place(&self) -> Place {
        Place::new(&self.source, self.prelude)
    }

    pub(crate) fn variable(&self, name: &Name) -> Option<&Declared> {
        if self.writes & name.bit() == 0 { None } else { self.variable_places.get(name).map(|&at| &self.variables[at]) }
    }

    /// The same rule with only its page selectors and the declarations that `keep` picks; `None` if none is left.
    pub(crate) fn page_part(&self, keep: impl Fn(&Declared) -> bool) -> Option<Self> {
        let kept: Vec<_> =
            self.declarations.iter().chain(&self.variables).filter(|declared| keep(declared)).cloned().collect();
        let selectors = self.selectors.iter().filter(|selector| selector.is_for_page()).cloned().collect();
        (!kept.is_empty()).then(|| Self {
            selectors,
            condition: self.condition.clone(),
            ..Self::new(&self.source, self.prelude, kept)
        })
    }

    pub(crate) fn is_for_page(&self) -> bool {
        self.selectors.iter().any(RuleSelector::is_for_page)
    }
}

impl RuleSelector {
    /// A rule that sets variables on `html.ocean` defines a theme, whatever the class is called.
    pub(super) fn new(selector: Selector, sets_variables: bool) -> Self {
        let (mut is_stateful, mut looks_inside, mut is_switchable, mut mentions) = (false, false, false, 0);
        visit_components(&selector, false, &mut |component, negated| match component {
            Component::NonTSPseudoClass(PseudoClass::State(_) | PseudoClass::Link) => is_stateful = true,
            Component::Has(_) | Component::Empty => looks_inside = true,
            _ => {
                if let Some(switch) = switch_for(component) {
                    is_switchable |=
                        switch.is_theme() || matches!(&switch, Switch::Attribute(name, _) if is_aria_state(name));
                    mentions |= mention(component, &switch, negated);
                }
            }
        });
        let hooks_page = |compound: &[Component]| compound.len() > 1 && is_page_compound(compound).is_some();
        let switches = (is_switchable || mentions != 0 && compounds(&selector).any(hooks_page)).then(|| {
            let is_own_theme =
                sets_variables && !selector.has_pseudo_element() && compounds(&selector).next().is_some_and(hooks_page);
            Box::new(Switches {
                theme: theme_toggles(&selector, is_own_theme),
                aria: subject_aria(&selector),
                mentions,
            })
        });
        Self {
            specificity: selector.specificity(),
            pseudo: Pseudo::of(&selector),
            is_stateful,
            looks_inside,
            switches,
            needs: Needs::of(&selector),
            selector,
        }
    }

    /// The same for equal selectors, and seldom for others.
    pub(crate) fn likeness(&self) -> u64 {
        FxBuildHasher.hash_one((&self.needs, self.specificity))
    }

    pub(crate) fn theme(&self) -> Toggles {
        self.switches.as_ref().map(|switches| switches.theme.clone()).unwrap_or_default()
    }

    /// Whether its subject is the root or the body, by name or as the carrier of a theme.
    pub(crate) fn is_for_page(&self) -> bool {
        let mut all = compounds(&self.selector);
        let names_page = all.next().and_then(is_page_compound).is_some();
        let is_theme_alone =
            || self.needs.is_unanchored() && self.switches.as_ref().is_some_and(|switches| !switches.theme.is_empty());
        self.pseudo.is_none() && (names_page || all.next().is_none() && is_theme_alone())
    }
}

fn mention(component: &Component, switch: &Switch, negated: bool) -> u128 {
    use selectors::attr::AttrSelectorOperator::Equal;
    match (switch, component) {
        (Switch::Attribute(_, Some(value)), Component::AttributeInNoNamespace { operator: Equal, .. }) if !negated => {
            Name::from(value.as_str()).bit()
        }
        (Switch::Class(name, _) | Switch::Attribute(name, _), _) => name.bit(),
        (Switch::State(_), _) => 0,
    }
}

fn subject_aria(selector: &Selector) -> Option<Switch> {
    compounds(selector).next()?.iter().find_map(|component| match component {
        Component::Is(list) | Component::Where(list) => list.slice().iter().find_map(subject_aria),
        _ => switch_for(component).filter(|switch| matches!(switch, Switch::Attribute(name, _) if is_aria_state(name))),
    })
}
