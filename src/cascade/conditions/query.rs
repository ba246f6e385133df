//! A parsed media or container query, and whether it holds on a device.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smol_str::SmolStr;

use super::media::{Feature, Media};

/// A media feature whose values are numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    Width,
    Height,
    AspectRatio,
    Resolution,
    ContainerWidth,
}

/// The condition of a `@media` or `@container` rule, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Query {
    Constant(bool),
    /// A query that we cannot decide, such as a style query. Its rules do not apply, and count as undecided.
    Unknown,
    /// Holds only on devices that we do not model, such as an installed app.
    OnOtherDevices,
    /// A feature that Chromium does not know. Neither it nor its negation holds.
    Unsupported,
    Not(Box<Query>),
    All(Vec<Query>),
    Any(Vec<Query>),
    Print,
    ForcedColors,
    /// Holds if a feature has the keyword with this index.
    Feature(Feature, u8),
    /// Holds if a measure lies from `low` to `high`, with both.
    Range {
        measure: Measure,
        low: f64,
        high: f64,
    },
    /// A query about the container with this name, which is empty for the nearest container.
    Container(SmolStr, Box<Query>),
}

impl Hash for Query {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Constant(holds) => holds.hash(state),
            Self::Not(inner) => inner.hash(state),
            Self::Container(name, inner) => (name, inner).hash(state),
            Self::All(parts) | Self::Any(parts) => parts.hash(state),
            Self::Feature(feature, keyword) => (*feature as u8, keyword).hash(state),
            Self::Range { measure, low, high } => (measure, low.to_bits(), high.to_bits()).hash(state),
            Self::Unknown | Self::OnOtherDevices | Self::Unsupported | Self::Print | Self::ForcedColors => {}
        }
    }
}

impl Query {
    /// `(prefers-color-scheme: light)`
    pub(crate) const LIGHT: Self = Self::Feature(Feature::ColorScheme, 0);
    /// `(prefers-color-scheme: dark)`
    pub(crate) const DARK: Self = Self::Feature(Feature::ColorScheme, 1);

    /// Both conditions, where `None` is no condition.
    pub(crate) fn both(outer: Option<&Arc<Self>>, inner: Option<&Arc<Self>>) -> Option<Arc<Self>> {
        match (outer, inner) {
            (Some(outer), Some(inner)) => Some(Arc::new(Self::All(vec![(**outer).clone(), (**inner).clone()]))),
            _ => outer.or(inner).cloned(),
        }
    }

    /// Whether this part, leaving aside any inside it, can hold on some device that we do not model.
    pub(crate) fn is_beyond_us(&self) -> bool {
        matches!(self, Self::Unknown | Self::OnOtherDevices | Self::Range { measure: Measure::Resolution, .. })
    }

    pub(crate) fn holds(&self, media: Media) -> bool {
        self.evaluate(media) == Some(true)
    }

    /// In the three-valued logic of media queries, where `None` is "unknown".
    fn evaluate(&self, media: Media) -> Option<bool> {
        match self {
            Self::Constant(value) => Some(*value),
            Self::Unknown | Self::Unsupported => None,
            Self::OnOtherDevices => Some(false),
            Self::Not(inner) => inner.evaluate(media).map(|value| !value),
            Self::All(parts) => any_evaluates_to(false, parts, media).map(|one_fails| !one_fails),
            Self::Any(parts) => any_evaluates_to(true, parts, media),
            Self::Print => Some(media.print),
            Self::ForcedColors => Some(media.forces_colors),
            Self::Feature(feature, value) => Some(media.value_of(*feature) == *value),
            Self::Range { measure, low, high } => Some((*low..=*high).contains(&measure.on(media))),
            Self::Container(..) if media.container == 0 => Some(false),
            Self::Container(_, inner) => inner.evaluate(media),
        }
    }

    /// Visits the query and all its parts, outer ones first.
    pub(crate) fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Container(_, inner) => inner.visit(visit),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.visit(visit);
                }
            }
            _ => {}
        }
    }

    /// Whether `prefers-color-scheme` is anywhere in it.
    pub(crate) fn asks_for_scheme(&self) -> bool {
        let mut found = false;
        self.visit(&mut |part| found |= matches!(part, Self::Feature(Feature::ColorScheme, _)));
        found
    }
}

/// `None` if no part has the wanted value, but an unknown one might.
fn any_evaluates_to(wanted: bool, parts: &[Query], media: Media) -> Option<bool> {
    let mut result = Some(false);
    for part in parts {
        match part.evaluate(media) {
            Some(value) if value == wanted => return Some(true),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}

impl Measure {
    fn on(self, media: Media) -> f64 {
        match self {
            Self::Width => f64::from(media.width),
            Self::Height => f64::from(media.height),
            Self::AspectRatio => f64::from(media.width) / f64::from(media.height),
            Self::Resolution => 1.0,
            Self::ContainerWidth => f64::from(media.container),
        }
    }
}
