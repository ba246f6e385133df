//! What class names and variables say about how a stylesheet's classes go together.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::vocabulary::{is_numbered_step, is_part_word, is_surface_utility};
use crate::cascade::{Cascade, Longhands, Origin, StyleRule};
use crate::syntax::{Name, NameMap, NameSet};
use crate::tree::{Component, Selector, compounds, is_joint, starts_hump, words};

pub(super) type Classes = SmallVec<[Name; 2]>;

/// How a class stands to the one that its name starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    /// `.btn-primary` goes with `.btn` on one element.
    Modifier,
    /// `.card-title` lies in `.card`.
    Part,
}

/// With more numbered color classes than this, a stylesheet offers a palette, not colors for this page.
const LEAST_PALETTE_STEPS: usize = 64;

#[derive(Default)]
pub(super) struct Naming<'a> {
    /// The rules of each class that stands alone in a selector and has a part in colors.
    blocks: NameMap<SmallVec<[&'a StyleRule; 2]>>,
    /// For each such class, the classes that go with it to set variables.
    modifiers: NameMap<Vec<(Name, &'a StyleRule)>>,
    /// The first element that sets each variable, by its classes.
    owners: FxHashMap<&'a Name, Classes>,
    /// The classes that change their colors with a state, as controls do.
    interactive: NameSet,
    /// The classes inside which some selector looks for a tag, as `.footer a:hover` does.
    holders: FxHashSet<(&'a str, &'a str)>,
    numbered_steps: usize,
    /// The variables that colors are made from.
    colored: FxHashSet<&'a str>,
    /// Whether the author gives these tags a color of their own.
    pub colored_tags: Vec<&'static str>,
}

/// The classes of a selector that consists of nothing else.
fn only_classes(selector: &Selector) -> Option<Classes> {
    selector
        .iter_raw_match_order()
        .map(|component| if let Component::Class(name) = component { Some(name.clone()) } else { None })
        .collect()
}

impl<'a> Naming<'a> {
    pub(super) fn new(cascade: &'a Cascade) -> Self {
        let mut naming = Self { colored: colored_variables(cascade), ..Self::default() };
        let mut setters = Vec::new();
        for block in cascade.blocks.iter().filter(|block| block.origin == Origin::Author) {
            let rule = &*block.rule;
            let sets_colors = naming.sets_colored_variable(rule);
            for selector in
                rule.selectors().iter().filter(|selector| selector.pseudo.is_none()).map(|selector| &selector.selector)
            {
                let subject = compounds(selector).next().unwrap_or_default();
                if let [Component::Class(class), Component::NonTSPseudoClass(_)] = subject {
                    naming.interactive.extend(rule.sets.meets(Longhands::PAINT).then(|| class.clone()));
                }
                if let [Component::LocalName(tag), ..] = subject
                    && let Some([Component::Class(class)]) = compounds(selector).nth(1)
                    && compounds(selector).nth(2).is_none()
                {
                    naming.holders.insert((class, &tag.lower_name));
                }
                if let [Component::LocalName(tag)] = subject
                    && selector.len() == 1
                    && rule.sets.meets(Longhands::TEXT_COLOR)
                {
                    naming
                        .colored_tags
                        .extend(["a", "code"].into_iter().find(|known| *known == tag.lower_name.as_str()));
                }
                let Some(classes) =
                    (sets_colors || rule.sets.meets(Longhands::PAINT)).then(|| only_classes(selector)).flatten()
                else {
                    continue;
                };
                // A class such as `md:card` exists only under its condition.
                if let [class] = classes.as_slice()
                    && (block.condition.is_none() || class.contains(':'))
                {
                    naming.numbered_steps += usize::from(is_numbered_step(class));
                    // A utility is combined with anything, and is no family's base.
                    if !rule.has_important && !is_surface_utility(class) {
                        naming.blocks.entry(class.clone()).or_default().push(rule);
                    }
                }
                setters.extend(sets_colors.then_some((classes, rule)));
            }
        }
        naming.colored_tags.sort_unstable();
        naming.colored_tags.dedup();
        for (classes, rule) in setters {
            let modified = match classes.as_slice() {
                [class] => naming.modified_by(class).map(|base| (base, class)),
                [base, class] => Some((base.clone(), class)),
                _ => None,
            };
            if let Some((base, class)) = modified {
                naming.modifiers.entry(base).or_default().push((class.clone(), rule));
            }
            for name in rule.variables.iter().filter_map(|declared| declared.name.as_ref()) {
                naming.owners.entry(name).or_insert_with(|| classes.clone());
            }
        }
        naming
    }

    pub(super) fn sets_colored_variable(&self, rule: &StyleRule) -> bool {
        rule.variables.iter().filter_map(|declared| declared.name.as_deref()).any(|name| self.colored.contains(name))
    }

    /// The longest class that `class` starts with, up to a hyphen, an underscore or a capital.
    pub(super) fn base_of(&self, class: &Name) -> Option<(Name, Relation)> {
        let text = class.as_str();
        let is_cut = |&at: &usize| match text.as_bytes()[at] {
            b'A'..=b'Z' => starts_hump(text, at),
            byte => is_joint(byte) && !is_joint(text.as_bytes()[at - 1]),
        };
        let cuts = (1..text.len()).rev().filter(is_cut);
        cuts.map(|at| Name::from(&class[..at])).filter(|base| self.blocks.contains_key(base)).find_map(|base| {
            let rest = &class[base.len()..];
            let names_part = || words(rest).next().is_some_and(is_part_word) && !self.restyles(class, &base);
            if rest.contains("__") {
                return Some((base, Relation::Part));
            }
            if rest.starts_with("--") || !names_part() {
                return Some((base, Relation::Modifier));
            }
            // `.menu-item-text` stands beside `.menu-item`, not in it.
            (!self.interactive.contains(&base)).then_some((base, Relation::Part))
        })
    }

    /// The class that `class` goes with on one element, as `.btn-primary` does with `.btn`.
    pub(super) fn modified_by(&self, class: &Name) -> Option<Name> {
        self.base_of(class).filter(|(_, relation)| *relation == Relation::Modifier).map(|(base, _)| base)
    }

    pub(super) fn is_palette_step(&self, classes: &[Name]) -> bool {
        self.numbered_steps > LEAST_PALETTE_STEPS && classes.iter().any(|class| is_numbered_step(class))
    }

    /// Whether `class` resets what only `base` on the same element would have set, as `.btn-link` does.
    fn restyles(&self, class: &Name, base: &Name) -> bool {
        let rules = |name: &Name| self.blocks.get(name).into_iter().flatten().copied();
        let sets_input = |own: &StyleRule| {
            let read_by_base =
                |rule: &'a StyleRule| rule.declarations.iter().flat_map(|declared| declared.references(&rule.source));
            own.writes != 0 && rules(base).flat_map(read_by_base).any(|name| own.variable(&name.into()).is_some())
        };
        let clears = |own: &StyleRule| {
            let surfaces = own.declarations.iter().filter(|declared| declared.sets().meets(Longhands::SURFACE));
            surfaces.map(|declared| own.source.slice(declared.written.value)).any(|value| value == "transparent")
        };
        rules(class).any(|own| sets_input(own) || clears(own) && class.to_ascii_lowercase().ends_with("link"))
    }

    pub(super) fn modifiers_of(&self, base: &Name) -> &[(Name, &'a StyleRule)] {
        self.modifiers.get(base).map_or(&[], Vec::as_slice)
    }

    pub(super) fn holds_tag(&self, class: &str, tag: &str) -> bool {
        self.holders.contains(&(class, tag))
    }

    pub(super) fn has_owners(&self) -> bool {
        !self.owners.is_empty()
    }

    pub(super) fn owner_of(&self, variable: &Name) -> Option<&Classes> {
        self.owners.get(variable)
    }
}

fn colored_variables(cascade: &Cascade) -> FxHashSet<&str> {
    let mut pending = Vec::new();
    let mut definitions = FxHashMap::<&str, SmallVec<[_; 2]>>::default();
    for rule in cascade.blocks.iter().map(|block| &*block.rule) {
        let painting = rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::PAINT));
        pending.extend(painting.flat_map(|declared| declared.references(&rule.source)));
        for declared in rule.variables.iter().filter(|declared| declared.written.has_variable) {
            definitions.entry(declared.name.as_deref().unwrap_or_default()).or_default().push((rule, declared));
        }
    }
    let mut colored = FxHashSet::default();
    while let Some(name) = pending.pop() {
        if colored.insert(name) {
            pending.extend(
                definitions
                    .get(name)
                    .into_iter()
                    .flatten()
                    .flat_map(|(rule, declared)| declared.references(&rule.source)),
            );
        }
    }
    colored
}
