//! Lists of what could bring further rules to bear on an element.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::cascade::name_filter::NameFilter;
use crate::cascade::order::Block;
use crate::cascade::properties::Longhands;
use crate::cascade::situations::Trigger;
use crate::tree::{Pseudo, Toggles};

/// How many triggers are compared to find a repeat. One that is missed only leads to a situation that was seen before.
const MOST_TRIGGERS_COMPARED: usize = 16;

/// A trigger for an element, or for one of its pseudo-elements.
#[derive(Clone)]
pub(crate) struct BoxTrigger<'a> {
    pub pseudo: Option<Pseudo>,
    pub trigger: Trigger<'a>,
}

/// The triggers of one element and its pseudo-elements.
pub(crate) type TriggerList<'a> = Vec<BoxTrigger<'a>>;

/// Notes that `toggles` and the block's condition decide whether a block applies.
pub(super) fn add_trigger<'a>(list: &mut TriggerList<'a>, pseudo: Option<Pseudo>, toggles: Toggles, block: &'a Block) {
    let condition = block.condition.as_deref();
    if toggles.is_empty() && condition.is_none() {
        return;
    }
    let sets = block.rule.sets;
    let writes = block.rule.writes;
    // Rules under one condition come together, so the latest triggers are the ones worth comparing.
    for known in list.iter_mut().rev().take(MOST_TRIGGERS_COMPARED) {
        if known.pseudo == pseudo && known.trigger.toggles == toggles && known.trigger.condition == condition {
            known.trigger.sets |= sets;
            known.trigger.writes |= writes;
            return;
        }
    }
    list.push(BoxTrigger { pseudo, trigger: Trigger { toggles, condition, sets, writes } });
}

/// The triggers that can change the style of one box: its own, and those of its ancestors.
pub(crate) struct Triggers<'a> {
    /// The list of the box's element comes first, even if it is empty.
    pub(in crate::cascade) lists: SmallVec<[Rc<TriggerList<'a>>; 8]>,
    /// Which of that element's boxes it is.
    pub(in crate::cascade) pseudo: Option<Pseudo>,
    /// Whether the triggers for `::before` and `::after` of all those elements count too.
    pub(in crate::cascade) with_generated_boxes: bool,
}

impl<'a> Triggers<'a> {
    /// The triggers whose rules set any of `longhands`, or may set one of `variables`.
    pub(crate) fn bearing_on(&self, longhands: Longhands, variables: NameFilter) -> SmallVec<[&Trigger<'a>; 16]> {
        let mut found = SmallVec::<[&Trigger<'a>; 16]>::new();
        for (at, list) in self.lists.iter().enumerate() {
            for BoxTrigger { pseudo, trigger } in list.iter() {
                let is_for_box = match pseudo {
                    None => true,
                    Some(Pseudo::Before | Pseudo::After) if self.with_generated_boxes => true,
                    Some(_) => at == 0 && *pseudo == self.pseudo,
                };
                let matters = trigger.sets.meets(longhands) || trigger.writes.may_intersect(variables);
                if is_for_box && matters && !repeats_condition(trigger, &found) {
                    found.push(trigger);
                }
            }
        }
        found
    }
}

/// Whether a trigger is only a condition, and one that is known. Many ancestors have rules for the same few screens.
fn repeats_condition(trigger: &Trigger<'_>, known: &[&Trigger<'_>]) -> bool {
    let is_same = |other: &&Trigger<'_>| other.toggles.is_empty() && other.condition == trigger.condition;
    trigger.toggles.is_empty() && known.iter().take(MOST_TRIGGERS_COMPARED).any(is_same)
}
