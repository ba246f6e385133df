//! Visits the situations that can change a pair, and no others.
//!
//! From each situation it pulls one more trigger, but only triggers whose rules set something that
//! the pair reads; and it goes on from the result only if that is a pair not seen before. So the
//! work follows the number of distinct pairs, not the number of combinations.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::cascade::{Longhands, Query, Scene, Situation, StyleId, Trigger};
use crate::limits::Limit;
use crate::tree::{ElementId, Pseudo};
use crate::verdict::Aspect;

/// Reaching the same few situations in countless ways is as costly as having countless ones.
const WAYS_TO_A_SITUATION: usize = 16;

/// What to do after a situation.
#[derive(Clone, Copy)]
pub(crate) struct Next {
    /// Situations with an identity that was seen before lead nowhere new.
    pub identity: u64,
    /// Rules that set any of these, or that write any of those variables, are worth trying.
    pub sets: Longhands,
    pub reads: u128,
}

pub(crate) struct Target<'q> {
    pub aspect: Aspect,
    pub element: ElementId,
    pub pseudo: Option<Pseudo>,
    pub start: Situation,
    /// A condition that must go on holding.
    pub within: Option<&'q Query>,
    /// The generated boxes whose changes make a new situation too.
    pub beside: &'q [(ElementId, Pseudo)],
}

impl Target<'_> {
    pub(crate) fn at_rest(element: ElementId, pseudo: Option<Pseudo>) -> Self {
        Self { aspect: Aspect::Text, element, pseudo, start: Situation::default(), within: None, beside: &[] }
    }
}

/// Calls `visit` with each situation and its style, the nearest to the start first, with the count of steps to it.
pub(crate) fn explore<'a>(
    scene: &mut Scene<'_, 'a>,
    target: Target<'_>,
    mut visit: impl FnMut(&mut Scene<'_, 'a>, &Situation, StyleId, usize) -> Option<Next>,
) -> Result<(), Limit> {
    let (mut triggers, mut tries, mut sizes) = (None, 0, FxHashSet::default());
    let (mut situations, mut styles, mut identities) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    let mut queue = VecDeque::from([(target.start, 0)]);
    while let Some((situation, steps)) = queue.pop_front() {
        let style = scene.style(target.element, target.pseudo, &situation);
        let beside = target.beside.iter().map(|&(id, pseudo)| scene.style(id, Some(pseudo), &situation));
        if !styles.insert((style, beside.fold(0, |all, one| FxBuildHasher.hash_one((all, one))))) {
            continue;
        }
        let Some(next) = visit(scene, &situation, style, steps).filter(|next| identities.insert(next.identity)) else {
            continue;
        };
        let follows_preference = scene.styler.lineage(style).any(|style| style.follows_preference);
        let triggers =
            triggers.get_or_insert_with(|| scene.triggers(target.element, target.pseudo, !target.beside.is_empty()));
        let matters = |trigger: &&Trigger<'_>| trigger.sets.meets(next.sets) || trigger.writes & next.reads != 0;
        let is_for_light = |trigger: &Trigger<'_>| {
            trigger.condition.is_some_and(|own| own.asks_for_scheme() && own.holds(situation.media))
        };
        let dark =
            (follows_preference || triggers.iter().filter(matters).any(is_for_light)).then(Trigger::dark_preference);
        // Pressing implies hovering, so it comes last: a pair that hovering alone shows is named for that.
        let by_press =
            |wanted: bool| triggers.iter().filter(matters).filter(move |trigger| trigger.presses() == wanted);
        for trigger in dark.iter().chain(by_press(false)).chain(by_press(true)) {
            // What a rule overrides shows only on the screens where its condition fails.
            let screens = trigger
                .condition
                .filter(|_| trigger.toggles.is_empty())
                .map(|condition| condition.screens_around(situation.media));
            let resized =
                screens.into_iter().flatten().map(|media| Situation { media, toggles: situation.toggles.clone() });
            let all = situation.with(trigger, scene.document).into_iter().chain(resized);
            for changed in all.filter(|changed| target.within.is_none_or(|condition| condition.holds(changed.media))) {
                tries += 1;
                if changed.media != situation.media {
                    sizes.extend([changed.media.width, changed.media.height, changed.media.container]);
                    Limit::Breakpoints.check(sizes.len())?;
                }
                Limit::Situations.check(situations.len().max(tries / WAYS_TO_A_SITUATION))?;
                queue.extend(situations.insert(changed.fingerprint()).then_some((changed, steps + 1)));
            }
        }
    }
    Ok(())
}
