//! A device with a theme and a set of states, and which of those can go together.

use crate::cascade::conditions::{Media, Query};
use crate::cascade::name_filter::NameFilter;
use crate::cascade::properties::Longhands;
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{Document, States, Switch, Toggle, Toggles};
use crate::value::Scheme;

/// All that can change the styles of a page without an edit: the device, and what users and scripts have switched.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Situation {
    pub media: Media,
    pub toggles: Toggles,
}

/// What it takes for some rules to apply that do not yet, or to stop applying.
#[derive(Clone, Debug)]
pub(crate) struct Trigger<'a> {
    pub toggles: Toggles,
    pub condition: Option<&'a Query>,
    /// The longhands that those rules set.
    pub sets: Longhands,
    /// The custom properties that those rules may set.
    pub writes: NameFilter,
}

impl Trigger<'_> {
    /// Whether it switches `:active` on.
    pub(crate) fn presses(&self) -> bool {
        self.toggles.iter().any(|toggle| toggle.switch == Switch::State(States::ACTIVE))
    }

    /// The user asks for dark pages.
    pub(crate) fn dark_preference() -> Trigger<'static> {
        let condition = Some(&Query::DARK);
        Trigger { toggles: Toggles::new(), condition, sets: Longhands::PAINT, writes: NameFilter::EMPTY }
    }
}

impl Situation {
    /// A hash that is the same for equal situations, in whatever order their toggles came.
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        self.hash_with(self.toggles.iter())
    }

    /// Like [`Self::fingerprint`], but leaves out the states that a user brings about.
    pub(crate) fn fingerprint_at_rest(&self) -> Fingerprint {
        self.hash_with(self.toggles.iter().filter(|toggle| !toggle.switch.is_state()))
    }

    fn hash_with<'t>(&self, toggles: impl Iterator<Item = &'t Toggle>) -> Fingerprint {
        toggles.map(Fingerprint::of).fold(Fingerprint::of(&self.media), Fingerprint::plus)
    }

    /// The classes and attributes that are switched, and the values of those attributes.
    pub(in crate::cascade) fn switched_names(&self) -> NameFilter {
        let mut names = NameFilter::EMPTY;
        for toggle in &self.toggles {
            names |= match &toggle.switch {
                Switch::State(_) => NameFilter::EMPTY,
                Switch::Class(name, _) | Switch::Attribute(name, None) => NameFilter::of(name),
                Switch::Attribute(name, Some(value)) => {
                    NameFilter::of(name) | NameFilter::of(&Name::from(value.as_str()))
                }
            };
        }
        names
    }

    /// This situation with a trigger applied; `None` if that changes nothing or contradicts it.
    pub(crate) fn with(&self, trigger: &Trigger<'_>, document: &Document) -> Option<Self> {
        let added = || trigger.toggles.iter().filter(|toggle| !self.has(toggle, document));
        if added().any(|new| self.toggles.iter().any(|old| exclude_each_other(old, new, document))) {
            return None;
        }
        let media = match trigger.condition {
            Some(condition) if !condition.holds(self.media) => condition.satisfy(self.media)?,
            _ => self.media,
        };
        if media.print != self.media.print {
            return None;
        }

        // A theme that is chosen on the page replaces the preferred scheme, unless one rule asks for both.
        let picks_theme = |toggle: &Toggle| is_theme(toggle, document) && !is_contrast_theme(&toggle.switch);
        let prefers_dark = self.media.scheme() == Scheme::Dark;
        if media.scheme() != self.media.scheme() {
            let has_other_theme = self.toggles.iter().any(|old| picks_theme(old) && !trigger.toggles.contains(old));
            // No step leads back to the light scheme, and browsers always print in it.
            if has_other_theme || prefers_dark || media.print {
                return None;
            }
        }
        if prefers_dark && trigger.condition.is_none() && added().any(picks_theme) {
            return None;
        }

        if media == self.media && added().next().is_none() {
            return None;
        }
        let mut toggles = Toggles::new();
        for toggle in self.toggles.iter().chain(added()) {
            toggles.push(toggle.clone());
        }
        Some(Self { media, toggles })
    }

    /// Whether a toggle is on, be it only as another implies it.
    fn has(&self, toggle: &Toggle, document: &Document) -> bool {
        match toggle.switch {
            Switch::State(states) => document.states(toggle.element, &self.toggles).contains(states),
            _ => self.toggles.contains(toggle),
        }
    }

    /// The theme, in words; `None` for the default.
    pub(crate) fn theme(&self, document: &Document) -> Option<String> {
        let hooks = self.toggles.iter().filter(|toggle| is_theme(toggle, document));
        let mut hooks: Vec<_> = hooks.map(|toggle| toggle.switch.describe()).collect();
        // One theme has one name, in whatever order its hooks were switched on.
        hooks.sort_unstable();
        joined(hooks.into_iter().chain(self.media.describe_theme()))
    }

    /// Each class, attribute and preference that this situation switches on for a theme, in words.
    pub(crate) fn theme_parts(&self, document: &Document) -> Vec<String> {
        let is_switched_on =
            |toggle: &&Toggle| matches!(toggle.switch, Switch::Class(_, true) | Switch::Attribute(_, Some(_)));
        let hooks = self.toggles.iter().filter(|toggle| is_theme(toggle, document)).filter(is_switched_on);
        hooks.map(|toggle| toggle.switch.describe()).chain(self.media.describe_theme()).collect()
    }

    /// The states and the device, in words; `None` at rest on the default screen.
    pub(crate) fn state(&self, document: &Document) -> Option<String> {
        let states =
            self.toggles.iter().filter(|toggle| !is_theme(toggle, document)).map(|toggle| toggle.switch.describe());
        joined(states.chain(self.media.describe_device()))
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
    if parts.is_empty() { None } else { Some(parts.join(", ")) }
}

/// Any class or attribute that is switched on the root or the body counts as a theme.
fn is_theme(toggle: &Toggle, document: &Document) -> bool {
    !toggle.switch.is_state() && document.is_page(toggle.element)
}

/// A high-contrast theme can be combined with any other.
fn is_contrast_theme(switch: &Switch) -> bool {
    matches!(switch, Switch::Class(name, _) | Switch::Attribute(name, _) if name.contains("contrast"))
}

/// Whether nobody would have both toggles on at once.
fn exclude_each_other(a: &Toggle, b: &Toggle, document: &Document) -> bool {
    match (&a.switch, &b.switch) {
        (Switch::State(first), Switch::State(second)) if a.element == b.element => {
            (first.with_implied() | second.with_implied()).contains(States::VALID | States::INVALID)
        }
        (Switch::State(first), Switch::State(second)) => {
            // Only one element has the focus, and the pointer is over only one element and its ancestors.
            let shared = first.with_implied() & second.with_implied();
            let are_nested = || document.contains(a.element, b.element) || document.contains(b.element, a.element);
            shared.contains(States::FOCUS) || (shared.contains(States::HOVER) && !are_nested())
        }
        (Switch::State(_), _) | (_, Switch::State(_)) => false,
        (Switch::Attribute(first, _), Switch::Attribute(second, _)) if first == second => {
            a.element == b.element || is_theme(a, document)
        }
        (first, second) => is_theme(a, document) && is_theme(b, document) && are_rival_themes(first, second),
    }
}

/// Two color schemes are rivals, and so are two classes of one kind, such as `.theme-ocean` and `.theme-forest`.
fn are_rival_themes(first: &Switch, second: &Switch) -> bool {
    match (first.scheme(), second.scheme()) {
        (Some(_), Some(_)) => true,
        (None, None) => {
            let are_classes = matches!((first, second), (Switch::Class(..), Switch::Class(..)));
            are_classes && is_contrast_theme(first) == is_contrast_theme(second)
        }
        _ => false,
    }
}
