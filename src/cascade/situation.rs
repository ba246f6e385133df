//! A theme, a device and a set of states, and the steps from one such situation to the next.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Longhands, Media, Query};
use crate::syntax::Name;
use crate::tree::{Document, States, Switch, Toggle, Toggles};
use crate::value::Scheme;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Situation {
    pub media: Media,
    pub toggles: Toggles,
}

/// A situation with what the cascade asks about it again and again.
pub(super) struct Digest<'s> {
    pub situation: &'s Situation,
    /// Fingerprints: of the device, of that with the classes and attributes, and of all.
    pub media: u64,
    pub at_rest: u64,
    pub whole: u64,
    /// Those that any element has.
    pub states: States,
    /// Whether a class or an attribute is switched below the root and the body.
    pub switches_content: bool,
}

/// What it takes for some rules to apply that do not yet.
#[derive(Clone, Debug)]
pub(crate) struct Trigger<'a> {
    pub toggles: Toggles,
    pub condition: Option<&'a Query>,
    /// What those rules set: longhands, and a Bloom filter of custom properties.
    pub sets: Longhands,
    pub writes: u128,
}

impl Trigger<'_> {
    pub(crate) fn presses(&self) -> bool {
        self.toggles.iter().any(|toggle| toggle.switch == Switch::State(States::ACTIVE))
    }

    /// The user asks for dark pages.
    pub(crate) fn dark_preference() -> Trigger<'static> {
        Trigger { toggles: Toggles::new(), condition: Some(&Query::DARK), sets: Longhands::PAINT, writes: 0 }
    }
}

fn scrambled(toggle: &Toggle) -> u64 {
    let hash = FxBuildHasher.hash_one(toggle);
    (hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

fn is_theme(toggle: &Toggle, document: &Document) -> bool {
    !matches!(toggle.switch, Switch::State(_)) && document.is_page(toggle.element)
}

fn is_contrast(switch: &Switch) -> bool {
    matches!(switch, Switch::Class(name, _) | Switch::Attribute(name, _) if name.contains("contrast"))
}

/// Whether nobody would have both on at once.
fn exclude(a: &Toggle, b: &Toggle, document: &Document) -> bool {
    match (&a.switch, &b.switch) {
        (Switch::State(first), Switch::State(second)) => {
            let (first, second) = (first.with_implied(), second.with_implied());
            let in_line = || document.contains(a.element, b.element) || document.contains(b.element, a.element);
            match a.element == b.element {
                true => (first | second).contains(States::VALID | States::INVALID),
                false => {
                    (first & second).contains(States::FOCUS) || (first & second).contains(States::HOVER) && !in_line()
                }
            }
        }
        (Switch::State(_), _) | (_, Switch::State(_)) => false,
        (Switch::Attribute(first, _), Switch::Attribute(second, _)) if first == second => {
            a.element == b.element || is_theme(a, document)
        }
        _ if !is_theme(a, document) || !is_theme(b, document) => false,
        (first, second) => match (first.scheme(), second.scheme()) {
            (Some(_), Some(_)) => true,
            (None, None) => {
                matches!((first, second), (Switch::Class(..), Switch::Class(..)))
                    && is_contrast(first) == is_contrast(second)
            }
            _ => false,
        },
    }
}

impl Situation {
    /// The same for equal situations, in whatever order their toggles came.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.fingerprint_of(|_| true)
    }

    /// The same for situations that differ only in the states that a user brings about.
    pub(crate) fn fingerprint_at_rest(&self) -> u64 {
        self.fingerprint_of(|toggle| !matches!(toggle.switch, Switch::State(_)))
    }

    fn fingerprint_of(&self, counts: impl Fn(&&Toggle) -> bool) -> u64 {
        self.toggles.iter().filter(counts).map(scrambled).fold(FxBuildHasher.hash_one(self.media), u64::wrapping_add)
    }

    pub(super) fn digest(&self, document: &Document) -> Digest<'_> {
        let media = FxBuildHasher.hash_one(self.media);
        let mut digest = Digest {
            situation: self,
            media,
            at_rest: media,
            whole: media,
            states: States::empty(),
            switches_content: false,
        };
        for toggle in &self.toggles {
            let hash = scrambled(toggle);
            digest.whole = digest.whole.wrapping_add(hash);
            if let Switch::State(states) = toggle.switch {
                digest.states |= states.with_implied();
            } else {
                digest.at_rest = digest.at_rest.wrapping_add(hash);
                digest.switches_content |= !document.is_page(toggle.element);
            }
        }
        digest
    }

    /// A Bloom filter of the names and values that are switched.
    pub(super) fn switched(&self) -> u128 {
        let bits = |toggle: &Toggle| match &toggle.switch {
            Switch::State(_) => 0,
            Switch::Class(name, _) | Switch::Attribute(name, None) => name.bit(),
            Switch::Attribute(name, Some(value)) => name.bit() | Name::from(value.as_str()).bit(),
        };
        self.toggles.iter().map(bits).fold(0, |all, one| all | one)
    }

    /// This situation with a trigger pulled; `None` if that changes nothing or contradicts it.
    pub(crate) fn with(&self, trigger: &Trigger<'_>, document: &Document) -> Option<Self> {
        let is_on = |toggle: &Toggle| match toggle.switch {
            Switch::State(states) => document.states(toggle.element, &self.toggles).contains(states),
            _ => self.toggles.contains(toggle),
        };
        let added = || trigger.toggles.iter().filter(|toggle| !is_on(toggle));
        if added().any(|new| self.toggles.iter().any(|old| exclude(old, new, document))) {
            return None;
        }
        let media = match trigger.condition {
            Some(condition) if !condition.holds(self.media) => {
                condition.satisfy(self.media).filter(|media| media.print == self.media.print)?
            }
            _ => self.media,
        };
        // A theme chosen on the page replaces the preferred scheme, unless one rule asks for both.
        // Browsers print in the light scheme.
        let picks_theme = |toggle: &Toggle| is_theme(toggle, document) && !is_contrast(&toggle.switch);
        let (was_dark, turns_dark) = (self.media.scheme() == Scheme::Dark, media.scheme() != self.media.scheme());
        let crosses = turns_dark
            && (was_dark
                || media.print
                || self.toggles.iter().any(|old| picks_theme(old) && !trigger.toggles.contains(old)))
            || was_dark && trigger.condition.is_none() && added().any(picks_theme);
        if crosses || media == self.media && added().next().is_none() {
            return None;
        }
        let mut toggles = Toggles::new();
        self.toggles.iter().chain(added()).for_each(|toggle| toggles.push(toggle.clone()));
        Some(Self { media, toggles })
    }

    /// The theme, in words; `None` for the default.
    pub(crate) fn theme(&self, document: &Document) -> Option<String> {
        let hooks =
            self.toggles.iter().filter(|toggle| is_theme(toggle, document)).map(|toggle| toggle.switch.describe());
        joined(hooks.chain(self.media.departures(true)))
    }

    /// The states and the device, in words; `None` at rest on the default screen.
    pub(crate) fn state(&self, document: &Document) -> Option<String> {
        let states =
            self.toggles.iter().filter(|toggle| !is_theme(toggle, document)).map(|toggle| toggle.switch.describe());
        joined(states.chain(self.media.departures(false)))
    }

    /// Whether any element has one of these states.
    pub(crate) fn has_any(&self, wanted: States) -> bool {
        self.toggles
            .iter()
            .any(|toggle| matches!(toggle.switch, Switch::State(states) if states.with_implied().intersects(wanted)))
    }
}

fn joined(parts: impl Iterator<Item = String>) -> Option<String> {
    let mut parts: Vec<_> = parts.collect();
    parts.dedup();
    (!parts.is_empty()).then(|| parts.join(", "))
}
