//! The prefixes that the ancestors of some place have matched, and the variables that they have set.

use std::hash::Hash;

use smallvec::SmallVec;

use super::index::{ContextIndex, names_set_by};
use super::parts::{HasArguments, PartId, PartKind, Prefix, Reach, SubjectKeys};
use super::profile::TagProfile;
use crate::cascade::matching::{Candidate, switch_off_theme, switch_to_theme};
use crate::cascade::scene::Scene;
use crate::source::{Fingerprint, Span};
use crate::tree::{Document, ElementId, Matcher, Toggle};

/// What the ancestors of a place mean to selectors and to `var()`. The default is that above the root.
#[derive(Clone, Default)]
pub(crate) struct Ancestry {
    /// Sorted by their parts.
    entries: Vec<Entry>,
}

/// One part that an ancestor has matched, or one variable that it has set.
#[derive(Clone, Copy, Hash)]
struct Entry {
    part: PartId,
    /// For a prefix, the situations in which some ancestor matches it.
    holds: Holds,
    /// What else tells two ancestries with this part apart, such as the rules that set a variable.
    detail: Fingerprint,
}

bitflags::bitflags! {
    /// When an element matches a prefix.
    #[derive(Clone, Copy, Hash)]
    struct Holds: u8 {
        const AT_REST = 1;
        const IN_SOME_STATE = 1 << 1;
        const WITH_THEME = 1 << 2;
        const WITHOUT_THEME = 1 << 3;
    }
}

/// What has to be in the document, beside its ancestors, for an element to be matched and judged.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowNeeds {
    /// Its siblings, as a selector asks about them.
    pub siblings: bool,
    /// The combinations in which those are shown, as its colors depend on them.
    pub combinations: bool,
    /// What its siblings paint, as it may lie over one.
    pub paint_of_siblings: bool,
    /// Those of its descendants that have a part in these arguments.
    pub content: HasArguments,
    /// The same for the descendants of its siblings.
    pub content_of_siblings: HasArguments,
    /// Stands for the parts that ask for all this.
    pub parts: Fingerprint,
}

impl RowNeeds {
    /// What two elements need together.
    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            siblings: self.siblings || other.siblings,
            combinations: self.combinations || other.combinations,
            paint_of_siblings: self.paint_of_siblings || other.paint_of_siblings,
            content: self.content | other.content,
            content_of_siblings: self.content_of_siblings | other.content_of_siblings,
            parts: self.parts.plus(other.parts),
        }
    }
}

/// Gives the place where an element's class is written, if it has that class.
type ClassPlace<'c> = &'c dyn Fn(&str) -> Option<Span>;

impl Ancestry {
    fn position(&self, part: PartId) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&part, |entry| entry.part)
    }

    /// Whether a part can have an effect here, on one of some elements. `None` stands for any elements.
    fn enables(&self, index: &ContextIndex<'_>, id: PartId, elements: Option<&SubjectKeys>) -> bool {
        let part = index.part(id);
        part.after.is_none_or(|before| self.position(before).is_ok())
            && elements.is_none_or(|keys| part.can_reach(keys))
    }

    /// Equal for two ancestries that are the same to the elements with these keys.
    pub(crate) fn key_for(&self, index: &ContextIndex<'_>, elements: &SubjectKeys) -> impl Hash + use<> {
        let reaching = self.entries.iter().filter(|entry| index.part(entry.part).can_reach(elements));
        reaching.copied().collect::<SmallVec<[_; 8]>>()
    }

    /// A key for each part that can change the colors of some elements, their size or whether they are shown.
    pub(crate) fn deciding_parts(
        &self,
        index: &ContextIndex<'_>,
        elements: &SubjectKeys,
    ) -> impl Iterator<Item = Fingerprint> {
        self.entries
            .iter()
            .filter(|entry| index.part(entry.part).deciding_subjects.meets(elements))
            .map(Fingerprint::of)
    }

    /// Stands for the prefixes that the element `id` matches here, as far as they can bear on the `elements` below.
    pub(crate) fn key_of_prefixes(
        &self,
        index: &ContextIndex<'_>,
        document: &Document,
        (id, tag): (ElementId, &TagProfile),
        elements: Option<&SubjectKeys>,
    ) -> Fingerprint {
        let mut key = Fingerprint::default();
        for &part in tag.prefixes.iter().filter(|&&part| self.enables(index, part, elements)) {
            let PartKind::Prefix(prefix) = &index.part(part).kind else { continue };
            let holds = when_matched(index, prefix, document, id);
            if !holds.is_empty() {
                key = Fingerprint::of(&(key, part, holds));
            }
        }
        key
    }

    /// Equal for two ancestries that give the same values to the variables that an element with this tag reads.
    pub(crate) fn key_of_variables(&self, index: &ContextIndex<'_>, tag: &TagProfile) -> Fingerprint {
        let is_read = |entry: &&Entry| {
            let part = index.part(entry.part);
            matches!(part.kind, PartKind::Variable) && part.can_reach(&tag.subject_keys)
        };
        self.entries.iter().filter(is_read).map(Fingerprint::of).fold(Fingerprint::default(), Fingerprint::plus)
    }

    /// What an element with this tag needs here. `elements` are those in and below its row.
    pub(crate) fn needs(&self, index: &ContextIndex<'_>, tag: &TagProfile, elements: &SubjectKeys) -> RowNeeds {
        let mut needs = RowNeeds { paint_of_siblings: tag.is_displaced_inline, ..RowNeeds::default() };
        for &part in tag.tests.iter().filter(|&&part| self.enables(index, part, Some(elements))) {
            needs.parts = needs.parts.plus(Fingerprint::of(&part));
            match index.part(part).kind {
                PartKind::Content(arguments) => needs.content |= arguments,
                PartKind::ContentOfSibling(arguments) => needs.content_of_siblings |= arguments,
                PartKind::Displacement => needs.paint_of_siblings = true,
                PartKind::Siblings { is_decisive } => {
                    needs.siblings = true;
                    needs.combinations |= is_decisive;
                }
                PartKind::Prefix(_) | PartKind::Variable | PartKind::GeneratedText => {}
            }
        }
        needs
    }

    /// The arguments of `:has()` that an element with this tag could be asked, wherever it stands.
    pub(crate) fn arguments_for(index: &ContextIndex<'_>, tag: &TagProfile) -> HasArguments {
        let mut all = HasArguments::default();
        for &part in &tag.tests {
            if let PartKind::Content(arguments) = index.part(part).kind {
                all |= arguments;
            }
        }
        all
    }

    /// The ancestry of the children of the element `id`, whose own ancestry this is. It keeps only what can bear on
    /// the `elements` below, or all if they are not known.
    pub(crate) fn inside(
        &self,
        index: &ContextIndex<'_>,
        scene: &mut Scene<'_, '_>,
        (id, tag): (ElementId, &TagProfile),
        elements: Option<&SubjectKeys>,
        class_place: ClassPlace<'_>,
    ) -> Self {
        let document = scene.document;
        let mut inner = Self { entries: Vec::with_capacity(self.entries.len() + 2) };
        for &entry in &self.entries {
            let part = index.part(entry.part);
            let detail = match &part.kind {
                _ if elements.is_some_and(|keys| !part.can_reach(keys)) => continue,
                PartKind::Prefix(Prefix { reach: Reach::Children, .. }) => continue,
                PartKind::Prefix(Prefix { reach: Reach::Scope, .. }) => {
                    Fingerprint::of(&(entry.detail, document[id].copy_of))
                }
                _ => entry.detail,
            };
            inner.entries.push(Entry { detail, ..entry });
        }
        for &part in tag.prefixes.iter().filter(|&&part| self.enables(index, part, elements)) {
            let PartKind::Prefix(prefix) = &index.part(part).kind else { continue };
            let holds = when_matched(index, prefix, document, id);
            if !holds.is_empty() {
                let entry = inner.entry(part);
                entry.holds |= holds;
                if let Some(place) = prefix.utility.and_then(class_place) {
                    entry.detail = Fingerprint::of(&place);
                }
            }
        }
        // The root's and the body's variables are the same for all that is in one page.
        if !document.is_page(id) {
            let inherited = self.key_of_variables(index, tag);
            inner.add_variables(index, &scene.candidates(id).list, inherited, elements, class_place);
        }
        inner
    }

    fn entry(&mut self, part: PartId) -> &mut Entry {
        let at = self.position(part).unwrap_or_else(|at| {
            self.entries.insert(at, Entry { part, holds: Holds::empty(), detail: Fingerprint::default() });
            at
        });
        &mut self.entries[at]
    }

    /// Notes the variables that an element's rules set. `inherited` stands for those that the rules may read.
    fn add_variables(
        &mut self,
        index: &ContextIndex<'_>,
        candidates: &[Candidate<'_>],
        inherited: Fingerprint,
        elements: Option<&SubjectKeys>,
        class_place: ClassPlace<'_>,
    ) {
        let is_setter = |one: &&Candidate<'_>| {
            one.pseudo.is_none() && !one.block.rule.variables.is_empty() && !one.is_for_every_element()
        };
        let setters = || candidates.iter().filter(is_setter);
        let mut own = None;
        for setter in setters() {
            let rule = &*setter.block.rule;
            for name in names_set_by(rule) {
                let Some(&part) = index.variables.get(name) else { continue };
                if elements.is_some_and(|keys| !index.part(part).can_reach(keys)) {
                    continue;
                }
                let own = *own.get_or_insert_with(|| {
                    let each = setters().map(|one| {
                        let rule = &one.block.rule;
                        (
                            one.circumstances(),
                            rule.key_of(|declared| declared.name.is_some()),
                            rule.utility().and_then(class_place),
                        )
                    });
                    each.fold(inherited, |all, one| Fingerprint::of(&(all, one)))
                });
                let declared = rule.variable(&name.into());
                let may_inherit = declared.is_some_and(|declared| declared.parsed(&rule.source).keyword.is_some());
                let entry = self.entry(part);
                let keeps_outer = setter.is_conditional() || may_inherit;
                entry.detail = if keeps_outer { Fingerprint::of(&(entry.detail, own)) } else { own };
            }
        }
    }
}

fn when_matched(index: &ContextIndex<'_>, prefix: &Prefix<'_>, document: &Document, id: ElementId) -> Holds {
    let matches_in_some_state = |toggles: &[Toggle]| {
        Matcher::new(document, toggles).states_to_match_from(prefix.selector, prefix.offset, id).is_some()
    };
    let mut holds = Holds::empty();
    holds.set(Holds::AT_REST, Matcher::new(document, &[]).matches_from(prefix.selector, prefix.offset, id));
    holds.set(Holds::IN_SOME_STATE, !holds.is_empty() || matches_in_some_state(&[]));
    if let Some(theme) = prefix.theme {
        holds.set(Holds::WITH_THEME, matches_in_some_state(&switch_to_theme(index.cascade, document, theme)));
        holds.set(Holds::WITHOUT_THEME, matches_in_some_state(&switch_off_theme(document, theme)));
    }
    holds
}
