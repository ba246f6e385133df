//! A style rule, reduced to what the cascade needs.

use std::sync::{Arc, OnceLock};

use super::anchors::Anchors;
use super::property::{Properties, Property, Wide, is_templated};
use super::scope::Scope;
use super::{Longhand, Longhands, Query, RuleSelector};
use crate::source::{Place, Source, Span, is_in_node_modules};
use crate::syntax::{Declaration, Name, NameMap, Token, tokenize};
use crate::tree::{Component, Selector, parse_selectors, visit_components};

#[derive(Debug)]
pub(crate) struct StyleRule {
    pub source: Arc<Source>,
    /// The selectors as written.
    pub prelude: Span,
    /// With `anchors`, they are parsed when they are first asked for.
    pub(super) selectors: OnceLock<Vec<RuleSelector>>,
    pub(super) anchors: Option<Anchors>,
    pub declarations: Vec<Declared>,
    /// The custom properties, in source order, and the place of each name's winning declaration.
    pub variables: Vec<Declared>,
    variable_places: NameMap<usize>,
    pub sets: Longhands,
    /// A Bloom filter of the custom properties' names.
    pub writes: u128,
    pub has_important: bool,
    /// The offset of its `@layer` rule.
    pub layer: Option<u32>,
    pub condition: Option<Arc<Query>>,
    pub scope: Option<Arc<Scope>>,
    is_made_by_tailwind: OnceLock<bool>,
    utility: OnceLock<Option<Name>>,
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

impl Declared {
    pub(super) fn new(written: Declaration, text: &str, kept: Properties) -> Option<Self> {
        let name = &text[written.name.range()];
        let property = Property::of(name, &text[written.value.range()], kept)?;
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
        let has_variable = tokens.iter().any(Token::has_variable);
        let written = Declaration { name: span, value: span, important: false, has_variable, may_need_building: false };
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
        let name_after = move |bracket: usize| {
            let rest = Some(text[bracket + 1..].trim_ascii_start()).filter(|rest| rest.starts_with("--"))?;
            Some(&rest[..memchr::memchr3(b',', b')', b' ', rest.as_bytes()).unwrap_or(rest.len())])
        };
        memchr::memchr_iter(b'(', text.as_bytes()).filter_map(name_after)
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
                &self.selectors().first().filter(|_| self.is_made_by_tailwind())?.selector,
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
        let variables = match declarations.iter().filter(|declared| declared.name.is_some()).count() {
            all if all == declarations.len() => std::mem::take(&mut declarations),
            some => {
                let mut variables = Vec::with_capacity(some);
                variables.extend(declarations.extract_if(.., |declared| declared.name.is_some()));
                variables
            }
        };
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
            selectors: OnceLock::new(),
            anchors: None,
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

    /// Whether it changes the colors of all that lies in its elements.
    pub(super) fn recolors(&self) -> bool {
        let has = |longhand| self.sets.has(longhand);
        self.writes != 0
            || has(Longhand::Color) && has(Longhand::BackgroundColor)
            || has(Longhand::ColorScheme)
            || has(Longhand::Filter)
    }

    /// Empty if browsers cannot read them.
    pub(crate) fn selectors(&self) -> &[RuleSelector] {
        self.selectors.get_or_init(|| {
            let list = self.anchors.as_ref().and_then(|_| parse_selectors(self.source.slice(self.prelude), None));
            let prepared = |selector: &Selector| RuleSelector::new(selector.clone(), self.recolors());
            list.map(|list| list.slice().iter().map(prepared).collect()).unwrap_or_default()
        })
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
        let selectors: Vec<_> = self.selectors().iter().filter(|selector| selector.is_for_page()).cloned().collect();
        (!kept.is_empty()).then(|| Self {
            selectors: selectors.into(),
            condition: self.condition.clone(),
            ..Self::new(&self.source, self.prelude, kept)
        })
    }

    pub(crate) fn is_for_page(&self) -> bool {
        self.anchors.is_none() && self.selectors().iter().any(RuleSelector::is_for_page)
    }
}
