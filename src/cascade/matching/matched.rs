//! What is kept about an element once it has been matched.

use std::rc::Rc;

use super::candidates::Candidates;
use super::signature::Signature;
use super::triggers::TriggerList;
use crate::cascade::index::KeyFilter;
use crate::cascade::properties::Longhands;
use crate::tree::States;

/// One element's result of matching, which holds in every situation.
#[derive(Clone)]
pub(crate) struct MatchedElement<'a> {
    /// Tells it from all others of its scene, also from one that had the same id before.
    pub serial: u32,
    /// May be shared with other elements.
    pub candidates: Rc<Candidates<'a>>,
    /// The triggers of the candidates, naming this element and its ancestors.
    pub triggers: Rc<TriggerList<'a>>,
    pub lineage: Lineage,
}

/// What an element and its ancestors add up to. The matching of its children starts from this.
#[derive(Clone, Copy)]
pub(crate) struct Lineage {
    /// `None` if neither the element nor its descendants can share candidates.
    pub signature: Option<Signature>,
    pub keys: KeyFilter,
    /// The states that can change the element's style, through its own rules or its ancestors'.
    pub states: States,
    /// The longhands that authors set on the pseudo-elements of any of them.
    pub set_on_pseudos: Longhands,
}

impl Lineage {
    /// What the matching of the root starts from.
    pub(crate) fn above_root(signature: Option<Signature>) -> Self {
        Self { signature, keys: KeyFilter::EMPTY, states: States::empty(), set_on_pseudos: Longhands::NONE }
    }
}

/// The root and the body of a witness that asks nothing of them. Nearly all witnesses of a stylesheet have these.
pub(crate) struct BarePage<'a> {
    pub root: MatchedElement<'a>,
    pub body: MatchedElement<'a>,
}
