//! What can be told about the elements with one start tag, wherever they are put.

use super::index::ContextIndex;
use super::parts::{HasArguments, PartId, PartKind, READS_VARIABLE_INLINE, SubjectKeys};
use super::rule_effects::may_displace;
use crate::cascade::index::{Keys, each_key_of_element};
use crate::cascade::scene::blocks_of;
use crate::tree::{Element, ElementId};

/// The parts of selectors that a start tag could match.
pub(crate) struct TagProfile {
    pub subject_keys: SubjectKeys,
    /// The arguments of `:has()` that it could have a part in.
    pub in_arguments: HasArguments,
    /// Whether some rule could move it over a sibling.
    pub may_be_displaced: bool,
    /// Whether some rule could give it a pseudo-element with text.
    pub may_generate_text: bool,
    pub(super) is_displaced_inline: bool,
    pub(super) prefixes: Vec<PartId>,
    /// The parts that ask about siblings or content, or may move it.
    pub(super) tests: Vec<PartId>,
}

impl ContextIndex<'_> {
    /// `id` is the element's in the list of start tags.
    pub(crate) fn profile(&self, element: &Element, id: ElementId) -> TagProfile {
        let mut keys = Keys::new();
        each_key_of_element(element, &self.cascade.tested_keys, |key| keys.push(key));
        let own_rules = || blocks_of(self.own_blocks, id).iter().map(|(_, block)| &*block.rule);
        let mut declarations = own_rules().flat_map(|rule| rule.declarations.iter().chain(&rule.variables));
        if declarations.any(|declared| declared.written.has_variable) {
            keys.push(READS_VARIABLE_INLINE);
        }
        let is_displaced_inline = own_rules().any(may_displace);
        let mut profile = TagProfile {
            subject_keys: SubjectKeys::new(
                keys.iter().copied().filter(|key| self.subject_keys.contains(key)).collect(),
            ),
            in_arguments: HasArguments::default(),
            may_be_displaced: is_displaced_inline,
            may_generate_text: false,
            is_displaced_inline,
            prefixes: Vec::new(),
            tests: Vec::new(),
        };
        for key in keys.iter().copied().map(Some).chain([None]) {
            profile.in_arguments |= self.arguments_by_key.get(&key).copied().unwrap_or_default();
            for &part in self.parts_by_key.get(&key).into_iter().flatten() {
                match self.part(part).kind {
                    PartKind::Prefix(_) => profile.prefixes.push(part),
                    PartKind::GeneratedText => profile.may_generate_text = true,
                    PartKind::Displacement => {
                        profile.may_be_displaced = true;
                        profile.tests.push(part);
                    }
                    _ => profile.tests.push(part),
                }
            }
        }
        profile
    }
}
