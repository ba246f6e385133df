//! Visits the situations that can change a pair, and no others.
//!
//! From each situation it applies one more trigger (a theme, a state or a media query), but only those whose rules set
//! something that the pair reads. It goes on from the result only if that is a pair not seen before. So the work
//! follows the number of distinct pairs, not the number of combinations.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::cascade::{Longhands, NameFilter, Query, Scene, Situation, StyleId, Trigger};
use crate::diagnostic::Aspect;
use crate::paint::GeneratedBox;
use crate::source::{Fingerprint, Limit};
use crate::tree::{Document, ElementId, Pseudo};

/// Reaching the same few situations in countless ways is as costly as having countless ones, so this many tries
/// count as one situation towards the limit.
const TRIES_PER_SITUATION: usize = 16;
/// Room for this many waiting situations is enough for most texts.
const FIRST_QUEUE_CAPACITY: usize = 16;

/// Which situations are worth a visit after some situation.
pub(crate) struct Next<Key> {
    /// What the situation showed. One that shows the same as an earlier one leads nowhere new.
    pub identity: Key,
    /// Rules that set any of these longhands are worth trying.
    pub sets: Longhands,
    /// Rules that may set one of these custom properties are worth trying.
    pub reads: NameFilter,
}

/// A text or a mark whose situations are to be visited.
pub(crate) struct Target<'t> {
    pub aspect: Aspect,
    pub element: ElementId,
    pub pseudo: Option<Pseudo>,
    pub start: Situation,
    /// A condition that must hold in every situation.
    pub within: Option<&'t Query>,
    /// The generated boxes around the text. A change to one of them makes a new situation too.
    pub generated: &'t [GeneratedBox],
}

impl Target<'_> {
    /// The text of an element or of its pseudo-element, from the default theme and device on.
    pub(crate) fn at_rest(element: ElementId, pseudo: Option<Pseudo>) -> Self {
        Self { aspect: Aspect::Text, element, pseudo, start: Situation::default(), within: None, generated: &[] }
    }
}

/// The computed styles of a target in one situation. Situations with the same ones look the same.
#[derive(PartialEq, Eq, Hash)]
struct Styles {
    text: StyleId,
    generated: SmallVec<[StyleId; 4]>,
}

/// Calls `visit` with each situation, the target's style in it, and the count of changes that lead to it from the
/// start. The nearest situations come first. `visit` returns `None` if no situation beyond its own is wanted.
///
/// # Errors
/// If there are too many situations or breakpoints.
pub(crate) fn explore<'a, Key: Eq + Hash>(
    scene: &mut Scene<'_, 'a>,
    target: Target<'_>,
    mut visit: impl FnMut(&mut Scene<'_, 'a>, &Situation, StyleId, usize) -> Option<Next<Key>>,
) -> Result<(), Limit> {
    let Target { element, pseudo, start, within, generated, .. } = target;
    let mut queue = Queue::new(start, within);
    let mut seen_styles = SmallSet::new();
    let mut seen_identities = SmallSet::new();
    // Many texts lead nowhere, so the triggers are gathered only once they are needed.
    let mut all_triggers = None;
    while let Some(current) = queue.pop() {
        let style = scene.style(element, pseudo, &current.situation);
        let mut styles = Styles { text: style, generated: SmallVec::new() };
        for generated_box in generated {
            styles.generated.push(generated_box.style(scene, &current.situation));
        }
        if !seen_styles.insert(styles) {
            continue;
        }
        let Some(next) = visit(scene, &current.situation, style, current.changes) else { continue };
        if !seen_identities.insert(next.identity) {
            continue;
        }

        let all_triggers = all_triggers.get_or_insert_with(|| scene.triggers(element, pseudo, !generated.is_empty()));
        let mut triggers = all_triggers.bearing_on(next.sets, next.reads);
        // No rule need ask for the dark scheme: `light-dark()` follows it, and a rule for the light one stops applying.
        let follows_preference = scene.styler.lineage(style).any(|style| style.follows_preference);
        if follows_preference || triggers.iter().any(|trigger| is_for_current_scheme(trigger, &current.situation)) {
            queue.apply(&Trigger::dark_preference(), &current, scene.document)?;
        }
        // Pressing implies hovering, so it comes last: a pair that hovering alone shows is named for that.
        triggers.sort_by_key(|trigger| trigger.presses());
        for &trigger in &triggers {
            queue.apply(trigger, &current, scene.document)?;
        }
    }
    Ok(())
}

fn is_for_current_scheme(trigger: &Trigger<'_>, situation: &Situation) -> bool {
    trigger.condition.is_some_and(|condition| condition.asks_for_scheme() && condition.holds(situation.media))
}

/// A situation, and the count of changes that lead to it from the start.
struct Reached {
    situation: Situation,
    changes: usize,
}

/// The situations that wait for their visit. It takes each once, and enforces the limits.
struct Queue<'q> {
    /// Kept apart from `waiting`, so that a text with one situation needs no allocation.
    start: Option<Situation>,
    waiting: VecDeque<Reached>,
    within: Option<&'q Query>,
    /// The fingerprints of all situations that were queued.
    queued: SmallSet<Fingerprint>,
    /// The widths and heights of all screens and containers that were tried.
    sizes: SmallSet<u32>,
    tries: usize,
}

impl<'q> Queue<'q> {
    fn new(start: Situation, within: Option<&'q Query>) -> Self {
        Self {
            start: Some(start),
            waiting: VecDeque::new(),
            within,
            queued: SmallSet::new(),
            sizes: SmallSet::new(),
            tries: 0,
        }
    }

    fn pop(&mut self) -> Option<Reached> {
        match self.start.take() {
            Some(situation) => Some(Reached { situation, changes: 0 }),
            None => self.waiting.pop_front(),
        }
    }

    /// Queues the situations that a trigger leads to.
    fn apply(&mut self, trigger: &Trigger<'_>, from: &Reached, document: &Document) -> Result<(), Limit> {
        if let Some(changed) = from.situation.with(trigger, document) {
            self.push(changed, from)?;
        }
        // What a rule overrides shows only on the screens where its condition fails.
        if let Some(condition) = trigger.condition
            && trigger.toggles.is_empty()
        {
            for &media in &condition.screens_around(from.situation.media) {
                self.push(Situation { media, toggles: from.situation.toggles.clone() }, from)?;
            }
        }
        Ok(())
    }

    fn push(&mut self, situation: Situation, from: &Reached) -> Result<(), Limit> {
        let media = situation.media;
        if self.within.is_some_and(|condition| !condition.holds(media)) {
            return Ok(());
        }
        self.tries += 1;
        if media != from.situation.media {
            for size in [media.width, media.height, media.container] {
                self.sizes.insert(size);
            }
            Limit::Breakpoints.check(self.sizes.len())?;
        }
        Limit::Situations.check(self.queued.len().max(self.tries / TRIES_PER_SITUATION))?;
        if self.queued.insert(situation.fingerprint()) {
            if self.waiting.capacity() == 0 {
                self.waiting.reserve(FIRST_QUEUE_CAPACITY);
            }
            self.waiting.push_back(Reached { situation, changes: from.changes + 1 });
        }
        Ok(())
    }
}

/// A set that mostly holds a few items, and then needs no allocation and no hashing.
struct SmallSet<T> {
    first: SmallVec<[T; 24]>,
    rest: FxHashSet<T>,
}

impl<T: Eq + Hash> SmallSet<T> {
    fn new() -> Self {
        Self { first: SmallVec::new(), rest: FxHashSet::default() }
    }

    /// Returns whether the item is new.
    fn insert(&mut self, item: T) -> bool {
        if self.first.contains(&item) {
            return false;
        }
        if self.first.len() == self.first.inline_size() {
            return self.rest.insert(item);
        }
        self.first.push(item);
        true
    }

    fn len(&self) -> usize {
        self.first.len() + self.rest.len()
    }
}
