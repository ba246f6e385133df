//! Visits the situations that can change a pair, and no others.
//!
//! From each situation it pulls one more trigger, but only triggers whose rules set something that
//! the pair reads; and it goes on from the result only if that is a pair not seen before. So the
//! work follows the number of distinct pairs, not the number of combinations.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::cascade::{Longhands, Query, Scene, Situation, StyleId, Trigger};
use crate::diagnostic::Aspect;
use crate::source::Limit;
use crate::tree::{ElementId, Pseudo};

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

/// A set that mostly holds a few numbers, and then needs no allocation.
#[derive(Default)]
struct Seen {
    first: SmallVec<[u64; 24]>,
    rest: FxHashSet<u64>,
}

impl Seen {
    fn insert(&mut self, number: u64) -> bool {
        if self.first.contains(&number) {
            return false;
        }
        if self.first.len() == self.first.inline_size() {
            return self.rest.insert(number);
        }
        self.first.push(number);
        true
    }

    fn len(&self) -> usize {
        self.first.len() + self.rest.len()
    }
}

/// Calls `visit` with each situation and its style, the nearest to the start first, with the count of steps to it.
pub(crate) fn explore<'a>(
    scene: &mut Scene<'_, 'a>,
    target: Target<'_>,
    mut visit: impl FnMut(&mut Scene<'_, 'a>, &Situation, StyleId, usize) -> Option<Next>,
) -> Result<(), Limit> {
    let (mut triggers, mut tries) = (None, 0);
    let [mut sizes, mut situations, mut styles, mut identities]: [Seen; 4] = Default::default();
    let (mut start, mut queue) = (Some((target.start, 0)), VecDeque::new());
    while let Some((situation, steps)) = start.take().or_else(|| queue.pop_front()) {
        let style = scene.style(target.element, target.pseudo, &situation);
        let beside = target.beside.iter().map(|&(id, pseudo)| scene.style(id, Some(pseudo), &situation));
        if !styles.insert(beside.fold(FxBuildHasher.hash_one(style), |all, one| FxBuildHasher.hash_one((all, one)))) {
            continue;
        }
        let Some(next) = visit(scene, &situation, style, steps).filter(|next| identities.insert(next.identity)) else {
            continue;
        };
        let triggers =
            triggers.get_or_insert_with(|| scene.triggers(target.element, target.pseudo, !target.beside.is_empty()));
        let mut triggers = triggers.bearing_on(next.sets, next.reads);
        let is_for_light = |trigger: &&Trigger<'_>| {
            trigger.condition.is_some_and(|own| own.asks_for_scheme() && own.holds(situation.media))
        };
        let follows_preference = scene.styler.lineage(style).any(|style| style.follows_preference);
        let dark = (follows_preference || triggers.iter().any(is_for_light)).then(Trigger::dark_preference);
        // Pressing implies hovering, so it comes last: a pair that hovering alone shows is named for that.
        triggers.sort_by_key(|trigger| trigger.presses());
        let mut add = |changed: Situation| {
            if target.within.is_some_and(|condition| !condition.holds(changed.media)) {
                return Ok(());
            }
            tries += 1;
            if changed.media != situation.media {
                for size in [changed.media.width, changed.media.height, changed.media.container] {
                    sizes.insert(size.into());
                }
                Limit::Breakpoints.check(sizes.len())?;
            }
            Limit::Situations.check(situations.len().max(tries / WAYS_TO_A_SITUATION))?;
            if situations.insert(changed.fingerprint()) {
                queue.reserve(if queue.capacity() == 0 { 16 } else { 1 });
                queue.push_back((changed, steps + 1));
            }
            Ok(())
        };
        for trigger in dark.iter().chain(triggers.iter().copied()) {
            if let Some(changed) = situation.with(trigger, scene.document) {
                add(changed)?;
            }
            // What a rule overrides shows only on the screens where its condition fails.
            if let Some(condition) = trigger.condition.filter(|_| trigger.toggles.is_empty()) {
                for &media in &condition.screens_around(situation.media) {
                    add(Situation { media, toggles: situation.toggles.clone() })?;
                }
            }
        }
    }
    Ok(())
}
