//! The rules that may apply to one element, and which of them do in a situation.

use std::rc::Rc;

use super::order::Blocks;
use super::situation::Digest;
use super::{Block, Longhands, Origin, RuleSelector, Trigger};
use crate::tree::{Document, ElementId, Matcher, Pseudo, ROOT, States, Toggles};

pub(super) struct Candidate<'a> {
    pub block: &'a Block,
    /// `None` for the element's own attributes.
    pub selector: Option<&'a RuleSelector>,
    pub pseudo: Option<Pseudo>,
    /// Whether the selector matches with nothing switched on.
    pub matches_plainly: bool,
    /// Whether it asks about a class or an attribute that a script may switch.
    pub is_scripted: bool,
}

/// What of a situation can change which rules match.
#[derive(Clone, Copy, Default)]
pub(super) struct Reads {
    media: bool,
    switches: bool,
    /// The states that only count on the element itself, and those that take matching to tell.
    own_states: States,
    other_states: States,
}

/// As much of a situation as a node's rules depend on.
pub(super) type Circumstances = (u64, States);

/// Each trigger with the pseudo-element that it is for.
pub(super) type TriggerList<'a> = Vec<(Option<Pseudo>, Trigger<'a>)>;

#[derive(Default)]
pub(super) struct Node<'a> {
    /// Tells it from the other nodes of its styler.
    pub number: u32,
    /// The weakest first.
    pub candidates: Vec<Candidate<'a>>,
    pub triggers: Rc<TriggerList<'a>>,
    /// For the element, and for its pseudo-elements.
    pub reads: [Reads; 2],
    /// What authors set on its pseudo-elements.
    pub pseudo_sets: Longhands,
}

/// How far up the root of its scope is, if a selector matches. Without a scope that is farther than any.
pub(super) fn proximity(
    block: &Block,
    selector: &RuleSelector,
    document: &Document,
    matcher: &mut Matcher<'_>,
    id: ElementId,
) -> Option<usize> {
    matcher.host = host_for(block, document, id);
    match block.rule.scope.as_ref().zip(selector.in_scope.as_ref()) {
        Some((scope, in_scope)) => scope.proximity(in_scope, document, matcher, id),
        None => matcher.matches(&selector.selector, id).then_some(usize::MAX),
    }
}

/// The browser's rules apply in every shadow tree.
pub(super) fn host_for(block: &Block, document: &Document, id: ElementId) -> Option<ElementId> {
    block.host.or_else(|| document.host_of(id).filter(|_| block.origin == Origin::Browser))
}

impl Candidate<'_> {
    /// Whether anything that is switched on can change whether it matches.
    pub(super) fn is_changeable(&self) -> bool {
        self.is_scripted || self.selector.is_some_and(|selector| selector.is_stateful() || selector.switches.is_some())
    }

    /// Whether it matches exactly if the element has the states that it needs, as `.button:hover` does.
    fn hangs_on_own_states(&self, selector: &RuleSelector) -> bool {
        selector.states.are_subjects
            && !self.is_scripted
            && selector.switches.is_none()
            && self.block.rule.scope.is_none()
    }

    /// Whether the classes and attributes that are `switched` call for matching it again.
    fn may_be_switched(&self, selector: &RuleSelector, switched: u128) -> bool {
        match &selector.switches {
            _ if self.is_scripted => switched != 0,
            Some(switches) if !self.matches_plainly && !switches.theme.is_empty() && !selector.is_stateful() => {
                switches.mentions & switched != 0
            }
            Some(switches) => switches.names & switched != 0,
            None => false,
        }
    }
}

impl Reads {
    pub(super) fn states(self) -> States {
        self.own_states | self.other_states
    }

    /// `None` if it depends on where the element stands among those that something is switched on.
    pub(super) fn circumstances(
        self,
        document: &Document,
        id: ElementId,
        digest: &Digest<'_>,
    ) -> Option<Circumstances> {
        if digest.states.intersects(self.other_states) || self.switches && digest.switches_content {
            return None;
        }
        let has_own = digest.states.intersects(self.own_states);
        let own = if has_own { document.states(id, &digest.situation.toggles) } else { States::empty() };
        let device = if self.media || id == ROOT { digest.media } else { 0 };
        Some((if self.switches { digest.at_rest } else { device }, own & self.own_states))
    }
}

impl<'a> Node<'a> {
    pub(super) fn new(candidates: Vec<Candidate<'a>>, triggers: TriggerList<'a>) -> Self {
        let (mut all_reads, mut pseudo_sets) = ([Reads::default(); 2], Longhands::default());
        for candidate in &candidates {
            let (Some(selector), block) = (candidate.selector, candidate.block) else { continue };
            let reads = &mut all_reads[usize::from(candidate.pseudo.is_some())];
            reads.media |= block.condition.is_some();
            reads.switches |= candidate.is_scripted || selector.switches.is_some();
            if candidate.hangs_on_own_states(selector) {
                reads.own_states |= selector.states.named;
            } else {
                reads.other_states |= selector.states.named;
            }
            if candidate.pseudo.is_some() && block.origin != Origin::Browser {
                pseudo_sets = pseudo_sets | block.rule.sets;
            }
        }
        Self { number: 0, candidates, triggers: Rc::new(triggers), reads: all_reads, pseudo_sets }
    }

    /// The blocks that apply to the element `id`, or to a pseudo-element of it, the weakest first.
    pub(super) fn blocks(
        &self,
        document: &Document,
        id: ElementId,
        pseudo: Option<Pseudo>,
        digest: &Digest<'_>,
    ) -> Blocks<'a> {
        let (situation, reads) = (digest.situation, self.reads[usize::from(pseudo.is_some())]);
        let switched = if reads.switches { situation.switched() } else { 0 };
        let has_own = digest.states.intersects(reads.own_states);
        let own_states = if has_own { document.states(id, &situation.toggles) } else { States::empty() };
        let (mut blocks, mut matcher) = (Blocks::new(), None);
        for candidate in self.candidates.iter().filter(|candidate| candidate.pseudo == pseudo) {
            let is_in_force =
                || candidate.block.condition.as_ref().is_none_or(|condition| condition.holds(situation.media));
            let applies = match candidate.selector {
                Some(selector) if !digest.states.contains(selector.states.needed) => false,
                Some(selector) if candidate.hangs_on_own_states(selector) => {
                    own_states.contains(selector.states.needed) && is_in_force()
                }
                Some(selector)
                    if digest.states.intersects(selector.states.named)
                        || candidate.may_be_switched(selector, switched) =>
                {
                    let matcher = matcher.get_or_insert_with(|| Matcher::new(document, &situation.toggles));
                    is_in_force() && proximity(candidate.block, selector, document, matcher, id).is_some()
                }
                _ => candidate.matches_plainly && is_in_force(),
            };
            if applies {
                blocks.push(candidate.block);
            }
        }
        blocks
    }
}

pub(super) fn add_trigger<'a>(all: &mut TriggerList<'a>, pseudo: Option<Pseudo>, toggles: Toggles, block: &'a Block) {
    let condition = block.condition.as_deref();
    if toggles.is_empty() && condition.is_none() {
        return;
    }
    // Rules under one condition come together, so only the latest few triggers are worth comparing.
    let is_same = |(own, known): &&mut (Option<Pseudo>, Trigger<'a>)| {
        *own == pseudo && known.toggles == toggles && known.condition == condition
    };
    match all.iter_mut().rev().take(16).find(is_same) {
        Some((_, known)) => {
            (known.sets, known.writes) = (known.sets | block.rule.sets, known.writes | block.rule.writes)
        }
        None => all.push((pseudo, Trigger { toggles, condition, sets: block.rule.sets, writes: block.rule.writes })),
    }
}
