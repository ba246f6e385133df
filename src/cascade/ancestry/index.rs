//! Cuts the selectors of a cascade into their parts, and files those by the keys that an element needs to match them.

use cssparser::ToCss;
use rustc_hash::{FxHashMap, FxHashSet};
use selectors::parser::{AnPlusB, Combinator, RelativeSelector};

use super::parts::{HasArguments, Part, PartId, PartKind, Prefix, READS_VARIABLE_INLINE, Reach, Subjects};
use super::rule_effects::{bears_on_verdicts, may_decide_verdict, may_displace, may_generate_text};
use crate::cascade::index::{Key, Keys, Requirements, RuleSelector};
use crate::cascade::order::{Block, Cascade};
use crate::cascade::properties::{Longhand, Longhands};
use crate::cascade::sheet::{Declared, StyleRule};
use crate::cascade::styler::Styler;
use crate::source::{Fingerprint, SortedSet};
use crate::tree::{Component, ElementId, Html, Pseudo, Selector, Toggles, compounds};

/// The parts of one cascade's selectors, as far as their rules can change a verdict.
pub(crate) struct ContextIndex<'a> {
    pub(super) cascade: &'a Cascade,
    /// The blocks from the attributes of the start tags.
    pub(super) own_blocks: &'a [(ElementId, Block)],
    pub(super) parts: Vec<Part<'a>>,
    /// The parts that only an element with a certain key can match. `None` lists those that any element may.
    pub(super) parts_by_key: FxHashMap<Option<Key>, Vec<PartId>>,
    /// The arguments of `:has()` that an element with a certain key may have a part in, and likewise for any element.
    pub(super) arguments_by_key: FxHashMap<Option<Key>, HasArguments>,
    /// The custom properties that one rule sets and another reads.
    pub(super) variables: FxHashMap<&'a str, PartId>,
    /// All the keys that any part knows its subjects by.
    pub(super) subject_keys: FxHashSet<Key>,
}

/// What the parts of one selector have in common.
#[derive(Clone, Copy)]
struct Owner<'a> {
    /// Empty if the subject may be any element.
    subjects: &'a [Key],
    theme: Option<&'a Toggles>,
    is_switchable: bool,
    rule: Option<&'a StyleRule>,
    /// Whether the rule can change colors, and not just the place of a box.
    is_decisive: bool,
}

/// The subjects of a part so far.
#[derive(Default)]
struct SubjectList {
    keys: Vec<Key>,
    may_be_any: bool,
}

impl SubjectList {
    /// No `keys` stand for any element.
    fn add(&mut self, keys: &[Key]) {
        self.may_be_any |= keys.is_empty();
        self.keys.extend_from_slice(keys);
    }

    fn finish(self) -> Subjects {
        if self.may_be_any { Subjects::Any } else { Subjects::WithKeys(SortedSet::new(self.keys)) }
    }
}

/// The two lists that become those of a [`Part`].
#[derive(Default)]
struct SubjectLists {
    all: SubjectList,
    deciding: SubjectList,
}

/// The elements that can match one compound.
#[derive(Clone, Default)]
struct Site {
    /// They have one of these keys. Empty if they may be any.
    keys: Keys,
    after: Option<PartId>,
}

/// An index in the making.
struct Builder<'a> {
    index: ContextIndex<'a>,
    ids: FxHashMap<Fingerprint, PartId>,
    /// One for each part.
    subjects: Vec<SubjectLists>,
    argument_count: usize,
    /// Whether borders and outlines are judged.
    with_edges: bool,
}

impl<'a> ContextIndex<'a> {
    /// The `ignored` selectors of the settings are matched like those of rules.
    pub(crate) fn new(styler: &Styler<'a>, own_blocks: &'a [(ElementId, Block)], ignored: &'a [Selector]) -> Self {
        let cascade = styler.cascade;
        let index = Self {
            cascade,
            own_blocks,
            parts: Vec::new(),
            parts_by_key: FxHashMap::default(),
            arguments_by_key: FxHashMap::default(),
            variables: FxHashMap::default(),
            subject_keys: FxHashSet::default(),
        };
        let with_edges = styler.options.with_edges;
        let mut builder =
            Builder { index, ids: FxHashMap::default(), subjects: Vec::new(), argument_count: 0, with_edges };
        let read_names = builder.add_variables(with_edges);
        for block in &cascade.blocks {
            let rule = &*block.rule;
            if bears_on_verdicts(rule, with_edges) || names_set_by(rule).any(|name| read_names.contains(name)) {
                builder.add_rule(rule);
            }
        }
        for selector in ignored {
            let owner = Owner { subjects: &[], theme: None, is_switchable: false, rule: None, is_decisive: true };
            builder.add_selector(selector, owner, &Site::default());
        }
        builder.finish()
    }

    pub(super) fn part(&self, id: PartId) -> &Part<'a> {
        &self.parts[id.0 as usize]
    }
}

pub(super) fn names_set_by(rule: &StyleRule) -> impl Iterator<Item = &str> {
    rule.variables.iter().filter_map(|declared| declared.name.as_deref())
}

/// The custom properties that a rule reads for other custom properties, or for anything that decides a verdict.
fn names_read_by(rule: &StyleRule, with_edges: bool) -> impl Iterator<Item = &str> {
    let shown = Longhands::of(&[Longhand::Display, Longhand::Visibility, Longhand::Content, Longhand::Position]);
    let edges = if with_edges { Longhands::EDGES } else { Longhands::NONE };
    let deciding = Longhands::PAINT | Longhands::RARE_PAINT | Longhands::SIZE | shown | edges;
    let declarations = rule.declarations.iter().filter(move |declared| declared.sets().meets(deciding));
    declarations.chain(&rule.variables).flat_map(|declared: &Declared| declared.references(&rule.source))
}

/// Whether a rule applies to every element, as Tailwind's reset of its own variables does.
fn is_for_every_element(block: &Block) -> bool {
    block.condition.is_none() && block.rule.selectors().iter().any(RuleSelector::is_star)
}

impl<'a> Builder<'a> {
    /// Adds a part for each variable that can differ between two places in a page. Returns all names that are read.
    fn add_variables(&mut self, with_edges: bool) -> FxHashSet<&'a str> {
        let ContextIndex { cascade, own_blocks, .. } = self.index;
        let inline_rules = || own_blocks.iter().map(|(_, block)| &*block.rule);
        let mut local: FxHashSet<&str> = inline_rules().flat_map(names_set_by).collect();
        let setters = || cascade.blocks.iter().filter(|block| !block.rule.variables.is_empty());
        local.extend(setters().flat_map(|block| names_set_by(&block.rule)));
        for name in setters().filter(|block| is_for_every_element(block)).flat_map(|block| names_set_by(&block.rule)) {
            local.remove(name);
        }
        for registration in cascade.registrations.values().filter(|registration| !registration.inherits) {
            local.remove(registration.name.as_str());
        }

        let mut read_names = FxHashSet::default();
        for rule in cascade.blocks.iter().map(|block| &*block.rule).chain(inline_rules()) {
            for name in names_read_by(rule, with_edges) {
                read_names.insert(name);
                // A rule that sets a variable itself does not read the inherited one.
                if local.contains(name) && (rule.variables.is_empty() || rule.variable(&name.into()).is_none()) {
                    self.add_reader(name, rule);
                }
            }
        }
        read_names
    }

    fn add_reader(&mut self, name: &'a str, rule: &StyleRule) {
        let part = match self.index.variables.get(name) {
            Some(&known) => known,
            None => self.new_part(PartKind::Variable, None),
        };
        self.index.variables.insert(name, part);
        if rule.selectors().is_empty() {
            self.add_reader_keys(part, &[READS_VARIABLE_INLINE]);
        }
        for selector in rule.selectors() {
            // A theme's rule names no key, as any page may be given the theme. A section must have it written.
            let theme_keys = selector.switches.as_ref().map_or(&[][..], |switches| &switches.subject_themes);
            let keys = selector.requirements.subject_keys();
            self.add_reader_keys(part, if keys.is_empty() { theme_keys } else { keys });
        }
    }

    fn add_rule(&mut self, rule: &'a StyleRule) {
        let displaces = may_displace(rule);
        let is_decisive = may_decide_verdict(rule, self.with_edges);
        for selector in rule.selectors().iter().filter(|selector| selector.pseudo != Some(Pseudo::Textless)) {
            let owner = Owner {
                subjects: selector.requirements.subject_keys(),
                theme: selector.switches.as_ref().map(|switches| &switches.theme).filter(|theme| !theme.is_empty()),
                is_switchable: selector.switches.is_some(),
                rule: Some(rule),
                is_decisive,
            };
            let subject = self.add_selector(&selector.selector, owner, &Site::default());
            match selector.pseudo {
                None if displaces => self.add_test("displacement", PartKind::Displacement, &subject, owner),
                Some(Pseudo::Before | Pseudo::After) if may_generate_text(rule) => {
                    self.add_test("text", PartKind::GeneratedText, &subject, owner);
                }
                _ => {}
            }
        }
    }

    /// Adds the parts of a selector, from left to right, and returns the site of its subject. `enclosing` is the site
    /// of the compound whose `:is()` or `:not()` it stands in.
    fn add_selector(&mut self, selector: &'a Selector, owner: Owner<'a>, enclosing: &Site) -> Site {
        let components = selector.iter_raw_match_order().as_slice();
        let mut end = components.len();
        let mut site = Site::default();
        let mut follows_sibling = false;
        let mut rarest_in_row = Keys::new();
        for compound in compounds(selector).rev() {
            let offset = end - compound.len();
            end = offset.saturating_sub(1);
            let combinator = if offset == 0 { None } else { components[end].as_combinator() };
            site.keys = Requirements::keys_of_compound(compound, owner.is_switchable);
            if combinator.is_none() && site.keys.is_empty() {
                site.keys.clone_from(&enclosing.keys);
            }
            if combinator.is_none() {
                site.after = site.after.or(enclosing.after);
            }
            // A row is needed only if it has all the elements of `.a + div + p`. One with a name is the rarest.
            let has_name = compound.iter().any(|component| matches!(component, Component::Class(_) | Component::ID(_)));
            if !follows_sibling || rarest_in_row.is_empty() || (has_name && !site.keys.is_empty()) {
                rarest_in_row.clone_from(&site.keys);
            }
            if follows_sibling {
                self.add_sibling_test(&Site { keys: rarest_in_row.clone(), after: site.after }, owner);
            }
            let first_argument = self.argument_count;
            for component in compound {
                self.add_component(component, &site, owner);
            }
            follows_sibling = combinator.is_some_and(|combinator| combinator.is_sibling());
            if follows_sibling {
                // In `.a:has(b) + p`, the content of one element bears on its sibling.
                for bit in (first_argument..self.argument_count).map(HasArguments::numbered) {
                    self.add_test(("content of sibling", bit), PartKind::ContentOfSibling(bit), &site, owner);
                }
            }
            let reach = match combinator {
                None | Some(Combinator::PseudoElement) => break,
                Some(_) if follows_sibling => continue,
                Some(_) if owner.rule.is_some_and(|rule| rule.scope.is_some()) => Reach::Scope,
                Some(Combinator::Child) => Reach::Children,
                Some(_) => Reach::Descendants,
            };
            let prefix = Prefix {
                selector,
                offset,
                reach,
                theme: owner.theme,
                utility: owner.rule.and_then(StyleRule::utility),
            };
            let mut text = String::new();
            for component in &components[offset..] {
                // Writing to a string cannot fail.
                let _ = component.to_css(&mut text);
                text.push('\n');
            }
            let identity = Fingerprint::of(&(text, reach, owner.theme, &site.keys, site.after));
            site.after = Some(self.add_part(identity, PartKind::Prefix(prefix), &site, owner));
        }
        site
    }

    fn add_component(&mut self, component: &'a Component, site: &Site, owner: Owner<'a>) {
        let nested = match component {
            Component::Is(list) | Component::Where(list) | Component::Negation(list) => list.slice(),
            // `:nth-child(n)` holds for every element.
            Component::Nth(nth) if nth.an_plus_b == AnPlusB(1, 0) => return,
            Component::Nth(_) => return self.add_sibling_test(site, owner),
            Component::NthOf(nth) => {
                self.add_sibling_test(site, owner);
                nth.selectors()
            }
            Component::Has(arguments) => {
                for argument in arguments {
                    self.add_argument(argument, site, owner);
                }
                return;
            }
            _ => return,
        };
        for selector in nested {
            self.add_selector(selector, owner, site);
        }
    }

    fn add_argument(&mut self, argument: &RelativeSelector<Html>, anchor: &Site, owner: Owner<'a>) {
        let bit = HasArguments::numbered(self.argument_count);
        self.argument_count += 1;
        for compound in compounds(&argument.selector) {
            if !matches!(compound, [Component::RelativeSelectorAnchor]) {
                for key in bucket_keys(&Requirements::keys_of_compound(compound, owner.is_switchable)) {
                    *self.index.arguments_by_key.entry(key).or_default() |= bit;
                }
            }
        }
        let hint = argument.match_hint;
        if hint.is_descendant_direction() {
            self.add_test(("content", bit), PartKind::Content(bit), anchor, owner);
            return;
        }
        self.add_sibling_test(anchor, owner);
        if hint.is_subtree() {
            self.add_test(("content of sibling", bit), PartKind::ContentOfSibling(bit), anchor, owner);
        }
    }

    fn add_sibling_test(&mut self, site: &Site, owner: Owner<'a>) {
        let is_decisive = owner.is_decisive;
        self.add_test(("siblings", is_decisive), PartKind::Siblings { is_decisive }, site, owner);
    }

    /// Adds a part that is no prefix. `name` tells its kind from any other.
    fn add_test(&mut self, name: impl std::hash::Hash, kind: PartKind<'a>, site: &Site, owner: Owner<'a>) {
        self.add_part(Fingerprint::of(&(name, &site.keys, site.after)), kind, site, owner);
    }

    fn add_part(&mut self, identity: Fingerprint, kind: PartKind<'a>, site: &Site, owner: Owner<'a>) -> PartId {
        let id = if let Some(&known) = self.ids.get(&identity) {
            known
        } else {
            let id = self.new_part(kind, site.after);
            self.ids.insert(identity, id);
            for key in bucket_keys(&site.keys) {
                self.index.parts_by_key.entry(key).or_default().push(id);
            }
            id
        };
        let lists = &mut self.subjects[id.0 as usize];
        lists.all.add(owner.subjects);
        if owner.is_decisive {
            lists.deciding.add(owner.subjects);
        }
        id
    }

    fn new_part(&mut self, kind: PartKind<'a>, after: Option<PartId>) -> PartId {
        self.index.parts.push(Part { kind, after, subjects: Subjects::Any, deciding_subjects: Subjects::Any });
        self.subjects.push(SubjectLists::default());
        PartId(self.subjects.len() as u32 - 1)
    }

    /// No `keys` stand for any element.
    fn add_reader_keys(&mut self, variable: PartId, keys: &[Key]) {
        let lists = &mut self.subjects[variable.0 as usize];
        lists.all.add(keys);
        lists.deciding.add(keys);
    }

    fn finish(mut self) -> ContextIndex<'a> {
        for (part, subjects) in self.index.parts.iter_mut().zip(self.subjects) {
            // These two are about their own element, so nothing has to be known of what lies below it.
            if !matches!(part.kind, PartKind::Displacement | PartKind::GeneratedText) {
                for list in [&subjects.all, &subjects.deciding].into_iter().filter(|list| !list.may_be_any) {
                    self.index.subject_keys.extend(&list.keys);
                }
                part.subjects = subjects.all.finish();
                part.deciding_subjects = subjects.deciding.finish();
            }
        }
        self.index
    }
}

/// Where to file something for the elements that have one of some keys.
fn bucket_keys(keys: &[Key]) -> Vec<Option<Key>> {
    if keys.is_empty() { vec![None] } else { keys.iter().copied().map(Some).collect() }
}
